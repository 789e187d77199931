"""The classical polynomials, which satisfy a differential equation."""

from sympy import Abs, Expr, I, Ne, S, atan, exp, gamma, oo, pi, rf, sqrt

from ..family.declaration import examined
from ..family.family import Family
from ..measures.conditions import ConjugatePairs
from ..measures.measure import Density, Orthogonality
from ..sequences.series import hyper
from ..variables import n, x
from ._shared import R, rf_over_factorial


@examined
class Jacobi(Family):
    """The Jacobi polynomials, KLS 9.8.

    >>> from opfamilies import n, x
    >>> Jacobi()(n, x)
    P_n^(alpha, beta)(x)
    """

    title, section, notation = "Jacobi", "9.8", "P^(alpha,beta)(x)"
    operator, sample = "derivative", (R(1, 3), R(3, 2))

    def series(self, alpha: Expr, beta: Expr) -> Expr:
        factor = rf_over_factorial([alpha + 1], n)
        return factor * hyper([-n, n + alpha + beta + 1], [alpha + 1], (1 - x) / 2)

    def orthogonality(self, alpha: Expr, beta: Expr) -> Orthogonality:
        mass = (
            2 ** (alpha + beta + 1) * gamma(alpha + 1) * gamma(beta + 1) / gamma(alpha + beta + 2)
        )
        density = Density((1 - x) ** alpha * (1 + x) ** beta, -1, 1)
        return Orthogonality(density, mass, [alpha > -1, beta > -1])


@examined
class Gegenbauer(Family):
    """The Gegenbauer polynomials, KLS 9.8.1.

    >>> from opfamilies import n, x
    >>> Gegenbauer()(n, x)
    C_n^(lam)(x)
    """

    title, section, notation = "Gegenbauer", "9.8.1", "C^(lam)(x)"
    operator, sample = "derivative", (R(3, 4),)
    aliases = ("ultraspherical",)

    def series(self, lam: Expr) -> Expr:
        factor = rf_over_factorial([2 * lam], n)
        return factor * hyper([-n, n + 2 * lam], [lam + S.Half], (1 - x) / 2)

    def orthogonality(self, lam: Expr) -> Orthogonality:
        mass = sqrt(pi) * gamma(lam + S.Half) / gamma(lam + 1)
        density = Density((1 - x**2) ** (lam - S.Half), -1, 1)
        return Orthogonality(density, mass, [lam > -S.Half, Ne(lam, 0)])


@examined
class ChebyshevT(Family):
    """The Chebyshev polynomials of the first kind, KLS 9.8.2.

    >>> from opfamilies import n, x
    >>> ChebyshevT()(n, x)
    T_n(x)
    """

    title, section, notation = "Chebyshev, first kind", "9.8.2", "T(x)"
    operator = "derivative"
    aliases = ("Chebyshev", "Chebyshev1", "Tchebichef")

    def series(self) -> Expr:
        return hyper([-n, n], [S.Half], (1 - x) / 2)

    def orthogonality(self) -> Orthogonality:
        return Orthogonality(Density(1 / sqrt(1 - x**2), -1, 1), pi)


@examined
class ChebyshevU(Family):
    """The Chebyshev polynomials of the second kind, KLS 9.8.2.

    >>> from opfamilies import n, x
    >>> ChebyshevU()(n, x)
    U_n(x)
    """

    title, section, notation = "Chebyshev, second kind", "9.8.2", "U(x)"
    operator = "derivative"
    aliases = ("Chebyshev2",)

    def series(self) -> Expr:
        return (n + 1) * hyper([-n, n + 2], [R(3, 2)], (1 - x) / 2)

    def orthogonality(self) -> Orthogonality:
        return Orthogonality(Density(sqrt(1 - x**2), -1, 1), pi / 2)


@examined
class Legendre(Family):
    """The Legendre polynomials, KLS 9.8.3.

    >>> from opfamilies import n, x
    >>> Legendre()(n, x)
    P_n(x)
    """

    title, section, notation = "Legendre", "9.8.3", "P(x)"
    operator = "derivative"
    aliases = ("spherical",)

    def series(self) -> Expr:
        return hyper([-n, n + 1], [1], (1 - x) / 2)

    def orthogonality(self) -> Orthogonality:
        return Orthogonality(Density(S.One, -1, 1), 2)


@examined
class PseudoJacobi(Family):
    """The pseudo Jacobi polynomials, KLS 9.9.

    >>> from opfamilies import n, x
    >>> PseudoJacobi()(n, x)
    P_n(x; nu, N)
    """

    title, section, notation = "Pseudo Jacobi", "9.9", "P(x;nu,N)"
    operator, sample, finite = "derivative", (R(2, 3), 8), True
    aliases = ("Romanovski", "Routh-Romanovski")

    def series(self, nu: Expr, N: Expr) -> Expr:
        factor = (-2 * I) ** n * rf(-N + I * nu, n) / rf(n - 2 * N - 1, n)
        return factor * hyper([-n, n - 2 * N - 1], [-N + I * nu], (1 - I * x) / 2)

    def orthogonality(self, nu: Expr, N: Expr) -> Orthogonality:
        weight = (1 + x**2) ** (-N - 1) * exp(2 * nu * atan(x)) / (2 * pi)
        mass = gamma(2 * N + 1) / (
            2 ** (2 * N + 1) * Abs(gamma(N + 1 + I * nu), evaluate=False) ** 2
        )
        conditions = [-S.Half < N, ConjugatePairs(nu)]
        return Orthogonality(Density(weight, -oo, oo), mass, conditions, moments=2 * N + 1)


@examined
class Laguerre(Family):
    """The Laguerre polynomials, KLS 9.12.

    >>> from opfamilies import n, x
    >>> Laguerre()(n, x)
    L_n^(alpha)(x)
    """

    title, section, notation = "Laguerre", "9.12", "L^(alpha)(x)"
    operator, sample = "derivative", (R(1, 3),)
    aliases = ("generalized Laguerre", "associated Laguerre", "Sonine")

    def series(self, alpha: Expr) -> Expr:
        return rf_over_factorial([alpha + 1], n) * hyper([-n], [alpha + 1], x)

    def orthogonality(self, alpha: Expr) -> Orthogonality:
        return Orthogonality(Density(x**alpha * exp(-x), 0, oo), gamma(alpha + 1), [alpha > -1])


@examined
class Bessel(Family):
    """The Bessel polynomials, KLS 9.13.

    >>> from opfamilies import n, x
    >>> Bessel()(n, x)
    y_n(x; a)
    """

    title, section, notation = "Bessel", "9.13", "y(x;a)"
    operator, sample, finite = "derivative", (R(-37, 2),), True

    def series(self, a: Expr) -> Expr:
        return hyper([-n, n + a + 1], [], -x / 2)

    def orthogonality(self, a: Expr) -> Orthogonality:
        density = Density(x**a * exp(-2 / x), 0, oo)
        return Orthogonality(density, 2 ** (a + 1) * gamma(-a - 1), [a < -1], moments=-a - 1)


@examined
class Hermite(Family):
    """The Hermite polynomials, KLS 9.15.

    >>> from opfamilies import n, x
    >>> Hermite()(n, x)
    H_n(x)
    """

    title, section, notation = "Hermite", "9.15", "H(x)"
    operator = "derivative"

    def series(self) -> Expr:
        return (2 * x) ** n * hyper([-n / 2, -(n - 1) / 2], [], -1 / x**2)

    def orthogonality(self) -> Orthogonality:
        return Orthogonality(Density(exp(-(x**2)), -oo, oo), sqrt(pi))
