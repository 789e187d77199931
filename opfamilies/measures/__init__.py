"""Orthogonality: declared measures and their conditions."""
