"""Symmetric polynomials in terms of the elementary ones."""

from itertools import combinations
from math import prod

from .ring import Poly, Ring


def in_elementary(ring: Ring, poly: Poly, variables: list[int], names: list[int]) -> Poly | None:
    """`poly` with `names` for e_1, e_2, ... of `variables`; None if not symmetric."""
    gens, result = ring.gens, ring.zero
    elementary = [
        sum((prod(gens[v] for v in chosen) for chosen in combinations(variables, size)), ring.zero)
        for size in range(1, len(variables) + 1)
    ]
    while not poly.is_zero():
        lead, coefficient = [], poly
        for v in variables:
            lead.append(int(coefficient.degrees()[v]))
            coefficient = coefficient // gens[v] ** lead[-1]
        steps = [a - b for a, b in zip(lead, [*lead[1:], 0])]
        if min(steps) < 0:
            return None
        poly = poly - coefficient * prod(e**d for e, d in zip(elementary, steps))
        result = result + coefficient * prod(gens[name] ** d for name, d in zip(names, steps))
    return result
