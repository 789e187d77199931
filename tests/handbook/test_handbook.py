"""The handbook. `make tables-check` compares all of tables/; here a few families stand for it."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
import sympy as sp
from helpers import R, spread

import opfamilies as op
from opfamilies import n, x
from opfamilies.cli import main
from opfamilies.handbook import build, page
from opfamilies.notation import tex
from opfamilies.notation.latex import latex
from opfamilies.notation.layout import LINE

TABLES = Path(__file__).parents[2] / "tables"
VALUES = json.loads((Path(__file__).parents[1] / "data" / "values.json").read_text())


def contents(folder):
    return {
        path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def read(text):
    return sp.sympify(text, locals={"qpochhammer": op.qpochhammer, "qbinomial": op.qbinomial})


def test_pages_are_the_committed_ones_whatever_the_hash_seed(tmp_path):
    command = [
        sys.executable,
        "-m",
        "opfamilies",
        "tables",
        "jacobi",
        "q-charlier",
        "--output",
        tmp_path,
    ]
    subprocess.run(command, check=True, env={**os.environ, "PYTHONHASHSEED": "123"})
    pages = {
        path: data
        for path, data in contents(tmp_path).items()
        if path.stem in ("jacobi", "q-charlier")
    }
    assert len(pages) == 8
    assert all(
        (TABLES / path).read_bytes().replace(b"\r\n", b"\n") == data for path, data in pages.items()
    )


def test_check_and_adding_a_family(tmp_path, capsys):
    options = ["--output", str(tmp_path), "--format", "markdown"]
    assert main(["tables", "hermite", "--check", *options]) == 1 and not contents(tmp_path)
    assert (
        main(["tables", "hermite", *options])
        == main(["tables", "hermite", "--check", *options])
        == 0
    )
    (tmp_path / "hermite.md").write_text("changed")
    assert (
        main(["tables", "hermite", "--check", *options]) == 1
        and "hermite.md" in capsys.readouterr().err
    )
    assert main(["tables", "legendre", *options]) == 0
    assert all(
        name in (tmp_path / "README.md").read_text() for name in ("hermite.md", "legendre.md")
    )


def test_a_failed_check_leaves_the_old_files_whole(tmp_path, monkeypatch):
    (tmp_path / "hermite.md").write_text("old")
    monkeypatch.setattr(build, "in_parallel", lambda f, jobs: (r for r in enumerate(map(f, jobs))))
    monkeypatch.setattr(op.Connection, "check", lambda self: op.Report(False, 1.0, (), 1, {}))
    assert main(["tables", "hermite", "--output", str(tmp_path)]) == 1
    assert contents(tmp_path) == {Path("hermite.md"): b"old"}


def test_a_failed_write_leaves_the_old_files_whole(tmp_path):
    (tmp_path / "a").write_text("old")
    (tmp_path / "b").mkdir()
    with pytest.raises(OSError):
        build.write({"a": "new", "b": "new"}, tmp_path)
    assert contents(tmp_path) == {Path("a"): b"old"}


@pytest.mark.parametrize("cls", op.all_families(), ids=lambda cls: cls.__name__)
def test_committed_json_has_the_reference_values(cls):
    index = json.loads((TABLES / "json" / "index.json").read_text())
    data, known = (
        json.loads((TABLES / "json" / index["families"][cls.__name__]).read_text()),
        VALUES[cls.__name__],
    )
    point = {
        read(v): sp.S(value) for v, value in zip(data["parameters"].values(), known["parameters"])
    }
    assert data["format_version"] == 1
    for name, value in zip(("alpha", "beta", "gamma"), known["three_term"]):
        assert (
            abs(sp.N(read(data["three_term"][name]).xreplace({**point, n: sp.S(3)}) - R(value), 40))
            < 1e-30
        )
    masses = [
        read(case["mass"]).xreplace(point)
        for case in data["orthogonality"]["cases"]
        if holds(case, point)
    ]
    assert abs(sp.N(masses[0] / cls(*cls.sample).mass, 20) - 1) < 1e-15


def holds(case, point):
    return all(sp.simplify(read(condition).xreplace(point)) for condition in case["conditions"])


def test_site_is_whole_and_offline():
    front = (TABLES / "html" / "index.html").read_text("utf-8")
    assert len(set(re.findall(r'<a href="([\w-]+\.html)"', front))) == 54
    for path in (TABLES / "html").glob("*.html"):
        source = path.read_text("utf-8")
        assert all(
            (path.parent / link).is_file() for link in re.findall(r'(?:href|src)="([^"#]+)', source)
        )
        assert ("<polyline" in source and "data-copy" in source) or path.name == "index.html"
        ElementTree.fromstring("<all>" + "".join(re.findall("<math.*?</math>", source)) + "</all>")


def test_lines_fit_the_page():
    for path in spread(sorted((TABLES / "latex").glob("*.tex")), 4):
        for line in re.findall(r"^& (.*?)(?: \\\\\S*)?$", path.read_text("utf-8"), re.M):
            assert tex.width(line) <= LINE + 3, (path.name, line)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_latex_finds_no_line_overfull(tmp_path):
    folder = shutil.copytree(TABLES / "latex", tmp_path / "latex")
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "handbook"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    assert b"Overfull" not in (folder / "handbook.log").read_bytes()


def test_an_unfinished_environment_ends():
    assert tex.width(r"\begin{cases} 1 & n") == tex.width(r"\begin{cases} 1 & n \end{cases}")


def test_mathml():
    assert tex.mathml(r"\frac{a_{n}}{2} \le \alpha") == (
        "<math><mrow><mfrac><msub><mi>a</mi><mi>n</mi></msub><mn>2</mn></mfrac><mo>≤</mo><mi>α</mi></mrow></math>"
    )


def test_users_text_stays_text():
    name = sp.Symbol(r"<b>\input{x}$&")
    written = latex(op.Laguerre(name)(n, x))
    assert r"\input" not in written and r"\$\&" in written
    assert "<b>" not in tex.mathml(written) and "&lt;b&gt;" in tex.mathml(written)


def test_page_of_a_family_that_is_not_orthogonal():
    with pytest.raises(op.NoRelation, match="not orthogonal"):
        page.summary_of(op.Family.from_summand(sp.binomial(n, op.k) ** 3 * x**op.k))
