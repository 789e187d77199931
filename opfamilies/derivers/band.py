"""One family in a finite band of another: P_n = sum of c_j Q_{n+j}."""

from dataclasses import replace

from sympy import Expr, S

from ..bounds import limits
from ..errors import LimitExceeded, NoRelation, OpFamiliesError
from ..proofs.models import GenericModel, models
from ..proofs.proof import SpecialisedProof
from ..proofs.relation import Relation
from ..proofs.specialising import specialised
from ..proofs.statement import Addend, Statement
from ..proofs.summands import ShiftedMember, Summands
from ..sequences.polynomials import PolynomialSequence
from ..terms.term import Term
from ..variables import k
from .diagonals import ADVICE, by_connection, observed_reach
from .observation import FAR, observed_offsets

# The width of band to look for when the summands are not similar, and so give no hint.
_BLIND_WIDTH = 8


def if_observed(P: PolynomialSequence, Q: PolynomialSequence) -> Relation:
    """`in_terms_of`, after a look that soon repays its cost when many pairs are tried."""
    offsets = observed_offsets(P, Q)
    if offsets is not None and offsets[0] - offsets[-1] >= FAR - 1:
        raise NoRelation(f"{P} has no short band in {Q}")
    return in_terms_of(P, Q, expected=offsets)


def in_terms_of(
    P: PolynomialSequence,
    Q: PolynomialSequence,
    step: Expr = S.Zero,
    expected: list[int] | None = None,
) -> Relation:
    """The relation over the shortest band. With `step`, Q is taken that far along its lattice.

    The `expected` offsets are tried before any search.
    """
    searched = 0
    for model in models([P, Q]):
        try:
            summands, width = _prepared(model, step)
            relation = None
            if expected and expected[0] - expected[-1] < width:
                relation = _by_telescoping(P, Q, step, model, summands, expected)
            if relation is None and (offsets := _screened(model, step, summands, width)):
                relation = _by_telescoping(P, Q, step, model, summands, offsets)
            searched = max(searched, width)
        except LimitExceeded:
            raise
        except OpFamiliesError:
            continue
        if relation is not None:
            return relation
    if step:
        raise NoRelation(f"telescoping finds no finite band of {Q} for {P}")
    if searched and observed_reach(P, Q, 3)[1] is None:
        raise NoRelation(
            f"{P} has no finite band in {Q}: there is none of up to {searched} terms{ADVICE}"
        )
    return by_connection(P, Q, max(searched, _BLIND_WIDTH))


def _prepared(model: GenericModel, step: Expr) -> tuple[Summands, int]:
    """The derivation, and a width that is ample: the band grows with the summands' quotient."""
    P, Q = model.sequences
    summands = Summands([P, Q], moving=bool(P.order or Q.order or step))
    if not step and not summands.lattice(P).equals(summands.lattice(Q)):
        raise NoRelation("the families do not share a lattice")
    own, other = summands.problem(
        summands.columns([ShiftedMember(P), ShiftedMember(Q, step=step)])
    ).multiples
    variable, ratio = summands.field.shift.variable(k), other / own
    degree = max(ratio.numerator().degree(variable), ratio.denominator().degree(variable))
    width = 2 * degree + 2 * (P.order + Q.order) + 3
    limits.require("band", degree, "the degree of the quotient of the summands")
    return summands, width


def _screened(model: GenericModel, step: Expr, summands: Summands, width: int) -> list[int]:
    """The offsets that the band seems to involve; none if there is no band of that width."""
    P, Q = model.sequences
    top = Q.order - P.order
    band = [ShiftedMember(Q, j, step) for j in range(top, top - width, -1)]
    support = summands.support(summands.columns([ShiftedMember(P), *band]))
    return [band[i - 1].offset for i in support[1:]] if 0 in support else []


def _by_telescoping(
    P: PolynomialSequence,
    Q: PolynomialSequence,
    step: Expr,
    model: GenericModel,
    summands: Summands,
    offsets: list[int],
) -> Relation | None:
    left = [(summands.field.one, ShiftedMember(model.sequences[0]))]
    band = [ShiftedMember(model.sequences[1], j, step) for j in offsets]
    proof = summands.expansion(left, band)
    if proof is None:
        return None
    right = {
        p.offset: (-proof.coefficient(i), replace(p, sequence=Q)) for i, p in enumerate(band, 1)
    }
    statement = _trimmed(
        specialised(proof, model.values, [(proof.coefficient(0), ShiftedMember(P))], right)
    )
    return Relation(statement, SpecialisedProof(proof, statement.specialisation, model.values))


def _trimmed(statement: Statement) -> Statement:
    """Zeros at the ends of the band are dropped, unless a low degree needs the term; zeros inside
    it are listed."""
    right = statement.right
    used = [j for j, addend in right.items() if addend.coefficient.rational]
    excluded = statement.excluded() if len(used) < len(right) else set()
    if used and not excluded:
        right = {j: addend for j, addend in right.items() if min(used) <= j <= max(used)}
    some = next(iter(right.values()))
    zero = Term(statement.specialisation.field, statement.specialisation.field.zero)
    offsets = range(max(right), min(right) - 1, -1)
    return replace(
        statement,
        right={j: right.get(j, Addend(zero, replace(some.member, offset=j))) for j in offsets},
    )
