"""The continuous side of the Askey scheme: the Wilson polynomials and their limits."""

from sympy import (
    Abs,
    Eq,
    Expr,
    I,
    Mul,
    ceiling,
    conjugate,
    exp,
    factorial,
    gamma,
    oo,
    pi,
    re,
    rf,
    sin,
    sqrt,
)

from ..family.declaration import examined
from ..family.family import Family
from ..measures.conditions import ConjugatePairs
from ..measures.measure import Density, Masses, Orthogonality
from ..sequences.series import hyper
from ..variables import k, n, s, x
from ._shared import R, each_with_the_rest, rf_over_factorial

_EXTRA_MASSES = (
    "Under these conditions the measure is complete. A negative parameter adds finitely many mass "
    "points on the negative axis."
)


def _on_half_line(parameters: list[Expr], mass: Expr) -> list[Orthogonality]:
    """All real parts positive; or else one parameter negative."""
    quotient = Mul(*(gamma(a + I * s) for a in parameters)) / gamma(2 * I * s)
    density = Density(Abs(quotient, evaluate=False) ** 2 / (4 * pi * s), 0, oo)
    positive = [*(re(a) > 0 for a in parameters), ConjugatePairs(*parameters)]
    negative = [
        Orthogonality(
            [density, _on_the_negative_axis(a, rest)],
            mass,
            [a < 0, *(re(a + b) > 0 for b in rest), ConjugatePairs(*rest)],
            {s: sqrt(x)},
            note="Likewise for any other negative parameter.",
        )
        for a, rest in each_with_the_rest(parameters)
    ]
    return [Orthogonality(density, mass, positive, {s: sqrt(x)}, note=_EXTRA_MASSES), *negative]


def _on_the_negative_axis(a: Expr, others: list[Expr]) -> Masses:
    size = Mul(*(gamma(a + b) * gamma(b - a) * rf(a + b, k) / rf(a - b + 1, k) for b in others))
    size *= (
        (-1) ** (k * (3 - len(others)))
        * rf(2 * a, k)
        * (a + k)
        / (a * gamma(-2 * a) * factorial(k))
    )
    return Masses(size, -((a + k) ** 2), last=ceiling(-a) - 1)


@examined
class Wilson(Family):
    """The Wilson polynomials, KLS 9.1.

    >>> from opfamilies import n, x
    >>> Wilson()(n, x)
    W_n(x; a, b, c, d)
    """

    title, section, notation = "Wilson", "9.1", "W(x;a,b,c,d)"
    operator, sample = "imaginary", (R(1, 3), R(1, 2), R(5, 4), 2)

    def lattice_map(self, a: Expr, b: Expr, c: Expr, d: Expr) -> Expr:
        return s**2

    def series(self, a: Expr, b: Expr, c: Expr, d: Expr) -> Expr:
        lower = [a + b, a + c, a + d]
        upper = [-n, n + a + b + c + d - 1, a + I * s, a - I * s]
        return rf(a + b, n) * rf(a + c, n) * rf(a + d, n) * hyper(upper, lower, 1)

    def orthogonality(self, a: Expr, b: Expr, c: Expr, d: Expr) -> list[Orthogonality]:
        mass = (
            gamma(a + b) * gamma(a + c) * gamma(a + d) * gamma(b + c) * gamma(b + d) * gamma(c + d)
        )
        return _on_half_line([a, b, c, d], mass / gamma(a + b + c + d))


@examined
class ContinuousDualHahn(Family):
    """The continuous dual Hahn polynomials, KLS 9.3.

    >>> from opfamilies import n, x
    >>> ContinuousDualHahn()(n, x)
    S_n(x; a, b, c)
    """

    title, section, notation = "Continuous dual Hahn", "9.3", "S(x;a,b,c)"
    operator, sample = "imaginary", (R(1, 3), R(1, 2), R(5, 4))

    def lattice_map(self, a: Expr, b: Expr, c: Expr) -> Expr:
        return s**2

    def series(self, a: Expr, b: Expr, c: Expr) -> Expr:
        return rf(a + b, n) * rf(a + c, n) * hyper([-n, a + I * s, a - I * s], [a + b, a + c], 1)

    def orthogonality(self, a: Expr, b: Expr, c: Expr) -> list[Orthogonality]:
        return _on_half_line([a, b, c], gamma(a + b) * gamma(a + c) * gamma(b + c))


@examined
class ContinuousHahn(Family):
    """The continuous Hahn polynomials, KLS 9.4.

    >>> from opfamilies import n, x
    >>> ContinuousHahn()(n, x)
    p_n(x; a, b, c, d)
    """

    title, section, notation = "Continuous Hahn", "9.4", "p(x;a,b,c,d)"
    operator = "imaginary"
    sample = (R(1, 2) + I / 3, R(5, 4) - I, R(1, 2) - I / 3, R(5, 4) + I)

    def series(self, a: Expr, b: Expr, c: Expr, d: Expr) -> Expr:
        factor = I**n * rf_over_factorial([a + c, a + d], n)
        return factor * hyper([-n, n + a + b + c + d - 1, a + I * x], [a + c, a + d], 1)

    def orthogonality(self, a: Expr, b: Expr, c: Expr, d: Expr) -> Orthogonality:
        weight = gamma(a + I * x) * gamma(b + I * x) * gamma(c - I * x) * gamma(d - I * x)
        mass = gamma(a + c) * gamma(a + d) * gamma(b + c) * gamma(b + d) / gamma(a + b + c + d)
        straight = Eq(c, conjugate(a)) & Eq(d, conjugate(b))
        crossed = Eq(c, conjugate(b)) & Eq(d, conjugate(a))
        conditions = [re(a) > 0, re(b) > 0, straight | crossed]
        return Orthogonality(Density(weight / (2 * pi), -oo, oo), mass, conditions)


@examined
class MeixnerPollaczek(Family):
    """The Meixner-Pollaczek polynomials, KLS 9.7.

    >>> from opfamilies import n, x
    >>> MeixnerPollaczek()(n, x)
    P_n^(lam)(x; phi)
    """

    title, section, notation = "Meixner-Pollaczek", "9.7", "P^(lam)(x;phi)"
    operator, sample = "imaginary", (R(3, 4), R(6, 5))

    def series(self, lam: Expr, phi: Expr) -> Expr:
        factor = rf_over_factorial([2 * lam], n) * exp(I * n * phi)
        return factor * hyper([-n, lam + I * x], [2 * lam], 1 - exp(-2 * I * phi))

    def orthogonality(self, lam: Expr, phi: Expr) -> Orthogonality:
        weight = exp((2 * phi - pi) * x) * Abs(gamma(lam + I * x), evaluate=False) ** 2 / (2 * pi)
        mass = gamma(2 * lam) / (2 * sin(phi)) ** (2 * lam)
        return Orthogonality(Density(weight, -oo, oo), mass, [lam > 0, phi > 0, phi < pi])
