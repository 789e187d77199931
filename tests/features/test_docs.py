"""The commands and the figures in the docs. Their Python examples run as doctests."""

import dataclasses
import re
import shlex
from pathlib import Path

import pytest

import opfamilies as op
from opfamilies.cli import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXTS = [page.read_text("utf-8") for page in PAGES]


@pytest.mark.parametrize(
    "line", [line for text in TEXTS for line in re.findall("^opfamilies (.*)", text, re.M)]
)
def test_commands_run_as_written(line, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(line)) == 0
    assert capsys.readouterr().out


def test_links_lead_somewhere():
    for page, text in zip(PAGES, TEXTS):
        for link in re.findall(r"\]\(([^)#]+)", text):
            assert (page.parent / link).exists(), (page.name, link)


def test_limits_are_listed_with_their_defaults():
    rows = re.findall(
        r"^\| `(\w+)` \| (\d+) \|", (ROOT / "docs" / "limits.md").read_text("utf-8"), re.M
    )
    assert {name: int(value) for name, value in rows} == dataclasses.asdict(op.limits)
