"""Forward and backward shifts: D P_n as one member with other parameters, and its inverse."""

from contextlib import suppress
from itertools import product

import mpmath
from sympy import Expr, Rational, S, Symbol

from ..crosscheck.evaluator import Evaluator
from ..crosscheck.members import Polynomial
from ..errors import NotHypergeometric
from ..notation.factored import leading_unit
from ..proofs.models import GenericModel, models, steppable, stepped
from ..proofs.proof import SpecialisedProof
from ..proofs.relation import Relation, not_found
from ..proofs.specialising import specialised
from ..proofs.summands import ShiftedMember, Summands
from ..sequences.polynomials import PolynomialSequence
from ..variables import n
from .band import in_terms_of

_WHOLE = (S.One, S.Zero, -S.One, S(2))


def find_shift(sequence: PolynomialSequence) -> tuple[PolynomialSequence, Expr] | None:
    """A sequence Q and a step along the lattice with D P_n proportional to Q_(n-1) there.

    This is a numerical search, which only tells `forward_shift` what to prove.
    """
    definition, operator = sequence.definition, sequence.require_operator()
    halves = (S.Half,) if operator.order == 2 else ()
    offsets = (S.Zero, *(-h for h in halves), S.One, -S.One, S(2)) if operator.steps else (S.Zero,)
    free = steppable(definition)
    choices = sorted(
        product((*halves, *_WHOLE), repeat=len(free)), key=lambda steps: len(set(steps))
    )
    with mpmath.workdps(30):
        known = {p: mpmath.mpf(17 + 6 * i) / 71 for i, p in enumerate(definition.parameters)}
        points = [mpmath.mpf(j) / 13 for j in (5, 22)]
        own = [Polynomial(definition, tuple(known.values()), degree) for degree in (2, 4)]
        wanted = [p.lowered(points[0], 1) / p.lowered(points[1], 1) for p in own]
        moved = {h: [_moved(sequence, known, t, h) for t in points] for h in offsets}
        for steps in choices:
            moves: dict[Symbol, Expr] = dict(zip(free, steps))
            values = tuple(map(Evaluator(dict(known)), stepped(sequence.generic, moves).values))
            for offset, (first, second) in moved.items():
                others = (Polynomial(definition, values, degree) for degree in (1, 3))
                if all(
                    mpmath.almosteq(p.lowered(first, 0), w * p.lowered(second, 0), 1e-20)
                    for p, w in zip(others, wanted)
                ):
                    return stepped(sequence, moves), offset
    return None


def _moved(sequence: PolynomialSequence, known: dict, point: object, steps: Expr) -> object:
    definition = sequence.definition
    moved = definition.operator.moved(definition.variable, steps, definition.q)
    return Evaluator({**known, definition.variable: point})(moved)


def forward_shift(
    sequence: PolynomialSequence, shifted: PolynomialSequence, step: Expr
) -> Relation:
    return in_terms_of(sequence.derivative(), shifted, step, expected=[-1])


def backward_shift(
    sequence: PolynomialSequence, shifted: PolynomialSequence, step: Expr
) -> Relation:
    """A first-order operator, free of n, that takes Q_n to a multiple of P_(n+1)."""
    for model in models([sequence, shifted]):
        with suppress(NotHypergeometric):  # a parameter that is 0 hides its step from the first
            return _backward(sequence, shifted, step, model)
    raise not_found("backward shift", sequence)


def _backward(
    sequence: PolynomialSequence, shifted: PolynomialSequence, step: Expr, model: GenericModel
) -> Relation:

    def members(P: PolynomialSequence, Q: PolynomialSequence) -> list[ShiftedMember]:
        steps = P.definition.operator.steps
        if steps is None:
            return [ShiftedMember(Q.derivative()), ShiftedMember(Q), ShiftedMember(P, 1)]
        return [
            *(ShiftedMember(Q, step=step - Rational(d)) for d in reversed(steps)),
            ShiftedMember(P, 1),
        ]

    summands = Summands(model.sequences)
    proofs = summands.proofs(
        summands.columns(members(*model.sequences)), x_free=False, order=[2, 0, 1]
    )
    if not proofs or not proofs[0].solution.coefficients[2]:
        raise not_found("backward shift", sequence)
    proof, field = proofs[0], summands.field
    first = proof.solution.coefficients[0] or proof.solution.coefficients[1]
    variable = field.depending_on(sequence.definition.variable)
    bare = first.involving(variable).part(lambda p: not p.involves(field.depending_on(n)))
    proof = proof.scaled(bare / leading_unit(field, bare) / first)
    *left, right = members(sequence, shifted)
    rows = [(proof.coefficient(i), member) for i, member in enumerate(left)]
    statement = specialised(proof, model.values, rows, {1: (-proof.coefficient(2), right)})
    return Relation(statement, SpecialisedProof(proof, statement.specialisation, model.values, 2))
