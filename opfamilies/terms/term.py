"""A (q-)hypergeometric term: a rational function times atoms times powers."""

from dataclasses import dataclass, replace

from sympy import Expr, S, Symbol

from ..algebra.factored import Factored, product, total
from ..algebra.field import Field
from ..algebra.ring import Poly, number
from ..algebra.substitution import Substitution
from ..bounds import limits
from ..errors import NotHypergeometric
from ..notation.assembly import power
from ..notation.factored import product_to_sympy, to_sympy
from .atoms import Atom, distance, factors


@dataclass(frozen=True, eq=False)
class Term:
    """rational * product of atom^e * product of base^exponent.

    An exponent is a polynomial in the indices that takes integer values. The atoms stay as they
    were written, because the value at an integer point depends on that (see `values`).
    """

    field: Field
    rational: Factored
    atoms: tuple[tuple[Atom, int], ...] = ()
    powers: tuple[tuple[Factored, Poly], ...] = ()

    def __mul__(self, other: "Term | Factored") -> "Term":
        if isinstance(other, Factored):
            return Term(self.field, self.rational * other, self.atoms, self.powers)
        rational = self.rational * other.rational
        return Term(self.field, rational, self.atoms + other.atoms, self.powers + other.powers)

    def __pow__(self, exponent: int) -> "Term":
        if exponent == 1:
            return self
        atoms = tuple((atom, e * exponent) for atom, e in self.atoms)
        powers = tuple((base, e * exponent) for base, e in self.powers)
        return Term(self.field, self.rational**exponent, atoms, powers)

    def __truediv__(self, other: "Term | Factored") -> "Term":
        return self * other**-1

    def __neg__(self) -> "Term":
        return Term(self.field, -self.rational, self.atoms, self.powers)

    def __add__(self, other: "Term") -> "Term":
        """The sum, written with the atoms of `self`; the two must differ by shifts alone."""
        ratio = (other / self.kernel).as_rational()
        if ratio is None:
            raise NotHypergeometric("the operator does not take the summand to a similar term")
        return replace(self, rational=self.rational + ratio)

    def __sub__(self, other: "Term") -> "Term":
        return self + -other

    @property
    def kernel(self) -> "Term":
        """The term without its rational factor."""
        return Term(self.field, self.field.one, self.atoms, self.powers)

    @property
    def key(self) -> tuple:
        """Equal for terms that have the very same atoms and powers."""
        return self.atoms, tuple((base, str(exponent)) for base, exponent in self.powers)

    def spelling(self) -> tuple:
        """Equal for terms that are written alike, wherever they come from."""
        atoms = ((a.start.key, str(a.length), a.step, a.choose, e) for a, e in self.atoms)
        return self.rational.key, *atoms, *((b.key, str(e)) for b, e in self.powers)

    def involves(self, variables: list[int]) -> bool:
        return (
            self.rational.involves(variables)
            or any(atom.involves(variables) for atom, _ in self.atoms)
            or any(
                b.involves(variables) or any(e.degrees()[v] > 0 for v in variables)
                for b, e in self.powers
            )
        )

    def substituted(self, substitution: Substitution, field: Field | None = None) -> "Term":
        """The image of the term; `field` is that of the substitution's target, if it is another."""
        field = field or self.field
        atoms = tuple((atom.substituted(substitution, field), e) for atom, e in self.atoms)
        powers = tuple((substitution(b), substitution.form(e)) for b, e in self.powers)
        return Term(field, substitution(self.rational), atoms, powers)

    def shifted(self, index: Symbol, by: int = 1) -> "Term":
        return self.substituted(self.field.shift(index, by)) if by else self

    def derivative(self, variable: int) -> "Term":
        field = self.field
        if any(atom.involves([variable]) for atom, _ in self.atoms):
            raise NotHypergeometric("the derivative of the summand is not a hypergeometric term")
        parts = [b.logarithmic_derivative(variable) * field.factor(e) for b, e in self.powers]
        return self * total([self.rational.logarithmic_derivative(variable), *parts])

    def separated(self, index: Symbol) -> tuple["Term", "Term"]:
        """The part that is free of `index`, and the rest."""
        field, variables = self.field, self.field.depending_on(index)
        place = field.position(index)
        atoms: tuple[list, list] = [], []
        powers: tuple[list, list] = [], []
        for atom, e in self.atoms:
            atoms[atom.involves(variables)].append((atom, e))
        for base, exponent in self.powers:
            fixed = field.ring.zero if base.involves(variables) else exponent.subs({place: 0})
            for side, part in zip(powers, (fixed, exponent - fixed)):
                if not part.is_zero():
                    side.append((base, part))
        moving = self.rational.involving(variables)
        return (
            Term(field, self.rational / moving, tuple(atoms[0]), tuple(powers[0])),
            Term(field, moving, tuple(atoms[1]), tuple(powers[1])),
        )

    def ratio(self, index: Symbol) -> Factored:
        """term(index + 1) / term(index)."""
        key, known = (index, self.key), self.field.memory  # many terms share their kernel
        if key not in known:
            known[key] = self._kernel_ratio(index)
        rational = self.rational.involving(self.field.depending_on(index))
        if not rational.primes:
            return known[key]
        return known[key] * self.field.shift(index)(rational) / rational

    def _kernel_ratio(self, index: Symbol) -> Factored:
        field = self.field
        parts, rest = [], []
        for atom, e in self.atoms:
            own = atom.ratio(index)
            if own is None:  # as for Gamma(k/2), which needs a partner
                rest.append((atom, e))
            else:
                parts.append(own**e)
        powers, place = [], field.position(index)
        for base, exponent in self.powers:
            slope = field.integer(exponent.derivative(place))
            if slope is None or not base or base.involves(field.depending_on(index)):
                powers.append((base, exponent))
            else:
                parts.append(base**slope)
        ratio: Factored | None = field.one
        if rest or powers:
            moving = Term(field, field.one, tuple(rest), tuple(powers)).separated(index)[1]
            ratio = (moving.shifted(index) / moving).as_rational()
        if not ratio:
            whole = self.kernel.separated(index)[1].to_sympy()
            raise NotHypergeometric(f"{whole} is not hypergeometric in {index}")
        return product(field.ring, [ratio, *parts])

    def as_rational(self) -> Factored | None:
        """The term as a rational function, if its atoms and powers cancel on their face."""
        if not self.atoms and not self.powers:
            return self.rational
        atoms = _cancel_atoms(self.field, self.atoms)
        powers = None if atoms is None else _cancel_powers(self.field, self.powers)
        return None if atoms is None or powers is None else self.rational * atoms * powers

    def to_sympy(self) -> Expr:
        if not self.atoms and not self.powers:
            return to_sympy(self.field, self.rational)
        atoms = [power(atom.to_sympy(), S(e)) for atom, e in self.atoms]
        return product_to_sympy(self.field, self.rational, self.powers, atoms)


def _cancel_atoms(field: Field, atoms: tuple[tuple[Atom, int], ...]) -> Factored | None:
    """Sort the arguments of G into classes; in each, the exponents must add up to 0."""
    net: dict[Atom, int] = {}
    for atom, e in atoms:
        net[atom] = net.get(atom, 0) + e
    kinds: dict[object, list[tuple[int, Factored, dict[int, int]]]] = {}
    for atom, e in net.items():
        for (argument, sign), kind in zip(atom.gammas, atom.kinds) if e else ():
            for step, origin, members in kinds.setdefault(kind, []):
                place = distance(field, origin, argument, step)
                if place is not None:
                    members[place] = members.get(place, 0) + sign * e
                    break
            else:
                kinds[kind].append((atom.step, argument, {0: sign * e}))
    classes = [entry for entries in kinds.values() for entry in entries]
    if any(sum(members.values()) for _, _, members in classes):
        return None
    found = []
    for step, origin, members in classes:
        places, exponent = sorted(members), 0
        for here, there in zip(places, places[1:]):
            exponent -= members[here]
            if exponent:
                limits.require("dispersion", there - here, "the dispersion")
                between = product(field.ring, factors(field, origin, range(here, there), step))
                if not between:
                    return None
                found.append(between**exponent)
    return product(field.ring, found)


def growth_rates(field: Field, powers: tuple[tuple[Factored, Poly], ...]) -> dict[tuple, Factored]:
    """The product of the powers as {(i, j): base}, in the exponents 1, v_i, v_i v_j, C(v_i, 2).

    An integer-valued quadratic has integer coordinates in that basis.
    """
    rates: dict[tuple, Factored] = {}
    for base, exponent in powers:
        coordinates: dict[tuple, object] = {}
        for monomial, c in exponent.terms():
            key = tuple(i for i, d in enumerate(monomial) for _ in range(d))
            if len(key) == 2 and key[0] == key[1]:
                coordinates[key[:1]] = coordinates.get(key[:1], 0) + c
                c = 2 * c
            coordinates[key] = coordinates.get(key, 0) + c
        for key, c in coordinates.items():
            rates[key] = rates.get(key, field.one) * base ** int(number(c).p)
    return rates


def _with_fixed_bases(
    field: Field, powers: tuple[tuple[Factored, Poly], ...]
) -> tuple[tuple[Factored, Poly], ...]:
    """(c q^n)^k as c^k q^(nk)."""
    found = []
    for base, exponent in powers:
        for index in field.indices if exponent.total_degree() == 1 else ():
            prime = field.shift.fixed_prime(index)
            if prime is not None and (e := base.primes.get(prime, 0)):
                base = base / Factored.of_prime(field.ring, prime, e)
                found.append((field.base**e, exponent * field.variable(index)))
        found.append((base, exponent))
    return tuple(found)


def _cancel_powers(field: Field, powers: tuple[tuple[Factored, Poly], ...]) -> Factored | None:
    net: dict[Factored, Poly] = {}  # shifted terms hold the very same bases
    for base, e in powers:
        net[base] = net[base] + e if base in net else e
    whole = [(base, j) for base, e in net.items() if (j := field.integer(e)) is not None]
    result = product(field.ring, (base**j for base, j in whole))
    if len(whole) == len(net):
        return result
    powers = tuple((base, e) for base, e in net.items() if field.integer(e) is None)
    for key, base in growth_rates(field, _with_fixed_bases(field, powers)).items():
        exponent = field.log_q(base) if key else None
        if not key:
            result = result * base
        elif exponent is None or (exponent and len(key) > 1):
            return None
        elif exponent:
            result = result * field.shift.power(field.ring.gens[key[0]] * exponent)
    return result
