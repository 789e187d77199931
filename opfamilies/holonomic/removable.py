"""Moving rational factors into atoms, so that n Gamma(n) becomes n! and is finite at n = 0."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from ..algebra.field import Field
from ..algebra.ring import Prime
from ..errors import Undefined, Unproved
from ..terms.atoms import Atom, advance
from ..terms.term import Term
from .forms import Form
from .zeros import zero_set


class _Box:
    """Sets of small points, as the bits of integers."""

    def __init__(self, term: Term) -> None:
        field: Field = term.field
        used = [term.involves(list(field.shift.positions(v))) for v in field.indices]
        side = {0: 1, 1: 40, 2: 10, 3: 5}.get(sum(used), 3)
        self.field, self.points = field, list(product(*(range(side if u else 1) for u in used)))
        self._known: dict[object, int] = {}

    def _where(self, form: Form, below: bool) -> int:
        """Where the form is 0 or, with `below`, an integer <= 0."""
        if (form, below) not in self._known:
            values = (
                sum(c * j for c, j in zip(form.slope, p) if c) + form.constant for p in self.points
            )
            hits = (v == 0 or (below and v < 0 and v.denominator == 1) for v in values)
            self._known[form, below] = sum(1 << i for i, hit in enumerate(hits) if hit)
        return self._known[form, below]

    def _zeros(self, prime: Prime) -> int:
        try:
            return sum(
                self._where(form, False).bit_count() for form in zero_set(self.field, prime)[0]
            )
        except Unproved:
            return 0

    def _infinite(self, atom: Atom, e: int) -> int:
        poles = [
            0 if f is None else self._where(Form.of_polynomial(self.field, f), True)
            for f in atom.forms
        ]
        top, bottom, negative = (*poles, 0, 0)[:3]
        bad = top & ~bottom & ~negative if e > 0 else bottom & ~top | negative
        return bad.bit_count() * abs(e)

    def cost(self, term: Term) -> tuple[int, int]:
        """How often a factor is infinite; and the number of rational factors."""
        primes = term.rational.primes
        poles = sum(self._zeros(p) * -e for p, e in primes.items() if e < 0)
        size = sum(
            abs(e)
            for p, e in primes.items()
            if len(p.poly) > 1 or p.involves(range(len(self.field.indices)))
        )
        return poles + sum(self._infinite(atom, e) for atom, e in term.atoms), size


def _neighbours(atom: Atom) -> Iterator[Atom]:
    for way in (1, -1):
        start = advance(atom.field, atom.start, way, atom.step)
        yield replace(atom, start=start)
        if atom.length is not None:
            yield replace(atom, start=start, length=atom.length - way)
            yield replace(atom, length=atom.length + way)


def _variants(term: Term) -> Iterator[Term]:
    """The same term, formally, with one atom moved by a step."""
    field = term.field
    for place, (atom, e) in enumerate(term.atoms):
        others = term.atoms[:place] + term.atoms[place + 1 :]
        for other in _neighbours(atom):
            try:
                ratio = Term(field, field.one, ((atom, 1), (other, -1))).as_rational()
            except Undefined:
                continue
            for count in dict.fromkeys((e, 1 if e > 0 else -1)) if ratio else ():
                atoms = ((other, count), (atom, e - count)) if e != count else ((other, e),)
                yield Term(
                    field,
                    term.rational * (ratio or field.one) ** count,
                    others + atoms,
                    term.powers,
                )
        for i, (below, f) in enumerate(others):  # (a)_j/j! is finite for j < 0 as a binomial
            whole = (
                atom.length is not None and not (atom.choose or atom.step) and below.length is None
            )
            if (
                whole
                and e == -f > 0
                and below.start.equals(field.factor(field.ring.one + atom.length))
            ):
                yield replace(
                    term, atoms=(*others[:i], *others[i + 1 :], (replace(atom, choose=True), e))
                )


def absorbed(term: Term, only_if_singular: bool = False) -> Term:
    """A formally equal term that is finite at more of the integers >= 0, or else shorter.

    Where both are finite their values may still differ, so the result must be proved or checked.

    >>> from sympy import binomial
    >>> from sympy.abc import k, n
    >>> from opfamilies.terms.reader import read_terms
    >>> absorbed(read_terms([k * binomial(n, k) / n], [k, n])[1][0][0]).to_sympy()
    binomial(n - 1, k - 1)
    """
    if not term.atoms or not term.rational.primes:
        return term
    box, best = _Box(term), term
    first = least = box.cost(term)
    while first[0] or not only_if_singular:
        cost, better = min(
            ((box.cost(u), u) for u in _variants(best)),
            key=lambda pair: pair[0],
            default=(least, best),
        )
        if cost >= least:
            break
        best, least = better, cost
    return term if only_if_singular and least[0] == first[0] else best
