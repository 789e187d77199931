"""The q-families on an unbounded set, most of whose moment problems are indeterminate."""

from sympy import Abs, Expr, I, Not, gamma, log, oo

from ..family.declaration import examined
from ..family.family import Family
from ..measures.conditions import IsNatural
from ..measures.measure import Density, Masses, Orthogonality
from ..sequences.series import qhyper
from ..variables import k, n, x
from ._shared import R, choose2, is_base, qp

_Q = R(2, 3)


@examined
class QMeixner(Family):
    """The q-Meixner polynomials, KLS 14.13.

    >>> from opfamilies import n, x
    >>> QMeixner()(n, x)
    M_n(x; b, c; q)
    """

    title, section, notation = "q-Meixner", "14.13", "M(x;b,c;q)"
    operator, sample = "q", (R(1, 3), R(3, 2), _Q)

    def series(self, b: Expr, c: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, x], [b * q], q, -(q ** (n + 1)) / c)

    def orthogonality(self, b: Expr, c: Expr, q: Expr) -> Orthogonality:
        masses = Masses(
            qp([b * q], q, k) / qp([q, -b * c * q], q, k) * c**k * q ** choose2(k), q**-k
        )
        conditions = [*is_base(q), b >= 0, b * q < 1, c > 0]
        return Orthogonality(
            masses, qp([-c], q) / qp([-b * c * q], q), conditions, indeterminate=True
        )


@examined
class QLaguerre(Family):
    """The q-Laguerre polynomials, KLS 14.21.

    >>> from opfamilies import n, x
    >>> QLaguerre()(n, x)
    L_n^(alpha)(x; q)
    """

    title, section, notation = "q-Laguerre", "14.21", "L^(alpha)(x;q)"
    operator, sample = "q", (R(1, 3), _Q)

    def series(self, alpha: Expr, q: Expr) -> Expr:
        b = q ** (alpha + 1)
        return qp([b], q, n) / qp([q], q, n) * qhyper([q**-n], [b], q, -(q ** (n + alpha + 1)) * x)

    def orthogonality(self, alpha: Expr, q: Expr) -> list[Orthogonality]:
        density = Density(x**alpha / qp([-x], q), 0, oo)
        general = qp([q**-alpha], q) / qp([q], q) * gamma(-alpha) * gamma(alpha + 1)
        limit = -log(q) * qp([q], q, alpha) / q ** choose2(alpha + 1)
        return [
            Orthogonality(density, mass, [*is_base(q), alpha > -1, case], indeterminate=True)
            for mass, case in ((general, Not(IsNatural(alpha))), (limit, IsNatural(alpha)))
        ]


@examined
class QCharlier(Family):
    """The q-Charlier polynomials, KLS 14.23.

    >>> from opfamilies import n, x
    >>> QCharlier()(n, x)
    C_n(x; a; q)
    """

    title, section, notation = "q-Charlier", "14.23", "C(x;a;q)"
    operator, sample = "q", (R(3, 2), _Q)

    def series(self, a: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, x], [0], q, -(q ** (n + 1)) / a)

    def orthogonality(self, a: Expr, q: Expr) -> Orthogonality:
        masses = Masses(a**k * q ** choose2(k) / qp([q], q, k), q**-k)
        return Orthogonality(masses, qp([-a], q), [*is_base(q), a > 0], indeterminate=True)


@examined
class AlSalamCarlitzII(Family):
    """The Al-Salam-Carlitz II polynomials, KLS 14.25.

    >>> from opfamilies import n, x
    >>> AlSalamCarlitzII()(n, x)
    V_n^(a)(x; q)
    """

    title, section, notation = "Al-Salam-Carlitz II", "14.25", "V^(a)(x;q)"
    operator, sample = "q", (R(1, 3), _Q)
    aliases = ("Al-Salam-Carlitz 2",)

    def series(self, a: Expr, q: Expr) -> Expr:
        return (-a) ** n / q ** choose2(n) * qhyper([q**-n, x], [], q, q**n / a)

    def orthogonality(self, a: Expr, q: Expr) -> Orthogonality:
        masses = Masses(a**k * q ** (k**2) / qp([q, a * q], q, k), q**-k)
        conditions = [*is_base(q), a > 0, a * q < 1]
        return Orthogonality(masses, 1 / qp([a * q], q), conditions, indeterminate=a > q)


@examined
class StieltjesWigert(Family):
    """The Stieltjes-Wigert polynomials, KLS 14.27.

    >>> from opfamilies import n, x
    >>> StieltjesWigert()(n, x)
    S_n(x; q)
    """

    title, section, notation = "Stieltjes-Wigert", "14.27", "S(x;q)"
    operator, sample = "q", (_Q,)

    def series(self, q: Expr) -> Expr:
        return qhyper([q**-n], [0], q, -(q ** (n + 1)) * x) / qp([q], q, n)

    def orthogonality(self, q: Expr) -> Orthogonality:
        density = Density(1 / qp([-x, -q / x], q), 0, oo)
        return Orthogonality(density, -log(q) * qp([q], q), is_base(q), indeterminate=True)


@examined
class DiscreteQHermiteII(Family):
    """The discrete q-Hermite II polynomials, KLS 14.29.

    >>> from opfamilies import n, x
    >>> DiscreteQHermiteII()(n, x)
    h_n^(II)(x; q)
    """

    title, section, notation = "Discrete q-Hermite II", "14.29", "h^(II)(x;q)"
    operator, sample = "q", (_Q,)
    aliases = ("discrete q-Hermite 2",)

    def series(self, q: Expr) -> Expr:
        return I**-n / q ** choose2(n) * qhyper([q**-n, I * x], [], q, -(q**n))

    def orthogonality(self, q: Expr) -> Orthogonality:
        masses = [Masses(Abs(x) / qp([-(x**2)], q**2), sign * q**k, -oo) for sign in (1, -1)]
        mass = 2 * qp([q**2, -q, -q], q**2) / qp([q, -1, -(q**2)], q**2)
        return Orthogonality(masses, mass, is_base(q), indeterminate=True)
