"""Families from users' summands, and their identities."""

import pytest
import sympy as sp
from helpers import R, a, assert_coefficients, assert_proportional, b, half, q
from sympy import Eq, binomial, factorial, ff, gamma, rf

import opfamilies as op
from opfamilies import Family, k, n, qbinomial, qpochhammer, s, x

LEGENDRE = [
    binomial(n, k) * binomial(n + k, k) * ((x - 1) / 2) ** k,
    binomial(n, k) ** 2 * (x - 1) ** (n - k) * (x + 1) ** k / 2**n,
    (-1) ** k * binomial(n, k) * binomial(2 * n - 2 * k, n) * x ** (n - 2 * k) / 2**n,
    (-1) ** k
    * gamma(n - k + half)
    / (sp.sqrt(sp.pi) * factorial(k) * factorial(n - 2 * k))
    * (2 * x) ** (n - 2 * k),
    ff(n, k) * rf(n + 1, k) / gamma(k + 1) ** 2 * ((x - 1) / 2) ** k,
]
q2 = q**2
REPRESENTATIONS = [
    *((Family.from_summand(term), op.Legendre()) for term in LEGENDRE),
    (Family.from_summand((-1) ** k * binomial(n - k, k) * (2 * x) ** (n - 2 * k)), op.ChebyshevU()),
    (
        Family.from_summand(binomial(n, k) * binomial(x, k) * factorial(k) * (-a) ** -k),
        op.Charlier(a),
    ),
    (
        Family.from_summand(rf(-n, k) * rf(-x, k) / (rf(-5, k) * factorial(k)) * 3**k),
        op.Krawtchouk(R(1, 3), 5),
    ),
    (
        Family.from_summand(qbinomial(n, k, q) * s ** (n - 2 * k), q, (s + 1 / s) / 2),
        op.ContinuousQHermite(q),
    ),
    (
        Family.from_summand(qbinomial(n, k, q) * q ** (k**2) * (-x) ** k / qpochhammer(q, q, n), q),
        op.StieltjesWigert(q),
    ),
    (
        Family.from_summand(
            qpochhammer(q**n, 1 / q, 2 * k)
            / qpochhammer(q2, q2, k)
            * (-1) ** k
            * q ** (k * (k - 1))
            * x ** (n - 2 * k),
            q,
        ),
        op.QHermite(q),
    ),
    (
        Family.from_summand(
            qbinomial(n, k, half) * half ** (k**2) * (-x) ** k / qpochhammer(half, half, n), half
        ),
        op.StieltjesWigert(half),
    ),
]


@pytest.mark.parametrize(("own", "known"), REPRESENTATIONS, ids=range(len(REPRESENTATIONS)))
def test_representations_agree(own, known):
    for deriver in ("three_term", "equation", "second_structure_relation"):
        relation, expected = getattr(own, deriver)(), getattr(known, deriver)()
        if deriver == "equation":
            assert_proportional(*(list(u.coefficients.values()) for u in (relation, expected)))
        else:
            assert_coefficients(relation, expected.coefficients)
        assert (relation.valid_from, relation.valid_to) == (expected.valid_from, expected.valid_to)
        assert relation.verify() and relation.check()
    assert own.in_terms_of(known).coefficients == {0: 1}


def test_numbers_for_a_users_family():
    P = Family.from_summand(LEGENDRE[1])
    assert P.gauss(3, normalized=True) == op.Legendre().gauss(3, normalized=True)
    assert Family.from_summand(binomial(n, k) ** 3 * x**k).evaluate(3, 1) == 56  # a Franel number
    with pytest.raises(op.ParameterError, match="normalized=True"):
        P.gauss(3)


def test_subclass_with_sympys_hyper():
    class Mine(Family):
        def series(self, m):
            return sp.hyper([-n], [m + 1], x) * rf(m + 1, n) / factorial(n)

    assert_coefficients(Mine(a).three_term(), op.Laguerre(a).three_term().coefficients)
    assert Mine(a).parameter_shift(1).check()


def test_counterexample_to_orthogonality():
    with pytest.raises(op.NoRelation, match=r"not orthogonal.*n = 2.*-108"):
        Family.from_summand(binomial(n, k) ** 3 * x**k).three_term()


def test_no_claim_when_telescoping_alone_fails(monkeypatch):
    monkeypatch.setattr("opfamilies.derivers.three_term.generic_recurrence", lambda sequence: None)
    with pytest.raises(
        op.NoRelation, match="satisfies a three-term recurrence at the degrees up to 6.*may be one"
    ):
        Family.from_summand(binomial(n, k) * (-x) ** k / factorial(k) * 3**n).three_term()


@pytest.mark.parametrize(
    ("term", "options", "error", "cause"),
    [
        (x**k / factorial(k), {}, op.ParameterError, "does not terminate"),
        (rf(n, k) * x**k / factorial(k), {}, op.ParameterError, "does not terminate"),
        (binomial(n, k) * x ** (2 * k), {}, op.ParameterError, "at n = 1 it has degree 2"),
        (binomial(n, k) / (x + k), {}, op.ParameterError, "not a polynomial"),
        (binomial(n, k), {}, op.ParameterError, "does not involve x"),
        (binomial(n, k) * x**k * sp.sin(k), {}, op.NotHypergeometric, r"sin\(k\)"),
        (qbinomial(n, k, q) * x**k, {}, op.NotHypergeometric, "pass its base"),
        (LEGENDRE[0], {"operator": "forward"}, op.ParameterError, "does not take"),
        (LEGENDRE[0], {"operator": "d"}, op.ParameterError, "must be one of"),
    ],
)
def test_bad_summands(term, options, error, cause):
    with pytest.raises(error, match=cause):
        Family.from_summand(term, **options)


P, L, T, U, H = op.Jacobi(a, b), op.Laguerre, op.ChebyshevT(), op.ChebyshevU(), op.Hermite()
IDENTITIES = [
    (P(n, -x), (-1) ** n * op.Jacobi(b, a)(n, x)),
    (P(n, x).diff(x), (n + a + b + 1) / 2 * op.Jacobi(a + 1, b + 1)(n - 1, x)),
    (x * L(a)(n, x).diff(x), n * L(a)(n, x) - (n + a) * L(a)(n - 1, x)),
    (x * L(-1)(n, x), -(n + 1) * L(-2)(n + 1, x) + (n - 1) * L(-2)(n, x)),
    (T(n + 1, x), x * T(n, x) - (1 - x**2) * U(n - 1, x)),
    (op.Charlier(a)(n, x + 1) - op.Charlier(a)(n, x), -n / a * op.Charlier(a)(n - 1, x)),
    (op.QHermite(q)(n, x) - op.QHermite(q)(n, q * x), (1 - q**n) * x * op.QHermite(q)(n - 1, x)),
    (op.Gegenbauer(a)(n, x), rf(2 * a, n) / rf(a + half, n) * op.Jacobi(a - half, a - half)(n, x)),
    (op.Krawtchouk(half, 6)(n, 6 - x), (-1) ** n * op.Krawtchouk(half, 6)(n, x)),
    (op.Jacobi(a, a)(n, 1), rf(a + 1, n) / factorial(n) * op.Monomials()(n, 1)),
    (H(2, x), (4 * x**2 - 2) * H(0, x)),
]


@pytest.mark.parametrize(("left", "right"), IDENTITIES, ids=range(len(IDENTITIES)))
def test_identities(left, right):
    relation = op.prove(Eq(left, right))
    assert relation.verify() and relation.check()
    with pytest.raises(op.NoRelation, match="the identity is false"):
        op.prove(Eq(left, right * (1 + R(1, 10**15))))


@pytest.mark.parametrize("P", [op.Wilson(), op.AskeyWilson(half, 0, b, 3, q)], ids=str)
@pytest.mark.parametrize("deriver", ["first_structure_relation", "second_structure_relation"])
def test_five_term_identities(P, deriver):
    left, right = getattr(P, deriver)().as_equation().args
    proved = op.prove(sp.Eq(left / (n - 1), right / (n - 1)))
    assert proved.valid_from == 2 and proved.verify()
    with pytest.raises(op.NoRelation, match="is false"):
        op.prove(sp.Eq(left, right + P(n, x) / 10**12))


@pytest.mark.parametrize("offset", range(-2, 3))
def test_five_term_identity_with_an_error_too_small_to_see(offset):
    """The numerical search passes it, so only the exact comparison stands in its way."""
    P = op.DualHahn(half, R(1, 3), b)
    left, right = P.first_structure_relation().as_equation().args
    with pytest.raises(op.Refuted):
        op.prove(Eq(left, right + P(n + offset, x) / 10**60))


def test_identity_that_fails_at_low_degree_only():
    assert op.prove(Eq(2 * T(n, x), U(n, x) - U(n - 2, x))).valid_from == 1
    assert op.prove(Eq(H(n, x).diff(x) / (n - 9), 2 * n * H(n - 1, x) / (n - 9))).valid_from == 10


def test_identity_that_holds_at_low_degree_only():
    with pytest.raises(op.NoRelation, match="false: at n = 9"):
        op.prove(Eq(H(n, x).diff(x), (2 * n + sp.prod(n - j for j in range(9))) * H(n - 1, x)))
    with pytest.raises(op.NoRelation):
        op.prove(Eq(H(n, x).diff(x), (2 * n + sp.prod(n - j for j in range(20))) * H(n - 1, x)))


def test_true_identity_out_of_reach_is_not_called_false():
    with pytest.raises(op.NoRelation, match="holds numerically.*cannot prove"):
        abel = sp.binomial(n, k) * (k + 1) ** (k - 1) * (n - k) ** (n - k)
        op.prove(Eq(sp.Sum(abel, (k, 0, n)), (n + 1) ** n))


def test_a_declaration_may_call_one_of_ours_with_plain_integers():
    class Own(op.Family):
        def series(self):
            return op.Jacobi.series(self, 0, 1)

    assert sp.expand(Own().polynomial(3) - sp.jacobi(3, 0, 1, op.x)) == 0
    assert op.hyper([-3], [], op.x).summand(2).doit() == 3 * op.x**2
