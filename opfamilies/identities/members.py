"""Members of families as factors. All neighbours of a member lie in a plane: P_n, P_(n-1)."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

from sympy import Expr, I, Rational, S, Symbol

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.ring import rational
from ..algebra.semifactored import SemiFactored
from ..algebra.substitution import Substitution
from ..bounds import limits
from ..derivers.contiguity import contiguity, degree_rule
from ..errors import ParameterError, Undefined
from ..expressions import is_finite
from ..holonomic.chambers import Period
from ..holonomic.forms import Form
from ..holonomic.products import Move, Product
from ..holonomic.sequences import Graded, Rule, images_of
from ..holonomic.space import ZERO, Space, Vector
from ..notation.factored import to_sympy
from ..proofs.models import steps_by_adding
from ..sequences.availability import availability, denominator
from ..sequences.expansion import coefficients
from ..sequences.member import Member
from ..sequences.polynomials import PolynomialSequence
from ..sequences.specialisation import generic_summand, specialisation_of
from ..terms.reader import terms_in
from ..variables import n, s, x

# Members that are further apart get a plane each, which costs time and never a proof.
_FARTHEST = 6


def member_ingredients(member: Member) -> list[Expr]:
    """What a field needs for the member."""
    sequence = member.sequence
    field = generic_summand(sequence).field
    own = field.generators[len(field.shift.generators()) :]
    values = [sequence.specialised(g.value) for g in own if not g.value.has(x, s)]
    half = (
        [sequence.q**S.Half]
        if sequence.definition.operator_name == "q-half" and sequence.order
        else []
    )
    imaginary = [I] if sequence.definition.operator.unit is I and sequence.order else []
    finite = [v for v in values if v is not I and is_finite(v)]
    return [member.point, *sequence.values, *half, *imaginary, *finite]


@dataclass(frozen=True, eq=False)
class MemberAt(Graded):
    """A member of an unscaled sequence, whose values and point may involve the indices.

    `coordinate` is an s with x(s) = point, where one has been chosen.
    """

    field: Field
    sequence: PolynomialSequence
    degree: Form
    point: Expr
    coordinate: Expr | None = None

    @cached_property
    def _values(self) -> list[Factored]:
        return [self.field.read(v) for v in (*self.sequence.values, self.point)]

    @cached_property
    def _generic(self) -> PolynomialSequence:
        return self.sequence.generic

    @cached_property
    def series(self) -> Hashable:
        return self._generic, *(
            (str(v.constant), frozenset(v.primes.items())) for v in self._values
        )

    @property
    def order(self) -> int:
        return 2

    def rule(self, way: int) -> Rule | None:
        return degree_rule(self._generic, way)

    def images(self, source: Field, index: Symbol, used: frozenset[int]) -> Substitution:
        values = {**self.sequence.arguments, x: self.point, s: self.coordinate}
        if self.coordinate is None and s in source.symbols_of(used):
            raise Undefined
        return images_of(source, self.field, {index: self.degree}, values, used, self._step)

    @cached_property
    def _step(self) -> int:
        """The family's q as a power of the field's."""
        q = self.sequence.q
        return 1 if q is None else self.field.log_q(self.field.read(q)) or 0

    def stepped(self, by: int) -> "MemberAt":
        return replace(self, degree=self.degree + by)

    def moved(self, move: Move) -> "MemberAt":
        values = tuple(v.xreplace(move.symbols) for v in self.sequence.values)
        degree, point = self.degree.substituted(move.values), self.point.xreplace(move.symbols)
        return MemberAt(self.field, replace(self.sequence, values=values), degree, point)

    def involves(self, position: int) -> bool:
        index = self.field.indices[position]
        return bool(self.degree.slope[position]) or any(
            v.has(index) for v in (*self.sequence.values, self.point)
        )

    def to_sympy(self) -> Expr:
        return Member.of(self.sequence, self.degree.to_sympy(self.field.indices), self.point)

    def expand(self, space: Space) -> Vector:
        degree = self.degree
        if fractional := degree.fractional_index():
            raise Period(*fractional)
        if degree.constant.denominator > 1:
            raise Undefined
        if not space.chamber.holds(degree - self.sequence.order):
            return ZERO
        self._require_existence(space)
        if degree.is_constant:
            return self._value(space)
        planes: list[MemberAt] = space.memory.setdefault(("planes", degree.slope), [])
        if all(known.series != self.series for known in planes):
            lowered = replace(self, sequence=self.sequence.underived)
            for known in [lowered] if self.sequence.order else list(planes):
                if (vector := self._in_plane_of(known, space)) is not None:
                    return vector
            planes.append(self)
        return self.in_window(space)

    def _require_existence(self, space: Space) -> None:
        chamber, sequence, degree = space.chamber, self.sequence, self.degree
        below = denominator(self._generic.underived)
        if not sequence.free_symbols.isdisjoint(self.field.indices):
            values = {**sequence.arguments, n: degree.to_sympy(self.field.indices)}
            for term in terms_in(self.field, 1 / below.xreplace(values)):
                space.of_term(term)
        elif below != 1 or generic_summand(sequence).extent.end is not None:
            known = availability(sequence.detached()[0])
            if known.end is not None and not chamber.holds(-degree + known.end):
                raise Undefined
            for first, last in known.excluded:
                if chamber.holds(degree - first) and chamber.holds(-degree + last):
                    raise Undefined

    def _value(self, space: Space) -> Vector:
        j = self.degree.constant
        limits.require("dispersion", j, "the degree of a member that must be expanded")
        vector = self.by_recurrence(space) if j > self.sequence.order + 1 else None
        if vector is not None:
            return vector
        general = specialisation_of(self._generic)
        try:
            parts = coefficients(general, self._generic, j)
        except ParameterError:
            raise Undefined from None
        total = SemiFactored(self.field.zero)
        for part in reversed(parts):
            c = SemiFactored(general.field.factor(part.bottom) ** -1, part.top)
            image = self.images(general.field, n, c.support)
            space.chamber.avoid_zeros(image(c.factor).poles())
            total = total * self._values[-1] + c.substituted(image)
        return space.scalar(total)

    # Neighbours

    def _in_plane_of(self, known: "MemberAt", space: Space) -> Vector | None:
        if known._generic != self._generic.underived or known._step != self._step:
            return None
        parameters = self.sequence.definition.parameters
        steps = tuple(
            self._distance(
                old, new, S.One if steps_by_adding(self.sequence.definition, p) else None
            )
            for p, old, new in zip(parameters, known._values, self._values)
        )
        found = None if None in steps else self._lattice_step(known, any(steps))
        if found is None:
            return None
        along, coordinate = found
        reference = replace(known, degree=self.degree, coordinate=coordinate)
        if not (along or any(steps) or self.sequence.order):
            return space.of_factor(reference)
        relation = contiguity(known._generic, self.sequence.order, steps, along)
        if relation is None:
            return None
        scale, source = relation.scale, relation.rule.field
        try:
            used = frozenset().union(*(base.support for base, _ in scale.powers))
            power = scale.substituted(reference.images(source, n, used), self.field)
        except Undefined:
            return None
        return reference.combination(space, self, relation.rule, Product(self.field, power))

    def _distance(self, old: Factored, new: Factored, unit: Expr | None) -> Expr | None:
        """The whole or half number of steps between two values: a step adds `unit`, or else
        multiplies by q."""
        field = self.field
        if old.equals(new):
            return S.Zero
        if unit is not None:
            ratio = field.ring.constant_ratio(*((new - old) / field.read(unit)).fraction())
            step = None if ratio is None else rational(ratio)
        elif old and new and (twice := field.log_q((new / old) ** 2)) is not None:
            step = Rational(twice, 2 * self._step)
            power = self.sequence.q**step
            step = step if field.holds(power) and (new / old).equals(field.read(power)) else None
        else:
            step = None
        return (
            step if step is not None and (2 * step).is_Integer and abs(step) <= _FARTHEST else None
        )

    def _lattice_step(self, known: "MemberAt", moved: bool) -> tuple[Expr, Expr | None] | None:
        """The steps from the other member's point to ours, and the s of its point."""
        definition = self.sequence.definition
        operator, same = definition.operator, known._values[-1].equals(self._values[-1])
        if definition.variable == x:
            pairs = [(known._values[-1], self._values[-1])]
        else:
            lattices = [u.sequence.specialised(definition.lattice) for u in (known, self)]
            if same and (not moved or (lattices[0] - lattices[1]).expand() == 0):
                return S.Zero, None
            pairs = [(old, new) for old in known._coordinates for new in self._coordinates]
        if operator.steps is None:
            return (S.Zero, None) if same and definition.variable == x else None
        if operator.unit is I and not self.field.holds(I):
            pairs = [(old, new) for old, new in pairs if old.equals(new)]
        found = [
            (d, old)
            for old, new in pairs
            if (d := self._distance(old, new, operator.unit)) is not None
        ]
        if not found:
            return None
        along, old = min(found, key=lambda pair: (abs(pair[0]), -pair[0]))
        return along, to_sympy(self.field, old, trigonometric=False)

    @cached_property
    def _coordinates(self) -> list[Factored]:
        """The solutions s of x(s) = point that lie in the field."""
        field, values = self.field, {**self.sequence.arguments, x: self.point}
        parts = [field.read(c.xreplace(values)) for c in self.sequence.definition.lattice_equation]
        while not parts[0]:
            parts.pop(0)
        if len(parts) != 3:
            return [-parts[1] / parts[0]] if len(parts) == 2 else []
        a, b, c = parts
        square = b * b - a * c * field.number(4)
        root = square.square_root()
        if root is None and (turned := (-square).square_root()) is not None:
            root = turned * field.read(I)
        return [] if root is None else [(r - b) / a / field.number(2) for r in (root, -root)]
