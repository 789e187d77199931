"""Parameters at which a generic formula fails, and parameters that must be refused."""

import copy
import itertools
import pickle
from dataclasses import replace
from fractions import Fraction

import pytest
import sympy as sp
from helpers import R, a, assert_coefficients, assert_holds_exactly, b, c, d, half, q, same
from sympy import Eq, I, factorial, rf, sqrt

import opfamilies as op
from opfamilies import k, m, n, s, x


@pytest.mark.parametrize(
    ("P", "name", "closed", "valid_from", "low"),
    [
        (op.ChebyshevT(), "alpha", half, 1, 1),
        (op.Jacobi(-half, -half).monic(), "gamma", R(1, 4), 2, half),
        (op.Jacobi(half, -half).monic(), "beta", 0, 1, -half),
        (op.Jacobi(a, -a).monic(), "beta", 0, 1, -a),
        (op.ChebyshevT().orthonormal(), "gamma", half, 2, sqrt(2) / 2),
    ],
    ids=str,
)
def test_formula_that_fails_at_low_degree(P, name, closed, valid_from, low):
    relation = P.three_term()
    assert (getattr(relation, name), relation.valid_from) == (closed, valid_from)
    assert getattr(relation.at(valid_from - 1), name) == low
    assert f"n >= {valid_from}" in str(relation) and rf"n \ge {valid_from}" in relation.latex()
    assert all(relation.at(j).verify() and relation.at(j).check() for j in range(4))


GRID = [-3, -2, R(-3, 2), -1, -half, 0, half, 1]


@pytest.mark.parametrize("alpha", GRID)
def test_ranges_are_true_on_a_grid_of_jacobi_parameters(alpha):
    """Against the explicit sum of Szego, which has no singular parameters."""
    for beta, deriver in itertools.product(GRID, ("three_term", "second_structure_relation")):

        def P(j, beta=beta):
            terms = (
                sp.binomial(j + alpha, j - i)
                * sp.binomial(j + beta, i)
                * ((x - 1) / 2) ** i
                * ((x + 1) / 2) ** (j - i)
                for i in range(j + 1)
            )
            return sp.Poly(sum(terms), x)

        relation = getattr(op.Jacobi(alpha, beta), deriver)()
        for j in (relation.valid_from, relation.valid_from + 1):
            three = deriver == "three_term"
            right = sum(
                (P(j + i) if three else P(j + i).diff(x)) * c.subs(n, j)
                for i, c in relation.coefficients.items()
            )
            assert (P(j) * (x if three else 1) - right).is_zero, (alpha, beta, j)


@pytest.mark.parametrize(
    "P",
    [
        op.Jacobi(a, a),
        op.Laguerre(k),
        op.Laguerre(m),
        op.Laguerre(sqrt(2)),
        op.Wilson(s, k, 1, 2),
        op.Jacobi(1 + I, 1 - I),
        op.Jacobi(sp.sin(a) ** 2, sp.cos(a) ** 2 - 2),
        op.Jacobi(sqrt(2), -sqrt(2) - 1),
        op.AskeyWilson(a, b, 0, 0, q),
        op.AskeyWilson(0, b, c, d, q),
        op.AskeyWilson(a, a, a, a, q**2),
        op.AskeyWilson(1, -1, sqrt(q), -sqrt(q), q).monic(),
        op.MeixnerPollaczek(1, sp.pi / 2),
        op.QLaguerre(0.123456, 0.7),
        op.LittleQJacobi(a, b, sp.exp(-c)),
        op.QHermite(3),
        op.QHermite(-half),
        op.Gegenbauer(0).monic(),
        op.Hahn(-half, -half, 4).monic(),
        op.Pollaczek(sqrt(2), 1),
        op.AlSalamCarlitzI(0, q),
    ],
    ids=str,
)
def test_unusual_parameters(P):
    relation = P.three_term()
    assert relation.verify() and relation.check()
    assert all(relation.at(j).check() for j in range(3))


def test_parameters_are_not_captured():
    P = op.Laguerre(k)
    assert same(P.three_term().beta, 2 * n + k + 1)
    [index] = P.summand.free_symbols - {n, k, x}
    assert same(sum(P.summand.subs({n: 2, index: i}) for i in range(3)), P.polynomial(2))
    connection = op.Laguerre(m).connection(P)
    assert connection.closed_form.subs({n: 1, connection.index: 0}) == m - k


def test_askey_wilson_with_zeros_is_al_salam_chihara():
    expected = {1: half, 0: (a + b) * q**n / 2, -1: (1 - q**n) * (1 - a * b * q ** (n - 1)) / 2}
    for P in (op.AskeyWilson(a, b, 0, 0, q), op.AskeyWilson(0, 0, a, b, q)):
        assert_coefficients(P.three_term(), expected)
        assert same(P.polynomial(1), 2 * x - a - b)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: op.Laguerre(n).three_term(), "degree"),
        (lambda: op.Laguerre(x).three_term(), "variable"),
        (lambda: op.Laguerre(sp.Symbol("n", integer=True)).three_term(), "degree"),
        (lambda: op.QHermite(0), "q must not be 0"),
        (lambda: op.QHermite(1), "root of unity"),
        (lambda: op.QHermite(-1), "root of unity"),
        (lambda: op.QHermite(I), "root of unity"),
        (lambda: op.Charlier(0), "denominator"),
        (lambda: op.Meixner(b, 1), "lower degree"),
        (lambda: op.Pollaczek(-1, b), "lattice"),
        (lambda: op.Laguerre("a"), "number or a SymPy"),
        (lambda: op.Laguerre(float("nan")), "finite"),
        (lambda: op.Laguerre(sp.oo), "finite"),
        (lambda: op.Laguerre(1, 2), "1 parameters"),
        (lambda: op.Laguerre(beta=1), "unknown"),
        (lambda: op.Krawtchouk(R(1, 3), 5).polynomial(6), "ends at degree 5"),
        (lambda: op.Krawtchouk(R(1, 3), 5).monic().three_term().at(5), "ends at degree 5"),
        (lambda: op.Jacobi(0, -2).monic().polynomial(1), "leading coefficient vanishes"),
        (lambda: op.Jacobi(-1, -1).monic().polynomial(1), "no limit"),
        (lambda: op.Racah(-3, -3, R(-3, 2), -2).polynomial(3), "ends at degree 2"),
        (lambda: op.Hahn(-9, -9, 3).orthonormal(), "squared norm is -"),
        (lambda: op.Hermite().polynomial(2.5), "integer"),
        (lambda: op.Hermite().scaled(x), "free of x"),
        (lambda: op.Jacobi(-2, 0).norm, "alpha > -1"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(op.ParameterError, match=cause):
        make()


@pytest.mark.parametrize(
    ("P", "last"),
    [
        (op.Krawtchouk(R(1, 3), 5), 4),
        (op.Hahn(a, b, 10**6).monic(), 10**6 - 1),
        (op.Racah(-4, b, c, d), 2),
        (op.QHahn(a, b, 3, q), 2),
        (op.QRacah(a, b, 16, d, half), 2),
        (op.Bessel(-18), 7),
        (op.PseudoJacobi(a, 4), 3),
        (op.Hermite().scaled(factorial(5 - n)), 4),
        (op.Hahn(), None),
        (op.Bessel(R(-15, 2)).orthonormal(), 2),
    ],
    ids=str,
)
def test_upper_end(P, last):
    relation = P.three_term()
    assert relation.valid_to == last
    assert relation.check()


def test_summand_is_right_at_the_exceptional_degrees():
    P = op.ChebyshevT().monic()
    sums = [sum(P.summand.subs({n: j, k: i}) for i in range(j + 1)).expand() for j in range(3)]
    assert sums == [1, x, x**2 - half]


def test_an_undefined_function_as_a_parameter():
    f = sp.Function("f")(a)
    assert op.Laguerre(f).three_term().beta == 2 * n + f + 1


def test_limits_of_singular_series():
    assert op.Jacobi(-2, -2).polynomial(5).subs(x, half) == R(27, 512)
    assert op.Jacobi(0, -2).polynomial(3) == x**3 / 2 + 3 * x**2 / 4 - R(1, 4)
    assert op.Jacobi(0, -2).polynomial(1) == 1
    assert op.Laguerre(-2).polynomial(3) == -(x**3) / 6 + x**2 / 2
    assert_holds_exactly(op.Laguerre(-2).equation(), range(4))


def test_numbers_are_read_as_written():
    assert (
        op.Jacobi(0.1, Fraction(1, 3))
        == op.Jacobi(beta=R(1, 3), alpha=sp.Float(0.1))
        == op.Jacobi(R(1, 10), R(1, 3))
    )
    assert op.Laguerre(0.5 + 0.1j).parameters == {"alpha": half + I / 10}


def test_families_are_values():
    P = op.Jacobi(a, 1).monic().scaled(rf(a, n)).derivative()
    assert pickle.loads(pickle.dumps(P)) == copy.deepcopy(P) == P != P.monic()
    assert len({P, op.Jacobi(a, 1).monic().scaled(rf(a, n)).derivative()}) == 1
    assert pickle.loads(pickle.dumps(P(n, x))) == P(n, x)
    with pytest.raises(AttributeError):
        P.operator = "q"


@pytest.mark.parametrize(
    "derive",
    [
        lambda: op.Jacobi(a, b).three_term(),
        lambda: op.ChebyshevT().three_term().at(0),
        lambda: op.Charlier(a).equation(),
        lambda: op.Laguerre(a).first_structure_relation(),
        lambda: op.Laguerre(a).second_structure_relation(),
        lambda: op.Jacobi(a, b).parameter_shift(beta=1),
        lambda: op.Laguerre(a).in_terms_of(op.Laguerre(a + 1)),
        lambda: op.Monomials().connection(op.QHermite(q)).recurrence,
        lambda: op.prove(sp.Eq(op.Hermite()(n, -x), (-1) ** n * op.Hermite()(n, x))),
        lambda: op.zeilberger(sp.binomial(n, k) ** 2, n, k),
        lambda: op.extended_zeilberger([sp.factorial(k), k * sp.factorial(k)], k)[0],
    ],
)
def test_results_can_be_sent_to_other_processes(derive):
    result = derive()
    for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert (repr(twin), twin.coefficients) == (repr(result), result.coefficients)
        assert twin.verify()


def test_sympys_latex_prints_a_relation():
    assert sp.latex(op.Hermite().three_term()).startswith(r"x\, H_{n}(x) = \frac{1}{2}")


def test_algebraic_factors_are_gathered():
    shift = op.QMeixnerPollaczek(0, 3, half).parameter_shift(0, 1)
    assert not any(c.has(sp.Add) for c in shift.coefficients.values()) and shift.check()


def test_members_behave_in_sympy():
    member = op.Jacobi(a, b).scaled(2**n)(n + 1, x)
    assert member.free_symbols == {a, b, n, x}
    assert member.subs({n: 1, a: 0, b: 0}).doit() == 4 * sp.legendre(2, x)
    assert member.subs(n, -2).doit() == op.Hermite()(-1, x) == 0
    assert sp.latex(op.Jacobi()(n, x)) == r"P_{n}^{(\alpha, \beta)}(x)"
    assert "H_n(x)" in sp.pretty(op.Hermite()(n, x) + 1)
    assert op.Hermite()(2, half).evalf() == -1.0


def test_coefficients_read_like_the_books():
    relation = op.AskeyWilson(a, b, c, d, q).three_term()
    assert 1 - a * b * q ** (n - 1) in sp.Mul.make_args(relation.gamma)
    assert "(1 - a*b*q**(n - 1))" in str(relation)
    for P in (op.Wilson(), op.Racah(), op.AskeyWilson(), op.QRacah(), op.Hahn()):
        terms = sp.Add.make_args(P.three_term().beta)
        assert all(
            len(sp.Add.make_args(f.as_base_exp()[0])) <= 6
            for t in terms
            for f in sp.Mul.make_args(t)
        )


@pytest.mark.parametrize(
    "P", [op.Hermite(), op.Wilson(), op.AskeyWilson(), op.Hahn(1, 2, 200)], ids=str
)
@pytest.mark.parametrize("j", [1, 0, -1])
def test_a_coefficient_off_by_1e_12_fails(P, j):
    relation = P.three_term()
    left, right = relation.as_equation().args
    assert not op.check(Eq(left, right + R(1, 10**12) * P(n + j, x)))
    relation.coefficients[j] += R(1, 10**12)
    assert not relation.verify() and not relation.check()
    assert P.three_term().verify()


def test_a_wrong_proof_does_not_verify():
    proof = op.Jacobi().three_term()._generic.proof
    solution, two = proof.solution, proof.field.number(2)
    first, *rest = solution.coefficients
    for wrong in (
        replace(solution, cofactor=solution.cofactor * two),
        replace(solution, coefficients=(first * two, *rest)),
    ):
        assert not replace(proof, solution=wrong).verify()


def test_check_of_other_equations():
    H, P = op.Hermite(), op.Jacobi(a, b)
    assert op.check(Eq(P(n, -x), (-1) ** n * op.Jacobi(b, a)(n, x))) and not op.check(
        Eq(P(n, -x), (-1) ** n * P(n, x))
    )
    assert op.check(Eq(H(2 * n + 1, 0), 0)) and not op.check(Eq(H(2 * n, 0), 0))
    assert op.check(
        Eq(H(n, x + a), sp.Sum(sp.binomial(n, m) * H(m, x) * (2 * a) ** (n - m), (m, 0, n)))
    )
    # The series cancels to hundreds of digits here.
    assert op.check(op.QHermite(R(1, 100)).three_term().as_equation(), degrees=[20])
    with pytest.raises(op.ParameterError):
        op.check("P = P")
