"""Shorthands for the declarations."""

from sympy import (
    Abs,
    Expr,
    I,
    Mul,
    Rational,
    S,
    Symbol,
    acos,
    ceiling,
    exp,
    factorial,
    log,
    oo,
    pi,
    rf,
    sqrt,
)

from ..measures.measure import Density, Masses
from ..notation.assembly import applied, multiplied, power
from ..qfunctions import qpochhammer
from ..variables import k, x

R = Rational
theta = Symbol("theta")
# The number of points, less one, where that is not itself a parameter.
N = Symbol("N")

ON_THE_CIRCLE = {theta: acos(x)}
EXTRA_MASSES = (
    "Under these conditions the measure is complete. A parameter of modulus above 1 adds finitely "
    "many mass points outside the interval."
)


def qp(starts: list[Expr], q: Expr, length: Expr = oo) -> Expr:
    """(a_1, ..., a_r; q)_length."""
    return Mul(*(qpochhammer(a, q, length) for a in starts))


def rf_over_factorial(starts: list[Expr], length: Symbol) -> Expr:
    """(a_1, ..., a_r)_length / length!, without SymPy's slow attempts to evaluate it.

    A user's declaration may call ours with numbers, and those it does evaluate.
    """
    above = (applied(rf, a, length) if a.free_symbols else rf(a, length) for a in map(S, starts))
    return multiplied(*above, power(applied(factorial, length), S.NegativeOne))


def choose2(j: Expr) -> Expr:
    return j * (j - 1) / 2


def is_base(q: Expr) -> list[Expr]:
    return [q > 0, q < 1]


def on_circle(parameters: list[Expr], q: Expr, others: Expr = 1) -> Density:
    """The Askey-Wilson density in x = cos(theta), with any number of parameters."""
    z = exp(I * theta)
    quotient = qp([z**2], q) / qp([a * z for a in parameters], q) / others
    return Density(Abs(quotient, evaluate=False) ** 2 / (2 * pi * sqrt(1 - x**2)), -1, 1)


def beyond_the_circle(a: Expr, others: list[Expr], q: Expr) -> Masses:
    """The masses that an Askey-Wilson parameter with |a| > 1 adds, in a form that allows others
    to be 0."""
    b = [*others, *[0] * (3 - len(others))]
    size = qp([a**-2], q) / qp([q, *(a * c for c in b), *(c / a for c in b)], q)
    size *= (1 - a**2 * q ** (2 * k)) / (1 - a**2) * qp([a**2, *(a * c for c in b)], q, k)
    size /= qp([q, *(c * q**-k / a for c in b)], q, k) * (-(a**4)) ** k * q ** (k * (3 * k + 1) / 2)
    last = ceiling(-log(Abs(a)) / log(q)) - 1
    return Masses(size, (a * q**k + q**-k / a) / 2, last=last)


def each_with_the_rest(parameters: list[Expr]) -> list[tuple[Expr, list[Expr]]]:
    return [(a, [*parameters[:i], *parameters[i + 1 :]]) for i, a in enumerate(parameters)]


def q_integral(weight: Expr, low: Expr, high: Expr, q: Expr) -> list[Masses]:
    """The measure of Jackson's integral of `weight` from `low` < 0 to `high` > 0."""
    return [Masses((1 - q) * Abs(x) * weight, end * q**k) for end in (high, low)]
