"""The powers of x, as a basis for connection coefficients."""

from dataclasses import replace

from sympy import Expr, Symbol

from ..family.declaration import examined
from ..family.family import Family
from ..sequences.member import POWER
from ..sequences.polynomials import Definition
from ..sequences.series import hyper, qhyper
from ..variables import n, x


@examined
class Monomials(Family):
    """The powers x^n. They are not orthogonal, but may stand on either side of a connection.

    >>> from opfamilies import Hermite
    >>> Monomials().connection(Hermite()).coefficient(2, 0)
    1/2
    """

    operator = "derivative"

    def series(self) -> Expr:
        return x**n * hyper([0], [], 1)

    @classmethod
    def _definition(cls) -> Definition:
        plain, q = replace(super()._definition(), notation=POWER), Symbol("q")
        series = x**n * qhyper([1], [], q, 1)
        return replace(
            plain, adaptable=replace(plain, parameters=(q,), series=series, operator_name="q", q=q)
        )
