"""One family in a finite band of another: P_n = sum of c_j Q_{n+j}."""

from dataclasses import replace

from sympy import Expr, S

from ..bounds import limits
from ..errors import LimitExceeded, NoRelation, OpFamiliesError
from ..sequences.sequence import Sequence
from ..terms.term import Term
from ..variables import k
from .derivation import Derivation, Piece
from .diagonals import ADVICE, by_connection, observed_reach
from .models import Model, models
from .relation import Evidence, Relation
from .statement import Row, Statement, specialised

# The width of band to look for when the summands are not similar, and so give no hint.
_BLIND_WIDTH = 8


def in_terms_of(P: Sequence, Q: Sequence, step: Expr = S.Zero) -> Relation:
    """The relation over the shortest band. With `step`, Q is taken that far along its lattice."""
    searched = 0
    for model in models([P, Q]):
        try:
            derivation, width = _prepared(model, step)
            relation = _by_telescoping(P, Q, step, model, derivation, width)
            searched = max(searched, width)
        except LimitExceeded:
            raise
        except (OpFamiliesError, ZeroDivisionError):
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


def _prepared(model: Model, step: Expr) -> tuple[Derivation, int]:
    """The derivation, and a width that is ample: the band grows with the summands' quotient."""
    P, Q = model.sequences
    derivation = Derivation([P, Q], moving=bool(P.order or Q.order or step))
    if not step and not derivation.lattice(P).equals(derivation.lattice(Q)):
        raise NoRelation("the families do not share a lattice")
    own, other = derivation.problem(derivation.columns([Piece(P), Piece(Q, step=step)])).multiples
    variable, ratio = derivation.field.running(k), other / own
    degree = max(ratio.numerator().degree(variable), ratio.denominator().degree(variable))
    width = 2 * degree + 2 * (P.order + Q.order) + 3
    limits.require("band", degree, "the degree of the quotient of the summands")
    return derivation, width


def _by_telescoping(
    P: Sequence, Q: Sequence, step: Expr, model: Model, derivation: Derivation, width: int
) -> Relation | None:
    top = Q.order - P.order
    left = [(derivation.field.one, Piece(model.sequences[0]))]
    band = [Piece(model.sequences[1], j, step) for j in range(top, top - width, -1)]
    support = derivation.support([left, *derivation.columns(band)])
    band = [band[i - 1] for i in support if i]
    proof = derivation.expansion(left, band) if 0 in support else None
    if proof is None:
        return None
    right = {
        p.offset: (-proof.coefficient(i), replace(p, sequence=Q)) for i, p in enumerate(band, 1)
    }
    statement = _trimmed(
        specialised(proof, model.values, [(proof.coefficient(0), Piece(P))], right)
    )
    return Relation(statement, Evidence.of(proof, statement.setting, model.values))


def _trimmed(statement: Statement) -> Statement:
    """Zeros at the ends of the band are dropped, unless a low degree needs the term; zeros inside
    it are listed."""
    right = statement.right
    used = [j for j, row in right.items() if row.coefficient.rational]
    failures = statement.failures() if len(used) < len(right) else set()
    if used and not failures:
        right = {j: row for j, row in right.items() if min(used) <= j <= max(used)}
    some = next(iter(right.values()))
    zero = Term(statement.setting.field, statement.setting.field.zero)
    offsets = range(max(right), min(right) - 1, -1)
    return replace(
        statement,
        right={j: right.get(j, Row(zero, replace(some.piece, offset=j))) for j in offsets},
    )
