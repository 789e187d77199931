"""Checking an equation in members of families at seeded points."""

import random
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import mpmath
import sympy
from mpmath import mpf
from sympy import Add, Derivative, Eq, Expr, Integer, Rational, Subs, Sum, Symbol, Tuple

from ..bounds import limits
from ..caches import cached
from ..errors import ParameterError, Undefined
from ..pickling import PublicData
from ..sequences.availability import availability
from ..sequences.member import Member
from ..variables import exact, whole
from .evaluator import Evaluator, Value
from .members import member_value

DEGREES = (3, 4, 7)
_POINTS = 2
_DIGITS = (60, 120, 240, 480, 960)
_TOLERANCE = mpf(10) ** -40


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


def check(equation: Any, degrees: Iterable[int] | None = None) -> Report:
    """Compare the sides of `equation` to 40 digits, at several degrees and seeded points.

    Members are summed from their defining series. Free symbols get irregular rational values.

    >>> from sympy import Eq
    >>> from opfamilies import Legendre, n, x
    >>> P = Legendre()
    >>> check(Eq(P(n, -x), (-1)**n * P(n, x))).ok, check(Eq(P(n, -x), P(n, x))).ok
    (True, False)
    """
    terms = summands(equation)
    samples = _samples(Tuple(*terms).atoms(Member))
    terms = [term.xreplace(samples) for term in terms] if samples else terms
    whole_equation = Tuple(*terms)
    members, free = whole_equation.atoms(Member), whole_equation.free_symbols
    counting = _counting_symbols(members, whole_equation.atoms(Sum), free)
    wanted = DEGREES if degrees is None else tuple(whole(j, "a degree") for j in degrees)
    cases = _cases(members, free, counting, wanted)
    if not cases and degrees is None:
        cases = _cases(members, free, counting, range(min(DEGREES)))
    errors = [(error, point) for _, point in cases if (error := _error(terms, point)) is not None]
    if not errors:
        raise ParameterError("the equation is undefined at all degrees and points that were tried")
    error, worst = max(errors, key=lambda pair: pair[0])
    used = tuple(sorted({j for j, _ in cases})) if counting else ()
    return Report(bool(error < _TOLERANCE), float(error), used, len(errors), worst)


def combined(reports: list[Report], degrees: Iterable[int]) -> Report:
    """One report for several checks."""
    worst = max(reports, key=lambda report: report.max_error)
    points = sum(report.points for report in reports)
    return Report(all(reports), worst.max_error, tuple(sorted(set(degrees))), points, worst.worst)


def summands(equation: Any) -> list[Expr]:
    """The terms of left side minus right side."""
    if equation in (sympy.true, sympy.false):
        return [Integer(equation == sympy.false)]  # SymPy has decided the Eq already
    if not isinstance(equation, Eq):
        raise ParameterError(f"expected a SymPy equation, Eq(left, right), and got {equation!r}")
    left, right = (exact(side, "a side of the equation") for side in equation.args)
    return [*Add.make_args(left), *(-term for term in Add.make_args(right))]


def _samples(members: set[Member]) -> dict[Symbol, Expr]:
    """An orthonormal family needs parameters in its range; others are happy with any."""
    samples: dict[Symbol, Expr] = {}
    for member in sorted((u for u in members if u.sequence.normalisation.is_orthonormal), key=str):
        sequence = member.sequence
        for value, sample in zip(sequence.values, sequence.definition.sample):
            if value.is_Symbol:
                samples.setdefault(value, sample)
    return samples


def _counting_symbols(members: set[Member], sums: set[Sum], free: set[Symbol]) -> list[Symbol]:
    """The symbols that must be integers: those in degrees and in limits of sums."""
    found = {v for member in members for v in member.degree.free_symbols}
    found |= {v for total in sums for bounds in total.limits for v in bounds.free_symbols}
    found |= {v for v in free if v.name == "n"}
    return sorted(found & free, key=lambda v: (v.name != "n", v.name))


def _cases(
    members: set[Member], free: set[Symbol], counting: list[Symbol], degrees: Iterable[int]
) -> list[tuple[int, dict[Symbol, Expr]]]:
    bases = {v for u in members if u.sequence.q is not None for v in u.sequence.q.free_symbols}
    others = free - set(counting)
    cases = []
    for j in degrees if counting else [0]:
        for trial in range(_POINTS):
            point = {v: Integer(max(j - i * (trial + 1), 0)) for i, v in enumerate(counting)}
            if all(_exists(member, point) for member in members):
                drawn = {v: _draw(v, trial, v in bases) for v in sorted(others, key=str)}
                cases.append((j, point | drawn))
    return cases


def _exists(member: Member, point: dict[Symbol, Expr]) -> bool:
    degree = member.degree.xreplace(point)
    if not degree.is_Integer:
        return True
    known = availability(member.sequence)
    beyond = known.end is not None and degree > known.end
    return not beyond and not any(first <= degree <= last for first, last in known.excluded)


@cached(256)
def _draw(symbol: Symbol, trial: int, is_base: bool) -> Expr:
    """The same value for the same name, in (0, 1) at first, and then further out."""
    draw = random.Random(f"{symbol} {trial}")
    if symbol.is_integer:
        value = Integer(draw.randrange(10, 20) * 2 + bool(symbol.is_odd))
    else:
        value = Rational(draw.randrange(300_000, 800_000), 1_000_003) + (0 if is_base else trial)
    flipped = trial and symbol.name == "x" and not symbol.is_nonnegative
    return -value if symbol.is_nonpositive or flipped else value


def _error(terms: list[Expr], point: dict[Symbol, Expr]) -> Value | None:
    """The relative error at one point, or None if the point is singular.

    Rounding shrinks when the precision is raised, and a true difference does not.
    """
    before = None
    for digits in _DIGITS:
        with mpmath.workdps(digits):
            evaluate = _evaluator({v: mpf(value.p) / value.q for v, value in point.items()})
            try:
                values = [evaluate(term) for term in terms]
            except Undefined:
                return None
            difference, size = abs(mpmath.fsum(values)), max(map(abs, values))
            if not mpmath.isfinite(difference):
                return None
            if difference <= size * _TOLERANCE / 100:
                return difference / size if size else mpf(0)
            if before is not None and abs(difference - before) < difference / 1000:
                break
            if before is not None and digits == _DIGITS[-1] and difference < before * _TOLERANCE:
                return difference / before  # all terms are 0, as in P(1, 0) = 0
            before = difference
    return difference / size


def _evaluator(values: dict[Symbol, Value]) -> Evaluator:
    def other(expr: Expr) -> Value | None:
        if isinstance(expr, Member):
            degree = evaluate(expr.degree)
            if not mpmath.isint(degree):
                raise Undefined  # no such member: skip the point
            return member_value(expr.sequence, int(degree), evaluate(expr.point), evaluate)
        if isinstance(expr, Sum):
            *inner, (index, low, high) = expr.limits
            body = Sum(expr.function, *inner) if inner else expr.function
            first, last = evaluate(low), evaluate(high)
            limits.require("polynomial_degree", last - first, "the length of a sum")
            indices = range(int(first), int(last) + 1)
            return mpmath.fsum(_evaluator({**values, index: mpf(i)})(body) for i in indices)
        if isinstance(expr, Derivative):
            variable, *rest = expr.variables
            body = Derivative(expr.expr, *rest) if rest else expr.expr
            return mpmath.diff(
                lambda t: _evaluator({**values, variable: t})(body), values[variable]
            )
        if isinstance(expr, Subs):
            return _evaluator({**values, **dict(zip(expr.variables, map(evaluate, expr.point)))})(
                expr.expr
            )
        return None

    evaluate = Evaluator(dict(values), other)
    return evaluate
