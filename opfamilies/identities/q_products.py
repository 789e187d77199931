"""The coefficients of a product of infinite q-Pochhammer symbols in t."""

from dataclasses import dataclass
from functools import cache

from sympy import Expr, Function, Mul, Symbol

from ..algebra.factored import Factored, total
from ..algebra.field import Field
from ..algebra.semifactored import SemiFactored
from ..holonomic.recurrence import Recurrence
from ..holonomic.sequences import Solution
from ..qfunctions import qpochhammer

Coefficient = Function("coefficient")  # of the power args[1] in args[0]


@dataclass(frozen=True, eq=False)
class ProductLemma:
    """The `function` F has F(t) = ratio F(qt), which gives its coefficients the `recurrence`."""

    function: Expr
    t: Symbol
    ratio: Expr
    recurrence: Recurrence

    def verify(self) -> bool:
        own = _recurrence(self.recurrence.field, _ratio(self.function, self.t), self.t)
        return all(c.equals(self.recurrence[j]) for j, c in own.coefficients.items())


def _ratio(function: Expr, t: Symbol) -> Expr:
    """(c t^j; q)_oo is (c t^j; q)_j times its value at qt."""
    parts = []
    for base, e in (f.as_base_exp() for f in Mul.make_args(function)):
        start, q, _ = base.args
        parts.append(qpochhammer(start, q, start.as_coeff_exponent(t)[1]).doit() ** e)
    return Mul(*parts)


def _recurrence(field: Field, ratio: Expr, t: Symbol) -> Recurrence:
    """From the coefficients of t^n in B(t) F(t) = A(t) F(qt)."""
    (n,), values = field.indices, dict[int, Factored]()
    for poly, moved in zip(field.read(ratio).fraction(), (True, False)):
        for j, part in enumerate(field.ring.coefficients(poly, field.position(t))):
            factor = -field.shift.power(field.variable(n) - j) if moved else field.one
            values[-j] = values.get(-j, field.zero) + field.factor(part) * factor
    return Recurrence(field, n, {j: c for j, c in values.items() if c})


def product_coefficients(factors: list[Expr], t: Symbol, n: Symbol) -> Solution:
    function = Mul(*factors)
    ratio, q = _ratio(function, t), factors[0].as_base_exp()[0].args[1]
    field = Field([ratio, t], [n], q)
    recurrence = _recurrence(field, ratio, t)

    @cache
    def value(i: int) -> tuple[Field, SemiFactored]:
        if i == 0:
            return field, SemiFactored(field.one)
        at = field.at({n: i})
        lower = [(c, i + j) for j, c in recurrence.coefficients.items() if -i <= j < 0]
        known = total([field.zero, *(at(c) * value(j)[1].factored() for c, j in lower)])
        return field, SemiFactored(-known / at(recurrence[0]))

    lemma = ProductLemma(function, t, ratio, recurrence)
    return Solution(recurrence, value, Coefficient(function, t**n), lemma)
