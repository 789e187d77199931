"""The parameters that the zeros leave open, and the change of variable, from a few coefficients.

If the members are P_n(u x + v), then B_n = u b_n + v and Lambda_n = u^2 lambda_n.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from sympy import Expr, Symbol

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.ring import Prime
from ..errors import NoRelation, Undefined
from ..expressions import is_finite
from ..formulas.linear_factors import LinearFactors, any_root, tidy
from ..notation.factored import polynomial_to_sympy

# The resultant of longer polynomials could take minutes. Giving up can only lose a match.
_LONGEST = 400


@dataclass(frozen=True)
class Sample:
    """The coefficients of the source and of a template at one degree."""

    b: Expr
    lam: Expr
    B: Expr
    Lam: Expr

    def at(self, values: dict[Symbol, Expr]) -> "Sample":
        return Sample(self.b, self.lam, self.B.xreplace(values), self.Lam.xreplace(values))


def conditions(samples: list) -> Iterator[tuple]:
    """Pairs that must be equal, whatever u and v are. The first lambda may be missing."""
    first, second, *rest = samples
    for u in (second, *rest):
        yield (u.B - first.B) ** 2 * second.lam, (u.b - first.b) ** 2 * second.Lam
    for u in rest:
        yield (u.B - first.B) * (second.b - first.b), (second.B - first.B) * (u.b - first.b)
        yield u.Lam * second.lam, second.Lam * u.lam


def solutions(samples: list[Sample], unknowns: list[Symbol]) -> Iterator[dict[Symbol, Expr]]:
    """Values for the unknowns, by resultants. One that no condition fixes is left out."""
    sides = [left - right for left, right in conditions(samples)]
    units = [u.Lam for u in samples[1:2]]
    field = Field([*sides, *units, *unknowns], radicals=True)
    try:
        avoided = {p for u in units for p in field.read(u).primes}
        values = [
            field.read(side).numerator().part(lambda p: p not in avoided)
            for side in sides
            if not _vanishes(field, field.read(side))
        ]
    except Undefined:
        return
    places = [field.position(v) for v in unknowns]
    if not values:
        yield {}
        return
    seen = set()
    for last, prime in _univariate(field, [v.involving(places) for v in values], places):
        variable, rest = (
            unknowns[places.index(last)],
            [v for v, i in zip(unknowns, places) if i != last],
        )
        try:
            roots = LinearFactors.of(polynomial_to_sympy(field, prime.poly), variable).roots
        except NoRelation:
            continue
        for root in (r for r in roots if (variable, r) not in seen):
            seen.add((variable, root))
            known = [u.at({variable: root}) for u in samples]
            if all(is_finite(c) for u in known for c in (u.B, u.Lam)):
                yield from ({variable: root} | more for more in solutions(known, rest))


def _vanishes(field: Field, value: Factored) -> bool:
    return not value or (bool(field.ring.related) and field.ring.vanishes(value.fraction()[0]))


def _univariate(
    field: Field, values: list[Factored], places: list[int]
) -> Iterator[tuple[int, Prime]]:
    """Factors in one unknown, among whose zeros are those of the system."""
    if not all(value.primes for value in values):
        return
    first, *rest = sorted(
        values, key=lambda v: (len(v.support), sum(len(p.poly) for p in v.primes))
    )
    for prime in first.primes:
        own = [i for i in places if prime.degrees[i]]
        if len(own) == 1:
            if len(places) > 1 or field.ring.roots or all(prime in v.primes for v in rest):
                yield own[0], prime
        elif len(prime.poly) <= _LONGEST:
            place = min(own, key=lambda i: prime.degrees[i])
            others = [i for i in places if i != place]
            reduced = [
                _resultant(field, prime, v, place)
                for v in rest[: len(places) + 1]
                if prime not in v.primes
            ]
            reduced = [v.involving(others) for v in reduced if v]
            yield from _univariate(field, reduced, others) if reduced else ()


def _resultant(field: Field, prime: Prime, value: Factored, place: int) -> Factored:
    result = field.one
    for other in value.primes:
        if len(other.poly) > _LONGEST:
            return field.zero
        result *= field.factor(
            prime.poly.resultant(other.poly, place) if other.degrees[place] else other.poly
        )
    return result


def changes(samples: list[Sample]) -> Iterator[tuple[Expr, Expr]]:
    """The u and v; there are two pairs if the family is symmetric."""
    first, second = samples[:2]
    steep = next((u for u in samples[1:] if tidy(u.b - first.b) != 0), None)
    if steep is None:
        root = any_root(second.Lam / second.lam)
        slopes = [root, -root]
    else:
        slopes = [tidy((steep.B - first.B) / (steep.b - first.b))]
    yield from ((u, tidy(first.B - u * first.b)) for u in slopes if u != 0)
