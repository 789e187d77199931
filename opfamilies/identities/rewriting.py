"""Functions that we read through others: each becomes a term, a sum, or a choice between such."""

from collections.abc import Callable
from typing import Any

import sympy
from sympy import (
    Add,
    Dummy,
    Eq,
    Expr,
    I,
    Mod,
    Mul,
    Piecewise,
    Pow,
    Rational,
    S,
    Sum,
    acos,
    asin,
    atan,
    binomial,
    cos,
    exp,
    factorial,
    floor,
    gamma,
    log,
    oo,
    pi,
    rf,
    sin,
    sqrt,
)

from ..caches import cached
from ..measures.conditions import qlog
from ..notation.assembly import joined_powers
from ..qfunctions import qpochhammer

_GOLDEN = (1 + sqrt(5)) / 2, (1 - sqrt(5)) / 2


def _double_factorial(j: Expr) -> Expr:
    odd = 2 ** ((j + 1) / 2) * rf(S.Half, (j + 1) / 2)
    return Piecewise((2 ** (j / 2) * factorial(j / 2), Eq(Mod(j, 2), 0)), (odd, True))


def _harmonic(j: Expr, power: Expr = S.One) -> Expr:
    i = Dummy("i", integer=True)
    return Sum(i**-power, (i, 1, j))


def _turn(angle: Expr) -> Expr:
    """exp(I angle), with roots of unity and inverse sines in radicals."""
    factors = []
    for part in Add.make_args(angle.expand()):
        c, rest = part.as_coeff_Mul(rational=True)
        arcs = [f for f in Mul.make_args(rest) if f is pi or isinstance(f, acos | asin | atan)]
        count = rest / arcs[0] if arcs else S.NaN
        if count.is_integer and (12 * c if arcs[0] is pi else c).is_Integer:
            unit, times = (c * pi, count) if arcs[0] is pi else (arcs[0], c * count)
            factors.append((cos(unit) + I * sin(unit)).expand() ** times)
        else:
            factors.append(exp(I * part))
    return Mul(*factors)


# Each holds at integers, where SymPy defines these functions.
_OF_INTEGERS: dict[type, Callable[..., Expr]] = {
    sympy.catalan: lambda j: binomial(2 * j, j) / (j + 1),
    sympy.factorial2: _double_factorial,
    sympy.fibonacci: lambda j: (_GOLDEN[0] ** j - _GOLDEN[1] ** j) / sqrt(5),
    sympy.lucas: lambda j: _GOLDEN[0] ** j + _GOLDEN[1] ** j,
    sympy.harmonic: _harmonic,
    sympy.KroneckerDelta: lambda i, j: Piecewise((1, Eq(i, j)), (0, True)),
    sympy.sign: lambda j: Piecewise((1, j > 0), (-1, j < 0), (0, True)),
}
_EVERYWHERE: dict[type, Callable[..., Expr]] = {
    sympy.beta: lambda a, b: gamma(a) * gamma(b) / gamma(a + b),
    sympy.cos: lambda z: (_turn(z) + _turn(-z)) / 2,
    sympy.sin: lambda z: (_turn(z) - _turn(-z)) / (2 * I),
    sympy.tan: lambda z: -I * (_turn(2 * z) - 1) / (_turn(2 * z) + 1),
    sympy.cot: lambda z: I * (_turn(2 * z) + 1) / (_turn(2 * z) - 1),
    sympy.sec: lambda z: 2 / (_turn(z) + _turn(-z)),
    sympy.csc: lambda z: 2 * I / (_turn(z) - _turn(-z)),
    sympy.cosh: lambda z: (exp(z) + exp(-z)) / 2,
    sympy.sinh: lambda z: (exp(z) - exp(-z)) / 2,
    sympy.tanh: lambda z: (exp(2 * z) - 1) / (exp(2 * z) + 1),
    sympy.exp: lambda z: _turn(z / I) if z.has(pi, acos, asin, atan) else exp(z),
}


def rewritten(expr: Expr) -> Expr:
    """The expression without the functions that we know only through others.

    >>> k = sympy.Symbol("k", integer=True)
    >>> rewritten(sympy.catalan(k) * cos(pi * k / 2))
    (I**k/2 + (-I)**k/2)*binomial(2*k, k)/(k + 1)
    """

    def rewrite(f: Any) -> Expr:
        if isinstance(f, Pow):
            return Piecewise((1, Eq(f.exp, 0)), (0, f.exp > 0), (S.NaN, True))
        if isinstance(f, qpochhammer):
            return _infinite_product(*f.args[:2])
        return (_EVERYWHERE | _OF_INTEGERS)[type(f)](*f.args)

    def is_known(f: Any) -> bool:
        if type(f) in _OF_INTEGERS:
            return all(arg.is_integer for arg in f.args) and (
                len(f.args) == 1 or type(f) is not sympy.fibonacci
            )
        if isinstance(f, Pow):
            return bool(f.base == 0 and f.exp.is_integer)
        return type(f) in _EVERYWHERE or (isinstance(f, qpochhammer) and f.args[2] is oo)

    return expr.replace(is_known, rewrite)


def q_exponent(value: Expr, q: Expr) -> Expr:
    """The integer-valued part e of value = rest * q^e."""
    root, step = q.as_base_exp() if q.is_Pow else (q, S.One)
    total = S.Zero
    for factor in Mul.make_args(value):
        base, e = factor.as_base_exp()
        scale = (
            1 / step
            if base == root
            else qlog(base, q)
            if base.is_number and q.is_number and e.free_symbols
            else S.NaN
        )
        for part in Add.make_args((e * scale).expand()) if scale.is_Rational else ():
            total += floor(part) if part.is_Rational else part if part.is_integer else 0
    return total


@cached(256)
def _infinite_product(a: Expr, q: Expr) -> Expr:
    """(a q^j; q)_oo as (a; q)_oo/(a; q)_j, so that similar products share one constant."""
    count = q_exponent(a, q)
    rest = joined_powers((a / q**count).expand(power_base=False, mul=False))
    size = abs(rest.as_coeff_Mul()[0])
    if q.is_Rational and 0 < abs(q) < 1 and size.is_Rational and size != 0:
        steps = int(floor(log(size) / log(abs(q)) + Rational(1, 10**9)))  # then |q| < size <= 1
        rest, count = rest / q**steps, count + steps
    if rest == 1:  # (1; q)_oo is 0
        rest, count = q, count - 1
    return qpochhammer(rest, q, oo) / qpochhammer(rest, q, count)
