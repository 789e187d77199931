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
