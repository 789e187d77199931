"""Factoring over the algebraic numbers of a field, which FLINT does not do."""

from math import lcm, prod
from typing import Any

import mpmath
import sympy

from .factored import Factored, common_factor, product
from .field import Field
from .ring import Poly, Ring, content, number, rational, rational_content, square_root

# SymPy's factoring is slow, and `lowest_terms` is only cosmetic.
_LARGEST_TIDIED = 60
# SymPy takes minutes to factor over a field of higher degree.
_LARGEST_EXTENSION = 16


def split_over_extension(field: Field, value: Factored, variable: int) -> Factored:
    """`value` with primes such as k^2 - 2 split further, if the field contains sqrt(2)."""
    ring = field.ring
    for prime, exponent in list(value.primes.items()) if ring.roots else ():
        if prime.degrees[variable] > 1:
            value = value * (_split(field, prime.poly) / Factored.of_prime(ring, prime)) ** exponent
    return value


def lowest_terms(field: Field, value: Factored) -> Factored:
    """`value` without the common factors that only the minimal polynomials reveal."""
    if not value.involves(field.ring.roots) or not value.poles():
        return value
    if any(len(prime.poly) > _LARGEST_TIDIED for prime in value.primes):
        return value
    parts = [_split(field, prime.poly) ** e for prime, e in value.primes.items()]
    return product(field.ring, [field.number(value.constant), *parts])


def rationalised(field: Field, value: Factored) -> Factored:
    """`value` with its algebraic factors multiplied out, and no square root below the line."""
    ring, numbers = field.ring, value.algebraic_part()
    top, bottom = numbers.fraction()
    for i in (i for i, (degree, _) in ring.roots.items() if degree == 2):
        conjugate = bottom.compose(*(-g if j == i else g for j, g in enumerate(ring.gens)))
        top, bottom = top * conjugate, ring.reduce(bottom * conjugate)
    return value / numbers * field.factor(top) / field.factor(bottom)


def primitive(
    field: Field, values: list[Factored], positive: int
) -> tuple[Factored, list[Factored]]:
    """A factor that makes the values coprime polynomials, and those. Of the ones that are not 0,
    the first (0) or the last (-1) gets a plus sign."""
    factor = field.one
    if field.ring.roots:
        values = [lowest_terms(field, a) for a in values]
        factor = [a for a in values if a][positive].algebraic_part() ** -1
        values = [rationalised(field, a * factor) for a in values]
    common, size = common_factor(values), number(0)
    used = [a / common for a in values if a]
    for value in used:
        size = size.gcd(
            value.constant * prod(rational_content([p.poly]) ** e for p, e in value.primes.items())
        )
    scale = (common * field.number(size if used[positive].constant > 0 else -size)) ** -1
    return factor * scale, [a * scale for a in values]


def _split(field: Field, poly: Poly) -> Factored:
    key = "split", str(poly)
    if key not in field.memory:
        field.memory[key] = _split_quadratic(field, poly) or _factored_by_sympy(field, poly)
    return field.memory[key]


def _split_quadratic(field: Field, poly: Poly) -> Factored | None:
    """By its discriminant, for the common case: one square root, and a monomial for a lead."""
    ring, degrees = field.ring, poly.degrees()
    if ring.radicals or [degree for degree, _ in ring.roots.values()] != [2]:
        return None
    for place in (i for i, degree in enumerate(degrees) if degree == 2):
        c, b, a = ring.coefficients(poly, place)
        if len(a) == 1 and content([a, b, c]).is_one():
            root = _square_root(ring, ring.reduce(b * b - 4 * a * c))
            if root is None:
                return field.factor(poly)
            first, second = (field.factor(2 * a * ring.gens[place] + b + r) for r in (root, -root))
            return first * second / field.factor(4 * a)
    return None


def _square_root(ring: Ring, poly: Poly) -> Poly | None:
    """u + v t with t^2 = c. Its norm u^2 - c v^2 is a root of the norm of the square."""
    [(place, (_, c))] = ring.roots.items()
    even, odd, *_ = *ring.coefficients(poly, place), ring.zero, ring.zero
    norm = square_root(even * even - c * odd * odd)
    for own in () if norm is None else (norm, -norm):
        u, v = square_root((even + own) / 2), square_root((even - own) / (2 * c))
        if u is not None and v is not None:
            return u + (v if 2 * u * v == odd else -v) * ring.gens[place]
    return None


def _factored_by_sympy(field: Field, poly: Poly) -> Factored:
    ring = field.ring
    numbers = ring.roots.keys() - ring.radicals.keys()
    free = {i: sympy.Dummy() for i in range(len(ring.gens)) if i not in numbers}
    names = [free.get(i) or field.generators[i].value for i in range(len(ring.gens))]
    expression = sympy.Add(
        *(rational(c) * sympy.prod(v ** int(d) for v, d in zip(names, e)) for e, c in poly.terms())
    )
    if expression.is_number or not numbers:
        return field.factor(poly)
    if prod(ring.roots[i][0] for i in numbers) > _LARGEST_EXTENSION:
        return _without_radical_zeros(field, poly, expression, free)
    constant, factors = sympy.factor_list(expression, extension=[names[i] for i in numbers])
    result = field.read(constant)
    for factor, exponent in factors:
        back = ring.zero
        for monomial, c in sympy.Poly(factor, *free.values(), domain="EX").terms():
            degrees = dict(zip(free, monomial))
            term = ring.context.term(1, [degrees.get(i, 0) for i in range(len(names))])
            back = back + field.read(c).fraction()[0] * term
        result = result * field.factor(back) ** exponent
    return result


def _without_radical_zeros(
    field: Field, poly: Poly, expression: sympy.Expr, free: dict[int, sympy.Dummy]
) -> Factored:
    """Split off the zeros that are real radicals. They are found in floats, and then confirmed."""
    ring, result = field.ring, field.one
    used = [i for i, v in free.items() if expression.has(v)]
    if len(used) != 1 or ring.radicals:
        return field.factor(poly)
    place, degree = used[0], lcm(*(d for d, _ in ring.roots.values()))
    for radical in _radical_zeros(sympy.Poly(expression, free[place], domain="EX"), degree):
        if field.holds(radical) and poly.degrees()[place] > 1:
            zero = field.read(radical).fraction()
            if not zero[1].is_constant():
                continue
            linear = ring.gens[place] - zero[0] / zero[1]
            # Horner's scheme: the partial values are the quotient, and the last is the remainder.
            quotient, value = ring.zero, ring.zero
            for c in reversed(ring.coefficients(poly, place)):
                quotient = quotient * ring.gens[place] + value
                value = ring.reduce(value * (ring.gens[place] - linear) + c)
            if value.is_zero():
                poly, result = quotient, result * field.factor(linear)
    return result * field.factor(poly)


def _radical_zeros(poly: sympy.Poly, degree: int) -> list[sympy.Expr]:
    """Those whose power of that degree seems to be rational."""
    found = []
    with mpmath.workdps(150):
        values = [mpmath.mpmathify(c.evalf(150)) for c in poly.all_coeffs()]
        companion = mpmath.matrix(poly.degree())
        for i, c in enumerate(values[1:]):
            companion[0, i] = -c / values[0]
            if i:
                companion[i, i - 1] = 1
        for zero in mpmath.eig(companion, right=False) if poly.degree() > 1 else ():
            found.append(guessed_radical(zero, degree))
    return [radical for radical in found if radical is not None]


def guessed_radical(value: Any, degree: int) -> sympy.Expr | None:
    """The real root of a rational number that an mpmath number seems to be, to 65 digits.

    >>> with mpmath.workdps(100):
    ...     guessed_radical(-mpmath.cbrt(2), 3), guessed_radical(mpmath.pi, 3)
    (-2**(1/3), None)
    """
    size = abs(value) ** degree
    near = sympy.Rational(str(size)).limit_denominator(10**30)
    if abs(mpmath.im(value)) > abs(value) * 1e-65 or abs(size * near.q - near.p) > near.p * 1e-65:
        return None
    return int(mpmath.sign(mpmath.re(value))) * near ** sympy.Rational(1, degree)
