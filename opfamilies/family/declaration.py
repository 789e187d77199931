"""From what a user writes, a subclass or a bare summand, to a `Definition`."""

import inspect
from dataclasses import replace
from typing import Any, TypeVar

from sympy import Expr, Mul, S, Symbol

from ..caches import cached
from ..errors import LimitExceeded, OpFamiliesError, ParameterError
from ..measures.measure import Orthogonality
from ..proofs.summands import ShiftedMember, Summands
from ..sequences.availability import availability
from ..sequences.expansion import coefficients
from ..sequences.member import NOTATION
from ..sequences.operators import OPERATORS
from ..sequences.polynomials import Definition, PolynomialSequence
from ..sequences.series import Series, with_our_series
from ..sequences.specialisation import specialisation_of
from ..variables import checked_base, exact, k, m, n, s, with_plain, x

_Class = TypeVar("_Class", bound=type)
_OUR_NAMES = {v.name for v in (n, m, k, x, s)}
_EXAMINED: set[type] = set()
# A courtesy: no proof relies on the degrees of the members.
_EXAMINED_DEGREES = 5


def generic_symbol(name: str) -> Symbol:
    """The symbol for a parameter inside a definition, clear of our own variables."""
    return Symbol(name + "_" if name in _OUR_NAMES else name)


@cached(256)
def parameter_names(cls: Any) -> tuple[str, ...]:
    return tuple(inspect.signature(cls.series).parameters)[1:]


def declared(cls: Any, method: str) -> Any:
    """What a method of a declaration returns for the generic parameters."""
    return getattr(cls, method)(object.__new__(cls), *map(generic_symbol, parameter_names(cls)))


@cached(64)
def declared_measures(cls: Any) -> tuple[Orthogonality, ...]:
    cases = declared(cls, "orthogonality")
    return (cases,) if isinstance(cases, Orthogonality) else tuple(cases)


def examined(cls: _Class) -> _Class:
    """Mark a class whose declaration the tests examine, so that not every start-up has to."""
    _EXAMINED.add(cls)
    return cls


@cached(256)
def from_class(cls: Any) -> Definition:
    if cls.series is None:
        raise ParameterError(f"{cls.__name__} declares no series; see Family.from_summand")
    parameters = tuple(map(generic_symbol, parameter_names(cls)))
    series, lattice = declared(cls, "series"), declared(cls, "lattice_map")
    if cls not in _EXAMINED:
        series, lattice = _validated(cls.__name__, series, lattice, parameters)
    found = [f for f in Mul.make_args(series) if isinstance(f, Series)]
    bases = [u.args[3] for u in found if u.args[3] is not S.Zero] or [
        p for p in parameters if p.name == "q"
    ]
    if cls.notation and not NOTATION.match(cls.notation):
        raise ParameterError(f"the notation of {cls.__name__} must be like 'P^(a)(x;b|q)'")
    sample = tuple(exact(v, "a sample parameter") for v in cls.sample)
    q = bases[0] if bases else None
    definition = Definition(
        cls.__name__, cls.notation, parameters, series, lattice, "none", q, cls.finite, sample
    )
    return _with_operator(definition, cls.operator, trusted=cls in _EXAMINED)


def _validated(name: str, series: Any, lattice: Any, parameters: tuple) -> tuple[Expr, Expr]:
    series = with_our_series(with_plain(exact(series, "the series"), (n, k, x, s)))
    lattice, found = with_plain(exact(lattice, "the lattice"), (x, s)), series.atoms(Series)
    stray = (series.free_symbols | lattice.free_symbols) - {*parameters, n, k, x, s}
    if stray:
        raise ParameterError(f"{name} uses {min(map(str, stray))}, which is not a parameter")
    if found and (len(found) > 1 or not found <= set(Mul.make_args(series)) or series.has(k)):
        raise ParameterError(f"{name}.series must be a factor times one series, or a term in k")
    return series, lattice


def from_summand(
    term: Any, q: Any, lattice: Any, operator: str | None, name: str
) -> PolynomialSequence:
    variables = (n, k, x) if lattice is None else (n, k, x, s)
    term = with_plain(exact(term, "the term"), variables)
    lattice = x if lattice is None else with_plain(exact(lattice, "the lattice"), variables)
    if lattice != x and (not lattice.has(s) or lattice.has(n, k, x)):
        raise ParameterError(f"the lattice {lattice} must be a function of s, free of n, k and x")
    if not term.has(x, *lattice.free_symbols & {s}):
        raise ParameterError(f"the term {term} does not involve x (a term in s needs its lattice)")
    q = None if q is None else checked_base(exact(q, "q"))
    if q is not None and q.has(*variables):
        raise ParameterError(f"q = {q} must not involve n, k or x")
    parts = [part for part in (term, lattice, q) if part is not None]
    users = sorted(
        {v for part in parts for v in part.free_symbols} - set(variables),
        key=lambda v: (v == q, str(v)),
    )
    renamed = {v: generic_symbol(v.name) for v in users}
    if len(set(renamed.values())) < len(users):
        raise ParameterError("the term has two different symbols with one name")
    term, lattice = term.xreplace(renamed), lattice.xreplace(renamed)
    q = None if q is None else q.xreplace(renamed)
    definition = Definition(name, "", tuple(renamed.values()), term, lattice, "none", q)
    return PolynomialSequence(_with_operator(definition, operator, trusted=False), tuple(users))


def _with_operator(definition: Definition, operator: str | None, trusted: bool) -> Definition:
    """The definition with its operator, after a look at its first members, unless `trusted`."""
    if operator is not None and operator not in OPERATORS:
        raise ParameterError(
            f"the operator must be one of {', '.join(OPERATORS)}, not {operator!r}"
        )
    if operator is not None and trusted:
        return replace(definition, operator_name=operator)
    _require_degrees(PolynomialSequence(definition, definition.parameters))
    names = (
        [operator] if operator else sorted(OPERATORS, key=lambda name: not OPERATORS[name].needs_q)
    )
    for name in names:
        candidate = replace(definition, operator_name=name)
        if name == "none" or _lowers(candidate):
            return candidate
    raise ParameterError(
        f"the operator {operator!r} does not take this summand to a similar term of lower degree"
    )


def _require_degrees(sequence: PolynomialSequence) -> None:
    end = availability(sequence).end
    for j in range(_EXAMINED_DEGREES if end is None else min(_EXAMINED_DEGREES, end + 1)):
        degree = len(coefficients(specialisation_of(sequence), sequence, j)) - 1
        if degree != j:
            found = "is 0" if degree < 0 else f"has degree {degree}"
            raise ParameterError(f"the sum must be of degree n in x, but at n = {j} it {found}")


def _lowers(definition: Definition) -> bool:
    if definition.operator.needs_q and definition.q is None:
        return False
    lowered = PolynomialSequence(definition, definition.parameters, order=1)
    try:
        Summands([lowered]).term(ShiftedMember(lowered))
        j = min(2, availability(lowered).end or 2)
        return len(coefficients(specialisation_of(lowered), lowered, j)) == j
    except LimitExceeded:
        raise
    except OpFamiliesError:
        return False
