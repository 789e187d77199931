"""Naming the family behind a recurrence; and families at a point u x + v."""

import pickle
import random

import numpy as np
import pytest
import scipy.stats
import sympy as sp
import sympy.stats
from helpers import N, R, a, b, close, half, q, random_point, spread
from sympy import Eq, sqrt

import opfamilies as op
from opfamilies import n, x

p = sp.Function("p")


def members(recurrence, initial, count=5):
    """By the recurrence itself, whose highest term is p(n + 1)."""
    values = [0, *(initial or [1])]
    step = sp.solve(recurrence, p(n + 1))[0]
    for j in range(len(values) - 2, count - 1):
        values.append(step.subs(n, j).subs({p(j): values[-1], p(j - 1): values[-2]}))
    return values[1:]


def assert_same_members(family, polynomials):
    point = random_point(sp.Tuple(*polynomials).free_symbols | {x})
    for j, wanted in enumerate(polynomials):
        assert close(family.polynomial(j).subs(point), sp.S(wanted).subs(point)), (family, j)


@pytest.mark.parametrize(
    ("right", "initial", "expected", "parameters"),
    [
        (x * p(n) - n * p(n - 1), None, op.Hermite, []),
        ((x * (n + 1) * p(n) - n * p(n - 1)) / (n + 2), None, op.ChebyshevU, []),
        (2 * x * p(n) - p(n - 1), [1, 2 * x - 1], op.Jacobi, [-half, half]),
        (2 * x * p(n) - p(n - 1), [2, 2 * x], op.ChebyshevT, []),
        (((a + b * n - x) * p(n) - b * n * p(n - 1)) / a, None, op.Charlier, [a / b]),
        (x * p(n) - n * (N + 1 - n) / 4 * p(n - 1), None, op.Krawtchouk, [half, N]),
        (x * p(n) - (1 - q**n) / (1 - q) * p(n - 1), None, op.ContinuousQHermite, [q]),
        (x * p(n) - (9**n - 4**n) / 9**n * p(n - 1), None, op.ContinuousQHermite, [R(4, 9)]),
        ((x * p(n) - sqrt(n) * p(n - 1)) / sqrt(n + 1), None, op.Hermite, []),
        (sqrt(2) * x * p(n) + sp.I * p(n - 1), None, op.ChebyshevU, []),
    ],
    ids=range(10),
)
def test_recurrences(right, initial, expected, parameters):
    recurrence = Eq(p(n + 1), right)
    found = op.identify(recurrence, initial)
    assert (type(found[0]), list(found[0].parameters.values())) == (expected, parameters)
    assert len({type(u) for u in found}) == len(found)
    for family in found:
        assert_same_members(family, members(recurrence, initial))


def test_offsets_and_the_plainest_form():
    shifted = Eq((n + 3) * p(n + 2, x) - x * (n + 2) * p(n + 1, x) + (n + 1) * p(n, x), 0)
    assert op.identify(shifted)[0] == op.ChebyshevU().composed(x / 2).scaled(1 / (n + 1))
    found = op.identify(Eq(p(n + 1), x * p(n) - n * p(n - 1)))
    assert pickle.loads(pickle.dumps(found)) == [
        op.Hermite().composed(x / sqrt(2)).scaled(2 ** (-n / 2))
    ]


@pytest.mark.parametrize(
    ("right", "reason"),
    [
        (x * p(n) - (n + R(1, 3)) * p(n - 1), "Hermite's with n shifted by 1/3"),
        ((1 + x) * p(n) - x * (1 - q**n) * p(n - 1), r"x multiplies p\(n - 1\)"),
        (x * p(n) - n**3 * p(n - 1), "no family"),
        (x**2 * p(n) - p(n - 1), "not of degree 1"),
        (x * p(n) - p(n - 2), "order 3"),
        (x * p(n) - p(n - 1) + 1, "homogeneous"),
    ],
)
def test_why_nothing_matches(right, reason):
    with pytest.raises(op.NoRelation, match=reason):
        op.identify(Eq(p(n + 1), right))


def test_limits_and_lists():
    assert op.identify(sp.Limit(op.Jacobi(a, b)(n, 1 - 2 * x / b), b, sp.oo))[0] == op.Laguerre(a)
    assert op.identify([sp.legendre(j, x) for j in range(5)])[0] == op.Legendre()
    assert op.identify([sp.jacobi(j, 1, 2, x) for j in range(6)])[0] == op.Jacobi(1, 2)
    with pytest.raises(op.NoRelation, match="data to spare"):
        op.identify([1, x, x**2 - 1])
    with pytest.raises(op.NoRelation, match="no three-term recurrence"):
        op.identify([1, x, x**2, x**3 + 1])


@pytest.mark.parametrize("cls", spread(op.all_families(), 4), ids=lambda cls: cls.__name__)
@pytest.mark.parametrize("special", [False, True])
def test_a_disguised_family_comes_back(cls, special):
    draw = random.Random(cls.__name__)
    pool = [half, 1, R(3, 2), R(1, 4)] if special else [R(j, 11) for j in range(1, 10)]
    values = {
        name: R(1, 4) if name == "q" else 9 if name == "N" else draw.choice(pool)
        for name in cls().parameters
    }
    try:
        plain = cls(**values)
        assert all(plain.three_term().at(j).alpha != 0 for j in range(5))
    except op.OpFamiliesError:  # the values are degenerate
        plain = cls(*cls.sample)
    source = plain.composed(draw.choice([3, -2, half]) * x + draw.choice([0, 1])).scaled(
        2**n * (n + 1)
    )
    found = op.identify(source)
    assert cls in map(type, found)
    assert_same_members(found[0], [source.polynomial(j) for j in range(4)])


@pytest.mark.parametrize(
    "P",
    [
        op.Jacobi(a, b),
        op.Hahn(1, 2, 7),
        op.Wilson(1, 2, half, 3),
        op.QLaguerre(1, half),
        op.Pollaczek(2, 3),
    ],
    ids=str,
)
def test_composed_families_work_with_the_derivers(P):
    Q = P.composed(3 - 2 * x)
    assert_same_members(Q, [P.polynomial(j).subs(x, 3 - 2 * x) for j in range(3)])
    assert_same_members(
        P.monic().composed(3 - 2 * x),
        [P.monic().polynomial(j).subs(x, 3 - 2 * x) for j in range(3)],
    )
    assert sp.Poly(Q.monic().polynomial(2), x).LC() == 1 and Q.composed((3 - x) / 2) == P
    relations = [Q.three_term(), Q.monic().three_term()]
    if P.operator != "none":
        relations += [
            Q.equation(),
            Q.second_structure_relation(),
            Q.forward_shift(),
            Q.parameter_shift(1),
        ]
    assert all(u.verify() and u.check() for u in relations)
    assert pickle.loads(pickle.dumps(Q)) == Q


def test_shifted_legendre():
    P = op.Legendre().composed(2 * x - 1)
    assert (str(P(n, x)), P.weight, P.support, P.mass) == ("P_n(2*x - 1)", 1, sp.Interval(0, 1), 1)
    assert P.gauss(2)[0] == pytest.approx([0.5 - 12**-0.5, 0.5 + 12**-0.5])
    assert P.connection(op.Monomials()).coefficient(3, 2) == -30
    unit = op.Legendre().orthonormal().composed(2 * x - 1)
    assert sp.integrate(unit.polynomial(2) ** 2 * unit.weight, (x, 0, 1)) == unit.norm == 1
    with pytest.raises(op.ParameterError, match="u\\*x \\+ v"):
        P.composed(x**2)


st = scipy.stats


@pytest.mark.parametrize(
    "frozen",
    [
        st.norm(1, 2),
        st.uniform(-1, scale=3),
        st.gamma(2.5, loc=1, scale=0.5),
        st.expon(scale=2),
        st.chi2(3),
        st.beta(2, 3.5, 1, 2),
        st.poisson(2.5, 1),
        st.binom(6, 0.3),
        st.nbinom(3, 0.4),
        st.geom(0.25),
        st.betabinom(5, 2, 3),
        st.hypergeom(20, 7, 5),
        st.hypergeom(20, 5, 7),
        st.hypergeom(20, 12, 15),
        st.hypergeom(20, 16, 9),
    ],
    ids=lambda frozen: frozen.dist.name,
)
def test_distributions_of_scipy(frozen):
    P = op.Family.from_distribution(frozen)
    assert close(P.mass, 1) and P.norm == 1
    assert [float(u) for u in P.moments(5)] == pytest.approx(
        [frozen.moment(j) for j in range(5)], 1e-7
    )
    nodes, weights = P.gauss(4, dtype=float)
    values = P.vandermonde(3, nodes)
    assert np.allclose(values.T * weights @ values, np.eye(4))


def test_distributions_of_sympy():
    mean, size = sp.Symbol("mu", real=True), sp.Symbol("sigma", positive=True)
    variables = [
        sympy.stats.Normal("X", mean, size),
        sympy.stats.Gamma("X", 2, 3),
        sympy.stats.Binomial("X", 4, half),
    ]
    variables += [
        sympy.stats.Geometric("X", half),
        sympy.stats.NegativeBinomial("X", 2, R(1, 3)),
        2 * sympy.stats.Poisson("X", 3) + 1,
    ]
    for X in variables:
        assert sp.simplify(op.Family.from_distribution(X).moments(2)[1] - sympy.stats.E(X)) == 0
    for other in (st.cauchy(), sympy.stats.Laplace("X", 0, 1), st.norm):
        with pytest.raises(op.ParameterError, match="beta-binomial"):
            op.Family.from_distribution(other)


def test_parameters_in_a_large_number_field():
    source = op.ContinuousQLaguerre(R(1, 3), R(2, 3))
    found = op.identify(source.composed(3 * x + 1))[0]
    assert (type(found), found.parameters) == (type(source), source.parameters)
