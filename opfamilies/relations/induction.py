"""Proving an identity by induction, for members whose summands are not similar.

By its three-term recurrence, each member is a combination of two neighbours F_n and F_(n+1).
So the difference E(n) of the sides and its shifts lie in a space of finite dimension, and E has
a recurrence. Enough zeros in a row then force all later ones.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from sympy import Expr

from ..algebra.factored import Factored, cleared
from ..algebra.field import Field
from ..algebra.nullspace import null_space
from ..algebra.roots import integer_roots
from ..algebra.sums import as_parts, sums_to_zero
from ..bounds import limits
from ..errors import NoRelation
from ..sequences.member import Member
from ..sequences.sequence import Sequence
from ..terms.products import tidied
from ..terms.term import Term
from ..terms.values import Undefined, eventual_order
from ..variables import n
from .relation import Evidence, Relation
from .statement import Row, Statement
from .three_term import OFFSETS, recurrence_of, three_term_statement

_MOST_STRANDS = 4


@dataclass
class _Strand:
    """The sequence F_n = P_n(point), times a hypergeometric `kernel`."""

    sequence: Sequence
    point: Expr
    kernel: Term
    recurrence: list[Factored]

    def coordinates(self, field: Field, offset: int) -> list[Factored]:
        """F_(n+offset) in F_n and F_(n+1)."""
        if offset in (0, 1):
            return [field.number(1 - offset), field.number(offset)]
        way = 1 if offset > 0 else -1
        alpha, middle, gamma = map(field.shift(n, offset - way), self.recurrence)
        outer, inner = (alpha, gamma) if way > 0 else (gamma, alpha)
        near, far = (self.coordinates(field, offset - i * way) for i in (1, 2))
        return [-(middle * a + inner * b) / outer for a, b in zip(near, far)]


class _Induction:
    def __init__(self, statement: Statement) -> None:
        self.statement, self.field = statement, statement.setting.field
        self.strands: list[_Strand] = []
        self.irregular: set[int] = set()
        rows = [
            row if sign > 0 else replace(row, coefficient=-row.coefficient)
            for sign, row in statement.signed_rows()
        ]
        self.reach = max(abs(row.piece.offset) for row in rows) + 1
        limits.require("order", self.reach, "the shift of a degree")
        placed = [self._place(row) for row in rows]
        self.vector = [self.field.zero] * (2 * len(self.strands))
        for row, (i, c) in zip(rows, placed):
            for j, part in enumerate(self.strands[i].coordinates(self.field, row.piece.offset)):
                self.vector[2 * i + j] += c * part

    def _place(self, row: Row) -> tuple[int, Factored]:
        """The strand of a row, and its rational coefficient there."""
        piece, field = row.piece, self.field
        zero, start = eventual_order(row.coefficient.kernel, n)
        if zero:
            raise Undefined
        self.irregular |= set(range(start)) | integer_roots(
            field, row.coefficient.rational.poles(), n
        )
        for i, strand in enumerate(self.strands):
            ratio = tidied(row.coefficient / strand.kernel)
            if (strand.sequence, strand.point) == (
                piece.sequence,
                piece.point,
            ) and not ratio.atoms + ratio.powers:
                return i, ratio.rational
        if len(self.strands) == _MOST_STRANDS:
            raise NoRelation(f"it involves more than {_MOST_STRANDS} dissimilar sequences")
        own = three_term_statement(piece.sequence, self.statement.setting)
        alpha, beta, gamma = (own.right[j].coefficient.rational for j in OFFSETS)
        self.irregular |= own.failures() | integer_roots(field, [*alpha.primes, *gamma.primes], n)
        recurrence = [alpha, beta - field.read(piece.point), gamma]
        self.strands.append(
            _Strand(piece.sequence, piece.point, row.coefficient.kernel, recurrence)
        )
        return len(self.strands) - 1, row.coefficient.rational

    def _shifted(self, vector: list[Factored]) -> list[Factored]:
        field, result = self.field, []
        for i, strand in enumerate(self.strands):
            u, v = (field.shift(n)(c) * strand.kernel.ratio(n) for c in vector[2 * i : 2 * i + 2])
            low, high = strand.coordinates(field, 2)
            result += [v * low, u + v * high]
        return result

    def recurrence(self) -> tuple[list[list[Factored]], list[Factored]]:
        """The vectors of E(n), ..., E(n + d), and the first linear dependence between them."""
        vectors = [self.vector]
        while True:
            rows = [cleared(list(entries))[1] for entries in zip(*vectors) if any(entries)]
            basis = null_space(self.field.ring, rows, len(vectors))
            if basis:
                return vectors, [c / basis[0][-1] for c in basis[0]]
            vectors.append(self._shifted(vectors[-1]))


def by_induction(build: Callable[[list], Statement], members: list[Member]) -> Relation:
    """`build` makes the statement, in a setting that holds the given generic fields."""
    generic = {member.sequence: recurrence_of(member.sequence).proof for member in members}
    statement = build([(proof.field, sequence.arguments) for sequence, proof in generic.items()])
    try:
        induction = _Induction(statement)
        vectors, weights = induction.recurrence()
    except (Undefined, ZeroDivisionError):
        raise NoRelation("a coefficient, or a recurrence, degenerates") from None
    order, last = len(weights) - 1, statement.last_degree()
    poles = [p for c in (*weights, *(c for vector in vectors for c in vector)) for p in c.poles()]
    irregular = induction.irregular | integer_roots(induction.field, poles, n)
    margin = order + induction.reach + 1
    start = (
        max((j for j in irregular if last is None or j < last - margin), default=0)
        + induction.reach
    )
    limits.require("order", start, "the number of exceptional degrees")
    base = [j for j in range(start, start + order) if last is None or j <= last]
    if not all(map(statement.holds, base)):
        raise NoRelation("it fails at the start of an induction")
    doubtful = set(range(start + order)) | set(
        () if last is None else range(last - 2 * margin, last + 1)
    )

    def verify() -> bool:
        products = [[w * c for w, c in zip(weights, entries)] for entries in zip(*vectors)]
        return all(sums_to_zero(as_parts(row)) for row in products) and all(
            proof.verify() for proof in generic.values()
        )

    if not verify():
        raise NoRelation("its recurrence failed its proof; please report this")
    return Relation(replace(statement, doubtful=doubtful), Evidence(verify, lambda: None))
