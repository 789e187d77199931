"""The derivers, as methods."""

from collections.abc import Callable
from dataclasses import replace
from operator import methodcaller
from typing import Any, TypeVar

from ..errors import ParameterError
from ..relations.band import in_terms_of
from ..relations.connection import Connection
from ..relations.connection_data import adapted_if_possible
from ..relations.equation import Equation, equation
from ..relations.models import checked_steps, stepped
from ..relations.relation import Relation
from ..relations.structure import (
    StructureRelation,
    first_structure_relation,
    second_structure_relation,
)
from ..relations.three_term import ThreeTermRecurrence, three_term
from ..sequences.availability import require_nondegenerate
from ..sequences.sequence import Sequence
from ..variables import whole
from .base import FamilyBase

_Kind = TypeVar("_Kind", bound=Relation)


def _sequence_of(other: Any) -> Sequence:
    if not isinstance(other, FamilyBase):
        raise ParameterError(f"expected a family, such as Laguerre(a), and got {other!r}")
    return other._sequence


class Deriving(FamilyBase):
    def _derived(self, deriver: Callable[[Sequence], _Kind]) -> _Kind:
        """The relation from the deriver that the calling method is named after."""
        return deriver(self._sequence)._made_by(methodcaller(deriver.__name__), self)

    def three_term(self) -> ThreeTermRecurrence:
        """x P_n = alpha P_{n+1} + beta P_n + gamma P_{n-1}.

        >>> from opfamilies import Legendre
        >>> Legendre().three_term()
        x*P_n(x) = (n + 1)/(2*n + 1)*P_{n+1}(x) + n/(2*n + 1)*P_{n-1}(x)
        """
        return self._derived(three_term)

    def first_structure_relation(self) -> StructureRelation:
        """sigma(x) D^r P_n = sum of c_j P_{n+j} over j = -r..r, with sigma of least degree.

        >>> from opfamilies import Laguerre
        >>> Laguerre(0).first_structure_relation()
        x*L_n^(0)'(x) = n*L_n^(0)(x) - n*L_{n-1}^(0)(x)
        """
        return self._derived(first_structure_relation)

    def second_structure_relation(self) -> StructureRelation:
        """P_n = sum of c_j D^r P_{n+j} over j = -r..r.

        >>> from opfamilies import Legendre
        >>> Legendre().second_structure_relation().coefficients
        {1: 1/(2*n + 1), 0: 0, -1: -1/(2*n + 1)}
        """
        return self._derived(second_structure_relation)

    def equation(self) -> Equation:
        """The second-order differential, difference or q-difference equation.

        >>> from opfamilies import Legendre
        >>> Legendre().equation()
        (1 - x**2)*P_n''(x) - 2*x*P_n'(x) = -n*(n + 1)*P_n(x)
        """
        return self._derived(equation)

    def in_terms_of(self, other: FamilyBase) -> Relation:
        """P_n = sum of c_j Q_{n+j}, over the shortest band of offsets.

        >>> from opfamilies import Laguerre
        >>> Laguerre(0).in_terms_of(Laguerre(1))
        L_n^(0)(x) = L_n^(1)(x) - L_{n-1}^(1)(x)
        """
        relation = in_terms_of(*adapted_if_possible(self._sequence, _sequence_of(other)))
        return relation._made_by(methodcaller("in_terms_of", other), self)

    def parameter_shift(self, *steps: Any, **named: Any) -> Relation:
        """The family with its parameters stepped, in terms of D^r of this one.

        A step adds 1 to a parameter, or multiplies it by q, whichever the parameter takes. Steps
        that are left out are 0. The normalisation is kept.

        >>> from opfamilies import Laguerre
        >>> Laguerre(0).parameter_shift(1)
        L_n^(1)(x) = -L_{n+1}^(0)'(x)
        """
        sequence = self._sequence
        r = sequence.require_operator().order
        positional = tuple(whole(step, "a step") for step in steps)
        by_name = {name: whole(step, "a step") for name, step in named.items()}
        moved = stepped(sequence, checked_steps(sequence, positional, by_name))
        require_nondegenerate(moved.unscaled)
        symbols = {old: new for old, new in zip(sequence.values, moved.values) if old.is_Symbol}
        moved = replace(moved, scale=sequence.scale.xreplace(symbols), norm=self._norm_like(moved))
        relation = in_terms_of(moved, sequence.derivative(r))
        return relation._made_by(methodcaller("parameter_shift", *positional, **by_name), self)

    def _norm_like(self, other: Sequence) -> Any:
        """The `norm` that gives a sequence with other parameters our kind of normalisation."""
        raise NotImplementedError

    def connection(self, other: FamilyBase) -> Connection:
        """The coefficients C_m(n) in P_n = sum over m of C_m(n) Q_m.

        >>> from opfamilies import Hermite, Monomials
        >>> Hermite().connection(Monomials()).coefficient(4, 2)
        -48
        """
        return Connection(self._sequence, _sequence_of(other))
