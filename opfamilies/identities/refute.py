"""Looking for a counterexample to an identity."""

from bisect import bisect_left

from sympy import Add, Basic, Derivative, Eq, Expr, Function, Limit, S, Sum, Symbol, oo

from ..algebra.field import Field
from ..crosscheck.check import TOLERANCE, comparison
from ..crosscheck.points import Point
from ..errors import OpFamiliesError, ParameterError, Refuted
from ..notation.factored import to_sympy
from ..notation.text import text
from ..sequences.member import Member

# These only steer the search: it is the proof that shows where an identity holds.
_FIRST, _LATE = (3, 4), (10, 11)
_FARTHEST = 100
_SHORT = 300  # characters of a difference that are worth showing


class Search:
    """Numerical evidence about one equation. `tried` holds the degrees that were evaluated."""

    def __init__(self, equation: Eq, where: Basic, integers: list[Symbol]) -> None:
        self.difference = equation.lhs - equation.rhs
        self.comparison = comparison(equation, where, frozenset(integers))
        self.tried: set[int] = set()
        self._failures: dict[int, Point | None] = {}

    def failure(self, j: int, trials: int = 1) -> Point | None:
        """A point of that degree at which the sides differ, and every member exists."""
        if j not in self._failures:
            try:
                errors = self.comparison.errors(j, trials)
            except ParameterError:
                errors = []
            self.tried |= {j} if errors else set()
            self._failures[j] = next(
                (p for e, p in errors if e > TOLERANCE and self.is_fair(p)), None
            )
        return self._failures[j]

    def is_fair(self, point: Point) -> bool:
        return not any(u.degree.xreplace(point).is_negative for u in self.comparison.points.members)

    def refute_if_plainly_false(self) -> None:
        """A formula may be meant for n >= 1 or more, so it must fail high up as well."""
        trials = 1 + (len(self.comparison.points.integers) > 1)
        if not self.comparison.has_degrees:
            failed = self.failure(0, 2) is not None
        else:
            early = [self.failure(j, trials) for j in _FIRST]
            is_series = self.comparison.points.variable is not None
            failed = any(early) and (is_series or any(self.failure(j, trials) for j in _LATE))
        if failed:
            raise self.lowest()
        # A term such as binomial(n, 40) starts late, where exact values could be huge.
        offsets = (
            abs(arg.as_coeff_Add()[0])
            for f in self.difference.atoms(Function)
            for arg in f.args
            if isinstance(arg, Expr)
            and (arg.is_Integer or arg.has(*self.comparison.points.integers))
        )
        start = int(max((c for c in offsets if c.is_Integer and c <= _FARTHEST), default=0))
        if start <= _LATE[0]:
            return
        if self.comparison.points.variable is not None:  # any wrong coefficient spoils a series
            if self.failure(start + 1) is not None:
                j = bisect_left(range(start + 2), True, key=lambda i: self.failure(i) is not None)
                raise self.refutation(self._failures[j] or {}, j)
            return
        points = [self.failure(start + j) for j in _FIRST if self.comparison.points.integers]
        if points and points[0] is not None and all(points):
            raise self.refutation(self.first_of_run(points[0]))

    def lowest(self) -> Refuted:
        j, point = next((j, p) for j in range(_LATE[-1] + 1) if (p := self.failure(j)) is not None)
        return self.refutation(point, j)

    def first_of_run(self, point: Point) -> Point:
        """Go down from a failure for as long as the identity fails."""
        j = int(point[self.comparison.points.integers[0]])
        while j > 0 and (lower := self.failure(j - 1)) is not None:
            point, j = lower, j - 1
        return point

    def failure_at(self, integers: Point, order: int = 0) -> Point | None:
        """Values for the other symbols that confirm an exact difference, however small it is."""
        points = self.comparison.points
        for digits in (60, 600):
            for trial in range(4):
                point = (points.point(order, trial) or points.generic(trial)) | integers
                try:
                    error = (
                        self.comparison.error(point, order, digits)
                        if points.admits(point)
                        else None
                    )
                except ParameterError:
                    return None
                if (
                    error is not None
                    and error > S(10) ** (20 - digits)
                    and points.has_real_roots(point)
                ):
                    return point
        return None

    def refutation(self, point: Point, order: int = 0) -> Refuted:
        points, samples = self.comparison.points, self.comparison.samples
        integers = {v: point[v] for v in points.integers}
        if points.variable is not None:
            index = next(
                (u.limits[0][0] for u in self.difference.atoms(Sum) if u.has(oo)), Symbol("n")
            )
            rest = {v: value for v, value in point.items() if v != points.variable}
            at = ", ".join(f"{v} = {value}" for v, value in integers.items())
            message = f"the coefficients of {points.variable}^{order} differ" + f" at {at}" * bool(
                at
            )
            return Refuted(
                f"the identity is false: {message}", {index: S(order), **rest, **samples}
            )
        exact = self._exact(integers) if not samples else None
        shown = point if exact is None else integers
        at = ", ".join(f"{v} = {text(value)}" for v, value in shown.items())
        outcome = "the sides differ" if exact is None else f"left - right = {exact}"
        return Refuted(
            f"the identity is false: {f'at {at}, ' if at else ''}{outcome}", point | samples
        )

    def _exact(self, integers: Point) -> str | None:
        """The difference for generic values of the other symbols, if it is short and plain."""
        if self.difference.has(Limit) or any(abs(j) > 4 for j in integers.values()):
            return None
        try:
            value = Add(
                *(_worked_out(term.xreplace(integers)) for term in Add.make_args(self.difference))
            )
            field = Field([value])
            if field.ring.hidden_zero is not None or value.has(Member, Sum, Derivative):
                return None
            written = text(to_sympy(field, field.read(value)))
        except OpFamiliesError:
            return None
        return written if len(written) <= _SHORT else None


def _worked_out(expr: Expr) -> Expr:
    """Term by term, since SymPy sums a range that runs backwards, and searches for closed forms."""
    if isinstance(expr, Sum) and all(end.is_Integer for end in expr.limits[-1][1:]):
        *inner, (index, low, high) = expr.limits
        body = Sum(expr.function, *inner) if inner else expr.function
        return Add(*(_worked_out(body.xreplace({index: S(i)})) for i in range(low, high + 1)))
    if isinstance(expr, Member | Derivative):
        return (
            expr.doit()
            if all(u.degree.is_Integer and u.degree < 6 for u in expr.atoms(Member))
            else expr
        )
    return (
        expr.func(*map(_worked_out, expr.args))
        if expr.is_Add or expr.is_Mul or expr.is_Pow
        else expr
    )
