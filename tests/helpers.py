"""Comparisons that rest on SymPy alone, and not on the package under test."""

import os
import random
import tomllib
from pathlib import Path

import sympy as sp

a, b, c, d, e, p, q, z, N = sp.symbols("a b c d e p q z N")
R, half = sp.Rational, sp.S.Half
# `make test-long` sets it to the number of random cases to draw in all.
LONG = int(os.environ.get("OPFAMILIES_LONG", 0))
_POWER = sp.Dummy("power")


def same(left, right):
    """Whether two rational functions, of q^n too, are identical."""
    from opfamilies import n

    difference = sp.expand_power_exp(sp.S(left) - right).replace(
        lambda f: f.is_Pow and f.base == q and f.exp.has(n),
        lambda f: _POWER ** f.exp.coeff(n) * q ** f.exp.subs(n, 0),
    )
    if not difference.free_symbols:
        return sp.simplify(difference) == 0
    field, *_ = sp.field(sorted(difference.free_symbols, key=str), sp.QQ)
    try:
        return field.from_expr(difference) == 0
    except ValueError:
        return sp.simplify(difference) == 0


def is_canonical(expr):
    """Whether SymPy would build the same tree, so that `==` and `subs` work as users expect."""

    def rebuilt(f):
        return f.func(*map(rebuilt, f.args)) if f.args else f

    body = expr.as_coeff_Mul()[1]  # as `sympy.factor` does, we keep (n + 1)/2 together
    return rebuilt(body) == body


def assert_coefficients(relation, expected):
    assert set(relation.coefficients) >= set(expected)
    for j, value in relation.coefficients.items():
        assert same(value, expected.get(j, 0)), (j, value)


def assert_proportional(found, expected):
    assert len(found) == len(expected)
    i = next(i for i, value in enumerate(expected) if value != 0)
    assert found[i] != 0
    for value, wanted in zip(found, expected):
        assert same(value * expected[i], wanted * found[i])


def assert_holds_exactly(relation, degrees):
    """Expand the polynomials, and compare at a rational point."""
    from opfamilies import n, s, x

    left, right = relation.as_equation().args
    for j in degrees:
        difference = (left - right).xreplace({n: sp.Integer(j), x: R(7, 5), s: R(5, 3)}).doit()
        assert abs(sp.N(difference, 50, maxn=150)) < 1e-45, (relation, j)


def random_point(symbols, seed=0):
    draw = random.Random(seed)
    return {v: R(draw.randrange(1, 200), 211) for v in sorted(symbols, key=str)}


def seeds(quick, share):
    """Seeds for a property test: a few, or in the long mode its share of all cases."""
    return range(int(LONG * share) or quick)


def spread(rows, every):
    """All rows in the long mode, and otherwise one in so many."""
    return rows if LONG else rows[::every]


def literature(name):
    text = (Path(__file__).parent / "features" / "literature" / f"{name}.toml").read_text("utf-8")
    return next(iter(tomllib.loads(text).values()))


def direct(expr, point, reach=30):
    """The value by substitution, with sums added up term by term; `reach` stands for infinity."""
    expr = sp.S(expr)
    if isinstance(expr, sp.Sum):
        *inner, (index, low, high) = expr.limits
        body = sp.Sum(expr.function, *inner) if inner else expr.function
        low, high = (sp.Max(-reach, sp.Min(reach, direct(end, point))) for end in (low, high))
        indices = range(sp.ceiling(low), sp.floor(high) + 1)
        return sp.Add(*(direct(body, point | {index: i}, reach) for i in indices))
    if expr.has(sp.Sum):
        return expr.func(*(direct(arg, point, reach) for arg in expr.args))
    return expr.xreplace({v: sp.S(value) for v, value in point.items()}).doit()


def is_defined(value):
    return not value.has(sp.nan, sp.zoo, sp.oo, -sp.oo)


def close(found, wanted):
    """For exact numbers, which may be written with roots, sines or Gamma functions."""
    gap = sp.S(found - wanted)
    if not is_defined(gap) or gap.is_Rational:
        return gap == 0
    gap = gap.replace(sp.rf, lambda a, j: sp.gamma(a + j) / sp.gamma(a))
    return abs(sp.N(gap, 40, maxn=200)) < 1e-30 * (1 + abs(sp.N(wanted)))
