"""The translation that all public functions use."""

from collections.abc import Sequence
from typing import Any

from sympy import (
    Expr,
    Limit,
    Mul,
    S,
    Sum,
    Symbol,
    degree,
    expand_func,
    fraction,
    oo,
    sqrt,
    together,
)

from ..errors import NoRelation, Unproved
from ..sequences.member import Member
from ..sequences.series import Series
from ..sequences.symbols import counting_symbols, rational_in
from .closed import ClosedForm
from .derivatives import read_derivative
from .limits import read_limit
from .translation import Translation


class Denominator(Unproved):
    """A member or a sum below the line that has no closed form."""


def _read_denominator(translation: Translation, node: Expr) -> Expr | None:
    """A quotient such as P_n(x)/P_n(1), through the closed form of what is below the line."""
    if not (
        node.is_Pow and node.exp.is_Integer and node.exp < 0 and node.base.has(Member, Series, Sum)
    ):
        return None
    return translation.normal(_closed(translation, node.base, "the denominator") ** node.exp)


def _read_limit_of_root(translation: Translation, node: Expr) -> Expr | None:
    """The limit of sqrt(r) f is that of r v^-e, under the root, times that of f v^(e/2)."""
    if not isinstance(node, Limit) or node.args[2] is not oo:
        return None
    function, variable, *place = node.args
    indices = set(translation.indices) & function.free_symbols
    roots = [
        f
        for f in Mul.make_args(function)
        if f.is_Pow and f.exp.is_Rational and f.exp.q == 2 and f.base.free_symbols & indices
    ]
    if not roots or len(indices) > 1:
        return None
    (n,), radicand = indices, Mul(*(f.base ** (2 * f.exp) for f in roots))
    first, second = (_order_at_infinity(radicand.xreplace({n: S(j)}), variable) for j in (0, 1))
    balance = variable ** ((first + (second - first) * n) / 2)
    size = _closed(translation, Limit(radicand / balance**2, variable, *place), "the radicand")
    rest = Mul(*(f for f in Mul.make_args(function) if f not in roots))
    return translation.normal(sqrt(size) * Limit(rest * balance, variable, *place))


def _order_at_infinity(value: Expr, variable: Symbol) -> int:
    top, bottom = fraction(together(expand_func(value)))
    if not (top.is_polynomial(variable) and bottom.is_polynomial(variable)):
        raise Unproved(f"we cannot tell how {value} grows with {variable}")
    return int(degree(top, variable) - degree(bottom, variable))


def _closed(translation: Translation, part: Expr, name: str) -> Expr:
    own = translation.child(part)
    try:
        return own.shown(ClosedForm(own, own.reference(part)).find().value)
    except NoRelation:
        raise Denominator(f"{name} {part} has no closed form") from None


def translated(expr: Expr, integers: Sequence[Symbol], **options: Any) -> Translation:
    return Translation(
        expr,
        integers,
        (_read_limit_of_root, read_limit, read_derivative, _read_denominator),
        **options,
    )


def integers_of(
    expr: Expr, index: Symbol | None, also: set[Symbol], all_declared: bool
) -> list[Symbol]:
    """The symbols to be taken as integers, the index first.

    One that is declared an integer can stay generic if the expression is rational in it, unless
    `all_declared`: what holds for generic values holds wherever it is defined.
    """
    free, counting = expr.free_symbols, counting_symbols(expr)
    declared = {v for v in free if v.is_integer and (all_declared or not rational_in(expr, v))}
    named = {v for v in free if v.name == "n"} if index is None else {index}
    degrees = {v for member in expr.atoms(Member) for v in member.degree.free_symbols}
    return sorted(
        counting | declared | named | also,
        key=lambda v: (v not in named, v not in degrees, v.name.isupper(), v.name),
    )
