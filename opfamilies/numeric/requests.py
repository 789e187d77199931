"""Checking what a user asks of the numerical methods."""

from collections.abc import Callable, Iterable
from typing import Any

from sympy import Expr, S

from ..bounds import limits
from ..errors import ParameterError
from ..measures.measure import Orthogonality
from ..sequences.availability import availability, require_degree
from ..sequences.polynomials import PolynomialSequence
from ..variables import exact, whole
from .recurrence import require_numbers

# Gives the declared measure, if any. It raises outside the range of orthogonality.
Measure = Callable[[], Orthogonality | None]


def wants_floats(dtype: Any) -> bool:
    if (
        dtype is not None
        and dtype is not float
        and getattr(dtype, "__name__", str(dtype)) not in ("float", "float64")
    ):
        raise ParameterError(f"dtype must be float or None, not {dtype!r}")
    return dtype is not None


def fixed_nodes(fixed: Any) -> tuple[Expr, ...]:
    given = tuple(
        exact(z, "a fixed node") for z in (fixed if isinstance(fixed, Iterable) else [fixed])
    )
    if (
        len(given) > 2
        or len(set(given)) < len(given)
        or not all(z.is_number and z.is_real for z in given)
    ):
        raise ParameterError(
            f"the fixed nodes must be one or two different real numbers, not {given}"
        )
    return given


def number_of_nodes(
    sequence: PolynomialSequence,
    measure: Measure,
    j: Any,
    least: int,
    floats: bool = False,
    fixed: int = 0,
) -> int:
    size = whole(j, "the number of points")
    require_numbers(sequence)
    if size < least:
        raise ParameterError(f"the number of points must be at least {least}, and is {size}")
    limits.require("float_points" if floats else "points", size, "the number of points")
    end = availability(sequence).end
    if end is not None and size + sequence.order > end + 1:
        raise ParameterError(
            f"{sequence} ends at degree {end}; a rule has at most {end + 1 - sequence.order} points"
        )
    declared = measure()
    if declared is not None and 2 * size - 1 - min(fixed, 1) >= declared.moments:
        raise ParameterError(
            f"{size} points need the moments up to degree {2 * size - 1}, and the weight of "
            f"{sequence} has them only below degree {declared.moments}"
        )
    return size


def total_mass(sequence: PolynomialSequence, measure: Measure, normalized: bool) -> Expr:
    if normalized not in (True, False, None):
        raise ParameterError(f"`normalized` must be True or False, not {normalized!r}")
    if normalized:
        return S.One
    declared = measure()
    if declared is None:
        raise ParameterError(f"{sequence} declares no total mass; pass normalized=True")
    return declared.mass


def degrees_to_plot(sequence: PolynomialSequence, degrees: Any) -> list[int]:
    wanted = []
    for j in degrees if isinstance(degrees, Iterable) else [degrees]:
        wanted.append(whole(j, "a degree"))
        limits.require("degree", max(len(wanted), wanted[-1]), "the degree in a plot")
    if not wanted or min(wanted) < 0:
        raise ParameterError("a plot needs at least one degree, and none that is negative")
    require_numbers(sequence)
    require_degree(sequence, max(wanted))
    return wanted
