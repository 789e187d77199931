"""The sections whose formulas the general prover proves."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..catalogue.lookup import find_family
from ..catalogue.stated import Statement, proved, statements, statements_of
from ..errors import LimitExceeded, NoRelation, ParameterError
from ..family import formulas
from ..family.family import Family
from ..identities.identity import Identity
from ..notation.layout import equation_lines, side_chunks
from ..notation.portable import portable
from .document import Block, Display, Links, Prose, Section, slug_of
from .formulas import checked, defined, for_sympy

# A formula, and its entry in the catalogue if it is stated there.
_Entry = tuple[Identity, Statement | None]


def anchor_of(kind: str, statement: Statement) -> str:
    """Remarks share their number, so those of a family are counted."""
    alike = [
        u
        for u in statements(kind)
        if (u.source, u.families[0]) == (statement.source, statement.families[0])
    ]
    name = "".join(c if c.isalnum() else "-" for c in statement.source.lower())
    return (
        name
        if len(alike) == 1 and "remark" not in name
        else f"{name}-{kind[0]}{alike.index(statement) + 1}"
    )


def link_to(kind: str, statement: Statement) -> tuple[str, str, str]:
    cls = find_family(statement.families[0])
    return f"{cls.title} ({statement.source})", slug_of(cls.__name__), anchor_of(kind, statement)


class IdentityWriter:
    """Gathers `data` for JSON. At special values, a formula that fails there is left out."""

    def __init__(self, family: Family) -> None:
        self.family, self.sequence, self.data = family, family._sequence, dict[str, Any]()
        self.definition = self.sequence.definition.base or self.sequence.definition
        strict = type(family).title and self.sequence == self.sequence.plain.generic
        self.tolerated = () if strict else (NoRelation, ParameterError, LimitExceeded)

    def section(
        self, title: str, key: str, entries: list[_Entry], kind: str = "", single: bool = False
    ) -> list[Section]:
        blocks: list[Block] = []
        found = []
        for identity, statement in entries:
            checked(identity, f"a formula under {title!r} for {self.family}")
            left, right = identity.sides()
            lines = equation_lines(
                side_chunks(left), side_chunks(right), identity.remarks(tex=True)
            )
            display = Display(lines, for_sympy([left, right]), proved=identity)
            if statement is not None:
                words = f"Stated in {statement.source}{_target(statement)}. {statement.note}"
                blocks.append(Prose(words.strip()))
                display = replace(display, anchor=anchor_of(kind, statement))
            blocks.append(display)
            found.append(_data(identity, display, statement))
        self.data[key] = next(iter(found), None) if single else found
        return [Section(title, blocks, [identity for identity, _ in entries])] * bool(entries)

    def stated(self, kind: str) -> Iterator[_Entry]:
        """Those with the family on the left; the others are on other pages."""
        for statement in statements_of(kind, self.definition):
            if statement.families[0] == self.definition.name:
                with suppress(*self.tolerated):
                    yield proved(statement, self.sequence, kind == "generating"), statement

    def derived(self, title: str, key: str) -> list[Section]:
        entries: list[_Entry] = []
        with suppress(*self.tolerated):
            entries.append((getattr(self.family, key)(), None))
        return self.section(title, key, entries, single=True)

    def generating_functions(self) -> list[Section]:
        """The derived one is among the book's, where that has any."""
        entries = list(self.stated("generating")) or [
            (u, None) for u in formulas.derived_generating_functions(self.sequence)
        ]
        return self.section("Generating functions", "generating_functions", entries, "generating")

    def relations(self, title: str, key: str, kind: str) -> list[Section]:
        own = self.section(title, key, list(self.stated(kind)), kind) or [Section(title, [])]
        others = [
            u for u in statements_of(kind, self.definition) if u.families[0] != self.definition.name
        ]
        links = [
            Links("On the pages of other families:", [link_to(kind, u) for u in others])
        ] * bool(others)
        return [replace(own[0], blocks=[*own[0].blocks, *links])] * bool(own[0].blocks or links)

    def special_values(self) -> list[Section]:
        entries: list[_Entry] = []
        with suppress(*self.tolerated):
            entries += [(u, None) for u in self.family.special_values()]
        return self.section("Special values", "special_values", entries)

    def linearization(self) -> list[Section]:
        entries = list(self.stated("linearization"))
        return self.section("Products", "linearization", entries, "linearization")

    def moments(self) -> list[Section]:
        try:
            values = self.family.moments(3)
        except (NoRelation, ParameterError):
            return []
        self.data["moments"] = list(map(portable, values))
        blocks = [defined(rf"\mu_{{{i}}}", value) for i, value in enumerate(values) if i]
        return [Section("Moments", [Prose("The first moments, over the total mass, are"), *blocks])]

    def related(self) -> list[Section]:
        own = [
            u for kind in ("limits", "interrelations") for u in statements_of(kind, self.definition)
        ]
        names = dict.fromkeys(
            name for u in own for name in u.families if name != self.definition.name
        )
        links = [(find_family(name).title, slug_of(name), "") for name in names]
        return [Section("Related families", [Links("See", links)])] * bool(links)


def _target(statement: Statement) -> str:
    first, last = statement.families[0], statement.families[-1]
    return "" if first == last else f", for {find_family(last).title}"


def _data(identity: Identity, display: Display, statement: Statement | None) -> dict[str, Any]:
    return {
        "text": str(identity),
        "latex": identity.latex(),
        "equation": display.sympy,
        "valid_from": identity.valid_from,
        "valid_to": identity.valid_to,
        "conditions": portable(identity.conditions),
        "stated_in": identity.stated_in,
        "note": statement.note if statement else "",
    }
