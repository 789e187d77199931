"""The Askey scheme and its q-analogue as clickable SVG charts. An arrow is a limit in the book."""

import html
import textwrap

from .document import Summary

# Each level lists its families, and each family those that are its limits.
ASKEY = [
    {"Wilson": "ContinuousDualHahn ContinuousHahn", "Racah": "Hahn DualHahn"},
    {
        "ContinuousDualHahn": "MeixnerPollaczek",
        "ContinuousHahn": "MeixnerPollaczek Jacobi PseudoJacobi",
        "Hahn": "Jacobi Meixner Krawtchouk",
        "DualHahn": "Meixner Krawtchouk",
    },
    {
        "MeixnerPollaczek": "Laguerre Hermite",
        "PseudoJacobi": "Bessel",
        "Jacobi": "Laguerre Bessel Hermite",
        "Meixner": "Laguerre Charlier",
        "Krawtchouk": "Charlier Hermite",
    },
    {"Bessel": "", "Laguerre": "Hermite", "Charlier": "Hermite"},
    {"Hermite": ""},
]
Q_ASKEY = [
    {
        "AskeyWilson": "ContinuousDualQHahn ContinuousQHahn BigQJacobi ContinuousQJacobi",
        "QRacah": "BigQJacobi QHahn DualQHahn",
    },
    {
        "ContinuousDualQHahn": "AlSalamChihara",
        "ContinuousQHahn": "QMeixnerPollaczek",
        "BigQJacobi": "BigQLaguerre LittleQJacobi QMeixner",
        "QHahn": "LittleQJacobi QMeixner QuantumQKrawtchouk QKrawtchouk AffineQKrawtchouk",
        "DualQHahn": "AffineQKrawtchouk DualQKrawtchouk",
    },
    {
        "AlSalamChihara": "ContinuousBigQHermite ContinuousQLaguerre",
        "QMeixnerPollaczek": "ContinuousQLaguerre",
        "ContinuousQJacobi": "ContinuousQLaguerre",
        "BigQLaguerre": "LittleQLaguerre AlSalamCarlitzI",
        "LittleQJacobi": "LittleQLaguerre QLaguerre QBessel",
        "QMeixner": "QLaguerre QCharlier AlSalamCarlitzII",
        "QuantumQKrawtchouk": "AlSalamCarlitzII",
        "QKrawtchouk": "QBessel QCharlier",
        "AffineQKrawtchouk": "LittleQLaguerre",
        "DualQKrawtchouk": "AlSalamCarlitzI",
    },
    {
        "ContinuousBigQHermite": "ContinuousQHermite",
        "ContinuousQLaguerre": "ContinuousQHermite",
        "LittleQLaguerre": "",
        "QLaguerre": "StieltjesWigert",
        "QBessel": "StieltjesWigert",
        "QCharlier": "StieltjesWigert",
        "AlSalamCarlitzI": "DiscreteQHermiteI",
        "AlSalamCarlitzII": "DiscreteQHermiteII",
    },
    {
        "ContinuousQHermite": "",
        "StieltjesWigert": "",
        "DiscreteQHermiteI": "",
        "DiscreteQHermiteII": "",
    },
]

_WIDTH, _LEVEL, _BOX_HEIGHT = 1100, 105, 48


def chart(levels: list[dict[str, str]], summaries: list[Summary]) -> str:
    """The families that have pages; nothing if there are none."""
    known = {u.name: u for u in summaries}
    box = min(170, _WIDTH // max(map(len, levels)) - 8)
    places = {
        name: (round(_WIDTH * (i + 0.5) / len(level)), 2 + row * _LEVEL)
        for row, level in enumerate(levels)
        for i, name in enumerate(level)
        if name in known
    }
    arrows = [
        f'<path d="M{places[name][0]} {places[name][1] + _BOX_HEIGHT}'
        f'L{places[limit][0]} {places[limit][1]}"/>'
        for level in levels
        for name, limits in level.items()
        for limit in limits.split()
        if name in places and limit in places
    ]
    boxes = [_box(known[name], x, y, box) for name, (x, y) in places.items()]
    height = (len(levels) - 1) * _LEVEL + _BOX_HEIGHT + 4
    return (
        f'<svg class="chart" viewBox="0 0 {_WIDTH} {height}">{"".join(arrows + boxes)}</svg>'
        if boxes
        else ""
    )


def _box(summary: Summary, x: int, y: int, width: int) -> str:
    lines = textwrap.wrap(summary.title, width // 7)
    top = y + _BOX_HEIGHT // 2 + 5 - 8 * (len(lines) - 1)
    words = "".join(
        f'<text x="{x}" y="{top + 16 * i}">{html.escape(line)}</text>'
        for i, line in enumerate(lines)
    )
    frame = f'<rect x="{x - width // 2}" y="{y}" width="{width}" height="{_BOX_HEIGHT}" rx="5"/>'
    return f'<a href="{summary.slug}.html">{frame}{words}</a>'
