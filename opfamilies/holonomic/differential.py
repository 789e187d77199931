"""Differential equations of functions of one variable, and the recurrences that they imply."""

from math import prod

import sympy
from sympy import Dummy, Expr, Function, S, Symbol

from ..algebra.factored import Factored, common_factor
from ..algebra.field import Field
from ..algebra.nullspace import null_space
from ..algebra.ring import Poly
from ..algebra.semifactored import SemiFactored, proportional_polynomials, summed
from ..bounds import limits
from ..errors import Unproved
from .recurrence import Recurrence


class DifferentialField:
    """A field that holds a function of t and all its derivatives.

    Each transcendental part becomes a generator, with its derivative as a rule. Square roots of
    polynomials are radicals of the field.
    """

    def __init__(self, function: Expr, t: Symbol, index: Symbol) -> None:
        self.t, self.index = t, index
        self._names: dict[Expr, Expr] = {}
        self._rules: dict[Symbol, Expr] = {}
        written = self._named(function)
        self.field = field = Field(
            [t, written, *self._rules, *self._rules.values()], [index], radicals=True
        )
        self.place, ring = field.position(t), field.ring
        self.radicals = [i for i in ring.radicals if i in field.depending_on(t)]
        self.dependent = [*map(field.position, self._rules), *self.radicals]
        if set(field.depending_on(t)) - {self.place, *self.radicals}:
            raise Unproved(f"the roots in {function} are not independent")
        self.derivatives = {self.place: field.one}
        for i in self.radicals:
            slope = field.factor(ring.radicals[i]).logarithmic_derivative(self.place)
            self.derivatives[i] = slope * field.generator(i) / field.number(2)
        for name, rule in self._rules.items():
            self.derivatives[field.position(name)] = self._rationalised(field.read(rule))
        self.function = SemiFactored(self._rationalised(field.read(written)))

    def _named(self, expr: Expr) -> Expr:
        t = self.t
        if expr == t or not expr.has(t):
            return expr
        if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
            return expr.func(*map(self._named, expr.args))
        if (
            expr.is_Pow
            and (2 * expr.exp).is_Integer
            and expr.base.is_Add
            and expr.base.is_polynomial(t)
        ):
            return expr
        if expr not in self._names:
            if len(self._rules) > limits.dimension:
                raise Unproved(f"the derivatives of {expr} span no finite space")
            if isinstance(expr, sympy.hyper):
                self._hypergeometric(expr)
            elif expr.is_Pow or isinstance(expr, Function):
                name = self._names[expr] = Dummy("y")
                self._rules[name] = S.Zero
                base, e = expr.as_base_exp()
                own = (e * sympy.log(base)).diff(t) if e != 1 else None
                self._rules[name] = (
                    self._named(expr.diff(t)) if own is None else name * self._named(own)
                )
            else:
                raise Unproved(f"we know no differential equation for {expr}")
        return self._names[expr]

    def _hypergeometric(self, series: Expr) -> None:
        """With D = z d/dz, the generators are F, D F, ..., up to the order of its equation."""
        theta, z = Dummy("theta"), series.argument
        if sympy.Tuple(*series.ap, *series.bq).has(self.t):
            raise Unproved(f"we know no differential equation for {series}")
        left = theta * sympy.prod(theta + b - 1 for b in series.bq)
        right = sympy.prod(theta + a for a in series.ap)
        argument, slope = self._named(z), self._named(z.diff(self.t) / z)
        order = max(len(series.bq) + 1, len(series.ap))
        parts = [
            sympy.expand(left).coeff(theta, i) - argument * sympy.expand(right).coeff(theta, i)
            for i in range(order + 1)
        ]
        names = [Dummy("y") for _ in range(order)]
        top = -sympy.Add(*(c * y for c, y in zip(parts, names))) / parts[-1]
        self._rules |= {y: slope * higher for y, higher in zip(names, [*names[1:], top])}
        self._names[series] = names[0]

    def _rationalised(self, value: Factored) -> Factored:
        """Without radicals below the line."""
        field, ring = self.field, self.field.ring
        for i in self.radicals:
            for prime in value.involving([i]).poles():
                conjugate = prime.poly.compose(
                    *(-g if j == i else g for j, g in enumerate(ring.gens))
                )
                one = (
                    field.factor(prime.poly * conjugate)
                    / field.factor(conjugate)
                    / Factored.of_prime(ring, prime)
                )
                value = value * one ** value.primes[prime]
        return value

    def derivative(self, value: SemiFactored) -> SemiFactored:
        below = value.factor.denominator().involving(self.derivatives)
        above = value.factor.numerator().involving(self.derivatives)
        rest, top = value.factor / above * below, above.fraction()[0] * value.poly
        parts = [SemiFactored(self.field.zero)]
        for i, slope in self.derivatives.items():
            parts.append(SemiFactored(rest / below * slope, top.derivative(i)))
            if below.involves([i]):
                parts.append(
                    SemiFactored(-rest / below * slope * below.logarithmic_derivative(i), top)
                )
        return summed(parts)

    def equation(self) -> list[Factored]:
        """Polynomials p_i with sum of p_i f^(i) = 0, for the first order at which there are any."""
        ring, derivatives = self.field.ring, [self.function]
        for _ in range(limits.dimension + 1):
            polys = [ring.reduce(p) for p in proportional_polynomials(derivatives)]
            for weights in null_space(ring, ring.split(polys, self.dependent), len(polys)):
                return [c / common_factor(weights) for c in weights]
            derivatives.append(self.derivative(derivatives[-1]))
        raise Unproved(
            f"it has no differential equation of order up to limits.dimension = {limits.dimension}"
        )

    def annihilates(self, equation: list[Factored]) -> bool:
        derivatives = [self.function]
        for _ in equation[1:]:
            derivatives.append(self.derivative(derivatives[-1]))
        return not summed([f * c for f, c in zip(derivatives, equation)])

    def taylor_recurrence(self, equation: list[Factored]) -> Recurrence:
        """The recurrence of the coefficients of t^n: t^j f^(i) has (n - j + 1)_i c_(n-j+i) there.

        >>> from sympy.abc import n, t, x
        >>> from opfamilies.notation.factored import to_sympy
        >>> own = DifferentialField(sympy.exp(2 * x * t - t**2), t, n)
        >>> found = own.taylor_recurrence(own.equation())
        >>> {j: to_sympy(own.field, c) for j, c in found.coefficients.items()}
        {-1: 2, 0: -2*x, 1: n + 1}
        """
        field, count = self.field, self.field.variable(self.index)
        parts: dict[int, Poly] = {}
        for i, c in enumerate(equation):
            for j, part in enumerate(field.ring.coefficients(c.fraction()[0], self.place)):
                parts[i - j] = parts.get(i - j, 0) + part * prod(
                    count - j + 1 + d for d in range(i)
                )
        values = {j: field.factor(p) for j, p in parts.items() if not p.is_zero()}
        return Recurrence(field, self.index, values)
