"""The one door through which results leave.

A proof ends in our own representation. Here the expression as it will be returned is compared with
the input as it was given, by plain evaluation at the lowest indices. A mismatch is an error.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import product

import mpmath
import sympy
from sympy import Basic, Eq, Expr, Integer, Piecewise, S, Symbol, binomial, factorial, ff
from sympy.core.function import AppliedUndef

from ..errors import NoRelation, ParameterError
from ..expressions import is_finite, subexpressions, symbols_in
from ..notation.assembly import replaced
from ..notation.text import text
from ..sequences.symbols import nodes
from ..variables import sample
from .check import TOLERANCE, as_number, comparison
from .functions import Value
from .points import Point
from .values import Values

_DIGITS = 50
_MARK = sympy.Dummy()
_UNKNOWN = Symbol, AppliedUndef


def mismatch(what: str, point: Point) -> NoRelation:
    where = ", ".join(f"{v} = {text(value)}" for v, value in point.items() if value.is_Integer)
    return NoRelation(
        f"{what} disagrees with direct evaluation{' at ' * bool(where)}{where}, so it is withheld"
    )


def admit_equation(
    equation: Eq,
    degrees: Iterable[int],
    what: str,
    where: Basic = S.true,
    integers: Iterable[Symbol] = (),
) -> None:
    """Raise if the equation fails at one of the degrees. What has no numerical value passes."""
    sides = comparison(equation, where, frozenset(integers))
    for j in degrees if sides.has_degrees else [0]:
        try:
            errors = sides.errors(j, trials=1)
        except ParameterError:
            return
        for error, point in errors:
            if error > TOLERANCE:
                raise mismatch(what, point)


def box(integers: list[Symbol], more: int = 0) -> Iterator[Point]:
    """The lowest values of some integers."""
    side = {1: 7, 2: 5, 3: 3}.get(len(integers), 2) + more
    for values in product(range(side), repeat=len(integers)):
        yield dict(zip(integers, map(Integer, values)))


def value_of(expr: Expr, point: Point, digits: int = _DIGITS) -> Value | None:
    """None if it is undefined, or if we have no means to evaluate it."""
    with mpmath.workdps(digits):
        return _finite(_at(point, symbols_in(expr) | nodes(expr, AppliedUndef)), expr)


def values_of(expressions: Sequence[Expr], point: Point, digits: int) -> list[Value | None]:
    """The same for expressions that bind no symbols, and share their parts."""
    parts = (part for expr in expressions for part in subexpressions(expr))
    with mpmath.workdps(digits):
        evaluate = _at(point, {u for u in parts if isinstance(u, _UNKNOWN)})
        return [_finite(evaluate, expr) for expr in expressions]


def _at(point: Point, unknowns: Iterable[Expr]) -> Values:
    return Values({v: as_number(point[v] if v in point else sample(v, 0)) for v in unknowns})


def _finite(evaluate: Values, expr: Expr) -> Value | None:
    try:
        value = evaluate(expr)
    except ParameterError:
        return None
    return value if mpmath.isfinite(value) else None


def as_a_user_would(expr: Expr, point: Point) -> Expr:
    """With the integers put in by SymPy. Branches that do not apply are not looked at."""
    while isinstance(expr, Piecewise):
        taken = [
            value for value, condition in expr.args if condition.xreplace(point) is not S.false
        ]
        expr = taken[0] if taken else S.NaN
    return replaced(expr, point)


class Reference:
    """An input, against which results are compared at some integer points.

    >>> k, n = sympy.symbols("k n")
    >>> reference = Reference(sympy.Sum(k, (k, 0, n)), list(box([n])))
    >>> reference.misses(n * (n + 1) / 2), reference.misses(n**2)
    (0, 5)
    """

    def __init__(
        self, given: Expr | Callable[[Point, int], Value | None], points: list[Point]
    ) -> None:
        """`given` may also be a function of a point and a number of digits."""
        self.points = points
        self._given = partial(value_of, given) if isinstance(given, Expr) else given
        self._values: dict[tuple, Value | None] = {}
        self._verdicts: dict[tuple, bool] = {}

    def _wanted(self, point: Point, digits: int = _DIGITS) -> Value | None:
        key = digits, *point.items()
        if key not in self._values:
            self._values[key] = self._given(point, digits)
        return self._values[key]

    @property
    def is_real(self) -> bool:
        values = filter(None, map(self._wanted, self.points))
        return all(abs(mpmath.im(v)) <= max(abs(v), 1) * TOLERANCE for v in values)

    def matches_at(self, result: Expr, point: Point) -> bool:
        """True also where the input is undefined."""
        plain = as_a_user_would(result, point)
        key = plain, *point.items()
        if key not in self._verdicts:
            self._verdicts[key] = self._wanted(point) is None or self._agrees(plain, point)
        return self._verdicts[key]

    def _agrees(self, plain: Expr, point: Point) -> bool:
        """A difference that is rounding shrinks at a higher precision."""
        before = None
        for digits in (_DIGITS, 3 * _DIGITS) if is_finite(plain) else ():
            found, wanted = value_of(plain, point, digits), self._wanted(point, digits)
            if found is None or wanted is None:
                return wanted is None
            with mpmath.workdps(digits):
                gap = abs(found - wanted)
                if gap <= TOLERANCE * (abs(wanted) if before is None else max(abs(wanted), before)):
                    return True
                before = gap
        return False

    def misses(self, result: Expr, condition: Basic = S.true) -> int:
        return sum(
            not self.matches_at(result, p) for p in self.points if condition.xreplace(p) is S.true
        )

    def admit(self, result: Expr, what: str, condition: Basic = S.true) -> Expr:
        """The result as it may leave, or an error."""
        points = [p for p in self.points if condition.xreplace(p) is S.true]
        if not survives_any_order(result, points):
            result = in_any_order(result)
        for point in points:
            if not self.matches_at(result, point):
                raise mismatch(what, point)
        return result


def in_any_order(expr: Expr) -> Expr:
    """The same, safe from SymPy's taking binomial(-1, m) for infinite while m is a plain symbol.

    >>> m, n = sympy.symbols("m n")
    >>> in_any_order(binomial(n - 1, m)).subs(n, 0).subs(m, 3), in_any_order(binomial(n - m, m))
    (-1, binomial(-m + n, m))
    """
    return expr.replace(binomial, _safe_binomial)


def _may_be_negative(form: Expr) -> bool:
    return any(c < 0 for c in form.as_coefficients_dict().values())


def _safe_binomial(top: Expr, bottom: Expr) -> Expr:
    late = [v for v in bottom.free_symbols - top.free_symbols if not v.is_integer]
    if not late or not _may_be_negative(top) or (top.is_Rational and top.q > 1):
        return binomial(top, bottom)
    value = ff(top, bottom) / factorial(bottom)
    return Piecewise((0, bottom < 0), (value, True)) if _may_be_negative(bottom) else value


def survives_any_order(expr: Expr, points: list[Point]) -> bool:
    """Whether putting in the integers one by one never spoils a binomial coefficient."""
    risky = [b for b in expr.atoms(binomial) if _safe_binomial(*b.args) != b]
    for point in points:
        spoilt = [b for b in risky if b.args[0].xreplace(point).is_negative]
        if spoilt and as_a_user_would(expr.xreplace(dict.fromkeys(spoilt, _MARK)), point).has(
            _MARK
        ):
            return False
    return True
