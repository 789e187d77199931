"""From the first polynomials: the rational functions that their coefficients suggest."""

from collections.abc import Iterator
from itertools import accumulate

from sympy import Add, Expr, S, Symbol

from ..algebra.factored import cleared
from ..algebra.field import Field
from ..algebra.nullspace import null_space
from ..errors import Undefined
from ..formulas.linear_factors import LinearFactors, tidy
from ..notation.factored import to_sympy
from .variable import Coefficients, z


def interpolated(places: list[Expr], values: list[Expr]) -> Expr | None:
    """The rational function of least degrees through the points, if one point is to spare."""
    field = Field([*places, *values], radicals=True)
    points = [(field.read(t), field.read(y)) for t, y in zip(places, values)]
    for total in range(len(points) - 1):
        for below in range(total + 1):
            top = range(total - below + 1)
            rows = [
                cleared([*(t**i for i in top), *(-y * t**i for i in range(below + 1))])[1]
                for t, y in points
            ]
            for vector in null_space(field.ring, rows, total + 2):
                parts = [to_sympy(field, c, trigonometric=False) for c in vector]
                over, under = (
                    Add(*(c * z**i for i, c in enumerate(u)))
                    for u in (parts[: len(top)], parts[len(top) :])
                )
                if all(tidy(under.xreplace({z: t})) != 0 for t in places):
                    return tidy(over / under)
    return None


def guesses(data: list[tuple[Expr, Expr]]) -> Iterator[Coefficients]:
    """`data` are b_j and lambda_j from j = 0 on. The sum of the b_j is simpler than they are, and
    its pole shows those of lambda_n. The first values may be exceptional."""
    sums = list(accumulate((b for b, _ in data), initial=S.Zero))
    bases: list[Symbol | None] = [
        None,
        *sorted(
            {v for pair in data for u in pair for v in u.free_symbols}, key=lambda v: v.name != "q"
        )[:1],
    ]
    for q, skip in ((q, skip) for skip in (0, 1) for q in bases):
        places = [S(j) if q is None else q**j for j in range(len(sums))]
        total = interpolated(places[skip:], sums[skip:])
        if total is None:
            continue
        middle = tidy(total.xreplace({z: z + 1 if q is None else q * z}) - total)
        for below in dict.fromkeys([_poles(total, q), S.One]):
            try:
                values = [tidy(lam * below.xreplace({z: t})) for t, (_, lam) in zip(places, data)]
            except Undefined:
                continue
            product = interpolated(places[2 * skip : -1], values[2 * skip :])
            if product is not None and product != 0:
                yield Coefficients(middle, product / below, q)


def _poles(total: Expr, q: Expr | None) -> Expr:
    """A pole at n = c gives lambda_n a double one there, and simple ones at c - 1/2 and c + 1/2."""
    below = tidy(total).as_numer_denom()[1]
    if q is not None:
        below = tidy(below / z ** LinearFactors.of(below, z).roots.get(S.Zero, 0)).expand()
    halves = [z + h if q is None else z * q**h for h in (S.Half, -S.Half)]
    return (
        below**2 * below.xreplace({z: halves[0]}) * below.xreplace({z: halves[1]})
        if below.has(z)
        else S.One
    )
