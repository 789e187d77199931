"""Other forms of a sequence: its summand, its other normalisations, and other parameters."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sympy import Eq, Expr, Piecewise, S, nan, zoo

from ..bounds import limits
from ..derivers.norm import squared_norm
from ..errors import NotHypergeometric, ParameterError
from ..proofs.models import checked_steps, stepped
from ..proofs.summands import ShiftedMember, Summands
from ..sequences.availability import availability, exact_polynomial, norm_at, require_nondegenerate
from ..sequences.normalisation import DEGREE
from ..sequences.polynomials import PolynomialSequence
from ..sequences.specialisation import specialisation_of
from ..variables import exact, k, n, s, unless_taken, whole, with_plain, x


def in_users_symbols(sequence: PolynomialSequence, expr: Expr) -> Expr:
    """An expression from the definition, with the values of the parameters."""
    renamed = {v: unless_taken(v, sequence.free_symbols) for v in (k, s)}
    return expr.xreplace(renamed | sequence.arguments)


def summand(sequence: PolynomialSequence) -> Expr:
    generic = sequence.generic
    term = (
        Summands([generic]).term(ShiftedMember(generic)).to_sympy()
        if sequence.order
        else generic.closed_summand()
    )
    term = in_users_symbols(sequence, term.doit(deep=True))
    if term.has(nan, zoo):
        raise ParameterError(f"the series of {sequence} is singular; its members are limits")
    return term * _low_degree_correction(sequence) * sequence.normalisation.multiplier()


def _low_degree_correction(sequence: PolynomialSequence) -> Expr:
    """The closed factor of `monic` can miss the lowest degrees, as 2^(1-n) does for T_0."""
    monic = sequence.monic
    if monic is None or monic.start <= monic.order:
        return S.One
    plain, factor = replace(sequence.plain, order=monic.order), sequence.specialised(monic.factor)
    leads = {
        j: exact_polynomial(plain, j).coeff(x, j - monic.order)
        for j in range(monic.order, monic.start)
    }
    return Piecewise(
        *((1 / (c * factor.subs(n, j)), Eq(n, j)) for j, c in leads.items()), (1, True)
    )


def scaled(sequence: PolynomialSequence, factor: Any) -> PolynomialSequence:
    given = with_plain(exact(factor, "the factor"), (n, x))
    if given == 0 or given.has(x) or not given.free_symbols & {k, s} <= sequence.free_symbols:
        raise ParameterError(f"the factor {given} must be nonzero, and free of x, k and s")
    result = sequence.normalised(scale=sequence.normalisation.scale * given.xreplace({n: DEGREE}))
    specialisation_of(result).scale(result).ratio(n)
    if availability(result).end == -1:
        raise NotHypergeometric(f"the factor {given} is 0 or undefined at every degree")
    return result


def orthonormal(sequence: PolynomialSequence, mass: Expr) -> PolynomialSequence:
    plain = sequence.unscaled
    result = plain.normalised(norm=squared_norm(plain, mass).xreplace({n: DEGREE}))
    norm_at(result, 0)  # refuses a negative mass
    return result


def derivative(sequence: PolynomialSequence, order: Any) -> PolynomialSequence:
    times = whole(order, "the order")
    if times < 0:
        raise ParameterError(f"the order must not be negative, and is {times}")
    limits.require("order", sequence.order + times, "the order of the derivative")
    return sequence.derivative(times) if times else sequence


def with_steps(
    sequence: PolynomialSequence,
    steps: tuple[Any, ...],
    named: dict[str, Any],
    mass_of: Callable[[PolynomialSequence], Expr],
) -> PolynomialSequence:
    """The sequence with its parameters stepped, in the same kind of normalisation."""
    positional = tuple(whole(step, "a step") for step in steps)
    by_name = {name: whole(step, "a step") for name, step in named.items()}
    moved, own = (
        stepped(sequence, checked_steps(sequence, positional, by_name)),
        sequence.normalisation,
    )
    require_nondegenerate(moved.plain)
    symbols = {old: new for old, new in zip(sequence.values, moved.values) if old.is_Symbol}
    if own.is_orthonormal:
        measured = replace(moved.unscaled, order=0)
        moved = moved.normalised(norm=orthonormal(measured, mass_of(measured)).normalisation.norm)
    return moved.normalised(scale=own.scale.xreplace(symbols))
