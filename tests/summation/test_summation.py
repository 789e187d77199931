"""Gosper's and Zeilberger's algorithms, and recurrences of sums, against direct summation."""

import pytest
import sympy as sp
from helpers import R, a, assert_proportional, b, c, d, half, q, random_point, same, z
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, binomial, factorial, gamma, rf, sqrt

import opfamilies as op
from opfamilies import k, n, qbinomial
from opfamilies import qpochhammer as qp


def direct(term, low, high, j):
    low, high = (int(sp.S(end).subs(n, j)) for end in (low, high))
    return sp.Add(*(term.xreplace({n: sp.S(j), k: sp.S(i)}) for i in range(low, high + 1)))


def assert_true(found, term, low, high, count=5):
    point = random_point(term.free_symbols - {n, k})
    for j in range(found.valid_from, found.valid_from + count):
        at = {**point, n: sp.S(j)}
        left = sum(
            u.xreplace(at) * direct(term.xreplace(point), low, high, j + i)
            for i, u in enumerate(found.coefficients)
        )
        assert sp.expand(left - found.rhs.xreplace(at)) == 0, (found, j)


@pytest.mark.parametrize(
    ("term", "values"),
    [
        (binomial(2 * n, k), [1, 3, 11, 42, 163, 638]),
        (binomial(n, k) / (k + 1), [1, R(3, 2), R(7, 3), R(15, 4), R(31, 5)]),
        ((-1) ** k * binomial(n, k) * binomial(3 * k, n), [1, -3, 9, -27, 81, -243]),
    ],
)
def test_known_values(term, values):
    found = op.sum_recurrence(term, n, (k, 0, n))
    assert found.valid_from == 0
    for j in range(len(values) - found.order):
        assert sum(
            u.subs(n, j) * values[j + i] for i, u in enumerate(found.coefficients)
        ) == found.rhs.subs(n, j)


@pytest.mark.parametrize(
    ("term", "low", "high"),
    [
        (binomial(2 * k - 1, k) * binomial(2 * n - 2 * k - 1, n - k), 0, n),
        (binomial(n - k, k), 0, n),
        (binomial(n, 2 * k), 0, n),
        ((-1) ** k * binomial(n, k), 0, n),
        (binomial(n + k - 1, k), 0, n),
        (binomial(n, k) + binomial(n, k - 1), 0, n),
        (binomial(n, k), n, 3),
        (1 / k, 1, n),
        ((k - 2) / (2 * n - k - 2), 0, n + 1),
        ((k - 2) * binomial(n, k) ** 2, 0, n),
        (1 / (n + k), 1, n),
        (binomial(n, k) / (n - 5), 0, n),
        (binomial(n - k, k), 0, 2 * n),
        (binomial(k - 3, n), -n, n),
        (binomial(n, k) * I**k, 0, n - 1),
        (gamma(k + half) / factorial(k), 0, n),
        (1 / (2 * k - 2 * n - 1), 0, 2 * n),
        ((-1) ** k * binomial(k - 2, n), 0, 3),  # SymPy would make binomial(-2, n) infinite
        (binomial(-k - 2, n - k) / (k + half), 0, n - 1),
    ],
    ids=str,
)
def test_boundary_terms(term, low, high):
    assert_true(op.sum_recurrence(term, n, (k, low, high)), term, low, high, 8)


@pytest.mark.parametrize(
    ("term", "order"),
    [
        ((-1) ** k * binomial(n, k), 0),
        (k * 2**n, 0),
        (binomial(n, k) * z**k, 1),
        (binomial(n, k) * I**k, 1),
        (binomial(n - k, k), 2),
        (binomial(n, k) ** 4, 2),
        (binomial(n, 3 * k), 3),
        (binomial(n, k) ** 5, 3),
        (binomial(n, k) ** 7 - binomial(n, k + 1) ** 7, 0),
        (rf(a, k) ** 6 / factorial(k) ** 6 * 2**n, 1),
    ],
    ids=str,
)
def test_the_order_is_least_wherever_the_search_ends(term, order):
    for most in (order, order + 1, 6):
        found = op.zeilberger(term, n, k, max_order=most)
        assert found.order == order and found.verify()
    if order:
        with pytest.raises(op.NoRelation):
            op.zeilberger(term, n, k, max_order=order - 1)


@pytest.mark.parametrize("root", [sqrt(2), I, sqrt(2) + I])
def test_algebraic_numbers_do_not_swell_the_answer(root):
    term = binomial(n, k) ** 3 * root**k
    found = op.sum_recurrence(term, n, (k, 0, n))
    assert_true(found, term, 0, n)
    assert not found.coefficients[-1].has(sqrt(2), I) and len(str(found)) < 400


E = a**2 * q ** (n + 1) / (b * c * d)
A = a * q ** (n + 1)
THEOREMS = {
    "Chu-Vandermonde": (
        rf(-n, k) * rf(b, k) / (rf(c, k) * factorial(k)),
        n,
        None,
        (c - b + n) / (c + n),
    ),
    "Pfaff-Saalschutz": (
        rf(-n, k) * rf(a, k) * rf(b, k) / (rf(c, k) * rf(1 + a + b - c - n, k) * factorial(k)),
        n,
        None,
        (c - a + n) * (c - b + n) / ((c + n) * (c - a - b + n)),
    ),
    "Dixon": (
        (-1) ** k * binomial(2 * n, k) ** 3,
        2 * n,
        None,
        -3 * (3 * n + 1) * (3 * n + 2) / (n + 1) ** 2,
    ),
    "q-binomial": (qbinomial(n, k, q) * q ** (k * (k - 1) / 2) * z**k, n, q, 1 + z * q**n),
    "q-Pfaff-Saalschutz": (
        qp(q**-n, q, k)
        * qp(a, q, k)
        * qp(b, q, k)
        * q**k
        / (qp(c, q, k) * qp(a * b * q ** (1 - n) / c, q, k) * qp(q, q, k)),
        n,
        q,
        (1 - c * q**n / a) * (1 - c * q**n / b) / ((1 - c * q**n) * (1 - c * q**n / (a * b))),
    ),
    "Jackson": (
        (1 - a * q ** (2 * k))
        / (1 - a)
        * q**k
        * sp.prod(qp(u, q, k) / qp(a * q / u, q, k) for u in (a, b, c, d, E, q**-n)),
        n,
        q,
        (1 - A)
        * (1 - A / (b * c))
        * (1 - A / (b * d))
        * (1 - A / (c * d))
        / ((1 - A / b) * (1 - A / c) * (1 - A / d) * (1 - A / (b * c * d))),
    ),
}


@pytest.mark.parametrize("name", THEOREMS)
def test_classical_theorems(name):
    term, high, base, ratio = THEOREMS[name]
    found = op.sum_recurrence(term, n, (k, 0, high), base)
    assert (found.rhs, found.valid_from) == (0, 0)
    assert_proportional(found.coefficients, [-ratio, 1])


def test_apery():
    found = op.zeilberger(binomial(n, k) ** 2 * binomial(n + k, k) ** 2, n, k)
    assert_proportional(
        found.coefficients, [(n + 1) ** 3, -(2 * n + 3) * (17 * n**2 + 51 * n + 39), (n + 2) ** 3]
    )


def test_certificate_by_substitution():
    term = (-1) ** k * binomial(n, k) * binomial(3 * k, n)
    found = op.zeilberger(term, n, k)
    assert found.order == 2
    g, at = found.certificate * term, {n: 9, k: 6}
    assert sum(u * term.subs(n, n + i) for i, u in enumerate(found.coefficients)).subs(at) == (
        g.subs(k, k + 1) - g
    ).subs(at)


def test_gosper():
    assert op.gosper(k * factorial(k), k) == factorial(k)
    assert (
        op.gosper(1 / k, k) is None and op.gosper(factorial(k), k) is None and op.gosper(0, k) == 0
    )
    assert same(op.gosper(q**-k, k, q).subs(k, n), q ** (1 - n) / (1 - q))


@pytest.mark.parametrize(
    ("g", "base"),
    [
        (1 / (k + sqrt(2)), None),
        (1 / (k - I) + 1 / (k + 2 + I), None),
        (sqrt(2) ** k / (k**2 - 2), None),
        (gamma(k / 2) * gamma(k / 2 + half), None),
        (qp(a, half, k) * 4**k, half),
        (q ** (k**2) / (1 - q**k), q),
        (qp(a, q**2, k) / qp(b, 1 / q, k), q),
    ],
    ids=str,
)
def test_gosper_with_algebraic_numbers_and_other_bases(g, base):
    term = g.subs(k, k + 1) - g
    term = sp.cancel(sp.together(term), extension=True) if g.is_rational_function(k) else term
    found, point = op.gosper(term, k, base), random_point({a, b, q})
    values = [(found - g).xreplace({**point, k: sp.S(i)}) for i in (3, 4, 5)]
    assert all(sp.simplify(value - values[0]) == 0 for value in values)


def test_similarity_through_the_reflection_and_duplication_formulas():
    for terms in (
        [binomial(n, k), rf(-n, k) * (-1) ** k / factorial(k)],
        [factorial(2 * k), 4**k * factorial(k) * rf(half, k)],
    ):
        assert [u.coefficients for u in op.extended_zeilberger(terms, k)] == [(1, -1)]
    with pytest.raises(op.NotHypergeometric, match="not similar"):
        op.extended_zeilberger([factorial(k), 2**k], k)


@pytest.mark.parametrize(
    "factor", [2 ** (k**2), sp.sin(k), k**k, factorial(k**2), sqrt(k), factorial(k / 2)], ids=str
)
def test_not_hypergeometric(factor):
    with pytest.raises(op.NotHypergeometric) as raised:
        op.zeilberger(factor * binomial(n, k), n, k)
    assert str(factor) in str(raised.value)


def test_refusals():
    with pytest.raises(op.ParameterError, match="does not exist for n = 3"):
        op.sum_recurrence(binomial(n, k) / (k - 3), n, (k, 0, n))
    with pytest.raises(op.NoRelation, match="max_order = 6"):
        op.zeilberger(1 / (n**2 + k**2), n, k)
    with pytest.raises(op.ParameterError, match="linear"):
        op.sum_recurrence(binomial(n, k), n, (k, 0, n**2))


@pytest.mark.parametrize(
    "term",
    [
        1 / (k * (k + 10**9)),
        k ** (10**9),
        binomial(10**9 * k, k),
        factorial(k + 10**9) / factorial(k),
        rf(10**9, k) / factorial(k),
        (k + a + b + c + d + z) ** 900 + 1,
        factorial(k) ** (10**9),
        2 ** (10**9 * k),
        1 / (k * (k + 250)) ** 500,
    ],
    ids=range(9),
)
def test_limits(term):
    with pytest.raises(op.LimitExceeded):
        op.gosper(term, k)


def test_limits_can_be_changed():
    with (
        op.limits.changed(dispersion=3),
        pytest.raises(op.LimitExceeded, match="limits.dispersion = 3"),
    ):
        op.gosper(1 / (k * (k + 9)), k)
    assert op.gosper(1 / (k * (k + 9)), k) is not None


small = st.integers(-2, 2)
plain_factors = st.one_of(
    st.builds(
        lambda u, e: rf(R(u, 3) + R(1, 7), k) ** e, st.integers(-9, 9), st.sampled_from([1, -1])
    ),
    st.builds(lambda u, e: (k + u + half) ** e, small, small),
    st.builds(lambda u: factorial(u * k + 1), st.integers(1, 2)),
    st.sampled_from([2**k, (-1) ** k, a**k, k**2 + 1, binomial(2 * k, k)]),
)
q_factors = st.one_of(
    st.builds(
        lambda u, j, e: qp(a * q**u, q**j, k) ** e,
        small,
        st.sampled_from([1, 2, -1]),
        st.sampled_from([1, -1]),
    ),
    st.builds(lambda u, e: (1 - b * q ** (k + u)) ** e, small, small),
    st.sampled_from([q**k, q ** (-2 * k), q ** (k**2), z**k, qp(q, q, k)]),
)


@given(
    st.one_of(
        st.tuples(st.lists(plain_factors, max_size=4), st.none()),
        st.tuples(st.lists(q_factors, max_size=3), st.just(q)),
    )
)
def test_gosper_sums_a_difference(case):
    g, point = sp.Mul(*case[0]), random_point({a, b, q, z})
    found = op.gosper(g.subs(k, k + 1) - g, k, case[1])
    assert len({(found - g).xreplace({**point, k: sp.S(i)}) for i in range(4)}) == 1


linear = st.builds(lambda u, v, w: u * n + v * k + w, st.integers(0, 1), st.integers(-1, 2), small)
proper_factors = st.one_of(
    st.builds(
        binomial, linear, st.builds(lambda v, w: v + w, st.sampled_from([k, n - k, 2 * k]), small)
    ),
    st.sampled_from(
        [2**k, (-1) ** k, k + 1, n - k, 1 / (2 * k + 1), rf(R(1, 3), k), 1 / factorial(k)]
    ),
)
ends = st.builds(lambda u, w: u * n + w, st.integers(-1, 2), small)


@given(st.lists(proper_factors, min_size=1, max_size=2), ends, ends)
def test_random_sums_agree_with_direct_summation(factors, low, high):
    term = sp.Mul(*factors)
    if term != 0:
        assert_true(op.sum_recurrence(term, n, (k, low, high)), term, low, high)


def test_a_range_that_ends_near_a_wall_keeps_its_low_degrees():
    term = binomial(2 * n - 1, k)
    found = op.sum_recurrence(term, n, (k, 0, n))
    assert found.valid_from == 0
    assert_true(found, term, 0, n)
