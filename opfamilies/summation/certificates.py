"""The door for telescopers: the identity, with the terms as they were given, at a point."""

from math import prod

import mpmath
from sympy import Expr, Integer, Symbol
from sympy.core.function import AppliedUndef

from ..algebra.balls import at_point, precision, to_mpmath
from ..crosscheck.check import TOLERANCE
from ..crosscheck.door import mismatch, value_of, values_of
from ..crosscheck.functions import Value
from ..crosscheck.points import Point
from ..errors import ParameterError
from ..telescoping.problem import Solution
from ..variables import sample

# Each f_i: an expression, and by how much some of its indices are shifted.
Terms = list[tuple[Expr, dict[Symbol, int]]]

_DIGITS = 70
# k and the next index. A point may lie on a wall, where the identity need not hold.
_POINTS = (2, 17), (5, 31), (23, 3)


def _certificate(solution: Solution, point: Point) -> Value | None:
    problem = solution.problem
    factor = solution.cofactor / problem.multiples[0]
    with precision(40 * _DIGITS):
        *values, last = at_point(
            problem.field, [*(p.poly for p in factor.primes), solution.numerator], point
        )
        value = prod(
            (v**e for v, e in zip(values, factor.primes.values())), start=last * factor.constant
        )
        return to_mpmath(value) if value.is_finite() else None


def _holds(
    solution: Solution, coefficients: tuple[Expr, ...], terms: Terms, point: Point
) -> bool | None:
    """None if a term is undefined at the point, or 0."""
    k = solution.problem.index
    ahead = point | {k: point[k] + 1}
    f = [
        value_of(term, point | {v: point[v] + i for v, i in shift.items()}, _DIGITS)
        for term, shift in terms
    ]
    rest = [
        value_of(terms[0][0], ahead, _DIGITS),
        _certificate(solution, point),
        _certificate(solution, ahead),
    ]
    a = values_of(coefficients, point, _DIGITS)
    if None in f + a + rest or not f[0] or not rest[0]:
        return None
    parts = [*map(mpmath.fmul, a, f), mpmath.fmul(rest[1], f[0]), -mpmath.fmul(rest[2], rest[0])]
    return bool(abs(mpmath.fsum(parts)) <= TOLERANCE * max(map(abs, parts)))


def admit_telescoper(
    solution: Solution, coefficients: tuple[Expr, ...], terms: Terms
) -> Point | None:
    """A point at which the identity holds, if it can be evaluated at all. Raises if it fails."""
    field, failed = solution.problem.field, None
    symbols = {
        u for g in field.generators for u in g.value.free_symbols | g.value.atoms(AppliedUndef)
    }
    for k, n in _POINTS:
        point = {v: sample(v, 0) for v in symbols}
        point |= {v: Integer(n + 7 * i * i if i else k) for i, v in enumerate(field.indices)}
        try:
            with mpmath.workdps(_DIGITS):
                holds = _holds(solution, coefficients, terms, point)
        except ParameterError:  # a generator has no numerical value
            return None
        if holds:
            return point
        failed = failed or (None if holds is None else point)
    if failed:
        raise mismatch("the telescoper", failed)
    return None


def admit_certificate(solution: Solution, written: Expr, point: Point | None) -> Expr:
    if point is not None:
        with mpmath.workdps(_DIGITS):
            found, wanted = value_of(written, point, 4 * _DIGITS), _certificate(solution, point)
            if (
                found is None
                or wanted is None
                or abs(found - wanted) > TOLERANCE * max(abs(wanted), 1)
            ):
                raise mismatch("the certificate", point)
    return written
