"""What defines a sequence of polynomials, as plain immutable data."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

from sympy import Add, Expr, Mul, Poly, S, Symbol, count_ops, fraction, together

from ..errors import NoRelation, ParameterError
from ..expressions import symbols_in
from ..notation.assembly import multiplied, replaced
from ..notation.text import text
from ..variables import n, s, x
from .normalisation import DEGREE, Monic, Normalisation
from .operators import OPERATORS, Operator
from .series import summand_of

CHANGE = Symbol("slope_"), Symbol("offset_"), Symbol("weight_")


def _laurent_coefficients(expr: Expr) -> dict[int, Expr] | None:
    """For a sum of powers of s, which is what most lattices are. `Poly` is slow to set up."""
    parts: dict[int, list[Expr]] = {}
    for term in _multiplied_out(expr):
        others = [f for f in term if s not in f.free_symbols]
        own = [f.as_base_exp() for f in term if f not in others]
        if not all(base == s and e.is_Integer for base, e in own):
            return None
        parts.setdefault(sum(e.p for _, e in own), []).append(multiplied(*others))
    return {i: total for i, terms in parts.items() if (total := Add(*terms)) != 0}


def _multiplied_out(expr: Expr) -> list[list[Expr]]:
    """The factors of each term."""
    if expr.is_Add:
        return [term for arg in expr.args for term in _multiplied_out(arg)]
    if expr.is_Mul:
        return [sum(terms, []) for terms in product(*map(_multiplied_out, expr.args))]
    return [[expr]]


def _without_step(value: Expr, q: Expr | None) -> Expr:
    """a, for a + 1/2 or a q^2."""
    if value.is_Add:
        return value.as_coeff_Add(rational=True)[1]
    factors = [f for f in Mul.make_args(value) if not _is_power_of(f, q)]
    return factors[0] if len(factors) == 1 else value


def _is_power_of(factor: Expr, q: Expr | None) -> bool:
    base, exponent = factor.as_base_exp()
    return bool(base == q and exponent.is_Rational)


@dataclass(frozen=True)
class Definition:
    """A declaration, evaluated at symbols. `series` and `lattice` are in n, k, x, s and those.

    `notation` is how the book writes a member, such as "P^(alpha,beta)(x)". `finite` says that
    only the low degrees are orthogonal. `sample` lies in the range of orthogonality.
    `adaptable` defines the same polynomials with the operator "q", for any q.
    With a `base`, these are its polynomials at u x + v, and its measure is multiplied by w; those
    three are the last parameters.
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
    base: "Definition | None" = None

    def __hash__(self) -> int:
        return hash((self.name, self.series))

    @property
    def operator(self) -> Operator:
        return OPERATORS[self.operator_name]

    @property
    def variable(self) -> Symbol:
        """The variable in which the summand is rational."""
        return x if self.lattice == x else s

    @property
    def own_parameters(self) -> tuple[Symbol, ...]:
        return (self.base or self).parameters

    @cached_property
    def composed(self) -> "Definition":
        """A difference operator keeps its steps, so its variable becomes the s of a lattice."""
        if self.base is not None:
            return self
        u, v, _ = CHANGE
        if self.variable == x and self.operator.steps is not None:
            series, lattice = self.series.xreplace({x: s}), (s - v) / u
        else:
            series = self.series.xreplace({x: u * x + v})
            lattice = x if self.variable == x else (self.lattice - v) / u
        sample = (
            (*self.sample, S.One, S.Zero, S.One) if len(self.sample) == len(self.parameters) else ()
        )
        changes = {"series": series, "lattice": lattice, "sample": sample, "adaptable": None}
        return replace(self, parameters=(*self.parameters, *CHANGE), base=self, **changes)

    @cached_property
    def lattice_equation(self) -> list[Expr]:
        """The coefficients in s of the equation x(s) = x, highest first."""
        if (parts := _laurent_coefficients(self.lattice)) is not None:
            parts[0] = parts.get(0, S.Zero) - x
            return [parts.get(i, S.Zero) for i in range(max(parts), min(parts) - 1, -1)]
        top, bottom = fraction(together(self.lattice))
        return list(Poly(top - x * bottom, s).all_coeffs())

    @cached_property
    def summand(self) -> Expr:
        return replaced(summand_of(self.series), {x: self.lattice})


@dataclass(frozen=True)
class PolynomialSequence:
    """Member n is D^order P_n, normalised, for a definition at some values of its parameters."""

    definition: Definition
    values: tuple[Expr, ...]
    order: int = 0
    normalisation: Normalisation = Normalisation()

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.definition, self.values, self.order, self.normalisation))

    def __reduce__(self) -> tuple:
        """Without what is cached: a hash does not carry over to another process."""
        return PolynomialSequence, (self.definition, self.values, self.order, self.normalisation)

    @property
    def arguments(self) -> dict[Symbol, Expr]:
        return dict(zip(self.definition.parameters, self.values))

    def specialised(self, expr: Expr) -> Expr:
        """An expression in the definition's parameters, with our values put in."""
        return replaced(expr, self.arguments)

    @cached_property
    def q(self) -> Expr | None:
        return None if self.definition.q is None else self.specialised(self.definition.q)

    @property
    def free_symbols(self) -> set[Symbol]:
        return set(self._symbols)

    @cached_property
    def _symbols(self) -> set[Symbol]:
        return self.normalisation.free_symbols.union(*map(symbols_in, self.values))

    @cached_property
    def moves(self) -> bool:
        """Whether a parameter involves n or x. Such a sequence has members, and no relations."""
        return any(
            v.name in ("n", "x") and type(v) is Symbol for u in self.values for v in u.free_symbols
        )

    def detached(self) -> tuple["PolynomialSequence", dict[Symbol, Symbol]]:
        """With stand-ins for an n or an x in the parameters; and how to undo that."""
        own = {
            v: Symbol(f"{v.name}_moving", **v.assumptions0)
            for u in self.values
            for v in u.free_symbols
            if v.name in ("n", "x")
        }
        values = tuple(value.xreplace(own) for value in self.values)
        scale = self.normalisation.scale.xreplace(own)
        return replace(self, values=values).normalised(scale=scale) if own else self, {
            v: u for u, v in own.items()
        }

    def require_fixed(self) -> "PolynomialSequence":
        for parameter, value in self.arguments.items() if self.moves else ():
            for role, variable in (("degree", n), ("variable", x)):
                if any(v.name == variable.name and type(v) is Symbol for v in value.free_symbols):
                    raise ParameterError(
                        f"{parameter.name.rstrip('_')} = {value} must not involve {variable}, "
                        f"which is the {role}"
                    )
        return self

    @property
    def change(self) -> tuple[Expr, ...]:
        """The u, v and w of a composed definition."""
        return self.values[-3:] if self.definition.base else (S.One, S.Zero, S.One)

    def uncomposed(self, point: Expr) -> tuple["PolynomialSequence", Expr]:
        """The sequence of the base, and the point, at which it has our members."""
        (u, v, _), own, base = self.change, self.normalisation, self.definition.base
        assert base is not None
        scale, monic = own.scale * u**self.order, own.monic
        if monic is not None:
            scale /= u**DEGREE
            plain = {CHANGE[0]: S.One, CHANGE[1]: S.Zero}
            monic = replace(monic, factor=monic.factor and monic.factor.xreplace(plain))
        inner = PolynomialSequence(
            base, self.values[:-3], self.order, replace(own, monic=monic, scale=scale)
        )
        place = u * point + v
        return inner, min(place.expand(), place, key=count_ops) if place.count_ops() < 60 else place

    @property
    def monic(self) -> Monic | None:
        return self.normalisation.monic

    def normalised(self, **changes: Any) -> "PolynomialSequence":
        """The sequence with these parts of its normalisation replaced."""
        return replace(self, normalisation=replace(self.normalisation, **changes))

    @property
    def unscaled(self) -> "PolynomialSequence":
        """Without the scale and the norm, which generic proofs do not know."""
        own = self.normalisation
        return replace(self, normalisation=Normalisation(own.monic)) if own.has_factor else self

    @property
    def plain(self) -> "PolynomialSequence":
        """The members as they are declared."""
        is_plain = not (self.order or self.monic or self.normalisation.has_factor)
        return self if is_plain else PolynomialSequence(self.definition, self.values)

    @property
    def underived(self) -> "PolynomialSequence":
        """Without D."""
        return replace(self, order=0) if self.order else self

    @property
    def generic(self) -> "PolynomialSequence":
        own, parameters = self.unscaled, self.definition.parameters
        return own if own.values == parameters else replace(own, values=parameters)

    @property
    def is_generic(self) -> bool:
        """Whether the values are distinct symbols, so that no special case can arise."""
        return all(v.is_Symbol for v in self.values) and len(set(self.values)) == len(self.values)

    @property
    def is_free(self) -> bool:
        """Whether the values are distinct symbols but for steps, which rule out special cases
        too."""
        q = self.q
        if q is not None and not q.is_Symbol:
            return self.is_generic
        symbols = [_without_step(value, q) for value in self.values]
        return all(v.is_Symbol for v in symbols) and len(set(symbols)) == len(symbols)

    def derivative(self, order: int = 1) -> "PolynomialSequence":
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
        summand = self.definition.summand
        return multiplied(summand, self.monic.factor) if self.monic else summand

    def __str__(self) -> str:
        (u, v, w), own = self.change, self.values[: len(self.definition.own_parameters)]
        name = f"{self.definition.name}({', '.join(map(text, own))})"
        name += f".composed({text(u * x + v)})" * ((u, v) != (1, 0))
        inner = self.monic.order if self.monic else 0
        for order, suffix in ((inner, ".monic()" * bool(self.monic)), (self.order - inner, "")):
            name += f".derivative({order if order > 1 else ''})" * bool(order) + suffix
        name += ".orthonormal()" * self.normalisation.is_orthonormal
        scale = f".scaled({text(self.normalisation.scale_at())})"
        weighted = f" with its weight times {text(w)}" * (w != 1)
        return name + scale * self.normalisation.is_scaled + weighted
