"""Reading expressions in normal form as sums of products, all in one field."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from sympy import Add, Expr, Mul, Pow, S, Symbol

from ..algebra.field import Field
from ..bounds import limits
from ..errors import NotHypergeometric, Undefined, Unproved
from ..holonomic.forms import Form
from ..holonomic.products import Expression, Factor, Product
from ..holonomic.sequences import Solution, SolutionAt
from ..holonomic.sums import Summation
from ..notation.assembly import replaced
from ..sequences.member import Member
from ..terms.reader import ingredients, terms_in
from ..terms.splitting import Splitter, refusal
from ..terms.term import Term
from .base import base_of
from .members import MemberAt, member_ingredients
from .nodes import Iverson, Known, NoValue, Over
from .roots import Root

_NODES = Iverson, Known, Member, NoValue, Over


def height(expr: Expr) -> int:
    """How deeply its sums are nested."""
    if isinstance(expr, Over):
        return 1 + height(expr.args[0])
    return (
        max(map(height, expr.args), default=0) if expr.is_Add or expr.is_Mul or expr.is_Pow else 0
    )


def _with_indices(expr: Expr, bound: list[Symbol]) -> Expr:
    """Sums of one height run over one index, so that they can be compared."""
    if isinstance(expr, Over):
        index = bound[height(expr) - 1]
        return Over(replaced(_with_indices(expr.args[0], bound), {expr.args[1]: index}), index)
    return expr.func(*(_with_indices(arg, bound) for arg in expr.args)) if expr.has(Over) else expr


def _bound_indices(expressions: list[Expr], taken: Iterable[Symbol]) -> list[Symbol]:
    names = {v.name for e in expressions for v in e.free_symbols} | {v.name for v in taken}
    candidates = (letter + str(i or "") for i in count() for letter in "kjil")
    free = (Symbol(name, integer=True) for name in candidates if name not in names)
    return [next(free) for _ in range(max(1, *map(height, expressions)))]


class Reader:
    """A field for some expressions. It can read others too, or raises `MissingGenerator`."""

    def __init__(
        self,
        expressions: list[Expr],
        indices: list[Symbol],
        solutions: dict[Symbol, Solution],
        q: Expr | None = None,
        also: Iterable[Expr] = (),
    ) -> None:
        self.solutions, self.bound = solutions, _bound_indices(expressions, indices)
        self.indices = (*indices, *self.bound)
        named = [_with_indices(e, self.bound) for e in expressions]
        known = [solutions[u.args[1]].recurrence.field for e in named for u in e.atoms(Known)]
        q = base_of(
            named,
            self.indices,
            next((f.q for f in known if f.q is not None), None) if q is None else q,
        )
        self._splitter = Splitter(self.indices, q)
        needed = [part for e in named for part in self._ingredients(e)]
        for u in (u for e in named for u in e.atoms(Known)):
            recurrence = solutions[u.args[1]].recurrence
            used = {i for c in recurrence.coefficients.values() for i in c.support}
            own = recurrence.field.generators
            needed += [own[i].value for i in used if i >= len(recurrence.field.shift.generators())]
        self.field = Field([*needed, *also], self.indices, q, radicals=True)

    def _is_root(self, expr: Expr) -> bool:
        return bool(
            expr.is_Pow
            and expr.exp.is_Rational
            and expr.exp.q == 2
            and self._splitter.moves(expr.base)
        )

    def _is_plain(self, expr: Expr) -> bool:
        return not expr.has(*_NODES) and not any(map(self._is_root, expr.atoms(Pow)))

    def _ingredients(self, expr: Expr) -> list[Expr]:
        if isinstance(expr, Member):
            return member_ingredients(expr)
        if self._is_plain(expr):
            return [
                e for parts in self._splitter.split(expr) for e in ingredients(parts, self.indices)
            ]
        if expr.is_Add or expr.is_Mul:
            inner = [f.base for f in expr.args if expr.is_Mul and _is_radical(f)]
            return [e for arg in (*expr.args, *inner) for e in self._ingredients(arg)]
        return self._ingredients(expr.args[0]) if isinstance(expr, Pow | Over) else []

    def form(self, expr: Expr) -> Form:
        found = Form.of_sympy(expr, self.indices)
        if found is None:
            raise Unproved(f"{expr} is not linear in the integers")
        return found

    def can_read(self, expr: Expr) -> bool:
        plain = expr.xreplace(dict.fromkeys(expr.atoms(Member), S.One))
        if height(expr) > len(self.bound) or {v.name for v in self.bound} & {
            v.name for v in expr.free_symbols
        }:
            return False
        try:
            return all(map(self.field.holds, self._ingredients(_with_indices(plain, self.bound))))
        except NotHypergeometric:
            return False

    def read(self, expr: Expr) -> Expression:
        return self._read(_with_indices(expr, self.bound))

    def _read(self, expr: Expr) -> Expression:
        field = self.field
        one = Product(field, Term(field, field.one))
        if self._is_plain(expr):
            return self._terms(expr)
        if expr.is_Add:
            plain = Add(*filter(self._is_plain, expr.args))
            return self._terms(plain) + [
                p for arg in expr.args if not self._is_plain(arg) for p in self._read(arg)
            ]
        if expr.is_Mul or expr.is_Pow:
            return self._product(list(Mul.make_args(expr)))
        if isinstance(expr, Iverson):
            return [one.where(self.form(expr.args[0]))]
        if isinstance(expr, NoValue):
            return [Product(field, None)]
        if isinstance(expr, Over):
            return [
                self._sum(p, self.indices.index(expr.args[1])) for p in self._read(expr.args[0])
            ]
        factor: Factor
        if isinstance(expr, Member):
            factor = MemberAt(field, expr.sequence, self.form(expr.degree), expr.point)
        elif isinstance(expr, Known):
            factor = SolutionAt(field, self.solutions[expr.args[1]], self.form(expr.args[0]))
        else:
            raise Unproved(f"we cannot read {type(expr).__name__} of a member or of a sum")
        return [replace(one, factors=(factor,))]

    def _terms(self, expr: Expr) -> Expression:
        try:
            terms = [] if expr == 0 else terms_in(self.field, expr)
        except Undefined:
            return [Product(self.field, None)]
        for base, _ in (power for term in terms for power in term.powers):
            moving = base.involving(self.field.depending_on(*self.indices))
            if any(len(p.poly) > 1 or p.involves(range(len(self.indices))) for p in moving.primes):
                powers = (p for p in expr.atoms(Pow) if all(map(self._splitter.moves, p.args)))
                power = next(powers, expr)
                raise refusal(power, next(v for v in self.indices if power.has(v)), self.field.q)
        return [Product(self.field, term) for term in terms]

    def _product(self, factors: list[Expr]) -> Expression:
        roots = [f for f in factors if _is_radical(f)] if any(map(self._is_root, factors)) else []
        factors = [f for f in factors if f not in roots]
        result = self._terms(Mul(*filter(self._is_plain, factors)))
        for base, e in (f.as_base_exp() for f in factors if not self._is_plain(f)):
            if not e.is_Integer or e < 0:
                raise Unproved(f"we cannot read the power {base**e} of a member or of a sum")
            limits.require("order", e, "the exponent of ", base)
            read = self._read(base)
            for _ in range(e):
                limits.require("degree", len(result) * len(read), "the number of summands")
                result = [_joined(u * v) for u in result for v in read]
        if roots:
            radicand = self._terms(Mul(*(f.base ** (2 * f.exp) for f in roots)))
            if len(radicand) != 1:
                raise Unproved(f"{Mul(*roots)} is not the root of a hypergeometric term")
            result = [
                _joined(replace(p, factors=(*p.factors, Root(self.field, radicand[0]))))
                for p in result
            ]
        return result

    def _sum(self, summand: Product, position: int) -> Product:
        """With what is free of the index in front of the sum."""
        field = self.field
        slopes = {c.slope for c in summand.conditions if c.slope[position]}
        # A sum of at most a few terms is a choice, and a term need not exist where it is not taken.
        if summand.term is None or any(tuple(-c for c in slope) in slopes for slope in slopes):
            return Product(field, Term(field, field.one), (Summation(field, position, summand),))
        free, moving = summand.term.separated(self.indices[position])
        inside = Product(
            field,
            moving,
            tuple(f for f in summand.factors if f.involves(position)),
            tuple(c for c in summand.conditions if c.slope[position]),
        )
        factors = (
            *(f for f in summand.factors if not f.involves(position)),
            Summation(field, position, inside),
        )
        return Product(
            field, free, factors, tuple(c for c in summand.conditions if not c.slope[position])
        )


def _is_radical(factor: Expr) -> bool:
    return bool(
        factor.is_Pow and factor.exp.is_Rational and factor.exp.q == 2 and factor.base.free_symbols
    )


def _joined(product: Product) -> Product:
    """With its square roots under one sign."""
    roots = [f for f in product.factors if isinstance(f, Root)]
    if len(roots) < 2:
        return product
    root = Root(product.field, roots[0].radicand * roots[1].radicand)
    return _joined(
        replace(product, factors=(*(f for f in product.factors if f not in roots[:2]), root))
    )
