"""The solver finds the antidifferences that were put in, and no others."""

import sympy as sp
from helpers import R, a
from hypothesis import given
from hypothesis import strategies as st

from opfamilies import k
from opfamilies.notation.factored import to_sympy
from opfamilies.telescoping.problem import Problem
from opfamilies.telescoping.screening import dimension
from opfamilies.telescoping.solver import solve
from opfamilies.terms.reader import read_terms

# Each with its shift quotient.
KERNELS = [
    (sp.factorial(k), k + 1),
    (a**k, a),
    (sp.rf(a, k) / sp.factorial(k) ** 2, (a + k) / (k + 1) ** 2),
]


def problem_of(*terms):
    return Problem.of([parts[0] for parts in read_terms(terms, [k])[1]], k)


@given(
    st.sampled_from(KERNELS),
    st.lists(st.integers(-3, 3), min_size=1, max_size=3).filter(any),
    st.integers(1, 4),
)
def test_a_planted_certificate(pair, coefficients, pole):
    kernel, ratio = pair
    g = sum(c * k**i for i, c in enumerate(coefficients)) / (k + pole)
    factor = sp.factor(g.subs(k, k + 1) * ratio - g)
    problem = problem_of(factor * kernel)
    (solution,) = solve(problem)
    found = to_sympy(problem.field, solution.certificate / problem.multiples[0])
    assert dimension(problem) == 1 and (found * factor - g).subs({k: R(31, 3), a: R(2, 7)}) == 0


def test_only_a_combination_telescopes():
    assert solve(problem_of(sp.factorial(k))) == []
    problem = problem_of(k**2 * sp.factorial(k), sp.factorial(k))
    (solution,) = solve(problem)
    assert [to_sympy(problem.field, c) for c in solution.coefficients] == [1, 1]
