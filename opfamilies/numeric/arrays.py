"""One member at many points, in double precision with NumPy.

The recurrence is run twice, the second time with every coefficient changed in its last bits. Where
the two results differ by too much, it is unstable or the value is nearly 0; those points are
evaluated again in ball arithmetic.
"""

from typing import Any

import mpmath

from ..algebra.balls import ball, is_accurate, precision, real_part, to_mpmath
from ..bounds import limits
from ..caches import cached
from ..errors import ParameterError
from ..sequences.polynomials import PolynomialSequence
from .evaluate import by_coefficients, evaluate
from .extras import imported
from .recurrence import Plan, normalising_factor, plan, require_numbers

_BLOCK = 4096  # points at a time, so that the work stays in the cache
_RESCALE = 12  # steps between removals of the binary exponent
_NUDGE = 2.0**-50
_SMALL_JOB = 250_000  # points times degree


def tolerance(degree: int, size: int) -> float:
    """The estimated relative error above which a point is evaluated again."""
    return 1e-13 if degree * size <= _SMALL_JOB else max(1e-10, 1e-13 * degree)


def _as_array(np: Any, sequence: PolynomialSequence, points: Any) -> tuple[Any, Any]:
    require_numbers(sequence)
    try:
        array = np.asarray(points)
    except ValueError:
        raise ParameterError("the points must form a rectangular array") from None
    if array.dtype.kind not in "biufc":
        raise ParameterError(f"the points must be floats, integers or complex, not {array.dtype}")
    return array, array.astype(complex if array.dtype.kind == "c" else float).ravel()


def evaluate_array(sequence: PolynomialSequence, j: int, points: Any) -> Any:
    np = imported("numpy", "arrays")
    array, flat = _as_array(np, sequence, points)
    if j < 0:
        return np.zeros(array.shape, flat.dtype)
    with mpmath.workprec(53), np.errstate(all="ignore"):
        tables, mantissa, exponent = _tables(sequence, j)
        result = np.empty(flat.shape, np.result_type(flat, mantissa, *tables))
        doubtful = np.empty(flat.shape, bool)
        for first in range(0, len(flat), _BLOCK):
            block = slice(first, first + _BLOCK)
            (value, shadow), scale = _run(np, tables, flat[block].astype(result.dtype))
            doubtful[block] = ~(abs(value - shadow) <= tolerance(j, len(flat)) * abs(value))
            result[block] = _ldexp(np, value * mantissa, scale + exponent)
        if doubtful.any():
            result[doubtful] = _again(np, sequence, j, flat[doubtful], result.dtype)
        result[np.isnan(flat)] = np.nan
    result = result.reshape(array.shape)
    masked = hasattr(points, "mask") and np.ma.isMaskedArray(points)
    return np.ma.array(result, mask=np.ma.getmask(points)) if masked else result


def _again(np: Any, sequence: PolynomialSequence, j: int, points: Any, kind: Any) -> list[Any]:
    """In ball arithmetic, each distinct point once."""
    distinct, convert = list(dict.fromkeys(points.tolist())), complex if kind.kind == "c" else float
    quick = (
        by_coefficients(sequence, j, distinct)
        if points.dtype.kind == "f"
        else [None] * len(distinct)
    )
    known = {
        p: convert(evaluate(sequence, j, p) if value is None else value)
        for p, value in zip(distinct, quick)
        if p == p
    }
    return [known.get(p, np.nan) for p in points.tolist()]


def vandermonde(sequence: PolynomialSequence, j: int, points: Any) -> Any:
    """One run of the recurrence; entries that it leaves in doubt are evaluated by themselves."""
    np = imported("numpy", "arrays")
    array, flat = _as_array(np, sequence, points)
    if j < 0:
        raise ParameterError(f"the degree must not be negative, and is {j}")
    limits.require("terms", (j + 1) * len(flat) // 400, "a 400th of the number of entries")
    limits.require("points", j, "the degree")
    with mpmath.workprec(53), np.errstate(all="ignore"):
        tables = _tables(sequence, j)[0]
        start = j - len(tables[2])
        columns = [evaluate_array(sequence, i, flat) for i in range(start + 1)]
        previous, current = _first_values(np, tables, flat)
        for i, (a, b, c) in enumerate(tables[2], start + 1):
            previous, current = current, (a * flat + b) * current + c * previous
            mantissa, exponent = _factor(sequence, i)
            (value, shadow), size = current, abs(current[0])
            column = _ldexp(np, value * mantissa, np.int64(exponent))
            doubtful = ~((abs(value - shadow) <= tolerance(j, len(flat)) * size) & (size > 1e-280))
            if doubtful.any():
                column[doubtful] = evaluate_array(sequence, i, flat[doubtful])
            columns.append(column)
    return np.stack(columns, axis=-1).reshape(*array.shape or (1,), j + 1)


@cached(64)
def _tables(sequence: PolynomialSequence, j: int) -> tuple[list[Any], Any, int]:
    """The plan as arrays, with an axis for its nudged copy; and the normalising factor."""
    np = imported("numpy", "arrays")
    mantissa, exponent = _factor(sequence, j)
    for bits in (128, 512, 2048):
        route: Plan = plan(sequence.unscaled, j, bits)
        columns = [route.previous, route.current, [c for step in route.steps for c in step]]
        if all(is_accurate(c, 53) for column in columns for c in column):
            break
    tables = [np.array([_double(c) for c in column]) for column in columns]
    nudges = [
        1 + _NUDGE * np.random.default_rng(i).uniform(-1, 1, t.shape) for i, t in enumerate(tables)
    ]
    both = [np.stack([t, t * nudge], axis=-1)[..., None] for t, nudge in zip(tables, nudges)]
    return [*both[:2], both[2].reshape(-1, 3, 2, 1)], mantissa, exponent


def _factor(sequence: PolynomialSequence, j: int) -> tuple[Any, int]:
    """As a mantissa and a binary exponent."""
    with precision(128):
        scale = ball(normalising_factor(sequence, j))
        size = to_mpmath(scale if (real := real_part(scale)) is None else real)
    exponent = int(mpmath.mag(size)) if size else 0
    mantissa = size / mpmath.mpf(2) ** exponent
    return complex(mantissa) if mantissa.imag else float(mantissa), exponent


def _double(value: Any) -> float | complex:
    real = real_part(value)
    if real is None:
        return complex(value)
    return 0.0 if real.contains(0) else float(real)


def _ldexp(np: Any, value: Any, exponent: Any) -> Any:
    exponent = np.maximum(np.minimum(exponent, 5000), -5000).astype(np.int32)
    if value.dtype.kind != "c":
        return np.ldexp(value, exponent)
    result = np.empty_like(value)
    result.real, result.imag = np.ldexp(value.real, exponent), np.ldexp(value.imag, exponent)
    return result


def _first_values(np: Any, tables: list[Any], x: Any) -> list[Any]:
    values = [np.zeros((2, len(x)), np.result_type(x, *tables)) for _ in range(2)]
    for value, table in zip(values, tables):
        for c in table[::-1]:
            value *= x
            value += c
    return values


def _run(np: Any, tables: list[Any], x: Any) -> tuple[Any, Any]:
    """The values and their nudged copies, as mantissas with one binary exponent."""
    previous, current = _first_values(np, tables, x)
    scale, work = np.int64(0), np.empty_like(current)
    for i, (a, b, c) in enumerate(tables[2], 1):
        np.multiply(x, a, out=work)
        work += b
        work *= current
        previous *= c
        previous += work
        previous, current = current, previous
        if i % _RESCALE == 0:
            size = abs(current[0]) + abs(previous[0])
            if not 1e-100 < size.min() <= size.max() < 1e100:
                exponent = np.frexp(size)[1]
                previous, current = _ldexp(np, previous, -exponent), _ldexp(np, current, -exponent)
                scale = scale + exponent
    return current, scale
