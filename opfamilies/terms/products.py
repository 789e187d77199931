"""Products of rational functions in closed form, and terms put in a form fit to print."""

from collections.abc import Callable
from dataclasses import replace
from itertools import permutations

from sympy import Symbol

from ..algebra.extension import split_over_extension
from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.ring import Poly, Prime, number
from ..algebra.roots import integer_roots
from ..errors import NotHypergeometric
from ..notation.factored import polynomial_to_sympy
from .atoms import Atom, advance, distance, rising
from .normal_form import gosper_form
from .term import Term, growth_rates


def closed_product(field: Field, ratio: Factored, index: Symbol, start: int = 0) -> Term:
    """The product of ratio(i) for start <= i < index, as a term."""
    ratio = split_over_extension(
        field, field.shift(index, start)(ratio), field.shift.variable(index)
    )
    a, b, c = gosper_form(field, ratio, index, both_ways=True)
    if any(j >= 0 for j in integer_roots(field, c.primes, index)):
        # (-2)_i/i! is not a rational function, and nothing may be cancelled formally.
        return plain_product(field, ratio, index).shifted(index, -start)
    term = plain_product(field, a / b, index) * (c / field.at({index: 0})(c))
    return tidied(_joined(term)).shifted(index, -start)


def plain_product(field: Field, ratio: Factored, index: Symbol) -> Term:
    """The product of ratio(i) for 0 <= i < index, factor by factor: right wherever it is finite."""
    moving = ratio.involving(field.depending_on(index))
    term = Term(field, field.one, (), ((ratio / moving, field.variable(index)),))
    for prime, exponent in moving.primes.items():
        term = term * _prime_product(field, prime, index) ** exponent
    return term


def _prime_product(field: Field, prime: Prime, index: Symbol) -> Term:
    count = field.variable(index)
    variable, *others = (v for v in field.depending_on(index) if prime.degrees[v])
    low, *middle, high = map(field.factor, field.ring.expanded(prime, variable))
    ordinary = variable == field.position(index)
    parts = [low, *middle, high]
    if middle and all(parts) and not (others or ordinary):
        ratio = parts[1] / low  # 1 + u + u^2 is (1 - u^3)/(1 - u)
        if all((c / low).equals(ratio**i) for i, c in enumerate(parts)):
            whole = Atom(field, ratio ** len(parts), count, len(parts))
            return Term(
                field, field.one, ((whole, 1), (Atom(field, ratio, count, 1), -1)), ((low, count),)
            )
    if others or any(middle) or (ordinary and middle):
        factor = polynomial_to_sympy(field, prime.poly)
        raise NotHypergeometric(f"the product of {factor} over {index} has no closed form here")
    if ordinary:
        return Term(field, field.one, ((Atom(field, low / high, count), 1),), ((high, count),))
    if not low:
        return Term(field, field.one, (), ((field.base, count * (count - 1) / 2),))
    atom = Atom(field, -high / low, count, len(middle) + 1)
    return Term(field, field.one, ((atom, 1),), ((low, count),))


def _rewritten(term: Term, rule: Callable[[Atom, Atom], Term | None], same_side: bool) -> Term:
    """Replace a b (or a/b) by rule(a, b) for as long as the rule applies to some pair."""
    atoms = [(atom, 1 if e > 0 else -1) for atom, e in term.atoms for _ in range(abs(e))]
    for (i, (a, e)), (j, (b, f)) in permutations(enumerate(atoms), 2):
        result = rule(a, b) if (e == f) == same_side and a.step == b.step else None
        if result is not None:
            rest = tuple(entry for place, entry in enumerate(atoms) if place not in (i, j))
            return _rewritten(replace(term, atoms=rest) * result**e, rule, same_side)
    return term


def _single(atom: Atom) -> Term:
    return Term(atom.field, atom.field.one, ((atom, 1),))


def _joined(term: Term) -> Term:
    """Undo the splitting of (a)_2n into two halves, and write (a)_2n/(a)_n as (a + n)_n."""
    return _rewritten(_rewritten(term, _halves, True), _tail, False)


def _halves(a: Atom, b: Atom) -> Term | None:
    field = a.field
    if a.length != b.length or a.length is None:
        return None
    if not a.step:
        two = field.number(2)
        if distance(field, a.start * two, b.start * two, 0) != 1 or a.start.is_one():
            return None
        quarter = Term(field, field.one, (), ((field.number(number(1, 4)), a.length),))
        return _single(Atom(field, a.start * two, 2 * a.length)) * quarter
    if a.step == 1 and a.start.equals(-b.start):
        return _single(Atom(field, a.start**2, a.length, 2))
    if a.step == 2 and distance(field, a.start, b.start, 1) == 1:
        return _single(Atom(field, a.start, 2 * a.length, 1))
    return None


def _tail(a: Atom, b: Atom) -> Term | None:
    if a.length is None or b.length is None or a.length != 2 * b.length:
        return None
    if not a.start.equals(b.start):
        return None
    return _single(Atom(a.field, advance(a.field, a.start, b.length, a.step), b.length, a.step))


def _cancelling(a: Atom, b: Atom) -> Term | None:
    rational = (_single(a) / _single(b)).as_rational()
    return None if rational is None else Term(a.field, rational)


def tidied(term: Term) -> Term:
    """`term` with atoms cancelled in pairs and one base for each exponent.

    The steps are formal: where an atom vanishes or has a pole, the value may change.
    """
    rational = term.as_rational()
    if rational is not None:
        return Term(term.field, rational)
    term = _rewritten(term, _cancelling, False)
    field, gens = term.field, term.field.ring.gens
    rational, powers = term.rational, []
    for key, base in growth_rates(field, term.powers).items():
        exponent = gens[key[0]] if key else field.ring.one
        if len(key) == 2:
            exponent = exponent * ((exponent - 1) / 2 if key[0] == key[1] else gens[key[1]])
        plain = Term(field, field.one, (), ((base, exponent),)).as_rational()
        if plain is None:
            powers.append((base, exponent))
        else:
            rational = rational * plain
    return Term(field, rational, term.atoms, tuple(powers))


def contracted(term: Term, small: Symbol, large: Symbol) -> Term:
    """Join and cancel overlapping atoms, given that 0 <= small <= large.

    So (a)_n/(a + m)_(n-m) becomes (a)_m, and (m + 1)_(n-m)/(n - m)! a binomial coefficient.
    """
    field = term.field

    def span(a: Atom, start: Factored, length: Poly) -> Term | None:
        line = field.linear(length) or []
        low, high = line[field.position(small)], line[field.position(large)]
        return (
            _single(Atom(field, start, length, a.step))
            if min(high, low + high, line[-1]) >= 0
            else None
        )

    def joined(a: Atom, b: Atom) -> Term | None:
        if a.length is None or b.length is None or not a.gammas[0][0].equals(b.start):
            return None
        return span(a, a.start, a.length + b.length)

    def cancelled(a: Atom, b: Atom) -> Term | None:
        if a.length is None or b.length is None or a.choose or b.choose:
            return None
        if a.start.equals(b.start):
            return span(a, b.gammas[0][0], a.length - b.length)
        past = distance(field, a.gammas[0][0], b.gammas[0][0], a.step)
        rest = span(a, a.start, a.length - b.length + past) if past in (0, 1) else None
        if rest is None or not past:
            return rest
        return rest / rising(field, a.gammas[0][0], 1, a.step)[0]

    def chosen(a: Atom, b: Atom) -> Term | None:
        whole = a.length is not None and a.length == b.length and not a.choose and not b.choose
        first = field.base**a.step if a.step else field.one
        if whole and b.start.equals(first) and a.forms[1] == field.variable(small) + 1:
            return _single(replace(a, choose=True))
        return None

    term = _rewritten(_rewritten(term, chosen, False), cancelled, False)
    binomials = tuple(entry for entry in term.atoms if entry[0].choose)
    term = replace(term, atoms=tuple(entry for entry in term.atoms if not entry[0].choose))
    term = _rewritten(_rewritten(term, joined, True), cancelled, False)
    return replace(term, atoms=term.atoms + binomials)


def forwards(term: Term) -> Term:
    """Turn atoms such as (-n)_k round, to (-1)^k (n - k + 1)_k, so that no start decreases."""
    field = term.field
    result = Term(field, term.rational, (), term.powers)
    for atom, e in term.atoms:
        result = result * (_reversed(atom) if _decreases(atom) else _single(atom)) ** e
    return result


def _decreases(atom: Atom) -> bool:
    field = atom.field
    if atom.length is None or atom.choose:
        return False
    if atom.step:
        primes = [field.ring.generator_primes[field.shift.variable(i)] for i in field.indices]
        return sum(atom.start.primes.get(p, 0) for p in primes) < 0
    top, bottom = atom.start.fraction()
    slope = sum((top.derivative(field.position(i)) for i in field.indices), field.ring.zero)
    value = field.ring.constant_ratio(slope, bottom)
    return value is not None and value < 0


def _reversed(atom: Atom) -> Term:
    field, size = atom.field, atom.length or 0
    last = advance(field, atom.start, size - 1, atom.step)
    if not atom.step:
        turned, powers = -last, [(field.number(-1), size)]
    else:
        turned = last**-1
        powers = [(-atom.start, size), (field.base**atom.step, size * (size - 1) / 2)]
    return Term(field, field.one, ((replace(atom, start=turned), 1),), tuple(powers))
