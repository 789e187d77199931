"""Zeros and Gauss rules, with error bounds.

The eigenvalues of the Jacobi matrix, in floats, start Newton's method on p_n. A polynomial of
degree n has a zero within n |p/p'| of any point, so if those n intervals are disjoint, each holds
exactly one. The weight is h_(n-1)/(p_n' p_(n-1)) at the zero, and the gaps between the intervals
bound how far that is from its value at the point, however small the weight is.
"""

import math
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import mpmath
from sympy import Expr, S

from ..algebra.balls import (
    Ball,
    balanced,
    ball,
    from_mpmath,
    is_accurate,
    precision,
    real_ball,
    real_matrix,
    real_polynomial,
    to_mpmath,
)
from ..bounds import limits
from ..caches import cached
from ..derivers.three_term import three_term
from ..sequences.availability import availability
from ..sequences.polynomials import PolynomialSequence
from .doubles import double_rule
from .eigenvalues import eigenvalues
from .evaluate import evaluate_at
from .extras import imported
from .jacobi_matrix import doubling, monic_coefficients, with_fixed_nodes

_BLOCK = 34
_GUARD_BITS = 200
_MANY = 60  # nodes from which NumPy repays its import


class _Monic:
    """p_n as a product of 2 x 2 matrices of polynomials, each for a block of steps.

    FLINT then does the inner loops, and a ball does not widen at every step.
    """

    def __init__(self, middles: list[Ball], products: list[Ball]) -> None:
        self.size, self.blocks = len(middles), []
        one, zero = real_polynomial([1]), real_polynomial([])
        steps = list(zip(middles, [real_ball(0), *products]))
        for first in range(0, self.size, _BLOCK):
            top, bottom = [one, zero], [zero, one]
            for b, product in steps[first : first + _BLOCK]:
                linear = real_polynomial([-b, 1])
                top, bottom = [linear * u - v * product for u, v in zip(top, bottom)], top
            self.blocks.append([*top, *bottom, *(p.derivative() for p in (*top, *bottom))])

    def __call__(self, x: Ball) -> tuple[Ball, Ball, Ball]:
        """p_n, its derivative, and p_(n-1)."""
        values = ([poly(x) for poly in block] for block in self.blocks)
        pairs = [(real_matrix(2, 2, v[:4]), real_matrix(2, 2, v[4:])) for v in values]
        matrix, slope = balanced(pairs, lambda a, b: (a[0] * b[0], a[1] * b[0] + a[0] * b[1]))
        return matrix[0, 0], slope[0, 0], matrix[1, 0]


class _Node:
    """A point near a zero of p_n, with the values there."""

    def __init__(self, monic: _Monic, x: Ball) -> None:
        self.x, self.size = x, monic.size
        self.value, self.slope, self.lower = monic(x)
        self.step = self.value / self.slope
        self.interval = real_ball(x, (self.size * self.step).abs_upper())

    @property
    def can_improve(self) -> bool:
        return bool(self.step.is_finite() and not self.step.contains(0))

    def zero_and_factor(self, gap: Ball) -> tuple[Ball, Ball]:
        """The zero, and 1/(p_n' p_(n-1)) there, if the other zeros are at least `gap` away.

        With e = n |step|/gap <= 1/100, the zero is within 2 |step|, and p_n' changes by a factor
        1 +- 5e. In partial fractions, p_(n-1)/p_n has positive residues that add up to 1, so the
        other zeros contribute at most |p_n|/gap to p_(n-1).
        """
        e = (self.size * self.step / gap).abs_upper()
        if not e < 0.01:
            return self.interval, real_ball("nan")
        lower = self.lower + real_ball(0, (self.value / gap).abs_upper())
        zero = self.x - self.step * real_ball(1, 2 * e)
        return zero, real_ball(1, 10 * e) / (self.slope * lower)


def _eigenvalues(middles: list[Ball], products: list[Ball], bits: int | None) -> list[Ball]:
    """In floats for `bits` None; empty if that fails."""
    convert, hypot = (float, math.hypot) if bits is None else (to_mpmath, mpmath.hypot)
    with mpmath.workprec(bits or 53):
        diagonal = [convert(b) for b in middles]
        beside = [convert(product.sqrt()) for product in products]
        if not all(map(mpmath.isfinite, diagonal + beside)):
            return []
        found = eigenvalues(diagonal, beside, hypot, 3 * mpmath.mp.dps)
        return [from_mpmath(d) for d in found] if all(map(mpmath.isfinite, found)) else []


def _guesses(middles: list[Ball], products: list[Ball], bits: int | None) -> list[Ball]:
    """With NumPy, many nodes come right to some 28 digits, and one evaluation then settles each."""
    if bits is None and len(middles) > _MANY and find_spec("numpy") is not None:
        found = double_rule(imported("numpy", "arrays"), middles, products)
        if found is not None:
            return [
                (real_ball(a) + b).mid() for a, b in zip(found.high.tolist(), found.low.tolist())
            ]
    return _eigenvalues(middles, products, bits)


def _gaps(nodes: list[_Node]) -> list[Ball] | None:
    """For each node, a lower bound of the distance to the others' zeros; None if they overlap."""
    between = [(b.interval - a.interval).lower() for a, b in zip(nodes, nodes[1:])]
    if not all(u.interval.is_finite() for u in nodes) or not all(gap > 0 for gap in between):
        return None
    ends = between or [real_ball(2) ** 200 * (1 + abs(nodes[0].x)).upper()]
    return [min(pair) for pair in zip([ends[0], *between], [*between, ends[-1]])]


def _refined(
    monic: _Monic, guesses: list[Ball], is_done: Callable[[Ball, Ball], bool], rounds: int
) -> tuple[list[Ball], list[tuple[Ball, Ball]]]:
    """Newton's method: the last points, and each zero with its factor, unless they overlap."""
    nodes, found = [_Node(monic, x) for x in guesses], list[tuple[Ball, Ball]]()
    for _ in range(rounds if nodes else 0):
        gaps = _gaps(nodes)
        found = [u.zero_and_factor(gap) for u, gap in zip(nodes, gaps or ())]
        open_ = [
            i for i, u in enumerate(nodes) if u.can_improve and not (found and is_done(*found[i]))
        ]
        if not open_:
            break
        for i in open_:
            nodes[i] = _Node(monic, (nodes[i].x - nodes[i].step).mid())
    return [u.x for u in nodes] if found else [], found


def rule(
    sequence: PolynomialSequence, size: int, mass: Expr | None, fixed: tuple[Expr, ...] = ()
) -> tuple[list[Any], list[Any]]:
    """The nodes and, if the mass is given, the weights."""
    target, guesses = mpmath.mp.prec + 4, list[Ball]()

    def is_done(zero: Ball, factor: Ball) -> bool:
        return is_accurate(zero, target) and (mass is None or is_accurate(factor, target + 2))

    for attempt, bits in enumerate(doubling(target + _GUARD_BITS)):
        with precision(bits):
            matrix = with_fixed_nodes(*monic_coefficients(sequence, size), fixed, attempt > 2)
            if matrix is None:
                continue
            guesses = guesses or _guesses(*matrix, bits if attempt else None)
            guesses, found = _refined(_Monic(*matrix), guesses, is_done, 8 + bits.bit_length())
            # A prescribed rule has no exact test; there, a node that is 0 to 600 bits is taken
            # for 0.
            nodes = [
                real_ball(0)
                if x.contains(0) and (attempt > 1 if fixed else _vanishes_at_0(sequence, size))
                else x
                for x, _ in found
            ]
            for point in (ball(z) for z in fixed if found):
                nodes[min(range(size), key=lambda i: abs(nodes[i] - point).mid())] = point
            norm = None if mass is None else ball(mass).real * math.prod(matrix[1])
            weights = [] if norm is None else [norm * factor for _, factor in found]
        if found and all(is_accurate(value, target) for value in (*nodes, *weights)):
            break
    return list(map(to_mpmath, nodes)), list(map(to_mpmath, weights))


def float_rule(
    sequence: PolynomialSequence, size: int, mass: Expr | None, fixed: tuple[Expr, ...] = ()
) -> tuple[Any, Any]:
    """As NumPy arrays. Where the fast way cannot reach 1e-14, the rigorous rule is rounded."""
    np = imported("numpy", "arrays")
    with precision(160), mpmath.workprec(53):
        matrix = (
            with_fixed_nodes(*monic_coefficients(sequence, size), fixed, False) if size else None
        )
        sharp = matrix is not None and all(
            c.is_zero() or is_accurate(c, 108) or abs(c) < 1e-34 for row in matrix for c in row
        )
        found = double_rule(np, *matrix) if matrix is not None and sharp else None
        if found is None:
            limits.require("points", size, "the number of points of a rule that floats cannot give")
            nodes, weights = rule(sequence, size, mass, fixed) if size else ([], [])
            return np.array(nodes, float), np.array(weights, float)
        mantissa, exponent = mpmath.frexp(to_mpmath(ball(S.One if mass is None else mass).real))
    for point in map(float, fixed):
        found.high[abs(found.high - point).argmin()] = point
    with np.errstate(all="ignore"):
        return found.high, np.ldexp(
            found.weights * float(mantissa), found.exponents + int(exponent)
        )


@cached(16)
def _vanishes_at_0(sequence: PolynomialSequence, size: int) -> bool:
    degree, end = size + sequence.order, availability(sequence).end
    if end is None or degree <= end:
        return bool(evaluate_at(sequence, degree, S.Zero, S.One) == 0)
    # The rule with one node for each point of a finite support: p_n is not a member.
    recurrence = three_term(sequence)
    field = recurrence._statement.specialisation.field
    previous, current, alpha = field.zero, field.one, field.zero
    for j in range(sequence.order, degree):
        above, beta, gamma = recurrence.exact_at(j)
        previous, current, alpha = current, -beta * current - alpha * gamma * previous, above
    return not current or field.ring.vanishes(current.fraction()[0])
