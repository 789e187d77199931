"""The public `Family`, which puts the derivers, the measure and the numerics on one object."""
