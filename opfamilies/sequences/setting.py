"""Two fields: the generic one in which we derive, and the users' one in which we answer."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from sympy import Dummy, Expr, Pow, S, Symbol

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.quotient import Quotient
from ..algebra.substitution import Substitution
from ..caches import cached
from ..errors import ParameterError
from ..telescoping.termination import Extent
from ..terms.reader import read_terms
from ..terms.similarity import merged
from ..terms.term import Term
from ..variables import k, m, n, s, stand_in, unless_taken, x
from .sequence import Definition, Monic, Sequence

# Parameters are moved by this to find a limit.
EPSILON = Dummy("epsilon", dummy_index=10)


@dataclass(frozen=True, eq=False)
class Source:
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


def source_of(sequence: Sequence) -> Source:
    """The summand without D. A monic factor is included if it has a closed form."""
    monic = sequence.monic
    return _source(sequence.definition, monic if monic and monic.factor is not None else None)


@cached(512)
def _source(definition: Definition, monic: Monic | None) -> Source:
    summand = Sequence(definition, (), monic=monic).closed_summand()
    also = [definition.lattice, x, *definition.parameters]
    field, [summands] = read_terms([summand], [k, n], definition.q, also, exact=False)
    return Source(field, merged(summands, k), field.read(definition.lattice))


class Setting:
    """A field in the users' symbols that holds the members of some sequences, and the images
    of some generic fields. The sequences share their q, if they have one.

    The field can also read the rational functions `also` and the hypergeometric `terms` in n.
    """

    def __init__(
        self,
        sequences: Iterable[Sequence],
        generic: Iterable[tuple[Field, dict[Symbol, Expr]]] = (),
        also: Iterable[Expr] = (),
        terms: Iterable[Expr] = (),
    ) -> None:
        sequences = list(dict.fromkeys(sequences))
        users = [v for sequence in sequences for v in sequence.free_symbols]
        self.k, self.m, self.s = stand_in(k), unless_taken(m, users), unless_taken(s, users)
        self.shown_k = unless_taken(k, users)
        self._maps: dict[tuple, Substitution] = {}
        q = next((sequence.q for sequence in sequences if sequence.q is not None), None)
        pairs = [*generic, *((source_of(u).field, u.arguments) for u in sequences)]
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
        factors = [factor for u in sequences for factor in (u.factor, u.closed_norm[0])]
        factors = [factor for factor in dict.fromkeys([*factors, *terms]) if factor != 1]
        self.field, read = read_terms(
            factors, [self.k, n, self.m], q, needed, shifts=[n], opaque=roots
        )
        self._terms = dict(zip(factors, read))
        self.members: dict[tuple[Sequence, int], Quotient] = {}

    def renamed(self, values: dict[Symbol, Expr]) -> dict[Symbol, Expr]:
        return {k: self.k, m: self.m, s: self.s, **values}

    def _images(self, field: Field, values: dict[Symbol, Expr]) -> dict[int, Expr]:
        first = len(field.indices) * (1 if field.q is None else 2)
        renamed = self.renamed(values)
        images = {
            i: g.value.xreplace(renamed) for i, g in enumerate(field.generators) if i >= first
        }
        for i, image in images.items():
            if image.has(S.ComplexInfinity, S.NaN):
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
                images[field.position(index)] = target.generator(target.position(ours))
                if field.q is not None:
                    power = target.generator(target.power_position(ours))
                    images[field.power_position(index)] = power
            self._maps[key] = Substitution(field.ring, target.ring, images)
        return self._maps[key]

    def map_of(self, sequence: Sequence) -> Substitution:
        return self.map(source_of(sequence).field, sequence.arguments)

    def variable(self, sequence: Sequence) -> Symbol:
        return x if sequence.definition.variable == x else self.s

    def lattice(self, sequence: Sequence) -> Factored:
        try:
            lattice = self.map_of(sequence)(source_of(sequence).lattice)
        except ZeroDivisionError:
            lattice = self.field.zero
        if not lattice.involves([self.field.position(self.variable(sequence))]):
            raise ParameterError(f"the lattice of {sequence} degenerates")
        return lattice

    def term(self, expr: Expr) -> Term:
        """One of the `terms`, or the factor or the closed norm of one of the sequences."""
        return Term(self.field, self.field.one) if expr == 1 else merged(self._terms[expr], n)


@cached(256)
def setting_of(sequence: Sequence) -> Setting:
    return Setting([sequence])
