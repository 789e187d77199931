"""Leading coefficients in closed form, and with them the monic normalisation."""

from dataclasses import replace

from ..caches import cached
from ..errors import NoRelation, NotHypergeometric
from ..holonomic.recurrence import Recurrence
from ..notation.factored import to_sympy
from ..sequences.expansion import coefficients
from ..sequences.normalisation import Monic, Normalisation
from ..sequences.polynomials import CHANGE, Definition, PolynomialSequence
from ..variables import n
from .three_term import recurrence_of, three_term


@cached(256)
def monic_normalisation(definition: Definition, order: int) -> Monic:
    """1/k_n, where k_n is the leading coefficient of D^order P_n: k_n = alpha_n k_(n+1)."""
    if definition.base is not None:
        own = monic_normalisation(definition.base, order)
        return own if own.factor is None else replace(own, factor=own.factor / CHANGE[0] ** n)
    sequence = PolynomialSequence(definition, definition.parameters, order)
    try:
        generic, relation = recurrence_of(sequence), three_term(sequence)
        start = max(relation.valid_from, order)
        inverse = Recurrence.of_ratio(generic.proof.field, n, generic.coefficient(1).rational)
        factor = inverse.solution(start)
    except (NoRelation, NotHypergeometric):
        return Monic(order, None, 0)
    first = coefficients(relation._statement.specialisation, sequence, start)[-1].factored()
    lead = to_sympy(relation._statement.specialisation.field, first, trigonometric=False)
    return Monic(order, factor.to_sympy() / lead, start)


def made_monic(sequence: PolynomialSequence) -> PolynomialSequence:
    monic = monic_normalisation(sequence.definition, sequence.order)
    return replace(sequence, normalisation=Normalisation(monic))
