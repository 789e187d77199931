"""Powers whose exponents are not integers, and the conditions under which they may be split."""

from collections import Counter

from sympy import Expr, Mul, Pow, S, Symbol, factor_list, fraction, together

from ..caches import cached
from ..expressions import symbols_in
from ..sequences.member import Member
from ..sequences.symbols import nodes, q_bases
from ..variables import sample


def radicals(expr: Expr, indices: set[Symbol]) -> set[Expr]:
    """The powers that have branches, and whose bases are free of the indices."""
    return {
        p
        for p in nodes(expr, Pow)
        if not p.exp.is_Integer and symbols_in(p.base) and symbols_in(p.base).isdisjoint(indices)
        if not p.exp.is_integer
    }


def bases_taken_positive(expr: Expr, indices: set[Symbol]) -> set[Symbol]:
    """The symbols q for which something like (q^2)^(1/2) occurs, if only inside a member."""
    inside = [u.sequence.specialised(u.sequence.definition.series) for u in expr.atoms(Member)]
    inside += [
        u.sequence.q**S.Half
        for u in expr.atoms(Member)
        if u.sequence.q is not None and u.sequence.order
    ]
    powers = {
        p for e in (expr, *inside) for p in radicals(e, indices) if p.base.is_Pow or p.base.is_Mul
    }
    powers = {p for p in powers if not _whole_at_integers(p.exp)}
    symbols = {v for base in q_bases(expr) for v in base.free_symbols if not v.is_positive}
    return {v for v in symbols if any(p.base.has(v) for p in powers)}


def _whole_at_integers(exponent: Expr) -> bool:
    """For the exponents of a definition, such as n(n - 1)/2, whose n is a plain symbol."""
    own = [v for v in exponent.free_symbols if v.name in ("n", "k")]
    return all(exponent.xreplace(dict.fromkeys(own, S(j))).is_integer for j in range(3))


@cached(256)
def _primes(base: Expr) -> tuple[Expr, list[tuple[Expr, int]]]:
    top, bottom = fraction(together(base))
    if not (top.is_polynomial() and bottom.is_polynomial()):
        return S.One, [(base, 1)]
    (a, above), (b, below) = factor_list(top), factor_list(bottom)
    return a / b, [*above, *((p, -e) for p, e in below)]


def split_radicals(
    expr: Expr, indices: set[Symbol], formal: set[Symbol]
) -> tuple[Expr, list[Expr]]:
    """Write related radicands as products of primes; and the conditions that those are positive.

    Radicands in a `formal` variable are power series, which need no condition.

    >>> from sympy.abc import a, x
    >>> split_radicals((1 - x**2)**a / (1 - x)**a, set(), set())
    ((x + 1)**a, [1 - x > 0, x + 1 > 0])
    """
    expr, conditions = _without_geometric_radicands(expr, indices)
    powers = [p for p in radicals(expr, indices) if not p.base.free_symbols & formal]
    factored = {p.base: _primes(p.base) for p in powers}
    uses = Counter(prime for _, primes in factored.values() for prime, _ in primes)
    signs: dict[Expr, Expr] = {}
    changes = {}
    for power in sorted(powers, key=lambda p: (len(factored[p.base][1]), p.sort_key())):
        constant, primes = factored[power.base]
        if not any(uses[prime] > 1 or e != 1 for prime, e in primes) or not constant.is_real:
            continue
        point = _positive_point(power.base)
        for prime, _ in primes if point else ():
            signs.setdefault(prime, S.One if prime.xreplace(point).is_positive else -S.One)
        unit = constant * Mul(*(signs.get(prime, S.NaN) ** e for prime, e in primes))
        value = Mul(unit**power.exp, *((signs.get(p, 1) * p) ** (e * power.exp) for p, e in primes))
        if unit.is_positive and value != power:
            changes[power] = value
            if len(primes) > 1 or primes[0][1] != 1:
                conditions |= {signs[prime] * prime > 0 for prime, _ in primes}
    return expr.xreplace(changes), sorted(conditions - {S.true}, key=str)


def _without_geometric_radicands(expr: Expr, indices: set[Symbol]) -> tuple[Expr, set[Expr]]:
    """sqrt(b^n r) as b^(n/2) sqrt(r), and the conditions b > 0."""
    changes, conditions = {}, set[Expr]()
    for root in (p for p in expr.atoms(Pow) if p.exp.is_Rational and p.exp.q == 2):
        taken = [
            f
            for f in Mul.make_args(root.base)
            if f.is_Pow and f.exp.free_symbols & indices and not f.base.free_symbols & indices
        ]
        taken = [f for f in taken if f.base.is_positive or _positive_point(f.base)]
        if taken:
            rest = Mul(*(f for f in Mul.make_args(root.base) if f not in taken))
            changes[root] = Mul(rest**root.exp, *(f.base ** (f.exp * root.exp) for f in taken))
            conditions |= {f.base > 0 for f in taken}
    return expr.xreplace(changes), conditions


def _positive_point(base: Expr) -> dict[Symbol, Expr]:
    points = ({v: sample(v, trial) for v in base.free_symbols} for trial in range(3))
    return next((point for point in points if base.xreplace(point).is_positive), {})
