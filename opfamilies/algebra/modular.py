"""Images of polynomials modulo a prime, with all generators but one set to random numbers."""

import random
from collections.abc import Iterable, Mapping
from functools import reduce
from operator import add, mul
from typing import Any

import flint
from sympy import Expr, I, S

from ..caches import cached
from ..expressions import symbols_in
from .factored import Factored
from .generators import Generator, is_power, power_parts
from .ring import Prime, Ring

# A prime that is 1 modulo 840, so that -1, 2, 3, 5 and 7 are squares.
MODULUS = 2**61 - 3151
Residue = Any  # flint.nmod_poly
_IMAGINARY_UNIT = flint.nmod(-1, MODULUS).sqrt()
_ROOTS = 48  # a symbol is this power of a random number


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


class NoResidue(Exception):
    """The value has no image modulo the prime that we could rely on."""


def residue(expr: Expr, known: Mapping[Expr, Any] | None = None) -> Any:
    """The value at a fixed random point, at which symbols and their roots are independent.

    >>> from sympy.abc import a, q
    >>> residue(q**(a / 2 + 1))**2 == residue(q**a) * residue(q)**2, residue(I)**2 == -1
    (True, True)
    """
    if known and expr in known:
        return known[expr]
    if expr.is_Rational:
        return flint.nmod(expr.p, MODULUS) / expr.q
    if expr is I:
        return _IMAGINARY_UNIT
    if expr.is_Add or expr.is_Mul:
        return reduce(add if expr.is_Add else mul, (residue(arg, known) for arg in expr.args))
    if expr.is_Pow and expr.exp.is_Integer:
        return residue(expr.base, known) ** int(expr.exp)
    if known and not symbols_in(expr).isdisjoint(known):
        raise NoResidue
    return _free_residue(expr)


@cached(1024)
def _free_residue(expr: Expr) -> Any:
    result = flint.nmod(1, MODULUS)
    for base, c, unit in power_parts(expr) if is_power(expr) else [(expr, S.One, S.One)]:
        if not Generator(base, unit).is_free or _ROOTS % c.q:
            raise NoResidue
        root = flint.nmod(random.Random(f"{base} {unit}").getrandbits(60), MODULUS)
        result *= root ** (c.p * _ROOTS // c.q)
    return result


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
