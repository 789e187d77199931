"""Rational functions whose denominators stay factored, while long numerators are left alone."""

from collections.abc import Iterable

from .factored import Factored, bounded_product, cleared
from .ring import Poly
from .substitution import Substitution
from .sums import added, cancelled

# Longer polynomials are seldom products, and proving that takes long.
_WORTH_FACTORING = 24


class SemiFactored:
    """factor * poly. Zero is recognised, with all that the ring knows about its generators.

    >>> from opfamilies.algebra.ring import Ring
    >>> ring = Ring(1, {})
    >>> g = SemiFactored(Factored.of(ring, ring.gens[0]))
    >>> (g * g - g).factored()
    1 * {g0: 1, g0 - 1: 1}
    """

    __slots__ = ("factor", "poly")

    def __init__(self, factor: Factored, poly: Poly | None = None) -> None:
        self.factor, self.poly = factor, factor.ring.one if poly is None else poly

    @staticmethod
    def of(factor: Factored, poly: Poly) -> "SemiFactored":
        """The product, with what is short factored and what divides cancelled."""
        ring = factor.ring
        poly = ring.reduce(poly)
        if not factor or ring.vanishes(poly):
            return SemiFactored(Factored.of_number(ring, 0))
        if len(poly) > _WORTH_FACTORING:
            factor, poly = cancelled((factor, poly), 0)
        if len(poly) > _WORTH_FACTORING:
            return SemiFactored(factor, poly)
        return SemiFactored(factor * Factored.of(ring, poly))

    def __bool__(self) -> bool:
        return bool(self.factor)

    def __neg__(self) -> "SemiFactored":
        return SemiFactored(-self.factor, self.poly)

    def __mul__(self, other: "SemiFactored | Factored") -> "SemiFactored":
        if isinstance(other, Factored):
            return SemiFactored(self.factor * other, self.poly)
        if other.poly.is_one() or self.poly.is_one():
            poly = self.poly if other.poly.is_one() else other.poly
        else:
            poly = self.factor.ring.reduce(bounded_product(self.poly, other.poly))
        return SemiFactored(self.factor * other.factor, poly)

    def __add__(self, other: "SemiFactored") -> "SemiFactored":
        return summed([self, other])

    def __sub__(self, other: "SemiFactored") -> "SemiFactored":
        return summed([self, -other])

    def substituted(self, substitution: Substitution) -> "SemiFactored":
        """The image. Raises `Undefined` if a denominator vanishes."""
        factor = substitution(self.factor)
        if self.poly.is_one():
            return SemiFactored(factor)
        top, bottom = substitution.poly(self.poly)
        return SemiFactored.of(factor / bottom, top)

    def factored(self) -> Factored:
        if not self.poly.is_one():
            factor, poly = cancelled((self.factor, self.poly), 0)
            self.factor, self.poly = factor * Factored.of(factor.ring, poly), factor.ring.one
        return self.factor

    @property
    def support(self) -> frozenset[int]:
        return self.factor.support | {i for i, d in enumerate(self.poly.degrees()) if d > 0}


def summed(values: list[SemiFactored]) -> SemiFactored:
    """The sum of at least one value."""
    if len(values) == 1:
        return values[0]
    return SemiFactored.of(*added([(value.factor, value.poly) for value in values]))


def proportional_polynomials(values: Iterable[SemiFactored]) -> list[Poly]:
    """Polynomials in the same proportion as the values."""
    listed = list(values)
    cofactors = cleared([value.factor for value in listed])[1]
    return [bounded_product(c, value.poly) for c, value in zip(cofactors, listed)]
