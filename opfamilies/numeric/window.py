"""What a plot of a family shows: a window in x, and the points of a discrete support in it."""

from dataclasses import dataclass

import mpmath
from sympy import oo

from ..crosscheck.evaluator import Evaluator
from ..errors import OpFamiliesError
from ..measures.measure import Density, Masses, Orthogonality
from ..sequences.availability import availability
from ..sequences.polynomials import PolynomialSequence
from .gauss import rule

_MOST_MARKERS = 60


@dataclass(frozen=True)
class Window:
    """`low` to `high` is shown. The curves oscillate between `first_zero` and `last_zero`."""

    low: float
    high: float
    first_zero: float
    last_zero: float
    markers: list[float]


def window(sequence: PolynomialSequence, measure: Orthogonality | None, degree: int) -> Window:
    """The support where it is bounded and the zeros fill it; otherwise the zeros, with a margin."""
    end = availability(sequence).end
    size = max(degree - sequence.order, 2 if end is None or end > 1 else 1)
    try:
        with mpmath.workdps(15):
            zeros = [float(z) for z in rule(sequence.unscaled, size, None)[0]]
    except OpFamiliesError:
        return Window(-1, 1, -1, 1, [])
    margin = (zeros[-1] - zeros[0]) / 8 or 1
    low, high = zeros[0] - margin, zeros[-1] + margin
    parts = measure.parts if measure else ()
    points = sorted(p for part in parts if isinstance(part, Masses) for p in _points(part))
    ends = points + [
        float(e) for part in parts if isinstance(part, Density) for e in (part.low, part.high)
    ]
    if ends:
        low = min(ends) if min(ends) > zeros[0] - 16 * margin else low
        high = max(ends) if max(ends) < zeros[-1] + 16 * margin else high
    markers = [p for p in points if low <= p <= high]
    return Window(
        low, high, zeros[0], zeros[-1], markers if len(markers) <= 4 * _MOST_MARKERS else []
    )


def _points(part: Masses) -> list[float]:
    first = -_MOST_MARKERS if part.first == -oo else int(part.first)
    last = _MOST_MARKERS if part.last == oo else int(min(part.last, 10 * _MOST_MARKERS))
    if part.node == part.index and part.last == oo:
        last *= 10
    constants, indices = Evaluator({}), map(mpmath.mpf, range(first, last + 1))
    with mpmath.workdps(30):
        return [float(Evaluator({part.index: i}, constants)(part.node).real) for i in indices]
