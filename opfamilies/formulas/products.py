"""Moments and linearisation coefficients: powers of the Jacobi matrix, exactly."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from sympy import Add, Eq, Expr, Function, Integer, Mod, Piecewise, S, Sum, Symbol, sqrt

from ..algebra.factored import Factored
from ..algebra.semifactored import SemiFactored, summed
from ..bounds import limits
from ..caches import cached
from ..crosscheck.check import Report, check, combined
from ..crosscheck.door import Reference, box, value_of
from ..derivers.three_term import three_term
from ..errors import ParameterError, Undefined
from ..identities.identity import Identity
from ..notation.factored import to_sympy
from ..notation.formula import Formula, Side
from ..pickling import Deferred, Immutable
from ..sequences.availability import availability, norm_at, require_degree
from ..sequences.expansion import exact_member
from ..sequences.member import Member
from ..sequences.polynomials import PolynomialSequence
from ..sequences.rewriting import plain_factor
from ..variables import m, n, unless_taken, unused, whole, x

# A polynomial, by its coefficients in the members.
_Row = dict[int, SemiFactored]


class _Matrix:
    """Multiplication by x, without the factors of `orthonormal`."""

    def __init__(self, sequence: PolynomialSequence) -> None:
        self.sequence, self.recurrence = sequence, three_term(sequence)
        self.specialisation = self.recurrence._statement.specialisation
        self.field, self._rows = self.specialisation.field, dict[int, list[Factored]]()

    def __getitem__(self, j: int) -> list[Factored]:
        if j not in self._rows:
            self._rows[j] = self.recurrence.exact_at(j)
        return self._rows[j]

    def times_x(self, row: _Row, highest: int) -> _Row:
        parts: dict[int, list[SemiFactored]] = {}
        for j, c in row.items():
            for offset, entry in zip((1, 0, -1), self[j]):
                if self.sequence.order <= j + offset <= highest and entry:
                    parts.setdefault(j + offset, []).append(c * entry)
        return {j: summed(values) for j, values in parts.items()}

    def written(self, value: SemiFactored | None) -> Expr:
        return S.Zero if value is None else to_sympy(self.field, value.factored())


def moments(sequence: PolynomialSequence, count: int) -> list[Expr]:
    """The i-th is the coefficient of the first member in x^i times it."""
    limits.require("degree", count, "the number of moments")
    plain, first = sequence.unscaled, sequence.order
    matrix, end = _Matrix(plain), availability(plain).end
    if end is not None and first + (count - 1) // 2 > end and not _breaks_off(matrix, end):
        require_degree(plain, first + (count - 1) // 2)
    row, found = {first: SemiFactored(matrix.field.one)}, []
    for left in reversed(range(count)):
        found.append(matrix.written(row.get(first)))
        highest = first + left - 1 if end is None else min(end, first + left - 1)
        row = matrix.times_x(row, highest) if left else row
    return found


def _breaks_off(matrix: _Matrix, end: int) -> bool:
    """Whether the norm after the last member is 0, so that the support is finite."""
    closed, field = matrix.recurrence._recurrence, matrix.field
    try:
        return not field.at({n: end})(closed[1] * field.shift(n)(closed[-1]))
    except Undefined:
        return False


@cached(16)
def _product(sequence: PolynomialSequence, low: int, high: int) -> dict[int, Expr]:
    """P_low(x) times P_high, by the recurrence of the first factor."""
    matrix, first = _Matrix(sequence), sequence.order
    start = exact_member(matrix.specialisation, sequence, first).factored()
    before, row = dict[int, SemiFactored](), {high: SemiFactored(start)}
    for i in range(first, low):
        alpha, beta, gamma = matrix[i]
        rows = (matrix.times_x(row, low + high), matrix.field.one), (row, -beta), (before, -gamma)
        before, row = (
            row,
            {
                j: summed([own[j] * c for own, c in rows if j in own]) * alpha**-1
                for j in {j for own, _ in rows for j in own}
            },
        )
    return {j: matrix.written(c) for j, c in row.items()}


class Linearization(Immutable, Formula):
    """The coefficients c_j in P_m P_n = sum over j of c_j P_j.

    >>> from opfamilies import Hermite, Laguerre
    >>> Laguerre(0).linearization().coefficient(1, 2, 2), Hermite().linearization().stated_in
    (-4, 'DLMF 18.18.23')
    """

    def __init__(self, family: Any, stated: Callable[[], Identity | None]) -> None:
        self._family, self._sequence, self._stated = (
            family,
            family._sequence.require_fixed(),
            stated,
        )
        self._m = unless_taken(m, self._sequence.free_symbols)
        self.index: Symbol = unused("j", self._sequence.free_symbols)

    def __reduce__(self) -> tuple:
        return Deferred(getattr, (self._family, "linearization")), ()

    def coefficient(self, m: Any, n: Any, j: Any) -> Expr:
        """The exact c_j, for integers."""
        sequence, (low, high), index = (
            self._sequence,
            sorted((whole(m, "m"), whole(n, "n"))),
            whole(j, "j"),
        )
        if low < 0:
            raise ParameterError(f"the degrees must not be negative, and one is {low}")
        limits.require("degree", low, "the lower degree")
        require_degree(sequence, low + high - sequence.order)
        value = (
            _product(sequence, low, high).get(index, S.Zero) if low >= sequence.order else S.Zero
        )
        if value == 0:
            return value
        return value * sqrt(
            norm_at(sequence, index) / (norm_at(sequence, low) * norm_at(sequence, high))
        )

    @cached_property
    def _identity(self) -> Identity | None:
        return self._stated()

    @property
    def stated_in(self) -> str | None:
        return None if self._identity is None else self._identity.stated_in

    @cached_property
    def closed_form(self) -> Expr | None:
        """c_j in m, n and `index`, where the catalogue states a product formula; it is proved."""
        if self._identity is None:
            return None
        total, j, m = self._identity.as_equation().rhs, self.index, self._m
        (member,), ((k, _, _),) = total.function.atoms(Member), total.limits
        value = (total.function / member).xreplace({k: (m + n - j) / 2})
        value *= (
            plain_factor(self._sequence, m)
            * plain_factor(self._sequence, n)
            / plain_factor(self._sequence, j)
        )
        inside = Eq(Mod(m + n - j, 2), 0) & (j <= m + n) & (j >= m - n) & (j >= n - m)

        def exact(point: dict, digits: int) -> Any:
            return value_of(self.coefficient(point[m], point[n], point[j]), {}, digits)

        return Reference(exact, list(box([m, n, j]))).admit(
            Piecewise((value, inside), (0, True)), "the product formula"
        )

    def _member(self, degree: Expr | int) -> Expr:
        return Member.of(self._sequence, S(degree), x)

    def sides(self) -> tuple[Side, Side]:
        j, m = self.index, self._m
        if self._identity is not None and self._sequence == self._sequence.plain:
            return self._identity.sides()
        value = Function("c")(j) if self.closed_form is None else self.closed_form
        return [(self._member(m) * self._member(n), None)], [
            (Sum(value * self._member(j), (j, 0, m + n)), None)
        ]

    def validity(self) -> tuple[Symbol, int, None]:
        return n, 0, None

    def check(self) -> Report:
        """Check the exact coefficients, and the closed form, numerically."""
        first, end, reports = self._sequence.order, availability(self._sequence).end, []
        pairs = [(first + a, first + b) for a, b in ((0, 0), (1, 1), (1, 2))]
        pairs = [(a, b) for a, b in pairs if end is None or a + b - first <= end]
        for a, b in pairs:
            rows = [[self.coefficient(a, b, j) for j in range(a + b + 1 - first)]]
            if self.closed_form is not None:
                at = self.closed_form.xreplace({self._m: Integer(a), n: Integer(b)})
                rows.append([at.xreplace({self.index: Integer(j)}) for j in range(a + b + 1)])
            for row in rows:
                total = Add(*(c * self._member(j) for j, c in enumerate(row)))
                reports.append(check(Eq(self._member(a) * self._member(b), total, evaluate=False)))
        return combined(reports, [b for _, b in pairs])
