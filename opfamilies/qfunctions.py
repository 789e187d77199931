"""The q-shifted factorial and the q-binomial coefficient as SymPy functions."""

from typing import Any

import mpmath
from sympy import Expr, Function, Mul, S, oo

from .bounds import limits
from .caches import cached
from .errors import Undefined
from .pickling import PublicFunction


def runtime_call(printer: Any, name: str, *arguments: Any) -> str:
    """Code for `lambdify`, which imports the function."""
    function = printer._module_format(f"opfamilies.numeric.lambdified.{name}")
    return f"{function}({', '.join(printer._print(S(u)) for u in arguments)})"


class _QFunction(PublicFunction, Function):
    """How both functions go to other systems, where they have the same name and arguments."""

    foreign: str

    def _numpycode(self, printer: Any) -> str:
        return runtime_call(printer, f"numpy_{type(self).__name__}", *self.args)

    def _mpmathcode(self, printer: Any) -> str:
        return runtime_call(printer, f"mpmath_{type(self).__name__}", *self.args)

    _pythoncode = _mpmathcode

    def _mcode(self, printer: Any) -> str:
        arguments = self.args[:2] if self.args[2] is oo else self.args
        return f"{self.foreign}[{printer.stringify(arguments, ', ')}]"

    def _maple(self, printer: Any) -> str:
        return f"QDifferenceEquations:-{self.foreign}({printer.stringify(self.args, ', ')})"


class qpochhammer(_QFunction):
    """The q-shifted factorial (a; q)_k = (1 - a)(1 - aq)...(1 - aq^(k-1)); k may be `oo`.

    >>> from sympy.abc import a, q
    >>> qpochhammer(a, q, 2)
    (1 - a)*(-a*q + 1)
    """

    nargs, foreign = 3, "QPochhammer"

    @classmethod
    def eval(cls, a: Expr, q: Expr, length: Expr) -> Expr | None:
        if a is S.Zero:
            return S.One
        if not length.is_Integer:
            return None
        limits.require("polynomial_degree", abs(int(length)), "the length of a q-shifted factorial")
        if length >= 0:
            return Mul(*(1 - a * q**i for i in range(length)))
        return 1 / Mul(*(1 - a * q**i for i in range(length, 0)))

    def _eval_evalf(self, prec: int) -> Expr | None:
        a, q, length = self.args
        if self.free_symbols:
            return None
        with mpmath.workprec(prec + 20):
            a, q = a._to_mpmath(prec + 20), q._to_mpmath(prec + 20)
            size = mpmath.inf if length is oo else length._to_mpmath(prec + 20)
            return Expr._from_mpmath(numeric_qpochhammer(a, q, size), prec)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        a, q, length = (printer._print(arg) for arg in self.args)
        return rf"\left({a}; {q}\right)_{{{length}}}" + (f"^{{{exp}}}" if exp else "")


class qbinomial(_QFunction):
    """The q-binomial coefficient (q^(n-k+1); q)_k / (q; q)_k, which is 0 for k < 0.

    >>> qbinomial(4, 2, 2)
    35
    """

    nargs, foreign = 3, "QBinomial"

    @classmethod
    def eval(cls, top: Expr, bottom: Expr, q: Expr) -> Expr | None:
        if not bottom.is_Integer:
            return None
        if bottom < 0:
            return S.Zero
        return qpochhammer(q ** (top - bottom + 1), q, bottom) / qpochhammer(q, q, bottom)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        top, bottom, q = (printer._print(arg) for arg in self.args)
        power = f"^{{{exp}}}" if exp else ""
        return rf"\genfrac{{[}}{{]}}{{0pt}}{{}}{{{top}}}{{{bottom}}}_{{{q}}}{power}"


def numeric_qpochhammer(a: Any, q: Any, length: Any) -> Any:
    """(a; q)_length for mpmath numbers, at the current precision."""
    if mpmath.isinf(length):
        return _infinite_product(a, q)
    if not mpmath.isint(length):
        return _infinite_product(a, q) / _infinite_product(a * q**length, q)
    if length < 0:
        return 1 / numeric_qpochhammer(a * q**length, q, -length)
    product = mpmath.mpf(1)
    for _ in range(int(length)):
        product *= 1 - a
        a *= q
    return product


def _infinite_product(a: Any, q: Any) -> Any:
    """Multiply out until a is small, then use Euler's series, which converges like q^(k^2)."""
    if abs(q) >= 1:
        raise Undefined("(a; q)_oo needs |q| < 1")
    one, size, rate = mpmath.mpf(1), abs(a), abs(q)
    product, small = one, (1 - rate) / 2
    while size > small:
        product, a, size = product * (one - a), a * q, size * rate
    if not size:
        return product
    magnitude, prec = mpmath.mag(size), mpmath.mp.prec
    total = mpmath.mpf(0)
    for i, (c, own) in reversed(list(enumerate(_euler_coefficients(q, prec)))):
        if total or own + i * magnitude > -prec:
            total = total * a + c
    return product * total


@cached(16)
def _euler_coefficients(q: Any, prec: int) -> list[tuple[Any, int]]:
    """Those of (a; q)_oo in a that matter for |a| <= (1 - |q|)/2, with their magnitudes."""
    found, c, power = [], mpmath.mpf(1), mpmath.mpf(1)
    reach = size = (1 - abs(q)) / 2
    while abs(c) * size > mpmath.eps * reach / 4:
        found.append((c, mpmath.mag(c)))
        c, power, size = c * power / (power * q - 1), power * q, size * reach
    return found
