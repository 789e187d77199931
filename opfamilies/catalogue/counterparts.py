"""Our families under the names of other systems."""

from collections.abc import Callable

import sympy
from sympy import Expr, exp, sqrt

from ..sequences.counterparts import COUNTERPARTS, Counterpart
from ..sequences.member import Member
from ..variables import n
from .jacobi import ChebyshevT, ChebyshevU, Gegenbauer, Hermite, Jacobi, Laguerre, Legendre


def register() -> None:
    """Where SymPy refuses a negative degree, or has 0 there, our 0 stands."""
    COUNTERPARTS[:] = [
        Counterpart(sympy.jacobi, 4, "Jacobi", lambda j, a, b, z: Jacobi(a, b)(j, z), "JacobiP"),
        Counterpart(
            sympy.gegenbauer, 3, "Gegenbauer", lambda j, a, z: Gegenbauer(a)(j, z), "GegenbauerC"
        ),
        Counterpart(
            sympy.chebyshevt,
            2,
            "ChebyshevT",
            lambda j, z: ChebyshevT()(j, z),
            "ChebyshevT",
            lambda T, j: T(-j),
        ),
        Counterpart(
            sympy.chebyshevu,
            2,
            "ChebyshevU",
            lambda j, z: ChebyshevU()(j, z),
            "ChebyshevU",
            lambda U, j: -U(-j - 2),
        ),
        Counterpart(
            sympy.legendre,
            2,
            "Legendre",
            lambda j, z: Legendre()(j, z),
            "LegendreP",
            lambda P, j: P(-j - 1),
        ),
        Counterpart(sympy.hermite, 2, "Hermite", lambda j, z: Hermite()(j, z), "HermiteH"),
        Counterpart(
            sympy.assoc_laguerre, 3, "Laguerre", lambda j, a, z: Laguerre(a)(j, z), "LaguerreL"
        ),
        Counterpart(
            sympy.laguerre,
            2,
            "Laguerre",
            lambda j, z: Laguerre(0)(j, z),
            "LaguerreL",
            _kummer,
            own=False,
        ),
        Counterpart(sympy.hermite_prob, 2, "Hermite", _probabilists, own=False),
    ]


def _kummer(L: Callable[[Expr], Expr], j: Expr) -> Expr:
    """L_j(z) = exp(z) L_(-j-1)(-z)."""
    (member,) = L(n).atoms(Member)
    return exp(member.point) * Laguerre(0)(-j - 1, -member.point)


def _probabilists(j: Expr, z: Expr) -> Expr:
    return Hermite().scaled(2 ** (-n / 2))(j, z / sqrt(2))
