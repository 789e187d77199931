"""Rules in double precision, prescribed nodes, and Vandermonde matrices."""

import mpmath
import numpy as np
import pytest
from helpers import half, spread

import opfamilies as op
from opfamilies.numeric import doubles


def assert_accurate(found, wanted, error=1e-14):
    wanted = np.array(wanted, float)
    assert found.dtype == float and (abs(found - wanted) <= error * abs(wanted) + 1e-320).all()


@pytest.mark.parametrize("size", [1, 2, 301, 2500])
def test_chebyshev_rules_are_known_exactly(size):
    nodes, weights = op.ChebyshevU().gauss(size, dtype=float)
    with mpmath.workdps(30):
        angles = [mpmath.mpf(size - i) / (size + 1) for i in range(size)]
        assert_accurate(nodes, list(map(mpmath.cospi, angles)))
        assert_accurate(weights, [mpmath.pi / (size + 1) * mpmath.sinpi(t) ** 2 for t in angles])


@pytest.mark.parametrize(
    ("P", "kind", "values"),
    [
        (op.Jacobi(half, -0.75), "jacobi", (0.5, -0.75)),
        (op.Laguerre(0), "laguerre", ()),
        (op.Hermite(), "hermite", ()),
    ],
)
@pytest.mark.parametrize("has_scipy", [True, False])
def test_against_mpmath(P, kind, values, has_scipy, monkeypatch):
    monkeypatch.setattr(doubles, "find_spec", lambda name: has_scipy or None)
    with mpmath.workdps(120):
        wanted = mpmath.gauss_quadrature(24, kind, *values)
    for found, column in zip(P.gauss(24, dtype=float), wanted):
        assert_accurate(found, list(column))


@pytest.mark.parametrize("cls", spread(op.all_families(), 2), ids=lambda cls: cls.__name__)
def test_every_family(cls):
    P = cls(*cls.sample)
    size = 8 if P.max_degree or P.finite else 30
    for found, wanted in zip(P.gauss(size, dtype=float), P.gauss(size)):
        assert_accurate(found, wanted)
    points = np.array([[0.25, -3.0], [1.0, 7.0]])
    table = P.vandermonde(6, points)
    assert table.shape == (2, 2, 7)
    for j in range(7):
        wanted = [[complex(P.evaluate(j, z)) for z in row] for row in points]
        assert np.allclose(table[..., j], wanted, rtol=1e-12, atol=0)


@pytest.mark.parametrize(
    ("P", "fixed"),
    [
        (op.Legendre(), (-1, 1)),
        (op.Legendre(), (1,)),
        (op.Laguerre(half), (0,)),
        (op.Hahn(1, 2, 9), (0, 9)),
    ],
)
@pytest.mark.parametrize("dtype", [None, float])
def test_radau_and_lobatto_rules_have_their_degree(P, fixed, dtype):
    nodes, weights = P.gauss(5, True, fixed=fixed, dtype=dtype)
    assert set(fixed) <= set(map(float, nodes))
    sums = [float(sum(w * z**j for z, w in zip(nodes, weights))) for j in range(10 - len(fixed))]
    assert sums == pytest.approx(
        [float(u) for u in P.moments(10 - len(fixed))], rel=1e-12, abs=1e-14
    )


def test_lobatto_s_weights():
    assert op.Legendre().gauss(5, fixed=[1, -1])[1] == pytest.approx(
        [0.1, 49 / 90, 32 / 45, 49 / 90, 0.1], 1e-15
    )


def test_shapes_are_numpy_s():
    for points in (0.5, [0.5, 2], np.ones((2, 3)), []):
        assert np.allclose(
            op.Legendre().vandermonde(3, points), np.polynomial.legendre.legvander(points, 3)
        )
        assert (
            op.Legendre().vandermonde(3, points).shape
            == np.polynomial.legendre.legvander(points, 3).shape
        )
    assert op.Legendre().zeros(0, dtype=float).shape == (0,)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"fixed": (0,)}, "no rule"),
        ({"fixed": (1, 1)}, "different"),
        ({"fixed": (1j,)}, "real"),
        ({"dtype": int}, "dtype"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(op.ParameterError, match=cause):
        op.Legendre().gauss(2, **options)
    with pytest.raises(op.LimitExceeded, match="float_points"):
        op.Legendre().gauss(20_001, dtype=float)
