"""From members of families to a telescoping problem, and from its solutions to proofs."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from sympy import Expr, S

from ..algebra.factored import Factored, total
from ..algebra.field import Field
from ..sequences.sequence import Sequence
from ..sequences.setting import source_of
from ..telescoping.problem import Problem, Solution
from ..telescoping.screening import involved
from ..telescoping.solver import solve
from ..telescoping.termination import Extent, unproved_degrees
from ..terms.reader import read_terms
from ..terms.similarity import merged
from ..terms.term import Term
from ..variables import k, m, n, s, x


@dataclass(frozen=True)
class Piece:
    """Member n + offset of a sequence, `step` steps along its lattice or else at `point`."""

    sequence: Sequence
    offset: int = 0
    step: Expr = S.Zero
    point: Expr | None = None


# One f_i: a sum of pieces, each with a multiplier that is free of k.
Column = list[tuple[Factored, Piece]]


@dataclass(frozen=True, eq=False)
class Proof:
    """A telescoping identity whose boundary terms vanish at all degrees but `unproved`."""

    solution: Solution
    extents: list[tuple[Extent, int]]
    unproved: set[int]

    @property
    def field(self) -> Field:
        return self.solution.problem.field

    def coefficient(self, i: int) -> Term:
        """The coefficient of f_i."""
        return self.solution.problem.outside[i] ** -1 * self.solution.coefficients[i]

    def scaled(self, factor: Factored) -> "Proof":
        return replace(self, solution=self.solution.scaled(factor))

    def certificate(self, left: int | None) -> Factored:
        """R = g over the first `left` terms of the identity; for None, over the bare last f_i."""
        solution, multiples = self.solution, self.solution.problem.multiples
        if left is None:
            return solution.certificate / multiples[-1]
        return solution.certificate / total(
            [a * r for a, r in zip(solution.coefficients[:left], multiples)]
        )

    def verify(self) -> bool:
        unproved = unproved_degrees(self.solution, n, self.extents)
        return unproved is not None and unproved <= self.unproved and self.solution.telescopes()


class Derivation:
    """The summands of some sequences in one field, where their parameters are free."""

    def __init__(
        self, sequences: Iterable[Sequence], also: Iterable[Expr] = (), moving: bool = True
    ) -> None:
        """`moving` says whether D, or a step along the lattice, will be applied."""
        bases = list(dict.fromkeys(replace(u, order=0) for u in sequences))
        q = next((u.q for u in bases if u.q is not None), None)
        extra = [*also, *(e for u in bases if moving for e in u.definition.operator.ingredients(q))]
        summands = [u.specialised(u.closed_summand()) for u in bases]
        self._extents: dict[Sequence, Extent] = {}
        self._terms: dict[Piece, Term] = {}
        self._sums: dict[tuple, Term] = {}
        self._lattices = {u: u.specialised(u.definition.lattice) for u in bases}
        if (
            len(bases) == 1
            and bases[0].values == bases[0].definition.parameters
            and all(e.is_Rational or e == q for e in extra)
        ):
            source = source_of(bases[0])
            self.field, self._terms[Piece(bases[0])] = source.field, source.term
            self._extents[bases[0]] = source.extent
            return
        extra += [x, *self._lattices.values(), *(v for u in bases for v in u.values)]
        self.field, read = read_terms(summands, [k, n, m], q, extra, exact=False, shifts=())
        self._terms = {Piece(u): merged(terms, k) for u, terms in zip(bases, read)}

    def lattice(self, sequence: Sequence) -> Factored:
        return self.field.read(self._lattices[replace(sequence, order=0)])

    def term(self, piece: Piece) -> Term:
        if piece not in self._terms:
            self._terms[piece] = self._new_term(piece)
        return self._terms[piece]

    def _new_term(self, piece: Piece) -> Term:
        sequence = piece.sequence
        operator, variable = sequence.definition.operator, sequence.definition.variable
        if piece.offset:
            return self.term(replace(piece, offset=0)).shifted(n, piece.offset)
        if piece.step:
            move = operator.substitution(self.field, variable, piece.step)
            return self.term(replace(piece, step=S.Zero)).substituted(move)
        plain = self.term(Piece(replace(sequence, order=0)))
        return operator.apply(plain, self.field, variable, self.lattice(sequence), sequence.order)

    def _extent(self, sequence: Sequence) -> Extent:
        base = replace(sequence, order=0)
        if base not in self._extents:
            self._extents[base] = Extent.of(self.term(Piece(base)), n, k)
        extent = self._extents[base]
        return replace(extent, start=max(extent.start, base.monic.start)) if base.monic else extent

    def columns(self, pieces: Iterable[Piece]) -> list[Column]:
        return [[(self.field.one, piece)] for piece in pieces]

    def _sum(self, column: Column) -> Term:
        key = tuple(column)
        if key not in self._sums:
            first, *rest = (self.term(piece) * multiplier for multiplier, piece in column)
            self._sums[key] = sum(rest, first)
        return self._sums[key]

    def problem(self, columns: list[Column], x_free: bool = True) -> Problem:
        return Problem.of([self._sum(column) for column in columns], k, (x, s) if x_free else ())

    def support(self, columns: list[Column]) -> list[int]:
        """A quick, unproved look at the columns that a solution free of x involves."""
        return [i for i, used in enumerate(involved(self.problem(columns))) if used]

    def proofs(
        self, columns: list[Column], x_free: bool = True, order: list[int] | None = None
    ) -> list[Proof]:
        """The solutions, in echelon form, whose boundary terms vanish."""
        extents = [(self._extent(piece.sequence), piece.offset) for (_, piece), *_ in columns]
        solutions = solve(self.problem(columns, x_free), order)
        found = [(solution, unproved_degrees(solution, n, extents)) for solution in solutions]
        return [
            Proof(solution, extents, unproved)
            for solution, unproved in found
            if unproved is not None
        ]

    def expansion(self, left: Column, right: Iterable[Piece]) -> Proof | None:
        """A proof that `left` is a combination of the pieces, with coefficients free of x."""
        proofs = self.proofs([left, *self.columns(right)])
        return proofs[0] if proofs and proofs[0].solution.coefficients[0] else None
