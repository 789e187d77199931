"""Expressions as vectors over the rational functions.

The basis is found on the way: a kernel or a factor joins it if it is no combination of what is
there. A basis element is a monomial in those, so sums and products need no construction.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Protocol

from sympy import Add, Expr

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.semifactored import SemiFactored, summed
from ..bounds import limits
from ..errors import Undefined, Unproved
from ..terms.term import Term
from .chambers import Chamber, InnerChamber
from .forms import Form
from .kernels import Kernel, in_chamber
from .products import Expression, Factor, Move, Product

# The place of a kernel, and those of some factors, in the lists of a space.
Monomial = tuple[int, tuple[int, ...]]
ONE: Monomial = 0, ()


@dataclass(frozen=True, eq=False)
class Vector:
    """The nonzero coefficients of some monomials."""

    entries: dict[Monomial, SemiFactored]

    def __bool__(self) -> bool:
        return bool(self.entries)

    def __mul__(self, scalar: SemiFactored | Factored) -> "Vector":
        return Vector({m: c * scalar for m, c in self.entries.items()} if scalar else {})

    def __neg__(self) -> "Vector":
        return Vector({m: -c for m, c in self.entries.items()})


ZERO = Vector({})


def vector_sum(vectors: Iterable[Vector]) -> Vector:
    parts: dict[Monomial, list[SemiFactored]] = {}
    for vector in vectors:
        for monomial, c in vector.entries.items():
            parts.setdefault(monomial, []).append(c)
    return Vector({m: c for m, values in parts.items() if (c := summed(values))})


class Lemma(Protocol):
    """A relation by which a factor was written in the basis."""

    def verify(self) -> bool: ...


class Space:
    """The span of what has been met in one chamber.

    >>> from sympy import binomial
    >>> from sympy.abc import k, n
    >>> from opfamilies.terms.reader import read_terms
    >>> from opfamilies.holonomic.chambers import OuterChamber
    >>> from opfamilies.holonomic.regions import Region
    >>> pascal = binomial(n + 1, k + 1) - binomial(n, k) - binomial(n, k + 1)
    >>> field, [terms] = read_terms([pascal], [n, k])
    >>> space = Space(OuterChamber(field, Region(2, (0, 1), [Form((1, -1))])))
    >>> bool(space.of([Product(field, term) for term in terms])), space.chamber.thresholds
    (False, {(1, -1): Form((1, -1), -1)})
    """

    def __init__(self, chamber: Chamber, outer: "Space | None" = None) -> None:
        self.chamber = chamber
        self.field: Field = chamber.field
        self.kernels = [Kernel(Term(self.field, self.field.one), [])]
        self.factors: list[Factor] = []
        # These two are shared with the spaces inside sums.
        self.lemmas: list[Lemma] = outer.lemmas if outer else []
        self.assumptions: list[Any] = outer.assumptions if outer else []
        self.memory: dict[Hashable, Any] = {}  # for the factors
        self._known: dict[Hashable, Vector] = {}

    def scalar(self, value: SemiFactored | Factored) -> Vector:
        return Vector({ONE: SemiFactored(self.field.one)}) * value

    def inside(self, position: int, low: Form | None, high: Form | None) -> "Space":
        """The space of the summands of all sums whose ends are parallel to these."""
        key = "inside", position, low and low.slope, high and high.slope
        if key not in self.memory:
            self.memory[key] = Space(InnerChamber(self.chamber, position, low, high), self)
        inner: Space = self.memory[key]
        return inner

    # From expressions to vectors

    def of(self, expression: Expression) -> Vector:
        return vector_sum([self.of_product(product) for product in expression])

    def of_product(self, product: Product) -> Vector:
        conditions = sorted(product.conditions, key=lambda c: not c.is_constant)
        if not all(map(self.chamber.holds, conditions)):
            return ZERO
        if product.term is None:
            raise Undefined
        vector = self.of_term(product.term)
        if product.weight is not None:
            vector = vector * SemiFactored.of(self.field.one, product.weight)
        for factor in product.factors if vector else ():
            vector = self.times(vector, self.of_factor(factor))
        return vector

    def of_term(self, term: Term) -> Vector:
        found = in_chamber(term, self.chamber)
        if found is None:
            return ZERO
        rational, kernel = found
        if not kernel.term.atoms and not kernel.term.powers:
            return self.scalar(rational)
        for place, known in enumerate(self.kernels):
            if known.growth == kernel.growth and (ratio := kernel.over(known)) is not None:
                self.chamber.avoid_zeros(ratio.poles())
                return Vector({(place, ()): SemiFactored(rational * ratio)})
        self.kernels.append(kernel)
        return Vector({(len(self.kernels) - 1, ()): SemiFactored(rational)})

    def of_factor(self, factor: Factor) -> Vector:
        key = factor.key
        if key not in self._known:
            self._known[key] = factor.expand(self)
        return self._known[key]

    def adjoin(self, factor: Factor) -> Vector:
        """Take a factor into the basis."""
        if len(self.factors) >= 2 * limits.dimension:
            raise Unproved(
                f"its shifts span more than limits.dimension = {limits.dimension} dimensions"
            )
        self.factors.append(factor)
        self._known[factor.key] = Vector(
            {(0, (len(self.factors) - 1,)): SemiFactored(self.field.one)}
        )
        return self._known[factor.key]

    def times(self, first: Vector, second: Vector) -> Vector:
        return vector_sum(
            self._product(u, v) * (a * b)
            for u, a in first.entries.items()
            for v, b in second.entries.items()
        )

    def _product(self, first: Monomial, second: Monomial) -> Vector:
        (i, left), (j, right) = first, second
        factors = tuple(sorted(left + right))
        if not i or not j:
            return Vector({(i + j, factors): SemiFactored(self.field.one)})
        key = "product", i, j
        if key not in self._known:
            self._known[key] = self.of_term(self.kernels[i].term * self.kernels[j].term)
        return Vector({(place, factors): c for (place, _), c in self._known[key].entries.items()})

    def without_units(self, vector: Vector) -> Vector:
        """The vector divided by the factors without zeros that all its monomials share."""
        shared = set.intersection(*(set(factors) for _, factors in vector.entries))
        units = {i for i in shared if self.factors[i].is_unit}
        return Vector(
            {(k, tuple(i for i in f if i not in units)): c for (k, f), c in vector.entries.items()}
        )

    # Shifts

    def step(self, monomial: Monomial, position: int) -> Vector:
        """The monomial with one index raised by 1."""
        key = "step", monomial, position
        if key not in self._known:
            move = Move.shift(self.field, position)
            self._known[key] = self.of_product(self.product_of(monomial).moved(move))
        return self._known[key]

    def shifted(self, vector: Vector, position: int) -> Vector:
        shift = Move.shift(self.field, position).substitution
        return vector_sum(
            [self.step(m, position) * c.substituted(shift) for m, c in vector.entries.items()]
        )

    # From vectors to expressions

    def product_of(self, monomial: Monomial) -> Product:
        place, factors = monomial
        return Product(
            self.field, self.kernels[place].term, tuple(self.factors[i] for i in factors)
        )

    def expression(self, vector: Vector) -> Expression:
        return [self.product_of(m) * Product.of(self.field, c) for m, c in vector.entries.items()]

    def to_sympy(self, vector: Vector) -> Expr:
        parts = (self.product_of(m) * c.factored() for m, c in vector.entries.items())
        return Add(*(part.to_sympy() for part in parts))
