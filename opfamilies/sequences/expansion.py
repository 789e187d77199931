"""Exact members, summed from the series. Where the series is singular, its limit is taken."""

from dataclasses import replace

from sympy import Add, Expr

from ..algebra.factored import Factored, product
from ..algebra.quotient import Quotient
from ..algebra.ring import Poly, Prime, Ring
from ..algebra.substitution import Substitution
from ..bounds import limits
from ..errors import ParameterError, Undefined
from ..notation.factored import to_sympy
from ..terms.values import constant_of, value_at
from ..variables import k, n, s, x
from .polynomials import PolynomialSequence
from .specialisation import EPSILON, GenericSummand, Specialisation, generic_summand


def exact_member(specialisation: Specialisation, sequence: PolynomialSequence, j: int) -> Quotient:
    """Member j as a function of s, without the factor 1/sqrt(norm). Negative degrees are 0."""
    if (sequence, j) not in specialisation.members:
        specialisation.members[sequence, j] = _member(specialisation, sequence, j)
    return specialisation.members[sequence, j]


def _member(specialisation: Specialisation, sequence: PolynomialSequence, j: int) -> Quotient:
    field, monic = specialisation.field, sequence.monic
    if j < sequence.order:
        return Quotient.of(field.zero)
    limits.require("polynomial_degree", j, "the degree")
    if sequence.normalisation.is_scaled:
        return exact_member(specialisation, sequence.unscaled, j) * scale_at(
            specialisation, sequence, j
        )
    if monic and (monic.factor is None or j < monic.start):
        plain = sequence.normalised(monic=None)
        lead = coefficients(specialisation, replace(plain, order=monic.order), j)
        if len(lead) <= j - monic.order:
            raise ParameterError(
                f"{plain} falls short of its degree at n = {j}, so it has no monic form"
            )
        return exact_member(specialisation, plain, j) / lead[-1]
    if sequence.order:
        lower = exact_member(specialisation, sequence.underived, j)
        variable, lattice = specialisation.variable(sequence), specialisation.lattice(sequence)
        return sequence.definition.operator.apply(lower, field, variable, lattice, sequence.order)
    generic = generic_summand(sequence)
    try:
        steps = generic.steps(j)
    except Undefined:
        raise ParameterError(f"the summand of {sequence} is undefined at degree {j}") from None
    value = _sum(specialisation, generic, specialisation.map_of(sequence), steps)
    if value is None:
        cause = (
            "its leading coefficient vanishes" if monic else "a denominator of its series vanishes"
        )
        raise ParameterError(
            f"{sequence} has no member of degree {j}: {cause}, and there is no limit"
        )
    return value


def scale_at(specialisation: Specialisation, sequence: PolynomialSequence, j: int) -> Factored:
    try:
        return constant_of(value_at(specialisation.scale(sequence), {n: j}))
    except Undefined:
        raise ParameterError(
            f"the factor {sequence.normalisation.scale_at()} is undefined at degree {j}"
        ) from None


def _sum(
    specialisation: Specialisation,
    generic: GenericSummand,
    image: Substitution,
    steps: list[Factored],
) -> Quotient | None:
    """t_0 (1 + r_1 (1 + r_2 (...))), or None if it has no limit at the parameters' values."""
    ring = specialisation.field.ring
    if not steps:
        return Quotient.of(specialisation.field.zero)
    # Cancelling the common denominator against t_0 first removes most singularities.
    outer = product(
        generic.field.ring, [steps[0], *(step.denominator() ** -1 for step in steps[1:])]
    )
    vanishing = [p for p in outer.poles() if ring.vanishes(image.poly(p.poly)[0])]
    if not vanishing:
        return Quotient(ring, *_horner(image, outer, steps[1:], None))
    moving = _parameters(generic)
    # A limit must not depend on the direction from which the parameters approach.
    found = [
        _limit(
            specialisation,
            image,
            outer,
            steps[1:],
            vanishing,
            {i: slope**rank for rank, i in enumerate(moving)},
        )
        for slope in (101, -137)[: len(moving)]
    ]
    first, last = found[:1] + found[-1:] or (None, None)
    return first if first is not None and last is not None and (first - last).vanishes() else None


def _parameters(generic: GenericSummand) -> list[int]:
    fixed, generators = generic.field.depending_on(x, s, n, k), generic.field.generators
    return [i for i, g in enumerate(generators) if i not in fixed and not g.value.is_number]


def _horner(
    image: Substitution, outer: Factored, ratios: list[Factored], modulus: Poly | None
) -> tuple[Poly, Poly]:
    ring = image.target

    def cut(poly: Poly) -> Poly:
        return poly if modulus is None else poly % modulus

    total = below = ring.one
    extra = [Factored.of_number(ring, 1)]
    for ratio in reversed(ratios):
        (top, under), (bottom, over) = map(image.poly, ratio.fraction())
        below = cut(below * (bottom * under.fraction()[0]))
        total = cut(below + total * (top * over.fraction()[0]))
        limits.require(
            "terms", len(total) // 10, "a tenth of the number of terms in the polynomial"
        )
        extra += [under**-1, over**-1]
    # The sum is total over the product of all bottom * under, and `outer` has each over/bottom.
    sides = [total * outer.constant, ring.one]
    for prime, e in outer.primes.items():
        top, under = image.poly(prime.poly)
        sides[e < 0] = cut(sides[e < 0] * cut(top ** abs(e)))
        extra.append(under**-e)
    top, bottom = product(ring, extra).fraction()
    return sides[0] * top, sides[1] * bottom


def _limit(
    specialisation: Specialisation,
    image: Substitution,
    outer: Factored,
    ratios: list[Factored],
    vanishing: list[Prime],
    direction: dict[int, int],
) -> Quotient | None:
    field, ring = specialisation.field, specialisation.field.ring
    place = field.position(EPSILON)
    moved = {
        i: image.images[i] + field.generator(place) * field.number(c) for i, c in direction.items()
    }
    image = Substitution(image.source, ring, {**image.images, **moved})
    orders = [_order(ring, image.poly(p.poly)[0], place) for p in vanishing]
    if None in orders:
        return None
    order = sum(-outer.primes[p] * (o or 0) for p, o in zip(vanishing, orders))
    top, bottom = _horner(image, outer, ratios, ring.gens[place] ** (order + 1))
    tops = ring.coefficients(top, place) + [ring.zero] * (order + 1)
    if not all(ring.vanishes(c) for c in tops[:order]):
        return None
    return Quotient(ring, tops[order], ring.coefficients(bottom, place)[order])


def _order(ring: Ring, poly: Poly, place: int) -> int | None:
    return next(
        (i for i, c in enumerate(ring.coefficients(poly, place)) if not ring.vanishes(c)), None
    )


def coefficients(
    specialisation: Specialisation, sequence: PolynomialSequence, j: int
) -> list[Quotient]:
    """The coefficients of member j in powers of x, lowest first, without zeros at the top."""
    if (sequence, j) not in specialisation.coefficients:
        specialisation.coefficients[sequence, j] = _coefficients(specialisation, sequence, j)
    return specialisation.coefficients[sequence, j].copy()


def _coefficients(
    specialisation: Specialisation, sequence: PolynomialSequence, j: int
) -> list[Quotient]:
    value, ring = exact_member(specialisation, sequence, j), specialisation.field.ring
    place = specialisation.field.position(specialisation.variable(sequence))
    if sequence.definition.variable == x:
        plain = value.bottom.degrees()[place] <= 0
        found = [Quotient(ring, c, value.bottom) for c in ring.coefficients(value.top, place)]
    else:
        lattice = Quotient.of(specialisation.lattice(sequence))
        found, rest = in_powers_of(value, lattice, place)
        plain = rest.vanishes()
    if not plain:
        raise ParameterError(f"the sum that defines {sequence} is not a polynomial in x at n = {j}")
    while found and found[-1].vanishes():
        found.pop()
    return found


def _end(ring: Ring, poly: Poly, place: int, lowest: bool) -> tuple[int, Poly]:
    """The lowest or the highest power of a generator whose coefficient is not 0, and that."""
    while True:
        degree = int((poly.term_content() if lowest else poly).degrees()[place])
        power = ring.gens[place] ** degree
        coefficient = poly // power % ring.gens[place]
        if not ring.vanishes(coefficient):
            return degree, coefficient
        poly = poly - coefficient * power


def in_powers_of(value: Quotient, lattice: Quotient, place: int) -> tuple[list[Quotient], Quotient]:
    """Take off powers of x(s), highest first, by comparing at a pole of x(s): 0 or infinity."""
    ring = value.ring
    at_zero = (lattice.bottom % ring.gens[place]).is_zero()

    def principal(f: Quotient) -> tuple[int, Quotient]:
        """The order of the pole, and its coefficient."""
        (i, top), (j, bottom) = (_end(ring, poly, place, at_zero) for poly in f.fraction())
        return j - i if at_zero else i - j, Quotient(ring, top, bottom)

    step, lead = principal(lattice)
    if step <= 0:
        raise ParameterError("a lattice x(s) must have a pole at s = 0 or at infinity")
    found: dict[int, Quotient] = {}
    while not value.vanishes():
        order, coefficient = principal(value)
        if order < 0 or order % step:
            break
        power = order // step
        found[power] = coefficient / lead**power
        value = value - lattice**power * found[power]
    zero = Quotient(ring, ring.zero, ring.one)
    return [found.get(i, zero) for i in range(max(found, default=-1) + 1)], value


def in_basis(
    specialisation: Specialisation, polynomial: list[Quotient], basis: PolynomialSequence
) -> dict[int, Factored]:
    """A polynomial, given by its coefficients in x, in members of `basis`."""
    found, rest = {}, list(polynomial)
    while rest:
        top = rest.pop()
        if top.vanishes():
            continue
        j = len(rest) + basis.order
        *lower, lead = coefficients(specialisation, basis, j) or [top]
        if len(lower) != len(rest) or exact_member(specialisation, basis, j).vanishes():
            raise ParameterError(
                f"{basis} is not a basis: its member {j} falls short of its degree"
            )
        weight = top / lead
        found[j] = weight.factored()
        rest = [a - b * weight for a, b in zip(rest, lower)]
    return found


def polynomial(specialisation: Specialisation, sequence: PolynomialSequence, j: int) -> Expr:
    """Member j as a SymPy polynomial in x, with factored coefficients."""
    parts = enumerate(coefficients(specialisation, sequence, j))
    return Add(*(to_sympy(specialisation.field, c.factored()) * x**i for i, c in parts))
