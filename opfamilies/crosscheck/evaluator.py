"""SymPy expressions as mpmath numbers, at mpmath's current precision."""

from collections.abc import Callable, Iterator
from functools import reduce
from operator import mul
from typing import Any

import mpmath
import sympy
from mpmath import mpf
from sympy import Expr, S, Symbol

from ..bounds import limits
from ..caches import cached
from ..errors import ParameterError, Undefined
from ..qfunctions import numeric_qpochhammer, qbinomial, qpochhammer
from ..sequences.series import Series
from ..variables import n, s, x

Value = Any  # mpf or mpc


def is_noise(value: Value) -> bool:
    """Whether a difference of numbers near 1 is 0 but for rounding."""
    return bool(mpmath.mag(value) < 24 - mpmath.mp.prec)


def _rising(a: Value, q: Value | None, length: Value) -> Value:
    """(a)_length or (a; q)_length, with a factor that should be 0 made exactly 0."""
    if not mpmath.isint(length):
        return (
            _gamma(a + length) * mpmath.rgamma(a)
            if q is None
            else numeric_qpochhammer(a, q, length)
        )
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
    if q is None and not mpmath.isint(bottom):
        return _gamma(top + 1) * mpmath.rgamma(bottom + 1) * mpmath.rgamma(top - bottom + 1)
    if mpmath.isint(bottom) and bottom < 0:
        return mpf(0)
    start = top - bottom + 1
    if q is None:
        return _rising(start, None, bottom) / _rising(mpf(1), None, bottom)
    return _rising(q**start, q, bottom) / _rising(q, q, bottom)


def _snapped(z: Value) -> Value:
    """The integer that z is but for rounding, as 1/3 + 2/3 may be; otherwise z."""
    near = mpmath.nint(mpmath.re(z))
    return near if near and is_noise((z - near) / near) else z


def _gamma(z: Value) -> Value:
    return 1 / mpmath.rgamma(z)


@cached(4096)
def _has_thirds(total: Expr) -> bool:
    """Whether a linear form has a coefficient that binary numbers do not hold exactly."""
    pairs = [term.as_coeff_Mul() for term in total.args]
    return all(rest.is_Atom for _, rest in pairs) and any(
        c.is_Rational and c.q & (c.q - 1) for c, _ in pairs
    )


@cached(256)
def _grouped(upper: Expr, lower: Expr, base: Expr) -> list[list[Expr]]:
    """The parameters that can end a series; the upper and lower ones free of x; the others.

    A zero that comes from a parameter or from x may yet meet a pole, so it ends nothing.
    """
    ending = [a for a in upper.args if a.free_symbols - base.free_symbols <= {n}]
    sides = [(side.args, moving) for moving in (False, True) for side in (upper, lower)]
    return [ending, *([a for a in side if a.has(x, s) == moving] for side, moving in sides)]


def _factors(parameters: tuple, q: Value) -> Iterator[list[Value]]:
    """For k = 0, 1, ..., the numbers a + k, or 1 - a q^k."""
    values = list(parameters)
    while True:
        yield [1 - a for a in values] if q else values
        values = [a * q if q else a + 1 for a in values]


@cached(256)
def _length(ending: tuple, q: Value, prec: int) -> int:
    """The last k of a series."""
    for i, factors in zip(range(limits.polynomial_degree + 1), _factors(ending, q)):
        if any(map(is_noise, factors)):
            return i
    raise ParameterError("the series does not terminate")


@cached(1024)
def _ratios(
    tops: tuple, bottoms: tuple, q: Value, excess: int, length: int, prec: int
) -> list[Value]:
    """What these parameters contribute to the quotients of successive terms."""
    ratios = []
    for i, above, below in zip(range(length), _factors(tops, q), _factors(bottoms, q)):
        if any(map(is_noise, below)):
            raise Undefined
        ratio = reduce(mul, above) if above else mpf(1)
        ratio = ratio / reduce(mul, below) if below else ratio
        ratios.append(ratio * (-(q**i)) ** excess if q and excess else ratio)
    return ratios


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
    """Evaluates with the given values of symbols. A pole raises Undefined.

    `known` also serves as the memory of subexpressions, so it is extended.
    """

    def __init__(self, known: dict[Expr, Value]) -> None:
        self.known = known

    def __call__(self, expr: Expr) -> Value:
        value = self.known.get(expr)
        if value is None:
            try:
                value = self.known[expr] = self._evaluate(expr)
            except ZeroDivisionError:  # mpmath's word for a pole
                raise Undefined from None
        return value

    def _evaluate(self, expr: Expr) -> Value:
        if expr.is_Mul:
            value, first = reduce(mul, map(self, expr.args)), expr.args[0]
            return (
                _snapped(value)
                if first.is_Rational and first.q > 2 and expr.args[1].is_Symbol
                else value
            )
        if expr.is_Add:
            terms = list(map(self, expr.args))
            total = mpmath.fsum(terms)
            if _has_thirds(expr):
                return mpf(0) if is_noise(total) else _snapped(total)
            return total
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
            raise Undefined
        return value ** int(exponent)

    def _series(self, upper: Expr, lower: Expr, argument: Expr, base: Expr) -> Value:
        """By Horner's rule. The factors that are free of x are shared by all points."""
        z, q, prec = self(argument), self(base), mpmath.mp.prec
        ending, *groups = (tuple(map(self, group)) for group in _grouped(upper, lower, base))
        length, excess = _length(ending, q, prec), len(lower.args) + 1 - len(upper.args)
        fixed = _ratios(groups[0], (*groups[1], q or mpf(1)), q, excess, length, prec)
        if groups[2] or groups[3]:
            fixed = list(map(mul, fixed, _ratios(groups[2], groups[3], q, 0, length, prec)))
        total = mpf(1)
        for ratio in reversed(fixed):
            total = total * ratio * z + 1
        return total

    def _by_sympy(self, expr: Expr) -> Value:
        """Functions that we have no rule for: SymPy evaluates them at our values."""
        if isinstance(expr, sympy.Piecewise):
            return self(next((u for u, condition in expr.args if self._holds(condition)), S.NaN))
        if expr in (S.NaN, S.ComplexInfinity):
            raise Undefined
        try:
            if isinstance(expr, Symbol) or not expr.args:
                raise TypeError
            arguments = [self._as_sympy(arg) for arg in expr.args]
            value = expr.func(*arguments).evalf(mpmath.mp.dps + 5)
            if value.has(S.NaN, S.ComplexInfinity):
                raise Undefined
            return value._to_mpmath(mpmath.mp.prec, allow_ints=False)
        except Undefined:
            raise
        except (TypeError, ValueError, AttributeError):
            raise ParameterError(f"{expr} has no numerical value") from None

    def _as_sympy(self, expr: Any) -> Any:
        if isinstance(expr, sympy.Set):
            return expr
        if not isinstance(expr, Expr):
            return expr.func(*map(self._as_sympy, expr.args)) if expr.args else expr
        value = self(expr)
        if mpmath.isint(value):
            return sympy.Integer(int(value.real))
        return Expr._from_mpmath(value, mpmath.mp.prec)

    def _holds(self, condition: Any) -> bool:
        try:
            return bool(self._as_sympy(condition))
        except TypeError:  # a complex number in an inequality
            raise Undefined from None
