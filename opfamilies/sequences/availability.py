"""The degrees at which a sequence has members, for special values of its parameters."""

from dataclasses import dataclass

import mpmath
from sympy import Expr, Mul, re, sqrt

from ..algebra.factored import Factored
from ..algebra.ring import Prime
from ..algebra.roots import integer_roots
from ..bounds import limits
from ..caches import cached
from ..errors import NotHypergeometric, ParameterError, Undefined
from ..expressions import is_finite
from ..terms.products import closed_product
from ..terms.term import Term
from ..terms.values import critical_forms
from ..variables import k, n
from .expansion import coefficients, exact_member, polynomial, scale_at
from .polynomials import PolynomialSequence
from .specialisation import Specialisation, generic_summand, specialisation_of

# Up to this degree, a suspected pole is confirmed by summing the series. Above, the degree is
# excluded, which can only narrow a claim.
_CONFIRMED = 8

Gap = tuple[int, int | None]


@dataclass(frozen=True)
class Availability:
    """The last degree, if any, and the ranges of degrees below it that have no usable member."""

    end: int | None
    excluded: tuple[tuple[int, int], ...]


@cached(512)
def availability(sequence: PolynomialSequence) -> Availability:
    plain = sequence.plain
    excluded = _poles(plain) + _bad_scales(sequence)
    if sequence.monic is not None:
        excluded += _poles(plain.normalised(monic=sequence.monic))
    ends = [first - 1 for first, last in excluded if last is None]
    own = generic_summand(plain).extent.end
    end = min(ends + ([] if own is None else [own]), default=None)
    end = _last_positive_norm(sequence, end)
    return Availability(end, tuple((first, last) for first, last in excluded if last is not None))


def require_degree(sequence: PolynomialSequence, j: int) -> None:
    end = availability(sequence).end
    if end is not None and j > end:
        raise ParameterError(f"{sequence} ends at degree {end}; it has no degree {j}")


def exact_polynomial(sequence: PolynomialSequence, j: int) -> Expr:
    """Member j in x, with all of its normalisation."""
    require_degree(sequence, j)
    result = polynomial(specialisation_of(sequence), sequence, j)
    return result if result == 0 else result / sqrt(norm_at(sequence, j))


def norm_at(sequence: PolynomialSequence, j: int) -> Expr:
    value = sequence.normalisation.norm_at(j)
    if not is_finite(value) or (value.is_number and not re(value.evalf()) > 0):
        raise ParameterError(f"{sequence} has no member of degree {j}: the squared norm is {value}")
    return value


def require_nondegenerate(sequence: PolynomialSequence) -> None:
    """Refuse values that make the series singular, or constant, at every degree."""
    if sequence.is_free:
        return
    sequence = sequence.plain
    specialisation, term = specialisation_of(sequence), generic_summand(sequence).term
    specialisation.lattice(sequence)
    image = specialisation.map_of(sequence)
    ratios = term.ratio(k), term.ratio(n)
    if all(image.prime(prime) for ratio in ratios for prime in ratio.primes):
        return
    end = availability(sequence).end
    for j in range(1, 3 if end is None else min(3, end + 1)):
        if len(coefficients(specialisation, sequence, j)) <= j:
            raise ParameterError(f"{sequence} degenerates: its member {j} is of lower degree")


def _poles(sequence: PolynomialSequence) -> list[Gap]:
    """Where the first or the last term of the series has a pole.

    For generic parameters either term is a product of primes, which grows by a known quotient at
    each degree. So it is enough to count how often each prime that vanishes has come in.
    """
    if sequence.is_free:
        return []
    specialisation, generic = specialisation_of(sequence), generic_summand(sequence)
    excluded: list[Gap] = []
    for path in (0, generic.field.variable(n)):
        try:
            ratio = generic.term.substituted(generic.field.at({k: path})).ratio(n)
        except (NotHypergeometric, Undefined):
            continue
        orders: dict[Prime, int] = {}
        events = _events(specialisation, sequence, ratio)
        degrees = sorted(events)
        for first, after in zip(degrees, [*degrees[1:], None]):
            for prime, e in events[first]:
                orders[prime] = orders.get(prime, 0) + e
            if min(orders.values()) < 0 and not _exists(specialisation, sequence, first):
                excluded.append((first, None if after is None else after - 1))
    return _joined(excluded)


def _events(
    specialisation: Specialisation, sequence: PolynomialSequence, ratio: Factored
) -> dict[int, list[tuple[Prime, int]]]:
    """For each degree, the vanishing primes that come in there, with their exponents."""
    image, field = specialisation.map_of(sequence), generic_summand(sequence).field
    events: dict[int, list[tuple[Prime, int]]] = {}
    for prime, e in ratio.primes.items():
        for root in integer_roots(specialisation.field, image.prime(prime).numerator().primes, n):
            parts = field.at({n: root}).prime(prime).primes if root >= 0 else {}
            for part, power in parts.items():
                if not image.prime(part):
                    events.setdefault(root + 1, []).append((part, e * power))
    return events


def _exists(specialisation: Specialisation, sequence: PolynomialSequence, j: int) -> bool:
    if j > _CONFIRMED:
        return False
    try:
        exact_member(specialisation, sequence, j)
    except ParameterError:
        return False
    return True


def _joined(excluded: list[Gap]) -> list[Gap]:
    joined: list[Gap] = []
    for first, last in sorted(excluded, key=lambda gap: gap[0]):
        before = joined[-1][1] if joined else -2
        if before is not None and first > before + 1:
            joined.append((first, last))
        elif before is not None:
            joined[-1] = joined[-1][0], None if last is None else max(last, before)
    return joined


def _last_positive_norm(sequence: PolynomialSequence, end: int | None) -> int | None:
    """A finite orthonormal family ends before its squared norm first fails to be positive."""
    if (
        not sequence.normalisation.is_orthonormal
        or sequence.free_symbols
        or (end is None and not sequence.definition.finite)
    ):
        return end
    specialisation, start = specialisation_of(sequence), sequence.normalisation.closed_norm[1]
    field, ratio = specialisation.field, specialisation.norm(sequence).ratio(n)
    last = limits.points if end is None else min(end, limits.points)  # `norm_at` tests later ones
    for j in range(start, last):
        try:
            top, bottom = field.at({n: j})(ratio).fraction()
        except Undefined:
            return j
        with mpmath.workdps(50):
            if (field.probe.value(top) / field.probe.value(bottom)).real <= 0:
                return j
    return end


def _bad_scales(sequence: PolynomialSequence) -> list[Gap]:
    """Where the user's factor is 0 or undefined. That can change only next to a critical point."""
    if not sequence.normalisation.is_scaled:
        return []
    specialisation = specialisation_of(sequence)
    field, scale = specialisation.field, specialisation.scale(sequence)
    primes = [p for form in critical_forms(scale) for p in field.factor(form).primes]
    edges = integer_roots(field, [*primes, *scale.rational.primes], n)
    edges |= {int(-p.poly.coeffs()[-1].floor()) for p in primes if len(p.poly) == 2}
    degrees = sorted({0} | {j + d for j in edges for d in (-1, 0, 1, 2) if j + d > 0})

    def is_bad(j: int) -> bool:
        try:
            return not scale_at(specialisation, sequence, j)
        except ParameterError:
            return True

    runs = zip(degrees, [*(j - 1 for j in degrees[1:]), None])
    return _joined([(first, last) for first, last in runs if is_bad(first)])


@cached(256)
def denominator(generic: PolynomialSequence) -> Expr:
    """The factors, in n and the parameters, whose zeros can keep member n from existing.

    >>> from opfamilies import Krawtchouk, Laguerre
    >>> denominator(Krawtchouk()._sequence), denominator(Laguerre()._sequence)
    (RisingFactorial(-N, n), 1)
    """
    summand = generic_summand(generic)
    field, found = summand.field, set[Expr]()
    own = field.depending_on(*(p for p in generic.definition.parameters if p != generic.q))
    for path in (0, field.variable(n)):
        try:
            term = closed_product(field, summand.term.substituted(field.at({k: path})).ratio(n), n)
        except (NotHypergeometric, Undefined):
            continue
        found |= {atom.to_sympy() for atom, e in term.atoms if e < 0 and atom.start.involves(own)}
        poles = term.rational.denominator().involving(own).involving(field.depending_on(n))
        found.add(Term(field, poles).to_sympy())
    return Mul(*found)
