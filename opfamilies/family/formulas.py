"""The formulas that a handbook prints for a family, beyond its linear relations."""

from collections.abc import Callable
from contextlib import suppress
from operator import getitem, methodcaller
from typing import Any

from sympy import S

from ..caches import cached
from ..derivers import shifts
from ..errors import NoRelation, ParameterError, Refuted, Unproved
from ..formulas import kernels, rodrigues
from ..formulas.generating import generating_function
from ..identities.identity import Identity
from ..identities.prove import identity
from ..pickling import Deferred
from ..proofs.relation import Relation, not_found
from ..sequences.availability import availability
from ..sequences.polynomials import PolynomialSequence
from ..variables import n
from .library import LIBRARY


def _shift(sequence: PolynomialSequence, deriver: Callable[..., Relation]) -> Relation:
    found = shifts.find_shift(sequence.require_fixed())
    if found is None:
        raise not_found("shift within the family", sequence)
    return deriver(sequence, *found)


def forward_shift(sequence: PolynomialSequence) -> Relation:
    return _shift(sequence, shifts.forward_shift)


def backward_shift(sequence: PolynomialSequence) -> Relation:
    return _shift(sequence, shifts.backward_shift)


@cached(64)
def rodrigues_formula(sequence: PolynomialSequence) -> Identity:
    return identity(rodrigues.rodrigues(sequence.require_fixed()))


@cached(64)
def christoffel_darboux(sequence: PolynomialSequence) -> Identity:
    last = availability(sequence.require_fixed()).end
    where = S.true if last is None else n < last  # the formula needs the member n + 1
    return identity(kernels.christoffel_darboux(sequence), where)


@cached(64)
def special_values(sequence: PolynomialSequence) -> list[Identity]:
    """The general formula for a finite family is left out if it fails at its parameters."""
    found = []
    if has_end := availability(sequence.require_fixed()).end is not None:
        special_values(sequence.plain.generic)  # these must hold, so no fault of ours is hidden
    for value in kernels.special_values(sequence):
        with suppress(*[Refuted, Unproved] * has_end):
            found.append(identity(value))
    return found


@cached(64)
def derived_generating_functions(sequence: PolynomialSequence) -> list[Identity]:
    with suppress(NoRelation, ParameterError):
        if (found := generating_function(sequence)) is not None:
            return [identity(found)]
    return []


def generating_functions(sequence: PolynomialSequence) -> list[Identity]:
    stated = LIBRARY.stated("generating", sequence.require_fixed())
    return stated + derived_generating_functions(sequence)


def handed_out(found: list[Identity], family: Any, method: str) -> list[Identity]:
    """Copies, each of which is pickled as its place in the family's list."""
    whole = Deferred(methodcaller(method), (family,))
    return [u._made_by(getitem, whole, i) for i, u in enumerate(found)]
