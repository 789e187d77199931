"""Expressions as text, in the book's order and SymPy's syntax."""

from typing import Any

from sympy import Expr, Symbol
from sympy.printing.precedence import PRECEDENCE, precedence
from sympy.printing.str import StrPrinter

from ..caches import cached
from .ordering import ordered_terms, signed, split_product


class _Text(StrPrinter):
    def _print_Add(self, expr: Expr, order: Any = None) -> str:
        return signed(map(_written, ordered_terms(expr)))

    def _print_Mul(self, expr: Expr) -> str:
        negative, top, bottom = split_product(expr, lower_q=True)
        above, below = ([_as_factor(f) for f in side] for side in (top, bottom))
        line = "-" * negative + ("*".join(above) or "1")
        return line + (
            "" if not below else f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})"
        )

    def _print(self, expr: Any, **kwargs: Any) -> str:
        if self._print_level and isinstance(expr, Expr):
            return _written(expr)
        return str(super()._print(expr, **kwargs))

    def _print_Dummy(self, expr: Symbol) -> str:
        return f"{expr.name}'"

    def _print_RisingFactorial(self, expr: Expr) -> str:
        return f"rf({self.stringify(expr.args, ', ')})"


@cached(8192)
def _written(expr: Expr) -> str:
    """The formulas of one family are made of the same few brackets."""
    return expr.name if type(expr) is Symbol else _Text()._print(expr)


@cached(8192)
def _as_factor(expr: Expr) -> str:
    return f"({_written(expr)})" if precedence(expr) <= PRECEDENCE["Mul"] else _written(expr)


def text(expr: Any) -> str:
    """`expr` in the book's order, in SymPy's syntax."""
    return _written(expr) if isinstance(expr, Expr) else str(_Text().doprint(expr))
