"""One family in a finite band of another: P_n = sum of c_j Q_{n+j}."""

import random
from dataclasses import replace

from sympy import Expr, I, Integer, Pow, Rational, S, Symbol, exp, log

from ..algebra.roots import integer_roots
from ..bounds import limits
from ..errors import LimitExceeded, NoRelation, OpFamiliesError
from ..sequences.availability import availability
from ..sequences.sequence import Sequence
from ..sequences.setting import Setting
from ..terms.products import tidied
from ..terms.term import Term
from ..variables import k, n
from .connection_data import ConnectionData, ExactTable
from .derivation import Derivation, Piece
from .models import Model, models
from .relation import Evidence, Relation
from .statement import Row, Statement, specialised

# The width of band to look for when the summands are not similar, and so give no hint.
_BLIND_WIDTH = 8
_ADVICE = "; use connection() for the full expansion"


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
    if searched and _observed_reach(P, Q, 3)[1] is None:
        raise NoRelation(
            f"{P} has no finite band in {Q}: there is none of up to {searched} terms{_ADVICE}"
        )
    return _by_connection(P, Q, max(searched, _BLIND_WIDTH))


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


def _by_connection(P: Sequence, Q: Sequence, width: int) -> Relation:
    """For summands that are not similar: run the connection recurrence down from the diagonal.

    Once as many successive coefficients vanish as its order, all lower ones do.
    """
    degree, reach = _observed_reach(P, Q, width)
    if reach is None:
        raise NoRelation(
            f"{P} has no finite band in {Q}: degree {degree} "
            f"already involves the lowest members{_ADVICE}"
        )
    try:
        data = ConnectionData(P, Q)
        first_n, first_m = data.regular_from()
    except NoRelation as error:
        raise NoRelation(
            f"{P} seems to have a finite band in {Q}, but we cannot prove it: {error}{_ADVICE}"
        ) from None
    order = max(data.recurrence) - min(data.recurrence)
    diagonals = data.diagonals(reach + order)
    if any(diagonals[reach:]):
        raise NoRelation(f"{P} has no band of {reach} terms in {Q}{_ADVICE}")
    field, lead = data.setting.field, data.leading_ratio
    right = {
        data.shift - i: Row(tidied(lead * c), Piece(data.Q, data.shift - i))
        for i, c in enumerate(diagonals[:reach])
    }
    poles = [p for row in right.values() for p in row.coefficient.rational.poles()]
    doubtful = set(range(max(first_n, first_m + reach - data.shift))) | integer_roots(
        field, poles, n
    )
    statement = Statement(
        data.setting, [Row(Term(field, field.one), Piece(data.P))], right, doubtful
    )
    return Relation(statement, Evidence(data.generic.verify, lambda: None))


def _observed_reach(P: Sequence, Q: Sequence, width: int) -> tuple[int, int | None]:
    """A degree, and the width of its band at random parameters; None if it reaches the bottom."""
    P, Q = _at_random(P.unscaled, Q.unscaled)
    ends = [end - u.order for u in (P, Q) if (end := availability(u).end) is not None]
    degree = min([min(width, 24) + 1, *ends])
    row = ExactTable(P, Q, Setting([P, Q])).row(degree + P.order)
    lowest = min(row, default=Q.order) - Q.order
    return degree + P.order, degree - lowest + 1 if lowest > 1 else None


def _at_random(*sequences: Sequence) -> list[Sequence]:
    """Values that make q^(1/4), q^(alpha/2) and exp(I phi) rational."""
    draw, values = random.Random(0), dict[Symbol, Expr]()
    for u in sequences:
        exponents = [u.specialised(p.exp) for p in u.definition.series.atoms(Pow)]
        angles = [u.specialised(p.exp) for p in u.definition.series.atoms(exp)]
        for v in sorted(u.free_symbols - set(values), key=str):
            value = Rational(draw.randrange(20, 90), 97)
            if u.q is not None and u.q.has(v):
                value = Rational(1, 2) ** 4
            elif any(e.has(v) and e.has(I) for e in angles):
                value = I * log(value)
            elif any(e.has(v) for e in exponents):
                value = Integer(2 * draw.randrange(14, 24))
            values[v] = value
    return [replace(u, values=tuple(v.xreplace(values) for v in u.values)) for u in sequences]
