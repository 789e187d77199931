"""The eigenvalues of a symmetric tridiagonal matrix, in floats or in mpmath's numbers.

mpmath's public `eigsy` takes a full matrix and cubic time, and NumPy is optional.
"""

from collections.abc import Callable
from typing import Any


def eigenvalues(
    diagonal: list[Any], beside: list[Any], hypot: Callable[[Any, Any], Any], sweeps: int
) -> list[Any]:
    """Ascending, by the QL algorithm with implicit shifts; empty if `sweeps` each are too few."""
    d, e = list(diagonal), [*beside, 0]
    for top in range(len(d)):
        for _ in range(sweeps):
            end = top
            while end + 1 < len(d) and (size := abs(d[end]) + abs(d[end + 1])) + e[end] != size:
                end += 1
            if end == top:
                break
            _sweep(d, e, top, end, hypot)
        else:
            return []
    return sorted(d)


def _sweep(d: list[Any], e: list[Any], top: int, end: int, hypot: Callable[..., Any]) -> None:
    """One step on the block from `top` to `end`, with Wilkinson's shift."""
    g = (d[top + 1] - d[top]) / (2 * e[top])
    g = d[end] - d[top] + e[top] / (g + (hypot(g, 1) if g >= 0 else -hypot(g, 1)))
    sine, cosine, shift = 1, 1, 0
    for i in range(end - 1, top - 1, -1):
        f, b = sine * e[i], cosine * e[i]
        r = e[i + 1] = hypot(f, g)
        if not r:  # the block has split
            d[i + 1], e[end] = d[i + 1] - shift, 0
            return
        sine, cosine, g = f / r, g / r, d[i + 1] - shift
        r = (d[i] - g) * sine + 2 * cosine * b
        shift = sine * r
        d[i + 1], g = g + shift, cosine * r - b
    d[top], e[top], e[end] = d[top] - shift, g, 0
