"""Expressions as sums of products: a hypergeometric term, some factors, and conditions."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Self

from sympy import And, Expr, Piecewise, Symbol, nan

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.ring import Poly
from ..algebra.semifactored import SemiFactored
from ..algebra.substitution import Substitution
from ..errors import Undefined
from ..notation.assembly import multiplied
from ..notation.factored import polynomial_to_sympy
from ..terms.term import Term
from .forms import Form

if TYPE_CHECKING:
    from .space import Space, Vector


class Move:
    """Integer-linear forms in place of some indices, which are given by position."""

    def __init__(self, field: Field, values: dict[int, Form]) -> None:
        self.field, self.values = field, values

    @staticmethod
    def of(field: Field, position: int, value: Form) -> "Move":
        key = "move", position, value
        if key not in field.memory:
            field.memory[key] = Move(field, {position: value})
        move: Move = field.memory[key]
        return move

    @staticmethod
    def shift(field: Field, position: int, by: int = 1) -> "Move":
        return Move.of(field, position, Form.index(position, len(field.indices)) + by)

    @cached_property
    def substitution(self) -> Substitution:
        field = self.field
        return field.at({field.indices[i]: v.to_polynomial(field) for i, v in self.values.items()})

    @cached_property
    def symbols(self) -> dict[Symbol, Expr]:
        indices = self.field.indices
        return {indices[i]: value.to_sympy(indices) for i, value in self.values.items()}


class Factor(ABC):
    """Something that is not hypergeometric, but spans a finite space with its shifts."""

    field: Field
    # Whether it has no zero in its chamber, so that one may divide by it.
    is_unit: ClassVar[bool] = False

    @property
    @abstractmethod
    def key(self) -> Hashable:
        """Equal for factors that are the same function of the indices."""

    @abstractmethod
    def moved(self, move: Move) -> Self: ...

    @abstractmethod
    def involves(self, position: int) -> bool: ...

    @abstractmethod
    def expand(self, space: "Space") -> "Vector":
        """The factor in the basis of the space, which it joins if it must."""

    @abstractmethod
    def to_sympy(self) -> Expr: ...


@dataclass(frozen=True, eq=False)
class Product:
    """term * weight * factors where all `conditions` hold, and 0 elsewhere.

    The weight is a polynomial that is too long to factor. A term of None is undefined.
    """

    field: Field
    term: Term | None
    factors: tuple[Factor, ...] = ()
    conditions: tuple[Form, ...] = ()
    weight: Poly | None = None

    @staticmethod
    def of(field: Field, coefficient: SemiFactored, *factors: Factor) -> "Product":
        weight = None if coefficient.poly.is_one() else coefficient.poly
        return Product(field, Term(field, coefficient.factor), factors, (), weight)

    def __mul__(self, other: "Product | Factored") -> "Product":
        if isinstance(other, Factored):
            return replace(self, term=self.term and self.term * other)
        term = self.term and other.term and self.term * other.term
        weights = [w for w in (self.weight, other.weight) if w is not None]
        weight = weights[0] * weights[1] if len(weights) > 1 else next(iter(weights), None)
        factors, conditions = self.factors + other.factors, self.conditions + other.conditions
        return Product(self.field, term, factors, conditions, weight)

    def __neg__(self) -> "Product":
        return self * -self.field.one

    def where(self, *conditions: Form) -> "Product":
        return replace(self, conditions=self.conditions + conditions)

    def moved(self, move: Move) -> "Product":
        conditions = tuple(c.substituted(move.values) for c in self.conditions)
        if self.term is None or any(c.is_constant and c.constant < 0 for c in conditions):
            return Product(self.field, None, (), conditions)
        try:
            term, weight = self.term.substituted(move.substitution), self.weight
        except Undefined:
            return Product(self.field, None, (), conditions)
        if weight is not None:
            weight, below = move.substitution.poly(weight)
            term = term / below
        return Product(
            self.field, term, tuple(f.moved(move) for f in self.factors), conditions, weight
        )

    def involves(self, position: int) -> bool:
        variables = list(self.field.shift.positions(self.field.indices[position]))
        return (
            any(c.slope[position] for c in self.conditions)
            or (self.term is not None and self.term.involves(variables))
            or (self.weight is not None and any(self.weight.degrees()[v] > 0 for v in variables))
            or any(f.involves(position) for f in self.factors)
        )

    @cached_property
    def key(self) -> Hashable:
        term = self.term and self.term.spelling()
        return (
            term,
            tuple(f.key for f in self.factors),
            frozenset(self.conditions),
            str(self.weight),
        )

    def to_sympy(self) -> Expr:
        value = nan if self.term is None else self.term.to_sympy()
        weight = [] if self.weight is None else [polynomial_to_sympy(self.field, self.weight)]
        value = multiplied(value, *weight, *(f.to_sympy() for f in self.factors))
        if not self.conditions:
            return value
        condition = And(*(c.to_sympy(self.field.indices) >= 0 for c in self.conditions))
        return Piecewise((value, condition), (0, True))


Expression = list[Product]


def moved(expression: Expression, move: Move) -> Expression:
    return [product.moved(move) for product in expression]
