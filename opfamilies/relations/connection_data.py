"""Connection coefficients at the users' values: exact ones, and their recurrence."""

from dataclasses import replace
from functools import cached_property
from math import inf

from sympy import Expr, S, nan, zoo

from ..algebra.factored import Factored, common_factor, product, total
from ..algebra.roots import integer_roots
from ..bounds import limits
from ..errors import NoRelation, OpFamiliesError, ParameterError
from ..sequences.availability import availability, require_degree
from ..sequences.expansion import coefficients, in_basis
from ..sequences.sequence import Sequence
from ..sequences.setting import Setting
from ..terms.products import tidied
from ..terms.term import Term
from ..terms.values import crossings
from ..variables import n
from .connection_recurrence import (
    GenericConnection,
    generic_connection,
    narrowest_band,
    screened_order,
    swapped,
    vanishing_at,
)
from .leading import monic_normalisation
from .models import Model, models


class ExactTable:
    """C_m(n) for integers, by expanding the polynomials. Norms are left out."""

    def __init__(self, P: Sequence, Q: Sequence, setting: Setting) -> None:
        self.P, self.Q, self.setting = P, Q, setting
        self._rows: dict[int, dict[int, Factored]] = {}

    def row(self, j: int) -> dict[int, Factored]:
        if j not in self._rows:
            require_degree(self.P, j)
            require_degree(self.Q, j - self.P.order + self.Q.order)
            self._rows[j] = in_basis(self.setting, coefficients(self.setting, self.P, j), self.Q)
        return self._rows[j]


def adapted_if_possible(P: Sequence, Q: Sequence) -> tuple[Sequence, Sequence]:
    """The pair; one that suits the operator "q" too, as x^n does, follows its partner."""

    def like(own: Sequence, partner: Sequence) -> Sequence:
        if not own.definition.adaptable or partner.definition.operator_name != "q" or own.order:
            return own
        return replace(own, definition=own.definition.adaptable, values=(partner.q,), monic=None)

    return like(P, Q), like(Q, P)


def last_degree(P: Sequence, Q: Sequence) -> int | None:
    """The last n for which P_n and the Q_m in it exist."""
    ends = [(availability(u).end, u.order - P.order) for u in (P, Q)]
    return min((end - shift for end, shift in ends if end is not None), default=None)


def has_two_terms(P: Sequence, Q: Sequence) -> bool:
    """A quick, unproved look at whether the connection has a closed form."""
    P, Q = adapted_if_possible(P, Q)
    if P.definition.operator != Q.definition.operator:
        return False
    try:
        return any(
            len(narrowest_band(*model.sequences)[2]) == 2
            for model in models([P, Q], far_links=False)
        )
    except (NoRelation, ParameterError):
        return False


class ConnectionData:
    """The recurrence of least order over the models, in n and `setting.m`. Norms are left out."""

    def __init__(self, P: Sequence, Q: Sequence) -> None:
        self.P, self.Q = P, Q = adapted_if_possible(P, Q)
        ours, theirs = P.require_operator().name, Q.require_operator().name
        if ours != theirs:
            raise NoRelation(f"{P} and {Q} have different operators ({ours}, {theirs})")
        self.shift = Q.order - P.order  # P_n has the degree of Q_(n + shift)
        self.last = last_degree(P, Q)
        best, error = None, None
        for model in models([P, Q], far_links=False):
            try:
                if best is not None and screened_order(*model.sequences) >= _order(best[-1]):
                    continue
                found = self._specialised(model)
            except OpFamiliesError as failure:
                error = error or failure
                continue
            if best is None or _order(found[-1]) < _order(best[-1]):
                best = found
            if len(best[-1]) <= 2:
                break
        if best is None:
            raise error or NoRelation("no model")
        self.model, self.generic, self.setting, self.recurrence = best
        self.table = ExactTable(P, Q, self.setting)

    def _specialised(
        self, model: Model
    ) -> tuple[Model, GenericConnection, Setting, dict[int, Factored]]:
        generic = generic_connection(*model.sequences)
        leads = [lead for u in (self.P, self.Q) if (lead := _leading(u)) is not None]
        setting = Setting([self.P, self.Q], [(generic.field, model.values)], terms=leads)
        values = {
            j: self._carried(c, model, generic, setting) for j, c in generic.recurrence.items()
        }
        field = setting.field
        if self.Q.scale != 1:
            scale = setting.term(self.Q.factor).substituted(
                field.at({n: field.variable(setting.m)})
            )
            values = {
                j: c * tidied(scale.shifted(setting.m, j) / scale).rational
                for j, c in values.items()
            }
            # Where the formal quotient of the scale is not the true one, the recurrence says 0 = 0.
            wrong = {
                i - j
                for i in crossings(scale, setting.m)
                for j in range(min(0, *values), max(0, *values))
            }
            idle = product(field.ring, [vanishing_at(field, setting.m, i) for i in wrong if i >= 0])
            values = {j: c * idle for j, c in values.items()}
        values = {j: c for j, c in values.items() if c}
        if not values:
            raise NoRelation("the recurrence degenerates for these parameters")
        # A common factor that can vanish is what keeps the recurrence true there.
        common = common_factor(list(values.values()))
        indices = field.depending_on(n, setting.m)
        idle = common.part(lambda p: common.primes[p] < 0 or not p.involves(indices))
        return model, generic, setting, {j: c / idle for j, c in values.items()}

    def _carried(
        self, value: Factored, model: Model, generic: GenericConnection, setting: Setting
    ) -> Factored:
        image = setting.map(generic.field, model.values)
        return swapped(setting.field, n, setting.m)(image(value))

    def low_ratio(self, j: int, step: int) -> Factored:
        """C_j/C_(j+step) for a two-term recurrence, from the true expansions of L Q_j and on."""
        top = max(self.generic.expansion.right)
        zero = self.generic.field.zero
        parts = [
            self.generic.band_at(j + i).get(top - i, zero) for i in range(len(self._offsets()))
        ]
        ratios = [
            self._carried(c / parts[0], self.model, self.generic, self.setting) for c in parts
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
            parts.append((self.setting.term(lead) * self.setting.term(u.factor)).shifted(n, offset))
        return parts[0] / parts[1]

    def regular_from(self) -> tuple[int, int]:
        """The n and the m from which the lowest coefficient is not 0 below the diagonal, and the
        leading coefficients have their closed forms."""
        field, m = self.setting.field, self.setting.m
        lowest = min(self.recurrence)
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
        first_m = max([self.Q.order, *(j + 1 for j in singular | self.generic.failures)])
        limits.require("order", max(first_n, first_m), "the number of exceptional degrees")
        return first_n, first_m

    def diagonals(self, count: int) -> list[Factored]:
        """C_(n+shift-i)(n) over the leading one, for i < count, as functions of n."""
        field, m = self.setting.field, self.setting.m
        lowest = min(self.recurrence)
        found = [field.one]
        for i in range(1, count):
            place = field.at({m: field.variable(n) + self.shift - i - lowest})
            rest = [
                place(c) * found[i - j + lowest]
                for j, c in self.recurrence.items()
                if 0 < j - lowest <= i
            ]
            found.append(-total([field.zero, *rest]) / place(self.recurrence[lowest]))
        return found


def _order(recurrence: dict[int, Factored]) -> tuple[int, int]:
    return max(recurrence) - min(recurrence), len(recurrence)


def _leading(sequence: Sequence) -> Expr | None:
    """The leading coefficient without the scale, if it has a closed form that is finite."""
    inverse = monic_normalisation(sequence.definition, sequence.order).factor
    factor = sequence.monic.factor if sequence.monic else S.One
    if inverse is None or factor is None:
        return None
    lead = sequence.specialised(factor / inverse)
    return None if lead == 0 or lead.has(nan, zoo) else lead
