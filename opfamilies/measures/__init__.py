"""Orthogonality: declared measures, their conditions, and the norms that follow."""
