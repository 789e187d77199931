"""SymPy expressions as mpmath numbers, at mpmath's current precision."""

from collections.abc import Callable
from functools import reduce
from operator import add
from typing import Any

import mpmath
import sympy
from sympy import Add, Expr, Mul, Pow, S, Symbol

from ..caches import cached
from ..errors import ParameterError, Undefined
from ..expressions import is_finite, symbols_in
from ..qfunctions import qbinomial, qpochhammer
from ..sequences.series import Series
from ..variables import n, s, x
from .functions import (
    ONE,
    ZERO,
    Value,
    as_fraction,
    binomial,
    gamma,
    integer_power,
    is_noise,
    principal_power,
    product,
    rgamma,
    rising,
    series_length,
    series_ratios,
    snapped,
)


@cached(4096)
def _has_thirds(total: Expr) -> bool:
    """Whether a linear form has a coefficient that binary numbers do not hold exactly."""
    leads = (term.args[0] if term.is_Mul else term for term in total.args)
    return any(c.is_Rational and c.q & (c.q - 1) for c in leads) and all(
        term.as_coeff_Mul()[1].is_Atom for term in total.args
    )


@cached(256)
def _grouped(upper: Expr, lower: Expr, base: Expr) -> tuple[list[Expr], list[list[list[Expr]]]]:
    """The parameters that can end a series. Then the upper and lower ones in groups: those that are
    the same at all degrees and points, those that vary with the degree, the point, or both.

    A zero that comes from a parameter or from x may yet meet a pole, so it ends nothing.
    """
    ending = [a for a in upper.args if symbols_in(a) - symbols_in(base) <= {n}]
    groups: dict[tuple[bool, bool], list[list[Expr]]] = {(False, False): [[], []]}
    for place, side in enumerate((upper, lower)):
        for a in side.args:
            own = symbols_in(a)
            groups.setdefault((n in own, x in own or s in own), [[], []])[place].append(a)
    return ending, list(groups.values())


_FUNCTIONS: dict[type, Callable[..., Value]] = {
    sympy.RisingFactorial: lambda a, length: rising(a, None, length),
    sympy.FallingFactorial: lambda a, length: rising(a - length + 1, None, length),
    sympy.binomial: binomial,
    sympy.gamma: gamma,
    sympy.factorial: lambda z: gamma(z + 1),
    sympy.exp: mpmath.exp,
    sympy.sin: mpmath.sin,
    sympy.cos: mpmath.cos,
    sympy.acos: mpmath.acos,
    sympy.atan: mpmath.atan,
    sympy.log: mpmath.log,
    sympy.Abs: abs,
    qpochhammer: rising,
    qbinomial: binomial,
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
            factors = expr.args
            value, first = product(list(map(self, factors))), factors[0]
            is_third = first.is_Rational and first.q > 2 and factors[1].is_Symbol
            return snapped(value) if is_third else value
        if kind is Add:
            total = reduce(add, map(self, expr.args))
            if _has_thirds(expr):
                return ZERO if is_noise(total) else snapped(total)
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
            return integer_power(self(base), power)
        if type(base) in (sympy.gamma, sympy.factorial):
            argument = self(base.args[0])
            inverse = rgamma(argument if type(base) is sympy.gamma else argument + ONE)
            return integer_power(inverse, -power)
        value = self(base)
        if base.is_Add and value and is_noise(value, max(mpmath.mag(self(u)) for u in base.args)):
            raise Undefined
        return integer_power(value, power)

    def _general_power(self, base: Value, exponent: Expr) -> Value:
        power = self(exponent)
        if mpmath.isint(power):
            return integer_power(base, int(power.real))
        if exponent.is_Add and base:
            parts = [(value, mpmath.isint(value)) for value in map(self, exponent.args)]
            whole = sum(int(value.real) for value, is_whole in parts if is_whole)
            if whole and not all(is_whole for _, is_whole in parts):
                rest = reduce(add, (value for value, is_whole in parts if not is_whole))
                return integer_power(base, whole) * principal_power(base, rest, mpmath.mp.prec)
        return principal_power(base, power, mpmath.mp.prec)

    def _series(self, upper: Expr, lower: Expr, argument: Expr, base: Expr) -> Value:
        """By Horner's rule. Most factors are shared by all degrees, or by all points."""
        z, q, prec = self(argument), self(base), mpmath.mp.prec
        ending, groups = _grouped(upper, lower, base)
        length = series_length(tuple(map(self, ending)), q, prec)
        if not length:
            return ONE
        (tops, bottoms), *others = ([tuple(map(self, side)) for side in group] for group in groups)
        excess = len(lower.args) + 1 - len(upper.args)
        columns = [series_ratios(tops, (*bottoms, q or ONE), q, excess, length)]
        columns += [series_ratios(above, below, q, 0, length) for above, below in others]
        total = ONE
        for ratios in reversed(list(zip(*columns))):
            total = product([total, z, *ratios]) + ONE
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
            if not is_finite(value):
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
