"""Candidates for one family: its parameters and the change of variable, likeliest first."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sympy import Expr, Rational, S, Symbol

from ..errors import NoRelation, ParameterError
from ..family.family import Family
from ..formulas.linear_factors import LinearFactors, tidy
from .fitting import Sample, changes, conditions, solutions
from .templates import Q, Template
from .variable import Coefficients, z
from .zeros import Affine, Lazy, Products, Search, Sums, is_close

# Values of z, and of an unknown that is left, at which nothing is likely to be singular.
_PLACES = Rational(17, 11), Rational(23, 7), Rational(-13, 19)
_TRIALS = 0.731 + 0.212j, 1.377 - 0.583j


@dataclass(frozen=True)
class Candidate:
    """The monic members are those of `family` at u x + v, over u^n."""

    family: Family
    u: Expr
    v: Expr


class Matcher:
    def __init__(self, coefficients: Coefficients) -> None:
        self.coefficients, self.q = coefficients, coefficients.q
        self.group = Sums() if self.q is None else Products()

    @cached_property
    def zeros(self) -> list[tuple[Lazy, int]]:
        found, zeros = LinearFactors.of(self.coefficients.product, z), list[tuple[Lazy, int]]()
        for root, e in (found.roots if self.q is None else found.nonzero).items():
            for own, side in [(self.group.of(root), 1 if e > 0 else -1)] * abs(e):
                # Algebraic numbers can hide that a zero is also a pole.
                twins = [
                    u for u in zeros if u[1] != side and is_close(u[0].value, own.value, 1e-30)
                ]
                zeros.remove(twins[0]) if twins else zeros.append((own, side))
        return zeros

    @cached_property
    def _values(self) -> list[tuple[Lazy, Lazy]]:
        own = self.coefficients.middle, self.coefficients.product
        return [(*(self.group.of(c.xreplace({z: place})) for c in own),) for place in _PLACES]  # type: ignore[misc]

    def candidates(self, template: Template) -> Iterator[Candidate]:
        search = Search(template, self.zeros, self.group, self.q)
        found = [(u, self._errors(template, u, _TRIALS[0])) for u in search.solutions()]
        for state, errors in sorted(found, key=lambda pair: self._strangeness(template, pair[0])):
            left = list(dict.fromkeys(v for u in state.values() for v in u.slopes))
            fits = errors is not None and max(errors) < 1e-6
            other = self._errors(template, state, _TRIALS[1]) if left and not fits else errors
            idle = (
                errors is None
                or other is None
                or max(abs(a - b) for a, b in zip(errors, other)) < 1e-9
            )
            if fits or (left and not idle):
                known = {v: search.written(u) for v, u in state.items()}
                values = {v: u.xreplace(known) for v, u in template.coordinates.items()}
                yield from completed(template, self._samples(template), values, left, self.q)

    def _samples(self, template: Template) -> list[Sample]:
        return [
            Sample(
                b.exact,
                lam.exact,
                *(c.xreplace({z: place, Q: self.q}) for c in (template.middle, template.product)),
            )
            for place, (b, lam) in zip(_PLACES, self._values)
        ]

    def _numbers(
        self, template: Template, state: dict[Symbol, Affine], trial: complex
    ) -> list[Any]:
        known = {}
        for v, own in state.items():
            value = own.constant
            for u, times in own.slopes.items():
                value = self.group.joined(
                    value, Lazy(trial + list(state).index(u) / 7, None), times
                )
            known[v] = value.value
        return [
            known[u] if u.is_Symbol else complex(u.subs(known))
            for u in template.coordinates.values()
        ]

    def _errors(
        self, template: Template, state: dict[Symbol, Affine], trial: complex
    ) -> list[float] | None:
        """By how much the conditions fail; None at a pole."""
        q = 0 if self.q is None else self.group.of(self.q).value
        try:
            numbers = self._numbers(template, state, trial)
            samples = [
                Sample(b.value, lam.value, *template.numerical(complex(place), q, *numbers))
                for place, (b, lam) in zip(_PLACES, self._values)
            ]
            own, other = (abs(c) ** 0.5 for c in (samples[1].lam, samples[1].Lam))
            scaled = [
                Sample(u.b / own, u.lam / own**2, u.B / other, u.Lam / other**2) for u in samples
            ]
        except (ArithmeticError, TypeError):
            return None
        return [abs(a - b) / (abs(a) + abs(b) + 1e-3) for a, b in conditions(scaled)]

    def _strangeness(self, template: Template, state: dict[Symbol, Affine]) -> tuple:
        """Real values first, and then those in the usual order."""
        values = [u.constant.value for u in state.values()]
        return sum(abs(c.imag) > 1e-9 for c in values), sum(c.real < 0 for c in values)


def completed(
    template: Template,
    samples: list[Sample],
    values: dict[Symbol, Expr],
    left: list[Symbol],
    q: Expr | None,
) -> Iterator[Candidate]:
    """`values` are those of the unknowns, in the symbols that are `left`."""
    samples = [u.at(values) for u in samples]
    for found in solutions(samples, left) if left else [{}]:
        free = [v for v in left if v not in found]
        known = [u.at(found) for u in samples]
        with suppress(NoRelation, ParameterError):
            chosen = _gauge(known, free, template.is_basic)
            final = {v: tidy(u.xreplace(found).xreplace(chosen)) for v, u in values.items()}
            family = template.family(
                final, q.xreplace(found).xreplace(chosen) if q is not None else None
            )
            for u, v in changes([w.at(chosen) for w in known]):
                yield Candidate(family, u, v)


def _gauge(samples: list[Sample], free: list[Symbol], is_basic: bool) -> dict[Symbol, Expr]:
    """Parameters that make no difference are 1, unless one of them can take the place of v."""
    chosen = dict.fromkeys(free, S.One)
    if len(free) == 1 and not is_basic:
        offsets = [LinearFactors.of(v, free[0]) for _, v in changes(samples) if v != 0]
        roots = [root for own in offsets for root, e in own.roots.items() if e > 0]
        return dict(zip(free, roots)) or chosen
    return chosen
