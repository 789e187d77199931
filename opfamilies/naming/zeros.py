"""Matching the zeros and poles of lambda_n with those of a template.

Each factor of the template has a zero of the source, or else cancels against another factor, as
at special parameters. Either is one linear equation, or in the q-case one between monomials. The
search runs in floats at a sample of the symbols; a solution is then repeated exactly.
"""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sympy import Expr, Mul, S, Symbol

from ..crosscheck.door import value_of
from ..formulas.linear_factors import any_root
from .templates import Q, Template


class Lazy:
    """A complex number, and how to make it exactly."""

    def __init__(self, value: complex, exact: Any) -> None:
        self.value, self._exact = value, exact

    @property
    def exact(self) -> Expr:
        if not isinstance(self._exact, Expr):
            self._exact = self._exact()
        return self._exact


def _plain(number: Expr) -> Any:
    """Python's numbers are much faster than SymPy's."""
    return int(number) if number.is_Integer else number


def _quotient(a: Any, b: Any) -> Any:
    return a // b if type(a) is type(b) is int and a % b == 0 else _plain(S(a) / b)


class Sums:
    """Values under addition. `Products` is the same under multiplication."""

    def __init__(self) -> None:
        self._known: dict[Expr, Lazy] = {}

    def of(self, value: Expr) -> Lazy:
        if value not in self._known:
            found = value_of(value, {}, 25)
            self._known[value] = Lazy(cmath.nan if found is None else complex(found), value)
        return self._known[value]

    def joined(self, a: Lazy, b: Lazy, times: Any) -> Lazy:
        return Lazy(
            a.value + b.value * complex(times), lambda: (a.exact + b.exact * times).expand()
        )

    def parts(self, a: Lazy, count: Any) -> list[Lazy]:
        """The b that, taken `count` times, give a."""
        return [Lazy(a.value / complex(count), lambda: (a.exact / count).expand())]

    def split(self, value: Expr, unknowns: list[Symbol]) -> tuple[dict[Symbol, Any], Expr]:
        slopes = {v: _plain(value.diff(v)) for v in unknowns if value.has(v)}
        return slopes, value.xreplace(dict.fromkeys(unknowns, S.Zero))

    def multiple(self, unknown: Symbol, times: Any, value: Expr) -> Expr:
        return value + unknown * times

    def divides(self, a: Any, b: Any) -> bool:
        return True


class Products(Sums):
    def joined(self, a: Lazy, b: Lazy, times: Any) -> Lazy:
        return Lazy(a.value * b.value ** int(times), lambda: a.exact * b.exact**times)

    def parts(self, a: Lazy, count: Any) -> list[Lazy]:
        first = a.value ** (1 / int(count))
        roots = [first * cmath.exp(2j * cmath.pi * i / int(count)) for i in range(abs(count))]
        return [Lazy(r, lambda r=r: self._root(a, count, r)) for r in roots]

    def _root(self, a: Lazy, count: Any, near: complex) -> Expr:
        root = any_root(a.exact ** (1 if count > 0 else -1), abs(count))
        turns = round(cmath.phase(near / self.of(root).value) * abs(count) / (2 * cmath.pi))
        return root * S.NegativeOne ** (S(2 * turns) / abs(count))

    def split(self, value: Expr, unknowns: list[Symbol]) -> tuple[dict[Symbol, Any], Expr]:
        powers = dict(f.as_base_exp() for f in Mul.make_args(value))
        return {v: _plain(powers[v]) for v in unknowns if v in powers}, value.xreplace(
            dict.fromkeys(unknowns, S.One)
        )

    def multiple(self, unknown: Symbol, times: Any, value: Expr) -> Expr:
        return value * unknown**times

    def divides(self, a: Any, b: Any) -> bool:
        return bool(b % a == 0)


@dataclass(frozen=True)
class Affine:
    """A constant, joined with multiples of the unknowns that are left."""

    slopes: dict[Symbol, Any]
    constant: Lazy


def is_close(a: complex, b: complex, floor: float = 1.0) -> bool:
    return abs(a - b) <= 1e-8 * max(abs(a), abs(b), floor)


class Search:
    """`zeros` are the source's, each with its side: 1 for a zero and -1 for a pole."""

    def __init__(
        self, template: Template, zeros: list[tuple[Lazy, int]], group: Sums, q: Expr | None
    ) -> None:
        self.factors, self.zeros, self.group = template.factors, zeros, group
        self.floor = 0.0 if template.is_basic else 1.0
        self.unknowns = sorted(
            {v for u in template.coordinates.values() for v in u.free_symbols},
            key=lambda v: (v.name == "phi", v.sort_key()),
        )
        parts = [
            group.split(u, self.unknowns)
            for u in (*(f.value for f in self.factors), *self.unknowns)
        ]
        self.start = [Affine(slopes, group.of(rest.xreplace({Q: q}))) for slopes, rest in parts]
        self._excess = sum(f.side * f.degree for f in self.factors)
        self._seen: set[tuple] = set()

    def solutions(self, state: list[Affine] | None = None) -> Iterator[dict[Symbol, Affine]]:
        if state is None and self._excess != sum(side for _, side in self.zeros):
            return
        state = state or self.start
        key = tuple(
            (tuple(u.slopes.items()), f"{u.constant.value + 1e-3 + 1e-3j:.7g}") for u in state
        )
        if key in self._seen:
            return
        self._seen.add(key)
        left = self._unmatched(state)
        waiting = [i for i in range(len(self.factors)) if state[i].slopes]
        for side in (1, -1):
            room = sum(self.factors[i].degree for i in waiting if self.factors[i].side == side)
            if sum(s == side for _, s in left) > room:
                return
        if not waiting:
            yield dict(zip(self.unknowns, state[len(self.factors) :]))
            return
        for equation in self._equations(state, waiting, left):
            for solved in self._solved(state, equation):
                yield from self.solutions(solved)

    def _unmatched(self, state: list[Affine]) -> list[tuple[Lazy, int]]:
        """The zeros and poles that the factors with unknowns must still supply."""
        left = list(self.zeros)
        for factor, own in zip(self.factors, state):
            for root in self.group.parts(own.constant, factor.degree) if not own.slopes else ():
                same = (
                    u
                    for u in left
                    if u[1] == factor.side and is_close(u[0].value, root.value, self.floor)
                )
                found = next(same, None)
                left.append((root, -factor.side)) if found is None else left.remove(found)
        return left

    def _equations(
        self, state: list[Affine], waiting: list[int], left: list[tuple[Lazy, int]]
    ) -> Iterator[Affine]:
        """Some factor must supply the first zero that is left; or else two must cancel."""
        if left:
            root, side = min(left, key=lambda u: u[1])
            for i in (i for i in waiting if self.factors[i].side == side):
                yield self._difference(state[i], Affine({}, root), self.factors[i].degree)
            return
        i = min(waiting, key=lambda i: self.factors[i].side)
        for j in (
            j for j in range(len(self.factors)) if self.factors[j].side != self.factors[i].side
        ):
            high, low = sorted((i, j), key=lambda u: -self.factors[u].degree)
            yield self._difference(
                state[high], state[low], self.factors[high].degree // self.factors[low].degree
            )

    def _difference(self, first: Affine, second: Affine, times: Any) -> Affine:
        slopes = {
            v: first.slopes.get(v, 0) - second.slopes.get(v, 0) * times for v in self.unknowns
        }
        constant = self.group.joined(first.constant, second.constant, -times)
        return Affine({v: c for v, c in slopes.items() if c != 0}, constant)

    def _solved(self, state: list[Affine], equation: Affine) -> Iterator[list[Affine]]:
        """With one unknown eliminated, so that the equation's value becomes the neutral one."""
        group, slopes = self.group, equation.slopes
        v = next(
            (v for v, c in slopes.items() if all(group.divides(c, d) for d in slopes.values())),
            None,
        )
        for part in group.parts(equation.constant, slopes[v]) if v is not None else ():
            unit = Affine({u: _quotient(c, slopes[v]) for u, c in slopes.items()}, part)
            yield [self._difference(u, unit, u.slopes[v]) if v in u.slopes else u for u in state]

    def written(self, value: Affine) -> Expr:
        result = value.constant.exact
        for v, times in value.slopes.items():
            result = self.group.multiple(v, times, result)
        return result
