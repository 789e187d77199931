"""A limit at each fixed degree: the limit of the recurrence, and of its first values."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

from sympy import Abs, Dummy, Expr, Limit, Pow, S, Symbol, oo

from ..algebra.factored import Factored, product
from ..algebra.field import Field, with_enough_generators
from ..algebra.ring import Poly
from ..algebra.roots import integer_roots
from ..algebra.semifactored import SemiFactored
from ..bounds import limits
from ..errors import Undefined, Unproved
from ..holonomic.chambers import Period, Split
from ..holonomic.forms import Form
from ..holonomic.induction import Step, recurrence_in, vector_in
from ..holonomic.products import moved
from ..holonomic.recurrence import Recurrence
from ..holonomic.sequences import Solution
from ..holonomic.series import Cancelled, Expansion, Ramified
from ..holonomic.space import ONE
from ..notation.factored import to_sympy
from .translation import Problem, Translation

_Result = TypeVar("_Result")


@dataclass(frozen=True, eq=False)
class LimitLemma:
    """The function under the limit has the recurrence of `step`, whose limit is `recurrence`."""

    limit: Limit
    step: Step
    recurrence: Recurrence
    shown: dict[Symbol, Expr]

    def verify(self) -> bool:
        return self.step.verify()


class _Approach:
    """The moving variable as a function of a small positive e, and the leading terms in e."""

    def __init__(
        self, variable: Symbol, point: Expr, side: int, source: Field, conditions: list
    ) -> None:
        self.variable, self.point, self.side, self.source = variable, point, side, source
        self.conditions, self.small, self.root = conditions, Dummy("e", positive=True), 1
        moving = [g for g in source.generators if g.value.has(variable)]
        self.exponential = point is oo and any(g.unit.has(variable) for g in moving)
        bases = {g.base for g in moving if g.unit == variable}
        self.unfit = [
            i
            for i, g in enumerate(source.generators)
            if self.exponential and g in moving and (g.unit != variable or len(bases) > 1)
        ]

    def _local(self, value: Expr) -> Expr:
        e = self.small**self.root
        if not value.has(self.variable):
            return value
        if not self.exponential:
            return value.xreplace(
                {self.variable: 1 / e if self.point is oo else self.point + self.side * e}
            )
        base, exponent = value.as_base_exp()
        if not base.is_number and (condition := Abs(base) < 1) not in self.conditions:
            self.conditions.append(condition)
        return Pow(e, exponent / self.variable * (-1 if base.is_number and abs(base) > 1 else 1))

    def run(
        self, job: Callable[[Field, Callable[[Poly], tuple[int, Factored]]], _Result]
    ) -> _Result:
        """`job` gets a field for the limit, and the valuation and first term of any polynomial."""
        source = self.source
        q = None if source.q is None or source.q.has(self.variable) else source.q
        own = source.generators[len(source.shift.generators()) :]
        fixed = [g.value for g in own if not g.value.has(self.variable)]
        fixed += [v for g in own for v in g.value.free_symbols if v != self.variable]

        def attempt(also: list[Expr]) -> _Result:
            field = Field([*fixed, self.small, *also], source.indices[:1], q, radicals=True)
            values = [
                S.One if i in self.unfit else self._local(g.value)
                for i, g in enumerate(source.generators)
            ]
            expansion = cache(lambda terms: Expansion(field, self.small, terms))

            def leading(poly: Poly) -> tuple[int, Factored]:
                if any(poly.degrees()[i] > 0 for i in self.unfit):
                    raise Unproved(f"{self.variable.name} grows both in an exponent and elsewhere")
                for terms in (2**i for i in range(1, 12)):
                    limits.require("band", terms, "the number of terms that cancel in a limit")
                    try:
                        series = expansion(terms).polynomial(poly, values)
                        return series.valuation, series.leading
                    except Cancelled:
                        continue
                raise Unproved("all terms cancel in a limit")

            return job(field, leading)

        while True:
            try:
                return with_enough_generators(attempt)
            except Ramified as ramified:
                self.root *= ramified.degree
                limits.require("order", self.root, "the order of a root in a limit")


def _limit_of(
    value: SemiFactored, field: Field, leading: Callable
) -> tuple[Factored, list[Factored]]:
    """The limit, and the leading terms that must not vanish for it."""
    if not value:
        return field.zero, []
    parts = [(*leading(p.poly), e) for p, e in value.factor.primes.items()] + [
        (*leading(value.poly), 1)
    ]
    valuation = sum(v * e for v, _, e in parts)
    if valuation < 0:
        raise Undefined
    limit = product(field.ring, [field.number(value.factor.constant), *(c**e for _, c, e in parts)])
    return limit if valuation == 0 else field.zero, [
        c if e < 0 else c.denominator() for _, c, e in parts
    ]


def _recurrence(problem: Problem) -> tuple[Step, set[int], int | None]:
    """The step with the recurrence, the n at which it may fail, and the last degree."""
    case, last = problem.case, None
    while True:
        chamber, space = problem.spaces.of(case)
        try:
            vector = vector_in(space, problem.expression)
            if vector is not None:
                found, forms = recurrence_in(case, chamber, space, vector, 0)
                order = found.recurrence.order
                roots = {f.root(0).constant - order for f in forms if f.can_vanish()}
                return Step(case, (), (), space, vector, found), {j for j in roots if j >= 0}, last
        except (Period, Split):
            raise Unproved("the function under the limit has no one recurrence for all n") from None
        starts = [-f.constant for f in chamber.thresholds.values() if f.slope[0] > 0]
        if last is not None or not starts:
            raise Unproved("the function under the limit is undefined")
        last = max(starts) - 1
        case = case.narrowed(-Form.index(0, case.region.size) + last)


def read_limit(translation: Translation, node: Expr) -> Expr | None:
    if not isinstance(node, Limit):
        return None
    function, original, point, side = node.args
    way = -1 if str(side) == "-" else 1
    sign = -1 if point == -oo or (point == 0 and way < 0) or point.is_negative else 1
    variable = Dummy(
        original.name, positive=True if point.is_extended_real and point.is_number else None
    )
    inner = translation.child(function.xreplace({original: sign * variable}))
    if len(inner.indices) > 1 or not set(inner.indices) <= set(translation.indices):
        raise Unproved("the function under a limit may have one integer index, and no more")

    def approach(problem: Problem) -> _Approach:
        return _Approach(variable, sign * point, sign * way, problem.field, translation.conditions)

    @cache
    def value(j: int | None) -> tuple[Field, SemiFactored]:
        def job(problem: Problem) -> tuple[Field, SemiFactored]:
            whole = problem.case
            (case,) = [whole] if j is None else whole.slices(Form.index(0, whole.region.size) - j)
            entries = problem.spaces.of(case)[1].of(moved(problem.expression, case.move)).entries
            if set(entries) - {ONE}:
                raise Unproved("a value under the limit is not rational in the parameters")
            exact = entries.get(ONE, SemiFactored(problem.field.zero))
            return approach(problem).run(
                lambda field, leading: (field, SemiFactored(_limit_of(exact, field, leading)[0]))
            )

        return inner.run(job)

    def solution(problem: Problem) -> Solution:
        step, exceptional, last = _recurrence(problem)
        assert step.dependence is not None
        coefficients = step.dependence.recurrence.coefficients

        def limit(field: Field, leading: Callable) -> Recurrence:
            try:
                found = {
                    j: _limit_of(SemiFactored(c), field, leading) for j, c in coefficients.items()
                }
            except Undefined:
                raise Unproved("the recurrence of the function has no limit") from None
            primes = [p for _, leads in found.values() for lead in leads for p in lead.primes]
            roots = {j for j in integer_roots(field, primes, field.indices[0]) if j >= 0}
            values = {j: c for j, (c, _) in found.items()}
            return Recurrence(field, field.indices[0], values, frozenset(exceptional | roots))

        recurrence = approach(problem).run(limit)
        return Solution(
            recurrence,
            value,
            node,
            LimitLemma(node, step, recurrence, {variable: sign * original}),
            last,
        )

    if inner.indices:
        result = translation.known(inner.run(solution), inner.indices[0])
    else:
        field, constant = value(None)
        result = to_sympy(field, constant.factored(), trigonometric=False)
    translation.conditions += [c for c in inner.conditions if not c.has(variable)]
    return result
