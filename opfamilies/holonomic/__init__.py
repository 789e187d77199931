"""Recurrences, and the expressions that satisfy them. It knows no family."""
