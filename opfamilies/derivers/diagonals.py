"""Finite bands between families whose summands are not similar, from the connection recurrence."""

import random
from contextlib import suppress
from dataclasses import dataclass, replace
from math import lcm

from sympy import Expr, Function, I, Integer, Pow, Rational, Symbol, exp, log

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.roots import integer_roots
from ..errors import NoRelation, ParameterError
from ..holonomic.recurrence import Recurrence
from ..notation.explanation import Displayed, Passage, Sentence
from ..notation.factored import to_sympy
from ..proofs.models import GenericModel, models
from ..proofs.relation import Relation
from ..proofs.specialising import specialised
from ..proofs.statement import Addend, Statement
from ..proofs.summands import ShiftedMember
from ..sequences.availability import availability
from ..sequences.polynomials import PolynomialSequence
from ..sequences.specialisation import Specialisation
from ..terms.products import tidied
from ..terms.term import Term
from ..variables import n
from .connection.generic import GenericConnection
from .connection.specialised import ExactTable, SpecialisedConnection
from .observation import observed_offsets

ADVICE = "; use connection() for the full expansion"


@dataclass(frozen=True)
class _GenericBand:
    field: Field
    exceptional: set[int]


@dataclass(frozen=True, eq=False)
class DiagonalProof:
    """The connection recurrence, and the `diagonals` that it gives; the last of them vanish."""

    generic: GenericConnection
    recurrence: Recurrence
    diagonals: tuple[Factored, ...]

    def verify(self) -> bool:
        vanishing = self.diagonals[len(self.diagonals) - self.recurrence.order :]
        return self.generic.verify() and not any(vanishing)

    def certificate(self) -> None:
        return None

    def explain(self) -> list[Passage]:
        C, field, index = Function("C"), self.recurrence.field, self.recurrence.index
        parts = reversed(self.recurrence.coefficients.items())
        return [
            Sentence("Apply the equation of the left side to its expansion in the other family."),
            *self.generic.proof.explain(),
            Sentence("So the connection coefficients have the recurrence"),
            Displayed([(to_sympy(field, c), C(index + j)) for j, c in parts], []),
            Sentence(
                f"Run down from the leading coefficient, it gives those of the band and then "
                f"{self.recurrence.order} zeros, so all lower ones vanish."
            ),
        ]


def by_connection(P: PolynomialSequence, Q: PolynomialSequence, width: int) -> Relation:
    """P in a band of Q of up to `width` terms."""
    if Specialisation([P, Q]).field.ring.hidden_zero is None:
        return Relation(*_from_diagonals(P, Q, width))
    # Among numbers such as (2/3)^(1/4) nothing cancels on its face, and the algebra would swell.
    for model in models([P, Q]):
        with suppress(NoRelation, ParameterError):
            return _through(model, P, Q, width)
    raise NoRelation(f"we find no finite band of {Q} for {P}{ADVICE}")


def _through(
    model: GenericModel, P: PolynomialSequence, Q: PolynomialSequence, width: int
) -> Relation:
    generic, proof = _from_diagonals(model.sequences[0], model.sequences[1], width)
    band = _GenericBand(generic.specialisation.field, generic.exceptional)
    left = [(generic.left[0].coefficient, ShiftedMember(P))]
    right = {j: (row.coefficient, ShiftedMember(Q, j)) for j, row in generic.right.items()}
    return Relation(specialised(band, model.values, left, right), proof)


def _from_diagonals(
    P: PolynomialSequence, Q: PolynomialSequence, width: int
) -> tuple[Statement, DiagonalProof]:
    """Run the connection recurrence down from the diagonal.

    Once as many successive coefficients vanish as its order, all lower ones do.
    """
    degree, reach = observed_reach(P, Q, width)
    if reach is None:
        raise NoRelation(
            f"{P} has no finite band in {Q}: degree {degree} "
            f"already involves the lowest members{ADVICE}"
        )
    try:
        data = SpecialisedConnection(P, Q)
        first_n, first_m = data.regular_from()
    except NoRelation as error:
        raise NoRelation(
            f"{P} seems to have a finite band in {Q}, but we cannot prove it: {error}{ADVICE}"
        ) from None
    order = data.recurrence.order
    diagonals = data.diagonals(reach + order)
    if any(diagonals[reach:]):
        raise NoRelation(f"{P} has no band of {reach} terms in {Q}{ADVICE}")
    field, lead = data.specialisation.field, data.leading_ratio
    right = {
        data.shift - i: Addend(tidied(lead * c), ShiftedMember(data.Q, data.shift - i))
        for i, c in enumerate(diagonals[:reach])
    }
    poles = [p for row in right.values() for p in row.coefficient.rational.poles()]
    exceptional = set(range(max(first_n, first_m + reach - data.shift))) | integer_roots(
        field, poles, n
    )
    statement = Statement(
        data.specialisation,
        [Addend(Term(field, field.one), ShiftedMember(data.P))],
        right,
        exceptional,
    )
    return statement, DiagonalProof(data.generic, data.recurrence, tuple(diagonals))


def observed_reach(
    P: PolynomialSequence, Q: PolynomialSequence, width: int
) -> tuple[int, int | None]:
    """A degree, and the width of its band at random parameters; None if it reaches the bottom."""
    degree = min(width, 24) + 1
    offsets = observed_offsets(P, Q, degree)
    if offsets is None:
        return _exact_reach(P, Q, degree)
    reach = Q.order - P.order - offsets[-1] + 1
    return degree + P.order, reach if reach < degree else None


def _exact_reach(P: PolynomialSequence, Q: PolynomialSequence, far: int) -> tuple[int, int | None]:
    P, Q = _at_random(P.unscaled, Q.unscaled)
    ends = [end - u.order for u in (P, Q) if (end := availability(u).end) is not None]
    highest, table = min([far, *ends]), ExactTable(P, Q, Specialisation([P, Q]))
    for degree in (min(4, highest), highest):  # most bands are short
        lowest = min(table.row(degree + P.order), default=Q.order) - Q.order
        if lowest > 1:
            return degree + P.order, degree - lowest + 1
    return highest + P.order, None


def _at_random(*sequences: PolynomialSequence) -> list[PolynomialSequence]:
    """Values that make q^(1/4), q^(alpha/2) and exp(I phi) rational."""
    draw, values = random.Random(0), dict[Symbol, Expr]()
    powers = [[u.specialised(p.exp) for p in u.definition.series.atoms(Pow)] for u in sequences]
    root = lcm(4, *(c.q for exponents in powers for e in exponents for c in e.atoms(Rational)))
    for u, exponents in zip(sequences, powers):
        angles = [u.specialised(p.exp) for p in u.definition.series.atoms(exp)]
        for v in sorted(u.free_symbols - set(values), key=str):
            value = Rational(draw.randrange(20, 90), 97)
            if u.q is not None and u.q.has(v):
                value = Rational(1, 2) ** min(root, 48)
            elif any(e.has(v) and e.has(I) for e in angles):
                value = I * log(value)
            elif any(e.has(v) for e in exponents):
                value = Integer(2 * draw.randrange(14, 24))
            values[v] = value
    return [replace(u, values=tuple(v.xreplace(values) for v in u.values)) for u in sequences]
