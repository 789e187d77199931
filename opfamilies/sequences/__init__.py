"""Sequences of polynomials: what defines them, their exact members, and P(n, x) as an object."""
