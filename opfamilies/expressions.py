"""Questions about SymPy expressions that we ask often, and that SymPy is slow to answer."""

from sympy import Basic, Expr, Symbol, nan, zoo

from .caches import cached

_NOT_FINITE = frozenset([type(nan), type(zoo)])


@cached(16384)
def symbols_in(expr: Basic) -> frozenset[Symbol]:
    """`free_symbols`, remembered."""
    if type(expr) is Symbol:
        return frozenset([expr])
    if expr.args and type(expr).free_symbols is Basic.free_symbols:  # it binds none
        return frozenset().union(*map(symbols_in, expr.args))
    return frozenset(expr.free_symbols)


def subexpressions(expr: Expr) -> list[Basic]:
    """With repeats, and without the nested generators of `atoms` and `has`."""
    parts = [expr]
    for part in parts:
        parts += part.args
    return parts


def is_finite(expr: Expr) -> bool:
    """Whether it is free of nan and zoo, which SymPy leaves where it meets a pole."""
    return _NOT_FINITE.isdisjoint(map(type, subexpressions(expr)))


def is_plain(symbol: Expr) -> bool:
    """Whether it is a symbol without assumptions. SymPy is slow to find that it knows nothing."""
    return bool(symbol.is_Symbol and len(symbol.assumptions0) == 1)


def is_whole(symbol: Expr) -> bool:
    """Whether it is declared an integer."""
    return not is_plain(symbol) and bool(symbol.is_integer)


def name_of(unknown: Expr) -> str:
    """`str`, without a printer for a symbol."""
    return str(unknown.name if type(unknown) is Symbol else unknown)
