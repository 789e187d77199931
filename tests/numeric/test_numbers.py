"""Values, zeros, rules and plots, against SciPy, SymPy, mpmath and exact arithmetic."""

import sys
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.special as sc
import sympy as sp
from helpers import R, a, half

import opfamilies as op
from opfamilies import x

CLASSICAL = [
    (
        op.Jacobi(0.5, -0.25),
        sc.eval_jacobi,
        sc.roots_jacobi,
        mpmath.jacobi,
        sp.jacobi,
        (0.5, -0.25),
    ),
    (
        op.Gegenbauer(1.5),
        sc.eval_gegenbauer,
        sc.roots_gegenbauer,
        mpmath.gegenbauer,
        sp.gegenbauer,
        (1.5,),
    ),
    (
        op.Laguerre(2.5),
        sc.eval_genlaguerre,
        sc.roots_genlaguerre,
        mpmath.laguerre,
        sp.assoc_laguerre,
        (2.5,),
    ),
    (op.Hermite(), sc.eval_hermite, sc.roots_hermite, mpmath.hermite, sp.hermite, ()),
    (op.Legendre(), sc.eval_legendre, sc.roots_legendre, mpmath.legendre, sp.legendre, ()),
    (op.ChebyshevT(), sc.eval_chebyt, sc.roots_chebyt, mpmath.chebyt, sp.chebyshevt, ()),
    (op.ChebyshevU(), sc.eval_chebyu, sc.roots_chebyu, mpmath.chebyu, sp.chebyshevu, ()),
]


@pytest.mark.parametrize("case", CLASSICAL, ids=lambda case: str(case[0]))
def test_agreement_with_the_peers(case):
    P, values, roots, in_mpmath, in_sympy, parameters = case
    points = np.linspace(-0.93, 2, 12).reshape(3, 4)
    for j in (0, 1, 2, 40):
        np.testing.assert_allclose(
            P.evaluate(j, points), values(j, *parameters, points), rtol=1e-10
        )
    np.testing.assert_allclose(
        np.array(P.gauss(31), float), roots(31, *parameters), rtol=1e-10, atol=1e-300 + 2e-16
    )
    assert sp.expand(P.polynomial(7) - in_sympy(7, *map(R, parameters), x)) == 0
    for point in (0.3, mpmath.mpc(0.25, -2)):
        with mpmath.workdps(90):
            expected = in_mpmath(300, *parameters, point)
        with mpmath.workdps(60):
            assert abs(P.evaluate(300, point) / expected - 1) < 1e-59


def test_values_where_others_fail():
    assert op.Jacobi(-2, -2).evaluate(5, half) == mpmath.mpf(27) / 512
    assert op.Jacobi(0, 0).evaluate(1, 0) == op.Gegenbauer(1.5).evaluate(5, 0) == 0
    assert float(op.Laguerre(100).evaluate(100.0, 100)) == pytest.approx(
        5.114647601485898e28, rel=1e-15
    )
    assert op.Hermite().evaluate(4, 0) == 12
    assert op.QHermite(half).evaluate(2, 0) == -0.5
    assert op.Pollaczek(1, 2).evaluate(9, 1) == 1  # the square root is 0 here
    assert op.AskeyWilson(0, 0, 0, 0, half).evaluate(2, 1) == 3.5
    assert op.Jacobi(0, -3).evaluate(6, 2) == sp.Poly(op.Jacobi(0, -3).polynomial(6), x).eval(2)


def test_exact_zeros():
    assert op.Krawtchouk(half, 200).evaluate(199, 100) == 0
    assert op.ChebyshevT().evaluate(3003, sp.S.Zero) == op.ChebyshevU().evaluate(3002, half) == 0
    assert (
        op.ChebyshevT().evaluate(6, sp.sqrt(2) / 2)
        == op.ChebyshevT().evaluate(5, sp.cos(sp.pi / 10))
        == 0
    )
    assert op.Legendre().evaluate(1, R(1, 10**400)) > 0


def test_points_that_are_not_finite():
    assert mpmath.isnan(op.Hermite().evaluate(0, float("nan"))) and mpmath.isnan(
        op.Hermite().evaluate(2, sp.nan)
    )
    assert op.Laguerre(0).evaluate(3, mpmath.inf) == op.Hermite().evaluate(3, -sp.oo) == -mpmath.inf
    found = op.Hermite().evaluate(3, np.array([np.nan, 1, -np.inf, 1e200]))
    np.testing.assert_array_equal(found, [np.nan, -4, -np.inf, np.inf])
    with pytest.raises(op.ParameterError, match="numerical values for a"):
        op.Laguerre(a).evaluate(2, 1)


def terminating(upper, lower, z, length):
    total = term = Fraction(1)
    for i in range(length):
        for u in upper:
            term *= u + i
        for v in (*lower, 1):
            term /= v + i
        term *= z
        total += term
    return float(total)


@pytest.mark.parametrize(
    ("P", "node", "series"),
    [
        (op.Hahn(1, 2, 200), lambda i: i, lambda j, i: ([-j, j + 4, -i], [2, -200], 1)),
        (op.Krawtchouk(R(1, 3), 200), lambda i: i, lambda j, i: ([-j, -i], [-200], 3)),
        (
            op.Racah(-201, 250, 1, 2),
            lambda i: i * (i + 4),
            lambda j, i: ([-j, j + 50, -i, i + 4], [-200, 253, 2], 1),
        ),
    ],
    ids=["Hahn", "Krawtchouk", "Racah"],
)
def test_discrete_families_on_their_support(P, node, series):
    indices = range(0, 201, 8)
    for j in (195, 200):
        expected = [terminating(*series(j, i), min(i, j)) for i in indices]
        np.testing.assert_allclose(
            P.evaluate(j, np.array([node(i) for i in indices])), expected, rtol=1e-13
        )
        np.testing.assert_allclose(
            [float(P.evaluate(j, node(i))) for i in indices], expected, rtol=1e-15
        )


def test_arrays_keep_their_shape_and_survive_overflow():
    P = op.Hermite().orthonormal()
    assert (
        P.evaluate(2, np.zeros((0, 3))).shape == (0, 3) and P.evaluate(2, np.array(1.0)).shape == ()
    )
    assert P.evaluate(2000, [0.5])[0] == pytest.approx(float(P.evaluate(2000, 0.5)), rel=1e-12)
    assert op.Hermite().evaluate(2, np.array([1j])) == [-6]
    assert op.MeixnerPollaczek(1, 1).evaluate(3, np.array([0.5])).dtype == float
    assert isinstance(op.Hermite().evaluate(2, np.float32(1)), mpmath.mpf)


def test_rule_at_high_precision():
    with mpmath.workdps(70):
        expected = mpmath.gauss_quadrature(12, "jacobi", 0.5, 1.5)
    with mpmath.workdps(50):
        for ours, theirs in zip(op.Jacobi(0.5, 1.5).gauss(12), expected):
            assert all(abs(u / v - 1) < 1e-49 for u, v in zip(ours, theirs))


def test_small_weights_are_right_in_the_relative_sense():
    nodes, weights = op.Krawtchouk(R(1, 100), 60).gauss(61)
    assert nodes == list(range(61))
    for i, weight in enumerate(weights):
        assert (
            abs(weight / (sp.binomial(60, i) * R(1, 100) ** i * R(99, 100) ** (60 - i)) - 1) < 1e-15
        )
    nodes, weights = op.Jacobi(511, 512).gauss(10)
    assert (
        abs(sum(weights) / (2**1024 * mpmath.beta(512, 513)) - 1) < 1e-13
        and -1 < nodes[0] < nodes[-1] < 1
    )


def test_zeros_of_very_different_sizes():
    P = op.LittleQJacobi(half, half, R(1, 10))
    with mpmath.workdps(30):
        zeros = P.zeros(30)
        assert zeros == sorted(set(zeros)) and 0 < zeros[0] < 1e-28
        assert all(
            P.evaluate(30, z * (1 - 1e-15)) * P.evaluate(30, z * (1 + 1e-15)) < 0 for z in zeros
        )
    assert (
        op.Hermite().derivative().zeros(4) == op.Hermite().zeros(3) and op.Hermite().zeros(0) == []
    )


def test_recurrence_coefficients():
    middles, products = op.ChebyshevT().recurrence_coefficients(4)
    assert middles == [0] * 4 and products == [+mpmath.pi, 0.5, 0.25, 0.25]


@pytest.mark.parametrize(
    ("P", "points", "cause"),
    [
        (op.Jacobi(-2, 0), 3, "alpha > -1"),
        (op.Krawtchouk(half, 5.5), 2, "N is a nonnegative integer"),
        (op.Krawtchouk(half, 5), 7, "at most 6 points"),
        (op.Bessel(-9), 5, "moments"),
        (op.Hermite(), 0, "at least 1"),
        (op.Wilson(1 + sp.I, 1, 1, 1), 2, "conjugate pairs"),
        (op.Racah(-5, 1, 1, R(3, 2)), 4, "fails at n"),
    ],
    ids=str,
)
def test_rules_outside_the_range(P, points, cause):
    with pytest.raises(op.ParameterError, match=cause):
        P.gauss(points)


def test_plot():
    axes = op.Hahn(1, 2, 10).plot([0, 2])
    curve, markers = axes.lines[2:]
    assert (curve.get_xdata()[0], curve.get_xdata()[-1]) == (0, 10)
    assert list(markers.get_xdata()) == list(range(11)) and markers.get_ydata()[0] == pytest.approx(
        1
    )
    assert curve.get_label() == "$Q_{2}(x; 1, 2, 10)$"


@pytest.mark.parametrize(
    "P",
    [
        op.AskeyWilson(*op.AskeyWilson.sample).monic(),
        op.Wilson(1, 1, 1, 1).derivative(),
        op.Jacobi(-2, -2),
        op.Monomials(),
    ],
    ids=str,
)
def test_plots_can_be_drawn(P):
    axes = P.plot(range(1, 4))
    axes.figure.canvas.draw()
    assert len(axes.get_legend().get_texts()) == 3


def test_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(op.OpFamiliesError, match="pip install matplotlib"):
        op.Hermite().plot([1])
