"""The value of a sum, or of any expression that `prove` can read."""

from typing import Any

from sympy import Expr, Symbol

from ..errors import NoRelation, Undefined
from ..holonomic.guessing import NoClosedForm
from ..variables import n
from .sum_recurrence import find_recurrence, nonexistence, readings_of, value_of_sum


def closed_form(expr: Any, n: Symbol = n, q: Any = None) -> Expr:
    """An expression without `Sum` that is proved equal to `expr` at every n >= 0.

    It is a sum of (q-)hypergeometric terms, or a `Piecewise` of such. If there is none, the
    `NoRelation` says whether that is proved, and gives the recurrence.

    >>> from sympy import Sum, binomial
    >>> from opfamilies import Hermite, k, n
    >>> closed_form(Sum(binomial(n, k)**2, (k, 0, n)))
    binomial(2*n, n)
    >>> closed_form(Hermite()(2 * n, 0))
    (-4)**n*RisingFactorial(1/2, n)
    """
    readings = readings_of(expr, n, q)
    try:
        return value_of_sum(readings)
    except Undefined:
        raise nonexistence(readings) from None
    except NoClosedForm as failure:
        verdict = (
            "there is no closed form in hypergeometric terms: that is proved"
            if failure.proved
            else "we find no closed form, though there may be one"
        )
        raise NoRelation(f"{verdict}. It satisfies {find_recurrence(expr, n, q)}") from None
