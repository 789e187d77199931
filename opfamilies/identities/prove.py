"""Proving or refuting a linear identity between members of families."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from sympy import Derivative, Eq, Expr, Mul, Rational, S, Subs

from ..algebra.factored import Factored, total
from ..algebra.field import Field
from ..algebra.roots import integer_roots
from ..algebra.sums import as_parts, sums_to_zero
from ..crosscheck.check import summands
from ..derivers.structure import first_structure_proof, first_structure_statement
from ..errors import LimitExceeded, NoRelation, OpFamiliesError
from ..notation.factored import to_sympy
from ..proofs.models import GenericModel, models
from ..proofs.proof import TelescopingProof
from ..proofs.relation import Relation
from ..proofs.specialising import CoefficientMap
from ..proofs.statement import Addend, Statement
from ..proofs.summands import ShiftedMember, Summands
from ..sequences.member import Member
from ..sequences.polynomials import PolynomialSequence
from ..sequences.specialisation import Specialisation
from ..terms.products import tidied
from ..terms.term import Term
from ..terms.values import eventual_order
from ..variables import exact, n, s, with_plain, x
from .induction import by_induction, without_induction
from .refute import SEARCHED_DEGREES, looks_false, refute

# The two sides, each a list of coefficients and members.
_Sides = list[list[tuple[Expr, Member]]]


def prove(equation: Any) -> Relation:
    """Prove an identity that is linear in members of families, or raise `NoRelation`.

    Degrees are n plus an integer. Coefficients are rational in x, and hypergeometric in n.
    A false identity is refuted with a counterexample.

    >>> from sympy import Eq
    >>> from opfamilies import Hermite, n, x
    >>> H = Hermite()
    >>> prove(Eq(H(n, x).diff(x), 2 * n * H(n - 1, x))).verify()
    True
    >>> prove(Eq(H(n, x).diff(x), n * H(n - 1, x)))
    Traceback (most recent call last):
    opfamilies.errors.NoRelation: the identity is false: at n = 1, left - right = 1
    """
    summands(equation)  # for its complaints
    if not isinstance(equation, Eq):
        raise NoRelation(
            f"SymPy has reduced the equation to {equation}; write Eq(..., evaluate=False)"
        )
    sides = [with_plain(exact(side, "a side of the equation"), (n, x)) for side in equation.args]
    sides = [
        side.replace(lambda e: isinstance(e, Derivative | Subs), _differentiated) for side in sides
    ]
    if looks_false(*sides):
        refute(*sides)
    try:
        return _proved([_linear(side) for side in sides])._made_by(prove, equation)
    except LimitExceeded:
        raise
    except OpFamiliesError as error:
        refute(*sides)
        raise NoRelation(
            f"the identity holds numerically at the degrees up to {SEARCHED_DEGREES[-1]}, "
            f"but we cannot prove it: {error}"
        ) from None


def _differentiated(expr: Expr) -> Expr:
    return expr.doit(deep=False)


def _linear(expr: Expr) -> list[tuple[Expr, Member]]:
    if isinstance(expr, Member):
        return [(S.One, expr)]
    if expr.is_Add:
        return [part for arg in expr.args for part in _linear(arg)]
    holders = [f for f in Mul.make_args(expr) if f.has(Member)]
    if expr.is_Mul and len(holders) == 1:
        rest = Mul(*(f for f in expr.args if f is not holders[0]))
        return [(rest * c, member) for c, member in _linear(holders[0])]
    if expr == 0:
        return []
    raise NoRelation(f"the term {expr} is not a multiple of one member of a family")


def _proved(sides: _Sides) -> Relation:
    members = [member for side in sides for _, member in side]
    if not members or any(member.sequence.normalisation.is_orthonormal for member in members):
        raise NoRelation("it must be written in members of families that are not orthonormal")
    if all(member.degree.is_Integer for member in members):
        return _at_fixed_degrees(sides)
    for member in members:
        if (
            not (member.degree - n).is_Integer
            or member.point.has(n)
            or n in member.sequence.free_symbols
        ):
            raise NoRelation(
                f"in {member} the degree must be n plus an integer, and n occur only there"
            )
    pieces = {member: _on_lattice(member) for member in members}
    if all(piece is not None for piece in pieces.values()):
        for attempt in _attempts(sides, pieces):
            try:
                return attempt()
            except LimitExceeded:
                raise
            except OpFamiliesError:
                continue
    return by_induction(
        lambda generic: _statement(sides, {u: _at_point(u) for u in members}, generic), members
    )


def _attempts(sides: _Sides, pieces: dict) -> Iterator[Callable[[], Relation]]:
    """Coefficients that may involve x make a far harder linear system, so that comes last."""
    distinct = list(dict.fromkeys(pieces.values()))
    candidates = list(models([piece.sequence for piece in distinct]))
    telescoping = partial(_by_telescoping, sides, pieces, distinct)
    if any(c.has(x, s) for side in sides for c, _ in side):
        yield partial(_as_structure_relation, sides, pieces)
    else:
        yield from (partial(telescoping, model, x_free=True) for model in candidates)
    yield from (partial(telescoping, model, x_free=False) for model in candidates)


def _at_point(member: Member) -> ShiftedMember:
    return ShiftedMember(
        member.sequence, int(member.degree.xreplace({n: S.Zero})), point=member.point
    )


def _at_fixed_degrees(sides: _Sides) -> Relation:
    if any(c.has(n) for side in sides for c, _ in side):
        raise NoRelation("its coefficients involve n, and its degrees do not")
    statement = _statement(sides, {u: _at_point(u) for side in sides for _, u in side}, [])
    if not statement.holds(0):
        raise NoRelation("the polynomials differ")
    return Relation(
        replace(statement, exceptional={0}), without_induction(statement.specialisation.field, [])
    ).at(0)


def _on_lattice(member: Member) -> ShiftedMember | None:
    """The member as a piece, if its point is x or lies some steps along its lattice."""
    sequence, piece = member.sequence, replace(_at_point(member), point=None)
    definition = sequence.definition
    if member.point == x:
        return piece
    if s in sequence.free_symbols:
        return None
    for step in (
        sorted((Rational(i, 2) for i in range(-8, 9)), key=abs) if definition.operator.steps else ()
    ):
        moved = definition.operator.moved(definition.variable, step, definition.q)
        point = sequence.specialised(definition.lattice.xreplace({definition.variable: moved}))
        if (point - member.point).expand() == 0:
            return replace(piece, step=step)
    return None


def _statement(sides: _Sides, pieces: dict, generic: list[tuple[Field, dict]]) -> Statement:
    written = [(c, pieces[member]) for side in sides for c, member in side]
    sequences: list[PolynomialSequence] = [piece.sequence for _, piece in written]
    points = [piece.point for _, piece in written if piece.point is not None]
    specialisation = Specialisation(sequences, generic, points, [c for c, _ in written])
    rows = [Addend(specialisation.term(c), piece) for c, piece in written]
    left, right = rows[: len(sides[0])], rows[len(sides[0]) :]
    offsets = [row.member.offset for row in right]
    keys = offsets if len(set(offsets)) == len(offsets) else range(len(right))
    return Statement(specialisation, left, dict(zip(keys, right)), set())


def _as_structure_relation(sides: _Sides, pieces: dict) -> Relation:
    """A multiple of the five-term relation, whose deriver knows how to find sigma quickly."""
    lowered = max(pieces.values(), key=lambda piece: piece.sequence.order)
    P = replace(lowered.sequence, order=0)
    band = {ShiftedMember(P, j) for j in range(-2, 3)}
    if P.require_operator().order != 2 or {*pieces.values()} - band != {
        ShiftedMember(P.derivative(2))
    }:
        raise NoRelation("it has other members")
    statement = _statement(sides, pieces, [(first_structure_proof(P)[0].field, P.arguments)])
    known, evidence = first_structure_statement(P, statement.specialisation)
    field, ours, theirs = statement.specialisation.field, _net(statement), _net(known)
    factor = ours[lowered] / theirs[lowered]
    for piece in band:
        if not sums_to_zero(as_parts([ours[piece], -factor * theirs[piece]])):
            raise NoRelation("it has other coefficients")
    poles = [p for row in statement.addends for p in row.coefficient.rational.poles()]
    exceptional = (
        known.exceptional | known.excluded() | integer_roots(field, [*poles, *factor.poles()], n)
    )
    if (last := known.last_degree()) is not None:  # the identity may leave out the highest members
        exceptional |= {last + 1, last + 2}
    return Relation(replace(statement, exceptional=exceptional), evidence)


def _net(statement: Statement) -> dict[ShiftedMember, Factored]:
    """The rational coefficient of each piece in left - right."""
    net: dict[ShiftedMember, Factored] = defaultdict(lambda: statement.specialisation.field.zero)
    for sign, row in statement.signed_addends():
        value = row.coefficient.as_rational()
        if value is None or row.coefficient.atoms:
            raise NoRelation("its coefficients are not rational")
        net[row.member] += value if sign > 0 else -value
    return net


def _by_telescoping(
    sides: _Sides, pieces: dict, distinct: list[ShiftedMember], model: GenericModel, x_free: bool
) -> Relation:
    """Find all relations between the members, and check that the identity is one of them."""
    summands = Summands(
        model.sequences, also=[u.q**S.Half for u in model.sequences if u.q is not None]
    )
    lattices = [summands.lattice(u) for u in model.sequences]
    if not all(lattice.equals(lattices[0]) for lattice in lattices):
        raise NoRelation("the families do not share a lattice")
    generic = [replace(piece, sequence=u) for piece, u in zip(distinct, model.sequences)]
    proofs = summands.proofs(summands.columns(generic), x_free)
    if not proofs:
        raise NoRelation("the members are independent")
    statement = _statement(sides, pieces, [(summands.field, model.values)])
    carry = CoefficientMap(statement.specialisation, proofs[0], model.values)
    rest = _weights(statement, distinct, proofs[0], carry)
    field, parts = statement.specialisation.field, []
    for proof in proofs:
        basis = [carry.rational(a) for a in proof.solution.coefficients]
        weight = rest[next(i for i, a in enumerate(proof.solution.coefficients) if a)]
        rest = [c - weight * a for c, a in zip(rest, basis)]
        parts.append((weight, proof))
        carry.exceptional |= proof.exceptional
    if any(c and not field.ring.vanishes(c.fraction()[0]) for c in rest):
        raise NoRelation("it is not among the relations that telescoping finds")

    def certificate() -> Expr:
        first = _weights(statement, distinct, proofs[0], carry)
        lead = next((c for c in first if c), field.one)
        own = proofs[0].solution.problem.multiples[first.index(lead) if lead in first else 0]
        value = (
            total([w * carry.image(proof.solution.certificate / own) for w, proof in parts]) / lead
        )
        return to_sympy(field, value).xreplace(
            {statement.specialisation.k: statement.specialisation.shown_k}
        )

    evidence = without_induction(field, proofs, certificate())
    return Relation(replace(statement, exceptional=carry.exceptional), evidence)


def _weights(
    statement: Statement,
    distinct: list[ShiftedMember],
    proof: TelescopingProof,
    carry: CoefficientMap,
) -> list[Factored]:
    """The identity's coefficient of each r_i H, up to one common hypergeometric factor."""
    specialisation, field = statement.specialisation, statement.specialisation.field
    weights = [field.zero] * len(distinct)
    common: Term | None = None
    for sign, row in statement.signed_addends():
        i, sequence = distinct.index(row.member), row.member.sequence
        scale = specialisation.scale(sequence).shifted(n, row.member.offset)
        term = row.coefficient * scale * carry.term(proof.solution.problem.outside[i])
        zero, start = eventual_order(term.kernel, n)
        common = common or term.kernel
        ratio = tidied(term / common)
        if zero or ratio.atoms or ratio.powers:
            raise NoRelation("its coefficients are not similar")
        carry.suspect([*row.coefficient.rational.poles(), *ratio.rational.poles()])
        carry.exceptional |= set(range(max(start, -row.member.offset)))
        weights[i] = weights[i] + statement.in_s(ratio.rational, row.member) * field.number(sign)
    return weights
