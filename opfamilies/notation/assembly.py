"""The sums and products that SymPy would build, without its search for parts that combine.

That search, and the questions about assumptions that it asks, would be most of the time spent on
writing a formula.
"""

from collections.abc import Callable, Mapping
from functools import reduce
from operator import add, is_not, mul
from typing import Any

from sympy import Add, Basic, E, Expr, Mul, Pow, S, exp, gamma
from sympy.core.basic import ordering_of_classes
from sympy.functions.combinatorial.factorials import CombinatorialFunction

from ..caches import cached
from ..expressions import symbols_in
from ..qfunctions import qpochhammer

_FACTORIALS = CombinatorialFunction, gamma, qpochhammer


@cached(256)
def _rank(kind: type) -> tuple[int, str]:
    name = kind.__name__
    return (ordering_of_classes.index(name) if name in ordering_of_classes else 1000), name


@cached(8192)
def _canonical(expr: Basic) -> tuple:
    """A key for the order of `Basic.compare`, which would walk both trees for each pair."""
    content = expr._hashable_content()
    parts = [_canonical(part) if isinstance(part, Basic) else part for part in content]
    return _rank(type(expr)), len(content), *parts


def assembled(kind: type[Add] | type[Mul], *parts: Expr) -> Expr:
    """For parts of which only the rational numbers combine."""
    numbers: list[Expr] = []
    rest: list[Expr] = []
    for part in parts:
        for arg in part.args if type(part) is kind else (part,):
            (numbers if arg.is_Rational else rest).append(arg)
    if len(rest) > 1:
        rest.sort(key=_canonical)
    constant = reduce(add if kind is Add else mul, numbers) if numbers else kind.identity
    return kind._from_args(rest if constant is kind.identity else [constant, *rest], True)


def scaled(constant: Expr, monomial: Expr) -> Expr:
    """With the number put in front; that is SymPy's form if there is no other, and it is not 1."""
    if monomial is S.One:
        return constant
    return Mul._from_args((constant, *(monomial.args if monomial.is_Mul else (monomial,))), True)


def _keeps_its_powers(base: Expr) -> bool:
    """Whether SymPy leaves its powers as they are. Those of a product, say, may fall apart."""
    is_compound = base.is_Add or isinstance(base, _FACTORIALS)
    return bool(base.is_Symbol or (is_compound and symbols_in(base)))


def power(base: Expr, exponent: Expr) -> Expr:
    """base**exponent."""
    if exponent is S.One or (base is S.One and exponent.is_Symbol):
        return base
    is_special = not (exponent.p if exponent.is_Rational else symbols_in(exponent))
    if is_special or not _keeps_its_powers(base):
        return Pow(base, exponent)
    result = Expr.__new__(Pow, base, exponent)
    result.is_commutative = True
    return result


def applied(function: Any, *args: Expr) -> Expr:
    """function(*args, evaluate=False), which would build the set of its arities each time."""
    result = Expr.__new__(function, *args)
    result.nargs = _arities(function)
    return result


@cached(8)
def _arities(function: Any) -> Basic:
    return function.nargs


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
    """`Mul(*parts)`. SymPy sees only the powers of numbers, and those of a repeated base.

    >>> from sympy.abc import a, n
    >>> multiplied(2**n, a + 1, 3**n, a * n)
    6**n*a*n*(a + 1)
    """
    if len(parts) == 1:
        return parts[0]
    flat = [arg for part in parts for arg in (part.args if part.is_Mul else (part,))]
    flat = [f for f in flat if f is not S.One]
    if len(flat) == 1:
        return flat[0]
    groups: dict[Expr, list[Expr]] = {}
    numbers = []
    for factor in flat:
        base = factor.base if factor.is_Pow else factor
        if base.is_Rational or base is S.ImaginaryUnit:
            numbers.append(factor)
        elif base.is_Atom and not base.is_Symbol:
            return Mul(*parts)
        else:
            groups.setdefault(E if isinstance(base, exp) else base, []).append(factor)
    if not all(len(own) == 1 or _keeps_its_powers(base) for base, own in groups.items()):
        return Mul(*parts)
    merged = [own[0] if len(own) == 1 else _merged(*own) for own in groups.values()]
    is_rational = all(c.is_Rational for c in numbers)
    constant = reduce(mul, numbers or [S.One]) if is_rational else _merged(*numbers)
    rest = [f for f in merged if f is not S.One]
    # A number is distributed over a lone sum.
    if constant is S.Zero or not rest or (len(rest) == 1 and rest[0].is_Add):
        return Mul(*parts)
    return assembled(Mul, constant, *rest)


@cached(4096)
def _merged(*factors: Expr) -> Expr:
    """For powers of one base, or of numbers."""
    return Mul._from_args(Mul.flatten(list(factors))[0], True)


def joined_powers(product: Expr) -> Expr:
    """q^n q^k as q^(n + k). A monomial needs none of the searches of `powsimp`."""
    constant, rest = product.as_coeff_Mul()
    exponents: dict[Expr, list[Expr]] = {}
    for base, exponent in (f.as_base_exp() for f in Mul.make_args(rest) if f is not S.One):
        exponents.setdefault(base, []).append(exponent)
    powers = {base: summed(*parts) for base, parts in exponents.items()}
    general = [e for e in powers.values() if not e.is_Rational]
    if len(general) > 1 or not all(base.is_Symbol for base in powers):
        return product.powsimp()
    return multiplied(constant, *(power(*pair) for pair in powers.items()))


def replaced(expr: Any, values: Mapping[Any, Any]) -> Any:
    """`expr.xreplace(values)`.

    >>> from sympy.abc import a, b, n
    >>> replaced(a**n * b**n * (a + 1), {b: a})
    a**(2*n)*(a + 1)
    """
    done = {old: S(new) for old, new in values.items() if old is not new}

    def image(node: Basic) -> Basic:
        if (found := done.get(node)) is not None:
            return found
        moved = list(map(image, args := node.args))
        if not any(map(is_not, moved, args)):
            return node
        done[node] = _BUILDERS.get(type(node), node.func)(*moved)
        return done[node]

    return image(expr) if done else expr


_BUILDERS: dict[type, Callable[..., Basic]] = {Add: summed, Mul: multiplied, Pow: power}
