"""Images of polynomials modulo a prime, with all generators but one set to random numbers."""

import random
from collections.abc import Iterable
from typing import Any

import flint

from .factored import Factored
from .ring import Prime, Ring

# A prime that is 1 modulo 840, so that -1, 2, 3, 5 and 7 are squares.
MODULUS = 2**61 - 3151
Residue = Any  # flint.nmod_poly


def random_point(ring: Ring, bits: int) -> list[int] | None:
    """Residues for the generators that satisfy their relations; None if we find none."""
    draw = random.Random(0)
    for _ in range(40 if ring.radicals else 1):
        point = [draw.getrandbits(bits) for _ in ring.gens]
        for i, (degree, c) in ring.roots.items():
            square = int(flint.nmod(c(*point) if i in ring.radicals else c, MODULUS))
            if degree != 2 or pow(square, MODULUS // 2, MODULUS) != 1:
                break
            point[i] = int(flint.nmod(square, MODULUS).sqrt())
        else:
            return point
    return None


class Reduction:
    """A homomorphism to polynomials in the generator `variable` over the integers mod MODULUS."""

    def __init__(self, ring: Ring, variable: int, point: list[int]) -> None:
        self.ring, self.variable, self._point = ring, variable, point
        self._draw = random.Random(1)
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
            image = self._seen.get(prime)
            if image is None:
                coefficients = self.ring.expanded(prime, self.variable)
                residues = [flint.nmod(c(*self._point), MODULUS) for c in coefficients]
                image = self._seen[prime] = flint.nmod_poly(residues, MODULUS)
            if exponent != 1:
                image = image**exponent if exponent > 0 else image[0] ** exponent
            result = result * image
        return result


def conditions(columns: list[Residue], count: int) -> list[list[int]]:
    """The linear conditions on the last `count` unknowns for a combination of columns to be 0."""
    height = max(len(column) for column in columns)
    entries = [c for column in columns for c in column.coeffs() + [0] * (height - len(column))]
    matrix, rank = flint.nmod_mat(len(columns), height, entries, MODULUS).transpose().rref()
    first, found = len(columns) - count, []
    for i in reversed(range(rank)):  # in echelon form, they come last
        if any(matrix[i, j] for j in range(i, first)):
            break
        found.append([int(matrix[i, j]) for j in range(first, len(columns))])
    return found


def kernel(rows: list[list[int]], width: int) -> list[list[int]]:
    """A basis of the null space modulo MODULUS."""
    basis, nullity = flint.nmod_mat(rows or [[0] * width], MODULUS).nullspace()
    return [[int(basis[i, j]) for i in range(width)] for j in range(nullity)]


def first_dependence(columns: list[list[Residue]]) -> list[int] | None:
    """The weights with which the other columns add up to the last; None if there are none."""
    heights = [max(map(len, entries)) for entries in zip(*columns)]
    entries = [
        c
        for column in columns
        for poly, height in zip(column, heights)
        for c in poly.coeffs() + [0] * (height - len(poly))
    ]
    matrix, rank = flint.nmod_mat(len(columns), sum(heights), entries, MODULUS).transpose().rref()
    found, last, j = [0] * (len(columns) - 1), len(columns) - 1, 0
    for i in range(rank):
        while not matrix[i, j]:
            j += 1
        if j == last:
            return None
        found[j] = int(matrix[i, last])
    return found


def residue_polynomial(coefficients: list[int]) -> Residue:
    return flint.nmod_poly(coefficients, MODULUS)


def has_twin_roots(poly: Residue, period: int, multipliers: list[Any]) -> bool:
    """Whether one nonzero root is another times a primitive root of unity and a multiplier.
    The period is a prime that divides MODULUS - 1."""
    powers = (flint.nmod(g, MODULUS) ** ((MODULUS - 1) // period) for g in range(2, 100))
    zeta = next(u for u in powers if u != 1)
    turned = (poly(flint.nmod_poly([0, zeta * u], MODULUS)) for u in multipliers)
    return any(sum(map(bool, poly.gcd(other).coeffs())) > 1 for other in turned)
