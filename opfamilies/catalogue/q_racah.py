"""The finite q-families: the q-Racah polynomials and their limits. Here s or 1/x is q^k."""

from sympy import Expr

from ..family.declaration import examined
from ..family.family import Family
from ..measures.conditions import IsNatural, qlog
from ..measures.measure import Masses, Orthogonality
from ..sequences.series import qhyper
from ..variables import k, n, s, x
from ._shared import N, R, choose2, is_base, qp

_Q = R(2, 3)


def _finite(
    weight: Expr, node: Expr, mass: Expr, N: Expr, q: Expr, *conditions: Expr
) -> Orthogonality:
    return Orthogonality(
        Masses(weight, node, last=N), mass, [*is_base(q), IsNatural(N), *conditions]
    )


def _well_poised(c: Expr, q: Expr) -> Expr:
    """(c; q)_k (1 - c q^2k)/(1 - c), in a form that survives c = 1."""
    return qp([c * q], q, k - 1) * (1 - c * q ** (2 * k))


def _both_small_or_both_large(a: Expr, b: Expr, N: Expr, q: Expr) -> Expr:
    return ((a > 0) & (a * q < 1) & (b > 0) & (b * q < 1)) | ((a > q**-N) & (b > q**-N))


@examined
class QRacah(Family):
    """The q-Racah polynomials, KLS 14.2.

    >>> from opfamilies import n, x
    >>> QRacah()(n, x)
    R_n(x; alpha, beta, gamma, delta | q)
    """

    title, section, notation = "q-Racah", "14.2", "R(x;alpha,beta,gamma,delta|q)"
    operator, sample = "q-half", (R(1, 3), R(1, 2), _Q**-9, R(1, 500), _Q)

    def lattice_map(self, alpha: Expr, beta: Expr, gamma: Expr, delta: Expr, q: Expr) -> Expr:
        return 1 / s + gamma * delta * q * s

    def series(self, alpha: Expr, beta: Expr, gamma: Expr, delta: Expr, q: Expr) -> Expr:
        upper = [q**-n, alpha * beta * q ** (n + 1), 1 / s, gamma * delta * q * s]
        return qhyper(upper, [alpha * q, beta * delta * q, gamma * q], q, q)

    def orthogonality(
        self, alpha: Expr, beta: Expr, gamma: Expr, delta: Expr, q: Expr
    ) -> list[Orthogonality]:
        c, e = gamma * delta * q, alpha * beta * q
        weight = qp([alpha * q, beta * delta * q, gamma * q], q, k) * _well_poised(c, q)
        weight /= qp([q, c / alpha, gamma * q / beta, delta * q], q, k) * e**k
        masses = Masses(weight, q**-k + c * q**k, last=N)
        cases = {
            alpha * q: qp([1 / beta, c * q], q, N) / qp([gamma * q / beta, delta * q], q, N),
            beta * delta * q: qp([e * q, beta / gamma], q, N) / qp([e / gamma, beta * q], q, N),
            gamma * q: qp([e * q, 1 / delta], q, N) / qp([alpha * q / delta, beta * q], q, N),
        }
        note = "The other parameters must keep the weights finite; they may have either sign."
        return [
            Orthogonality(
                masses, mass, [*is_base(q), IsNatural(N)], {N: -qlog(lower, q)}, note=note
            )
            for lower, mass in cases.items()
        ]


@examined
class QHahn(Family):
    """The q-Hahn polynomials, KLS 14.6.

    >>> from opfamilies import n, x
    >>> QHahn()(n, x)
    Q_n(x; alpha, beta, N | q)
    """

    title, section, notation = "q-Hahn", "14.6", "Q(x;alpha,beta,N|q)"
    operator, sample = "q", (R(1, 3), R(1, 2), 8, _Q)

    def series(self, alpha: Expr, beta: Expr, N: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, alpha * beta * q ** (n + 1), x], [alpha * q, q**-N], q, q)

    def orthogonality(self, alpha: Expr, beta: Expr, N: Expr, q: Expr) -> Orthogonality:
        weight = (
            qp([alpha * q, q**-N], q, k) / qp([q, q**-N / beta], q, k) / (alpha * beta * q) ** k
        )
        mass = qp([alpha * beta * q**2], q, N) / (qp([beta * q], q, N) * (alpha * q) ** N)
        return _finite(weight, q**-k, mass, N, q, _both_small_or_both_large(alpha, beta, N, q))


@examined
class DualQHahn(Family):
    """The dual q-Hahn polynomials, KLS 14.7.

    >>> from opfamilies import n, x
    >>> DualQHahn()(n, x)
    R_n(x; gamma, delta, N | q)
    """

    title, section, notation = "Dual q-Hahn", "14.7", "R(x;gamma,delta,N|q)"
    operator, sample = "q-half", (R(1, 3), R(1, 2), 8, _Q)

    def lattice_map(self, gamma: Expr, delta: Expr, N: Expr, q: Expr) -> Expr:
        return 1 / s + gamma * delta * q * s

    def series(self, gamma: Expr, delta: Expr, N: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, 1 / s, gamma * delta * q * s], [gamma * q, q**-N], q, q)

    def orthogonality(self, gamma: Expr, delta: Expr, N: Expr, q: Expr) -> Orthogonality:
        c = gamma * delta * q
        weight = qp([gamma * q, q**-N], q, k) / qp([q, c * q ** (N + 1), delta * q], q, k)
        weight *= _well_poised(c, q) / (-gamma * q) ** k * q ** (N * k - choose2(k))
        mass = qp([c * q], q, N) / (qp([delta * q], q, N) * (gamma * q) ** N)
        return _finite(
            weight, q**-k + c * q**k, mass, N, q, _both_small_or_both_large(gamma, delta, N, q)
        )


@examined
class QuantumQKrawtchouk(Family):
    """The quantum q-Krawtchouk polynomials, KLS 14.14.

    >>> from opfamilies import n, x
    >>> QuantumQKrawtchouk()(n, x)
    K_n^(qtm)(x; p, N; q)
    """

    title, section, notation = "Quantum q-Krawtchouk", "14.14", "K^(qtm)(x;p,N;q)"
    operator, sample = "q", (30, 8, _Q)

    def series(self, p: Expr, N: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, x], [q**-N], q, p * q ** (n + 1))

    def orthogonality(self, p: Expr, N: Expr, q: Expr) -> Orthogonality:
        weight = qp([p * q], q, N - k) / (qp([q], q, k) * qp([q], q, N - k))
        weight *= (-1) ** (N - k) * q ** choose2(k)
        return _finite(weight, q**-k, p**N * q ** choose2(N + 1) / qp([q], q, N), N, q, p > q**-N)


@examined
class QKrawtchouk(Family):
    """The q-Krawtchouk polynomials, KLS 14.15.

    >>> from opfamilies import n, x
    >>> QKrawtchouk()(n, x)
    K_n(x; p, N; q)
    """

    title, section, notation = "q-Krawtchouk", "14.15", "K(x;p,N;q)"
    operator, sample = "q", (R(1, 3), 8, _Q)

    def series(self, p: Expr, N: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, x, -p * q**n], [q**-N, 0], q, q)

    def orthogonality(self, p: Expr, N: Expr, q: Expr) -> Orthogonality:
        weight = qp([q**-N], q, k) / (qp([q], q, k) * (-p) ** k)
        return _finite(
            weight, q**-k, qp([-p * q], q, N) / (p**N * q ** choose2(N + 1)), N, q, p > 0
        )


@examined
class AffineQKrawtchouk(Family):
    """The affine q-Krawtchouk polynomials, KLS 14.16.

    >>> from opfamilies import n, x
    >>> AffineQKrawtchouk()(n, x)
    K_n^(Aff)(x; p, N; q)
    """

    title, section, notation = "Affine q-Krawtchouk", "14.16", "K^(Aff)(x;p,N;q)"
    operator, sample = "q", (R(1, 3), 8, _Q)

    def series(self, p: Expr, N: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, 0, x], [p * q, q**-N], q, q)

    def orthogonality(self, p: Expr, N: Expr, q: Expr) -> Orthogonality:
        weight = (
            qp([p * q], q, k) * qp([q], q, N) / (qp([q], q, k) * qp([q], q, N - k) * (p * q) ** k)
        )
        return _finite(weight, q**-k, (p * q) ** -N, N, q, p > 0, p * q < 1)


@examined
class DualQKrawtchouk(Family):
    """The dual q-Krawtchouk polynomials, KLS 14.17.

    >>> from opfamilies import n, x
    >>> DualQKrawtchouk()(n, x)
    K_n(x; c, N | q)
    """

    title, section, notation = "Dual q-Krawtchouk", "14.17", "K(x;c,N|q)"
    operator, sample = "q-half", (R(-1, 3), 8, _Q)

    def lattice_map(self, c: Expr, N: Expr, q: Expr) -> Expr:
        return 1 / s + c * q**-N * s

    def series(self, c: Expr, N: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, 1 / s, c * q**-N * s], [q**-N, 0], q, q)

    def orthogonality(self, c: Expr, N: Expr, q: Expr) -> Orthogonality:
        weight = qp([c * q**-N, q**-N], q, k) / qp([q, c * q], q, k) * q ** (k * (2 * N - k)) / c**k
        weight *= (1 - c * q ** (2 * k - N)) / (1 - c * q**-N)
        return _finite(weight, q**-k + c * q ** (k - N), qp([1 / c], q, N), N, q, c < 0)
