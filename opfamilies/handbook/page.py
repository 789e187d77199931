"""Deriving all that a page says, in the order of the book."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from sympy import S, Symbol

from ..catalogue.monomials import Monomials
from ..derivers.band import if_observed
from ..derivers.connection.coefficients import Connection
from ..derivers.connection.specialised import may_have_closed_form
from ..derivers.shifts import backward_shift, find_shift, forward_shift
from ..errors import NoRelation, ParameterError
from ..expressions import is_finite
from ..family.family import Family
from ..notation.assembly import replaced
from ..notation.latex import latex
from ..notation.layout import broken, filled
from ..notation.portable import FORMAT_VERSION, portable, portable_data
from ..proofs.models import steppable, stepped
from ..proofs.relation import Relation
from ..sequences.polynomials import PolynomialSequence
from ..sequences.series import Series
from ..variables import n, x
from .document import NO_OPERATOR, Block, Display, Page, Prose, Section, Summary, slug_of
from .formulas import checked, connection_blocks, relation_blocks
from .identities import IdentityWriter
from .orthogonality import definition_blocks, orthogonality_blocks

_OVERVIEW_ROOM = 30


def title_of(family: Family) -> str:
    return type(family).title or type(family).__name__.replace("Family", "Custom family")


def summary_of(family: Family) -> Summary:
    definition = family._sequence.definition
    recurrence = checked(family.monic().three_term(), f"the monic recurrence of {family}")
    shapes = [(len(u.args[0]), len(u.args[1]), u.args[3]) for u in definition.series.atoms(Series)]
    series = "".join(
        rf"{{}}_{{{p}}}{'F' if q == 0 else chr(92) + 'phi'}_{{{r}}}" for p, r, q in shapes
    )
    remark = rf", \quad n \ge {recurrence.valid_from}" * bool(recurrence.valid_from)
    cells = [
        filled(broken(c, _OVERVIEW_ROOM - 2), _OVERVIEW_ROOM)
        for c in (recurrence.beta, recurrence.gamma)
    ]
    cells[1][-1] += remark
    middle, last = (Display(lines, "") for lines in cells)
    names = slug_of(definition.name), definition.name, title_of(family), type(family).section
    return Summary(
        *names,
        latex(family(n, x)),
        series or r"\sum",
        latex(family.lattice),
        definition.operator_name,
        middle,
        last,
    )


class _Writer:
    def __init__(self, family: Family) -> None:
        self.family, self.sequence = family, family._sequence
        self.sections: list[Section] = []
        self.data: dict[str, Any] = {}
        self.parameters, self.twins = _representatives(self.sequence)
        # Multiplying by q does not move a parameter that is 0.
        self.moving = [
            p for p in self.parameters if stepped(self.sequence, {p: S.One}) != self.sequence
        ]

    def blocks(self, relation: Relation, what: str) -> tuple[list[Block], dict[str, Any]]:
        checked(relation, f"{what} of {self.family}")
        data = portable_data(relation)
        first, *rest = relation_blocks(relation, self.sequence)
        assert isinstance(first, Display)
        blocks = [replace(first, proved=relation), *rest]
        return blocks, {
            **data,
            "equation": blocks[0].sympy if isinstance(blocks[0], Display) else "",
        }

    def one(self, title: str, key: str, derive: Callable[[], Relation]) -> None:
        """A family of the catalogue must have the relation; for a user's, say why it is missing."""
        try:
            relation = derive()
        except NoRelation:
            if type(self.family).title:
                raise
            self.sections.append(Section(title, [Prose("Telescoping finds no such relation.")]))
            self.data[key] = None
            return
        blocks, self.data[key] = self.blocks(relation, f"the {title.lower()}")
        self.sections.append(Section(title, blocks, [relation]))

    def several(self, title: str, key: str, relations: Iterator[Relation], empty: str) -> None:
        listed = list(relations)
        found = [self.blocks(relation, f"one of the {title.lower()}") for relation in listed]
        self.data[key] = [data for _, data in found]
        self.closing(title, [block for blocks, _ in found for block in blocks], empty, listed)

    def closing(self, title: str, blocks: list[Block], empty: str, formulas: list) -> None:
        for twins in self.twins if blocks else ():
            blocks.append(
                Prose(
                    f"The family is symmetric in ${', '.join(map(latex, twins))}$, "
                    "which gives the others."
                )
            )
        self.sections.append(Section(title, blocks or [Prose(empty)], formulas))

    def shifts(self) -> Iterator[Relation]:
        found = find_shift(self.sequence)
        if found is not None:
            for deriver in (forward_shift, backward_shift):
                own = _existing(partial(deriver, self.sequence, *found))
                self.data[deriver.__name__] = portable_data(own[0]) if own else None
                yield from own
        for p in self.moving:
            yield from self.either_way(
                lambda step, p=p: if_observed(self.sequence, stepped(self.sequence, {p: step}))
            )

    def parameter_shifts(self) -> Iterator[Relation]:
        for p in self.parameters:
            yield from self.either_way(
                lambda step, p=p: if_observed(
                    *self.family._shift_pair((), {p.name.rstrip("_"): step})
                )
            )

    @staticmethod
    def either_way(derive: Callable[..., Relation]) -> list[Relation]:
        return _existing(lambda: derive(1)) or _existing(lambda: derive(-1))

    def connections(self) -> None:
        sequence, powers = self.sequence, Monomials()._sequence
        pairs = [(sequence, powers), (powers, sequence)] if self.family.lattice == x else []
        for p in self.parameters:
            values = {**sequence.arguments, p: Symbol(p.name.rstrip("_") + "1")}
            pairs.append((sequence, replace(sequence.unscaled, values=tuple(values.values()))))
        blocks: list[Block] = []
        self.data["connections"], listed = [], []
        for P, Q in pairs:
            connection = Connection(P, Q)
            if may_have_closed_form(P, Q) and connection.closed_form is not None:
                blocks += connection_blocks(checked(connection, f"the connection of {P} to {Q}"))
                listed.append(connection)
                entry = {
                    "text": str(connection),
                    "from": str(P),
                    "to": str(Q),
                    "closed_form": portable(connection.closed_form),
                }
                self.data["connections"].append(
                    {**entry, "recurrence": portable_data(connection.recurrence)}
                )
        self.closing(
            "Connection coefficients",
            blocks,
            "We find no closed form for a change of one parameter.",
            listed,
        )


def _existing(derive: Callable[[], Relation]) -> list[Relation]:
    try:
        return [derive()]
    except (NoRelation, ParameterError):
        return []


def _representatives(sequence: PolynomialSequence) -> tuple[list[Symbol], list[list[Any]]]:
    """One of each set of parameters in which the summand is symmetric, and those sets."""
    definition, groups = sequence.definition, list[list[Symbol]]()
    for p in steppable(definition):
        for group in groups:
            swap = {p: group[0], group[0]: p}
            symmetric = all(
                replaced(e, swap) == e for e in (definition.summand, definition.lattice)
            )
            if symmetric and sequence.is_generic:
                group.append(p)
                break
        else:
            groups.append([p])
    return [group[0] for group in groups], [
        [sequence.arguments[p] for p in g] for g in groups if len(g) > 1
    ]


def page_of(family: Family) -> Page:
    writer, sequence = _Writer(family), family._sequence
    definition, more = sequence.definition, IdentityWriter(family)
    # Where the series is singular at the given values, the general one stands for it.
    singular = not is_finite(sequence.specialised(sequence.closed_summand()))
    defined = family._of(sequence.generic) if singular else family
    remarks: list[Block] = [Prose(f"${latex(family(n, x))}$ is a limit of this.")] * singular
    writer.sections.append(Section("Definition", definition_blocks(defined) + remarks))
    writer.data = {
        "format_version": FORMAT_VERSION,
        "name": definition.name,
        "section": type(family).section,
        "parameters": {name: portable(value) for name, value in family.parameters.items()},
        "operator": definition.operator_name,
        "lattice": portable(family.lattice),
        "summand": portable(defined._sequence.specialised(sequence.closed_summand())),
    }
    if family._has_measure() and family.conditions is not S.false:
        blocks, writer.data["orthogonality"] = orthogonality_blocks(family)
        writer.sections.append(Section("Orthogonality", blocks))
    writer.one("Recurrence relation", "three_term", family.three_term)
    writer.one("Monic recurrence relation", "monic_three_term", lambda: family.monic().three_term())
    if definition.operator_name == "none":
        writer.sections.append(Section("Other relations", [Prose(NO_OPERATOR)]))
        writer.sections += _as_in_the_book(more)
    else:
        kind = (
            "Differential"
            if definition.operator.steps is None
            else "q-Difference"
            if definition.operator.needs_q
            else "Difference"
        )
        nothing = "A single step in one parameter gives no finite relation that we can derive."
        nothing = nothing if writer.parameters else "The family has no parameters to step."
        writer.one(f"{kind} equation", "equation", family.equation)
        writer.several("Shift relations", "shifts", writer.shifts(), nothing)
        writer.sections += more.derived("Rodrigues formula", "rodrigues") + _as_in_the_book(more)
        writer.one(
            "First structure relation", "first_structure_relation", family.first_structure_relation
        )
        writer.one(
            "Second structure relation",
            "second_structure_relation",
            family.second_structure_relation,
        )
        writer.several("Parameter shifts", "parameter_shifts", writer.parameter_shifts(), nothing)
        writer.connections()
    writer.sections += more.derived("Christoffel-Darboux formula", "christoffel_darboux")
    writer.sections += (
        more.special_values() + more.linearization() + more.moments() + more.related()
    )
    return Page(
        slug_of(definition.name), title_of(family), writer.sections, writer.data | more.data
    )


def _as_in_the_book(writer: IdentityWriter) -> list[Section]:
    return [
        *writer.generating_functions(),
        *writer.relations("Limit relations", "limit_relations", "limits"),
        *writer.relations("Relations with other families", "interrelations", "interrelations"),
    ]
