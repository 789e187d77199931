"""The signs and scales in which the book writes primes, and which ones it puts together.

It has (1 - a q^(n-1)) and not (a q^n - q)/q, (N - n) and not -(n - N), and (1 - x^2) in one piece.
"""

from collections.abc import Hashable

from sympy import E, I, S

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.ring import Number, Poly, Prime, rational_content

Exponents = tuple[int, ...]


class Conventions:
    """For one field. The lists hold the positions of the generators that play each part."""

    def __init__(self, field: Field, trigonometric: bool) -> None:
        self.field, self.generators = field, field.generators
        everything = list(enumerate(self.generators))
        q = field.q
        self.of_q = [i for i, g in everything if q is not None and g.base == q]
        self.of_index = field.depending_on(*field.indices)
        self.angles = [i for i, g in everything if g.base is E and g.unit.has(I)]
        if not (trigonometric and field.exact):
            self.angles = []  # what is written may be read again, and sin(phi) would be opaque
        self.symbolic = [i for i, g in everything if g.base.free_symbols or g.unit.free_symbols]
        self.variables = [
            i for i, g in everything if g.base.is_Symbol and g.base.name in ("x", "s")
        ]
        self._conjugates: dict[Prime, str | None] = {}

    def paired(self, value: Factored) -> list[tuple[Hashable, Poly, int]]:
        """The primes, with (1 - u)(1 + u) put together where the book would. Each has a name."""
        partners = {p: partner for p in value.primes if (partner := self._partner(p))}
        if {p.key for p in partners}.isdisjoint(partners.values()):
            return [(p, p.poly, e) for p, e in value.primes.items()]
        done: list[tuple[Hashable, Poly, int]]
        done = [(p, p.poly, e) for p, e in value.primes.items() if p not in partners]
        waiting = sorted((p.key, p.poly, value.primes[p]) for p in partners)
        while waiting:
            name, poly, exponent = waiting.pop(0)
            conjugate = self._conjugate(poly)
            for i, (own, other, e) in enumerate(waiting):
                if other == conjugate and e * exponent > 0:
                    both, joined = min(e, exponent, key=abs), poly * other
                    rest = [(str(joined), joined, both), (name, poly, exponent - both)]
                    waiting[i : i + 1] = [f for f in [*rest, (own, other, e - both)] if f[2]]
                    break
            else:
                done.append((name, poly, exponent))
        return done

    def _partner(self, prime: Prime) -> str | None:
        """The key of the prime with which this one would be put together."""
        if prime not in self._conjugates:
            poly = prime.poly
            pairs = prime.involves(self.of_q + self.angles + self.variables) and (
                self._in_q_alone(poly) or (len(poly) == 2 and self._pairs_up(poly))
            )
            self._conjugates[prime] = str(self._conjugate(poly)) if pairs else None
        return self._conjugates[prime]

    def _in_q_alone(self, poly: Poly) -> bool:
        """Whether it is a polynomial in one root of q, such as 1 + q^(1/2) + q."""
        if len(poly) <= 2 or not self.of_q:
            return False
        first, *others = (i for i, d in enumerate(poly.degrees()) if d)
        return not others and first in self.of_q and self.generators[first].step != 1

    def _conjugate(self, poly: Poly) -> Poly:
        """The monic polynomial with the sign of every other term turned."""
        context = self.field.ring.context
        return context.from_dict({e: -c if i % 2 else c for i, (e, c) in enumerate(poly.terms())})

    def _pairs_up(self, poly: Poly) -> bool:
        special = self.of_q + self.angles + self.variables
        used = [[i for i, e in enumerate(monomial) if e] for monomial in poly.monoms()]
        plain_indices = range(len(self.field.indices))
        return all(i in self.angles for places in used for i in places) or (
            any(all(i in self.of_q for i in places) for places in used)
            and any(i in special for places in used for i in places)
            and not any(i in plain_indices for places in used for i in places)
        )

    def normal_form(self, poly: Poly, terms: list) -> tuple[Number, Exponents]:
        """The number and the monomial to divide a prime by."""
        if len(terms) == 1:
            return terms[0][1], terms[0][0]
        size = len(self.generators)
        shift = [0] * size
        if self.of_q and any(e[i] for e, _ in terms for i in self.of_q):
            lead = min(terms, key=self._q_rank)
            for i in self.of_q:
                shift[i] = (
                    lead[0][i] if len(terms) == 2 and not self._has(terms, self.variables) else 0
                )
            if len(terms) == 2:
                return lead[1], tuple(shift)
        else:
            lead = self._leading(terms)
        for i in self.angles:
            top = max(e[i] for e, _ in terms)
            shift[i] = top // 2 if self._is_symmetric(terms, i, top) else 0
        scale = rational_content([poly])
        return scale if lead[1] > 0 else -scale, tuple(shift)

    @staticmethod
    def _has(terms: list, places: list[int]) -> bool:
        return any(e[i] for e, _ in terms for i in places)

    def _q_rank(self, term: tuple[Exponents, Number]) -> tuple:
        """The term that ranks lowest is written as the 1 of (1 - a q^n)."""
        e = term[0]
        index_powers = [e[i] for i in self.of_index]
        others = sum(d for i, d in enumerate(e) if i not in self.of_q)
        symbolic = [e[i] for i in self.of_q if self.generators[i].unit is not S.One]
        return sum(index_powers), index_powers, others, sum(symbolic), sum(e), [-d for d in e]

    def _leading(self, terms: list) -> tuple[Exponents, Number]:
        """The term that is made positive."""
        if all(c > 0 for _, c in terms):
            return terms[0]
        running = self.of_index + self.variables
        powers = [[e[i] for i in running] for e, _ in terms]
        lead = terms[powers.index(max(powers))]
        fixed = [t for t, own in zip(terms, powers) if not any(own)]
        parameters = [t for t in fixed if any(t[0])]
        indexed = self._has(terms, self.of_index)
        if len(fixed) > len(parameters) and not indexed and (len(terms) == 2 or lead not in fixed):
            return fixed[-1]  # 1 - c, 1 - 2 a x + a^2
        if (
            parameters
            and lead not in fixed
            and all(sum(e[i] for i in self.symbolic) <= 1 for e, _ in terms)
        ):
            bounds = [
                i
                for i, g in enumerate(self.generators)
                if g.base.is_Symbol and g.base.name.isupper()
            ]
            if all(c * lead[1] < 0 for _, c in parameters) and (
                not indexed or self._has(terms, bounds)
            ):
                return parameters[0]  # N - n, a - I s
        return lead

    @staticmethod
    def _is_symmetric(terms: list, i: int, top: int) -> bool:
        mirrored = {(*e[:i], top - e[i], *e[i + 1 :]): c for e, c in terms}
        return top % 2 == 0 and any(mirrored == {e: t * c for e, c in terms} for t in (1, -1))
