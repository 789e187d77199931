"""Hyperplanes that hold all the integer zeros of a polynomial in several indices."""

from fractions import Fraction

from ..algebra.field import Field
from ..algebra.ring import Poly, Prime
from ..algebra.roots import integer_roots
from ..errors import Unproved
from ..notation.factored import polynomial_to_sympy
from ..notation.text import text
from .forms import Form


def zero_set(field: Field, prime: Prime) -> tuple[list[Form], list[Form]]:
    """Forms, one of which is 0 at each zero of the prime; and conditions under which that is so.

    Parameters are generic. Raises `Unproved` if we cannot tell.

    >>> from sympy.abc import a, m, n
    >>> field = Field([a], [n, m])
    >>> (prime,) = field.read(a * (n - 2 * m) + n * m + 1).primes
    >>> zero_set(field, prime)[0]
    []
    """
    key = "zeros", prime
    if key not in field.memory:
        field.memory[key] = _zero_set(field, prime)
    found = field.memory[key]
    if found is None:
        shown = text(polynomial_to_sympy(field, prime.poly)) if len(prime.poly) < 20 else "a factor"
        raise Unproved(f"we cannot tell at which integers {shown} vanishes")
    return found


def _zero_set(field: Field, prime: Prime) -> tuple[list[Form], list[Form]] | None:
    size = len(field.indices)
    used = [i for i, v in enumerate(field.indices) if prime.involves(field.shift.positions(v))]
    if not used:
        return [], []
    if len(used) == 1 and len(prime.poly) < 10:
        roots = integer_roots(field, [prime], field.indices[used[0]])
        return [Form.index(used[0], size) - j for j in roots], []
    if (forms := field.shift.zero_form(prime)) is not None:
        return [Form.of_polynomial(field, form) for form in forms], []
    parts = _coefficients(field, prime.poly)
    if len(parts) > 1:  # a zero is a zero of each
        found = [
            z for part in sorted(parts, key=len)[:4] if (z := _of_product(field, part)) is not None
        ]
        return min(found, key=lambda z: (len(z[0]), len(z[1])), default=None)
    if len(used) == 1:
        roots = integer_roots(field, [prime], field.indices[used[0]])
        return [Form.index(used[0], size) - j for j in roots], []
    if prime.support <= set(used):
        return _by_signs(field, prime.poly, used)
    return _by_exponents(field, prime)


def _of_product(field: Field, poly: Poly) -> tuple[list[Form], list[Form]] | None:
    found = [_zero_set(field, prime) for prime in field.factor(poly).primes]
    known = [z for z in found if z is not None]
    if len(known) < len(found):
        return None
    return [f for z in known for f in z[0]], [c for z in known for c in z[1]]


def _coefficients(field: Field, poly: Poly) -> list[Poly]:
    """Those of the monomials in the parameters."""
    ring = field.ring
    kept = {*range(len(field.shift.generators())), *field.shift.multiplier.support}
    kept |= ring.related - ring.roots.keys()
    groups: dict[tuple, dict] = {}
    for exponents, c in ring.reduce(poly).terms():
        outer = tuple(0 if i in kept else e for i, e in enumerate(exponents))
        groups.setdefault(outer, {})[tuple(e - o for e, o in zip(exponents, outer))] = c
    return [ring.context.from_dict(group) for group in groups.values()]


def _by_signs(field: Field, poly: Poly, used: list[int]) -> tuple[list[Form], list[Form]] | None:
    """No zeros where all indices are at least j, if the expansion at j has terms of one sign."""
    ring = field.ring
    for j in range(4):
        moved = poly.compose(*(g + j if i in used else g for i, g in enumerate(ring.gens)))
        if moved[ring.origin] and len({c > 0 for c in moved.coeffs()}) == 1:
            return [], [Form.index(i, len(field.indices)) - j for i in used]
    return None


def _by_exponents(field: Field, prime: Prime) -> tuple[list[Form], list[Form]] | None:
    """For a symbol q, a power of q can only cancel against an equal one of the other sign."""
    size, base = len(field.indices), field.shift.multiplier
    if base.constant != 1 or len(base.support) != 1 or prime.involves(range(size)):
        return None
    ((q, step),) = base.primes.items()
    (place,) = q.support
    if len(q.poly) > 1 or not prime.support <= {place, *range(size, 2 * size)}:
        return None
    sides: dict[bool, list[Form]] = {True: [], False: []}
    for e, c in prime.poly.terms():
        sides[c > 0].append(Form(map(int, e[size : 2 * size]), Fraction(int(e[place]), step)))
    few, many = sorted(sides.values(), key=len)
    return [many[0] - other for other in few], []
