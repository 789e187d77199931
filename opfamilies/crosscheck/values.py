"""The value of any expression that `prove` reads, by summing, differencing and approaching."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count

import mpmath
import sympy
from mpmath import mpf
from sympy import Derivative, Expr, Limit, Pow, Product, Subs, Sum, Symbol, oo

from ..bounds import limits
from ..caches import cached
from ..errors import ParameterError, Undefined
from ..sequences.member import Member
from ..sequences.series import Series
from .evaluator import Evaluator
from .functions import Value, is_noise
from .members import exists, member_value

# So many negligible terms in a row end an infinite sum.
_QUIET = 6
# A limit is approached to these many digits, which leaves half of them where it goes like a root.
_APPROACH = 104, 116
_ROUTINE = 60  # the digits of a first comparison


class Values(Evaluator):
    """With a `formal` order, infinite sums are power series at a tiny point. They may then end,
    past that order, where a member does not exist.

    >>> from sympy.abc import k, t
    >>> Values({t: mpf(1) / 2})(Sum(t**k, (k, 0, oo)) + Limit((1 + 1 / k)**k, k, oo) / sympy.E)
    mpf('3.0')
    """

    def __init__(
        self, values: dict[Symbol, Value], formal: int | None = None, outer: "Values | None" = None
    ) -> None:
        super().__init__(dict(values), outer)
        self.values: dict[Symbol, Value] = values if outer is None else outer.values | values
        self.known |= self.values
        self.formal = formal

    def at(self, values: dict[Symbol, Value]) -> "Values":
        """Afresh, since the precision may have changed."""
        return Values(self.values | values, self.formal)

    def _special(self, expr: Expr) -> Value:
        for kind, rule in _RULES.items():
            if isinstance(expr, kind):
                return rule(self, expr)
        return super()._special(expr)

    def _whole(self, expr: Expr) -> int:
        value = self(expr)
        if not mpmath.isint(value):
            raise Undefined(f"{expr} is not an integer")
        return int(value.real)

    def _member(self, member: Member) -> Value:
        degree = self._whole(member.degree)
        own = [(v, self.values.get(v)) for v in member.sequence.free_symbols]
        whole = {v: sympy.Integer(int(c.real)) for v, c in own if c is not None and mpmath.isint(c)}
        may_end = whole or self.formal is not None
        if may_end and degree > 0 and not exists(member, degree, whole):
            raise Undefined(f"{member} does not exist")
        return member_value(member.sequence, degree, self(member.point), self)

    def _rounded(self, expr: Expr, way: int) -> int:
        """Down for 1 and up for -1; n/3 at n = 3 may be just short of 1."""
        if not is_noise(mpmath.im(self(expr))):
            raise Undefined(f"{expr} is not real")
        value = mpmath.re(self(expr))
        near = mpmath.nint(value)
        return (
            int(near)
            if is_noise((value - near) / (abs(near) + 1))
            else way * int(mpmath.floor(way * value))
        )

    def _terms(self, total: Sum | Product) -> list[Value]:
        *inner, (index, *ends) = total.limits
        body = total.func(total.function, *inner) if inner else total.function
        low, high = ends or (-oo, oo)

        def term(i: int) -> Value:
            return Values({index: mpf(i)}, self.formal, self)(body)

        if low == -oo or high == oo:
            start = (
                self._rounded(low, -1)
                if low != -oo
                else self._rounded(high, 1) + 1
                if high != oo
                else 0
            )
            ways = [count(start)] * (high == oo) + [count(start - 1, -1)] * (low == -oo)
            return [
                value for way in ways for value in self._tail(map(term, way), self._reach(body))
            ]
        first, last = self._rounded(low, -1), self._rounded(high, 1)
        limits.require("polynomial_degree", last - first, "the length of a sum")
        return list(map(term, range(first, last + 1)))

    def _reach(self, body: Expr) -> int:
        """A term with finite support may be 0 for this long before it starts."""
        whole = [abs(v) for v in self.values.values() if mpmath.isint(v)]
        return int(min(3 * sum(whole) + _largest_integer(body), limits.polynomial_degree // 2))

    def _tail(self, terms: Iterator[Value], least: int) -> list[Value]:
        found: list[Value] = []
        size, quiet = mpf(0), 0
        while quiet < _QUIET or len(found) < least:
            if len(found) > limits.polynomial_degree:
                raise ParameterError(
                    "an infinite sum converges too slowly to be evaluated, or not at all"
                )
            try:
                found.append(next(terms))
            except Undefined:
                if self.formal is None or len(found) <= self.formal:
                    raise
                break
            size = max(size, abs(found[-1]))
            quiet = quiet + 1 if abs(found[-1]) <= size * mpmath.eps else 0
        return found

    def _any_series(self, series: Series) -> Value:
        upper, lower, argument, base = series.args
        z, q = self(argument), self(base)

        def terms(above: list[Value], below: list[Value]) -> Iterator[Value]:
            term, excess = mpf(1), len(below) - len(above)
            for i in count():
                yield term
                tops, bottoms = (
                    [1 - a * q**i if q else a + i for a in side] for side in (above, below)
                )
                if not term or any(map(is_noise, tops)):
                    term = mpf(0)
                elif any(map(is_noise, bottoms)):
                    raise Undefined
                else:
                    term *= (
                        z
                        * mpmath.fprod(tops)
                        / mpmath.fprod(bottoms)
                        * ((-(q**i)) ** excess if q else 1)
                    )

        return mpmath.fsum(
            self._tail(terms(list(map(self, upper)), [*map(self, lower), q or mpf(1)]), 0)
        )

    def _derivative(self, derivative: Derivative) -> Value:
        *rest, (variable, times) = derivative.variable_count
        body = Derivative(derivative.expr, *rest) if rest else derivative.expr
        order = self._whole(times)
        if order < 0:
            raise Undefined
        return mpmath.diff(lambda t: self.at({variable: t})(body), self(variable), order)

    def _substituted(self, expr: Subs) -> Value:
        return self.at(dict(zip(expr.variables, map(self, expr.point))))(expr.expr)

    def _limit(self, limit: Limit) -> Value:
        """Two approaches that agree vouch for each other's precision. A comparison that fails is
        repeated with more digits, and then each must stand still by itself."""
        if mpmath.mp.dps <= _ROUTINE:
            with suppress(Undefined):
                far, near = (self._close_to(limit, digits, 4 * digits) for digits in _APPROACH)
                if near and abs(near - far) <= abs(near) * mpf(10) ** -44:
                    return +near
        far, near = (self._near(limit, digits) for digits in _APPROACH)
        if abs(near - far) <= abs(near) * mpf(10) ** -44:
            return +near
        if abs(near) < abs(far) / 100 and abs(near) < mpf(10) ** -20:
            return mpf(0)
        raise Undefined(f"{limit} does not exist")

    def _near(self, limit: Limit, digits: int) -> Value:
        """The function close to the limit, at a precision that doubles until it stands still."""
        before = None
        for working in (digits * 2**i for i in range(2, 9)):
            with mpmath.workdps(working):
                gap, value = _gap(digits, working), self._close_to(limit, digits, working)
                if before is not None and abs(value - before) <= abs(value) * mpf(10) ** -60:
                    return value
                if before is not None and abs(value) < abs(before) * gap and abs(value) < gap**4:
                    return mpf(0)
                if before and abs(value) * gap > abs(before):  # rounding shrinks, and a pole grows
                    raise Undefined(f"the function in {limit} is singular")
                before = value
        raise Undefined(f"{limit} loses too many digits")

    def _close_to(self, limit: Limit, digits: int, working: int) -> Value:
        function, variable, point, side = limit.args
        with mpmath.workdps(working):
            gap = _gap(digits, working)
            if point.is_infinite:
                place = self._large(function, variable, gap) * (1 if point == oo else -1)
            else:
                place = self.at({})(point) + (-gap if side.name == "-" else gap)
            return self.at({variable: place})(function)

    def _large(self, function: Expr, variable: Symbol, gap: Value) -> Value:
        """Where the variable is an exponent of q, it is q^variable that must be small."""
        with mpmath.workdps(30):  # any place that far out will do
            rough = self.at({})
            rates = _rates(function, variable)
            sizes = [abs(mpmath.log(abs(rough(b))) * rough(r)) for b, r in rates]
            if sizes and min(sizes):
                return -mpmath.log(gap) / min(sizes)
        return 1 / gap


@cached(16)
def _gap(digits: int, working: int) -> Value:
    with mpmath.workdps(working):
        return mpmath.sqrt(2) / mpf(10) ** digits


@cached(64)
def _rates(function: Expr, variable: Symbol) -> list[tuple[Expr, Expr]]:
    """Each b and r for which the function holds b^(r variable)."""
    inside = [u.sequence.specialised(u.sequence.definition.series) for u in function.atoms(Member)]
    powers = [p for e in (function, *inside) for p in e.atoms(Pow) if p.exp.has(variable)]
    rates = {(p.base, p.exp.diff(variable)) for p in powers if not p.base.has(variable)}
    return [(b, r) for b, r in rates if r.is_number and b != -1]


@cached(64)
def _largest_integer(body: Expr) -> int:
    numbers = [abs(int(c)) for f in body.atoms(sympy.Function) for c in f.atoms(sympy.Integer)]
    return max(numbers, default=0)


_RULES: dict[type, Callable[..., Value]] = {
    Member: Values._member,
    Sum: lambda values, total: mpmath.fsum(values._terms(total)),
    Product: lambda values, total: mpmath.fprod(values._terms(total)),
    Series: Values._any_series,
    sympy.hyper: lambda values, f: values._any_series(Series(f.ap, f.bq, f.argument, sympy.S.Zero)),
    Derivative: Values._derivative,
    Subs: Values._substituted,
    Limit: Values._limit,
    sympy.floor: lambda values, f: mpf(values._rounded(f.args[0], 1)),
    sympy.ceiling: lambda values, f: mpf(values._rounded(f.args[0], -1)),
}
