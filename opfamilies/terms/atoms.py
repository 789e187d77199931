"""The special functions of which terms are made: rising factorials, their q-analogues, Gamma."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from sympy import Expr, Pow, Symbol, factorial, gamma, rf

from ..algebra.factored import Factored, product
from ..algebra.field import Field
from ..algebra.ring import Poly, as_integer
from ..algebra.substitution import Substitution
from ..bounds import limits
from ..notation.factored import polynomial_to_sympy, to_sympy
from ..qfunctions import qbinomial, qpochhammer
from ..variables import choose


@dataclass(frozen=True, eq=False)
class Atom:
    """(start)_length, or (start; q^step)_length if `step` > 0, or Gamma(start) without a length.

    With `choose`, it is divided by length! or (q^step; q^step)_length, and is 0 for a negative
    length: a (q-)binomial coefficient. The length is an integer-linear form in the indices.

    Every atom is a quotient of values of one function G, with G(next(a)) = factor(a) G(a).
    That is Gamma, with next(a) = a + 1 and factor(a) = a; or 1/(a; p)_oo for p = q^step, with
    next(a) = a p and factor(a) = 1 - a.
    """

    field: Field
    start: Factored
    length: Poly | None
    step: int = 0
    choose: bool = False

    @cached_property
    def gammas(self) -> list[tuple[Factored, int]]:
        """The arguments of G, with their exponents."""
        if self.length is None:
            return [(self.start, 1)]
        field = self.field
        found = [(advance(field, self.start, self.length, self.step), 1), (self.start, -1)]
        if self.choose:
            first = field.base**self.step if self.step else field.one
            found += [(advance(field, first, self.length, self.step), -1), (first, 1)]
        return found

    @cached_property
    def kinds(self) -> list[object]:
        """For each argument of G, a key that `next` leaves alone. Only equal keys can cancel."""
        field = self.field
        if field.ring.roots:  # no canonical form: go by the other generators that occur
            free = (
                []
                if self.step
                else [i for i in range(len(field.generators)) if i not in field.ring.roots]
            )
            return [(self.step, *(a.involves([i]) for i in free)) for a, _ in self.gammas]
        if self.step:
            rests = (
                {p: e for p, e in a.primes.items() if p not in field.base.primes}
                for a, _ in self.gammas
            )
            return [(self.step, frozenset(rest.items())) for rest in rests]
        fractions = (a.fraction() for a, _ in self.gammas)
        return [
            str(top - top[field.ring.origin] if bottom.is_one() else bottom)
            for top, bottom in fractions
        ]

    def substituted(self, substitution: Substitution, field: Field) -> "Atom":
        start = substitution(self.start)
        length = None if self.length is None else substitution.form(self.length)
        if start is self.start and length == self.length:
            return self
        return Atom(field, start, length, self.step, self.choose)

    def ratio(self, index: Symbol) -> Factored | None:
        """The shifted atom over this one, if the shift moves each argument of G by whole steps."""
        field, found = self.field, []
        moving = field.shift.positions(index)
        for argument, sign in self.gammas if self.involves(list(moving)) else ():
            steps = _speed(field, argument, index, self.step) if argument.involves(moving) else 0
            if steps is None:
                return None
            if steps:
                limits.require("dispersion", abs(steps), "the dispersion")
                value, side = rising(field, argument, steps, self.step)
                found.append(value ** (sign * side))
        return product(field.ring, found)

    def involves(self, variables: list[int]) -> bool:
        if self.length is not None:
            degrees = self.length.degrees()
            if any(degrees[v] > 0 for v in variables):
                return True
        return self.start.involves(variables)

    @cached_property
    def forms(self) -> list[Poly | None]:
        """For each argument of G, the linear form that is an integer <= 0 at the poles of G.

        None stands for an argument with a free parameter in it, which meets no pole.
        """
        return [_form(self.field, argument, self.step) for argument, _ in self.gammas]

    def to_sympy(self) -> Expr:
        key = "written", self.start.key, str(self.length), self.step, self.choose
        if key not in self.field.memory:
            self.field.memory[key] = self._written()
        return self.field.memory[key]

    def _written(self) -> Expr:
        field = self.field
        if self.length is None:
            whole = self.forms[0] is not None and all(c.q == 1 for c in self.forms[0].coeffs())
            start = _expanded(field, self.start)
            return factorial(start - 1) if whole else gamma(start)
        length = polynomial_to_sympy(field, self.length)
        if not self.step:
            start = _expanded(field, self.start)
            return choose(start + length - 1, length) if self.choose else rf(start, length)
        base = Pow(field.q, self.step)
        if self.choose and self.forms[0] is not None:
            return qbinomial(polynomial_to_sympy(field, self.forms[0] - 1), length, base)
        rising = qpochhammer(to_sympy(field, self.start), base, length)
        return rising / qpochhammer(base, base, length) if self.choose else rising


def _expanded(field: Field, value: Factored) -> Expr:
    top, bottom = value.fraction()
    return polynomial_to_sympy(field, top) if bottom.is_one() else to_sympy(field, value)


def _form(field: Field, argument: Factored, step: int) -> Poly | None:
    if step:
        exponent = field.q_exponent(argument)
        return None if exponent is None else exponent / step
    top, bottom = argument.fraction()
    return top if bottom.is_one() and field.linear(top) is not None else None


def advance(field: Field, start: Factored, by: Poly | int, step: int) -> Factored:
    """`next` applied `by` times to `start`."""
    if step:
        return start * (
            field.base ** (by * step) if isinstance(by, int) else field.shift.power(by * step)
        )
    top, bottom = start.fraction()
    if bottom is field.ring.one:
        return field.factor(top + by)
    return field.factor(top + bottom * by) / start.denominator()


def distance(field: Field, origin: Factored, target: Factored, step: int) -> int | None:
    """The integer j for which `next` applied j times takes `origin` to `target`."""
    if step:
        exponent = field.log_q(target / origin)
        return None if exponent is None or exponent % step else exponent // step
    (a, b), (c, d) = origin.fraction(), target.fraction()
    if b.is_one() and d.is_one() and not field.ring.roots:
        return field.integer(c - a)
    return as_integer(field.ring.constant_ratio(c * b - a * d, b * d))


def _speed(field: Field, argument: Factored, index: Symbol, step: int) -> int | None:
    """How often a shift of the index applies `next`. Mostly the slope shows that."""
    if not step and field.q is None and not argument.poles():
        slope = field.integer(argument.fraction()[0].derivative(field.position(index)))
        if slope is not None:
            return slope
    return distance(field, argument, field.shift(index)(argument), step)


def factors(field: Field, start: Factored, places: range, step: int) -> Iterator[Factored]:
    """factor(a) for a at each of the `places` after `start`."""
    for place in places:
        a = advance(field, start, place, step) if place else start
        yield field.one_minus(a) if step else a


def rising(field: Field, start: Factored, length: int, step: int) -> tuple[Factored, int]:
    """A (q-)rising factorial of known length, as value^sign, so that a pole can be told."""
    limits.require("polynomial_degree", abs(length) // 4, "a quarter of a factorial's length")
    places = range(length) if length >= 0 else range(length, 0)
    return product(field.ring, factors(field, start, places, step)), 1 if length >= 0 else -1
