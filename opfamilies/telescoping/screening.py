"""The telescoping problem modulo a prime: a fast look at which terms a solution involves.

It only chooses what to solve exactly, and proves nothing that is returned.
"""

from ..algebra.modular import Reduction, conditions, kernel, random_point
from .gosper_equation import GosperEquation
from .problem import Problem


def involved(problem: Problem) -> list[bool]:
    """For each term, whether its coefficient is nonzero in some solution."""
    basis = _solutions(problem)
    return [any(vector[i] for vector in basis) for i in range(len(problem.terms))]


def dimension(problem: Problem) -> int:
    """An upper bound for the number of independent solutions, which is nearly always sharp."""
    return len(_solutions(problem))


def _solutions(problem: Problem) -> list[list[int]]:
    field, count = problem.field, len(problem.terms)
    rows: list[list[int]] = []
    basis = [[int(i == j) for j in range(count)] for i in range(count)]
    point = random_point(field.ring, 40)
    if point is None or not any(problem.multiples):
        return basis
    equation = GosperEquation.of(problem)
    image = Reduction(field.ring, field.shift.variable(problem.index), point)
    while basis:
        # Each new value of x adds conditions, until it adds none.
        a, b = image(equation.a), image(equation.b)
        moved = image.x * image(field.shift.multiplier) + field.shift.addend
        columns = []
        for _ in range(equation.bound + 1):
            columns.append(a - b)
            a, b = a * moved, b * image.x
        rows += conditions(columns + [image(side) for side in equation.sides], count)
        before, basis = basis, kernel(rows, count)
        if not problem.free_of or len(basis) == len(before):
            break
        image.redraw(problem.free_of)
    return basis
