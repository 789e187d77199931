"""The three-term recurrence of a family with numerical parameters, as balls."""

from dataclasses import dataclass

from sympy import Expr, Integer, sqrt

from ..algebra.balls import Ball, Numbers, precision
from ..bounds import limits
from ..caches import cached
from ..errors import NoRelation, ParameterError
from ..relations.three_term import ThreeTermRecurrence, three_term
from ..sequences.availability import availability, norm_at, require_degree
from ..sequences.expansion import coefficients, scale_at
from ..sequences.sequence import DEGREE, Sequence
from ..sequences.setting import setting_of
from ..variables import n


def require_numbers(sequence: Sequence) -> None:
    if sequence.free_symbols:
        names = ", ".join(sorted(map(str, sequence.free_symbols)))
        raise ParameterError(f"{sequence} needs numerical values for {names}")


def closed_values(
    recurrence: ThreeTermRecurrence, numbers: Numbers, degrees: list[int]
) -> list[tuple]:
    """(alpha, beta, gamma) at each of the degrees, from the closed formulas."""
    field = numbers.field
    if field.q is None:
        points = [numbers.of_polynomial(field.ring.one) * j for j in degrees]
    else:
        q = numbers.of(field.base)
        points = [q**j for j in degrees]
    return list(zip(*(numbers.along(c, field.running(n), points) for c in recurrence.closed())))


@dataclass(frozen=True)
class Plan:
    """How to reach a degree: two neighbouring members, by their coefficients in x, and then the
    steps y_(i+1) = (a_i x + b_i) y_i + c_i y_(i-1)."""

    previous: list[Ball]
    current: list[Ball]
    steps: list[tuple[Ball, Ball, Ball]]


@cached(16)
def plan(sequence: Sequence, j: int, bits: int | None) -> Plan:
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
        start = max([sequence.order, *(i + 1 for i in recurrence.irregular() if i < j)])
    setting = setting_of(sequence) if recurrence is None else recurrence.setting
    numbers = Numbers(setting.field, exact=bits is None)
    with precision(bits or 53):
        current = [numbers.of(c) for c in coefficients(setting, sequence, start)]
        if recurrence is None or start == j:
            return Plan([], current, [])
        previous = [numbers.of(c) for c in coefficients(setting, sequence, start - 1)]
        values = closed_values(recurrence, numbers, list(range(start, j)))
        return Plan(previous, current, [(1 / a, -b / a, -c / a) for a, b, c in values])


def normalising_factor(sequence: Sequence, j: int) -> Expr:
    """What member j of the unscaled sequence is multiplied by."""
    known = availability(sequence)
    require_degree(sequence, j)
    if sequence.scale != 1 and any(low <= j <= high for low, high in known.gaps):
        scale_at(setting_of(sequence), sequence, j)  # raises if the factor is undefined
    return sequence.scale.xreplace({DEGREE: Integer(j)}) / sqrt(norm_at(sequence, j))
