"""Factors that are known by a recurrence in their degree and by their first values."""

from abc import abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any, Self

from sympy import Expr, Symbol

from ..algebra.field import Field
from ..algebra.semifactored import SemiFactored
from ..algebra.substitution import Substitution
from ..errors import Undefined
from ..expressions import is_finite
from .chambers import Chamber
from .forms import Form
from .products import Factor, Move, Product
from .recurrence import Recurrence
from .space import ZERO, Lemma, Space, Vector


@dataclass(frozen=True, eq=False)
class Rule:
    """A function of degree n is the sum of coefficients[j] times that of degree n + j.

    It is in a field of its own, and holds for n >= `first` but at the `exceptional` degrees and
    the poles of the coefficients. `reason` proves it.
    """

    field: Field
    index: Symbol
    coefficients: dict[int, SemiFactored]
    first: int
    exceptional: frozenset[int]
    reason: Any

    @staticmethod
    def of(recurrence: Recurrence, way: int, reason: Any) -> "Rule | None":
        """A recurrence solved for its highest (1) or its lowest (-1) term."""
        field, index = recurrence.field, recurrence.index
        end = recurrence.highest if way > 0 else recurrence.lowest
        if not recurrence[end]:
            return None
        parts = {j: SemiFactored(-c) for j, c in recurrence.coefficients.items() if j != end}
        if recurrence.eigenvalue is not None:
            parts[0] = parts[0] + SemiFactored(recurrence.eigenvalue)
        back = field.shift(index, -end)
        solved = {
            j - end: (c * recurrence[end] ** -1).substituted(back) for j, c in parts.items() if c
        }
        return Rule(
            field, index, solved, end, frozenset(j + end for j in recurrence.exceptional), reason
        )


@dataclass(frozen=True, eq=False)
class RuleLemma:
    """A rule as it was used: `subject` is the sum of the products."""

    subject: Factor
    products: list[Product]
    rule: Rule

    def verify(self) -> bool:
        return bool(self.rule.reason.verify())


class Graded(Factor):
    """A factor with a degree. Those that differ in the degree alone share a window of the basis."""

    degree: Form

    @property
    @abstractmethod
    def series(self) -> Hashable:
        """The key without the degree."""

    @property
    @abstractmethod
    def order(self) -> int: ...

    @abstractmethod
    def rule(self, way: int) -> Rule | None:
        """For going up (1) or down (-1) in the degree."""

    @abstractmethod
    def images(self, source: Field, index: Symbol, used: frozenset[int]) -> Substitution:
        """From the field of a rule to ours, with the degree for its index."""

    @abstractmethod
    def stepped(self, by: int) -> Self: ...

    @property
    def key(self) -> Hashable:
        return self.series, self.degree

    def specialised(self, rule: Rule, chamber: Chamber) -> dict[int, SemiFactored] | None:
        """The coefficients of a rule at this degree; None if the rule fails throughout."""
        degree, values = self.degree, rule.coefficients.values()
        if degree.is_constant and (
            degree.constant < rule.first or degree.constant in rule.exceptional
        ):
            return None
        try:
            image = self.images(
                rule.field, rule.index, frozenset().union(*(c.support for c in values))
            )
            coefficients = {j: c.substituted(image) for j, c in rule.coefficients.items()}
            poles = [image.prime(p) ** -1 for c in values for p in c.factor.poles()]
        except Undefined:
            return None
        chamber.avoid_zeros(p for pole in poles for p in pole.primes)  # before anything cancels
        if not degree.is_constant:
            chamber.require(degree - rule.first)
            for j in rule.exceptional:
                if (degree - j).can_vanish():
                    chamber.avoid((degree - j).primitive())
        return coefficients

    def combination(
        self, space: Space, subject: Factor, rule: Rule, scale: Product | None = None
    ) -> Vector | None:
        """`subject` by a rule in our neighbours, all times `scale`."""
        coefficients = self.specialised(rule, space.chamber)
        if coefficients is None:
            return None
        products = [
            Product.of(self.field, c, self.stepped(j))
            for j, c in sorted(coefficients.items(), reverse=True)
            if c
        ]
        products = [p * scale for p in products] if scale else products
        vector = space.of(products)
        if not self.degree.is_constant:
            space.lemmas.append(RuleLemma(subject, products, rule))
        return vector

    def in_window(self, space: Space) -> Vector:
        """Walk by the recurrence to the degrees in the basis, or become one of them."""
        window: list[int] = space.memory.setdefault(("window", self.series, self.degree.slope), [])
        own = self.degree.constant
        way = 1 if not window or own > max(window) else -1
        if window and own - way not in window:
            for j in range(max(window) + 1, own) if way > 0 else range(min(window) - 1, own, -1):
                space.of_factor(self.stepped(j - own))
        rule = self.rule(way) if len(window) >= self.order else None
        vector = None if rule is None else self.combination(space, self, rule)
        if vector is not None:
            return vector
        window.append(own)
        return space.adjoin(self)

    def by_recurrence(self, space: Space) -> Vector | None:
        """At a fixed degree: the value from the lower ones, if the recurrence gives it."""
        rule = self.rule(1)
        if rule is None or self.specialised(rule, space.chamber) is None:
            return None
        for j in range(self.degree.constant % 32 + 32, self.degree.constant, 32):
            space.of_factor(self.stepped(j - self.degree.constant))  # so as not to recurse deeply
        return self.combination(space, self, rule)


def images_of(
    source: Field,
    target: Field,
    degrees: dict[Symbol, Form],
    values: dict,
    used: frozenset[int],
    step: int = 1,
) -> Substitution:
    """Put forms for the indices of `source` and values for its symbols, in the generators `used`.

    The base of `source` is that of `target` to the power `step`.
    """
    images = dict.fromkeys(range(len(source.ring.gens)), target.zero)
    for i in used - set(range(len(source.shift.generators()))):
        value = source.generators[i].value.xreplace(values)
        if not is_finite(value):
            raise Undefined
        images[i] = target.read(value)
    for index, degree in degrees.items():
        poly = degree.to_polynomial(target)
        images.update(
            zip(
                source.shift.positions(index),
                (target.factor(poly), target.shift.power(poly * step)),
            )
        )
    return Substitution(source.ring, target.ring, images)


@dataclass(frozen=True, eq=False)
class Solution:
    """A sequence on n >= 0: a recurrence, and a way to compute the values that it does not give.

    `shown` is the sequence in SymPy, in the recurrence's index. `reason` proves the recurrence.
    """

    recurrence: Recurrence
    value: Callable[[int], tuple[Field, SemiFactored]]
    shown: Expr
    reason: Lemma
    last: int | None = None  # after which it is undefined


@dataclass(frozen=True, eq=False)
class SolutionAt(Graded):
    """A `Solution` at a degree; 0 at negative ones."""

    field: Field
    solution: Solution
    degree: Form

    @property
    def series(self) -> Hashable:
        return self.solution

    @property
    def order(self) -> int:
        return self.solution.recurrence.order

    def rule(self, way: int) -> Rule | None:
        key, memory = ("rule", self.solution, way), self.field.memory
        if key not in memory:
            memory[key] = Rule.of(self.solution.recurrence, way, self.solution.reason)
        rule: Rule | None = memory[key]
        return rule

    def images(self, source: Field, index: Symbol, used: frozenset[int]) -> Substitution:
        field = self.field
        step = field.log_q(field.read(source.q)) if source.q is not None else 1
        return images_of(source, field, {index: self.degree}, {}, used, step or 1)

    def stepped(self, by: int) -> "SolutionAt":
        return replace(self, degree=self.degree + by)

    def moved(self, move: Move) -> "SolutionAt":
        return replace(self, degree=self.degree.substituted(move.values))

    def involves(self, position: int) -> bool:
        return bool(self.degree.slope[position])

    def expand(self, space: Space) -> Vector:
        if not space.chamber.holds(self.degree):
            return ZERO
        last = self.solution.last
        if last is not None and not space.chamber.holds(-self.degree + last):
            raise Undefined
        if not self.degree.is_constant:
            return self.in_window(space)
        vector = self.by_recurrence(space)
        if vector is not None:
            return vector
        source, value = self.solution.value(self.degree.constant)
        return space.scalar(value.substituted(images_of(source, self.field, {}, {}, value.support)))

    def to_sympy(self) -> Expr:
        degree = self.degree.to_sympy(self.field.indices)
        return self.solution.shown.xreplace({self.solution.recurrence.index: degree})
