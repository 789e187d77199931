"""Definite sums, with every boundary term accounted for.

A sum is cut at the walls that cross its range. Within a piece the summand is one vector, but for a
few terms at each end; those are taken at their true values. The rest telescopes against the sums
that are in the basis, or else joins them.
"""

from collections.abc import Hashable
from dataclasses import dataclass, replace

from sympy import Expr, Max, Min, Sum, Symbol, ceiling, floor, oo

from ..algebra.field import Field
from ..bounds import limits
from ..errors import ParameterError, Undefined, Unproved
from .chambers import Chamber, InnerChamber, Period, Split
from .closure import annihilator
from .forms import Form
from .products import Expression, Factor, Move, Product, moved
from .space import ZERO, Space, Vector, vector_sum
from .telescopers import Telescoping, closure, telescoping, with_coefficients


class InfiniteSeries(ParameterError):
    """A sum with infinitely many terms that are not 0."""


@dataclass(frozen=True, eq=False)
class Summation(Factor):
    """The sum of a product over all integer values of one index; its conditions are the limits."""

    field: Field
    position: int
    summand: Product

    @property
    def key(self) -> Hashable:
        return "sum", self.position, self.summand.key

    def moved(self, move: Move) -> "Summation":
        return replace(self, summand=self.summand.moved(move))

    def involves(self, position: int) -> bool:
        return position != self.position and self.summand.involves(position)

    def to_sympy(self) -> Expr:
        indices, place, conditions = self.field.indices, self.position, self.summand.conditions
        low, high = (
            [_rounded(c.root(place), way, indices) for c in conditions if c.slope[place] * way > 0]
            for way in (1, -1)
        )
        term = replace(self.summand, conditions=tuple(c for c in conditions if not c.slope[place]))
        first = low[0] if len(low) == 1 else Max(-oo, *low)
        last = high[0] if len(high) == 1 else Min(oo, *high)
        return Sum(term.to_sympy(), (indices[place], first, last))

    def expand(self, space: Space) -> Vector:
        place, summand = self.position, self.summand
        try:
            return self._over_its_range(space)
        except Split as split:
            if not split.form.slope[place]:
                raise
            if {split.form, split.form.opposite()} & set(summand.conditions):
                raise Unproved(
                    "a range of summation is too narrow for its boundary terms"
                ) from None
            parts = [summand.where(split.form), summand.where(split.form.opposite())]
        except Period as period:
            if period.position != place:
                raise
            stretched = Form.index(place, len(self.field.indices)) * period.modulus
            parts = [
                summand.moved(Move.of(self.field, place, stretched + r))
                for r in range(period.modulus)
            ]
        return vector_sum([space.of_factor(replace(self, summand=part)) for part in parts])

    def _end(self, chamber: Chamber, way: int) -> Form | None:
        """The greatest of the lower limits (1), or the least of the upper ones (-1)."""
        best = None
        for condition in self.summand.conditions:
            if condition.slope[self.position] * way > 0:
                end = condition.primitive().root(self.position)
                if fractional := end.fractional_index():
                    raise Period(*fractional)
                if best is None or not _is_beyond(chamber, best * way, end * way):
                    best = end
        return best

    def _over_its_range(self, space: Space) -> Vector:
        chamber, place = space.chamber, self.position
        if not all(chamber.holds(c) for c in self.summand.conditions if not c.slope[place]):
            return ZERO
        low, high = self._end(chamber, 1), self._end(chamber, -1)
        piece = _Piece(self, space, replace(self.summand, conditions=()), low, high)
        if low is not None and high is not None:
            if (high - low).is_constant:
                return piece.terms(low, (high - low).constant + 1)
            if chamber.tendency(high - low) < 0:
                chamber.require(low - high - 1)
                return ZERO
        return piece.expand()


def _rounded(end: Form, way: int, indices: tuple[Symbol, ...]) -> Expr:
    """Up for a lower limit (1), and down for an upper one (-1)."""
    is_whole = end.fractional_index() is None and end.constant.denominator == 1
    written = end.to_sympy(indices)
    return written if is_whole else (ceiling if way > 0 else floor)(written)


def _may_be_similar(first: Product, second: Product, index: Symbol) -> bool:
    """Whether the shift quotients of two terms differ by a factor free of the index."""
    if first.term is None or second.term is None:
        return False
    ratio = first.term.ratio(index) / second.term.ratio(index)
    return not ratio.involves(first.field.depending_on(index))


def expect(space: Space, vector: Vector, position: int) -> None:
    """If the vector is one sum and some rest, the sum should have the recurrence of the rest.

    With those coefficients given, only the certificate is unknown. It is a hint, and no more.
    """
    holding = [
        m for m in vector.entries if any(isinstance(space.factors[i], Summation) for i in m[1])
    ]
    rest = Vector({m: c for m, c in vector.entries.items() if m not in holding})
    if len(holding) != 1 or len(holding[0][1]) != 1 or not any(m[1] for m in rest.entries):
        return
    kernel, (place,) = holding[0]
    front, weights = Vector({(kernel, ()): vector.entries[holding[0]]}), {}
    for i, c in annihilator(space, rest, position).recurrence.coefficients.items():
        front = space.shifted(front, position) if i else front
        if list(front.entries) != [(kernel, ())]:
            return
        key = space.factors[place].moved(Move.shift(space.field, position, i)).key
        weights[key] = c * front.entries[kernel, ()].factored()
    space.memory["expected", key] = {k: c / weights[key] for k, c in weights.items() if c}


def _is_beyond(chamber: Chamber, first: Form, second: Form) -> bool:
    """Whether first >= second; where they are equal, either answer will do."""
    gap = first - second
    if gap.is_constant:
        return bool(gap.constant >= 0)
    way = chamber.tendency(gap)
    chamber.require(gap * way)
    return way > 0


@dataclass(frozen=True, eq=False)
class SumLemma:
    """The sums, with the coefficients of the `identity`, add up to the `boundary` terms.

    The identity is summed from `low` to `high`; other terms are taken one by one.
    """

    space: Space
    sums: list[Summation]
    identity: Telescoping
    low: Form
    high: Form
    boundary: Vector
    folded: bool = False

    def verify(self) -> bool:
        return self.identity.holds()


class _Piece:
    """A sum whose range no wall crosses."""

    def __init__(
        self, whole: Summation, space: Space, summand: Product, low: Form | None, high: Form | None
    ) -> None:
        self.whole, self.space, self.low, self.high = whole, space, low, high
        self.summands, self.vector = [summand], ZERO

    def at(self, expression: Expression, point: Form) -> Vector:
        return self.space.of(
            moved(expression, Move.of(self.space.field, self.whole.position, point))
        )

    def terms(self, first: Form, count: int) -> Vector:
        limits.require("polynomial_degree", count, "the length of a sum")
        return vector_sum([self.at(self.summands, first + i) for i in range(count)])

    def _margins(self, inner: Chamber, least: int = 0) -> tuple[int, int]:
        """The numbers of terms at the ends that are taken one by one; `least` must lie between."""
        assert isinstance(inner, InnerChamber)
        first, last = inner.margin(self.low, 1), inner.margin(self.high, -1)
        if self.low is not None and self.high is not None:
            inner.outer.require(self.high - self.low + (1 - first - last - least))
        limits.require("dispersion", max(first, last), "the distance between critical lines")
        return first, last

    def _outside(self, first: int, last: int) -> Vector:
        ends = [(self.low, first), (self.high and self.high - (last - 1), last)]
        return vector_sum([self.terms(end, count) for end, count in ends if end is not None])

    def expand(self) -> Vector:
        space, place = self.space, self.whole.position
        inner = space.inside(place, self.low, self.high)
        try:
            self.vector = inner.of(self.summands)
        except Undefined:
            self._margins(inner.chamber, least=1)
            raise
        self._fold(inner)
        if not self.vector:
            return self._outside(*self._margins(inner.chamber))
        if self.low is None or self.high is None:
            raise InfiniteSeries(f"the series {self.whole.to_sympy()} does not terminate")
        own = set(closure(inner, self.vector, place))
        basis: list[_Piece] = inner.memory.setdefault("sums", [])
        related = [p for p in basis if own & set(closure(inner, p.vector, place))]
        vectors = [p.vector for p in (self, *related)]
        expected = space.memory.get(("expected", self.whole.key), {})
        weights = [expected.get(p.whole.key, space.field.zero) for p in (self, *related)]
        known = expected and sum(map(bool, weights)) == len(expected)
        identity = with_coefficients(inner, place, vectors, weights) if known else None
        identity = identity or telescoping(inner, place, vectors)
        if identity is not None:
            return self._reduced(identity, related)
        self._outside(*self._margins(inner.chamber))  # they must exist
        basis.append(self)
        return space.adjoin(self.whole)

    def _fold(self, inner: Space) -> None:
        """Average a term with its reflection, if the two differ by a power of q^k. That spares
        the recurrence an order or two (Paule 1994)."""
        field, place, (summand,) = self.space.field, self.whole.position, self.summands
        fixed = field.shift.fixed_prime(field.indices[place])
        if fixed is None or summand.factors or not (self.vector and self.low and self.high):
            return
        mirror = self.low + self.high - Form.index(place, len(field.indices))
        reflected = summand.moved(Move.of(field, place, mirror))
        ((monomial, own),) = self.vector.entries.items()
        if not _may_be_similar(summand, reflected, field.indices[place]):
            return
        try:
            other = inner.of_product(reflected).entries.get(monomial)
        except (Undefined, Split, Period):
            return
        if other is not None:
            ratio = (other.factored() / own.factored()).involving(fixed.support)
            if set(ratio.primes) <= {fixed}:
                self.summands = [p * field.number(2) ** -1 for p in (summand, reflected)]
                self.vector = inner.of(self.summands)

    def _reduced(self, identity: Telescoping, related: list["_Piece"]) -> Vector:
        """Sum the identity over the range that all its sums share, and solve for this one."""
        space, inner = self.space, identity.space
        shift = Move.shift(space.field, self.whole.position).substitution
        for c in identity.certificate.entries.values():
            inner.chamber.avoid_zeros([*c.factor.poles(), *shift(c.factor.denominator()).primes])
        space.chamber.avoid_zeros(p for c in identity.coefficients for p in c.poles())
        used = [(p, c) for p, c in zip((self, *related), identity.coefficients) if c]
        ranges = [p._safe_range(inner.chamber) for p, _ in used]
        low, high = max(r[0] for r in ranges), min(r[1] for r in ranges)  # the ends are parallel
        space.chamber.require(high - low + 1)
        g = inner.expression(identity.certificate)
        parts = [self.at(g, high + 1), -self.at(g, low)]
        boundary = vector_sum(parts + [p._beyond(low, high) * c for p, c in used])
        sums, folded = [p.whole for p in (self, *related)], any(p.summands[1:] for p, _ in used)
        space.lemmas.append(SumLemma(space, sums, identity, low, high, boundary, folded))
        return vector_sum([boundary, *(space.of_factor(p.whole) * -c for p, c in used[1:])])

    def _safe_range(self, inner: Chamber) -> tuple[Form, Form]:
        assert self.low is not None and self.high is not None
        first, last = self._margins(inner)
        return self.low + first, self.high - last

    def _beyond(self, low: Form, high: Form) -> Vector:
        assert self.low is not None and self.high is not None
        return self._outside((low - self.low).constant, (self.high - high).constant)
