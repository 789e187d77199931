"""Symbolic summation for users' own terms: the telescoping core with SymPy at both ends."""
