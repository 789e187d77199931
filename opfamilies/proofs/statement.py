"""A linear relation in the users' symbols, and the degrees at which it is true.

A proof for generic parameters leaves a few degrees in doubt: the lowest, and those at which a
denominator vanishes for the given values, before anything is cancelled. Each of those is settled
by expanding the polynomials exactly.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..algebra.factored import Factored
from ..algebra.nullspace import echelon, null_space
from ..algebra.quotient import Quotient, numerators
from ..algebra.substitution import Substitution
from ..errors import NoRelation, ParameterError, Undefined
from ..sequences.availability import availability, require_degree
from ..sequences.expansion import coefficients, exact_member
from ..sequences.specialisation import Specialisation
from ..terms.term import Term
from ..terms.values import value_at
from ..variables import n, x
from .summands import ShiftedMember

# An exceptional degree above this is excluded unexamined, which can only narrow the range.
_LARGEST_EXAMINED = 250


@dataclass(frozen=True, eq=False)
class Addend:
    coefficient: Term
    member: ShiftedMember


@dataclass(frozen=True, eq=False)
class Statement:
    """sum of `left` = sum of `right`, proved at all degrees but the `exceptional` ones.

    Members are taken without the factor 1/sqrt(norm) here.
    """

    specialisation: Specialisation
    left: list[Addend]
    right: dict[int, Addend]
    exceptional: set[int]

    @property
    def addends(self) -> list[Addend]:
        return [*self.left, *self.right.values()]

    def __neg__(self) -> "Statement":
        addends = [replace(addend, coefficient=-addend.coefficient) for addend in self.addends]
        count = len(self.left)
        return replace(self, left=addends[:count], right=dict(zip(self.right, addends[count:])))

    def value(self, member: ShiftedMember, j: int) -> Quotient:
        specialisation, sequence, field = (
            self.specialisation,
            member.sequence,
            self.specialisation.field,
        )
        if member.point is not None:
            total, point = Quotient.of(field.zero), field.read(member.point)
            for c in reversed(coefficients(specialisation, sequence, j + member.offset)):
                total = total * point + c
            return total
        value = exact_member(specialisation, sequence, j + member.offset)
        if not member.step:
            return value
        operator = sequence.definition.operator
        return value.substituted(
            operator.substitution(field, specialisation.variable(sequence), member.step)
        )

    def in_s(self, coefficient: Factored, member: ShiftedMember) -> Factored:
        """A coefficient with x(s) for x, if the member is taken as a function of s."""
        field = self.specialisation.field
        if member.point is not None or not coefficient.involves([field.position(x)]):
            return coefficient
        lattice = {field.position(x): self.specialisation.lattice(member.sequence)}
        return Substitution(field.ring, field.ring, lattice)(coefficient)

    def _side(self, addends: Iterable[Addend], j: int) -> Quotient:
        field = self.specialisation.field
        total = Quotient.of(field.zero)
        for addend in addends:
            value = value_at(addend.coefficient, {n: j})
            if value.atoms or value.powers:
                raise Undefined
            if value.rational:
                total = total + self.value(addend.member, j) * self.in_s(
                    value.rational, addend.member
                )
        return total

    def holds(self, j: int) -> bool:
        """Whether the coefficients are finite at degree j, and the polynomials agree."""
        try:
            return (self._side(self.left, j) - self._side(self.right.values(), j)).vanishes()
        except ParameterError:
            return False

    def last_degree(self) -> int | None:
        ends = [
            (availability(addend.member.sequence).end, addend.member.offset)
            for addend in self.addends
        ]
        return min((end - offset for end, offset in ends if end is not None), default=None)

    def excluded(self) -> set[int]:
        """The degrees, up to the last, at which the closed formula does not hold."""
        last, missing = self.last_degree(), set[int]()
        for addend in self.addends:
            for low, high in availability(addend.member.sequence).excluded:
                missing.update(range(low - addend.member.offset, high - addend.member.offset + 1))
        suspects = {j for j in self.exceptional | missing if j >= 0 and (last is None or j <= last)}
        return {j for j in suspects if j in missing or j > _LARGEST_EXAMINED or not self.holds(j)}

    def valid_range(self, excluded: set[int]) -> tuple[int, int | None]:
        """The run of good degrees that the users want: the orthogonal ones, or the unending one."""
        last, cuts = self.last_degree(), sorted(excluded)
        runs = list(zip([0, *(j + 1 for j in cuts)], [*(j - 1 for j in cuts), last]))
        runs = [(low, high) for low, high in runs if high is None or low <= high]
        sequence = self.addends[0].member.sequence
        if not runs:
            raise ParameterError(f"{sequence} has too few members for this relation")
        if last is not None:
            return max(runs, key=lambda run: (run[1] or 0) - run[0])
        return runs[0] if sequence.definition.finite else runs[-1]

    def at(self, j: int, closed: bool) -> "Statement":
        """The relation at degree j: from the closed formula, or else from the polynomials."""
        for addend in self.addends:
            require_degree(addend.member.sequence, j + addend.member.offset)
        try:
            left = [
                replace(addend, coefficient=value_at(addend.coefficient, {n: j}))
                for addend in self.left
            ]
        except Undefined:
            raise NoRelation(f"the left side is undefined at degree {j}") from None
        values = (
            [value_at(addend.coefficient, {n: j}) for addend in self.right.values()]
            if closed
            else self._solve(j)
        )
        right = {
            key: Addend(c, addend.member) for (key, addend), c in zip(self.right.items(), values)
        }
        return Statement(self.specialisation, left, right, set() if closed else {j})

    def _solve(self, j: int) -> list[Term]:
        field = self.specialisation.field
        values = [
            self._side(self.left, j),
            *(self.value(addend.member, j) for addend in self.right.values()),
        ]
        rows = field.ring.split(numerators(values), field.depending_on(x, self.specialisation.s))
        rows = [[field.ring.zero if field.ring.vanishes(e) else e for e in row] for row in rows]
        basis = echelon(null_space(field.ring, rows, len(values)), list(range(len(values))))
        if not basis or not basis[0][0]:
            raise NoRelation(
                f"{self.addends[0].member.sequence} has no such relation at degree {j}"
            )
        return [Term(field, -c) for c in basis[0][1:]]
