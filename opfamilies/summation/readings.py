"""The value of an expression in which a plain symbol may or may not be meant as an integer."""

from dataclasses import dataclass

from sympy import And, Contains, Expr, Piecewise, S, Symbol

from ..errors import LimitExceeded, NoRelation, NotHypergeometric, ParameterError
from ..holonomic.induction import Prover
from ..identities.closed import ClosedForm
from ..identities.pipeline import integers_of, translated
from ..identities.translation import Translation
from ..sequences.symbols import lengths

_FAILURES = NoRelation, NotHypergeometric, ParameterError, LimitExceeded


@dataclass(frozen=True)
class Readings:
    """The m of binomial(k, m) is generic unless it is declared, but users will put in integers.

    So such `doubtful` symbols are first taken as integers. If the result is not also right for
    generic values, it becomes one case of a `Piecewise`.
    """

    expr: Expr
    index: Symbol
    q: Expr | None

    @property
    def integers(self) -> list[Symbol]:
        return integers_of(self.expr, self.index, set(), all_declared=True)

    @property
    def doubtful(self) -> list[Symbol]:
        return sorted(
            (v for v in lengths(self.expr) - set(self.integers) if v.is_integer is None), key=str
        )

    def translation(self, whole: bool) -> Translation:
        return translated(self.expr, self.integers + self.doubtful * whole, q=self.q)

    def value(self, first: Translation, given: Expr, late: bool, what: str) -> tuple[Expr, int]:
        """A closed form for `given`, which is the first translation with its operator applied;
        and the index from which it holds."""
        if len(first.indices) == len(self.integers):
            return _value(first, given, late, what)
        generic = self.translation(whole=False)
        generic.apply([first.shown(c).xreplace(generic.inward) for c in first.operator])
        try:
            value, start = _value(first, given, late, what)
        except _FAILURES:
            return _value(generic, given, late, what)
        condition = And(*(Contains(v, S.Naturals0) for v in self.doubtful))
        try:
            if _also_holds(value, start, generic, given):
                return value, start
            other, later = _value(generic, given, late, what)
        except _FAILURES:
            return Piecewise((value, condition)), start
        return Piecewise((value, condition), (other, True)), max(start, later)


def _value(translation: Translation, given: Expr, late: bool, what: str) -> tuple[Expr, int]:
    reference = translation.reference(given)
    found = ClosedForm(translation, reference, late).find()
    valid = translation.shown(translation.indices[0] >= found.start)
    value = reference.admit(translation.shown(found.value), what, valid)
    return Piecewise((value, translation.shown(And(*translation.conditions)))), found.start


def _also_holds(value: Expr, start: int, translation: Translation, given: Expr) -> bool:
    if value.has(Piecewise) and not all(
        c.free_symbols <= set(translation.inward) for p in value.atoms(Piecewise) for _, c in p.args
    ):
        return False
    if translation.reference(given).misses(
        value, translation.shown(translation.indices[0] >= start)
    ):
        return False
    normal = translation.normal(value.xreplace(translation.inward))
    step = translation.run(
        lambda p: Prover(p.expression + [-u for u in p.reader.read(normal)], p.spaces).settle(
            p.case
        ),
        [normal],
    )
    return all(gap.witness is None or gap.case.highest(0) < start for gap in step.gaps)
