"""Factored rational functions as SymPy expressions that read like the book's."""

from collections.abc import Iterable

from sympy import Expr, I, Mul, S, factorrat

from ..algebra.factored import Factored, product
from ..algebra.field import Field
from ..algebra.ring import Poly, rational
from ..caches import cached
from .assembly import multiplied, power
from .writer import writer_for


def to_sympy(field: Field, value: Factored, trigonometric: bool = True) -> Expr:
    """`value` as a product of powers of tidy factors."""
    if not value.primes:
        return rational(value.constant)
    return writer_for(field, trigonometric).written(value)


def leading_unit(field: Field, value: Factored) -> Factored:
    """The number, and the power of q, that `to_sympy` writes in front."""
    writer = writer_for(field, trigonometric=False)
    constant, outside, _ = writer.parts(value)
    places = [i for i in writer.conventions.of_q if i not in writer.conventions.of_index]
    return product(
        field.ring, [field.number(constant), *(field.generator(i, outside[i]) for i in places)]
    )


def product_to_sympy(
    field: Field, value: Factored, powers: Iterable[tuple[Factored, Poly]], others: list[Expr]
) -> Expr:
    """value * product of base^exponent * others, with one power for each prime of the bases."""
    exponents: dict[Expr, Expr] = {}
    for base, exponent in powers:
        written = polynomial_to_sympy(field, exponent)
        for factor, e in _prime_powers(to_sympy(field, base)):
            exponents[factor] = exponents.get(factor, S.Zero) + e * written
    writer = writer_for(field, trigonometric=True)
    size, outside, sums = writer.parts(value)
    factors = [rational(size)]
    for factor in [*writer.monomial(outside), *sums]:
        base, e = factor.as_base_exp()
        if base.is_Symbol and base in exponents:
            exponents[base] += e
        else:
            factors.append(factor)
    return multiplied(*factors, *others, *(_expanded_power(*pair) for pair in exponents.items()))


@cached(512)
def _prime_powers(value: Expr) -> list[tuple[Expr, Expr]]:
    constant, rest = value.as_coeff_Mul()
    small = max(abs(constant.p), constant.q) < 10**12
    numbers = [(S(p), S(e)) for p, e in (factorrat(constant) if small else {constant: 1}).items()]
    return numbers + [
        (I, S.One) if f is I else f.as_base_exp() for f in Mul.make_args(rest) if f != 1
    ]


@cached(2048)
def _expanded_power(base: Expr, exponent: Expr) -> Expr:
    return power(base, exponent.expand())


def polynomial_to_sympy(field: Field, poly: Poly) -> Expr:
    """`poly` multiplied out, as it stands."""
    return writer_for(field, trigonometric=False).polynomial(poly)
