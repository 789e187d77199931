"""Proving that an expression is 0 at all integer points of a region.

Far from the walls the expression is the zero vector, or else has a recurrence in one index. What
that leaves open lies on finitely many hyperplanes: the first values, and whatever the chamber has
assumed. Each hyperplane is the same problem with one index less, and a single point is evaluated.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, floor, inf

from sympy import And, Eq, Expr, Mod, S, Symbol

from ..algebra.field import Field
from ..bounds import limits
from ..caches import cached
from ..errors import Undefined, Unproved
from .chambers import OuterChamber, Period, Split
from .closure import Dependence, annihilator
from .forms import Form
from .products import Expression, Move, moved
from .regions import Region
from .space import ONE, Lemma, Space, Vector
from .sums import expect

# A region that is no wider than this is taken slice by slice.
_THIN = 3
# A threshold that would leave more slices than this gets a region of its own.
_FAR = 8


@dataclass(frozen=True, eq=False)
class Case:
    """A part of the domain. Its indices are new ones under the old names.

    `origin` gives the original indices in the new ones and `back` the reverse, in SymPy.
    `equations` are the conditions on the original indices that `region` does not show.
    """

    field: Field
    region: Region
    origin: dict[int, Form]
    back: tuple[Expr, ...]
    equations: tuple[Expr, ...] = ()

    @staticmethod
    def whole(field: Field, region: Region) -> "Case":
        return Case(
            field, region, {i: Form.index(i, region.size) for i in region.variables}, field.indices
        )

    @property
    def key(self) -> tuple:
        return tuple(self.origin.values()), frozenset(self.region.conditions)

    @property
    def move(self) -> Move:
        return Move(self.field, self.origin)

    @property
    def point(self) -> dict[Symbol, Expr]:
        return self.move.symbols

    def condition(self) -> Expr:
        """The case in the original indices."""
        region, kept = self.region, list(self.region.conditions)
        for c in region.conditions:
            others = [u for u in kept if u != c]
            if Region(region.size, region.variables, others).bounds(c)[0] > -1:
                kept = others
        fixed = {e.lhs for e in self.equations if isinstance(e, Eq) and e.rhs.is_Integer}
        equations = [e for e in self.equations if not any(u.args[0] in fixed for u in e.atoms(Mod))]
        return And(*equations, *(_solved(c.to_sympy(self.back)) for c in kept))

    def narrowed(self, form: Form) -> "Case":
        return replace(self, region=self.region.narrowed(form))

    def sides(self, form: Form) -> list["Case"]:
        return [self.narrowed(form), self.narrowed(form.opposite())]

    def _substituted(self, position: int, value: Form, back: Expr, equation: Expr) -> "Case":
        values = {position: value}
        return Case(
            self.field,
            self.region.substituted(values),
            {i: form.substituted(values) for i, form in self.origin.items()},
            (*self.back[:position], back, *self.back[position + 1 :]),
            (*self.equations, equation),
        )

    def residues(self, position: int, modulus: int) -> list["Case"]:
        index, back = Form.index(position, self.region.size), self.back[position]
        return [
            self._substituted(
                position, index * modulus + r, (back - r) / modulus, _congruence(back - r, modulus)
            )
            for r in range(modulus)
        ]

    def slices(self, form: Form) -> list["Case"]:
        """The cases that make up the hyperplane form = 0."""
        low, high = self.region.bounds(form) if not self.region.is_empty else (1, 0)
        if not form.can_vanish() or not low <= 0 <= high:
            return []
        form = form.primitive()
        place = min(
            (i for i, c in enumerate(form.slope) if c), key=lambda i: (abs(form.slope[i]), -i)
        )
        value = form.root(place)
        if fractional := value.fractional_index():
            position, modulus = fractional
            stretched = Form.index(position, self.region.size) * modulus
            parts = enumerate(self.residues(position, modulus))
            return [
                s
                for r, part in parts
                for s in part.slices(form.substituted({position: stretched + r}))
            ]
        part = self.with_index(place, value)
        return [] if part.region.is_empty else [part]

    def with_index(self, position: int, value: Form) -> "Case":
        """The hyperplane on which one index has a value, which is a form in the others."""
        back = self.back[position]
        return self._substituted(position, value, back, _equation(back, value.to_sympy(self.back)))

    def highest(self, position: int) -> float:
        """The greatest value of an original index."""
        high = self.region.bounds(self.origin[position])[1]
        return inf if high == inf else floor(high)

    def lowest(self, position: int) -> int:
        return ceil(self.region.bounds(self.origin[position])[0])


def _congruence(value: Expr, modulus: int) -> Expr:
    """That a linear function of one original index is a multiple of the modulus."""
    (unit,) = value.free_symbols
    step = 1 / value.coeff(unit)
    return Eq(Mod(unit, step * modulus), (unit - step * value).expand())


@cached(1024)
def _equation(index: Expr, value: Expr) -> Expr:
    """index = value, solved for the original index that the first is written in."""
    unit = next(iter(index.free_symbols))
    return Eq(unit, (unit + (value - index) / index.coeff(unit)).expand())


@cached(1024)
def _solved(value: Expr) -> Expr:
    """value >= 0, with the terms of each sign on their own side."""
    terms = value.as_numer_denom()[0].as_ordered_terms()
    below = sum((-t for t in terms if t.could_extract_minus_sign()), S.Zero)
    above = sum((t for t in terms if not t.could_extract_minus_sign()), S.Zero)
    return below <= above if above.is_number else above >= below


@dataclass(frozen=True, eq=False)
class Gap:
    """A case in which the expression is undefined, or else has a `witness` at which it is not 0."""

    case: Case
    witness: Case | None = None


@dataclass(frozen=True, eq=False)
class Step:
    """What was done in one case, and the steps for the cases that it leads to.

    With a `space`, the expression is the `vector` there; None means that it is undefined. Without
    one, the case is only divided into its `parts`.
    """

    case: Case
    parts: tuple["Step", ...] = ()
    gaps: tuple[Gap, ...] = ()
    space: Space | None = None
    vector: Vector | None = None
    dependence: Dependence | None = None

    def walk(self) -> Iterator["Step"]:
        """Each step once, this one first."""
        seen, waiting = set[Step](), [self]
        while waiting:
            if (step := waiting.pop()) not in seen:
                seen.add(step)
                yield step
                waiting += reversed(step.parts)

    @property
    def lemmas(self) -> list[Lemma]:
        return self.space.lemmas if self.space else []

    def verify(self) -> bool:
        """Check this step's own algebra again."""
        if not all(lemma.verify() for lemma in self.lemmas):
            return False
        if self.dependence is not None:
            return self.dependence.verify()
        return (
            self.space is None
            or self.vector is None
            or bool(self.gaps)
            or is_zero(self.space, self.vector)
        )


def is_zero(space: Space, vector: Vector) -> bool:
    """At a point. What is left of the kernels there are constants such as Gamma(1/3)."""
    if not vector or list(vector.entries) == [ONE]:
        return not vector
    value = space.to_sympy(vector)
    field = Field([value], q=space.field.q)
    return field.ring.vanishes(field.read(value).fraction()[0])


class Spaces:
    """The space of each case, kept so that related expressions share their telescoping."""

    def __init__(self) -> None:
        self._spaces: dict[tuple, tuple[OuterChamber, Space]] = {}

    def of(self, case: Case) -> tuple[OuterChamber, Space]:
        if case.key not in self._spaces:
            chamber = OuterChamber(case.field, case.region)
            self._spaces[case.key] = chamber, Space(chamber)
        return self._spaces[case.key]


class Prover:
    """Settles one expression. With `values=False`, it only finds where that is undefined."""

    def __init__(self, expression: Expression, spaces: Spaces, values: bool = True) -> None:
        self.expression, self.spaces, self.values = expression, spaces, values
        self._done: dict[tuple, Step] = {}

    def settle(self, case: Case) -> Step:
        if case.key not in self._done:
            limits.require("cases", len(self._done), "the number of cases in a proof")
            self._done[case.key] = self._settled(case)
        return self._done[case.key]

    def _divided(self, case: Case, cases: list[Case]) -> Step:
        parts = tuple(self.settle(part) for part in cases if not part.region.is_empty)
        return Step(case, parts, tuple(gap for part in parts for gap in part.gaps))

    def _settled(self, case: Case) -> Step:
        if case.region.is_empty:
            return Step(case)
        if (thin := thin_slices(case)) is not None:
            return self._divided(case, thin)
        try:
            return self._far_from_walls(case)
        except Split as split:
            return self._divided(case, case.sides(split.form))
        except Period as period:
            return self._divided(case, case.residues(period.position, period.modulus))

    def _far_from_walls(self, case: Case) -> Step:
        chamber, space = self.spaces.of(case)
        vector = vector_in(space, moved(self.expression, case.move))
        if not case.region.variables:
            wrong = vector is not None and self.values and not is_zero(space, vector)
            gaps = (Gap(case, case),) if wrong else (Gap(case),) if vector is None else ()
            return Step(case, (), gaps, space, vector)
        if vector and self.values:
            return self._by_induction(case, vector)
        far = replace(case, region=case.region.narrowed(*chamber.thresholds.values()))
        step = self._divided(
            case, [s for form in exceptions(case, chamber) for s in case.slices(form)]
        )
        undefined = _outside(far, chamber.hyperplanes) if vector is None else []
        return replace(step, gaps=(*map(Gap, undefined), *step.gaps), space=space, vector=vector)

    def _by_induction(self, case: Case, vector: Vector) -> Step:
        """Try each index in turn; first those whose initial values do not lie on a diagonal."""
        failures, vector = [], self.spaces.of(case)[1].without_units(vector)
        diagonals = [f.slope for f in case.region.faces if sum(map(bool, f.slope)) > 1]
        for position in sorted(
            case.region.variables, key=lambda i: any(u[i] > 0 for u in diagonals)
        ):
            try:
                return self._along(case, vector, position)
            except Unproved as failure:
                failures.append(failure)
        raise failures[0]

    def _along(self, case: Case, vector: Vector, position: int) -> Step:
        chamber, space = self.spaces.of(case)
        found, forms = recurrence_in(case, chamber, space, vector, position)
        order, parts = found.recurrence.order, list[Step]()
        later: list[Form] = []
        for form in forms:
            steps = [self.settle(part) for part in case.slices(form)]
            parts += steps
            if form.slope[position] and any(step.gaps for step in steps):
                later += [form - form.slope[position] * i for i in range(1, order + 1)]
        gaps = [gap for part in parts for gap in part.gaps]
        # The induction must start afresh after a gap.
        for form in dict.fromkeys(f for f in later if f not in forms and -f not in forms):
            for step in map(self.settle, case.slices(form)):
                parts.append(step)
                if any(gap.witness for gap in step.gaps):
                    witness = next(gap.witness for gap in (*gaps, *step.gaps) if gap.witness)
                    return Step(case, tuple(parts), (Gap(case, witness),), space, vector, found)
        return Step(case, tuple(parts), tuple(gaps), space, vector, found)


def vector_in(space: Space, expression: Expression) -> Vector | None:
    """None if the expression is undefined."""
    try:
        return space.of(expression)
    except Undefined:
        return None


def thin_slices(case: Case) -> list[Case] | None:
    """The slices of a region that is narrow in some direction."""
    for face in case.region.faces:
        low, high = case.region.bounds(face)
        if high - low <= _THIN:
            return [s for j in range(ceil(low), floor(high) + 1) for s in case.slices(face - j)]
    return None


def _outside(case: Case, hyperplanes: set[Form]) -> list[Case]:
    """The case without some hyperplanes."""
    cases = [case]
    for form in sorted(hyperplanes):
        cases = [
            c.narrowed(side - 1) for c in cases for side in (form, -form) if not c.region.is_empty
        ]
    return [c for c in cases if not c.region.is_empty]


def _below(case: Case, thresholds: list[Form]) -> list[Form]:
    """The hyperplanes of the region on which one of the conditions fails."""
    found = []
    for form in sorted(thresholds):
        low, high = case.region.bounds(form)
        found += [form - j for j in range(ceil(low), int(min(0, high + 1)))]
    return found


def exceptions(case: Case, chamber: OuterChamber) -> list[Form]:
    """The hyperplanes on which an assumption fails. May raise `Split`."""
    for form in chamber.thresholds.values():
        low, high = case.region.bounds(form)
        if low < -_FAR and high >= 0:
            raise Split(form)
    return _distinct(
        [*_below(case, list(chamber.thresholds.values())), *sorted(chamber.hyperplanes)]
    )


def _distinct(forms: list[Form]) -> list[Form]:
    return list({max(form, -form): form for form in forms}.values())


def recurrence_in(
    case: Case, chamber: OuterChamber, space: Space, vector: Vector, position: int
) -> tuple[Dependence, list[Form]]:
    """The recurrence in one index, and the hyperplanes on which it does not give the value.

    The vector of E(p + i) is that of E(p + i - 1), taken at p + 1 and brought back to the basis.
    So what the j-th shift has assumed is needed at p, ..., p + i - j.
    """
    assumed: list[tuple[list[Form], list[Form]]] = []

    def note() -> None:
        assumed.append((list(chamber.thresholds.values()), list(chamber.hyperplanes)))

    note()
    try:
        expect(space, vector, position)
        found = annihilator(space, vector, position, note)
    except Undefined:
        raise Unproved("a shift of the expression is undefined") from None
    exceptions(case, chamber)
    order, singular = found.recurrence.order, OuterChamber(case.field, case.region)
    singular.avoid_zeros(p for c in found.recurrence.coefficients.values() for p in c.poles())
    groups = [(*forms, range(j, order + 1)) for j, forms in enumerate(assumed)]
    groups += [
        (list(case.region.faces), [], range(1, order + 1)),
        (list(singular.thresholds.values()), list(singular.hyperplanes), range(order, order + 1)),
    ]
    thresholds = [
        f - f.slope[position] * i for forms, _, back in groups for f in forms for i in back
    ]
    hyperplanes = [
        f - f.slope[position] * i for _, forms, back in groups for f in forms for i in back
    ]
    return found, _distinct([*_below(case, thresholds), *sorted(hyperplanes)])
