"""Members as sums, as series, and as the polynomials of SymPy and of other systems."""

import sympy
from sympy import Eq, Expr, Mul, Piecewise, Sum, Symbol, floor, powsimp, sqrt

from ..algebra.ring import rational
from ..errors import NoRelation
from ..variables import k, n, s, unless_taken, x
from .availability import exact_polynomial
from .counterparts import COUNTERPARTS, Counterpart
from .polynomials import PolynomialSequence
from .series import Series
from .specialisation import generic_summand


def plain_factor(sequence: PolynomialSequence, degree: Expr) -> Expr:
    """What the members of `sequence.plain`, after D, are multiplied by."""
    monic, factor = sequence.monic, sequence.normalisation.multiplier(degree)
    if monic is None:
        return factor
    if monic.factor is None:
        raise NoRelation(f"the leading coefficient of {sequence} has no closed form")
    lowered = PolynomialSequence(sequence.definition, sequence.values, monic.order)
    low = [
        (1 / exact_polynomial(lowered, j).coeff(x, j - monic.order), Eq(degree, j))
        for j in range(monic.order, monic.start)
    ]
    closed = monic.factor.xreplace({**sequence.arguments, n: degree})
    return factor * Piecewise(*low, (closed, True))


def _coordinate(sequence: PolynomialSequence, point: Expr) -> Expr:
    """An s with x(s) = point."""
    values = {**sequence.arguments, x: point}
    parts = [c.xreplace(values) for c in sequence.definition.lattice_equation]
    while parts[0] == 0:
        parts.pop(0)
    if len(parts) == 2:
        return -parts[1] / parts[0]
    if len(parts) != 3:
        raise NoRelation(f"we cannot solve the lattice of {sequence} for s")
    a, b, c = parts
    return -b / (2 * a) + sqrt(((b / (2 * a)) ** 2 - c / a).expand())


def written_out(sequence: PolynomialSequence, degree: Expr, point: Expr, as_series: bool) -> Expr:
    """A member as the series that defines it, if it has one and that is asked for; else a `Sum`."""
    definition, variable = sequence.definition, sequence.definition.variable
    index = unless_taken(k, [degree, point, *sequence.values])
    if as_series and definition.series.has(Series):
        value = definition.series.xreplace({x: definition.lattice})
    else:
        high = generic_summand(sequence.plain).extent.high
        last = n if high is None else floor(rational(high[0]) * n + rational(high[1]))
        last = last.args[0] if isinstance(last, floor) and last.args[0].diff(n).is_Integer else last
        value = Sum(_with_one_power(definition.summand.doit(), variable), (k, 0, last))
    value = value.replace(
        lambda f: isinstance(f, Series) and f.args[3] == 0, lambda f: sympy.hyper(*f.args[:3])
    )
    for _ in range(sequence.order):
        value = _lowered(sequence, value)
    place = point if variable == x else _coordinate(sequence, point)
    value = value.xreplace({**sequence.arguments, n: degree, k: index, variable: place})
    return plain_factor(sequence, degree) * value


def _with_one_power(term: Expr, variable: Symbol) -> Expr:
    """(2x)^n (-1/x^2)^k with x^(n - 2k), which is finite at x = 0."""
    factors = []
    for factor in Mul.make_args(term):
        base, e = factor.as_base_exp()
        c, power = base.as_coeff_exponent(variable)
        whole = factor.is_Pow and power != 0 and e.subs({n: 1, k: 1}).is_Integer
        factors += [c**e, variable ** (power * e)] if whole else [factor]
    return powsimp(Mul(*factors), combine="exp")


def _lowered(sequence: PolynomialSequence, value: Expr) -> Expr:
    definition = sequence.definition
    operator, variable, lattice = definition.operator, definition.variable, definition.lattice
    if operator.steps is None:
        return value.diff(variable) / lattice.diff(variable)
    u, v = ({variable: operator.moved(variable, step, definition.q)} for step in operator.steps)
    return (value.xreplace(u) - value.xreplace(v)) / (lattice.xreplace(u) - lattice.xreplace(v))


def counterpart_of(sequence: PolynomialSequence) -> Counterpart | None:
    """A user's own class may share its name with one of ours, so the definitions are compared."""
    for known in COUNTERPARTS:
        if known.own and known.family == sequence.definition.name:
            theirs = known.member(n, *sequence.definition.parameters[: known.arity - 2], s)
            return known if theirs.sequence.definition == sequence.definition else None
    return None
