"""An identity of power series in t, as one between the coefficients of t^n.

A product of two series has a sum for its coefficient. Any other function is closed in t: its
differential equation gives a recurrence for the coefficients.
"""

from dataclasses import dataclass, replace
from functools import cache

import sympy
from sympy import Add, Dummy, Expr, Function, Mul, Poly, Pow, S, Sum, Symbol, exp, factorial, oo, rf

from ..algebra.factored import Factored
from ..algebra.field import Field, with_enough_generators
from ..algebra.semifactored import SemiFactored
from ..bounds import limits
from ..errors import Unproved
from ..holonomic.differential import DifferentialField
from ..holonomic.sequences import Solution
from ..holonomic.series import Cancelled, Expansion, Laurent, Ramified
from ..notation.assembly import multiplied, replaced
from ..qfunctions import qpochhammer
from ..sequences.availability import availability
from ..sequences.member import Member
from ..sequences.series import Series
from .nodes import Iverson
from .normal import member_as_sum
from .q_products import Coefficient, product_coefficients
from .rewriting import rewritten
from .translation import Translation


@dataclass(frozen=True)
class _Term:
    """The sum of value * t^exponent over some indices, each with its limits."""

    value: Expr
    exponent: Expr = S.Zero
    limits: tuple[tuple[Symbol, Expr, Expr], ...] = ()

    def coefficient(self, power: Expr) -> Expr:
        """One index is fixed by the power, if it can be solved for."""
        gap, value = (self.exponent - power).expand(), self.value
        solved = next((u[0] for u in reversed(self.limits) if abs(gap.coeff(u[0])) == 1), None)
        forms = [f for i, low, high in self.limits for f in (i - low, high - i) if f is not oo]
        value = multiplied(value, *map(Iverson, forms + [gap, -gap] * (solved is None)))
        if solved is not None:
            value = replaced(value, {solved: solved - gap * gap.coeff(solved)})
        rest = [(index, -oo, oo) for index, _, _ in self.limits if index != solved]
        return Sum(value, *rest) if rest else value

    def lowest(self) -> Expr:
        exponent = self.exponent.expand()
        for index, low, high in self.limits:
            end = low if exponent.coeff(index).is_nonnegative else high
            exponent = exponent.xreplace({index: end}).expand() if exponent.has(index) else exponent
        constant, rest = exponent.as_coeff_Add()
        if not (constant.is_Integer and rest.is_nonnegative):
            raise Unproved(f"the powers {self.exponent} do not make a power series")
        return constant


@dataclass(frozen=True, eq=False)
class EquationLemma:
    """The function satisfies the sum of equation[i] times its i-th derivative = 0."""

    function: Expr
    field: DifferentialField
    equation: list[Factored]

    def verify(self) -> bool:
        return self.field.annihilates(self.equation)


class _NoFormula(Unproved):
    """A factor whose coefficients we cannot write down."""


class PowerSeries:
    def __init__(self, translation: Translation, t: Symbol) -> None:
        self.translation, self.t = translation, t

    def coefficients(self, expr: Expr, index: Symbol) -> Expr:
        """The coefficients in turn, from the lowest power on, as a function of the index."""
        terms = [term for part in Add.make_args(expr) for term in self._terms_of(part)]
        lowest = min(0, *(term.lowest() for term in terms))
        return Add(*(term.coefficient(index + lowest) for term in terms))

    def _terms_of(self, part: Expr) -> list[_Term]:
        """Nested sums are costly, so with more than one, what can be closed in t is."""
        t, indices = self.t, set(self.translation.indices)
        factors = Mul.make_args(part)
        plain = [
            f
            for f in factors
            if f.has(t)
            and f.as_base_exp()[0] != t
            and not f.free_symbols & indices
            and _is_classical(f)
        ]
        basic = [f for f in factors if _is_q_product(f, t) and not f.free_symbols & indices]
        if len(basic) > 4 and len({f.as_base_exp()[0].args[1] for f in basic}) == 1:
            rest = Mul(*(f for f in factors if f not in basic))
            return self._expanded(_Term(rest * self._closed_product(basic)))
        try:
            terms = self._expanded(_Term(part))
            if not plain or all(len(term.limits) <= 2 for term in terms):
                return terms
        except _NoFormula:
            if not plain:
                raise
        return self._expanded(
            _Term(Mul(*(f for f in factors if f not in plain), self._closed(Mul(*plain))))
        )

    def _expanded(self, term: _Term) -> list[_Term]:
        """Expand one factor after another, until the value is free of t."""
        limits.require("order", 6 * len(term.limits), "six times the depth of a product of series")
        t = self.t
        constant, powers = self._gathered(term.value)
        term = replace(term, exponent=term.exponent + powers.pop(t, 0))
        if not powers:
            return [replace(term, value=constant)]
        base = min(
            powers,
            key=lambda f: (
                not isinstance(f, Sum | Series | Member),
                not (f.is_Add and _is_natural(powers[f])),
                f.sort_key(),
            ),
        )
        parts, more = self._series(base, powers)
        rest = multiplied(constant, *(Pow(f, e) for f, e in powers.items()))
        return [
            u
            for part in parts
            for u in self._expanded(_Term(part * rest, term.exponent, term.limits + more))
        ]

    def _gathered(self, value: Expr) -> tuple[Expr, dict[Expr, Expr]]:
        """The factor free of t, and the exponent of each other base. A polynomial is 1 at 0."""
        t, constant = self.t, S.One
        powers: dict[Expr, Expr] = {}
        waiting = [f.as_base_exp() if f.is_Pow else (f, S.One) for f in Mul.make_args(value)]
        while waiting:
            base, e = waiting.pop()
            if e.has(t):
                raise _NoFormula(f"we cannot expand {base**e} in powers of {t}")
            if not base.has(t):
                constant *= base**e
            elif isinstance(base, qpochhammer) and base.args[2] is not oo:
                a, q, length = base.args
                waiting += [(qpochhammer(a, q, oo), e), (qpochhammer(a * q**length, q, oo), -e)]
            elif (parts := _factors(base, e, t)) is not None:
                waiting += parts
            else:
                powers[base] = powers.get(base, S.Zero) + e
        return constant, {base: e for base, e in powers.items() if e != 0}

    def _series(self, base: Expr, powers: dict[Expr, Expr]) -> tuple[list[Expr], tuple]:
        """Take a factor out of `powers`: its summands, and the index over which they are summed."""
        t, j, e = self.t, Dummy("j", integer=True), powers.pop(base)
        from_zero = ((j, S.Zero, oo),)
        if isinstance(base, qpochhammer) and e.is_Integer:
            return [self._q_product(base, e, powers, j)], from_zero
        if (
            isinstance(base, exp)
            and base.args[0].as_independent(t, as_Add=False)[1].as_base_exp()[0] == t
        ):
            return [(e * base.args[0]) ** j / factorial(j)], from_zero
        if (
            base.is_Add
            and base.is_polynomial(t)
            and not _is_natural(e)
            and len(Poly(base, t).terms()) == 2
        ):
            return [rf(-e, j) / factorial(j) * (1 - base).expand().factor() ** j], from_zero
        if not _is_natural(e):
            raise _NoFormula(f"we cannot expand {base**e} in powers of {t}")
        powers |= {base: e - 1} if e > 1 else {}
        if isinstance(base, Member) and not base.sequence.normalisation.has_factor:
            base = member_as_sum(base) or base
        if isinstance(base, Series):
            return [base.summand(j)], from_zero
        if isinstance(base, Sum):
            own = {limit[0]: Dummy(limit[0].name, integer=True) for limit in base.limits}
            return list(Add.make_args(base.function.xreplace(own))), tuple(
                tuple(u.xreplace(own)) for u in base.limits
            )
        if base.is_Add:
            return list(base.args), ()
        if isinstance(base, sympy.Piecewise) and not any(c.has(t) for _, c in base.args):
            return [
                case.expr * base.func(*((int(u is case), u.cond) for u in base.args))
                for case in base.args
            ], ()
        raise _NoFormula(f"we cannot expand {base} in powers of {t}")

    def _q_product(self, base: Expr, e: Expr, powers: dict[Expr, Expr], j: Symbol) -> Expr:
        """The term of (az; q)_oo/(z; q)_oo by the q-binomial theorem, or else by Euler's."""
        z, q, _ = base.args
        sign = 1 if e > 0 else -1
        powers |= {base: e - sign} if e != sign else {}
        partners = [
            f
            for f in powers
            if isinstance(f, qpochhammer)
            and f.args[1] == q
            and powers[f] * e < 0
            and not (f.args[0] / z).has(self.t)
        ]
        if not partners:
            return (q ** (j * (j - 1) / 2) * (-z) ** j if sign > 0 else z**j) / qpochhammer(q, q, j)
        other = min(partners, key=lambda f: ((f.args[0] / z).count_ops(), f.sort_key()))
        powers[other] += sign
        if not powers[other]:
            del powers[other]
        top, bottom = (z, other.args[0])[::sign]
        return qpochhammer(top / bottom, q, j) * bottom**j / qpochhammer(q, q, j)

    def _closed_product(self, factors: list[Expr]) -> Expr:
        """Infinite q-products, as a series whose coefficients are known by their recurrence."""
        j = Dummy("j", integer=True)
        solution = product_coefficients(factors, self.t, self.translation.indices[0])
        return Sum(self.translation.known(solution, j) * self.t**j, (j, 0, oo))

    def _closed(self, function: Expr) -> Expr:
        """The function as a power series whose coefficients are known by their recurrence."""
        t, n, j = self.t, self.translation.indices[0], Dummy("j", integer=True)
        written = sympy.powsimp(_for_closure(function, t), combine="exp")
        valuation = _taylor(written, t, 0).valuation
        written = written / t ** min(valuation, 0)
        own = DifferentialField(written, t, n)
        equation = own.equation()
        recurrence = own.taylor_recurrence(equation)
        reach = max([recurrence.highest, *(i + recurrence.highest for i in recurrence.singular())])
        series = cache(lambda order: _taylor(written, t, order))

        def value(i: int) -> tuple[Field, SemiFactored]:
            found = series(max(i, reach))
            return found.field, found.coefficient(i)

        solution = Solution(
            recurrence, value, Coefficient(function, t**n), EquationLemma(written, own, equation)
        )
        return Sum(self.translation.known(solution, j) * t ** (j + min(valuation, 0)), (j, 0, oo))


def last_order(expr: Expr, t: Symbol) -> int | None:
    """The power of t up to which the members in a series exist, if a family ends."""
    ends = []
    for total in (u for u in expr.atoms(Sum) if u.limits[-1][-1] is oo):
        index = total.limits[-1][0]
        power = Add(*(f.exp for f in Mul.make_args(total.function) if f.is_Pow and f.base == t))
        for member in total.function.atoms(Member):
            gap = power - member.degree
            end = availability(member.sequence.detached()[0]).end if gap.is_Integer else None
            ends += [] if end is None or not member.degree.has(index) else [end + int(gap)]
    return min(ends, default=None)


def _is_q_product(factor: Expr, t: Symbol) -> bool:
    """Whether it is a power of (c t^j; q)_oo."""
    base, e = factor.as_base_exp()
    if not (isinstance(base, qpochhammer) and base.args[2] is oo and e.is_Integer):
        return False
    own, power = base.args[0].as_independent(t, as_Add=False)[1].as_base_exp()
    return bool(own == t and _is_natural(power) and not base.args[1].has(t))


def _is_classical(factor: Expr) -> bool:
    basic = any(series.args[3] != 0 for series in factor.atoms(Series))
    return not basic and not factor.has(Sum, Member, qpochhammer)


def _is_natural(e: Expr) -> bool:
    return bool(e.is_Integer and e > 0)


def _factors(base: Expr, e: Expr, t: Symbol) -> list[tuple[Expr, Expr]] | None:
    """base^e in simpler powers, for a product or a rational function; None if it is as simple as
    it can be. Other roots than of what is 1 at t = 0 stay whole, for the sake of their branch."""
    if base == t or not (base.is_Mul or base.is_Pow or base.is_Add):
        return None
    if not base.is_rational_function(t):
        parts = [f.as_base_exp() if f.is_Pow else (f, S.One) for f in Mul.make_args(base)]
        return [(f, power * e) for f, power in parts] if e.is_integer and not base.is_Add else None
    if (
        base.is_Add
        and base.is_polynomial(t)
        and base.xreplace({t: S.Zero}) == 1
        and len(Poly(base, t).terms()) == 2
    ):
        plain = 1 + (base - 1).expand().factor()
        return None if plain == base else [(plain, e)]
    constant, found = S.One, []
    for factor, power in (f.as_base_exp() for f in Mul.make_args(sympy.factor(base, t))):
        start = (
            factor if not factor.has(t) else S.One if factor == t else factor.xreplace({t: S.Zero})
        )
        constant *= start**power
        found += [((factor / start).expand(), power * e)] if factor.has(t) else []
    if found == [(base, e)] or not (e.is_integer or all(f != t for f, _ in found)):
        return None
    return [(constant, e), *found]


def _for_closure(function: Expr, t: Symbol) -> Expr:
    """With SymPy's own series, and constants as the rest of the identity has them."""

    def bessel(f: Expr) -> Expr:
        order, z = f.args
        sign = -1 if isinstance(f, sympy.besselj) else 1
        return (
            (z / 2) ** order
            / sympy.gamma(order + 1)
            * sympy.hyper([], [order + 1], sign * z**2 / 4)
        )

    function = function.replace(lambda f: isinstance(f, Series), lambda f: sympy.hyper(*f.args[:3]))
    function = function.replace(lambda f: isinstance(f, sympy.besselj | sympy.besseli), bessel)
    function = function.replace(
        lambda f: f.is_Pow and not f.exp.is_Rational, lambda f: _split_power(f, t)
    )
    function = function.replace(sympy.gamma, lambda a: sympy.expand_func(sympy.gamma(a)))
    return function.replace(lambda f: isinstance(f, Function) and not f.has(t), rewritten)


def _split_power(power: Expr, t: Symbol) -> Expr:
    """(c sqrt(x) t u)^e as c^e x^(e/2) t^e u^e, where c, t and u are positive for small t."""
    positive, rest = list[Expr](), list[Expr]()
    for factor in Mul.make_args(power.base):
        base, e = factor.as_base_exp()
        own = base.is_positive or (base.has(t) and base.xreplace({t: S.Zero}).is_positive)
        (positive if own and e.is_Rational else rest).append((base, e))
    if not power.base.has(t) or (len(rest) > 1 and any(base.has(t) for base, _ in rest)):
        return power
    left = Mul(*(base**e for base, e in rest))
    base, e = left.as_base_exp() if left.is_Pow and left.exp == S.Half else (left, S.One)
    return Mul(*(Pow(u, j * power.exp) for u, j in (*positive, (base, e))))


def _taylor(function: Expr, t: Symbol, order: int) -> Laurent:
    """The series, through t^order at least."""

    def attempt(also: list[Expr]) -> Laurent:
        field = Field([*function.free_symbols, t, *also], radicals=True)
        terms = order + 1
        while True:
            limits.require("band", terms, "the number of terms of a power series")
            try:
                series = Expansion(field, t, terms)(function)
                if series.valuation + series.terms > order:
                    return series
            except Cancelled:
                pass
            except Ramified:
                raise Unproved(f"{function} is no power series in {t}") from None
            terms += 2

    return with_enough_generators(attempt)
