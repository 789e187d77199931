"""Results on standard output, in the chosen format."""

import csv
import json
import sys
from typing import Any

from tabulate import tabulate

from ..notation.formula import Formula
from ..notation.portable import FORMAT_VERSION


def as_json(data: dict[str, Any]) -> None:
    print(json.dumps({"format_version": FORMAT_VERSION, **data}, indent=1))


def formula(value: Formula, style: str) -> None:
    print(
        {"text": str(value), "latex": value.latex(), "markdown": f"```math\n{value.latex()}\n```"}[
            style
        ]
    )


def table(rows: list[list[str]], headers: list[str], style: str) -> None:
    if style == "csv":
        csv.writer(sys.stdout, lineterminator="\n").writerows([headers, *rows])
    else:
        kind = {"text": "simple", "latex": "latex", "markdown": "github"}[style]
        print(tabulate(rows, headers, kind, disable_numparse=True))


def progress(done: int, total: int) -> None:
    """A bar on standard error, if that is a terminal."""
    if sys.stderr.isatty():
        filled = 40 * done // total
        print(
            f"\r[{'#' * filled}{'.' * (40 - filled)}] {done}/{total}",
            end="\n" * (done == total),
            file=sys.stderr,
            flush=True,
        )
