"""The proof of an identity, and the claim that it supports."""

from dataclasses import dataclass
from math import inf

from sympy import And, Basic, Expr, Not, S, Symbol

from ..holonomic.induction import Gap, Step
from ..notation.explanation import Passage
from .explain import explanation
from .translation import Translation


@dataclass(frozen=True, eq=False)
class InductionProof:
    """left - right is 0 in all cases of `step` but its gaps.

    For power series in `variable`, it is the coefficient of that difference.
    """

    translation: Translation
    step: Step
    variable: Symbol | None = None

    def verify(self) -> bool:
        return all(step.verify() for step in self.step.walk())

    def explain(self) -> list[Passage]:
        return explanation(self.translation, self.step, self.variable)


@dataclass(frozen=True)
class Claim:
    """For which values of the first index an identity holds, and what else it needs."""

    first: int = 0
    last: int | None = None
    conditions: Basic = S.true
    excluded: frozenset[int] = frozenset()


def claim_of(proof: InductionProof) -> Claim | Gap:
    """The claim; or else a gap in which the identity is false for arbitrarily large indices."""
    translation, step = proof.translation, proof.step
    gaps = list({gap.case.key: gap for gap in step.gaps}.values())
    ranged = bool(translation.indices) and proof.variable is None
    for gap in gaps:
        if gap.witness and (
            not ranged or gap.case.highest(0) == inf or gap.case.key == step.case.key
        ):
            return gap
    conditions = [*translation.conditions, *_assumptions(step)]
    if ranged and len(translation.indices) == 1:
        first, last, excluded, rest = _run(step, gaps)
    else:
        low = [gap for gap in gaps if ranged and (gap.witness or _is_whole_slice(gap))]
        first, last, excluded = (
            max((int(gap.case.highest(0)) + 1 for gap in low), default=0),
            None,
            set(),
        )
        rest = [
            gap for gap in gaps if gap not in low and (not ranged or gap.case.highest(0) >= first)
        ]
    conditions += [Not(gap.case.condition()) for gap in rest]
    return Claim(first, last, translation.shown(And(*conditions)), frozenset(excluded))


def _assumptions(step: Step) -> list[Expr]:
    found = []
    for part in step.walk():
        back = dict(zip(part.case.field.indices, part.case.back))
        found += [c.xreplace(back) for c in part.space.assumptions] if part.space else []
    return found


def _is_whole_slice(gap: Gap) -> bool:
    """Whether it is all of the plane on which the first index has one value."""
    case = gap.case
    return case.origin[0].is_constant and len(case.equations) == 1 and not case.region.conditions


def _run(step: Step, gaps: list[Gap]) -> tuple[int, int | None, set[int], list[Gap]]:
    """In one index: the run without end, or else the longest; the values that are left out below
    the end; and the gaps that recur."""
    tails = [gap for gap in gaps if gap.case.highest(0) == inf]
    recurring = [gap for gap in tails if gap.case.origin[0].slope[0] > 1]
    ends = [
        step.case.highest(0),
        *(gap.case.lowest(0) - 1 for gap in tails if gap not in recurring),
    ]
    start, end = step.case.lowest(0), min(ends)
    spans = [gap.case for gap in gaps if gap not in tails]
    excluded = {j for case in spans for j in range(case.lowest(0), int(case.highest(0)) + 1)}
    cuts = sorted(j for j in excluded if j <= end)
    runs = list(zip([start, *(j + 1 for j in cuts)], [*(j - 1 for j in cuts), end]))
    first, last = max(runs, key=lambda run: run[1] - run[0])
    return first, None if last == inf else int(last), excluded, recurring
