"""A rational function of one variable by its zeros and poles."""

from dataclasses import dataclass

import mpmath
from sympy import Add, Expr, Mul, Poly, Pow, S, Symbol, roots

from ..algebra.extension import guessed_radical, lowest_terms, rationalised, split_over_extension
from ..algebra.field import Field
from ..crosscheck.door import value_of
from ..errors import NoRelation
from ..identities.rewriting import rewritten
from ..notation.factored import polynomial_to_sympy, to_sympy


def tidy(value: Expr, q: Expr | None = None, thorough: bool = False) -> Expr:
    """Cancelled and factored, with exponentials for sines; if `thorough`, also over the algebraic
    numbers in it, which is slow."""
    if value.is_Atom:
        return value
    if value.is_number and value.has(Add) and (single := _as_one_radical(value)) is not None:
        return single
    value = rewritten(value)
    field = Field([value], q=q, radicals=True)
    read = field.read(value)
    read = lowest_terms(field, read) if thorough else read
    return to_sympy(
        field, rationalised(field, read) if value.is_number else read, trigonometric=False
    )


def _as_one_radical(value: Expr) -> Expr | None:
    """A sum of high or nested roots that seems to be the root of a rational number.

    It is a guess, like all that is found here; what is built from it is proved afterwards.
    """
    if not any(
        p.exp.is_Rational and (p.exp.q > 2 or (p.exp.q > 1 and p.base.is_Add))
        for p in value.atoms(Pow)
    ):
        return None
    with mpmath.workdps(130):
        number = value_of(value, {}, 130)
        degrees = () if not number else (1, 2, 3, 4, 6, 8, 12, 24)
        return next(filter(None, (guessed_radical(number, d) for d in degrees)), None)


@dataclass(frozen=True)
class LinearFactors:
    """lead * the product of (variable - root)^exponent.

    >>> from sympy.abc import a, t
    >>> LinearFactors.of((2 * t**2 - 2 * a**2) / t, t)
    LinearFactors(lead=2, roots={0: -1, a: 1, -a: 1})
    """

    lead: Expr
    roots: dict[Expr, int]

    @staticmethod
    def of(value: Expr, variable: Symbol) -> "LinearFactors":
        value = rewritten(value)
        field = Field([value, variable], radicals=True)
        read, place = field.read(value), field.position(variable)
        if read.involves(set(field.depending_on(variable)) - {place}):
            raise NoRelation(f"{value} is not rational in {variable}")
        if field.ring.roots and any(p.degrees[place] > 2 for p in read.primes):
            read = split_over_extension(field, read, place)
        found: dict[Expr, int] = {}
        for prime, e in read.involving([place]).primes.items():
            parts = field.ring.expanded(prime, place)
            if len(parts) == 2:
                own = {to_sympy(field, -field.factor(parts[0]) / field.factor(parts[1]), False): 1}
            else:
                own = _roots([polynomial_to_sympy(field, c) for c in reversed(parts)], variable)
            for root, times in own.items():
                found[root] = found.get(root, 0) + e * times
        lead = to_sympy(field, read.end_coefficient(place, -1), trigonometric=False)
        ordered = sorted(found.items(), key=lambda item: (item[0].count_ops(), item[0].sort_key()))
        return LinearFactors(lead, {root: e for root, e in ordered if e})

    @property
    def degree(self) -> int:
        return sum(self.roots.values())

    @property
    def nonzero(self) -> dict[Expr, int]:
        return {root: e for root, e in self.roots.items() if root != 0}

    @property
    def lowest(self) -> Expr:
        """The coefficient of the lowest power."""
        return self.lead * Mul(*((-root) ** e for root, e in self.nonzero.items()))


def any_root(value: Expr, degree: int = 2) -> Expr:
    """One of the roots, with all powers taken out that can be: a for a^2."""
    constant, rest = tidy(value).as_coeff_Mul()
    outside, inside = abs(constant) ** (S.One / degree), S.NegativeOne if constant < 0 else S.One
    for base, e in (f.as_base_exp() for f in Mul.make_args(rest)):
        if base.is_Add or base.is_number:
            whole = e // degree if e.is_Integer else 0
            outside, inside = outside * base**whole, inside * base ** (e - whole * degree)
        else:
            outside *= base ** (e / degree)
    return outside * inside ** (S.One / degree)


def _roots(coefficients: list[Expr], variable: Symbol) -> dict[Expr, int]:
    if len(coefficients) == 3:
        a, b, c = coefficients
        root = any_root(b**2 - 4 * a * c)
        both = [tidy((sign * root - b) / (2 * a)) for sign in (1, -1)]
        return {both[0]: 2} if root == 0 else dict.fromkeys(both, 1)
    found = roots(
        Poly(coefficients, variable),
        cubics=False,
        quartics=len(coefficients) == 5 and all(c.is_Rational for c in coefficients),
    )
    if sum(found.values()) < len(coefficients) - 1:
        raise NoRelation(
            f"we cannot write down the zeros of a factor of degree {len(coefficients) - 1}"
        )
    return dict(found)
