"""`opfamilies prove` and `identify`, and the formulas that they read."""

import json
import multiprocessing
import time
from pathlib import Path

import pytest
import sympy as sp
from helpers import LONG, a, b, q, seeds
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Derivative, Limit, Sum, binomial, oo, rf

import opfamilies as op
from opfamilies import k, n, x
from opfamilies.catalogue.reading import parse_expression, parse_formula
from opfamilies.cli import main

alpha = sp.Symbol("alpha")
L = op.Laguerre(a)
SPELLINGS = {
    Sum(binomial(n, k), (k, 0, n)): [
        "Sum(binomial(n,k),(k,0,n))",
        "sum(C(n,k), k, 0, n)",
        "Sum[Binomial[n,k], {k,0,n}]",
        "sum(binomial(n,k), k=0..n)",
        r"\sum_{k=0}^n \binom{n}{k}",
        r"$\sum\limits_{k=0}^{n}\binom nk$",
    ],
    rf(a, n) * op.qpochhammer(a, q, k) * op.qpochhammer(b, q, k): [
        "pochhammer(a,n) qp(a,q,k) qp(b,q,k)",
        "(a)_n (a;q)_k (b;q)_k",
        r"(a)_n\,(a,b;q)_{k}",
    ],
    op.Jacobi(a, b)(n, x): [
        "JacobiP[n,a,b,x]",
        "jacobi(n,a,b,x)",
        "jacobi(a,b)(n,x)",
        "P_n^(a, b)(x)",
        "P_n^{(a,b)}(x)",
    ],
    op.Laguerre(alpha)(n + 1, x): [
        r"L_{n+1}^{(\alpha)}(x)",
        "L_{n+1}^(α)(x)",
        r"L_{n+1}^{(\alpha)}\left(x\right)",
    ],
    Derivative(L(n, x), (x, k)): [
        "diff(laguerre(a)(n,x), x, k)",
        "D[LaguerreL[n,a,x], {x,k}]",
        "diff(LaguerreL(n,a,x), x$k)",
        r"\frac{d^k}{dx^k} L_n^{(a)}(x)",
    ],
    Limit(L(n, a * x), a, oo): [
        "limit(laguerre(a)(n,a x), a, oo)",
        "Limit[LaguerreL[n,a,a x], a->Infinity]",
        r"\lim_{a\to\infty} L_n^{(a)}(ax)",
    ],
    op.hyper([-n, a], [b], x): [
        "hyper([-n,a],[b],x)",
        "Hypergeometric2F1[-n,a,b,x]",
        "hypergeom([-n,a],[b],x)",
        r"{}_2F_1(-n,a;b;x)",
        r"{}_2F_1\left({-n,a \atop b};x\right)",
    ],
    2 * x * op.Hermite()(n, x) / sp.floor(n / 2): [
        "2xH_n(x)/floor(n/2)",
        r"\frac{2xH_n(x)}{\lfloor n/2\rfloor}",
    ],
}


@pytest.mark.parametrize(
    ("text", "value"), [(t, v) for v, texts in SPELLINGS.items() for t in texts]
)
def test_spellings(text, value):
    assert parse_expression(text) == value


@pytest.mark.parametrize("text", ["C_n(x)", "Q_n(x)", "P_n", "P_n(x; 1, 2)"])
def test_an_ambiguous_name_gets_a_question(text):
    with pytest.raises(op.ParameterError, match="which family"):
        parse_expression(text)


def texts_in(data):
    if isinstance(data, dict):
        yield from [data["text"]] if "text" in data and "equation" in data else []
        data = list(data.values())
    for item in data if isinstance(data, list) else ():
        yield from texts_in(item)


PAGES = sorted(set((Path(__file__).parents[2] / "tables" / "json").glob("*.json")))


def test_a_limit_is_checked_where_its_roots_are_real():
    equation = parse_formula(
        "limit(sqrt(binomial(N,n))*Krawtchouk(p,N)(n,p*N+x*sqrt(2*p*(1-p)*N)),N,oo)"
        " = (-1)^n*Hermite()(n,x)/sqrt(2^n*n!*(p/(1-p))^n)"
    )[0]
    assert op.check(equation, [2])
    assert not op.check(equation.func(equation.lhs, -equation.rhs, evaluate=False), [2])


@pytest.mark.parametrize("page", PAGES if LONG else PAGES[::4], ids=lambda page: page.stem)
def test_the_handbook_reads_back(page):
    for text in texts_in(json.loads(page.read_text())):
        assert op.check(parse_formula(text)[0], [2]), text


WORDS = [
    *"()[]{},;|=+-*/^_!'.0129nkxqa ",
    *[
        r"sum(",
        r"Sum[",
        r"diff(",
        r"limit(",
        r"hyper(",
        r"P_n",
        r"H_n(",
        r"D",
        r"C(",
        r"laguerre(",
        r"JacobiP[",
        r"oo",
        r"..",
        r"->",
        r"\frac",
        r"\sum_",
        r"\binom",
        r"\lim_",
        r"\left",
        r"for",
        r"<=",
        r"Piecewise(",
        r"Eq(",
    ],
]


@settings(max_examples=len(seeds(800, 1)))
@given(st.lists(st.sampled_from(WORDS), max_size=16).map("".join))
def test_any_text_gives_a_formula_or_one_of_our_errors(text):
    try:
        equation, _ = parse_formula(text + "=1")
    except op.OpFamiliesError as error:
        assert str(error)
    else:
        assert isinstance(equation, sp.Eq) and not equation.has(sp.nan, sp.zoo)


def run(capsys, *words):
    return main([str(word) for word in words]), capsys.readouterr().out


LINES = (
    "# a draft\n\nH_n(-x) = (-1)^n H_n(x).\nH_n(−x)\u00a0= H_n(x)  # wrong\nC_n(x) = "
    "1\nsum(C(n,k) (k+1)^(k-1) (n-k)^(n-k), k, 0, n) = (n+1)^n\n"
)


@pytest.mark.parametrize(
    ("encoding", "end"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-le", "\r")],
)
def test_files_as_people_save_them(encoding, end, tmp_path, capsys):
    (tmp_path / "draft.txt").write_bytes(LINES.replace("\n", end).encode(encoding))
    status, out = run(capsys, "prove", "--file", tmp_path / "draft.txt", "--format", "json")
    verdicts = [(u["line"], u["verdict"]) for u in json.loads(out)["results"]]
    assert (status, verdicts) == (
        2,
        [(3, "proved"), (4, "refuted"), (5, "unreadable"), (6, "unproved")],
    )


@pytest.mark.skipif(multiprocessing.get_start_method() != "fork", reason="workers need the patch")
def test_a_slow_line_does_not_cost_the_others(tmp_path, capsys, monkeypatch):
    def stalling(equation, where):
        time.sleep(600 * equation.has(x))
        return op.prove(equation, where)

    monkeypatch.setattr("opfamilies.cli.proving.prove", stalling)
    (tmp_path / "draft.txt").write_text("hermite(1, x) = 2x\nsum(k, k, 0, n) = n(n+1)/2\n")
    status, out = run(capsys, "prove", "--file", tmp_path / "draft.txt", "--timeout", "1")
    assert (
        status == 1 and "line 1: unproved" in out and "timed out" in out and "line 2: proved" in out
    )


def test_one_formula(capsys):
    formula = "krawtchouk(p,N)(n,m) = krawtchouk(p,N)(m,n)"
    status, out = run(capsys, "prove", formula, "--where", "m <= N, n <= N", "--explain")
    assert status == 0 and "K_n(m; p, N) = K_m(n; p, N)" in out and "Proof." in out
    assert run(capsys, "prove", "hermite(n,x) = x^n")[0] == 1
    assert run(capsys, "prove", "__import__('os') = 1")[0] == 2


def test_identify_sum_and_other_systems(capsys):
    status, out = run(
        capsys, "identify", "p_{n+1}(x) = 2x p_n(x) - p_{n-1}(x)", "--initial", "1, x"
    )
    assert (
        status == 0
        and out.startswith("ChebyshevT()")
        and "1/sqrt(1 - x**2)" in out
        and "Interval(-1, 1)" in out
    )
    assert "S(n) = fibonacci(n + 1)" in run(capsys, "sum", "C(n-k,k)", "--to", "floor(n/2)")[1]
    data = json.loads(run(capsys, "sum", "C(n,k)^3", "--to", "oo", "--format", "json")[1])
    assert (data["closed_form"], data["initial_values"]) == (None, {"0": "1", "1": "2"})
    assert (
        "HermiteH[n + 1, x]" in run(capsys, "three-term", "hermite", "--format", "mathematica")[1]
    )
    for system in ("mathematica", "maple"):
        status, out = run(capsys, "show", "q-charlier", "--format", system)
        assert status == 0 and "qpochhammer" not in out and "**" not in out
