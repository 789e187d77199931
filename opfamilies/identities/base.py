"""The base q of an expression."""

from collections.abc import Iterable, Iterator
from functools import reduce

from sympy import (
    Basic,
    Expr,
    Pow,
    Rational,
    S,
    Symbol,
)

from ..caches import cached
from ..errors import Unproved
from ..expressions import symbols_in
from ..measures.conditions import qlog
from ..qfunctions import qbinomial, qpochhammer
from ..sequences.member import Member
from ..sequences.symbols import nodes


def _rates(power: Expr, indices: set[Symbol]) -> Iterator[Expr]:
    """The factors by which a power grows with each index."""
    for index in indices & symbols_in(power.exp):
        rate = power.exp.expand().coeff(index)
        if rate.is_Rational and not power.base.free_symbols & indices:
            yield power.base**rate


@cached(1024)
def _is_quadratic(exponent: Expr, indices: frozenset[Symbol]) -> bool:
    if all(u.is_Atom for u in exponent.as_coefficients_dict()):
        return False
    return bool(exponent.is_polynomial(*indices) and exponent.as_poly(*indices).total_degree() == 2)


def _needed_bases(expr: Basic, indices: set[Symbol]) -> list[Expr]:
    """Also what grows geometrically where it must be rational, as in 1/(1 - q^k) and q^(k^2)."""
    moving = [f for f in nodes(expr, qpochhammer, qbinomial) if symbols_in(f) & indices]
    found = [f.args[2 if isinstance(f, qbinomial) else 1] for f in moving]
    holders = [f.args[0] for f in moving if isinstance(f, qpochhammer)]
    for member in nodes(expr, Member):
        sequence = member.sequence
        found += [] if sequence.q is None else [sequence.q]
        holders += [member.point, *sequence.values]
        series = sequence.definition.series
        exponents = [p for p in nodes(series, Pow) if p.base == sequence.definition.q]
        own = set(sequence.definition.parameters)
        holders += [
            sequence.specialised(
                p.base ** p.exp.expand().as_independent(*p.exp.free_symbols - own, as_Add=True)[0]
            )
            for p in exponents
            if sequence.free_symbols & indices
        ]
    holders += [
        p.base for p in nodes(expr, Pow) if p.base.is_Add and not (p.exp.is_Integer and p.exp > 0)
    ]
    found += [rate for holder in holders for p in holder.atoms(Pow) for rate in _rates(p, indices)]
    for power in nodes(expr, Pow):
        used = symbols_in(power.exp) & indices
        if used and power.base != -1 and _is_quadratic(power.exp, used):
            found += [power.base] if power.base.free_symbols or found else []
    return [base for base in found if base not in (1, -1)]


def base_of(expressions: list[Expr], indices: Iterable[Symbol], given: Expr | None) -> Expr | None:
    """The q of which all the bases that matter are integer powers.

    >>> from sympy.abc import a, n, q
    >>> base_of([qpochhammer(a * q**n, q**2, n)], [n], None), base_of([q**n], [n], None)
    (q, None)
    """
    bases = [b for e in expressions for b in _needed_bases(e, set(indices))]
    bases = list(dict.fromkeys(bases if given is None else [given, *bases]))
    if not bases:
        return None
    pairs = [base.as_base_exp() if base.is_Pow else (base, S.One) for base in bases]
    if len({root for root, _ in pairs}) == 1 and all(e.is_Rational for _, e in pairs):
        return pairs[0][0] ** reduce(Rational.gcd, (abs(e) for _, e in pairs))
    for candidate in bases:
        if all(qlog(base, candidate).is_Integer for base in bases):
            return candidate
    raise Unproved(f"it has the unrelated bases {', '.join(sorted(map(str, bases)))}")
