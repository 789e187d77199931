"""One member at many points, in double precision with NumPy.

The recurrence is run twice, the second time with every coefficient changed in its last bits. Where
the two results differ by too much, it is unstable or the value is nearly 0; those points are
evaluated again in ball arithmetic.
"""

from typing import Any

import mpmath

from ..algebra.balls import ball, is_accurate, precision, real_part, to_mpmath
from ..errors import ParameterError
from ..sequences.polynomials import PolynomialSequence
from .evaluate import evaluate
from .extras import imported
from .recurrence import Plan, normalising_factor, plan, require_numbers

_BLOCK = 8192  # points at a time, so that the work stays in the cache
_RESCALE = 12  # steps between removals of the binary exponent
_NUDGE = 2.0**-50
_SMALL_JOB = 250_000  # points times degree


def tolerance(degree: int, size: int) -> float:
    """The estimated relative error above which a point is evaluated again."""
    return 1e-13 if degree * size <= _SMALL_JOB else max(1e-10, 1e-13 * degree)


def evaluate_array(sequence: PolynomialSequence, j: int, points: Any) -> Any:
    np = imported("numpy", "arrays")
    require_numbers(sequence)
    array = np.asarray(points)
    if array.dtype.kind not in "biufc":
        raise ParameterError(f"the points must be floats, integers or complex, not {array.dtype}")
    flat = array.astype(complex if array.dtype.kind == "c" else float).ravel()
    if j < 0:
        return np.zeros(array.shape, flat.dtype)
    with mpmath.workprec(53), np.errstate(all="ignore"):
        tables, mantissa, exponent = _doubles(np, sequence, j)
        nudged = [
            t * (1 + _NUDGE * np.random.default_rng(i).uniform(-1, 1, t.shape))
            for i, t in enumerate(tables)
        ]
        result = np.empty(flat.shape, np.result_type(flat, mantissa, *tables))
        doubtful = np.empty(flat.shape, bool)
        for first in range(0, len(flat), _BLOCK):
            block = slice(first, first + _BLOCK)
            x = flat[block].astype(result.dtype)
            (value, scale), (shadow, other) = _run(np, tables, x), _run(np, nudged, x)
            error = abs(value - _ldexp(np, shadow, other - scale))
            doubtful[block] = ~(error <= tolerance(j, len(flat)) * abs(value)) | ~np.isfinite(value)
            result[block] = _ldexp(np, value * mantissa, scale + exponent)
        result[np.isnan(flat)] = np.nan
        again = doubtful & ~np.isnan(flat)
        distinct, places = np.unique(flat[again], return_inverse=True)
        convert = complex if result.dtype.kind == "c" else float
        result[again] = np.array(
            [convert(evaluate(sequence, j, p)) for p in distinct], result.dtype
        )[places]
    result = result.reshape(array.shape)
    return (
        np.ma.array(result, mask=np.ma.getmask(points)) if np.ma.isMaskedArray(points) else result
    )


def _doubles(np: Any, sequence: PolynomialSequence, j: int) -> tuple[list[Any], Any, int]:
    """The plan as arrays, and the normalising factor as a mantissa and a binary exponent."""
    factor = normalising_factor(sequence, j)
    for bits in (128, 512, 2048):
        route: Plan = plan(sequence.unscaled, j, bits)
        columns = [route.previous, route.current, [c for step in route.steps for c in step]]
        if all(is_accurate(c, 53) for column in columns for c in column):
            break
    tables = [np.array([_double(c) for c in column]) for column in columns]
    with precision(128):
        scale = ball(factor)
        size = to_mpmath(scale if (real := real_part(scale)) is None else real)
    exponent = int(mpmath.mag(size)) if size else 0
    mantissa = size / mpmath.mpf(2) ** exponent
    return (
        [*tables[:2], tables[2].reshape(-1, 3)],
        complex(mantissa) if mantissa.imag else float(mantissa),
        exponent,
    )


def _double(value: Any) -> float | complex:
    real = real_part(value)
    if real is None:
        return complex(value)
    return 0.0 if real.contains(0) else float(real)


def _ldexp(np: Any, value: Any, exponent: Any) -> Any:
    exponent = np.clip(exponent, -5000, 5000).astype(np.int32)
    if value.dtype.kind != "c":
        return np.ldexp(value, exponent)
    result = np.empty_like(value)
    result.real, result.imag = np.ldexp(value.real, exponent), np.ldexp(value.imag, exponent)
    return result


def _run(np: Any, tables: list[Any], x: Any) -> tuple[Any, Any]:
    """The values, as mantissas and binary exponents."""
    previous, current = (np.polyval(t[::-1], x) + np.zeros_like(x) for t in tables[:2])
    scale, work = np.zeros(x.shape, np.int64), np.empty_like(x)
    for i, (a, b, c) in enumerate(tables[2].tolist(), 1):
        np.multiply(x, a, out=work)
        work += b
        work *= current
        previous *= c
        previous += work
        previous, current = current, previous
        if i % _RESCALE == 0:
            size = abs(current) + abs(previous)
            if not 1e-100 < size.min() <= size.max() < 1e100:
                exponent = np.frexp(size)[1]
                previous, current = _ldexp(np, previous, -exponent), _ldexp(np, current, -exponent)
                scale += exponent
    return current, scale
