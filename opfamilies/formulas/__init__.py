"""The formulas of a family that the general prover proves, and its moments and products."""
