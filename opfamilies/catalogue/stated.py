"""The formulas that the catalogue states, proved at a user's values."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from sympy import Eq, Expr, Limit, Symbol

from ..caches import cached
from ..crosscheck.door import mismatch
from ..errors import NoRelation, ParameterError
from ..expressions import is_finite
from ..identities.identity import Identity
from ..identities.prove import identity
from ..sequences.member import Member
from ..sequences.polynomials import Definition, PolynomialSequence
from ..sequences.rewriting import plain_factor
from ..variables import n, stand_in, unused, x
from .lookup import families_by_key, name_key
from .reading import parse_formula


@dataclass(frozen=True)
class Statement:
    """One entry of the files beside this one. The first of the `families` is on the left."""

    source: str
    families: tuple[str, ...]
    text: str
    note: str = ""

    def equation(self) -> Eq:
        return parse_formula(self.text)[0]


@cache
def statements(kind: str) -> list[Statement]:
    """The kinds are generating, limits, interrelations and linearization."""
    rows = tomllib.loads(files(__package__).joinpath(f"{kind}.toml").read_text("utf-8"))["formula"]
    return [Statement(**row | {"families": tuple(row["families"])}) for row in rows]


def statements_of(kind: str, definition: Definition) -> list[Statement]:
    """First those that have the family on the left."""
    cls = families_by_key().get(name_key(definition.name))
    known = cls is not None and cls._definition() == definition
    own = [u for u in statements(kind) if known and definition.name in u.families]
    return sorted(own, key=lambda u: u.families[0] != definition.name)


def stated(kind: str, sequence: PolynomialSequence) -> list[Identity]:
    """A formula that has no meaning at special values, or that we cannot prove there, is left
    out."""
    found, base = [], sequence.definition.base or sequence.definition
    for statement in statements_of(kind, base) if not sequence.order else ():
        try:
            found.append(proved(statement, sequence.require_fixed(), kind == "generating"))
        except (NoRelation, ParameterError):
            if sequence == sequence.plain.generic:
                raise
    return found


@cached(256)
def proved(statement: Statement, sequence: PolynomialSequence, normalised: bool) -> Identity:
    """If `normalised`, it is written in the members of the sequence itself."""
    equation = statement.equation()
    plain, point = sequence.plain.uncomposed(x) if sequence.definition.base else (sequence.plain, x)
    values = _values(equation, plain, statement.families[0] == plain.definition.name)
    sides = [side.xreplace(values | {x: point}) for side in equation.args]
    if not all(map(is_finite, sides)):
        raise ParameterError(f"{statement.source} is undefined for {sequence}")
    if normalised:
        own = {u: _as_member_of(sequence, u) for side in sides for u in side.atoms(Member)}
        sides = [side.xreplace(own) for side in sides]
    result = identity(Eq(*sides, evaluate=False))
    # The check raises `Undefined` if special values leave the formula without meaning.
    if not sequence.is_generic and not (report := result.check()):
        raise mismatch(f"the formula of {statement.source}", report.worst)
    result.stated_in = statement.source
    return result


def _values(equation: Eq, sequence: PolynomialSequence, on_the_left: bool) -> dict[Symbol, Expr]:
    """Our values for the parameters that are plain symbols; new names for others that we use."""
    sides = equation.args if on_the_left else equation.args[::-1]
    members = [u for side in sides for u in sorted(side.atoms(Member), key=str)]
    member = next(u for u in members if u.sequence.definition == sequence.definition)
    moving = {limit.args[1] for limit in equation.atoms(Limit)}
    values = {
        old: new
        for old, new in zip(member.sequence.values, sequence.values)
        if old.is_Symbol and old not in {*moving, n, x}
    }
    if sequence.q is not None and sequence.definition.q not in moving:
        values.setdefault(sequence.definition.q, sequence.q)
    symbols = equation.atoms(Symbol) - set(values) - {n, x, stand_in(n)}
    taken = {v for value in values.values() for v in value.free_symbols}
    clashing = [v for v in symbols if any(u.name == v.name for u in taken)]
    return values | {v: unused(v.name, taken | symbols) for v in clashing}


def _as_member_of(sequence: PolynomialSequence, member: Member) -> Expr:
    own = sequence.uncomposed(x)[0] if sequence.definition.base else sequence
    if member.sequence != own.plain:
        return member
    return Member.of(own, member.degree, member.point) / plain_factor(own, member.degree)
