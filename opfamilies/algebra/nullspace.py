"""Null spaces of small matrices of polynomials, by elimination without fractions."""

import flint

from .factored import Factored
from .modular import MODULUS, random_point
from .ring import Poly, Ring, content

Row = list[Poly]


def null_space(
    ring: Ring, rows: list[Row], width: int, unconfirmed: bool = False
) -> list[list[Factored]]:
    """A basis of the vectors that all rows annihilate.

    >>> ring = Ring(1, {})
    >>> (g,) = ring.gens
    >>> null_space(ring, [[g, g**2 + g], [ring.one, g + 1]], 2)
    [[-1 * {g0 + 1: 1}, 1 * {}]]

    With `unconfirmed`, a few small rows may narrow it down to one vector, which is then returned
    without a look at the other rows. The caller must confirm it; if that fails, there is none.
    """
    rows = [[ring.reduce(entry) for entry in row] for row in rows]
    rows = sorted((row for row in rows if _size(row)), key=_size)
    if rows and (point := random_point(ring, 20)) is not None:
        chosen = _independent(point, rows, width - 1 if unconfirmed and width > 1 else width)
        if len(chosen) == width:
            return []
        if unconfirmed and len(chosen) == width - 1:
            rows = chosen
    pivots = _eliminate(ring, [_primitive(row) for row in rows])
    return [_vector(ring, pivots, free, width) for free in range(width) if free not in pivots]


def _size(row: Row) -> int:
    return sum(map(len, row))


def _independent(point: list[int], rows: list[Row], enough: int) -> list[Row]:
    """The first rows that are independent at a random point, and so independent."""
    chosen: list[Row] = []
    values: list[list[int]] = []
    for row in rows:
        residues = [flint.nmod(entry(*point), MODULUS) for entry in row]
        if flint.nmod_mat([*values, residues], MODULUS).rank() > len(values):
            chosen.append(row)
            values.append(residues)
        if len(chosen) == enough:
            break
    return chosen


def _primitive(row: Row) -> Row:
    common = content(row)
    common = common * next(e for e in row if not e.is_zero()).leading_coefficient()
    return [entry / common for entry in row]


def _eliminate(ring: Ring, rows: list[Row]) -> dict[int, Row]:
    """Gauss-Jordan elimination: for each pivot column, the only row that involves it."""
    pivots: dict[int, Row] = {}
    while rows:
        # A small pivot in a short row causes the least growth.
        _, i, column = min(
            (len(entry) * _size(row), i, j)
            for i, row in enumerate(rows)
            for j, entry in enumerate(row)
            if not entry.is_zero()
        )
        pivot = pivots[column] = rows.pop(i)
        rows = [r for row in rows if (r := _without(ring, row, pivot, column))]
    columns = list(pivots)
    for i, column in reversed(list(enumerate(columns))):
        for earlier in columns[:i]:
            pivots[earlier] = _without(ring, pivots[earlier], pivots[column], column)
    return pivots


def _without(ring: Ring, row: Row, pivot: Row, column: int) -> Row:
    """`row` with `column` eliminated; empty if nothing is left."""
    if row[column].is_zero():
        return row
    common = row[column].gcd(pivot[column])
    keep, drop = pivot[column] / common, row[column] / common
    row = [
        ring.zero if j == column else keep * a - drop * b
        for j, (a, b) in enumerate(zip(row, pivot))
    ]
    # Reducing by the minimal polynomials would hide the content, and the rows would swell.
    row = [ring.zero if ring.reduce(entry).is_zero() else entry for entry in row]
    return _primitive(row) if _size(row) else []


def _vector(ring: Ring, pivots: dict[int, Row], free: int, width: int) -> list[Factored]:
    vector = [Factored.of_number(ring, int(j == free)) for j in range(width)]
    for column, row in pivots.items():
        if not row[free].is_zero():
            # With one free column a row has two entries, and they are coprime already.
            common = ring.one if width - len(pivots) == 1 else row[free].gcd(row[column])
            top, bottom = -row[free] / common, row[column] / common
            vector[column] = Factored.of(ring, top) / Factored.of(ring, bottom)
    return vector


def echelon(vectors: list[list[Factored]], order: list[int]) -> list[list[Factored]]:
    """The reduced echelon basis of the same space, with pivots sought in the given order."""
    done: list[list[Factored]] = []
    for column in order:
        pivot = next((v for v in vectors if v[column]), None)
        if pivot is None:
            continue
        unit = [entry / pivot[column] for entry in pivot]
        done, vectors = (
            [[a - v[column] * b for a, b in zip(v, unit)] for v in group if v is not pivot]
            for group in (done, vectors)
        )
        done.append(unit)
    return done
