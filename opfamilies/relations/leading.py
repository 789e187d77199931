"""Leading coefficients in closed form, and with them the monic normalisation."""

from dataclasses import replace

from sympy import S

from ..algebra.expressions import to_sympy
from ..caches import cached
from ..errors import NoRelation, NotHypergeometric
from ..sequences.expansion import coefficients
from ..sequences.sequence import Definition, Monic, Sequence
from ..terms.products import closed_product
from ..variables import n
from .three_term import recurrence_of, three_term


@cached(256)
def monic_normalisation(definition: Definition, order: int) -> Monic:
    """1/k_n, where k_n is the leading coefficient of D^order P_n: k_n = alpha_n k_(n+1)."""
    sequence = Sequence(definition, definition.parameters, order)
    try:
        generic, relation = recurrence_of(sequence), three_term(sequence)
        start = max(relation.valid_from, order)
        factor = closed_product(generic.proof.field, generic.coefficient(1).rational, n, start)
    except (NoRelation, NotHypergeometric):
        return Monic(order, None, 0)
    first = coefficients(relation.setting, sequence, start)[-1].factored()
    lead = to_sympy(relation.setting.field, first, trigonometric=False)
    return Monic(order, factor.to_sympy() / lead, start)


def made_monic(sequence: Sequence) -> Sequence:
    monic = monic_normalisation(sequence.definition, sequence.order)
    return replace(sequence, monic=monic, scale=S.One, norm=S.One)
