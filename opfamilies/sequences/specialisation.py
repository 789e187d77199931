"""Two fields: the generic one in which we derive, and the users' one in which we answer."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from sympy import Dummy, Expr, Pow, Symbol

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.quotient import Quotient
from ..algebra.substitution import Substitution
from ..caches import cached
from ..errors import ParameterError, Undefined
from ..expressions import is_finite
from ..notation.assembly import replaced
from ..telescoping.termination import Extent
from ..terms.reader import read_terms
from ..terms.similarity import merged
from ..terms.term import Term
from ..variables import k, m, n, s, stand_in, unless_taken, x
from .normalisation import Monic, Normalisation
from .polynomials import Definition, PolynomialSequence

# Parameters are moved by this to find a limit.
EPSILON = Dummy("epsilon", dummy_index=10)


@dataclass(frozen=True, eq=False)
class GenericSummand:
    """A definition's summand and lattice, in a field where the parameters are free."""

    field: Field
    term: Term
    lattice: Factored

    @cached_property
    def extent(self) -> Extent:
        return Extent.of(self.term, n, k)

    @cached(128)  # low degrees are expanded again for each relation
    def steps(self, j: int) -> list[Factored]:
        """As `Extent.steps`. The caller must not change the list."""
        return self.extent.steps(self.term, n, k, j)


def generic_summand(sequence: PolynomialSequence) -> GenericSummand:
    """The summand without D. A monic factor is included if it has a closed form."""
    monic = sequence.monic
    return _generic_summand(
        sequence.definition, monic if monic and monic.factor is not None else None
    )


@cached(512)
def _generic_summand(definition: Definition, monic: Monic | None) -> GenericSummand:
    summand = PolynomialSequence(definition, (), 0, Normalisation(monic)).closed_summand()
    also = [definition.lattice, x, *definition.parameters]
    field, [summands] = read_terms([summand], [k, n], definition.q, also, exact=False)
    return GenericSummand(field, merged(summands, k), field.read(definition.lattice))


class Specialisation:
    """A field in the users' symbols that holds the members of some sequences, and the images
    of some generic fields. The sequences share their q, if they have one.

    The field can also read the rational functions `also` and the hypergeometric `terms` in n.
    """

    def __init__(
        self,
        sequences: Iterable[PolynomialSequence],
        generic: Iterable[tuple[Field, dict[Symbol, Expr]]] = (),
        also: Iterable[Expr] = (),
        terms: Iterable[Expr] = (),
    ) -> None:
        sequences = [u.require_fixed() for u in dict.fromkeys(sequences)]
        users = [v for sequence in sequences for v in sequence.free_symbols]
        self.k, self.m, self.s = stand_in(k), unless_taken(m, users), unless_taken(s, users)
        self.shown_k = unless_taken(k, users)
        self._maps: dict[tuple, Substitution] = {}
        q = next((sequence.q for sequence in sequences if sequence.q is not None), None)
        pairs = [*generic, *((generic_summand(u).field, u.arguments) for u in sequences)]
        images = [e for field, values in pairs for e in self._images(field, values).values()]
        # Taken apart, (2/3)^(1/4) and (2/3)^(1/6) would be high powers of 2^(1/12) and 3^(1/12).
        roots = {
            e
            for e in images
            if e.is_Mul
            and e.is_number
            and any(p.exp.is_Rational and p.exp.q > 2 for p in e.atoms(Pow))
        }
        needed = [x, self.s, EPSILON, *also, *images]
        needed += [e for u in sequences if u.order for e in u.definition.operator.ingredients(q)]
        factors = [
            f
            for u in sequences
            for f in (u.normalisation.scale_at(), u.normalisation.closed_norm[0])
        ]
        factors = [factor for factor in dict.fromkeys([*factors, *terms]) if factor != 1]
        self.field, read = read_terms(
            factors, [self.k, n, self.m], q, needed, shifts=[n], opaque=roots
        )
        self._terms = dict(zip(factors, read))
        self.members: dict[tuple[PolynomialSequence, int], Quotient] = {}
        self.coefficients: dict[tuple[PolynomialSequence, int], list[Quotient]] = {}

    def renamed(self, values: dict[Symbol, Expr]) -> dict[Symbol, Expr]:
        return {k: self.k, m: self.m, s: self.s, **values}

    def _images(self, field: Field, values: dict[Symbol, Expr]) -> dict[int, Expr]:
        first = len(field.shift.generators())
        renamed = self.renamed(values)
        images = {
            i: replaced(g.value, renamed) for i, g in enumerate(field.generators) if i >= first
        }
        for i, image in images.items():
            if not is_finite(image):
                raise ParameterError(
                    f"{field.generators[i].value} is not finite for these parameters"
                )
        return images

    def map(self, field: Field, values: dict[Symbol, Expr]) -> Substitution:
        """The homomorphism from a generic field that puts in the values."""
        key = field, *values.items()
        if key not in self._maps:
            target = self.field
            images = {i: target.read(e) for i, e in self._images(field, values).items()}
            for index in field.indices:
                ours = self.renamed({}).get(index, index)
                theirs = map(target.generator, target.shift.positions(ours))
                images.update(zip(field.shift.positions(index), theirs))
            self._maps[key] = Substitution(field.ring, target.ring, images)
        return self._maps[key]

    def map_of(self, sequence: PolynomialSequence) -> Substitution:
        return self.map(generic_summand(sequence).field, sequence.arguments)

    def variable(self, sequence: PolynomialSequence) -> Symbol:
        return x if sequence.definition.variable == x else self.s

    def lattice(self, sequence: PolynomialSequence) -> Factored:
        try:
            lattice = self.map_of(sequence)(generic_summand(sequence).lattice)
        except Undefined:
            lattice = self.field.zero
        if not lattice.involves([self.field.position(self.variable(sequence))]):
            raise ParameterError(f"the lattice of {sequence} degenerates")
        return lattice

    def scale(self, sequence: PolynomialSequence) -> Term:
        return self.term(sequence.normalisation.scale_at())

    def norm(self, sequence: PolynomialSequence) -> Term:
        """The closed formula for the norm by which orthonormal members are divided."""
        return self.term(sequence.normalisation.closed_norm[0])

    def term(self, expr: Expr) -> Term:
        """One of the `terms`."""
        return Term(self.field, self.field.one) if expr == 1 else merged(self._terms[expr], n)


class _Unchanged(Specialisation):
    """Where the values are the generic symbols themselves, one field serves as both."""

    def __init__(self, field: Field) -> None:
        self.field, self.k, self.m, self.s, self.shown_k = field, k, m, s, k
        self._maps, self._terms, self.members, self.coefficients = {}, {}, {}, {}
        self._identity = Substitution(field.ring, field.ring, {})

    def map(self, field: Field, values: dict[Symbol, Expr]) -> Substitution:
        is_same = field is self.field and all(v == value for v, value in values.items())
        return self._identity if is_same else super().map(field, values)


def _has_no_relations(field: Field) -> bool:
    """A generic field ignores those of I and the like, and the users' field must not."""
    bases = {(g.base, g.unit) for g in field.generators if g.base.is_Symbol and g.is_free}
    return len(bases) == len(field.generators)


@cached(256)
def specialisation_of(sequence: PolynomialSequence) -> Specialisation:
    is_declared = sequence == sequence.generic and not sequence.order
    if is_declared and _has_no_relations(field := generic_summand(sequence).field):
        return _Unchanged(field)
    return Specialisation([sequence])
