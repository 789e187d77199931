"""Reducing an expression to terms, members, Iverson brackets and sums over all integers."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from sympy import (
    Abs,
    Add,
    And,
    Dummy,
    Eq,
    Expr,
    Max,
    Min,
    Mod,
    Mul,
    Ne,
    Not,
    Or,
    Piecewise,
    S,
    Sum,
    Symbol,
    ceiling,
    floor,
    ilcm,
    oo,
    postorder_traversal,
)
from sympy.core.relational import Relational

from ..algebra.ring import rational
from ..derivers.three_term import three_term
from ..errors import NoRelation, ParameterError, Unproved
from ..expressions import is_finite
from ..notation.assembly import multiplied, replaced
from ..qfunctions import qbinomial, qpochhammer
from ..sequences.member import Member
from ..sequences.series import Series
from ..sequences.specialisation import generic_summand
from ..variables import k, n, x
from .nodes import Iverson, NoValue, Over
from .rewriting import q_exponent, rewritten

_CHOICES = Piecewise, Abs, Min, Max, floor, ceiling, Mod
_INTEGER = Dummy(integer=True).assumptions0


def _whole_multiple(form: Expr) -> Expr:
    """The form, cleared of its denominators. It must be linear in integers."""
    parts = form.expand().as_coefficients_dict()
    if not all(
        c.is_Rational and (u == 1 or (u.is_Symbol and u.is_integer)) for u, c in parts.items()
    ):
        raise ParameterError(f"{form} must be linear in integers, with rational coefficients")
    return form.expand() * ilcm(1, *(c.q for c in parts.values()))


def conjunctions(condition: Expr) -> list[list[Expr]]:
    """Disjoint cases that make up the condition, each a list of forms that are >= 0 in it.

    >>> j = Symbol("j", integer=True)
    >>> conjunctions(Ne(j, 2) & (j > 0))
    [[j - 1, j - 3], [j - 1, 1 - j]]
    """
    if condition in (S.true, S.false):
        return [[]] if condition else []
    if isinstance(condition, Not):
        inner = condition.args[0]
        opposite = (Or if isinstance(inner, And) else And)(*map(Not, inner.args))
        return conjunctions(opposite)
    if isinstance(condition, Or):
        first, rest = condition.args[0], Or(*condition.args[1:])
        return conjunctions(first) + conjunctions(And(Not(first), rest))
    if isinstance(condition, And):
        return [sum(parts, []) for parts in product(*map(conjunctions, condition.args))]
    if not isinstance(condition, Relational):
        raise ParameterError(f"the condition {condition} must be made of linear inequalities")
    if isinstance(condition, Eq | Ne):
        gap = _whole_multiple(condition.lhs - condition.rhs)
        return [[gap, -gap]] if isinstance(condition, Eq) else [[gap - 1], [-gap - 1]]
    return [[_whole_multiple(condition.gts - condition.lts) - int(condition.rel_op in "<>")]]


def _bracket(condition: Expr) -> Expr:
    return Add(*(Mul(*map(Iverson, forms)) for forms in conjunctions(condition)))


def _only_if(condition: Expr, value: Expr) -> Expr:
    bracket = _bracket(condition)
    return bracket * (value if is_finite(value) else NoValue())


def _is_choice(node: Expr) -> bool:
    """Whether it is a choice that depends on integers alone."""
    if not isinstance(node, _CHOICES):
        return False
    deciding = [c for _, c in node.args] if isinstance(node, Piecewise) else node.args
    return all(v.is_integer for part in deciding for v in part.free_symbols)


def _branches(node: Expr) -> list[tuple[Expr, Expr]]:
    """The values of a choice, each with the condition that all before it have failed."""
    if isinstance(node, Abs):
        pairs = [(node.args[0], node.args[0] >= 0), (-node.args[0], S.true)]
    elif isinstance(node, Piecewise):
        pairs = [*(pair.args for pair in node.args), (S.NaN, S.true)]
    else:
        way = 1 if isinstance(node, Max) else -1
        pairs = [(u, And(*(way * (u - v) >= 0 for v in node.args))) for u in node.args]
    return [(u, And(c, *(Not(d) for _, d in pairs[:i]))) for i, (u, c) in enumerate(pairs)]


def member_as_sum(member: Member) -> Expr | None:
    """An unscaled member as the sum that defines it, if that can be written at its point."""
    sequence, index = member.sequence, Dummy("i", integer=True)
    definition, monic = sequence.definition, sequence.monic
    if (
        sequence.order
        or definition.variable != x
        or (monic and (monic.start or monic.factor is None))
    ):
        return None
    extent = generic_summand(sequence).extent
    last = n if extent.high is None else rational(extent.high[0]) * n + rational(extent.high[1])
    values = {**sequence.arguments, n: member.degree, k: index, x: member.point}
    term = sequence.closed_summand().xreplace(values)
    return Sum(term, (index, 0, last.xreplace(values))) if is_finite(term) else None


def _has_recurrence(member: Member) -> bool:
    try:
        return bool(three_term(member.sequence.generic).gamma != 0)
    except (NoRelation, ParameterError):
        return False


class NormalForm:
    """`special` is given the nodes that need a derivation of their own, such as a `Limit`.

    With `summed`, members are replaced by their sums wherever they can be.
    """

    def __init__(self, special: Callable[[Expr], Expr | None], summed: bool = False) -> None:
        self.special, self.summed = special, summed

    def __call__(self, expr: Expr) -> Expr:
        if expr.is_Atom:
            return expr
        if expr.is_Add or expr.is_Mul:
            return (multiplied if expr.is_Mul else Add)(*map(self, expr.args))
        if (found := self.special(expr)) is not None:
            return found
        if isinstance(expr, Sum):
            return self._sum(expr)
        if expr.is_Pow and expr.exp.is_Integer and expr.exp > 0:
            return self(expr.base) ** expr.exp
        if (choice := self._first_choice(expr)) is not None:
            return self._by_cases(expr, choice)
        if isinstance(expr, Member):
            return self._member(expr)
        if isinstance(expr, Series):
            return self._series(expr)
        plain = _at_whole_length(rewritten(expr))
        return expr if plain == expr else self(plain)

    @staticmethod
    def _first_choice(expr: Expr) -> Expr | None:
        """A rounding before all else, since conditions may hold one; and a choice of values before
        anything in those values."""
        if isinstance(expr, Piecewise) and _is_choice(expr):
            parts = [c for _, c in expr.args]
            return next((u for c in parts for u in postorder_traversal(c) if _is_choice(u)), expr)
        free = expr.free_symbols
        return next(
            (u for u in postorder_traversal(expr) if _is_choice(u) and u.free_symbols <= free), None
        )

    def _by_cases(self, expr: Expr, choice: Expr) -> Expr:
        if not isinstance(choice, floor | ceiling | Mod):
            cases = [(c, expr.xreplace({choice: value})) for value, c in _branches(choice)]
            return Add(*(_only_if(c, self(value)) for c, value in cases if c is not S.false))
        index = Dummy("j", integer=True)
        inner, value = choice.args[0], index
        if isinstance(choice, Mod):
            inner, value = inner / choice.args[1], inner - choice.args[1] * index
        elif isinstance(choice, ceiling):
            inner, value = -inner, -index
        return Over(
            _only_if((index <= inner) & (inner < index + 1), self(expr.xreplace({choice: value}))),
            index,
        )

    def _sum(self, total: Expr) -> Expr:
        *inner, (own, low, high) = (
            limit if len(limit) == 3 else (limit[0], -oo, oo) for limit in total.limits
        )
        is_ours = isinstance(own, Dummy) and own.assumptions0 == _INTEGER
        index = own if is_ours else Dummy(own.name, integer=True)
        forms = [*_bounds(index, low, 1), *_bounds(index, high, -1)]
        choice = next(
            (u for form in forms for u in postorder_traversal(form) if _is_choice(u)), None
        )
        if choice is not None:
            return self._by_cases(total, choice)
        if any(form.is_real is False for form in forms):
            raise ParameterError(f"the limits {low} and {high} of a sum must be integers")
        body = replaced(Sum(total.function, *inner) if inner else total.function, {own: index})
        return Over(_only_if(And(*(form >= 0 for form in forms)), self(body)), index)

    def _series(self, series: Series) -> Expr:
        """It ends with the first upper parameter that is 0, even if a lower one is too."""
        upper, _, _, q = series.args
        index = Dummy("i", integer=True)
        ends = [
            -a
            if q == 0
            else -q_exponent(a, q)
            if (a / q ** q_exponent(a, q)).powsimp() == 1
            else S.NaN
            for a in upper
        ]
        ends = [
            end for end in ends if end.is_integer and end.is_nonnegative and not end.has(*_CHOICES)
        ]
        return self._sum(Sum(series.summand(index), (index, 0, Min(oo, *ends))))

    def _member(self, member: Member) -> Expr:
        sequence, degree = member.sequence, member.degree
        if degree.is_real is False:
            raise ParameterError(f"the degree {degree} is not an integer")
        values = tuple(map(rewritten, sequence.values))
        plain = Member.of(
            replace(sequence.unscaled, values=values), degree, rewritten(member.point)
        )
        needed = not _has_recurrence(plain)
        if (needed or self.summed) and (total := member_as_sum(plain)) is not None:
            plain = self(total)
        elif needed:
            raise Unproved(f"we know no recurrence for {sequence}")
        if not sequence.normalisation.has_factor:
            return plain
        return _only_if(degree >= 0, self(sequence.normalisation.multiplier(degree))) * plain


def _at_whole_length(expr: Expr) -> Expr:
    """(a; q)_(n/2) is read where n is even; elsewhere we give it no value."""

    def length(f: Expr) -> Expr:
        return f.args[2 if isinstance(f, qpochhammer) else 1]

    for f in expr.atoms(qpochhammer, qbinomial):
        parts = length(f).as_coefficients_dict()
        counted = all(u.is_integer and c.is_Rational for u, c in parts.items())
        if counted and any(c.q > 1 and u.is_Symbol for u, c in parts.items()):
            whole = floor(length(f))
            there = f.func(*(whole if arg == length(f) else arg for arg in f.args))
            return Piecewise((expr.xreplace({f: there}), length(f) - whole <= 0))
    return expr


def _bounds(index: Symbol, end: Expr, way: int) -> list[Expr]:
    """Forms that are >= 0 where the index is above a lower end (1), or below an upper one (-1)."""
    if end.is_infinite:
        return [] if end * way == -oo else [-S.One]
    constant, rest = end.as_coeff_Add()
    if constant.is_Integer and isinstance(rest, (Max, ceiling) if way > 0 else (Min, floor)):
        return [form for arg in rest.args for form in _bounds(index, arg + constant, way)]
    return [way * (index - end)]
