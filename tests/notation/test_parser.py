"""Text as people type it."""

import pytest
import sympy as sp
from helpers import R, a
from hypothesis import given, settings
from hypothesis import strategies as st

import opfamilies as op
from opfamilies import k, n, x
from opfamilies.notation.parser import parse

S = sp.Symbol


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-1/2", R(-1, 2)),
        ("−1/2", R(-1, 2)),
        ("0.1", R(1, 10)),
        ("1e-3", R(1, 1000)),
        ("½", R(1, 2)),
        ("１２", 12),
        ("x^2", x**2),
        ("x**2", x**2),
        ("x²", x**2),
        ("-x^2", -(x**2)),
        ("2^-k", 2**-k),
        ("2^3^2", 512),
        ("x^{n+1}", x ** (n + 1)),
        ("n!", sp.factorial(n)),
        ("(2n)!/k!^2", sp.factorial(2 * n) / sp.factorial(k) ** 2),
        ("binomial(-2, k)", (-1) ** k * sp.binomial(k + 1, k)),
        ("2n", 2 * n),
        ("n(n+1)", n * (n + 1)),
        ("α", S("alpha")),
        ("2αβ", 2 * S("alpha") * S("beta")),
        ("λ", S("lambda")),
        ("Γ(a)", sp.gamma(a)),
        ("2·a", 2 * a),
        ("√2", sp.sqrt(2)),
        *((name, S(name)) for name in ("N", "S", "E", "Q", "beta", "gamma", "lambda")),
        ("gamma(a) + gamma", sp.gamma(a) + S("gamma")),
        ("I*pi", sp.I * sp.pi),
        ("\ufeff a\u00a0", a),
        ("qpochhammer(a; x, k)", op.qpochhammer(a, x, k)),
    ],
)
def test_reading(text, value):
    assert parse(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,5", "decimal comma"),
        ("", "found the end"),
        ("(a", r"expected '\)'"),
        ("1/0", "finite"),
        ("n!!!", "!!"),
        ("2 3", "'3'"),
        ("sin x", "is a function"),
        ("binomal(n,k)", "did you mean binomial"),
        ("rf(a)", "2 argument"),
        ("a.b", "cannot read"),
        ("__import__('os')", "cannot read"),
        ("(" * 200 + "a" + ")" * 200, "nested"),
    ],
)
def test_mistakes(text, cause):
    with pytest.raises(op.ParameterError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9",
        "(10^9)!",
        "1e999999999",
        "binomial(10^9, 10^8)",
        "rf(a, 900)",
        "x^(10^9)",
        "2^(k + 10^9)",
        "exp(exp(exp(9)))",
        "((9^999)^999)^999",
        "(2x)^999^2",
        "a+" * 3000 + "a",
        "9" * 4500,
    ],
    ids=range(12),
)
def test_huge_input(text):
    with pytest.raises(op.LimitExceeded):
        parse(text)


WORDS = [
    *"()+-*/^!,.9102nk I",
    "gamma(",
    "binomial(",
    "rf(",
    "qbinomial(",
    "qp(",
    "exp(",
    "log(",
    "sqrt",
    "pi",
    "99",
    "α",
    "²",
]


@settings(max_examples=600)
@given(st.one_of(st.text(max_size=30), st.lists(st.sampled_from(WORDS), max_size=14).map("".join)))
def test_any_text_gives_an_expression_or_one_of_our_errors(text):
    try:
        value = parse(text)
    except op.OpFamiliesError as error:
        assert str(error)
    else:
        assert isinstance(value, sp.Expr) and not value.has(sp.nan, sp.zoo)
