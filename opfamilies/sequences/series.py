"""Hypergeometric and basic hypergeometric series, as they appear in declarations."""

from collections.abc import Iterable
from typing import Any

import sympy
from sympy import Add, Expr, Mul, S, Symbol, Tuple, factorial, rf

from ..bounds import limits
from ..errors import ParameterError
from ..notation.assembly import applied, multiplied, power
from ..notation.systems import call, like
from ..pickling import call_of
from ..qfunctions import qpochhammer
from ..variables import exact, k, unless_taken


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
        (upper, lower, z, q), k = self.args, S(k)
        if q is S.Zero:
            top, bottom = ([applied(rf, a, k) for a in side] for side in (upper, lower))
            last = applied(factorial, k) if k.is_Symbol else factorial(k)
            below = [power(f, S.NegativeOne) for f in (*bottom, last)]
            return multiplied(*top, power(z, k), *below)
        top, bottom = ([qpochhammer(a, q, k) for a in side] for side in (upper, (*lower, q)))
        excess = len(lower) + 1 - len(upper)
        balance = [(-1) ** (excess % 2 * k) * q ** (excess * k * (k - 1) / 2)] if excess else []
        return multiplied(*top, power(z, k), *balance, *(power(f, S.NegativeOne) for f in bottom))

    def doit(self, **hints: Any) -> Expr:
        """Summed, if an upper parameter shows where it ends."""
        upper, _, _, q = self.args
        ends = [
            j
            for a in upper
            for j in range(limits.degree)
            if (a + j if q == 0 else a * q**j - 1) == 0
        ]
        if not ends:
            return self
        return Add(*(self.summand(S(j)).doit() for j in range(min(ends) + 1)))

    def _eval_evalf(self, prec: int) -> Expr | None:
        summed = self.doit()
        return None if summed is self else summed._eval_evalf(prec)

    def _mcode(self, printer: Any) -> str:
        upper, lower, z, q = self.args
        if q is S.Zero:
            return str(like(printer)._print(sympy.hyper(upper, lower, z)))
        return call(like(printer), "QHypergeometricPFQ", list(upper), list(lower), q, z)

    def _maple(self, printer: Any) -> str:
        """Maple has no basic series. A factor (q^-n; q)_k ends the sum at n."""
        upper, _, _, q = self.args
        if q is S.Zero:
            return self._mcode(printer)
        index = unless_taken(k, [self])
        ends = [-a.exp for a in upper if a.is_Pow and a.base == q and (-a.exp).is_Symbol]
        last = next((end for end in ends if end.name == "n" or end.is_integer), S.Infinity)
        return str(like(printer)._print(sympy.Sum(self.summand(index), (index, 0, last))))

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


def _parameters(values: Any) -> Tuple:
    if not isinstance(values, Iterable | Tuple):
        raise ParameterError(f"the parameters of a series must be a list, not {values!r}")
    return Tuple(*(exact(value, "a parameter of a series") for value in values))


def hyper(upper: Iterable[Any], lower: Iterable[Any], z: Any) -> Expr:
    """The series pFq(upper; lower; z), for the `series` of a family.

    >>> from opfamilies import n, x
    >>> hyper([-n], [], x).summand()
    x**k*RisingFactorial(-n, k)/factorial(k)
    """
    return Series(_parameters(upper), _parameters(lower), exact(z, "the argument"), S.Zero)


def qhyper(upper: Iterable[Any], lower: Iterable[Any], q: Any, z: Any) -> Expr:
    """The basic series r-phi-s(upper; lower; q, z) of Gasper and Rahman.

    >>> from sympy.abc import a, q, z
    >>> qhyper([a], [], q, z).summand()
    z**k*qpochhammer(a, q, k)/qpochhammer(q, q, k)
    """
    return Series(_parameters(upper), _parameters(lower), exact(z, "the argument"), exact(q, "q"))


def with_our_series(expr: Expr) -> Expr:
    """SymPy's own `hyper` may be used in a declaration too."""
    return expr.replace(sympy.hyper, hyper) if expr.has(sympy.hyper) else expr


def summand_of(expr: Expr) -> Expr:
    """The k-th term of a product with one series in it. Anything else is a term already."""
    return multiplied(*(f.summand() if isinstance(f, Series) else f for f in Mul.make_args(expr)))
