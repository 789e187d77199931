"""Choosing generators in which given SymPy expressions are rational functions.

q^alpha, q^(1/4) and e^(i phi) become generators. I and roots of primes become generators with a
minimal polynomial; together they span a field, since such roots are linearly independent.
Anything else, such as sin(t), is an opaque generator.
"""

from collections.abc import Container, Iterable, Iterator
from functools import reduce
from math import prod
from typing import NamedTuple

from sympy import (
    Add,
    E,
    Expr,
    I,
    Integer,
    Pow,
    Rational,
    RisingFactorial,
    S,
    Symbol,
    binomial,
    exp,
    factorial,
    factorint,
    gamma,
)
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from ..bounds import limits
from ..qfunctions import qbinomial, qpochhammer

# Finer roots than these would make polynomials of huge degree; they stay opaque instead.
_FINEST_ROOT = 48
_LARGEST_FIELD = 200
_MEROMORPHIC = (
    AppliedUndef, HyperbolicFunction, TrigonometricFunction, RisingFactorial,
    binomial, exp, factorial, gamma, qbinomial, qpochhammer,
)  # fmt: skip


class Generator(NamedTuple):
    """base^(step * unit), with `step` rational."""

    base: Expr
    unit: Expr = S.One
    step: Rational = S.One

    @property
    def value(self) -> Expr:
        is_plain = self.unit is S.One and self.step is S.One
        return self.base if is_plain else self.base ** (self.step * self.unit)

    @property
    def minimal(self) -> tuple[int, int] | None:
        """(d, c) if the generator is a root of z^d - c that we compute with exactly."""
        if self.base is I and self.unit is S.One and self.step == 1:
            return 2, -1
        if self.base.is_Integer and self.unit is S.One and self.step.p == 1 and self.base.is_prime:
            return (self.step.q, int(self.base)) if self.step.q <= _FINEST_ROOT else None
        return None

    def has_branches(self, fixed: set[Symbol]) -> bool:
        """Whether it may have a relation that holds for some values of the symbols alone."""
        return not _is_meromorphic(Pow(self.base, self.step * self.unit, evaluate=False), fixed)

    @property
    def is_free(self) -> bool:
        """Whether it is certain to have no relation with other generators."""
        if self.base is E:
            return all(f.is_Symbol or f is I for f in self.unit.as_ordered_factors())
        return bool(self.base.is_Symbol and (self.unit is S.One or self.unit.is_Symbol))


def _is_meromorphic(expr: Expr, fixed: set[Symbol]) -> bool:
    """In all symbols but the `fixed` ones, or else in their logarithms."""
    if expr.free_symbols <= fixed or expr.is_Symbol:
        return True
    if expr.is_Pow and not expr.exp.is_Integer:
        return (expr.base.is_Symbol or expr.base.free_symbols <= fixed) and _is_meromorphic(
            expr.exp, fixed
        )
    known = expr.is_Add or expr.is_Mul or expr.is_Pow or isinstance(expr, _MEROMORPHIC)
    return known and all(_is_meromorphic(arg, fixed) for arg in expr.args)


def is_power(expr: Expr) -> bool:
    """Whether `expr` is a power whose exponent is not an integer."""
    return isinstance(expr, exp) or (expr.is_Pow and not expr.exp.is_Integer)


def power_parts(expr: Expr) -> Iterator[tuple[Expr, Rational, Expr]]:
    """Write a power as a product of base^(c * unit), yielding each (base, c, unit)."""
    base, exponent = (E, expr.args[0]) if isinstance(expr, exp) else expr.args
    if not exponent.is_Atom:
        require_small(exponent)
        exponent = exponent.expand()
    for summand in Add.make_args(exponent):
        c, unit = summand.as_coeff_Mul(rational=True)
        for factor, multiplicity in _base_factors(base):
            yield factor, c * multiplicity, unit


def require_small(expr: Expr) -> None:
    """Refuse to let SymPy multiply out an exponent or a length of high degree."""

    def degree(e: Expr) -> int:
        if e.is_Pow and e.exp.is_Integer:
            return abs(int(e.exp)) * degree(e.base)
        if e.is_Mul:
            return sum(map(degree, e.args))
        return 0 if e.is_Rational else max(map(degree, e.args), default=1)

    limits.require("exponent", 100 * degree(expr), "100 times the degree of the exponent ", expr)


def _base_factors(base: Expr) -> list[tuple[Expr, int]]:
    """Split off the positive rational factor, the only one that any exponent distributes over."""
    c, rest = base.as_coeff_Mul(rational=True)
    if c == 0 or max(abs(c.p), c.q) > 10**18:
        return [(base, 1)]
    factors = [(Integer(p), e) for p, e in factorint(abs(c.p)).items()]
    factors += [(Integer(p), -e) for p, e in factorint(c.q).items()]
    rest = rest if c > 0 else -rest
    return factors if rest is S.One else [*factors, (rest, 1)]


def discover(
    expressions: Iterable[Expr], indices: frozenset[Symbol], opaque: Container[Expr]
) -> list[Generator]:
    """The generators that the expressions need, apart from the indices and powers q^index."""
    needs: dict[tuple[Expr, Expr], set[Rational]] = {}
    seen: set[Expr] = set(indices)

    def visit(e: Expr) -> None:
        if e.is_Rational or e in seen:
            return
        seen.add(e)
        if e in opaque:
            needs[e, S.One] = {S.One}
        elif e.is_Add or e.is_Mul:
            for arg in e.args:
                visit(arg)
        elif is_power(e):
            for base, c, unit in power_parts(e):
                if unit in indices:
                    visit(base**c)
                elif unit is not S.One or base is E or base.is_Symbol:
                    needs.setdefault((base, unit), set()).add(c)
                else:
                    visit(base)
                    if c.q > 1:
                        needs.setdefault((base, unit), set()).add(c % 1)
        elif e.is_Pow:
            visit(e.base)
        else:
            needs.setdefault((e, S.One), set()).add(S.One)

    for expression in expressions:
        visit(expression)
    found = [g for (base, unit), cs in needs.items() for g in _generators(base, unit, cs)]
    return sorted(found, key=_order)


def _generators(base: Expr, unit: Expr, exponents: set[Rational]) -> list[Generator]:
    if unit is S.One and base is not E:
        if exponents == {S.One}:
            return [Generator(base)]
        coarse = {c for c in exponents if c.q <= _FINEST_ROOT}
        step = reduce(Rational.gcd, coarse, S.One)
        if step.q > _FINEST_ROOT:
            coarse, step = set(), S.One
        fine = [Generator(base, unit, c) for c in {c % 1 for c in exponents - coarse} if c]
        needed = step != 1 or base.is_Symbol or S.One in exponents
        return [Generator(base, unit, step), *fine] if needed else fine
    step = abs(reduce(Rational.gcd, exponents))
    if max(map(abs, exponents)) <= _FINEST_ROOT * step:
        return [Generator(base, unit, step)]
    return [Generator(base, unit, c) for c in {abs(c) for c in exponents}]


def _order(g: Generator) -> tuple:
    name = g.base.name if g.base.is_Symbol else ""
    return not name, name, g.base.sort_key(), g.unit.sort_key(), g.step


def algebraic_relations(generators: list[Generator]) -> dict[int, tuple[int, int]]:
    """The minimal polynomials to reduce by: one for each prime, as long as the field is small."""
    relations: dict[int, tuple[int, int]] = {}
    for i, generator in enumerate(generators):
        minimal = generator.minimal
        if minimal is None or any(c == minimal[1] for _, c in relations.values()):
            continue
        if minimal[0] * prod(d for d, _ in relations.values()) <= _LARGEST_FIELD:
            relations[i] = minimal
    return relations
