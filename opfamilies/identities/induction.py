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
from ..derivers.three_term import OFFSETS, recurrence_of, three_term_statement
from ..errors import NoRelation, Undefined
from ..holonomic.recurrence import Recurrence
from ..proofs.proof import TelescopingProof
from ..proofs.relation import Relation
from ..proofs.statement import Addend, Statement
from ..sequences.member import Member
from ..sequences.polynomials import PolynomialSequence
from ..terms.products import tidied
from ..terms.term import Term
from ..terms.values import eventual_order
from ..variables import n

_MOST_STRANDS = 4


@dataclass
class _Strand:
    """The sequence F_n = P_n(point), times a hypergeometric `kernel`."""

    sequence: PolynomialSequence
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
        self.statement, self.field = statement, statement.specialisation.field
        self.strands: list[_Strand] = []
        self.exceptional: set[int] = set()
        rows = [
            row if sign > 0 else replace(row, coefficient=-row.coefficient)
            for sign, row in statement.signed_addends()
        ]
        self.reach = max(abs(row.member.offset) for row in rows) + 1
        limits.require("order", self.reach, "the shift of a degree")
        placed = [self._place(row) for row in rows]
        self.vector = [self.field.zero] * (2 * len(self.strands))
        for row, (i, c) in zip(rows, placed):
            for j, part in enumerate(self.strands[i].coordinates(self.field, row.member.offset)):
                self.vector[2 * i + j] += c * part

    def _place(self, row: Addend) -> tuple[int, Factored]:
        """The strand of a row, and its rational coefficient there."""
        member, field = row.member, self.field
        zero, start = eventual_order(row.coefficient.kernel, n)
        if zero:
            raise Undefined
        self.exceptional |= set(range(start)) | integer_roots(
            field, row.coefficient.rational.poles(), n
        )
        for i, strand in enumerate(self.strands):
            ratio = tidied(row.coefficient / strand.kernel)
            if (strand.sequence, strand.point) == (
                member.sequence,
                member.point,
            ) and not ratio.atoms + ratio.powers:
                return i, ratio.rational
        if len(self.strands) == _MOST_STRANDS:
            raise NoRelation(f"it involves more than {_MOST_STRANDS} dissimilar sequences")
        own = three_term_statement(member.sequence, self.statement.specialisation)
        alpha, beta, gamma = (own.right[j].coefficient.rational for j in OFFSETS)
        self.exceptional |= own.excluded() | integer_roots(field, [*alpha.primes, *gamma.primes], n)
        recurrence = [alpha, beta - field.read(member.point), gamma]
        self.strands.append(
            _Strand(member.sequence, member.point, row.coefficient.kernel, recurrence)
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


@dataclass(frozen=True, eq=False)
class InductionProof:
    recurrence: Recurrence
    vectors: list[list[Factored]]
    lemmas: list[TelescopingProof]
    telescoped: Expr | None = None

    def verify(self) -> bool:
        rows = ([self.recurrence[i] * c for i, c in enumerate(row)] for row in zip(*self.vectors))
        return all(sums_to_zero(as_parts(row)) for row in rows) and all(
            proof.verify() for proof in self.lemmas
        )

    def certificate(self) -> Expr | None:
        return self.telescoped


def without_induction(
    field: Field, lemmas: list[TelescopingProof], certificate: Expr | None = None
) -> InductionProof:
    return InductionProof(Recurrence(field, n, {0: field.one}), [], lemmas, certificate)


def by_induction(build: Callable[[list], Statement], members: list[Member]) -> Relation:
    """`build` makes the statement, in a setting that holds the given generic fields."""
    generic = {member.sequence: recurrence_of(member.sequence).proof for member in members}
    statement = build([(proof.field, sequence.arguments) for sequence, proof in generic.items()])
    try:
        induction = _Induction(statement)
        vectors, weights = induction.recurrence()
    except Undefined:
        raise NoRelation("a coefficient, or a recurrence, degenerates") from None
    order, last = len(weights) - 1, statement.last_degree()
    poles = [p for c in (*weights, *(c for vector in vectors for c in vector)) for p in c.poles()]
    exceptional = induction.exceptional | integer_roots(induction.field, poles, n)
    margin = order + induction.reach + 1
    start = (
        max((j for j in exceptional if last is None or j < last - margin), default=0)
        + induction.reach
    )
    limits.require("order", start, "the number of exceptional degrees")
    base = [j for j in range(start, start + order) if last is None or j <= last]
    if not all(map(statement.holds, base)):
        raise NoRelation("it fails at the start of an induction")
    exceptional = set(range(start + order)) | set(
        () if last is None else range(last - 2 * margin, last + 1)
    )

    dependence = Recurrence(induction.field, n, dict(enumerate(weights)))
    proof = InductionProof(dependence, vectors, list(generic.values()))
    if not proof.verify():
        raise NoRelation("its recurrence failed its proof; please report this")
    return Relation(replace(statement, exceptional=exceptional), proof)
