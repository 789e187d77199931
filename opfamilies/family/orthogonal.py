"""The measure and the norm, as properties."""

from dataclasses import replace
from typing import Any, Self

from sympy import And, Expr, S, Set

from ..errors import NoRelation
from ..measures.measure import Orthogonality, choose, measure_of
from ..relations.norm import squared_norm
from ..sequences.availability import norm_at
from ..sequences.sequence import DEGREE, Sequence
from ..variables import n
from . import declaration
from .deriving import Deriving


class Orthogonal(Deriving):
    def _cases(self) -> list[Orthogonality]:
        """The declared measures, in the generic parameters."""
        if not self._has_measure():
            raise NoRelation(f"{self} declares no weight")
        cases = declaration.declared(type(self), "orthogonality")
        return [cases] if isinstance(cases, Orthogonality) else list(cases)

    def _has_measure(self) -> bool:
        cls, sequence = type(self), self._sequence
        return (
            cls.orthogonality is not None
            and not sequence.order
            and sequence.definition == cls._definition()
        )

    @property
    def measure(self) -> Orthogonality:
        """The orthogonality measure in full. Outside `conditions` it raises `ParameterError`.

        >>> from opfamilies import StieltjesWigert
        >>> StieltjesWigert().measure.indeterminate
        True
        """
        return measure_of(self._cases(), self._sequence)

    @property
    def conditions(self) -> Any:
        """The SymPy condition under which the family is orthogonal with respect to `weight`.

        >>> from opfamilies import Jacobi
        >>> Jacobi().conditions, Jacobi(-2, 0).conditions
        ((alpha > -1) & (beta > -1), False)
        """
        case, _ = choose(self._cases(), self._sequence)
        return And(*case.verdicts(self._sequence))

    @property
    def weight(self) -> Expr:
        """The density in x, or the mass at x. On a discrete lattice it is in the index k.

        >>> from opfamilies import Charlier, Hermite
        >>> Hermite().weight, Charlier().weight
        (exp(-x**2), a**x/factorial(x))
        """
        return self.measure.weight

    @property
    def support(self) -> Set:
        """The set of x on which the measure lives.

        >>> from opfamilies import Krawtchouk, Legendre
        >>> Legendre().support, Krawtchouk(0.5, 4).support
        (Interval(-1, 1), Range(0, 5, 1))
        """
        return self.measure.support

    @property
    def mass(self) -> Expr:
        """The total mass of the measure.

        >>> from opfamilies import Hermite
        >>> Hermite().mass
        sqrt(pi)
        """
        return self.measure.mass

    @property
    def norm(self) -> Expr:
        """h_n, the squared norm, derived from the recurrence and the mass.

        >>> from opfamilies import Hermite
        >>> Hermite().norm
        2**n*sqrt(pi)*factorial(n)
        """
        sequence = self._sequence
        if sequence.norm != 1:
            return sequence.factor**2
        return squared_norm(sequence, self.mass)

    def orthonormal(self) -> Self:
        """The family P_n/sqrt(h_n), whose norms are 1.

        >>> from opfamilies import Hermite
        >>> Hermite().orthonormal().three_term().gamma
        sqrt(2)*sqrt(n)/2
        """
        plain = self._sequence.unscaled
        result = replace(plain, norm=squared_norm(plain, self.mass).xreplace({n: DEGREE}))
        norm_at(result, 0)  # refuses a negative mass
        return self._of(result)

    def _norm_like(self, other: Sequence) -> Any:
        if self._sequence.norm == 1:
            return S.One
        return self._of(replace(other.unscaled, order=0)).orthonormal()._sequence.norm
