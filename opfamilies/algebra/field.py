"""A field of rational functions that knows its SymPy symbols, its indices and its base q."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

from sympy import E, Expr, Rational, S, Symbol

from ..bounds import limits
from ..errors import NotHypergeometric
from ..expressions import symbols_in
from .factored import Factored, bounded_product, product
from .generators import algebraic_relations, discover, is_power, power_parts
from .probe import Probe
from .ring import Poly, Prime, Ring, as_integer, constant_value, number
from .shift import OrdinaryShift, QShift, Shift
from .substitution import Substitution

_Result = TypeVar("_Result")
_MOST_SUBSTITUTIONS = 200


class MissingGenerator(LookupError):
    """The field was not made for the expression that is its argument."""


class Field:
    """The rational functions in `indices`, in q^index if `q` is given, and in `expressions`.

    An index is a symbol that stands for an integer. With `exact=False`, I and other algebraic
    numbers are free generators. What is proved there stays true for the real thing, and keeps
    its factors apart: (a + I b)(a - I b) does not become a^2 + b^2.
    Expressions in `opaque` are not taken apart. With `radicals`, sqrt(1 - x^2) knows its square.

    >>> from sympy.abc import a, n
    >>> field = Field([a], [n])
    >>> field.read(a**2 - n**2).equals(field.read(a - n) * field.read(a + n))
    True
    """

    def __init__(
        self,
        expressions: Iterable[Expr],
        indices: Sequence[Symbol] = (),
        q: Expr | None = None,
        exact: bool = True,
        opaque: Container[Expr] = (),
        radicals: bool = False,
    ) -> None:
        self.indices, self.q, self.exact = tuple(indices), q, exact
        self.shift: Shift = OrdinaryShift(self) if q is None else QShift(self, q)
        wanted = [*expressions] if q is None else [*expressions, q]
        others = discover(wanted, frozenset(indices), opaque)
        self.generators = [*self.shift.generators(), *others]
        roots = algebraic_relations(self.generators) if exact else {}
        self.ring = Ring(max(len(self.generators), 1), roots)
        self.zero, self.one = self.number(0), self.number(1)
        self._positions: dict[tuple[Expr, Expr], list[int]] = {}
        for i, generator in enumerate(self.generators):
            self._positions.setdefault((generator.base, generator.unit), []).append(i)
        self._places = {b: own[0] for (b, unit), own in self._positions.items() if unit is S.One}
        self._opaque = opaque
        self._symbols = [symbols_in(g.base) | symbols_in(g.unit) for g in self.generators]
        self._read: dict[Expr, Factored] = {}
        self._complements: dict[tuple, Factored] = {}
        self._substitutions: dict[tuple, Substitution] = {}
        self._dependents: dict[tuple[Symbol, ...], list[int]] = {}
        self._linear: dict[str, list | None] = {}
        self.memory: dict[tuple, Any] = {}  # for the layers above; it lives as long as the field
        first = len(self.generators) - len(others)
        if radicals:
            self._adjoin_radicals()
        unsure = {i for i, g in enumerate(others, first) if not g.is_free}
        unsure |= {i for places in self._positions.values() if len(places) > 1 for i in places}
        if exact and unsure - self.ring.roots.keys():
            self.ring.related |= unsure
            self.ring.hidden_zero = self._vanishes_everywhere

    def _adjoin_radicals(self) -> None:
        """A root with a prime of its own is independent of the others: the ring stays a domain."""
        free = {i for i, g in enumerate(self.generators) if g.is_free or g.minimal}
        taken: set[Prime] = set()
        for i, (base, unit, step) in enumerate(self.generators):
            if base.is_Add and unit is S.One and step == S.Half and base.free_symbols:
                value = self.read(base)
                own = {
                    p for p in value.primes if len(p.poly) > 1 and not p.involves(self.ring.roots)
                }
                plain = set(value.primes.values()) == {1} and value.support <= free
                if plain and own - taken and self._positions[base, unit] == [i]:
                    self.ring.adjoin_radical(i, value.fraction()[0])
                taken |= value.primes.keys()

    def _vanishes_everywhere(self, poly: Poly) -> bool:
        return self.probe.vanishes(poly) and all(p.vanishes(poly) for p in self._other_branches)

    @cached_property
    def _other_branches(self) -> list[Probe]:
        """sqrt(a^2) - a vanishes for a > 0 alone, so each root must be free to take another value.

        A base q and its roots, such as (q^2)^(1/4), are taken for 0 < q < 1.
        """
        fixed = set() if self.q is None else self.q.free_symbols
        many = {g.base for g in self.generators if g.has_branches(fixed)}
        choices = [{base} for base in many] + [many] * (len(many) > 1)
        return [Probe(self.generators, turned) for turned in choices]

    @cached_property
    def probe(self) -> Probe:
        return Probe(self.generators)

    # Generators

    def position(self, symbol: Symbol) -> int:
        return self._places[symbol]

    def depending_on(self, *symbols: Symbol) -> list[int]:
        if (found := self._dependents.get(symbols)) is None:
            wanted = set(symbols)
            found = [i for i, own in enumerate(self._symbols) if not own.isdisjoint(wanted)]
            self._dependents[symbols] = found
        return found.copy()

    def symbols_of(self, positions: Iterable[int]) -> set[Symbol]:
        return {symbol for i in positions for symbol in self._symbols[i]}

    def generator(self, position: int, exponent: int = 1) -> Factored:
        return Factored.of_prime(self.ring, self.ring.generator_primes[position], exponent)

    def variable(self, symbol: Symbol) -> Poly:
        return self.ring.gens[self.position(symbol)]

    def number(self, value: object) -> Factored:
        return Factored.of_number(self.ring, value)

    def factor(self, poly: Poly) -> Factored:
        return Factored.of(self.ring, poly)

    def one_minus(self, value: Factored) -> Factored:
        """1 - value. In the q-case this is asked for again and again."""
        if (key := value.key) not in self._complements:
            self._complements[key] = self.one - value
        return self._complements[key]

    # Reading SymPy expressions

    def read(self, expr: Expr) -> Factored:
        """`expr`, which must be built from the expressions that the field was made for."""
        found = self._read.get(expr)
        if found is None:
            found = self._read[expr] = self._read_new(expr)
        return found

    def holds(self, expr: Expr) -> bool:
        """Whether `read` has the generators that `expr` needs."""
        try:
            self.read(expr)
        except MissingGenerator:
            return False
        return True

    def _read_new(self, expr: Expr) -> Factored:
        if expr.is_Rational:
            return self.number(number(expr.p, expr.q))
        if expr in self._opaque:
            return self._root(expr, S.One, S.One)
        if expr.is_Mul:
            return product(self.ring, map(self.read, expr.args))
        if expr.is_Add:
            top, bottom = self._fraction(expr)
            limits.require("exponent", top.total_degree(), "the degree of ", expr)
            return self.factor(top) if bottom.is_one() else self.factor(top) / self.factor(bottom)
        if is_power(expr):
            return self._read_power(expr)
        if expr.is_Pow:
            limits.require("exponent", abs(int(expr.exp)), "the exponent of ", expr.base)
            return self.read(expr.base) ** int(expr.exp)
        return self._root(expr, S.One, S.One)

    def _fraction(self, expr: Expr) -> tuple[Poly, Poly]:
        """A sum, multiplied out. Inner sums are not factored on the way."""
        if not expr.is_Add:
            return self.read(expr).fraction()
        top, bottom = self.ring.zero, self.ring.one
        for over, under in map(self._fraction, expr.args):
            if under.is_one() and bottom.is_one():
                top = top + over
                continue
            common = bottom.gcd(under)
            under = under / common
            top = bounded_product(top, under) + bounded_product(over, bottom / common)
            bottom = bounded_product(bottom, under)
        return top, bottom

    def _read_power(self, expr: Expr) -> Factored:
        factors, growth = [], dict[Symbol, Factored]()
        for base, c, unit in power_parts(expr):
            if unit in self.indices:
                growth[unit] = growth.get(unit, self.one) * self.read(base**c)
            elif not unit.free_symbols.isdisjoint(self.indices) or not base.free_symbols.isdisjoint(
                self.indices
            ):
                raise NotHypergeometric(f"{expr} is not a rational function")
            elif unit is not S.One or base is E or base.is_Symbol:
                factors.append(self._root(base, c, unit))
            else:
                limits.require("exponent", abs(c.p // c.q), "the exponent of ", base)
                factors.append(self.read(base) ** (c.p // c.q))
                factors.append(self._root(base, c % 1, unit) if c.q > 1 else self.one)
        for index, ratio in growth.items():
            exponent = self.log_q(ratio)
            if exponent is None:
                raise NotHypergeometric(f"{expr} is not a rational function")
            factors.append(self.shift.power(self.variable(index) * exponent))
        return product(self.ring, factors)

    def _root(self, base: Expr, c: Rational, unit: Expr) -> Factored:
        """base^(c * unit) as a monomial."""
        steps = [(i, self.generators[i].step) for i in self._positions.get((base, unit), ())]
        for i, step in reversed(steps):
            power, rest = divmod(c.p * step.q, c.q * step.p)
            if not rest:
                limits.require("exponent", abs(c.p) // c.q, "the exponent of ", base)
                return self.generator(i, power)
        whole = c.p // c.q
        if not whole or not steps or unit is not S.One:
            raise MissingGenerator(base ** (c * unit))
        return self._root(base, c % 1, unit) * self.read(base) ** whole

    # Indices

    @cached_property
    def base(self) -> Factored:
        return self.read(self.q)

    def linear(self, poly: Poly) -> list | None:
        """[c_1, ..., c_r, c] if `poly` is c_1 index_1 + ... + c, with rational c's."""
        if poly.total_degree() > 1:
            return None
        if (key := str(poly)) not in self._linear:
            own = [poly[monomial] for monomial in self._linear_monomials]
            self._linear[key] = own if sum(map(bool, own)) == len(poly) else None
        found = self._linear[key]
        return found and found.copy()

    @cached_property
    def _linear_monomials(self) -> list[tuple[int, ...]]:
        size = len(self.ring.gens)
        places = [*range(len(self.indices)), None]
        return [tuple(int(i == place) for i in range(size)) for place in places]

    @cached_property
    def _mark(self) -> tuple[Prime, int] | None:
        """A prime of q that is not algebraic, and its exponent."""
        marks = self.base.part(
            lambda p: any(d and i not in self.ring.roots for i, d in enumerate(p.degrees))
        )
        return next(iter(marks.primes.items()), None)

    def log_q(self, value: Factored) -> int | None:
        """The integer j with value = q^j. Without a q, that is 0 for the value 1."""
        if value.is_one():
            return 0
        if self.q is None or not value:
            return None
        if self._mark is not None:
            guess = value.primes.get(self._mark[0], 0) // self._mark[1]
        elif value.involves(i for i in range(len(self.generators)) if i not in self.ring.roots):
            return None
        else:
            guess = self.probe.logarithm(value, self.base)
        return guess if value.equals(self.base**guess) else None

    def q_exponent(self, value: Factored) -> Poly | None:
        """The integer-linear form e in the indices with value = q^e."""
        exponent = self.ring.zero
        for index in self.indices:
            prime = self.ring.generator_primes[self.shift.variable(index)]
            exponent = exponent + self.variable(index) * value.primes.get(prime, 0)
        constant = self.log_q(value / self.shift.power(exponent))
        return None if constant is None else exponent + constant

    def at(self, values: Mapping[Symbol, Poly | int]) -> Substitution:
        """The substitution of integer-linear forms for indices."""
        key = *values, *map(str, values.values())
        if key not in self._substitutions:
            if len(self._substitutions) > _MOST_SUBSTITUTIONS:  # as for a table of values
                self._substitutions.clear()
            images: dict[int, Factored] = {}
            for index, value in values.items():
                if (form := self.ring.zero + value) != self.variable(index):
                    images.update(zip(self.shift.positions(index), self.shift.images(form)))
            self._substitutions[key] = Substitution(self.ring, self.ring, images)
        return self._substitutions[key]

    def at_zero_of(self, prime: Prime, variable: int) -> Substitution:
        """The substitution for a generator that makes a prime 0, which must be linear in it."""
        low, high = map(self.factor, self.ring.expanded(prime, variable))
        return Substitution(self.ring, self.ring, {variable: -low / high})

    def integer(self, poly: Poly) -> int | None:
        return as_integer(constant_value(poly)) if poly.is_constant() else None


def with_enough_generators(work: Callable[[list[Expr]], _Result]) -> _Result:
    """Run `work`, which makes a field that also holds the given list, until it lacks nothing."""
    also: list[Expr] = []
    while True:
        try:
            return work(also)
        except MissingGenerator as missing:
            if missing.args[0] in also:
                raise NotHypergeometric(f"{missing.args[0]} is not a rational function") from None
            also.append(missing.args[0])
