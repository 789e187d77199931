"""The hypergeometric solutions of a recurrence (Petkovsek 1992, van Hoeij 1999; for the q-case,
Abramov, Paule and Petkovsek 1998).

The shift quotient of a solution is a constant, times primes of the first and the last coefficient,
times that of a rational function. Up to shifts there are few choices of primes; for each, the
constant comes from the leading terms, and the rational function from linear algebra.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, combinations, islice, product
from math import prod
from operator import mul

from sympy import factorint, sqrt

from ..algebra import factored
from ..algebra.extension import split_over_extension
from ..algebra.factored import Factored, cleared, common_factor, total
from ..algebra.field import Field
from ..algebra.modular import Reduction, has_twin_roots, random_point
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
    ([2, n - 1], True)
    """

    def __init__(self, recurrence: Recurrence) -> None:
        self.field, self.index = field, index = recurrence.field, recurrence.index
        self.variable, self.fixed = field.shift.variable(index), field.shift.fixed_prime(index)
        recurrence = recurrence.shifted(-recurrence.lowest)
        values = [recurrence[j] for j in range(recurrence.order + 1)]
        if field.ring.roots and recurrence.order > 1:
            values = [
                split_over_extension(field, c, self.variable) if _is_short(c) else c for c in values
            ]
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
        groups: dict[Hashable, list[Factored]] = {}
        for ratio in self._ratios() if self.complete else ():
            groups.setdefault(self._type_at_the_ends(ratio), []).append(ratio)
        self.complete &= len(groups) <= limits.cases
        for degree in (1, 2):
            for group in list(groups.values())[: limits.cases]:
                if any(
                    all(self._exponents(self._twisted(r))) for r in self._scaled(group[0], degree)
                ):
                    self.complete &= len(group) <= limits.cases
                    for ratio in (
                        r for u in group[: limits.cases] for r in self._scaled(u, degree)
                    ):
                        for rational in self._rational_solutions(self._twisted(ratio)):
                            yield HypergeometricSolution(ratio, rational)

    def _type_at_the_ends(self, ratio: Factored) -> Hashable:
        """Equal for ratios whose solutions have the same exponents at 0 and infinity, but for
        integers. So one of them can rule out all (Fuchs' relation)."""
        field, variable = self.field, self.variable
        degree = ratio.degree(variable)
        if self.fixed is not None:
            moving = ratio.part(lambda p: p is not self.fixed)
            ends = moving.end_coefficient(variable, 0) / moving.end_coefficient(variable, -1)
            rest = ends.part(lambda p: p not in field.base.primes)
            return degree, moving.degree(variable), ends.constant, frozenset(rest.primes.items())
        offset = field.ring.zero
        for prime, e in ratio.primes.items():
            *_, second, lead = field.ring.expanded(prime, variable)
            if not lead.is_constant():
                return ratio
            offset += second / lead * e
        return degree, str(offset - offset[field.ring.origin].floor())

    def _moving(self, value: Factored) -> dict[Prime, int]:
        return {
            p: e for p, e in value.involving([self.variable]).primes.items() if p is not self.fixed
        }

    def _ratios(self) -> Iterator[Factored]:
        """A power of one prime from each class of shifts, and in the q-case one of q^n."""
        field, choices = self.field, dict[Prime, list[int]]()
        for prime, places in self._classes().items():
            choices[prime] = sorted(self._growths(prime, places), key=abs)
            # Conjugate roots could grow differently, and we take them only together.
            self.complete &= prime.degrees[self.variable] == 1 or len(choices[prime]) <= 1
        if self.fixed is not None:
            orders = [-c.primes.get(self.fixed, 0) for c in self.coefficients]
            choices[self.fixed] = [-slope for slope in self._slopes(orders)]
        degrees = self._slopes([c.degree(self.variable) for c in self.coefficients])
        every = islice(product(*choices.values()), 4 * limits.cases)
        weights = [p.degrees[self.variable] for p in choices]
        fitting = [own for own in every if sum(map(mul, own, weights)) in degrees]
        # Past the limits we only fail to find a solution, and do not claim that there is none.
        self.complete &= prod(map(len, choices.values())) <= 4 * limits.cases
        for own in sorted(fitting, key=lambda own: sum(map(abs, own))):
            yield Factored(field.ring, number(1), {p: e for p, e in zip(choices, own) if e})

    def _classes(self) -> dict[Prime, list[int]]:
        """A prime from each class, and the shifts of the outer coefficients that it divides."""
        found: dict[Prime, list[int]] = {}
        for prime in (*self._moving(self.coefficients[-1]), *self._moving(self.coefficients[0])):
            gaps = ((p, dispersion(self.field, prime, p, self.index)) for p in found)
            known, gap = next(((p, h) for p, h in gaps if h is not None), (prime, 0))
            found.setdefault(known, []).append(-gap)
        return found

    def _growths(self, prime: Prime, places: list[int]) -> range:
        """By how much the order of a solution at the prime can change across its class."""
        limits.require("dispersion", max(places) - min(places), "the dispersion")
        shifts = [self.field.shift(self.index, j) for j in range(min(places), max(places) + 1)]
        steps = [list(map(shift, self.coefficients)) for shift in shifts]
        backwards = [step[::-1] for step in reversed(steps)]
        return range(_least_growth(steps, prime), 1 - _least_growth(backwards, prime))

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

    def _scaled(self, ratio: Factored, degree: int) -> Iterator[Factored]:
        """The ratio times each constant that is rational (1), or else quadratic (2)."""
        field = self.field
        for prime in self._characteristic(ratio):
            parts = list(map(field.factor, field.ring.expanded(prime, self.variable)))
            self.complete &= len(parts) <= 3
            if len(parts) == 2 == degree + 1:
                yield ratio * -parts[0] / parts[1]
            elif len(parts) == 3 == degree + 1:
                c, b, a = parts
                root = square_root(field, b * b - a * c * field.number(4))
                yield from (ratio * (r - b) / a / field.number(2) for r in (root, -root))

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

    def _exponents(self, values: list[Factored]) -> list[set[int]]:
        """Those that the lowest and the highest term of a solution can have."""
        field, index = self.field, self.index
        equations = field.shift.indicial(cleared(values)[1], index)
        return [set(integer_roots(field, field.factor(p).primes, index)) for p in equations]

    def _rational_solutions(self, values: list[Factored]) -> list[Factored]:
        field, index, ring = self.field, self.index, self.field.ring
        bottom = self._denominator([c / common_factor(values) for c in values])
        values = [c / field.shift(index, i)(bottom) for i, c in enumerate(values)]
        low, high = self._exponents(values)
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


def may_interlace(recurrence: Recurrence, period: int) -> bool:
    """Whether a solution could be hypergeometric on each residue class, and not on all integers.

    Two characteristic roots on one edge of Newton's polygon then differ by a root of unity, and
    perhaps by a small power of q.
    """
    field, variable = recurrence.field, recurrence.field.shift.variable(recurrence.index)
    if (point := random_point(field.ring, 40)) is None:
        return True
    image = Reduction(field.ring, variable, point)
    used = {j - recurrence.lowest: c for j, c in recurrence.coefficients.items() if c}
    degrees = {j: c.degree(variable) for j, c in used.items()}
    multipliers = [image(field.shift.multiplier)[0] ** d for d in range(-8, 9)]
    for slope in {Fraction(degrees[i] - degrees[j], j - i) for i, j in combinations(used, 2)}:
        heights = {j: d + j * slope for j, d in degrees.items()}
        edge = [j for j in used if heights[j] == max(heights.values())]
        poly = sum(image(used[j].end_coefficient(variable, -1)) * image.x**j for j in edge)
        if has_twin_roots(poly, period, multipliers):
            return True
    return False


def _is_short(value: Factored) -> bool:
    """Whether SymPy can factor it over the algebraic numbers in little time."""
    return all(len(prime.poly) <= 8 for prime in value.primes)


def _least_growth(steps: list[list[Factored]], prime: Prime) -> int:
    """The least order at the prime in a product of companion matrices (van Hoeij 1999)."""
    ring, order = steps[0][0].ring, len(steps[0]) - 1
    bound = -sum(step[-1].primes.get(prime, 0) for step in steps)
    if not bound:
        return 0
    if any(
        c.involves(ring.roots) for step in steps for c in step
    ):  # orders are hidden there, so the trivial bound must do
        return bound
    modulus = prime.poly**-bound
    columns = [[ring.constant(int(i == j)) for i in range(order)] for j in range(order)]
    for step in steps:
        tops = cleared(step)[1]
        *lower, lead = (top % modulus for top in tops)
        columns = [
            [*(lead * y % modulus for y in column[1:]), -sum(map(mul, lower, column)) % modulus]
            for column in columns
        ]
    entries = [entry for column in columns for entry in column]
    shared = [all((y % prime.poly**e).is_zero() for y in entries) for e in range(1, 1 - bound)]
    return bound + sum(shared)


def square_root(field: Field, value: Factored) -> Factored:
    """One of the two. May raise `MissingGenerator`."""
    if not value:
        return value
    odd = Factored(field.ring, number(1), {p: 1 for p, e in value.primes.items() if e % 2})
    radicand = to_sympy(field, odd, trigonometric=False).as_coeff_Mul()[1]
    constant = (value / field.read(radicand)).constant
    radicand *= prod(p for p, e in factorint(int(constant.p * constant.q)).items() if e % 2)
    whole = (value / field.read(radicand)).square_root()
    if whole is None:  # algebraic numbers have hidden the square
        return field.read(sqrt(to_sympy(field, value, trigonometric=False).expand()))
    return whole * field.read(sqrt(radicand.expand()))
