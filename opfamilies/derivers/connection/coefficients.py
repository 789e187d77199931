"""Connection coefficients: C_m(n) in P_n = sum over m of C_m(n) Q_m."""

from functools import cached_property
from operator import attrgetter, call
from typing import Any

from sympy import (
    Add,
    Eq,
    Expr,
    Function,
    I,
    Integer,
    Mod,
    Mul,
    Piecewise,
    S,
    Sum,
    Symbol,
    exp,
    floor,
    sqrt,
)

from ...crosscheck.check import Report, check, combined
from ...crosscheck.door import Reference, value_of
from ...crosscheck.points import Point
from ...errors import NoRelation, NotHypergeometric, ParameterError, Undefined
from ...holonomic.recurrence import Recurrence
from ...notation.assembly import multiplied, replaced
from ...notation.factored import leading_unit, to_sympy
from ...notation.formula import Formula, Side
from ...pickling import Deferred, Immutable
from ...sequences.availability import norm_at
from ...sequences.member import Member
from ...sequences.polynomials import PolynomialSequence
from ...sequences.specialisation import Specialisation
from ...sequences.storage import family_reference
from ...variables import m, n, unless_taken, unused, whole, x
from .product import ProductFormula
from .specialised import ExactTable, SpecialisedConnection, last_degree

_C = Function("C")
_CHECKED_DEGREES = (1, 2, 3)


def _without_idle_start(recurrence: Recurrence) -> Recurrence:
    """While all coefficients have the factor m, start one step later and leave it out."""
    idle = recurrence.field.shift.vanishing_at(recurrence.index, 0)
    while not any(recurrence.at(0).values()):
        recurrence = (recurrence * idle**-1).shifted(1)
    return recurrence


class ConnectionRecurrence(Formula):
    """sum of coefficients[j] * C(m + j) = 0, for all m, n >= 0; C is 0 outside its range.

    >>> from opfamilies import Hermite, Monomials
    >>> Hermite().connection(Monomials()).recurrence
    (m + 1)*(m + 2)*C(m + 2) + 2*(n - m)*C(m) = 0
    """

    def __init__(self, data: SpecialisedConnection) -> None:
        self._data, field = data, data.specialisation.field
        self.index: Symbol = data.specialisation.m
        recurrence = _without_idle_start(data.recurrence)
        unit = leading_unit(field, recurrence[recurrence.highest])
        self.coefficients: dict[int, Expr] = {
            j: to_sympy(field, c / unit) * self._norm_factor(j)
            for j, c in recurrence.coefficients.items()
        }
        factors = [set(Mul.make_args(c)) for c in self.coefficients.values()]
        phase = Mul(*(f for f in set.intersection(*factors) if f.is_number or isinstance(f, exp)))
        if phase.has(I):
            self.coefficients = {j: c / phase for j, c in self.coefficients.items()}
        self.order: int = recurrence.order

    def __reduce__(self) -> tuple:
        return attrgetter("recurrence"), (Connection(self._data.P, self._data.Q),)

    def _norm_factor(self, j: int) -> Expr:
        """For an orthonormal Q, C_m is sqrt(h_m) times as large."""
        return 1 / sqrt(self._data.Q.normalisation.norm_at(self.index + j))

    def sides(self) -> tuple[Side, Side]:
        return [(c, _C(self.index + j)) for j, c in reversed(self.coefficients.items())], []

    def validity(self) -> tuple[Symbol, int, Expr | None]:
        # Where C is 0 for lack of a member, the norm of that member is undefined.
        lowest = min(self.coefficients)
        return self.index, max(0, -lowest) if self._data.Q.normalisation.is_orthonormal else 0, None

    def verify(self) -> bool:
        """Check the telescoping identity behind the recurrence again, exactly."""
        return self._data.generic.verify()


class Connection(Immutable, Formula):
    """The coefficients C_m(n) in P_n = sum over m of C_m(n) Q_m.

    >>> from sympy.abc import a, b
    >>> from opfamilies import Laguerre
    >>> connection = Laguerre(a).connection(Laguerre(b))
    >>> connection.closed_form
    RisingFactorial(a - b, -m + n)/factorial(-m + n)
    >>> connection.coefficient(3, 1), connection.check().ok
    ((a - b)*(a - b + 1)/2, True)
    """

    def __init__(self, P: PolynomialSequence, Q: PolynomialSequence) -> None:
        self._P, self._Q = P, Q
        self.index: Symbol = unless_taken(m, P.free_symbols | Q.free_symbols)

    def __reduce__(self) -> tuple:
        return call, (
            Deferred(getattr, (family_reference(self._P), "connection")),
            family_reference(self._Q),
        )

    @cached_property
    def _table(self) -> ExactTable:
        return ExactTable(self._P, self._Q, Specialisation([self._P, self._Q]))

    @cached_property
    def _data(self) -> SpecialisedConnection:
        try:
            return SpecialisedConnection(self._P, self._Q)
        except NoRelation as error:
            raise NoRelation(
                f"{error}, so there is no recurrence; coefficient(n, m) still works"
            ) from None

    def coefficient(self, n: Any, m: Any) -> Expr:
        """The exact C_m(n), for integers."""
        degree, index = whole(n, "n"), whole(m, "m")
        if degree < 0:
            raise ParameterError(f"the degree must not be negative, and is {degree}")
        return self._exact(self._table, degree, index)

    def _exact(self, table: ExactTable, degree: int, index: int) -> Expr:
        value = table.row(degree).get(index)
        if value is None:
            return S.Zero
        return to_sympy(table.specialisation.field, value) * sqrt(
            norm_at(self._Q, index) / norm_at(self._P, degree)
        )

    @cached_property
    def recurrence(self) -> ConnectionRecurrence:
        """The recurrence in m. It needs a lattice and an operator that P and Q share."""
        return ConnectionRecurrence(self._data)

    @cached_property
    def closed_form(self) -> Expr | None:
        """C_m(n) for 0 <= m <= n, where it is a product that we find; otherwise None."""
        P, Q = self._P, self._Q
        try:  # The factors are left as they were given, and so keep their values at low degrees.
            plain = (P.unscaled, Q.unscaled) == (P, Q)
            data = self._data if plain else SpecialisedConnection(P.unscaled, Q.unscaled)
            if not data.may_close:
                return None
            value = ProductFormula(data).to_sympy()
        except (NoRelation, NotHypergeometric, Undefined):
            return None
        own, other = P.normalisation, Q.normalisation
        value *= own.scale_at(n) / other.scale_at(self.index)
        value *= sqrt(other.norm_at(self.index) / own.norm_at(n))
        return self._admitted(value, data.table if plain else self._table)

    def _admitted(self, closed: Expr, table: ExactTable) -> Expr:
        """Through the door: it must give the exact coefficients of the lowest degrees."""
        P, Q = self._P, self._Q

        def exact(point: Point, digits: int) -> Any:
            try:
                return value_of(
                    self._exact(table, int(point[n]), int(point[self.index])), {}, digits
                )
            except ParameterError:
                return None

        points = [
            {n: Integer(j + P.order), self.index: Integer(i + Q.order)}
            for j in range(3)
            for i in range(j + 1)
        ]
        return Reference(exact, points).admit(closed, "the closed form")

    def sides(self) -> tuple[Side, Side]:
        P, Q, index = self._P, self._Q, self.index
        value = _C(index) if self.closed_form is None else self.closed_form
        top, step = n + Q.order - P.order, 1 if self.closed_form is None else self._data.step
        total = Sum(multiplied(value, Member.of(Q, index, x)), (index, Q.order, top))
        if step > 1:  # the other coefficients are 0
            j = unused("j", P.free_symbols | Q.free_symbols)
            value = value.replace(
                Piecewise, lambda *cases: Piecewise(*(u for u in cases if not u[1].has(Mod)))
            )
            term = (value * Member.of(Q, index, x)).xreplace({index: top - step * j})
            total = Sum(term, (j, 0, floor((n - P.order) / step)))
        return [(S.One, Member.of(P, n, x))], [(total, None)]

    def validity(self) -> tuple[Symbol, int, Expr | None]:
        return n, 0, last_degree(self._P, self._Q)

    def check(self) -> Report:
        """Check the exact coefficients, the recurrence and the closed form numerically."""
        P, Q, last = self._P, self._Q, last_degree(self._P, self._Q)
        degrees = sorted(
            {j + P.order if last is None else min(j + P.order, last) for j in _CHECKED_DEGREES}
        )
        if self.closed_form is not None:
            degrees.append(degrees[-1] + 3 if last is None else min(degrees[-1] + 3, last))
            reports = [check(self.as_equation(), [P.order, *degrees])]
            rows = {j: self._closed_row(self.closed_form, j) for j in degrees[-2:-1]}
        else:
            rows = {j: {i: self.coefficient(j, i) for i in self._table.row(j)} for j in degrees}
            sums = {
                j: Add(*(c * Member.of(Q, Integer(i), x) for i, c in row.items()))
                for j, row in rows.items()
            }
            reports = [
                check(Eq(Member.of(P, Integer(j), x), v, evaluate=False)) for j, v in sums.items()
            ]
        return combined(reports + self._recurrence_reports(rows), degrees)

    def _closed_row(self, closed: Expr, j: int) -> dict[int, Expr]:
        indices = range(self._Q.order, j + self._Q.order - self._P.order + 1)
        return {i: replaced(closed, {n: Integer(j), self.index: Integer(i)}) for i in indices}

    def _recurrence_reports(self, rows: dict[int, dict[int, Expr]]) -> list[Report]:
        try:
            recurrence = self.recurrence
        except NoRelation:
            return []
        reports = []
        j, row = max(rows.items(), key=lambda item: item[0])
        for i in range(max(row, default=0) + 1):
            point = {n: Integer(j), self.index: Integer(i)}
            terms = [
                Mul(replaced(c, point), row[i + d], evaluate=False)
                for d, c in recurrence.coefficients.items()
                if i + d in row
            ]
            reports.append(check(Eq(Add(*terms[:1]), -Add(*terms[1:]), evaluate=False)))
        return reports
