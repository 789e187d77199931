"""The public class. It holds a sequence, and delegates all work."""

from collections.abc import Callable, Iterable
from functools import cache
from numbers import Number
from operator import methodcaller
from typing import Any, ClassVar, Self, TypeVar

from sympy import And, Expr, Integer, S, Set

from ..derivers.band import in_terms_of
from ..derivers.connection.coefficients import Connection
from ..derivers.connection.specialised import adapted_if_possible
from ..derivers.equation import Equation, equation
from ..derivers.leading import made_monic
from ..derivers.norm import squared_norm, with_complex_gammas
from ..derivers.structure import (
    StructureRelation,
    first_structure_relation,
    second_structure_relation,
)
from ..derivers.three_term import ThreeTermRecurrence, three_term
from ..errors import NoRelation, ParameterError
from ..formulas.products import Linearization, moments
from ..identities.identity import Identity
from ..measures.measure import Orthogonality, choose, measure_of
from ..notation.latex import latex
from ..numeric.arrays import evaluate_array, vandermonde
from ..numeric.evaluate import evaluate
from ..numeric.gauss import float_rule, rule
from ..numeric.jacobi_matrix import as_numbers
from ..numeric.plot import plot
from ..numeric.requests import (
    degrees_to_plot,
    fixed_nodes,
    number_of_nodes,
    total_mass,
    wants_floats,
)
from ..pickling import Immutable, public
from ..proofs.relation import Relation
from ..sequences.availability import availability, exact_polynomial, require_degree
from ..sequences.member import Member
from ..sequences.polynomials import Definition, PolynomialSequence
from ..sequences.storage import as_data, from_data
from ..variables import exact, n, substitution, whole, x
from . import arguments, declaration, formulas, variants
from .library import LIBRARY

_Kind = TypeVar("_Kind", bound=Relation)


def _sequence_of(other: Any) -> PolynomialSequence:
    if not isinstance(other, Family):
        raise ParameterError(f"expected a family, such as Laguerre(a), and got {other!r}")
    return other._sequence


class Family(Immutable):
    """A sequence of polynomials given by a terminating series. Immutable, hashable, picklable.

    A subclass declares `series`, whose arguments are the parameters, and may declare
    `lattice_map`, `operator`, `notation` and `orthogonality`. All else is derived.

    >>> from opfamilies import hyper, n, x
    >>> class Reversed(Family):
    ...     def series(self, a):
    ...         return hyper([-n], [a + 1], -x)
    >>> Reversed(0).three_term()
    x*P_n(x; 0) = (n + 1)*P_{n+1}(x; 0) - (2*n + 1)*P_n(x; 0) + n*P_{n-1}(x; 0)
    """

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

    _sequence: PolynomialSequence

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        sequence = arguments.validated(
            self._definition(), arguments.bound(type(self), args, kwargs)
        )
        object.__setattr__(self, "_sequence", sequence)

    @classmethod
    def _definition(cls) -> Definition:
        return declaration.from_class(cls)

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

    @staticmethod
    def from_distribution(distribution: Any) -> "Family":
        """The orthonormal family of a frozen `scipy.stats` distribution or a `sympy.stats`
        variable of the Wiener-Askey scheme. Its measure has the total mass 1.

        >>> from sympy.stats import Normal
        >>> Family.from_distribution(Normal("X", 1, 2)).moments(3)
        [1, 1, 5]
        """
        family: Family = LIBRARY.for_distribution(distribution)
        return family._with_mass_1().orthonormal()

    @classmethod
    def _of(cls, sequence: PolynomialSequence) -> Self:
        family = object.__new__(cls)
        object.__setattr__(family, "_sequence", sequence)
        return family

    def _with_values(self, given: dict[str, Expr]) -> Self:
        """The same definition, with some parameters replaced."""
        return self._of(arguments.validated(self._sequence.definition, self.parameters | given))

    def _renormed(self, sequence: PolynomialSequence) -> Self:
        """A variant that is orthonormal again, for its own measure, if we are."""
        if not self._sequence.normalisation.is_orthonormal:
            return self._of(sequence)
        measured = sequence.unscaled.underived
        norm = self._of(measured).orthonormal()._sequence.normalisation.norm
        return self._of(sequence.normalised(norm=norm))

    # A value

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("families are immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("families are immutable")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Family) and self._sequence == other._sequence

    def __hash__(self) -> int:
        return hash(self._sequence)

    def __reduce__(self) -> tuple:
        declared = None if self.series is None else self._definition()
        return object.__new__, (public(type(self)),), as_data(self._sequence, declared)

    def __setstate__(self, data: dict[str, Any]) -> None:
        object.__setattr__(self, "_sequence", from_data(data, self._definition))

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
        own = zip(self._sequence.definition.own_parameters, self._sequence.values)
        return {p.name.rstrip("_"): value for p, value in own}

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

    @property
    def summand(self) -> Expr:
        """The term in n and k whose sum over k >= 0 is member n. On a lattice it is in s.

        If a parameter is called k or s, a `Dummy` of that name takes the place of ours.

        >>> from opfamilies import Charlier
        >>> Charlier().summand
        (-1/a)**k*RisingFactorial(-n, k)*RisingFactorial(-x, k)/factorial(k)
        """
        return variants.summand(self._sequence.require_fixed())

    @property
    def lattice(self) -> Expr:
        """x as a function of s, or x where there is no lattice.

        >>> from opfamilies import Wilson
        >>> Wilson().lattice
        s**2
        """
        return variants.in_users_symbols(self._sequence, self._sequence.definition.lattice)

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
        return self._of(variants.scaled(self._sequence, factor))

    def orthonormal(self) -> Self:
        """The family P_n/sqrt(h_n), whose norms are 1.

        >>> from opfamilies import Hermite
        >>> Hermite().orthonormal().three_term().gamma
        sqrt(2)*sqrt(n)/2
        """
        return self._of(variants.orthonormal(self._sequence, self.mass))

    def derivative(self, order: Any = 1) -> Self:
        """The family whose member n is D^order P_n, for the family's own operator D.

        >>> from opfamilies import Hermite
        >>> Hermite().derivative().polynomial(2)
        8*x
        """
        return self._of(variants.derivative(self._sequence, order))

    def composed(self, point: Any) -> Self:
        """The family whose member n is P_n(point), for a point u x + v. Its weight is w(u x + v).

        An orthonormal family keeps its members, and so its total mass.

        >>> from opfamilies import Legendre, x
        >>> shifted = Legendre().composed(2 * x - 1)
        >>> shifted.polynomial(2), shifted.support, shifted.norm
        (6*x**2 - 6*x + 1, Interval(0, 1), 1/(2*n + 1))
        """
        own, result = (
            self._sequence.normalisation,
            self._of(variants.composed(self._sequence, point)),
        )
        if not own.is_orthonormal:
            return result
        before, after = (self._of(u._sequence.underived).mass for u in (self, result))
        return self._of(
            variants.composed(self._sequence, point, before / after).normalised(norm=own.norm)
        )

    def _with_mass_1(self) -> Self:
        return self._of(variants.composed(self._sequence, x, 1 / self.mass))

    def subs(self, *args: Any, **options: Any) -> Self:
        """The family at other values of its symbols. The arguments are those of SymPy's `subs`.

        >>> from sympy.abc import N, p
        >>> from opfamilies import Krawtchouk
        >>> Krawtchouk(p, N).subs(N, 4).max_degree
        4
        """
        return self._renormed(variants.substituted(self._sequence, substitution(args, options)))

    # Relations

    def _derived(self, deriver: Callable[[PolynomialSequence], _Kind]) -> _Kind:
        """The relation from the deriver that the calling method is named after."""
        return deriver(self._sequence)._admitted()._made_by(methodcaller(deriver.__name__), self)

    def three_term(self) -> ThreeTermRecurrence:
        """x P_n = alpha P_{n+1} + beta P_n + gamma P_{n-1}.

        >>> from opfamilies import Legendre
        >>> Legendre().three_term()
        x*P_n(x) = (n + 1)/(2*n + 1)*P_{n+1}(x) + n/(2*n + 1)*P_{n-1}(x)
        """
        return self._derived(three_term)

    def first_structure_relation(self) -> StructureRelation:
        """sigma(x) D^r P_n = sum of c_j P_{n+j} over j = -r..r, with sigma of least degree.

        >>> from opfamilies import Laguerre
        >>> Laguerre(0).first_structure_relation()
        x*L_n^(0)'(x) = n*L_n^(0)(x) - n*L_{n-1}^(0)(x)
        """
        return self._derived(first_structure_relation)

    def second_structure_relation(self) -> StructureRelation:
        """P_n = sum of c_j D^r P_{n+j} over j = -r..r.

        >>> from opfamilies import Legendre
        >>> Legendre().second_structure_relation().coefficients
        {1: 1/(2*n + 1), 0: 0, -1: -1/(2*n + 1)}
        """
        return self._derived(second_structure_relation)

    def equation(self) -> Equation:
        """The second-order differential, difference or q-difference equation.

        >>> from opfamilies import Legendre
        >>> Legendre().equation()
        (1 - x**2)*P_n''(x) - 2*x*P_n'(x) = -n*(n + 1)*P_n(x)
        """
        return self._derived(equation)

    def in_terms_of(self, other: "Family") -> Relation:
        """P_n = sum of c_j Q_{n+j}, over the shortest band of offsets.

        >>> from opfamilies import Laguerre
        >>> Laguerre(0).in_terms_of(Laguerre(1))
        L_n^(0)(x) = L_n^(1)(x) - L_{n-1}^(1)(x)
        """
        relation = in_terms_of(*adapted_if_possible(self._sequence, _sequence_of(other)))
        return relation._admitted()._made_by(methodcaller("in_terms_of", other), self)

    def parameter_shift(self, *steps: Any, **named: Any) -> Relation:
        """The family with its parameters stepped, in terms of D^r of this one.

        A step adds 1 to a parameter, or multiplies it by q, whichever the parameter takes. Steps
        that are left out are 0. The normalisation is kept.

        >>> from opfamilies import Laguerre
        >>> Laguerre(0).parameter_shift(1)
        L_n^(1)(x) = -L_{n+1}^(0)'(x)
        """
        relation = in_terms_of(*self._shift_pair(steps, named))
        return relation._admitted()._made_by(methodcaller("parameter_shift", *steps, **named), self)

    def _shift_pair(
        self, steps: tuple, named: dict[str, Any]
    ) -> tuple[PolynomialSequence, PolynomialSequence]:
        sequence = self._sequence
        lowered = sequence.derivative(sequence.require_operator().order)
        moved = variants.with_steps(sequence, steps, named, lambda plain: self._of(plain).mass)
        return moved, lowered

    def connection(self, other: "Family") -> Connection:
        """The coefficients C_m(n) in P_n = sum over m of C_m(n) Q_m.

        >>> from opfamilies import Hermite, Monomials
        >>> Hermite().connection(Monomials()).coefficient(4, 2)
        -48
        """
        return Connection(self._sequence.require_fixed(), _sequence_of(other).require_fixed())

    def forward_shift(self) -> Relation:
        """D P_n as one member of the family with other parameters.

        >>> from opfamilies import Laguerre
        >>> Laguerre(0).forward_shift()
        L_n^(0)'(x) = -L_{n-1}^(1)(x)
        """
        return self._derived(formulas.forward_shift)

    def backward_shift(self) -> Relation:
        """The operator of the first order that undoes the forward shift.

        >>> from opfamilies import Hermite
        >>> Hermite().backward_shift()
        H_n'(x) - 2*x*H_n(x) = -H_{n+1}(x)
        """
        return self._derived(formulas.backward_shift)

    # Identities

    def rodrigues(self) -> Identity:
        """w P_n as a derivative of order n. A difference of that order is written as a sum.

        >>> from opfamilies import Hermite
        >>> Hermite().rodrigues()
        exp(-x**2)*H_n(x) = (-1)**n*Derivative(exp(-x**2), (x, n))
        """
        return formulas.rodrigues_formula(self._sequence)._made_by(methodcaller("rodrigues"), self)

    def christoffel_darboux(self) -> Identity:
        """The sum of P_k(x) P_k(y)/h_k for k <= n, with the norms divided by the total mass.

        >>> from opfamilies import ChebyshevU
        >>> ChebyshevU().christoffel_darboux().as_equation().lhs
        Sum(U_k(x)*U_k(y), (k, 0, n))
        """
        found = formulas.christoffel_darboux(self._sequence)
        return found._made_by(methodcaller("christoffel_darboux"), self)

    def special_values(self) -> list[Identity]:
        """The values at the ends of the support and the like, where they have closed forms.

        >>> from opfamilies import Laguerre
        >>> Laguerre().special_values()
        [L_n^(alpha)(0) = binomial(n + alpha, n)]
        """
        return formulas.handed_out(formulas.special_values(self._sequence), self, "special_values")

    def generating_functions(self) -> list[Identity]:
        """Those that the catalogue states, then the one with an equation of the first order in t.

        >>> from opfamilies import Hermite
        >>> Hermite().generating_functions()[-1]
        exp(2*t*x - t**2) = Sum(t**n*H_n(x)/factorial(n), (n, 0, oo))
        """
        found = formulas.generating_functions(self._sequence)
        return formulas.handed_out(found, self, "generating_functions")

    def limit_relations(self) -> list[Identity]:
        """The stated limits and special cases that lead from the family, then those that lead to
        it. They are in the book's normalisation, and at our values where those can stay fixed.

        >>> from opfamilies import Charlier
        >>> Charlier().limit_relations()[0].stated_in
        'KLS 9.14.12'
        """
        return formulas.handed_out(
            LIBRARY.stated("limits", self._sequence), self, "limit_relations"
        )

    def interrelations(self) -> list[Identity]:
        """The stated dualities, changes of base and other relations with families, likewise.

        >>> from opfamilies import Krawtchouk
        >>> Krawtchouk().interrelations()[0]
        K_n(m; p, N) = K_m(n; p, N)
        """
        found = LIBRARY.stated("interrelations", self._sequence)
        return formulas.handed_out(found, self, "interrelations")

    def linearization(self) -> Linearization:
        """The coefficients c_j in P_m P_n = sum over j of c_j P_j.

        >>> from opfamilies import Legendre
        >>> Legendre().linearization().coefficient(1, 1, 2)
        2/3
        """
        return Linearization(
            self, lambda: next(iter(LIBRARY.stated("linearization", self._sequence)), None)
        )

    # Orthogonality

    def _cases(self) -> list[Orthogonality]:
        """The declared measures, in the generic parameters."""
        self._sequence.require_fixed()
        if not self._has_measure():
            raise NoRelation(f"{self} declares no weight")
        cases = list(declaration.declared_measures(self.__class__))
        rising = not self._sequence.change[0].is_negative
        return (
            [case.composed(rising) for case in cases] if self._sequence.definition.base else cases
        )

    def _has_measure(self) -> bool:
        cls, sequence = type(self), self._sequence
        return (
            cls.orthogonality is not None
            and not sequence.order
            and (sequence.definition.base or sequence.definition) == cls._definition()
        )

    def _declared_measure(self) -> Orthogonality | None:
        return self.measure if self._has_measure() else None

    @property
    def measure(self) -> Orthogonality:
        """The orthogonality measure in full. Outside `conditions` it raises `ParameterError`.

        >>> from opfamilies import StieltjesWigert
        >>> StieltjesWigert().measure.indeterminate
        True
        """
        return measure_of(self._cases(), self._sequence)

    @property
    def conditions(self) -> Any:
        """The SymPy condition under which the family is orthogonal with respect to `weight`.

        >>> from opfamilies import Jacobi
        >>> Jacobi().conditions, Jacobi(-2, 0).conditions
        ((alpha > -1) & (beta > -1), False)
        """
        case, _ = choose(self._cases(), self._sequence)
        return And(*case.verdicts(self._sequence))

    @property
    def weight(self) -> Expr:
        """The density in x, or the mass at x. On a discrete lattice it is in the index k.

        >>> from opfamilies import Charlier, Hermite
        >>> Hermite().weight, Charlier().weight
        (exp(-x**2), a**x/factorial(x))
        """
        return self.measure.weight

    @property
    def support(self) -> Set:
        """The set of x on which the measure lives.

        >>> from opfamilies import Krawtchouk, Legendre
        >>> Legendre().support, Krawtchouk(0.5, 4).support
        (Interval(-1, 1), Range(0, 5, 1))
        """
        return self.measure.support

    @property
    def mass(self) -> Expr:
        """The total mass of the measure.

        >>> from opfamilies import Hermite
        >>> Hermite().mass
        sqrt(pi)
        """
        return self.measure.mass

    @property
    def norm(self) -> Expr:
        """h_n, the squared norm, derived from the recurrence and the mass.

        >>> from opfamilies import Hermite
        >>> Hermite().norm
        2**n*sqrt(pi)*factorial(n)
        """
        own = self._sequence.normalisation
        if own.is_orthonormal:
            return own.scale_at() ** 2
        return with_complex_gammas(squared_norm(self._sequence, self.mass))

    def moments(self, j: Any) -> list[Expr]:
        """The first `j` moments of the measure over its mass, from the recurrence.

        >>> from opfamilies import Charlier
        >>> Charlier().moments(3)
        [1, a, a*(a + 1)]
        """
        count = whole(j, "the number of moments")
        if count < 0:
            raise ParameterError(f"the number of moments must not be negative, and is {count}")
        declared = self._declared_measure()
        if declared is not None and (count - 1 >= declared.moments) is S.true:
            raise ParameterError(f"{self} has moments only below degree {declared.moments}")
        return moments(self._sequence.require_fixed(), count)

    # Numbers

    def evaluate(self, j: Any, point: Any) -> Any:
        """Member `j` at a number, right to `mpmath.mp.dps`; at an array or a list, a NumPy array.

        >>> from opfamilies import Jacobi
        >>> Jacobi(-2, -2).evaluate(5, 0.5)
        mpf('0.052734375')
        """
        degree = whole(j, "the degree")
        many = isinstance(point, list | tuple | range) or hasattr(point, "__array__")
        if many and not isinstance(point, Number | Expr):
            return evaluate_array(self._sequence, degree, point)
        return evaluate(self._sequence, degree, point)

    def vandermonde(self, j: Any, points: Any) -> Any:
        """The members of degrees 0..j at the points, along a last axis, as a NumPy array.

        >>> from opfamilies import Legendre
        >>> Legendre().vandermonde(2, [0, 0.5]).tolist()
        [[1.0, 0.0, -0.5], [1.0, 0.5, -0.125]]
        """
        return vandermonde(self._sequence, whole(j, "the degree"), points)

    def zeros(self, j: Any, *, dtype: Any = None) -> Any:
        """The zeros of member `j`, ascending: a list right to `mpmath.mp.dps`, or with
        `dtype=float` a NumPy array.

        >>> from opfamilies import Hermite
        >>> [float(z) for z in Hermite().zeros(3)]
        [-1.224744871391589, 0.0, 1.224744871391589]
        """
        sequence, degree, floats = self._sequence, whole(j, "the degree"), wants_floats(dtype)
        require_degree(sequence, degree)
        size = number_of_nodes(sequence, self._declared_measure, degree - sequence.order, 0, floats)
        if floats:
            return float_rule(sequence.unscaled, size, None)[0]
        return rule(sequence.unscaled, size, None)[0] if size else []

    def _rule(
        self, j: Any, normalized: bool, floats: bool = False, fixed: int = 0
    ) -> tuple[PolynomialSequence, int, Expr]:
        """What a rule is made from: the sequence, the number of nodes and the total mass."""
        sequence, measure = self._sequence, cache(self._declared_measure)
        size = number_of_nodes(sequence, measure, j, max(fixed, 1), floats, fixed)
        return sequence.unscaled, size, total_mass(sequence, measure, normalized)

    def gauss(
        self, j: Any, normalized: bool = False, *, fixed: Any = (), dtype: Any = None
    ) -> tuple[Any, Any]:
        """The nodes and weights of the `j`-point Gauss rule, each right to `mpmath.mp.dps`.

        The weights add up to the total mass, or to 1 if `normalized`. With one or two `fixed`
        nodes among the j, it is Radau's or Lobatto's rule. With `dtype=float` both are NumPy
        arrays, with a relative error under 1e-14.

        >>> from opfamilies import Charlier, Legendre
        >>> Charlier(2).gauss(2, normalized=True)
        ([mpf('1.0'), mpf('4.0')], [mpf('0.66666666666666663'), mpf('0.33333333333333331')])
        >>> Legendre().gauss(3, fixed=(-1, 1), dtype=float)
        (array([-1., 0., 1.]), array([0.33333333, 1.33333333, 0.33333333]))
        """
        floats, nodes = wants_floats(dtype), fixed_nodes(fixed)
        return (float_rule if floats else rule)(
            *self._rule(j, normalized, floats, len(nodes)), nodes
        )

    def recurrence_coefficients(
        self, j: Any, normalized: bool = False
    ) -> tuple[list[Any], list[Any]]:
        """The first `j` numbers a_i and b_i in p_(i+1) = (x - a_i) p_i - b_i p_(i-1), p monic.

        As in Gautschi's codes, b_0 is the total mass, or 1 if `normalized`.

        >>> from opfamilies import Laguerre
        >>> [[int(c) for c in row] for row in Laguerre(0).recurrence_coefficients(3)]
        [[1, 3, 5], [1, 1, 4]]
        """
        return as_numbers(*self._rule(j, normalized))

    def plot(self, degrees: Iterable[Any] | Any = range(5), ax: Any = None) -> Any:
        """Plot the members of the given degrees, on `ax` or on new Matplotlib axes.

        >>> from opfamilies import Legendre
        >>> len(Legendre().plot(range(4)).lines)
        4
        """
        wanted = degrees_to_plot(self._sequence, degrees)
        in_range = self._has_measure() and self.conditions is not S.false
        return plot(self._sequence, self.measure if in_range else None, wanted, ax)
