"""Rewriting a closed form for its looks. It is proved afterwards, as it is then written."""

from functools import reduce
from itertools import groupby

from sympy import (
    Add,
    Dummy,
    Eq,
    Expr,
    Mod,
    Mul,
    Or,
    Piecewise,
    Pow,
    Rational,
    S,
    binomial,
    factor_terms,
    fibonacci,
    lucas,
    radsimp,
    simplify_logic,
    sqrt,
)
from sympy.core.relational import Relational

from ..holonomic.regions import Region
from ..holonomic.textbook import spellings
from ..terms.term import Term
from .real import real_form

_GOLDEN = (1 + sqrt(5)) / 2
_NEAR = 0, 1, -1, 2, -2, 3, 4


def polished(value: Expr, real: bool) -> Expr:
    """
    >>> from sympy.abc import n
    >>> polished((-1)**n * 3**(3 * n), True), polished(2 * 2**n / (n + 1) - 1 / (n + 1), True)
    ((-27)**n, (2**(n + 1) - 1)/(n + 1))
    """
    value = Add(*(_rationalised(_merged(term)) for term in Add.make_args(value)))
    value = _by_binet(real_form(value) if real else value)
    value = Add(*map(_merged, Add.make_args(value)))
    value = min(value, factor_terms(value, clear=True), key=length) if value.is_Add else value
    return value.replace(lambda u: u.is_Mul, _absorbed)


def piecewise(branches: list[tuple[Expr, Expr]]) -> Expr:
    """With neighbours of equal value joined, which SymPy would do in a form that few can read."""
    pairs = []
    for value, group in groupby(branches, key=lambda pair: pair[0]):
        condition = Or(*(c for _, c in group))
        names = {u: Dummy() for u in condition.atoms(Relational)}
        for u in (u for u in names if isinstance(u.lhs, Mod) and u.lhs.args[1] == 2 and u.rhs):
            names[u] = ~names[Eq(u.lhs, 0)] if Eq(u.lhs, 0) in names else names[u]
        back = {name: u for u, name in names.items() if name.is_Symbol}
        pairs.append((value, simplify_logic(condition.xreplace(names), "dnf").xreplace(back)))
    return Piecewise(*pairs)


def _rationalised(term: Expr) -> Expr:
    """Without sums of square roots below the line."""
    plain = [f for f in Mul.make_args(term) if all(p.exp.is_Rational for p in f.atoms(Pow))]
    below = [f for f in plain if f.is_Pow and f.exp == -1 and f.base.is_Add]
    if not any(p.exp.q == 2 for f in below for p in f.base.atoms(Pow)):
        return term
    return term / Mul(*plain) * radsimp(Mul(*plain)).factor()


def length(value: Expr) -> int:
    """Shorter reads better, and so do whole numbers, and binomials that are not negated."""
    tops = (u.args[0].as_coefficients_dict().values() for u in value.atoms(binomial))
    negated = sum(all(c < 0 for c in top) for top in tops)
    return (
        int(value.count_ops()) + sum(not c.is_Integer for c in value.atoms(Rational)) + 5 * negated
    )


def _merged(term: Expr) -> Expr:
    """With one numerical base for each exponent."""
    groups: dict[Expr, list[tuple[Expr, Expr]]] = {}
    rest = []
    for factor in Mul.make_args(term):
        base, e = factor.as_base_exp()
        c, unit = e.as_coeff_Mul(rational=True)
        if factor.is_Pow and base.is_number and base.is_algebraic and unit.is_Symbol:
            groups.setdefault(unit, []).append((base, c))
        else:
            rest.append(factor)
    for unit, powers in groups.items():
        step = reduce(Rational.gcd, (c for _, c in powers), S.One)
        if sum(c / step for base, c in powers if not base.is_positive) not in (0, 1):
            step = S.One  # (-1)^(3n/2) is not (-1)^(n/2)
        rest.append(Pow(Mul(*(base ** (c / step) for base, c in powers)).expand(), step * unit))
    return Mul(*rest)


def _absorbed(term: Expr) -> Expr:
    """2 * 2^n as 2^(n + 1)."""
    c, rest = term.as_coeff_Mul(rational=True)
    for f in Mul.make_args(rest):
        if f.is_Pow and f.base.is_Integer and f.base > 1 and f.exp.free_symbols:
            for j in (1, -1):
                if abs(c) == f.base**j:
                    return Mul(c / abs(c), rest.xreplace({f: Pow(f.base, f.exp + j)}))
    return term


def _by_binet(value: Expr) -> Expr:
    """Powers of the golden ratio as Fibonacci and Lucas numbers, if no root of 5 is then left."""
    if not value.has(sqrt(5)):
        return value
    changes, indices = {}, set()
    for power in (p for p in value.atoms(Pow) if p.exp.is_Symbol and p.base.has(sqrt(5))):
        for j, sign, root in ((j, s, r) for j in range(1, 5) for s in (1, -1) for r in (1, -1)):
            unit = _GOLDEN.xreplace({sqrt(5): root * sqrt(5)})
            if (sign * unit**j - power.base).expand() == 0:
                m = j * power.exp
                indices.add(m)
                changes[power] = sign**power.exp * (fibonacci(m + 1) - (1 - unit) * fibonacci(m))
    rewritten = value.xreplace(changes).expand()
    if rewritten.has(sqrt(5)) or len(indices) != 1:
        return value
    (m,) = indices
    high, low = rewritten.coeff(fibonacci(m + 1)), rewritten.coeff(fibonacci(m))
    rest = (rewritten - high * fibonacci(m + 1) - low * fibonacci(m)).expand()
    for f, j in ((f, j) for f in (fibonacci, lucas) for j in _NEAR):
        if (high * f(j - 1) - low * f(j)).expand() == 0:
            return rest + (high / f(j) if f(j) else low / f(j - 1)).factor() * f(m + j)
    return rest + high.factor() * fibonacci(m + 1) + low.factor() * fibonacci(m)


def shortest_spelling(term: Term) -> Expr:
    """For a term in the first index of its field."""
    ways = spellings(term, Region(len(term.field.indices), (0,)))
    return min((polished(u.to_sympy(), False) for u in ways), key=length)
