"""The translation that all public functions use."""

from collections.abc import Sequence
from typing import Any

from sympy import Expr, Sum, Symbol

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
    below = translation.child(node.base)
    try:
        value = ClosedForm(below, below.reference(node.base)).find().value
    except NoRelation:
        raise Denominator(f"the denominator {node.base} has no closed form") from None
    return translation.normal(below.shown(value) ** node.exp)


def translated(expr: Expr, integers: Sequence[Symbol], **options: Any) -> Translation:
    return Translation(expr, integers, (read_limit, read_derivative, _read_denominator), **options)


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
