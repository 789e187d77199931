"""Members modulo a prime, from their recurrences: a fast look at which occur in an expansion.

It only chooses what to derive, and proves nothing that is returned. Where it cannot look, as at a
pole or at parameters with unknown relations, the answer is None and slower means take over.
"""

from collections.abc import Callable, Iterable
from functools import wraps
from math import prod
from operator import add, mul
from typing import Any, ParamSpec, TypeVar

from sympy import Expr, Integer, S

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.modular import NoResidue, Reduction, Residue, residue, residue_polynomial
from ..caches import cached
from ..errors import OpFamiliesError
from ..notation.assembly import replaced
from ..proofs.summands import ShiftedMember
from ..sequences.polynomials import PolynomialSequence
from ..variables import m, n, s, stand_in, x
from .equation import generic_equation
from .three_term import three_term

# Bands of up to FAR - 1 terms show at this degree.
FAR = 12
_X = residue_polynomial([0, 1])
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _or_none(look: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result | None]:
    @wraps(look)
    def guarded(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result | None:
        try:
            return look(*args, **kwargs)
        except (NoResidue, ZeroDivisionError, OpFamiliesError):
            return None

    return guarded


@_or_none
def observed_offsets(P: PolynomialSequence, Q: PolynomialSequence, degree: int = FAR) -> list[int]:
    """The j, highest first, for which Q_(n+j) occurs in the P_n of that degree in x.

    >>> from opfamilies import ChebyshevU, Gegenbauer
    >>> observed_offsets(ChebyshevU()._sequence, Gegenbauer(2)._sequence)
    [0, -2]
    """
    weights = _in_basis(_members(P, degree)[-1], _members(Q, degree))
    return [i + Q.order - degree - P.order for i in weights]


@_or_none
def observed_image(P: PolynomialSequence, Q: PolynomialSequence, basis: ShiftedMember) -> list[int]:
    """The same for L Q_n in the members of a basis, where L P_m = 0 is the equation of P."""
    B, image = basis.sequence, _image(P, Q)
    if basis.step:
        image = image(_quadratic(_lattice_points(B, S.Zero), _lattice_points(B, -basis.step)))
    return [i + B.order - FAR - Q.order for i in _in_basis(image, _members(B, FAR))]


@cached(16)
def _image(P: PolynomialSequence, Q: PolynomialSequence) -> Residue:
    """L multiplies each P_j in Q_n by the difference of two eigenvalues."""
    equation = generic_equation(P.generic)
    if equation is None:
        raise NoResidue
    [eigenvalues] = _along(equation.proof.field, P, [equation.eigenvalue], FAR + P.order + 1)
    own, at_m = _members(P, FAR), residue(m)
    weights = _in_basis(_members(Q, FAR)[-1], own)
    return sum(own[i] * (c * (eigenvalues[i + P.order] - at_m)) for i, c in weights.items())


def _in_basis(poly: Residue, basis: list[Residue]) -> dict[int, Any]:
    """The weights that are not 0, highest first."""
    weights = {}
    while (i := poly.degree()) >= 0:
        weights[i] = poly[i] / basis[i][i]
        poly -= basis[i] * weights[i]
    return weights


def _members(sequence: PolynomialSequence, degree: int) -> list[Residue]:
    """Those up to a degree in x, each but for a constant factor."""
    return _derivatives(sequence.plain, sequence.order, degree + 1)


@cached(64)
def _derivatives(plain: PolynomialSequence, order: int, count: int) -> list[Residue]:
    if not order:
        return _by_recurrence(plain, count)
    images = _lowered_powers(plain, count + 1)
    found = [
        sum(map(mul, images, poly.coeffs()))
        for poly in _derivatives(plain, order - 1, count + 1)[1:]
    ]
    if any(poly.degree() != i for i, poly in enumerate(found)):
        raise NoResidue
    return found


def _by_recurrence(plain: PolynomialSequence, count: int) -> list[Residue]:
    recurrence = three_term(plain.generic)
    if recurrence.valid_from or recurrence.valid_to is not None:
        raise NoResidue
    found = [_X * 0, _X**0]
    columns = _along(recurrence.setting.field, plain, recurrence.closed(), count - 1)
    for alpha, beta, gamma in zip(*columns):
        found.append(((_X - beta) * found[-1] - found[-2] * gamma) * (1 / alpha))
    return found[1:]


def _along(
    field: Field, sequence: PolynomialSequence, values: list[Factored], count: int
) -> list[list[Any]]:
    """Functions of n and the generic parameters, at those of the sequence and at each n < count."""
    place = field.shift.variable(n)
    used = frozenset().union(*(value.support for value in values)) - {place}
    if not used.isdisjoint(field.depending_on(n, x, s)):
        raise NoResidue
    point = [
        int(residue(sequence.specialised(g.value))) if i in used else 0
        for i, g in enumerate(field.generators)
    ]
    image, base = Reduction(field.ring, place, point), residue(sequence.q or S.One)
    places = [field.shift.coordinate(j, base) for j in range(count)]
    fractions = [(image(value.numerator()), image(value.denominator())) for value in values]
    return [[top(t) / bottom(t) for t in places] for top, bottom in fractions]


def _lowered_powers(sequence: PolynomialSequence, count: int) -> list[Residue]:
    """D x^j = (u^j - v^j)/(u - v), in which u + v and uv are polynomials in x."""
    total, product = _symmetric_functions(sequence)
    found = [_X * 0, _X**0]
    while len(found) < count:
        found.append(total * found[-1] - product * found[-2])
    return found


@cached(16)
def _symmetric_functions(sequence: PolynomialSequence) -> tuple[Residue, Residue]:
    steps = sequence.definition.operator.steps
    if steps is None:
        return 2 * _X, _X**2
    nodes, u, v = (_lattice_points(sequence, step) for step in (S.Zero, *steps))
    return _quadratic(nodes, map(add, u, v)), _quadratic(nodes, map(mul, u, v))


def _lattice_points(sequence: PolynomialSequence, step: Expr) -> list[Any]:
    """x(s) at four values of s, each moved by a step."""
    definition, t = sequence.definition, stand_in(s)  # a parameter may be called s
    lattice = replaced(definition.lattice, {**sequence.arguments, definition.variable: t})
    moved = definition.operator.moved(t, step, sequence.q)
    places = (residue(moved, {t: residue(Integer(j))}) for j in (101, 211, 307, 401))
    return [residue(lattice, {t: place}) for place in places]


def _quadratic(nodes: list[Any], values: Iterable[Any]) -> Residue:
    """By Lagrange's formula. The fourth node tests that the degree is at most 2."""
    cardinal = (prod((_X - v) * (1 / (u - v)) for v in nodes if v is not u) for u in nodes)
    poly = sum(map(mul, cardinal, values))
    if poly.degree() > 2:
        raise NoResidue
    return poly
