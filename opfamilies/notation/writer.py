"""Primes and monomials as SymPy expressions: collected by powers, with sines for exponentials."""

from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from operator import sub
from typing import NamedTuple

from sympy import Add, Dummy, E, Expr, I, Integer, Mul, Rational, S, cos, sin

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.ring import ONE, Number, Poly, number, rational, terms_of
from ..caches import cached
from .assembly import assembled, multiplied, power, scaled
from .conventions import Conventions, Exponents

_LONG = 12
_IN_ALL = 3  # how much longer than one factor a product may be, before it is abridged
_MOST_KEPT = 5000
_WRITTEN_OUT: ContextVar[float] = ContextVar("terms", default=inf)


class Abridged(Dummy):
    """Stands for a long factor. It is printed by its name alone."""

    def _sympystr(self, printer: object) -> str:
        return str(self.name)


@contextmanager
def abridged(terms: int) -> Iterator[None]:
    """For display only: in this block, a longer factor is replaced by a note of its length, and so
    is a product that would fill a line by itself."""
    token = _WRITTEN_OUT.set(terms)
    try:
        yield
    finally:
        _WRITTEN_OUT.reset(token)


def _gathered(value: Factored) -> Factored:
    """Multiply out algebraic numbers where that is shorter: (2 - sqrt(2))(2 + sqrt(2)) is 2."""
    ring = value.ring
    if not ring.roots or len((numbers := value.algebraic_part()).primes) < 2:
        return value
    top, bottom = (Factored.of(ring, poly) for poly in numbers.fraction())
    joined = top / bottom
    return value / numbers * joined if len(joined.primes) < len(numbers.primes) else value


class _Factor(NamedTuple):
    """A polynomial as scale * monomial * i^imaginary * body, the monomial having the exponents
    `shift`. A monomial has no body."""

    body: Expr | None
    scale: Number
    shift: Exponents
    imaginary: int = 0


def writer_for(field: Field, trigonometric: bool) -> "Writer":
    """Fields with the same generators share a writer, and so what it has written."""
    key = "writer", trigonometric
    if key not in field.memory:
        ring = field.ring
        kind = field.indices, field.q, field.exact, tuple(ring.roots), ring.hidden_zero is None
        shared = _writers(tuple(field.generators), kind)
        trigonometric = trigonometric and any(g.base is E for g in field.generators)
        if trigonometric not in shared or shared[trigonometric].is_full:
            shared[trigonometric] = Writer(field, trigonometric)
        field.memory[key] = shared[trigonometric]
    writer: Writer = field.memory[key]
    return writer


@cached(64)
def _writers(generators: tuple, kind: tuple) -> dict[bool, "Writer"]:
    return {}


class Writer:
    """It remembers what it has written: the formulas of a family share most of their factors."""

    def __init__(self, field: Field, trigonometric: bool) -> None:
        self.field, self.generators = field, field.generators
        self.conventions = Conventions(field, trigonometric)
        self.independent = field.ring.hidden_zero is None
        self.plain = self.independent and all(g.base.is_Symbol for g in self.generators)
        self._powers: dict[tuple, Expr] = {}
        self._factors: dict[tuple[Hashable, float], _Factor] = {}
        self._monomials: dict[Exponents, tuple[Expr, bool]] = {}
        self._values: dict[tuple, Expr] = {}
        self._polynomials: dict[str, Expr] = {}

    @property
    def is_full(self) -> bool:
        return len(self._values) + len(self._factors) + len(self._polynomials) > _MOST_KEPT

    def written(self, value: Factored) -> Expr:
        if (key := (value.key, _WRITTEN_OUT.get())) not in self._values:
            constant, outside, factors = self.parts(value)
            factors = [f for f in (*self.monomial(outside), *factors) if f is not S.One]
            if not self.plain:
                factors = list(Mul.make_args(multiplied(*factors)))
            # As `sympy.factor` does, keep (n + 1)/2 from becoming n/2 + 1/2.
            is_kept = len(factors) == 1 and factors[0].is_Add and abs(constant) != 1
            self._values[key] = (
                Mul(rational(constant), factors[0], evaluate=False)
                if is_kept
                else self.product(rational(constant), factors)
            )
        return self._values[key]

    def polynomial(self, poly: Poly) -> Expr:
        if (key := str(poly)) not in self._polynomials:
            self._polynomials[key] = self.sum(terms_of(poly))
        return self._polynomials[key]

    def parts(self, value: Factored) -> tuple[Number, Exponents, list[Expr]]:
        """The number and the monomial in front, and the other factors."""
        value = _gathered(value)
        constant, outside = value.constant, [0] * len(self.generators)
        factors, imaginary, most = [], 0, _WRITTEN_OUT.get()
        if sum(len(p.poly) for p in value.primes if len(p.poly) <= most) > _IN_ALL * most:
            return ONE, tuple(outside), [Abridged(f"[{len(value.primes)} factors]")]
        for name, poly, exponent in self.conventions.paired(value):
            if len(poly) > most:
                factors.append(power(Abridged(f"[{len(poly)} terms]"), Integer(exponent)))
                continue
            if (name, most) not in self._factors:
                self._factors[name, most] = self._factor(poly)
            body, scale, shift, turns = self._factors[name, most]
            if body is not None:
                factors.append(body if exponent == 1 else power(body, Integer(exponent)))
            constant *= scale**exponent
            imaginary += exponent * turns
            if any(shift):
                outside = [a + exponent * b for a, b in zip(outside, shift)]
        return constant, tuple(outside), [*factors, I**imaginary] if imaginary else factors

    def _factor(self, poly: Poly) -> _Factor:
        terms = terms_of(poly)
        if (wave := self._of_two_angles(terms)) is not None:
            (first, c), (second, d) = terms
            middle = tuple((u + v) // 2 for u, v in zip(first, second))
            return _Factor(*wave, middle, c != d)
        scale, shift = self.conventions.normal_form(poly, terms)
        if len(terms) == 1:
            return _Factor(None, scale, shift)
        if scale != 1 or any(shift):
            terms = [(tuple(map(sub, e, shift)), c / scale) for e, c in terms]
        if (waves := self._trigonometric(terms)) is None:
            return _Factor(self._collected(terms), scale, shift)
        size, unit = waves[1].as_coeff_Mul()
        return _Factor(waves[0], scale * number(size.p, size.q), shift, unit is I)

    def _trigonometric(self, terms: list) -> tuple[Expr, Expr] | None:
        """A symmetric Laurent polynomial in exp(I*phi), as cosines or sines and a constant."""
        i = next((i for i in self.conventions.angles if any(e[i] < 0 for e, _ in terms)), None)
        if i is None:
            return None
        even = {(*e[:i], -e[i], *e[i + 1 :]): c for e, c in terms} == dict(terms)
        angle = self.generators[i].step * self.generators[i].unit / I
        parts = [
            Mul(rational(c), *self.monomial((*e[:i], 0, *e[i + 1 :])))
            * (2 * (cos if even else sin)(e[i] * angle) if e[i] else 1)
            for e, c in terms
            if e[i] >= 0
        ]
        size, body = Add(*parts).primitive()
        return body, size if even else size * I

    def _of_two_angles(self, terms: list) -> tuple[Expr, Number] | None:
        """exp(2 I a) +- exp(2 I b) as cos(a - b) or sin(a - b), and the real number in front."""
        if len(terms) != 2 or not self.conventions.angles:
            return None
        used = {i for e, _ in terms for i, d in enumerate(e) if d}
        if len(used) < 2 or not used <= set(self.conventions.angles):
            return None
        (first, c), (second, d) = terms
        if abs(c) != abs(d) or any((u - v) % 2 for u, v in zip(first, second)):
            return None
        units = {i: self.generators[i].step * self.generators[i].unit / I for i in used}
        angle = Add(*((first[i] - second[i]) // 2 * units[i] for i in used))
        sign, wave = (cos if c == d else sin)(angle).as_coeff_Mul()
        return wave, 2 * c * int(sign)

    def _collected(self, terms: list) -> Expr:
        """A long polynomial by powers of x, or else of n or q^n, with factored coefficients."""
        if len(terms) < 5:
            return self.sum(terms)
        running = [i for i in self.conventions.variables if any(e[i] for e, _ in terms)]
        if not running and len(terms) >= _LONG:
            running = [i for i in self.conventions.of_index if any(e[i] for e, _ in terms)]
        if not running or any(d < 0 for e, _ in terms for d in e):
            return self.sum(terms)
        if not any(d for e, _ in terms for i, d in enumerate(e) if i not in running):
            return self.sum(terms)
        groups: dict[Exponents, dict[Exponents, Number]] = {}
        for e, c in terms:
            key = tuple(d if i in running else 0 for i, d in enumerate(e))
            groups.setdefault(key, {})[tuple(map(sub, e, key))] = c
        parts = []
        for key, group in groups.items():
            constant, outside, factors = self.parts(
                self.field.factor(self.field.ring.context.from_dict(group))
            )
            monomial = self.monomial(tuple(map(sum, zip(key, outside))))
            parts.append(self.product(rational(constant), [*monomial, *factors]))
        if not self.independent:
            return Add(*parts)
        return assembled(Add, *(term for part in parts for term in Add.make_args(part)))

    def sum(self, terms: Iterable[tuple[Exponents, Number]]) -> Expr:
        monomials = [(rational(c), self._monomial(e)) for e, c in terms]
        if self.independent and all(is_plain for _, (_, is_plain) in monomials):
            products = (u if c is S.One else scaled(c, u) for c, (u, _) in monomials)
            return assembled(Add, *products)
        return Add(*(c * u for c, (u, _) in monomials))

    def _monomial(self, exponents: Exponents) -> tuple[Expr, bool]:
        """And whether its bases are all symbols, so that it is unlike any other."""
        if exponents not in self._monomials:
            factors = self.monomial(exponents)
            is_plain = all(f.is_Symbol or (f.is_Pow and f.base.is_Symbol) for f in factors)
            product = assembled(Mul, *factors) if is_plain else Mul(*factors)
            self._monomials[exponents] = product, is_plain
        return self._monomials[exponents]

    def product(self, constant: Rational, factors: Iterable[Expr]) -> Expr:
        """What `Mul` gives. Powers of distinct symbols and sums need only sorting."""
        factors = [f for f in factors if f is not S.One]
        if not self.plain:
            return multiplied(constant, *factors)
        if len(factors) == 1 and factors[0].is_Add:
            terms = (assembled(Mul, constant, *Mul.make_args(term)) for term in factors[0].args)
            return factors[0] if constant is S.One else assembled(Add, *terms)
        return assembled(Mul, constant, *factors)

    def monomial(self, exponents: Exponents) -> list[Expr]:
        """The factors of a monomial, with one power for each base."""
        gathered: dict[Expr, list[tuple[int, int]]] = {}
        for i, e in enumerate(exponents):
            if e:
                gathered.setdefault(self.generators[i].base, []).append((i, e))
        return [self._power(base, tuple(places)) for base, places in gathered.items()]

    def _power(self, base: Expr, places: tuple) -> Expr:
        if places not in self._powers:
            own = [(self.generators[i], e) for i, e in places]
            parts = [g.step * e if g.unit is S.One else g.step * e * g.unit for g, e in own]
            exponent = parts[0] if len(parts) == 1 else Add(*parts)
            self._powers[places] = power(base, exponent)
        return self._powers[places]
