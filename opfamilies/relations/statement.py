"""A linear relation in the users' symbols, and the degrees at which it is true.

A proof for generic parameters leaves a few degrees in doubt: the lowest, and those at which a
denominator vanishes for the given values, before anything is cancelled. Each of those is settled
by expanding the polynomials exactly.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Protocol

from sympy import Expr, Symbol

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.nullspace import echelon, null_space
from ..algebra.quotient import Quotient, numerators
from ..algebra.roots import integer_roots
from ..algebra.substitution import Substitution
from ..errors import NoRelation, ParameterError
from ..sequences.availability import availability, require_degree
from ..sequences.expansion import coefficients, member
from ..sequences.sequence import Sequence
from ..sequences.setting import Setting
from ..terms.products import tidied
from ..terms.term import Term
from ..terms.values import Undefined, crossings, eventual_order, value_at
from ..variables import n, x
from .derivation import Piece

# A doubtful degree above this is given up, since expanding the polynomials would take too long.
_LARGEST_EXAMINED = 250


@dataclass(frozen=True, eq=False)
class Row:
    coefficient: Term
    piece: Piece


@dataclass(frozen=True, eq=False)
class Statement:
    """sum of `left` = sum of `right`, proved at all degrees but the `doubtful` ones.

    Members are taken without the factor 1/sqrt(norm) here.
    """

    setting: Setting
    left: list[Row]
    right: dict[int, Row]
    doubtful: set[int]

    @property
    def rows(self) -> list[Row]:
        return [*self.left, *self.right.values()]

    def signed_rows(self) -> list[tuple[int, Row]]:
        """The rows with their signs in left - right."""
        return [(1, row) for row in self.left] + [(-1, row) for row in self.right.values()]

    def __neg__(self) -> "Statement":
        rows = [replace(row, coefficient=-row.coefficient) for row in self.rows]
        count = len(self.left)
        return replace(self, left=rows[:count], right=dict(zip(self.right, rows[count:])))

    def value(self, piece: Piece, j: int) -> Quotient:
        setting, sequence, field = self.setting, piece.sequence, self.setting.field
        if piece.point is not None:
            total, point = Quotient.of(field.zero), field.read(piece.point)
            for c in reversed(coefficients(setting, sequence, j + piece.offset)):
                total = total * point + c
            return total
        value = member(setting, sequence, j + piece.offset)
        if not piece.step:
            return value
        operator = sequence.definition.operator
        return value.substituted(
            operator.substitution(field, setting.variable(sequence), piece.step)
        )

    def in_s(self, coefficient: Factored, piece: Piece) -> Factored:
        """A coefficient with x(s) for x, if the piece is taken as a function of s."""
        field = self.setting.field
        if piece.point is not None or not coefficient.involves([field.position(x)]):
            return coefficient
        lattice = {field.position(x): self.setting.lattice(piece.sequence)}
        return Substitution(field.ring, field.ring, lattice)(coefficient)

    def _side(self, rows: Iterable[Row], j: int) -> Quotient:
        field = self.setting.field
        total = Quotient.of(field.zero)
        for row in rows:
            value = value_at(row.coefficient, {n: j})
            if value.atoms or value.powers:
                raise Undefined
            if value.rational:
                total = total + self.value(row.piece, j) * self.in_s(value.rational, row.piece)
        return total

    def holds(self, j: int) -> bool:
        """Whether the coefficients are finite at degree j, and the polynomials agree."""
        try:
            return (self._side(self.left, j) - self._side(self.right.values(), j)).vanishes()
        except (Undefined, ParameterError):
            return False

    def last_degree(self) -> int | None:
        ends = [(availability(row.piece.sequence).end, row.piece.offset) for row in self.rows]
        return min((end - offset for end, offset in ends if end is not None), default=None)

    def failures(self) -> set[int]:
        """The degrees, up to the last, at which the closed formula does not hold."""
        last, missing = self.last_degree(), set[int]()
        for row in self.rows:
            for low, high in availability(row.piece.sequence).gaps:
                missing.update(range(low - row.piece.offset, high - row.piece.offset + 1))
        suspects = {j for j in self.doubtful | missing if j >= 0 and (last is None or j <= last)}
        return {j for j in suspects if j in missing or j > _LARGEST_EXAMINED or not self.holds(j)}

    def valid_range(self, failures: set[int]) -> tuple[int, int | None]:
        """The run of good degrees that the users want: the orthogonal ones, or the unending one."""
        last, cuts = self.last_degree(), sorted(failures)
        runs = list(zip([0, *(j + 1 for j in cuts)], [*(j - 1 for j in cuts), last]))
        runs = [(low, high) for low, high in runs if high is None or low <= high]
        sequence = self.rows[0].piece.sequence
        if not runs:
            raise ParameterError(f"{sequence} has too few members for this relation")
        if last is not None:
            return max(runs, key=lambda run: (run[1] or 0) - run[0])
        return runs[0] if sequence.definition.finite else runs[-1]

    def at(self, j: int, closed: bool) -> "Statement":
        """The relation at degree j: from the closed formula, or else from the polynomials."""
        for row in self.rows:
            require_degree(row.piece.sequence, j + row.piece.offset)
        try:
            left = [
                replace(row, coefficient=value_at(row.coefficient, {n: j})) for row in self.left
            ]
        except Undefined:
            raise NoRelation(f"the left side is undefined at degree {j}") from None
        values = (
            [value_at(row.coefficient, {n: j}) for row in self.right.values()]
            if closed
            else self._solve(j)
        )
        right = {key: Row(c, row.piece) for (key, row), c in zip(self.right.items(), values)}
        return Statement(self.setting, left, right, set() if closed else {j})

    def _solve(self, j: int) -> list[Term]:
        field = self.setting.field
        values = [
            self._side(self.left, j),
            *(self.value(row.piece, j) for row in self.right.values()),
        ]
        rows = field.ring.split(numerators(values), field.depending_on(x, self.setting.s))
        rows = [[field.ring.zero if field.ring.vanishes(e) else e for e in row] for row in rows]
        basis = echelon(null_space(field.ring, rows, len(values)), list(range(len(values))))
        if not basis or not basis[0][0]:
            raise NoRelation(f"{self.rows[0].piece.sequence} has no such relation at degree {j}")
        return [Term(field, -c) for c in basis[0][1:]]


class Generic(Protocol):
    """A relation with coefficients in `field`, proved at all degrees but `unproved`."""

    @property
    def field(self) -> Field: ...

    @property
    def unproved(self) -> set[int]: ...


class Specialiser:
    """Carries the coefficients of generic proofs over to the users' values."""

    def __init__(self, setting: Setting, proof: Generic, values: dict[Symbol, Expr]) -> None:
        self.setting, self.image = setting, setting.map(proof.field, values)
        self.doubtful = set(proof.unproved)

    def rational(self, value: Factored) -> Factored:
        """Raises ZeroDivisionError if a denominator vanishes at all degrees."""
        result = self.image(value)
        self.suspect(p for prime in value.poles() for p in self.image.prime(prime).primes)
        return result

    def suspect(self, primes: Iterable) -> None:
        self.doubtful |= integer_roots(self.setting.field, primes, n)

    def term(self, value: Term) -> Term:
        kernel = value.kernel.substituted(self.image, self.setting.field)
        if kernel.atoms or kernel.powers:
            zero, start = eventual_order(kernel, n)
            if zero or not all(base for base, _ in kernel.powers):
                raise Undefined
            self.doubtful |= set(range(start))
        return kernel * self.rational(value.rational)

    def row(self, coefficient: Term, piece: Piece, reference: Piece) -> Row:
        """The row for a coefficient of the unscaled piece, if `reference` keeps its coefficient."""
        term = self.term(coefficient)
        if piece.sequence.scale != 1 or reference.sequence.scale != 1:
            scales = [
                self.setting.term(p.sequence.factor).shifted(n, p.offset)
                for p in (reference, piece)
            ]
            term = term * scales[0] / scales[1]
            reach = abs(piece.offset - reference.offset)
            for j in crossings(scales[0], n) | crossings(scales[1], n):
                self.doubtful |= set(range(j - reach + 1, j + 1) if reach else [j, j + 1])
        term = tidied(term)
        self.suspect(term.rational.poles())
        self.doubtful |= set(range(-piece.offset))
        return Row(term, piece)


def specialised(
    proof: Generic,
    values: dict[Symbol, Expr],
    left: list[tuple[Term, Piece]],
    right: dict[int, tuple[Term, Piece]],
    setting: Setting | None = None,
) -> Statement:
    """The statement for generic coefficients and the users' own pieces."""
    sequences: list[Sequence] = [piece.sequence for _, piece in (*left, *right.values())]
    setting = setting or Setting(sequences, [(proof.field, values)])
    carry, reference = Specialiser(setting, proof, values), left[0][1]
    try:
        rows = [carry.row(c, piece, reference) for c, piece in left]
        others = {key: carry.row(c, piece, reference) for key, (c, piece) in right.items()}
    except (ZeroDivisionError, Undefined):
        raise ParameterError(
            f"this relation degenerates for the parameters of {sequences[0]}"
        ) from None
    return Statement(setting, rows, others, carry.doubtful)
