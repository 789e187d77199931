"""The three-term recurrence of a family with numerical parameters, as balls."""

from dataclasses import dataclass

from sympy import Expr, sqrt

from ..algebra.balls import Ball, Numbers, precision
from ..bounds import limits
from ..caches import cached
from ..derivers.three_term import ThreeTermRecurrence, three_term
from ..errors import NoRelation, ParameterError
from ..sequences.availability import availability, norm_at, require_degree
from ..sequences.expansion import coefficients, scale_at
from ..sequences.polynomials import PolynomialSequence
from ..sequences.specialisation import specialisation_of
from ..variables import n


def require_numbers(sequence: PolynomialSequence) -> None:
    if sequence.free_symbols:
        names = ", ".join(sorted(map(str, sequence.free_symbols)))
        raise ParameterError(f"{sequence} needs numerical values for {names}")


def closed_values(
    recurrence: ThreeTermRecurrence, numbers: Numbers, degrees: list[int]
) -> list[tuple]:
    """(alpha, beta, gamma) at each of the degrees, from the closed formulas."""
    field = numbers.field
    multiplier = numbers.of(field.shift.multiplier)
    points = [field.shift.coordinate(j, multiplier) for j in degrees]
    return list(
        zip(*(numbers.along(c, field.shift.variable(n), points) for c in recurrence.closed()))
    )


@dataclass(frozen=True)
class Plan:
    """How to reach a degree: two neighbouring members, by their coefficients in x, and then the
    steps y_(i+1) = (a_i x + b_i) y_i + c_i y_(i-1)."""

    previous: list[Ball]
    current: list[Ball]
    steps: list[tuple[Ball, Ball, Ball]]


@cached(16)
def plan(sequence: PolynomialSequence, j: int, bits: int | None) -> Plan:
    """The plan for member j of an unscaled sequence; for `bits` None, in exact rationals.

    It starts above all degrees at which the recurrence degenerates. Without a recurrence, it
    starts at j itself.
    """
    limits.require("numeric_degree", j, "the degree")
    require_degree(sequence, j)
    try:
        recurrence = three_term(sequence) if j > sequence.order + 1 else None
    except (NoRelation, ParameterError):
        recurrence = None
    start = j
    if recurrence is not None:
        start = max([sequence.order, *(i + 1 for i in recurrence._recurrence.singular() if i < j)])
    specialisation = (
        specialisation_of(sequence) if recurrence is None else recurrence._statement.specialisation
    )
    numbers = Numbers(specialisation.field, exact=bits is None)
    with precision(bits or 53):
        current = [numbers.of(c) for c in coefficients(specialisation, sequence, start)]
        if recurrence is None or start == j:
            return Plan([], current, [])
        previous = [numbers.of(c) for c in coefficients(specialisation, sequence, start - 1)]
        values = closed_values(recurrence, numbers, list(range(start, j)))
        return Plan(previous, current, [(1 / a, -b / a, -c / a) for a, b, c in values])


def normalising_factor(sequence: PolynomialSequence, j: int) -> Expr:
    """What member j of the unscaled sequence is multiplied by."""
    known = availability(sequence)
    require_degree(sequence, j)
    if any(low <= j <= high for low, high in known.excluded):
        scale_at(specialisation_of(sequence), sequence, j)  # raises if the factor is undefined
    return sequence.normalisation.scale_at(j) / sqrt(norm_at(sequence, j))
