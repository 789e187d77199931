"""The points at which an equation is checked."""

from collections.abc import Iterable, Iterator
from itertools import islice, product
from sys import maxsize

import sympy
from sympy import Add, Basic, Expr, Integer, Pow, Rational, S, Sum, Symbol, Tuple, oo
from sympy.core.function import AppliedUndef

from ..expressions import is_plain, is_whole, name_of, symbols_in
from ..notation.assembly import replaced
from ..qfunctions import qpochhammer
from ..sequences.member import Member
from ..sequences.series import Series
from ..sequences.symbols import counting_symbols, nodes, q_bases
from ..variables import sample
from .members import exists

Point = dict[Symbol, Expr]

# How far the other integers lie from the first, in the order in which each trial prefers them.
_OFFSETS = (-1, -2, 0, 1, 2, 4, -4, 9), (2, 1, 4, 0, -2, -1, 9, -4)
_ENCLOSING = Sum, sympy.Limit, sympy.Piecewise
_SIGN_DEPENDENT = sympy.Abs, sympy.log, sympy.sign, sympy.re, sympy.im, sympy.conjugate, sympy.arg


def outer_members(expr: Basic) -> set[Member]:
    """Those that are not inside a sum or a limit."""
    if not nodes(expr, *_ENCLOSING):
        return nodes(expr, Member)
    found, waiting = set(), [expr]
    while waiting:
        if isinstance(node := waiting.pop(), Member):
            found.add(node)
        elif not isinstance(node, _ENCLOSING):
            waiting += node.args
    return found


def series_variable(expr: Basic) -> Symbol | None:
    """The t of an equation between power series, if it looks like one.

    >>> from sympy.abc import n, t, x
    >>> series_variable(Sum((x * t)**n, (n, 0, oo))), series_variable(Sum(t**n, (n, 0, 5)))
    (t, None)
    """
    holders: list[Expr] = []
    for total in nodes(expr, Sum):
        for index, *ends in total.limits:
            if (
                ends
                and ends[1] == oo
                and ends[0] != -oo
                and not _may_terminate(total.function, index)
            ):
                holders += [
                    p.base
                    for p in total.function.atoms(Pow)
                    if p.exp.expand().coeff(index).is_positive
                ]
    if not holders:
        holders = [
            f.args[2] for f in nodes(expr, Series, sympy.hyper) if not _series_may_terminate(f)
        ]
    if not holders:
        return None
    fixed = {v for base in q_bases(expr) for v in base.free_symbols}
    found = [
        v for v in Tuple(*holders).free_symbols & expr.free_symbols - fixed if not v.is_integer
    ]
    in_members = Tuple(*nodes(expr, Member)).free_symbols
    ranked = sorted(
        found, key=lambda v: (v.name != "t", v in in_members, v.name not in "zwu", v.name)
    )
    return next((v for v in ranked if any(u.xreplace({v: S.Zero}) == 0 for u in holders)), None)


def _is_negative_count(value: Expr) -> bool:
    """Whether it is like -n or q^-n, for symbols that may be integers."""
    exponent = value.as_base_exp()[1] if value.is_Pow else value
    parts = exponent.as_coefficients_dict()
    counts = [c for u, c in parts.items() if u.is_Symbol and (u.is_integer or u.name == "n")]
    plain = len(counts) + (S.One in parts) == len(parts)
    return bool(
        plain
        and (any(c < 0 for c in counts) or (exponent.is_Integer and exponent <= 0 and value != 0))
    )


def _series_may_terminate(series: Expr) -> bool:
    return any(map(_is_negative_count, series.args[0]))


def _may_terminate(term: Expr, index: Symbol) -> bool:
    """Whether a factor is 0 for large values of the index, if some symbols are integers. That
    does not end the sum where the members end too: it is then a truncated power series."""
    if any(u.degree == index and not exists(u, maxsize, {}) for u in term.atoms(Member)):
        return False
    for factor in sympy.Mul.make_args(term):
        f, e = factor.as_base_exp()
        if (
            isinstance(f, sympy.factorial | sympy.gamma)
            and e.is_negative
            and f.args[0].coeff(index).is_negative
        ):
            return True
        if (
            isinstance(f, sympy.rf | qpochhammer)
            and f.args[-1].has(index)
            and _is_negative_count(f.args[0])
        ):
            return True
        if f.func.__name__ in ("binomial", "qbinomial") and f.args[1].has(index):
            top, bottom = f.args[:2]
            whole = all(v == index or v.is_integer or v.name == "n" for v in top.free_symbols)
            if bottom.coeff(index).is_negative or (
                whole and (top - bottom).coeff(index).is_negative
            ):
                return True
    return False


class Points:
    """Seeded values for the symbols of an expression, where `where` holds and its members exist."""

    def __init__(self, expr: Basic, where: Basic = S.true, integers: Iterable[Symbol] = ()) -> None:
        self.where, self.members = where, outer_members(expr)
        self.variable = series_variable(expr)
        free = set(symbols_in(expr) | symbols_in(where))
        counting = counting_symbols(expr)
        counting |= {v for v in free if v.name == "n" or is_whole(v)}
        counting |= set(integers)
        degrees = {v for u in self.members for v in symbols_in(u.degree)}
        self.integers = sorted(counting, key=lambda v: (v.name != "n", v not in degrees, v.name))
        self.others = sorted(free - counting | nodes(expr, AppliedUndef), key=name_of)
        self._bases = {v for base in q_bases(expr) for v in base.free_symbols}
        self._near = {u.args[1]: _beside(*u.args[2:]) for u in nodes(expr, sympy.Limit)}
        self._near |= {} if self.variable is None else {self.variable: Rational(1, 1000)}
        self._roots = [
            p
            for p in nodes(expr, Pow)
            if not p.exp.is_Integer and symbols_in(p.base) - self._bases
            if symbols_in(p.base) <= free | set(self._near) and not p.exp.is_integer
        ]
        self._orthonormal = any(
            u.sequence.normalisation.is_orthonormal for u in nodes(expr, Member)
        )
        self._signed = bool(nodes(expr, *_SIGN_DEPENDENT))

    def at(self, j: int, trials: int = 2) -> list[Point]:
        """Points at which the first integer is j, or at which j is the order of a series."""
        found = [p for trial in range(trials) if (p := self.point(j, trial)) is not None]
        if found and not self._orthonormal and (self._signed or self._fractional(found[0])):
            found += filter(None, [self.point(j, 2)])
        return [p for p in found if not self._roots or self.has_real_roots(p)] or found[:1]

    def _fractional(self, point: Point) -> list[Expr]:
        return [p.base for p in self._roots if replaced(p.exp, point).is_integer is False]

    def has_real_roots(self, point: Point) -> bool:
        """An identity may need a branch, so a negative radicand is no fair test."""
        near = point | {v: value.xreplace(point) for v, value in self._near.items()}
        return not any(base.xreplace(near).is_negative for base in self._fractional(point))

    def point(self, j: int, trial: int) -> Point | None:
        rest = self.generic(trial)
        choices = (whole | rest for whole in islice(self._integer_points(j, trial), 600))
        return next(filter(self.admits, choices), None)

    def generic(self, trial: int) -> Point:
        """Values for the symbols that are not integers: small, larger, negative or complex."""
        point = {v: sample(v, 0 if v in self._bases else trial) for v in self.others}
        flipped = [v for v in point if trial == 1 and name_of(v) == "x" and not v.is_nonnegative]
        return point | {v: -abs(point[v]) for v in flipped}

    def _integer_points(self, j: int, trial: int) -> Iterator[Point]:
        leading = self.integers[: self.variable is None]
        rest = self.integers[len(leading) :]
        for offsets in product(_OFFSETS[trial % 2], repeat=len(rest)):
            sizes = [j] * len(leading) + [max(j + d, 0) for d in offsets]
            yield {v: _allowed(v, size) for v, size in zip(self.integers, sizes)}

    def admits(self, point: Point) -> bool:
        try:
            holds = (
                self.where.xreplace(point) is S.true or self.where.xreplace(point).doit() is S.true
            )
        except TypeError:  # a complex number in an inequality
            return False
        return holds and all(self._exists(member, point) for member in self.members)

    def _exists(self, member: Member, point: Point) -> bool:
        """A degree such as n - 1 may be negative, and the member is 0 then; N - n may not."""
        degree = _degree_at(member.degree, point)
        if not degree.is_Integer:
            return not degree.is_number
        if degree.p < 0:
            parts = member.degree.as_coefficients_dict()
            return all(c > 0 for unit, c in parts.items() if unit != 1)
        return exists(member, int(degree), {v: point[v] for v in self.integers})


def _degree_at(degree: Expr, point: Point) -> Expr:
    """Most are like n + 1, and need no rebuilding."""
    parts = [point.get(u, u) if u.is_Symbol else u for u in Add.make_args(degree)]
    is_whole_sum = all(u.is_Integer for u in parts)
    return Integer(sum(u.p for u in parts)) if is_whole_sum else replaced(degree, point)


def _beside(point: Expr, side: Symbol) -> Expr:
    """A value on the way to a limit."""
    if point.is_infinite:
        return Integer(1000 if point == oo else -1000)
    return point + Rational(-1 if side.name == "-" else 1, 1000)


def _allowed(symbol: Symbol, size: int) -> Expr:
    """The integer of about that size that the assumptions allow."""
    if is_plain(symbol):
        return Integer(max(size, 0))
    size = max(size, int(bool(symbol.is_nonzero)))
    size += int(bool(symbol.is_odd if size % 2 == 0 else symbol.is_even))
    return Integer(-size if symbol.is_nonpositive else size)
