"""The proved relation that every deriver returns."""

from functools import cached_property
from operator import methodcaller
from typing import Any, Self

from sympy import Expr, Integer, S, Symbol, sqrt

from ..algebra.roots import integer_roots
from ..caches import cached
from ..crosscheck.check import Report, comparison
from ..crosscheck.door import admit_equation
from ..errors import NoRelation, ParameterError
from ..notation.assembly import replaced, summed
from ..notation.explanation import Passage, Sentence
from ..notation.formula import Side
from ..sequences.availability import norm_at
from ..sequences.member import Member
from ..sequences.specialisation import Specialisation
from ..terms.products import tidied
from ..terms.term import Term
from ..variables import n, s, whole, x
from .integers import integer_poles
from .proof import Proof
from .proved import Proved
from .statement import Addend, Statement
from .summands import ShiftedMember


def norm_ratio(specialisation: Specialisation, top: ShiftedMember, bottom: ShiftedMember) -> Term:
    """The quotient of the squared norms by which orthonormal members are divided."""
    above, below = (specialisation.norm(p.sequence).shifted(n, p.offset) for p in (top, bottom))
    return tidied(above / below)


@cached(256)
def _written_member(member: ShiftedMember, degree: Expr, variable: Symbol | None) -> Expr:
    """At x or, with a `variable`, at its place on the lattice."""
    sequence, point, definition = member.sequence, member.point, member.sequence.definition
    if point is None and variable is not None:
        moved = definition.operator.moved(definition.variable, member.step, definition.q)
        point = replaced(definition.lattice, {definition.variable: moved})
        point = replaced(point, {s: variable, **sequence.arguments})
    return Member.of(
        sequence, summed(degree, Integer(member.offset)), x if point is None else point
    )


class Relation(Proved):
    """A linear relation between members of families, proved for the degrees in its range.

    `coefficients` maps j to c_j on the right side. The closed formulas hold for
    `valid_from` <= n <= `valid_to`, where None means no upper end.

    >>> from opfamilies import ChebyshevT
    >>> relation = ChebyshevT().three_term()
    >>> relation
    x*T_n(x) = 1/2*T_{n+1}(x) + 1/2*T_{n-1}(x),  for n >= 1
    >>> relation.at(0)
    x*T_0(x) = T_1(x)
    >>> relation.verify(), relation.check().ok
    (True, True)
    """

    _checked = False
    _general: "Relation | None" = None  # what `at` was called on

    def __init__(
        self, statement: Statement, proof: Proof, symbols: dict[Symbol, Symbol] | None = None
    ) -> None:
        self._symbols = symbols or {}  # the user's own n and x, with their assumptions
        self._statement, self._proof = statement, proof
        self._degree: int | None = None
        poles, self.conditions = integer_poles(statement)
        self._excluded = statement.excluded() | self._excluded_by_norms() | poles
        self.valid_from, self.valid_to = statement.valid_range(self._excluded)
        self.coefficients = self._written()

    def _admitted(self) -> Self:
        """Through the door, once: the formula as it is written must hold at its lowest degrees."""
        if not self._checked:
            last = (
                self.valid_from + 1
                if self.valid_to is None
                else min(self.valid_from + 1, self.valid_to)
            )
            admit_equation(
                self.as_equation(),
                range(self.valid_from, last + 1),
                "the relation",
                self.conditions,
            )
            self._checked = True
        return self

    def _passages(self) -> list[Passage]:
        examined = sorted(j for j in self._statement.exceptional if self._covers(j))
        closing = (
            f"At the degrees {', '.join(map(str, examined))}, the polynomials were expanded and "
            f"compared exactly."
        )
        return self._proof.explain() + [Sentence(closing, title="Initial values")] * bool(examined)

    # Writing

    def _written(self) -> dict[int, Expr]:
        return {key: self._show(addend) for key, addend in self._statement.right.items()}

    def _split(self, addend: Addend) -> tuple[Term, Term]:
        """The coefficient of an orthonormal member as c sqrt(r), with r in the higher degree."""
        statement = self._statement
        ratio = norm_ratio(statement.specialisation, addend.member, statement.addends[0].member)
        if addend.member.offset < 0 and not ratio.atoms and not ratio.powers:
            return addend.coefficient * ratio, ratio**-1
        return addend.coefficient, ratio

    def _show(self, addend: Addend) -> Expr:
        value = self._coefficient(addend)
        return value.xreplace(self._symbols) if self._symbols else value

    def _coefficient(self, addend: Addend) -> Expr:
        own, reference = addend.member, self._statement.addends[0].member
        rooted = any(u.sequence.normalisation.is_orthonormal for u in (own, reference))
        if not rooted or not addend.coefficient.rational:
            return addend.coefficient.to_sympy()
        if self._degree is None:
            factor, radicand = self._split(addend)
            return factor.to_sympy() * sqrt(radicand.to_sympy())
        if self._degree + own.offset < 0:
            return S.Zero
        top, bottom = (norm_at(p.sequence, self._degree + p.offset) for p in (own, reference))
        return addend.coefficient.to_sympy() * sqrt(top / bottom)

    def _excluded_by_norms(self) -> set[int]:
        """The degrees that reach below the closed formula for a norm, or meet a pole of a root."""
        excluded: set[int] = set()
        for addend in self._statement.addends:
            normalisation = addend.member.sequence.normalisation
            if normalisation.is_orthonormal and addend.coefficient.rational:
                start, offset = normalisation.closed_norm[1], addend.member.offset
                excluded.update(range(start - offset) if start else ())
                poles = [p for part in self._split(addend) for p in part.rational.poles()]
                excluded |= integer_roots(self._statement.specialisation.field, poles, n)
        last = self._statement.last_degree()
        return {j for j in excluded if j >= 0 and (last is None or j <= last)}

    def _member(self, member: ShiftedMember) -> Expr:
        degree = n if self._degree is None else Integer(self._degree)
        variable = self._statement.specialisation.s if self._follows_lattice() else None
        return replaced(_written_member(member, degree, variable), self._symbols)

    def _follows_lattice(self) -> bool:
        return any(addend.member.step for addend in self._statement.addends)

    def sides(self) -> tuple[Side, Side]:
        statement = self._statement
        left = [(self._show(addend), self._member(addend.member)) for addend in statement.left]
        right = [
            (self.coefficients[key], self._member(addend.member))
            for key, addend in statement.right.items()
        ]
        return [part for part in left if part[1] != 0], [part for part in right if part[1] != 0]

    def validity(self) -> tuple[Symbol, int, Expr | None]:
        index = self._symbols.get(n, n)
        return (index, self.valid_from, self.valid_to) if self._degree is None else (index, 0, None)

    # Using

    def at(self, j: Any) -> Self:
        """The relation at degree `j`, right also where the closed formula is not."""
        degree = whole(j, "the degree")
        if degree < 0:
            raise ParameterError(f"the degree must not be negative, and is {degree}")
        if self._degree is not None:
            if degree != self._degree:
                raise ParameterError(f"this relation is for degree {self._degree} alone")
            return self
        single = self._made_by(methodcaller("at", degree), self)
        single._statement = self._statement.at(degree, closed=degree not in self._excluded)
        single._degree = single.valid_from = single.valid_to = degree
        single._excluded = set()
        single.coefficients = single._written()
        single._general, single._checked = self, False
        single.__dict__.pop("certificate", None)
        return single._admitted()

    @cached_property
    def certificate(self) -> Expr | None:
        """The rational R with left - right = g(k+1) - g(k) termwise, g = R times the left summand.

        None where the proof is of another kind: by expanding the polynomials at one degree, or
        by induction on recurrences that have certificates of their own.
        """
        if self._general is None:
            return self._proof.certificate()
        general = self._general
        if general.certificate is None or self._degree in general._statement.exceptional:
            return None
        return general.certificate.xreplace({n: Integer(self._degree)})

    def verify(self) -> bool:
        """Check the telescoping identity, the boundary terms and the low degrees again, exactly."""
        statement = self._statement
        examined = [j for j in statement.exceptional if self._covers(j)]
        return (
            self._proof.verify()
            and all(statement.holds(j) for j in examined)
            and self.coefficients == self._written()
        )

    def _covers(self, j: int) -> bool:
        return self.valid_from <= j and (self.valid_to is None or j <= self.valid_to)

    def check(self) -> Report:
        """Compare the sides numerically, from the defining series, at degrees in the range."""
        sides = comparison(self.as_equation(), self.conditions, frozenset())
        if self._degree is not None:
            return sides.report()
        degrees = {self.valid_from + i for i in (0, 1, 3, 7)}
        if self.valid_to is not None:
            degrees = {min(j, self.valid_to) for j in degrees}
        return sides.report(sorted(degrees))


def not_found(what: str, sequence: object) -> NoRelation:
    return NoRelation(f"telescoping finds no {what} for {sequence}")
