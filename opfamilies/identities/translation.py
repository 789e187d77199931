"""From a user's expression to one in our own integer symbols, read into a field."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from sympy import Basic, Derivative, Dummy, Expr, Mul, Product, S, Subs, Sum, Symbol, Tuple

from ..algebra.field import with_enough_generators
from ..crosscheck.door import Reference, box
from ..errors import ParameterError
from ..holonomic.induction import Case, Spaces
from ..holonomic.products import Expression, Move, moved
from ..holonomic.regions import Region
from ..holonomic.sequences import Solution
from ..notation.assembly import replaced
from ..sequences.series import with_our_series
from .branches import bases_taken_positive, split_radicals
from .nodes import Known
from .normal import NormalForm, conjunctions
from .reading import Reader

_Result = TypeVar("_Result")
# Gives the normal form of a node that needs a derivation of its own; None for any other.
Hook = Callable[["Translation", Expr], Expr | None]


def prepared(expr: Expr) -> Expr:
    """With our series, derivatives of fixed order carried out, and each sum's index its own."""

    def renamed(total: Sum) -> Expr:
        own = {limit[0]: Dummy(limit[0].name, integer=True) for limit in total.limits}
        function, limits = total.function, list[tuple]()
        for index, *ends in total.limits:
            function, limits = (
                replaced(function, {index: own[index]}),
                [tuple(Tuple(*u).xreplace({index: own[index]})) for u in limits],
            )
            limits.append((own[index], *ends))
        return Sum(function, *limits)

    def is_fixed(node: Basic) -> bool:
        fixed = isinstance(node, Derivative) and all(j.is_Integer for _, j in node.variable_count)
        return fixed or isinstance(node, Subs | Product)

    expr = with_our_series(expr).replace(lambda node: isinstance(node, Sum), renamed)
    return expr.replace(is_fixed, lambda node: node.doit(deep=False))


def _as_natural(symbol: Symbol) -> tuple[Symbol, Expr, Expr]:
    """A symbol for the integers >= 0, the user's symbol in it, and it in the user's."""
    own = (
        Symbol(symbol.name, integer=True, nonnegative=True)
        if type(symbol) is Symbol
        else Dummy(symbol.name, integer=True, nonnegative=True)
    )
    sign, step, odd = (
        -1 if symbol.is_nonpositive else 1,
        2 if symbol.is_even is not None else 1,
        int(bool(symbol.is_odd)),
    )
    return own, sign * (step * own + odd), (sign * symbol - odd) / step


class Translation:
    """An expression whose `integers` take the values >= 0 for which `where` holds.

    `conditions` gathers what else has been assumed, in our symbols.
    """

    def __init__(
        self,
        expr: Expr,
        integers: Sequence[Symbol],
        hooks: Sequence[Hook],
        where: Basic = S.true,
        q: Expr | None = None,
        formal: Iterable[Symbol] = (),
        summed: bool = False,
    ) -> None:
        self.hooks, self.summed = hooks, summed
        naturals = [_as_natural(v) for v in integers]
        self.indices = [own for own, _, _ in naturals]
        self.inward = {v: value for v, (_, value, _) in zip(integers, naturals)}
        self.outward = {own: value for own, _, value in naturals}
        expr = replaced(prepared(expr), self.inward)
        self.conditions: list[Basic] = []
        for base in sorted(bases_taken_positive(expr, set(self.indices)), key=str):
            self.inward[base] = Symbol(base.name, positive=True)
            self.outward[self.inward[base]] = base
            self.conditions += [base > 0] * (base in expr.free_symbols)
            expr = replaced(expr, {base: self.inward[base]})
        bound = {limit[0] for total in expr.atoms(Sum) for limit in total.limits}
        self.expr, needed = split_radicals(expr, {*self.indices, *bound}, set(formal))
        self.conditions += [c for c in needed if c.free_symbols <= expr.free_symbols]
        self.q = None if q is None else q.xreplace(self.inward)
        cases = conjunctions(where.xreplace(self.inward))
        if len(cases) > 1:
            raise ParameterError(f"{where} must be a conjunction of linear inequalities")
        self.constraints = cases[0] if cases else [-S.One]
        self.constraints += [
            own - 1 for v, own in zip(integers, self.indices) if v.is_nonzero and not v.is_odd
        ]
        self.solutions: dict[Symbol, Solution] = {}
        self.operator: list[Expr] = [S.One]
        self._problem: Problem | None = None

    def child(self, expr: Expr) -> "Translation":
        """For a part of the expression, which is in our symbols."""
        integers = [v for v in self.indices if v in expr.free_symbols]
        integers += sorted(
            (
                v
                for v in expr.free_symbols
                if isinstance(v, Dummy) and v.is_integer and v not in integers
            ),
            key=str,
        )
        return Translation(expr, integers, self.hooks, summed=self.summed)

    def known(self, solution: Solution, degree: Expr) -> Expr:
        name = Dummy("sequence")
        self.solutions[name] = solution
        return Known(degree, name)

    def normal(self, expr: Expr) -> Expr:
        def special(node: Expr) -> Expr | None:
            return next(
                (found for hook in self.hooks if (found := hook(self, node)) is not None), None
            )

        return NormalForm(special, self.summed)(expr)

    @cached_property
    def normal_form(self) -> Expr:
        return self.normal(self.expr)

    def apply(self, operator: list[Expr]) -> None:
        """From now on the expression is the sum of operator[i] times its shift by i."""
        self.operator = operator
        if self._problem is not None:
            self._problem.read()

    def shown(self, expr: Any) -> Any:
        """In the user's symbols. 2 (n + 1) stays as it is."""
        if expr.is_Mul and len(expr.args) == 2 and expr.args[0].is_Rational and expr.args[1].is_Add:
            return Mul(expr.args[0], self.shown(expr.args[1]), evaluate=False)
        return replaced(expr, self.outward)

    def point(self, values: dict[Symbol, Expr]) -> dict[Symbol, Expr]:
        """Values of our indices as values of the user's."""
        return {v: own.xreplace(values) for v, own in self.inward.items() if own.has(*self.indices)}

    def reference(self, given: Expr) -> Reference:
        """The values of the expression as it was given, at the lowest indices."""
        return Reference(given, [self.point(values) for values in box(self.indices)])

    def run(self, job: Callable[["Problem"], _Result], beside: Sequence[Expr] = ()) -> _Result:
        """Do a job in a field that is large enough for it, and for the normal forms `beside`.

        The last field is kept if it will do, and with it all that has been telescoped there.
        """

        def attempt(also: list[Expr]) -> _Result:
            known = self._problem
            if also or known is None or not all(map(known.reader.can_read, beside)):
                known = self._problem = Problem(
                    self, beside, [*(known.also if known else ()), *also]
                )
            return job(known)

        return with_enough_generators(attempt)


class Problem:
    """A translation, read into a field."""

    def __init__(self, translation: Translation, beside: Sequence[Expr], also: list[Expr]) -> None:
        self.translation, self.also = translation, also
        normal, indices = translation.normal_form, translation.indices
        self.reader = Reader([normal, *beside], indices, translation.solutions, translation.q, also)
        self.field = self.reader.field
        self.read()
        conditions = map(self.reader.form, translation.constraints)
        self.case = Case.whole(
            self.field, Region(len(self.field.indices), tuple(range(len(indices))), conditions)
        )
        self.spaces = Spaces()

    def read(self) -> None:
        field, plain = self.field, self.reader.read(self.translation.normal_form)
        self.expression: Expression = []
        for i, c in enumerate(map(field.read, self.translation.operator)):
            for product in (moved(plain, Move.shift(field, 0, i)) if i else plain) if c else ():
                self.expression.append(product * c)
                if product.term and not c.primes.keys().isdisjoint(product.term.rational.poles()):
                    self.expression += [product, -product]  # a pole that c cancels is still one
