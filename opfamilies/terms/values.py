"""The value of a term at integers, with the conventions of SymPy's rf, binomial and factorial.

Formal manipulation of Gamma functions forgets that binomial(-1, 0) is 1 and binomial(-1, -1)
is 0. Statements about sums rest on the values given here, never on formal ones.
"""

from collections.abc import Iterator, Mapping

from sympy import Symbol, gamma

from ..algebra.factored import Factored, product
from ..algebra.ring import Poly, as_integer
from ..algebra.substitution import Substitution
from ..errors import NotHypergeometric, Undefined
from ..notation.factored import polynomial_to_sympy
from .atoms import Atom, advance, rising
from .term import Term


def value_at(term: Term, point: Mapping[Symbol, Poly | int]) -> Term:
    """`term` at a point; atoms whose length becomes a number are multiplied out."""
    field = term.field
    image = field.at(point)
    atoms_left = tuple(entry for entry in term.atoms if not _is_empty_product(entry[0], image))
    term = Term(field, term.rational, atoms_left, term.powers).substituted(image)
    parts, atoms, powers = [term.rational], [], []
    for atom, e in term.atoms:
        value, rest = multiplied_out(atom)
        parts += [part ** (sign * e) for part, sign in value]
        atoms += [(rest, e)] if rest else []
    for base, exponent in term.powers:
        whole = field.integer(exponent)
        if whole is None:
            powers.append((base, exponent))
        else:
            parts.append(base**whole)
    number = product(field.ring, parts)
    return Term(field, number, tuple(atoms), tuple(powers)) if number else Term(field, number)


def is_defined_at(term: Term, point: Mapping[Symbol, Poly | int]) -> bool:
    """Whether `value_at` has a value. Atoms that cannot vanish are not multiplied out."""
    field, image = term.field, term.field.at(point)
    try:
        atoms = [
            (a.substituted(image, field), e)
            for a, e in term.atoms
            if not _is_empty_product(a, image)
        ]
        risky = [
            (a, e)
            for a, e in atoms
            if field.ring.hidden_zero or a.choose or a.forms[-1] is not None
        ]
        value_at(Term(field, term.rational, tuple(risky), term.powers), point)
    except Undefined:
        return False
    return True


def _is_empty_product(atom: Atom, image: Substitution) -> bool:
    """Whether it gets the length 0, and so is 1. Powers of q in a denominator cannot vanish."""
    if atom.length is None or not image.form(atom.length).is_zero():
        return False
    plain = range(len(atom.field.indices))
    return all(len(p.poly) == 1 and not p.involves(plain) for p in atom.start.poles())


def constant_of(value: Term) -> Factored:
    """A value at integers as an element of the field."""
    if value.atoms or value.powers:
        raise NotHypergeometric(f"the value {value.to_sympy()} is not rational in the parameters")
    return value.rational


def multiplied_out(atom: Atom) -> tuple[list[tuple[Factored, int]], Atom | None]:
    """What can be multiplied out of an atom, as (factor, +-1), and what is left of it."""
    field = atom.field
    if atom.length is None:
        return _gamma(atom)
    length = field.integer(atom.length)
    if length is None:
        return [], atom
    if atom.choose and length < 0:
        return [(field.zero, 1)], None
    parts = [rising(field, atom.start, length, atom.step)]
    if atom.choose:
        parts.append((rising(field, atom.gammas[3][0], length, atom.step)[0], -1))
    return parts, None


def _gamma(atom: Atom) -> tuple[list[tuple[Factored, int]], Atom | None]:
    """Gamma(a + j) as (a)_j Gamma(a); the field has Gamma(a) if the reader foresaw it."""
    field, (top, bottom) = atom.field, atom.start.fraction()
    if not bottom.is_one() or atom.start.involves(field.depending_on(*field.indices)):
        return [], atom
    constant = top[field.ring.origin]
    steps = int(constant.ceil()) - 1 if top.is_constant() else int(constant.floor())
    origin = advance(field, atom.start, -steps, 0)
    parts = [rising(field, origin, steps, 0)]
    if origin.is_one():
        return parts, None
    value = gamma(polynomial_to_sympy(field, top - steps))
    if field.holds(value):
        return [*parts, (field.read(value), 1)], None
    return parts, Atom(field, origin, None)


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
            raise Undefined
        zero = zero or order * e > 0
    return zero, start


def crossings(term: Term, index: Symbol) -> set[int]:
    """The j for which the formal quotient term(j + 1)/term(j) may not be the true one.

    There the argument of a Gamma function enters or leaves its poles: (n)_n is 1, 1, 6, ...,
    and the formal quotient 2(2n + 1) is wrong at n = 0.
    """
    field, found = term.field, set()
    for form in critical_forms(term):
        line = field.linear(form) or []
        slope, constant = line[field.position(index)], line[-1]
        if slope and (constant * slope.q).q == 1:
            edge = -constant / slope  # where the form is 0
            found.add(int(edge.floor()) if slope > 0 else int(edge.ceil()) - 1)
    return found
