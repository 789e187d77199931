"""The parts that symbols play in an expression."""

from collections.abc import Iterable
from typing import Any

from sympy import (
    Abs,
    Basic,
    Derivative,
    Expr,
    FallingFactorial,
    Function,
    Max,
    Min,
    Piecewise,
    Pow,
    RisingFactorial,
    Sum,
    Symbol,
    binomial,
    factorial,
    preorder_traversal,
)

from ..caches import cached
from ..expressions import symbols_in
from ..qfunctions import qbinomial, qpochhammer
from .member import Member
from .series import Series


@cached(128)
def _distinct_nodes(expr: Basic) -> dict[type, list[Basic]]:
    found, waiting = {expr}, [expr]
    while waiting:
        new = set(waiting.pop().args) - found
        found |= new
        waiting += new
    by_type: dict[type, list[Basic]] = {}
    for node in found:
        by_type.setdefault(type(node), []).append(node)
    return by_type


def nodes(expr: Basic, *kinds: type) -> set[Any]:
    """As `expr.atoms`, but a large formula is walked once, however often it is asked."""
    return {
        u for kind, own in _distinct_nodes(expr).items() if issubclass(kind, kinds) for u in own
    }


def _symbols(parts: Iterable[Basic]) -> set[Symbol]:
    return {v for part in parts for v in symbols_in(part)}


def counting_symbols(expr: Basic) -> set[Symbol]:
    """Those in a degree, in a limit of summation or in the order of a derivative."""
    parts = [member.degree for member in nodes(expr, Member)]
    parts += [end for total in nodes(expr, Sum) for limit in total.limits for end in limit[1:]]
    parts += [count for d in nodes(expr, Derivative) for _, count in d.variable_count]
    return _symbols(parts) & symbols_in(expr)


def lengths(expr: Basic) -> set[Symbol]:
    """Those that count the factors of some factorial, as m does in binomial(k, m)."""
    parts = [f.args[1] for f in nodes(expr, RisingFactorial, FallingFactorial, binomial, qbinomial)]
    parts += [f.args[-1] for f in nodes(expr, qpochhammer, factorial)]
    units = {v for part in parts for v, c in part.as_coefficients_dict().items() if c.is_Integer}
    return {v for v in units if v.is_Symbol} & expr.free_symbols


def rational_in(expr: Basic, symbol: Symbol) -> bool:
    """Whether the expression is rational in the symbol, or in q to it, once the others are fixed.

    What holds for generic values of such a symbol holds for integers, wherever it is defined.
    """
    bases = _symbols(q_bases(expr))
    for node in preorder_traversal(expr):
        if isinstance(
            node, RisingFactorial | FallingFactorial | binomial | qbinomial | qpochhammer
        ):
            critical = node.args[1:]
        elif isinstance(node, Pow):
            critical = () if node.base in bases else node.args[1:]
        elif isinstance(node, Series):
            critical = node.args[0].args
        else:
            critical = node.args if isinstance(node, Function | Min | Max | Abs | Piecewise) else ()
        if symbol in _symbols(critical):
            return False
    return True


def q_bases(expr: Basic) -> list[Expr]:
    """The bases of the q-functions and q-families."""
    found = [f.args[1] for f in nodes(expr, qpochhammer)] + [
        f.args[2] for f in nodes(expr, qbinomial)
    ]
    found += [f.args[3] for f in nodes(expr, Series) if f.args[3] != 0]
    return found + [q for member in nodes(expr, Member) if (q := member.sequence.q) is not None]
