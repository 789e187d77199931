"""The hypergeometric solutions of a recurrence (Petkovsek 1992, van Hoeij 1999; for the q-case,
Abramov, Paule and Petkovsek 1998).

The shift quotient of a solution is a constant, times primes of the first and the last coefficient,
times that of a rational function. Up to shifts there are few choices of primes; for each, the
constant comes from the leading terms, and the rational function from linear algebra.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, product
from math import prod
from operator import mul

from sympy import factorint, sqrt

from ..algebra import factored
from ..algebra.factored import Factored, cleared, common_factor, total
from ..algebra.field import Field
from ..algebra.nullspace import null_space
from ..algebra.ring import Prime, number
from ..algebra.roots import integer_roots
from ..bounds import limits
from ..notation.factored import to_sympy
from ..terms.normal_form import dispersion
from .recurrence import Recurrence


@dataclass(frozen=True, eq=False)
class HypergeometricSolution:
    """rational(n) times the product of ratio(i) for i < n."""

    ratio: Factored
    rational: Factored


class Solver:
    """`complete` says, after the search, that no hypergeometric solution can have been missed.

    >>> from sympy.abc import n
    >>> field = Field([], [n])
    >>> values = {0: 2 * n * (n + 1), 1: -(n**2 + 3 * n - 2), 2: n - 1}
    >>> solver = Solver(Recurrence(field, n, {j: field.read(c) for j, c in values.items()}))
    >>> [to_sympy(field, h.ratio) for h in solver.solutions()], solver.complete
    ([2, n], True)
    """

    def __init__(self, recurrence: Recurrence) -> None:
        self.field, self.index = field, index = recurrence.field, recurrence.index
        self.variable, self.fixed = field.shift.variable(index), field.shift.fixed_prime(index)
        recurrence = recurrence.shifted(-recurrence.lowest)
        values = [recurrence[j] for j in range(recurrence.order + 1)]
        self.coefficients = [c / common_factor(values) for c in values]
        self.complete = not any(
            c.involves(set(field.depending_on(index)) - {self.variable}) for c in values
        )

    def solutions(self) -> Iterator[HypergeometricSolution]:
        """Those with a rational constant first, since a square root calls for a larger field."""
        first, *middle, last = self.coefficients
        if not middle:
            yield HypergeometricSolution(-first / last, self.field.one)
            return
        later = []
        for ratio in self._ratios() if self.complete else ():
            for prime in self._characteristic(ratio):
                if prime.degrees[self.variable] == 1:
                    yield from self._with_constants(ratio, prime)
                else:
                    later.append((ratio, prime))
        for ratio, prime in later:
            yield from self._with_constants(ratio, prime)

    def _moving(self, value: Factored) -> dict[Prime, int]:
        return {
            p: e for p, e in value.involving([self.variable]).primes.items() if p is not self.fixed
        }

    def _ratios(self) -> Iterator[Factored]:
        """A power of one prime from each class of shifts, and in the q-case one of q^n."""
        field, ranges = self.field, dict[Prime, list[int]]()
        for side, value in enumerate((self.coefficients[-1], self.coefficients[0])):
            for prime, e in self._moving(value).items():
                self.complete &= prime.degrees[self.variable] == 1
                known = (p for p in ranges if dispersion(field, p, prime, self.index) is not None)
                ranges.setdefault(next(known, prime), [0, 0])[side] += e
        choices = {p: sorted(range(-low, high + 1), key=abs) for p, (low, high) in ranges.items()}
        if self.fixed is not None:
            orders = [-c.primes.get(self.fixed, 0) for c in self.coefficients]
            choices[self.fixed] = [-slope for slope in self._slopes(orders)]
        limits.require(
            "terms", 10 * prod(map(len, choices.values())), "ten times the number of candidates"
        )
        degrees = self._slopes([c.degree(self.variable) for c in self.coefficients])
        for exponents in product(*choices.values()):
            if sum(e * p.degrees[self.variable] for p, e in zip(choices, exponents)) in degrees:
                yield Factored(
                    field.ring, number(1), {p: e for p, e in zip(choices, exponents) if e}
                )

    def _slopes(self, heights: list[int]) -> list[int]:
        """The whole d for which the greatest of heights[i] + i d is taken twice."""
        points = [(i, h) for i, h in enumerate(heights) if self.coefficients[i]]
        reach = max(h for _, h in points) - min(h for _, h in points)
        tilted = {d: [h + i * d for i, h in points] for d in range(-reach, reach + 1)}
        return [d for d, values in tilted.items() if values.count(max(values)) > 1]

    def _twisted(self, ratio: Factored) -> list[Factored]:
        """The recurrence of y over the term that has this shift quotient."""
        shifts = (self.field.shift(self.index, i)(ratio) for i in range(len(self.coefficients) - 1))
        return list(map(mul, self.coefficients, accumulate(shifts, mul, initial=self.field.one)))

    def _characteristic(self, ratio: Factored) -> list[Prime]:
        """The factors of the polynomial whose roots are the constants, in the index's variable."""
        field, variable, values = self.field, self.variable, self._twisted(ratio)
        top = max(c.degree(variable) for c in values if c)
        parts = [
            c.end_coefficient(variable, -1) * field.generator(variable, i)
            for i, c in enumerate(values)
            if c and c.degree(variable) == top
        ]
        return [p for p in total(parts).involving([variable]).primes if len(p.poly) > 1]

    def _with_constants(self, ratio: Factored, prime: Prime) -> Iterator[HypergeometricSolution]:
        field = self.field
        parts = list(map(field.factor, field.ring.expanded(prime, self.variable)))
        if len(parts) == 3:
            c, b, a = parts
            root = square_root(field, b * b - a * c * field.number(4))
            constants = [(r - b) / a / field.number(2) for r in (root, -root)]
        else:
            constants = [-parts[0] / parts[1]] * (len(parts) == 2)
            self.complete &= len(parts) == 2
        for constant in constants:
            for rational in self._rational_solutions(self._twisted(ratio * constant)):
                yield HypergeometricSolution(ratio * constant, rational)

    def _denominator(self, values: list[Factored]) -> Factored:
        """Abramov's: a pole needs a zero of the first coefficient on its right, and one of the
        last, shifted, on its left."""
        field, index = self.field, self.index
        right, left = (
            self._moving(values[0]),
            self._moving(field.shift(index, 1 - len(values))(values[-1])),
        )
        parts, done = [], set[Prime]()
        for origin in (p for p in right if p not in done):
            near, far = (
                {
                    h: e
                    for p, e in side.items()
                    if (h := dispersion(field, p, origin, index)) is not None
                }
                for side in (right, left)
            )
            done |= {p for p in right if dispersion(field, p, origin, index) is not None}
            limits.require("dispersion", max(far, default=0) - min(near), "the dispersion")
            for h in range(min(near), max(far, default=min(near) - 1) + 1):
                order = min(
                    sum(e for j, e in near.items() if j <= h),
                    sum(e for j, e in far.items() if j >= h),
                )
                parts.append(
                    field.shift(index, h).prime(origin).involving([self.variable]) ** order
                )
        return factored.product(field.ring, parts)

    def _rational_solutions(self, values: list[Factored]) -> list[Factored]:
        field, index, ring = self.field, self.index, self.field.ring
        bottom = self._denominator([c / common_factor(values) for c in values])
        values = [c / field.shift(index, i)(bottom) for i, c in enumerate(values)]
        low, high = (
            integer_roots(field, field.factor(p).primes, index)
            for p in field.shift.indicial(cleared(values)[1], index)
        )
        if not low or not high or max(high) < min(low):
            return []
        limits.require("degree", max(high) - min(low), "the degree of a solution")
        powers = [field.generator(self.variable, d) for d in range(min(low), max(high) + 1)]
        polys = cleared(
            [c * field.shift(index, i)(p) for p in powers for i, c in enumerate(values)]
        )[1]
        columns = [sum(polys[j : j + len(values)]) for j in range(0, len(polys), len(values))]
        basis = null_space(
            ring, ring.split(list(map(ring.reduce, columns)), [self.variable]), len(powers)
        )
        return [total(list(map(mul, vector, powers))) / bottom for vector in basis]


def square_root(field: Field, value: Factored) -> Factored:
    """One of the two. May raise `MissingGenerator`."""
    odd = Factored(field.ring, number(1), {p: 1 for p, e in value.primes.items() if e % 2})
    radicand = to_sympy(field, odd, trigonometric=False).as_coeff_Mul()[1]
    constant = (value / field.read(radicand)).constant
    radicand *= prod(p for p, e in factorint(int(constant.p * constant.q)).items() if e % 2)
    whole = (value / field.read(radicand)).square_root()
    if whole is None:  # algebraic numbers have hidden the square
        return field.read(sqrt(to_sympy(field, value, trigonometric=False).expand()))
    return whole * field.read(sqrt(radicand.expand()))
