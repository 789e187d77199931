"""Other forms of a sequence: its summand, its other normalisations, and other parameters."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sympy import Expr, Piecewise, S, piecewise_fold

from ..bounds import limits
from ..derivers.leading import monic_normalisation
from ..derivers.norm import squared_norm
from ..errors import NotHypergeometric, ParameterError
from ..expressions import is_finite
from ..proofs.models import checked_steps, stepped
from ..proofs.summands import ShiftedMember, Summands
from ..sequences.availability import availability, norm_at, require_nondegenerate
from ..sequences.normalisation import DEGREE, Normalisation
from ..sequences.polynomials import PolynomialSequence
from ..sequences.rewriting import plain_factor
from ..sequences.specialisation import specialisation_of
from ..variables import exact, k, n, s, unless_taken, whole, with_plain, x
from .arguments import validated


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
    if not is_finite(term):
        raise ParameterError(f"the series of {sequence} is singular; its members are limits")
    closed = 1 if sequence.monic is None else sequence.specialised(sequence.monic.factor)
    factor = plain_factor(sequence, n) / closed  # the closed factor can miss the lowest degrees
    return term * (piecewise_fold(factor) if factor.has(Piecewise) and sequence.monic else factor)


def composed(sequence: PolynomialSequence, point: Any, weight: Expr = S.One) -> PolynomialSequence:
    """The members at `point`, which is linear in x; the measure is multiplied by `weight`."""
    given = with_plain(exact(point, "the point"), (n, x))
    u, v = given.diff(x), given.xreplace({x: S.Zero})
    if u.has(x) or u.expand() == 0 or given.has(n) or not is_finite(v):
        raise ParameterError(f"the point must be u*x + v, with u != 0 and free of n, not {given}")
    (slope, offset, w), own, base = sequence.change, sequence.normalisation, sequence.definition
    base, change = base.base or base, (slope * u, slope * v + offset, w * weight)
    values = sequence.values[: len(base.parameters)]
    plain = (
        PolynomialSequence(base, values)
        if change == (1, 0, 1)
        else PolynomialSequence(base.composed, (*values, *change))
    )
    # D and the leading coefficient are now those for the new x.
    scale = own.scale / u**sequence.order * (u**DEGREE if own.monic else 1)
    monic = own.monic and monic_normalisation(plain.definition, own.monic.order)
    return replace(plain, order=sequence.order, normalisation=Normalisation(monic, scale))


def substituted(
    sequence: PolynomialSequence, substitute: Callable[[Expr], Expr]
) -> PolynomialSequence:
    """At other values, in the same normalisation but for the norm."""
    values = {p.name: exact(substitute(v), p.name) for p, v in sequence.arguments.items()}
    scale = exact(substitute(sequence.normalisation.scale), "the factor")
    plain = replace(validated(sequence.definition, values), order=sequence.order)
    if plain.change[0] == 0:
        raise ParameterError(f"{sequence} would be taken at a constant point")
    plain = plain.normalised(monic=sequence.monic)
    return plain if scale == 1 else scaled(plain, scale.xreplace({DEGREE: n}))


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
        measured = moved.unscaled.underived
        moved = moved.normalised(norm=orthonormal(measured, mass_of(measured)).normalisation.norm)
    return moved.normalised(scale=own.scale.xreplace(symbols))
