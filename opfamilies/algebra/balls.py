"""Ball arithmetic: numbers that carry a rigorous bound on their error."""

from collections.abc import Callable, Iterable
from operator import mul
from typing import Any

import flint
import mpmath
from sympy import Expr, I, Pow

from ..errors import ParameterError
from ..variables import binary
from .factored import Factored
from .field import Field
from .ring import Poly

Ball = Any  # flint.arb or flint.acb, or flint.fmpq for an exact value
real_ball, real_polynomial, real_matrix = flint.arb, flint.arb_poly, flint.arb_mat
precision = flint.ctx.workprec


def ball(expr: Expr) -> Ball:
    """A number at the current precision. Special functions are left to SymPy's `evalf`."""
    if expr.is_Rational:
        return flint.arb(flint.fmpq(expr.p, expr.q))
    if expr is I:
        return flint.acb(0, 1)
    if expr.is_Add or expr.is_Mul:
        result, *rest = map(ball, expr.args)
        for part in rest:
            result = result + part if expr.is_Add else result * part
        return result
    if expr.is_Pow:
        base = ball(expr.base)
        if expr.exp.is_Integer:
            return base ** int(expr.exp)
        return (base if isinstance(base, flint.arb) and base > 0 else flint.acb(base)) ** ball(
            expr.exp
        )
    bits = flint.ctx.prec
    try:
        value = expr._to_mpmath(bits + 20, allow_ints=False)
    except ValueError:
        raise ParameterError(f"{expr} has no numerical value") from None
    real, imaginary = from_mpmath(value.real), from_mpmath(value.imag)
    error = flint.arb(1, (1, -bits))
    return (flint.acb(real, imaginary) if value.imag else real) * error


def is_accurate(value: Ball, bits: int) -> bool:
    return bool(value.is_finite() and (value.is_exact() or value.rel_accuracy_bits() >= bits))


def real_part(value: Ball) -> Ball | None:
    """The value as a real ball, unless it is certainly not real."""
    if isinstance(value, flint.acb):
        return value.real if value.imag.contains(0) else None
    return value


def to_mpmath(value: Ball) -> Any:
    """The midpoint, rounded to mpmath's current precision."""
    if isinstance(value, flint.acb):
        return mpmath.mpc(to_mpmath(value.real), to_mpmath(value.imag))
    mantissa, exponent = value.mid().man_exp()
    return mpmath.mpf((int(mantissa), int(exponent)))


def from_mpmath(value: Any) -> Ball:
    """A finite real number, exactly."""
    return flint.arb(binary(value if isinstance(value, mpmath.mpf) else mpmath.mpf(value)))


class Numbers:
    """The elements of a field whose parameters are all numbers, as balls or as exact rationals."""

    def __init__(self, field: Field, exact: bool = False) -> None:
        self.field, self.exact = field, exact
        self._generators: dict[int, Ball] = {}

    def of_polynomial(self, poly: Poly) -> Ball:
        total = flint.fmpq(0) if self.exact else flint.arb(0)
        for exponents, c in self.field.ring.reduce(poly).terms():
            for i, e in enumerate(exponents):
                if e:
                    if i not in self._generators:
                        self._generators[i] = ball(self.field.generators[i].value)
                    c = c * self._generators[i] ** int(e)
            total = total + c
        return total

    def of(self, value: Any) -> Ball:
        """A `Factored` or a `Quotient` that is free of the indices."""
        top, bottom = value.fraction()
        return self.of_polynomial(top) / self.of_polynomial(bottom)

    def along(self, value: Factored, variable: int, points: list[Ball]) -> list[Ball]:
        """A rational function of one generator at many points."""
        values = []
        for poly in value.fraction():
            coefficients = [
                self.of_polynomial(c) for c in self.field.ring.coefficients(poly, variable)
            ]
            function = _kind(
                coefficients + points[:1], flint.fmpq_poly, flint.arb_poly, flint.acb_poly
            )
            values.append(map(function(coefficients), points))
        return [top / bottom for top, bottom in zip(*values)]


def _kind(entries: Iterable[Ball], exact: Any, real: Any, complex_: Any) -> Any:
    kinds = set(map(type, entries))
    return complex_ if flint.acb in kinds else real if flint.arb in kinds else exact


def balanced(factors: list[Any], times: Callable[[Any, Any], Any]) -> Any:
    """The product of matrices, later ones on the left, as a balanced tree.

    Step by step, a ball's radius would grow exponentially even where a recurrence is stable.
    In the tree it grows only with the depth.
    """
    while len(factors) > 1:
        odd = factors[-1:] if len(factors) % 2 else []
        factors = [*map(times, factors[1::2], factors[::2]), *odd]
    return factors[0]


def two_step(factors: list[tuple[Ball, Ball]], current: Ball, previous: Ball) -> Ball:
    """The last term of y_(i+1) = u_i y_i + v_i y_(i-1)."""
    entries = [current, previous, *(e for pair in factors for e in pair)]
    matrix = _kind(entries, flint.fmpq_mat, flint.arb_mat, flint.acb_mat)
    steps = [matrix(2, 2, [u, v, 1, 0]) for u, v in factors]
    return balanced([matrix(2, 1, [current, previous]), *steps], mul)[0, 0]


def _put_in(value: Expr, point: dict[Any, Expr]) -> Expr:
    """SymPy would try to extract a millionth root exactly."""
    if value.is_Pow and not (exponent := value.exp.xreplace(point)).is_Integer:
        return Pow(value.base.xreplace(point), exponent, evaluate=False)
    return value.xreplace(point)


def at_point(field: Field, polys: list[Poly], point: dict[Any, Expr]) -> list[Ball]:
    """Polynomials at values of all symbols. FLINT puts in those that are rational."""
    values = {i: _put_in(g.value, point) for i, g in enumerate(field.generators)}
    exact = {i: flint.fmpq(v.p, v.q) for i, v in values.items() if v.is_Rational}
    numbers = Numbers(field)
    numbers._generators = {i: ball(v) for i, v in values.items() if i not in exact}
    return [numbers.of_polynomial(poly.subs(exact)) for poly in polys]
