"""A proof as paragraphs and formulas, in text, Markdown or LaTeX."""

from dataclasses import dataclass
from typing import Any

from sympy import Basic, Expr, S

from ..errors import ParameterError
from .formula import Formula, Side
from .latex import escaped, latex
from .layout import equation_lines, side_chunks
from .ordering import ordered_terms
from .text import text

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\emergencystretch}{4em}
\begin{document}
"""


class Sentence:
    """Words and expressions in turn. A `title` leads the paragraph in bold."""

    def __init__(self, *parts: Any, title: str = "") -> None:
        self.parts, self.title = parts, title

    def written(self, style: str) -> str:
        words = escaped if style == "latex" else str
        frame = {"text": "{}", "markdown": "$`{}`$", "latex": "${}$"}[style]
        show = text if style == "text" else latex
        body = "".join(
            frame.format(show(p)) if isinstance(p, Basic) else words(str(p)) for p in self.parts
        )
        bold = {"text": "{}. ", "markdown": "**{}.** ", "latex": "\\textbf{{{}.}} "}[style]
        return bold.format(words(self.title)) * bool(self.title) + body


def side_of(expr: Expr) -> Side:
    return [(term, None) for term in ordered_terms(S(expr))]


@dataclass(frozen=True, repr=False)
class Displayed(Formula):
    """An equation on a line of its own."""

    left: Side
    right: Side

    @staticmethod
    def of(left: Expr, right: Expr) -> "Displayed":
        return Displayed(side_of(left), side_of(right))

    def sides(self) -> tuple[Side, Side]:
        return self.left, self.right

    def validity(self) -> tuple[Any, int, None]:
        return None, 0, None

    def lines(self) -> list[str]:
        return equation_lines(side_chunks(self.left), side_chunks(self.right))

    def written(self, style: str) -> str:
        if style == "text":
            return f"    {self}"
        rows = " \\\\\n".join(
            ("& " if i == 0 else r"& \quad ") + line for i, line in enumerate(self.lines())
        )
        if style == "latex":
            return f"\\begin{{align*}}\n{rows}\n\\end{{align*}}"
        return f"```math\n\\begin{{aligned}}\n{rows}\n\\end{{aligned}}\n```"


Passage = Sentence | Displayed


def written(passages: list[Passage], style: str) -> str:
    """In LaTeX it is a whole document."""
    if style not in ("text", "latex", "markdown"):
        raise ParameterError(f"the format must be text, latex or markdown, not {style!r}")
    parts = [passage.written(style) for passage in passages]
    if style != "latex":
        return "\n\n".join(parts) + "\n"
    body = "".join(
        ("\n" if isinstance(p, Displayed) else "\n\n") + part for p, part in zip(passages, parts)
    )
    return _PREAMBLE + body.lstrip() + "\n\\end{document}\n"
