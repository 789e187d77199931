"""Reading SymPy expressions as terms.

Reading has two passes. The first takes an expression apart, still in SymPy; that shows which
generators the field needs. The second converts the parts.
"""

from collections.abc import Container, Iterable, Sequence
from math import lcm

from sympy import (
    Expr,
    FallingFactorial,
    RisingFactorial,
    S,
    Symbol,
    gamma,
)

from ..algebra.factored import product
from ..algebra.field import Field
from ..bounds import limits
from ..errors import NotHypergeometric, ParameterError, Undefined
from ..expressions import is_finite
from ..qfunctions import qpochhammer
from .atoms import Atom
from .splitting import Parts, Power, Special, Splitter, refusal
from .term import Term


def read_terms(
    expressions: Sequence[Expr],
    indices: Sequence[Symbol],
    q: Expr | None = None,
    also: Iterable[Expr] = (),
    exact: bool = True,
    shifts: Sequence[Symbol] | None = None,
    opaque: Container[Expr] = (),
) -> tuple[Field, list[list[Term]]]:
    """A field, and each expression as a sum of terms in it.

    The field can also read the rational functions in `also`. Every factor must be hypergeometric
    in the indices `shifts`, by default all.
    """
    for expression in expressions:
        if not is_finite(expression):
            raise ParameterError(f"the term {expression} is not finite")
    splitter = Splitter(tuple(indices), q)
    sums = [splitter.split(expression) for expression in expressions]
    needed = [e for summands in sums for parts in summands for e in ingredients(parts, indices)]
    field = Field([*needed, *also], indices, q, exact, opaque)
    wanted = indices if shifts is None else shifts
    return field, [[convert(field, parts, wanted) for parts in summands] for summands in sums]


def terms_in(field: Field, expression: Expr) -> list[Term]:
    """An expression as a sum of terms in a given field. May raise `MissingGenerator`."""
    if not is_finite(expression):
        raise Undefined
    return [
        convert(field, parts, ()) for parts in Splitter(field.indices, field.q).split(expression)
    ]


def _gamma_values(start: Expr, indices: Sequence[Symbol]) -> list[Expr]:
    """The values that Gamma(a + n/3) takes at integers, but for rational factors."""
    parts = start.as_coefficients_dict()
    if all(c.is_Integer and (unit in indices or unit is S.One) for unit, c in parts.items()):
        return []
    rest, form = start.as_independent(*indices, as_Add=True)
    period = lcm(*(c.q for c in form.as_coefficients_dict().values()))
    limits.require("order", period, "the denominator in the argument ", start)
    constant, rest = rest.as_coeff_Add(rational=True)
    arguments = (rest + (constant + S(j) / period) % 1 for j in range(period))
    return [gamma(a) for a in arguments if a != 0]


def ingredients(parts: Parts, indices: Sequence[Symbol]) -> list[Expr]:
    """What a field must hold for the parts to be converted."""
    return [e for part, _, _ in parts for e in _ingredients(part, indices)]


def _ingredients(part: Expr | Special | Power, indices: Sequence[Symbol]) -> list[Expr]:
    if isinstance(part, Special) and part.length is None:
        return [part.start, *_gamma_values(part.start, indices)]
    if isinstance(part, Special):
        return [part.start, part.base or S.One]
    return [part.base] if isinstance(part, Power) else [part]


def length_symbols(expressions: Iterable[Expr]) -> list[Symbol]:
    """The symbols that count the factors of some rising factorial, and so stand for integers."""
    found: set[Symbol] = set()
    for expression in expressions:
        for f in expression.atoms(RisingFactorial, FallingFactorial, qpochhammer):
            terms = f.args[-1].as_coefficients_dict()
            found.update(v for v, c in terms.items() if v.is_Symbol and c.is_Integer)
    return sorted(found, key=str)


def convert(field: Field, parts: Parts, shifts: Sequence[Symbol]) -> Term:
    terms = []
    for part, e, origin in parts:
        try:
            term = _convert_part(field, part) ** e
        except NotHypergeometric:
            index = next(i for i in (*shifts, *field.indices) if i in origin.free_symbols)
            raise refusal(origin, index, field.q) from None
        except Undefined:
            raise Undefined(f"the factor {origin} is not finite") from None
        terms.append((term, origin))
    whole = Term(
        field,
        product(field.ring, (term.rational for term, _ in terms)),
        tuple(atom for term, _ in terms for atom in term.atoms),
        tuple(power for term, _ in terms for power in term.powers),
    )
    for index in shifts if whole.rational else ():
        if not _is_hypergeometric(whole, index):
            culprits = [origin for term, origin in terms if not _is_hypergeometric(term, index)]
            raise refusal(culprits[0], index, field.q)
    return whole


def _is_hypergeometric(term: Term, index: Symbol) -> bool:
    try:
        term.kernel.ratio(index)
    except NotHypergeometric:
        return False
    return True


def _convert_part(field: Field, part: Expr | Special | Power) -> Term:
    if isinstance(part, Power):
        base = field.read(part.base)
        if not base:
            raise NotHypergeometric
        return Term(field, field.one, (), ((base, field.read(part.exponent).fraction()[0]),))
    if not isinstance(part, Special):
        return Term(field, field.read(part))
    start = field.read(part.start)
    length = None if part.length is None else field.read(part.length).fraction()[0]
    step = 0 if part.base is None else field.log_q(field.read(part.base))
    if step is None or (part.base is not None and step == 0):
        raise NotHypergeometric
    if step and not start:
        return Term(field, field.one)
    term = Term(field, field.one)
    if step < 0 and length is not None:
        # (a; 1/p)_l = (a p^(1-l); p)_l, and (1/p; 1/p)_l = (p; p)_l (-1)^l p^(-l(l+1)/2)
        start, step = start * field.shift.power((length - 1) * step), -step
        if part.choose:
            powers = (field.number(-1), length), (field.base**step, length * (length + 1) / 2)
            term = Term(field, field.one, (), powers)
    return term * Term(field, field.one, ((Atom(field, start, length, step, part.choose), 1),))
