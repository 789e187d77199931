"""The formulas of a handbook beyond the linear relations, for the catalogue and for users."""

import pickle

import mpmath
import pytest
import sympy as sp
from helpers import R, a, b, close, direct, half, q, random_point, spread
from sympy import binomial, factorial, rf

import opfamilies as op
from opfamilies import k, m, n, x
from opfamilies.crosscheck.integration import gram_matrix

OWN = op.Family.from_summand(binomial(n + a, n - k) * (-2 * x) ** k / factorial(k))
FAMILIES = [cls() for cls in spread(op.all_families(), 5)]
VARIANTS = [
    OWN,
    op.Jacobi(half, 2).monic(),
    op.ChebyshevT().monic(),
    op.Hermite().orthonormal(),
    op.Hahn(1, 2, 6),
    op.Charlier(a).scaled(2**n).composed(2 * x - 1),
    op.Legendre().composed(2 * x - 1),
    op.LittleQJacobi(R(1, 3), a, half),
]


def assert_holds(identity, degrees=(0, 1, 3)):
    """With SymPy's own sums and derivatives, at a rational point."""
    left, right = identity.as_equation().args
    point = random_point((left - right).free_symbols - {n})
    for j in (j for j in degrees if j >= identity.valid_from):
        sides = (
            direct(side, {n: j}).subs({v: u.evalf(60) for v, u in point.items()}).evalf(50)
            for side in (left, right)
        )
        found, wanted = sides
        assert abs(found - wanted) <= 1e-35 * abs(wanted) + 1e-45, (identity, j)


@pytest.mark.parametrize("P", FAMILIES + VARIANTS, ids=str)
def test_derived_identities(P):
    identities = [P.christoffel_darboux(), *P.special_values()]
    if P._sequence.definition.operator_name != "none":
        identities.append(P.rodrigues())
    for identity in identities:
        assert identity.stated_in is None and identity.valid_from == 0
        assert_holds(identity)
    assert P.generating_functions() and all(u.check() for u in P.generating_functions())


def test_textbook_forms():
    assert op.Laguerre(a).rodrigues().as_equation().rhs == sp.Derivative(
        x ** (n + a) * sp.exp(-x), (x, n)
    ) / factorial(n)
    assert op.Hermite().forward_shift().coefficients == {-1: 2 * n}
    at_1 = op.Jacobi(a, b).special_values()[0].as_equation()
    assert at_1.lhs == op.Jacobi(a, b)(n, 1) and at_1.rhs == binomial(n + a, n)


@pytest.mark.parametrize("P", [op.Pollaczek(2, 3), op.GeneralPollaczek(1, 2, half), OWN], ids=str)
def test_derived_generating_functions(P):
    (identity,) = P.generating_functions()
    function, total = identity.as_equation().args
    t, point = sp.Symbol("t"), {op.s: R(1, 3), x: R(2, 7), a: half}
    for j in range(4):
        wanted = total.function.subs(n, j).doit().subs(point).subs(t, 1)
        assert close(function.subs(point).diff(t, j).subs(t, 0) / factorial(j), wanted)


def test_stated_formulas_take_the_user_s_values():
    t = sp.Symbol("t")
    found = op.Laguerre(t).generating_functions()[0]
    assert found.stated_in == "KLS 9.12.10" and len(found.as_equation().free_symbols) == 3
    limits = op.Jacobi(half, b).limit_relations()
    assert any(u.as_equation().rhs == op.Laguerre(half)(n, x) for u in limits)
    again = pickle.loads(pickle.dumps(limits[0]))
    assert (again.stated_in, again.as_equation()) == (limits[0].stated_in, limits[0].as_equation())
    assert op.Hahn().interrelations()[0].as_equation().has(m)


def test_a_namesake_of_the_catalogue_gets_none_of_its_formulas():
    class Hermite(op.Family):
        def series(self):
            return op.hyper([-n], [1], x)

    assert Hermite().limit_relations() == [] and Hermite().linearization().closed_form is None


@pytest.mark.parametrize(
    "P",
    [
        op.Hermite(),
        op.Legendre().monic(),
        op.ChebyshevT(),
        op.ChebyshevU().composed(x / 2),
        op.Laguerre(a),
    ]
    + [op.ContinuousQHermite(q), op.Charlier(2).orthonormal(), op.Hahn(1, 2, 6), OWN],
    ids=str,
)
def test_linearization(P):
    found = P.linearization()
    for i, j in [(0, 0), (0, 2), (2, 2), (3, 1)]:
        values = [found.coefficient(i, j, u) for u in range(i + j + 1)]
        total = sum(c * P.polynomial(u) for u, c in enumerate(values))
        point = {x: R(2, 7), a: half, q: R(1, 3)}
        assert close(total.subs(point), (P.polynomial(i) * P.polynomial(j)).subs(point))
        for u, value in enumerate(values) if found.closed_form is not None else ():
            assert close(
                found.closed_form.subs({m: i, n: j, found.index: u}).subs(point), value.subs(point)
            )
    assert found.check()
    assert (found.closed_form is None) == (
        type(P).__name__ in ("Laguerre", "Charlier", "Hahn", "Family")
    )


def test_moments():
    assert op.Hermite().moments(7) == [1, 0, half, 0, R(3, 4), 0, R(15, 8)]
    assert all(sp.expand(u - rf(a + 1, j)) == 0 for j, u in enumerate(op.Laguerre(a).moments(5)))
    binomials = [sum(binomial(2, i) * i**j for i in range(3)) / 4 for j in range(9)]
    assert op.Krawtchouk(half, 2).moments(9) == binomials
    assert op.ChebyshevT().moments(5) == [1, 0, half, 0, R(3, 8)]
    with pytest.raises(op.ParameterError, match="only below degree 3"):
        op.Bessel(-4).moments(4)


@pytest.mark.parametrize(
    "P",
    [
        op.Wilson(R(14, 5), R(-23, 10), R(31, 10), R(18, 5)),
        op.ContinuousDualHahn(R(14, 5) + sp.I, R(14, 5) - sp.I, R(-23, 10)),
        op.AskeyWilson(R(1, 7), 0, -6, R(1, 11), half),
        op.ContinuousDualQHahn(6, R(1, 7), R(-1, 9), half),
        op.AlSalamChihara(R(1, 7), 6, half),
        op.ContinuousBigQHermite(6, half),
        op.AskeyWilson(1, R(1, 7), R(-1, 9), R(1, 11), half),
        op.PseudoJacobi(half, R(13, 4)),
        op.BigQJacobi(R(1, 3), -2, R(-5, 4), half),
        op.ContinuousQHahn(
            half + sp.I / 3, half - sp.I / 3, half + sp.I / 3, half - sp.I / 3, 1, half
        ),
        op.Laguerre(half).composed(1 - 2 * x),
        op.Charlier(2).composed(3 * x + 1),
        op.ContinuousBigQHermite(3, half).composed(2 * x),
    ],
    ids=str,
)
def test_measures_by_integration(P):
    norms = [complex(P.norm.subs(n, j).evalf()) for j in range(3)]
    for (i, j), value in gram_matrix(P._sequence, P.measure, 3, 8).items():
        assert abs(value - norms[i] * (i == j)) < 1e-6 * abs(norms[i] * norms[j]) ** 0.5
    assert mpmath.almosteq(sum(P.gauss(3)[1]), norms[0].real, 1e-10)


def test_connections_read_like_the_book_s():
    rogers = op.ContinuousQUltraspherical(a, q).connection(op.ContinuousQUltraspherical(b, q))
    qp, point = op.qpochhammer, {a: R(2, 7), b: R(3, 5), q: R(1, 3)}
    for j in range(3):
        wanted = b**j * qp(a / b, q, j) * qp(a, q, 5 - j) * (1 - b * q ** (5 - 2 * j))
        wanted /= qp(q, q, j) * qp(b * q, q, 5 - j) * (1 - b)
        assert rogers.closed_form.subs({n: 5, m: 5 - 2 * j}).subs(point) == wanted.subs(point)
    angles = op.MeixnerPollaczek(1, a).connection(op.MeixnerPollaczek(1, b)).closed_form
    assert len(angles.atoms(sp.sin)) == 3 and not angles.has(sp.exp, sp.I)
    legendre = op.Legendre().connection(op.ChebyshevT()).as_equation()
    assert legendre.rhs.limits[0][2] == sp.floor(n / 2)
    assert all(direct(legendre.rhs, {n: j}).expand() == sp.legendre(j, x) for j in range(6))


def test_series_of_a_finite_family_are_truncated():
    found = op.Krawtchouk(half, 4).generating_functions()
    assert [(u.stated_in, u.valid_to) for u in found[:3]] == [
        (f"KLS 9.11.{j}", 4) for j in (11, 12, 13)
    ]


def test_formulas_without_meaning_are_left_out():
    """Two of Laguerre's three series divide by (alpha + 1)_n."""
    assert [u.stated_in for u in op.Laguerre(-2).generating_functions()] == ["KLS 9.12.10", None]


@pytest.mark.parametrize("P", [op.Hahn(1, 2, 6), op.PseudoJacobi()], ids=str)
def test_special_values_of_finite_and_complex_families(P):
    assert len(P.special_values()) >= 2
    for identity in P.special_values():
        assert_holds(identity)
