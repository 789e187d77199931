"""Shortening long coefficients by the elementary symmetric functions of the parameters."""

from itertools import combinations

from sympy import Add, Expr, Mul, Symbol

from ..algebra.expressions import to_sympy
from ..algebra.field import Field
from ..algebra.symmetric import in_elementary
from ..variables import n

_LONG = 60  # symbols in one factor


def abbreviated(values: list[Expr], parameters: list[Symbol], q: Expr | None) -> tuple[list[Expr], dict[Symbol, Expr]]:
    """The values with their long factors rewritten, and the definitions of the new symbols."""
    factors = {f for value in values for f in Mul.make_args(value) if f.is_Add and _size(f) > _LONG}
    for size in range(len(parameters), 2, -1) if factors else ():
        for chosen in combinations(parameters, size):
            names = [Symbol(f"e{i + 1}") for i in range(size)]
            short = _rewritten(factors, chosen, names, q)
            if short is not None:
                sums = [Add(*(Mul(*c) for c in combinations(chosen, i + 1))) for i in range(size)]
                rewritten = [Mul(*(short.get(f, f) for f in Mul.make_args(value))) for value in values]
                return rewritten, dict(zip(names, sums))
    return values, {}


def _size(expr: Expr) -> int:
    return 1 if expr.is_Symbol else sum(map(_size, expr.args))


def _rewritten(factors: set[Expr], chosen: tuple[Symbol, ...], names: list[Symbol], q: Expr | None) -> dict | None:
    field = Field([*factors, *chosen, *names], [n], q)
    places = [[field.position(v) for v in group] for group in (chosen, names)]
    short = {}
    for factor in factors:
        value = field.read(factor)
        poly = in_elementary(field.ring, value.fraction()[0], *places)
        if poly is None or value.denominator().involves(places[0]):
            return None
        short[factor] = to_sympy(field, field.factor(poly) / value.denominator())
    return short
