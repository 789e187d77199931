"""A plot of a family's first members as SVG. It needs neither NumPy nor Matplotlib."""

import html

import mpmath

from ..algebra.balls import Numbers, precision, to_mpmath
from ..family.family import Family
from ..numeric.window import window
from ..sequences.expansion import coefficients
from ..sequences.specialisation import specialisation_of

_DEGREES = (1, 2, 3, 4)
_COLOURS = ("#1f77b4", "#d95f02", "#2a9d55", "#8e44ad")
_WIDTH, _HEIGHT, _MARGIN, _SAMPLES = 680, 250, 30, 160
_REACH = 2.0  # the height shown, in units of the largest swing between the outer zeros


def _polynomial(family: Family, j: int) -> list[float]:
    specialisation = specialisation_of(family._sequence)
    with precision(200):
        parts = map(
            Numbers(specialisation.field).of, coefficients(specialisation, family._sequence, j)
        )
        return [float(to_mpmath(c).real) for c in parts][::-1]


def figure(family: Family) -> str:
    """Degrees 1 to 4 at numerical parameters, each scaled to the same size."""
    view = window(family._sequence, family.measure, max(_DEGREES))
    grid = [view.low + (view.high - view.low) * i / _SAMPLES for i in range(_SAMPLES + 1)]

    def across(x: float) -> str:
        return f"{_MARGIN + (_WIDTH - 2 * _MARGIN) * (x - view.low) / (view.high - view.low):.1f}"

    def down(y: float) -> str:
        return f"{_HEIGHT / 2 * (1 - max(-3, min(3, y / _REACH))):.1f}"

    curves, legend = [], []
    for j, colour in zip(_DEGREES, _COLOURS):
        p = _polynomial(family, j)
        size = max(
            abs(mpmath.fp.polyval(p, x)) for x in grid if view.first_zero <= x <= view.last_zero
        )
        points = " ".join(f"{across(x)},{down(mpmath.fp.polyval(p, x) / size)}" for x in grid)
        curves.append(
            f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="1.6"/>'
        )
        marks = dict.fromkeys(
            (across(x), down(mpmath.fp.polyval(p, x) / size)) for x in view.markers
        )
        curves += [f'<circle cx="{x}" cy="{y}" r="2.4" fill="{colour}"/>' for x, y in marks]
        legend.append(f'<span style="color:{colour}">n&#160;=&#160;{j}</span>')
    ticks = [
        f'<text x="{across(x)}" y="{_HEIGHT + 18}" text-anchor="middle">'
        f"{round(x, 9) + 0:.3g}</text>"
        for x in grid[::40]
    ]
    frame = (
        f'<rect x="{_MARGIN}" width="{_WIDTH - 2 * _MARGIN}" height="{_HEIGHT}" '
        'fill="none" stroke="#bbb"/>'
    )
    axis = f'<path d="M{_MARGIN} {_HEIGHT / 2}H{_WIDTH - _MARGIN}" stroke="#bbb"/>'
    name = html.escape(str(family))
    return (
        f'<figure><svg viewBox="0 0 {_WIDTH} {_HEIGHT + 24}" role="img" '
        f'aria-label="Plot of {name}">'
        f'{frame}{axis}<svg width="{_WIDTH}" height="{_HEIGHT}">{"".join(curves)}</svg>'
        f"{''.join(ticks)}</svg>"
        f"<figcaption>{name} for {', '.join(legend)}, each scaled to the same size."
        f"{' Dots mark the support.' * bool(view.markers)}</figcaption></figure>"
    )
