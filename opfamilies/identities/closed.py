"""Closed forms: guessed chamber by chamber, written as a textbook would, and then proved."""

from dataclasses import dataclass
from functools import partial
from math import inf, prod

from sympy import Add, And, Eq, Expr, Integer, Piecewise, Pow, S, binomial, factorial, ff, rf

from ..crosscheck.door import Reference
from ..errors import Undefined
from ..holonomic.forms import Form
from ..holonomic.guessing import Guess, Guesser, NoClosedForm
from ..holonomic.induction import Case, Gap, Prover, Step
from ..holonomic.textbook import spellings
from ..qfunctions import qpochhammer
from .looks import length, piecewise, polished
from .translation import Problem, Translation

# Each round mends the gaps that the last has left, which lie in fewer dimensions.
_ROUNDS, _MOST_WAYS = 8, 100


@dataclass(frozen=True)
class _Branch:
    """Ways to write the value where a condition holds."""

    condition: Expr
    values: tuple[Expr, ...]
    start: int = 0


@dataclass(frozen=True, eq=False)
class ClosedValue:
    """`value` equals the expression wherever that is defined and the first index is >= `start`."""

    value: Expr
    start: int
    proof: Step


class ClosedForm:
    """The search for one expression. `reference` has its values, in the user's symbols.

    With `late`, the value need only hold from some value of the first index on, and the expression
    must then be defined from there on too, unless other indices decide that.
    """

    def __init__(self, translation: Translation, reference: Reference, late: bool = False) -> None:
        self.translation, self.reference, self.late = translation, reference, late
        self.branches: list[tuple[Expr, Expr]] = []

    def find(self) -> ClosedValue:
        translation = self.translation
        main = translation.run(lambda problem: self._written(problem, problem.case))
        if not main:
            raise Undefined("the expression is undefined for all large values of its indices")
        self._choose(main)
        if len(translation.indices) == 1 and not self.late:
            self._mend_first_values(max(branch.start for branch in main))
        for _ in range(_ROUNDS):
            # A branch holds where those before it fail, each of them in any one of its parts.
            if prod(len(And.make_args(c)) for _, c in self.branches) > _MOST_WAYS:
                break
            value = piecewise(self.branches)
            normal = translation.normal(value)
            step, start, missing = translation.run(partial(self._tried, normal=normal), [normal])
            if not missing:
                return ClosedValue(value, start, step)
            missing.sort(key=lambda branch: len(branch.condition.atoms(Eq)))
            # A wide case may mend a narrow one, so each is added only if it is still needed.
            before = len(self.branches)
            for branch in missing:
                self._add(branch, needed=False)
            for branch in missing if len(self.branches) == before else ():
                self._add(branch, needed=True)
        raise NoClosedForm

    def _written(self, problem: Problem, case: Case) -> list[_Branch]:
        return [
            self._branch(guess) for guess in Guesser(problem.expression, problem.spaces).on(case)
        ]

    def _written_at(self, problem: Problem, j: int) -> list[_Branch]:
        cases = problem.case.slices(Form.index(0, problem.case.region.size) - j)
        return [branch for case in cases for branch in self._written(problem, case)]

    def _branch(self, guess: Guess) -> _Branch:
        case = guess.case
        back = dict(zip(case.field.indices, case.back))
        ways = [
            [u.to_sympy().xreplace(back) for u in spellings(term, case.region)]
            for term in guess.terms
        ]
        ways = [
            sorted(dict.fromkeys(own), key=lambda u: length(polished(u, False))) for own in ways
        ]
        sums = (
            Add(*(own[min(i, len(own) - 1)] for own in ways))
            for i in range(max(map(len, ways), default=1))
        )
        values = tuple(polished(value, self.reference.is_real) for value in sums)
        first = next(iter(case.origin.values()), None)
        start = 0 if first is None else sum(first.slope) * guess.start + first.constant
        return _Branch(case.condition(), values, start)

    def _misses(self, branches: list[tuple[Expr, Expr]], condition: Expr = S.true) -> int:
        shown = self.translation.shown
        value, condition = shown(Piecewise(*branches)), shown(condition)
        return sum(
            _is_fractional(value, point) or not self.reference.matches_at(value, point)
            for point in self.reference.points
            if condition.xreplace(point) is S.true
        )

    def _choose(self, main: list[_Branch]) -> None:
        """The value that is right most often comes last; the others only where they do better."""
        values = [value for branch in main for value in branch.values]
        if len(values) > 1:
            residues = len({branch.condition for branch in main}) > 1
            values.sort(
                key=lambda v: (
                    self._misses([(v, S.true)]) > 0 if residues else self._misses([(v, S.true)]),
                    v != 0,
                )
            )
        self.branches = [(values[0], S.true)]
        for branch in reversed(main) if len(main) > 1 else ():
            self._add(branch, needed=False)

    def _add(self, branch: _Branch, needed: bool) -> None:
        def misses(value: Expr) -> int:
            return self._misses([(value, S.true)], branch.condition)

        best = min(branch.values, key=misses) if len(branch.values) > 1 else branch.values[0]
        if needed or misses(best) < self._misses(self.branches, branch.condition):
            self.branches.insert(0, (best, branch.condition))

    def _mend_first_values(self, start: int) -> None:
        """Below the values to which it was fitted, a formula may fail without a wall to show it."""
        shown, (index,) = self.translation.shown, self.translation.indices
        for j in reversed(range(start)):
            point = {index: Integer(j)}
            if not self.reference.matches_at(
                shown(Piecewise(*self.branches)), self.translation.point(point)
            ):
                found = self.translation.run(partial(self._written_at, j=j))
                self.branches[:0] = [(branch.values[0], branch.condition) for branch in found]

    def _tried(self, problem: Problem, normal: Expr) -> tuple[Step, int, list[_Branch]]:
        """The proof, the index from which it holds, and the branches for its gaps."""
        difference = problem.expression + [-product for product in problem.reader.read(normal)]
        step = Prover(difference, problem.spaces).settle(problem.case)
        start, missing = 0, list[_Branch]()
        for gap in {gap.case.key: gap for gap in step.gaps}.values():
            cases = [gap.case] if gap.witness else self._defined_in(problem, gap)
            last = gap.case.highest(0) if self.late else inf
            if last < inf and (cases or len(self.translation.indices) == 1):
                start = max(start, int(last) + 1)
            elif self.late and not cases and len(self.translation.indices) == 1:
                raise Undefined(
                    "the expression is undefined for infinitely many values of its index"
                )
            else:
                missing += [branch for case in cases for branch in self._written(problem, case)]
        return step, start, missing

    @staticmethod
    def _defined_in(problem: Problem, gap: Gap) -> list[Case]:
        """The parts of a gap in which the expression is defined, where the formula is at fault."""
        step = Prover(problem.expression, problem.spaces, values=False).settle(gap.case)
        return [part.case for part in step.walk() if part.vector is not None][:1]


def _is_fractional(value: Expr, point: dict) -> bool:
    """Whether it needs a product of half a factor, say, which SymPy would not work out."""
    if isinstance(value, Piecewise):
        value = next((u for u, c in value.args if c.xreplace(point) is not S.false), S.NaN)
    counts = [f.args[-1] for f in value.atoms(rf, ff, factorial, binomial, qpochhammer)]
    counts += [p.exp for p in value.atoms(Pow) if p.base.is_negative]
    values = (count.xreplace(point) for count in counts if count.free_symbols)
    return any(j.is_Rational and not j.is_Integer for j in values)
