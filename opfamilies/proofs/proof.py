"""Proofs of relations, as data that can be inspected and verified again."""

from dataclasses import dataclass, replace
from typing import Protocol

from sympy import Dummy, Expr, Function, S, Symbol

from ..algebra.factored import Factored, total
from ..algebra.field import Field
from ..errors import Undefined
from ..notation.explanation import Displayed, Passage, Sentence
from ..notation.factored import to_sympy
from ..sequences.specialisation import Specialisation
from ..telescoping.problem import Solution
from ..telescoping.termination import Extent, exceptional_degrees
from ..terms.products import tidied
from ..terms.term import Term
from ..variables import k, n


class Proof(Protocol):
    """Why a statement holds at all but its exceptional degrees."""

    def verify(self) -> bool: ...

    def certificate(self) -> Expr | None: ...

    def explain(self) -> list[Passage]: ...


@dataclass(frozen=True, eq=False)
class TelescopingProof:
    """A telescoping identity whose boundary terms vanish at all degrees but the `exceptional`."""

    solution: Solution
    extents: list[tuple[Extent, int]]
    exceptional: set[int]

    @property
    def field(self) -> Field:
        return self.solution.problem.field

    def coefficient(self, i: int) -> Term:
        """The coefficient of f_i."""
        return self.solution.problem.outside[i] ** -1 * self.solution.coefficients[i]

    def scaled(self, factor: Factored) -> "TelescopingProof":
        return replace(self, solution=self.solution.scaled(factor))

    def certificate(self, left: int | None) -> Factored:
        """R = g over the first `left` terms of the identity; for None, over the bare last f_i."""
        solution, multiples = self.solution, self.solution.problem.multiples
        if left is None:
            return solution.certificate / multiples[-1]
        return solution.certificate / total(
            [a * r for a, r in zip(solution.coefficients[:left], multiples)]
        )

    def verify(self) -> bool:
        found = exceptional_degrees(self.solution, n, self.extents)
        return found is not None and found <= self.exceptional and self.solution.telescopes()

    def explain(self) -> list[Passage]:
        problem, field = self.solution.problem, self.field
        H, g = Function("H")(k), Function("g")
        used = [(i, c) for i, c in enumerate(self.solution.coefficients) if c]
        names = [Function(f"f{i}")(k) for i in range(len(used))]
        passages: list[Passage] = [
            Sentence(
                "For generic parameters, the members are sums over ",
                k >= 0,
                " of multiples of one term:",
                title="The series",
            ),
            Displayed([(S.One, H)], [(problem.kernel.to_sympy(), None)]),
        ]
        for name, (i, _) in zip(names, used):
            multiple = problem.outside[i] * problem.multiples[i]
            passages.append(Displayed([(S.One, name)], [(multiple.to_sympy(), H)]))
        exceptions = "".join(f", {j}" for j in sorted(self.exceptional))
        negative = {j for i, _ in used for j in range(-self.extents[i][1])}
        return [
            *passages,
            Sentence("With the certificate"),
            Displayed([(S.One, g(k))], [(to_sympy(field, self.solution.certificate), H)]),
            Sentence("they satisfy this identity, which is one of rational functions:"),
            Displayed(
                [(tidied(self.coefficient(i)).to_sympy(), f) for (i, _), f in zip(used, names)],
                [(S.One, g(k + 1)), (-S.One, g(k))],
            ),
            Sentence(
                "In the sum over ",
                k,
                " the boundary terms vanish",
                f", except at the degrees {exceptions[2:]}" * bool(exceptions),
                ".",
                " Summands of negative degree are 0 for each k."
                * bool(negative - self.exceptional),
            ),
        ]


@dataclass(frozen=True, eq=False)
class SpecialisedProof:
    """A proof for generic parameters, and the `values` that they take.

    `left` is as in `TelescopingProof.certificate`.
    """

    generic: TelescopingProof
    specialisation: Specialisation
    values: dict[Symbol, Expr]
    left: int | None = 1

    def verify(self) -> bool:
        return self.generic.verify()

    def explain(self) -> list[Passage]:
        return self.generic.explain()

    def certificate(self) -> Expr:
        target, field = self.specialisation, self.generic.field
        value = self.generic.certificate(self.left)
        try:
            image = to_sympy(target.field, target.map(field, self.values)(value))
        except Undefined:
            # The series is singular at these values, and the relation is a limit of generic ones.
            generic = {v: Dummy(v.name) for v in self.values}
            return to_sympy(field, value).xreplace({**generic, k: target.shown_k})
        return image.xreplace({target.k: target.shown_k})
