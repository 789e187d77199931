"""SymPy expressions as mpmath numbers, at mpmath's current precision."""

from collections.abc import Callable
from functools import reduce
from operator import mul
from typing import Any

import mpmath
import sympy
from mpmath import mpf
from sympy import Expr, S, Symbol

from ..bounds import limits
from ..errors import ParameterError
from ..qfunctions import numeric_qpochhammer, qbinomial, qpochhammer
from ..sequences.series import Series
from ..variables import n

Value = Any  # mpf or mpc


def is_noise(value: Value) -> bool:
    """Whether a difference of numbers near 1 is 0 but for rounding."""
    return bool(mpmath.mag(value) < 24 - mpmath.mp.prec)


def _rising(a: Value, q: Value | None, length: Value) -> Value:
    """(a)_length or (a; q)_length, with a factor that should be 0 made exactly 0."""
    if not mpmath.isint(length):
        return mpmath.rf(a, length) if q is None else numeric_qpochhammer(a, q, length)
    if length < 0:
        return 1 / _rising(a + length if q is None else a * q**length, q, -length)
    result = mpf(1)
    for _ in range(int(length)):
        factor = a if q is None else 1 - a
        if is_noise(factor):
            return mpf(0)
        result *= factor
        a = a + 1 if q is None else a * q
    return result


def _binomial(top: Value, bottom: Value, q: Value | None = None) -> Value:
    if not mpmath.isint(bottom) and mpmath.isint(top - bottom):
        bottom = top - bottom
    if mpmath.isint(bottom) and bottom < 0:
        return mpf(0)
    start = top - bottom + 1
    if q is None:
        return _rising(start, None, bottom) / _rising(mpf(1), None, bottom)
    return _rising(q**start, q, bottom) / _rising(q, q, bottom)


def _gamma(z: Value) -> Value:
    return 1 / mpmath.rgamma(z)


_FUNCTIONS: dict[type, Callable[..., Value]] = {
    sympy.RisingFactorial: lambda a, length: _rising(a, None, length),
    sympy.FallingFactorial: lambda a, length: _rising(a - length + 1, None, length),
    sympy.binomial: _binomial,
    sympy.gamma: _gamma,
    sympy.factorial: lambda z: _gamma(z + 1),
    sympy.exp: mpmath.exp,
    sympy.sin: mpmath.sin,
    sympy.cos: mpmath.cos,
    sympy.acos: mpmath.acos,
    sympy.atan: mpmath.atan,
    sympy.log: mpmath.log,
    sympy.Abs: abs,
    qpochhammer: _rising,
    qbinomial: _binomial,
}


class Evaluator:
    """Evaluates with the given values of symbols. A pole raises ZeroDivisionError.

    `known` also serves as the memory of subexpressions, so it is extended.
    """

    def __init__(
        self, known: dict[Expr, Value], other: Callable[[Expr], Value] | None = None
    ) -> None:
        self.known, self.other = known, other

    def __call__(self, expr: Expr) -> Value:
        value = self.known.get(expr)
        if value is None:
            value = self.known[expr] = self._evaluate(expr)
        return value

    def _evaluate(self, expr: Expr) -> Value:
        if expr.is_Mul:
            return reduce(mul, map(self, expr.args))
        if expr.is_Add:
            return mpmath.fsum(map(self, expr.args))
        if expr.is_Rational:
            return mpf(expr.p) if expr.q == 1 else mpf(expr.p) / expr.q
        if expr.is_Pow:
            return self._power(*expr.args)
        if type(expr) in _FUNCTIONS:
            return _FUNCTIONS[type(expr)](*map(self, expr.args))
        if isinstance(expr, Series):
            return self._series(*expr.args)
        if expr.is_Atom and expr.is_number and expr not in (S.NaN, S.ComplexInfinity):
            return expr._to_mpmath(mpmath.mp.prec, allow_ints=False)
        if self.other is not None and (value := self.other(expr)) is not None:
            return value
        return self._by_sympy(expr)

    def _power(self, base: Expr, exponent: Expr) -> Value:
        if not exponent.is_Integer:
            power = self(exponent)
            return self(base) ** (int(power.real) if mpmath.isint(power) else power)
        if exponent < 0 and isinstance(base, sympy.gamma | sympy.factorial):
            return mpmath.rgamma(self(base.args[0]) + isinstance(base, sympy.factorial)) ** -int(
                exponent
            )
        value = self(base)
        is_divisor = exponent < 0 and base.is_Add and value
        if is_divisor and is_noise(value / max(abs(self(term)) for term in base.args)):
            raise ZeroDivisionError
        return value ** int(exponent)

    def _series(self, upper: Expr, lower: Expr, argument: Expr, base: Expr) -> Value:
        """Sum until an upper parameter ends the series."""
        tops, bottoms, z, q = [*map(self, upper)], [*map(self, lower)], self(argument), self(base)
        bottoms.append(q or mpf(1))
        excess, power = len(bottoms) - len(tops), mpf(1)
        total = term = mpf(1)
        for i in range(limits.polynomial_degree + 1):
            above, below = (
                [1 - a * power if q else a + i for a in side] for side in (tops, bottoms)
            )
            if any(map(is_noise, above)) and self._ends(upper, base, above):
                return total
            if any(map(is_noise, below)):
                raise ZeroDivisionError
            term *= reduce(mul, above, z * (-power) ** excess if q and excess else z) / reduce(
                mul, below
            )
            total += term
            power *= q
        raise ParameterError("the series does not terminate")

    @staticmethod
    def _ends(upper: Expr, base: Expr, factors: list[Value]) -> bool:
        """A zero that comes from a parameter or from x may yet meet a pole: it does not count."""
        return any(
            is_noise(factor) and a.free_symbols - base.free_symbols <= {n}
            for a, factor in zip(upper, factors)
        )

    def _by_sympy(self, expr: Expr) -> Value:
        """Functions that we have no rule for: SymPy evaluates them at our values."""
        if isinstance(expr, sympy.Piecewise):
            return next(self(value) for value, condition in expr.args if self._holds(condition))
        try:
            if isinstance(expr, Symbol) or not expr.args:
                raise TypeError
            arguments = [self._as_sympy(arg) for arg in expr.args]
            value = expr.func(*arguments).evalf(mpmath.mp.dps + 5)
            if value.has(S.NaN, S.ComplexInfinity):
                raise ZeroDivisionError
            return value._to_mpmath(mpmath.mp.prec, allow_ints=False)
        except (TypeError, ValueError, AttributeError):
            raise ParameterError(f"{expr} has no numerical value") from None

    def _as_sympy(self, expr: Any) -> Any:
        if not isinstance(expr, Expr):
            return expr.func(*map(self._as_sympy, expr.args)) if expr.args else expr
        value = self(expr)
        if mpmath.isint(value):
            return sympy.Integer(int(value.real))
        return Expr._from_mpmath(value, mpmath.mp.prec)

    def _holds(self, condition: Any) -> bool:
        return bool(self._as_sympy(condition))
