"""Bands and connections, against the DLMF's chapter 18 and against direct expansion."""

import pytest
import sympy as sp
from helpers import N, R, a, assert_coefficients, b, c, d, e, half, p, q, random_point, same
from sympy import binomial, factorial, rf

import opfamilies as op
from opfamilies import m, n, x


@pytest.mark.parametrize(
    ("P", "Q", "expected"),
    [
        (op.Jacobi(a, b).derivative(), op.Jacobi(a + 1, b + 1), {-1: (n + a + b + 1) / 2}),
        (op.Laguerre(a), op.Laguerre(a + 1), {0: 1, -1: -1}),
        (op.Laguerre(-2), op.Laguerre(-1), {0: 1, -1: -1}),
        (op.Laguerre(a), op.Laguerre(a + 15), {-j: (-1) ** j * binomial(15, j) for j in range(16)}),
        (op.ChebyshevT(), op.ChebyshevU(), {0: half, -1: 0, -2: -half}),
        (op.ChebyshevT().derivative(), op.ChebyshevU(), {-1: n}),
        (op.Legendre(), op.Gegenbauer(R(3, 2)), {0: 1 / (2 * n + 1), -1: 0, -2: -1 / (2 * n + 1)}),
        (op.AskeyWilson(a, b, c, d, q), op.AskeyWilson(b, a, c, d, q), {0: 1}),
        (op.Hermite(), op.Hermite().monic(), {0: 2**n}),
        (op.Monomials().derivative(), op.Monomials(), {-1: n}),
    ],
    ids=str,
)
def test_bands(P, Q, expected):
    relation = P.in_terms_of(Q)
    assert set(relation.coefficients) == set(expected)
    assert_coefficients(relation, expected)
    assert relation.verify() and relation.check()


@pytest.mark.parametrize(
    "derive",
    [
        lambda: op.Gegenbauer(a).in_terms_of(op.Jacobi(a - half, a - half)),
        lambda: op.Jacobi(0, 0).orthonormal().parameter_shift(1, 0),
        lambda: op.Jacobi(a, b).scaled(rf(a, n)).parameter_shift(beta=-2),
        lambda: op.Hahn(1, 2, 6).parameter_shift(0, 0, -1),
        lambda: op.LittleQJacobi(R(1, 3), half, R(2, 3)).parameter_shift(1, -1),
        lambda: op.Wilson(a, b, 1, 2).monic().parameter_shift(1),
        lambda: op.ContinuousQLaguerre().parameter_shift(1),
        lambda: op.ContinuousQLaguerre(R(1, 3), R(2, 3)).monic().parameter_shift(1),
        lambda: op.ContinuousQJacobi(1, 2, half).in_terms_of(op.ContinuousQJacobi(2, 2, half)),
        lambda: op.Wilson(2, 10, R(1, 3), 2).in_terms_of(op.Wilson(8, 10, R(1, 3), 2)),
        lambda: op.Racah(a, b, 1, 2).parameter_shift(0, 0, 1, -1),
        lambda: op.Jacobi().derivative(2).monic().equation(),
        lambda: op.Charlier().derivative().first_structure_relation(),
        lambda: op.Laguerre().orthonormal().second_structure_relation(),
        lambda: op.Hahn(0, 0, 5).orthonormal().first_structure_relation(),
        lambda: (
            op.QHermite(half).scaled(half ** (n**2) / op.qpochhammer(half, half, n)).three_term()
        ),
    ],
)
def test_derivers_in_any_normalisation(derive):
    relation = derive()
    assert relation.verify() and relation.check() and relation.at(1).check()


@pytest.mark.parametrize(
    ("P", "Q"),
    [
        (op.Laguerre(a + 1), op.Laguerre(a)),
        (op.Hermite(), op.Laguerre(a)),
        (op.Wilson(1, 2, 3, 4), op.Hermite()),
    ],
    ids=str,
)
def test_no_finite_band(P, Q):
    with pytest.raises(op.NoRelation, match=r"no finite band.*connection\(\)"):
        P.in_terms_of(Q)


def test_steps_are_checked():
    assert (
        op.Jacobi(a, b).parameter_shift(1).coefficients
        == op.Jacobi(a, b).parameter_shift(1, 0).coefficients
    )
    for steps in ((1, 1, 1), (half,)):
        with pytest.raises(op.ParameterError):
            op.Jacobi(a, b).parameter_shift(*steps)


@pytest.mark.parametrize(
    ("P", "sigma", "order"),
    [
        (op.Hermite(), 1, 1),
        (op.Laguerre(a), x, 1),
        (op.Hahn(a, b, N), (N - x) * (x + a + 1), 1),
        (op.Monomials(), 1, 1),
        (op.ContinuousDualHahn(a, b, c), (x + a**2) * (x + b**2) * (x + c**2), 2),
        (op.ContinuousQHermite(q), 1, 2),
    ],
    ids=str,
)
def test_sigma(P, sigma, order):
    relation = P.first_structure_relation()
    assert same(relation.sigma, sigma) and relation.order == order


def test_equations_are_eigenvalue_problems():
    assert_coefficients(
        op.Jacobi(a, b).equation(),
        {2: 1 - x**2, 1: b - a - (a + b + 2) * x, 0: n * (n + a + b + 1)},
    )
    assert_coefficients(op.Charlier(a).equation(), {1: a, 0: n - x - a, -1: x})
    equation = op.AskeyWilson(a, b, c, d, q).equation()
    assert same(equation.eigenvalue, q**-n * (1 - q**n) * (1 - a * b * c * d * q ** (n - 1)))
    assert (
        not equation.as_equation()
        .lhs.xreplace(dict.fromkeys(equation.as_equation().atoms(type(op.Hermite()(n, x))), 1))
        .has(n)
    )


def expansion(P, Q, degree):
    """The connection coefficients by long division in SymPy."""
    rest, found = sp.Poly(P.polynomial(degree), x), {}
    for j in range(degree, -1, -1):
        basis = sp.Poly(Q.polynomial(j), x)
        found[j] = rest.nth(j) / basis.LC()
        rest -= basis * found[j]
    return found


CLOSED = [
    ("Laguerre", (a,), "Laguerre", (b,)),
    ("Charlier", (a,), "Charlier", (b,)),
    ("Krawtchouk", (p, N), "Krawtchouk", (a, N)),
    ("Krawtchouk", (p, 4), "Krawtchouk", (a, 4)),
    ("Jacobi", (a, b), "Jacobi", (c, b)),
    ("Jacobi", (a, b), "Jacobi", (a, c)),
    ("Jacobi", (a, a), "Jacobi", (b, b)),
    ("Hahn", (a, b, N), "Hahn", (c, b, N)),
    ("Hahn", (a, b, N), "Hahn", (a, c, N)),
    ("Hermite", (), "Monomials", ()),
    ("Monomials", (), "Hermite", ()),
    ("Monomials", (), "ChebyshevT", ()),
    ("ChebyshevT", (), "Monomials", ()),
    ("Legendre", (), "ChebyshevT", ()),
    ("Monomials", (), "LittleQJacobi", (a, b, q)),
    ("Wilson", (a, b, c, d), "Wilson", (a, b, c, e)),
    ("Wilson", (a, b, c, d), "Wilson", (a, e, c, d)),
    ("AskeyWilson", (a, b, c, d, q), "AskeyWilson", (a, b, e, d, q)),
    ("Jacobi", (half, -half), "Jacobi", (-half, -half)),
    ("Jacobi", (0, 0), "Jacobi", (-half, -half)),
    ("Laguerre", (0,), "Laguerre", (2,)),
    ("Laguerre", (a + 2,), "Laguerre", (a,)),
    ("Jacobi", (0, 0), "Jacobi", (1, 0)),
    ("Legendre", (), "Jacobi", (a, 0)),
    ("Krawtchouk", (p, 5), "Krawtchouk", (p, 7)),
    ("Krawtchouk", (p, 7), "Krawtchouk", (p, 5)),
    ("Krawtchouk", (p, 4), "Krawtchouk", (p, N)),
    ("Hahn", (1, 2, 30), "Hahn", (4, 2, 30)),
    ("Racah", (-5, 9, 1, 1), "Racah", (a, 9, 1, 1)),
    ("Hahn", (0, 0, 4), "Hahn", (1, 0, 4)),
    ("Laguerre", (-2,), "Laguerre", (0,)),
]
OPEN = [
    ("Hermite", (), "Laguerre", (a,)),
    ("Charlier", (a,), "Meixner", (b, c)),
    ("Hahn", (a, b, N), "Krawtchouk", (p, N)),
    ("Jacobi", (a, b), "Jacobi", (c, d)),
    ("Jacobi", (a, b), "ChebyshevT", ()),
    ("Laguerre", (a,), "Jacobi", (b, c)),
    ("QCharlier", (a, q), "QMeixner", (b, c, q)),
]


@pytest.mark.parametrize("case", CLOSED + OPEN, ids=str)
def test_connections(case):
    first, values, second, others = case
    connection = getattr(op, first)(*values).connection(getattr(op, second)(*others))
    assert (connection.closed_form is not None) == (case in CLOSED)
    assert connection.check() and connection.recurrence.verify()
    point = random_point({a, b, c, d, e, p, q, N})
    P, Q = (
        getattr(op, name)(*(sp.S(v).xreplace(point) for v in vs))
        for name, vs in ((first, values), (second, others))
    )
    for degree in range(5):
        true = expansion(P, Q, degree)
        for j in range(degree + 3):
            at = {**point, n: sp.S(degree), m: sp.S(j)}
            assert (
                sum(
                    u.xreplace(at) * true.get(j + i, 0)
                    for i, u in connection.recurrence.coefficients.items()
                )
                == 0
            )
            assert degree > 2 or connection.coefficient(degree, j).xreplace(point) == true.get(j, 0)
            assert case in OPEN or j > degree or connection.closed_form.xreplace(at) == true[j]


@pytest.mark.parametrize(
    ("P", "Q"),
    [(op.Bessel(-12), op.Bessel(2)), (op.Hahn(0, -12, 9), op.Hahn(0, 3, 9))],
    ids=str,
)
def test_closed_form_where_the_degree_drops(P, Q):
    closed = P.connection(Q).closed_form
    for degree in (5, 6, 9):
        for j, value in expansion(P, Q, degree).items():
            assert closed.xreplace({n: sp.S(degree), m: sp.S(j)}) == value


def test_closed_form_for_laguerre():
    assert op.Laguerre(a).connection(op.Laguerre(b)).closed_form == rf(a - b, n - m) / factorial(
        n - m
    )


def test_connections_in_other_normalisations():
    pairs = [
        (op.Legendre().orthonormal(), op.Gegenbauer(R(3, 2)).orthonormal()),
        (op.Laguerre(a).monic(), op.Laguerre(b).scaled(factorial(n))),
        (op.Hermite().derivative(), op.Monomials()),
        (op.Laguerre(a), op.Laguerre(b).derivative()),
    ]
    for P, Q in pairs:
        assert P.connection(Q).closed_form is not None and P.connection(Q).check()


def test_connection_of_finite_families_of_very_different_size():
    connection = op.QKrawtchouk(p, 5, q).connection(op.QKrawtchouk(p, 25, q))
    assert connection.recurrence.verify() and connection.check()


def test_connection_recurrence_has_no_idle_factor():
    recurrence = op.Hermite().connection(op.Laguerre(a)).recurrence
    assert sp.gcd_list(list(recurrence.coefficients.values())).is_number
    # H_4 in Laguerre polynomials, by SymPy's own polynomials.
    C = sp.symbols("C:5")
    rest = sp.hermite(4, x) - sum(c * sp.assoc_laguerre(i, half, x) for i, c in enumerate(C))
    solved = sp.solve(sp.Poly(rest, x).coeffs(), C)
    values = {i: solved[c] for i, c in enumerate(C)}
    for i in range(6):
        at = {n: 4, m: i, a: half}
        assert (
            sum(c.subs(at) * values.get(i + j, 0) for j, c in recurrence.coefficients.items()) == 0
        )


def test_coefficients_exist_for_any_pair():
    connection = op.Monomials().connection(op.Charlier(1))
    assert [connection.coefficient(j, 0) for j in range(6)] == [1, 1, 2, 5, 15, 52]  # Bell numbers
    assert connection.closed_form is None and connection.check()
    with pytest.raises(op.NoRelation, match="different operators"):
        _ = connection.recurrence
    assert op.AskeyWilson(0, 0, 0, 0, half).connection(op.Wilson(1, 1, 1, 1)).check()


@pytest.mark.parametrize("P", [op.Jacobi(a, b), op.Hahn(a, b, N), op.Hermite()], ids=str)
def test_the_certificate_covers_degree_0_where_the_member_below_drops_out(P):
    lowest, k = P.three_term().at(0), op.k

    def summand(degree, i):
        return sp.expand_func(P.summand.subs({n: degree, k: i}))

    g = sp.cancel(lowest.certificate).subs(k, 0) * x * summand(0, 0)
    members = [sum(summand(j, i) for i in range(j + 1)) for j in (0, 1)]
    assert g == 0 and same(x * members[0], lowest.alpha * members[1] + lowest.beta * members[0])
    assert "Summands of negative degree are 0" in P.three_term().explain()


@pytest.mark.parametrize(
    ("P", "first"),
    [
        (op.ChebyshevT(), 1),
        (op.Family.from_summand(op.hyper([-n, n, c + x], [a, b], 1).summand()), 1),
        (op.Legendre(), 0),
    ],
    ids=str,
)
def test_degree_0_is_expanded_where_the_member_below_does_not_drop_out(P, first):
    relation = P.three_term()
    assert relation.valid_from == first and relation.at(0).certificate is None
    assert "Summands of negative degree" not in relation.explain()


@pytest.mark.parametrize(
    ("values", "free"),
    [
        ((a + 1, b * q**half, q), True),
        ((a, a * q, q), False),
        ((1 / q, b, q), False),
        ((a * b, b, q), False),
        ((a / 2, b, half), False),
    ],
)
def test_steps_leave_parameters_free(values, free):
    assert op.AlSalamChihara(*values)._sequence.is_free is free
