"""Gosper's algorithm, with an answer that is right at the integers too."""

from contextlib import suppress
from itertools import product
from typing import Any

import mpmath
from sympy import Dummy, Eq, Expr, Integer, Piecewise, S, Symbol, binomial, factorial, floor, gamma

from ..algebra.extension import lowest_terms
from ..bounds import limits
from ..crosscheck.check import TOLERANCE
from ..crosscheck.door import (
    as_a_user_would,
    box,
    mismatch,
    value_of,
)
from ..crosscheck.points import Point
from ..errors import OpFamiliesError
from ..expressions import is_finite
from ..holonomic.removable import absorbed
from ..qfunctions import qbinomial
from ..telescoping.problem import Problem
from ..telescoping.screening import dimension
from ..telescoping.solver import solve
from ..terms.term import Term
from ..variables import choose, exact, require_distinct_names
from .arguments import read_similar, require_symbols

_DIGITS = 80


def gosper(term: Any, k: Symbol, q: Any = None) -> Expr | None:
    """A hypergeometric g with g(k+1) - g(k) = term, or None if there is none.

    >>> from sympy import binomial, factorial
    >>> from opfamilies import k, n
    >>> gosper(k * factorial(k), k), gosper(1 / k, k)
    (factorial(k), None)
    >>> gosper((-1)**k * binomial(n, k), k)
    -(-1)**k*binomial(n - 1, k - 1)
    """
    require_symbols(k)
    given = exact(term, "the term")
    require_distinct_names(given, k)
    constant, moving = given.as_independent(k, as_Add=False)
    found = _antidifference(moving, k, q) if given != 0 else S.Zero
    return None if found is None else constant * found


def _antidifference(given: Expr, k: Symbol, q: Any) -> Expr | None:
    [f] = read_similar([given], k, q)
    points = list(box(list(f.field.indices)))
    points += [p for p in _beside_jumps(given, list(f.field.indices)) if p not in points]
    if not f.rational:
        return _Door(given, k, points).admit(S.Zero)
    problem = Problem.of([f], k)
    solutions = solve(problem) if dimension(problem) else []
    if not solutions:
        return None
    g = f.kernel * lowest_terms(f.field, solutions[0].certificate)
    door = _Door(given, k, points)
    forms = dict.fromkeys(_written(u, given) for u in (absorbed(g, only_if_singular=True), g))
    best = min(forms, key=door.faults)
    return door.admit(_mended(best, door, q))


def _beside_jumps(given: Expr, indices: list[Symbol]) -> list[Point]:
    """The points on both sides of each wall that formal algebra does not see.

    binomial(u, v) is 0 for v < 0, and its formula in Gamma functions is not if u < 0 as well.
    """
    found: dict[tuple, Point] = {}
    pairs = sorted({u.args[:2] for u in given.atoms(binomial, qbinomial)}, key=str)
    for (top, bottom), point in product(pairs, box(indices, more=2)):
        for index in point:
            others = {v: j for v, j in point.items() if v != index}
            slope, form = bottom.coeff(index), bottom.xreplace(others)
            if not slope.is_Rational or not slope or form.free_symbols != {index}:
                continue
            wall = floor(-form.xreplace({index: S.Zero}) / slope)
            near = [point | {index: wall + i} for i in range(-2, 3) if wall + i >= 0]
            if any(top.xreplace(p).is_negative and top.xreplace(p).is_Integer for p in near):
                limits.require("polynomial_degree", int(wall), "the place of a jump in ", given)
                found |= {tuple(p.values()): p for p in near}
    return list(found.values())


def _written(g: Term, given: Expr) -> Expr:
    """With Gamma functions where the user has them."""
    own = [f.args[0] for f in given.atoms(gamma)]
    return g.to_sympy().replace(
        factorial, lambda z: gamma(z + 1) if any((z - u).is_Integer for u in own) else factorial(z)
    )


class _Door:
    """Compares g(k+1) - g(k) with the term, at the lowest integers at which that is defined."""

    def __init__(self, given: Expr, k: Symbol, points: list[Point]) -> None:
        self.given, self.k = given, k
        self.wanted = [(p, v) for p in points if (v := self._value(given, p)) is not None]
        self._verdicts: dict[Expr, list[tuple[Point, bool]]] = {}

    @staticmethod
    def _value(expr: Expr, point: Point) -> Any:
        plain = as_a_user_would(expr, point)
        return value_of(plain, point, _DIGITS) if is_finite(plain) else None

    def failures(self, g: Expr) -> list[tuple[Point, bool]]:
        """Each point at which g fails, with whether g is finite there."""
        if g not in self._verdicts:
            self._verdicts[g] = found = []
            for point, wanted in self.wanted:
                here, ahead = (self._value(g, point | {self.k: point[self.k] + i}) for i in (0, 1))
                with mpmath.workdps(_DIGITS):
                    finite = here is not None and ahead is not None
                    if not finite or abs(ahead - here - wanted) > TOLERANCE * max(
                        abs(here), abs(ahead), TOLERANCE
                    ):
                        found.append((point, finite))
        return self._verdicts[g]

    def faults(self, g: Expr) -> tuple[int, int]:
        return sum(finite for _, finite in self.failures(g)), len(self.failures(g))

    def admit(self, g: Expr) -> Expr:
        """g may have true poles, as 1/(n - m) has, but no wrong value."""
        for point, finite in self.failures(g):
            if finite:
                raise mismatch("the antidifference", point)
        return g


def _mended(g: Expr, door: _Door, q: Any) -> Expr:
    """With cases of their own for the lowest values of an index, where g fails only at those."""
    k, failed = door.k, [point for point, _ in door.failures(g)]
    for index, last in product(reversed(list(failed[0])) if failed else (), range(3)):
        if all(point[index] <= last for point in failed) and last < max(
            p[index] for p, _ in door.wanted
        ):
            cases = (
                _low_k(g, door.given, k, last)
                if index == k
                else _slices(door.given, k, index, last, q)
            )
            mended = Piecewise(*cases, (g, True))
            if door.faults(mended) < door.faults(g):
                return mended
    return g


def _low_k(g: Expr, given: Expr, k: Symbol, last: int) -> list[tuple[Expr, Expr]]:
    value, cases = g.xreplace({k: Integer(last + 1)}), []
    for j in range(last, -1, -1):
        value -= given.xreplace({k: Integer(j)})
        cases.append((value, Eq(k, j)))
    return cases[::-1]


def _slices(given: Expr, k: Symbol, index: Symbol, last: int, q: Any) -> list[tuple[Expr, Expr]]:
    whole = Dummy(k.name, integer=True)
    cases = []
    for j in range(last + 1):
        term = given.xreplace({k: whole, index: Integer(j)})
        with suppress(OpFamiliesError):
            if (g := gosper(term, whole, q)) is not None:
                cases.append((g.replace(binomial, choose).xreplace({whole: k}), Eq(index, j)))
    return cases
