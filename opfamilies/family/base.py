"""A family as a value: its parameters, its members and its normalisations."""

from dataclasses import replace
from typing import Any, ClassVar, Self

from sympy import Eq, Expr, Integer, Piecewise, S, Symbol, nan, sqrt, zoo

from ..bounds import limits
from ..caches import cached
from ..errors import NotHypergeometric, ParameterError
from ..notation.latex import latex
from ..relations.derivation import Derivation, Piece
from ..relations.leading import made_monic
from ..sequences.availability import availability, exact_polynomial, require_nondegenerate
from ..sequences.member import Member
from ..sequences.sequence import DEGREE, Definition, Sequence
from ..sequences.setting import setting_of
from ..variables import checked_base, exact, k, n, s, unless_taken, whole, with_plain, x
from . import declaration


@cached(256)
def _definition_of(cls: type) -> Definition:
    return declaration.from_class(cls)


def _validated(definition: Definition, values: dict[str, Expr]) -> Sequence:
    for name, value in values.items():
        for role, variable in (("degree", n), ("variable", x)):
            if any(v.name == variable.name for v in value.free_symbols):
                raise ParameterError(
                    f"{name} = {value} must not involve {variable}, which is the {role}"
                )
        if value.has(nan, zoo, S.Infinity, S.NegativeInfinity):
            raise ParameterError(f"{name} must be finite, not {value}")
    sequence = Sequence(definition, tuple(values.values()))
    if sequence.q is not None:
        checked_base(sequence.q)
    require_nondegenerate(sequence)
    return sequence


def _rebuilt(cls: type, sequence: Sequence) -> Any:
    family: Any = object.__new__(cls)
    object.__setattr__(family, "_sequence", sequence)
    return family


class FamilyBase:
    """What a declaration states, and what needs no derivation. See `Family`."""

    operator: ClassVar[str | None] = None
    notation: ClassVar[str] = ""
    title: ClassVar[str] = ""
    section: ClassVar[str] = ""
    source: ClassVar[str] = ""
    aliases: ClassVar[tuple[str, ...]] = ()
    sample: ClassVar[tuple[Any, ...]] = ()
    finite: ClassVar[bool] = False

    # Declarations name their own parameters, so these hooks have no common signature.
    series: ClassVar[Any] = None
    orthogonality: ClassVar[Any] = None
    lattice_map: ClassVar[Any] = staticmethod(lambda *parameters: x)

    _sequence: Sequence

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        object.__setattr__(
            self, "_sequence", _validated(self._definition(), self._bound(args, kwargs))
        )

    @classmethod
    def _definition(cls) -> Definition:
        if cls.series is None:
            raise ParameterError(f"{cls.__name__} declares no series; see Family.from_summand")
        return _definition_of(cls)

    @classmethod
    def _bound(cls, args: tuple, kwargs: dict[str, Any]) -> dict[str, Expr]:
        names = declaration.parameter_names(cls)
        signature = f"{cls.__name__}({', '.join(names)})"
        if len(args) > len(names):
            raise ParameterError(
                f"{signature} has {len(names)} parameters, and was given {len(args)}"
            )
        given = dict(zip(names, args))
        for name, value in kwargs.items():
            name = "lam" if name == "lambda" and "lam" in names else name
            if name not in names or name in given:
                raise ParameterError(
                    f"{signature}: {name} is {'given twice' if name in given else 'unknown'}"
                )
            given[name] = value
        return {name: exact(given[name], name) if name in given else Symbol(name) for name in names}

    @classmethod
    def from_summand(
        cls, term: Any, q: Any = None, lattice: Any = None, operator: str | None = None
    ) -> Self:
        """The family whose member n is the sum over k >= 0 of `term`, which must terminate.

        The term is in n, k and x, or in s if `lattice` gives x(s). Its other symbols are the
        parameters, in alphabetical order with q last. The operator is inferred unless it is named.

        >>> from sympy import binomial
        >>> from opfamilies import Family, k, n, x
        >>> Family.from_summand(binomial(n, k) * binomial(n + k, k) * ((x - 1) / 2)**k).three_term()
        x*P_n(x) = (n + 1)/(2*n + 1)*P_{n+1}(x) + n/(2*n + 1)*P_{n-1}(x)
        """
        return cls._of(declaration.from_summand(term, q, lattice, operator, "Family"))

    @classmethod
    def _of(cls, sequence: Sequence) -> Self:
        return _rebuilt(cls, sequence)

    def _with_values(self, given: dict[str, Expr]) -> Self:
        """The same definition, with some parameters replaced."""
        return self._of(_validated(self._sequence.definition, self.parameters | given))

    # A value

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("families are immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("families are immutable")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FamilyBase) and self._sequence == other._sequence

    def __hash__(self) -> int:
        return hash(self._sequence)

    def __reduce__(self) -> tuple:
        return _rebuilt, (type(self), self._sequence)

    def __repr__(self) -> str:
        return str(self._sequence)

    def _repr_latex_(self) -> str:
        return f"${latex(self(n, x))}$"

    @property
    def parameters(self) -> dict[str, Expr]:
        """The values of the parameters, by name.

        >>> from opfamilies import Jacobi
        >>> Jacobi(0.5).parameters
        {'alpha': 1/2, 'beta': beta}
        """
        return {p.name.rstrip("_"): value for p, value in self._sequence.arguments.items()}

    @property
    def max_degree(self) -> int | None:
        """The degree at which the family ends, or None.

        >>> from opfamilies import Krawtchouk
        >>> Krawtchouk(0.5, 7).max_degree
        7
        """
        return availability(self._sequence).end

    # Members

    def __call__(self, degree: Any, point: Any = x) -> Expr:
        """The member as a SymPy object; `.doit()` expands it once the degree is an integer.

        >>> from opfamilies import Legendre, n, x
        >>> member = Legendre()(n + 1, x)
        >>> member, member.subs(n, 1).doit()
        (P_{n+1}(x), 3*x**2/2 - 1/2)
        """
        index = exact(degree, "the degree")
        if index.is_number:
            index = Integer(whole(index, "the degree"))
        return Member.of(self._sequence, index, exact(point, "the point"))

    def polynomial(self, j: Any) -> Expr:
        """The exact polynomial of degree `j` in x. Negative degrees are 0.

        >>> from opfamilies import Laguerre
        >>> Laguerre(-2).polynomial(3)
        -x**3/6 + x**2/2
        """
        return exact_polynomial(self._sequence, whole(j, "the degree"))

    def _in_users_symbols(self, expr: Expr) -> Expr:
        sequence = self._sequence
        renamed = {v: unless_taken(v, sequence.free_symbols) for v in (k, s)}
        return expr.xreplace(renamed | sequence.arguments)

    @property
    def summand(self) -> Expr:
        """The term in n and k whose sum over k >= 0 is member n. On a lattice it is in s.

        If a parameter is called k or s, a `Dummy` of that name takes the place of ours.

        >>> from opfamilies import Charlier
        >>> Charlier().summand
        (-1/a)**k*RisingFactorial(-n, k)*RisingFactorial(-x, k)/factorial(k)
        """
        sequence = self._sequence
        generic = sequence.generic
        term = (
            Derivation([generic]).term(Piece(generic)).to_sympy()
            if sequence.order
            else generic.closed_summand()
        )
        term = self._in_users_symbols(term.doit(deep=True))
        if term.has(nan, zoo):
            raise ParameterError(f"the series of {self} is singular; its members are limits")
        return (
            term
            * self._low_degree_correction()
            * sequence.factor
            / sqrt(sequence.norm.xreplace({DEGREE: n}))
        )

    def _low_degree_correction(self) -> Expr:
        """The closed factor of `monic` can miss the lowest degrees, as 2^(1-n) does for T_0."""
        sequence, monic = self._sequence, self._sequence.monic
        if monic is None or monic.start <= monic.order:
            return S.One
        plain, factor = (
            replace(sequence.unscaled, monic=None, order=monic.order),
            sequence.specialised(monic.factor),
        )
        leads = {
            j: exact_polynomial(plain, j).coeff(x, j - monic.order)
            for j in range(monic.order, monic.start)
        }
        return Piecewise(
            *((1 / (c * factor.subs(n, j)), Eq(n, j)) for j, c in leads.items()), (1, True)
        )

    @property
    def lattice(self) -> Expr:
        """x as a function of s, or x where there is no lattice.

        >>> from opfamilies import Wilson
        >>> Wilson().lattice
        s**2
        """
        return self._in_users_symbols(self._sequence.definition.lattice)

    # Other normalisations

    def monic(self) -> Self:
        """The family with leading coefficients 1.

        >>> from opfamilies import Hermite
        >>> Hermite().monic().polynomial(2)
        x**2 - 1/2
        """
        return self._of(made_monic(self._sequence))

    def scaled(self, factor: Any) -> Self:
        """The family with member n multiplied by `factor`, which is (q-)hypergeometric in n.

        >>> from sympy import factorial
        >>> from opfamilies import Laguerre, n
        >>> Laguerre(0).scaled(factorial(n)).three_term().gamma
        -n**2
        """
        given = with_plain(exact(factor, "the factor"), (n, x))
        if (
            given == 0
            or given.has(x)
            or (given.has(k, s) and not given.free_symbols & {k, s} <= self._sequence.free_symbols)
        ):
            raise ParameterError(f"the factor {given} must be nonzero, and free of x, k and s")
        sequence = replace(self._sequence, scale=self._sequence.scale * given.xreplace({n: DEGREE}))
        setting_of(sequence).term(sequence.factor).ratio(n)
        if availability(sequence).end == -1:
            raise NotHypergeometric(f"the factor {given} is 0 or undefined at every degree")
        return self._of(sequence)

    def derivative(self, order: Any = 1) -> Self:
        """The family whose member n is D^order P_n, for the family's own operator D.

        >>> from opfamilies import Hermite
        >>> Hermite().derivative().polynomial(2)
        8*x
        """
        times = whole(order, "the order")
        if times < 0:
            raise ParameterError(f"the order must not be negative, and is {times}")
        limits.require("order", self._sequence.order + times, "the order of the derivative")
        return self._of(self._sequence.derivative(times)) if times else self
