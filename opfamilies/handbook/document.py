"""A page of the handbook, in a form that every output format can print."""

import re
from dataclasses import dataclass, field
from typing import Any

NO_OPERATOR = (
    "This family has no lowering operator. So it has no second-order equation, no shift or "
    "structure relations, and no recurrence for its connection coefficients."
)
INTRODUCTION = (
    "A formula that is marked as stated is taken from the literature, and KLS is the book of "
    "Koekoek, Lesky and Swarttouw. All others were derived from the family's series. Each was "
    "proved, with its boundary terms, and checked numerically. A formula without a range holds "
    "for all n from 0 on. Parameters are generic: "
    "at special values a formula may fail at the lowest degrees, and the library then gives the "
    "exact range. A finite family ends at degree N, and a formula holds while all its members "
    "exist. Weights and total masses are declared and checked numerically, not proved."
)


@dataclass(frozen=True)
class Display:
    """A formula: its lines of LaTeX, which fit the page, and the same as text for SymPy.

    `anchor` names it for links. `proved` is what it shows, if that can explain its proof.
    """

    lines: list[str]
    sympy: str
    anchor: str = ""
    proved: Any = None

    def aligned(self) -> str:
        if len(self.lines) == 1:
            return self.lines[0]
        return "\\begin{aligned}\n" + self.rows() + "\n\\end{aligned}"

    def rows(self) -> str:
        first, *rest = self.lines
        return " \\\\\n".join([f"& {first}", *(rf"& \quad {line}" for line in rest)])


@dataclass(frozen=True)
class Prose:
    """A paragraph of our own words, with LaTeX between dollar signs."""

    text: str

    def segments(self) -> list[tuple[bool, str]]:
        """The pieces, each with whether it is mathematics."""
        return [
            (i % 2 == 1, part) for i, part in enumerate(re.split(r"(?<!\\)\$", self.text)) if part
        ]


@dataclass(frozen=True)
class Links:
    """Some words, then links: each a label, a page and perhaps an anchor on it."""

    words: str
    targets: list[tuple[str, str, str]]


Block = Display | Prose | Links


@dataclass(frozen=True)
class Section:
    title: str
    blocks: list[Block]
    formulas: list[Any] = field(default_factory=list)


@dataclass(frozen=True)
class Page:
    slug: str
    title: str
    sections: list[Section]
    data: dict[str, Any] = field(default_factory=dict)
    plot: str = ""


@dataclass(frozen=True)
class Summary:
    """A family's row in the overview tables. The formulas are LaTeX."""

    slug: str
    name: str
    title: str
    section: str
    member: str
    series: str
    lattice: str
    operator: str
    middle: Display
    last: Display


def slug_of(name: str) -> str:
    """AskeyWilson becomes askey-wilson."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "-", name).lower()


# The families whose monic recurrences Chen, Hou and Mu tabulate, in their order.
CLASSICAL = ("Laguerre", "Jacobi", "Charlier", "Meixner", "Krawtchouk", "Hahn")
