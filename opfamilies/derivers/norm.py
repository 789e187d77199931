"""The squared norm, from the recurrence: h_(n+1)/h_n = gamma_(n+1)/alpha_n."""

from functools import partial

from sympy import Eq, Expr, I, Integer, Piecewise, gamma, rf

from ..algebra.roots import integer_roots
from ..bounds import limits
from ..caches import cached
from ..crosscheck.door import Reference
from ..crosscheck.norms import relative_norm_value
from ..errors import ParameterError
from ..holonomic.recurrence import Recurrence
from ..notation.factored import to_sympy
from ..sequences.availability import availability
from ..sequences.expansion import exact_member
from ..sequences.polynomials import PolynomialSequence
from ..sequences.specialisation import specialisation_of
from ..variables import n
from .three_term import three_term


@cached(256)
def relative_norm(sequence: PolynomialSequence) -> Expr:
    """h_n divided by the total mass. Degrees below the closed formula are listed one by one."""
    specialisation = specialisation_of(sequence)
    values = [exact_member(specialisation, sequence, 0).factored() ** 2]
    field, end = specialisation.field, availability(sequence).end
    if end == 0:
        return to_sympy(field, values[0])
    recurrence = three_term(sequence)
    closed = recurrence._recurrence
    ratio = field.shift(n)(closed[-1]) / closed[1]
    if not ratio:
        raise ParameterError(f"the norms of {sequence} vanish")
    limits.require("order", recurrence.valid_from, "the number of exceptional degrees")
    singular = integer_roots(field, ratio.primes, n)
    start = 0
    for j in range(recurrence.valid_from):
        step = recurrence.exact_at(j + 1)[2] / recurrence.exact_at(j)[0]
        values.append(values[-1] * step)
        if j in singular or not field.at({n: j})(ratio).equals(step):
            start = j + 1
    formula = (Recurrence.of_ratio(field, n, ratio).solution(start) * values[start]).to_sympy()
    result = Piecewise(
        *((to_sympy(field, values[j]), Eq(n, j)) for j in range(start)), (formula, True)
    )
    degrees = range(start + 3 if end is None else min(start + 3, end))
    reference = Reference(
        partial(relative_norm_value, sequence), [{n: Integer(j)} for j in degrees]
    )
    return reference.admit(result, "the norm")


def squared_norm(sequence: PolynomialSequence, mass: Expr) -> Expr:
    relative = relative_norm(sequence)
    if isinstance(relative, Piecewise):
        return Piecewise(*((mass * value, condition) for value, condition in relative.args))
    return mass * relative


def with_complex_gammas(norm: Expr) -> Expr:
    """(z)_n by Gamma functions where z is complex, since `lambdify` cannot take it otherwise."""
    return norm.replace(
        lambda f: isinstance(f, rf) and f.args[0].has(I),
        lambda f: gamma(f.args[0] + f.args[1]) / gamma(f.args[0]),
    )
