"""Factored rational functions as SymPy expressions that read like the book's.

The signs and scales of primes are chosen here: (1 - a*b*q**(n - 1)) and not (a*b*q**n - q)/q,
(N - n) and not -(n - N), sin(phi) and not a polynomial in exp(I*phi).
"""

from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from operator import sub
from typing import NamedTuple

from sympy import Add, Dummy, E, Expr, I, Integer, Mul, Rational, S, cos, factorrat, sin

from ..algebra.factored import Factored, product
from ..algebra.field import Field
from ..algebra.ring import ONE, Number, Poly, Prime, number, rational, rational_content, terms_of
from ..caches import cached
from .assembly import assembled, multiplied, power, scaled

Exponents = tuple[int, ...]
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


def to_sympy(field: Field, value: Factored, trigonometric: bool = True) -> Expr:
    """`value` as a product of powers of tidy factors."""
    if not value.primes:
        return rational(value.constant)
    return _writer(field, trigonometric).written(value)


def leading_unit(field: Field, value: Factored) -> Factored:
    """The number, and the power of q, that `to_sympy` writes in front."""
    writer = _writer(field, trigonometric=False)
    constant, outside, _ = writer.parts(value)
    places = [i for i in writer.of_q if i not in writer.of_index]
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
    writer = _writer(field, trigonometric=True)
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
    return _writer(field, trigonometric=False).polynomial(poly)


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


def _writer(field: Field, trigonometric: bool) -> "_Writer":
    """Fields with the same generators share a writer, and so what it has written."""
    key = "writer", trigonometric
    if key not in field.memory:
        ring = field.ring
        kind = field.indices, field.q, field.exact, tuple(ring.roots), ring.hidden_zero is None
        shared = _writers(tuple(field.generators), kind)
        trigonometric = trigonometric and any(g.base is E for g in field.generators)
        if trigonometric not in shared or shared[trigonometric].is_full:
            shared[trigonometric] = _Writer(field, trigonometric)
        field.memory[key] = shared[trigonometric]
    writer: _Writer = field.memory[key]
    return writer


@cached(64)
def _writers(generators: tuple, kind: tuple) -> dict[bool, "_Writer"]:
    return {}


class _Writer:
    def __init__(self, field: Field, trigonometric: bool) -> None:
        self.field, self.generators = field, field.generators
        everything = list(enumerate(self.generators))
        q = field.q
        self.of_q = [i for i, g in everything if q is not None and g.base == q]
        self.of_index = field.depending_on(*field.indices)
        self.angles = [i for i, g in everything if g.base is E and g.unit.has(I)]
        if not (trigonometric and field.exact):
            self.angles = []  # what is written may be read again, and sin(phi) would be opaque
        self.symbolic = [i for i, g in everything if g.base.free_symbols or g.unit.free_symbols]
        self.variables = [
            i for i, g in everything if g.base.is_Symbol and g.base.name in ("x", "s")
        ]
        self.independent = field.ring.hidden_zero is None
        self.plain = self.independent and all(g.base.is_Symbol for g in self.generators)
        self._powers: dict[tuple, Expr] = {}
        self._factors: dict[tuple[Hashable, float], _Factor] = {}
        self._monomials: dict[Exponents, tuple[Expr, bool]] = {}
        self._values: dict[tuple, Expr] = {}
        self._polynomials: dict[str, Expr] = {}
        self._conjugates: dict[Prime, str | None] = {}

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
        for name, poly, exponent in self._paired(value):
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
        scale, shift = self._normal_form(poly, terms)
        if len(terms) == 1:
            return _Factor(None, scale, shift)
        if scale != 1 or any(shift):
            terms = [(tuple(map(sub, e, shift)), c / scale) for e, c in terms]
        if (waves := self._trigonometric(terms)) is None:
            return _Factor(self._collected(terms), scale, shift)
        size, unit = waves[1].as_coeff_Mul()
        return _Factor(waves[0], scale * number(size.p, size.q), shift, unit is I)

    def _paired(self, value: Factored) -> list[tuple[Hashable, Poly, int]]:
        """The primes, with (1 - u)(1 + u) put together where the book would. Each has a name."""
        partners = {p: partner for p in value.primes if (partner := self._partner(p))}
        if {p.key for p in partners}.isdisjoint(partners.values()):
            return [(p, p.poly, e) for p, e in value.primes.items()]
        done: list[tuple[Hashable, Poly, int]]
        done = [(p, p.poly, e) for p, e in value.primes.items() if p not in partners]
        waiting = sorted((p.key, p.poly, value.primes[p]) for p in partners)
        while waiting:
            name, poly, exponent = waiting.pop(0)
            conjugate = self._conjugate(poly)
            for i, (own, other, e) in enumerate(waiting):
                if other == conjugate and e * exponent > 0:
                    both, joined = min(e, exponent, key=abs), poly * other
                    rest = [(str(joined), joined, both), (name, poly, exponent - both)]
                    waiting[i : i + 1] = [f for f in [*rest, (own, other, e - both)] if f[2]]
                    break
            else:
                done.append((name, poly, exponent))
        return done

    def _partner(self, prime: Prime) -> str | None:
        """The key of the prime with which this one would be put together."""
        if prime not in self._conjugates:
            poly = prime.poly
            pairs = self._in_q_alone(poly) or (len(poly) == 2 and self._pairs_up(poly))
            self._conjugates[prime] = str(self._conjugate(poly)) if pairs else None
        return self._conjugates[prime]

    def _in_q_alone(self, poly: Poly) -> bool:
        """Whether it is a polynomial in one root of q, such as 1 + q^(1/2) + q."""
        if len(poly) <= 2 or not self.of_q:
            return False
        first, *others = (i for i, d in enumerate(poly.degrees()) if d)
        return not others and first in self.of_q and self.generators[first].step != 1

    def _conjugate(self, poly: Poly) -> Poly:
        """The monic polynomial with the sign of every other term turned."""
        context = self.field.ring.context
        return context.from_dict({e: -c if i % 2 else c for i, (e, c) in enumerate(poly.terms())})

    def _pairs_up(self, poly: Poly) -> bool:
        special = self.of_q + self.angles + self.variables
        used = [[i for i, e in enumerate(monomial) if e] for monomial in poly.monoms()]
        plain_indices = range(len(self.field.indices))
        return all(i in self.angles for places in used for i in places) or (
            any(all(i in self.of_q for i in places) for places in used)
            and any(i in special for places in used for i in places)
            and not any(i in plain_indices for places in used for i in places)
        )

    def _normal_form(self, poly: Poly, terms: list) -> tuple[Number, Exponents]:
        """The number and the monomial to divide a prime by."""
        if len(terms) == 1:
            return terms[0][1], terms[0][0]
        size = len(self.generators)
        shift = [0] * size
        if any(e[i] for e, _ in terms for i in self.of_q):
            lead = min(terms, key=self._q_rank)
            for i in self.of_q:
                shift[i] = (
                    lead[0][i] if len(terms) == 2 and not self._has(terms, self.variables) else 0
                )
            if len(terms) == 2:
                return lead[1], tuple(shift)
        else:
            lead = self._leading(terms)
        for i in self.angles:
            top = max(e[i] for e, _ in terms)
            shift[i] = top // 2 if self._is_symmetric(terms, i, top) else 0
        scale = rational_content([poly])
        return scale if lead[1] > 0 else -scale, tuple(shift)

    @staticmethod
    def _has(terms: list, places: list[int]) -> bool:
        return any(e[i] for e, _ in terms for i in places)

    def _q_rank(self, term: tuple[Exponents, Number]) -> tuple:
        """The term that ranks lowest is written as the 1 of (1 - a q^n)."""
        e = term[0]
        index_powers = [e[i] for i in self.of_index]
        others = sum(d for i, d in enumerate(e) if i not in self.of_q)
        symbolic = [e[i] for i in self.of_q if self.generators[i].unit is not S.One]
        return sum(index_powers), index_powers, others, sum(symbolic), sum(e), [-d for d in e]

    def _leading(self, terms: list) -> tuple[Exponents, Number]:
        """The term that is made positive."""
        if all(c > 0 for _, c in terms):
            return terms[0]
        running = self.of_index + self.variables
        powers = [[e[i] for i in running] for e, _ in terms]
        lead = terms[powers.index(max(powers))]
        fixed = [t for t, own in zip(terms, powers) if not any(own)]
        parameters = [t for t in fixed if any(t[0])]
        indexed = self._has(terms, self.of_index)
        if len(fixed) > len(parameters) and not indexed and (len(terms) == 2 or lead not in fixed):
            return fixed[-1]  # 1 - c, 1 - 2 a x + a^2
        if (
            parameters
            and lead not in fixed
            and all(sum(e[i] for i in self.symbolic) <= 1 for e, _ in terms)
        ):
            bounds = [
                i
                for i, g in enumerate(self.generators)
                if g.base.is_Symbol and g.base.name.isupper()
            ]
            if all(c * lead[1] < 0 for _, c in parameters) and (
                not indexed or self._has(terms, bounds)
            ):
                return parameters[0]  # N - n, a - I s
        return lead

    @staticmethod
    def _is_symmetric(terms: list, i: int, top: int) -> bool:
        mirrored = {(*e[:i], top - e[i], *e[i + 1 :]): c for e, c in terms}
        return top % 2 == 0 and any(mirrored == {e: t * c for e, c in terms} for t in (1, -1))

    def _trigonometric(self, terms: list) -> tuple[Expr, Expr] | None:
        """A symmetric Laurent polynomial in exp(I*phi), as cosines or sines and a constant."""
        i = next((i for i in self.angles if any(e[i] < 0 for e, _ in terms)), None)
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
        if len(terms) != 2 or not self.angles:
            return None
        used = {i for e, _ in terms for i, d in enumerate(e) if d}
        if len(used) < 2 or not used <= set(self.angles):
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
        running = [i for i in self.variables if any(e[i] for e, _ in terms)]
        if not running and len(terms) >= _LONG:
            running = [i for i in self.of_index if any(e[i] for e, _ in terms)]
        if not running or len(terms) < 5 or any(d < 0 for e, _ in terms for d in e):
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
