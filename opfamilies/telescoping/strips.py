"""Summing a telescoping identity over k, with every boundary term accounted for.

The identity sum of a_i f_i(k) = g(k+1) - g(k) is formal. It is true for the values of the terms
only away from a few lines in the (n, k) plane: the limits of summation, the lines where a Gamma
function has its first pole, and the poles of the certificate. For large n these lines lie in
strips of bounded width, one for each slope. Between the strips the sum telescopes; inside them
the terms are added one by one. Every contribution is a hypergeometric term in n, once n runs
through one residue class modulo the denominators of the slopes.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import lcm

from sympy import Symbol

from ..algebra.factored import Factored, total
from ..algebra.ring import Number, Poly, Prime, number
from ..algebra.roots import integer_roots
from ..algebra.substitution import Substitution
from ..bounds import limits
from ..errors import NoRelation
from ..notation.factored import polynomial_to_sympy
from ..terms.similarity import by_shift_quotient, collapsed
from ..terms.term import Term
from ..terms.values import critical_forms, eventual_order

Line = tuple[Number, Number]  # k = slope * n + offset


@dataclass(frozen=True)
class RangedTerm:
    """A term, to be summed over the integers k with low(n) <= k <= high(n)."""

    term: Term
    low: Line
    high: Line


class Plane:
    """The strips of some terms in the (n, k) plane."""

    def __init__(self, n: Symbol, k: Symbol, terms: list[Term], lines: list[Line]) -> None:
        self.field, self.n, self.k = terms[0].field, n, k
        forms = [form for term in terms for form in critical_forms(term)]
        poles = {prime for term in terms for prime in term.rational.poles()}
        self._singular: set[int] = set()
        zeros = [form for prime in poles for form in self._zero_set(prime)]
        self.lines: list[Line] = sorted({*lines, *filter(None, map(self._line, forms + zeros))})
        place = self.field.position(n)
        slopes = [slope for slope, _ in self.lines]
        slopes += [(self.field.linear(form) or [])[place] for form in forms]
        self.period = lcm(*(int(slope.q) for slope in slopes))
        limits.require("order", self.period, "the period of the boundary terms")
        # The contributions are right for n = period * t + residue with t >= start.
        self.start = max(self._singular | {-1}) // self.period + 1

    def _line(self, form: Poly) -> Line | None:
        coefficients = self.field.linear(form) or []
        a, b = coefficients[self.field.position(self.n)], coefficients[self.field.position(self.k)]
        return (-a / b, -coefficients[-1] / b) if b else None

    def _zero_set(self, prime: Prime) -> list[Poly]:
        """Linear forms whose zeros include the integer zeros of `prime`."""
        field, ring = self.field, self.field.ring
        if not prime.involves(field.depending_on(self.k)):
            self._singular |= integer_roots(field, [prime], self.n)
            return []
        if not prime.involves(field.depending_on(self.n)):
            return [field.variable(self.k) - j for j in integer_roots(field, [prime], self.k)]
        if (forms := field.shift.zero_form(prime)) is not None:
            return forms
        # For generic parameters, a zero is a zero of the coefficient of each of their monomials.
        bound = field.depending_on(self.n, self.k) + list(field.shift.multiplier.support)
        rows = ring.split([prime.poly], [i for i in range(len(ring.gens)) if i not in bound])
        if len(rows) > 1 and ring.hidden_zero is None:
            part = field.factor(min((row[0] for row in rows), key=lambda p: p.total_degree()))
            return [form for factor in part.primes for form in self._zero_set(factor)]
        raise NoRelation(
            f"cannot tell at which integers {polynomial_to_sympy(field, prime.poly)} vanishes"
        )

    def strips(self, residue: int) -> list[tuple[int, range]]:
        """For each slope in turn, the points k = slope * t + c as (slope, range of c)."""
        bounds: dict[int, tuple[int, int]] = {}
        for slope, offset in self.lines:
            c = slope * residue + offset
            steep, low, high = int((slope * self.period).p), int(c.floor()) - 1, int(c.ceil()) + 1
            known = bounds.get(steep, (low, high))
            bounds[steep] = min(low, known[0]), max(high, known[1])
        strips = [(slope, range(low, high + 1)) for slope, (low, high) in sorted(bounds.items())]
        for _, points in strips:
            limits.require("dispersion", len(points), "the distance between critical lines")
        for (slope, points), (steeper, later) in zip(strips, strips[1:]):
            self.start = max(self.start, -((later.start - points.stop - 1) // (steeper - slope)))
        return strips

    def along(self, residue: int, slope: int, offset: int) -> Substitution:
        t = self.field.variable(self.n)
        return self.field.at({self.n: self.period * t + residue, self.k: slope * t + offset})

    def is_above(self, line: Line, residue: int, slope: int, offset: int) -> int:
        """The sign of k - line(n) for large t."""
        gap = slope - line[0] * self.period or offset - line[0] * residue - line[1]
        return int(gap > 0) - int(gap < 0)

    def value(self, term: Term, path: Substitution) -> Term | None:
        """`term` along a line, or None if it is 0 for large t. Raises `Undefined` at a pole."""
        term = term.substituted(path)
        zero, start = eventual_order(term, self.n)
        poles = integer_roots(self.field, term.rational.poles(), self.n)
        self.start = max(self.start, start, *(j + 1 for j in poles))
        return None if zero else term

    def values(self, terms: list[Term], residue: int, slope: int, offset: int) -> list[Term]:
        path = self.along(residue, slope, offset)
        return [v for term in terms if (v := self.value(term, path)) is not None]

    def inside(self, pieces: list[RangedTerm], residue: int, slope: int, offset: int) -> list[Term]:
        """The values along a line of the pieces in whose range it lies."""
        terms = [
            piece.term
            for piece in pieces
            if self.is_above(piece.low, residue, slope, offset) >= 0
            and self.is_above(piece.high, residue, slope, offset) <= 0
        ]
        return self.values(terms, residue, slope, offset)


def summed(
    plane: Plane, pieces: list[RangedTerm], antidifference: Term, residue: int
) -> list[Term]:
    """The sum of all pieces as dissimilar terms in t, given that they add up to Delta g.

    Raises `Undefined` if a piece has a pole in its range for all large t.
    """
    contributions = list(_contributions(plane, pieces, antidifference, residue))
    return _collected(plane, contributions)


def _contributions(plane: Plane, pieces: list[RangedTerm], g: Term, residue: int) -> Iterator[Term]:
    strips = plane.strips(residue)
    for slope, points in strips:
        for offset in points:
            yield from plane.inside(pieces, residue, slope, offset)
    # Between two strips a kernel is 0 everywhere or nowhere; a rational factor is not.
    kernels = [replace(piece, term=piece.term.kernel) for piece in pieces if piece.term.rational]
    for (slope, points), (steeper, later) in zip(strips, strips[1:]):
        first = plane.inside(kernels, residue, slope, points.stop)
        if not first:
            continue
        if len(first) < len(kernels) or not plane.values([g.kernel], residue, slope, points.stop):
            raise NoRelation("the terms vanish on different parts of the range of summation")
        yield from plane.values([g], residue, steeper, later.start)
        yield from plane.values([-g], residue, slope, points.stop)


def _collected(plane: Plane, terms: list[Term]) -> list[Term]:
    """Add up similar terms. Constants come from true values, beyond all irregular points."""
    classes: list[list[tuple[Term, Factored]]] = []  # each term, and its ratio to the first kernel
    for term in terms:
        for members in classes:
            split = by_shift_quotient(term.kernel / members[0][0].kernel, plane.n, plane.start)
            constant = None if split is None else collapsed(split[1], ())
            if split and constant and not constant.atoms and not constant.powers:
                members.append((term, split[0] * constant.rational))
                break
        else:
            classes.append([(term, plane.field.one)])

    def awkwardness(term: Term) -> tuple[int, int]:
        poles = integer_roots(plane.field, term.rational.poles(), plane.n)
        return max(poles | {-1}), len(term.rational.primes)

    sums = [(total([term.rational * ratio for term, ratio in c]), c) for c in classes]
    return [
        min((term.kernel * (value / ratio) for term, ratio in members), key=awkwardness)
        for value, members in sums
        if value
    ]


AXIS: Line = number(0), number(0)
