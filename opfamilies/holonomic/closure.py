"""The recurrence of an expression: the first dependence among its shifts."""

from collections.abc import Callable
from dataclasses import dataclass

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.nullspace import null_space
from ..algebra.semifactored import SemiFactored, proportional_polynomials
from ..bounds import limits
from ..errors import Unproved
from .recurrence import Recurrence
from .space import Space, Vector, vector_sum


def dependence(field: Field, vectors: list[dict]) -> list[Factored] | None:
    """Weights, the last of them 1, with which vectors add up to 0; all but the last must be
    independent. A vector is given by its nonzero entries."""
    zero, keys = SemiFactored(field.zero), dict.fromkeys(m for v in vectors for m in v)
    if any(all(m not in v for v in vectors[:-1]) for m in vectors[-1]):
        return None
    rows = [proportional_polynomials(v.get(m, zero) for v in vectors) for m in keys]
    basis = null_space(field.ring, rows, len(vectors))
    return [c / basis[0][-1] for c in basis[0]] if basis else None


@dataclass(frozen=True, eq=False)
class Dependence:
    """The `recurrence` annihilates the `vectors`, which are an expression and its shifts."""

    recurrence: Recurrence
    vectors: list[Vector]

    def verify(self) -> bool:
        return not vector_sum(v * self.recurrence[i] for i, v in enumerate(self.vectors))


def annihilator(
    space: Space, vector: Vector, position: int, after_shift: Callable[[], None] = lambda: None
) -> Dependence:
    """The monic recurrence of least order that the space reveals.

    >>> from sympy import factorial
    >>> from sympy.abc import n
    >>> from opfamilies.holonomic.chambers import OuterChamber
    >>> from opfamilies.holonomic.products import Product
    >>> from opfamilies.holonomic.regions import Region
    >>> from opfamilies.terms.reader import read_terms
    >>> field, [terms] = read_terms([2**n + factorial(n) + (n + 1) * 2**n], [n])
    >>> space = Space(OuterChamber(field, Region(1, (0,))))
    >>> annihilator(space, space.of([Product(field, t) for t in terms]), 0).recurrence.order
    2
    """
    field, vectors = space.field, [vector]
    while (weights := dependence(field, [v.entries for v in vectors])) is None:
        if len(vectors) > limits.dimension:
            raise Unproved(
                f"it has no recurrence of order up to limits.dimension = {limits.dimension}"
            )
        vectors.append(space.shifted(vectors[-1], position))
        after_shift()
    return Dependence(Recurrence(field, field.indices[position], dict(enumerate(weights))), vectors)
