"""One recurrence for all the chambers and residue classes of a region.

Nothing here is proved. It finds what `induction` is then asked to prove.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import lcm
from typing import TypeVar

from sympy import Rational

from ..algebra.factored import Factored, common_factor
from ..algebra.field import Field
from ..algebra.substitution import Substitution
from ..errors import NoRelation
from ..notation.factored import to_sympy
from .chambers import Period, Split
from .closure import dependence
from .forms import Form
from .induction import Case, Spaces, thin_slices, vector_in
from .products import Expression, Move, moved
from .recurrence import Recurrence
from .space import Vector

_Result = TypeVar("_Result")


def far_cases(case: Case, job: Callable[[Case], _Result]) -> Iterator[tuple[Case, _Result]]:
    """Do a job on the case, dividing it for as long as the job asks for that."""
    if case.region.is_empty:
        return
    parts = thin_slices(case)
    try:
        if parts is None:
            yield case, job(case)
    except Split as split:
        parts = case.sides(max(split.form, split.form.opposite()))
    except Period as period:
        parts = case.residues(period.position, period.modulus)
    for part in parts or ():
        yield from far_cases(part, job)


@dataclass(frozen=True, eq=False)
class Operator:
    """A recurrence, and the walls beyond which it should hold, as conditions."""

    recurrence: Recurrence
    walls: list[Form]


def common_operator(
    expression: Expression, spaces: Spaces, case: Case, position: int, most: int, homogeneous: bool
) -> Operator:
    """The first dependence among the shifts, of order up to `most`, in the indices of the case.
    Unless it must be `homogeneous`, hypergeometric terms do not count."""
    field, expression = case.field, moved(expression, case.move)
    whole = Case.whole(field, case.region)
    known: dict[tuple, Vector | None] = {}

    def vectors(part: Case, order: int) -> list[Vector | None]:
        for i in range(order + 1):
            if (part.key, i) not in known:
                shifted = moved(moved(expression, Move.shift(field, position, i)), part.move)
                known[part.key, i] = vector_in(spaces.of(part)[1], shifted)
        return [known[part.key, i] for i in range(order + 1)]

    leaves = [whole]
    for order in range(most + 1):
        found = [
            (c, v) for leaf in leaves for c, v in far_cases(leaf, partial(vectors, order=order))
        ]
        found = [
            (c, v)
            for c, v in found
            if None not in v and c.region.variables == case.region.variables
        ]
        leaves = [c for c, _ in found]
        periods = {i: lcm(*(c.origin[i].slope[i] for c in leaves)) for i in case.region.variables}
        columns: list[dict] = [{} for _ in range(order + 1)]
        for leaf, own in found:
            image = _stretched(leaf, periods)
            for column, vector in zip(columns, own):
                entries = vector.entries.items() if vector else ()
                column.update(
                    {(leaf.key, m): c.substituted(image) for m, c in entries if m[1] or homogeneous}
                )
        if (weights := dependence(field, columns)) is not None:
            values = _shrunk(field, [c / common_factor(weights) for c in weights], periods)
            recurrence = Recurrence(field, field.indices[position], dict(enumerate(values)))
            return Operator(recurrence, [wall for leaf in leaves for wall in _walls(leaf, spaces)])
    raise NoRelation(f"there is no recurrence of order up to max_order = {most}")


def _stretched(leaf: Case, periods: dict[int, int]) -> Substitution:
    """From the t of a class n = a t + b to the u with n = period * u."""
    field, images = leaf.field, dict[int, Factored]()
    for i, period in periods.items():
        a, b = leaf.origin[i].slope[i], leaf.origin[i].constant
        if (a, b) != (period, 0):
            index = field.indices[i]
            value = field.indices[i] * (period // a) - Rational(b, a)
            generators = [field.generators[p] for p in field.shift.positions(index)]
            images |= {
                p: field.read(g.value.xreplace({index: value}))
                for p, g in zip(field.shift.positions(index), generators)
            }
    return Substitution(field.ring, field.ring, images)


def _shrunk(field: Field, values: list[Factored], periods: dict[int, int]) -> list[Factored]:
    back = {
        field.indices[i]: field.indices[i] / period for i, period in periods.items() if period > 1
    }
    if not back:
        return values
    return [field.read(to_sympy(field, c, trigonometric=False).xreplace(back)) for c in values]


def _walls(leaf: Case, spaces: Spaces) -> list[Form]:
    chamber, size = spaces.of(leaf)[0], leaf.region.size
    back = {
        i: (Form.index(i, size) - form.constant) * Fraction(1, form.slope[i])
        for i, form in leaf.origin.items()
    }
    beyond = [side - 1 for form in chamber.hyperplanes for side in (form, -form)]
    forms = [*chamber.thresholds.values(), *leaf.region.conditions, *beyond]
    # A class starts up to a period later than it need.
    return [(form + 1).substituted(back).primitive() - 1 for form in forms]
