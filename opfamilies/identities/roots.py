"""Square roots of hypergeometric terms, as orthonormal members bring them in."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import ClassVar

from sympy import Expr, S, sqrt

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.ring import rational
from ..holonomic.forms import Form
from ..holonomic.products import Factor, Move, Product
from ..holonomic.space import ZERO, Space, Vector
from ..notation.factored import to_sympy
from ..variables import sample


@dataclass(frozen=True, eq=False)
class Root(Factor):
    """The square root of a term, which is taken to be positive."""

    field: Field
    radicand: Product
    is_unit: ClassVar[bool] = True

    @property
    def key(self) -> Hashable:
        return "root", self.radicand.key

    def moved(self, move: Move) -> "Root":
        return replace(self, radicand=self.radicand.moved(move))

    def involves(self, position: int) -> bool:
        return self.radicand.involves(position)

    def to_sympy(self) -> Expr:
        return sqrt(self.radicand.to_sympy())

    def expand(self, space: Space) -> Vector:
        vector = space.of_product(self.radicand)
        if not vector:
            return ZERO
        (((kernel, _), value),) = vector.entries.items()
        space.chamber.avoid_zeros(value.factored().primes)
        roots = space.memory.setdefault(
            "roots", [(0, self.field.one, space.scalar(self.field.one))]
        )
        for place, known, root in roots:
            ratio = value.factored() / known
            if place == kernel and (factor := _positive_root(ratio, space)) is not None:
                return root * factor
        roots.append((kernel, value.factored(), space.adjoin(self)))
        return space.of_factor(self)


def _positive_root(square: Factored, space: Space) -> Factored | None:
    """sqrt(square), if that is rational but for a number. The signs assumed are written down."""
    field = space.field
    root = (square / field.number(square.constant)).square_root()
    if root is None or square.constant < 0:
        return None
    for prime, e in root.primes.items():
        if e % 2 and not _is_positive(Factored.of_prime(field.ring, prime), space):
            root = -root
    return root * field.read(sqrt(rational(square.constant)))


def _is_positive(value: Factored, space: Space) -> bool:
    field, poly = space.field, value.fraction()[0]
    if field.linear(poly) is not None:
        return space.chamber.holds(Form.of_polynomial(field, poly))
    written = to_sympy(field, value, trigonometric=False)
    far = {v: S(20) if v in field.indices else sample(v, 0) for v in written.free_symbols}
    sign = 1 if written.xreplace(far).evalf().as_real_imag()[0] > 0 else -1
    space.assumptions.append(sign * written > 0)
    return sign > 0
