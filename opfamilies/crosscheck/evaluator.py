"""SymPy expressions as mpmath numbers, at mpmath's current precision."""

from collections.abc import Callable
from functools import reduce
from operator import add, mul
from typing import Any

import mpmath
import sympy
from mpmath import mpf
from sympy import Add, Expr, Mul, Pow, S, Symbol

from ..bounds import limits
from ..caches import cached
from ..errors import ParameterError, Undefined
from ..qfunctions import numeric_qpochhammer, qbinomial, qpochhammer
from ..sequences.series import Series
from ..variables import n, s, symbols_in, x

Value = Any  # mpf or mpc
_ZERO, _ONE = mpf(0), mpf(1)
_LONGEST_KEPT = 256


def is_noise(value: Value) -> bool:
    """Whether a difference of numbers near 1 is 0 but for rounding."""
    return bool(mpmath.mag(value) < 24 - mpmath.mp.prec)


def _rising(a: Value, q: Value | None, length: Value) -> Value:
    """(a)_length or (a; q)_length, with a factor that should be 0 made exactly 0."""
    if not mpmath.isint(length):
        return _interpolated_rising(a, q, length, mpmath.mp.prec)
    count = int(length)
    if count < 0:
        return 1 / _rising(a + count if q is None else a * q**count, q, -count)
    known = _products(a, q, mpmath.mp.prec) if count <= _LONGEST_KEPT else {0: (_ONE, a)}
    for i in range(len(known) - 1, count):
        result, a = known[i]
        factor = a if q is None else _ONE - a
        if is_noise(factor):
            return _ZERO
        known[i + 1] = result * factor, a + _ONE if q is None else a * q
    return known[count][0]


@cached(256)
def _products(a: Value, q: Value | None, prec: int) -> dict[int, tuple[Value, Value]]:
    """For each length met so far, the product and the start of the rest. A sum needs them all."""
    return {0: (_ONE, a)}


@cached(256)
def _interpolated_rising(a: Value, q: Value | None, length: Value, prec: int) -> Value:
    if q is None:
        return _gamma(a + length) * mpmath.rgamma(a)
    return numeric_qpochhammer(a, q, length)


@cached(1024)
def _principal_power(base: Value, exponent: Value, prec: int) -> Value:
    """q^alpha is the same at all degrees, and costs as much as fifty products."""
    return base**exponent


def _integer_power(base: Value, exponent: int) -> Value:
    """mpmath would take a complex base through its logarithm, or multiply without rounding."""
    if exponent < 0:
        return _ONE / _integer_power(base, -exponent)
    if exponent == 1:
        return base
    if type(base) is mpf or not 0 < exponent < 1000:
        return base**exponent
    root = _integer_power(base, exponent // 2)
    return root * root * base if exponent % 2 else root * root


@cached(1024)
def as_fraction(top: int, bottom: int, prec: int) -> Value:
    return mpf(top) if bottom == 1 else mpf(top) / bottom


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
def _grouped(upper: Expr, lower: Expr, base: Expr) -> tuple[list[Expr], list[list[list[Expr]]]]:
    """The parameters that can end a series. Then the upper and lower ones in groups: those that are
    the same at all degrees and points, those that vary with the degree, the point, or both.

    A zero that comes from a parameter or from x may yet meet a pole, so it ends nothing.
    """
    ending = [a for a in upper.args if a.free_symbols - base.free_symbols <= {n}]
    groups: dict[tuple[bool, bool], list[list[Expr]]] = {(False, False): [[], []]}
    for place, side in enumerate((upper, lower)):
        for a in side.args:
            own = symbols_in(a)
            groups.setdefault((n in own, x in own or s in own), [[], []])[place].append(a)
    return ending, list(groups.values())


@cached(256)
def _length(ending: tuple, q: Value, prec: int) -> int:
    """The last k of a series."""
    for i in range(limits.polynomial_degree + 1):
        if any(is_noise(_ONE - a if q else a) for a in ending):
            return i
        ending = tuple(a * q if q else a + _ONE for a in ending)
    raise ParameterError("the series does not terminate")


def _ratios(tops: tuple, bottoms: tuple, q: Value, excess: int, length: int) -> list[Value]:
    """What these parameters contribute to the quotients of successive terms."""
    known = _known_ratios(tops, bottoms, q, excess, mpmath.mp.prec)
    for i in range(len(known), length):
        if q:
            power = q**i
            above, below = ([_ONE - a * power for a in side] for side in (tops, bottoms))
        else:
            step = mpf(i)
            above, below = ([a + step for a in side] for side in (tops, bottoms))
        if any(map(is_noise, below)):
            raise Undefined
        ratio = reduce(mul, above) if above else _ONE
        ratio = ratio / reduce(mul, below) if below else ratio
        known[i] = ratio * (-power) ** excess if q and excess else ratio
    return [known[i] for i in range(length)]


@cached(512)
def _known_ratios(tops: tuple, bottoms: tuple, q: Value, excess: int, prec: int) -> dict:
    return {}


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

    `known` also serves as the memory of subexpressions, so it is extended. What is free of the
    symbols in `known` is left to `outer`, if there is one: the terms of a sum have much in common.
    """

    def __init__(self, known: dict[Expr, Value], outer: "Evaluator | None" = None) -> None:
        self.known, self._outer = known, outer
        self._own = frozenset(known if outer else ())

    def __call__(self, expr: Expr) -> Value:
        value = self.known.get(expr)
        if value is None:
            if self._outer is not None and self._own.isdisjoint(symbols_in(expr)):
                return self._outer(expr)
            try:
                value = self.known[expr] = self._evaluate(expr)
            except ZeroDivisionError:  # mpmath's word for a pole
                raise Undefined from None
        return value

    def _evaluate(self, expr: Expr) -> Value:
        kind = type(expr)
        if kind is Mul:
            first, second, *_ = factors = expr.args
            value = reduce(mul, map(self, factors))
            is_third = first.is_Rational and first.q > 2 and second.is_Symbol
            return _snapped(value) if is_third else value
        if kind is Add:
            total = reduce(add, map(self, expr.args))
            if _has_thirds(expr):
                return _ZERO if is_noise(total) else _snapped(total)
            return total
        if kind is Pow:
            return self._power(*expr.args)
        if expr.is_Rational:
            return as_fraction(expr.p, expr.q, mpmath.mp.prec)
        if kind in _FUNCTIONS:
            return _FUNCTIONS[kind](*map(self, expr.args))
        return self._special(expr)

    def _special(self, expr: Expr) -> Value:
        if isinstance(expr, Series):
            return self._series(*expr.args)
        if expr.is_Atom and expr.is_number and expr not in (S.NaN, S.ComplexInfinity):
            return expr._to_mpmath(mpmath.mp.prec, allow_ints=False)
        return self._by_sympy(expr)

    def _power(self, base: Expr, exponent: Expr) -> Value:
        if not exponent.is_Integer:
            return self._general_power(self(base), exponent)
        if (power := exponent.p) >= 0:
            return _integer_power(self(base), power)
        if type(base) in (sympy.gamma, sympy.factorial):
            argument = self(base.args[0])
            return mpmath.rgamma(argument if type(base) is sympy.gamma else argument + 1) ** -power
        value = self(base)
        if base.is_Add and value:
            size = max(mpmath.mag(self(term)) for term in base.args)
            if mpmath.mag(value) - size < 24 - mpmath.mp.prec:
                raise Undefined
        return _integer_power(value, power)

    def _general_power(self, base: Value, exponent: Expr) -> Value:
        power = self(exponent)
        if mpmath.isint(power):
            return _integer_power(base, int(power.real))
        if exponent.is_Add and base:
            parts = [(value, mpmath.isint(value)) for value in map(self, exponent.args)]
            whole = sum(int(value.real) for value, is_whole in parts if is_whole)
            if whole and not all(is_whole for _, is_whole in parts):
                rest = reduce(add, (value for value, is_whole in parts if not is_whole))
                return _integer_power(base, whole) * _principal_power(base, rest, mpmath.mp.prec)
        return _principal_power(base, power, mpmath.mp.prec)

    def _series(self, upper: Expr, lower: Expr, argument: Expr, base: Expr) -> Value:
        """By Horner's rule. Most factors are shared by all degrees, or by all points."""
        z, q, prec = self(argument), self(base), mpmath.mp.prec
        ending, groups = _grouped(upper, lower, base)
        length = _length(tuple(map(self, ending)), q, prec)
        if not length:
            return _ONE
        (tops, bottoms), *others = ([tuple(map(self, side)) for side in group] for group in groups)
        excess = len(lower.args) + 1 - len(upper.args)
        columns = [_ratios(tops, (*bottoms, q or _ONE), q, excess, length)]
        columns += [_ratios(above, below, q, 0, length) for above, below in others]
        total = _ONE
        for ratios in reversed(list(zip(*columns))):
            total = reduce(mul, ratios, total * z) + _ONE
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
