"""Hypergeometric and basic hypergeometric series, as they appear in declarations."""

from collections.abc import Iterable
from typing import Any

import sympy
from sympy import Expr, Mul, S, Symbol, Tuple, factorial, rf

from ..pickling import call_of
from ..qfunctions import qpochhammer
from ..variables import k


class Series(Expr):
    """pFq(upper; lower; z) if the base q is 0, and otherwise the series r-phi-s in base q."""

    is_commutative = True
    is_number = False

    def __reduce_ex__(self, protocol: Any) -> tuple:
        upper, lower, z, q = self.args
        return (
            call_of(hyper, upper, lower, z) if q is S.Zero else call_of(qhyper, upper, lower, q, z)
        )

    def summand(self, k: Symbol = k) -> Expr:
        upper, lower, z, q = self.args
        if q is S.Zero:
            top, bottom = ([rf(a, k, evaluate=False) for a in side] for side in (upper, lower))
            return Mul(*top, z**k, *(1 / f for f in (*bottom, factorial(k))))
        top, bottom = ([qpochhammer(a, q, k) for a in side] for side in (upper, (*lower, q)))
        excess = len(lower) + 1 - len(upper)
        balance = (-1) ** (excess % 2 * k) * q ** (excess * k * (k - 1) / 2)
        return Mul(*top, z**k, balance, *(1 / f for f in bottom))

    def _sympystr(self, printer: Any) -> str:
        upper, lower, z, q = self.args
        lists = ", ".join(f"[{printer.stringify(side, ', ')}]" for side in (upper, lower))
        if q is S.Zero:
            return f"hyper({lists}, {printer._print(z)})"
        return f"qhyper({lists}, {printer._print(q)}, {printer._print(z)})"

    def _latex(self, printer: Any) -> str:
        upper, lower, z, q = self.args
        show = getattr(printer, "small", printer._print)
        top, bottom = (", ".join(map(show, side)) or "-" for side in (upper, lower))
        letter, base = ("F", "") if q is S.Zero else (r"\phi", printer._print(q) + ", ")
        return (
            rf"\, {{}}_{{{len(upper)}}}{letter}_{{{len(lower)}}}\left("
            rf"\genfrac{{}}{{}}{{0pt}}{{}}{{{top}}}{{{bottom}}}; {base}{printer._print(z)}\right)"
        )


def hyper(upper: Iterable[Any], lower: Iterable[Any], z: Any) -> Expr:
    """The series pFq(upper; lower; z), for the `series` of a family.

    >>> from opfamilies import n, x
    >>> hyper([-n], [], x).summand()
    x**k*RisingFactorial(-n, k)/factorial(k)
    """
    return Series(Tuple(*upper), Tuple(*lower), S(z, strict=True), S.Zero)


def qhyper(upper: Iterable[Any], lower: Iterable[Any], q: Any, z: Any) -> Expr:
    """The basic series r-phi-s(upper; lower; q, z) of Gasper and Rahman.

    >>> from sympy.abc import a, q, z
    >>> qhyper([a], [], q, z).summand()
    z**k*qpochhammer(a, q, k)/qpochhammer(q, q, k)
    """
    return Series(Tuple(*upper), Tuple(*lower), S(z, strict=True), S(q, strict=True))


def with_our_series(expr: Expr) -> Expr:
    """SymPy's own `hyper` may be used in a declaration too."""
    return expr.replace(sympy.hyper, hyper) if expr.has(sympy.hyper) else expr


def summand_of(expr: Expr) -> Expr:
    """The k-th term of a product with one series in it. Anything else is a term already."""
    return Mul(*(f.summand() if isinstance(f, Series) else f for f in Mul.make_args(expr)))
