"""Rational functions kept as products of primes, so that products and quotients cost nothing."""

from collections.abc import Callable, Iterable
from math import comb, isqrt, prod
from operator import attrgetter

from ..bounds import limits
from ..errors import Undefined
from .ring import ONE, Number, Poly, Prime, Ring, number

_SUPPORT = attrgetter("support")


class Factored:
    """constant * product of prime^exponent. Immutable; zero has the constant 0.

    >>> ring = Ring(1, {})
    >>> (g,) = ring.gens
    >>> Factored.of(ring, 2 * g**2 - 2) / Factored.of(ring, g + 1)
    2 * {g0 - 1: 1}
    """

    __slots__ = ("ring", "constant", "primes", "_fraction")

    def __init__(self, ring: Ring, constant: Number, primes: dict[Prime, int]) -> None:
        self.ring = ring
        self.constant = constant
        self.primes = primes if constant else {}
        self._fraction: tuple[Poly, Poly] | None = None

    @staticmethod
    def of(ring: Ring, poly: Poly) -> "Factored":
        return Factored(ring, *ring.factor(poly))

    @staticmethod
    def of_number(ring: Ring, value: Number | int) -> "Factored":
        return Factored(ring, number(value), {})

    @staticmethod
    def of_prime(ring: Ring, prime: Prime, exponent: int = 1) -> "Factored":
        return Factored(ring, ONE, {prime: exponent} if exponent else {})

    def __bool__(self) -> bool:
        return bool(self.constant)

    def __repr__(self) -> str:
        return f"{self.constant} * {self.primes}"

    @property
    def key(self) -> tuple:
        """Equal for equal values. An fmpq is slow to hash."""
        return self.constant == ONE or str(self.constant), frozenset(self.primes.items())

    def __mul__(self, other: "Factored") -> "Factored":
        if not self.primes or not other.primes:
            return Factored(self.ring, self.constant * other.constant, self.primes or other.primes)
        primes = _merged(self.primes, other.primes, 1)
        return Factored(self.ring, self.constant * other.constant, primes)

    def __truediv__(self, other: "Factored") -> "Factored":
        if not other.constant:
            raise Undefined
        primes = _merged(self.primes, other.primes, -1) if other.primes else self.primes
        return Factored(self.ring, self.constant / other.constant, primes)

    def __pow__(self, exponent: int) -> "Factored":
        if exponent == 1:
            return self
        if exponent < 0 and not self.constant:
            raise Undefined
        primes = {p: e * exponent for p, e in self.primes.items()} if exponent else {}
        return Factored(self.ring, self.constant**exponent, primes)

    def __neg__(self) -> "Factored":
        return Factored(self.ring, -self.constant, self.primes)

    def __add__(self, other: "Factored") -> "Factored":
        return total([self, other])

    def __sub__(self, other: "Factored") -> "Factored":
        return total([self, -other])

    def fraction(self) -> tuple[Poly, Poly]:
        """The numerator and the monic denominator, multiplied out."""
        if self._fraction is None:
            one = self.ring.one
            sides = [one, one]
            for prime, e in self.primes.items():
                power = prime.poly if e == 1 or e == -1 else _power(prime.poly, abs(e))
                side = sides[e < 0]
                sides[e < 0] = power if side is one else bounded_product(side, power)
            over = sides[0] if self.constant == ONE else sides[0] * self.constant
            self._fraction = over, sides[1]
        return self._fraction

    def part(self, wanted: Callable[[Prime], bool]) -> "Factored":
        """The product of the wanted primes, without the constant."""
        return Factored(self.ring, ONE, {p: e for p, e in self.primes.items() if wanted(p)})

    def involving(self, variables: Iterable[int]) -> "Factored":
        absent = frozenset(variables).isdisjoint
        return Factored(
            self.ring, ONE, {p: e for p, e in self.primes.items() if not absent(p.support)}
        )

    @property
    def support(self) -> frozenset[int]:
        """The generators that occur."""
        return frozenset().union(*map(_SUPPORT, self.primes))

    def algebraic_part(self) -> "Factored":
        """The product of the primes that are algebraic numbers."""
        return self.part(lambda prime: prime.support <= self.ring.roots.keys())

    def involves(self, variables: Iterable[int]) -> bool:
        return not all(map(frozenset(variables).isdisjoint, map(_SUPPORT, self.primes)))

    def numerator(self) -> "Factored":
        return Factored(self.ring, self.constant, {p: e for p, e in self.primes.items() if e > 0})

    def denominator(self) -> "Factored":
        return Factored(self.ring, ONE, {p: -e for p, e in self.primes.items() if e < 0})

    def poles(self) -> list[Prime]:
        return [p for p, e in self.primes.items() if e < 0]

    def degree(self, variable: int) -> int:
        return sum(e * p.degrees[variable] for p, e in self.primes.items())

    def end_coefficient(self, variable: int, which: int) -> "Factored":
        """The quotient of the leading (-1) or the constant (0) coefficients in one generator."""
        ring, moving = self.ring, self.involving([variable])
        ends = [
            Factored.of(ring, ring.expanded(p, variable)[which]) ** e
            for p, e in moving.primes.items()
        ]
        return product(ring, [self / moving, *ends])

    def equals(self, other: "Factored") -> bool:
        if not self.ring.roots or not other:
            return self.constant == other.constant and self.primes == other.primes
        top, bottom = (self / other).fraction()
        return bool(self.ring.reduce(top - bottom).is_zero())

    def square_root(self) -> "Factored | None":
        """A square root, if the constant and the primes show one."""
        top, bottom = int(self.constant.p), int(self.constant.q)
        if top < 0 or any(e % 2 for e in self.primes.values()):
            return None
        root = number(isqrt(top), isqrt(bottom))
        primes = {p: e // 2 for p, e in self.primes.items()}
        return Factored(self.ring, root, primes) if root**2 == self.constant else None

    def is_one(self) -> bool:
        if not self.ring.roots:
            return not self.primes and self.constant == 1
        return self.equals(Factored.of_number(self.ring, 1))

    def logarithmic_derivative(self, variable: int) -> "Factored":
        ring = self.ring
        return total(
            [Factored.of_number(ring, 0)]
            + [
                Factored.of(ring, p.poly.derivative(variable) * e) / Factored.of_prime(ring, p)
                for p, e in self.involving([variable]).primes.items()
            ]
        )


def product(ring: Ring, factors: Iterable[Factored]) -> Factored:
    constant = ONE
    primes: dict[Prime, int] = {}
    for factor in factors:
        constant *= factor.constant
        for prime, exponent in factor.primes.items():
            primes[prime] = primes.get(prime, 0) + exponent
    if 0 in primes.values():
        primes = {p: e for p, e in primes.items() if e}
    return Factored(ring, constant, primes)


def common_factor(values: list[Factored]) -> Factored:
    """Each prime to its least exponent: dividing by this leaves coprime polynomials."""
    least, *others = [value.primes for value in values if value.constant] or [{}]
    for primes in others:
        least = {p: e for p, e in least.items() if e < 0 or p in primes}
        for prime, e in primes.items():
            if e < least.get(prime, 0):
                least[prime] = e
    return Factored(values[0].ring, ONE, least.copy())


def cleared(values: list[Factored]) -> tuple[Factored, list[Poly]]:
    """The common factor of `values`, and the polynomials that remain."""
    common = common_factor(values)
    return common, [(value / common).fraction()[0] for value in values]


def total(values: list[Factored]) -> Factored:
    """The sum. Only what the terms do not share is multiplied out and factored again."""
    common, polys = cleared(values)
    return common * Factored.of(common.ring, sum(polys[1:], polys[0]))


def _merged(first: dict[Prime, int], second: dict[Prime, int], sign: int) -> dict[Prime, int]:
    merged = first.copy()
    for prime, exponent in second.items():
        exponent = merged.get(prime, 0) + sign * exponent
        if exponent:
            merged[prime] = exponent
        else:
            del merged[prime]
    return merged


def _power(poly: Poly, exponent: int) -> Poly:
    if len(poly) > 1:
        _require_size([(poly, exponent)])
    return poly**exponent


def bounded_product(first: Poly, second: Poly) -> Poly:
    """The product, unless it would fill the memory."""
    if len(first) * len(second) > 20 * limits.terms:
        _require_size([(first, 1), (second, 1)], slack=20)
    result = first * second
    if len(result) > limits.terms:
        limits.require("terms", len(result), "the number of terms in an expansion")
    return result


def _require_size(powers: list[tuple[Poly, int]], slack: int = 1) -> None:
    """Refuse a product by the least of three upper bounds on its number of terms."""
    choices = prod(comb(len(poly) + e - 1, e) for poly, e in powers)
    if choices > limits.terms:
        degrees = [sum(c) for c in zip(*([e * int(d) for d in p.degrees()] for p, e in powers))]
        used = sum(1 for degree in degrees if degree)
        simplex = comb(sum(e * int(p.total_degree()) for p, e in powers) + used, used)
        bound = min(choices, simplex, prod(degree + 1 for degree in degrees))
        limits.require("terms", bound // slack, "the number of terms in an expansion")
