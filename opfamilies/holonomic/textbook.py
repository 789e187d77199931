"""Writing a term as a textbook would: binomial(2n, n), and not 4^n (1/2)_n/n!.

Only the atoms are chosen here. What the term is, divided by them, is then worked out.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations_with_replacement
from math import gcd

from sympy import divisors, mobius

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..errors import Undefined, Unproved
from ..terms.atoms import Atom, advance, distance
from ..terms.products import tidied
from ..terms.term import Term
from .chambers import Chamber, OuterChamber, Period, Split
from .forms import Form
from .kernels import Kernel, in_chamber
from .regions import Region
from .removable import absorbed

_Atoms = list[tuple[Atom, int]]


@dataclass(eq=False)
class _Rising:
    """(start)_length^exponent, or its q-analogue, with a start that meets no pole."""

    start: Factored
    length: Form
    step: int
    exponent: int


def spellings(term: Term, region: Region) -> list[Term]:
    """Ways to write a term, all equal to it far from the walls of some part of the region.

    >>> from sympy import S, factorial, rf
    >>> from sympy.abc import n
    >>> from opfamilies.terms.reader import read_terms
    >>> field, [[term]] = read_terms([4**n * rf(S.Half, n) / factorial(n)], [n])
    >>> [u.to_sympy() for u in spellings(term, Region(1, (0,)))][0]
    binomial(2*n, n)
    """
    plain = absorbed(replace(tidied(replace(term, atoms=())), atoms=term.atoms))
    return [*_new_spellings(term, region), plain]


def _new_spellings(term: Term, region: Region) -> list[Term]:
    found, chamber = [], OuterChamber(term.field, region)
    try:
        rational, kernel = in_chamber(term, chamber) or (term.field.zero, None)
        for atoms in _choices(kernel, chamber) if kernel else ():
            own = in_chamber(Term(term.field, term.field.one, tuple(atoms)), chamber)
            rest = own and kernel and kernel.powers_over(own[1])
            if own and rest:
                found.append(absorbed(replace(tidied(rest * rational), atoms=tuple(atoms))))
    except Split as split:
        sides = (region.narrowed(side) for side in (split.form, split.form.opposite()))
        return next(filter(None, (_new_spellings(term, u) for u in sides if not u.is_empty)), [])
    except (Period, Undefined, Unproved):
        pass  # the term as it came will do
    return found


def _choices(kernel: Kernel, chamber: Chamber) -> Iterator[_Atoms]:
    field, moving = (
        chamber.field,
        [g for g in kernel.gammas if g.slope is None or not g.slope.is_constant],
    )
    if any(g.slope is None or g.slope.fractional_index() for g in moving):
        return
    origin = field.at(dict.fromkeys(field.indices, 0))
    factorials, risings = Counter[tuple[int, Form]](), list[_Rising]()
    for g in moving:
        assert g.slope is not None
        whole = g.form is not None and g.form.can_be_whole()
        way = -1 if (g.is_pole if whole else max(g.slope.slope) <= 0) else 1
        if whole:
            factorials[g.step, g.slope * way] += g.exponent * way
        else:
            start = origin(g.argument)
            turned = field.base**g.step / start if g.step else field.one - start
            _include(
                field,
                risings,
                _Rising(start if way > 0 else turned, g.slope * way, g.step, g.exponent * way),
            )
    merged = _multiplied(field, factorials, risings)
    seen = set()
    for own, rest in (merged, (factorials, risings)):
        for style in (1, -1, 0):
            atoms = _atoms(field, Counter(own), rest, style)
            if (key := Term(field, field.one, tuple(atoms)).spelling()) not in seen:
                seen.add(key)
                yield atoms


def _include(field: Field, risings: list[_Rising], new: _Rising) -> None:
    for known in risings:
        same = (known.length, known.step) == (new.length, new.step)
        opposite = same and known.exponent * new.exponent < 0
        if opposite and distance(field, known.start, new.start, new.step) is not None:
            known.exponent += new.exponent
            return
    risings.append(new)


def _multiplied(
    field: Field, factorials: Counter, risings: list[_Rising]
) -> tuple[Counter, list[_Rising]]:
    """Gauss's multiplication formula: the (j/p)_n for all j prime to p make up factorials."""
    factorials, risings = Counter(factorials), [replace(r) for r in risings]
    for r in risings:
        _halve(field, factorials, r)
    for first in risings:
        numbers = [
            r
            for r in risings
            if not (r.step or r.start.primes)
            and r.length == first.length
            and r.exponent * first.exponent > 0
        ]
        residues = {
            Fraction(int(r.start.constant.p), int(r.start.constant.q)) % 1: r for r in numbers
        }
        p = int(first.start.constant.q) if first in numbers else 1
        wanted = [Fraction(j, p) for j in range(1, min(p, 13)) if gcd(j, p) == 1]
        if 1 < p <= 12 and all(j in residues for j in wanted):
            count = min((residues[j].exponent for j in wanted), key=abs)
            for j in wanted:
                residues[j].exponent -= count
            for d in divisors(p):
                factorials[0, first.length * d] += count * int(mobius(p // d))
    return factorials, risings


def _halve(field: Field, factorials: Counter, r: _Rising) -> None:
    """(-q; q)_n is (q^2; q^2)_n/(q; q)_n, and (q; q^2)_n is (q; q)_2n/(q^2; q^2)_n."""
    if r.step and distance(field, -field.one, r.start, r.step) is not None:
        above, below = (2 * r.step, r.length), (r.step, r.length)
    elif r.step and r.step % 2 == 0 and distance(field, field.one, r.start, r.step // 2):
        above, below = (r.step // 2, r.length * 2), (r.step, r.length)
    else:
        return
    factorials.update({above: r.exponent, below: -r.exponent})
    r.exponent = 0


def _atoms(field: Field, factorials: Counter, risings: list[_Rising], style: int) -> _Atoms:
    """With the style 1 or -1, (a)_n/n! becomes binomial(a + n - 1, n) or binomial(-a, n)."""
    atoms: _Atoms = []
    for start, length, step, sign in _paired(field, risings):
        size = length.to_polynomial(field)
        choose = bool(style) and not step and factorials[0, length] * sign < 0
        factorials[0, length] += sign * choose
        first = advance(field, -start, 1 - size, 0) if choose and style < 0 else start
        atoms.append((Atom(field, first, size, step, choose), sign))
    for step, top in sorted(factorials, key=lambda key: (key[0], -sum(key[1].slope), key[1])):
        for low, high in combinations_with_replacement(
            sorted(f for s, f in factorials if s == step), 2
        ):
            e = factorials[step, top]
            while (
                low + high == top
                and (style or step)
                and all(
                    factorials[step, f] * e <= -abs(e) * (1 + (low == high)) for f in (low, high)
                )
                and e
            ):
                sign = 1 if e > 0 else -1
                factorials.update({(step, top): -sign, (step, low): sign})
                factorials[step, high] += sign
                start = advance(field, _first(field, step), high.to_polynomial(field), step)
                atoms.append((Atom(field, start, low.to_polynomial(field), step, True), sign))
                e -= sign
    for (step, length), e in sorted(factorials.items()):
        size = length.to_polynomial(field)
        atom = (
            Atom(field, _first(field, step), size, step)
            if step
            else Atom(field, field.factor(size + 1), None)
        )
        atoms += [(atom, e)] * bool(e)
    return atoms


def _first(field: Field, step: int) -> Factored:
    return field.base**step if step else field.one


def _paired(field: Field, risings: list[_Rising]) -> Iterator[tuple[Factored, Form, int, int]]:
    """Each with the exponent 1 or -1; (a)_n/(a)_m becomes (a + m)_(n-m)."""
    waiting = [
        replace(r, exponent=1 if r.exponent > 0 else -1)
        for r in risings
        for _ in range(abs(r.exponent))
    ]
    waiting.sort(key=lambda r: -sum(r.length.slope))
    while waiting:
        r = waiting.pop(0)
        partners = [
            u
            for u in waiting
            if (u.step, u.exponent) == (r.step, -r.exponent)
            and distance(field, r.start, u.start, r.step) is not None
        ]
        if partners and partners[0].length != r.length:
            waiting = [u for u in waiting if u is not partners[0]]
            start = advance(field, r.start, partners[0].length.to_polynomial(field), r.step)
            yield start, r.length - partners[0].length, r.step, r.exponent
        else:
            yield r.start, r.length, r.step, r.exponent
