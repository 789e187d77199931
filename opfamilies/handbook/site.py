"""The handbook as static HTML. Formulas are MathML, so it works offline with no library."""

import json
from collections.abc import Iterator
from html import escape
from importlib.resources import files
from typing import Any

from tabulate import tabulate

from ..catalogue.lookup import all_families
from ..catalogue.stated import statements
from ..notation.tex import mathml
from ..notation.writer import abridged
from .chart import classical_limits, scheme
from .document import INTRODUCTION, Block, Display, Links, Page, Prose, Summary
from .identities import link_to

_SEARCH = (
    '<form class="search" role="search"><input type="search" aria-label="Search" '
    'placeholder="A family or a KLS number"><ul></ul></form>'
)
_MOST_TERMS = 24  # of a polynomial in a proof
_LONGEST = 700  # characters of one line of a proof


def assets(summaries: list[Summary]) -> dict[str, str]:
    own = {
        name: files(__package__).joinpath(name).read_text("utf-8")
        for name in ("style.css", "copy.js", "search.js")
    }
    return own | {"entries.js": f"const ENTRIES = {json.dumps(_entries(summaries), indent=0)};\n"}


def _entries(summaries: list[Summary]) -> list[list[str]]:
    """What the search finds: a label, an address, and other words. A script can load it offline."""
    names = {u.name for u in summaries}
    aliases = {cls.__name__: " ".join(cls.aliases) for cls in all_families()}
    found = [
        [
            u.title + f" (KLS {u.section})" * bool(u.section),
            f"{u.slug}.html",
            aliases.get(u.name, ""),
        ]
        for u in summaries
    ]
    for kind in ("generating", "limits", "interrelations", "linearization"):
        links = (link_to(kind, u) for u in statements(kind) if u.families[0] in names)
        found += [[label, f"{slug}.html#{anchor}", kind] for label, slug, anchor in links]
    return found


def _document(title: str, body: list[str], kind: str) -> str:
    head = (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{escape(title)}</title>\n<link rel="stylesheet" href="style.css">\n'
        + "".join(
            f'<script src="{name}.js" defer></script>\n' for name in ("copy", "entries", "search")
        )
        + f'</head>\n<body class="{kind}">'
    )
    return "\n".join([head, *body, "</body>\n</html>\n"])


def _lines(display: Display) -> str:
    return "".join(f"<div>{mathml(line, display=True)}</div>" for line in display.lines)


def _proof(proved: Any) -> str:
    with abridged(_MOST_TERMS):
        proof = proved.explain()
    lines = [
        line
        if len(line) <= _LONGEST
        else f"{line[:200]} ... [{len(line)} characters; explain() prints all]"
        for line in proof.splitlines()[4:]
        if line
    ]
    is_abridged = " terms]" in proof or " factors]" in proof
    lines += ["What is long is abridged; explain() prints it."] * is_abridged
    text = escape("\n".join(lines))
    return f"<details><summary>Proof</summary><pre>{text}</pre></details>"


def _block(item: Block) -> str:
    if isinstance(item, Links):
        links = (
            f'<a href="{slug}.html{"#" * bool(at)}{at}">{escape(label)}</a>'
            for label, slug, at in item.targets
        )
        return f"<p>{item.words} {', '.join(links)}.</p>"
    if not isinstance(item, Display):
        return (
            "<p>"
            + "".join(
                mathml(part) if is_math else escape(part) for is_math, part in item.segments()
            )
            + "</p>"
        )
    anchor = f' id="{item.anchor}"' * bool(item.anchor)
    forms = {"LaTeX": item.aligned(), "SymPy": item.sympy}
    buttons = "".join(
        f'<button data-copy="{escape(value)}">{name}</button>'
        for name, value in forms.items()
        if value
    )
    return (
        f'<div class="formula"{anchor}><div class="lines">{_lines(item)}</div>'
        f'<div class="copy">{buttons}</div></div>'
    )


def _blocks(items: list[Block]) -> Iterator[str]:
    """A proof follows its formula and the definitions of that formula's abbreviations."""
    waiting = None
    for item in items:
        starts = getattr(item, "proved", None) is not None or (
            isinstance(item, Prose) and item.text[0].isupper()
        )
        if waiting is not None and (starts or isinstance(item, Links)):
            yield _proof(waiting)
            waiting = None
        yield _block(item)
        waiting = getattr(item, "proved", None) or waiting
    yield from [] if waiting is None else [_proof(waiting)]


def page(content: Page) -> str:
    names = [u.title.lower().replace(" ", "-") for u in content.sections]
    contents = "".join(
        f'<li><a href="#{name}">{escape(u.title)}</a></li>'
        for name, u in zip(names, content.sections)
    )
    body = [
        f'<nav><a href="index.html">All families</a>{_SEARCH}</nav>',
        f"<h1>{escape(content.title)}</h1>",
        f'<nav><ul class="contents">{contents}</ul></nav>',
    ]
    for i, (name, section) in enumerate(zip(names, content.sections)):
        body += [
            f'<h2 id="{name}">{escape(section.title)}</h2>',
            *_blocks(section.blocks),
            content.plot * (i == 0),
        ]
    return _document(content.title, body, "family")


def index(summaries: list[Summary]) -> str:
    title = "Orthogonal polynomials: a handbook"
    body = [f"<h1>{title}</h1>", f"<nav>{_SEARCH}</nav>"]
    for name, picture in (
        ("The Askey scheme", scheme(summaries, basic=False)),
        ("The q-Askey scheme", scheme(summaries, basic=True)),
        ("The limits as q tends to 1", classical_limits(summaries)),
    ):
        body += [f"<h2>{name}</h2>", picture] if picture else []
    links = [f'<a href="{u.slug}.html">{escape(u.title)}</a>' for u in summaries]
    families = [
        [link, u.section, *map(mathml, (u.member, u.series, u.lattice)), u.operator]
        for link, u in zip(links, summaries)
    ]
    recurrences = [[link, _lines(u.middle), _lines(u.last)] for link, u in zip(links, summaries)]
    body += [
        f"<p>An arrow is a proved limit or special case, and links to its formula. "
        f"{escape(INTRODUCTION)}</p>"
    ]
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
