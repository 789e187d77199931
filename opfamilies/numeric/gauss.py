"""Zeros and Gauss rules, with error bounds.

The eigenvalues of the Jacobi matrix, in floats, start Newton's method on p_n. A polynomial of
degree n has a zero within n |p/p'| of any point, so if those n intervals are disjoint, each holds
exactly one. The weights h_(n-1)/(p_n' p_(n-1)) are evaluated on the intervals themselves, which
bounds their relative error however small they are.
"""

import math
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
from ..caches import cached
from ..derivers.three_term import three_term
from ..sequences.availability import availability
from ..sequences.polynomials import PolynomialSequence
from .eigenvalues import eigenvalues
from .evaluate import evaluate_at
from .jacobi_matrix import doubling, monic_coefficients

_BLOCK = 34
_GUARD_BITS = 200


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

    def enclosure(self, x: Ball, bits: int) -> Ball:
        """Newton's method from x, and an interval around its result that holds a zero."""
        for _ in range(8 + bits.bit_length()):
            p, slope, _ = self(x)
            step = p / slope
            found = real_ball(x, (self.size * step).abs_upper())
            if not step.is_finite() or step.contains(0) or found.rel_accuracy_bits() > bits - 80:
                break
            x = (x - step).mid()
        return found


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


def _separated(nodes: list[Ball], size: int) -> bool:
    return (
        len(nodes) == size
        and all(x.is_finite() for x in nodes)
        and all(a < b for a, b in zip(nodes, nodes[1:]))
    )


def rule(sequence: PolynomialSequence, size: int, mass: Expr | None) -> tuple[list[Any], list[Any]]:
    """The nodes and, if the mass is given, the weights."""
    target, guesses = mpmath.mp.prec + 4, list[Ball]()
    for attempt, bits in enumerate(doubling(target + _GUARD_BITS)):
        with precision(bits):
            middles, products = monic_coefficients(sequence, size)
            monic = _Monic(middles, products)
            guesses = guesses or _eigenvalues(middles, products, bits if attempt else None)
            nodes = [monic.enclosure(x, bits) for x in guesses]
            if not _separated(nodes, size):
                guesses = []
                continue
            guesses = [x.mid() for x in nodes]
            nodes = [
                real_ball(0) if x.contains(0) and _vanishes_at_0(sequence, size) else x
                for x in nodes
            ]
            weights = []
            if mass is not None:
                norm = ball(mass).real * math.prod(products)
                weights = [norm / (slope * lower) for _, slope, lower in map(monic, nodes)]
        if all(is_accurate(value, target) for value in (*nodes, *weights)):
            break
    return list(map(to_mpmath, nodes)), list(map(to_mpmath, weights))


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
