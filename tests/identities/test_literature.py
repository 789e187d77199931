"""Formulas from the handbooks are proved, and spoilt versions of them are not."""

import pickle
import shutil
import subprocess

import pytest
import sympy as sp
from helpers import a, literature, spread
from sympy import Eq, Sum, binomial

import opfamilies as op
from opfamilies import k, n, x
from opfamilies.catalogue.reading import parse_condition, parse_formula
from opfamilies.catalogue.stated import statements

ROWS = literature("identities")
STATED = [
    {"source": u.source, "text": u.text}
    for kind in ("generating", "limits", "interrelations")
    for u in statements(kind)
]


def name(row):
    return row["source"]


def read(row):
    whole = {
        v: sp.Symbol(v.name, integer=True, nonnegative=True)
        for v in map(sp.Symbol, row.get("integers", "").split())
    }
    equation = Eq(
        *(side.xreplace(whole) for side in parse_formula(row["text"])[0].args), evaluate=False
    )
    return equation, parse_condition(row["where"]).xreplace(whole) if "where" in row else None


@pytest.mark.parametrize("row", ROWS + spread(STATED, 9), ids=name)
def test_proved(row):
    found = op.prove(*read(row))
    assert found.valid_from <= 1 and found.valid_to is None
    assert found.verify() and found.check()


@pytest.mark.parametrize("row", spread(ROWS + STATED, 11), ids=name)
def test_spoilt(row):
    """The factor is 1 below degree 13, where numerical evidence is taken."""
    equation, where = read(row)
    late = 1 + binomial(n, 13)
    sides = [side * late if i and side.has(n) else side for i, side in enumerate(equation.args)]
    if n not in equation.free_symbols:
        sides = [
            side.replace(
                lambda u: isinstance(u, Sum) and u.variables == [n],
                lambda u: Sum(u.function * late, *u.limits),
            )
            for side in equation.args
        ]
    elif not equation.rhs.has(n) or equation.rhs.has(sp.KroneckerDelta):
        sides[1] += binomial(n, 13)
    with pytest.raises((op.NoRelation, op.LimitExceeded)):
        op.prove(Eq(*sides, evaluate=False), where)


@pytest.mark.parametrize("row", literature("misprints"), ids=name)
def test_misprints_are_refuted(row):
    equation, _ = read(row)
    with pytest.raises(op.Refuted) as refutation:
        op.prove(equation)
    assert not op.check(equation, [refutation.value.counterexample[n]])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
@pytest.mark.parametrize("row", spread(ROWS[:32], 8) + spread(STATED[::12], 7), ids=name)
def test_proofs_compile(row, tmp_path):
    (tmp_path / "proof.tex").write_text(op.prove(*read(row)).explain("latex"))
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "proof"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


def test_an_identity_explains_renders_and_pickles():
    found = op.prove(Eq(Sum(op.Laguerre(a)(k, x), (k, 0, n)), op.Laguerre(a + 1)(n, x)))
    assert all(word in found.explain() for word in ("certificate", "boundary", "recurrence"))
    assert found._repr_latex_().startswith("$") and found.stated_in is None
    assert pickle.loads(pickle.dumps(found)).as_equation() == found.as_equation()
    with pytest.raises(op.ParameterError, match="format"):
        found.explain("html")


def test_a_branch_is_a_stated_condition():
    q = sp.Symbol("q")
    left, right = op.ContinuousQLegendre(1 / q)(n, x), op.ContinuousQLegendre(q)(n, x)
    assert op.prove(Eq(left, right)).conditions == (q > 0)


@pytest.mark.parametrize(
    "text",
    [
        "Laguerre(-m)(n+m,x) = (-x)^m*factorial(n)/factorial(n+m)*Laguerre(m)(n,x)",
        "Sum(Hermite()(n+m,x)*t^n/factorial(n),(n,0,oo)) = exp(2*x*t-t^2)*Hermite()(m,x-t)",
        "Sum(binomial(n+m,n)*Laguerre(a)(n+m,x)*t^n,(n,0,oo)) = (1-t)^(-a-m-1)*exp(-x*t/("
        "1-t))*Laguerre(a)(m,x/(1-t))",
        "Sum(ChebyshevT()(n,x)*t^n/n,(n,1,oo)) = -log(1-2*x*t+t^2)/2",
        "Sum(Legendre()(n,x)*t^(n+1)/(n+1),(n,0,oo)) = log((t-x+sqrt(1-2*x*t+t^2))/(1-x))",
        "Sum(binomial(n,k)^2*harmonic(k),(k,0,n)) = binomial(2n,n)*(2*harmonic(n)-harmonic(2n))",
        "Sum(binomial(n,k)^2*binomial(n+k,k)^2,(k,0,n)) = Sum(binomial(n,k)*binomial(n+k,"
        "k)*Sum(binomial(k,j)^3,(j,0,k)),(k,0,n))",
        "Derivative(Legendre()(n,x),(x,m)) = factorial2(2m-1)*Gegenbauer(m+1/2)(n-m,x)",
        "ChebyshevT()(n,x) = ((x+sqrt(x^2-1))^n+(x-sqrt(x^2-1))^n)/2",
    ],
    ids=range(9),
)
def test_second_indices_logarithms_and_radicals(text):
    found = op.prove(parse_formula(text)[0])
    assert found.valid_from == 0 and found.verify() and found.check()
