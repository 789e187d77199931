"""How the members of a sequence are normalised."""

from dataclasses import dataclass

from sympy import Eq, Expr, Piecewise, S, Symbol, sqrt

from ..variables import n, stand_in

# The degree inside a normalising factor; `P(n, x).subs(n, 3)` must not reach in there.
DEGREE = stand_in(n)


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
class Normalisation:
    """Member n is made monic if `monic` says so, then multiplied by scale(n)/sqrt(norm(n)).

    Generic proofs know only `monic`. The scale and the norm are in the user's symbols and `DEGREE`.

    >>> Normalisation(scale=2**DEGREE, norm=DEGREE + 1).multiplier(3)
    4
    """

    monic: Monic | None = None
    scale: Expr = S.One
    norm: Expr = S.One

    @property
    def is_scaled(self) -> bool:
        return self.scale is not S.One

    @property
    def is_orthonormal(self) -> bool:
        return self.norm is not S.One

    @property
    def has_factor(self) -> bool:
        return self.is_scaled or self.is_orthonormal

    @property
    def free_symbols(self) -> set[Symbol]:
        if not self.has_factor:
            return set()
        return set(self.scale.free_symbols | self.norm.free_symbols) - {DEGREE}

    def scale_at(self, degree: Expr | int = n) -> Expr:
        return self.scale.xreplace({DEGREE: S(degree)}) if self.is_scaled else S.One

    def norm_at(self, degree: Expr | int = n) -> Expr:
        return self.norm.xreplace({DEGREE: S(degree)})

    def multiplier(self, degree: Expr | int = n) -> Expr:
        return self.scale_at(degree) / sqrt(self.norm_at(degree))

    @property
    def closed_norm(self) -> tuple[Expr, int]:
        """The norm in n, and the degree from which that formula holds."""
        cases = self.norm.args if isinstance(self.norm, Piecewise) else [(self.norm, S.true)]
        start = max((int(v.rhs) + 1 for _, c in cases[:-1] for v in c.atoms(Eq)), default=0)
        return cases[-1][0].xreplace({DEGREE: n}), start

    @property
    def accent(self) -> str:
        """What marks the letter of a member."""
        if self.is_scaled or (self.monic and self.monic.order):
            return "tilde"
        return "bar" if self.is_orthonormal else "hat" if self.monic else ""
