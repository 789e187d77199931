"""The extended Zeilberger algorithm of Chen, Hou and Mu, ordinary and q.

The left side L of Gosper's equation is triangular on the powers of k. So each right side is
reduced by it, and only the remainders enter a linear system, in the a_i alone.
"""

from dataclasses import dataclass

from ..algebra.factored import Factored, cleared, common_factor
from ..algebra.nullspace import echelon, null_space
from ..algebra.ring import Poly
from ..errors import NoRelation
from .gosper_equation import GosperEquation
from .problem import Problem, Solution


@dataclass
class _Reduced:
    """scale * side = L[y] + remainder."""

    scale: Factored
    y: Poly
    remainder: Poly


def solve(problem: Problem, order: list[int] | None = None) -> list[Solution]:
    """A basis of all solutions, each checked, in echelon form for the given order of the terms."""
    field, count = problem.field, len(problem.terms)
    if not any(problem.multiples):
        units = [tuple(field.number(int(i == j)) for j in range(count)) for i in range(count)]
        return [Solution(problem, unit, field.ring.zero, field.one) for unit in units]
    equation = GosperEquation.of(problem)
    reduced = _reduce_all(equation)
    # The unknown of column i is a_i * units[i], which leaves out all that is free of x.
    moving = [r.scale.involving(problem.free_of) ** -1 for r in reduced]
    common = common_factor(moving)
    columns = [r.remainder * (f / common).fraction()[0] for r, f in zip(reduced, moving)]
    units = [(s or field.one) / r.scale / f for s, r, f in zip(equation.scales, reduced, moving)]
    variables = [field.running(problem.index), *problem.free_of]
    vectors = null_space(field.ring, field.ring.split(columns, variables), count)
    vectors = [[v / unit for v, unit in zip(vector, units)] for vector in vectors]
    vectors = echelon(vectors, order or list(range(count)))
    solutions = [_with_certificate(equation, reduced, vector) for vector in vectors]
    if not all(solution.telescopes() for solution in solutions):
        raise NoRelation("a solution of the linear system failed its proof; please report this")
    return solutions


def _with_certificate(
    equation: GosperEquation, reduced: list[_Reduced], vector: list[Factored]
) -> Solution:
    weights = [a * scale / r.scale for a, scale, r in zip(vector, equation.scales, reduced)]
    common, polys = cleared(weights)
    y = sum((poly * r.y for poly, r in zip(polys, reduced)), common.ring.zero)
    return Solution(equation.problem, tuple(vector), common.ring.reduce(y), common * equation.cofactor)


def _reduce_all(equation: GosperEquation) -> list[_Reduced]:
    field = equation.problem.field
    reducer = _Reducer(equation)
    reduced = [
        reducer.reduce(_Reduced(field.one, field.ring.zero, side.fraction()[0]), equation.bound)
        for side in equation.sides
    ]
    if equation.exceptional is None:
        return reduced
    # The coefficient of k^exceptional in y is one more unknown. Unlike the a_i it may depend on
    # x, so it is eliminated before the remainders are split by powers of x.
    d = equation.exceptional
    y, image = reducer.image(d)
    spare = reducer.reduce(_Reduced(field.one, -y, image), d - 1)
    if spare.remainder.is_zero():
        return reduced
    coefficients = field.ring.coefficients(spare.remainder, reducer.variable)
    row = min((i for i, c in enumerate(coefficients) if len(c)), key=lambda i: len(coefficients[i]))
    for r in reduced:
        entry = field.ring.coefficients(r.remainder, reducer.variable)[row : row + 1]
        if entry and not entry[0].is_zero():
            reducer.subtract(r, entry[0], coefficients[row], spare.y, spare.remainder)
    return reduced


class _Reducer:
    def __init__(self, equation: GosperEquation) -> None:
        self.equation, self.field = equation, equation.problem.field
        self.variable = self.field.running(equation.problem.index)
        self.k = self.field.ring.gens[self.variable]
        self.a, self.b = equation.a.fraction()[0], equation.b.fraction()[0]
        self._images: dict[int, tuple[Poly, Poly]] = {}

    def image(self, d: int) -> tuple[Poly, Poly]:
        """(y, L[y]) for a multiple y of k^d; the factor clears the denominator of q^d."""
        if d not in self._images:
            if self.field.q is None:
                moved, under = (self.k + 1) ** d, self.field.ring.one
            else:
                over, under = (self.field.base**d).fraction()
                moved = over * self.k**d
            y = under * self.k**d
            self._images[d] = y, self.field.ring.reduce(self.a * moved - self.b * y)
        return self._images[d]

    def reduce(self, r: _Reduced, top: int) -> _Reduced:
        r.remainder = self.field.ring.reduce(r.remainder)
        for d in range(top, -1, -1):
            if d == self.equation.exceptional:
                continue
            power = self.k ** (d + self.equation.rise)
            entry = r.remainder // power % self.k
            if not entry.is_zero():
                y, image = self.image(d)
                self.subtract(r, entry, image // power, -y, image)
        return r

    def subtract(self, r: _Reduced, entry: Poly, pivot: Poly, y: Poly, remainder: Poly) -> None:
        """Take entry/pivot times the identity 0 = L[y] + remainder from `r`, without fractions."""
        common = entry.gcd(pivot)
        keep, drop = pivot / common, entry / common
        if keep.is_constant():
            drop = drop / keep
        else:
            r.scale = r.scale * self.field.factor(keep)
            r.y, r.remainder = r.y * keep, r.remainder * keep
        r.y = r.y - drop * y
        r.remainder = self.field.ring.reduce(r.remainder - drop * remainder)
