"""The reduction in x, against the general solver and against sums."""

import pytest
from sympy import binomial, factorial, rf
from sympy.abc import a, b, k, n, x

import opfamilies as op
from opfamilies.proofs.summands import ShiftedMember, Summands
from opfamilies.telescoping import newton
from opfamilies.telescoping.problem import Problem
from opfamilies.telescoping.solver import solve
from opfamilies.terms.reader import read_terms


def three_term_problem(sequence, offsets=(1, 0, -1)):
    summands = Summands([sequence])
    left = [(summands.lattice(sequence), ShiftedMember(sequence))]
    members = [ShiftedMember(sequence, j) for j in offsets]
    return summands.problem([left, *summands.columns(members)], formal=False)


def second_structure_problem(sequence):
    summands, r = Summands([sequence]), sequence.definition.operator.order
    band = [ShiftedMember(sequence.derivative(r), j) for j in range(r, -r - 1, -1)]
    return summands.problem(summands.columns([ShiftedMember(sequence), *band]), formal=False)


@pytest.mark.parametrize("build", [three_term_problem, second_structure_problem])
@pytest.mark.parametrize(
    "cls", [op.Jacobi, op.Hahn, op.ContinuousDualHahn, op.Racah, op.BigQJacobi, op.AlSalamChihara]
)
def test_both_solvers_find_the_same(cls, build):
    problem = build(cls()._sequence)
    quick, [general] = newton.expansion(problem), solve(problem)
    assert all(u.equals(v) for u, v in zip(quick.coefficients, general.coefficients))
    assert quick.certificate.equals(general.certificate)


def test_a_band_that_is_too_short_is_not_accepted():
    assert newton.expansion(three_term_problem(op.Jacobi()._sequence, (1, 0))) is None


@pytest.mark.parametrize(
    "term",
    [
        binomial(n, k) * rf(a, k) / rf(x, k),
        binomial(n, k) * rf(x, k) * rf(b - x, n - k),
        binomial(n, k) * (x**2 + 1) ** k / factorial(k),
    ],
    ids=str,
)
def test_other_shapes_are_left_to_the_general_solver(term):
    field, [[f]] = read_terms([term], [k, n])
    terms = [f * field.read(x), f.shifted(n, 1), f, f.shifted(n, -1)]
    assert newton.expansion(Problem.of(terms, k, (x,))) is None
