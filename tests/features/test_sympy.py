"""Members and relations among SymPy's own objects."""

import mpmath
import numpy as np
import pytest
import scipy.special
import sympy as sp
from helpers import N, R, a, b, close, half, q, spread
from sympy import Eq, Sum

import opfamilies as op
from opfamilies import k, n, qbinomial, qpochhammer, x


@pytest.mark.parametrize(
    "equation",
    [
        Eq(sp.jacobi(n, a, b, x).diff(x), (n + a + b + 1) / 2 * op.Jacobi(a + 1, b + 1)(n - 1, x)),
        Eq(sp.gegenbauer(n, a, x), op.Gegenbauer(a)(n, x)),
        Eq(
            (n + 1) * sp.legendre(n + 1, x),
            (2 * n + 1) * x * sp.legendre(n, x) - n * sp.legendre(n - 1, x),
        ),
        Eq(2 * x * sp.chebyshevt(n, x), sp.chebyshevt(n + 1, x) + sp.chebyshevt(n - 1, x)),
        Eq(2 * sp.chebyshevt(n, x), sp.chebyshevu(n, x) - sp.chebyshevu(n - 2, x)),
        Eq(sp.hermite_prob(n + 1, x), x * sp.hermite_prob(n, x) - n * sp.hermite_prob(n - 1, x)),
        Eq(sp.hermite(n, x), 2 ** (n / 2) * sp.hermite_prob(n, sp.sqrt(2) * x)),
        Eq(Sum(sp.laguerre(k, x), (k, 0, n)), sp.assoc_laguerre(n, 1, x)),
    ],
    ids=range(8),
)
def test_sympy_s_polynomials_keep_their_values_at_negative_degrees(equation):
    assert op.prove(equation).valid_from == 0 and op.check(equation, [0, 1, 4])


def test_what_holds_only_for_our_zero_is_not_claimed_for_sympy():
    T = sp.chebyshevt
    ours = op.ChebyshevT()
    assert op.prove(Eq(sp.binomial(0, n) * ours(n - 1, x), 0)).valid_from == 0
    assert op.prove(Eq(sp.binomial(0, n) * T(n - 1, x), 0)).valid_from == 1
    assert [c.expand() for c in op.find_recurrence(sp.hermite(n, x)).coefficients] == [
        2 * n + 2,
        -2 * x,
        1,
    ]


VARIANTS = [
    op.ChebyshevT().monic(),
    op.Laguerre(half).orthonormal(),
    op.Charlier(2).derivative(),
    op.Hermite().derivative(2),
    op.Legendre().composed(2 * x - 1),
]


@pytest.mark.parametrize(
    "P", [cls(*cls.sample) for cls in spread(op.all_families(), 3)] + VARIANTS, ids=str
)
def test_rewriting(P):
    for target in (Sum, sp.hyper):
        written = P(n, x).rewrite(target)
        assert not written.has(type(P(n, x)))
        for j in (0, 3):
            assert close(
                written.subs(n, j).doit().subs(x, R(2, 7)).evalf(60),
                P.polynomial(j).subs(x, R(2, 7)),
            )


def test_rewriting_in_sympy_s_polynomials():
    assert op.Jacobi(a, b)(n, x).rewrite(sp.jacobi) == sp.jacobi(n, a, b, x)
    assert op.Laguerre(a)(n, x).rewrite(sp.assoc_laguerre) == sp.assoc_laguerre(n, a, x)
    assert op.Hermite().monic()(n, x).rewrite(sp.hermite).subs(n, 2).expand() == x**2 - half
    assert op.Hermite()(n, x).rewrite(Sum).subs(n, 4).doit().subs(x, 0) == 12


def test_lambdify():
    points = np.linspace(-1, 1, 5)
    f = sp.lambdify((n, a, x), op.Jacobi(a, 2)(n, x), "numpy")
    degrees = np.arange(4)[:, None]
    assert np.allclose(f(degrees, 0.5, points), scipy.special.eval_jacobi(degrees, 0.5, 2, points))
    with mpmath.workdps(40):
        z = mpmath.mpf(1) / 3
        assert mpmath.almosteq(
            sp.lambdify(x, op.Hermite()(7, x), "mpmath")(z), mpmath.hermite(7, z)
        )
        assert mpmath.almosteq(
            sp.lambdify(x, qpochhammer(x, half, sp.oo), "mpmath")(z), mpmath.qp(z, 0.5)
        )
    assert sp.lambdify((n, k), qbinomial(n, k, 2), "numpy")(4, np.arange(-1, 6)) == pytest.approx(
        [0, 1, 15, 35, 15, 1, 0]
    )
    assert sp.lambdify(k, qpochhammer(R(1, 4), half, k), "numpy")(-1) == 2


@pytest.mark.parametrize("cls", spread(op.all_families(), 2), ids=lambda cls: cls.__name__)
@pytest.mark.parametrize("modules", [None, "mpmath"])
def test_weights_and_norms_can_be_lambdified(cls, modules):
    P = cls(*cls.sample)
    inside = (
        R(1, 3) if isinstance(P.measure.parts[0], op.Density) or P.weight.has(qpochhammer) else 2
    )
    for expr in (P.weight, P.norm):
        wanted = complex(expr.subs({x: inside, k: 2, n: 2}).evalf())
        assert complex(sp.lambdify((x, k, n), expr, modules)(float(inside), 2, 2)) == pytest.approx(
            wanted
        )


def test_other_systems():
    assert sp.mathematica_code(op.Jacobi(a, b)(n, x)) == "JacobiP[n, a, b, x]"
    assert sp.maple_code(op.Laguerre(a)(n, x)) == "LaguerreL(n, a, x)"
    assert (
        sp.mathematica_code(qpochhammer(a, q, sp.oo) * qbinomial(n, k, q))
        == "QBinomial[n, k, q]*QPochhammer[a, q]"
    )
    assert sp.maple_code(qpochhammer(a, q, n)) == "QDifferenceEquations:-QPochhammer(a, q, n)"
    assert sp.mathematica_code(op.Charlier(a)(n, x)) == "(HypergeometricPFQ[{-n, -x}, {}, -1/a])"
    assert sp.maple_code(op.Charlier(a)(n, x)) == "(hypergeom([-n, -x], [], -1/a))"
    assert "QHypergeometricPFQ[{q^(-n), x}, {0}, q," in sp.mathematica_code(
        op.QCharlier(a, q)(n, x)
    )
    assert sp.maple_code(op.QCharlier(a, q)(n, x)).endswith("k = 0..n))")


def test_subs_gives_the_true_range():
    relation = op.Jacobi(a, b).monic().three_term().subs(b, -a)
    assert relation.valid_from == 1 and relation.at(0).beta == -a
    assert op.Krawtchouk(a, N).three_term().subs({N: 5}).valid_to == 4
    assert op.Laguerre(a).orthonormal().subs(a, 2) == op.Laguerre(2).orthonormal()
    assert op.Laguerre(a).scaled(a**n).subs("a", 0.5) == op.Laguerre(half).scaled(half**n)
    assert op.Laguerre(a).in_terms_of(op.Laguerre(a + 1)).subs(
        a, 0
    ).as_equation().lhs == op.Laguerre(0)(n, x)
    proved = op.prove(
        Eq(op.Laguerre(a)(n, x) / (n + a), op.Laguerre(a)(n, x).rewrite(sp.hyper) / (n + a))
    )
    assert (proved.valid_from, proved.subs(a, 0).valid_from) == (0, 1)
    with pytest.raises(op.ParameterError):
        op.Charlier(a).subs(a, 0)
