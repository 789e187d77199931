"""Gosper's normal form of a shift quotient, found by matching primes instead of by resultants."""

from typing import NamedTuple

from sympy import Symbol

from ..algebra.extension import split_over_extension
from ..algebra.factored import Factored, product
from ..algebra.field import Field
from ..algebra.ring import Prime
from ..bounds import limits


class GosperForm(NamedTuple):
    """ratio(k) = a(k)/b(k) * c(k+1)/c(k), with a, b polynomials."""

    a: Factored
    b: Factored
    c: Factored


def gosper_form(
    field: Field, ratio: Factored, index: Symbol, both_ways: bool = False
) -> GosperForm:
    """The form in which c is a polynomial and gcd(a(k), b(k+h)) = 1 for all integers h >= 0.

    With `both_ways`, that holds for negative h too, and c is a rational function.
    """
    variable = field.shift.variable(index)
    ratio = split_over_extension(field, ratio, variable)
    fixed = field.shift.fixed_prime(index)  # it takes no part
    moving = {p: e for p, e in ratio.involving([variable]).primes.items() if p is not fixed}
    pairs = [
        (h, upper, lower)
        for upper, e in moving.items()
        for lower, f in moving.items()
        if e > 0 > f and (h := dispersion(field, upper, lower, index)) is not None
    ]
    c = field.one
    for h, upper, lower in sorted(pairs, key=lambda pair: abs(pair[0])):
        count = min(moving[upper], -moving[lower])
        if count == 0 or (h < 0 and not both_ways):
            continue
        limits.require("dispersion", abs(h), "the dispersion")
        moving[upper] -= count
        moving[lower] += count
        shifts = [field.shift(index, i).prime(lower) for i in range(min(h, 0), max(h, 0))]
        c = c * product(field.ring, shifts) ** (count if h > 0 else -count)
        # upper = unit * lower(k + h); the two may be different primes over the free ring.
        moved = field.shift(index, h).prime(lower)
        unit = (Factored.of_prime(field.ring, upper) / moved).end_coefficient(variable, -1)
        pair = Factored.of_prime(field.ring, upper) / Factored.of_prime(field.ring, lower)
        ratio = ratio * (unit / pair) ** count
    return GosperForm(ratio.numerator(), ratio.denominator(), c)


def dispersion(field: Field, upper: Prime, lower: Prime, index: Symbol) -> int | None:
    """The integer h for which upper(k) and lower(k + h) differ by a factor free of k."""
    ring, variable = field.ring, field.shift.variable(index)
    degree = upper.degrees[variable]
    if degree != lower.degrees[variable]:
        return None
    u, v = ring.expanded(upper, variable), ring.expanded(lower, variable)
    h = field.shift.distance(u, v)
    if h is None or degree == 1:
        return h
    moved = field.shift(index, h).poly(lower.poly)[0]
    same = ring.reduce(moved * u[-1] - upper.poly * ring.coefficients(moved, variable)[-1])
    return h if same.is_zero() else None


def antiquotient(field: Field, ratio: Factored, index: Symbol) -> Factored | None:
    """A rational function R with R(k+1)/R(k) = ratio, if there is one."""
    if ratio.degree(field.shift.variable(index)):
        return None
    a, b, c = gosper_form(field, ratio, index, both_ways=True)
    exponent = field.log_q(a / b)
    return None if exponent is None else c * field.shift.power(field.variable(index) * exponent)
