"""Integrating products of members against a declared measure, in mpmath."""

from collections.abc import Callable
from functools import cache
from itertools import accumulate

import mpmath
from mpmath import mpf
from sympy import oo

from ..measures.measure import Density, Masses, Orthogonality
from ..sequences.polynomials import PolynomialSequence
from ..variables import x
from .evaluator import Evaluator
from .functions import Value
from .members import member_value

_Integrand = Callable[[Value], list[Value]]
_DIRECT_TERMS = 400
_EXTRAPOLATED_TERMS = 64  # enough to tell how the masses fall off


def gram_matrix(
    sequence: PolynomialSequence, measure: Orthogonality, size: int, digits: int
) -> dict[tuple[int, int], Value]:
    """The integrals of P_i P_j for i <= j < size, to about `digits` digits."""
    pairs = [(i, j) for j in range(size) for i in range(j + 1)]
    with mpmath.workdps(2 * digits + 15):
        members = [_interpolated(sequence, j) for j in range(size)]

        def products(point: Value) -> list[Value]:
            values = [member(point) for member in members]
            return [values[i] * values[j] for i, j in pairs]

        parts = [
            (_integral if isinstance(part, Density) else _sum)(part, products, mpf(10) ** -digits)
            for part in measure.parts
        ]
        return {pair: mpmath.fsum(column) for pair, column in zip(pairs, zip(*parts))}


def _interpolated(sequence: PolynomialSequence, degree: int) -> Callable[[Value], Value]:
    """A member by Newton's formula, so that its series is summed at a few points only."""
    nodes = [mpf(3 * i + 2) / 7 for i in range(degree + 1)]
    column = [member_value(sequence, degree, node, Evaluator({})) for node in nodes]
    differences = []
    for i in range(1, degree + 2):
        differences.append(column[0])
        column = [(b - a) / (v - u) for a, b, u, v in zip(column, column[1:], nodes, nodes[i:])]

    def member(point: Value) -> Value:
        total = differences[-1]
        for node, difference in zip(nodes[-2::-1], differences[-2::-1]):
            total = total * (point - node) + difference
        return total

    return member


def _total(terms: list[list[Value]]) -> list[Value]:
    return [mpmath.fsum(column) for column in zip(*terms)]


def _negligible(term: list[Value], sizes: list[Value], tolerance: Value) -> bool:
    return all(abs(t) <= tolerance * size for t, size in zip(term, sizes))


def _outwards(
    term: Callable[[Value], list[Value]], start: Value, step: Value, tolerance: Value, most: int
) -> list[list[Value]]:
    """Terms from `start` on, until three in a row are negligible; at most `most`."""
    terms: list[list[Value]] = []
    sizes, quiet = None, 0
    for i in range(most):
        terms.append(term(start + i * step))
        sizes = [max(abs(t), size) for t, size in zip(terms[-1], sizes or [0] * len(terms[-1]))]
        quiet = quiet + 1 if _negligible(terms[-1], sizes, tolerance / 1000) else 0
        if quiet == 3:
            break
    return terms


def _sum(part: Masses, f: _Integrand, tolerance: Value) -> list[Value]:
    constants = Evaluator({})

    @cache
    def term(index: Value) -> list[Value]:
        point = Evaluator({part.index: mpf(index)}, constants)(part.node)
        weight = Evaluator({part.index: mpf(index), x: point}, constants)(part.weight)
        return [weight * value for value in f(point)]

    if part.last != oo:
        return _total([term(i) for i in range(part.first, part.last + 1)])
    terms = _outwards(term, 0, 1, tolerance, _EXTRAPOLATED_TERMS)
    if len(terms) == _EXTRAPOLATED_TERMS and not _falls_like_a_power(terms):
        terms = _outwards(term, 0, 1, tolerance, _DIRECT_TERMS)
    if len(terms) == _DIRECT_TERMS or _falls_like_a_power(terms):
        with mpmath.workdps(mpmath.mp.dps * 2):
            return [_extrapolated(list(accumulate(column[:30]))) for column in zip(*terms)]
    return _total(
        terms + (_outwards(term, -1, -1, tolerance, _DIRECT_TERMS) if part.first == -oo else [])
    )


def _falls_like_a_power(terms: list[list[Value]]) -> bool:
    """Then each doubling of k shrinks a mass by about the same factor; q^k would square it."""
    if len(terms) != _EXTRAPOLATED_TERMS:
        return False
    first, second, third = (abs(terms[len(terms) // d - 1][0]) for d in (4, 2, 1))
    return bool(0 < 2 * third < second and (second / first) ** 1.15 < third / second)


def _extrapolated(sums: list[Value]) -> Value:
    """Part by part: mpmath takes rounding in the imaginary part for an oscillation."""
    parts = (mpmath.richardson([part(z) for z in sums])[0] for part in (mpmath.re, mpmath.im))
    return mpmath.mpc(*parts)


def _integral(part: Density, f: _Integrand, tolerance: Value) -> list[Value]:
    """The trapezoidal rule after a substitution that makes the integrand vanish doubly
    exponentially. `mpmath.quad` does the same, but for one integrand at a time."""
    low, high = (
        mpmath.inf * (1 if end > 0 else -1) if end.is_infinite else Evaluator({})(end)
        for end in (part.low, part.high)
    )
    constants = Evaluator({})

    def term(t: Value) -> list[Value]:
        u, slope = mpmath.sinh(t), mpmath.cosh(t)
        if mpmath.isinf(low) and mpmath.isinf(high):
            point = u
        elif mpmath.isinf(low):
            point, slope = high - mpmath.exp(u), slope * mpmath.exp(u)
        elif mpmath.isinf(high):
            point, slope = low + mpmath.exp(u), slope * mpmath.exp(u)
        else:
            half = (high - low) / 2
            point, slope = low + half * (1 + mpmath.tanh(u)), slope * half * mpmath.sech(u) ** 2
            if min(point - low, high - point) < mpmath.eps * 2**20:
                return [0 * value for value in f(low + half / 3)]
        weight = slope * Evaluator({x: point}, constants)(part.weight)
        return [weight * value for value in f(point)]

    def both_ways(start: Value, step: Value) -> list[list[Value]]:
        return _outwards(term, start, step, tolerance, 10**4) + _outwards(
            term, start - step, -step, tolerance, 10**4
        )

    step = mpf(1) / 4
    terms = both_ways(mpf(1) / 9, step)
    while True:
        before = [step * value for value in _total(terms)]
        terms += both_ways(mpf(1) / 9 + step / 2, step)
        step /= 2
        result = [step * value for value in _total(terms)]
        sizes = [step * mpmath.fsum(map(abs, column)) for column in zip(*terms)]
        # Each halving doubles the number of right digits.
        if step < 1e-3 or _negligible(
            [a - b for a, b in zip(result, before)], sizes, tolerance**0.7
        ):
            break
    return result
