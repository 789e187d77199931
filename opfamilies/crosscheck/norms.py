"""Squared norms over the total mass, from the values of members alone."""

from functools import cache

import mpmath
from mpmath import mpf

from ..errors import ParameterError
from ..sequences.polynomials import PolynomialSequence
from ..variables import n, sample
from .check import as_number
from .evaluator import Evaluator
from .functions import Value
from .members import member_value
from .points import Point


def relative_norm_value(sequence: PolynomialSequence, point: Point, digits: int) -> Value | None:
    """h_(j+1)/h_j is gamma_(j+1)/alpha_j, and three values of x give those coefficients."""
    with mpmath.workdps(digits + 20):
        evaluate = Evaluator({v: as_number(sample(v, 0)) for v in sequence.free_symbols})
        places = [mpf(3 * i + 2) / 7 for i in range(3)]

        @cache
        def coefficients(j: int) -> list[Value]:
            degrees = range(j + 1, max(j - 2, -1), -1)
            rows = [
                [member_value(sequence, d, p, evaluate) for d in degrees]
                for p in places[: len(degrees)]
            ]
            return list(mpmath.lu_solve(rows, [p * row[1] for p, row in zip(places, rows)]))

        try:
            value = member_value(sequence, 0, places[0], evaluate) ** 2
            for j in range(point[n]):
                value *= coefficients(j + 1)[2] / coefficients(j)[0]
        except (ParameterError, ArithmeticError):  # a member is missing, or the system is singular
            return None
        return value
