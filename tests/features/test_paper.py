"""Every formula of Chen, Hou and Mu, "The extended Zeilberger's algorithm with parameters"."""

import pytest
from helpers import N, a, assert_coefficients, assert_proportional, b, c, d, p, q, same
from sympy import Matrix, S, factorial, rf, symbols

import opfamilies as op
from opfamilies import k, m, n, s, x

t = 2 * n + a + b
H = (2 * x) ** n * rf(-n / 2, k) * rf((1 - n) / 2, k) / factorial(k) * (-1 / x**2) ** k
HERMITE_TERMS = [x * H, H.subs(n, n + 1), H, H.subs(n, n - 1)]


def test_example_2_1_without_the_condition():
    basis = op.extended_zeilberger(HERMITE_TERMS, k)
    assert len(basis) == Matrix([u.coefficients[:2] for u in basis]).rank() == 2
    for solution in basis:
        v1, v2, a3, a4 = solution.coefficients
        assert same(a3, -x * (v1 + 2 * v2)) and same(a4, 2 * n * v2)
        assert same(solution.certificate, -4 * k * v2 / (n + 1 - 2 * k))


def test_example_2_1_free_of_x():
    [solution] = op.extended_zeilberger(HERMITE_TERMS, k, free_of=[x])
    assert_proportional(solution.coefficients, [1, -S.Half, 0, -n])
    assert same(solution.certificate, 2 * k * solution.coefficients[0] / (n + 1 - 2 * k))
    relation = op.Hermite().three_term()
    assert_coefficients(relation, {1: S.Half, -1: n})
    assert same(relation.certificate, 2 * k / (n + 1 - 2 * k))


JACOBI_BELOW = (t + 1) * (t - 1) * t**2
TABLE = [
    (op.Laguerre(a), a + 2 * n + 1, n * (a + n)),
    (
        op.Jacobi(a, b),
        -(a - b) * (a + b) / ((t + 2) * t),
        4 * (n + b) * (a + n) * (n + a + b) * n / JACOBI_BELOW,
    ),
    (op.Charlier(a), a + n, a * n),
    (op.Meixner(b, c), (c * b + n * c + n) / (1 - c), n * c * (b + n - 1) / (c - 1) ** 2),
    (op.Krawtchouk(p, N), N * p - 2 * n * p + n, p * n * (1 - p) * (N - n + 1)),
    (
        op.Hahn(a, b, N),
        (
            (b + a + 2 * n**2 + 2 * n + 2 * n * b + 2 * n * a + a**2 + a * b) * N
            - n * (a - b) * (n + a + b + 1)
        )
        / (t * (t + 2)),
        n * (N - n + 1) * (n + b) * (a + n) * (n + a + b) * (a + b + N + 1 + n) / JACOBI_BELOW,
    ),
]


@pytest.mark.parametrize(("family", "beta", "gamma"), TABLE, ids=[str(row[0]) for row in TABLE])
def test_table_of_monic_recurrences(family, beta, gamma):
    assert_coefficients(family.monic().three_term(), {1: 1, 0: beta, -1: gamma})


def test_example_3_1_wilson():
    e = a + b + c + d
    beta = (4 * n**2 - 4 * (1 - e) * n + e**2 - 2 * (a**2 + b**2 + c**2 + d**2)) / 8
    beta += (
        (e - 2)
        * (a + b - c - d)
        * (a + c - b - d)
        * (a + d - b - c)
        / (8 * (e + 2 * n) * (e + 2 * n - 2))
    )
    gamma = -n / ((e + 2 * n - 1) * (e + 2 * n - 2))
    for pair in (a + b, a + c, a + d, b + c, b + d, c + d):
        gamma *= pair + n - 1
    alpha = -(e + n - 1) / ((e + 2 * n) * (e + 2 * n - 1))
    assert_coefficients(op.Wilson(a, b, c, d).three_term(), {1: alpha, 0: beta, -1: gamma})


def test_example_3_2_racah():
    alpha = (a + n + 1) * (c + n + 1) * (a + b + n + 1) * (d + b + n + 1) / ((t + 1) * (t + 2))
    beta = (-4 * n**2 - 4 * (a + b + 1) * n + (a - 2 * d - b - 2 - 2 * c) * (a - b)) / 8
    beta -= (c + 1) * (b + d + 1) / 2 + (a - b) * (a + b) * (a - 2 * d - b) * (a - 2 * c + b) / (
        8 * t * (t + 2)
    )
    gamma = (b + n) * (a - d + n) * (a + b - c + n) * n / (t * (t + 1))
    assert_coefficients(op.Racah(a, b, c, d).three_term(), {1: alpha, 0: beta, -1: gamma})


def test_example_3_3_pollaczek_from_both_representations():
    xi = a * s - 1 / s  # with s for zeta
    term = (
        s**n
        * rf(-n, k)
        * rf(b * (s - x) / xi, k)
        / (rf(b / a, k) * factorial(k))
        * (xi / (a * s)) ** k
    )
    second = op.Family.from_summand(term, lattice=(a * s + 1 / s) / (1 + a))
    for family in (op.Pollaczek(a, b), second):
        assert_coefficients(
            family.three_term(), {1: (a * n + b) / ((1 + a) * n + b), -1: n / ((1 + a) * n + b)}
        )


def test_example_3_4_derivatives_of_jacobi():
    P, common = op.Jacobi(a, b).monic(), 4 * n * (b + n) * (a + n) / JACOBI_BELOW
    assert_coefficients(
        P.derivative().three_term(),
        {1: n / (n + 1), 0: -(a + 2 + b) * (a - b) / ((t + 2) * t), -1: common * (n + a + b + 1)},
    )
    first = P.first_structure_relation()
    assert first.sigma == 1 - x**2
    assert_coefficients(
        first,
        {
            1: -n,
            0: 2 * n * (a - b) * (n + a + b + 1) / ((t + 2) * t),
            -1: common * (n + a + b + 1) * (n + a + b),
        },
    )
    assert_coefficients(
        P.second_structure_relation(), {1: 1 / (n + 1), 0: 2 * (a - b) / ((t + 2) * t), -1: -common}
    )


@pytest.mark.parametrize(
    ("steps", "middle", "last"),
    [
        ((1, 0), 2 * (a + 1 + n) / ((t + 2) * (t + 1)), 0),
        ((0, 1), -2 * (b + 1 + n) / ((t + 2) * (t + 1)), 0),
        ((1, -1), 4 * (a + 1 + n) / ((t + 2) * t), 4 * (a + 1 + n) * (a + n) * n / JACOBI_BELOW),
        ((-1, 1), -4 * (b + 1 + n) / ((t + 2) * t), 4 * (b + 1 + n) * (b + n) * n / JACOBI_BELOW),
    ],
)
def test_example_3_5_parameter_shifts(steps, middle, last):
    expected = {1: 1 / (n + 1), 0: middle} | ({-1: last} if last else {})
    relation = op.Jacobi(a, b).monic().parameter_shift(*steps)
    assert set(relation.coefficients) == set(expected)
    assert_coefficients(relation, expected)


def test_example_3_6_meixner_connection():
    g, mu, dl, nu = symbols("gamma mu delta nu")
    P = op.Meixner(g, mu).monic()
    found = P.equation().coefficients
    assert_proportional(
        [found[j] for j in (0, 1, -1)], [x * mu + mu * g + x - n + n * mu, -mu * (g + x), -x]
    )
    a_m = (mu - 1) * (n - m) / (m + 1)
    b_m = (
        -nu * mu * m
        - m * mu
        + 2 * m * nu
        + nu * mu * g
        - nu * n
        + nu * dl
        - nu
        + mu
        - nu * mu * dl
        - mu * g
        + nu * n * mu
    )
    c_m = (nu - mu) * (dl + m - 1) * m * nu / (1 - nu) ** 2
    found = P.connection(op.Meixner(dl, nu).monic()).recurrence.coefficients
    assert_proportional(
        [found[j] for j in (-1, 0, 1)], [a_m.subs(m, m - 1), b_m / (1 - nu), c_m.subs(m, m + 1)]
    )


def test_example_5_1_discrete_q_hermite():
    P = op.QHermite(q)
    assert_coefficients(
        P.derivative().three_term(),
        {1: (1 - q**n) / (1 - q ** (n + 1)), -1: q ** (n - 2) * (1 - q**n)},
    )
    assert_coefficients(P.derivative().in_terms_of(P), {-1: (1 - q**n) / (1 - q)})


def test_example_5_2_askey_wilson():
    e1, e3, e4 = a + b + c + d, b * c * d + a * c * d + a * b * d + a * b * c, a * b * c * d
    below = [1 - e4 * q ** (2 * n - i) for i in range(3)]
    beta = q ** (n - 1) * (e4 * q ** (2 * n - 1) + 1) * (e1 * q + e3) - q ** (2 * n - 2) * (
        1 + q
    ) * (e3 * q + e4 * e1)
    gamma = (1 - q**n) / (2 * below[1] * below[2])
    for pair in (a * b, a * c, a * d, b * c, b * d, c * d):
        gamma *= 1 - pair * q ** (n - 1)
    alpha = (1 - e4 * q ** (n - 1)) / (2 * below[0] * below[1])
    assert_coefficients(
        op.AskeyWilson(a, b, c, d, q).three_term(),
        {1: alpha, 0: beta / (2 * below[0] * below[2]), -1: gamma},
    )


def test_example_5_3_q_racah():
    below, Q = [1 - a * b * q ** (2 * n + i) for i in range(3)], q ** (n + 1)
    alpha = (1 - a * Q) * (1 - a * b * Q) * (1 - b * d * Q) * (1 - c * Q) / (below[1] * below[2])
    beta = (
        Q
        * (a * b * q ** (2 * n + 1) + 1)
        * (c + b * c * d + d * c + a + b * d + a * b + c * a + a * b * d)
    )
    beta -= (
        q ** (2 * n + 1)
        * (1 + q)
        * (
            a * b**2 * d
            + a * b * c * d
            + c * a
            + b * c * d
            + a * b * d
            + a * b
            + a * b * c
            + a**2 * b
        )
    )
    gamma = (
        (1 - q**n)
        * (1 - b * q**n)
        * (c - a * b * q**n)
        * (d - a * q**n)
        * q
        / (below[0] * below[1])
    )
    assert_coefficients(
        op.QRacah(a, b, c, d, q).three_term(),
        {1: alpha, 0: beta / (below[0] * below[2]), -1: gamma},
    )
