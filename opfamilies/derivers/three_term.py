"""The three-term recurrence x P_n = alpha P_{n+1} + beta P_n + gamma P_{n-1}."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from sympy import Expr, S

from ..algebra.factored import Factored
from ..algebra.quotient import Quotient
from ..algebra.roots import integer_roots
from ..algebra.substitution import Substitution
from ..algebra.sums import as_parts, sums_to_zero
from ..caches import cached
from ..errors import NoRelation, NotHypergeometric, Undefined
from ..holonomic.recurrence import Recurrence
from ..notation.assembly import summed
from ..notation.factored import to_sympy
from ..notation.text import text
from ..proofs.proof import SpecialisedProof, TelescopingProof
from ..proofs.relation import Relation
from ..proofs.specialising import specialised
from ..proofs.statement import Statement
from ..proofs.summands import ShiftedMember, Summands
from ..sequences.availability import availability
from ..sequences.expansion import coefficients, in_basis
from ..sequences.polynomials import PolynomialSequence
from ..sequences.specialisation import Specialisation, specialisation_of
from ..terms.products import tidied
from ..terms.term import Term
from ..variables import k, n, x

OFFSETS = (1, 0, -1)
# A middle coefficient with a factor of this many terms is written through the other two.
_UNWIELDY = 6
_LOW_DEGREES = 6


@dataclass(frozen=True, eq=False)
class GenericRecurrence:
    summands: Summands
    sequence: PolynomialSequence
    proof: TelescopingProof

    def coefficient(self, offset: int) -> Term:
        return tidied(-self.proof.coefficient(1 + OFFSETS.index(offset)))

    @cached_property
    def middle(self) -> list[Factored] | None:
        """beta as x_0 + A_n + C_n, with A_n and C_n products.

        Where the series breaks off after its first term, at x_0, the quotient u_n of neighbouring
        members is a product. The recurrence at that point gives
        beta = x_0 - alpha u_n - gamma/u_(n-1).
        """
        field = self.proof.field
        alpha, beta, gamma = (self.coefficient(j).rational for j in OFFSETS)
        term = self.summands.term(ShiftedMember(self.sequence))
        first = field.at({k: self.sequence.order})
        for place in self._break_points(term, first):
            try:
                u = place(first(term.ratio(n)))
                x_0 = place(self.summands.lattice(self.sequence))
                parts = [x_0, -alpha * u, -gamma / field.shift(n, -1)(u)]
            except Undefined:
                continue
            if sums_to_zero(as_parts([*parts, -beta])):
                return parts
        return None

    def _break_points(self, term: Term, first: Substitution) -> Iterator[Substitution]:
        field = self.proof.field
        variable = field.position(self.sequence.definition.variable)
        for prime in first(term.ratio(k)).numerator().primes:
            if prime.degrees[variable] == 1 and not prime.involves(field.depending_on(n)):
                yield field.at_zero_of(prime, variable)


@cached(512)
def generic_recurrence(sequence: PolynomialSequence) -> GenericRecurrence | None:
    summands = Summands([sequence], moving=sequence.order > 0)
    left = [(summands.lattice(sequence), ShiftedMember(sequence))]
    proof = summands.expansion(left, [ShiftedMember(sequence, j) for j in OFFSETS])
    return None if proof is None else GenericRecurrence(summands, sequence, proof)


class ThreeTermRecurrence(Relation):
    """x P_n = alpha P_{n+1} + beta P_n + gamma P_{n-1}.

    >>> from opfamilies import Hermite
    >>> recurrence = Hermite().three_term()
    >>> recurrence.alpha, recurrence.beta, recurrence.gamma
    (1/2, 0, n)
    """

    def __init__(self, statement: Statement, generic: GenericRecurrence) -> None:
        self._generic, self._values = generic, statement.left[0].member.sequence.arguments
        super().__init__(
            statement, SpecialisedProof(generic.proof, statement.specialisation, self._values)
        )

    @property
    def alpha(self) -> Expr:
        return self.coefficients[1]

    @property
    def beta(self) -> Expr:
        return self.coefficients[0]

    @property
    def gamma(self) -> Expr:
        return self.coefficients[-1]

    def _written(self) -> dict[int, Expr]:
        compact = self._compact_middle()
        addends = self._statement.right
        return {
            j: compact if j == 0 and compact is not None else self._show(addends[j])
            for j in OFFSETS
        }

    def _compact_middle(self) -> Expr | None:
        specialisation, beta = (
            self._statement.specialisation,
            self._statement.right[0].coefficient.rational,
        )
        if self._degree is not None or all(len(p.poly) < _UNWIELDY for p in beta.primes):
            return None
        try:
            image = specialisation.map(self._generic.proof.field, self._values)
            parts = [image(part) for part in self._generic.middle or ()]
        except Undefined:
            return None
        poles = integer_roots(specialisation.field, [p for part in parts for p in part.poles()], n)
        if not parts or any(map(self._covers, poles)):
            return None
        return summed(*(to_sympy(specialisation.field, part) for part in parts))

    def exact_at(self, j: int) -> list[Factored]:
        """alpha, beta and gamma at degree j, in the field, without the factors of `orthonormal`.

        At the last degree of a finite family they are the limits of the generic ones.
        """
        statement = self._statement
        if j != availability(statement.left[0].member.sequence).end:
            single = statement.at(j, closed=j not in self._excluded)
            return [single.right[offset].coefficient.rational for offset in OFFSETS]
        generic = self._generic
        at_j, image = (
            generic.proof.field.at({n: j}),
            statement.specialisation.map(generic.proof.field, self._values),
        )
        values = [image(at_j(generic.coefficient(offset).rational)) for offset in OFFSETS]
        scale = statement.specialisation.scale(statement.left[0].member.sequence).ratio(n)
        return [
            *values[:2],
            values[2] * statement.specialisation.field.at({n: j - 1})(scale) if j else values[2],
        ]

    @cached_property
    def _recurrence(self) -> Recurrence:
        """The closed formulas in the field, without the factors of `orthonormal`."""
        field, right = self.setting.field, self._statement.right
        coefficients = {offset: right[offset].coefficient.rational for offset in OFFSETS}
        return Recurrence(field, n, coefficients, frozenset(self._excluded), field.read(x))

    def closed(self) -> list[Factored]:
        """The closed formulas, as in `exact_at`."""
        return [self._recurrence[offset] for offset in OFFSETS]

    def irregular(self) -> set[int]:
        """The degrees at which the closed formulas do not give the next member."""
        return self._recurrence.singular()

    @property
    def setting(self) -> Specialisation:
        """The field of `closed` and `exact_at`."""
        return self._statement.specialisation


def recurrence_of(sequence: PolynomialSequence) -> GenericRecurrence:
    try:
        generic = generic_recurrence(sequence.generic)
    except (NotHypergeometric, NoRelation):
        if sequence.order:
            raise
        generic = None
    if generic is None:
        raise NoRelation(_why_none(sequence))
    return generic


def three_term_statement(
    sequence: PolynomialSequence, specialisation: Specialisation | None = None
) -> Statement:
    generic = recurrence_of(sequence)
    field = generic.proof.field
    left = [(Term(field, field.read(x)), ShiftedMember(sequence))]
    right = {j: (generic.coefficient(j), ShiftedMember(sequence, j)) for j in OFFSETS}
    specialisation = specialisation or (None if sequence.order else specialisation_of(sequence))
    return specialised(generic.proof, sequence.arguments, left, right, specialisation)


@cached(512)
def three_term(sequence: PolynomialSequence) -> ThreeTermRecurrence:
    return ThreeTermRecurrence(three_term_statement(sequence), recurrence_of(sequence))


def _why_none(sequence: PolynomialSequence) -> str:
    """Look for a counterexample among the low degrees."""
    sequence = sequence.normalised(norm=S.One)
    specialisation, end = specialisation_of(sequence), availability(sequence).end
    top = (
        _LOW_DEGREES + sequence.order
        if end is None
        else min(_LOW_DEGREES + sequence.order, end - 1)
    )
    if top <= sequence.order:
        return f"{sequence} ends at degree {end}, too early for a recurrence"
    for j in range(sequence.order + 2, top + 1):
        times_x = [
            Quotient.of(specialisation.field.zero),
            *coefficients(specialisation, sequence, j),
        ]
        found = in_basis(specialisation, times_x, sequence)
        if min(found) < j - 1:
            parts = [f"({text(to_sympy(specialisation.field, c))})*P_{i}" for i, c in found.items()]
            return (
                f"{sequence} has no three-term recurrence, so it is not orthogonal. "
                "A counterexample "
                f"is n = {j}, where P_{min(found)} occurs: x*P_{j} = {' + '.join(parts)}"
            )
    return (
        f"{sequence} satisfies a three-term recurrence at the degrees up to {top}, but telescoping "
        "finds none for this summand. There may be one all the same; try another representation"
    )
