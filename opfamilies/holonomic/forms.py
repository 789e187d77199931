"""Linear forms in the indices of a field."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import floor, gcd, lcm
from operator import add, sub
from typing import Any

from sympy import Expr, S, Symbol

from ..algebra.field import Field
from ..algebra.ring import Poly, number
from ..caches import cached
from ..notation.assembly import multiplied, summed


def _plain(c: Any) -> int | Fraction:
    """A rational number of SymPy's or FLINT's, as Python's."""
    return int(c.p) if c.q == 1 else Fraction(int(c.p), int(c.q))


@cached(1024)
def _content(slope: tuple) -> Fraction:
    below = lcm(*(c.denominator for c in slope))
    return Fraction(gcd(*(int(c * below) for c in slope)), below)


class Form:
    """slope . indices + constant, with rational coefficients. As a condition, it means form >= 0.

    >>> n, k = Form.index(0, 2), Form.index(1, 2)
    >>> (n * 2 - k * 4 + 3).primitive()
    Form((1, -2), 1)
    """

    __slots__ = ("slope", "constant")

    def __init__(self, slope: Iterable[Any], constant: Any = 0) -> None:
        self.slope, self.constant = tuple(slope), constant

    @staticmethod
    def index(position: int, size: int) -> "Form":
        return Form(int(i == position) for i in range(size))

    @staticmethod
    def of_polynomial(field: Field, poly: Poly) -> "Form":
        *slope, constant = map(_plain, field.linear(poly) or ())
        return Form(slope, constant)

    @staticmethod
    def of_sympy(expr: Expr, indices: Sequence[Symbol]) -> "Form | None":
        """None if `expr` is not linear in the indices with rational coefficients."""
        parts = dict(expr.expand().as_coefficients_dict())
        coefficients = [parts.pop(unit, S.Zero) for unit in (*indices, S.One)]
        if any(parts.values()) or not all(c.is_Rational for c in coefficients):
            return None
        return Form(map(_plain, coefficients[:-1]), _plain(coefficients[-1]))

    def to_polynomial(self, field: Field) -> Poly:
        ring = field.ring
        *slope, constant = (
            number(c.numerator, c.denominator) for c in (*self.slope, self.constant)
        )
        return sum((g * c for g, c in zip(ring.gens, slope) if c), ring.constant(constant))

    def to_sympy(self, indices: Sequence[Expr]) -> Expr:
        parts = [multiplied(S(c), v) for c, v in zip(self.slope, indices) if c]
        return summed(S(self.constant), *parts)

    def __repr__(self) -> str:
        return f"Form({self.slope}, {self.constant})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Form) and (self.slope, self.constant) == (
            other.slope,
            other.constant,
        )

    def __hash__(self) -> int:
        return hash((self.slope, self.constant))

    def __lt__(self, other: "Form") -> bool:
        """An order for reproducible proofs; it says nothing of the values."""
        return (self.slope, self.constant) < (other.slope, other.constant)

    def __add__(self, other: "Form | int") -> "Form":
        if isinstance(other, Form):
            return Form(map(add, self.slope, other.slope), self.constant + other.constant)
        return Form(self.slope, self.constant + other)

    def __sub__(self, other: "Form | int") -> "Form":
        if isinstance(other, Form):
            return Form(map(sub, self.slope, other.slope), self.constant - other.constant)
        return Form(self.slope, self.constant - other)

    def __mul__(self, factor: int | Fraction) -> "Form":
        parts = [c and c * factor for c in (*self.slope, self.constant)]
        *slope, constant = (int(c) if c.denominator == 1 else c for c in parts)
        return Form(slope, constant)

    def __neg__(self) -> "Form":
        return self * -1

    def opposite(self) -> "Form":
        """The condition that holds at the integers where this one fails."""
        return -self.primitive() - 1

    @property
    def is_constant(self) -> bool:
        return not any(self.slope)

    @property
    def content(self) -> Fraction:
        """The positive number that divides the slope into coprime integers."""
        return _content(self.slope)

    def primitive(self) -> "Form":
        """The same condition on integers, with coprime integers in the slope."""
        scaled = self if self.is_constant or self.content == 1 else self * (1 / self.content)
        return Form(map(int, scaled.slope), floor(scaled.constant))

    def can_vanish(self) -> bool:
        """Whether it is 0 at some integers."""
        return (
            not self.constant
            if self.is_constant
            else (self.constant / self.content).denominator == 1
        )

    def can_be_whole(self) -> bool:
        return (self.constant * lcm(*(c.denominator for c in self.slope))).denominator == 1

    def fractional_index(self) -> tuple[int, int] | None:
        """The last index whose coefficient is not whole, and that coefficient's denominator."""
        found = [(i, c.denominator) for i, c in enumerate(self.slope) if c.denominator > 1]
        return found[-1] if found else None

    def without(self, position: int) -> "Form":
        return Form((0 if i == position else c for i, c in enumerate(self.slope)), self.constant)

    def substituted(self, values: dict[int, "Form"]) -> "Form":
        result = Form((0 if i in values else c for i, c in enumerate(self.slope)), self.constant)
        for i, value in values.items():
            if self.slope[i]:
                result = result + value * self.slope[i]
        return result * 1

    def root(self, position: int) -> "Form":
        """The value of one index at which the form is 0."""
        return self.without(position) * Fraction(-1, self.slope[position])
