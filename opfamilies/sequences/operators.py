"""The lowering operators: d/dx, and divided differences on a lattice x(s)."""

from dataclasses import dataclass
from typing import TypeVar

from sympy import Expr, I, Rational, S, Symbol

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.quotient import Quotient
from ..algebra.substitution import Substitution
from ..terms.term import Term

_Function = TypeVar("_Function", Term, Quotient)


@dataclass(frozen=True)
class Operator:
    """D f = (f(u) - f(v)) / (x(u) - x(v)), where u and v lie `steps` from s; or d/dx.

    One step adds `unit` to s or, on a q-lattice, multiplies s by q.
    """

    name: str
    steps: tuple[Rational, Rational] | None = None
    unit: Expr | None = None

    @property
    def order(self) -> int:
        """The power r of D in the structure relations."""
        return 2 if self.steps and self.steps[1] else 1

    @property
    def needs_q(self) -> bool:
        return self.steps is not None and self.unit is None

    def moved(self, s: Expr, steps: Expr, q: Expr | None) -> Expr:
        if steps == 0:
            return s
        return s * q**steps if self.unit is None else s + self.unit * steps

    def ingredients(self, q: Expr | None) -> list[Expr]:
        """What a field must contain for D to act in it."""
        return [self.moved(S.One, step, q) for step in self.steps or ()]

    def substitution(self, field: Field, s: Symbol, steps: Expr) -> Substitution:
        place = field.position(s)
        if self.unit is I:
            # I = -1/I, and in this form (I s) moves by a whole number where I is a free generator.
            image = field.generator(place) - field.read(S(steps)) / field.read(I)
        else:
            image = field.read(self.moved(s, steps, field.q))
        return Substitution(field.ring, field.ring, {place: image})

    def apply(
        self, f: _Function, field: Field, s: Symbol, lattice: Factored, times: int
    ) -> _Function:
        """D^times f, for a function of s on the lattice x(s)."""
        if not times:
            return f
        if self.steps is None:
            place = field.position(s)
            slope = lattice * lattice.logarithmic_derivative(place)
            for _ in range(times):
                f = f.derivative(place) / slope
            return f
        u, v = (self.substitution(field, s, step) for step in self.steps)
        gap = u(lattice) - v(lattice)
        for _ in range(times):
            f = (f.substituted(u) - f.substituted(v)) / gap
        return f


_SYMMETRIC, _FORWARD = (S.Half, -S.Half), (S.One, S.Zero)

OPERATORS = {
    operator.name: operator
    for operator in (
        Operator("derivative"),
        Operator("forward", _FORWARD, S.One),
        Operator("half", _SYMMETRIC, S.One),
        Operator("imaginary", _SYMMETRIC, I),
        Operator("q", _FORWARD),
        Operator("q-half", _SYMMETRIC),
        Operator("none"),
    )
}
