"""The sums and products that SymPy would build, without its search for parts that combine.

That search, and the questions about assumptions that it asks, would be most of the time spent on
writing a formula.
"""

from collections.abc import Callable, Mapping
from functools import cmp_to_key, reduce
from operator import add, is_not, mul
from typing import Any

from sympy import Add, Basic, Expr, Mul, Pow, S, exp, gamma
from sympy.functions.combinatorial.factorials import CombinatorialFunction

from ..qfunctions import qpochhammer

_CANONICAL = cmp_to_key(Basic.compare)
_FACTORIALS = CombinatorialFunction, gamma, qpochhammer


def assembled(kind: type[Add] | type[Mul], *parts: Expr) -> Expr:
    """For parts of which only the rational numbers combine."""
    flat = [arg for part in parts for arg in (part.args if type(part) is kind else (part,))]
    numbers = [arg for arg in flat if arg.is_Rational]
    rest = sorted((arg for arg in flat if not arg.is_Rational), key=_CANONICAL)
    constant = reduce(add if kind is Add else mul, numbers) if numbers else kind.identity
    return kind._from_args(rest if constant is kind.identity else [constant, *rest], True)


def power(base: Expr, exponent: Expr) -> Expr:
    """base**exponent."""
    if exponent is S.One:
        return base
    is_plain = base.is_Symbol or (
        (base.is_Add or isinstance(base, _FACTORIALS)) and not base.is_number
    )
    is_special = exponent.is_number and not (exponent.is_Rational and exponent.p)
    return Pow(base, exponent, evaluate=is_special or not is_plain)


def multiplied(*parts: Expr) -> Expr:
    """`Mul(*parts)`. If no base is repeated, SymPy sees only the powers of numbers.

    >>> from sympy.abc import a, n
    >>> multiplied(2**n, a + 1, 3**n, a * n)
    6**n*a*n*(a + 1)
    """
    flat = [arg for part in parts for arg in (part.args if part.is_Mul else (part,))]
    bases = [f.base if f.is_Pow else f for f in flat]
    inert = [f for f, base in zip(flat, bases) if _stands_alone(base)]
    numbers = [f for f, base in zip(flat, bases) if base.is_Rational or base is S.ImaginaryUnit]
    distinct = {f.base if f.is_Pow else f for f in inert}
    # A number would be distributed over a lone sum.
    if len(inert) + len(numbers) < len(flat) or not 1 < len(inert) == len(distinct):
        return Mul(*parts)
    merged = numbers[0] if len(numbers) == 1 else Mul(*numbers)
    return Mul(*parts) if merged is S.Zero else assembled(Mul, merged, *inert)


def _stands_alone(base: Expr) -> bool:
    """exp(a) is a power of e, and a power of a product may fall apart."""
    if base.is_Atom:
        return bool(base.is_Symbol)
    return bool(base.is_Add or not (base.is_Mul or base.is_Pow or isinstance(base, exp)))


def replaced(expr: Any, values: Mapping[Any, Any]) -> Any:
    """`expr.xreplace(values)`.

    >>> from sympy.abc import a, b, n
    >>> replaced(a**n * b**n * (a + 1), {b: a})
    a**(2*n)*(a + 1)
    """
    done = {old: S(new) for old, new in values.items() if old is not new}

    def image(node: Basic) -> Basic:
        found = done.get(node)
        if found is None:
            found = node
            if args := node.args:
                moved = list(map(image, args))
                if any(map(is_not, moved, args)):
                    found = _BUILDERS.get(type(node), node.func)(*moved)
                done[node] = found
        return found

    return image(expr) if done else expr


_BUILDERS: dict[type, Callable[..., Basic]] = {Mul: multiplied, Pow: power}
