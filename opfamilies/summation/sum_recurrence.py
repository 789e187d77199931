"""The recurrence of a definite sum, or of any expression that `prove` can read."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sympy import Add, Expr, Function, Integer, Sum, Symbol, oo, true

from ..algebra.extension import primitive
from ..algebra.field import Field
from ..bounds import limits
from ..crosscheck.door import value_of
from ..errors import NoRelation, ParameterError, Undefined, Unproved
from ..holonomic.guessing import NoClosedForm
from ..holonomic.operators import common_operator
from ..holonomic.zeros import zero_set
from ..identities.translation import Problem
from ..notation.factored import to_sympy
from ..notation.formula import Formula, Side
from ..notation.ordering import ordered_terms
from ..pickling import PublicData
from ..sequences.counterparts import with_our_members
from ..sequences.series import Series
from ..variables import exact, n, require_distinct_names
from .arguments import base_of, checked_order, require_symbols
from .readings import Readings

_LOOKED_AT = 40  # degrees, only to name one in an error message


@dataclass(frozen=True, repr=False)
class SumRecurrence(PublicData, Formula):
    """sum of coefficients[i] * S(n + i) = rhs, for all integers n >= valid_from.

    S is the `expression`. Other integer symbols are >= 0.

    >>> from sympy import binomial
    >>> from opfamilies import k, n
    >>> found = sum_recurrence(binomial(n, k) / (k + 1), n, (k, 0, n))
    >>> found.coefficients, found.rhs, found.valid_from
    ((-2*(n + 1), n + 2), 1, 0)
    >>> found.initial_values, found.closed_form
    ({0: 1}, (2**(n + 1) - 1)/(n + 1))
    """

    coefficients: tuple[Expr, ...]
    rhs: Expr
    valid_from: int
    index: Symbol
    expression: Expr | None = field(default=None, compare=False)
    q: Expr | None = field(default=None, compare=False)

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    def sides(self) -> tuple[Side, Side]:
        S = Function("S")
        left = [(a, S(self.index + i)) for i, a in enumerate(self.coefficients)]
        return left[::-1], [(term, None) for term in ordered_terms(self.rhs)]

    def validity(self) -> tuple[Symbol, int, Expr | None]:
        return self.index, self.valid_from, None

    def _readings(self, at: Expr | None = None) -> Readings:
        if self.expression is None:
            raise NoRelation("this recurrence was stored without its sum; derive it again")
        expr = self.expression if at is None else self.expression.xreplace({self.index: at})
        return Readings(expr, self.index, self.q)

    @cached_property
    def closed_form(self) -> Expr | None:
        """S(n) for every n >= 0, proved; None if we find none. See the function `closed_form`."""
        try:
            return value_of_sum(self._readings())
        except NoRelation:
            return None

    @cached_property
    def initial_values(self) -> dict[Any, Expr]:
        """The values that the recurrence does not give, as far as they exist. Where its leading
        coefficient vanishes at an n that depends on another integer, that is a key too."""
        places = [*map(Integer, range(self.valid_from + self.order)), *self._singular_places()]
        found = {}
        for place in dict.fromkeys(places):
            readings = self._readings(place)
            try:
                found[int(place) if place.is_Integer else place] = value_of_sum(readings)
            except Undefined:
                continue
            except NoRelation:
                found[int(place) if place.is_Integer else place] = readings.expr
        return found

    def _singular_places(self) -> list[Expr]:
        readings = self._readings()
        integers, lead = readings.integers + readings.doubtful, self.coefficients[-1]
        field = Field([lead], integers, self.q)
        forms = [form for prime in field.read(lead).primes for form in zero_set(field, prime)[0]]
        roots = [
            form.root(0).to_sympy(integers) for form in forms if form.slope[0] and form.can_vanish()
        ]
        reached = [
            r
            for r in roots
            if r.is_Integer
            and r >= self.valid_from
            or not r.is_number
            and not all(c < 0 for c in r.as_coefficients_dict().values())
        ]
        return sorted((root + self.order for root in reached), key=lambda u: u.sort_key())


def readings_of(expr: Any, index: Symbol, q: Any) -> Readings:
    require_symbols(index)
    given = with_our_members(exact(expr, "the expression"))
    if index == n:  # the default stands for the user's own n
        own = [v for v in given.free_symbols if v.name == n.name]
        index = own[0] if len(own) == 1 else index
    require_distinct_names(given, index)
    return Readings(given, index, base_of(q, index))


def value_of_sum(readings: Readings) -> Expr:
    return readings.value(
        readings.translation(whole=True), readings.expr, False, "the closed form"
    )[0]


def sum_recurrence(
    term: Any, n: Symbol, summation: Any, q: Any = None, max_order: int = 6
) -> SumRecurrence:
    """A recurrence for S(n), the sum of `term` over the range (k, lo, hi), both ends included.

    The limits are linear in integers, perhaps with `floor`, `Min` or `Max`, or infinite where the
    term has finite support; a bare k means all integers. An empty sum is 0.

    >>> from sympy import binomial
    >>> from opfamilies import k, n
    >>> sum_recurrence(binomial(n, k)**2, n, (k, 0, n))
    (n + 1)*S(n + 1) - 2*(2*n + 1)*S(n) = 0
    """
    try:
        k, low, high = (summation, -oo, oo) if isinstance(summation, Symbol) else summation
    except (TypeError, ValueError):
        raise ParameterError(f"the range must be (k, lo, hi) or k, not {summation!r}") from None
    require_symbols(n, k)
    ends = [
        end if end is oo or end is -oo else exact(end, "a limit of summation")
        for end in (low, high)
    ]
    given = with_our_members(exact(term, "the term"))
    require_distinct_names(given, n, k, *ends)
    if given == 0:
        raise ParameterError("the term is 0")
    if any(end.has(k) for end in ends):
        raise ParameterError(f"the limits must not involve {k}")
    readings = Readings(Sum(given, (k, *ends)), n, base_of(q, n, k))
    return _recurrence(readings, checked_order(max_order), homogeneous=False)


def find_recurrence(expr: Any, n: Symbol = n, q: Any = None) -> SumRecurrence:
    """A proved recurrence in n for any expression that `prove` can read.

    >>> from opfamilies import Legendre, n, x
    >>> find_recurrence(Legendre()(2 * n, 0))
    2*(n + 1)*S(n + 1) + (2*n + 1)*S(n) = 0
    """
    readings = readings_of(expr, n, q)
    return _recurrence(readings, limits.dimension, homogeneous=not readings.expr.has(Sum, Series))


def _recurrence(readings: Readings, most: int, homogeneous: bool) -> SumRecurrence:
    """Find an operator; then prove a closed form for what it makes of the expression."""
    translation, index = readings.translation(whole=True), readings.index

    bases: list[Expr | None] = []

    def operator(problem: Problem) -> list[Expr]:
        found = common_operator(
            problem.expression, problem.spaces, problem.case, 0, most, homogeneous
        )
        values = primitive(problem.field, list(found.recurrence.coefficients.values()), -1)[1]
        bases.append(problem.field.q)
        return [to_sympy(problem.field, c) for c in values]

    translation.apply(own := translation.run(operator))
    coefficients = tuple(map(translation.shown, own))
    step = translation.inward[index].diff(translation.indices[0])
    if step != 1:
        raise ParameterError(f"the index {index} must take all integer values from some point on")
    given = Add(
        *(c * readings.expr.xreplace({index: index + i}) for i, c in enumerate(coefficients))
    )
    try:
        rhs, start = readings.value(translation, given, True, "the recurrence")
    except Undefined:
        raise nonexistence(readings) from None
    except NoClosedForm:
        raise Unproved("we find no formula for the boundary terms") from None
    start = max(start, int(bool(index.is_positive)))
    return SumRecurrence(
        coefficients, rhs, start, index, readings.expr, bases[-1] and translation.shown(bases[-1])
    )


def nonexistence(readings: Readings) -> ParameterError:
    """The error for an expression that is undefined for infinitely many n, with the first."""
    expr, index = readings.expr, readings.index
    rest = dict.fromkeys(readings.integers + readings.doubtful, Integer(1))
    points = (rest | {index: Integer(j)} for j in range(_LOOKED_AT))
    point = next((p for p in points if value_of(expr, p) is None), None)
    if point is None:
        return ParameterError(f"the sum does not exist for large {index}")
    place = ""
    if isinstance(expr, Sum) and len(expr.limits) == 1:
        k, low, high = (u.xreplace(point) for u in expr.limits[0])
        reach = limits.dispersion
        inside = (
            j for j in sorted(range(-reach, reach), key=abs) if (low <= j) & (j <= high) is true
        )
        pole = next(
            (j for j in inside if value_of(expr.function, point | {k: Integer(j)}) is None), None
        )
        place = "" if pole is None else f": the term is undefined at {k} = {pole}"
    return ParameterError(
        f"the sum does not exist for {index} = {point[index]}, nor for infinitely many larger "
        f"{index}{place}"
    )
