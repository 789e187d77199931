"""Checking and reading the arguments of the summation functions."""

from typing import Any

from sympy import Expr, Pow, Symbol, exp, gamma

from ..bounds import limits
from ..errors import NotHypergeometric, ParameterError
from ..sequences.symbols import lengths
from ..terms.reader import length_symbols, read_terms
from ..terms.similarity import merged
from ..terms.term import Term
from ..variables import checked_base, exact, whole


def require_symbols(*symbols: Any) -> None:
    for symbol in symbols:
        if not isinstance(symbol, Symbol):
            raise ParameterError(f"expected a SymPy symbol, and got {symbol!r}")
        if sum(symbol == other for other in symbols if isinstance(other, Symbol)) > 1:
            raise ParameterError(f"the symbol {symbol} is given twice")


def checked_order(max_order: Any) -> int:
    order = whole(max_order, "max_order")
    if order < 0:
        raise ParameterError(f"max_order must not be negative, and is {order}")
    limits.require("order", order, "max_order")
    return order


def base_of(q: Any, *indices: Symbol) -> Expr | None:
    if q is None:
        return None
    base = checked_base(exact(q, "q"))
    if base.has(*indices):
        raise ParameterError(f"q = {base} must not involve {' or '.join(map(str, indices))}")
    return base


def read_similar(expressions: list[Expr], k: Symbol, q: Any) -> list[Term]:
    """Each expression as one term. Symbols that may stand for integers are indices too, so that
    (a - k)! stays as it is, and does not become Gamma(a) (a)_(1-k)."""
    base = base_of(q, k)
    taken = {k} if base is None else {k} | base.free_symbols
    counts = set(length_symbols(expressions)) - taken
    exponents = {
        v
        for e in expressions
        for p in e.atoms(Pow, exp)
        if p.base != base
        for v in p.exp.free_symbols
    }
    likely = {
        v
        for e in expressions
        for v in lengths(e) | {u for g in e.atoms(gamma) for u in g.free_symbols}
    }
    likely |= {v for e in expressions for v in e.free_symbols if v.name == "n"}
    whole = {v for v in likely if v.is_integer or v.name == "n" or v not in exponents} - taken

    def read(indices: set[Symbol]) -> list[Term]:
        sums = read_terms(expressions, [k, *sorted(indices, key=str)], base, shifts=[k])[1]
        return [merged(summands, k) for summands in sums]

    try:
        return read(counts | whole)
    except NotHypergeometric:
        if whole <= counts:
            raise
        return read(counts)
