"""The order in which the book writes terms and factors: 2n + a + 1, 1 - a q^n, N - n."""

from collections.abc import Iterable
from functools import total_ordering
from typing import Any

from sympy import Add, Derivative, Expr, I, Integer, Limit, Mul, Pow, S, Sum, Symbol

from ..caches import cached

_LEADING = ("x", "s", "theta", "k", "n", "m")
_GREEK = ("alpha", "beta", "gamma", "delta", "lam", "lambda", "nu", "phi")


@cached(256)
def _rank(symbol: Symbol) -> tuple[int, str]:
    name = symbol.name
    if name in _LEADING:
        return _LEADING.index(name), ""
    if name in _GREEK:
        return 10 + _GREEK.index(name), ""
    return (40, "") if name == "q" else (30 if name.isupper() else 20, name)


def _is_q_like(expr: Expr) -> bool:
    factors = [f for term in Add.make_args(expr) for f in Mul.make_args(term)]
    pairs = [f.as_base_exp() for f in factors]
    return any(getattr(b, "name", "") == "q" or not e.is_Rational for b, e in pairs)


@total_ordering
class _SortKey:
    """SymPy's `sort_key`, which is slow, and is worked out only if a tie must be broken."""

    def __init__(self, expr: Expr) -> None:
        self.expr = expr

    def __eq__(self, other: Any) -> bool:
        return bool(self.expr is other.expr or self.expr.sort_key() == other.expr.sort_key())

    def __lt__(self, other: "_SortKey") -> bool:
        return bool(self.expr.sort_key() < other.expr.sort_key())


@cached(2048)
def _exponent_key(exponent: Expr) -> tuple[float, float]:
    """Its constant, and how fast it grows; the indices count most."""
    constant, rest = exponent.as_coeff_Add()
    parts = rest.as_coefficients_dict().items() if rest else ()
    sizes = [(getattr(unit, "name", ""), float(c) if c.is_Rational else 1.0) for unit, c in parts]
    return float(constant), sum(c if name in _LEADING else 0.01 * c for name, c in sizes)


@cached(8192)
def _term_key(term: Expr, ascending: bool) -> tuple:
    powers: dict[tuple[int, str], float] = {}
    growth, others = 0.0, []
    for factor in Mul.make_args(term):
        base, exponent = factor.as_base_exp()
        if factor.is_Rational:
            continue
        constant, rate = _exponent_key(exponent)
        growth += rate
        if base.is_Symbol:
            powers[_rank(base)] = constant
        else:
            others.append(_SortKey(factor))
    running = [powers.pop((i, ""), 0) for i in range(len(_LEADING))]
    of_q = powers.pop((40, ""), 0)
    named = sorted((rank, -e) for rank, e in powers.items())
    if ascending:
        return running, growth, len(others), sum(powers.values()), of_q, named, others
    return [-e for e in running], -len(others), -sum(powers.values()), named, -of_q, others


def _has_minus(term: Expr) -> bool:
    """SymPy would work out all assumptions of each new number to tell its sign."""
    constant = term.args[0] if term.is_Mul else term
    return bool(constant.p < 0 if constant.is_Rational else constant.is_Number and constant < 0)


@cached(8192)
def ordered_terms(expr: Expr) -> list[Expr]:
    """Descending in x and n, or ascending in q^n; imaginary terms come last, a positive one
    first."""
    ascending = _is_q_like(expr)
    terms = sorted(
        Add.make_args(expr), key=lambda term: (I in Mul.make_args(term), _term_key(term, ascending))
    )
    first = next((t for t in terms if not _has_minus(t)), terms[0])
    return [first, *(t for t in terms if t is not first)]


def reads_as_negative(expr: Expr) -> bool:
    """Whether a sum is better written -(...): most terms are negative, or it is q^n - 1."""
    slopes = {getattr(u, "name", ""): c for u, c in expr.as_coefficients_dict().items()}
    if {"n", "m"} <= slopes.keys():  # n - m is the positive one
        return bool(slopes["n"] < 0)
    signs = [-1 if _has_minus(term) else 1 for term in expr.args]
    return sum(signs) < 0 or (sum(signs) == 0 and _is_q_like(expr) and expr.as_coeff_Add()[0] == -1)


@cached(8192)
def _factor_key(factor: Expr) -> tuple:
    """Numbers, then letters, then brackets from the simplest up, then special functions."""
    base = factor.base if factor.is_Pow else factor
    if base.is_number:
        return 0, not factor.is_Rational, not factor.is_number, _SortKey(factor)
    if base.is_Symbol:
        return 1, base.name in _LEADING, _rank(base)
    if base.is_Add:
        terms = ordered_terms(base)
        size = sum(len(Mul.make_args(t)) for t in terms if not t.is_Rational)
        return 2, size, [_term_key(t, True) for t in terms], _SortKey(terms[-1])
    return 3 + isinstance(base, Sum | Limit | Derivative), _SortKey(factor)


def ordered_factors(factors: list[Expr]) -> list[Expr]:
    return sorted(factors, key=_factor_key) if len(factors) > 1 else factors


@cached(8192)
def _below_the_line(factor: Pow, lower_q: bool) -> Expr | None:
    """What stands for the factor in a denominator, if that is its place."""
    base, e = factor.as_base_exp()
    if getattr(base, "name", "") == "q":
        return base**-e if lower_q and e.is_Rational and e.p < 0 else None
    if not e.could_extract_minus_sign():
        return None
    return base if e is S.NegativeOne else Pow(base, -e, evaluate=False)


def split_product(expr: Expr, lower_q: bool = False) -> tuple[bool, list[Expr], list[Expr]]:
    """Whether a product is negative, and the factors above and below the line, in order.

    The book keeps negative powers of q above the line; `lower_q` writes a/q instead.
    """
    factors = list(Mul.make_args(expr))
    constant = factors.pop(0) if factors[0].is_Rational else S.One
    if factors and factors[0].is_Number and factors[0].is_extended_negative:
        constant, factors[0] = -constant, -factors[0]
    top, bottom = ([Integer(c)] if c != 1 else [] for c in (abs(constant.p), constant.q))
    for factor in factors:
        lowered = _below_the_line(factor, lower_q and expr.is_Mul) if factor.is_Pow else None
        if lowered is not None:
            bottom.append(lowered)
        elif factor is not S.One:
            top.append(factor)
    return constant.p < 0, ordered_factors(top), ordered_factors(bottom)


def signed(parts: Iterable[str]) -> str:
    """Join summands, some of which start with a minus sign."""
    first, *rest = parts
    return first + "".join(f" - {p[1:].lstrip()}" if p[0] == "-" else f" + {p}" for p in rest)
