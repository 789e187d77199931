"""The functions that typed text may call, and guards against what SymPy would work out at once."""

import math
from collections.abc import Callable

import sympy
from sympy import Expr, Rational, gamma

from ..bounds import limits
from ..errors import ParameterError
from ..expressions import is_finite
from ..qfunctions import qbinomial, qpochhammer
from ..variables import choose

_OF_ONE = "exp log sin cos tan cot sinh cosh tanh acos asin atan floor ceiling factorial factorial2"
# The number of arguments, and the function. Mathematica's names differ in case alone, or are
# listed.
FUNCTIONS: dict[str, tuple[int, Callable[..., Expr]]] = {
    **{name: (1, getattr(sympy, name)) for name in _OF_ONE.split()},
    **{name.capitalize(): (1, getattr(sympy, name)) for name in _OF_ONE.split()},
    **dict.fromkeys(("binomial", "binom", "Binomial"), (2, choose)),
    **dict.fromkeys(("rf", "pochhammer", "Pochhammer", "RisingFactorial"), (2, sympy.rf)),
    **dict.fromkeys(("ff", "FallingFactorial", "FactorialPower"), (2, sympy.ff)),
    **dict.fromkeys(("gamma", "Gamma", "GAMMA"), (1, gamma)),
    **dict.fromkeys(("qpochhammer", "qp", "QPochhammer"), (3, qpochhammer)),
    **dict.fromkeys(("qbinomial", "QBinomial"), (3, qbinomial)),
    **dict.fromkeys(("beta", "Beta"), (2, lambda a, b: gamma(a) * gamma(b) / gamma(a + b))),
    **dict.fromkeys(("min", "Min"), (2, sympy.Min)),
    **dict.fromkeys(("max", "Max"), (2, sympy.Max)),
    **dict.fromkeys(("abs", "Abs"), (1, sympy.Abs)),
    **dict.fromkeys(("catalan", "CatalanNumber"), (1, sympy.catalan)),
    **dict.fromkeys(("fibonacci", "Fibonacci"), (1, sympy.fibonacci)),
    **dict.fromkeys(("lucas", "LucasL"), (1, sympy.lucas)),
    **dict.fromkeys(("harmonic", "HarmonicNumber"), (1, sympy.harmonic)),
    **dict.fromkeys(("besselj", "BesselJ"), (2, sympy.besselj)),
    **dict.fromkeys(("besseli", "BesselI"), (2, sympy.besseli)),
    "ln": (1, sympy.log),
    "ceil": (1, sympy.ceiling),
    "doublefactorial": (1, sympy.factorial2),
    "KroneckerDelta": (2, sympy.KroneckerDelta),
    "Mod": (2, sympy.Mod),
    "Rational": (2, lambda p, q: p / q),
}
_UNEVALUATED = sympy.Sum, sympy.Product, sympy.Limit, sympy.Derivative


def _digits(value: Expr) -> float:
    return max((math.log10(max(abs(r.p), r.q)) for r in value.atoms(Rational)), default=0)


def finite(value: Expr) -> Expr:
    if not is_finite(value) or value in (sympy.oo, -sympy.oo):
        raise ArithmeticError
    limits.require("typed_digits", _digits(value), "the number of digits")
    return value


def require_modest(value: Expr, what: str) -> float:
    """SymPy works out factorials and powers of numbers at once, and even of parts of sums."""
    parts = [
        term.as_independent(*term.free_symbols)[0] if term.free_symbols else term
        for term in sympy.Add.make_args(value)
    ]
    numbers = [part for part in parts if part.is_number and not part.has(*_UNEVALUATED)]
    size = max((abs(complex(part.evalf(3))) for part in numbers), default=1)
    limits.require("exponent", size, what)
    return size


def raised(base: Expr, exponent: Expr) -> Expr:
    if base.is_Rational and exponent.is_Integer:
        limits.require(
            "typed_digits", _digits(base) * min(abs(int(exponent)), 10**18), "the number of digits"
        )
    else:
        size = require_modest(exponent, "an exponent")
        limits.require(
            "typed_digits",
            _digits(base) * max(size, 1 if exponent.is_Integer else 20),
            "the number of digits",
        )
    return finite(base**exponent)


def called(name: str, arguments: list[Expr]) -> Expr:
    count, function = FUNCTIONS[name]
    if function is qpochhammer and len(arguments) == 2:
        arguments = [*arguments, sympy.oo]
    if function in (sympy.Min, sympy.Max) or (function is sympy.harmonic and len(arguments) == 2):
        count = len(arguments)
    if len(arguments) != count:
        raise ParameterError(f"{name} takes {count} argument(s), and was given {len(arguments)}")
    if any(
        u.is_infinite and (i != 2 or function is not qpochhammer) for i, u in enumerate(arguments)
    ):
        raise ArithmeticError
    sizes = [0 if u is sympy.oo else require_modest(u, f"an argument of {name}") for u in arguments]
    if (
        function in (choose, sympy.rf, sympy.ff, qpochhammer, qbinomial, sympy.harmonic)
        and count > 1
    ):
        i = 2 if function is qpochhammer else 1
        if arguments[i].is_number:  # the product is multiplied out here and now
            limits.require("band", sizes[i], f"the length in {name}")
            growth = sizes[i] ** (count - 1) * max(map(_digits, arguments))
            limits.require("typed_digits", growth, "the number of digits")
    return finite(function(*arguments))
