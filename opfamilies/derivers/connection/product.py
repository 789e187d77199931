"""C_m(n) in closed form, where it is a hypergeometric solution of its recurrence."""

from contextlib import suppress

from sympy import And, Eq, Expr, Integer, Mod, Mul, Piecewise, S, Symbol, binomial

from ...algebra.factored import Factored
from ...algebra.field import MissingGenerator
from ...algebra.roots import integer_roots
from ...errors import NoRelation, ParameterError, Undefined
from ...expressions import is_finite
from ...holonomic.recurrence import Recurrence
from ...holonomic.solving import Solver
from ...notation.factored import to_sympy
from ...qfunctions import qbinomial
from ...terms.products import closed_product, contracted, forwards, plain_product, tidied
from ...terms.term import Term
from ...terms.values import is_defined_at, value_at
from ...variables import n
from .specialised import SpecialisedConnection


def _is_idle(case: tuple[Expr, Expr], later: list[tuple[Expr, Expr]]) -> bool:
    """Whether it is for one n and one m, at which the later cases give the same value."""
    value, condition = case
    if not isinstance(condition, And):
        return False
    point = {u.lhs: u.rhs for u in condition.args}
    other = next(u for u, c in later if c.xreplace(point) is S.true)
    return bool((other.xreplace(point) - value).cancel() == 0)


class ProductFormula:
    """C_m(n) for 0 <= m <= n + shift, as a product that starts from the leading coefficient.

    With m = n + shift - step * l, it is a term in n and l; the index k of the field serves as l.
    """

    def __init__(self, data: SpecialisedConnection) -> None:
        self.data, self.specialisation, self.field = (
            data,
            data.specialisation,
            data.specialisation.field,
        )
        field, m, count = self.field, self.specialisation.m, self.specialisation.k
        self.step, self.is_two_terms = data.step, data.recurrence.size[1] == 2
        if self.is_two_terms:
            self.ratio = data.recurrence.ratio() ** -1  # C_m / C_(m+step)
            place = field.variable(n) + data.shift - self.step * (field.variable(count) + 1)
            ratio = field.at({m: place})(self.ratio)
        else:
            ratio = self._from_the_top()
        tidy = tidied(self._arranged(closed_product(field, ratio, count)))
        tidy = tidied(contracted(tidy, m if self.step == 1 else count, n))
        # With integer parameters, tidying can trade factors that are 0 for poles.
        plain = self._has_poles(tidy)
        self.term = self._arranged(plain_product(field, ratio, count)) if plain else tidy

    def _from_the_top(self) -> Factored:
        """The shift quotient in l of the hypergeometric solution that starts as C does. In the
        q-case it may involve q^l, and then no recurrence in q^m has two terms."""
        data, field, count = self.data, self.field, self.specialisation.k
        top, own = data.recurrence.highest, data.recurrence.coefficients
        place = field.at(
            {
                self.specialisation.m: field.variable(n)
                + data.shift
                - top
                - self.step * field.variable(count)
            }
        )
        recurrence = Recurrence(
            field, count, {(top - j) // self.step: place(c) for j, c in own.items()}
        )
        first = data.diagonals(data.recurrence.order)[:: self.step]
        with suppress(MissingGenerator, Undefined):
            for solution in Solver(recurrence).solutions():
                ratio = solution.ratio * field.shift(count)(solution.rational) / solution.rational
                regular = all(j < 0 for j in integer_roots(field, ratio.primes, count))
                pairs = enumerate(zip(first, first[1:]))
                if regular and all(
                    (field.at({count: i})(ratio) * a).equals(b) for i, (a, b) in pairs
                ):
                    return ratio
        raise NoRelation("no hypergeometric solution has the first coefficients")

    def _arranged(self, steps: Term) -> Term:
        field, data = self.field, self.data
        if self.step == 1:
            distance = field.variable(n) + data.shift - field.variable(self.specialisation.m)
            steps = steps.substituted(field.at({self.specialisation.k: distance}))
        return forwards(steps) * data.leading_ratio

    def _has_poles(self, term: Term) -> bool:
        """Whether the rational factor has a pole beyond the lowest indices, which are examined."""
        field, m, count = self.field, self.specialisation.m, self.specialisation.k
        degree, bottom = field.variable(n) + self.data.shift, term.rational.denominator()
        for i in range(3):
            along = field.at({m: degree - self.step * i, count: i})(bottom)
            edge = field.at({n: self.step * field.variable(count) + i, m: i + self.data.shift})(
                bottom
            )
            if not along or max(integer_roots(field, along.primes, n) | {0}) > self.step * i + 1:
                return True
            if (i > 1 and not edge) or max(integer_roots(field, edge.primes, count) | {0}) > 1:
                return True
        return False

    def _point(self, j: int, i: int) -> dict[Symbol, int]:
        count = (j + self.data.shift - i) // self.step
        return {n: j, self.specialisation.m: i, self.specialisation.k: count}

    def _value(self, j: int, i: int) -> Term | None:
        try:
            return value_at(self.term, self._point(j, i))
        except Undefined:
            return None

    def _written(self, i: Expr) -> Expr:
        """The product formula at m = i."""
        count = (n + self.data.shift - i) / self.step
        m, q, written = self.specialisation.m, self.field.q, self.term.to_sympy()
        turned = {binomial(n, n - m): binomial(n, m)}
        turned |= {} if q is None else {qbinomial(n, n - m, q): qbinomial(n, m, q)}
        factors = Mul.make_args(
            written.xreplace(turned).xreplace({self.specialisation.k: count, m: i})
        )
        # Putting in the count turns 2k - n - 1 into -m - 1.
        flipped = [
            f for f in factors if f.is_Add and all(t.could_extract_minus_sign() for t in f.args)
        ]
        return Mul((-1) ** len(flipped), *(-f if f in flipped else f for f in factors))

    def to_sympy(self) -> Expr:
        data, m = self.data, self.specialisation.m
        first_n, first_m = data.regular_from()
        low_m = self._low_indices(first_m)
        cases = self._low_degrees(max(first_n + 1, 3, first_m + self.step + abs(data.shift)), low_m)
        if self.step > 1:
            cases.append((S.Zero, Mod(n + data.shift - m, self.step) > 0))
        cases += [(S.Zero, Eq(m, i)) for i in range(data.Q.order)]
        cases += [(value, Eq(m, i)) for i, value in low_m.items()]
        cases.append((self._written(m), S.true))
        result = Piecewise(*(u for i, u in enumerate(cases) if not _is_idle(u, cases[i + 1 :])))
        if not is_finite(result):
            raise NoRelation("the product formula is undefined for these parameters")
        return result

    def _low_indices(self, first_m: int) -> dict[int, Expr]:
        """The m at which the product formula fails for all n, with the formulas that hold there."""
        field, m, step = self.field, self.specialisation.m, self.step
        roots = self._singular_indices()
        found: dict[int, Expr] = {}
        if not self.is_two_terms and (roots or first_m > self.data.Q.order):
            raise NoRelation("the recurrence is singular at a low index")
        for i in reversed(range(self.data.Q.order, max([first_m, *(r + 1 for r in roots)]))):
            true = self.data.low_ratio(i, step)
            formal = None
            with suppress(Undefined):
                formal = None if i in roots else field.at({m: i})(self.ratio)
            agrees = formal is not None and formal.equals(true)
            if formal and not agrees and i + step not in found:  # as for T_0, half the formula
                found[i] = self._written(Integer(i)) * to_sympy(field, true / formal)
            elif not agrees or i + step in found:
                above = found.get(i + step, self._written(Integer(i + step)))
                found[i] = above * to_sympy(field, true)
        return found

    def _singular_indices(self) -> set[int]:
        """The m at which the formula as written is 0/0 or infinite, however large n is."""
        data, found = self.data, set()
        for i in range(data.Q.order, data.Q.order + 4):
            far = 10 if data.last is None else min(10, (data.last + data.shift - i) // self.step)
            point = self._point(i + self.step * far - data.shift, i)
            if far > 0 and not is_defined_at(self.term, point):
                found.add(i)
        return found

    def _low_degrees(self, count: int, low_m: dict[int, Expr]) -> list[tuple[Expr, Expr]]:
        """Compare with the exact coefficients of the first degrees, and list those that differ."""
        data, m, cases = self.data, self.specialisation.m, []
        for j in range(data.P.order, count):
            try:
                row = data.table.row(j)
            except ParameterError:
                continue  # there is no such coefficient
            wrong = False
            for i in range(j + data.shift, data.Q.order - 1, -self.step):
                true, value = row.get(i, self.field.zero), self._value(j, i)
                if i in low_m:  # its formula builds on the coefficient above
                    short = j + data.shift <= max(low_m) + self.step
                    wrong = wrong or short or not is_finite(low_m[i].xreplace({n: Integer(j)}))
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
