"""The squared norm, from the recurrence: h_(n+1)/h_n = gamma_(n+1)/alpha_n."""

from sympy import Eq, Expr, Piecewise

from ..algebra.expressions import to_sympy
from ..algebra.roots import integer_roots
from ..bounds import limits
from ..caches import cached
from ..errors import ParameterError
from ..sequences.availability import availability
from ..sequences.expansion import member
from ..sequences.sequence import Sequence
from ..sequences.setting import setting_of
from ..terms.products import closed_product
from ..variables import n
from .three_term import three_term


@cached(256)
def relative_norm(sequence: Sequence) -> Expr:
    """h_n divided by the total mass. Degrees below the closed formula are listed one by one."""
    setting = setting_of(sequence)
    values = [member(setting, sequence, 0).factored() ** 2]
    field, end = setting.field, availability(sequence).end
    if end == 0:
        return to_sympy(field, values[0])
    recurrence = three_term(sequence)
    alpha, _, gamma = recurrence.closed()
    ratio = field.shift(n)(gamma) / alpha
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
    closed = (closed_product(field, ratio, n, start) * values[start]).to_sympy()
    return Piecewise(
        *((to_sympy(field, values[j]), Eq(n, j)) for j in range(start)), (closed, True)
    )


def squared_norm(sequence: Sequence, mass: Expr) -> Expr:
    relative = relative_norm(sequence)
    if isinstance(relative, Piecewise):
        return Piecewise(*((mass * value, condition) for value, condition in relative.args))
    return mass * relative
