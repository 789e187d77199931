"""The degrees at which a sequence has members, for special values of its parameters."""

from dataclasses import dataclass, replace

import mpmath
from sympy import Expr, Integer, nan, re, sqrt, zoo

from ..algebra.factored import Factored
from ..algebra.ring import Prime
from ..algebra.roots import integer_roots
from ..bounds import limits
from ..caches import cached
from ..errors import NotHypergeometric, ParameterError
from ..terms.values import critical_forms
from ..variables import k, n
from .expansion import coefficients, member, polynomial, scale_at
from .sequence import DEGREE, Sequence
from .setting import Setting, setting_of, source_of

# Up to this degree, a suspected pole is confirmed by summing the series.
_CONFIRMED = 8

Gap = tuple[int, int | None]


@dataclass(frozen=True)
class Availability:
    """The last degree, if any, and the ranges of degrees below it that have no usable member."""

    end: int | None
    gaps: tuple[tuple[int, int], ...]


@cached(512)
def availability(sequence: Sequence) -> Availability:
    plain = replace(sequence.unscaled, order=0, monic=None)
    gaps = _poles(plain) + _bad_scales(sequence)
    if sequence.monic is not None:
        gaps += _poles(replace(plain, monic=sequence.monic))
    ends = [first - 1 for first, last in gaps if last is None]
    own = source_of(plain).extent.end
    end = min(ends + ([] if own is None else [own]), default=None)
    end = _last_positive_norm(sequence, end)
    return Availability(end, tuple((first, last) for first, last in gaps if last is not None))


def require_degree(sequence: Sequence, j: int) -> None:
    end = availability(sequence).end
    if end is not None and j > end:
        raise ParameterError(f"{sequence} ends at degree {end}; it has no degree {j}")


def exact_polynomial(sequence: Sequence, j: int) -> Expr:
    """Member j in x, with all of its normalisation."""
    require_degree(sequence, j)
    result = polynomial(setting_of(sequence), sequence, j)
    return result if result == 0 else result / sqrt(norm_at(sequence, j))


def norm_at(sequence: Sequence, j: int) -> Expr:
    value = sequence.norm.xreplace({DEGREE: Integer(j)})
    if value.has(nan, zoo) or (value.is_number and not re(value.evalf()) > 0):
        raise ParameterError(f"{sequence} has no member of degree {j}: the squared norm is {value}")
    return value


def require_nondegenerate(sequence: Sequence) -> None:
    """Refuse values that make the series singular, or constant, at every degree."""
    if sequence.is_generic:
        return
    sequence = replace(sequence, order=0, monic=None) if sequence.order else sequence
    setting, term = setting_of(sequence), source_of(sequence).term
    setting.lattice(sequence)
    image = setting.map_of(sequence)
    ratios = term.ratio(k), term.ratio(n)
    if all(image.prime(prime) for ratio in ratios for prime in ratio.primes):
        return
    end = availability(sequence).end
    for j in range(1, 3 if end is None else min(3, end + 1)):
        if len(coefficients(setting, sequence, j)) <= j:
            raise ParameterError(f"{sequence} degenerates: its member {j} is of lower degree")


def _poles(sequence: Sequence) -> list[Gap]:
    """Where the first or the last term of the series has a pole.

    For generic parameters either term is a product of primes, which grows by a known quotient at
    each degree. So it is enough to count how often each prime that vanishes has come in.
    """
    if sequence.is_generic:
        return []
    setting, source = setting_of(sequence), source_of(sequence)
    gaps: list[Gap] = []
    for path in (0, source.field.variable(n)):
        try:
            ratio = source.term.substituted(source.field.at({k: path})).ratio(n)
        except (NotHypergeometric, ZeroDivisionError):
            continue
        orders: dict[Prime, int] = {}
        events = _events(setting, sequence, ratio)
        degrees = sorted(events)
        for first, after in zip(degrees, [*degrees[1:], None]):
            for prime, e in events[first]:
                orders[prime] = orders.get(prime, 0) + e
            if min(orders.values()) < 0 and not _exists(setting, sequence, first):
                gaps.append((first, None if after is None else after - 1))
    return _joined(gaps)


def _events(
    setting: Setting, sequence: Sequence, ratio: Factored
) -> dict[int, list[tuple[Prime, int]]]:
    """For each degree, the vanishing primes that come in there, with their exponents."""
    image, field = setting.map_of(sequence), source_of(sequence).field
    events: dict[int, list[tuple[Prime, int]]] = {}
    for prime, e in ratio.primes.items():
        for root in integer_roots(setting.field, image.prime(prime).numerator().primes, n):
            parts = field.at({n: root}).prime(prime).primes if root >= 0 else {}
            for part, power in parts.items():
                if not image.prime(part):
                    events.setdefault(root + 1, []).append((part, e * power))
    return events


def _exists(setting: Setting, sequence: Sequence, j: int) -> bool:
    if j > _CONFIRMED:
        return False
    try:
        member(setting, sequence, j)
    except ParameterError:
        return False
    return True


def _joined(gaps: list[Gap]) -> list[Gap]:
    joined: list[Gap] = []
    for first, last in sorted(gaps, key=lambda gap: gap[0]):
        before = joined[-1][1] if joined else -2
        if before is not None and first > before + 1:
            joined.append((first, last))
        elif before is not None:
            joined[-1] = joined[-1][0], None if last is None else max(last, before)
    return joined


def _last_positive_norm(sequence: Sequence, end: int | None) -> int | None:
    """A finite orthonormal family ends before its squared norm first fails to be positive."""
    if (
        sequence.norm == 1
        or sequence.free_symbols
        or (end is None and not sequence.definition.finite)
    ):
        return end
    setting, (closed, start) = setting_of(sequence), sequence.closed_norm
    field, ratio = setting.field, setting.term(closed).ratio(n)
    for j in range(start, limits.points if end is None else min(end, limits.points)):
        try:
            top, bottom = field.at({n: j})(ratio).fraction()
        except ZeroDivisionError:
            return j
        with mpmath.workdps(50):
            if (field.probe.value(top) / field.probe.value(bottom)).real <= 0:
                return j
    return end


def _bad_scales(sequence: Sequence) -> list[Gap]:
    """Where the user's factor is 0 or undefined. That can change only next to a critical point."""
    if sequence.scale == 1:
        return []
    setting = setting_of(sequence)
    field, scale = setting.field, setting.term(sequence.factor)
    primes = [p for form in critical_forms(scale) for p in field.factor(form).primes]
    edges = integer_roots(field, [*primes, *scale.rational.primes], n)
    edges |= {int(-p.poly.coeffs()[-1].floor()) for p in primes if len(p.poly) == 2}
    degrees = sorted({0} | {j + d for j in edges for d in (-1, 0, 1, 2) if j + d > 0})

    def is_bad(j: int) -> bool:
        try:
            return not scale_at(setting, sequence, j)
        except ParameterError:
            return True

    runs = zip(degrees, [*(j - 1 for j in degrees[1:]), None])
    return _joined([(first, last) for first, last in runs if is_bad(first)])
