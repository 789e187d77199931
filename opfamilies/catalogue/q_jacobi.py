"""The infinite q-families on a bounded set: the big q-Jacobi polynomials and their limits."""

from sympy import Expr, S

from ..family.declaration import examined
from ..family.family import Family
from ..measures.measure import Masses, Orthogonality
from ..sequences.series import qhyper
from ..variables import k, n, x
from ._shared import R, choose2, is_base, q_integral, qp

_Q = R(2, 3)


@examined
class BigQJacobi(Family):
    """The big q-Jacobi polynomials, KLS 14.5.

    >>> from opfamilies import n, x
    >>> BigQJacobi()(n, x)
    P_n(x; a, b, c; q)
    """

    title, section, notation = "Big q-Jacobi", "14.5", "P(x;a,b,c;q)"
    operator, sample = "q", (R(1, 3), R(1, 2), R(-5, 4), _Q)

    def series(self, a: Expr, b: Expr, c: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, a * b * q ** (n + 1), x], [a * q, c * q], q, q)

    def orthogonality(self, a: Expr, b: Expr, c: Expr, q: Expr) -> Orthogonality:
        weight = qp([x / a, x / c], q) / qp([x, b * x / c], q)
        mass = a * q * (1 - q) * qp([q, a * b * q**2, c / a, a * q / c], q)
        mass /= qp([a * q, b * q, c * q, a * b * q / c], q)
        conditions = [*is_base(q), a > 0, a * q < 1, a * b * q > c, b * q < 1, c < 0]
        return Orthogonality(q_integral(weight, c * q, a * q, q), mass, conditions)


@examined
class BigQLegendre(Family):
    """The big q-Legendre polynomials, KLS 14.5.1.

    >>> from opfamilies import n, x
    >>> BigQLegendre()(n, x)
    P_n(x; c; q)
    """

    title, section, notation = "Big q-Legendre", "14.5.1", "P(x;c;q)"
    operator, sample = "q", (R(-5, 4), _Q)

    def series(self, c: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, q ** (n + 1), x], [q, c * q], q, q)

    def orthogonality(self, c: Expr, q: Expr) -> Orthogonality:
        return Orthogonality(q_integral(S.One, c * q, q, q), q * (1 - c), [*is_base(q), c < 0])


@examined
class BigQLaguerre(Family):
    """The big q-Laguerre polynomials, KLS 14.11.

    >>> from opfamilies import n, x
    >>> BigQLaguerre()(n, x)
    P_n(x; a, b; q)
    """

    title, section, notation = "Big q-Laguerre", "14.11", "P(x;a,b;q)"
    operator, sample = "q", (R(1, 3), R(-1, 2), _Q)

    def series(self, a: Expr, b: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, 0, x], [a * q, b * q], q, q)

    def orthogonality(self, a: Expr, b: Expr, q: Expr) -> Orthogonality:
        masses = q_integral(qp([x / a, x / b], q) / qp([x], q), b * q, a * q, q)
        mass = a * q * (1 - q) * qp([q, b / a, a * q / b], q) / qp([a * q, b * q], q)
        return Orthogonality(masses, mass, [*is_base(q), a > 0, a * q < 1, b < 0])


@examined
class LittleQJacobi(Family):
    """The little q-Jacobi polynomials, KLS 14.12.

    >>> from opfamilies import n, x
    >>> LittleQJacobi()(n, x)
    p_n(x; a, b | q)
    """

    title, section, notation = "Little q-Jacobi", "14.12", "p(x;a,b|q)"
    operator, sample = "q", (R(1, 3), R(1, 2), _Q)

    def series(self, a: Expr, b: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, a * b * q ** (n + 1)], [a * q], q, q * x)

    def orthogonality(self, a: Expr, b: Expr, q: Expr) -> Orthogonality:
        masses = Masses(qp([b * q], q, k) / qp([q], q, k) * (a * q) ** k, q**k)
        mass = qp([a * b * q**2], q) / qp([a * q], q)
        return Orthogonality(masses, mass, [*is_base(q), a > 0, a * q < 1, b * q < 1])


@examined
class LittleQLegendre(Family):
    """The little q-Legendre polynomials, KLS 14.12.1.

    >>> from opfamilies import n, x
    >>> LittleQLegendre()(n, x)
    p_n(x | q)
    """

    title, section, notation = "Little q-Legendre", "14.12.1", "p(x|q)"
    operator, sample = "q", (_Q,)

    def series(self, q: Expr) -> Expr:
        return qhyper([q**-n, q ** (n + 1)], [q], q, q * x)

    def orthogonality(self, q: Expr) -> Orthogonality:
        note = "The measure is complete. Its weight is $1/(1 - q)$ times that of the book."
        return Orthogonality(Masses(q**k, q**k), 1 / (1 - q), is_base(q), note=note)


@examined
class LittleQLaguerre(Family):
    """The little q-Laguerre polynomials, KLS 14.20.

    >>> from opfamilies import n, x
    >>> LittleQLaguerre()(n, x)
    p_n(x; a | q)
    """

    title, section, notation = "Little q-Laguerre", "14.20", "p(x;a|q)"
    operator, sample = "q", (R(1, 3), _Q)
    aliases = ("Wall",)

    def series(self, a: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, 0], [a * q], q, q * x)

    def orthogonality(self, a: Expr, q: Expr) -> Orthogonality:
        masses = Masses((a * q) ** k / qp([q], q, k), q**k)
        return Orthogonality(masses, 1 / qp([a * q], q), [*is_base(q), a > 0, a * q < 1])


@examined
class QBessel(Family):
    """The q-Bessel polynomials, KLS 14.22.

    >>> from opfamilies import n, x
    >>> QBessel()(n, x)
    y_n(x; a; q)
    """

    title, section, notation = "q-Bessel", "14.22", "y(x;a;q)"
    operator, sample = "q", (R(1, 3), _Q)
    aliases = ("alternative q-Charlier",)

    def series(self, a: Expr, q: Expr) -> Expr:
        return qhyper([q**-n, -a * q**n], [0], q, q * x)

    def orthogonality(self, a: Expr, q: Expr) -> Orthogonality:
        masses = Masses(a**k * q ** choose2(k + 1) / qp([q], q, k), q**k)
        return Orthogonality(masses, qp([-a * q], q), [*is_base(q), a > 0])


@examined
class AlSalamCarlitzI(Family):
    """The Al-Salam-Carlitz I polynomials, KLS 14.24.

    >>> from opfamilies import n, x
    >>> AlSalamCarlitzI()(n, x)
    U_n^(a)(x; q)
    """

    title, section, notation = "Al-Salam-Carlitz I", "14.24", "U^(a)(x;q)"
    operator, sample = "q", (R(-1, 3), _Q)
    aliases = ("Al-Salam-Carlitz", "Al-Salam-Carlitz 1")

    def series(self, a: Expr, q: Expr) -> Expr:
        return (-a) ** n * q ** choose2(n) * qhyper([q**-n, 1 / x], [0], q, q * x / a)

    def orthogonality(self, a: Expr, q: Expr) -> Orthogonality:
        masses = q_integral(qp([q * x, q * x / a], q), a, S.One, q)
        return Orthogonality(masses, (1 - q) * qp([q, a, q / a], q), [*is_base(q), a < 0])


@examined
class DiscreteQHermiteI(Family):
    """The discrete q-Hermite I polynomials, KLS 14.28.

    >>> from opfamilies import n, x
    >>> DiscreteQHermiteI()(n, x)
    h_n(x; q)
    """

    title, section, notation = "Discrete q-Hermite I", "14.28", "h(x;q)"
    operator, sample = "q", (_Q,)
    aliases = ("q-Hermite", "discrete q-Hermite", "discrete q-Hermite 1")

    def series(self, q: Expr) -> Expr:
        return q ** choose2(n) * qhyper([q**-n, 1 / x], [0], q, -q * x)

    def orthogonality(self, q: Expr) -> Orthogonality:
        masses = q_integral(qp([q * x, -q * x], q), -S.One, S.One, q)
        return Orthogonality(masses, (1 - q) * qp([q, -1, -q], q), is_base(q))
