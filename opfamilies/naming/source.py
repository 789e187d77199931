"""What is to be named, as a recurrence p_(n+1) = A_n (x - b_n) p_n - C_n p_(n-1)."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sympy import (
    Dummy,
    Eq,
    Expr,
    Limit,
    Mul,
    Poly,
    S,
    combsimp,
    factorial,
    gamma,
    rf,
)
from sympy.core.function import AppliedUndef

from ..bounds import limits
from ..errors import NoRelation, ParameterError, Undefined
from ..expressions import is_finite
from ..family.family import Family
from ..formulas.linear_factors import tidy
from ..sequences.counterparts import with_our_members
from ..summation.closed_form import closed_form
from ..summation.sum_recurrence import find_recurrence
from ..variables import exact, n, with_plain, x

Row = tuple[Expr, Expr, Expr]  # A, b, C


@dataclass(frozen=True)
class Source:
    """`closed` holds in n, but at the degrees in `low`. A list of polynomials has only those.

    `first` is p_0, and `last` the highest degree, if there is one.
    """

    closed: Row | None
    low: dict[int, Row] = field(default_factory=dict)
    first: Expr = S.One
    last: int | None = None
    normalised: tuple[Expr, Expr] | None = None  # `monic`, with one base for all powers

    def at(self, j: int) -> Row:
        if j in self.low or self.closed is None:
            return self.low[j]
        A, b, C = (c.xreplace({n: S(j)}) for c in self.closed)
        return A, b, C if j else S.Zero

    def monic_at(self, j: int) -> tuple[Expr, Expr]:
        """b_j and lambda_j in the monic recurrence."""
        A, b, C = self.at(j)
        return b, C / (A * self.at(j - 1)[0]) if j else S.Zero

    @cached_property
    def monic(self) -> tuple[Expr, Expr]:
        assert self.closed is not None
        if self.normalised is not None:
            return self.normalised
        A, b, C = self.closed
        product = C / (A * with_tidy_roots(A.xreplace({n: n - 1})))
        simple = (combsimp(u) if u.has(factorial, gamma, rf) else u for u in (b, product))
        return next(simple), next(simple)


def with_tidy_roots(value: Expr) -> Expr:
    """With one root for each factor of a radicand in n, so that equal roots meet."""

    def split(root: Expr) -> Expr:
        c, rest = tidy(root.base).as_independent(n, as_Add=False)
        factors = (f.as_base_exp() for f in Mul.make_args(rest))
        return Mul(c**root.exp, *(base.expand() ** (e * root.exp) for base, e in factors))

    return value.replace(
        lambda u: u.is_Pow and u.exp.is_Rational and u.exp.q == 2 and u.base.has(n), split
    )


def source_of(given: Any, initial: Any) -> Source:
    if initial is not None and not isinstance(given, Eq):
        raise ParameterError("`initial` goes with a recurrence only")
    if isinstance(given, Family):
        return _of_family(given)
    if isinstance(given, list | tuple):
        return _of_polynomials(given)
    if isinstance(given, Eq):
        return _started(_row(given), initial)
    if isinstance(given, Limit):
        return _of_expression(with_plain(with_our_members(exact(given, "the limit")), (n, x)))
    raise ParameterError(
        "the source must be an Eq in p(n), a family, a Limit of a member, or a list of "
        f"polynomials, not {given!r}"
    )


def _of_family(family: Family) -> Source:
    if family._sequence.order:
        raise NoRelation(f"member n of {family} is not of degree n")
    recurrence, last = family.three_term(), family.max_degree
    limits.require("order", recurrence.valid_from, "the number of exceptional degrees")

    def row(u: Any) -> Row:
        return with_tidy_roots(1 / u.alpha), u.beta, with_tidy_roots(u.gamma / u.alpha)

    low = {j: row(recurrence.at(j)) for j in range(recurrence.valid_from)}
    return Source(row(recurrence), low, family.polynomial(0), last)


def _of_expression(expr: Expr) -> Source:
    found = find_recurrence(expr)
    if found.order != 2 or found.rhs != 0:
        raise NoRelation(f"its recurrence, {found}, does not have three terms")
    row = _solved(dict(enumerate(found.coefficients)))
    values = [closed_form(expr.xreplace({n: S(j)})) for j in range(found.valid_from + 3)]
    start = _of_polynomials(values)
    return Source(row, start.low, start.first)


def _of_polynomials(given: Any) -> Source:
    limits.require("band", len(given), "the number of polynomials")
    values = [
        with_plain(exact(getattr(p, "as_expr", lambda p=p: p)(), "a polynomial"), [x]).doit()
        for p in given
    ]
    if len(values) < 2 or not all(p.is_polynomial(x) for p in values):
        raise ParameterError("give at least two polynomials in x, from degree 0 on")
    lists = [[tidy(c) for c in Poly(p, x, domain="EX").all_coeffs()] for p in values]
    for j, own in enumerate(lists):
        if len(own) != j + 1 or own[0] == 0:
            raise ParameterError(f"the polynomial at place {j} must be of degree {j} in x")
    low = {j: _step([[], *lists][j], *lists[j : j + 2]) for j in range(len(lists) - 1)}
    return Source(None, low, lists[0][0], len(lists) - 1)


def _step(before: list[Expr], here: list[Expr], after: list[Expr]) -> Row:
    """From the coefficients of three neighbours, highest first."""
    A, own, lower = tidy(after[0] / here[0]), [*here, 0, 0], [0, 0, *before]
    b = tidy((own[1] - after[1] / A) / own[0])
    rest = [A * (own[i] - b * own[i - 1]) - after[i] for i in range(2, len(after))]
    C = tidy(rest[0] / before[0]) if before else S.Zero
    if any(tidy(r - C * c) != 0 for r, c in zip(rest, lower[2:])):
        raise NoRelation(
            f"the polynomials satisfy no three-term recurrence: it fails at degree {len(here)}"
        )
    return A, b, C


def _row(equation: Eq) -> Row:
    difference = exact(equation.lhs - equation.rhs, "the recurrence")
    terms = difference.atoms(AppliedUndef)
    indices = (
        {v for u in terms for v in u.args[0].free_symbols} if all(u.args for u in terms) else set()
    )
    points = {u.args[1:] for u in terms}
    if len({u.func for u in terms}) != 1 or len(indices) != 1 or len(points) != 1:
        raise ParameterError(
            "the recurrence must be in one function p(n) or p(n, x), with one index"
        )
    (index,), (point,) = indices, points
    if (
        point[1:]
        or not all(v.is_Symbol for v in point)
        or not all((u.args[0] - index).is_Integer for u in terms)
    ):
        raise ParameterError(
            "the terms of the recurrence must be p(n + j) or p(n + j, x), for integers j"
        )
    own = dict(zip([index, *point], (n, x)))
    if any(
        v.name == u.name and v not in own for v in difference.free_symbols for u in own.values()
    ):
        raise ParameterError("the names n and x are kept for the index and the variable")
    names = {u: Dummy() for u in terms}
    plain = with_plain(difference.xreplace(names).xreplace(own), [x])
    coefficients = {int(u.args[0] - index): plain.diff(d) for u, d in names.items()}
    zero = dict.fromkeys(names.values(), S.Zero)
    if any(c.has(*zero) for c in coefficients.values()) or plain.xreplace(zero).expand() != 0:
        raise NoRelation("the recurrence is not linear and homogeneous")
    return _solved(coefficients)


def _solved(coefficients: dict[int, Expr]) -> Row:
    top = max(coefficients)
    if top - min(coefficients) != 2:
        raise NoRelation(f"the recurrence is of order {top - min(coefficients)}, and not 2")
    above, middle, below = (
        with_tidy_roots(coefficients.get(top - i, S.Zero).xreplace({n: n + 1 - top}))
        for i in range(3)
    )
    middle, C = (u / above for u in (middle, below))
    middle, C = (tidy(u) if above.has(x) else u for u in (middle, C))
    if C.has(x):
        raise NoRelation(
            f"x multiplies p(n - 1), which has the coefficient {-C}; for orthogonal polynomials "
            f"it multiplies p(n) alone"
        )
    A = -middle.diff(x)
    if A == 0 or (A.has(x) and tidy(A).has(x)):
        raise NoRelation(f"the coefficient of p(n), {-middle}, is not of degree 1 in x")
    A = tidy(A) if A.has(x) else A
    return A, middle.xreplace({x: S.Zero}) / A, C


def _started(row: Row, initial: Any) -> Source:
    """The coefficients are cancelled first, as one would by hand."""
    row = tuple(_cancelled(c) for c in row)
    if initial is None:
        source = Source(row)
    elif not isinstance(initial, list | tuple) or len(initial) != 2:
        raise ParameterError("`initial` must be the list [p0, p1]")
    else:
        start = _of_polynomials(initial)
        source = Source(row, start.low, start.first)
    for j in range(2):
        if not all(map(is_finite, source.at(j))) or source.at(j)[0] == 0:
            if j == 0:
                raise Undefined("the recurrence does not give p(1); pass initial=[p0, p1]")
            return Source(row, source.low, source.first, j)
    return source


def _cancelled(value: Expr) -> Expr:
    low = (value.xreplace({n: S(j)}) for j in range(3))
    return tidy(value) if not all(map(is_finite, low)) and value.is_rational_function(n) else value
