"""From members of families to a telescoping problem, and from its solutions to proofs."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from sympy import Expr, S

from ..algebra.factored import Factored
from ..errors import NotHypergeometric
from ..sequences.polynomials import PolynomialSequence
from ..sequences.specialisation import generic_summand
from ..telescoping import newton
from ..telescoping.problem import Problem, Solution
from ..telescoping.screening import involved
from ..telescoping.solver import solve
from ..telescoping.termination import Extent, exceptional_degrees
from ..terms.reader import read_terms
from ..terms.similarity import merged
from ..terms.term import Term
from ..variables import k, m, n, s, x
from .proof import TelescopingProof


@dataclass(frozen=True)
class ShiftedMember:
    """Member n + offset of a sequence, `step` steps along its lattice or else at `point`."""

    sequence: PolynomialSequence
    offset: int = 0
    step: Expr = S.Zero
    point: Expr | None = None


# One f_i: a sum of members, each with a multiplier that is free of k.
Column = list[tuple[Factored, ShiftedMember]]


class Summands:
    """The summands of some sequences in one field, where their parameters are free."""

    def __init__(
        self,
        sequences: Iterable[PolynomialSequence],
        also: Iterable[Expr] = (),
        moving: bool = True,
    ) -> None:
        """`moving` says whether D, or a step along the lattice, will be applied."""
        bases = list(dict.fromkeys(u.underived for u in sequences))
        q = next((u.q for u in bases if u.q is not None), None)
        extra = [*also, *(e for u in bases if moving for e in u.definition.operator.ingredients(q))]
        self._extents: dict[PolynomialSequence, Extent] = {}
        self._terms: dict[ShiftedMember, Term] = {}
        self._formal_terms: dict[ShiftedMember, Term] = {}
        self._sums: dict[tuple, Term] = {}
        self._lattices = {u: u.specialised(u.definition.lattice) for u in bases}
        written = [u.specialised(u.closed_summand()) for u in bases]
        is_declared = len(bases) == 1 and bases[0].values == bases[0].definition.parameters
        if is_declared and all(e == q or e.is_number for e in extra):
            generic = generic_summand(bases[0])
            if all(map(generic.field.holds, extra)):
                self.field, self._terms[ShiftedMember(bases[0])] = generic.field, generic.term
                self._extents[bases[0]] = generic.extent
                return
        extra += [x, *self._lattices.values(), *(v for u in bases for v in u.values)]
        self.field, read = read_terms(written, [k, n, m], q, extra, exact=False, shifts=())
        self._terms = {ShiftedMember(u): merged(terms, k) for u, terms in zip(bases, read)}

    def lattice(self, sequence: PolynomialSequence) -> Factored:
        return self.field.read(self._lattices[sequence.underived])

    def term(self, member: ShiftedMember) -> Term:
        if (term := self._terms.get(member)) is None:
            term = self._terms[member] = self._new_term(member)
        return term

    def _new_term(self, member: ShiftedMember) -> Term:
        sequence = member.sequence
        operator, variable = sequence.definition.operator, sequence.definition.variable
        if member.offset:
            return self.term(replace(member, offset=0)).shifted(n, member.offset)
        if member.step:
            move = operator.substitution(self.field, variable, member.step)
            return self.term(replace(member, step=S.Zero)).substituted(move)
        plain = self.term(ShiftedMember(sequence.underived))
        return operator.apply(plain, self.field, variable, self.lattice(sequence), sequence.order)

    def _extent(self, sequence: PolynomialSequence) -> Extent:
        base = sequence.underived
        if base not in self._extents:
            self._extents[base] = Extent.of(self.term(ShiftedMember(base)), n, k)
        extent = self._extents[base]
        return replace(extent, start=max(extent.start, base.monic.start)) if base.monic else extent

    def _extent_for(self, member: ShiftedMember) -> Extent:
        """A formal term needs the unshifted member to be regular as well."""
        extent = self._extent(member.sequence)
        is_ahead = extent.series and member.offset > 0
        return replace(extent, start=extent.start + member.offset) if is_ahead else extent

    def columns(self, members: Iterable[ShiftedMember]) -> list[Column]:
        return [[(self.field.one, member)] for member in members]

    def _formal_term(self, member: ShiftedMember) -> Term:
        """With the atoms of the unshifted member, which spares showing that the two are similar.
        Its values at their poles are lost."""
        if not member.offset:
            return self.term(member)
        if member not in self._formal_terms:
            way = 1 if member.offset > 0 else -1
            try:
                ratio = self.term(replace(member, offset=0)).ratio(n)
            except NotHypergeometric:
                return self.term(member)
            nearer = self._formal_term(replace(member, offset=member.offset - way))
            step = self.field.shift(n, member.offset - (way > 0))(ratio)
            self._formal_terms[member] = nearer * step**way
        return self._formal_terms[member]

    def _sum(self, column: Column, formal: bool) -> Term:
        term = self._formal_term if formal else self.term
        if len(column) == 1:
            return term(column[0][1]) * column[0][0]
        key = *column, formal and any(member.offset for _, member in column)
        if key not in self._sums:
            first, *rest = (term(member) * multiplier for multiplier, member in column)
            self._sums[key] = sum(rest, first)
        return self._sums[key]

    def problem(self, columns: list[Column], x_free: bool = True, formal: bool = True) -> Problem:
        terms = [self._sum(column, formal) for column in columns]
        return Problem.of(terms, k, (x, s) if x_free else ())

    def _to_prove(self, columns: list[Column], x_free: bool = True) -> Problem:
        """The boundary terms of a series need no values at poles; those of other sums do."""
        formal = all(self._extent(member.sequence).series for (_, member), *_ in columns)
        return self.problem(columns, x_free, formal)

    def support(self, columns: list[Column]) -> list[int]:
        """A quick, unproved look at the columns that a solution free of x involves."""
        return [i for i, used in enumerate(involved(self.problem(columns))) if used]

    def proofs(
        self, columns: list[Column], x_free: bool = True, order: list[int] | None = None
    ) -> list[TelescopingProof]:
        """The solutions, in echelon form, whose boundary terms vanish."""
        return self._proofs(columns, solve(self._to_prove(columns, x_free), order))

    def _proofs(self, columns: list[Column], solutions: list[Solution]) -> list[TelescopingProof]:
        extents = [(self._extent_for(member), member.offset) for (_, member), *_ in columns]
        found = [(solution, exceptional_degrees(solution, n, extents)) for solution in solutions]
        return [
            TelescopingProof(solution, extents, exceptional)
            for solution, exceptional in found
            if exceptional is not None
        ]

    def expansion(self, left: Column, right: Iterable[ShiftedMember]) -> TelescopingProof | None:
        """A proof that `left` is a combination of the members, with coefficients free of x.

        They must be linearly independent, so that it does not matter which solver answers.
        """
        columns = [left, *self.columns(right)]
        problem = self._to_prove(columns)
        quick = newton.expansion(problem)
        proofs = self._proofs(columns, [quick] if quick else []) or self._proofs(
            columns, solve(problem)
        )
        return proofs[0] if proofs and proofs[0].solution.coefficients[0] else None
