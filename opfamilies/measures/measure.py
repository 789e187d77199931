"""Orthogonality measures, as families declare them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from sympy import (
    And,
    Eq,
    Expr,
    ImageSet,
    Interval,
    Lambda,
    Ne,
    Piecewise,
    Range,
    S,
    Set,
    Symbol,
    Union,
    oo,
)

from ..caches import cached
from ..errors import ParameterError
from ..expressions import is_finite
from ..notation.assembly import replaced
from ..notation.text import text
from ..pickling import PublicData
from ..sequences.polynomials import CHANGE, PolynomialSequence
from ..variables import k, unless_taken, x
from .conditions import ConjugatePairs


@dataclass(frozen=True)
class Density(PublicData):
    """The measure weight(x) dx on the interval from `low` to `high`.

    >>> from sympy import exp, oo
    >>> from opfamilies import x
    >>> Density(exp(-x), 0, oo).support
    Interval(0, oo)
    """

    weight: Expr
    low: Any
    high: Any

    @property
    def support(self) -> Set:
        return Interval(self.low, self.high)

    def substituted(self, values: dict) -> "Density":
        return Density(*(replaced(S(e), values) for e in (self.weight, self.low, self.high)))


@dataclass(frozen=True)
class Masses(PublicData):
    """Point masses at x = node(k), for the integers k from `first` to `last`.

    The weight is the mass at a point, in terms of k or of x.

    >>> from sympy import factorial
    >>> from opfamilies import k
    >>> Masses(1 / factorial(k)).support
    Range(0, oo, 1)
    """

    weight: Expr
    node: Expr = k
    first: Any = 0
    last: Any = oo
    index: Symbol = k

    @property
    def support(self) -> Set:
        indices = S.Integers if self.first == -oo else Range(self.first, self.last + 1)
        return (
            indices if self.node == self.index else ImageSet(Lambda(self.index, self.node), indices)
        )

    def substituted(self, values: dict) -> "Masses":
        parts = self.weight, self.node, self.first, self.last, self.index
        masses = Masses(*(replaced(S(e), values) for e in parts))
        if not is_finite(masses.weight.xreplace({masses.index: S.Zero})):
            # At the first point, 0/0 for these values; generic parameters cancel there.
            first = self.weight.xreplace({self.index: S.Zero}).xreplace(values)
            weight = Piecewise((first, Eq(masses.index, 0)), (masses.weight, True))
            return replace(masses, weight=weight)
        return masses


@dataclass(frozen=True)
class Orthogonality(PublicData):
    """A measure, its total mass, and the conditions under which it is the whole measure.

    `where` defines abbreviations, such as theta = acos(x). `indeterminate` is the condition under
    which other measures have the same moments. Only the moments of degree below `moments` exist.
    `note` says what happens outside the conditions, with LaTeX between dollar signs.

    >>> from opfamilies import Laguerre
    >>> measure = Laguerre().measure
    >>> measure.mass, measure.conditions, measure.indeterminate
    (gamma(alpha + 1), (alpha > -1,), False)
    """

    parts: Any
    mass: Any
    conditions: Any = ()
    where: dict[Symbol, Expr] = field(default_factory=dict)
    indeterminate: Any = False
    moments: Any = oo
    note: str = ""

    def __post_init__(self) -> None:
        parts = (self.parts,) if isinstance(self.parts, Density | Masses) else tuple(self.parts)
        object.__setattr__(self, "parts", parts)
        object.__setattr__(self, "conditions", tuple(map(S, self.conditions)))
        for name in ("mass", "indeterminate", "moments"):
            object.__setattr__(self, name, S(getattr(self, name)))

    @property
    def support(self) -> Set:
        first, *others = (part.support for part in self.parts)
        return Union(first, *others, evaluate=False) if others else first

    @property
    def weight(self) -> Expr:
        """The density, or the mass at a point; where there are both, one case for each."""
        weights = [
            part.weight.xreplace({part.index: x})
            if isinstance(part, Masses) and part.node == part.index
            else part.weight
            for part in self.parts
        ]
        first = self.parts[0]
        if len(set(weights)) == 1:
            return weights[0]
        return Piecewise((weights[0], And(x > first.low, x < first.high)), (weights[-1], True))

    def composed(self, rising: bool) -> "Orthogonality":
        """For the polynomials at u x + v, times w. A density is not multiplied by |u|, so that
        the shifted Legendre polynomials have the weight 1; the total mass is divided by it."""
        u, v, w = CHANGE
        size, inner = u if rising else -u, {x: u * x + v}
        factor = w / size if any(isinstance(p, Density) for p in self.parts) else w

        def moved(part: Density | Masses) -> Density | Masses:
            if isinstance(part, Masses):
                return replace(
                    part, weight=factor * part.weight.xreplace(inner), node=(part.node - v) / u
                )
            way = 1 if rising else -1
            ends = [
                e * way if e.is_infinite else (e - v) / u for e in map(S, (part.low, part.high))
            ]
            return Density(w * part.weight.xreplace(inner), *ends[::way])

        return replace(
            self,
            parts=map(moved, self.parts),
            mass=self.mass * factor,
            conditions=[*self.conditions, size > 0, ConjugatePairs(v)],
            where={name: value.xreplace(inner) for name, value in self.where.items()},
        )

    def _values(self, sequence: PolynomialSequence) -> dict[Symbol, Expr]:
        values = {k: unless_taken(k, sequence.values), **sequence.arguments}
        return values | {name: value.xreplace(values) for name, value in self.where.items()}

    def verdicts(self, sequence: PolynomialSequence) -> list[Any]:
        """Each condition at the sequence's values: true, false, or what is left to require.

        An `Ne` excludes a value at which the members vanish. Monic ones do not.
        """
        values = tuple(self._values(sequence).items())
        return [
            S.true if sequence.monic and isinstance(c, Ne) else _decided(c, values)
            for c in self.conditions
        ]

    def at(self, sequence: PolynomialSequence) -> "Orthogonality":
        """The measure at the sequence's values, with its abbreviations written out."""
        values = self._values(sequence)
        return replace(
            self,
            parts=[part.substituted(values) for part in self.parts],
            mass=replaced(self.mass, values),
            conditions=[c for c in self.verdicts(sequence) if c is not S.true],
            where={},
            indeterminate=_decided(self.indeterminate, tuple(values.items())),
            moments=replaced(self.moments, values),
        )


@cached(256)
def _decided(condition: Any, values: tuple[tuple[Symbol, Expr], ...]) -> Any:
    try:
        result = replaced(condition, dict(values))
        if result not in (S.true, S.false) and not result.free_symbols:
            result = result.simplify()
    except TypeError:  # a complex number in an inequality
        return S.false
    return result if result.free_symbols or result is S.true else S.false


def choose(
    cases: Iterable[Orthogonality], sequence: PolynomialSequence
) -> tuple[Orthogonality, list[Any]]:
    """The case that fits the values best, and those of its conditions that fail.

    For plain symbols it is the case of the sample.
    """
    sample = replace(sequence, values=sequence.definition.sample)

    def rank(case: Orthogonality) -> tuple:
        verdicts = case.verdicts(sequence)
        sizes = [v.xreplace(sequence.arguments) for v in case.where.values() if not v.has(x, k)]
        open_ = sum(len(str(v)) for v in verdicts if v.free_symbols)
        misses = (
            case.verdicts(sample).count(S.false) if sequence.is_generic and sample.values else 0
        )
        return verdicts.count(S.false), misses, open_, [int(v) for v in sizes if v.is_Integer]

    case = min(cases, key=rank)
    return case, [c for c, v in zip(case.conditions, case.verdicts(sequence)) if v is S.false]


def measure_of(cases: Iterable[Orthogonality], sequence: PolynomialSequence) -> Orthogonality:
    """The measure at the sequence's values. Raises an error that names a failing condition."""
    case, failing = choose(cases, sequence)
    if failing:
        names = [f"{name} = {text(v)}" for name, v in case.where.items() if failing[0].has(name)]
        where = f", where {', '.join(names)}" if names else ""
        raise ParameterError(
            f"{sequence} is outside the range of orthogonality: it needs {text(failing[0])}{where}"
        )
    return case.at(sequence)
