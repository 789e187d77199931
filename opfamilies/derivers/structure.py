"""The two structure relations: sigma(x) D^r P_n in the P_{n+j}, and P_n in the D^r P_{n+j}."""

from sympy import Expr

from ..algebra.factored import Factored, total
from ..algebra.quotient import Quotient
from ..caches import cached
from ..notation.factored import leading_unit
from ..proofs.proof import SpecialisedProof, TelescopingProof
from ..proofs.relation import Relation, not_found
from ..proofs.specialising import specialised
from ..proofs.statement import Statement
from ..proofs.summands import ShiftedMember, Summands
from ..sequences.expansion import in_powers_of
from ..sequences.polynomials import PolynomialSequence
from ..sequences.specialisation import Specialisation
from ..terms.term import Term
from ..variables import n, x
from .equation import GenericEquation, generic_equation


class StructureRelation(Relation):
    """A relation in D^order. `sigma` is the factor on the left: 1 in the second relation.

    >>> from opfamilies import Legendre
    >>> relation = Legendre().first_structure_relation()
    >>> relation.sigma, relation.order
    (1 - x**2, 1)
    """

    def __init__(self, statement: Statement, proof: SpecialisedProof, order: int) -> None:
        self.order = order
        super().__init__(statement, proof)

    @property
    def sigma(self) -> Expr:
        return self._statement.left[0].coefficient.to_sympy()


def _band(sequence: PolynomialSequence, order: int) -> list[ShiftedMember]:
    return [ShiftedMember(sequence, j) for j in range(order, -order - 1, -1)]


def _pearson_factor(sequence: PolynomialSequence, generic: GenericEquation) -> list[Factored]:
    """The polynomial that the equation suggests for sigma, by its coefficients in x.

    It is the ratio of the weight of D^r P_n to that of P_n. Solving for it along with the c_j
    is far slower on the quadratic lattices.
    """
    summands, operator = generic.summands, sequence.definition.operator
    field, variable = summands.field, sequence.definition.variable
    lattice = summands.lattice(sequence)
    if operator.steps is None:
        sigma = generic.operator[2] or generic.operator[1]
    else:
        ahead, behind = (operator.substitution(field, variable, step) for step in operator.steps)
        gap = ahead(lattice) - behind(lattice)
        sigma = generic.operator[1] * gap**2
        if operator.order == 2:
            sigma = sigma * generic.operator[-1] * ahead(gap) * behind(gap)
    parts, rest = in_powers_of(Quotient.of(sigma), Quotient.of(lattice), field.position(variable))
    return [part.factored() for part in parts] if rest.vanishes() else []


@cached(256)
def _first(sequence: PolynomialSequence) -> tuple[TelescopingProof, Factored, int] | None:
    """The proof, sigma, and the number of columns on the left."""
    r, generic = sequence.definition.operator.order, generic_equation(sequence)
    summands = Summands([sequence]) if generic is None else generic.summands
    parts = [] if generic is None else _pearson_factor(sequence, generic)
    lattice, lowered = summands.lattice(sequence), ShiftedMember(sequence.derivative(r))
    band = summands.columns(_band(sequence, r))
    # A sigma of lower degree shows as a solution in the terms x^i D^r P_n.
    powers = range(len(parts) - 1 if parts else 2 * r + 1)[::-1]
    columns = [[(lattice**i, lowered)] for i in powers] + band
    if parts and not any(i < len(powers) for i in summands.support(columns)):
        left = [(total([c * lattice**i for i, c in enumerate(parts)]), lowered)]
        proof = summands.expansion(left, _band(sequence, r))
        return None if proof is None else _normalised(proof, parts, 1)
    # In echelon form with the highest power first, the last solution has the least degree.
    for proof in reversed(summands.proofs(columns)):
        parts = list(proof.solution.coefficients[: len(powers)])[::-1]
        if any(parts) and (found := _normalised(proof, parts, len(powers))):
            return found
    return None


def _normalised(
    proof: TelescopingProof, parts: list[Factored], columns: int
) -> tuple[TelescopingProof, Factored, int] | None:
    """Make sigma a bare product of factors such as 1 - x and N - x. None if it depends on n."""
    field = proof.field
    sigma = total([c * field.read(x) ** i for i, c in enumerate(parts)])
    bare = sigma.involving([field.position(x)])
    bare = bare / leading_unit(field, bare)
    return (
        None
        if bare.involves(field.depending_on(n))
        else (proof.scaled(bare / sigma), bare, columns)
    )


@cached(256)
def first_structure_relation(sequence: PolynomialSequence) -> StructureRelation:
    r = sequence.require_operator().order
    return StructureRelation(*first_structure_statement(sequence, None), r)


def first_structure_proof(sequence: PolynomialSequence) -> tuple[TelescopingProof, Factored, int]:
    found = _first(sequence.generic)
    if found is None:
        raise not_found("first structure relation", sequence)
    return found


def first_structure_statement(
    sequence: PolynomialSequence, specialisation: Specialisation | None
) -> tuple[Statement, SpecialisedProof]:
    """A given setting must hold the field of the proof."""
    r = sequence.definition.operator.order
    proof, sigma, columns = first_structure_proof(sequence)
    left = [(Term(proof.field, sigma), ShiftedMember(sequence.derivative(r)))]
    right = {
        p.offset: (-proof.coefficient(i), p) for i, p in enumerate(_band(sequence, r), columns)
    }
    statement = specialised(proof, sequence.arguments, left, right, specialisation)
    if (
        leading_unit(
            statement.specialisation.field, statement.left[0].coefficient.rational
        ).constant
        < 0
    ):
        statement = -statement  # I^2 = -1 may have turned the sign
    return statement, SpecialisedProof(proof, statement.specialisation, sequence.arguments, columns)


@cached(256)
def _second(sequence: PolynomialSequence) -> TelescopingProof | None:
    r = sequence.definition.operator.order
    summands = Summands([sequence])
    return summands.expansion(
        [(summands.field.one, ShiftedMember(sequence))], _band(sequence.derivative(r), r)
    )


@cached(256)
def second_structure_relation(sequence: PolynomialSequence) -> StructureRelation:
    r = sequence.require_operator().order
    proof = _second(sequence.generic)
    if proof is None:
        raise not_found("second structure relation", sequence)
    band = _band(sequence.derivative(r), r)
    right = {p.offset: (-proof.coefficient(i), p) for i, p in enumerate(band, 1)}
    statement = specialised(
        proof, sequence.arguments, [(proof.coefficient(0), ShiftedMember(sequence))], right
    )
    return StructureRelation(
        statement, SpecialisedProof(proof, statement.specialisation, sequence.arguments), r
    )
