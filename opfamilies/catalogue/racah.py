"""The discrete side of the Askey scheme: the Racah polynomials and their limits."""

from sympy import Expr, binomial, exp, factorial, rf

from ..family.declaration import examined
from ..family.family import Family
from ..measures.conditions import IsNatural
from ..measures.measure import Masses, Orthogonality
from ..sequences.series import hyper
from ..variables import k, n, s, x
from ._shared import N, R

_SIGNED = (
    "Under these conditions the measure is complete. With parameters below $-N$, all weights have "
    "the sign $(-1)^{N}$, so the total mass can be negative."
)


@examined
class Racah(Family):
    """The Racah polynomials, KLS 9.2.

    >>> from opfamilies import n, x
    >>> Racah()(n, x)
    R_n(x; alpha, beta, gamma, delta)
    """

    title, section, notation = "Racah", "9.2", "R(x;alpha,beta,gamma,delta)"
    operator, sample = "half", (-9, R(25, 2), R(1, 3), R(3, 2))

    def lattice_map(self, alpha: Expr, beta: Expr, gamma: Expr, delta: Expr) -> Expr:
        return s * (s + gamma + delta + 1)

    def series(self, alpha: Expr, beta: Expr, gamma: Expr, delta: Expr) -> Expr:
        upper = [-n, n + alpha + beta + 1, -s, s + gamma + delta + 1]
        return hyper(upper, [alpha + 1, beta + delta + 1, gamma + 1], 1)

    def orthogonality(
        self, alpha: Expr, beta: Expr, gamma: Expr, delta: Expr
    ) -> list[Orthogonality]:
        c = gamma + delta + 1
        above = (
            rf(alpha + 1, k)
            * rf(beta + delta + 1, k)
            * rf(gamma + 1, k)
            * (2 * k + c)
            * rf(c + 1, k - 1)
        )
        below = rf(c - alpha, k) * rf(gamma - beta + 1, k) * rf(delta + 1, k) * factorial(k)
        masses = Masses(above / below, k * (k + c), last=N)
        cases = {
            alpha + 1: (-beta, c + 1, gamma - beta + 1, delta + 1),
            beta + delta + 1: (delta - alpha, c + 1, c - alpha, delta + 1),
            gamma + 1: (alpha + beta + 2, -delta, alpha - delta + 1, beta + 1),
        }
        note = "The other parameters must keep the weights finite; they may have either sign."
        return [
            Orthogonality(
                masses,
                rf(t, N) * rf(u, N) / (rf(v, N) * rf(w, N)),
                [IsNatural(N)],
                {N: -lower},
                note=note,
            )
            for lower, (t, u, v, w) in cases.items()
        ]


@examined
class Hahn(Family):
    """The Hahn polynomials, KLS 9.5.

    >>> from opfamilies import n, x
    >>> Hahn()(n, x)
    Q_n(x; alpha, beta, N)
    """

    title, section, notation = "Hahn", "9.5", "Q(x;alpha,beta,N)"
    operator, sample = "forward", (R(1, 3), R(3, 2), 8)

    def series(self, alpha: Expr, beta: Expr, N: Expr) -> Expr:
        return hyper([-n, n + alpha + beta + 1, -x], [alpha + 1, -N], 1)

    def orthogonality(self, alpha: Expr, beta: Expr, N: Expr) -> Orthogonality:
        weight = binomial(alpha + k, k) * binomial(beta + N - k, N - k)
        ranges = ((alpha > -1) & (beta > -1)) | ((alpha < -N) & (beta < -N))
        mass = rf(alpha + beta + 2, N) / factorial(N)
        return Orthogonality(Masses(weight, last=N), mass, [IsNatural(N), ranges], note=_SIGNED)


@examined
class DualHahn(Family):
    """The dual Hahn polynomials, KLS 9.6.

    >>> from opfamilies import n, x
    >>> DualHahn()(n, x)
    R_n(x; gamma, delta, N)
    """

    title, section, notation = "Dual Hahn", "9.6", "R(x;gamma,delta,N)"
    operator, sample = "half", (R(1, 3), R(3, 2), 8)

    def lattice_map(self, gamma: Expr, delta: Expr, N: Expr) -> Expr:
        return s * (s + gamma + delta + 1)

    def series(self, gamma: Expr, delta: Expr, N: Expr) -> Expr:
        return hyper([-n, -s, s + gamma + delta + 1], [gamma + 1, -N], 1)

    def orthogonality(self, gamma: Expr, delta: Expr, N: Expr) -> Orthogonality:
        c = gamma + delta + 1
        above = (
            (-1) ** k * (2 * k + c) * rf(c + 1, k - 1) * rf(gamma + 1, k) * rf(-N, k) * factorial(N)
        )
        weight = above / (rf(c + 1, N + k) * rf(delta + 1, k) * factorial(k))
        ranges = ((gamma > -1) & (delta > -1)) | ((gamma < -N) & (delta < -N))
        mass = factorial(N) / rf(delta + 1, N)
        return Orthogonality(
            Masses(weight, k * (k + c), last=N), mass, [IsNatural(N), ranges], note=_SIGNED
        )


@examined
class Meixner(Family):
    """The Meixner polynomials, KLS 9.10.

    >>> from opfamilies import n, x
    >>> Meixner()(n, x)
    M_n(x; beta, c)
    """

    title, section, notation = "Meixner", "9.10", "M(x;beta,c)"
    operator, sample = "forward", (R(3, 2), R(1, 3))

    def series(self, beta: Expr, c: Expr) -> Expr:
        return hyper([-n, -x], [beta], 1 - 1 / c)

    def orthogonality(self, beta: Expr, c: Expr) -> Orthogonality:
        masses = Masses(rf(beta, k) * c**k / factorial(k))
        return Orthogonality(masses, (1 - c) ** -beta, [beta > 0, c > 0, c < 1])


@examined
class Krawtchouk(Family):
    """The Krawtchouk polynomials, KLS 9.11.

    >>> from opfamilies import n, x
    >>> Krawtchouk()(n, x)
    K_n(x; p, N)
    """

    title, section, notation = "Krawtchouk", "9.11", "K(x;p,N)"
    operator, sample = "forward", (R(1, 3), 8)
    aliases = ("Kravchuk", "Krawtchuk", "Kravchouk")

    def series(self, p: Expr, N: Expr) -> Expr:
        return hyper([-n, -x], [-N], 1 / p)

    def orthogonality(self, p: Expr, N: Expr) -> Orthogonality:
        masses = Masses(binomial(N, k) * p**k * (1 - p) ** (N - k), last=N)
        return Orthogonality(masses, 1, [IsNatural(N), p > 0, p < 1])


@examined
class Charlier(Family):
    """The Charlier polynomials, KLS 9.14.

    >>> from opfamilies import n, x
    >>> Charlier()(n, x)
    C_n(x; a)
    """

    title, section, notation = "Charlier", "9.14", "C(x;a)"
    operator, sample = "forward", (R(3, 2),)
    aliases = ("Poisson-Charlier",)

    def series(self, a: Expr) -> Expr:
        return hyper([-n, -x], [], -1 / a)

    def orthogonality(self, a: Expr) -> Orthogonality:
        return Orthogonality(Masses(a**k / factorial(k)), exp(a), [a > 0])
