"""The extended (q-)Zeilberger algorithm and its boundary terms. It knows no polynomials."""
