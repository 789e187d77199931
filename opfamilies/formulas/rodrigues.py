"""The Rodrigues formula, from the second-order equation (Nikiforov, Suslov and Uvarov 1991).

The equation gives sigma and Pearson's equation for the weight w. Then w P_n is a constant times
the n-th derivative, or divided difference, of w times n factors sigma. A difference is written out.
"""

from dataclasses import dataclass

from sympy import (
    Add,
    Derivative,
    Eq,
    Expr,
    Mul,
    S,
    Sum,
    Symbol,
    apart,
    atan,
    binomial,
    exp,
    expand_func,
    gamma,
    log,
    oo,
    rf,
)  # fmt: skip
from sympy.integrals.rationaltools import ratint

from ..algebra.field import Field
from ..derivers.equation import equation
from ..derivers.three_term import three_term
from ..errors import NoRelation
from ..identities.looks import shortest_spelling
from ..identities.rewriting import rewritten
from ..notation.assembly import joined_powers, replaced
from ..qfunctions import qbinomial, qpochhammer
from ..sequences.availability import exact_polynomial
from ..sequences.member import Member
from ..sequences.polynomials import PolynomialSequence
from ..sequences.rewriting import plain_factor
from ..terms.products import closed_product
from ..variables import k, n, s, stand_in, unless_taken, x
from .linear_factors import LinearFactors, tidy


@dataclass(frozen=True)
class _Shape:
    """weight * P_n is proportional to the n-th derivative of `term`, or else to its sum over k."""

    weight: Expr
    term: Expr
    index: Symbol | None = None

    def operator(self) -> Expr:
        return (
            Derivative(self.term, (x, n))
            if self.index is None
            else Sum(self.term, (self.index, 0, n))
        )

    def polynomial(self, j: int) -> Expr:
        term = replaced(self.term, {n: j})
        if self.index is not None:
            terms = (rewritten(replaced(term, {self.index: i}) / self.weight) for i in range(j + 1))
            return Add(*map(expand_func, terms))
        slope, value = tidy(Add(*(_logarithmic_derivative(f) for f in Mul.make_args(term)))), S.One
        for _ in range(j):
            value = value.diff(x) + slope * value
        return value * (term / self.weight).powsimp()


def _logarithmic_derivative(factor: Expr) -> Expr:
    base, e = factor.as_base_exp()
    return (e * log(base)).diff(x)


def rodrigues(sequence: PolynomialSequence) -> Eq:
    if sequence.order:
        raise NoRelation(f"{sequence} is a derivative; ask the family whose members it has")
    plain, definition = sequence.plain, sequence.definition
    found = equation(plain)
    coefficients, variable = found.coefficients, found._statement.specialisation.variable(plain)
    if any(c.has(n) for j, c in coefficients.items() if j) or found.eigenvalue.has(variable):
        raise NoRelation(f"the equation of {sequence} is not of the classical kind")
    point = definition.lattice.xreplace({s: variable, **sequence.arguments})
    if definition.operator.steps is not None:
        shape = _on_a_lattice(plain, coefficients[1], coefficients[-1], point, variable)
    elif variable == x:
        shape = _differential(coefficients[2], coefficients[1])
    else:
        raise NoRelation(f"the differential equation of {sequence} is not written in x")
    constant = _constant(plain, shape, found.eigenvalue, point) * plain_factor(sequence, n)
    left = shape.weight * Member.of(sequence, n, point)
    return Eq(left, constant * shape.operator(), evaluate=False)


def _differential(sigma: Expr, tau: Expr) -> _Shape:
    """(sigma w)' = tau w."""
    slope, weight, moving = tidy((tau - sigma.diff(x)) / sigma), S.One, S.One
    for base, e in (f.as_base_exp() for f in Mul.make_args(tidy(sigma)) if f.has(x)):
        base = -base if all(u.could_extract_minus_sign() for u in Add.make_args(base)) else base
        uneven = base == 1 - x**2 and tidy(slope + slope.xreplace({x: -x})) != 0
        for factor in [1 - x, 1 + x] if uneven else [base]:
            own = _exponent(slope, factor, e).expand()
            slope = tidy(slope - own * factor.diff(x) / factor)
            weight, moving = weight * factor**own, moving * factor ** (own + e * n)
    rest = exp(Add(*(_integral(part) for part in Add.make_args(apart(slope, x)))))
    return _Shape(weight * rest, moving * rest)


def _exponent(slope: Expr, factor: Expr, power: Expr) -> Expr:
    """The e of the logarithm e log(factor) in the integral of the slope."""
    if power > 1 or factor.diff(x).has(x):  # the only factor of sigma, so infinity tells
        own = LinearFactors.of(slope, x)
        return tidy(own.lead / 2 ** (power == 1)) if own.degree == -1 else S.Zero
    root = -factor.xreplace({x: S.Zero}) / factor.diff(x)
    return tidy(tidy(slope * (x - root)).xreplace({x: root}))


def _integral(part: Expr) -> Expr:
    constant, rest = part.as_independent(x, as_Add=False)
    below = (1 / rest).expand().as_poly(x)
    if below is None or below.degree() != 2 or below.discriminant() == 0:
        return constant * ratint(rest, x)
    root = (-below.discriminant()).factor() ** S.Half
    return constant * 2 / root * atan((below.as_expr().diff(x) / root).expand())


def _on_a_lattice(
    sequence: PolynomialSequence, ahead: Expr, behind: Expr, point: Expr, t: Symbol
) -> _Shape:
    """w(t + 1)/w(t) = phi(t)/sigma(t + 1), where t + 1 stands for one step."""
    operator, q, index = sequence.definition.operator, sequence.q, unless_taken(k, sequence.values)

    def gap(first: Expr, second: Expr) -> Expr:
        u, v = (point.xreplace({t: operator.moved(t, step, q)}) for step in (first, second))
        return u - v

    middle = gap(S.Half, -S.Half)
    phi = LinearFactors.of(ahead * middle * gap(S.One, S.Zero), t)
    sigma = LinearFactors.of(behind * middle * gap(S.Zero, -S.One), t)
    if any(e < 0 for side in (phi, sigma) for e in side.nonzero.values()):
        raise NoRelation(f"the equation of {sequence} is not of the classical kind")
    if q is None or operator.unit is not None:
        return _by_gammas(phi, sigma, middle.expand(), t, operator.unit, index)
    return _by_products(phi, sigma, point.expand(), t, q, index)


def _by_gammas(
    phi: LinearFactors, sigma: LinearFactors, middle: Expr, t: Symbol, h: Expr, k: Symbol
) -> _Shape:
    """Gamma(t - N) is turned into 1/Gamma(N + 1 - t), which is finite on the support."""
    term, base = S.One, -phi.lead / sigma.lead * h ** (phi.degree - sigma.degree)
    for side, offset, way in ((phi, k, 1), (sigma, k - n + 1, -1)):
        for root, e in side.roots.items():
            rest = (-root / h).expand()
            argument = (t / h).expand() + rest + offset
            turned = (
                rest.could_extract_minus_sign()
                if rest.is_number
                else all(
                    u.could_extract_minus_sign() for u in Add.make_args(rest) if not u.is_number
                )
            )
            term *= (1 / gamma(1 - argument) if turned else gamma(argument)) ** (e * way)
            base *= (-1) ** (e * turned)
    weight, base = term.xreplace({k: S.Zero, n: S.Zero}), tidy(base)
    if middle.has(t):
        twice = (2 * middle / (middle.diff(t) * h)).expand()
        term *= (twice + 2 * k - n) / rf(twice + k - n, n + 1)
    return _Shape(weight, base**k * binomial(n, k) * term, k)


def _by_products(
    phi: LinearFactors, sigma: LinearFactors, point: Expr, t: Symbol, q: Expr, k: Symbol
) -> _Shape:
    """The powers of t in the weight are divided out, since they need not be whole."""
    term, a, b = S.One, phi.roots.get(S.Zero, 0), sigma.roots.get(S.Zero, 0)
    for side, offset, way in ((phi, k, -1), (sigma, k - n + 1, 1)):
        for root, e in side.nonzero.items():
            term *= qpochhammer(joined_powers(t * q**offset / root), q, oo) ** (e * way)
    weight = replaced(term, {k: 0, n: 0})
    base, exponent = (
        tidy(-phi.lowest / sigma.lowest / q**b, q),
        (a - b) * k * (k - 1) / 2 + b * k * n,
    )
    power, up, down = (a - b) * k + b * n, point.coeff(t, 1), point.coeff(t, -1)
    if down == 0:
        exponent, power = exponent + k * (k + 1) / 2 - k * n, power - n
    else:
        square = up / down * t**2
        term *= (1 - square * q ** (2 * k - n)) / qpochhammer(square * q ** (k - n), q, n + 1)
        exponent, power = exponent + k * (k - 1) / 2, power + n
    factors = base**k * t ** power.expand() * q ** exponent.factor()
    return _Shape(weight, factors * qbinomial(n, k, q) * term, k)


def _constant(sequence: PolynomialSequence, shape: _Shape, eigenvalue: Expr, point: Expr) -> Expr:
    """It is the leading coefficient times [n]! over the product of E_n - E_k for k < n, but for
    powers; and the first members give those."""
    q, i = sequence.q, stand_in(k)
    first = [
        tidy(replaced(exact_polynomial(sequence, j), {x: point}) / shape.polynomial(j), q, True)
        for j in range(3)
    ]
    if any(c.has(x, *point.free_symbols - sequence.free_symbols) for c in first):
        raise NoRelation(f"we find no Rodrigues formula for {sequence}")
    alpha, eigenvalue = rewritten(three_term(sequence).alpha), rewritten(eigenvalue)
    field = Field([eigenvalue, alpha, *first], [n, i], q)
    gaps = closed_product(field, field.read(eigenvalue - eigenvalue.xreplace({n: i})), i)
    ratio = field.factor(field.variable(n) + 1) if q is None else field.read(1 - q ** (n + 1))
    ratio /= field.read(alpha) * gaps.substituted(field.at({i: field.variable(n)})).ratio(n)
    low, high = (field.read(first[j + 1] / first[j]) / field.at({n: j})(ratio) for j in (0, 1))
    ratio *= low * field.shift.power(field.variable(n) * (field.log_q(high / low) or 0))
    return shortest_spelling(closed_product(field, ratio, n) * field.read(first[0]))
