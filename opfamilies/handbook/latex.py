"""The handbook in LaTeX, for pdflatex."""

from tabulate import tabulate

from ..notation.latex import escaped
from .document import INTRODUCTION, Block, Display, Links, Page, Summary

_PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[margin=2.1cm]{geometry}
\usepackage{amsmath,amssymb,longtable}
\usepackage[hidelinks]{hyperref}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\emergencystretch}{4em}
\setcounter{tocdepth}{1}
\title{Orthogonal polynomials: a handbook}
\author{Derived by \texttt{opfamilies}}
\date{}
\begin{document}
\maketitle
"""


def block(item: Block) -> str:
    if isinstance(item, Display):
        return f"\\begin{{align*}}\n{item.rows()}\n\\end{{align*}}"
    if isinstance(item, Links):
        return escaped(f"{item.words} {', '.join(label for label, _, _ in item.targets)}.")
    return "".join(f"${part}$" if is_math else escaped(part) for is_math, part in item.segments())


def page(content: Page) -> str:
    parts = [rf"\section{{{escaped(content.title)}}}"]
    for section in content.sections:
        parts.append(rf"\subsection*{{{escaped(section.title)}}}")
        for previous, item in zip([None, *section.blocks], section.blocks):
            if isinstance(previous, Display) and isinstance(item, Display):
                # One environment, so that the formulas line up and stand close together.
                parts[-1] = (
                    parts[-1].removesuffix("\n\\end{align*}")
                    + f" \\\\[1ex]\n{item.rows()}\n\\end{{align*}}"
                )
            else:
                parts.append(block(item))
    return "\n".join(parts) + "\n"


def book(summaries: list[Summary]) -> str:
    rows = [
        [escaped(u.title), u.section, f"${u.member}$", f"${u.series}$", u.operator]
        for u in summaries
    ]
    families = tabulate(
        rows, ["family", "KLS", "member", "series", "operator"], "latex_raw", disable_numparse=True
    )
    recurrences = [
        rf"\multicolumn{{2}}{{l}}{{\textbf{{{escaped(u.title)}}}}} \\*"
        + "\n"
        + "".join(
            rf"{f'${name} =$' if i == 0 else ''} & $\displaystyle {line}$ \\[2.2ex]" + "\n"
            for name, cell in ((r"\beta_n", u.middle), (r"\gamma_n", u.last))
            for i, line in enumerate(cell.lines)
        )
        for u in summaries
    ]
    parts = [
        _PREAMBLE + INTRODUCTION,
        r"\tableofcontents",
        r"\section*{The families}",
        families.replace("{tabular}", "{longtable}"),
        r"\section*{Monic recurrences}",
        r"$x\,\hat{P}_n(x) = \hat{P}_{n+1}(x) + \beta_n \hat{P}_n(x) + \gamma_n \hat{P}_{n-1}(x)$",
        "\\begin{longtable}[l]{rl}\n" + "".join(recurrences) + r"\end{longtable}",
        "\n".join(rf"\clearpage\input{{{u.slug}}}" for u in summaries),
        r"\end{document}",
    ]
    return "\n\n".join(parts) + "\n"
