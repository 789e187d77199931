"""Recurrences for derivatives whose order grows with n, as in Rodrigues formulas."""

from dataclasses import dataclass

from sympy import Symbol

from ..algebra.factored import Factored, cleared, product, total
from ..algebra.field import Field
from ..algebra.nullspace import null_space
from ..algebra.roots import integer_roots
from ..algebra.substitution import Substitution
from ..bounds import limits
from ..errors import Unproved
from .recurrence import Recurrence


def derivative_recurrence(
    field: Field,
    index: Symbol,
    x: Symbol,
    y: Symbol,
    slope: Factored,
    ratio: Factored,
    order: tuple[int, int],
) -> tuple[Recurrence, "Residues"]:
    """The recurrence in n of D^m f_n(x)/f_n(x), for m = order[0] n + order[1].

    f_n(y) has the logarithmic derivative `slope` in y, and f_(n+1)/f_n = `ratio`. By Cauchy's
    formula D^m f_n(x) is the residue of m! f_n(y)/(y - x)^(m+1), so it is enough to make a
    combination of those a derivative in y (Almkvist and Zeilberger 1990).
    """
    place, gap = field.position(y), field.read(y - x)
    count = field.variable(index) * order[0] + order[1]
    slope = slope - field.factor(count + 1) / gap
    step = ratio * product(field.ring, (field.factor(count + 1 + i) / gap for i in range(order[0])))
    at_x = Substitution(field.ring, field.ring, {place: field.read(x)})
    multiples, scales = [field.one], [field.one]
    for i in range(limits.dimension):
        found = _exact_combination(field, place, slope, multiples)
        if found is not None:
            values = {j: c * scale for j, (c, scale) in enumerate(zip(found.coefficients, scales))}
            poles = integer_roots(
                field,
                [p for c in (*found.coefficients, found.certificate) for p in c.poles()],
                index,
            )
            return Recurrence(field, index, values, frozenset(poles)), found
        multiples.append(multiples[-1] * field.shift(index, i)(step))
        scales.append(scales[-1] * field.shift(index, i)(at_x(ratio)))
    raise Unproved(
        f"the derivative has no recurrence of order up to limits.dimension = {limits.dimension}"
    )


@dataclass(frozen=True, eq=False)
class Residues:
    """sum of coefficients[i] multiples[i] H = (certificate H)', where H'/H is the `slope`."""

    field: Field
    place: int
    slope: Factored
    multiples: list[Factored]
    coefficients: list[Factored]
    certificate: Factored

    def verify(self) -> bool:
        g = self.certificate
        left = [c * r for c, r in zip(self.coefficients, self.multiples)]
        return not total([*left, -g * self.slope, -g * g.logarithmic_derivative(self.place)])


def _exact_combination(
    field: Field, place: int, slope: Factored, multiples: list[Factored]
) -> Residues | None:
    """Over a common denominator H'/H is A/B, and the certificate is B times a polynomial."""
    ring = field.ring
    common, sides = cleared(multiples)
    A, B = (slope + common.logarithmic_derivative(place)).fraction()
    degree = max(int(p.degrees()[place]) for p in sides) + 1
    limits.require("degree", degree, "the degree of the certificate")
    powers = [ring.gens[place] ** d for d in range(degree + 1)]
    columns = [*sides, *(-(B * p).derivative(place) - A * p for p in powers)]
    for vector in null_space(ring, ring.split(columns, [place]), len(columns)):
        if lead := vector[len(sides) - 1]:
            values = [c / lead for c in vector]
            certificate = total(
                [c * field.factor(B * p) for c, p in zip(values[len(sides) :], powers)]
            )
            return Residues(
                field, place, slope, list(multiples), values[: len(sides)], certificate * common
            )
    return None
