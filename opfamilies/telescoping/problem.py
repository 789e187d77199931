"""A telescoping problem: similar terms f_i, written as multiples of one term H."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from operator import mul

from sympy import Symbol

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.ring import Poly
from ..algebra.sums import added, as_parts, sums_to_zero
from ..errors import NotHypergeometric
from ..notation.text import text
from ..terms.similarity import collapsed, rational_part
from ..terms.term import Term


@dataclass(frozen=True, eq=False)
class Problem:
    """Find a_i, free of k and of the generators `free_of`, and a rational R, with

        sum of a_i r_i(k) H(k) = R(k+1) H(k+1) - R(k) H(k).

    The terms are f_i = r_i H u_i. The factor u_i is free of k but not rational, so it stays
    outside: the coefficient of f_i is a_i/u_i.
    """

    index: Symbol
    terms: tuple[Term, ...]
    multiples: tuple[Factored, ...]
    outside: tuple[Term, ...]
    free_of: tuple[int, ...]
    known_ratio: Factored | None = None

    @staticmethod
    def of_multiples(
        field: Field, index: Symbol, ratio: Factored, multiples: list[Factored]
    ) -> "Problem":
        """For an H of which only the shift quotient is known."""
        ones = (Term(field, field.one),) * len(multiples)
        return Problem(index, ones, tuple(multiples), ones, (), ratio)

    @staticmethod
    def of(terms: list[Term], index: Symbol, free_of: tuple[Symbol, ...] = ()) -> "Problem":
        field, kernel = terms[0].field, terms[0].kernel
        variables = field.depending_on(*free_of)
        others = tuple(i for i in field.indices if i != index)
        splits = field.memory
        multiples, outside, own = [], [], kernel.key
        splits[index, free_of, own, own] = field.one, Term(field, field.one)
        for term in terms:
            key = index, free_of, term.key, own
            if key not in splits:
                split = rational_part(term.kernel / kernel, index)
                rest = None if split is None else collapsed(split[1], others)
                if split is None or rest is None or _involves(rest.kernel, variables):
                    raise NotHypergeometric(
                        f"{text(kernel.to_sympy())} and {text(term.kernel.to_sympy())} are not "
                        "similar: their quotient is not rational"
                    )
                splits[key] = split[0] * rest.rational, rest.kernel
            multiples.append(term.rational * splits[key][0])
            outside.append(splits[key][1])
        return Problem(index, tuple(terms), tuple(multiples), tuple(outside), tuple(variables))

    @staticmethod
    def of_shifts(term: Term, n: Symbol, order: int, index: Symbol) -> "Problem":
        """Zeilberger's case, f_i = term(n + i), where the multiples follow from one quotient.

        The f_i are all written with the atoms of f_0, so their values at poles are not kept.
        """
        field, ratio = term.field, term.ratio(n)
        ratios = [ratio, *(field.shift(n, i)(ratio) for i in range(1, order))][:order]
        multiples = tuple(accumulate(ratios, mul, initial=term.rational))
        terms = tuple(term.kernel * r for r in multiples)
        return Problem(index, terms, multiples, (Term(field, field.one),) * len(terms), ())

    def __post_init__(self) -> None:
        field, index = self.field, self.index
        stray = [v for v in field.depending_on(index) if v != field.shift.variable(index)]
        if any(value.involves(stray) for value in (*self.multiples, self.ratio)):
            term = "the summand" if self.known_ratio else self.terms[0].to_sympy()
            raise NotHypergeometric(
                f"{term} is not q-hypergeometric: {index} occurs outside q^{index}"
            )

    @property
    def field(self) -> Field:
        return self.terms[0].field

    @property
    def kernel(self) -> Term:
        """H."""
        return self.terms[0].kernel

    @cached_property
    def ratio(self) -> Factored:
        """H(k+1)/H(k)."""
        return self.known_ratio or self.kernel.ratio(self.index)


def _involves(term: Term, variables: list[int]) -> bool:
    if any(atom.involves(variables) for atom, _ in term.atoms):
        return True
    field = term.field
    moving = Term(field, field.one, (), tuple((b.involving(variables), e) for b, e in term.powers))
    if any(e.degrees()[v] > 0 for _, e in term.powers for v in variables):
        return True
    return moving.as_rational() is None


@dataclass(frozen=True, eq=False)
class Solution:
    """The a_i, and R = numerator * cofactor. The numerator is large, and is left unfactored."""

    problem: Problem
    coefficients: tuple[Factored, ...]
    numerator: Poly
    cofactor: Factored

    @cached_property
    def certificate(self) -> Factored:
        """R."""
        return self.problem.field.factor(self.numerator) * self.cofactor

    def scaled(self, factor: Factored) -> "Solution":
        coefficients = tuple(a * factor for a in self.coefficients)
        return Solution(self.problem, coefficients, self.numerator, self.cofactor * factor)

    def telescopes(self) -> bool:
        """Check the identity, with nothing from the solver but its answer."""
        problem, field = self.problem, self.problem.field
        forbidden = [*field.depending_on(problem.index), *problem.free_of]
        if any(a.involves(forbidden) for a in self.coefficients):
            return False
        shift = field.shift(problem.index)
        moved, under = shift.poly(self.numerator)
        # Terms that depend on x alike cancel most, so they are added first.
        alike: dict[frozenset, list[Factored]] = {}
        for a, r in zip(self.coefficients, problem.multiples):
            key = frozenset(r.involving(problem.free_of).primes.items())
            alike.setdefault(key, []).append(a * r)
        groups = [as_parts(values) for values in alike.values()]
        parts = groups[0] if len(groups) == 1 else list(map(added, groups))
        ahead = shift(self.cofactor) * problem.ratio / under
        return sums_to_zero([*parts, (self.cofactor, self.numerator), (-ahead, moved)])
