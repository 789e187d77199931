"""Connection coefficients at the users' values: exact ones, and their recurrence."""

from dataclasses import replace
from functools import cached_property
from math import gcd, inf

from sympy import Expr, S

from ...algebra.factored import Factored, total
from ...algebra.roots import integer_roots
from ...bounds import limits
from ...errors import NoRelation, OpFamiliesError, ParameterError
from ...expressions import is_finite
from ...holonomic.recurrence import Recurrence
from ...proofs.models import GenericModel, models
from ...proofs.summands import ShiftedMember
from ...sequences.availability import availability, require_degree
from ...sequences.expansion import coefficients, in_basis
from ...sequences.polynomials import PolynomialSequence
from ...sequences.specialisation import Specialisation
from ...terms.term import Term
from ...terms.values import crossings
from ...variables import n
from ..leading import monic_normalisation
from .generic import (
    GenericConnection,
    generic_connection,
    narrowest_band,
    promising_bases,
    screened_order,
    swapped,
)


class ExactTable:
    """C_m(n) for integers, by expanding the polynomials. Norms are left out."""

    def __init__(
        self, P: PolynomialSequence, Q: PolynomialSequence, specialisation: Specialisation
    ) -> None:
        self.P, self.Q, self.specialisation = P, Q, specialisation
        self._rows: dict[int, dict[int, Factored]] = {}

    def row(self, j: int) -> dict[int, Factored]:
        if j not in self._rows:
            require_degree(self.P, j)
            require_degree(self.Q, j - self.P.order + self.Q.order)
            self._rows[j] = in_basis(
                self.specialisation, coefficients(self.specialisation, self.P, j), self.Q
            )
        return self._rows[j]


def adapted_if_possible(
    P: PolynomialSequence, Q: PolynomialSequence
) -> tuple[PolynomialSequence, PolynomialSequence]:
    """The pair; one that suits the operator "q" too, as x^n does, follows its partner."""

    def like(own: PolynomialSequence, partner: PolynomialSequence) -> PolynomialSequence:
        if not own.definition.adaptable or partner.definition.operator_name != "q" or own.order:
            return own
        return replace(own, definition=own.definition.adaptable, values=(partner.q,)).normalised(
            monic=None
        )

    return like(P, Q), like(Q, P)


def last_degree(P: PolynomialSequence, Q: PolynomialSequence) -> int | None:
    """The last n for which P_n and the Q_m in it exist."""
    ends = [(availability(u).end, u.order - P.order) for u in (P, Q)]
    return min((end - shift for end, shift in ends if end is not None), default=None)


def _may_close(offsets: list[int]) -> bool:
    """Two terms; or three that are two steps apart, as for symmetric q-families."""
    return len(offsets) == 2 or (
        len(offsets) == 3 and all((j - offsets[0]) % 2 == 0 for j in offsets)
    )


def may_have_closed_form(P: PolynomialSequence, Q: PolynomialSequence) -> bool:
    """A quick, unproved look at whether the connection has a closed form."""
    P, Q = adapted_if_possible(P, Q)
    if P.definition.operator != Q.definition.operator:
        return False
    try:
        return any(_seems_to_close(*model.sequences) for model in models([P, Q], far_links=False))
    except (NoRelation, ParameterError):
        return False


def _seems_to_close(P: PolynomialSequence, Q: PolynomialSequence) -> bool:
    def closes(band: list[ShiftedMember]) -> bool:
        return _may_close([member.offset for member in band])

    hopeful = any(not seen or closes(seen) for seen in promising_bases(P, Q).values())
    return hopeful and closes(narrowest_band(P, Q)[2])


class SpecialisedConnection:
    """The recurrence of least order over the models, in n and m. Norms are left out."""

    def __init__(self, P: PolynomialSequence, Q: PolynomialSequence) -> None:
        self.P, self.Q = P, Q = adapted_if_possible(P, Q)
        ours, theirs = P.require_operator().name, Q.require_operator().name
        if ours != theirs:
            raise NoRelation(f"{P} and {Q} have different operators ({ours}, {theirs})")
        self.shift = Q.order - P.order  # P_n has the degree of Q_(n + shift)
        self.last = last_degree(P, Q)
        best, error = None, None
        for model in models([P, Q], far_links=False):
            try:
                if best is not None and screened_order(*model.sequences) >= best[-1].size:
                    continue
                found = self._specialised(model)
            except OpFamiliesError as failure:
                error = error or failure
                continue
            if best is None or found[-1].size < best[-1].size:
                best = found
            if best[-1].size[1] <= 2:
                break
        if best is None:
            raise error or NoRelation("no model")
        self.model, self.generic, self.specialisation, self.recurrence = best
        self.table = ExactTable(P, Q, self.specialisation)

    def _specialised(
        self, model: GenericModel
    ) -> tuple[GenericModel, GenericConnection, Specialisation, Recurrence]:
        generic = generic_connection(*model.sequences)
        leads = [lead for u in (self.P, self.Q) if (lead := _leading(u)) is not None]
        specialisation = Specialisation(
            [self.P, self.Q], [(generic.field, model.values)], terms=leads
        )
        values = {
            j: value
            for j, c in generic.recurrence.coefficients.items()
            if (value := self._carried(c, model, generic, specialisation))
        }
        if not values:
            raise NoRelation("the recurrence degenerates for these parameters")
        field, m = specialisation.field, specialisation.m
        scale = specialisation.scale(self.Q).substituted(field.at({n: field.variable(m)}))
        recurrence = Recurrence(field, m, values).divided_by(scale).cleared().everywhere()
        return model, generic, specialisation, recurrence

    def _carried(
        self,
        value: Factored,
        model: GenericModel,
        generic: GenericConnection,
        specialisation: Specialisation,
    ) -> Factored:
        image = specialisation.map(generic.field, model.values)
        return swapped(specialisation.field, n, specialisation.m)(image(value))

    @property
    def step(self) -> int:
        """The distance between the m that the recurrence links."""
        return gcd(*(j - self.recurrence.lowest for j in self.recurrence.coefficients))

    @property
    def may_close(self) -> bool:
        return _may_close(list(self.recurrence.coefficients))

    def low_ratio(self, j: int, step: int) -> Factored:
        """C_j/C_(j+step) for a two-term recurrence, from the true expansions of L Q_j and on."""
        top = max(self.generic.expansion.right)
        zero = self.generic.field.zero
        parts = [
            self.generic.band_at(j + i).get(top - i, zero) for i in range(len(self._offsets()))
        ]
        ratios = [
            self._carried(c / parts[0], self.model, self.generic, self.specialisation)
            for c in parts
        ]
        if any(c for i, c in enumerate(ratios) if i not in (0, step)):
            raise NoRelation("the recurrence has more than two terms at a low index")
        return -ratios[step]

    def _offsets(self) -> range:
        offsets = self.generic.expansion.right
        return range(min(offsets), max(offsets) + 1)

    @cached_property
    def leading_ratio(self) -> Term:
        """The coefficient of the highest Q in P_n."""
        parts = []
        for u, offset in ((self.P, 0), (self.Q, self.shift)):
            lead = _leading(u)
            if lead is None:
                raise NoRelation(f"the leading coefficient of {u} has no closed form")
            parts.append(
                (self.specialisation.term(lead) * self.specialisation.scale(u)).shifted(n, offset)
            )
        return parts[0] / parts[1]

    def regular_from(self) -> tuple[int, int]:
        """The n and the m from which the lowest coefficient is not 0 below the diagonal, and the
        leading coefficients have their closed forms."""
        field, m = self.specialisation.field, self.specialisation.m
        lowest = self.recurrence.lowest
        pivot = field.shift(m, -lowest)(self.recurrence[lowest])

        last = inf if self.last is None else self.last
        # A factor n + m - j that vanishes at m = 0 for n = j does so from n = j/2 on.
        edge = field.at({m: 0})(pivot.involving(field.depending_on(n)))
        primes = [*edge.primes, *self.leading_ratio.rational.poles()]
        starts = [min(j, last) + 1 for j in integer_roots(field, primes, n) if j <= 2 * last]
        starts += [u.monic.start for u in (self.P, self.Q) if u.monic]
        starts += [monic_normalisation(u.definition, u.order).start for u in (self.P, self.Q)]
        starts += [j + 1 for j in crossings(self.leading_ratio, n) if j < last]
        first_n = int(max(starts)) + abs(self.shift)
        singular = {j for j in integer_roots(field, pivot.primes, m) if j < last}
        first_m = max([self.Q.order, *(j + 1 for j in singular | self.generic.excluded)])
        limits.require("order", max(first_n, first_m), "the number of exceptional degrees")
        return first_n, first_m

    def diagonals(self, count: int) -> list[Factored]:
        """C_(n+shift-i)(n) over the leading one, for i < count, as functions of n."""
        field, m = self.specialisation.field, self.specialisation.m
        lowest = self.recurrence.lowest
        found = [field.one]
        for i in range(1, count):
            place = field.at({m: field.variable(n) + self.shift - i - lowest})
            rest = [
                place(c) * found[i - j + lowest]
                for j, c in self.recurrence.coefficients.items()
                if 0 < j - lowest <= i
            ]
            found.append(-total([field.zero, *rest]) / place(self.recurrence[lowest]))
        return found


def _leading(sequence: PolynomialSequence) -> Expr | None:
    """The leading coefficient without the scale, if it has a closed form that is finite."""
    inverse = monic_normalisation(sequence.definition, sequence.order).factor
    factor = sequence.monic.factor if sequence.monic else S.One
    if inverse is None or factor is None:
        return None
    lead = sequence.specialised(factor / inverse)
    return None if lead == 0 or not is_finite(lead) else lead
