"""The second-order differential, difference or q-difference equation."""

from dataclasses import dataclass, replace

from sympy import Expr, Integer, S

from ..algebra.factored import Factored, common_factor, total
from ..algebra.ring import number
from ..caches import cached
from ..notation.assembly import multiplied, summed
from ..notation.factored import leading_unit
from ..notation.formula import Side
from ..proofs.proof import SpecialisedProof, TelescopingProof
from ..proofs.relation import Relation, not_found
from ..proofs.specialising import specialised
from ..proofs.statement import Statement
from ..proofs.summands import ShiftedMember, Summands
from ..sequences.polynomials import PolynomialSequence
from ..terms.term import Term
from ..variables import n, s, x


def members_of(sequence: PolynomialSequence) -> dict[int, ShiftedMember]:
    """The members in the equation, by order of derivative or by step. The last is P_n itself."""
    if sequence.definition.operator.steps is None:
        return {i: ShiftedMember(replace(sequence, order=sequence.order + i)) for i in (2, 1, 0)}
    return {i: ShiftedMember(sequence, step=Integer(i)) for i in (-1, 1, 0)}


@dataclass(frozen=True, eq=False)
class GenericEquation:
    """sum of operator[i] (member i, less P_n for a difference) = eigenvalue P_n."""

    summands: Summands
    proof: TelescopingProof
    operator: dict[int, Factored]
    eigenvalue: Factored


@cached(256)
def generic_equation(sequence: PolynomialSequence) -> GenericEquation | None:
    summands, members = Summands([sequence]), members_of(sequence)
    proofs = summands.proofs(summands.columns(members.values()), x_free=False)
    if not proofs:
        return None
    proof = proofs[-1]  # the one of least order
    *others, own = (proof.coefficient(i).as_rational() or summands.field.zero for i in range(3))
    eigenvalue = -own if sequence.definition.operator.steps is None else -total([*others, own])
    highest_first = [c for _, c in sorted(zip(members, others), reverse=True)]
    factor = _arranging_factor(proof, highest_first, eigenvalue)
    operator = {i: c * factor for i, c in zip(members, others)}
    return GenericEquation(summands, proof.scaled(factor), operator, eigenvalue * factor)


def _arranging_factor(
    proof: TelescopingProof, others: list[Factored], eigenvalue: Factored
) -> Factored:
    """The factor that frees the eigenvalue of x and leaves no other fraction free of x."""
    field = proof.field
    of_n, of_x = field.depending_on(n), field.depending_on(x, s)
    value = eigenvalue.involving(of_n)
    if not value.primes or value.involves(of_x) or any(c.involves(of_n) for c in others):
        return common_factor([*others, eigenvalue]) ** -1
    factor = value / leading_unit(field, value) / eigenvalue
    units = [i for i, g in enumerate(field.generators) if g.base == field.q or g.base.is_number]
    plain = common_factor([c * factor for c in others]).denominator()
    factor = factor * plain.part(
        lambda p: not p.involves(of_x) and (len(p.poly) > 1 or not p.involves(units))
    )
    constants = [leading_unit(field, c * factor).constant for c in others if c]
    if not any((c * factor).denominator().involves(of_x) for c in others):
        factor = factor / field.number(number(1).gcd(constants[0]).gcd(constants[-1]))
    return factor if constants[0] > 0 else -factor


class Equation(Relation):
    """L P_n = eigenvalue P_n, with L free of n for the classical families.

    `coefficients` is keyed by order of derivative or by step along the lattice, with all terms on
    one side: their sum is 0, and only c_0 holds the eigenvalue. The certificate multiplies the
    summand of P_n.

    >>> from opfamilies import Hermite
    >>> equation = Hermite().equation()
    >>> equation
    H_n''(x) - 2*x*H_n'(x) = -2*n*H_n(x)
    >>> equation.coefficients, equation.eigenvalue
    ({2: 1, 1: -2*x, 0: 2*n}, -2*n)
    """

    def __init__(self, statement: Statement, proof: SpecialisedProof, keys: list[int]) -> None:
        self._keys = keys
        super().__init__(statement, proof)

    @property
    def eigenvalue(self) -> Expr:
        return self._statement.right[0].coefficient.to_sympy()

    def _operator(self) -> dict[int, Expr]:
        addends = zip(self._keys, self._statement.left)
        return {i: addend.coefficient.to_sympy() for i, addend in addends}

    def _written(self) -> dict[int, Expr]:
        operator = self._operator()
        own = -self.eigenvalue - (summed(*operator.values()) if self._follows_lattice() else 0)
        return dict(sorted({**operator, 0: own}.items(), reverse=True))

    def sides(self) -> tuple[Side, Side]:
        own = self._member(self._statement.right[0].member)
        less = [multiplied(S.NegativeOne, own)] if self._follows_lattice() else []
        addends = zip(self._keys, self._statement.left)
        left: Side = [
            (self.coefficients[i], summed(self._member(addend.member), *less))
            for i, addend in addends
        ]
        return left, [(self.eigenvalue, own)]


@cached(256)
def equation(sequence: PolynomialSequence) -> Equation:
    differences = sequence.require_operator().steps is not None
    generic = generic_equation(sequence.generic)
    if generic is None:
        raise not_found("second-order equation", sequence)
    proof = generic.proof
    members, keys = members_of(sequence), sorted(generic.operator, reverse=True)
    left = [(Term(proof.field, generic.operator[i]), members[i]) for i in keys]
    left += [(-c, members[0]) for c, _ in left if differences]
    right = {0: (Term(proof.field, generic.eigenvalue), members[0])}
    statement = specialised(proof, sequence.arguments, left, right)
    general = SpecialisedProof(proof, statement.specialisation, sequence.arguments, left=None)
    return Equation(statement, general, keys)
