"""Expressions as strings that plain `sympy.sympify` reads back, and relations as JSON data."""

import builtins
import keyword
from typing import Any

import sympy
from sympy import Symbol
from sympy.printing.str import StrPrinter

from ..caches import cached

FORMAT_VERSION = 1


class _Portable(StrPrinter):
    def _print_Symbol(self, expr: Symbol) -> str:
        """N, beta and gamma would be read as SymPy's functions, and lambda not at all."""
        name = expr.name
        taken = hasattr(sympy, name) or hasattr(builtins, name) or keyword.iskeyword(name)
        return (
            f"Symbol({name!r})" if taken or not (name.isascii() and name.isidentifier()) else name
        )

    def _print_Dummy(self, expr: Symbol) -> str:
        return f"_{expr.name}"

    def _print(self, expr: Any, **kwargs: Any) -> str:
        if isinstance(expr, sympy.Expr) and self._print_level:
            return portable(expr)  # which remembers the parts that formulas share
        plain = getattr(expr, "as_sympy", None)  # our own conditions, in SymPy's words
        return str(super()._print(expr if plain is None else plain(), **kwargs))


@cached(8192)
def portable(expr: Any) -> str:
    # SymPy's own term order is canonical, and sorting again for print would take most of the time.
    return _Portable({"order": "none"})._print(expr)


def portable_data(formula: Any) -> dict[str, Any]:
    """The public attributes of a relation, a connection recurrence or the recurrence of a sum."""
    data: dict[str, Any] = {"text": str(formula), "latex": formula.latex()}
    coefficients = formula.coefficients
    pairs = coefficients.items() if isinstance(coefficients, dict) else enumerate(coefficients)
    data["coefficients"] = {str(j): portable(c) for j, c in pairs}
    for name in ("alpha", "beta", "gamma", "sigma", "eigenvalue", "rhs"):
        if hasattr(formula, name):
            data[name] = portable(getattr(formula, name))
    if hasattr(formula, "order"):
        data["order"] = formula.order
    _, data["valid_from"], data["valid_to"] = formula.validity()
    return data
