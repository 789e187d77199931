"""(q-)hypergeometric terms: read from SymPy, shifted, differentiated, divided, evaluated."""
