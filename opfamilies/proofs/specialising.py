"""Carrying a relation for generic parameters over to the values of the user."""

from collections.abc import Iterable
from typing import Protocol

from sympy import Expr, Symbol

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.roots import integer_roots
from ..errors import ParameterError, Undefined
from ..sequences.polynomials import PolynomialSequence
from ..sequences.specialisation import Specialisation
from ..terms.products import tidied
from ..terms.term import Term
from ..terms.values import crossings, eventual_order
from ..variables import n
from .statement import Addend, Statement
from .summands import ShiftedMember


class Generic(Protocol):
    """A relation with coefficients in `field`, proved at all degrees but `exceptional`."""

    @property
    def field(self) -> Field: ...

    @property
    def exceptional(self) -> set[int]: ...


class CoefficientMap:
    """Carries the coefficients of generic proofs over to the users' values."""

    def __init__(
        self, specialisation: Specialisation, proof: Generic, values: dict[Symbol, Expr]
    ) -> None:
        self.specialisation, self.image = specialisation, specialisation.map(proof.field, values)
        self.exceptional = set(proof.exceptional)

    def rational(self, value: Factored) -> Factored:
        """Raises Undefined if a denominator vanishes at all degrees."""
        result = self.image(value)
        self.suspect(p for prime in value.poles() for p in self.image.prime(prime).primes)
        return result

    def suspect(self, primes: Iterable) -> None:
        self.exceptional |= integer_roots(self.specialisation.field, primes, n)

    def term(self, value: Term) -> Term:
        kernel = value.kernel.substituted(self.image, self.specialisation.field)
        if kernel.atoms or kernel.powers:
            zero, start = eventual_order(kernel, n)
            if zero or not all(base for base, _ in kernel.powers):
                raise Undefined
            self.exceptional |= set(range(start))
        return kernel * self.rational(value.rational)

    def addend(self, coefficient: Term, member: ShiftedMember, reference: ShiftedMember) -> Addend:
        """For a coefficient of the unscaled member; `reference` keeps its own coefficient."""
        term = self.term(coefficient)
        if any(p.sequence.normalisation.is_scaled for p in (reference, member)):
            term = self._rescaled(term, member, reference)
        term = tidied(term)
        self.suspect(term.rational.poles())
        return Addend(term, member)

    def _rescaled(self, term: Term, member: ShiftedMember, reference: ShiftedMember) -> Term:
        own, other = (
            self.specialisation.scale(p.sequence).shifted(n, p.offset) for p in (reference, member)
        )
        reach = abs(member.offset - reference.offset)
        for j in crossings(own, n) | crossings(other, n):  # where `tidied` may change the value
            self.exceptional |= set(range(j - reach + 1, j + 1) if reach else [j, j + 1])
        self.exceptional |= set(range(-member.offset))
        return term * own / other


def specialised(
    proof: Generic,
    values: dict[Symbol, Expr],
    left: list[tuple[Term, ShiftedMember]],
    right: dict[int, tuple[Term, ShiftedMember]],
    specialisation: Specialisation | None = None,
) -> Statement:
    """The statement for generic coefficients and the users' own members."""
    sequences: list[PolynomialSequence] = [
        member.sequence for _, member in (*left, *right.values())
    ]
    specialisation = specialisation or Specialisation(sequences, [(proof.field, values)])
    carry, reference = CoefficientMap(specialisation, proof, values), left[0][1]
    try:
        addends = [carry.addend(c, member, reference) for c, member in left]
        others = {key: carry.addend(c, member, reference) for key, (c, member) in right.items()}
    except Undefined:
        raise ParameterError(
            f"this relation degenerates for the parameters of {sequences[0]}"
        ) from None
    return Statement(specialisation, addends, others, carry.exceptional)
