"""The integers at which a polynomial in an index n, in q^n or in both vanishes."""

from collections.abc import Iterable
from math import ceil
from typing import Any

import flint
import mpmath
from sympy import Symbol

from ..bounds import limits
from ..variables import binary
from .field import Field
from .ring import Poly, Prime, as_integer, number

_DIGITS = 120


def integer_roots(field: Field, primes: Iterable[Prime], index: Symbol) -> set[int]:
    """The integers j such that one of the primes is zero at index = j, whatever else it holds.

    No search is cut off: candidates come from exact factors or from a bound on all roots.

    >>> from sympy.abc import a, n, q
    >>> value = (n - 7) * (2 * n + 1) * (n + a) * (1 - q**(n - 300)) * (n - 250 + q**n - q**250)
    >>> field = Field([value], [n], q)
    >>> sorted(integer_roots(field, field.read(value).primes, n))
    [7, 250, 300]
    """
    known, found = field.memory.setdefault(("roots", index), {}), set()
    for prime in primes:
        if prime not in known:
            known[prime] = _roots(field, prime, index)
        found.update(known[prime])
    return found


def _roots(field: Field, prime: Prime, index: Symbol) -> list[int]:
    variables = [v for v in field.depending_on(index) if prime.degrees[v]]
    plain = variables == [field.position(index)]
    if not variables or (len(prime.poly) == 1 and not plain):
        return []
    ring = field.ring
    if len(variables) > 1:
        candidates: Iterable[int] = _below_dominance(field, prime, index)
    elif not prime.involves(ring.related):
        return _rational_root(field, prime, index, variables[0])
    else:
        candidates = _near_integers(field, prime, variables[0], plain)
    return [j for j in candidates if not field.at({index: j}).prime(prime)]


def _rational_root(field: Field, prime: Prime, index: Symbol, variable: int) -> list[int]:
    """A prime with the root j is divisible by n - j or by q^n - q^j, so it is linear."""
    of_n = variable == field.position(index)
    if not of_n and field.base.involves(field.ring.related):
        candidates = _near_integers(field, prime, variable, False)
        return [j for j in candidates if not field.at({index: j}).prime(prime)]
    if prime.degrees[variable] > 1:
        return []
    if of_n:  # the prime is monic, so it must be n - j itself
        root = as_integer(-prime.poly[field.ring.origin]) if len(prime.support) == 1 else None
        return [] if root is None else [root]
    low, high = field.ring.expanded(prime, variable)
    if len(low) > 1 and len(field.base.fraction()[0]) == len(field.base.fraction()[1]) == 1:
        root = None
    else:
        root = field.log_q(field.factor(-low) / field.factor(high))
    return [] if root is None else [root]


def _values(field: Field, polys: list[Poly]) -> list[Any]:
    """The values at the probe, without the zeros at the end."""
    values = [0 if field.ring.vanishes(c) else field.probe.value(c) for c in polys]
    while values and not values[-1]:
        values.pop()
    return values


def _near_integers(field: Field, prime: Prime, variable: int, plain: bool) -> set[int]:
    with mpmath.workdps(_DIGITS):
        roots = _complex_roots(_values(field, field.ring.expanded(prime, variable)))
        if not plain:
            roots = [
                mpmath.log(abs(root)) / field.probe.growth(field.base) for root in roots if root
            ]
        return {int(mpmath.nint(r.real)) for r in roots if abs(r - mpmath.nint(r.real)) < 1e-3}


def _complex_roots(coefficients: list[Any]) -> list[Any]:
    """The roots and their conjugates. FLINT isolates those of the rounded, and so exact, norm."""

    def part(take: Any) -> Any:
        pairs = (binary(mpmath.mpf(take(c))) for c in coefficients)
        return flint.fmpq_poly([mantissa * number(2) ** e for mantissa, e in pairs])

    real, imaginary = part(mpmath.re), part(mpmath.im)
    norm = real if imaginary.is_zero() else real**2 + imaginary**2
    with flint.ctx.workdps(_DIGITS):
        roots = [root for root, _ in norm.complex_roots()] if norm.degree() > 0 else []
    return [
        mpmath.mpc(*(mpmath.mpf(tuple(map(int, p.mid().man_exp()))) for p in (z.real, z.imag)))
        for z in roots
    ]


def _below_dominance(field: Field, prime: Prime, index: Symbol) -> list[int]:
    """The candidates for a prime in both n and q^n. Far out, one power of q^n dominates."""
    ring, found = field.ring, []
    with mpmath.workdps(30):
        growth = field.probe.growth(field.base)
        powers = ring.expanded(prime, field.shift.variable(index))
        rows = [_values(field, ring.coefficients(c, field.position(index))) for c in powers]
        top, bottom = map(field.probe.value, field.base.fraction())
        for way in (1, -1):
            ordered = [row for row in (rows if growth * way > 0 else rows[::-1]) if row]
            reach = _dominant_from(ordered, abs(growth))
            limits.require("points", reach, f"the range to search for roots in {index}")
            for j in range(0, way * reach, way):
                power = (top / bottom) ** j
                terms = [
                    c * j**d * power**i for i, row in enumerate(rows) for d, c in enumerate(row)
                ]
                if abs(mpmath.fsum(terms)) <= 1e-20 * max(map(abs, terms)):
                    found.append(j)
    return found


def _dominant_from(rows: list[list[Any]], growth: Any) -> int:
    """From here on, the last polynomial times exp(growth j) exceeds all the others together."""
    *lower, lead = map(abs, rows[-1])
    degree, weight = max(map(len, rows)), sum(abs(c) for row in rows[:-1] for c in row)
    j = max(ceil(2 * sum(lower) / lead), ceil(degree / growth)) + 1
    while weight and growth * j < mpmath.log(2 * weight / lead) + degree * mpmath.log(j):
        j += j // 4 + 1
    return j
