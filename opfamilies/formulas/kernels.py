"""The Christoffel-Darboux formula, and the values at special points."""

from collections.abc import Iterator
from contextlib import suppress

from sympy import Eq, Expr, Piecewise, Sum, Symbol

from ..derivers.equation import equation
from ..derivers.norm import relative_norm
from ..derivers.three_term import three_term
from ..errors import LimitExceeded, NoRelation, NotHypergeometric, ParameterError
from ..expressions import is_finite
from ..sequences.availability import availability
from ..sequences.member import Member
from ..sequences.polynomials import PolynomialSequence
from ..sequences.rewriting import plain_factor
from ..sequences.specialisation import generic_summand
from ..summation.closed_form import closed_form
from ..terms.term import Term
from ..variables import k, n, s, unused, x
from .linear_factors import LinearFactors, tidy


def christoffel_darboux(sequence: PolynomialSequence) -> Eq:
    """The norms are relative to the total mass, so that no measure is needed."""
    if sequence.order:
        raise NoRelation(f"{sequence} is a derivative; ask the family whose members it has")
    y, index = (unused(name, sequence.free_symbols) for name in "yk")
    own, recurrence = sequence.normalisation, three_term(sequence)
    norm = own.scale_at() ** 2 if own.is_orthonormal else relative_norm(sequence)
    low = [(recurrence.at(j).alpha, Eq(n, j)) for j in range(recurrence.valid_from)]
    factor = Piecewise(
        *((u / norm.subs(n, c.rhs), c) for u, c in low), (recurrence.alpha / norm, True)
    )

    def P(degree: Expr, point: Symbol) -> Expr:
        return Member.of(sequence, degree, point)

    left = Sum(P(index, x) * P(index, y) / norm.xreplace({n: index}), (index, 0, n))
    right = _plainest(factor) * (P(n + 1, x) * P(n, y) - P(n, x) * P(n + 1, y)) / (x - y)
    return Eq(left, right, evaluate=False)


def _plainest(factor: Expr) -> Expr:
    """Without cases of low degree, if the general formula has the same values there."""
    general = factor.args[-1][0] if isinstance(factor, Piecewise) else factor
    general = general.replace(Piecewise, lambda *cases: cases[-1][0])
    low = {c.rhs for u in factor.atoms(Piecewise) for _, c in u.args if isinstance(c, Eq)}
    return general if all((general - factor).subs(n, j).simplify() == 0 for j in low) else factor


def special_values(sequence: PolynomialSequence) -> Iterator[Eq]:
    if availability(sequence).end is not None:  # a few values have no recurrence to solve
        for found in special_values(sequence.plain.generic):
            point, value = (u.xreplace(sequence.arguments) for u in (found.lhs.point, found.rhs))
            if is_finite(value):
                member = Member.of(sequence, n, point)
                yield Eq(member, value * plain_factor(sequence, n), evaluate=False)
        return
    for point in dict.fromkeys(_special_points(sequence)):
        member = Member.of(sequence, n, point)
        with suppress(NoRelation, NotHypergeometric, ParameterError, LimitExceeded):
            plain = closed_form(Member.of(sequence.unscaled, n, point))
            yield Eq(member, plain * sequence.normalisation.multiplier(), evaluate=False)


def _special_points(sequence: PolynomialSequence) -> Iterator[Expr]:
    """Where the series breaks off, where the equation loses a term, and the centre of symmetry."""
    definition, plain = sequence.definition, sequence.plain
    summand, variable = generic_summand(plain), definition.variable
    first = Term(summand.field, summand.field.at({k: 0})(summand.term.ratio(k))).to_sympy()
    vanishing, centre = [first], []
    with suppress(NoRelation):
        found = equation(plain.generic).coefficients
        vanishing += [found[2]] if 2 in found else [found[1], found[-1]]
    with suppress(NoRelation):
        centre = [three_term(plain).beta]
    for value in vanishing:
        with suppress(NoRelation):
            zeros = [root for root, e in LinearFactors.of(value, variable).roots.items() if e > 0]
            points = (
                sequence.specialised(definition.lattice.xreplace({variable: u})) for u in zeros
            )
            yield from (tidy(u, sequence.q) for u in points if _is_fixed(u, sequence))
    yield from (u for u in centre if _is_fixed(u, sequence))


def _is_fixed(point: Expr, sequence: PolynomialSequence) -> bool:
    return is_finite(point) and not (point.free_symbols - sequence.free_symbols) & {n, s, x}
