"""Polynomials, rational functions, null spaces and balls. The only importer of FLINT."""
