"""Where a terminating sum over k >= 0 ends, and why its boundary terms vanish."""

from contextlib import suppress
from dataclasses import dataclass
from math import lcm

from sympy import Symbol

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.ring import as_integer, constant_value, number
from ..algebra.roots import integer_roots
from ..bounds import limits
from ..errors import ParameterError, Undefined
from ..terms.atoms import Atom
from ..terms.term import Term
from ..terms.values import constant_of, eventual_order, value_at
from .problem import Solution
from .strips import AXIS, Line, Plane, RangedTerm, summed


@dataclass(frozen=True)
class Extent:
    """How the sum of a term over k >= 0 terminates.

    `series`: the term is that of a pFq or its q-analogue, and ends when its shift quotient is 0.
    `high`: otherwise, the sum runs over k <= high(n).
    `end`: the last n for which the sum is defined, if there is a last one.
    `start`: from this n on, the factors free of k are regular.
    """

    series: bool
    high: Line | None
    end: int | None
    start: int = 0

    @staticmethod
    def of(term: Term, n: Symbol, k: Symbol) -> "Extent":
        free, moving = term.separated(k)
        series = _is_series(moving, n, k)
        try:
            zero, start = eventual_order(free, n)
            singular = integer_roots(term.field, free.rational.primes, n)
            start = max(start, *(j + 1 for j in singular), 0)
            if zero or (series and any(e < 0 and _stops(atom) for atom, e in moving.atoms)):
                raise Undefined
            return Extent(series, None if series else _last_line(term, n, k), None, start)
        except Undefined:
            finite = Extent(series, None, limits.degree)
            return Extent(series, None, finite._last_defined(term, n, k))

    def _last_defined(self, term: Term, n: Symbol, k: Symbol) -> int:
        j = 0
        with suppress(Undefined):
            while self.steps(term, n, k, j):
                j += 1
                limits.require("degree", j, "the last degree of the family")
        if j == 0:
            raise ParameterError(f"the term is undefined or 0 at {n} = 0")
        return j - 1

    def steps(self, term: Term, n: Symbol, k: Symbol, j: int) -> list[Factored]:
        """The first nonzero term at n = j, then the quotient of each later one by the last."""
        if self.series and self.end is None and j >= self.start:
            steps, ratio = [constant_of(value_at(term, {n: j, k: 0}))], term.ratio(k)
            while steps[-1]:
                steps.append(term.field.at({n: j, k: len(steps) - 1})(ratio))
            return steps[:-1]
        points = ({n: j, k: i} for i in range(self.last(term, n, k, j) + 1))
        values = [v for point in points if (v := constant_of(value_at(term, point)))]
        return values[:1] + [b / a for a, b in zip(values, values[1:])]

    def last(self, term: Term, n: Symbol, k: Symbol, j: int) -> int:
        """The last k of the sum at n = j."""
        if self.high is not None:
            return int((self.high[0] * j + self.high[1]).floor())
        moving, started = term.separated(k)[1], self.series
        for i in range(limits.degree + 2 * j):
            ended = _has_ended(moving, {n: j, k: i})
            if started and ended:
                return i - 1
            started = not ended
        raise Undefined


def _has_ended(term: Term, point: dict) -> bool:
    """Whether an atom is 0 there. That ends a series even if the next denominator is 0 too."""
    for entry in term.atoms:
        with suppress(Undefined):
            if not value_at(Term(term.field, term.field.one, (entry,)), point).rational:
                return True
    return False


def _stops(atom: Atom) -> bool:
    """Whether the atom is (-N)_k or (q^-N; q)_k for a fixed integer N >= 0."""
    form = atom.forms[-1]
    if atom.length is None or form is None or not form.is_constant():
        return False
    value = as_integer(constant_value(form))
    return value is not None and value <= 0


def _is_series(moving: Term, n: Symbol, k: Symbol) -> bool:
    """Whether at each integer k >= 0 the term is rational in n, without poles at integers n >= 0
    other than through a fixed lower parameter, and is 0 for large k."""
    field = moving.field
    of_k, count, place = field.depending_on(k), field.variable(k), field.position(n)
    if any(len(p.poly) > 1 or p.degrees[field.position(k)] for p in moving.rational.primes):
        return False
    if any(base.involves(of_k) for base, _ in moving.powers):
        return False
    uppers = []
    for atom, e in moving.atoms:
        line = None if atom.forms[-1] is None else field.linear(atom.forms[-1])
        if atom.length is None:
            if (field.integer(atom.start.fraction()[0] - count) or 0) <= 0 or atom.start.poles():
                return False
        elif atom.length != count or atom.choose or atom.start.involves(of_k):
            return False
        elif line is not None and e > 0:
            uppers.append((line[place], line[-1]))
        elif line is not None and line[place] and (line[place] < 0 or line[-1] <= 0):
            return False
    period = lcm(*(int(slope.q) for slope, _ in uppers))
    return all(
        any(slope <= 0 and (slope * j + c).q == 1 and slope * j + c <= 0 for slope, c in uppers)
        for j in range(period)
    )


def _last_line(term: Term, n: Symbol, k: Symbol) -> Line:
    """The line after which the term is 0 for good or, failing that, first vanishes for a stretch.

    The second rule lets binomial(n - k, k) end at n/2, although it is not 0 for k > n.
    """
    plane = Plane(n, k, [term], [AXIS])
    points = [
        [(slope, offset) for slope, offsets in plane.strips(r) for offset in offsets]
        for r in range(plane.period)
    ]

    def state(residue: int, point: tuple[int, int]) -> str:
        try:
            return "value" if plane.values([term.kernel], residue, *point) else "zero"
        except Undefined:
            return "pole"

    states = [{point: state(r, point) for point in row} for r, row in enumerate(points)]

    def seen(line: Line, beyond: bool, near: bool = False) -> set[str]:
        return {
            value
            for r, row in enumerate(states)
            for point, value in row.items()
            if plane.is_above(AXIS, r, *point) >= 0
            and (plane.is_above(line, r, *point) > 0) == beyond
            and (not near or point[0] == line[0] * plane.period)
        }

    # A factor 1/Gamma(a) vanishes from its line on, and (a)_k from the step after.
    back = [number(i, plane.period) for i in range(plane.period + 1)]
    lines = sorted({(slope, c - d) for slope, c in plane.lines for d in back})
    lines = [line for line in lines if "value" in seen(line, False)]
    ending = [line for line in lines if seen(line, True) == {"zero"}]
    ending += [line for line in lines if line[0] and seen(line, True, near=True) == {"zero"}]
    if ending and "pole" not in seen(ending[0], False):
        return ending[0]
    if ending or any("pole" in seen(line, False) for line in lines):
        raise Undefined
    raise ParameterError(f"the sum of {term.to_sympy()} over {k} >= 0 does not terminate")


def exceptional_degrees(
    solution: Solution, n: Symbol, extents: list[tuple[Extent, int]]
) -> set[int] | None:
    """The n >= 0 at which the identity does not yield a relation between the sums.

    For each f_i, `extents` holds the extent of its summand and the shift of n in it. The result
    is None if the boundary terms do not vanish.
    """
    field = solution.problem.field
    ends = [extent.end - shift for extent, shift in extents if extent.end is not None]
    if ends:
        return set(range(min(ends) + 1))  # few enough to check every one
    start = max(extent.start - shift for extent, shift in extents)
    poles = [p for value in (*solution.coefficients, solution.cofactor) for p in value.poles()]
    singular = {j for j in integer_roots(field, poles, n) if j >= 0}
    if all(extent.series for extent, _ in extents):
        if not _vanishes_at_zero(solution):
            return None
        return singular | {j for j in range(start) if not _drops_out(solution, n, extents, j)}
    proved_from = _proved_by_strips(solution, n, extents)
    return None if proved_from is None else singular | set(range(max(start, proved_from)))


def _vanishes_at_zero(solution: Solution) -> bool:
    """The boundary terms of a series.

    For generic n and each integer k >= 0 the identity is one of rational functions in n, if
    neither R nor an r_i has a pole at that k. Summing up to k = M - 1 leaves g(M) - g(0). Now let
    n tend to an integer: for large M, H(M) tends to 0, and R(M) stays finite unless it has a pole
    in n alone. So a pole of R that meets a zero of H at k = n + 1 does no harm, and only g(0) is
    left.
    """
    problem = solution.problem
    field, k = problem.field, problem.index
    poles = [p for value in (solution.cofactor, *problem.multiples) for p in value.poles()]
    if any(j >= 0 for j in integer_roots(field, poles, k)):
        return False
    at_zero = field.at({k: 0})
    return not at_zero(solution.cofactor) or at_zero.poly(solution.numerator)[0].is_zero()


def _drops_out(solution: Solution, n: Symbol, extents: list[tuple[Extent, int]], j: int) -> bool:
    """Whether at n = j the summands of negative degree tend to 0 for each k, as their members are.

    That is so if a_i r_i is finite at all k, and 0 at those that come before the end of H.
    """
    problem, k = solution.problem, solution.problem.index
    if (
        extents[0][1]
        or any(u.atoms for u in problem.outside)
        or any(e.start > max(shift, 0) for e, shift in extents)
    ):
        return False
    field, pairs = problem.field, zip(solution.coefficients, problem.multiples, extents)
    weights = [a * r for a, r, (_, shift) in pairs if a and j + shift < 0]
    poles = [p for value in (*weights, problem.ratio) for p in value.poles()]
    moving = [field.at({n: j}).prime(p) for p in poles if p.involves(field.depending_on(k))]
    if j in integer_roots(field, poles, n) or any(
        i >= 0 for value in moving for i in integer_roots(field, value.primes, k)
    ):
        return False
    for i in range(j + 1):
        if not all(_is_zero_at(field, value, {n: j, k: i}) for value in weights):
            return False
        if _is_zero_at(field, problem.ratio, {n: j, k: i}):
            return True
    return False


def _is_zero_at(field: Field, value: Factored, point: dict[Symbol, int]) -> bool:
    """By a factor in the indices alone. The value must have no pole there."""
    own = set(field.depending_on(*point)).union(field.shift.multiplier.support)
    return any(
        not field.at(point).prime(p) for p, e in value.primes.items() if e > 0 and p.support <= own
    )


def _proved_by_strips(
    solution: Solution, n: Symbol, extents: list[tuple[Extent, int]]
) -> int | None:
    problem = solution.problem
    k, pieces = problem.index, []
    terms = [f * a / u for f, a, u in zip(problem.terms, solution.coefficients, problem.outside)]
    for term, (extent, shift) in zip(terms, extents):
        if term.rational:
            slope, offset = extent.high or _last_line(term.kernel.shifted(n, -shift), n, k)
            pieces.append(RangedTerm(term, AXIS, (slope, offset + slope * shift)))
    g = problem.kernel * solution.certificate
    plane = Plane(n, k, [*(p.term for p in pieces), g], [AXIS, *(p.high for p in pieces)])
    try:
        if any(summed(plane, pieces, g, residue) for residue in range(plane.period)):
            return None
    except Undefined:
        return None
    limits.require("degree", plane.start * plane.period, "the degree from which the sum is regular")
    return plane.start * plane.period
