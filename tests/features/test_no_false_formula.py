"""Inputs that once gave a wrong answer, a wrong verdict or a needless refusal."""

import mpmath
import pytest
import sympy as sp
from helpers import N, R, a, b, c, close, direct, half, q
from sympy import Derivative, Eq, Limit, Sum, binomial, exp, factorial, oo, rf, sqrt

import opfamilies as op
from opfamilies import k, m, n, x

H, C = op.Hermite(), binomial
M = sp.Symbol("m", integer=True, nonnegative=True)


def test_gosper_keeps_the_factors_that_are_free_of_k():
    assert op.gosper(rf(a, n) * 2**k, k) == rf(a, n) * 2**k
    assert sp.expand(op.gosper(factorial(n) * k, k) - factorial(n) * k * (k - 1) / 2) == 0
    g = op.gosper(op.qpochhammer(a, q, n) * q**k, k, q)
    assert sp.cancel(g.subs({n: 2, k: 1}) - g.subs({n: 2, k: 0}) - (1 - a) * (1 - a * q)) == 0


def test_gosper_has_no_removable_singularity():
    W = C(n, k) * factorial(n) / (factorial(k) * factorial(a - k) * factorial(a + n))
    assert op.gosper(W.subs(n, n + 1) - W, k).subs({n: 0, k: 1, a: 3}) == R(-1, 48)
    assert op.gosper((-1) ** k * C(n, k), k).subs({n: 0, k: 1}) == 1


def test_a_scale_whose_formal_quotient_is_wrong_at_a_low_degree():
    scaled = H.scaled(rf(n, n))
    assert scaled.three_term().at(1).gamma == 1
    assert scaled.norm.subs(n, 1) == 2 * sqrt(sp.pi)
    closed = op.Laguerre(0).connection(op.Laguerre(a).scaled(rf(n, n))).closed_form
    assert closed.subs({n: 3, m: 0, a: half}) == R(-1, 16)


def test_symbols_are_not_taken_for_positive():
    with pytest.raises(op.Refuted) as refutation:
        op.prove(Eq(sqrt(a**2) * H(n, x), a * H(n, x), evaluate=False))
    assert refutation.value.counterexample[a].is_negative
    positive = sp.Symbol("a", positive=True)
    assert op.prove(Eq(sqrt(positive**2) * H(n, x), positive * H(n, x), evaluate=False)).verify()


@pytest.mark.parametrize("index", [M, m])
def test_an_integer_parameter(index):
    found = op.sum_recurrence(C(k, index), n, (k, 0, n))
    assert found.order == 0 and found.rhs.subs({n: 5, index: 2}) == 20
    assert found.closed_form.subs({n: 5, index: 2}) == 20


def test_a_pole_at_a_high_degree():
    relation = op.DiscreteQHermiteI(q).scaled(n - 250 + q**n - q**250).three_term()
    assert relation.valid_from > 249


@pytest.mark.parametrize("digits", [50, 5000])
def test_an_mpf_keeps_its_digits(digits):
    with mpmath.workdps(digits):
        value = mpmath.sqrt(2)
    assert abs(op.Laguerre(value).parameters["alpha"] ** 2 - 2) < R(1, 10 ** (digits - 2))


def test_two_symbols_of_one_name():
    with pytest.raises(op.ParameterError, match="two different symbols"):
        op.sum_recurrence(C(sp.Symbol("n", integer=True), k), n, (k, 0, n))


def test_false_identities_get_counterexamples():
    with pytest.raises(op.Refuted):
        op.prove(Eq(Limit(op.Jacobi(a, b)(n, 1 - 2 * x / b), b, oo), 7 * H(n, x)))
    false = Eq(Sum(op.Laguerre(a)(k, x), (k, 0, n)), op.Laguerre(a + 2)(n, x))
    with pytest.raises(op.Refuted) as refutation:
        op.prove(false)
    assert refutation.value.counterexample[n] == 1 and not op.check(false)


@pytest.mark.parametrize(
    "equation",
    [
        Eq(H(n, x), (-1) ** n * exp(x**2) * Derivative(exp(-(x**2)), (x, n))),
        Eq(op.Krawtchouk(a, N)(N - n, N), (1 - 1 / a) ** (N - n)),
        Eq(Sum(H(n, x) * a**n / factorial(n), (n, 0, oo)), exp(2 * a * x - a**2)),
        Eq(
            Sum(C(N, k) * a**k * (1 - a) ** (N - k) * op.Krawtchouk(a, N)(n, k), (k, 0, N)),
            sp.KroneckerDelta(n, 0),
        ),
    ],
)
def test_true_identities_are_not_refuted(equation):
    assert op.check(equation) and op.prove(equation).verify()


def test_an_error_that_starts_at_degree_40():
    P = op.LittleQJacobi(5, 1, q)
    left, right = P.three_term().as_equation().args
    with pytest.raises((op.NoRelation, op.LimitExceeded)):
        op.prove(Eq(2 / x * left + op.qbinomial(n, n - 40, q) * P(n, x), 2 / x * right))


def test_needless_refusals_of_families():
    P = op.AlSalamChihara(0, half, R(1, 3)).derivative()
    other = op.AlSalamChihara(0, R(1, 6), R(1, 3)).derivative().in_terms_of(P.derivative(2))
    assert P.parameter_shift(0, 1).coefficients == other.coefficients
    nodes, weights = op.Gegenbauer(0).monic().gauss(3)
    assert nodes == pytest.approx([-(0.75**0.5), 0, 0.75**0.5])
    assert weights == pytest.approx([mpmath.pi / 3] * 3)


@pytest.mark.parametrize(
    ("term", "low", "high"),
    [
        (2**k * C(n - k, m), 0, n),
        (C(k, m) * C(n - k, m), 0, n),
        (C(n + c, k), c + 1, n - 1),
        (C(n, 2 * k), 0, sp.floor(n / 2)),
        (C(n, k), 0, n / 2),
        (C(n, k) * 2**k, 0, sp.Min(m, n)),
        (C(n, k) * C(n, k + 1), -oo, oo),
        (C(n, k) * sp.cos(k * sp.pi / 3), 0, n),
        (C(n, k) + 2**k, 0, n),
        (sp.catalan(k) * C(n, k), 0, n),
        (sp.factorial2(k), 0, n),
        (rf(-n / 2, k) / factorial(k), 0, n),
        (C(n, k) / (n - 5), 0, n),
    ],
    ids=str,
)
def test_sums_get_recurrences_and_the_values_to_start_them(term, low, high):
    found, total = op.sum_recurrence(term, n, (k, low, high)), Sum(term, (k, low, high))
    for i in range(3):
        rest = {m: i, c: i}
        for j in range(found.valid_from, found.valid_from + 6):
            left = sum(
                u.subs(rest).subs(n, j) * direct(total, rest | {n: j + d})
                for d, u in enumerate(found.coefficients)
            )
            assert close(found.rhs.subs(rest).subs(n, j), left)
        for j, value in found.initial_values.items():
            place = sp.S(j).subs(rest)
            assert place < 0 or close(direct(value, rest), direct(total, rest | {n: place}))
