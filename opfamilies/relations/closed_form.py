"""C_m(n) in closed form, where its recurrence in m has two terms."""

from sympy import And, Eq, Expr, Integer, Mod, Piecewise, S

from ..algebra.expressions import to_sympy
from ..algebra.factored import Factored
from ..errors import NoRelation, ParameterError
from ..sequences.availability import availability
from ..terms.products import closed_product, contracted, forwards, tidied
from ..terms.term import Term
from ..terms.values import Undefined, value_at
from ..variables import n
from .connection_data import ConnectionData


class ClosedForm:
    """C_m(n) for 0 <= m <= n + shift, as a product that starts from the leading coefficient.

    With m = n + shift - step * l, it is a term in n and l; the index k of the field serves as l.
    """

    def __init__(self, data: ConnectionData) -> None:
        self.data, self.setting, self.field = data, data.setting, data.setting.field
        (low, below), (high, above) = data.recurrence.items()
        self.step = high - low
        field, m, count = self.field, self.setting.m, self.setting.k
        self.ratio = field.shift(m, -low)(-above / below)  # C_m / C_(m+step)
        place = field.variable(n) + data.shift - self.step * (field.variable(count) + 1)
        steps = closed_product(field, field.at({m: place})(self.ratio), count)
        self.term = self._arranged(steps)

    def _arranged(self, steps: Term) -> Term:
        field, data = self.field, self.data
        if self.step == 1:
            distance = field.variable(n) + data.shift - field.variable(self.setting.m)
            steps = steps.substituted(field.at({self.setting.k: distance}))
        term = tidied(forwards(steps) * data.leading_ratio)
        return tidied(contracted(term, self.setting.m if self.step == 1 else self.setting.k, n))

    def _value(self, j: int, i: int) -> Term | None:
        count = (j + self.data.shift - i) // self.step
        try:
            return value_at(self.term, {n: j, self.setting.m: i, self.setting.k: count})
        except Undefined:
            return None

    def _written(self, i: Expr) -> Expr:
        """The product formula at m = i."""
        count = (n + self.data.shift - i) / self.step
        return self.term.to_sympy().xreplace({self.setting.k: count, self.setting.m: i})

    def to_sympy(self) -> Expr:
        data, m = self.data, self.setting.m
        first_n, first_m = data.regular_from()
        low_m = self._low_indices(first_m)
        cases = self._low_degrees(max(first_n + 1, first_m + self.step + abs(data.shift)), low_m)
        if self.step > 1:
            cases.append((S.Zero, Mod(n + data.shift - m, self.step) > 0))
        cases += [(S.Zero, Eq(m, i)) for i in range(data.Q.order)]
        cases += [(value, Eq(m, i)) for i, value in low_m.items()]
        return Piecewise(*cases, (self._written(m), True))

    def _low_indices(self, first_m: int) -> dict[int, Expr]:
        """The m at which the product formula fails for all n, with the formulas that hold there."""
        field, m, step = self.field, self.setting.m, self.step
        roots = self._singular_indices()
        found: dict[int, Expr] = {}
        for i in reversed(range(self.data.Q.order, max([first_m, *(r + 1 for r in roots)]))):
            true = self.data.low_ratio(i, step)
            try:
                agrees = field.at({m: i})(self.ratio).equals(true) and i not in roots
            except ZeroDivisionError:
                agrees = False
            if not agrees or i + step in found:
                above = found.get(i + step, self._written(Integer(i + step)))
                found[i] = above * to_sympy(field, true)
        return found

    def _singular_indices(self) -> set[int]:
        """The m at which the formula as written is 0/0 or infinite, however large n is."""
        far = 2 * self.step * 10
        first = range(self.data.Q.order, self.data.Q.order + 4)
        end = availability(self.data.Q).end
        if end is not None:
            far = min(far, end - 4) // self.step * self.step
        return {i for i in first if far > 0 and self._value(i + far - self.data.shift, i) is None}

    def _low_degrees(self, count: int, low_m: dict[int, Expr]) -> list[tuple[Expr, Expr]]:
        """Compare with the exact coefficients of the first degrees, and list those that differ."""
        data, m, cases = self.data, self.setting.m, []
        for j in range(data.P.order, count):
            try:
                row = data.table.row(j)
            except ParameterError:
                continue  # there is no such coefficient
            for i in range(j + data.shift, data.Q.order - 1, -self.step):
                true, value = row.get(i, self.field.zero), self._value(j, i)
                if i in low_m:
                    wrong = j + data.shift < max(low_m) + self.step + 1
                else:
                    wrong = value is None or not self._same(value, true)
                if wrong:
                    cases.append((to_sympy(self.field, true), And(Eq(n, j), Eq(m, i))))
            if any(c for i, c in row.items() if (j + data.shift - i) % self.step):
                raise NoRelation("the coefficients do not vanish between the steps")
        return cases

    def _same(self, value: Term, true: Factored) -> bool:
        difference = value.rational - true
        return not difference or self.field.ring.vanishes(difference.fraction()[0])
