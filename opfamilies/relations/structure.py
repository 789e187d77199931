"""The two structure relations: sigma(x) D^r P_n in the P_{n+j}, and P_n in the D^r P_{n+j}."""

from sympy import Expr

from ..algebra.expressions import leading_unit
from ..algebra.factored import Factored, common_factor, total
from ..caches import cached
from ..sequences.sequence import Sequence
from ..terms.term import Term
from ..variables import n, x
from .derivation import Derivation, Piece, Proof
from .relation import Evidence, Relation, require
from .statement import Statement, specialised


class StructureRelation(Relation):
    """A relation in D^order. `sigma` is the factor on the left: 1 in the second relation.

    >>> from opfamilies import Legendre
    >>> relation = Legendre().first_structure_relation()
    >>> relation.sigma, relation.order
    (1 - x**2, 1)
    """

    def __init__(self, statement: Statement, evidence: Evidence, order: int) -> None:
        self.order = order
        super().__init__(statement, evidence)

    @property
    def sigma(self) -> Expr:
        return self._statement.left[0].coefficient.to_sympy()


def _band(sequence: Sequence, order: int) -> list[Piece]:
    return [Piece(sequence, j) for j in range(order, -order - 1, -1)]


@cached(256)
def _first(sequence: Sequence) -> tuple[Proof, Factored] | None:
    """sigma is found with the rest: its coefficients are those of the terms x^i D^r P_n."""
    r = sequence.definition.operator.order
    derivation, lowered = Derivation([sequence]), Piece(sequence.derivative(r))
    field, lattice = derivation.field, derivation.lattice(sequence)
    powers = range(2 * r, -1, -1)
    columns = [[(lattice**i, lowered)] for i in powers] + derivation.columns(_band(sequence, r))
    # In echelon form with the highest power first, the last solution has the least degree.
    for proof in reversed(derivation.proofs(columns)):
        parts = list(proof.solution.coefficients[: len(powers)])
        if any(parts):
            common = common_factor(parts)
            sigma = total([c / common * field.read(x) ** i for c, i in zip(parts, powers)])
            if not sigma.involves(field.depending_on(n)):
                unit = _unit(proof, sigma)
                return proof.scaled((common * unit) ** -1), sigma / unit
    return None


def _unit(proof: Proof, sigma: Factored) -> Factored:
    """What to divide sigma by, so that it is a bare product of factors such as 1 - x and N - x."""
    field = proof.field
    bare = sigma.involving([field.position(x)])
    return sigma / bare * leading_unit(field, bare)


@cached(256)
def first_structure_relation(sequence: Sequence) -> StructureRelation:
    r = sequence.require_operator().order
    found = _first(sequence.generic)
    proof = require(found and found[0], "first structure relation", sequence)
    assert found is not None
    left = [(Term(proof.field, found[1]), Piece(sequence.derivative(r)))]
    right = {p.offset: (-proof.coefficient(i), p) for i, p in enumerate(_band(sequence, r), 2 * r + 1)}
    statement = specialised(proof, sequence.arguments, left, right)
    evidence = Evidence.of(proof, statement.setting, sequence.arguments, 2 * r + 1)
    return StructureRelation(statement, evidence, r)


@cached(256)
def _second(sequence: Sequence) -> Proof | None:
    r = sequence.definition.operator.order
    derivation = Derivation([sequence])
    return derivation.expansion([(derivation.field.one, Piece(sequence))], _band(sequence.derivative(r), r))


@cached(256)
def second_structure_relation(sequence: Sequence) -> StructureRelation:
    r = sequence.require_operator().order
    proof = require(_second(sequence.generic), "second structure relation", sequence)
    band = _band(sequence.derivative(r), r)
    right = {p.offset: (-proof.coefficient(i), p) for i, p in enumerate(band, 1)}
    statement = specialised(proof, sequence.arguments, [(proof.coefficient(0), Piece(sequence))], right)
    return StructureRelation(statement, Evidence.of(proof, statement.setting, sequence.arguments), r)
