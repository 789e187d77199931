"""The monic recurrence p_(i+1) = (x - b_i) p_i - lambda_i p_(i-1), as real balls."""

from collections.abc import Iterator
from itertools import count

import mpmath
from sympy import Expr

from ..algebra.balls import (
    Ball,
    Numbers,
    ball,
    is_accurate,
    precision,
    real_ball,
    real_part,
    to_mpmath,
    two_step,
)
from ..bounds import limits
from ..derivers.three_term import three_term
from ..errors import NoRelation, ParameterError, Undefined
from ..sequences.availability import availability
from ..sequences.polynomials import PolynomialSequence
from .recurrence import closed_values


def monic_coefficients(sequence: PolynomialSequence, size: int) -> tuple[list[Ball], list[Ball]]:
    """b_0..b_(size-1) and lambda_1..lambda_(size-1), at the current precision.

    They must be real, with lambda_i > 0: by Favard's theorem, that is orthogonality.
    """
    recurrence, end = three_term(sequence), availability(sequence).end
    numbers = Numbers(recurrence._statement.specialisation.field)
    degrees = range(sequence.order, sequence.order + size)
    special = recurrence._recurrence.singular() | (set() if end is None else {end})
    plain = [j for j in degrees if j not in special]
    values = dict(zip(plain, closed_values(recurrence, numbers, plain)))
    for j in sorted(special.intersection(degrees)):
        try:
            values[j] = tuple(map(numbers.of, recurrence.exact_at(j)))
        except (NoRelation, Undefined):
            raise _outside(sequence, j) from None
    middles = [real_part(values[j][1]) for j in degrees]
    products = [real_part(values[j - 1][0] * values[j][2]) for j in degrees[1:]]
    for j, b, product in zip(degrees, middles, [real_ball(1), *products]):
        if b is None or product is None or product <= 0:
            raise _outside(sequence, j)
    return middles, products


def with_fixed_nodes(
    middles: list[Ball], products: list[Ball], fixed: tuple[Expr, ...], final: bool
) -> tuple[list[Ball], list[Ball]] | None:
    """The last coefficients changed so that p_n vanishes at the `fixed` points (Golub 1973).

    None if the precision is too low to tell; if it is `final`, there is taken to be no such rule.
    """
    if not fixed:
        return middles, products
    points = [ball(z) for z in fixed]
    steps = [[(z - b, -c) for b, c in zip(middles[:-1], [real_ball(0), *products])] for z in points]
    last = [two_step(own, real_ball(1), real_ball(0)) for own in steps]
    before = [
        two_step(own[:-1], real_ball(1), real_ball(0)) if own else real_ball(0) for own in steps
    ]
    if len(fixed) == 1:
        product = products[-1] if products else real_ball(1)
        middle = points[0] - product * before[0] / last[0]
    else:
        determinant = last[0] * before[1] - last[1] * before[0]
        middle = (points[0] * last[0] * before[1] - points[1] * last[1] * before[0]) / determinant
        product = (points[1] - points[0]) * last[0] * last[1] / determinant
    if middle.is_finite() and product > 0:
        return [*middles[:-1], middle], [*products[:-1], product][: len(products)]
    if final or product <= 0:
        raise ParameterError(
            f"there is no rule of {len(middles)} real nodes with positive weights that has "
            f"{' and '.join(map(str, fixed))} among them"
        )
    return None


def _outside(sequence: PolynomialSequence, j: int) -> ParameterError:
    return ParameterError(
        f"{sequence} is outside the range of orthogonality: it needs beta_n real and "
        f"alpha_(n-1)*gamma_n > 0, which fails at n = {j}"
    )


def doubling(first: int) -> Iterator[int]:
    """Precisions to try in turn."""
    for i in count():
        limits.require("digits", 0.3 * first * (2**i - 1), "the number of digits that cancel")
        yield first * 2**i


def as_numbers(sequence: PolynomialSequence, size: int, mass: Expr) -> tuple[list, list]:
    """The coefficients in Gautschi's form: the mass takes the place of lambda_0."""
    target = mpmath.mp.prec + 4
    for bits in doubling(target + 40):
        with precision(bits):
            middles, products = monic_coefficients(sequence, size)
            products = [real_part(ball(mass)), *products][:size]
        # A b_i that stays undecided at 16 times the precision is 0 on the scale of its neighbours.
        tiny = [bits > 16 * target and b.contains(0) for b in middles]
        middles = [real_ball(0) if zero else b for b, zero in zip(middles, tiny)]
        if all(is_accurate(value, target) for value in (*middles, *products)):
            break
    return list(map(to_mpmath, middles)), list(map(to_mpmath, products))
