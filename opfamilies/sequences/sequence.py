"""What defines a sequence of polynomials, as plain immutable data."""

from dataclasses import dataclass, replace
from functools import cached_property

from sympy import Eq, Expr, Piecewise, S, Symbol

from ..errors import NoRelation
from ..notation.text import text
from ..variables import n, s, stand_in, x
from .operators import OPERATORS, Operator
from .series import summand_of

# The degree inside a normalising factor; `P(n, x).subs(n, 3)` must not reach in there.
DEGREE = stand_in(n)


@dataclass(frozen=True)
class Definition:
    """A declaration, evaluated at symbols. `series` and `lattice` are in n, k, x, s and those.

    `notation` is how the book writes a member, such as "P^(alpha,beta)(x)". `finite` says that
    only the low degrees are orthogonal. `sample` lies in the range of orthogonality.
    `adaptable` defines the same polynomials with the operator "q", for any q.
    """

    name: str
    notation: str
    parameters: tuple[Symbol, ...]
    series: Expr
    lattice: Expr
    operator_name: str
    q: Expr | None
    finite: bool = False
    sample: tuple[Expr, ...] = ()
    adaptable: "Definition | None" = None

    def __hash__(self) -> int:
        return hash((self.name, self.series))

    @property
    def operator(self) -> Operator:
        return OPERATORS[self.operator_name]

    @property
    def variable(self) -> Symbol:
        """The variable in which the summand is rational."""
        return x if self.lattice == x else s

    @cached_property
    def summand(self) -> Expr:
        return summand_of(self.series).xreplace({x: self.lattice})


@dataclass(frozen=True)
class Monic:
    """The normalisation that makes D^order P_n monic.

    `factor` is in n and the definition's parameters, and holds from the degree `start` on.
    It is None if it has no closed form.
    """

    order: int
    factor: Expr | None
    start: int


@dataclass(frozen=True)
class Sequence:
    """Member n is D^order P_n * scale(n) / sqrt(norm(n)), where P_n may have been made monic."""

    definition: Definition
    values: tuple[Expr, ...]
    order: int = 0
    monic: Monic | None = None
    scale: Expr = S.One
    norm: Expr = S.One

    @property
    def arguments(self) -> dict[Symbol, Expr]:
        return dict(zip(self.definition.parameters, self.values))

    def specialised(self, expr: Expr) -> Expr:
        """An expression in the definition's parameters, with our values put in."""
        return expr.xreplace(self.arguments)

    @property
    def q(self) -> Expr | None:
        return None if self.definition.q is None else self.specialised(self.definition.q)

    @property
    def free_symbols(self) -> set[Symbol]:
        parts = (*self.values, self.scale, self.norm)
        return {v for part in parts for v in part.free_symbols} - {DEGREE}

    @property
    def factor(self) -> Expr:
        """The scale, in n."""
        return self.scale.xreplace({DEGREE: n})

    @property
    def closed_norm(self) -> tuple[Expr, int]:
        """The norm in n, and the degree from which that formula holds."""
        cases = self.norm.args if isinstance(self.norm, Piecewise) else [(self.norm, S.true)]
        start = max((int(v.rhs) + 1 for _, c in cases[:-1] for v in c.atoms(Eq)), default=0)
        return cases[-1][0].xreplace({DEGREE: n}), start

    @property
    def unscaled(self) -> "Sequence":
        return replace(self, scale=S.One, norm=S.One)

    @property
    def generic(self) -> "Sequence":
        return replace(self.unscaled, values=self.definition.parameters)

    @property
    def is_generic(self) -> bool:
        """Whether the values are distinct symbols, so that no special case can arise."""
        return all(v.is_Symbol for v in self.values) and len(set(self.values)) == len(self.values)

    def derivative(self, order: int = 1) -> "Sequence":
        self.require_operator()
        return replace(self, order=self.order + order)

    def require_operator(self) -> Operator:
        if self.definition.operator_name == "none":
            raise NoRelation(
                f"{self} has no lowering operator that takes its summand to a similar term, so it "
                "has no derivative, structure relation or second-order equation"
            )
        return self.definition.operator

    def closed_summand(self) -> Expr:
        """The generic summand with the monic factor, but without D and scale."""
        if self.monic is not None and self.monic.factor is None:
            raise NoRelation(
                f"the leading coefficient of {self} has no closed form that we can derive"
            )
        return self.definition.summand * (self.monic.factor if self.monic else 1)

    def __str__(self) -> str:
        name = f"{self.definition.name}({', '.join(map(text, self.values))})"
        inner = self.monic.order if self.monic else 0
        for order, suffix in ((inner, ".monic()" * bool(self.monic)), (self.order - inner, "")):
            name += f".derivative({order if order > 1 else ''})" * bool(order) + suffix
        name += ".orthonormal()" * (self.norm != 1)
        return name + f".scaled({text(self.factor)})" * (self.scale != 1)
