"""Gosper's equation a(k) y(k+1) - b(k-1) y(k) = sum of a_i c(k) p_i(k), and its degree bound.

The q-case is the same with K = q^k for k and K -> qK for the shift. There y is a Laurent
polynomial; its lowest power is moved into the other data, so that y is a polynomial here too.
"""

from dataclasses import dataclass

from ..algebra.factored import Factored, common_factor
from ..algebra.field import Field
from ..bounds import limits
from ..caches import cached
from ..terms.normal_form import gosper_form
from .problem import Problem


@dataclass(frozen=True, eq=False)
class GosperEquation:
    """a y(k+1) - b y(k) = sum of (a_i scales_i) sides_i, and R = cofactor * y.

    The left side takes k^d to a polynomial of degree d + `rise`, unless d is `exceptional`.
    """

    problem: Problem
    a: Factored
    b: Factored
    sides: list[Factored]
    scales: list[Factored]
    cofactor: Factored
    rise: int
    exceptional: int | None
    bound: int

    @staticmethod
    @cached(4)  # a problem is screened, and then solved
    def of(problem: Problem) -> "GosperEquation":
        field, index = problem.field, problem.index
        variable = field.shift.variable(index)
        multiples = list(problem.multiples)
        common = common_factor(multiples)
        common = common / common.numerator().involving([variable])
        a, b, c = gosper_form(field, problem.ratio * field.shift(index)(common) / common, index)
        b = field.shift(index, -1)(b)
        sides, cofactor = [c * r / common for r in multiples], b * common / c
        low = field.shift.lowest_power(a, b, sides, variable)
        limits.require("degree", -low, "the degree of the certificate")
        a = a * field.shift.multiplier**low
        sides = [side * field.generator(variable, -low) for side in sides]
        cofactor = cofactor * field.generator(variable, low)
        # Clear the denominators that shifts by q bring in.
        shared = common_factor([a, b]).part(lambda p: not p.degrees[variable])
        a, b, sides = a / shared, b / shared, [side / shared for side in sides]
        loose = common_factor(sides).part(lambda p: not p.degrees[variable])
        kept = [(side / loose).involving([variable, *problem.free_of]) for side in sides]
        scales = [side / loose / part for side, part in zip(sides, kept)]
        sides = [part if scale else scale for part, scale in zip(kept, scales)]
        rise, exceptional = _top_behaviour(field, a, b, variable)
        bound = max(max(side.degree(variable) for side in sides) - rise, exceptional or 0)
        limits.require("degree", bound, "the degree of the certificate")
        return GosperEquation(
            problem, a, b, sides, scales, cofactor * loose, rise, exceptional, bound
        )


def _top_behaviour(field: Field, a: Factored, b: Factored, variable: int) -> tuple[int, int | None]:
    degree = max(a.degree(variable), b.degree(variable))
    if a.degree(variable) != b.degree(variable):
        return degree, None
    drop, exceptional = field.shift.cancellation(a, b, variable)
    return degree - drop, exceptional if exceptional is not None and exceptional >= 0 else None
