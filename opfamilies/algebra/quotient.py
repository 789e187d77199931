"""Rational functions too large to be worth factoring, such as a polynomial of high degree."""

from ..errors import Undefined
from .factored import Factored
from .ring import Poly, Ring
from .substitution import Substitution


class Quotient:
    """top/bottom in lowest terms, in the free ring."""

    __slots__ = ("ring", "top", "bottom")

    def __init__(self, ring: Ring, top: Poly, bottom: Poly) -> None:
        if bottom.is_zero():
            raise Undefined
        if not bottom.is_constant():
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        lead = bottom.leading_coefficient()
        self.ring, self.top, self.bottom = ring, top / lead, bottom / lead

    @staticmethod
    def of(value: Factored) -> "Quotient":
        return Quotient(value.ring, *value.fraction())

    def fraction(self) -> tuple[Poly, Poly]:
        return self.top, self.bottom

    def factored(self) -> Factored:
        if self.vanishes():
            return Factored.of_number(self.ring, 0)
        return Factored.of(self.ring, self.top) / Factored.of(self.ring, self.bottom)

    def vanishes(self) -> bool:
        return self.ring.vanishes(self.top)

    def __mul__(self, other: "Quotient | Factored") -> "Quotient":
        top, bottom = other.fraction()
        return Quotient(self.ring, self.top * top, self.bottom * bottom)

    def __truediv__(self, other: "Quotient | Factored") -> "Quotient":
        top, bottom = other.fraction()
        return Quotient(self.ring, self.top * bottom, self.bottom * top)

    def __pow__(self, exponent: int) -> "Quotient":
        return Quotient(self.ring, self.top**exponent, self.bottom**exponent)

    def __neg__(self) -> "Quotient":
        return Quotient(self.ring, -self.top, self.bottom)

    def __add__(self, other: "Quotient") -> "Quotient":
        common = self.bottom.gcd(other.bottom)
        left, right = other.bottom / common, self.bottom / common
        return Quotient(self.ring, self.top * left + other.top * right, self.bottom * left)

    def __sub__(self, other: "Quotient") -> "Quotient":
        return self + -other

    def substituted(self, substitution: Substitution) -> "Quotient":
        return Quotient(substitution.target, *substitution.fraction(self.top, self.bottom))

    def derivative(self, variable: int) -> "Quotient":
        top, bottom = self.top, self.bottom
        numerator = top.derivative(variable) * bottom - top * bottom.derivative(variable)
        return Quotient(self.ring, numerator, bottom * bottom)


def numerators(values: list[Quotient]) -> list[Poly]:
    """The values times their least common denominator."""
    common = values[0].ring.one
    for value in values:
        common = common * (value.bottom / common.gcd(value.bottom))
    return [value.top * (common / value.bottom) for value in values]
