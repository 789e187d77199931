"""The value of a term at integers, with the conventions of SymPy's rf, binomial and factorial.

Formal manipulation of Gamma functions forgets that binomial(-1, 0) is 1 and binomial(-1, -1)
is 0. Statements about sums rest on the values given here, never on formal ones.
"""

from collections.abc import Iterator

from sympy import Symbol

from ..algebra.factored import Factored, product
from ..algebra.ring import Poly, as_integer, constant_value
from .atoms import Atom, advance, rising
from .term import Term


class Undefined(ArithmeticError):
    """A term has a pole, or is 0/0."""


def value_at(term: Term, point: dict[Symbol, Poly | int]) -> Term:
    """`term` at a point; atoms whose length becomes a number are multiplied out."""
    field = term.field
    try:
        term = term.substituted(field.at(point))
        parts, atoms, powers = [term.rational], [], []
        for atom, e in term.atoms:
            value, rest = _evaluate(atom)
            parts += [part ** (sign * e) for part, sign in value]
            atoms += [(rest, e)] if rest else []
        for base, exponent in term.powers:
            whole = field.integer(exponent)
            if whole is None:
                powers.append((base, exponent))
            else:
                parts.append(base**whole)
    except ZeroDivisionError:
        raise Undefined from None
    number = product(field.ring, parts)
    return Term(field, number, tuple(atoms), tuple(powers)) if number else Term(field, number)


def _evaluate(atom: Atom) -> tuple[list[tuple[Factored, int]], Atom | None]:
    """What can be multiplied out of an atom, as (factor, +-1), and what is left of it."""
    field = atom.field
    if atom.length is None:
        form = atom.forms[0]
        if form is None or not form.is_constant():
            return [], atom
        steps = int(constant_value(form).ceil()) - 1
        origin = advance(field, atom.start, -steps, 0)
        rest = None if origin.is_one() else Atom(field, origin, None)
        return [rising(field, origin, steps, 0)], rest
    length = field.integer(atom.length)
    if length is None:
        return [], atom
    if atom.choose and length < 0:
        return [(field.zero, 1)], None
    parts = [rising(field, atom.start, length, atom.step)]
    if atom.choose:
        parts.append((rising(field, atom.gammas[3][0], length, atom.step)[0], -1))
    return parts, None


def critical_forms(term: Term) -> Iterator[Poly]:
    """The linear forms whose signs decide where the atoms are zero, regular or infinite."""
    for atom, _ in term.atoms:
        yield from (form for form in atom.forms if form is not None)


def eventual_order(term: Term, index: Symbol) -> tuple[bool, int]:
    """For a term in one index: whether it is 0 for all large values, and from which value on.

    Raises `Undefined` if it has a pole for all large values.
    """
    field, place = term.field, term.field.position(index)
    zero, start = not term.rational, 0
    for atom, e in term.atoms:
        at_pole = []
        for form in atom.forms:
            line = None if form is None else field.linear(form)
            if line is None or as_integer(line[-1]) is None or line[place].q > 1:
                at_pole.append(False)
                continue
            slope, constant = line[place], line[-1]
            at_pole.append(slope < 0 if slope else constant <= 0)
            if slope:
                edge = (1 - constant if slope > 0 else -constant) / slope
                start = max(start, int(edge.ceil()))
        if atom.choose and at_pole[2]:
            order = 1
        else:
            order = -sum(sign for pole, (_, sign) in zip(at_pole, atom.gammas) if pole)
        if order * e < 0:
            raise Undefined(start)
        zero = zero or order * e > 0
    return zero, start
