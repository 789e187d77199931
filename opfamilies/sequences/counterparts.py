"""The polynomials that SymPy, Mathematica and Maple have names for. The catalogue lists them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sympy import Basic, Expr, Piecewise, S
from sympy.functions.special.polynomials import OrthogonalPolynomial


@dataclass(frozen=True)
class Counterpart:
    """SymPy's `function`, whose arguments are the degree, `arity` - 2 parameters and the point.

    `member` gives ours from those. `reflected` is the value at a negative degree, from `member`
    and the degree; without it there is none. `own` says that `member` is a plain member of the
    family called `family`. `foreign` is the name in both Mathematica and Maple.
    """

    function: Any
    arity: int
    family: str
    member: Callable[..., Expr]
    foreign: str = ""
    reflected: Callable[[Callable[[Expr], Expr], Expr], Expr] | None = None
    own: bool = True

    @property
    def names(self) -> tuple[str, ...]:
        return self.function.__name__, self.foreign

    def faithful(self, degree: Expr, *rest: Expr) -> Expr:
        """Our members are 0 at negative degrees, and SymPy's are not."""
        member = self.member(degree, *rest)
        if self.reflected is None or all(c >= 0 for c in degree.as_coefficients_dict().values()):
            return member
        below = self.reflected(lambda j: self.member(j, *rest), degree)
        return member if below is S.Zero else Piecewise((member, degree >= 0), (below, True))


COUNTERPARTS: list[Counterpart] = []


def with_our_members(expr: Any, faithful: bool = True) -> Any:
    """SymPy's polynomials as members; unless `faithful`, they become 0 at negative degrees."""
    if not isinstance(expr, Basic) or not expr.has(OrthogonalPolynomial):
        return expr
    if expr.is_Equality:
        return expr.func(*(with_our_members(side, faithful) for side in expr.args), evaluate=False)
    for known in COUNTERPARTS:
        expr = expr.replace(known.function, known.faithful if faithful else known.member)
    return expr
