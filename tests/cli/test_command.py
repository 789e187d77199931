"""The command line."""

import json
import subprocess
import sys

import pytest
import sympy as sp
from helpers import same

from opfamilies import n
from opfamilies.cli import main


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    "words",
    [
        ["jacobi", "1/2", "-1/2"],
        ["Jacobi", "0.5", "−0.5"],
        ["jacobi(1/2, -1/2)"],
        ["jacobi", "β=-1/2", "alpha=1/2"],
        ["--summand", "binomial(n+a,n-k) binomial(n+b,k) (x-1)^k (x+1)^(n-k)", "1/2", "b=-1/2"],
    ],
)
def test_ways_to_name_a_family(run, words):
    status, out, _ = run("three-term", "--monic", *words, "--format", "json")
    data = json.loads(out)
    assert (status, data["beta"], data["gamma"], data["valid_from"]) == (0, "0", "1/4", 1)


def test_json_is_read_back_by_sympy(run):
    data = json.loads(run("three-term", "meixner", "beta", "N", "--format", "json")[1])
    beta, N = sp.symbols("beta N")
    assert same(sp.sympify(data["alpha"]), N * (n + beta) / (N - 1))


COMMANDS = [
    ["list"],
    ["three-term", "hermite", "--at", "2"],
    ["show", "charlier", "2"],
    ["show", "pollaczek"],
    ["connection", "laguerre(a)", "laguerre(b)", "--degree", "2"],
    ["sum", "binomial(n,k)^3"],
    ["gauss", "charlier", "3/2", "--points", "3"],
    ["evaluate", "legendre", "--degree", "2", "--at", "-1/2"],
]


@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: words[0])
def test_formats(run, words):
    results = {
        style: run(*words, "--format", style) for style in ("text", "latex", "markdown", "json")
    }
    assert {status for status, _, _ in results.values()} == {0}
    assert len({out for _, out, _ in results.values()}) == 4
    assert json.loads(results["json"][1])["format_version"] == 1


def test_results(run):
    assert "weight = x**2*exp(-x)" in run("show", "laguerre", "2")[1].replace(
        "exp(-x)*x**2", "x**2*exp(-x)"
    )
    assert run("show", "laguerre", "-2")[0] == 0
    assert run("sum", "binomial(2n,k)", "--to", "2n")[1].startswith("S(n + 1) - 4*S(n) = 0\n")
    assert run("sum", "qbinomial(n,k,q) q^(k(k-1)/2) z^k")[1].startswith(
        "S(n + 1) - (1 + z*q**n)*S(n) = 0\n"
    )
    assert (
        run(
            "gauss",
            "charlier",
            "2",
            "--points",
            "2",
            "--digits",
            "4",
            "--normalized",
            "--format",
            "csv",
        )[1]
        == "node,weight\n1.000,0.6667\n4.000,0.3333\n"
    )
    assert (
        "-0.365000000000000000000000000000"
        in run("evaluate", "legendre", "--degree", "2", "--at", "0.3", "--digits", "30")[1]
    )
    assert "-48" in run("connection", "hermite", "monomials", "--degree", "4")[1]
    assert (
        "rf(a + 1, n - m)"
        in run("connection", "--summand", "binomial(n+a+1,n-k)(-x)^k/k!", "laguerre(0)")[1]
    )


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        (["three-term", "jacoby"], 2, "did you mean Jacobi"),
        (["three-term", "laguerre", "0,5"], 2, "decimal comma"),
        (["three-term", "laguerre(0,5)"], 2, "decimal comma"),
        (["three-term", "laguerre", "9^9^9"], 2, "limits"),
        (["three-term", "charlier", "0"], 2, "no limit"),
        (["three-term"], 2, "name a family"),
        (["sum", "k^k"], 2, "k**k"),
        (["sum", "1/(n^2+k^2)", "--from", "1"], 1, ""),
        (["three-term", "--summand", "binomial(n,k)^3 x^k"], 1, "counterexample"),
        (["connection", "charlier", "monomials"], 1, "--degree"),
        (["gauss", "jacobi", "-2", "0"], 2, "alpha > -1"),
        (["plot", "hermite", "--output", "h.xyz"], 2, ".png"),
        (["tables", "jacobi(1, 2)"], 2, "symbolic"),
    ],
)
def test_errors(run, words, status, cause):
    found, out, err = run(*words)
    assert (found, out) == (status, "") and cause in err and err.count("\n") == 1


@pytest.mark.parametrize("words", ["al-salam-chihara 0 b q", "q-meixner-pollaczek 0 3 1/2"])
def test_show_where_the_series_is_singular(run, words):
    status, out, _ = run("show", *words.split(), "--format", "markdown")
    assert status == 0 and "is a limit" in out and "Second structure relation" in out


def test_plot(run, tmp_path):
    assert (
        run("plot", "hahn", 1, 2, 10, "--degrees", "0-4", "--output", tmp_path / "hahn.png")[0] == 0
    )
    assert (tmp_path / "hahn.png").read_bytes().startswith(b"\x89PNG")


def test_interrupt(run, monkeypatch):
    def interrupted(*args):
        raise KeyboardInterrupt

    monkeypatch.setattr("opfamilies.cli.commands.sum_recurrence", interrupted)
    assert run("sum", "k") == (130, "", "opfamilies: interrupted\n")


def test_help_does_not_import_sympy():
    command = [sys.executable, "-X", "importtime", "-m", "opfamilies", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "three-term" in result.stdout and "sympy" not in result.stderr
