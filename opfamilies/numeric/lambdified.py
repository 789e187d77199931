"""What the code from `sympy.lambdify` calls, for mpmath and for NumPy."""

from dataclasses import replace
from typing import Any

import mpmath

from ..caches import cached
from ..errors import Undefined
from ..qfunctions import numeric_qpochhammer
from ..sequences.member import EMITTED
from ..sequences.polynomials import PolynomialSequence
from ..variables import exact, whole
from .arrays import evaluate_array
from .evaluate import evaluate
from .extras import imported


@cached(64)
def _sequence(key: int, values: tuple) -> PolynomialSequence:
    sequence, symbols = list(EMITTED)[key]
    given = {v: exact(value, v.name) for v, value in zip(symbols, values)}
    own = sequence.normalisation
    return replace(sequence, values=tuple(u.xreplace(given) for u in sequence.values)).normalised(
        scale=own.scale.xreplace(given), norm=own.norm.xreplace(given)
    )


def mpmath_member(key: Any, degree: Any, point: Any, *values: Any) -> Any:
    return evaluate(_sequence(int(key), values), whole(degree, "the degree"), point)


def numpy_member(key: int, degree: Any, point: Any, *values: Any) -> Any:
    """All arguments broadcast. Points that share a degree and parameters are taken together."""
    np = imported("numpy", "arrays")
    points, *others = np.broadcast_arrays(point, degree, *values)
    if any(map(np.ndim, (degree, *values))):
        groups: dict[tuple, list[int]] = {}
        for i, own in enumerate(zip(*(u.ravel().tolist() for u in others))):
            groups.setdefault(own, []).append(i)
        parts = [
            numpy_member(key, j, points.ravel()[at], *rest) for (j, *rest), at in groups.items()
        ]
        places = np.argsort([i for at in groups.values() for i in at])
        return np.concatenate(parts or [[]])[places].reshape(points.shape)
    degree, *rest = (np.asarray(u).item() for u in (degree, *values))
    return evaluate_array(_sequence(key, tuple(rest)), whole(degree, "the degree"), points)[()]


def mpmath_qpochhammer(a: Any, q: Any, length: Any) -> Any:
    with mpmath.extraprec(20):
        value = numeric_qpochhammer(*map(mpmath.mpmathify, (a, q, length)))
    return +value


def mpmath_qbinomial(top: Any, bottom: Any, q: Any) -> Any:
    if mpmath.isint(bottom) and bottom < 0:
        return mpmath.mpf(0)
    start = mpmath.mpmathify(q) ** (top - bottom + 1)
    return mpmath_qpochhammer(start, q, bottom) / mpmath_qpochhammer(q, q, bottom)


def numpy_qpochhammer(a: Any, q: Any, length: Any) -> Any:
    np = imported("numpy", "arrays")
    a, q, length = np.broadcast_arrays(a * 1.0, q * 1.0, length)
    if np.iscomplexobj(length) or (length != np.round(length.real)).any():
        return numpy_qpochhammer(a, q, np.inf) / numpy_qpochhammer(a * q**length, q, np.inf)
    if (np.isinf(length) & (abs(q) >= 1)).any():
        raise Undefined("(a; q)_oo needs |q| < 1")
    term, product, left = a * q ** np.minimum(length, 0), np.ones_like(a * q), abs(length)
    while (active := (left > 0) & np.isfinite(term) & ((abs(term) > 1e-18) | (abs(q) >= 1))).any():
        product, term, left = np.where(active, product * (1 - term), product), term * q, left - 1
    product = np.where(np.isfinite(a), product, np.nan)
    return (product ** np.where(length < 0, -1, 1))[()]


def numpy_qbinomial(top: Any, bottom: Any, q: Any) -> Any:
    np = imported("numpy", "arrays")
    length = np.maximum(bottom, 0)
    value = numpy_qpochhammer((q * 1.0) ** (top - length + 1), q, length)
    return np.where(np.less(bottom, 0), 0, value / numpy_qpochhammer(q, q, length))[()]
