"""Images of polynomials modulo a prime, with all generators but one set to random numbers."""

import random
from collections.abc import Iterable
from typing import Any

import flint

from .factored import Factored
from .ring import Prime, Ring

MODULUS = 2**61 - 1
Residue = Any  # flint.nmod_poly


class Reduction:
    """A homomorphism to polynomials in the generator `variable` over the integers mod MODULUS."""

    def __init__(self, ring: Ring, variable: int) -> None:
        self.ring, self.variable = ring, variable
        self._draw = random.Random(0)
        self._point = [self._draw.getrandbits(40) for _ in ring.gens]
        self._seen: dict[Prime, Residue] = {}
        self.x = flint.nmod_poly([0, 1], MODULUS)

    def redraw(self, generators: Iterable[int]) -> None:
        """Move to new values of some generators."""
        generators = list(generators)
        for i in generators:
            self._point[i] = self._draw.getrandbits(40)
        self._seen = {p: v for p, v in self._seen.items() if not p.involves(generators)}

    def __call__(self, value: Factored) -> Residue:
        """The image of a value whose denominator is free of the variable."""
        result = flint.nmod_poly([flint.nmod(value.constant, MODULUS)], MODULUS)
        for prime, exponent in value.primes.items():
            if prime not in self._seen:
                coefficients = self.ring.expanded(prime, self.variable)
                residues = [flint.nmod(c(*self._point), MODULUS) for c in coefficients]
                self._seen[prime] = flint.nmod_poly(residues, MODULUS)
            image = self._seen[prime]
            result = result * (image**exponent if exponent > 0 else image[0] ** exponent)
        return result


def conditions(columns: list[Residue], count: int) -> list[list[int]]:
    """The linear conditions on the last `count` unknowns for a combination of columns to be 0."""
    height = max(len(column) for column in columns)
    entries = [c for column in columns for c in column.coeffs() + [0] * (height - len(column))]
    matrix, rank = flint.nmod_mat(len(columns), height, entries, MODULUS).transpose().rref()
    first = len(columns) - count
    tails = [i for i in range(rank) if not any(matrix[i, j] for j in range(i, first))]
    return [[int(matrix[i, j]) for j in range(first, len(columns))] for i in tails]


def kernel(rows: list[list[int]], width: int) -> list[list[int]]:
    """A basis of the null space modulo MODULUS."""
    basis, nullity = flint.nmod_mat(rows or [[0] * width], MODULUS).nullspace()
    return [[int(basis[i, j]) for i in range(width)] for j in range(nullity)]
