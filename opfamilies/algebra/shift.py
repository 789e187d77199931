"""The shift k -> k + 1, as it acts on rational functions of k or of K = q^k.

All that differs between the ordinary and the q-case of an algorithm is a method here.
"""

from abc import ABC, abstractmethod
from math import comb, prod
from typing import TYPE_CHECKING, Any

from sympy import Expr, Symbol

from .factored import Factored, product
from .generators import Generator
from .ring import Poly, Prime, as_integer
from .substitution import Substitution

if TYPE_CHECKING:
    from .field import Field


class Shift(ABC):
    """K -> multiplier * K + addend, on the generator K in which terms are rational.

    >>> from sympy.abc import k, q
    >>> from opfamilies.algebra.field import Field
    >>> plain, basic = Field([], [k]), Field([], [k], q)
    >>> plain.shift(k, 2)(plain.read(k)).equals(plain.read(k + 2))
    True
    >>> basic.shift(k, 2)(basic.read(q**k)).equals(basic.read(q**(k + 2)))
    True
    """

    addend: int
    per_index: int

    def __init__(self, field: "Field") -> None:
        self.field = field
        self._made: dict[tuple[Symbol, int], Substitution] = {}

    def __call__(self, index: Symbol, by: int = 1) -> Substitution:
        if (index, by) not in self._made:
            self._made[index, by] = self.field.at({index: self.field.variable(index) + by})
        return self._made[index, by]

    def variable(self, index: Symbol) -> int:
        """The position of K."""
        return self.positions(index)[-1]

    def positions(self, index: Symbol) -> range:
        """The generators that move with the index: k, and then q^k if there is a q."""
        indices = self.field.indices
        return range(indices.index(index), self.per_index * len(indices), len(indices))

    def generators(self) -> list[Generator]:
        """Those that come first in the field."""
        return list(map(Generator, self.field.indices))

    def images(self, form: Poly) -> list[Factored]:
        """What the `positions` of an index become when it is an integer-linear form."""
        return [self.field.factor(form)]

    @property
    @abstractmethod
    def multiplier(self) -> Factored: ...

    @abstractmethod
    def power(self, exponent: Poly) -> Factored:
        """The multiplier to an integer-linear form in the indices."""

    @abstractmethod
    def coordinate(self, j: int, multiplier: Any) -> Any:
        """K at the index j, as a number of the kind that the multiplier is given in."""

    @abstractmethod
    def vanishing_at(self, index: Symbol, j: int) -> Factored:
        """The simplest polynomial in K that is 0 at index = j."""

    @abstractmethod
    def fixed_prime(self, index: Symbol) -> Prime | None:
        """The prime that is its own shift, up to a constant."""

    @abstractmethod
    def distance(self, u: list[Poly], v: list[Poly]) -> int | None:
        """The only h for which u(k) and v(k + h), given by coefficients, can be proportional."""

    @abstractmethod
    def cancellation(self, a: Factored, b: Factored, variable: int) -> tuple[int, int | None]:
        """For a y(k+1) - b y(k) with a, b of one degree: by how much the top terms lower the
        degree for every y, and the degree of y at which they lower it further."""

    @abstractmethod
    def lowest_power(self, a: Factored, b: Factored, sides: list[Factored], K: int) -> int:
        """A lower bound, at most 0, for the powers of K in y, if a y(k+1) - b y(k) is a side."""

    @abstractmethod
    def indicial(self, coefficients: list[Poly], index: Symbol) -> tuple[Poly, Poly]:
        """For sum of c_i y(k+i) = 0 with y a Laurent polynomial in K: polynomials in K that vanish
        where the index is the lowest power in y, or a bound for it, and where it is the highest."""

    def zero_form(self, prime: Prime) -> list[Poly] | None:
        """The linear forms in the indices whose zeros are those of `prime`; None if unknown."""
        return None if self.field.linear(prime.poly) is None else [prime.poly]


class OrdinaryShift(Shift):
    """k -> k + 1."""

    addend, per_index = 1, 1

    @property
    def multiplier(self) -> Factored:
        return self.field.one

    def power(self, exponent: Poly) -> Factored:
        return self.field.one

    def coordinate(self, j: int, multiplier: Any) -> Any:
        return multiplier * j

    def vanishing_at(self, index: Symbol, j: int) -> Factored:
        return self.field.factor(self.field.variable(index) - j)

    def fixed_prime(self, index: Symbol) -> None:
        return None

    def distance(self, u: list[Poly], v: list[Poly]) -> int | None:
        gap, leads = u[-2] * v[-1] - v[-2] * u[-1], (len(u) - 1) * u[-1] * v[-1]
        return as_integer(self.field.ring.constant_ratio(gap, leads))

    def cancellation(self, a: Factored, b: Factored, variable: int) -> tuple[int, int | None]:
        if not (b / a).end_coefficient(variable, -1).is_one():
            return 0, None
        u, v = self._top_two(a, variable), self._top_two(b, variable)
        gap = self.field.ring.constant_ratio(v[1] * u[0] - u[1] * v[0], u[0] * v[0])
        return 1, as_integer(gap)

    def _top_two(self, value: Factored, variable: int) -> tuple[Poly, Poly]:
        """The two highest coefficients, up to a common factor, without multiplying out."""
        ring = self.field.ring
        first, second = ring.one, ring.zero
        for prime, e in value.involving([variable]).primes.items():
            *_, below, lead = ring.expanded(prime, variable)
            first, second = first * lead, second * lead + first * below * e
        return first, second

    def lowest_power(self, a: Factored, b: Factored, sides: list[Factored], K: int) -> int:
        return 0

    def indicial(self, coefficients: list[Poly], index: Symbol) -> tuple[Poly, Poly]:
        """In powers of the difference operator, each of which lowers the degree by 1."""
        ring, variable = self.field.ring, self.variable(index)
        k, top = ring.gens[variable], {}
        for j in range(len(coefficients)):
            own = ring.reduce(sum(c * comb(i, j) for i, c in enumerate(coefficients)))
            if parts := ring.coefficients(own, variable):
                top[j] = len(parts) - j, parts[-1] * prod(k - d for d in range(j))
        reach = max(size for size, _ in top.values())
        return k, sum(part for size, part in top.values() if size == reach)


class QShift(Shift):
    """K -> qK, for K = q^k."""

    addend, per_index = 0, 2

    def __init__(self, field: "Field", q: Expr) -> None:
        super().__init__(field)
        self._generators = [Generator(q, index) for index in field.indices]
        self._powers: dict[str, Factored] = {}

    def generators(self) -> list[Generator]:
        return super().generators() + self._generators

    def images(self, form: Poly) -> list[Factored]:
        return [*super().images(form), self.power(form)]

    @property
    def multiplier(self) -> Factored:
        return self.field.base

    def power(self, exponent: Poly) -> Factored:
        field, key = self.field, str(exponent)
        if key not in self._powers:
            *slopes, constant = (int(c.p) for c in field.linear(exponent) or ())
            powers = [field.generator(len(slopes) + i, c) for i, c in enumerate(slopes)]
            self._powers[key] = product(field.ring, [field.base**constant, *powers])
        return self._powers[key]

    def coordinate(self, j: int, multiplier: Any) -> Any:
        return multiplier**j

    def vanishing_at(self, index: Symbol, j: int) -> Factored:
        return self.field.one - self.power(self.field.variable(index) - j)

    def fixed_prime(self, index: Symbol) -> Prime:
        return self.field.ring.generator_primes[self.variable(index)]

    def distance(self, u: list[Poly], v: list[Poly]) -> int | None:
        factor, degree = self.field.factor, len(u) - 1
        exponent = self.field.log_q(factor(u[-1]) * factor(v[0]) / (factor(u[0]) * factor(v[-1])))
        return None if exponent is None or exponent % degree else exponent // degree

    def cancellation(self, a: Factored, b: Factored, variable: int) -> tuple[int, int | None]:
        return 0, self.field.log_q((b / a).end_coefficient(variable, -1))

    def lowest_power(self, a: Factored, b: Factored, sides: list[Factored], K: int) -> int:
        prime = self.field.ring.generator_primes[K]
        order_a, order_b = a.primes.get(prime, 0), b.primes.get(prime, 0)
        low = min(side.primes.get(prime, 0) for side in sides if side) - min(order_a, order_b)
        if order_a == order_b:
            cancelling = self.field.log_q((b / a).end_coefficient(K, 0))
            low = low if cancelling is None else min(low, cancelling)
        return min(low, 0)

    def indicial(self, coefficients: list[Poly], index: Symbol) -> tuple[Poly, Poly]:
        ring, variable = self.field.ring, self.variable(index)
        rows = ring.split(list(map(ring.reduce, coefficients)), [variable])
        low, high = (
            sum(c * ring.gens[variable] ** i for i, c in enumerate(rows[end])) for end in (0, -1)
        )
        return low, high

    def zero_form(self, prime: Prime) -> list[Poly] | None:
        field = self.field
        plain = prime.involves(range(len(field.indices)))
        if plain or len(prime.poly) > 2:
            return super().zero_form(prime)
        if len(prime.poly) == 1:
            return []
        first, second = (field.factor(field.ring.context.term(c, e)) for e, c in prime.poly.terms())
        exponent = field.q_exponent(-first / second)
        return [] if exponent is None else [exponent]
