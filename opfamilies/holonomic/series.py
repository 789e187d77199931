"""Truncated Laurent series whose coefficients are rational functions."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import add, mul

import sympy
from sympy import Dummy, Expr, Function, S, Symbol

from ..algebra.factored import Factored, bounded_product, cleared
from ..algebra.field import Field
from ..algebra.ring import Poly
from ..algebra.semifactored import SemiFactored
from ..errors import Unproved
from ..notation.factored import to_sympy


class Cancelled(Exception):
    """All known terms of a series have cancelled, and more are needed."""


class Ramified(Exception):
    """A series has a fractional power; the variable must become its power `degree`."""

    def __init__(self, degree: int) -> None:
        self.degree = degree


@dataclass(frozen=True, eq=False)
class Laurent:
    """e^valuation * factor * (poly + O(e^terms)), where poly is not 0 at e = 0 unless terms is 0.

    The variable e is the field's generator at `place`.
    """

    field: Field
    place: int
    valuation: int
    factor: Factored
    poly: Poly
    terms: int

    def _with(self, valuation: int, factor: Factored, poly: Poly, terms: int) -> "Laurent":
        ring = self.field.ring
        e = ring.gens[self.place]
        poly = ring.reduce(poly % e**terms) if factor else ring.zero
        while terms and ring.vanishes(poly % e):
            poly, valuation, terms = poly // e, valuation + 1, terms - 1
        return Laurent(
            self.field, self.place, valuation, factor if terms else self.field.one, poly, terms
        )

    def __mul__(self, other: "Laurent | Factored") -> "Laurent":
        if isinstance(other, Factored):
            return self._with(self.valuation, self.factor * other, self.poly, self.terms)
        poly, terms = bounded_product(self.poly, other.poly), min(self.terms, other.terms)
        return self._with(self.valuation + other.valuation, self.factor * other.factor, poly, terms)

    def __add__(self, other: "Laurent") -> "Laurent":
        e, low = self.field.ring.gens[self.place], min(self.valuation, other.valuation)
        terms = min(u.valuation + u.terms for u in (self, other)) - low
        common, cofactors = cleared([self.factor, other.factor])
        parts = (
            c * u.poly * e ** min(u.valuation - low, terms)
            for c, u in zip(cofactors, (self, other))
        )
        return self._with(low, common, reduce(add, parts), terms)

    def constant(self, value: Factored, terms: int) -> "Laurent":
        return self._with(0, value, self.field.ring.one, terms)

    @property
    def leading(self) -> Factored:
        if not self.terms:
            raise Cancelled
        return self.factor * self.field.factor(self.poly % self.field.ring.gens[self.place])

    def coefficient(self, power: int) -> SemiFactored:
        if power >= self.valuation + self.terms:
            raise Cancelled
        ring = self.field.ring
        e = ring.gens[self.place]
        part = (
            self.poly // e ** (power - self.valuation) % e if power >= self.valuation else ring.zero
        )
        return SemiFactored.of(self.factor, part)

    def composed(self, ratio: Callable[[int], Factored]) -> "Laurent":
        """The sum of c_i self^i with c_0 = 1 and c_(i+1) = ratio(i) c_i. We must vanish at 0."""
        return self.in_series(_Products(self.field.one, ratio))

    def in_series(self, coefficient: Callable[[int], Factored]) -> "Laurent":
        """The sum of coefficient(i) self^i. We must vanish at 0."""
        if self.valuation <= 0:
            raise Cancelled if not self.terms else Unproved("a series is taken at a singular point")
        terms = self.valuation + self.terms
        total, power = self.constant(coefficient(0), terms), self
        for i in range(1, (terms - 1) // self.valuation + 1):
            if c := coefficient(i):
                total = total + power * c
            power = power * self
        return total

    def unit_power(self, exponent: Factored) -> "Laurent":
        """(self over its leading term)^exponent."""
        field = self.field
        unit = self._with(0, self.factor / self.leading, self.poly, self.terms)
        small = unit + self.constant(-field.one, self.terms)
        return small.composed(lambda i: (exponent - field.number(i)) / field.number(i + 1))

    def __pow__(self, exponent: int) -> "Laurent":
        if exponent > 0:
            half = self ** (exponent // 2) if exponent > 1 else self
            return self if exponent == 1 else half * half * self if exponent % 2 else half * half
        unit = self.unit_power(self.field.number(exponent))
        return self._with(
            self.valuation * exponent, unit.factor * self.leading**exponent, unit.poly, unit.terms
        )


class _Products:
    def __init__(self, first: Factored, ratio: Callable[[int], Factored]) -> None:
        self.values, self.ratio = [first], ratio

    def __call__(self, i: int) -> Factored:
        while len(self.values) <= i:
            last = self.values[-1]
            self.values.append(last * self.ratio(len(self.values) - 1) if last else last)
        return self.values[i]


class Expansion:
    """SymPy expressions as series in a small positive `variable`, each to so many `terms`.

    >>> from sympy.abc import a, t
    >>> field = Field([a, t])
    >>> series = Expansion(field, t, 3)((1 - t)**-a * sympy.exp(t) - 1)
    >>> series.valuation, to_sympy(field, series.leading)
    (1, a + 1)
    """

    def __init__(self, field: Field, variable: Symbol, terms: int) -> None:
        self.field, self.variable, self.terms = field, variable, terms
        self._known = {
            variable: Laurent(field, field.position(variable), 1, field.one, field.ring.one, terms)
        }

    def constant(self, value: Factored) -> Laurent:
        return self._known[self.variable].constant(value, self.terms)

    def __call__(self, expr: Expr) -> Laurent:
        if expr not in self._known:
            self._known[expr] = self._new(expr)
        return self._known[expr]

    def _new(self, expr: Expr) -> Laurent:
        if not expr.has(self.variable):
            return self.constant(self.field.read(expr))
        if expr.is_Add or expr.is_Mul:
            return reduce(add if expr.is_Add else mul, map(self, expr.args))
        if expr.is_Pow:
            return self._power(*expr.args)
        if isinstance(expr, sympy.hyper) and not sympy.Tuple(*expr.ap, *expr.bq).has(self.variable):
            return self(expr.argument).composed(
                lambda i: self.field.read(
                    sympy.prod(a + i for a in expr.ap)
                    / sympy.prod(b + i for b in (*expr.bq, S.One))
                )
            )
        if isinstance(expr, Function) and len(expr.args) == 1:
            return self._analytic(expr.func, self(expr.args[0]))
        raise Unproved(f"we cannot expand {expr} in a series")

    def _power(self, base: Expr, exponent: Expr) -> Laurent:
        if exponent.is_Integer:
            return self(base) ** int(exponent)
        if exponent.has(self.variable):
            return self._analytic(sympy.exp, self(exponent * sympy.log(base)))
        series = self(base)
        lead, valuation = self._written(series.leading), exponent * series.valuation
        if not valuation.is_Rational:
            raise Unproved(f"{base}**({exponent}) has no series in powers")
        if valuation.q > 1:
            raise Ramified(valuation.q)
        unit = series.unit_power(self.field.read(exponent)) * self.field.read(lead**exponent)
        return unit * self(self.variable) ** int(valuation) if valuation else unit

    def _written(self, value: Factored) -> Expr:
        return to_sympy(self.field, value, trigonometric=False)

    def _analytic(self, function: Callable[[Expr], Expr], argument: Laurent) -> Laurent:
        """By Taylor's formula."""
        if argument.valuation < 0:
            raise Cancelled if not argument.terms else Unproved("a function is taken at infinity")
        centre, z = argument.coefficient(0).factored(), Dummy("z")
        derivatives = [function(z)]

        def coefficient(i: int) -> Factored:
            while len(derivatives) <= i:
                derivatives.append(derivatives[-1].diff(z) / len(derivatives))
            value = derivatives[i].xreplace({z: self._written(centre)})
            if value.has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
                raise Unproved(f"{function(z)} is singular where its series is needed")
            return self.field.read(value)

        return (argument + self.constant(-centre) if centre else argument).in_series(coefficient)

    def polynomial(self, poly: Poly, generators: list[Expr]) -> Laurent:
        """A polynomial of another field, with these values for its generators."""
        terms = []
        for exponents, c in poly.terms():
            term = self.constant(self.field.number(c))
            for generator, e in zip(generators, exponents):
                if e:
                    key = sympy.Tuple(generator, int(e))
                    if key not in self._known:
                        self._known[key] = self(generator) ** int(e)
                    term = term * self._known[key]
            terms.append(term)
        return reduce(add, terms)
