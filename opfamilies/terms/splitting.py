"""Taking a SymPy expression apart into rational functions, special functions and powers."""

from dataclasses import dataclass
from itertools import combinations_with_replacement

from sympy import (
    Add,
    E,
    Expr,
    FallingFactorial,
    Integer,
    Mul,
    Rational,
    RisingFactorial,
    S,
    Symbol,
    binomial,
    exp,
    factorial,
    gamma,
    oo,
)
from sympy.core.function import Function

from ..algebra.generators import is_power, require_small
from ..bounds import limits
from ..errors import NotHypergeometric
from ..expressions import symbols_in
from ..notation.assembly import summed
from ..qfunctions import qbinomial, qpochhammer


@dataclass(frozen=True)
class Special:
    """An atom to be: `base` is None for the ordinary functions."""

    start: Expr
    length: Expr | None
    base: Expr | None = None
    choose: bool = False


@dataclass(frozen=True)
class Power:
    base: Expr
    exponent: Expr


# A part, its exponent, and the factor of the user's expression that it came from.
Parts = list[tuple[Expr | Special | Power, int, Expr]]


class Splitter:
    def __init__(self, indices: tuple[Symbol, ...], q: Expr | None) -> None:
        self.indices, self.q = indices, q

    def moves(self, expr: Expr) -> bool:
        return not symbols_in(expr).isdisjoint(self.indices)

    def is_rational(self, expr: Expr) -> bool:
        """Whether the indices occur only as such or, in the q-case, as q^index."""
        if expr.is_Atom or not self.moves(expr):
            return True
        if is_power(expr):
            base, exponent = expr.as_base_exp()
            if self.q is None or self.moves(base) or self.linear(exponent) is None:
                return False
            if self.q.is_number:
                return bool(base.is_number)
            return base.free_symbols <= self.q.free_symbols and bool(base.free_symbols)
        return (expr.is_Add or expr.is_Mul or expr.is_Pow) and all(map(self.is_rational, expr.args))

    def linear(self, expr: Expr, integer: bool = True) -> tuple[Expr, Expr] | None:
        """`expr` as a linear form in the indices with an integer constant, plus the rest."""
        if expr in self.indices:
            return expr, S.Zero
        if not all(term.as_coeff_Mul()[1].is_Atom for term in Add.make_args(expr)):
            require_small(expr)
            expr = expr.expand()
        form, rest = [], []
        for summand in Add.make_args(expr):
            c, unit = summand.as_coeff_Mul(rational=True)
            if unit in self.indices and (c.is_Integer or not integer):
                limits.require("dispersion", abs(c.p) // c.q, "the coefficient of ", unit)
                form.append(summand)
            elif self.moves(unit):
                return None
            elif unit is S.One:
                form.append(Integer(c.p // c.q))
                rest.append(Rational(c.p % c.q, c.q))
            else:
                rest.append(summand)
        return summed(*form), summed(*rest)

    def split(self, expr: Expr) -> list[Parts]:
        if expr.is_Mul:
            products: list[Parts] = [[]]
            for factor in map(self.split, expr.args):
                limits.require("degree", len(products) * len(factor), "the number of summands")
                products = [p + f for p in products for f in factor]
            return products
        if is_power(expr) and self.moves(expr):
            return [self.power(expr)]
        if isinstance(expr, Function) and (special := self.special(expr)) is not None:
            return [special]
        if (
            expr.is_Pow
            and expr.exp.is_Integer
            and not (expr.base.is_Add and self.is_rational(expr))
        ):
            return self.integer_power(expr)
        if self.is_rational(expr):
            return [[(expr, 1, expr)]]
        if expr.is_Add:
            return [parts for arg in expr.args for parts in self.split(arg)]
        raise self.refusal(expr)

    def refusal(self, expr: Expr) -> NotHypergeometric:
        return refusal(expr, next(i for i in self.indices if i in expr.free_symbols), self.q)

    def integer_power(self, expr: Expr) -> list[Parts]:
        e, inner = int(expr.exp), self.split(expr.base)
        limits.require("exponent", abs(e), "the exponent in ", expr)
        if len(inner) == 1:
            return [[(part, power * e, origin) for part, power, origin in inner[0]]]
        if e < 0:
            raise self.refusal(expr)
        return self.split(Mul(*[expr.base] * e, evaluate=False))

    def power(self, expr: Expr) -> Parts:
        """base^exponent as a product over a basis of the integer-valued quadratics."""
        base, exponent = (E, expr.args[0]) if isinstance(expr, exp) else expr.args
        if base is S.Zero or not self.is_rational(base):
            raise self.refusal(expr)
        if exponent in self.indices:
            return [(Power(base, exponent), 1, expr)]
        require_small(exponent)
        coordinates: dict[Expr, Expr] = {}
        quadratics = {u * v: (u, v) for u, v in combinations_with_replacement(self.indices, 2)}
        for summand in Add.make_args(exponent.expand()):
            c, monomial = summand.as_independent(*self.indices, as_Add=False)
            u, v = quadratics.get(monomial, (None, monomial))
            if u is None and v is not S.One and v not in self.indices:
                raise self.refusal(expr)
            for key, amount in [(u * (u - 1) / 2, 2 * c), (u, c)] if u == v else [(monomial, c)]:
                coordinates[key] = coordinates.get(key, S.Zero) + amount
        parts: Parts = []
        for key, c in coordinates.items():
            if c.is_Rational:
                limits.require("exponent", abs(c), "a coefficient in the exponent of ", expr)
            if self.moves(base) and not c.is_Integer:
                raise self.refusal(expr)
            parts.append((base**c if key is S.One else Power(base**c, key), 1, expr))
        return parts

    def special(self, f: Expr) -> Parts | None:
        """The parts of a known function, or None."""
        if isinstance(f, factorial) and f.args[0] in self.indices:
            return [(Special(summed(f.args[0], S.One), None), 1, f)]
        if isinstance(f, gamma | factorial):
            return self.gamma(f.args[0] + int(isinstance(f, factorial)), 1, f)
        if isinstance(f, RisingFactorial):
            return self.rising(f.args[0], f.args[1], None, f)
        if isinstance(f, FallingFactorial):
            return self.rising(f.args[0] - f.args[1] + 1, f.args[1], None, f)
        if isinstance(f, binomial):
            return self.binomial(f.args[0], f.args[1], None, f)
        if isinstance(f, qpochhammer | qbinomial) and self.moves(f):
            if self.q is None:
                raise NotHypergeometric(f"the factor {f} is q-hypergeometric: pass its base as q")
            if isinstance(f, qbinomial):
                return self.binomial(f.args[0], f.args[1], f.args[2], f)
            return self.rising(f.args[0], f.args[2], f.args[1], f)
        return None

    def gamma(self, argument: Expr, e: int, f: Expr) -> Parts:
        split = self.linear(argument, integer=False)
        if split is None:
            raise self.refusal(f)
        form, rest = split
        if rest == 0 or self.linear(form) is None:
            return [(Special(form + rest, None), e, f)]
        # Gamma(a) becomes a generator, shared by all Gamma(a + integer).
        return [(gamma(rest), e, f), (Special(rest, form), e, f)]

    def rising(self, start: Expr, length: Expr, base: Expr | None, f: Expr) -> Parts:
        if not self.is_rational(start) or (base is not None and self.moves(base)):
            raise self.refusal(f)
        if length is oo:
            raise self.refusal(f)
        split = self.linear(length)
        if split is not None and split[1] == 0:
            return [(Special(start, split[0], base), 1, f)]
        if base is None:
            return self.gamma(start + length, 1, f) + self.gamma(start, -1, f)
        if split is None or self.moves(start):
            raise self.refusal(f)
        form, rest = split
        return [
            (qpochhammer(start, base, rest), 1, f),
            (Special(start * base**rest, form, base), 1, f),
        ]

    def binomial(self, top: Expr, bottom: Expr, base: Expr | None, f: Expr) -> Parts:
        if self.is_rational(top):
            for length in (bottom, top - bottom):
                split = self.linear(length)
                if split is not None and split[1] == 0:
                    first = top - length + 1
                    start = first if base is None else base**first
                    return [(Special(start, split[0], base, choose=True), 1, f)]
        parts = [(top, 1), (bottom, -1), (top - bottom, -1)]
        if base is None:
            return [p for size, e in parts for p in self.gamma(size + 1, e, f)]
        return [(p, e, f) for size, e in parts for p, _, _ in self.rising(base, size, base, f)]


def refusal(factor: Expr, index: Symbol, q: Expr | None) -> NotHypergeometric:
    kind = "hypergeometric" if q is None else "q-hypergeometric"
    return NotHypergeometric(f"the factor {factor} is not {kind} in {index}")
