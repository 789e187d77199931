"""Telescoping by a reduction in x, for a series in a Newton basis such as (a + is)_k (a - is)_k.

Let H(k+1)/H(k) = u(k) A(k, x), with u free of x. Then p(k) A H differs from p(k-1) H/u(k-1) by a
difference, so repeated division by A leaves of each term a remainder that is free of x. The
remainders cancel, and at their zeros and poles in k that is a triangular system. Nothing is
multiplied out in k, which is what makes the general solver slow on five-term relations.
"""

from dataclasses import dataclass

from ..algebra.factored import Factored, common_factor, total
from ..algebra.ring import Prime, quotient
from ..algebra.sums import Part, added, as_parts, cancelled
from ..errors import Undefined
from .problem import Problem, Solution


class _NotNewton(Exception):
    """The problem has another shape, and is left to the general solver."""


def expansion(problem: Problem) -> Solution | None:
    """The checked solution with a_0 = 1, if this method finds one. None proves nothing.

    >>> from sympy import binomial
    >>> from sympy.abc import k, n, x
    >>> from opfamilies.terms.reader import read_terms
    >>> field, [[f]] = read_terms([binomial(n, k) * x**k], [k, n])
    >>> terms = [f * field.read(x), f.shifted(n, 1), f]
    >>> expansion(Problem.of(terms, k, (x,))).coefficients
    (1 * {}, -1 * {}, 1 * {})
    """
    try:
        basis = _Basis(problem)
        steps = [basis.divided(r) for r in basis.multiples]
        coefficients = _matched(problem, [[s.remainder for s in own] for own in steps])
        factor, numerator = _certificate(coefficients, steps, basis.A)
    except (_NotNewton, Undefined):
        return None
    solution = Solution(problem, tuple(coefficients), numerator, factor * basis.unit)
    return solution if solution.telescopes() else None


@dataclass
class _Step:
    """whole = remainder + quotient * A."""

    whole: Part
    remainder: Factored
    quotient: Part | None


class _Basis:
    """The kernel H * unit, of which all terms are multiples by polynomials in x."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.field = problem, problem.field
        field, free_of = problem.field, problem.free_of
        used = problem.ratio.support.intersection(free_of)
        if len(used) != 1 or not all(problem.multiples):
            raise _NotNewton
        (self.x,) = used
        self.k = field.shift.variable(problem.index)
        self.x_prime = field.ring.generator_primes[self.x]
        common = common_factor([r.involving(free_of) for r in problem.multiples])
        self.unit = common / common.numerator().involving([self.k])
        ratio = problem.ratio * field.shift(problem.index)(self.unit) / self.unit
        self.A = ratio.involving(free_of)
        self.u = ratio / self.A
        if self.A.poles():
            self.unit = self.unit * self._off_centre(problem.multiples[0] / self.unit)
        self.multiples = [r / self.unit for r in problem.multiples]
        linear = [p for p in self.A.numerator().primes if p.degrees[self.x] == 1]
        values = self.A, *self.multiples
        if not linear or any(v.denominator().part(self._spoils).primes for v in values):
            raise _NotNewton
        self.at_root = field.at_zero_of(linear[0], self.x)

    def _spoils(self, pole: Prime) -> bool:
        is_laurent = pole is self.x_prime and self.A.primes.get(pole, 0) < 0
        return pole.involves(self.problem.free_of) and not is_laurent

    def _off_centre(self, value: Factored) -> Factored:
        """The power of s that keeps a Laurent polynomial from being one in s + 1/s."""
        lowest = value.primes.get(self.x_prime, 0)
        return self.field.generator(self.x, (value.degree(self.x) + lowest) // 2)

    def divided(self, multiple: Factored) -> list[_Step]:
        """The steps by which multiple * H becomes free of x, up to a difference."""
        back, steps = self.field.shift(self.problem.index, -1), list[_Step]()
        part: Part = multiple, self.field.ring.one
        while len(steps) <= max(multiple.degree(self.x), 0):
            steps.append(self._step(part))
            if steps[-1].quotient is None:
                return steps
            factor, poly = steps[-1].quotient
            poly, under = (poly, self.field.one) if poly.is_one() else back.poly(poly)
            part = back(factor / self.u) / under, poly
        raise _NotNewton

    def _step(self, part: Part) -> _Step:
        (factor, poly), field = part, self.field
        moving = factor.involving(self.problem.free_of)
        if not moving.primes and poly.degrees()[self.x] <= 0:
            return _Step(part, factor * field.factor(poly), None)
        if all(moving.primes.get(p, 0) >= e for p, e in self.A.numerator().primes.items()):
            return _Step(part, field.zero, (factor / self.A, poly))
        top, under = self.at_root.poly(poly)
        value = self.at_root(moving) * field.factor(top) / under
        scale, rest = added([(moving, poly), (-value, field.ring.one)])
        outside = factor / moving
        if (rest := field.ring.reduce(rest)).is_zero():
            return _Step(part, outside * value, None)
        if (left := quotient(rest, field.ring.reduce(self.A.fraction()[0]))) is None:
            raise _NotNewton
        return _Step(part, outside * value, (outside * scale * self.A.denominator(), left))


def _matched(problem: Problem, columns: list[list[Factored]]) -> list[Factored]:
    """The a_i for which the columns can cancel, each from the leading terms at one value of k."""
    field = problem.field
    k = field.shift.variable(problem.index)
    parts = [(i, part) for i, column in enumerate(columns) for part in column if part]
    places = dict.fromkeys(p for _, part in parts for p in part.primes if p.degrees[k] == 1)
    rows = []
    for prime in places:
        order = min(part.primes.get(prime, 0) for _, part in parts)
        row = [(i, part) for i, part in parts if part.primes.get(prime, 0) == order]
        rows.append((row, prime, order))
    rows.sort(key=lambda entry: (len(entry[0]), len(entry[1].poly)))
    known = {0: field.one}
    while len(known) < len(columns):
        usable = (entry for entry in rows if len({i for i, _ in entry[0]} - known.keys()) == 1)
        if (entry := next(usable, None)) is None:
            raise _NotNewton
        rows = [other for other in rows if other is not entry]
        row, prime, order = entry
        at, power = field.at_zero_of(prime, k), Factored.of_prime(field.ring, prime, order)
        values = [(i, at(part / power)) for i, part in row]
        (new,) = {i for i, _ in row} - known.keys()
        if pivot := total([v for i, v in values if i == new]):
            given = [known[i] * v for i, v in values if i != new]
            known[new] = -_sum([field.zero, *given]) / pivot
    return [known[i] for i in range(len(columns))]


def _sum(values: list[Factored]) -> Factored:
    factor, poly = added(as_parts(values))
    return factor * Factored.of(factor.ring, poly)


def _certificate(coefficients: list[Factored], steps: list[list[_Step]], A: Factored) -> Part:
    """The sum of all that was shifted. The remainders add up to 0, so they may be taken off."""
    one, plain, lessened = A.ring.one, list[Part](), list[Part]()
    for a, (first, *later) in zip(coefficients, steps):
        plain += [(a * step.whole[0], step.whole[1]) for step in later]
        lessened += [(-a * first.remainder, one)] * bool(first.remainder)
        quotients = filter(None, (step.quotient for step in later))
        lessened += [(a * A * factor, poly) for factor, poly in quotients]
    factor, poly = cancelled(added(min(plain, lessened, key=len) or [(A - A, one)]), 0)
    return factor, A.ring.reduce(poly)
