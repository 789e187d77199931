"""Polynomials over Q in numbered generators, some of which may be algebraic."""

import math
from collections.abc import Callable, Iterable
from itertools import compress, count
from typing import Any

import flint
from flint.utils.flint_exceptions import DomainError
from sympy import Integer, Rational

from ..caches import cached

Poly = Any  # flint.fmpq_mpoly
Number = Any  # flint.fmpq
number = flint.fmpq
ONE = number(1)
_LONG = 40  # terms of a polynomial that is slow to spell
_MOST_CHARACTERS = 300_000


class Prime:
    """A monic irreducible polynomial. Each ring makes it once, so identity is equality."""

    __slots__ = ("poly", "degrees", "support", "_key")

    def __init__(self, poly: Poly, key: str | None = None, degrees: tuple[int, ...] = ()) -> None:
        self.poly = poly
        self._key = key
        self.degrees = degrees or tuple(map(int, poly.degrees()))
        self.support = frozenset(compress(count(), self.degrees))

    @property
    def key(self) -> str:
        self._key = self._key or str(self.poly)
        return self._key

    def involves(self, variables: Iterable[int]) -> bool:
        return not self.support.isdisjoint(variables)

    def __repr__(self) -> str:
        return self.key


class _FreeRing:
    """What has been found out about the polynomials in `size` free generators."""

    def __init__(self, size: int) -> None:
        self.context = flint.fmpq_mpoly_ctx.get(("g", size), "lex")
        self.gens: tuple[Poly, ...] = self.context.gens()
        self.generator_primes = [
            Prime(g, f"g{i}", (0,) * i + (1,) + (0,) * (size - i - 1))
            for i, g in enumerate(self.gens)
        ]
        self.primes = {prime.key: prime for prime in self.generator_primes}
        self.long_primes: dict[int, list[Prime]] = {}  # by their number of terms
        self.factored: dict[str, dict[Prime, int]] = {}
        self.expanded: dict[tuple[Prime, int], list[Poly]] = {}
        self.characters = 0


@cached(16)
def _latest(size: int) -> list[_FreeRing]:
    return [_FreeRing(size)]


def _knowledge(size: int) -> _FreeRing:
    """Rings of one size share their primes, until those fill too much memory."""
    slot = _latest(size)
    if slot[0].characters > _MOST_CHARACTERS:
        slot[0] = _FreeRing(size)
    return slot[0]


class Ring:
    """Q[g_0, g_1, ...], where `roots[i] = (d, c)` means that g_i^d = c.

    Arithmetic is done in the free ring; `reduce` applies the relations. That is enough, since
    only a test for zero can tell the two apart.
    """

    def __init__(self, size: int, roots: dict[int, tuple[int, int]]) -> None:
        self._known = known = _knowledge(size)
        self.context, self.gens = known.context, known.gens
        self.roots: dict[int, tuple[int, Any]] = dict(roots)
        self.radicals: dict[int, Poly] = {}  # those roots whose c is a polynomial
        self.origin = (0,) * size
        self.zero, self.one = self.constant(0), self.constant(1)
        # Set where generators may have relations unknown to us, such as sin(t) and cos(t).
        self.hidden_zero: Callable[[Poly], bool] | None = None
        # The generators that have relations, known or not.
        self.related = set(roots)
        self._relations = [self.gens[i] ** d - c for i, (d, c) in roots.items()]
        self._primes, self._factored, self._expanded = known.primes, known.factored, known.expanded
        self.generator_primes = known.generator_primes

    def constant(self, value: Any) -> Poly:
        return self.context.constant(value)

    def adjoin_radical(self, position: int, radicand: Poly) -> None:
        """Let a generator be the square root of a polynomial in the free ones."""
        self.roots[position], self.radicals[position] = (2, radicand), radicand
        self.related.add(position)

    def prime(self, monic: Poly) -> Prime:
        if len(monic) > _LONG:
            alike = self._known.long_primes.setdefault(len(monic), [])
            if (found := next((p for p in alike if p.poly == monic), None)) is None:
                alike.append(found := Prime(monic))
                self._known.characters += 20 * len(monic)
            return found
        key = str(monic)
        found = self._primes.get(key)
        if found is None:
            found = self._primes[key] = Prime(monic, key)
            self._known.characters += len(key)
        return found

    def reduce(self, poly: Poly) -> Poly:
        if not self.roots:
            return poly
        for i, radicand in self.radicals.items():
            if poly.degrees()[i] > 1:
                parts = enumerate(self.coefficients(poly, i))
                poly = sum(c * radicand ** (e // 2) * self.gens[i] ** (e % 2) for e, c in parts)
        for relation in self._relations:
            poly = poly % relation
        return poly

    def vanishes(self, poly: Poly) -> bool:
        """Whether `poly` is zero, given all that is known about the generators."""
        poly = self.reduce(poly)
        if poly.is_zero():
            return True
        if self.hidden_zero is None or len(poly) == 1:
            return False
        degrees = poly.degrees()
        return any(degrees[i] for i in self.related - self.roots.keys()) and self.hidden_zero(poly)

    def factor(self, poly: Poly) -> tuple[Number, dict[Prime, int]]:
        """The constant and the primes of `poly`. The caller must not change the dictionary."""
        poly = self.reduce(poly)
        degree = poly.total_degree()
        if degree <= 0:
            return constant_value(poly), {}
        lead = poly.leading_coefficient()
        monic = poly if lead == ONE else poly / lead
        if degree == 1:
            return lead, {self.prime(monic): 1}
        if len(poly) > _LONG:
            return lead, self._factor(monic)
        key = str(monic)
        if key not in self._factored:
            self._known.characters += len(key)
            self._factored[key] = (
                {self._primes[key]: 1} if key in self._primes else self._factor(monic)
            )
        return lead, self._factored[key]

    def _factor(self, poly: Poly) -> dict[Prime, int]:
        """The primes of a monic polynomial."""
        if len(poly) == 1:
            return {p: int(e) for p, e in zip(self.generator_primes, poly.monomial(0)) if e}
        if len(poly) == 2 and (primes := self._of_binomial(poly)) is not None:
            return primes
        degrees = poly.degrees()
        if 1 in degrees:  # apart from its content, a linear polynomial is prime
            common = content(self.coefficients(poly, degrees.index(1)))
            return {**self.factor(common)[1], self.prime(poly / common): 1}
        return {self.prime(p / p.leading_coefficient()): int(e) for p, e in poly.factor()[1]}

    def _of_binomial(self, poly: Poly) -> dict[Prime, int] | None:
        """A monomial times a prime or a difference of squares. The q-case is full of them."""
        first, second = poly.monoms()
        period = math.gcd(*(int(a - b) for a, b in zip(first, second)))
        monomial = poly.term_content()
        rest = poly / monomial
        if period == 1:
            return {**self._factor(monomial), self.prime(rest): 1}
        if period % 2 or rest.coefficient(1) != -1:
            return None
        u, v = (self.context.term(ONE, tuple(e // 2 for e in own)) for own in rest.monoms())
        return {**self._factor(monomial), **self._factor(u - v), **self._factor(u + v)}

    def expanded(self, prime: Prime, variable: int) -> list[Poly]:
        """The `coefficients` of a prime. The caller must not change the list."""
        key = prime, variable
        if key not in self._expanded:
            self._expanded[key] = self.coefficients(prime.poly, variable)
        return self._expanded[key]

    def coefficients(self, poly: Poly, variable: int) -> list[Poly]:
        """The coefficients of `poly` in one generator, lowest first."""
        gen, degree = self.gens[variable], int(poly.degrees()[variable])
        if degree > 4:  # halve, so that no term is moved many times
            high, low = divmod(poly, gen ** (degree // 2))
            lower = self.coefficients(low, variable)
            gap = [self.zero] * (degree // 2 - len(lower))
            return lower + gap + self.coefficients(high, variable)
        found = []
        for _ in range(degree):
            poly, low = divmod(poly, gen)
            found.append(low)
        return [*found, poly] if degree >= 0 else []

    def split(self, polys: list[Poly], variables: Iterable[int]) -> list[list[Poly]]:
        """For each monomial in `variables`, the row of its coefficients in `polys`."""
        rows = [polys]
        for variable in variables:
            columns = [[self.coefficients(poly, variable) for poly in row] for row in rows]
            rows = [
                [entry[i] if i < len(entry) else self.zero for entry in row]
                for row in columns
                for i in range(max(map(len, row)))
            ]
        return [row for row in rows if not all(entry.is_zero() for entry in row)]

    def constant_ratio(self, top: Poly, bottom: Poly) -> Number | None:
        """top/bottom if that is a rational number."""
        top, bottom = self.reduce(top), self.reduce(bottom)
        if top.is_zero():
            return number(0)
        ratio = top.leading_coefficient() / bottom.leading_coefficient()
        return ratio if top == bottom * ratio else None


def terms_of(poly: Poly) -> list[tuple[tuple[int, ...], Number]]:
    """The exponents, as Python's integers, and the coefficient of each term."""
    return [(tuple(map(int, e)), c) for e, c in zip(poly.monoms(), poly.coeffs())]


def rational(value: Number) -> Rational:
    top, bottom = int(value.p), int(value.q)
    return Integer(top) if bottom == 1 else Rational(top, bottom)


def constant_value(poly: Poly) -> Number:
    return number(0) if poly.is_zero() else poly.leading_coefficient()


def as_integer(value: Number | None) -> int | None:
    return int(value.p) if value is not None and value.q == 1 else None


def quotient(top: Poly, bottom: Poly) -> Poly | None:
    """top/bottom, if that is a polynomial."""
    try:
        return top / bottom
    except DomainError:
        return None


def square_root(poly: Poly) -> Poly | None:
    try:
        return poly.sqrt()
    except DomainError:
        return None


def content(polys: Iterable[Poly]) -> Poly:
    """The monic gcd, taken smallest first so that it reaches 1 early."""
    first, *rest = sorted((p for p in polys if not p.is_zero()), key=len)
    common = first / first.leading_coefficient()
    for poly in rest:
        if common.is_constant():
            break
        common = common.gcd(poly)
    return common


def rational_content(polys: Iterable[Poly]) -> Number:
    """The positive number by which to divide so that all coefficients become coprime integers."""
    common = number(0)
    for poly in polys:
        for coefficient in poly.coeffs():
            common = common.gcd(coefficient)
    return common
