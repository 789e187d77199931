"""A proved identity."""

from sympy import And, Basic, Eq, Expr, Symbol

from ..crosscheck.check import Report, comparison
from ..notation.explanation import Passage, side_of
from ..notation.formula import Side
from ..proofs.proved import Proved
from ..variables import n
from .proof import Claim, InductionProof


class Identity(Proved):
    """An equation that is proved for `valid_from` <= n <= `valid_to`, under its `conditions`,
    wherever its members exist. Other integer symbols are >= 0. In a power series, n is the
    power of t.

    >>> from sympy import Eq, Sum
    >>> from sympy.abc import a
    >>> from opfamilies import Laguerre, k, n, prove, x
    >>> identity = prove(Eq(Sum(Laguerre(a)(k, x), (k, 0, n)), Laguerre(a + 1)(n, x)))
    >>> identity
    Sum(L_k^(a)(x), (k, 0, n)) = L_n^(a + 1)(x)
    >>> identity.verify(), identity.check().ok, identity.valid_from, identity.conditions
    (True, True, 0, True)
    """

    def __init__(
        self,
        equation: Eq,
        proof: InductionProof,
        claim: Claim,
        where: Basic,
        integers: list[Symbol],
    ) -> None:
        self._equation, self._proof, self._integers = equation, proof, integers
        self._index = n if proof.variable is not None else integers[0] if integers else None
        self.valid_from, self.valid_to = claim.first, claim.last
        self.conditions = And(where, claim.conditions)

    def as_equation(self) -> Eq:
        return self._equation

    def sides(self) -> tuple[Side, Side]:
        return side_of(self._equation.lhs), side_of(self._equation.rhs)

    def validity(self) -> tuple[Symbol | None, int, Expr | None]:
        return self._index, self.valid_from, self.valid_to

    def _passages(self) -> list[Passage]:
        return self._proof.explain()

    def verify(self) -> bool:
        """Check the algebra of every step of the proof again, exactly."""
        return self._proof.verify()

    def _degrees(self, offsets: tuple[int, ...]) -> list[int]:
        last = self.valid_to
        return sorted(
            {
                self.valid_from + i if last is None else min(self.valid_from + i, last)
                for i in offsets
            }
        )

    def check(self) -> Report:
        """Compare the sides numerically, from the defining series, at degrees in the range."""
        degrees = self._degrees((0, 1, 3, 6) if self._proof.variable is None else (6,))
        sides = comparison(self._equation, self.conditions, frozenset(self._integers))
        return sides.report(degrees)
