"""The symbols in which results are written, and how users' numbers become exact."""

import random
from collections.abc import Callable, Iterable
from fractions import Fraction
from math import ceil, log10
from numbers import Integral
from typing import Any

import mpmath
import sympy
from sympy import Dummy, Expr, Float, Rational, Symbol

from .bounds import limits
from .caches import cached
from .errors import ParameterError
from .expressions import is_plain, name_of, subexpressions, symbols_in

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


def unused(name: str, taken: Iterable[Symbol]) -> Symbol:
    """The symbol of that name; or of that name with a number, if it is taken."""
    names = {v.name for v in taken}
    return Symbol(next(u for i in range(len(names) + 1) if (u := name + str(i or "")) not in names))


def with_plain(expression: Expr, variables: Iterable[Symbol]) -> Expr:
    """Read a namesake such as `Symbol("n", integer=True)` as our plain symbol."""
    plain = {v.name: v for v in variables}
    own = [v for v in symbols_in(expression) if type(v) is Symbol and plain.get(v.name, v) != v]
    return expression.xreplace({v: plain[v.name] for v in own})


def exact(value: Any, what: str) -> Expr:
    """`value` as a finite SymPy expression, with floats read as written (0.1 is 1/10)."""
    if isinstance(value, Expr):
        floats = [part for part in subexpressions(value) if type(part) is Float]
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


def binary(value: Any) -> tuple[int, int]:
    """The mantissa and the exponent of an mpf, as Python's integers even if gmpy2 is in use."""
    mantissa, exponent = value.man_exp
    return (-1 if value < 0 else 1) * abs(int(mantissa)), int(exponent)


def _as_written(value: Any, what: str) -> Rational:
    if isinstance(value, Fraction):
        return Rational(value.numerator, value.denominator)
    if isinstance(value, Float):
        value = mpmath.mp.make_mpf(value._mpf_)
    if isinstance(value, mpmath.mpf) and mpmath.isfinite(value):
        return _shortest_decimal(value, what)
    text = str(value)
    if not text[-1].isdigit():
        raise ParameterError(f"{what} must be finite, not {value}")
    limits.require("digits", abs(int(text.lower().partition("e")[2] or 0)), f"size of {what}")
    return Rational(Fraction(text))


def _shortest_decimal(value: Any, what: str) -> Rational:
    """The decimal that was typed, at the number's own precision and not at the working one."""
    mantissa, exponent = binary(value)
    size = mantissa.bit_length()
    limits.require("digits", 0.3 * max(size, abs(exponent + size)), f"size of {what}")
    exactly = Fraction(mantissa) * Fraction(2) ** exponent
    bits = max(size, min(mpmath.mp.prec, 53))
    if size < bits - 12:  # so many zeros at the end are no accident
        return Rational(exactly)
    for digits in range(int(bits * log10(2)) - 1, int(bits * log10(2)) + 4):
        decimal = round(exactly, digits - ceil((exponent + size) * log10(2)))
        if mpmath.fdiv(decimal.numerator, decimal.denominator, prec=bits) == value:
            return Rational(decimal)
    return Rational(exactly)


@cached(1024)
def sample(symbol: Expr, trial: int) -> Expr:
    """An irregular value that the symbol's assumptions allow; the same for the same name.

    Trial 0 lies in (0, 1), 1 further out, 2 is negative and 3 complex, each where it may be.
    """
    draw = random.Random(f"{name_of(symbol)} {trial}")
    size = Rational(draw.randrange(300_000, 800_000) + 1_000_003 * (trial == 1), 1_000_003)
    if is_plain(symbol) and trial < 3:
        return -size if trial == 2 else size
    if symbol.is_zero:
        return sympy.S.Zero
    if symbol.is_integer:
        size = sympy.Integer(draw.randrange(10, 20) * 2 + int(bool(symbol.is_odd)))
        return (
            -size if symbol.is_nonpositive else sympy.nextprime(size) if symbol.is_prime else size
        )
    if symbol.is_imaginary:
        return sympy.I * size * (-1) ** trial
    if symbol.is_real is False or (trial == 3 and not symbol.is_real):
        return -size + sympy.I * Rational(draw.randrange(-4_000_000, 4_000_000), 1_000_003)
    return -size if symbol.is_nonpositive or (trial > 1 and not symbol.is_nonnegative) else size


def require_distinct_names(*expressions: Any) -> None:
    """Refuse two symbols that print alike, such as n and Symbol("n", integer=True)."""
    seen: dict[str, Symbol] = {}
    for symbol in sympy.Tuple(*expressions).free_symbols:
        if type(symbol) is Symbol and seen.setdefault(symbol.name, symbol) != symbol:
            raise ParameterError(
                f"there are two different symbols called {symbol}, with different assumptions; "
                "use one of them throughout"
            )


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


def substitution(args: tuple, options: dict[str, Any]) -> Callable[[Any], Any]:
    """What SymPy's `subs` would do with these arguments, with floats read as written."""
    try:
        given = (
            [args] if len(args) == 2 else args[0].items() if hasattr(args[0], "items") else args[0]
        )
        pairs = [
            (Symbol(old) if isinstance(old, str) else exact(old, "a symbol"), exact(new, str(old)))
            for old, new in given
        ]
    except (TypeError, IndexError, ValueError) as error:
        if isinstance(error, ParameterError):
            raise
        raise ParameterError("subs takes old and new, a dictionary, or a list of pairs") from None
    changes = dict(pairs) if hasattr(args[0], "items") else pairs
    return lambda expr: expr.subs(changes, **options)
