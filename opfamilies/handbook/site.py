"""The handbook as static HTML. Formulas are MathML, so it works offline with no library."""

from html import escape
from importlib.resources import files

from tabulate import tabulate

from ..notation.tex import mathml
from .chart import ASKEY, Q_ASKEY, chart
from .document import INTRODUCTION, Block, Display, Page, Summary


def assets() -> dict[str, str]:
    return {
        name: files(__package__).joinpath(name).read_text("utf-8")
        for name in ("style.css", "copy.js")
    }


def _document(title: str, body: list[str], kind: str) -> str:
    head = (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{escape(title)}</title>\n<link rel="stylesheet" href="style.css">\n'
        f'<script src="copy.js" defer></script>\n</head>\n<body class="{kind}">'
    )
    return "\n".join([head, *body, "</body>\n</html>\n"])


def _lines(display: Display) -> str:
    return "".join(f"<div>{mathml(line, display=True)}</div>" for line in display.lines)


def _block(item: Block) -> str:
    if not isinstance(item, Display):
        return (
            "<p>"
            + "".join(
                mathml(part) if is_math else escape(part) for is_math, part in item.segments()
            )
            + "</p>"
        )
    forms = {"LaTeX": item.aligned(), "SymPy": item.sympy}
    buttons = "".join(
        f'<button data-copy="{escape(value)}">{name}</button>'
        for name, value in forms.items()
        if value
    )
    return (
        f'<div class="formula"><div class="lines">{_lines(item)}</div>'
        f'<div class="copy">{buttons}</div></div>'
    )


def page(content: Page) -> str:
    body = ['<nav><a href="index.html">All families</a></nav>', f"<h1>{escape(content.title)}</h1>"]
    for i, section in enumerate(content.sections):
        body += [
            f"<h2>{escape(section.title)}</h2>",
            *map(_block, section.blocks),
            content.plot * (i == 0),
        ]
    return _document(content.title, body, "family")


def index(summaries: list[Summary]) -> str:
    title = "Orthogonal polynomials: a handbook"
    body = [f"<h1>{title}</h1>"]
    for name, levels in (("The Askey scheme", ASKEY), ("The q-Askey scheme", Q_ASKEY)):
        picture = chart(levels, summaries)
        body += [f"<h2>{name}</h2>", picture] if picture else []
    links = [f'<a href="{u.slug}.html">{escape(u.title)}</a>' for u in summaries]
    families = [
        [link, u.section, *map(mathml, (u.member, u.series, u.lattice)), u.operator]
        for link, u in zip(links, summaries)
    ]
    recurrences = [[link, _lines(u.middle), _lines(u.last)] for link, u in zip(links, summaries)]
    body += [f"<p>A line leads down to a limit. {escape(INTRODUCTION)}</p>"]
    for name, rows, headers in (
        ("All families", families, ["family", "KLS", "member", "series", "x(s)", "operator"]),
        ("Monic recurrences", recurrences, ["family", mathml(r"\beta_{n}"), mathml(r"\gamma_{n}")]),
    ):
        table = " ".join(tabulate(rows, headers, "unsafehtml", disable_numparse=True).split())
        body += [
            f"<h2>{name}</h2>",
            '<div class="lines">' + table.replace("</tr>", "</tr>\n") + "</div>",
        ]
    return _document(title, body, "index")
