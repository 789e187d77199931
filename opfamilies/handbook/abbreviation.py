"""Shortening long coefficients by the elementary symmetric functions of the parameters."""

from itertools import combinations

from sympy import Add, Expr, Mul, Symbol

from ..algebra.field import Field
from ..algebra.symmetric import in_elementary
from ..notation.factored import to_sympy
from ..variables import n, s, x

_LONG = 60  # symbols in one factor


def abbreviated(
    values: list[Expr], parameters: list[Symbol], q: Expr | None
) -> tuple[list[Expr], dict[Symbol, Expr]]:
    """The values with their long factors rewritten, and the definitions of the new symbols."""
    factors = {f.as_base_exp()[0] for value in values for f in Mul.make_args(value)}
    factors = {f for f in factors if f.is_Add and f.free_symbols.isdisjoint({x, s})}
    long = {f for f in factors if _size(f) > _LONG}
    if not long or len(parameters) < 3:
        return values, {}
    names = [Symbol(f"e{i + 1}") for i in range(len(parameters))]
    field = Field([*factors, *parameters, *names], [n], q)
    for size in range(len(parameters), 2, -1):
        for chosen in combinations(parameters, size):
            short = _rewritten(field, long, chosen, names[:size])
            if len(short) == len(long):
                short |= _rewritten(field, factors - long, chosen, names[:size])
                sums = [Add(*(Mul(*c) for c in combinations(chosen, i + 1))) for i in range(size)]
                parts = [[f.as_base_exp() for f in Mul.make_args(value)] for value in values]
                rewritten = [Mul(*(short.get(f, f) ** e for f, e in pairs)) for pairs in parts]
                return [_with_product(u, chosen, names[size - 1]) for u in rewritten], dict(
                    zip(names, sums)
                )
    return values, {}


def _with_product(value: Expr, chosen: tuple[Symbol, ...], name: Symbol) -> Expr:
    """With the name for the product of the chosen symbols where that stands as a factor."""
    powers = dict(f.as_base_exp() for f in Mul.make_args(value))
    exponents = {powers.get(v, 0) for v in chosen}
    return value * (name / Mul(*chosen)) ** exponents.pop() if len(exponents) == 1 else value


def _size(expr: Expr) -> int:
    return 1 if expr.is_Symbol else sum(map(_size, expr.args))


def _rewritten(
    field: Field, factors: set[Expr], chosen: tuple[Symbol, ...], names: list[Symbol]
) -> dict:
    """The factors that are symmetric in `chosen`, rewritten."""
    places = [[field.position(v) for v in group] for group in (chosen, names)]
    short = {}
    for factor in factors:
        value = field.read(factor)
        poly = in_elementary(field.ring, value.fraction()[0], *places)
        if poly is not None and not value.denominator().involves(places[0]):
            written = to_sympy(field, field.factor(poly) / value.denominator())
            short[factor] = written if written.has(*names) else factor
    return short
