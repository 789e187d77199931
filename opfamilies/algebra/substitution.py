"""Ring homomorphisms: shifts of a variable, values for parameters, changes of ring."""

from functools import cached_property, reduce

import flint

from ..errors import Undefined
from .factored import Factored, product
from .ring import Poly, Prime, Ring

_LONG = 50


class Substitution:
    """Replaces generators, all at once, by rational functions in the `target` ring.

    Within one ring, generators without an image stay. Between rings, all need one.
    """

    def __init__(self, source: Ring, target: Ring, images: dict[int, Factored]) -> None:
        self.source, self.target, self.images = source, target, images
        self._tops = list(source.gens)
        for i, image in images.items():
            self._tops[i] = image.fraction()[0]
        self._bottoms = {i: f.denominator() for i, f in images.items() if f.poles()}
        self._one = Factored.of_number(target, 1)
        self._seen: dict[Prime, Factored] = {}
        self._forms: dict[str, Poly] = {}

    def __call__(self, value: Factored) -> Factored:
        """The image of `value`. Raises Undefined if a denominator vanishes."""
        if self.source is self.target and not value.involves(self.images):
            return value
        constant, primes, seen = value.constant, dict[Prime, int](), self._seen
        for prime, exponent in value.primes.items():
            image = seen[prime] if prime in seen else self.prime(prime)
            if exponent < 0 and not image.constant:
                raise Undefined
            constant *= image.constant if exponent == 1 else image.constant**exponent
            for p, e in image.primes.items():
                primes[p] = primes.get(p, 0) + e * exponent
        if 0 in primes.values():
            primes = {p: e for p, e in primes.items() if e}
        return Factored(self.target, constant, primes)

    def prime(self, prime: Prime) -> Factored:
        image = self._seen.get(prime)
        if image is None:
            image = self._seen[prime] = self._image(prime)
        return image

    def _image(self, prime: Prime) -> Factored:
        target = self.target
        if self.source is target and prime.support.isdisjoint(self.images):
            return Factored.of_prime(target, prime)
        if len(prime.poly) == 1 and not target.hidden_zero and not target.roots:
            return self.images[min(prime.support)]
        top, bottom = self.poly(prime.poly)
        if len(top) > 5 and self._only_renames(prime):
            lead = top.leading_coefficient()
            return Factored(target, lead, {target.prime(top / lead): 1})
        if target.hidden_zero and target.vanishes(top):
            return Factored.of_number(target, 0)
        image = Factored.of(target, top)
        return image if bottom is self._one else image / bottom

    def _only_renames(self, prime: Prime) -> bool:
        """Whether its generators become distinct free ones, which leaves it prime."""
        names = {self._new_names.get(i) for i in prime.support}
        return len(names) == len(prime.support) and None not in names

    @cached_property
    def _new_names(self) -> dict[int, int]:
        target = self.target
        free = {p: i for i, p in enumerate(target.generator_primes) if i not in target.related}
        names = {i: i for i in free.values() if self.source is target and i not in self.images}
        for i, image in self.images.items():
            is_prime = image.constant == 1 and list(image.primes.values()) == [1]
            if is_prime and (prime := next(iter(image.primes))) in free:
                names[i] = free[prime]
        return names

    def poly(self, poly: Poly) -> tuple[Poly, Factored]:
        """The image of a polynomial, as a numerator that is neither reduced nor factored."""
        context = self.target.context
        degrees = poly.degrees() if self._bottoms else ()
        divided = [(i, int(degrees[i])) for i in self._bottoms if degrees[i] > 0]
        if not divided:
            return self._composed(poly), self._one
        bottom = product(self.target, [self._bottoms[i] ** d for i, d in divided])
        if len(divided) == 1:
            return self._by_horner(poly, divided[0][0]), bottom
        # Make the polynomial homogeneous, with one more variable for each denominator.
        wide = flint.fmpq_mpoly_ctx.get(("g", len(self._tops) + len(divided)), "lex")
        terms = {(*e, *(d - e[i] for i, d in divided)): c for e, c in poly.terms()}
        bottoms = [self._bottoms[i].fraction()[0] for i, _ in divided]
        return wide.from_dict(terms).compose(*self._tops, *bottoms, ctx=context), bottom

    def form(self, poly: Poly) -> Poly:
        """The image of a polynomial in the indices, which has no denominator."""
        if (key := str(poly)) not in self._forms:
            self._forms[key] = poly.compose(*self._tops, ctx=self.target.context)
        return self._forms[key]

    def _by_horner(self, poly: Poly, variable: int) -> Poly:
        """The numerator of the image, where only one generator's image has a denominator."""
        target, (top, bottom) = self.target, self.images[variable].fraction()
        total, power = target.zero, target.one
        for c in reversed(self.source.coefficients(poly, variable)):
            total, power = total * top + self._composed(c) * power, power * bottom
        return total

    def _composed(self, poly: Poly) -> Poly:
        """FLINT composes term by term, so a long polynomial is only moved where it must be."""
        if self.source is self.target and len(poly) > _LONG:
            degrees = poly.degrees()
            moving = [i for i in self.images if degrees[i] > 0]
            if len(moving) < 2 and not any(len(self._tops[i]) == 1 for i in moving):
                parts = self.source.coefficients(poly, moving[0]) if moving else [poly]
                return reduce(lambda total, c: total * self._tops[moving[0]] + c, reversed(parts))
        return poly.compose(*self._tops, ctx=self.target.context)

    def fraction(self, top: Poly, bottom: Poly) -> tuple[Poly, Poly]:
        """The image of top/bottom, not cancelled."""
        (top, under), (bottom, over) = self.poly(top), self.poly(bottom)
        over, under = (over / under).fraction()
        return top * over, bottom * under
