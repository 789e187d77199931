"""An identity that is linear in members of degree n + j, as a `Relation`."""

from dataclasses import dataclass, replace

from sympy import Add, Eq, Expr, Mul, Rational, S, Symbol

from ..errors import NoRelation, NotHypergeometric, ParameterError
from ..notation.explanation import Passage
from ..notation.factored import to_sympy
from ..proofs.relation import Relation
from ..proofs.statement import Addend, Statement
from ..proofs.summands import ShiftedMember, Summands
from ..sequences.member import Member
from ..sequences.specialisation import Specialisation
from ..telescoping.problem import Problem
from ..telescoping.solver import solve
from ..terms.reader import read_terms
from ..terms.similarity import merged
from ..variables import k, n, s, stand_in, unless_taken, with_plain, x
from .proof import Claim, InductionProof

_Side = list[tuple[Expr, Member]]


class _NotLinear(Exception):
    pass


def _linear(expr: Expr) -> _Side:
    if isinstance(expr, Member):
        return [(S.One, expr)]
    if expr.is_Add or expr == 0:
        return [part for arg in expr.args for part in _linear(arg)]
    holders = [f for f in Mul.make_args(expr) if f.has(Member)]
    if not expr.is_Mul or len(holders) != 1:
        raise _NotLinear
    rest = Mul(*(f for f in expr.args if f is not holders[0]))
    return [(rest * c, member) for c, member in _linear(holders[0])]


@dataclass(frozen=True, eq=False)
class LinearProof:
    """The proof of a linear identity. `parts` are those of left - right."""

    induction: InductionProof
    parts: _Side

    def verify(self) -> bool:
        return self.induction.verify()

    def explain(self) -> list[Passage]:
        return self.induction.explain()

    def certificate(self) -> Expr | None:
        """If the summands are similar and telescope. The proof does not rest on it."""
        index, members = stand_in(k), [member for _, member in self.parts]
        summands = [_summand(c, member, index) for c, member in self.parts]
        q = next((u.sequence.q for u in members if u.sequence.q is not None), None)
        if None in summands or not members[0].degree.has(n):
            return None
        try:
            field, (first, everything) = read_terms(
                [summands[0], Add(*summands)], [index, n], q, shifts=()
            )
            problem = Problem.of([merged(first, index), merged(first + everything, index)], index)
            difference = problem.multiples[1] - problem.multiples[0]
            found = solve(
                replace(
                    problem,
                    terms=problem.terms[:1],
                    multiples=(difference,),
                    outside=problem.outside[:1],
                )
            )
        except (NotHypergeometric, ParameterError):
            return None
        if not found:
            return None
        shown = {index: unless_taken(k, [c * member for c, member in self.parts])}
        return to_sympy(field, found[0].certificate / problem.multiples[0]).xreplace(shown)


def _summand(coefficient: Expr, member: Member, index: Symbol) -> Expr | None:
    """None if the point is not some steps along the lattice."""
    sequence, generic = member.sequence, member.sequence.generic
    definition = sequence.definition
    term = Summands([generic]).term(ShiftedMember(generic)).to_sympy()
    place, lattice = member.point, sequence.specialised(definition.lattice)
    if definition.variable == s:
        halves = range(-8, 9) if definition.operator.steps else [0]
        places = (
            definition.operator.moved(s, Rational(i, 2), sequence.q)
            for i in sorted(halves, key=abs)
        )
        point = member.point.xreplace({x: lattice})
        place = next((u for u in places if (lattice.xreplace({s: u}) - point).expand() == 0), None)
        coefficient = coefficient.xreplace({x: lattice})
    if place is None:
        return None
    values = {**sequence.arguments, n: member.degree, k: index, definition.variable: place}
    return coefficient * term.xreplace(values) * sequence.normalisation.scale_at(member.degree)


def as_relation(equation: Eq, proof: InductionProof, claim: Claim) -> Relation | None:
    """None if the identity is of another kind."""
    symbols = {
        plain: v
        for plain in (n, x)
        for v in equation.free_symbols
        if v.name == plain.name and v != plain
    }
    try:
        left, right = (_linear(with_plain(side, (n, x))) for side in equation.args)
    except _NotLinear:
        return None
    members = [member for _, member in left + right]
    fixed = all(u.degree.is_Integer for u in members)
    plain = all(
        (fixed or (u.degree - n).is_Integer)
        and not (
            u.point.has(n)
            or u.sequence.normalisation.is_orthonormal
            or {n, x} & u.sequence.free_symbols
        )
        for u in members
    )
    if not members or not plain or len(proof.translation.indices) != int(not fixed):
        return None
    try:
        statement = _statement(left, right, {0} if fixed else set(claim.excluded))
        relation = Relation(
            statement, LinearProof(proof, left + [(-c, u) for c, u in right]), symbols
        )
    except (NoRelation, NotHypergeometric, ParameterError):
        return None
    if not fixed and not (
        claim.first <= relation.valid_from
        and (
            claim.last is None
            or (relation.valid_to is not None and relation.valid_to <= claim.last)
        )
    ):
        return None
    relation.conditions &= claim.conditions
    return relation if not fixed else relation.at(0) if relation.valid_from == 0 else None


def _statement(left: _Side, right: _Side, exceptional: set[int]) -> Statement:
    parts = left + right
    points, coefficients = [u.point for _, u in parts], [c for c, _ in parts]
    specialisation = Specialisation([u.sequence for _, u in parts], (), points, coefficients)
    addends = [
        Addend(
            specialisation.term(c),
            ShiftedMember(u.sequence, int(u.degree.xreplace({n: S.Zero})), point=u.point),
        )
        for c, u in parts
    ]
    own = addends[len(left) :]
    offsets = [addend.member.offset for addend in own]
    keys = offsets if len(set(offsets)) == len(offsets) else range(len(own))
    return Statement(specialisation, addends[: len(left)], dict(zip(keys, own)), exceptional)
