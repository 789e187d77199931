"""The symbols in which results are written, and how users' numbers become exact."""

from collections.abc import Iterable
from fractions import Fraction
from numbers import Integral
from typing import Any

import mpmath
import sympy
from sympy import Dummy, Expr, Float, Rational, Symbol

from .bounds import limits
from .errors import ParameterError

n, m, k, x, s = sympy.symbols("n m k x s")

# Fixed indices keep the stand-ins equal across processes, and so across pickles.
_STAND_INS = {v: Dummy(v.name, dummy_index=i + 1) for i, v in enumerate((n, m, k, x, s))}


def choose(top: Expr, bottom: Expr) -> Expr:
    """binomial(top, bottom), where `bottom` stands for an integer.

    SymPy takes binomial(-2, k) for infinite, since a plain k might not be one.
    """
    if top.is_integer and top.is_negative and bottom.free_symbols:
        return (-1) ** bottom * sympy.binomial(bottom - top - 1, bottom)
    return sympy.binomial(top, bottom)


def stand_in(variable: Symbol) -> Symbol:
    """A symbol that looks like `variable` and that no user's expression contains."""
    return _STAND_INS[variable]


def unless_taken(variable: Symbol, expressions: Iterable[Expr]) -> Symbol:
    """`variable`, or its stand-in if the expressions use that name for something else."""
    taken = any(v.name == variable.name for e in expressions for v in e.free_symbols)
    return stand_in(variable) if taken else variable


def with_plain(expression: Expr, variables: Iterable[Symbol]) -> Expr:
    """Read a namesake such as `Symbol("n", integer=True)` as our plain symbol."""
    plain = {v.name: v for v in variables}
    return expression.xreplace(
        {v: plain[v.name] for v in expression.free_symbols if type(v) is Symbol and v.name in plain}
    )


def exact(value: Any, what: str) -> Expr:
    """`value` as a finite SymPy expression, with floats read as written (0.1 is 1/10)."""
    if isinstance(value, Expr):
        floats = value.atoms(Float)
        result = value.xreplace({f: _as_written(f, what) for f in floats}) if floats else value
    elif isinstance(value, bool):
        raise ParameterError(f"{what} must be a number or a SymPy expression, not {value}")
    elif isinstance(value, Integral):
        return sympy.Integer(int(value))
    elif isinstance(value, complex | mpmath.mpc):
        return exact(value.real, what) + sympy.I * exact(value.imag, what)
    elif hasattr(value, "as_integer_ratio") or isinstance(value, mpmath.mpf):
        return _as_written(value, what)
    else:
        raise ParameterError(f"{what} must be a number or a SymPy expression, not {value!r}")
    if result is sympy.nan or (result.is_Atom and result.is_infinite):
        raise ParameterError(f"{what} must be finite, not {value}")
    return result


def _as_written(value: Any, what: str) -> Rational:
    if isinstance(value, Fraction):
        return Rational(value.numerator, value.denominator)
    # A SymPy Float made from a Python float prints 15 digits; the float knows what was typed.
    text = repr(float(value)) if isinstance(value, Float) and value == float(value) else str(value)
    try:
        limits.require("digits", abs(int(text.lower().partition("e")[2] or 0)), f"size of {what}")
        return Rational(Fraction(text))
    except ValueError as error:
        if type(error) is not ValueError:
            raise
        raise ParameterError(f"{what} must be finite, not {value}") from None


def checked_base(q: Expr) -> Expr:
    """`q`, unless no q-series can have that base."""
    if q.is_number:
        value = complex(q.evalf(30))
        if q == 0:
            raise ParameterError("q must not be 0")
        if abs(abs(value) - 1) < 1e-15:
            turns = (sympy.arg(q) / sympy.pi).evalf(60)
            order = Fraction(str(turns)).limit_denominator(10**6)
            if abs(abs(q).evalf(60) - 1) + abs(turns - order) < 1e-50:
                raise ParameterError(f"q must not be {q}: at a root of unity (q; q)_k vanishes")
    return q


def whole(value: Any, what: str) -> int:
    """`value` as an int; 100.0 counts as 100."""
    number = exact(value, what)
    if not number.is_Integer:
        raise ParameterError(f"{what} must be an integer, not {value}")
    return int(number)
