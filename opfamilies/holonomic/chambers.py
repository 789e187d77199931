"""Deciding on which side of a wall the indices lie.

A formal manipulation is true only away from some walls: where a Gamma function has its first pole,
a degree is 0 or a denominator vanishes. A chamber answers each such question as it is answered far
from the walls, and writes down what it has assumed. The points that fail an assumption lie on
finitely many hyperplanes, and are settled separately.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from math import ceil, inf
from typing import Any

from ..algebra.field import Field
from ..algebra.ring import Prime
from ..bounds import limits
from ..errors import Unproved
from .forms import Form
from .regions import Region
from .zeros import zero_set


class Split(Exception):
    """The wall form = 0 runs through the chamber, and each side needs its own argument."""

    def __init__(self, form: Form) -> None:
        self.form = form


class Period(Exception):
    """The answer depends on the residue of an index."""

    def __init__(self, position: int, modulus: int) -> None:
        limits.require("order", modulus, "the period of the boundary terms")
        self.position, self.modulus = position, modulus


class Chamber(ABC):
    """`thresholds` holds, by slope, the strongest condition that has been assumed."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.thresholds: dict[tuple, Form] = {}
        self._avoided: set[Prime] = set()

    @abstractmethod
    def tendency(self, form: Form) -> int:
        """The sign of a form far from the walls; 0 for a constant. May raise `Split`."""

    @abstractmethod
    def require(self, form: Form) -> None:
        """Assume that form >= 0."""

    @abstractmethod
    def avoid(self, form: Form) -> None:
        """Assume that form != 0, given that it is not constant."""

    def least(self, form: Form) -> Any:
        """A lower bound, where more boundary terms are better than assuming form >= 0."""
        return form.constant if form.is_constant else -inf

    def _note(self, form: Form) -> None:
        self.thresholds[form.slope] = min(form, self.thresholds.get(form.slope, form))

    def holds(self, form: Form) -> bool:
        """Whether form >= 0."""
        if form.is_constant:
            return bool(form.constant >= 0)
        form = form.primitive()
        side = self.tendency(form) > 0
        self.require(form if side else form.opposite())
        return side

    def is_pole(self, form: Form) -> bool:
        """Whether the form is an integer <= 0."""
        if not form.can_be_whole() or not self.holds(-form):
            return False
        if fractional := form.fractional_index():
            raise Period(*fractional)
        return True

    def avoid_zeros(self, primes: Iterable[Prime]) -> None:
        for prime in primes:
            if prime not in self._avoided:
                hyperplanes, conditions = zero_set(self.field, prime)
                for condition in conditions:
                    self.require(condition)
                for form in hyperplanes:
                    if not form.is_constant and form.can_vanish():
                        self.avoid(form.primitive())
                self._avoided.add(prime)


class OuterChamber(Chamber):
    """The far part of a region of the free indices."""

    def __init__(self, field: Field, region: Region) -> None:
        super().__init__(field)
        self.region, self.hyperplanes = region, set[Form]()

    def tendency(self, form: Form) -> int:
        if form.is_constant:
            return 0
        low, high = self.region.bounds(form)
        if (low, high) == (-inf, inf):
            raise Split(form.primitive())
        return 1 if low + high >= 0 else -1

    def require(self, form: Form) -> None:
        form = form.primitive()
        low, high = self.region.bounds(form)
        if low == -inf and high >= 0:
            raise Split(form)
        if low == -inf or (form.is_constant and low < 0):
            raise Unproved("the boundary terms are singular throughout a range")
        if low <= -1:
            self._note(form)

    def least(self, form: Form) -> Any:
        """A diagonal would need an induction of its own. The first values of one index are
        cheap to settle, and fewer boundary terms give plainer formulas."""
        is_diagonal = sum(map(bool, form.slope)) > 1
        return self.region.bounds(form)[0] if is_diagonal else super().least(form)

    def avoid(self, form: Form) -> None:
        low, high = self.region.bounds(form)
        if low <= 0 <= high:
            self.hyperplanes.add(max(form, -form))


class InnerChamber(Chamber):
    """The range low <= k <= high of a sum, over an outer chamber. An end is None if infinite."""

    def __init__(self, outer: Chamber, position: int, low: Form | None, high: Form | None) -> None:
        super().__init__(outer.field)
        self.outer, self.position, self._ends = outer, position, (low, high)

    def tendency(self, form: Form) -> int:
        slope = form.slope[self.position]
        if not slope:
            return self.outer.tendency(form)
        signs = {
            self.outer.tendency(form.substituted({self.position: end}))
            if end is not None
            else way * (1 if slope > 0 else -1)
            for way, end in zip((-1, 1), self._ends)
        }
        if {1, -1} <= signs:
            raise Split(form.primitive())
        return sum(signs)

    def require(self, form: Form) -> None:
        if form.slope[self.position]:
            self._note(form.primitive())
        else:
            self.outer.require(form)

    def avoid(self, form: Form) -> None:
        if form.slope[self.position]:
            self.require(form * self.tendency(form) - 1)
        else:
            self.outer.avoid(form)

    def margin(self, end: Form | None, way: int) -> int:
        """How many terms at the low (1) or the high (-1) end fail an assumption."""
        facing = [f for f in self.thresholds.values() if f.slope[self.position] * way > 0]
        if end is None:
            if facing:
                raise Unproved("we cannot tell whether the terms of an infinite sum vanish")
            return 0
        at_end = [
            (f.substituted({self.position: end}), abs(f.slope[self.position])) for f in facing
        ]
        lows = [(self.outer.least(f), c) for f, c in at_end]
        margin = max([0, *(ceil(-low / c) for low, c in lows if low > -inf)])
        for form, slope in at_end:
            self.outer.require(form + slope * margin)
        return margin
