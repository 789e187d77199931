"""Factorials, powers and the terms of series, for mpmath numbers at the current precision.

A factor that is 0 but for rounding is made exactly 0, so that series end and poles show.
"""

from functools import reduce
from math import factorial
from operator import mul
from typing import Any

import mpmath
from mpmath import mpf
from mpmath.libmp import normalize, round_nearest

from ..bounds import limits
from ..caches import cached
from ..errors import ParameterError, Undefined
from ..qfunctions import numeric_qpochhammer

Value = Any  # mpf or mpc
ZERO, ONE = mpf(0), mpf(1)
_LONGEST_KEPT = 256
_SHORT = 400  # bits of a factor that may be multiplied without rounding


def is_noise(value: Value, magnitude: int = 0) -> bool:
    """Whether a difference of numbers near 2^magnitude is 0 but for rounding."""
    return bool(mpmath.mag(value) - magnitude < 24 - mpmath.mp.prec)


def product(factors: list[Value]) -> Value:
    """The real factors are rounded once, which takes a third of the time."""
    sign, mantissa, exponent, prec, rest = 0, 1, 0, mpmath.mp.prec, []
    for factor in factors:
        if type(factor) is mpf and (parts := factor._mpf_)[1] and parts[3] < _SHORT:
            sign, mantissa, exponent = sign ^ parts[0], mantissa * parts[1], exponent + parts[2]
        else:
            rest.append(factor)
    if len(factors) - len(rest) < 2:
        return reduce(mul, factors)
    parts = normalize(sign, mantissa, exponent, mantissa.bit_length(), prec, round_nearest)
    return reduce(mul, rest, mpmath.mp.make_mpf(parts))


def rising(a: Value, q: Value | None, length: Value) -> Value:
    """(a)_length or (a; q)_length, with a factor that should be 0 made exactly 0."""
    if not mpmath.isint(length):
        return _interpolated_rising(a, q, length, mpmath.mp.prec)
    count = int(length)
    if count < 0:
        return 1 / rising(a + count if q is None else a * q**count, q, -count)
    known = _products(a, q, mpmath.mp.prec) if count <= _LONGEST_KEPT else {0: (ONE, a)}
    for i in range(len(known) - 1, count):
        result, a = known[i]
        factor = a if q is None else ONE - a
        if is_noise(factor):
            return ZERO
        known[i + 1] = result * factor, a + ONE if q is None else a * q
    return known[count][0]


@cached(256)
def _products(a: Value, q: Value | None, prec: int) -> dict[int, tuple[Value, Value]]:
    """For each length met so far, the product and the start of the rest. A sum needs them all."""
    return {0: (ONE, a)}


@cached(256)
def _interpolated_rising(a: Value, q: Value | None, length: Value, prec: int) -> Value:
    if q is None:
        return gamma(a + length) * mpmath.rgamma(a)
    return numeric_qpochhammer(a, q, length)


@cached(1024)
def principal_power(base: Value, exponent: Value, prec: int) -> Value:
    """q^alpha is the same at all degrees, and costs as much as fifty products."""
    return base**exponent


def integer_power(base: Value, exponent: int) -> Value:
    """mpmath would take a complex base through its logarithm, or multiply without rounding."""
    if exponent < 0:
        return ONE / integer_power(base, -exponent)
    if exponent == 1:
        return base
    if type(base) is mpf or not 0 < exponent < 1000:
        return base**exponent
    root = integer_power(base, exponent // 2)
    return root * root * base if exponent % 2 else root * root


@cached(1024)
def as_fraction(top: int, bottom: int, prec: int) -> Value:
    return mpf(top) if bottom == 1 else mpf(top) / bottom


def binomial(top: Value, bottom: Value, q: Value | None = None) -> Value:
    if not mpmath.isint(bottom) and mpmath.isint(top - bottom):
        bottom = top - bottom
    if q is None and not mpmath.isint(bottom):
        return gamma(top + 1) * mpmath.rgamma(bottom + 1) * mpmath.rgamma(top - bottom + 1)
    if mpmath.isint(bottom) and bottom < 0:
        return mpf(0)
    start = top - bottom + 1
    if q is None:
        return rising(start, None, bottom) / rising(mpf(1), None, bottom)
    return rising(q**start, q, bottom) / rising(q, q, bottom)


def snapped(z: Value) -> Value:
    """The integer that z is but for rounding, as 1/3 + 2/3 may be; otherwise z."""
    near = mpmath.nint(mpmath.re(z))
    return near if near and is_noise((z - near) / near) else z


def rgamma(z: Value) -> Value:
    """1/Gamma(z). Most arguments are small integers."""
    if type(z) is mpf and mpmath.isint(z) and mpmath.mag(z) <= 8 and (j := int(z)) > 0:
        return as_fraction(1, factorial(j - 1), mpmath.mp.prec)
    return mpmath.rgamma(z)


def gamma(z: Value) -> Value:
    return ONE / rgamma(z)


@cached(256)
def series_length(ending: tuple, q: Value, prec: int) -> int:
    """The last k of a series."""
    for i in range(limits.polynomial_degree + 1):
        if any(is_noise(ONE - a if q else a) for a in ending):
            return i
        ending = tuple(a * q if q else a + ONE for a in ending)
    raise ParameterError("the series does not terminate")


def series_ratios(tops: tuple, bottoms: tuple, q: Value, excess: int, length: int) -> list[Value]:
    """What these parameters contribute to the quotients of successive terms."""
    known = _known_ratios(tops, bottoms, q, excess, mpmath.mp.prec)
    for i in range(len(known), length):
        if q:
            power = q**i
            above, below = ([ONE - a * power for a in side] for side in (tops, bottoms))
        else:
            step = mpf(i)
            above, below = ([a + step for a in side] for side in (tops, bottoms))
        if any(map(is_noise, below)):
            raise Undefined
        ratio = product(above) if above else ONE
        ratio = ratio / product(below) if below else ratio
        known[i] = ratio * (-power) ** excess if q and excess else ratio
    return [known[i] for i in range(length)]


@cached(512)
def _known_ratios(tops: tuple, bottoms: tuple, q: Value, excess: int, prec: int) -> dict:
    return {}
