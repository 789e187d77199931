"""Generators evaluated at a seeded point, for the questions that algebra alone cannot settle."""

import random
from math import prod
from typing import Any

import flint
import mpmath
from sympy import Rational
from sympy.core.function import AppliedUndef
from sympy.core.sorting import default_sort_key

from ..errors import ParameterError
from .factored import Factored
from .generators import Generator
from .ring import Poly


class Probe:
    """Numerical values of polynomials, with each symbol set to a fixed irregular number."""

    def __init__(self, generators: list[Generator]) -> None:
        self._expressions = [g.value for g in generators]
        unknowns = {u for e in self._expressions for u in e.free_symbols | e.atoms(AppliedUndef)}
        draw = random.Random(1)
        self._point = {
            u: Rational(draw.randrange(300_000, 900_000), 1_000_003)
            for u in sorted(unknowns, key=default_sort_key)
        }
        self._functions = {u: value for u, value in self._point.items() if not u.is_Symbol}
        self._values: dict[tuple[int, int], Any] = {}

    def _generator(self, i: int) -> Any:
        key = i, mpmath.mp.prec
        if key not in self._values:
            expression = self._expressions[i]
            try:
                value = expression.xreplace(self._functions).evalf(
                    mpmath.mp.dps + 5, subs=self._point
                )
                self._values[key] = value._to_mpmath(mpmath.mp.prec, allow_ints=False)
            except (ValueError, TypeError, OverflowError):
                raise ParameterError(f"{expression} has no numerical value") from None
        return self._values[key]

    def _terms(self, poly: Poly) -> list[Any]:
        """In FLINT's balls, which are far faster here than mpmath's numbers."""
        used = [i for i, d in enumerate(poly.degrees()) if d > 0]
        values = {i: flint.acb(self._generator(i).real, self._generator(i).imag) for i in used}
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

    def logarithm(self, value: Factored, base: Factored) -> int:
        """The only integer j for which value = base^j can hold."""
        with mpmath.workdps(50):
            size, unit = (
                mpmath.log(abs(self.value(top) / self.value(bottom)))
                for top, bottom in (value.fraction(), base.fraction())
            )
            if abs(unit) < mpmath.mpf(10) ** -40:
                raise ParameterError("a numerical q of modulus 1 is not supported; use a symbol")
            return int(mpmath.nint(size / unit))
