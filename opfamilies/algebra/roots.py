"""The integers at which a polynomial in an index n, or in q^n, vanishes."""

from collections.abc import Iterable

import mpmath
from sympy import Symbol

from .field import Field
from .ring import Prime, as_integer

# A prime in both n and q^n has no closed test; its roots are looked for this far.
_MIXED_SEARCH = 200


def integer_roots(field: Field, primes: Iterable[Prime], index: Symbol) -> set[int]:
    """The integers j such that one of the primes is zero at index = j, whatever else it holds."""
    return {j for prime in primes for j in _roots(field, prime, index)}


def _roots(field: Field, prime: Prime, index: Symbol) -> list[int]:
    variables = [v for v in field.depending_on(index) if prime.degrees[v]]
    if not variables or (len(prime.poly) == 1 and variables != [field.position(index)]):
        return []
    ring = field.ring
    if len(variables) > 1:
        candidates: Iterable[int] = range(_MIXED_SEARCH)
    elif ring.hidden_zero is None and not prime.involves(ring.roots):
        return _rational_root(field, prime, index, variables[0])
    else:
        candidates = _near_integers(field, prime, index, variables[0])
    return [j for j in candidates if not field.at({index: j}).prime(prime)]


def _rational_root(field: Field, prime: Prime, index: Symbol, variable: int) -> list[int]:
    """A prime with the root j is divisible by n - j or by q^n - q^j, so it is linear."""
    if prime.degrees[variable] > 1:
        return []
    low, high = field.ring.expanded(prime, variable)
    if variable == field.position(index):
        root = as_integer(field.ring.constant_ratio(-low, high))
    elif len(low) > 1 and len(field.base.fraction()[0]) == len(field.base.fraction()[1]) == 1:
        root = None
    else:
        root = field.log_q(field.factor(-low) / field.factor(high))
    return [] if root is None else [root]


def _near_integers(field: Field, prime: Prime, index: Symbol, variable: int) -> set[int]:
    with mpmath.workdps(60):
        values = [field.probe.value(c) for c in field.ring.expanded(prime, variable)]
        tiny = max(map(abs, values)) * mpmath.eps * 1e5
        if variable == field.position(index):
            while abs(values[-1]) < tiny:
                values.pop()
        roots = _complex_roots(values)
        if variable != field.position(index):
            top, bottom = map(field.probe.value, field.base.fraction())
            size = mpmath.log(abs(top / bottom))
            if abs(size) < 1e-40:
                return set(range(_MIXED_SEARCH))
            roots = [mpmath.log(abs(root)) / size for root in roots if root]
        return {int(mpmath.nint(r.real)) for r in roots if abs(r - mpmath.nint(r.real)) < 1e-6}


def _complex_roots(coefficients: list) -> list:
    """The roots, as eigenvalues of the companion matrix, which also copes with repeated ones."""
    while coefficients and not coefficients[-1]:
        coefficients = coefficients[:-1]
    degree = len(coefficients) - 1
    if degree < 2:
        return [-coefficients[0] / coefficients[1]] if degree == 1 else []
    companion = mpmath.matrix(degree)
    for i in range(degree):
        companion[i, degree - 1] = -coefficients[i] / coefficients[-1]
        if i:
            companion[i, i - 1] = 1
    return list(mpmath.eig(companion, left=False, right=False))
