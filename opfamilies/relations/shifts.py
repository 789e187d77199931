"""Forward and backward shifts: D P_n as one member with other parameters, and its inverse."""

from contextlib import suppress
from itertools import product

import mpmath
from sympy import Expr, Rational, S, Symbol

from ..algebra.expressions import leading_unit
from ..crosscheck.evaluator import Evaluator
from ..crosscheck.members import Polynomial
from ..errors import NotHypergeometric
from ..sequences.sequence import Sequence
from ..variables import n
from .band import in_terms_of
from .derivation import Derivation, Piece
from .models import Model, models, steppable, stepped
from .relation import Evidence, Relation, not_found
from .statement import specialised

_WHOLE = (S.One, S.Zero, -S.One, S(2))


def find_shift(sequence: Sequence) -> tuple[Sequence, Expr] | None:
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


def _moved(sequence: Sequence, known: dict, point: object, steps: Expr) -> object:
    definition = sequence.definition
    moved = definition.operator.moved(definition.variable, steps, definition.q)
    return Evaluator({**known, definition.variable: point})(moved)


def forward_shift(sequence: Sequence, shifted: Sequence, step: Expr) -> Relation:
    return in_terms_of(sequence.derivative(), shifted, step)


def backward_shift(sequence: Sequence, shifted: Sequence, step: Expr) -> Relation:
    """A first-order operator, free of n, that takes Q_n to a multiple of P_(n+1)."""
    for model in models([sequence, shifted]):
        with suppress(NotHypergeometric):  # a parameter that is 0 hides its step from the first
            return _backward(sequence, shifted, step, model)
    raise not_found("backward shift", sequence)


def _backward(sequence: Sequence, shifted: Sequence, step: Expr, model: Model) -> Relation:

    def pieces(P: Sequence, Q: Sequence) -> list[Piece]:
        steps = P.definition.operator.steps
        if steps is None:
            return [Piece(Q.derivative()), Piece(Q), Piece(P, 1)]
        return [*(Piece(Q, step=step - Rational(d)) for d in reversed(steps)), Piece(P, 1)]

    derivation = Derivation(model.sequences)
    proofs = derivation.proofs(
        derivation.columns(pieces(*model.sequences)), x_free=False, order=[2, 0, 1]
    )
    if not proofs or not proofs[0].solution.coefficients[2]:
        raise not_found("backward shift", sequence)
    proof, field = proofs[0], derivation.field
    first = proof.solution.coefficients[0] or proof.solution.coefficients[1]
    variable = field.depending_on(sequence.definition.variable)
    bare = first.involving(variable).part(lambda p: not p.involves(field.depending_on(n)))
    proof = proof.scaled(bare / leading_unit(field, bare) / first)
    *left, right = pieces(sequence, shifted)
    rows = [(proof.coefficient(i), piece) for i, piece in enumerate(left)]
    statement = specialised(proof, model.values, rows, {1: (-proof.coefficient(2), right)})
    return Relation(statement, Evidence.of(proof, statement.setting, model.values, 2))
