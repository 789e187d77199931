"""Hypergeometric terms in a chamber: whether they vanish, and which of them are similar.

Where an atom is finite and not 0, it is the limit of its quotient of Gamma functions as all their
arguments are moved by the same epsilon. So atoms cancel formally as long as no argument changes
between being a pole and being none, and that is what a chamber guarantees.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from ..algebra.factored import Factored, product
from ..algebra.field import Field
from ..algebra.roots import integer_roots
from ..caches import cached
from ..errors import Undefined
from ..terms.atoms import Atom, advance, rising
from ..terms.normal_form import gosper_form
from ..terms.term import Term
from ..terms.values import multiplied_out
from .chambers import Chamber
from .forms import Form


@dataclass(frozen=True, eq=False)
class Gamma:
    """G(argument)^exponent, as in `Atom`. The argument moves `slope` steps with each index."""

    argument: Factored
    step: int
    exponent: int
    slope: Form | None
    form: Form | None
    is_pole: bool

    @property
    def direction(self) -> Form | None:
        return None if self.slope is None else _heading(self.slope)[0]

    def speed(self, direction: Form) -> Fraction:
        """By how many steps the argument moves when the direction grows by 1."""
        return Fraction(0) if self.slope is None else _speed(self.slope, direction)


def _speed(slope: Form, direction: Form) -> Fraction:
    return next((Fraction(a) / b for a, b in zip(slope.slope, direction.slope) if b), Fraction(0))


@cached(1024)
def _heading(slope: Form) -> tuple[Form, Fraction | int]:
    """The primitive direction of a slope, and the speed along it."""
    if slope.is_constant:
        return slope, 0
    direction = max(slope.primitive(), -slope.primitive())
    speed = _speed(slope, direction)
    return direction, int(speed) if speed.denominator == 1 else speed


class Kernel:
    """A term without a rational factor, finite and not 0 in the chamber that it comes from."""

    def __init__(self, term: Term, gammas: list[Gamma]) -> None:
        self.term, self.gammas = term, gammas
        growth: dict[Form | None, Fraction | int] = defaultdict(int)
        poles = Counter[Form | None]()
        for g in gammas:
            direction, speed = g.direction, 0 if g.slope is None else _heading(g.slope)[1]
            growth[direction] += g.exponent * speed * (max(speed, -speed) * g.step if g.step else 1)
            poles[direction] += g.exponent * g.is_pole
        # Similar kernels grow alike in each direction.
        self.growth = frozenset(item for item in growth.items() if item[1])
        self._poles = frozenset(item for item in poles.items() if item[1])

    def over(self, other: "Kernel") -> Factored | None:
        """The quotient, if it is a rational function."""
        quotient = self.term / other.term
        on_its_face = quotient.as_rational() if self._poles == other._poles else None
        if on_its_face is not None:
            return on_its_face
        plain = self.powers_over(other)
        return None if plain is None else plain.as_rational()

    def powers_over(self, other: "Kernel") -> Term | None:
        """The quotient, if it is a term without atoms."""
        quotient = self.term / other.term
        inverse = [
            Gamma(g.argument, g.step, -g.exponent, g.slope, g.form, g.is_pole) for g in other.gammas
        ]
        return _by_directions(quotient, self.gammas + inverse)


def in_chamber(term: Term, chamber: Chamber) -> tuple[Factored, Kernel] | None:
    """The rational factor and the kernel; None if the term is 0. Raises `Undefined` at a pole."""
    field = term.field
    parts, atoms, gammas, vanishes = [(term.rational, 1)], [], [], False
    for atom, e in term.atoms:
        values, rest = multiplied_out(atom)
        parts += [(value, sign * e) for value, sign in values]
        if rest is not None:
            order, own = _order(rest, e, chamber)
            if order * e < 0:
                raise Undefined
            vanishes = vanishes or order != 0
            atoms.append((rest, e))
            gammas += own
    powers = [(base, e) for base, e in term.powers if not e.is_constant()]
    parts += [(base, field.integer(e) or 0) for base, e in term.powers if e.is_constant()]
    factors = [value**e for value, e in parts]
    chamber.avoid_zeros(prime for factor in factors for prime in factor.poles())
    rational = product(field.ring, factors)
    if vanishes or not rational:
        return None
    return rational, Kernel(Term(field, field.one, tuple(atoms), tuple(powers)), gammas)


def _order(atom: Atom, e: int, chamber: Chamber) -> tuple[int, list[Gamma]]:
    """The order of the atom's zero, which is negative at a pole, and its Gamma functions."""
    field = atom.field
    forms = [None if form is None else Form.of_polynomial(field, form) for form in atom.forms]
    if atom.choose and forms[2] is not None and chamber.is_pole(forms[2]):
        return 1, []
    gammas = [
        Gamma(
            argument,
            atom.step,
            sign * e,
            _slope(field, argument, atom.step, form),
            form,
            form is not None and chamber.is_pole(form),
        )
        for (argument, sign), form in zip(atom.gammas, forms)
    ]
    return -sum(sign for g, (_, sign) in zip(gammas, atom.gammas) if g.is_pole), gammas


def _slope(field: Field, argument: Factored, step: int, form: Form | None) -> Form | None:
    """None if the argument does not move by a rational number of steps."""
    if form is not None:
        return Form(form.slope)
    ring, size = field.ring, len(field.indices)
    if step:
        primes = ring.generator_primes[size : 2 * size]
        plain = all(p in primes for p in argument.involving(range(2 * size)).primes)
        slope = Form(argument.primes.get(p, 0) for p in primes)
        return None if not plain else slope if step == 1 else slope * Fraction(1, step)
    top, bottom = argument.fraction()
    slopes = [ring.constant_ratio(top.derivative(i), bottom) for i in range(size)]
    moving = field.depending_on(*field.indices)
    if argument.denominator().involves(moving) or argument.involves(moving[size:]):
        return None
    known = [Fraction(int(c.p), int(c.q)) for c in slopes if c is not None]
    return Form(known) * 1 if len(known) == size else None


def _by_directions(quotient: Term, gammas: list[Gamma]) -> Term | None:
    """Recognise the reflection and multiplication formulas, one direction at a time."""
    field = quotient.field
    groups: dict[Form | None, list[Gamma]] = {}
    for g in gammas:
        groups.setdefault(g.direction, []).append(g)
    result = Term(field, field.one, (), quotient.powers)
    constants: list[tuple[Factored, int, int]] = []
    for direction, group in groups.items():
        if direction is None:
            return None
        along = _along(field, direction, group)
        if along is None:
            return None
        result, constants = result * along[0], constants + along[1]
    whole = [
        e
        for a, step, e in constants
        if not (step or a.primes) and a.constant > 0 and a.constant.q == 1
    ]
    constants.append((field.one, 0, -sum(whole)))  # Gamma(1) is 1, and cancels the factorials
    atoms = tuple((Atom(field, argument, None, step), e) for argument, step, e in constants)
    constant = Term(field, field.one, atoms).as_rational()
    return None if constant is None else result * constant


def _along(
    field: Field, direction: Form, group: list[Gamma]
) -> tuple[Term, list[tuple[Factored, int, int]]] | None:
    """The Gamma functions of one direction u, as a term without atoms times their values at the
    first u from which none meets a new pole."""
    if direction.is_constant:
        return Term(field, field.one), [(g.argument, g.step, g.exponent) for g in group]
    whole = [(g, g.form) for g in group if g.form is not None and g.form.can_be_whole()]
    ways = {(g.speed(direction) > 0) != g.is_pole for g, _ in whole}
    if len(ways) > 1 or any(g.speed(direction).denominator > 1 for g in group):
        return None
    direction = -direction if ways == {False} else direction
    start = max(
        (ceil((int(not g.is_pole) - f.constant) / g.speed(direction)) for g, f in whole), default=0
    )
    place = next(i for i, c in enumerate(direction.slope) if c)
    u, count = field.indices[place], (direction - start).to_polynomial(field)
    origin = field.at(dict.fromkeys(field.indices, 0))
    ratios, constants = [], []
    for g in group:
        speed = int(g.speed(direction))
        first = advance(field, origin(g.argument), speed * start, g.step)
        running = advance(field, first, field.variable(u) * speed, g.step)
        value, side = rising(field, running, speed, g.step)
        ratios.append(value ** (side * g.exponent))
        constants.append((first, g.step, g.exponent))
    a, b, c = gosper_form(field, product(field.ring, ratios), u, both_ways=True)
    fixed = field.shift.fixed_prime(u)
    rest, excess = a / b, (a / b).primes.get(fixed, 0) if fixed else 0
    rest = rest / field.generator(field.shift.variable(u), excess)
    if rest.involves(field.depending_on(u)) or any(
        j >= 0 for j in integer_roots(field, c.primes, u)
    ):
        return None
    powers = (rest, count), (field.shift.multiplier**excess, count * (count - 1) / 2)
    return Term(field, field.at({u: count})(c) / origin(c), (), powers), constants
