"""The generating function that satisfies an equation of the first order in t.

With the monic p_(n+1) = (x - b_n) p_n - l_n p_(n-1), put y_n = p_n D_0 ... D_(n-1)/n!. Then
(n + 1) y_(n+1) = D_n (x - b_n) y_n - E_n y_(n-1), and if those coefficients are linear in n, the
series of the y_n has such an equation. In the q-case read q^n for n, and (q; q)_n for n!.
"""

from collections.abc import Iterator

from sympy import Eq, Expr, Mul, Poly, S, Sum, Symbol, exp, oo

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..derivers.three_term import three_term
from ..errors import NoRelation
from ..identities.looks import shortest_spelling
from ..identities.rewriting import rewritten
from ..notation.factored import to_sympy
from ..qfunctions import qpochhammer
from ..sequences.availability import exact_polynomial
from ..sequences.member import Member
from ..sequences.polynomials import PolynomialSequence
from ..sequences.rewriting import plain_factor
from ..terms.products import closed_product
from ..variables import n, s, unused, x
from .linear_factors import LinearFactors, tidy


def generating_function(sequence: PolynomialSequence) -> Eq | None:
    plain, q = sequence.plain, sequence.q
    t, variable = (unused(name, sequence.free_symbols) for name in "ts")
    if sequence.order:
        return None
    recurrence = three_term(plain)
    written = [rewritten(recurrence.coefficients[j]) for j in (1, 0, -1)]
    field = Field([*written, x], [n], q)
    alpha, beta, gamma = map(field.read, written)
    count = field.read(n + 1 if q is None else 1 - q ** (n + 1))
    back, point = (
        field.shift(n, -1),
        plain.definition.lattice.xreplace({s: variable, **plain.arguments}),
    )
    for D in (
        _denominators(field, alpha, back(alpha) * gamma, count) if not recurrence.valid_from else ()
    ):
        middle, last = D * (field.read(x) - beta), D * back(D * alpha / count) * gamma
        parts = [_linear(field, c) for c in (middle, last)]
        if parts[0] is not None and parts[1] is not None:
            function, at = _solved(parts[0], parts[1], point, t, q)
            shown = shortest_spelling(closed_product(field, D * alpha / count, n))
            term = shown / plain_factor(sequence, n) * Member.of(sequence, n, at) * t**n
            return Eq(exact_polynomial(plain, 0) * function, Sum(term, (n, 0, oo)), evaluate=False)
    return None


def _denominators(
    field: Field, alpha: Factored, product: Factored, count: Factored
) -> Iterator[Factored]:
    """First the D_n that gives the members as they are."""
    poles = product.involving(field.depending_on(n)).poles()
    variable, fixed = field.shift.variable(n), field.shift.fixed_prime(n)
    for D in (count / alpha, field.one, count, *(Factored.of_prime(field.ring, p) for p in poles)):
        # A constant factor would only stretch t.
        weight = (D * alpha / count).part(lambda p: p is not fixed) * field.number(
            (D * alpha / count).constant
        )
        yield D / weight.end_coefficient(variable, -1 if fixed is None else 0)


def _linear(field: Field, value: Factored) -> list[Expr] | None:
    """The constant term and the slope in n, or in q^n."""
    variable = field.shift.variable(n)
    if value.denominator().involves([variable]) or (value and value.degree(variable) > 1):
        return None
    top, bottom = value.fraction()
    parts = [*field.ring.coefficients(top, variable), field.ring.zero, field.ring.zero][:2]
    return [to_sympy(field, field.factor(c) / field.factor(bottom), False) for c in parts]


def _solved(
    middle: list[Expr], last: list[Expr], point: Expr, t: Symbol, q: Expr | None
) -> tuple[Expr, Expr]:
    """The series that starts with 1, and its point: x, unless roots call for the lattice."""
    (d0, d1), (e0, e1) = middle, last
    if q is not None:
        above, below = 1 + d1 * t - e1 * q * t**2, 1 - d0 * t + e0 * t**2
        sides = [LinearFactors.of(u.xreplace({x: point}), t).roots for u in (above, below)]
        products = [
            Mul(*(qpochhammer(tidy(t / r), q, oo) ** e for r, e in u.items())) for u in sides
        ]
        return products[0] / products[1], point
    top, bottom = d0 - (e0 + e1) * t, 1 - d1 * t + e1 * t**2
    if bottom.has(t) and not (power := tidy(top / bottom.diff(t))).has(t):
        return bottom**power, x
    at = point if bottom.has(x) else x
    return _exponential(top.xreplace({x: at}), bottom.xreplace({x: at}), t), at


def _exponential(top: Expr, bottom: Expr, t: Symbol) -> Expr:
    """exp of the integral from 0 of top/bottom, by partial fractions."""
    value, rest = S.One, tidy(top / bottom)
    for root, e in LinearFactors.of(bottom, t).roots.items():
        factor = 1 - tidy(1 / root) * t
        if e == 2:
            c = tidy(tidy(rest * factor**2).xreplace({t: root}))
            value, rest = value * exp(c * t / factor), tidy(rest - c / factor**2)
        c = tidy(tidy(rest * (t - root), thorough=True).xreplace({t: root}), thorough=True)
        value, rest = value * factor**c, tidy(rest - c / (t - root), thorough=True)
    if not rest.is_polynomial(t):
        raise NoRelation("we cannot integrate the equation of the generating function")
    return value * exp(Poly(rest, t).integrate().as_expr())
