"""Rational functions too large to be worth factoring, such as a polynomial of high degree."""

from ..errors import Undefined
from .factored import Factored
from .ring import Poly, Ring
from .substitution import Substitution


class Quotient:
    """top/bottom in lowest terms, in the free ring."""

    __slots__ = ("ring", "top", "bottom")

    def __init__(self, ring: Ring, top: Poly, bottom: Poly, is_reduced: bool = False) -> None:
        if bottom.is_zero():
            raise Undefined
        is_reduced = is_reduced or bottom.is_constant() or (len(top) == 1 and top.is_constant())
        if not (is_reduced or (common := top.gcd(bottom)).is_one()):
            top, bottom = top / common, bottom / common
        if (lead := bottom.leading_coefficient()) != 1:
            top, bottom = top / lead, bottom / lead
        self.ring, self.top, self.bottom = ring, top, bottom

    @staticmethod
    def of(value: Factored) -> "Quotient":
        return Quotient(value.ring, *value.fraction(), is_reduced=True)

    def fraction(self) -> tuple[Poly, Poly]:
        return self.top, self.bottom

    def factored(self) -> Factored:
        if self.vanishes():
            return Factored.of_number(self.ring, 0)
        return Factored.of(self.ring, self.top) / Factored.of(self.ring, self.bottom)

    def vanishes(self) -> bool:
        return self.ring.vanishes(self.top)

    def __mul__(self, other: "Quotient | Factored") -> "Quotient":
        if self.top.is_zero():
            return self
        return self._times(*other.fraction())

    def __truediv__(self, other: "Quotient | Factored") -> "Quotient":
        return self._times(*reversed(other.fraction()))

    def _times(self, top: Poly, bottom: Poly) -> "Quotient":
        """Cancelling crosswise takes the gcds of the factors, which are smaller."""
        if bottom.is_one() and self.bottom.is_one():
            return Quotient(self.ring, self.top * top, bottom)
        first, second = Quotient(self.ring, self.top, bottom), Quotient(self.ring, top, self.bottom)
        return Quotient(self.ring, first.top * second.top, first.bottom * second.bottom, True)

    def __pow__(self, exponent: int) -> "Quotient":
        return Quotient(self.ring, self.top**exponent, self.bottom**exponent, is_reduced=True)

    def __neg__(self) -> "Quotient":
        return Quotient(self.ring, -self.top, self.bottom, is_reduced=True)

    def __add__(self, other: "Quotient") -> "Quotient":
        if self.top.is_zero() or other.top.is_zero():
            return other if self.top.is_zero() else self
        if self.bottom == other.bottom:
            return Quotient(self.ring, self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        left, right = other.bottom / common, self.bottom / common
        # Only the common denominator can cancel (Henrici).
        rest = Quotient(self.ring, self.top * left + other.top * right, common)
        bottom = self.ring.one if rest.top.is_zero() else rest.bottom * left * right
        return Quotient(self.ring, rest.top, bottom, is_reduced=True)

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
