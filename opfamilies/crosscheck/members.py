"""Members of families, summed from their series in mpmath."""

from math import comb, factorial

import mpmath
from mpmath import mpf
from sympy import Expr, Mul, S, Symbol

from ..caches import cached
from ..errors import ParameterError, Undefined
from ..expressions import symbols_in
from ..sequences.availability import Availability, availability
from ..sequences.member import Member
from ..sequences.normalisation import DEGREE
from ..sequences.polynomials import Definition, PolynomialSequence
from ..sequences.series import Series
from ..sequences.specialisation import generic_summand
from ..variables import k, n, x
from .evaluator import Evaluator
from .functions import Value, as_fraction


def member_value(
    sequence: PolynomialSequence, degree: int, point: Value, evaluate: Evaluator
) -> Value:
    """Member `degree` at x = `point`; `evaluate` knows the symbols in the parameters."""
    if degree < sequence.order:
        return mpf(0)
    values = tuple(map(evaluate, sequence.values))
    monic = None if sequence.monic is None else sequence.monic.order
    value = _value(
        sequence.definition, values, degree, point, sequence.order, monic, mpmath.mp.prec
    )
    normalisation = sequence.normalisation
    if not normalisation.has_factor:
        return value
    known = {v: evaluate(v) for v in sequence.free_symbols}
    at_degree = Evaluator({**known, DEGREE: mpf(degree)})
    norm = at_degree(normalisation.norm)
    if not mpmath.re(norm) > 0:
        raise Undefined("an orthonormal member needs a positive norm")
    return value * at_degree(normalisation.scale) / mpmath.sqrt(norm)


@cached(4096)
def _value(
    definition: Definition,
    values: tuple,
    degree: int,
    point: Value,
    order: int,
    monic: int | None,
    prec: int,
) -> Value:
    try:
        return Polynomial(definition, values, degree).normalised(point, order, monic)
    except Undefined:
        # Step aside by less than the precision shows, and pay for the cancellation in digits.
        with mpmath.workprec(prec * (2 * degree + 4)):
            steps = [mpmath.ldexp(mpmath.sqrt(i + 2), -prec) for i in range(len(values) + 1)]
            moved = [v + step for v, step in zip((*values, point), steps)]
            return Polynomial(definition, tuple(moved[:-1]), degree).normalised(
                moved[-1], order, monic
            )


class Polynomial:
    """One member, for mpmath values of the parameters."""

    def __init__(self, definition: Definition, values: tuple, degree: int) -> None:
        self.definition, self.values, self.degree = definition, values, degree

    def normalised(self, point: Value, order: int, monic: int | None) -> Value:
        value = self.lowered(self.solve_lattice(point), order)
        if monic is None:
            return value
        return value / _leading(self.definition, self.values, self.degree, monic, mpmath.mp.prec)

    def leading(self, order: int) -> Value:
        """The leading coefficient, as a divided difference of the highest order, in steps of
        3/7."""
        size, prec = self.degree - order, mpmath.mp.prec
        terms = [
            self.lowered(self.solve_lattice(as_fraction(3 * i + 2, 7, prec)), order)
            * as_fraction(
                (-1) ** (size - i) * comb(size, i) * 7**size, factorial(size) * 3**size, prec
            )
            for i in range(size + 1)
        ]
        lead = mpmath.fsum(terms)
        if abs(lead) <= max(map(abs, terms)) * mpmath.eps * 2**24:
            raise Undefined
        return lead

    def solve_lattice(self, point: Value) -> Value:
        if self.definition.variable == x:
            return point
        return _lattice_root(self.definition, self.values, point, mpmath.mp.prec)

    def lattice(self, t: Value) -> Value:
        return self._at(t)(self.definition.lattice)

    def _at(self, t: Value) -> Evaluator:
        outer = _at_parameters(self.definition, self.values, mpmath.mp.prec)
        return Evaluator({self.definition.variable: t}, outer)

    def lowered(self, t: Value, order: int) -> Value:
        """D^order of the polynomial, at the point x(t)."""
        if not order:
            return _sum(self.definition, self.values, self.degree, t, mpmath.mp.prec)
        operator = self.definition.operator
        if operator.steps is None:
            return mpmath.diff(
                lambda p: self.lowered(self.solve_lattice(p), 0), self.lattice(t), order
            )
        variable, evaluate = self.definition.variable, self._at(t)
        u, v = (
            evaluate(operator.moved(variable, step, self.definition.q)) for step in operator.steps
        )
        gap = self.lattice(u) - self.lattice(v)
        if abs(gap) <= abs(self.lattice(u)) * mpmath.eps * 2**24:
            raise Undefined
        return (self.lowered(u, order - 1) - self.lowered(v, order - 1)) / gap


@cached(256)
def _leading(definition: Definition, values: tuple, degree: int, order: int, prec: int) -> Value:
    return Polynomial(definition, values, degree).leading(order)


@cached(64)
def _at_parameters(definition: Definition, values: tuple, prec: int) -> Evaluator:
    """It remembers what is the same at all degrees and points."""
    return Evaluator(dict(zip(definition.parameters, values)))


@cached(256)
def _at_degree(definition: Definition, values: tuple, degree: int, prec: int) -> Evaluator:
    return Evaluator({n: mpf(degree)}, _at_parameters(definition, values, prec))


@cached(256)
def _lattice_root(definition: Definition, values: tuple, point: Value, prec: int) -> Value:
    """An s with x(s) = point."""
    evaluate = Evaluator({x: point}, _at_parameters(definition, values, prec))
    coefficients = list(map(evaluate, definition.lattice_equation))
    while not coefficients[0]:
        coefficients.pop(0)
    if len(coefficients) != 3:
        return mpmath.polyroots(coefficients, maxsteps=500, extraprec=prec)[0]
    a, b, c = coefficients
    root = mpmath.sqrt(b * b - 4 * a * c)
    return max(-b + root, -b - root, key=abs) / (2 * a)


@cached(4096)
def _sum(definition: Definition, values: tuple, degree: int, t: Value, prec: int) -> Value:
    outer, known = _at_degree(definition, values, degree, prec), {definition.variable: t}
    if definition.variable != x and x in symbols_in(definition.series):
        known[x] = Evaluator({definition.variable: t}, outer)(definition.lattice)
    evaluate = Evaluator(known, outer)
    if any(isinstance(f, Series) for f in Mul.make_args(definition.series)):
        return evaluate(definition.series)
    generic = generic_summand(PolynomialSequence(definition, ()))
    last = generic.extent.last(generic.term, n, k, degree)
    return mpmath.fsum(Evaluator({k: mpf(i)}, evaluate)(definition.series) for i in range(last + 1))


def exists(member: Member, degree: int, integers: dict[Symbol, Expr]) -> bool:
    """Whether there is a member of that degree once the integers are put into its parameters."""
    sequence = member.sequence
    own = frozenset((v, integers[v]) for v in sequence.free_symbols.intersection(integers))
    known = _availability(sequence, own)
    if known is None or (known.end is not None and degree > known.end):
        return False
    return not any(first <= degree <= last for first, last in known.excluded)


@cached(1024)
def _availability(sequence: PolynomialSequence, integers: frozenset) -> Availability | None:
    if integers:
        sequence = Member.of(sequence, S.Zero, S.Zero).xreplace(dict(integers)).sequence
    try:
        return availability(sequence.detached()[0] if sequence.moves else sequence)
    except ParameterError:
        return None
