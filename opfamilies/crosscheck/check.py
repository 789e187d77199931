"""Checking an equation in members of families at seeded points."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from math import floor, log2
from typing import Any

import mpmath
from mpmath import mpf
from sympy import Add, Basic, Eq, Expr, Integer, S, Symbol, Tuple
from sympy.functions.special.polynomials import OrthogonalPolynomial
from sympy.logic.boolalg import Boolean, BooleanAtom

from ..bounds import limits
from ..caches import cached
from ..errors import ParameterError, Undefined
from ..notation.assembly import scaled
from ..pickling import PublicData
from ..sequences.counterparts import with_our_members
from ..sequences.member import Member
from ..sequences.symbols import nodes
from ..variables import exact, whole
from .functions import ONE, ZERO, Value, as_fraction
from .points import Point, Points
from .values import Values

DEGREES = (3, 4, 7)
TOLERANCE = mpf(10) ** -40
_DIGITS = 60
# A power series is taken at about 10^-_TINY.
_TINY = 20


@dataclass(frozen=True)
class Report(PublicData):
    """The outcome of a numerical check; true if and only if it passed.

    `max_error` is the largest difference of the two sides, relative to their largest term, and
    `worst` holds the values of the symbols where it occurred.

    >>> from opfamilies import Hermite
    >>> report = Hermite().three_term().check()
    >>> bool(report), report.ok, report.max_error < 1e-40, report.degrees
    (True, True, True, (0, 1, 3, 7))
    """

    ok: bool
    max_error: float
    degrees: tuple[int, ...]
    points: int
    worst: dict[Symbol, Expr]

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        outcome = "passed" if self.ok else f"FAILED at {self.worst}"
        return (
            f"check {outcome}: relative error {self.max_error:.1e} "
            f"over {self.points} points, degrees {list(self.degrees)}"
        )


def check(equation: Any, degrees: Iterable[int] | None = None, where: Any = None) -> Report:
    """Compare the sides of `equation` to 40 digits, at several degrees and seeded points.

    Members are summed from their defining series. Free symbols get irregular rational values, and
    integers ones for which `where` holds. For power series, the degrees are the orders compared.

    >>> from sympy import Eq
    >>> from opfamilies import Legendre, n, x
    >>> P = Legendre()
    >>> check(Eq(P(n, -x), (-1)**n * P(n, x))).ok, check(Eq(P(n, -x), P(n, x))).ok
    (True, False)
    """
    condition = as_condition(where)
    if degrees is not None and not isinstance(degrees, Iterable):
        raise ParameterError(f"degrees must be a list of integers, not {degrees!r}")
    wanted = None if degrees is None else [whole(j, "a degree") for j in degrees]
    if isinstance(equation, Eq):
        sides = (exact(side, "a side of the equation") for side in equation.args)
        equation = Eq(*sides, evaluate=False)
    return Comparison(equation, condition, condition.free_symbols).report(wanted)


def as_condition(where: Any) -> Basic:
    condition = S.true if where is None or where is True else S.false if where is False else where
    if not isinstance(condition, Boolean) or isinstance(condition, Symbol):
        raise ParameterError(
            f"`where` must be a condition such as (m <= N) & (n <= N), not {where!r}"
        )
    return condition


class Comparison:
    """The two sides of an exact equation, to be compared at points."""

    def __init__(
        self, equation: Any, where: Basic = S.true, integers: Iterable[Symbol] = ()
    ) -> None:
        self.terms = Tuple(*summands(equation))
        if nodes(self.terms, OrthogonalPolynomial):
            self.terms = Tuple(*summands(with_our_members(equation)))
        self.samples = _samples(nodes(self.terms, Member))
        self.terms = self.terms.xreplace(self.samples)
        self.points = Points(
            self.terms, where.xreplace(self.samples), set(integers) - set(self.samples)
        )
        self.has_degrees = bool(self.points.integers) or self.points.variable is not None
        self._errors: dict[tuple, Value | None] = {}

    def errors(self, j: int, trials: int = 2) -> list[tuple[Value, Point]]:
        """At the points of one degree that are not singular."""
        limits.require("polynomial_degree", abs(j), "a degree")
        found = []
        for point in self.points.at(j, trials):
            if (key := (j, *point.values())) not in self._errors:
                self._errors[key] = self.error(point, j)
            found += [(self._errors[key], point)] * (self._errors[key] is not None)
        return found

    def report(self, degrees: Iterable[int] | None = None, trials: int = 2) -> Report:
        tries = [DEGREES, range(min(DEGREES))] if degrees is None else [degrees]
        for wanted in tries if self.has_degrees else [[0]]:
            found = {j: errors for j in wanted if (errors := self.errors(j, trials))}
            if found:
                errors = [pair for pairs in found.values() for pair in pairs]
                error, worst = max(errors, key=lambda pair: pair[0])
                used = tuple(sorted(found)) if self.has_degrees else ()
                return Report(bool(error < TOLERANCE), float(error), used, len(errors), worst)
        raise Undefined("the equation is undefined at all degrees and points that were tried")

    def error(self, point: Point, order: int = 0, digits: int = _DIGITS) -> Value | None:
        """The relative error at one point, or None if the point is singular.

        Rounding shrinks when the precision is raised, and a true difference does not. A series is
        taken at so small a point that its terms up to the `order` all show.
        """
        if self.points.variable is None:
            return self._error(point, order, digits, _TINY, order)
        # The family may end just above that order, or a divergent series need a smaller point.
        with suppress(ParameterError):
            if (error := self._error(point, order, digits, _TINY, order + 2)) is not None:
                return error
        return self._error(point, order, digits, digits + 10, order)

    def _error(self, point: Point, order: int, digits: int, tiny: int, needed: int) -> Value | None:
        """At t near 10^-tiny, where the terms of a series up to the order `needed` matter."""
        t, before = self.points.variable, None
        lost = 0 if t is None else tiny * order
        tolerance = mpmath.ldexp(ONE, floor((18 - digits - lost) * log2(10)))
        for doublings in range(5):
            with mpmath.workdps((digits + lost) * 2**doublings):
                values = {v: as_number(value) for v, value in point.items()}
                values |= {} if t is None else {t: abs(values[t]) / mpf(10) ** tiny}
                try:
                    evaluate = Values(values, None if t is None else needed)
                    terms = [evaluate(term) for term in self.terms]
                except Undefined:
                    return None
                difference, size = abs(mpmath.fsum(terms)), max(map(abs, terms))
                if not mpmath.isfinite(difference):
                    return None
                if difference <= size * tolerance:
                    error = difference / size if size else ZERO
                    return error * mpf(10) ** lost if lost else error
                if before is not None and abs(difference - before) < difference / 1000:
                    break
                if before is not None and doublings == 4 and difference < before * tolerance:
                    return difference / before  # all terms are 0, as in P(1, 0) = 0
                before = difference
        return min(difference / size * mpf(10) ** lost, mpf(len(self.terms)))


@cached(8)
def comparison(equation: Eq, where: Basic, integers: frozenset[Symbol]) -> Comparison:
    """The search for a counterexample, the door and `check()` look at the same formula."""
    return Comparison(equation, where, integers)


def as_number(value: Expr) -> Value:
    prec = mpmath.mp.prec
    return as_fraction(value.p, value.q, prec) if value.is_Rational else value._to_mpmath(prec)


def combined(reports: list[Report], degrees: Iterable[int]) -> Report:
    """One report for several checks."""
    worst = max(reports, key=lambda report: report.max_error)
    points = sum(report.points for report in reports)
    return Report(all(reports), worst.max_error, tuple(sorted(set(degrees))), points, worst.worst)


def summands(equation: Any) -> list[Expr]:
    """The terms of left side minus right side."""
    if isinstance(equation, bool | BooleanAtom):
        return [Integer(int(not equation))]  # SymPy has decided the Eq already
    if not isinstance(equation, Eq):
        raise ParameterError(f"expected a SymPy equation, Eq(left, right), and got {equation!r}")
    left, right = equation.args
    return [
        *Add.make_args(left),
        *(scaled(S.NegativeOne, term) for term in Add.make_args(right)),
    ]


def _samples(members: set[Member]) -> dict[Symbol, Expr]:
    """An orthonormal family needs parameters in its range; others are happy with any."""
    samples: dict[Symbol, Expr] = {}
    for member in sorted((u for u in members if u.sequence.normalisation.is_orthonormal), key=str):
        sequence = member.sequence
        for value, sample in zip(sequence.values, sequence.definition.sample):
            if value.is_Symbol:
                samples.setdefault(value, sample)
    return samples
