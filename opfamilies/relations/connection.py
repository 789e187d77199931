"""Connection coefficients: C_m(n) in P_n = sum over m of C_m(n) Q_m."""

from functools import cached_property
from operator import attrgetter
from typing import Any

from sympy import Add, Eq, Expr, Function, Integer, S, Sum, Symbol, sqrt

from ..algebra.expressions import leading_unit, to_sympy
from ..algebra.factored import Factored
from ..algebra.field import Field
from ..crosscheck.check import Report, check, combined
from ..errors import NoRelation, NotHypergeometric, ParameterError
from ..notation.formula import Formula, Side
from ..sequences.availability import norm_at
from ..sequences.member import Member
from ..sequences.sequence import DEGREE, Sequence
from ..sequences.setting import Setting
from ..variables import m, n, unless_taken, whole, x
from .closed_form import ClosedForm
from .connection_data import ConnectionData, ExactTable, last_degree
from .connection_recurrence import vanishing_at

_CHECKED_DEGREES = (1, 2, 3)


def _without_idle_start(
    field: Field, recurrence: dict[int, Factored], m: Symbol
) -> dict[int, Factored]:
    """While all coefficients have the factor m, start one step later and leave it out."""
    idle = vanishing_at(field, m, 0)
    while not any(map(field.at({m: 0}), recurrence.values())):
        recurrence = {j + 1: field.shift(m)(c / idle) for j, c in recurrence.items()}
    return recurrence


class ConnectionRecurrence(Formula):
    """sum of coefficients[j] * C(m + j) = 0, for all m, n >= 0; C is 0 outside its range.

    >>> from opfamilies import Hermite, Monomials
    >>> Hermite().connection(Monomials()).recurrence
    (m + 1)*(m + 2)*C(m + 2) + 2*(n - m)*C(m) = 0
    """

    def __init__(self, data: ConnectionData) -> None:
        self._data, field = data, data.setting.field
        self.index: Symbol = data.setting.m
        recurrence = _without_idle_start(field, data.recurrence, self.index)
        unit = leading_unit(field, recurrence[max(recurrence)])
        self.coefficients: dict[int, Expr] = {
            j: to_sympy(field, c / unit) * self._norm_factor(j) for j, c in recurrence.items()
        }
        self.order: int = max(self.coefficients) - min(self.coefficients)

    def __reduce__(self) -> tuple:
        return attrgetter("recurrence"), (Connection(self._data.P, self._data.Q),)

    def _norm_factor(self, j: int) -> Expr:
        """For an orthonormal Q, C_m is sqrt(h_m) times as large."""
        norm = self._data.Q.norm
        return 1 / sqrt(norm.xreplace({DEGREE: self.index + j}))

    def sides(self) -> tuple[Side, Side]:
        C = Function("C")
        return [(c, C(self.index + j)) for j, c in reversed(self.coefficients.items())], []

    def validity(self) -> tuple[Symbol, int, Expr | None]:
        # Where C is 0 for lack of a member, the norm of that member is undefined.
        lowest = min(self.coefficients)
        return self.index, max(0, -lowest) if self._data.Q.norm != 1 else 0, None

    def verify(self) -> bool:
        """Check the telescoping identity behind the recurrence again, exactly."""
        return self._data.generic.verify()


class Connection(Formula):
    """The coefficients C_m(n) in P_n = sum over m of C_m(n) Q_m.

    >>> from sympy.abc import a, b
    >>> from opfamilies import Laguerre
    >>> connection = Laguerre(a).connection(Laguerre(b))
    >>> connection.closed_form
    RisingFactorial(a - b, -m + n)/factorial(-m + n)
    >>> connection.coefficient(3, 1), connection.check().ok
    ((a - b)*(a - b + 1)/2, True)
    """

    def __init__(self, P: Sequence, Q: Sequence) -> None:
        self._P, self._Q = P, Q
        self.index: Symbol = unless_taken(m, P.free_symbols | Q.free_symbols)

    def __reduce__(self) -> tuple:
        return Connection, (self._P, self._Q)

    @cached_property
    def _table(self) -> ExactTable:
        return ExactTable(self._P, self._Q, Setting([self._P, self._Q]))

    @cached_property
    def _data(self) -> ConnectionData:
        try:
            return ConnectionData(self._P, self._Q)
        except NoRelation as error:
            raise NoRelation(
                f"{error}, so there is no recurrence; coefficient(n, m) still works"
            ) from None

    def coefficient(self, n: Any, m: Any) -> Expr:
        """The exact C_m(n), for integers."""
        degree, index = whole(n, "n"), whole(m, "m")
        if degree < 0:
            raise ParameterError(f"the degree must not be negative, and is {degree}")
        value = self._table.row(degree).get(index)
        if value is None:
            return S.Zero
        return to_sympy(self._table.setting.field, value) * sqrt(
            norm_at(self._Q, index) / norm_at(self._P, degree)
        )

    @cached_property
    def recurrence(self) -> ConnectionRecurrence:
        """The recurrence in m. It needs a lattice and an operator that P and Q share."""
        return ConnectionRecurrence(self._data)

    @cached_property
    def closed_form(self) -> Expr | None:
        """C_m(n) for 0 <= m <= n, where the recurrence has two terms; otherwise None."""
        P, Q = self._P, self._Q
        scaled = P.scale != 1 or Q.scale != 1  # the factors stay as given, and so keep their values
        try:
            data = ConnectionData(P.unscaled, Q.unscaled) if scaled else self._data
            if len(data.recurrence) != 2:
                return None
            value = ClosedForm(data).to_sympy()
        except (NoRelation, NotHypergeometric, ZeroDivisionError):
            return None
        value *= P.factor / Q.scale.xreplace({DEGREE: self.index})
        return value * sqrt(
            self._Q.norm.xreplace({DEGREE: self.index}) / self._P.norm.xreplace({DEGREE: n})
        )

    def sides(self) -> tuple[Side, Side]:
        P, Q, index = self._P, self._Q, self.index
        value = Function("C")(index) if self.closed_form is None else self.closed_form
        total = Sum(value * Member.of(Q, index, x), (index, Q.order, n + Q.order - P.order))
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
        return {i: closed.xreplace({n: Integer(j), self.index: Integer(i)}) for i in indices}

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
                c.xreplace(point) * row[i + d]
                for d, c in recurrence.coefficients.items()
                if i + d in row
            ]
            reports.append(check(Eq(Add(*terms[:1]), -Add(*terms[1:]), evaluate=False)))
        return reports
