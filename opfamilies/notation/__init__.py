"""Printing formulas as the book does, in text and LaTeX."""
