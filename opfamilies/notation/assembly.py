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
    rest = [arg for arg in flat if not arg.is_Rational]
    rest.sort(key=_CANONICAL)
    constant = reduce(add if kind is Add else mul, numbers) if numbers else kind.identity
    return kind._from_args(rest if constant is kind.identity else [constant, *rest], True)


def scaled(constant: Expr, monomial: Expr) -> Expr:
    """With the number put in front; that is SymPy's form if there is no other, and it is not 1."""
    if monomial is S.One:
        return constant
    return Mul._from_args((constant, *(monomial.args if monomial.is_Mul else (monomial,))), True)


def power(base: Expr, exponent: Expr) -> Expr:
    """base**exponent."""
    if exponent is S.One or (base is S.One and exponent.is_Symbol):
        return base
    is_plain = base.is_Symbol or (
        (base.is_Add or isinstance(base, _FACTORIALS)) and not base.is_number
    )
    is_special = exponent.is_number and not (exponent.is_Rational and exponent.p)
    return Pow(base, exponent, evaluate=is_special or not is_plain)


def summed(*parts: Expr) -> Expr:
    """`Add(*parts)`."""
    flat = [arg for part in parts for arg in (part.args if part.is_Add else (part,))]
    terms = [term for term in flat if not term.is_Rational]
    units = {
        term.args[bool(term.args[0].is_Rational) :] if term.is_Mul else (term,) for term in terms
    }
    if len(units) < len(terms) or not all(map(_is_plain_unit, units)):
        return Add(*parts)
    return assembled(Add, *flat)


def _is_plain_unit(factors: tuple) -> bool:
    """Not a float or infinite; nor a sum with a number in front, which SymPy would distribute."""
    first = factors[0]
    is_sum = first.is_Add and len(factors) == 1
    return not (is_sum or first.is_Number or first is S.ComplexInfinity)


def multiplied(*parts: Expr) -> Expr:
    """`Mul(*parts)`. If no base is repeated, SymPy sees only the powers of numbers.

    >>> from sympy.abc import a, n
    >>> multiplied(2**n, a + 1, 3**n, a * n)
    6**n*a*n*(a + 1)
    """
    flat = [arg for part in parts for arg in (part.args if part.is_Mul else (part,))]
    flat = [f for f in flat if f is not S.One]
    if len(flat) == 1:
        return flat[0]
    bases = [f.base if f.is_Pow else f for f in flat]
    inert = [f for f, base in zip(flat, bases) if _stands_alone(base)]
    numbers = [f for f, base in zip(flat, bases) if base.is_Rational or base is S.ImaginaryUnit]
    distinct = {f.base if f.is_Pow else f for f in inert}
    if len(inert) + len(numbers) < len(flat) or len(distinct) < len(inert):
        return Mul(*parts)
    if not inert or (len(inert) == 1 and inert[0].is_Add):  # a number is distributed over it
        return Mul(*parts)
    merged = Mul(*numbers) if all(f.is_Atom for f in numbers) else Mul(*Mul.flatten(numbers)[0])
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


_BUILDERS: dict[type, Callable[..., Basic]] = {Add: summed, Mul: multiplied, Pow: power}
