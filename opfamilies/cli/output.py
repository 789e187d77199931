"""Results on standard output, in the chosen format."""

import csv
import json
import re
import sys
from typing import Any

from tabulate import tabulate

from ..notation.formula import Formula
from ..notation.portable import FORMAT_VERSION
from ..notation.systems import code
from .arguments import SYSTEMS


def as_json(data: dict[str, Any]) -> None:
    print(json.dumps({"format_version": FORMAT_VERSION, **data}, indent=1))


def formula(value: Formula, style: str) -> None:
    print(written(value, style))


def written(value: Formula, style: str) -> str:
    if style in SYSTEMS:
        remarks = value.remarks(tex=False)
        return code(value.as_equation(), style) + f"  {comment(f'for {remarks}', style)}" * bool(
            remarks
        )
    if style == "text":
        return str(value)
    return value.latex() if style == "latex" else f"```math\n{value.latex()}\n```"


def comment(words: str, style: str) -> str:
    """Words between formulas, in a form that the format does not take for its own syntax."""
    if style == "latex":
        return "% " + words.replace("\n", "\n% ")
    if style == "mathematica":
        return f"(* {words.replace('*)', '* )').replace('(*', '( *')} *)"
    if style == "markdown":
        return re.sub(r"[\\`*_<>\[\]$]", r"\\\g<0>", words) + "\n"
    return "# " + words.replace("\n", "\n# ") if style == "maple" else words


def table(rows: list[list[str]], headers: list[str], style: str) -> None:
    if style == "csv":
        csv.writer(sys.stdout, lineterminator="\n").writerows([headers, *rows])
    else:
        kind = {"text": "simple", "latex": "latex", "markdown": "github"}[style]
        print(tabulate(rows, headers, kind, disable_numparse=True))
