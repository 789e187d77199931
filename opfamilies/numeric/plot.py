"""Plots of members, with Matplotlib."""

from typing import Any

from sympy import Integer

from ..measures.measure import Orthogonality
from ..notation.latex import latex
from ..sequences.member import Member
from ..sequences.polynomials import PolynomialSequence
from ..variables import x
from .arrays import evaluate_array
from .extras import imported
from .window import window

_LARGEST_LEGEND = 12


def plot(
    sequence: PolynomialSequence, measure: Orthogonality | None, degrees: list[int], axes: Any
) -> Any:
    imported("matplotlib", "plot")
    np = imported("numpy", "plot")
    view = window(sequence, measure, max(degrees))
    grid = np.linspace(view.low, view.high, max(600, 20 * max(degrees)))
    curves = [evaluate_array(sequence, j, grid).real for j in degrees]
    axes = (
        axes
        or imported("matplotlib.pyplot", "plot").subplots(figsize=(8, 4.5), layout="constrained")[1]
    )
    for j, values in zip(degrees, curves):
        label = latex(Member.of(sequence, Integer(j), x)).replace(r"\mid", "|")
        (line,) = axes.plot(grid, values, label=f"${label}$", linewidth=1.5)
        if view.markers:
            points = np.array(view.markers)
            marked = evaluate_array(sequence, j, points).real
            axes.plot(points, marked, "o", color=line.get_color(), markersize=3.5)
    # Outside their zeros polynomials soar, and would flatten all that is of interest.
    inside = (grid >= view.first_zero) & (grid <= view.last_zero)
    heights = np.abs(np.nan_to_num(np.array(curves), posinf=0, neginf=0))
    reach = 2.5 * heights[:, inside].max(initial=0)
    if 0 < reach < heights.max():
        axes.set_ylim(max(-reach, axes.get_ylim()[0]), min(reach, axes.get_ylim()[1]))
    axes.set_xlabel("$x$")
    axes.set_title(str(sequence), parse_math=False)
    axes.grid(alpha=0.3)
    if len(degrees) <= _LARGEST_LEGEND:
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    return axes
