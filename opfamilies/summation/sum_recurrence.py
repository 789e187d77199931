"""The recurrence of a definite sum, with its boundary terms."""

from dataclasses import dataclass
from typing import Any

from sympy import Add, Eq, Expr, Function, Mod, Piecewise, Symbol, nan, zoo

from ..algebra.factored import Factored, total
from ..algebra.field import Field
from ..bounds import limits
from ..errors import NoRelation, ParameterError, Undefined
from ..notation.factored import to_sympy
from ..notation.formula import Formula, Side
from ..notation.ordering import ordered_terms
from ..pickling import PublicData
from ..telescoping.problem import Solution
from ..telescoping.strips import Line, Plane, RangedTerm, line_of, summed
from ..terms.products import tidied
from ..terms.reader import read_terms
from ..terms.similarity import by_shift_quotient, merged
from ..terms.term import Term
from ..terms.values import value_at
from ..variables import exact
from .telescoper import base_of, least_telescoper, require_symbols

# How many proved cases are compared with direct sums as well.
_SPOT_CHECKS = 3


@dataclass(frozen=True, repr=False)
class SumRecurrence(PublicData, Formula):
    """sum of coefficients[i] * S(n + i) = rhs, for all integers n >= valid_from.

    >>> from sympy import binomial
    >>> from opfamilies import k, n
    >>> found = sum_recurrence(binomial(n, k) / (k + 1), n, (k, 0, n))
    >>> found.coefficients, found.rhs, found.valid_from
    ((-2*(n + 1), n + 2), 1, 0)
    """

    coefficients: tuple[Expr, ...]
    rhs: Expr
    valid_from: int
    index: Symbol

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    def sides(self) -> tuple[Side, Side]:
        S = Function("S")
        left = [(a, S(self.index + i)) for i, a in enumerate(self.coefficients)]
        return left[::-1], [(term, None) for term in ordered_terms(self.rhs)]

    def validity(self) -> tuple[Symbol, int, Expr | None]:
        return self.index, self.valid_from, None


def sum_recurrence(
    term: Any, n: Symbol, summation: tuple[Symbol, Any, Any], q: Any = None, max_order: int = 6
) -> SumRecurrence:
    """A recurrence for S(n), the sum of `term` over the range (k, lo, hi), both ends included.

    The limits are integer-linear in n; an empty sum is 0. Parameters are taken to be generic.

    >>> from sympy import binomial
    >>> from opfamilies import k, n
    >>> sum_recurrence(binomial(n, k)**2, n, (k, 0, n))
    (n + 1)*S(n + 1) - 2*(2*n + 1)*S(n) = 0
    """
    try:
        k, low, high = summation
    except (TypeError, ValueError):
        raise ParameterError(f"the range must be (k, lo, hi), not {summation!r}") from None
    require_symbols(n, k)
    ends = [_limit(end, n) for end in (low, high)]
    field, [summands] = read_terms([exact(term, "the term")], [k, n], base_of(q, n, k))
    lines = [line_of(field, field.read(end).fraction()[0], n) for end in ends]
    problem = _Sum(field, n, k, summands, *lines)
    problem.require_existence()
    solution = least_telescoper(merged(summands, k), n, k, max_order)
    rights, proved_from = problem.right_sides(solution)
    valid_from = problem.first_valid(solution, rights, proved_from)
    coefficients = tuple(to_sympy(field, a) for a in solution.coefficients)
    rhs = _by_residue(rights, n)
    if rhs.has(nan, zoo):
        raise NoRelation(f"SymPy makes the right side {rhs}; please report this")
    return SumRecurrence(coefficients, rhs, valid_from, n)


def _limit(end: Any, n: Symbol) -> Expr:
    value = exact(end, "a limit of summation")
    parts = value.as_coefficients_dict()
    if not all(unit in (1, n) and c.is_Integer for unit, c in parts.items()):
        raise ParameterError(f"the limit {value} is not of the form a*{n} + b with integers a, b")
    limits.require(
        "dispersion", max(map(abs, parts.values())), f"a coefficient in the limit {value}"
    )
    return value


@dataclass
class _Sum:
    field: Field
    n: Symbol
    k: Symbol
    summands: list[Term]
    low: Line
    high: Line

    def shifted(self, i: int) -> list[RangedTerm]:
        low, high = ((slope, offset + slope * i) for slope, offset in (self.low, self.high))
        return [RangedTerm(term.shifted(self.n, i), low, high) for term in self.summands]

    def span(self, n: int) -> range:
        low, high = (int(slope * n + offset) for slope, offset in (self.low, self.high))
        return range(low, high + 1)

    def require_existence(self) -> None:
        """Refuse a sum that has a pole in its range for infinitely many n."""
        plane = Plane(self.n, self.k, self.summands, [self.low, self.high])
        for residue in range(plane.period):
            try:
                plane.require_finite(self.shifted(0), residue)
            except Undefined:
                n, k = self.first_pole(plane.period * (plane.start + 2))
                raise ParameterError(
                    f"the sum does not exist for {self.n} = {n}, nor for infinitely many larger "
                    f"{self.n}: the term is undefined at {self.k} = {k}"
                ) from None

    def first_pole(self, bound: int) -> tuple[int, int]:
        for n in range(bound + limits.dispersion):
            for k in self.span(n):
                try:
                    self.values(n, k)
                except Undefined:
                    return n, k
        raise ParameterError(f"the sum does not exist for large {self.n}")

    def values(self, n: int, k: int) -> list[Term]:
        return [value_at(term, {self.n: n, self.k: k}) for term in self.summands]

    def right_sides(self, solution: Solution) -> tuple[list[list[Term]], int]:
        """The right side for each residue of n, and the n from which that is proved."""
        plain = [
            (a, piece) for i, a in enumerate(solution.coefficients) for piece in self.shifted(i)
        ]
        pieces = [RangedTerm(p.term * a, p.low, p.high) for a, p in plain if a]
        g = solution.problem.kernel * solution.certificate
        lines = [line for _, piece in plain for line in (piece.low, piece.high)]
        plane = Plane(self.n, self.k, [*(piece.term for _, piece in plain), g], lines)
        try:
            rights = [summed(plane, pieces, g, residue) for residue in range(plane.period)]
        except Undefined:
            raise NoRelation("a boundary term is infinite, so no recurrence follows") from None
        limits.require("dispersion", plane.start, f"the {self.n} from which the sum is regular")
        rights = [[_plain(term, self.n, plane.start) for term in terms] for terms in rights]
        return rights, plane.start * plane.period

    def first_valid(self, solution: Solution, rights: list[list[Term]], proved_from: int) -> int:
        """Compare with direct sums: above `proved_from` as a check, below to extend the range."""
        spots = range(proved_from, proved_from + max(_SPOT_CHECKS, len(rights)))
        if not all(self.holds(solution, rights, n) for n in spots):
            raise NoRelation("the recurrence disagrees with direct summation; please report this")
        excluded = (n for n in reversed(range(proved_from)) if not self.holds(solution, rights, n))
        return next(excluded, -1) + 1

    def holds(self, solution: Solution, rights: list[list[Term]], n: int) -> bool:
        t, residue = divmod(n, len(rights))
        at_n = self.field.at({self.n: n})
        spans = [self.span(n + i) for i in range(len(solution.coefficients))]
        sums: dict[Expr, Factored] = {}

        def add(values: list[Term]) -> None:
            groups: dict[Expr, list[Factored]] = {}
            for value in values:
                groups.setdefault(value.kernel.to_sympy(), []).append(value.rational)
            for key, group in groups.items():
                sums[key] = total([sums.get(key, self.field.zero), *group])

        try:
            # Taken k by k, the partial sums are values of g, and stay small.
            for k in sorted({k for span in spans for k in span}):
                rows = [(i, a) for i, a in enumerate(solution.coefficients) if k in spans[i]]
                add([v * at_n(a) for i, a in rows for v in self.values(n + i, k)])
            add([-value_at(term, {self.n: t}) for term in rights[residue]])
        except Undefined:
            return False
        return all(not v or self.field.ring.vanishes(v.fraction()[0]) for v in sums.values())


def _plain(term: Term, n: Symbol, start: int) -> Term:
    """A boundary term without the atoms that are rational from `start` on: binomial(n, n)."""
    field = term.field
    result = tidied(Term(field, term.rational, (), term.powers))
    for atom, e in term.atoms:
        single = Term(field, field.one, ((atom, e),))
        split = by_shift_quotient(single, n, start)
        result = result * (single if split is None else split[1] * split[0])
    return result


def _by_residue(rights: list[list[Term]], n: Symbol) -> Expr:
    period = len(rights)
    values = [
        Add(*(term.to_sympy() for term in terms)).xreplace({n: (n - residue) / period})
        for residue, terms in enumerate(rights)
    ]
    if len(set(values)) == 1:
        return values[0]
    cases = [(value, Eq(Mod(n, period), residue)) for residue, value in enumerate(values)]
    return Piecewise(*cases[:-1], (values[-1], True))
