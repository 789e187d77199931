"""The Askey scheme and its q-analogue as SVG charts, drawn from the proved limit relations."""

import textwrap
from html import escape
from statistics import fmean

from ..catalogue.lookup import find_family
from ..catalogue.stated import statements
from .document import Summary
from .identities import link_to

_WIDTH, _LEVEL, _BOX_HEIGHT = 1100, 110, 54
_HEAD = (
    '<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="9" markerHeight="9" '
    'markerUnits="userSpaceOnUse" orient="auto"><polygon points="0,0 8,4 0,8"/></marker>'
)
# For a pair of families, the label and the address of the first formula that links them.
_Arrows = dict[tuple[str, str], tuple[str, str]]
_Places = dict[str, tuple[int, int]]


def _is_basic(name: str) -> bool:
    return find_family(name)._definition().q is not None


def arrows(summaries: list[Summary], basic: tuple[bool, bool]) -> _Arrows:
    """Between families that have pages, of which the first and the second are q-families or not."""
    known, found = {u.name for u in summaries}, _Arrows()
    for statement in statements("limits"):
        first, second = statement.families
        if (
            first != second
            and {first, second} <= known
            and (_is_basic(first), _is_basic(second)) == basic
        ):
            _, slug, anchor = link_to("limits", statement)
            found.setdefault((first, second), (statement.source, f"{slug}.html#{anchor}"))
    return found


def _free(names: list[str], pairs: _Arrows) -> list[str]:
    """Those to which none of the others leads."""
    return [name for name in names if not any((other, name) in pairs for other in names)]


def _levels(pairs: _Arrows) -> list[list[str]]:
    """A family stands below all that lead to it, and near the middle of those. If none does, it
    stands just above its first limit."""
    waiting = list(dict.fromkeys(name for pair in pairs for name in pair))
    levels: list[list[str]] = []
    across: dict[str, float] = {}
    while waiting:
        ready = _free(waiting, pairs)
        following = _free([name for name in waiting if name not in ready], pairs)
        level = [
            name
            for name in ready
            if any((u, name) in pairs for u in across) or any((name, u) in pairs for u in following)
        ] or waiting[:1]
        level.sort(
            key=lambda name: fmean([across[u] for u in across if (u, name) in pairs] or [0.5])
        )
        across |= {name: (i + 0.5) / len(level) for i, name in enumerate(level)}
        waiting, levels = [name for name in waiting if name not in level], [*levels, level]
    return levels


def scheme(summaries: list[Summary], basic: bool) -> str:
    pairs = arrows(summaries, (basic, basic))
    levels = _levels(pairs)
    places = {
        name: (round(_WIDTH * (i + 0.5) / len(level)), 2 + row * _LEVEL)
        for row, level in enumerate(levels)
        for i, name in enumerate(level)
    }
    width = min(170, _WIDTH // max(map(len, levels), default=1) - 8)
    lines = {(a, b): (places[a][0], places[a][1] + _BOX_HEIGHT, *places[b]) for a, b in pairs}
    return _picture(summaries, pairs, lines, places, width, _BOX_HEIGHT)


def classical_limits(summaries: list[Summary]) -> str:
    """The q-families on the left, and what they become at q = 1 on the right."""
    pairs, step, height, width = arrows(summaries, (True, False)), 30, 24, 260
    right = [u.name for u in summaries if any(u.name == b for _, b in pairs)]
    left = sorted(
        dict.fromkeys(a for a, _ in pairs),
        key=lambda u: fmean(right.index(b) for a, b in pairs if a == u),
    )
    places = {name: (220, 2 + step * i) for i, name in enumerate(left)}
    places |= {
        name: (880, round(step * len(left) * (i + 0.3) / len(right)))
        for i, name in enumerate(right)
    }
    lines = {
        (a, b): (
            220 + width // 2,
            places[a][1] + height // 2,
            880 - width // 2,
            places[b][1] + height // 2,
        )
        for a, b in pairs
    }
    return _picture(summaries, pairs, lines, places, width, height)


def _picture(
    summaries: list[Summary], pairs: _Arrows, lines: dict, places: _Places, width: int, height: int
) -> str:
    if not pairs:
        return ""
    parts = [_HEAD]
    for pair, (label, address) in pairs.items():
        path = 'd="M{} {}L{} {}"'.format(*lines[pair])
        strokes = f'<path class="wide" {path}/><path {path}/>'  # the wide one is for the pointer
        parts.append(f'<a href="{address}"><title>{escape(label)}</title>{strokes}</a>')
    parts += [_box(u, *places[u.name], width, height) for u in summaries if u.name in places]
    bottom = max(y for _, y in places.values()) + height + 2
    return (
        f'<div class="lines"><svg class="chart" viewBox="0 0 {_WIDTH} {bottom}">'
        + "\n".join(parts)
        + "</svg></div>"
    )


def _box(summary: Summary, x: int, y: int, width: int, height: int) -> str:
    lines = textwrap.wrap(summary.title, width // 7, break_long_words=False)
    top = y + height // 2 + 5 - 8 * (len(lines) - 1)
    words = "".join(
        f'<text x="{x}" y="{top + 16 * i}">{escape(line)}</text>' for i, line in enumerate(lines)
    )
    frame = f'<rect x="{x - width // 2}" y="{y}" width="{width}" height="{height}" rx="5"/>'
    return f'<a href="{summary.slug}.html">{frame}{words}</a>'
