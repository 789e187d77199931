"""Large sums of factored terms, added in an order that keeps the partial sums small."""

from itertools import combinations
from math import log

from .factored import Factored, bounded_product, cleared, common_factor
from .ring import Poly, quotient

# A factored value times a polynomial that is not worth factoring.
Part = tuple[Factored, Poly]

# Below this logarithm of the number of terms, looking for a good order costs more than it saves.
_SMALL = 12.0
_MANY = 12


def added(parts: list[Part]) -> Part:
    """The sum. Terms that share most of their factors are added first, and denominators that
    divide a partial sum are cancelled at once."""
    parts = [part for part in parts if part[0] and not part[1].is_zero()] or parts[:1]
    while len(parts) > _MANY:  # terms of a series: neighbours share most
        pairs = [cancelled(_sum(parts[i : i + 2])) for i in range(0, len(parts), 2)]
        parts = [pair for pair in pairs if not pair[1].is_zero()] or pairs[:1]
    costs: dict[tuple[Factored, Factored], float] = {}

    def cost(pair: tuple[int, int]) -> float:
        first, second = parts[pair[0]], parts[pair[1]]
        if (key := (first[0], second[0])) not in costs:
            costs[key] = _cost([first, second])
        return costs[key]

    while len(parts) > 2 and _cost(parts) > _SMALL:
        i, j = min(combinations(range(len(parts)), 2), key=cost)
        rest = [part for place, part in enumerate(parts) if place not in (i, j)]
        pair = cancelled(_sum([parts[i], parts[j]]))
        parts = rest if pair[1].is_zero() else [pair, *rest]
    return cancelled(_sum(parts))


def sums_to_zero(parts: list[Part]) -> bool:
    factor, poly = added(parts)
    return not factor or factor.ring.vanishes(poly)


def as_parts(values: list[Factored]) -> list[Part]:
    return [(value, value.ring.one) for value in values]


def _cost(parts: list[Part]) -> float:
    common = common_factor([factor for factor, _ in parts])
    return max(
        log(len(poly)) + sum(log(len(p.poly)) * e**0.5 for p, e in (factor / common).primes.items())
        for factor, poly in parts
    )


def _sum(parts: list[Part]) -> Part:
    if len(parts) == 1:
        return parts[0]
    common, cofactors = cleared([factor for factor, _ in parts])
    products = [bounded_product(cofactor, poly) for cofactor, (_, poly) in zip(cofactors, parts)]
    return common, sum(products[1:], products[0])


def cancelled(part: Part, least: int = 50) -> Part:
    """With the denominators that divide the polynomial divided out, if it has `least` terms."""
    factor, poly = part
    if len(poly) < least or poly.is_constant():
        return part
    for prime in factor.poles():
        while factor.primes.get(prime, 0) < 0:
            if (smaller := quotient(poly, prime.poly)) is None:
                break
            factor, poly = factor * Factored.of_prime(factor.ring, prime), smaller
    return factor, poly
