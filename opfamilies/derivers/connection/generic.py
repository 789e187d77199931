"""The recurrence in m for C_m(n) in P_n = sum of C_m(n) Q_m, by the method of Chen, Hou and Mu.

The equation of P_n gives an operator L with L P_n = 0. Telescoping expands L Q_m in a band of
some basis B. The coefficient of each B_i in sum of C_m L Q_m = 0 is then a recurrence. The basis
is free, so several are screened and the one with the narrowest band is solved.

In this module n is the degree of Q, as in every other relation, and m that of P.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Expr, S, Symbol

from ...algebra.factored import Factored, common_factor, product
from ...algebra.field import Field
from ...algebra.roots import integer_roots
from ...algebra.substitution import Substitution
from ...caches import cached
from ...errors import NoRelation, NotHypergeometric
from ...holonomic.recurrence import Recurrence
from ...notation.factored import to_sympy
from ...proofs.models import steppable, stepped
from ...proofs.proof import TelescopingProof
from ...proofs.relation import not_found
from ...proofs.specialising import specialised
from ...proofs.statement import Statement
from ...proofs.summands import Column, ShiftedMember, Summands
from ...sequences.polynomials import PolynomialSequence
from ...terms.term import Term
from ...variables import m, n
from ..equation import equation, generic_equation, members_of
from ..observation import observed_image

_WIDEST_BAND = 6


@dataclass(frozen=True, eq=False)
class GenericConnection:
    """L Q_n = sum of expansion.right[j] B_(n+j), and the recurrence that follows.

    The recurrence is that of C_n(m) in n, and holds for all n, m >= 0.
    """

    proof: TelescopingProof
    expansion: Statement
    excluded: set[int]
    recurrence: Recurrence

    @property
    def field(self) -> Field:
        return self.expansion.specialisation.field

    def band_at(self, j: int) -> dict[int, Factored]:
        """The true coefficients of L Q_j."""
        single = self.expansion.at(j, closed=j not in self.excluded)
        return {offset: row.coefficient.rational for offset, row in single.right.items()}

    def verify(self) -> bool:
        return self.proof.verify() and self.expansion.excluded() == self.excluded


def _operator(P: PolynomialSequence, Q: PolynomialSequence) -> list[tuple[Expr, ShiftedMember]]:
    """L as multipliers of members of Q."""
    generic = generic_equation(P.generic)
    if generic is None:
        raise not_found("second-order equation", P)
    field = generic.proof.field
    members, renamed = members_of(Q), {**P.arguments, n: m}

    def written(value: Factored) -> Expr:
        return to_sympy(field, value).xreplace(renamed)

    parts = [(written(c), members[i]) for i, c in generic.operator.items() if c]
    parts += [(-c, members[0]) for c, member in parts if member.step]
    return [*parts, (-written(generic.eigenvalue), members[0])]


def _bases(P: PolynomialSequence, Q: PolynomialSequence) -> Iterator[ShiftedMember]:
    """Q, its derivatives, and Q with a step in one of the parameters that P does not share."""
    operator = Q.definition.operator
    yield ShiftedMember(Q)
    yield from (ShiftedMember(Q.derivative(r)) for r in range(operator.order, 2))
    for parameter in steppable(Q.definition):
        if P.definition != Q.definition or P.arguments[parameter] != Q.arguments[parameter]:
            yield from (ShiftedMember(stepped(Q, {parameter: step})) for step in (S.One, -S.One))
    # A one-sided D^2 is centred one step ahead of the equation.
    one_sided = operator.steps is not None and operator.order == 1
    yield ShiftedMember(Q.derivative(2), step=-S.One if one_sided else S.Zero)


@cached(16)
def promising_bases(
    P: PolynomialSequence, Q: PolynomialSequence
) -> dict[ShiftedMember, list[ShiftedMember]]:
    """Each with the band observed in it, narrowest first; with none where we could not look."""
    found = {}
    for basis in _bases(P, Q):
        offsets = observed_image(P, Q, basis) or []
        if not offsets or offsets[-1] > basis.sequence.order - Q.order - _WIDEST_BAND:
            found[basis] = [replace(basis, offset=j) for j in offsets]
    return dict(sorted(found.items(), key=lambda item: _width(item[1]) if item[1] else (0, 0)))


def _screened(
    summands: Summands,
    left: Column,
    Q: PolynomialSequence,
    basis: ShiftedMember,
    seen: list[ShiftedMember],
) -> list[ShiftedMember]:
    """The members of the basis that L Q_n seems to involve; none if the band is not finite."""
    B = basis.sequence
    top = B.order - Q.order
    band = seen or [replace(basis, offset=j) for j in range(top, top - _WIDEST_BAND, -1)]
    try:
        columns = [left, *summands.columns(band)]
        outside = summands.problem(columns[:2]).outside[1]
        if outside.atoms or outside.powers or not summands.lattice(B).equals(summands.lattice(Q)):
            return []
        support = summands.support(columns)
    except NotHypergeometric:
        return []
    return [band[i - 1] for i in support[1:]] if 0 in support else []


@cached(256)
def narrowest_band(
    P: PolynomialSequence, Q: PolynomialSequence
) -> tuple[Summands, Column, list[ShiftedMember]]:
    """L Q_n and the members that screening finds for it. P and Q are the sequences of a model."""
    operator, bases = _operator(P, Q), promising_bases(P, Q)
    also = [*(c for c, _ in operator), P.specialised(P.definition.lattice)]
    summands = Summands([Q, *(basis.sequence for basis in bases)], also=[*also, m])
    if not summands.field.read(also[-1]).equals(summands.lattice(Q)):
        raise NoRelation("the families do not share a lattice")
    left = [(summands.field.read(c), member) for c, member in operator]
    best: list[ShiftedMember] = []
    for basis, seen in bases.items():
        if best and seen and _width(seen) >= _width(best):
            continue
        band = _screened(summands, left, Q, basis, seen)
        if band and (not best or _width(band) < _width(best)):
            best = band
        if best and _width(best) <= (1, 2):
            break
    return summands, left, best


@cached(256)
def generic_connection(P: PolynomialSequence, Q: PolynomialSequence) -> GenericConnection:
    summands, left, best = narrowest_band(P, Q)
    proof = summands.expansion(left, best) if best else None
    if proof is None:
        raise not_found("recurrence in m", f"{P} in {Q}")
    same = {v: v for u in (P, Q) for value in u.values for v in value.free_symbols}
    right = {p.offset: (-proof.coefficient(i), p) for i, p in enumerate(best, 1)}
    expansion = specialised(proof, same, [(Term(proof.field, c), p) for c, p in left], right)
    excluded = expansion.excluded()
    return GenericConnection(proof, expansion, excluded, _recurrence(expansion, excluded, P))


def screened_order(P: PolynomialSequence, Q: PolynomialSequence) -> tuple[int, int]:
    """The order and the number of terms that `generic_connection` will find."""
    band = narrowest_band(P, Q)[2]
    if not band:
        raise not_found("recurrence in m", f"{P} in {Q}")
    return _width(band)


def _width(band: list[ShiftedMember]) -> tuple[int, int]:
    return band[0].offset - band[-1].offset, len(band)


def _recurrence(expansion: Statement, excluded: set[int], P: PolynomialSequence) -> Recurrence:
    """Polynomial coefficients, which vanish at the few indices where they would be wrong."""
    field, Q = expansion.specialisation.field, expansion.left[-1].member.sequence
    B = next(iter(expansion.right.values())).member.sequence
    coefficients = {
        -j: field.shift(n, -j)(addend.coefficient.rational) for j, addend in expansion.right.items()
    }
    common = common_factor(list(coefficients.values()))
    common = common / common.numerator().involving(field.depending_on(m))  # such as m - n: it stays
    recurrence = Recurrence(field, n, coefficients) * common**-1
    for j in excluded:
        if j >= Q.order:
            expansion.at(j, closed=False)  # raises if L Q_j leaves the band
    wrong = {j - shift for j in excluded if j >= Q.order for shift in coefficients}
    wrong |= set(range(B.order)) | integer_roots(field, common.numerator().primes, n)
    exceptional = frozenset(
        i
        for i in wrong
        if i >= 0 and any(c for j, c in recurrence.at(i).items() if i + j >= Q.order)
    )
    low = (field.shift.vanishing_at(m, j) for j in range(equation(P.generic).valid_from))
    return replace(recurrence, exceptional=exceptional).everywhere() * product(field.ring, low)


def swapped(field: Field, first: Symbol, second: Symbol) -> Substitution:
    return field.at({first: field.variable(second), second: field.variable(first)})
