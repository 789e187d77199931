"""The continuous q-families, in x = cos(theta) with s = exp(I theta)."""

from itertools import combinations

from sympy import Abs, Eq, Expr, I, S, conjugate, exp, re

from ..family.declaration import examined
from ..family.family import Family
from ..measures.conditions import ConjugatePairs
from ..measures.measure import Density, Orthogonality
from ..sequences.series import qhyper
from ..variables import n, s
from ._shared import (
    EXTRA_MASSES,
    ON_THE_CIRCLE,
    R,
    beyond_the_circle,
    each_with_the_rest,
    is_base,
    on_circle,
    qp,
    theta,
)

_Q = R(2, 3)
_BELOW_HALF = (
    "Under these conditions the measure is complete. An exponent between $-1$ and $-1/2$ adds "
    "a mass point outside the interval."
)


class _OnTheCircle(Family):
    operator = "q-half"

    def lattice_map(self, *parameters: Expr) -> Expr:
        return (s + 1 / s) / 2


def _measure(
    density: Density | list, mass: Expr, conditions: list, q: Expr, note: str = EXTRA_MASSES
) -> Orthogonality:
    return Orthogonality(density, mass, [*is_base(q), *conditions], ON_THE_CIRCLE, note=note)


def _inside(*parameters: Expr) -> list:
    return [*(Abs(a) < 1 for a in parameters), ConjugatePairs(*parameters)]


def _measures(parameters: list[Expr], mass: Expr, q: Expr) -> list[Orthogonality]:
    """All parameters inside the unit circle; one of them outside; or some of them on it."""
    density = on_circle(parameters, q)
    pairs = [a * b for a, b in combinations(parameters, 2)]
    inside = _inside(*parameters) if pairs else [parameters[0] > -1, parameters[0] < 1]
    outside = [
        _measure(
            [density, beyond_the_circle(a, rest, q)],
            mass,
            [
                Abs(a) > 1,
                ConjugatePairs(a),
                *(_inside(*rest) if rest else ()),
                *(Abs(a * b) < 1 for b in rest),
            ],
            q,
            "Likewise for any other parameter of modulus above 1." if rest else "",
        )
        for a, rest in each_with_the_rest(parameters)
    ]
    on = [
        *(Abs(a) <= 1 for a in parameters),
        ConjugatePairs(*parameters),
        *(re(u) < 1 for u in pairs),
    ]
    return [_measure(density, mass, inside, q), *outside, _measure(density, mass, on, q)]


@examined
class AskeyWilson(_OnTheCircle):
    """The Askey-Wilson polynomials, KLS 14.1.

    >>> from opfamilies import n, x
    >>> AskeyWilson()(n, x)
    p_n(x; a, b, c, d | q)
    """

    title, section, notation = "Askey-Wilson", "14.1", "p(x;a,b,c,d|q)"
    sample = (R(1, 3), R(-1, 2), R(1, 5), R(3, 4), _Q)

    def series(self, a: Expr, b: Expr, c: Expr, d: Expr, q: Expr) -> Expr:
        lower = [a * b, a * c, a * d]
        upper = [q**-n, a * b * c * d * q ** (n - 1), a * s, a / s]
        return qp(lower, q, n) / a**n * qhyper(upper, lower, q, q)

    def orthogonality(self, a: Expr, b: Expr, c: Expr, d: Expr, q: Expr) -> list[Orthogonality]:
        mass = qp([a * b * c * d], q) / qp([q, a * b, a * c, a * d, b * c, b * d, c * d], q)
        return _measures([a, b, c, d], mass, q)


@examined
class ContinuousDualQHahn(_OnTheCircle):
    """The continuous dual q-Hahn polynomials, KLS 14.3.

    >>> from opfamilies import n, x
    >>> ContinuousDualQHahn()(n, x)
    p_n(x; a, b, c | q)
    """

    title, section, notation = "Continuous dual q-Hahn", "14.3", "p(x;a,b,c|q)"
    sample = (R(1, 3), R(-1, 2), R(1, 5), _Q)

    def series(self, a: Expr, b: Expr, c: Expr, q: Expr) -> Expr:
        lower = [a * b, a * c]
        return qp(lower, q, n) / a**n * qhyper([q**-n, a * s, a / s], lower, q, q)

    def orthogonality(self, a: Expr, b: Expr, c: Expr, q: Expr) -> list[Orthogonality]:
        return _measures([a, b, c], 1 / qp([q, a * b, a * c, b * c], q), q)


@examined
class ContinuousQHahn(_OnTheCircle):
    """The continuous q-Hahn polynomials, KLS 14.4.

    >>> from opfamilies import n, x
    >>> ContinuousQHahn()(n, x)
    p_n(x; a, b, c, d, phi | q)
    """

    title, section, notation = "Continuous q-Hahn", "14.4", "p(x;a,b,c,d,phi|q)"
    sample = (R(1, 3), R(1, 2), R(1, 3), R(1, 2), R(6, 5), _Q)

    def series(self, a: Expr, b: Expr, c: Expr, d: Expr, phi: Expr, q: Expr) -> Expr:
        z = exp(I * phi)
        lower = [a * b * z**2, a * c, a * d]
        upper = [q**-n, a * b * c * d * q ** (n - 1), a * z * s, a * z / s]
        return qp(lower, q, n) / (a * z) ** n * qhyper(upper, lower, q, q)

    def orthogonality(
        self, a: Expr, b: Expr, c: Expr, d: Expr, phi: Expr, q: Expr
    ) -> Orthogonality:
        z = exp(I * phi)
        pairs = [a * b * z**2, a * c, a * d, b * c, b * d, c * d / z**2]
        straight = Eq(c, conjugate(a)) & Eq(d, conjugate(b))
        crossed = Eq(c, conjugate(b)) & Eq(d, conjugate(a))
        conditions = [Abs(a) < 1, Abs(b) < 1, straight | crossed, ConjugatePairs(phi)]
        density = on_circle([a * z, b * z, c / z, d / z], q)
        return _measure(density, qp([a * b * c * d], q) / qp([q, *pairs], q), conditions, q)


@examined
class AlSalamChihara(_OnTheCircle):
    """The Al-Salam-Chihara polynomials, KLS 14.8.

    >>> from opfamilies import n, x
    >>> AlSalamChihara()(n, x)
    Q_n(x; a, b | q)
    """

    title, section, notation = "Al-Salam-Chihara", "14.8", "Q(x;a,b|q)"
    sample = (R(1, 3), R(-1, 2), _Q)

    def series(self, a: Expr, b: Expr, q: Expr) -> Expr:
        return qp([a * b], q, n) / a**n * qhyper([q**-n, a * s, a / s], [a * b, 0], q, q)

    def orthogonality(self, a: Expr, b: Expr, q: Expr) -> list[Orthogonality]:
        return _measures([a, b], 1 / qp([q, a * b], q), q)


@examined
class QMeixnerPollaczek(_OnTheCircle):
    """The q-Meixner-Pollaczek polynomials, KLS 14.9.

    >>> from opfamilies import n, x
    >>> QMeixnerPollaczek()(n, x)
    P_n(x; a, phi | q)
    """

    title, section, notation = "q-Meixner-Pollaczek", "14.9", "P(x;a,phi|q)"
    sample = (R(1, 3), R(6, 5), _Q)

    def series(self, a: Expr, phi: Expr, q: Expr) -> Expr:
        z = exp(I * phi)
        factor = qp([a**2], q, n) / qp([q], q, n) / (a * z) ** n
        return factor * qhyper([q**-n, a * z * s, a * z / s], [a**2, 0], q, q)

    def orthogonality(self, a: Expr, phi: Expr, q: Expr) -> Orthogonality:
        density = on_circle([a * exp(I * phi), a * exp(-I * phi)], q)
        note = "Under these conditions the measure is complete."
        return _measure(density, 1 / qp([q, a**2], q), [a > 0, a < 1, ConjugatePairs(phi)], q, note)


@examined
class ContinuousQJacobi(_OnTheCircle):
    """The continuous q-Jacobi polynomials, KLS 14.10.

    >>> from opfamilies import n, x
    >>> ContinuousQJacobi()(n, x)
    P_n^(alpha, beta)(x | q)
    """

    title, section, notation = "Continuous q-Jacobi", "14.10", "P^(alpha,beta)(x|q)"
    sample = (R(1, 3), R(3, 2), _Q)

    def series(self, alpha: Expr, beta: Expr, q: Expr) -> Expr:
        a = q ** (alpha / 2 + R(1, 4))
        upper = [q**-n, q ** (n + alpha + beta + 1), a * s, a / s]
        lower = [
            q ** (alpha + 1),
            -(q ** ((alpha + beta + 1) / 2)),
            -(q ** ((alpha + beta + 2) / 2)),
        ]
        return qp([q ** (alpha + 1)], q, n) / qp([q], q, n) * qhyper(upper, lower, q, q)

    def orthogonality(self, alpha: Expr, beta: Expr, q: Expr) -> Orthogonality:
        parameters = [
            sign * q ** (e / 2 + R(i, 4)) for sign, e in ((1, alpha), (-1, beta)) for i in (1, 3)
        ]
        first, second, third = (q ** ((alpha + beta + i) / 2) for i in (1, 2, 3))
        mass = qp([second, third], q) / qp(
            [q, q ** (alpha + 1), q ** (beta + 1), -first, -second], q
        )
        return _measure(
            on_circle(parameters, q), mass, [alpha >= -S.Half, beta >= -S.Half], q, _BELOW_HALF
        )


@examined
class ContinuousQUltraspherical(_OnTheCircle):
    """The continuous q-ultraspherical polynomials, KLS 14.10.1.

    >>> from opfamilies import n, x
    >>> ContinuousQUltraspherical()(n, x)
    C_n(x; beta | q)
    """

    title, section, notation = "Continuous q-ultraspherical", "14.10.1", "C(x;beta|q)"
    sample = (R(1, 3), _Q)
    aliases = ("Rogers", "q-ultraspherical", "Rogers-Askey-Ismail")

    def series(self, beta: Expr, q: Expr) -> Expr:
        factor = qp([beta], q, n) / qp([q], q, n) * s**n
        return factor * qhyper([q**-n, beta], [q ** (1 - n) / beta], q, q / (beta * s**2))

    def orthogonality(self, beta: Expr, q: Expr) -> Orthogonality:
        density = on_circle([], q, qp([beta * exp(2 * I * theta)], q))
        return _measure(
            density, qp([beta, beta * q], q) / qp([beta**2, q], q), [beta > -1, beta < 1], q
        )


@examined
class ContinuousQLegendre(_OnTheCircle):
    """The continuous q-Legendre polynomials, KLS 14.10.2.

    >>> from opfamilies import n, x
    >>> ContinuousQLegendre()(n, x)
    P_n(x | q)
    """

    title, section, notation = "Continuous q-Legendre", "14.10.2", "P(x|q)"
    sample = (_Q,)

    def series(self, q: Expr) -> Expr:
        a = q ** R(1, 4)
        return qhyper([q**-n, q ** (n + 1), a * s, a / s], [q, -(q**S.Half), -q], q, q)

    def orthogonality(self, q: Expr) -> Orthogonality:
        density = on_circle([], q, qp([q**S.Half * exp(2 * I * theta)], q))
        return _measure(density, qp([q**S.Half, q ** R(3, 2)], q) / qp([q, q], q), [], q, "")


@examined
class ContinuousBigQHermite(_OnTheCircle):
    """The continuous big q-Hermite polynomials, KLS 14.18.

    >>> from opfamilies import n, x
    >>> ContinuousBigQHermite()(n, x)
    H_n(x; a | q)
    """

    title, section, notation = "Continuous big q-Hermite", "14.18", "H(x;a|q)"
    sample = (R(1, 3), _Q)

    def series(self, a: Expr, q: Expr) -> Expr:
        return a**-n * qhyper([q**-n, a * s, a / s], [0, 0], q, q)

    def orthogonality(self, a: Expr, q: Expr) -> list[Orthogonality]:
        return _measures([a], 1 / qp([q], q), q)


@examined
class ContinuousQLaguerre(_OnTheCircle):
    """The continuous q-Laguerre polynomials, KLS 14.19.

    >>> from opfamilies import n, x
    >>> ContinuousQLaguerre()(n, x)
    P_n^(alpha)(x | q)
    """

    title, section, notation = "Continuous q-Laguerre", "14.19", "P^(alpha)(x|q)"
    sample = (R(1, 3), _Q)

    def series(self, alpha: Expr, q: Expr) -> Expr:
        a, b = q ** (alpha / 2 + R(1, 4)), q ** (alpha + 1)
        return qp([b], q, n) / qp([q], q, n) * qhyper([q**-n, a * s, a / s], [b, 0], q, q)

    def orthogonality(self, alpha: Expr, q: Expr) -> Orthogonality:
        density = on_circle([q ** (alpha / 2 + R(i, 4)) for i in (1, 3)], q)
        return _measure(
            density, 1 / qp([q, q ** (alpha + 1)], q), [alpha >= -S.Half], q, _BELOW_HALF
        )


@examined
class ContinuousQHermite(_OnTheCircle):
    """The continuous q-Hermite polynomials, KLS 14.26.

    >>> from opfamilies import n, x
    >>> ContinuousQHermite()(n, x)
    H_n(x | q)
    """

    title, section, notation = "Continuous q-Hermite", "14.26", "H(x|q)"
    sample = (_Q,)

    def series(self, q: Expr) -> Expr:
        return s**n * qhyper([q**-n, 0], [], q, q**n / s**2)

    def orthogonality(self, q: Expr) -> Orthogonality:
        return _measure(on_circle([], q), 1 / qp([q], q), [], q, "")
