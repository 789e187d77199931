"""The extended Zeilberger algorithm of Chen, Hou and Mu, ordinary and q.

The left side L of Gosper's equation is triangular on the powers of k. So each right side is
reduced by it, and only the remainders enter a linear system, in the a_i alone.
"""

from dataclasses import dataclass

from ..algebra.factored import Factored, cleared
from ..algebra.nullspace import echelon, null_space
from ..algebra.ring import Poly, content
from ..algebra.sums import added, as_parts
from ..errors import NoRelation
from .gosper_equation import GosperEquation
from .problem import Problem, Solution


@dataclass
class _Reduced:
    """scale * side = L[y] + remainder. `y` is None where only the remainder is wanted."""

    scale: Factored
    y: Poly | None
    remainder: Poly


def solve(problem: Problem, order: list[int] | None = None) -> list[Solution]:
    """A basis of all solutions, each checked, in echelon form for the given order of the terms."""
    field, count = problem.field, len(problem.terms)
    if not any(problem.multiples):
        basis = [tuple(field.number(int(i == j)) for j in range(count)) for i in range(count)]
        return [Solution(problem, vector, field.ring.zero, field.one) for vector in basis]
    reducer = _Reducer(GosperEquation.of(problem))
    columns, units = _columns(reducer)
    columns += _spare_columns(reducer, columns)
    rows = field.ring.split(columns, [reducer.variable, *problem.free_of])
    vectors = [
        [v / unit for v, unit in zip(vector, units)]
        for vector in null_space(field.ring, rows, len(columns), unconfirmed=True)
    ]
    candidates = echelon(vectors, order or list(range(count)))
    solutions = [found for a in candidates if (found := _with_certificate(reducer, a))]
    if not all(solution.telescopes() for solution in solutions):
        raise NoRelation("a solution of the linear system failed its proof; please report this")
    return solutions


def _columns(reducer: "_Reducer") -> tuple[list[Poly], list[Factored]]:
    """The remainders of the right sides, and the units: the unknown of column i is a_i units[i]."""
    equation, field, reduced = reducer.equation, reducer.field, reducer.sides
    # Only the parts of the scales that involve x must be made equal. The rest goes to the unknown.
    moving = [r.scale.involving(equation.problem.free_of) ** -1 for r in reduced]
    columns = [r.remainder * cofactor for r, cofactor in zip(reduced, cleared(moving)[1])]
    return columns, [
        (s or field.one) / r.scale / f for r, f, s in zip(reduced, moving, equation.scales)
    ]


def _spare_columns(reducer: "_Reducer", columns: list[Poly]) -> list[Poly]:
    """The coefficient z of k^exceptional in y is one more unknown, and it may depend on x.

    Once its column is primitive, z is a polynomial in x by Gauss's lemma, of known degree. Its
    coefficients then join the a_i. Eliminating z instead would make every entry swell.
    """
    ring, free_of = reducer.field.ring, reducer.equation.problem.free_of
    if reducer.spare is None:
        return []
    spare = reducer.spare.remainder
    spare = spare / content(ring.coefficients(spare, reducer.variable))
    multiples = [spare]
    for v in free_of:
        room = max(column.degrees()[v] for column in columns) - spare.degrees()[v]
        multiples = [column * ring.gens[v] ** e for column in multiples for e in range(room + 1)]
    return multiples


def _with_certificate(reducer: "_Reducer", coefficients: list[Factored]) -> Solution | None:
    """None if a remainder is left."""
    equation, ring = reducer.equation, reducer.field.ring
    weights = [a * scale for a, scale in zip(coefficients, equation.scales)]
    r = (_combined if reducer.keeps_y else _reduced_again)(reducer, weights)
    if reducer.spare is not None and not r.remainder.is_zero():
        entry, pivot = (
            ring.coefficients(p, reducer.variable)[-1]
            for p in (r.remainder, reducer.spare.remainder)
        )
        reducer.subtract(r, entry, pivot, reducer.spare.y, reducer.spare.remainder)
    if not r.remainder.is_zero():
        return None
    cofactor = equation.cofactor / r.scale
    return Solution(equation.problem, tuple(coefficients), ring.reduce(r.y), cofactor)


def _combined(reducer: "_Reducer", weights: list[Factored]) -> _Reduced:
    common, polys = cleared([w / r.scale for w, r in zip(weights, reducer.sides)])
    y = sum(c * r.y for c, r in zip(polys, reducer.sides))
    remainder = sum(c * r.remainder for c, r in zip(polys, reducer.sides))
    return _Reduced(common**-1, y, reducer.field.ring.reduce(remainder))


def _reduced_again(reducer: "_Reducer", weights: list[Factored]) -> _Reduced:
    """With many parameters each y is large, while much cancels in the combined right side."""
    factor, side = added(as_parts([w * s for w, s in zip(weights, reducer.equation.sides)]))
    moving = factor.involving([reducer.variable])
    start = _Reduced(moving / factor, reducer.field.ring.zero, side * moving.fraction()[0])
    return reducer.reduce(start)


class _Reducer:
    def __init__(self, equation: GosperEquation) -> None:
        self.equation, self.field = equation, equation.problem.field
        self.variable = self.field.shift.variable(equation.problem.index)
        self.k = self.field.ring.gens[self.variable]
        self.a, self.b = equation.a.fraction()[0], equation.b.fraction()[0]
        self._images: dict[int, tuple[Poly, Poly, Poly]] = {}
        # What is left of L[k^exceptional], unless that is nothing.
        self.spare: _Reduced | None = None
        if equation.exceptional is not None:
            y, image, _ = self.image(equation.exceptional)
            spare = self.reduce(_Reduced(self.field.one, -y, image))
            self.spare = None if spare.remainder.is_zero() else spare
        self.keeps_y = self._is_y_small()
        y = self.field.ring.zero if self.keeps_y else None
        self.sides = [
            self.reduce(_Reduced(self.field.one, y, s.fraction()[0])) for s in equation.sides
        ]

    def _is_y_small(self) -> bool:
        """With one parameter, and numbers for pivots, nothing swells."""
        equation = self.equation
        used = equation.a.support.union(*(v.support for v in (equation.b, *equation.sides)))
        return len(used) <= 2 and equation.exceptional is None and self.image(0)[2].is_constant()

    def image(self, d: int) -> tuple[Poly, Poly, Poly]:
        """(y, L[y], its pivot), for y = k^d times the denominator of q^d."""
        if d not in self._images:
            over, under = (self.field.shift.multiplier**d).fraction()
            moved = over * (self.k + self.field.shift.addend) ** d
            y = under * self.k**d
            image = self.field.ring.reduce(self.a * moved - self.b * y)
            self._images[d] = y, image, image // self.k ** max(d + self.equation.rise, 0)
        return self._images[d]

    def reduce(self, r: _Reduced) -> _Reduced:
        r.remainder = self.field.ring.reduce(r.remainder)
        top = int(r.remainder.degrees()[self.variable]) - self.equation.rise
        for d in range(min(self.equation.bound, top), -1, -1):
            if d == self.equation.exceptional:
                continue
            entry = r.remainder // self.k ** (d + self.equation.rise) % self.k
            if not entry.is_zero():
                y, image, pivot = self.image(d)
                self.subtract(r, entry, pivot, -y, image)
        return r

    def subtract(self, r: _Reduced, entry: Poly, pivot: Poly, y: Poly, remainder: Poly) -> None:
        """Take entry/pivot times the identity 0 = L[y] + remainder from `r`, without fractions."""
        keep, drop = pivot, entry
        if not pivot.is_constant():
            common = entry.gcd(pivot)
            keep, drop = pivot / common, entry / common
        if keep.is_constant():
            drop = drop / keep.leading_coefficient()
        else:
            r.scale = r.scale * self.field.factor(keep)
            r.remainder = r.remainder * keep
            r.y = None if r.y is None else r.y * keep
        if r.y is not None:
            r.y = r.y - drop * y
        r.remainder = self.field.ring.reduce(r.remainder - drop * remainder)
