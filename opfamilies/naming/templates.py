"""The derived monic recurrence of a declared family, in the form in which it is matched."""

import cmath
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sympy import (
    Add,
    Dummy,
    E,
    Expr,
    I,
    Mul,
    S,
    Symbol,
    acos,
    lambdify,
    log,
    nsimplify,
    solve,
)

from ..algebra.generators import Generator
from ..algebra.ring import rational
from ..caches import cached
from ..derivers.three_term import OFFSETS, recurrence_of
from ..family.family import Family
from ..formulas.linear_factors import LinearFactors, tidy
from ..variables import n
from .variable import z

Q = Dummy("q", positive=True)


@dataclass(frozen=True)
class Factor:
    """z^degree - value, above the line in lambda_n (1) or below it (-1)."""

    side: int
    degree: int
    value: Expr


@dataclass(frozen=True, eq=False)
class Template:
    """b_n and lambda_n in z, Q and the `unknowns`, which stand for the `generators`.

    A generator is a parameter, or a power such as q^(alpha/2) in which it occurs.
    """

    cls: type[Family]
    middle: Expr
    product: Expr
    generators: dict[Symbol, Generator]
    is_basic: bool

    @property
    def unknowns(self) -> list[Symbol]:
        return list(self.generators)

    @cached_property
    def numerical(self) -> Callable[..., Any]:
        """Both coefficients, from z, q and the unknowns."""
        return lambdify(
            [z, Q, *self.unknowns],
            [self.middle, self.product],
            [{"sqrt": cmath.sqrt}, "math"],
            docstring_limit=0,
        )

    @cached_property
    def _factored(self) -> tuple[list[Factor], dict[Symbol, Expr]]:
        factors = []
        for base, e in (f.as_base_exp() for f in Mul.make_args(self.product) if f.has(z)):
            parts = base.as_poly(z).terms()
            if self.is_basic:
                own = [(parts[0][0][0] - parts[-1][0][0], -parts[-1][1] / parts[0][1])] * (
                    len(parts) == 2
                )
            else:
                own = [(1, root) for root in LinearFactors.of(base, z).roots]
            factors += [Factor(1 if e > 0 else -1, *pair) for pair in own] * abs(e)
        if self.is_basic or all(f.value.is_polynomial() for f in factors):
            return factors, {v: v for v in self.unknowns}
        return _in_linear_coordinates(factors, self.unknowns)

    @property
    def factors(self) -> list[Factor]:
        """Their values are linear in the `coordinates`, or in the q-case monomials."""
        return self._factored[0]

    @property
    def coordinates(self) -> dict[Symbol, Expr]:
        """The unknowns in terms of the symbols in the `factors`."""
        return self._factored[1]

    def family(self, values: dict[Symbol, Expr], q: Expr | None) -> Family:
        given = dict(_parameter(g, values[v], q) for v, g in self.generators.items())
        return self.cls(**given, **({"q": q} if self.is_basic else {}))


def _in_linear_coordinates(
    factors: list[Factor], unknowns: list[Symbol]
) -> tuple[list[Factor], dict[Symbol, Expr]]:
    """Take the zeros themselves, up to numbers, for the unknowns."""
    names: dict[Symbol, Expr] = {}
    found = []
    for f in factors:
        gaps = ((v, tidy(f.value - known)) for v, known in {S.Zero: S.Zero, **names}.items())
        name, gap = next(((v, gap) for v, gap in gaps if gap.is_number), (Dummy("t"), S.Zero))
        names |= {name: f.value} if name not in {S.Zero, *names} else {}
        found.append(Factor(f.side, 1, name + gap))
    (solution,) = solve([value - v for v, value in names.items()], unknowns, dict=True)
    return found, {v: solution.get(v, v) for v in unknowns}


def _parameter(generator: Generator, value: Expr, q: Expr | None) -> tuple[str, Expr]:
    base, unit, step = generator
    if unit is S.One:
        return base.name, value ** (1 / step)
    (symbol,) = unit.free_symbols
    logarithm = I * _angle(value) if base is E else exponent_of(value, q)
    return symbol.name, (logarithm * symbol / (step * unit)).expand()


def _angle(value: Expr) -> Expr:
    """The t with exp(I t) = value."""
    base, e = value.as_base_exp()
    if base is E:
        return e / I
    half = tidy((value + 1 / value) / 2).expand()
    if value.is_number and abs(abs(complex(value)) - 1) < 1e-12:
        return acos(half) * (1 if complex(value).imag >= 0 else -1)
    return -I * log(value)


def exponent_of(value: Expr, q: Any) -> Expr:
    """The t with q^t = value; a rational one is found."""
    (base, e), (root, step) = value.powsimp().as_base_exp(), q.as_base_exp()
    if value == 1 or base == root:
        return S.Zero if value == 1 else e / step
    if value.is_number and q.is_number:
        guess = nsimplify((log(value) / log(q)).evalf(40), tolerance=1e-9, rational=True)
        if guess.is_Rational and guess.q < 1000 and abs((q**guess / value - 1).evalf(50)) < 1e-40:
            return guess
    return log(value) / log(q)


@cached(64)
def template_of(cls: type[Family]) -> Template:
    sequence = cls()._sequence
    generic, q = recurrence_of(sequence), sequence.q
    field = generic.proof.field
    alpha, beta, gamma = (generic.coefficient(j).rational for j in OFFSETS)
    parts, product = generic.middle or [beta], field.shift(n, -1)(alpha) * gamma
    images: dict[int, Expr] = {field.shift.variable(n): z}
    generators: dict[Symbol, Generator] = {}
    for i in sorted(product.support.union(*(part.support for part in parts)) - set(images)):
        g = field.generators[i]
        if g.value.free_symbols <= {q}:
            images[i] = g.value.xreplace({q: Q})
        else:
            images[i] = Dummy(str(min(g.value.free_symbols - {q}, key=str)))
            generators[images[i]] = g

    def written(value: Any) -> Expr:
        return Mul(
            rational(value.constant),
            *(_polynomial(p.poly, images) ** e for p, e in value.primes.items()),
        )

    return Template(
        cls, sum(map(written, parts), S.Zero), written(product), generators, q is not None
    )


def _polynomial(poly: Any, images: dict[int, Expr]) -> Expr:
    terms = (
        Mul(rational(c), *(images[i] ** int(d) for i, d in enumerate(e) if d))
        for e, c in poly.terms()
    )
    return Add(*terms)
