"""One value of one member, right to mpmath's working precision."""

from typing import Any

import mpmath
from sympy import Expr, I, Rational

from ..algebra.balls import (
    Ball,
    ball,
    from_mpmath,
    is_accurate,
    precision,
    real_ball,
    real_part,
    real_polynomial,
    to_mpmath,
    two_step,
)
from ..algebra.quotient import Quotient
from ..algebra.ring import number
from ..bounds import limits
from ..caches import cached
from ..errors import ParameterError
from ..sequences.expansion import coefficients
from ..sequences.polynomials import PolynomialSequence
from ..sequences.specialisation import Specialisation
from ..variables import binary, exact
from .recurrence import Plan, normalising_factor, plan, require_numbers

_LOW = 60  # up to this degree, a member is kept as one polynomial


@cached(256)
def _polynomial(sequence: PolynomialSequence, j: int, bits: int) -> Any:
    """Member j with balls for coefficients; None unless they are real."""
    require_numbers(sequence)
    factor, route = normalising_factor(sequence, j), plan(sequence.unscaled, j, bits)
    with precision(bits):
        rows = [
            [real_part(c) for c in row]
            for row in ([ball(factor)], route.previous, route.current, *route.steps)
        ]
        if any(c is None for row in rows for c in row):
            return None
        previous, current = map(real_polynomial, rows[1:3])
        for a, b, c in rows[3:]:
            previous, current = current, real_polynomial([b, a]) * current + previous * c
        return current * rows[0][0]


def by_coefficients(sequence: PolynomialSequence, j: int, points: list[Any]) -> list[Ball | None]:
    """The values at real floats or balls, where Horner's rule gives the working precision."""
    target = mpmath.mp.prec + 4
    bits = target + 60 + 3 * j
    polynomial = _polynomial(sequence, j, bits) if j <= _LOW else None
    if polynomial is None:
        return [None] * len(points)
    with precision(bits):
        values = [polynomial(real_ball(point)) for point in points]
    return [value if is_accurate(value, target) else None for value in values]


def evaluate(sequence: PolynomialSequence, j: int, point: Any) -> Any:
    """Member j at `point`. A float stands for its exact binary value, as it does in mpmath."""
    if 0 <= j <= _LOW and isinstance(point, float | mpmath.mpf) and mpmath.isfinite(point):
        quick = by_coefficients(
            sequence, j, [from_mpmath(point) if isinstance(point, mpmath.mpf) else point]
        )[0]
        if quick is not None:
            return to_mpmath(quick)
    require_numbers(sequence)
    if j < 0:
        return mpmath.mpf(0)
    factor, value = normalising_factor(sequence, j), _as_number(point)
    if isinstance(value, Expr):
        return evaluate_at(sequence.unscaled, j, value, factor)
    return _at_infinity(sequence, j, value, factor)


def _as_number(point: Any) -> Any:
    """An exact SymPy number, or an mpmath number that is not finite."""
    if isinstance(point, Expr) and (point.is_Float or not point.is_finite) and point.is_number:
        point = mpmath.mp.make_mpf(point._mpf_) if point.is_Float else complex(point)
    if hasattr(point, "dtype") and point.dtype.kind in "fc":
        point = complex(point) if point.dtype.kind == "c" else float(point)
    if isinstance(point, float | complex | mpmath.mpf | mpmath.mpc):
        value = mpmath.mpmathify(point)
        if not mpmath.isfinite(value):
            return value
        return _binary(value.real) + I * _binary(value.imag)
    value = exact(point, "the point")
    if not value.is_number:
        raise ParameterError(
            f"the point must be a number, not {value}; see polynomial() for symbols"
        )
    return value


def _binary(value: Any) -> Rational:
    mantissa, exponent = binary(value)
    limits.require("digits", abs(exponent) * 0.3, "the exponent of the point")
    return Rational(mantissa) * Rational(2) ** exponent


def _at_infinity(sequence: PolynomialSequence, j: int, point: Any, factor: Expr) -> Any:
    if mpmath.isnan(point) or point.imag:
        return mpmath.nan
    route = plan(sequence.unscaled, j, 2 * mpmath.mp.prec + 64)
    if not route.current:
        return mpmath.mpf(0)
    with precision(mpmath.mp.prec + 32):
        lead = route.current[-1] * ball(factor)
        for a, _, _ in route.steps:
            lead *= a
    real = real_part(lead)
    degree = len(route.current) - 1 + len(route.steps)
    return mpmath.nan if real is None else to_mpmath(real) * point.real**degree


def evaluate_at(sequence: PolynomialSequence, j: int, point: Expr, factor: Expr) -> Any:
    """factor * member j at an exact point. The precision doubles until the ball is small enough."""
    target = mpmath.mp.prec + 4
    bits, may_be_zero = target + 40 + 4 * j.bit_length(), True
    while factor != 0:
        route = plan(sequence, j, bits)
        with precision(bits):
            value = _run(route, ball(point)) * ball(factor)
            if is_accurate(value, target):
                real = real_part(value)
                return to_mpmath(value if real is None else real)
        # No precision can tell a true zero from a small number.
        if may_be_zero and bits > 4 * target:
            if _is_zero(sequence, j, point):
                break
            may_be_zero = False
        bits *= 2
        limits.require(
            "digits", (bits - 4 * target) * 0.3 / 100, "a hundredth of the digits that cancel"
        )
    return mpmath.mpf(0)


def _run(route: Plan, point: Ball) -> Ball:
    previous, current = (_horner(c, point) for c in (route.previous, route.current))
    return two_step([(a * point + b, c) for a, b, c in route.steps], current, previous)


def _horner(polynomial: list[Ball], point: Ball) -> Ball:
    value = 0 * point
    for c in reversed(polynomial):
        value = value * point + c
    return value


def _is_zero(sequence: PolynomialSequence, j: int, point: Expr) -> bool:
    specialisation = Specialisation([sequence], also=[point])
    if all(g.base.free_symbols or g.unit.free_symbols for g in specialisation.field.generators):
        return not _run(plan(sequence, j, None), number(point.p, point.q))
    total, at = Quotient.of(specialisation.field.zero), specialisation.field.read(point)
    for c in reversed(coefficients(specialisation, sequence, j)):
        total = total * at + c
    return total.vanishes()
