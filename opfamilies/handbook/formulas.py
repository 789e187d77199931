"""Relations as blocks of a page. None gets there without passing its numerical check."""

import re
from dataclasses import replace
from typing import Any

from sympy import Expr, Function, Indexed, Integer, Piecewise, Rational, S, Sum

from ..caches import cached
from ..derivers.connection.coefficients import Connection
from ..errors import NoRelation
from ..notation.assembly import replaced
from ..notation.formula import Formula, Side, validity_text
from ..notation.latex import latex
from ..notation.layout import LINE, Chunk, broken, definition_lines, equation_lines, side_chunks
from ..notation.portable import portable
from ..notation.tex import width
from ..proofs.models import steppable
from ..proofs.relation import Relation
from ..sequences.member import Member
from ..sequences.polynomials import PolynomialSequence
from ..sequences.symbols import nodes
from ..variables import n, s, x
from .abbreviation import abbreviated
from .document import Block, Display, Prose

_INLINE = 9  # ems: in a long formula, wider coefficients get a name
_LETTERS = "ABCEFGH"  # D is the operator


def checked(formula: Any, what: str) -> Any:
    """The derivers have proved the formula; this is the independent look at it."""
    report = formula.check()
    if not report:
        raise NoRelation(f"{what}: {report}")
    return formula


def defined(name: str, value: Expr, remark: str = "") -> Display:
    return Display(definition_lines(name, value, remark), portable(value))


def range_of(formula: Formula, members: list[Member]) -> str:
    """The range of degrees. A parameter N that ends the family limits it, as a number would."""
    index, first, last = formula.validity()
    ends = [
        member.sequence.arguments[size] - (member.degree - n)
        for member in members
        for size in member.sequence.definition.parameters
        if size.name == "N" and member.degree.has(n)
    ]
    if last is None and ends:
        last = min(ends, key=lambda end: end.as_coeff_Add()[0])
    return "" if (first, last) == (0, None) else validity_text(index, first, last, tex=True)


def _briefly(member: Member, own: PolynomialSequence, unchanged: bool) -> Expr:
    """As the book writes: no parameters where they do not change, and x(qs) for a lattice point."""
    sequence, point, definition = member.sequence, member.point, own.definition
    for step in (Rational(i, 2) for i in range(-2, 3)) if point.has(s) else ():
        moved = definition.operator.moved(s, step, definition.q)
        if point == own.specialised(definition.lattice.xreplace({s: moved})):
            point = _function("x")(own.specialised(moved))
    if unchanged:
        notation = re.sub(r"\(x[;|].*", "(x)", definition.notation)
        sequence = replace(sequence, definition=replace(definition, notation=notation))
    return Member.of(sequence, member.degree, point)


def _name(value: Expr, relation: Relation, taken: list[Expr], sequence: PolynomialSequence) -> Expr:
    if value == getattr(relation, "sigma", None):
        return Function("sigma")(x)
    if value == getattr(relation, "eigenvalue", None):
        return Indexed("lambda", n)
    letter = _LETTERS[sum(1 for name in taken if str(name)[0] in _LETTERS)]
    return Indexed(letter, n) if value.has(n) else Function(letter)(sequence.definition.variable)


def relation_blocks(relation: Relation, sequence: PolynomialSequence) -> list[Block]:
    sides = [[(c, target) for c, target in side if c != 0] for side in relation.sides()]
    members = [
        u
        for side in sides
        for _, target in side
        if target is not None
        for u in target.atoms(Member)
    ]
    remark, text = range_of(relation, members), for_sympy(sides)
    unchanged = all(u.sequence.values == sequence.values for u in members)
    brief = {u: _briefly(u, sequence, unchanged) for u in members}
    sides = [
        [(c, None if target is None else target.xreplace(brief)) for c, target in side]
        for side in sides
    ]
    values = [c for side in sides for c, _ in side]
    if sum(width(latex(c)) for c in values) < LINE:
        return [Display(equation_lines(side_chunks(sides[0]), side_chunks(sides[1]), remark), text)]
    parameters = [sequence.arguments[p] for p in steppable(sequence.definition)]
    short, meanings = abbreviated(values, [p for p in parameters if p.is_Symbol], sequence.q)
    named: dict[Expr, tuple[Expr, Expr]] = {}
    for value, shown in zip(values, short):
        if value not in named and width(latex(shown)) > _INLINE:
            named[value] = (
                _name(value, relation, [name for name, _ in named.values()], sequence),
                shown,
            )
    left, right = (
        side_chunks([(named.get(c, (c,))[0], target) for c, target in side]) for side in sides
    )
    blocks: list[Block] = [Display(equation_lines(left, right, remark), text), Prose("where")]
    blocks += [
        Display(definition_lines(latex(name), shown), portable(value))
        for value, (name, shown) in named.items()
    ]
    if meanings:
        listed = ", ".join(f"${latex(name)} = {latex(value)}$" for name, value in meanings.items())
        blocks.append(Prose(f"and {listed}."))
    return blocks


@cached(64)
def _function(name: str) -> Any:
    """SymPy makes a new class each time."""
    return Function(name)


@cached(256)
def member_for_sympy(member: Member) -> Expr:
    """A member as a call of an undefined function: name(degree, point, parameters...)."""
    sequence = member.sequence
    name = "D" * sequence.order + "Monic" * bool(sequence.monic) + sequence.definition.name
    return _function(name)(member.degree, member.point, *sequence.values)


def _plain(expr: Expr) -> Expr:
    return replaced(expr, {u: member_for_sympy(u) for u in nodes(expr, Member)})


def for_sympy(sides: list[Side]) -> str:
    def summand(c: Expr, target: Expr | None) -> str:
        return (
            portable(_plain(c))
            if target is None
            else f"({portable(c)})*({portable(_plain(target))})"
        )

    left, right = (" + ".join(summand(*part) for part in side) or "0" for side in sides)
    return f"Eq({left}, {right})"


def connection_blocks(connection: Connection) -> list[Block]:
    equation = connection.as_equation()
    own, ((index, _, top),), (other,) = (
        equation.lhs,
        equation.rhs.limits,
        equation.rhs.atoms(Member),
    )
    value = equation.rhs.function.xreplace({other: S.One})
    upper = latex(top) if top == n else rf"\lfloor n/{n / top.args[0]} \rfloor"
    sign = Chunk(rf"\sum_{{{index} = 0}}^{{{upper}}}")
    remark = range_of(connection, [own])
    text = for_sympy(
        [[(S.One, own)], [(Sum(value * _plain(other), (index, Integer(0), top)), None)]]
    )
    if not isinstance(value, Piecewise):
        first, *rest = broken(value, LINE - 8)
        body = [Chunk(f"{sign.tex} {first.tex}"), *rest, Chunk(r"\, " + latex(other), r"\times")]
        return [Display(equation_lines([Chunk(latex(own))], body, remark), text)]
    head = equation_lines([Chunk(latex(own))], [Chunk(rf"{sign.tex} C\, {latex(other)}")], remark)
    blocks: list[Block] = [
        Display(head, text),
        Prose("where the first of these cases that applies gives"),
    ]
    for case, condition in value.args:
        blocks.append(
            defined("C", case, r"\text{otherwise}" if condition == S.true else latex(condition))
        )
    return blocks
