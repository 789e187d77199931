"""Derivatives whose order is an index."""

from dataclasses import replace
from functools import cache

from sympy import (
    Add,
    Derivative,
    Dummy,
    Expr,
    Mul,
    S,
    Sum,
    Symbol,
    binomial,
    exp,
    ff,
    log,
    together,
)

from ..algebra.field import Field
from ..algebra.semifactored import SemiFactored
from ..errors import Undefined, Unproved
from ..holonomic.residues import derivative_recurrence
from ..holonomic.sequences import Solution
from ..sequences.member import Member
from .normal import member_as_sum
from .translation import Translation


def read_derivative(translation: Translation, node: Expr) -> Expr | None:
    if not isinstance(node, Derivative):
        return None
    *rest, (x, order) = node.variable_count
    function = Derivative(node.expr, *rest).doit(deep=False) if rest else node.expr
    constant, function = function.as_independent(x, as_Add=False)
    solution = _by_residues(function, x, order, translation.indices)
    if solution is None:
        return translation.normal(constant * _by_leibniz(function, x, order))
    return translation.normal(constant * function) * translation.known(
        solution, solution.recurrence.index
    )


def _by_residues(function: Expr, x: Symbol, order: Expr, indices: list[Symbol]) -> Solution | None:
    """D^order f over f, if f'/f is rational and so is f at n + 1 over f at n."""
    if not order.free_symbols:
        return None
    n, *others = order.free_symbols
    speed, start = order.diff(n), order.xreplace({n: S.Zero})
    pairs = [f.as_base_exp() for f in Mul.make_args(function)]
    whole = {
        v for v in function.free_symbols if v in indices or (isinstance(v, Dummy) and v.is_integer)
    }
    if (
        others
        or n not in indices
        or whole - {n}
        or not (speed.is_Integer and speed > 0 and start.is_Integer)
    ):
        return None
    if function.has(Member, Sum) or any(
        base.has(n) or not e.diff(n).is_Integer for base, e in pairs
    ):
        return None
    slope = together(Add(*((e * log(base)).diff(x) for base, e in pairs)))
    ratio, y = Mul(*(base ** e.diff(n) for base, e in pairs)), Dummy("y")
    if not (slope.is_rational_function(x) and ratio.is_rational_function(x)):
        return None
    field = Field([slope, ratio, x, y], [n])
    own, step = (field.read(e.xreplace({x: y})) for e in (slope, ratio))
    recurrence, reason = derivative_recurrence(field, n, x, y, own, step, (int(speed), int(start)))

    @cache
    def value(j: int) -> tuple[Field, SemiFactored]:
        if speed * j + start < 0:
            raise Undefined
        own, result = field.at({n: j})(field.read(slope)), field.one
        for _ in range(speed * j + start):
            result = result * (own + result.logarithmic_derivative(field.position(x)))
        return field, SemiFactored(result)

    early = recurrence.exceptional | frozenset(range(-start))
    recurrence = replace(recurrence, exceptional=early)
    return Solution(recurrence, value, Derivative(function, (x, order)) / function, reason)


def _by_leibniz(function: Expr, x: Symbol, order: Expr) -> Expr:
    """As sums, for products of members, powers of linear functions, and exponentials."""
    if function.is_Add:
        return Add(*(_by_leibniz(term, x, order) for term in function.args))
    constant, function = function.as_independent(x, as_Add=False)
    if function.is_Mul:
        first, rest, j = function.args[0], Mul(*function.args[1:]), Dummy("j", integer=True)
        term = binomial(order, j) * _by_leibniz(first, x, j) * _by_leibniz(rest, x, order - j)
        return constant * Sum(term, (j, 0, order))
    if isinstance(function, Member) and not function.sequence.normalisation.has_factor:
        function = member_as_sum(function) or function
    if isinstance(function, Sum):
        return constant * Sum(_by_leibniz(_split(function.function, x), x, order), *function.limits)
    if isinstance(function, exp) and not (rate := function.args[0].diff(x)).has(x):
        return constant * rate**order * function
    base, e = function.as_base_exp()
    if not e.has(x) and not (rate := base.diff(x)).has(x) and base.is_polynomial(x):
        return constant * rate**order * ff(e, order) * base ** (e - order)
    if (factored := _split(function, x)) != function:
        return constant * _by_leibniz(factored, x, order)
    raise Unproved(f"we know no formula for the derivatives of {function}")


def _split(term: Expr, x: Symbol) -> Expr:
    """With one power for each factor of each base, where the exponents are integers."""
    exponents: dict[Expr, Expr] = {}
    for base, e in (f.as_base_exp() for f in Mul.make_args(term)):
        for part in Mul.make_args(base.factor() if base.has(x) and e.is_integer else base):
            prime, power = part.as_base_exp() if e.is_integer else (part, S.One)
            exponents[prime] = exponents.get(prime, S.Zero) + power * e
    return Mul(*(base**e for base, e in exponents.items()))
