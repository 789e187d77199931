"""Telescoping in several dimensions: v + sum of c_j w_j = g(k+1) - g(k), for vectors.

In one dimension this is the problem of Chen, Hou and Mu. In more (Chyzak 2000), a generous
denominator for g is guessed and the system is solved modulo a prime (Koutschan 2010). That shows
the few unknowns that matter, and those are then found exactly. A wrong guess can only cost a proof.
"""

from dataclasses import dataclass

from ..algebra.factored import Factored, cleared, common_factor, product
from ..algebra.modular import Reduction, Residue, first_dependence, random_point, residue_polynomial
from ..algebra.nullspace import null_space
from ..algebra.ring import Prime
from ..algebra.semifactored import SemiFactored
from ..bounds import limits
from ..errors import Unproved
from ..telescoping.problem import Problem
from ..telescoping.screening import involved
from ..telescoping.solver import solve
from ..terms.normal_form import gosper_form
from .space import ZERO, Monomial, Space, Vector, vector_sum

# By how much the degree of g may exceed that of the vectors, and in the q-case also fall short.
_SPARE_DEGREE = 3


@dataclass(frozen=True, eq=False)
class Telescoping:
    """sum of coefficients[j] * vectors[j] = g(k+1) - g(k), where g is the certificate."""

    space: Space
    position: int
    vectors: list[Vector]
    coefficients: list[Factored]
    certificate: Vector

    def holds(self) -> bool:
        left = [v * c for v, c in zip(self.vectors, self.coefficients)]
        ahead = self.space.shifted(self.certificate, self.position)
        return not vector_sum([*left, self.certificate, -ahead])


def closure(space: Space, vector: Vector, position: int) -> list[Monomial]:
    """The monomials of the vector and of all its shifts."""
    found = list(vector.entries)
    for monomial in found:
        found += [m for m in space.step(monomial, position).entries if m not in found]
        if len(found) > limits.dimension:
            raise Unproved(
                f"a summand spans more than limits.dimension = {limits.dimension} dimensions"
            )
    return found


def telescoping(space: Space, position: int, vectors: list[Vector]) -> Telescoping | None:
    """A relation in which the first vector has the coefficient 1, if we find one."""
    basis = list(dict.fromkeys(m for v in vectors for m in closure(space, v, position)))
    if len(basis) == 1:
        return _scalar(space, position, vectors, basis[0])
    return _System(space, position, vectors, basis).solve()


def with_coefficients(
    space: Space, position: int, vectors: list[Vector], coefficients: list[Factored]
) -> Telescoping | None:
    """The relation with these coefficients, if we find a certificate for it."""
    combined = vector_sum(v * c for v, c in zip(vectors, coefficients))
    found = telescoping(space, position, [combined]) if combined else None
    if combined and found is None:
        return None
    return Telescoping(space, position, vectors, coefficients, found.certificate if found else ZERO)


def _scalar(
    space: Space, position: int, vectors: list[Vector], monomial: Monomial
) -> Telescoping | None:
    field = space.field
    ratio = space.step(monomial, position).entries[monomial].factored()
    multiples = [v.entries[monomial].factored() for v in vectors]
    problem = Problem.of_multiples(field, field.indices[position], ratio, multiples)
    solutions = solve(problem) if involved(problem)[0] else []
    if not solutions or not solutions[0].coefficients[0]:
        return None
    found = solutions[0]
    g = SemiFactored.of(found.cofactor, found.numerator)
    return Telescoping(
        space, position, vectors, list(found.coefficients), Vector({monomial: g} if g else {})
    )


class _System:
    def __init__(
        self, space: Space, position: int, vectors: list[Vector], basis: list[Monomial]
    ) -> None:
        self.space, self.position, self.vectors, self.basis = space, position, vectors, basis
        self.field = field = space.field
        self.index = field.indices[position]
        self.variable, self.shift = field.shift.variable(self.index), field.shift(self.index)
        self.steps = [self._column(space.step(m, position)) for m in basis]
        self.sides = [self._column(v) for v in vectors]

    def _column(self, vector: Vector) -> list[Factored]:
        entries = vector.entries
        return [entries[m].factored() if m in entries else self.field.zero for m in self.basis]

    def _poles(self, columns: list[list[Factored]]) -> Factored:
        values = [self.field.one, *(c for column in columns for c in column)]
        return common_factor(values).involving([self.variable]) ** -1

    def _denominator(self) -> Factored:
        """What the vectors have, what the shift brings in, and what Gosper's form would."""
        field, own = self.field, self._poles(self.sides)
        back, matrix = field.shift(self.index, -1), self._poles(self.steps)
        guesses = [own, back(own), back(matrix), matrix, back(matrix) * own]
        for i, column in enumerate(self.steps):
            if column[i] and sum(map(bool, column)) == 1:
                ratio = column[i] * own / self.shift(own)
                guesses.append(own * gosper_form(field, ratio, self.index).c)
        least = common_factor([guess.involving([self.variable]) ** -1 for guess in guesses]) ** -1
        fixed = field.shift.fixed_prime(self.index)
        return least * field.generator(self.variable, _SPARE_DEGREE * (fixed is not None))

    def solve(self) -> Telescoping | None:
        ansatz = self._screened()
        if ansatz is None:
            return None
        field, count = self.field, len(self.vectors)
        columns = [*self.sides]
        for i, value in ansatz:  # the column of g(k) - g(k+1)
            ahead = self.shift(value)
            columns.append(
                [value - ahead * c if j == i else -ahead * c for j, c in enumerate(self.steps[i])]
            )
        # What is free of k goes to the unknown, which keeps the entries small.
        units = [
            common_factor(column).part(lambda p: not p.degrees[self.variable]) for column in columns
        ]
        rows = [
            row
            for entries in zip(*columns)
            for row in field.ring.split(
                cleared([e / u for e, u in zip(entries, units)])[1], [self.variable]
            )
        ]
        solutions = [
            v for v in null_space(field.ring, rows, len(columns), unconfirmed=True) if v[0]
        ]
        if not solutions:
            return None
        values = [c / u for c, u in zip(solutions[0], units)]
        values = [c / values[0] for c in values]
        parts = zip(ansatz, values[count:])
        g = vector_sum(Vector({self.basis[i]: SemiFactored(value)}) * c for (i, value), c in parts)
        found = Telescoping(self.space, self.position, self.vectors, values[:count], g)
        return found if found.holds() else None

    def _screened(self) -> list[tuple[int, Factored]] | None:
        """The terms of g, up to constants: each a place in the basis and a rational function."""
        field, point = self.field, random_point(self.field.ring, 40)
        if point is None:
            raise Unproved("a summand holds both special functions and cube or higher roots")
        image, bottom = Reduction(field.ring, self.variable, point), self._denominator()
        excess = max(c.degree(self.variable) for side in self.sides for c in side if c)
        size = bottom.degree(self.variable) + max(excess, 0) + _SPARE_DEGREE + 1
        limits.require("degree", size, "the degree of the certificate")
        ahead = [[c / self.shift(bottom) for c in column] for column in self.steps]
        common = self._poles([*ahead, *self.sides, [bottom**-1]])
        moved = image.x * image(field.shift.multiplier) + field.shift.addend
        columns = []
        for i, column in enumerate(ahead):
            here, there = image(common / bottom), [image(c * common) for c in column]
            for _ in range(size):
                columns.append([c - here if j == i else c for j, c in enumerate(there)])
                here, there = here * image.x, [c * moved for c in there]
        sides = [[image(c * common) for c in side] for side in reversed(self.sides)]
        weights = first_dependence(columns + sides)
        if weights is None:
            return None
        tops = [residue_polynomial(weights[i * size : (i + 1) * size]) for i in range(len(ahead))]
        return [(i, v) for i, top in enumerate(tops) for v in self._terms(top, bottom, image)]

    def _terms(self, top: Residue, bottom: Factored, image: Reduction) -> list[Factored]:
        """Divide out the primes that we can name, and take what is left power by power."""
        field, factors = self.field, [bottom**-1]
        for prime in self._candidates(bottom) if top else ():
            factor = Factored.of_prime(field.ring, prime)
            residue = image(factor)
            while residue.degree() > 0 and not top % residue:
                top = top // residue
                factors.append(factor)
        known = product(field.ring, factors)
        return [known * field.generator(self.variable, d) for d, c in enumerate(top.coeffs()) if c]

    def _candidates(self, bottom: Factored) -> list[Prime]:
        values = [
            c.involving([self.variable]) for column in self.steps + self.sides for c in column
        ]
        small = [v.part(lambda p: p.degrees[self.variable] <= 2) for v in values]
        shifts = [self.field.shift(self.index, by) for by in (0, -1, 1)]
        moved = [shift(v).involving([self.variable]) for shift in shifts for v in small]
        return list(dict.fromkeys(p for value in (bottom, *moved) for p in value.primes))
