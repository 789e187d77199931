"""Proving or refuting a linear identity between members of families."""

from dataclasses import replace
from typing import Any

from sympy import Add, Derivative, Eq, Expr, Integer, Mul, Rational, S, Subs

from ..algebra.expressions import to_sympy
from ..algebra.factored import Factored, total
from ..algebra.field import Field
from ..crosscheck.check import check, summands
from ..errors import LimitExceeded, NoRelation, OpFamiliesError, ParameterError
from ..notation.text import text
from ..sequences.member import Member
from ..sequences.sequence import Sequence
from ..sequences.setting import Setting
from ..terms.products import tidied
from ..terms.term import Term
from ..terms.values import Undefined, eventual_order
from ..variables import exact, n, s, with_plain, x
from .derivation import Derivation, Piece, Proof
from .induction import by_induction
from .models import Model, models
from .relation import Evidence, Relation
from .statement import Row, Specialiser, Statement

_SEARCHED_DEGREES = range(12)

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
    try:
        return _proved([_linear(side) for side in sides])
    except LimitExceeded:
        raise
    except OpFamiliesError as error:
        _refute(*sides)
        raise NoRelation(
            f"the identity holds numerically at the degrees up to {_SEARCHED_DEGREES[-1]}, "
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
    if not members or any(member.sequence.norm != 1 for member in members):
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
        distinct = list(dict.fromkeys(filter(None, pieces.values())))
        for model in models([piece.sequence for piece in distinct]):
            try:
                return _by_telescoping(sides, pieces, distinct, model)
            except LimitExceeded:
                raise
            except (OpFamiliesError, ZeroDivisionError, Undefined):
                continue
    return by_induction(
        lambda generic: _statement(sides, {u: _at_point(u) for u in members}, generic), members
    )


def _at_point(member: Member) -> Piece:
    return Piece(member.sequence, int(member.degree.xreplace({n: S.Zero})), point=member.point)


def _at_fixed_degrees(sides: _Sides) -> Relation:
    if any(c.has(n) for side in sides for c, _ in side):
        raise NoRelation("its coefficients involve n, and its degrees do not")
    statement = _statement(sides, {u: _at_point(u) for side in sides for _, u in side}, [])
    if not statement.holds(0):
        raise NoRelation("the polynomials differ")
    return Relation(replace(statement, doubtful={0}), Evidence(lambda: True, lambda: None)).at(0)


def _on_lattice(member: Member) -> Piece | None:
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
    sequences: list[Sequence] = [piece.sequence for _, piece in written]
    points = [piece.point for _, piece in written if piece.point is not None]
    setting = Setting(sequences, generic, points, [c for c, _ in written])
    rows = [Row(setting.term(c), piece) for c, piece in written]
    left, right = rows[: len(sides[0])], rows[len(sides[0]) :]
    offsets = [row.piece.offset for row in right]
    keys = offsets if len(set(offsets)) == len(offsets) else range(len(right))
    return Statement(setting, left, dict(zip(keys, right)), set())


def _by_telescoping(sides: _Sides, pieces: dict, distinct: list[Piece], model: Model) -> Relation:
    """Find all relations between the members, and check that the identity is one of them."""
    derivation = Derivation(
        model.sequences, also=[u.q**S.Half for u in model.sequences if u.q is not None]
    )
    lattices = [derivation.lattice(u) for u in model.sequences]
    if not all(lattice.equals(lattices[0]) for lattice in lattices):
        raise NoRelation("the families do not share a lattice")
    generic = [replace(piece, sequence=u) for piece, u in zip(distinct, model.sequences)]
    proofs = derivation.proofs(derivation.columns(generic), x_free=False)
    if not proofs:
        raise NoRelation("the members are independent")
    statement = _statement(sides, pieces, [(derivation.field, model.values)])
    carry = Specialiser(statement.setting, proofs[0], model.values)
    rest = _weights(statement, distinct, proofs[0], carry)
    field, parts = statement.setting.field, []
    for proof in proofs:
        basis = [carry.rational(a) for a in proof.solution.coefficients]
        weight = rest[next(i for i, a in enumerate(proof.solution.coefficients) if a)]
        rest = [c - weight * a for c, a in zip(rest, basis)]
        parts.append((weight, proof))
        carry.doubtful |= proof.unproved
    if any(c and not field.ring.vanishes(c.fraction()[0]) for c in rest):
        raise NoRelation("it is not among the relations that telescoping finds")

    def certificate() -> Expr:
        first = _weights(statement, distinct, proofs[0], carry)
        lead = next((c for c in first if c), field.one)
        own = proofs[0].solution.problem.multiples[first.index(lead) if lead in first else 0]
        value = (
            total([w * carry.image(proof.solution.certificate / own) for w, proof in parts]) / lead
        )
        return to_sympy(field, value).xreplace({statement.setting.k: statement.setting.shown_k})

    evidence = Evidence(lambda: all(proof.verify() for proof in proofs), certificate)
    return Relation(replace(statement, doubtful=carry.doubtful), evidence)


def _weights(
    statement: Statement, distinct: list[Piece], proof: Proof, carry: Specialiser
) -> list[Factored]:
    """The identity's coefficient of each r_i H, up to one common hypergeometric factor."""
    setting, field = statement.setting, statement.setting.field
    weights = [field.zero] * len(distinct)
    common: Term | None = None
    for sign, row in [
        *((1, row) for row in statement.left),
        *((-1, row) for row in statement.right.values()),
    ]:
        i, sequence = distinct.index(row.piece), row.piece.sequence
        scale = setting.term(sequence.factor).shifted(n, row.piece.offset)
        term = row.coefficient * scale * carry.term(proof.solution.problem.outside[i])
        zero, start = eventual_order(term.kernel, n)
        common = common or term.kernel
        ratio = tidied(term / common)
        if zero or ratio.atoms or ratio.powers:
            raise NoRelation("its coefficients are not similar")
        carry.suspect([*row.coefficient.rational.poles(), *ratio.rational.poles()])
        carry.doubtful |= set(range(max(start, -row.piece.offset)))
        weights[i] = weights[i] + statement.in_s(ratio.rational, row.piece) * field.number(sign)
    return weights


def _refute(left: Expr, right: Expr) -> None:
    """Raise `NoRelation` with an exact counterexample, if a numerical search finds one."""
    equation, failed = Eq(left, right, evaluate=False), []
    for j in _SEARCHED_DEGREES:
        try:
            report = check(equation, [j])
        except ParameterError:
            continue
        if not report:
            failed.append((j, report))
        # A formula may be meant for n >= 1 or 2 only, so go on until it fails higher up.
        if failed and failed[-1][0] >= 3:
            break
    if not failed or (failed[-1][0] < 3 and equation.has(n)):
        return
    j, report = failed[0]
    integers = {v: value for v, value in report.worst.items() if value.is_Integer}
    difference = _simplified((left - right).xreplace(integers))
    where = ", ".join(f"{v} = {value}" for v, value in integers.items())
    if difference is None or len(text(difference)) > 300:
        where = ", ".join(f"{v} = {value}" for v, value in report.worst.items())
        outcome = f"the sides differ by {report.max_error:.3g} times their largest term"
    else:
        outcome = f"left - right = {text(difference)}"
    raise NoRelation(
        f"the identity is false: {f'at {where}, ' if where else ''}{outcome}"
    ) from None


def _simplified(difference: Expr) -> Expr | None:
    if any(member.degree > Integer(4) for member in difference.atoms(Member)):
        return None
    expanded = Add(*(term.doit() for term in Add.make_args(difference)))
    try:
        field = Field([expanded])
        return to_sympy(field, field.read(expanded))
    except (OpFamiliesError, ZeroDivisionError):
        return None
