"""The handbook in Markdown, with the math blocks that git hosts render."""

from tabulate import tabulate

from .document import CLASSICAL, INTRODUCTION, Block, Display, Links, Page, Summary


def _inline(tex: str) -> str:
    return f"$`{tex}`$"


def block(item: Block) -> str:
    if isinstance(item, Display):
        return f"```math\n{item.aligned()}\n```"
    if isinstance(item, Links):
        return (
            f"{item.words} "
            + ", ".join(f"[{label}]({slug}.md)" for label, slug, _ in item.targets)
            + "."
        )
    return "".join(_inline(part) if is_math else part for is_math, part in item.segments())


def page(content: Page) -> str:
    parts = [f"# {content.title}"]
    for section in content.sections:
        parts += [f"## {section.title}", *map(block, section.blocks)]
    return "\n\n".join(parts) + "\n"


def _table(rows: list[list[str]], headers: list[str]) -> str:
    """Without padding, which would make every row as long as the longest formula."""
    lines = tabulate(rows, headers, tablefmt="github", disable_numparse=True).splitlines()
    return "\n".join(
        [
            " ".join(lines[0].split()),
            "|" + "---|" * len(headers),
            *(" ".join(line.split()) for line in lines[2:]),
        ]
    )


def _recurrences(summaries: list[Summary]) -> str:
    rows = [
        [
            f"[{u.title}]({u.slug}.md)",
            *("<br>".join(map(_inline, cell.lines)) for cell in (u.middle, u.last)),
        ]
        for u in summaries
    ]
    return _table(rows, ["family", _inline(r"\beta_n"), _inline(r"\gamma_n")])


def overview(summaries: list[Summary]) -> str:
    rows = [
        [
            f"[{u.title}]({u.slug}.md)",
            u.section,
            *map(_inline, (u.member, u.series, u.lattice)),
            u.operator,
        ]
        for u in summaries
    ]
    parts = [
        "# Orthogonal polynomials: a handbook",
        "Written by `opfamilies tables`; do not edit. The same content is in "
        "[html/](html/index.html), "
        "[latex/](latex/handbook.tex) and [json/](json).",
        INTRODUCTION,
        "## Families",
        _table(rows, ["family", "KLS", "member", "series", "x(s)", "operator"]),
        "## Monic recurrences",
        _inline(
            r"x\,\hat{P}_n(x) = \hat{P}_{n+1}(x) + \beta_n \hat{P}_n(x) + \gamma_n \hat{P}_{n-1}(x)"
        ),
    ]
    classical = [u for name in CLASSICAL for u in summaries if u.name == name]
    for title, group in (
        ("The table of Chen, Hou and Mu", classical),
        ("The other families", [u for u in summaries if u not in classical]),
    ):
        parts += [f"### {title}", _recurrences(group)] if group else []
    return "\n\n".join(parts) + "\n"
