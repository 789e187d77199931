"""The Pollaczek polynomials, which lie outside the Askey scheme and have no lowering operator."""

from sympy import Abs, Expr, I, Symbol, acos, exp, factorial, gamma, pi, rf, sin, sqrt, tan

from ..family.declaration import examined
from ..family.family import Family
from ..measures.measure import Density, Masses, Orthogonality
from ..sequences.series import hyper
from ..variables import k, n, s, x
from ._shared import R, rf_over_factorial, theta

_lam, _t, _u = Symbol("lam"), Symbol("t"), Symbol("u")


def _szego(lam: Expr) -> Expr:
    """Szego's density. Without mass points, its mass is Gamma(2 lam)/(lam + a)."""
    modulus = Abs(gamma(lam + I * _t), evaluate=False)
    return (2 * sin(theta)) ** (2 * lam - 1) * exp((2 * theta - pi) * _t) * modulus**2 / pi


@examined
class Pollaczek(Family):
    """The Pollaczek polynomials, the random walk polynomials of Askey and Ismail, with s for their
    eta.

    >>> from opfamilies import n, x
    >>> Pollaczek()(n, x)
    P_n(x; a, b)
    """

    title, notation = "Pollaczek", "P(x;a,b)"
    operator, sample = "none", (R(1, 3), R(3, 2))
    source = "the random walk polynomials of Askey and Ismail, with s for their eta"

    def lattice_map(self, a: Expr, b: Expr) -> Expr:
        return (a * s + 1 / s) / (1 + a)

    def series(self, a: Expr, b: Expr) -> Expr:
        xi = 1 / s - a * s
        return s**n * hyper([-n, b * (x - s) / xi], [b / a], -xi / (a * s))

    def orthogonality(self, a: Expr, b: Expr) -> list[Orthogonality]:
        edge, u, lam = 2 * sqrt(a) / (1 + a), b / (1 + a), b / (2 * a)
        angle = acos(x / edge)
        where = {theta: angle, _t: (u - lam) / tan(angle), _u: u, _lam: lam}
        density = Density(_u * _szego(_lam) / (edge * gamma(2 * _lam)), -edge, edge)
        size = _u * (2 * _lam - 2 * _u) ** (2 * _lam + 1) * rf(2 * _lam, k) / (2 * factorial(k))
        size *= (k + _u) ** (k - 1) / (k + _u / a) ** (k + 2 * _lam + 1)
        node = edge * (k + _lam) / sqrt((k + _u) * (k + _u / a))
        masses = [Masses(size, node), Masses(size, -node)]
        return [
            Orthogonality(
                [density, *masses],
                1,
                [a > 0, a < 1, b > 0],
                where,
                note="Infinitely many mass points crowd towards the ends of the interval.",
            ),
            Orthogonality(density, 1, [a >= 1, b > 0], where, note="There are no mass points."),
        ]


@examined
class GeneralPollaczek(Family):
    """The general Pollaczek polynomials, the three-parameter family of Szego.

    >>> from opfamilies import n, x
    >>> GeneralPollaczek()(n, x)
    P_n^(lam)(x; a, b)
    """

    title, notation = "General Pollaczek", "P^(lam)(x;a,b)"
    operator, sample = "none", (R(3, 4), R(3, 2), R(1, 3))
    source = "the three-parameter family of Szego"
    aliases = ("Szego-Pollaczek",)

    def lattice_map(self, lam: Expr, a: Expr, b: Expr) -> Expr:
        return (s + 1 / s) / 2

    def series(self, lam: Expr, a: Expr, b: Expr) -> Expr:
        upper = [-n, lam - 2 * (a * x + b) / (s - 1 / s)]
        return rf_over_factorial([2 * lam], n) * s**n * hyper(upper, [2 * lam], 1 - 1 / s**2)

    def orthogonality(self, lam: Expr, a: Expr, b: Expr) -> Orthogonality:
        return Orthogonality(
            Density(_szego(lam), -1, 1),
            gamma(2 * lam) / (lam + a),
            [lam > 0, a >= b, a >= -b],
            {theta: acos(x), _t: (a * x + b) / sqrt(1 - x**2)},
            note="Under these conditions the measure is complete. "
            "For $a < |b|$ it has mass points too.",
        )
