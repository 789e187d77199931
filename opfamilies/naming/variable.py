"""The variable z in which the monic coefficients are rational: n, or q^n for a q that is found."""

from dataclasses import dataclass
from math import gcd, lcm

from sympy import Dummy, Expr, Mul, Pow, Rational, S, exp, factorrat

from ..algebra.field import Field
from ..errors import NoRelation
from ..formulas.linear_factors import tidy
from ..identities.rewriting import rewritten
from ..variables import n

z = Dummy("z")


@dataclass(frozen=True)
class Coefficients:
    """b_n and lambda_n as functions of z."""

    middle: Expr
    product: Expr
    q: Expr | None

    def in_n(self) -> tuple[Expr, Expr]:
        own = self.moved(n if self.q is None else self.q**n, self.q)
        return own.middle, own.product

    def moved(self, value: Expr, q: Expr | None) -> "Coefficients":
        return Coefficients(self.middle.xreplace({z: value}), self.product.xreplace({z: value}), q)


def _primes(rate: Expr) -> dict[Expr, Rational]:
    found: dict[Expr, Rational] = {}
    for base, e in (f.as_base_exp() for f in Mul.make_args(rate)):
        c, rest = e.as_coeff_Mul(rational=True)
        small = base.is_Rational and max(abs(base.p), base.q) < 10**18
        for prime, power in factorrat(base).items() if small else [(base, 1)]:
            key = S(prime) ** rest
            found[key] = found.get(key, 0) + c * power
    return found


def in_one_variable(middle: Expr, product: Expr) -> Coefficients:
    """
    >>> from sympy.abc import q
    >>> in_one_variable(S(0), (9**n - 4**n) / 9**n).q, in_one_variable(S(0), 1 - q**(2 * n)).q
    (4/9, q**2)
    """
    values = [rewritten(middle), rewritten(product)]
    powers = {p for u in values for p in u.atoms(Pow, exp) if p.as_base_exp()[1].has(n)}
    if any(p.as_base_exp()[0].has(n) or p.as_base_exp()[1].diff(n).has(n) for p in powers):
        values = [u.powsimp() for u in values]
        powers = {p for u in values for p in u.atoms(Pow, exp) if p.as_base_exp()[1].has(n)}
    rates = {p: _primes(p.as_base_exp()[0] ** p.as_base_exp()[1].diff(n)) for p in powers}
    scale = lcm(1, *(e.q for own in rates.values() for e in map(S, own.values())))
    names = {prime: Dummy() for own in rates.values() for prime in own}
    changes = {
        p: p.xreplace({n: S.Zero}) * Mul(*(names[u] ** (e * scale) for u, e in own.items()))
        for p, own in rates.items()
    }
    values = [u.xreplace(changes) for u in values]
    direction = _direction(values, list(names.values()))
    if direction is None:
        plain = dict.fromkeys(names.values(), S.One) | {n: z}
        return _checked([u.xreplace(plain) for u in values], None)
    q = Mul(*(prime ** Rational(d, scale) for prime, d in zip(names, direction)))
    place = min((i for i, d in enumerate(direction) if d), key=lambda i: abs(direction[i]))
    root = Dummy("w", positive=True)
    plain = {v: root if i == place else S.One for i, v in enumerate(names.values())}
    values = [
        tidy(u.xreplace(plain)).xreplace({root: z ** Rational(1, direction[place])}) for u in values
    ]
    found = _checked([u if u.is_rational_function(z) else tidy(u.expand()) for u in values], q)
    large = abs(q) > 1 if q.is_number else q.as_base_exp()[1].could_extract_minus_sign()
    return found.moved(1 / z, 1 / q) if large else found


def _checked(values: list[Expr], q: Expr | None) -> Coefficients:
    middle, product = values
    if any(u.has(n) or not u.is_rational_function(z) for u in (middle, product)):
        raise NoRelation("the monic coefficients are rational neither in n nor in a power q^n")
    return Coefficients(middle, product, q)


def _direction(values: list[Expr], names: list[Dummy]) -> list[int] | None:
    """The monomial in the names of which the values are functions; None if they are free of
    them."""
    if not names:
        return None
    field = Field([*values, *names], radicals=True)
    places, steps = [field.position(v) for v in names], set[tuple[int, ...]]()
    for value in map(field.read, values):
        monomials = [e for poly in value.fraction() for e in poly.monoms()] if value else []
        steps |= {tuple(int(e[i] - monomials[0][i]) for i in places) for e in monomials}
    steps.discard((0,) * len(places))
    if not steps:
        return None
    first = max(steps)
    unit = [d // gcd(*first) for d in first]
    place = next(i for i, d in enumerate(unit) if d)
    if any(step[i] * unit[place] != d * step[place] for step in steps for i, d in enumerate(unit)):
        raise NoRelation("the monic coefficients hold powers of unrelated bases")
    return [d * gcd(*(step[place] // unit[place] for step in steps)) for d in unit]
