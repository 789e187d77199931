"""Generators evaluated at a seeded point, for the questions that algebra alone cannot settle."""

from collections.abc import Container
from math import prod
from typing import Any

import flint
import mpmath
from sympy import E, Expr, I, Rational, exp, gamma, pi
from sympy.core.function import AppliedUndef

from ..errors import ParameterError
from ..variables import binary, sample
from .factored import Factored
from .generators import Generator
from .ring import Poly


def _as_ball(value: Any) -> Any:
    return flint.acb(flint.arb(binary(value.real)), flint.arb(binary(value.imag)))


def _at(expression: Expr, point: dict[Expr, Expr]) -> Expr:
    """With floats, since SymPy would work out a rational power of a rational number exactly."""
    digits = mpmath.mp.dps + 20
    return expression.xreplace(
        {u: v if v.is_Integer else v.evalf(digits) for u, v in point.items()}
    )


def _ball_at(expression: Expr, point: dict[Expr, Expr]) -> Any:
    if isinstance(expression, gamma):  # at 1000 digits, mpmath first spends seconds on a table
        with mpmath.extradps(20), flint.ctx.workprec(mpmath.mp.prec):
            value = _ball_at(expression.args[0], point).gamma()
        if not value.is_finite():
            raise ValueError
        return value.mid()
    number = _at(expression, point).evalf(mpmath.mp.dps + 5)
    return _as_ball(number._to_mpmath(mpmath.mp.prec, allow_ints=False))


def _turned(generator: Generator) -> Expr:
    """A power after a turn around 0. Of anything else we know no relation, so any value will do."""
    turn = exp(2 * pi * I * generator.step * generator.unit)
    return generator.value * (Rational(7, 5) if turn == 1 or generator.base is E else turn)


class Probe:
    """Numerical values of polynomials, with each symbol set to a fixed irregular number."""

    def __init__(self, generators: list[Generator], turned: Container[Expr] = ()) -> None:
        """The generators whose bases are `turned` take another branch."""
        self._expressions = [_turned(g) if g.base in turned else g.value for g in generators]
        unknowns = {u for e in self._expressions for u in e.free_symbols | e.atoms(AppliedUndef)}
        self._point = {u: sample(u, 0) for u in unknowns}
        self._values: dict[tuple[int, int], Any] = {}

    def _generator(self, i: int) -> Any:
        key = i, mpmath.mp.prec
        if key not in self._values:
            expression = self._expressions[i]
            try:
                self._values[key] = _ball_at(expression, self._point)
            except (ValueError, TypeError, OverflowError):
                raise ParameterError(f"{expression} has no numerical value") from None
        return self._values[key]

    def _terms(self, poly: Poly) -> list[Any]:
        """In FLINT's balls, which are far faster here than mpmath's numbers."""
        used = [i for i, d in enumerate(poly.degrees()) if d > 0]
        values = {i: self._generator(i) for i in used}
        return [
            prod((values[i] ** e[i] for i in used), start=flint.acb(c)) for e, c in poly.terms()
        ]

    def value(self, poly: Poly) -> Any:
        with flint.ctx.workprec(mpmath.mp.prec):
            total = sum(self._terms(poly), flint.acb(0)).mid()
        real, imaginary = (
            mpmath.mpf(tuple(map(int, part.man_exp()))) for part in (total.real, total.imag)
        )
        return mpmath.mpc(real, imaginary) if imaginary else real

    def vanishes(self, poly: Poly) -> bool:
        """Whether the terms of `poly` cancel to 40 digits, and then to 900."""
        for digits, cancelled in ((50, 40), (1000, 900)):
            with mpmath.workdps(digits), flint.ctx.workdps(digits):
                terms = self._terms(poly)
                if abs(sum(terms)).mid() * 10**cancelled > max(abs(term).mid() for term in terms):
                    return False
        return True

    def _log_size(self, value: Factored) -> Any:
        top, bottom = value.fraction()
        return mpmath.log(abs(self.value(top) / self.value(bottom)))

    def growth(self, base: Factored) -> Any:
        """log |q|, which must not be 0."""
        size = self._log_size(base)
        if abs(size) < mpmath.eps * 2**20:
            raise ParameterError("a numerical q of modulus 1 is not supported; use a symbol")
        return size

    def logarithm(self, value: Factored, base: Factored) -> int:
        """The only integer j for which value = base^j can hold."""
        with mpmath.workdps(50):
            return int(mpmath.nint(self._log_size(value) / self.growth(base)))
