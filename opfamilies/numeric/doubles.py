"""Gauss rules in double precision, with NumPy.

Eigenvalues start one pass of the recurrence in double-double arithmetic, over all nodes at once.
That gives Newton's step, and the Christoffel sum with its derivative, so that the weight can be
taken at the true zero and not at its rounded value. Memory is linear in the number of nodes.
"""

from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

from ..algebra.balls import Ball, real_ball
from .progress import progress

_SPLITTER = 2.0**27 + 1
_BLOCK = 4096  # nodes at a time, so that the work stays in the cache
_RESCALE = 16  # steps between looks at the size of the values
_LONG = 4000  # nodes from which a terminal shows progress
_PASSES = 3


@dataclass(frozen=True)
class DoubleRule:
    """Each node is `high` + `low`. A weight over the total mass is `weights` * 2^`exponents`."""

    high: Any
    low: Any
    weights: Any
    exponents: Any


def _halves(value: Any) -> tuple[Any, Any]:
    """Two parts of 26 bits each, whose products are exact (Dekker 1971)."""
    big = value * _SPLITTER
    high = big - (big - value)
    return high, value - high


def _pair(value: Ball) -> tuple[float, float]:
    high = float(value)
    return high, float(value - high)


def _steps(middles: list[Ball], products: list[Ball]) -> list[tuple[float, ...]]:
    """y_(i+1) = c (x - a) y_i - d y_(i-1), for y_i = 2^-e p_i with a squared norm 1/w near 1."""
    norm, norms, exponents = real_ball(1), [1.0], [0]
    for product in products:
        norm *= product
        mantissa, e = norm.mid().man_exp()
        exponents.append((int(e) + mantissa.bit_length()) // 2)
        norms.append(float(norm * real_ball(2) ** (-2 * exponents[-1])))
    exponents.append(exponents[-1])
    found: list[tuple[float, ...]] = []
    for i, (a, product) in enumerate(zip(middles, [real_ball(0), *products])):
        d = _pair(product * real_ball(2) ** (exponents[max(i - 1, 0)] - exponents[i + 1]))
        c = 2.0 ** max(min(exponents[i] - exponents[i + 1], 1000), -1000)
        found.append((*_pair(a), c, *d, *_halves(d[0]), 1 / norms[i]))
    return found


def _one_pass(np: Any, steps: list[tuple[float, ...]], x: Any, x_low: Any) -> tuple[Any, ...]:
    """Newton's step; the Christoffel sum, its logarithmic derivative and its binary exponent."""
    zero = np.zeros_like(x)
    y, y_low, y1, y2, slope = zero + 1, zero, zero + 1, zero, zero
    old, old_low, old1, old2, old_slope = zero, zero, zero, zero, zero
    total, growth, exponent = zero.copy(), zero.copy(), np.zeros(x.shape, np.int32)
    recent = zero.copy()  # added to the total with compensation, now and then
    for i, (a, a_low, c, d, d_low, d1, d2, w) in enumerate(steps, 1):
        weighted = y * w
        recent += weighted * y
        growth += weighted * slope
        t = x - a
        part = t - x
        t_low = ((x - (t - part)) - (a + part) + (x_low - a_low)) * c
        t *= c
        t1, t2 = _halves(t)
        first, second = t * y, d * old
        low = ((t1 * y1 - first) + t1 * y2 + t2 * y1) + t2 * y2 + t * y_low + t_low * y
        low -= (
            ((d1 * old1 - second) + d1 * old2 + d2 * old1) + d2 * old2 + d * old_low + d_low * old
        )
        new = first - second
        part = new - first
        low += (first - (new - part)) - (second + part)
        slope, old_slope = t * slope + c * y - d * old_slope, slope
        old, old_low, old1, old2 = y, y_low, y1, y2
        y = new + low
        y_low = low - (y - new)
        y1, y2 = _halves(y)
        if i % _RESCALE:
            continue
        new = total + recent
        total, recent = new, recent - (new - total)
        if total.max() > 1e100:
            shift = np.frexp(total)[1] // 2
            values = y, y_low, y1, y2, slope, old, old_low, old1, old2, old_slope
            y, y_low, y1, y2, slope, old, old_low, old1, old2, old_slope = np.ldexp(values, -shift)
            total, recent, growth = np.ldexp([total, recent, growth], -2 * shift)
            exponent += 2 * shift
    total = total + recent
    return -(y + y_low) / slope, total, 2 * growth / total, exponent


def _eigenvalues(np: Any, diagonal: Any, squares: Any) -> Any:
    """By LAPACK if SciPy is there; else by bisection on Sturm's sequence, all at once."""
    if len(diagonal) == 1:
        return diagonal.copy()
    if find_spec("scipy") is not None:
        from scipy.linalg import eigvalsh_tridiagonal

        return eigvalsh_tridiagonal(diagonal, np.sqrt(squares), lapack_driver="sterf")
    reach, places = 2 * np.sqrt(squares.max()), np.arange(len(diagonal))
    low, high = (
        np.full_like(diagonal, diagonal.min() - reach),
        np.full_like(diagonal, diagonal.max() + reach),
    )
    for _ in range(54):
        middle, pivot, below = (low + high) / 2, np.ones_like(low), np.zeros_like(places)
        for a, square in zip(diagonal.tolist(), [0.0, *squares.tolist()]):
            pivot = (a - middle) - square / pivot
            below += pivot < 0
        low, high = np.where(below > places, low, middle), np.where(below > places, middle, high)
    return (low + high) / 2


def double_rule(np: Any, middles: list[Ball], products: list[Ball]) -> DoubleRule | None:
    """None where the recurrence is too unstable at the nodes, or leaves the range of floats."""
    size, symmetric = len(middles), all(b.is_zero() for b in middles)
    diagonal, squares = (np.array([float(c) for c in row]) for row in (middles, products))
    if not (np.isfinite(diagonal).all() and ((squares > 1e-250) & (squares < 1e250)).all()):
        return None
    with np.errstate(all="ignore"):
        guesses = _eigenvalues(np, diagonal, squares)
        if symmetric:
            guesses = ((guesses - guesses[::-1]) / 2)[size // 2 :]
        found = _refined(np, _steps(middles, products), guesses, abs(guesses).max())
    if found is None:
        return None
    if symmetric:
        found = [
            np.concatenate([sign * u[size % 2 :][::-1], u])
            for sign, u in zip((-1, -1, 1, 1), found)
        ]
    rule = DoubleRule(*found)
    total = np.ldexp(rule.weights, rule.exponents).sum()
    return rule if (np.diff(rule.high) > 0).all() and abs(total - 1) < 5e-15 else None


def _refined(np: Any, steps: list[tuple[float, ...]], x: Any, scale: float) -> list[Any] | None:
    """A node is done when what the first order leaves out, in it and in its weight, is tiny."""
    low, weights, exponents = np.zeros_like(x), np.zeros_like(x), np.zeros(x.shape, np.int32)
    gaps = np.minimum(np.diff(x, prepend=-np.inf), np.diff(x, append=np.inf))
    waiting = np.arange(len(x))
    for attempt in range(_PASSES):
        later = []
        for first in range(0, len(waiting), _BLOCK):
            at = waiting[first : first + _BLOCK]
            step, total, slope, exponent = _one_pass(np, steps, x[at], low[at])
            new = x[at] + (low[at] + step)
            x[at], low[at] = new, (x[at] - new) + (low[at] + step)
            weights[at], exponents[at] = 1 / (total * (1 + slope * step)), -exponent
            change = abs(step) * (abs(slope) + 1 / gaps[at])
            stable = abs(slope) * scale < 1e13
            sharp = (change * abs(step) <= 1e-17 * abs(new)) & (
                (abs(new) > 1e-13 * scale) | ((new == 0) & (step == 0))
            )
            later.append(at[~((change < 1e-8) & stable & sharp)])
            if len(steps) >= _LONG and not attempt:
                progress(first + len(at), len(waiting))
        waiting = np.concatenate(later)
        if not len(waiting):
            return [x, low, weights, exponents]
    return None
