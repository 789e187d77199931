"""Expressions as text, in the book's order and SymPy's syntax."""

from typing import Any

from sympy import Expr, Symbol
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from .ordering import ordered_terms, signed, split_product


class _Text(StrPrinter):
    def _print_Add(self, expr: Expr, order: Any = None) -> str:
        return signed(self._print(term) for term in ordered_terms(expr))

    def _print_Mul(self, expr: Expr) -> str:
        negative, top, bottom = split_product(expr, lower_q=True)
        above, below = ([self.parenthesize(f, PRECEDENCE["Mul"]) for f in s] for s in (top, bottom))
        line = "-" * negative + ("*".join(above) or "1")
        return line + (
            "" if not below else f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})"
        )

    def _print_Dummy(self, expr: Symbol) -> str:
        return f"{expr.name}'"

    def _print_RisingFactorial(self, expr: Expr) -> str:
        return f"rf({self.stringify(expr.args, ', ')})"


def text(expr: Any) -> str:
    """`expr` in the book's order, in SymPy's syntax."""
    return str(_Text().doprint(expr))
