"""Polyhedra of nonnegative integer points, by the method of double description."""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, inf
from operator import mul

from .forms import Form

# A vertex (v, w), which stands for v/w, or a ray (v, 0).
_Corner = tuple[int, ...]


class Region:
    """The points at which the indices in `variables` are >= 0 and all `conditions` hold.

    >>> n, m = Form.index(0, 2), Form.index(1, 2)
    >>> triangle = Region(2, (0, 1), [n - m, -n + 5])
    >>> triangle.bounds(n + m), Region(2, (0, 1), [n - m]).bounds(n - m * 2)
    ((0, 10), (-inf, inf))
    """

    def __init__(
        self, size: int, variables: tuple[int, ...], conditions: Iterable[Form] = ()
    ) -> None:
        self.size, self.variables = size, variables
        axes = [Form.index(i, size) for i in variables]
        origin = (0,) * size + (1,)
        # Each corner, with the faces that it lies on.
        corners = {
            (*axis.slope, 0): {i for i in range(len(axes) + 1) if i != j}
            for j, axis in enumerate(axes)
        }
        corners[origin] = set(range(len(axes)))
        self.conditions: list[Form] = []
        for condition in sorted({c.primitive() for c in conditions}):
            if any(_value(condition, corner) < 0 for corner in corners):
                self.conditions.append(condition)
                corners = _cut(corners, condition, len(axes) + len(self.conditions))
        self.faces = axes + self.conditions
        self._rays = [c for c in corners if not c[-1]]
        self._vertices = [c for c in corners if c[-1]]

    @property
    def is_empty(self) -> bool:
        """True only if it has no point; a thin region may have no integer point all the same."""
        return not self._vertices

    def bounds(self, form: Form) -> tuple[float | Fraction, float | Fraction]:
        """The least and the greatest value on the polyhedron."""
        growth = [_value(form, ray) for ray in self._rays]
        values = [
            _value(form, v) if v[-1] == 1 else Fraction(_value(form, v), v[-1])
            for v in self._vertices
        ]
        return (
            -inf if any(g < 0 for g in growth) else min(values),
            inf if any(g > 0 for g in growth) else max(values),
        )

    def narrowed(self, *conditions: Form) -> "Region":
        return Region(self.size, self.variables, [*self.conditions, *conditions])

    def substituted(self, values: dict[int, Form]) -> "Region":
        """The region in the new indices. One that is in no value is gone."""
        kept = tuple(i for i in self.variables if i not in values or values[i].slope[i])
        return Region(self.size, kept, [face.substituted(values) for face in self.faces])


def _value(form: Form, corner: _Corner) -> int:
    return sum(map(mul, form.slope, corner)) + form.constant * corner[-1]


def _cut(corners: dict[_Corner, set[int]], condition: Form, face: int) -> dict[_Corner, set[int]]:
    """Keep the corners on the good side, and add one on each edge that crosses over."""
    values = {corner: _value(condition, corner) for corner in corners}
    kept = {c: on | {face} if not values[c] else on for c, on in corners.items() if values[c] >= 0}
    for good in (c for c in corners if values[c] > 0):
        for bad in (c for c in corners if values[c] < 0):
            shared = corners[good] & corners[bad]
            if sum(shared <= on for on in corners.values()) == 2:
                between = [values[good] * b - values[bad] * g for g, b in zip(good, bad)]
                kept[tuple(c // gcd(*between) for c in between)] = shared | {face}
    return kept
