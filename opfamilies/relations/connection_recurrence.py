"""The recurrence in m for C_m(n) in P_n = sum of C_m(n) Q_m, by the method of Chen, Hou and Mu.

The equation of P_n gives an operator L with L P_n = 0. Telescoping expands L Q_m in a band of
some basis B. The coefficient of each B_i in sum of C_m L Q_m = 0 is then a recurrence. The basis
is free, so several are screened and the one with the narrowest band is solved.

In this module n is the degree of Q, as in every other relation, and m that of P.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Expr, S, Symbol

from ..algebra.expressions import to_sympy
from ..algebra.factored import Factored, common_factor, product
from ..algebra.field import Field
from ..algebra.roots import integer_roots
from ..algebra.substitution import Substitution
from ..caches import cached
from ..errors import NoRelation, NotHypergeometric
from ..sequences.sequence import Sequence
from ..terms.term import Term
from ..variables import m, n
from .derivation import Column, Derivation, Piece, Proof
from .equation import equation, generic_equation, pieces_of
from .models import steppable, stepped
from .relation import not_found
from .statement import Statement, specialised

_WIDEST_BAND = 6


@dataclass(frozen=True, eq=False)
class GenericConnection:
    """L Q_n = sum of expansion.right[j] B_(n+j), and the recurrence that follows.

    The sum over j of recurrence[j] C_(n+j)(m) is 0 for all n, m >= 0.
    """

    proof: Proof
    expansion: Statement
    failures: set[int]
    recurrence: dict[int, Factored]

    @property
    def field(self) -> Field:
        return self.expansion.setting.field

    def band_at(self, j: int) -> dict[int, Factored]:
        """The true coefficients of L Q_j."""
        single = self.expansion.at(j, closed=j not in self.failures)
        return {offset: row.coefficient.rational for offset, row in single.right.items()}

    def verify(self) -> bool:
        return self.proof.verify() and self.expansion.failures() == self.failures


def _operator(P: Sequence, Q: Sequence) -> list[tuple[Expr, Piece]]:
    """L as multipliers of pieces of Q."""
    generic = generic_equation(P.generic)
    if generic is None:
        raise not_found("second-order equation", P)
    field = generic.proof.field
    pieces, renamed = pieces_of(Q), {**P.arguments, n: m}

    def written(value: Factored) -> Expr:
        return to_sympy(field, value).xreplace(renamed)

    parts = [(written(c), pieces[i]) for i, c in generic.operator.items() if c]
    parts += [(-c, pieces[0]) for c, piece in parts if piece.step]
    return [*parts, (-written(generic.eigenvalue), pieces[0])]


def _bases(P: Sequence, Q: Sequence) -> Iterator[Piece]:
    """Q, its derivatives, and Q with a step in one of the parameters that P does not share."""
    operator = Q.definition.operator
    yield Piece(Q)
    yield from (Piece(Q.derivative(r)) for r in range(operator.order, 2))
    for parameter in steppable(Q.definition):
        if P.definition != Q.definition or P.arguments[parameter] != Q.arguments[parameter]:
            yield from (Piece(stepped(Q, {parameter: step})) for step in (S.One, -S.One))
    # A one-sided D^2 is centred one step ahead of the equation.
    one_sided = operator.steps is not None and operator.order == 1
    yield Piece(Q.derivative(2), step=-S.One if one_sided else S.Zero)


def _screened(derivation: Derivation, left: Column, Q: Sequence, basis: Piece) -> list[Piece]:
    """The members of the basis that L Q_n seems to involve; none if the band is not finite."""
    B = basis.sequence
    top = B.order - Q.order
    band = [replace(basis, offset=j) for j in range(top, top - _WIDEST_BAND, -1)]
    try:
        columns = [left, *derivation.columns(band)]
        outside = derivation.problem(columns[:2]).outside[1]
        if (
            outside.atoms
            or outside.powers
            or not derivation.lattice(B).equals(derivation.lattice(Q))
        ):
            return []
        support = derivation.support(columns)
    except NotHypergeometric:
        return []
    return [band[i - 1] for i in support[1:]] if 0 in support else []


@cached(256)
def narrowest_band(P: Sequence, Q: Sequence) -> tuple[Derivation, Column, list[Piece]]:
    """L Q_n and the members that screening finds for it. P and Q are the sequences of a model."""
    operator, bases = _operator(P, Q), list(_bases(P, Q))
    also = [*(c for c, _ in operator), P.specialised(P.definition.lattice)]
    derivation = Derivation([basis.sequence for basis in bases], also=[*also, m])
    if not derivation.field.read(also[-1]).equals(derivation.lattice(Q)):
        raise NoRelation("the families do not share a lattice")
    left = [(derivation.field.read(c), piece) for c, piece in operator]
    best: list[Piece] = []
    for basis in bases:
        band = _screened(derivation, left, Q, basis)
        if band and (not best or _width(band) < _width(best)):
            best = band
        if best and _width(best) <= (1, 2):
            break
    return derivation, left, best


@cached(256)
def generic_connection(P: Sequence, Q: Sequence) -> GenericConnection:
    derivation, left, best = narrowest_band(P, Q)
    proof = derivation.expansion(left, best) if best else None
    if proof is None:
        raise not_found("recurrence in m", f"{P} in {Q}")
    same = {v: v for u in (P, Q) for value in u.values for v in value.free_symbols}
    right = {p.offset: (-proof.coefficient(i), p) for i, p in enumerate(best, 1)}
    expansion = specialised(proof, same, [(Term(proof.field, c), p) for c, p in left], right)
    failures = expansion.failures()
    return GenericConnection(proof, expansion, failures, _recurrence(expansion, failures, P))


def screened_order(P: Sequence, Q: Sequence) -> tuple[int, int]:
    """The order and the number of terms that `generic_connection` will find."""
    band = narrowest_band(P, Q)[2]
    if not band:
        raise not_found("recurrence in m", f"{P} in {Q}")
    return _width(band)


def _width(band: list[Piece]) -> tuple[int, int]:
    return band[0].offset - band[-1].offset, len(band)


def _recurrence(expansion: Statement, failures: set[int], P: Sequence) -> dict[int, Factored]:
    """Polynomial coefficients, which vanish at the few indices where they would be wrong."""
    field, Q = expansion.setting.field, expansion.left[-1].piece.sequence
    B = next(iter(expansion.right.values())).piece.sequence
    recurrence = {
        -j: field.shift(n, -j)(row.coefficient.rational) for j, row in expansion.right.items()
    }
    common = common_factor(list(recurrence.values()))
    common = common / common.numerator().involving(field.depending_on(m))  # such as m - n: it stays
    recurrence = {j: c / common for j, c in sorted(recurrence.items())}
    for j in failures:
        if j >= Q.order:
            expansion.at(j, closed=False)  # raises if L Q_j leaves the band
    wrong = {j - shift for j in failures if j >= Q.order for shift in recurrence} | set(
        range(B.order)
    )
    wrong |= {i for i in integer_roots(field, common.numerator().primes, n) if i >= 0}
    for i in sorted(wrong):
        at_i = field.at({n: i})
        if i >= 0 and any(at_i(c) for j, c in recurrence.items() if i + j >= Q.order):
            recurrence = {j: c * vanishing_at(field, n, i) for j, c in recurrence.items()}
    unproved = equation(P.generic).valid_from
    factor = product(field.ring, [vanishing_at(field, m, j) for j in range(unproved)])
    return {j: c * factor for j, c in recurrence.items()}


def vanishing_at(field: Field, index: Symbol, j: int) -> Factored:
    """index - j, or 1 - q^(index - j)."""
    offset = field.variable(index) - j
    return field.factor(offset) if field.q is None else field.one - field.q_power(offset)


def swapped(field: Field, first: Symbol, second: Symbol) -> Substitution:
    return field.at({first: field.variable(second), second: field.variable(first)})
