"""Gosper's algorithm, Zeilberger's, and the extension of Chen, Hou and Mu."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from operator import itemgetter
from typing import Any

from sympy import Expr, Mul, S, Symbol

from ..algebra.extension import lowest_terms, rationalised
from ..algebra.factored import common_factor
from ..algebra.ring import number, rational_content
from ..bounds import limits
from ..errors import NoRelation, ParameterError
from ..notation.factored import to_sympy
from ..pickling import Immutable, Reference, call_of
from ..telescoping.problem import Problem, Solution
from ..telescoping.screening import dimension
from ..telescoping.solver import solve
from ..terms.products import tidied
from ..terms.reader import length_symbols, read_terms
from ..terms.similarity import merged
from ..terms.term import Term
from ..variables import checked_base, exact, whole


class Telescoper(Immutable):
    """Coefficients a_i and a certificate R with sum of a_i f_i(k) = g(k+1) - g(k), g = R f_1.

    >>> from sympy import binomial
    >>> from opfamilies import k, n
    >>> found = zeilberger(binomial(n, k), n, k)
    >>> found.order, found.coefficients, found.certificate, found.verify()
    (1, (-2, 1), k/(k - n - 1), True)
    """

    def __init__(self, solution: Solution, recipe: tuple) -> None:
        self._solution, self._recipe = solution, recipe
        pairs = zip(solution.coefficients, solution.problem.outside)
        self.coefficients: tuple[Expr, ...] = tuple(tidied(u**-1 * a).to_sympy() for a, u in pairs)
        self.order: int = len(self.coefficients) - 1

    @cached_property
    def certificate(self) -> Expr:
        """R. It is often large and seldom wanted, so it is converted when first asked for."""
        problem = self._solution.problem
        field = problem.field
        return to_sympy(
            field, lowest_terms(field, self._solution.certificate / problem.multiples[0])
        )

    def verify(self) -> bool:
        """Check the identity again, exactly."""
        return self._solution.telescopes()

    def __reduce__(self) -> tuple:
        """FLINT's objects cannot be pickled, so the call is, and loading solves again."""
        return self._recipe

    def __repr__(self) -> str:
        return f"Telescoper(coefficients={self.coefficients})"


def extended_zeilberger(
    terms: Sequence[Any], k: Symbol, free_of: Iterable[Symbol] = (), q: Any = None
) -> list[Telescoper]:
    """A basis of all telescoping combinations of similar terms, with coefficients free of `k`
    and of the symbols `free_of`.

    >>> from sympy import factorial, rf
    >>> from opfamilies import k, n, x
    >>> H = (2 * x)**n * rf(-n / 2, k) * rf((1 - n) / 2, k) / factorial(k) * (-1 / x**2)**k
    >>> terms = [x * H, H.subs(n, n + 1), H, H.subs(n, n - 1)]
    >>> extended_zeilberger(terms, k, free_of=[x])
    [Telescoper(coefficients=(2, -1, 0, -2*n))]
    """
    free_of = (free_of,) if isinstance(free_of, Symbol) else tuple(free_of)
    require_symbols(k, *free_of)
    if isinstance(terms, Expr) or not (terms := list(terms)):
        raise ParameterError("terms must be a list of at least one term")
    limits.require("order", len(terms) - 1, "the number of terms less one")
    read = _read([exact(term, "a term") for term in terms], k, q)
    if not read[0].rational:
        raise ParameterError("the first term is 0, so no certificate can be a multiple of it")
    read = [term if term.rational else read[0] * term.rational for term in read]
    solutions, call = (
        solve(Problem.of(read, k, free_of)),
        Reference(*call_of(extended_zeilberger, terms, k, free_of, q)),
    )
    return [Telescoper(_primitive(s, 0), (itemgetter(i), (call,))) for i, s in enumerate(solutions)]


def zeilberger(term: Any, n: Symbol, k: Symbol, q: Any = None, max_order: int = 6) -> Telescoper:
    """The telescoper of least order for the terms f_i = term(n + i), i = 0..order.

    It is a statement about terms. For the recurrence of a sum, use `sum_recurrence`.

    >>> from sympy import binomial
    >>> from opfamilies import k, n
    >>> zeilberger(binomial(n, k)**2, n, k)
    Telescoper(coefficients=(-2*(2*n + 1), n + 1))
    """
    require_symbols(n, k)
    _, [summands] = read_terms([exact(term, "the term")], [k, n], base_of(q, n, k))
    solution = least_telescoper(merged(summands, k), n, k, max_order)
    return Telescoper(solution, call_of(zeilberger, term, n, k, q, max_order))


def gosper(term: Any, k: Symbol, q: Any = None) -> Expr | None:
    """A hypergeometric g with g(k+1) - g(k) = term, or None if there is none.

    >>> from sympy import factorial
    >>> from opfamilies import k
    >>> gosper(k * factorial(k), k), gosper(1 / k, k)
    (factorial(k), None)
    """
    require_symbols(k)
    expression = exact(term, "the term")
    [f] = _read([expression], k, q)
    if not f.rational:
        return S.Zero
    problem = Problem.of([f], k)
    solutions = solve(problem) if dimension(problem) else []
    if not solutions:
        return None
    g = f.kernel * lowest_terms(f.field, solutions[0].certificate)
    return _in_users_words(g, expression, k)


def _in_users_words(g: Term, expression: Expr, k: Symbol) -> Expr:
    """g with the special functions as the user wrote them, if the term is a plain product."""
    special = Mul(*(f for f in Mul.make_args(expression) if not f.is_rational_function(k)))
    if any(
        f.as_base_exp()[0].is_Add and f.as_base_exp()[1].is_Integer for f in Mul.make_args(special)
    ):
        return g.to_sympy()
    field = g.field
    other, [[kept]] = read_terms([special], field.indices, field.q, shifts=())
    return to_sympy(field, g.rational / field.read(to_sympy(other, kept.rational))) * special


def least_telescoper(term: Term, n: Symbol, k: Symbol, max_order: int) -> Solution:
    max_order = whole(max_order, "max_order")
    if max_order < 0:
        raise ParameterError(f"max_order must not be negative, and is {max_order}")
    limits.require("order", max_order, "max_order")
    if not term.rational:
        raise ParameterError("the term is 0")
    # The telescopers of order up to r are the shifts of the least one, so their number tells its
    # order. Small terms can therefore start with one look at order 2.
    ratio, variable = term.ratio(n), term.field.shift.variable(k)
    small = sum(abs(e) * p.degrees[variable] for p, e in ratio.primes.items()) <= 4
    tried = 0
    for order in range(min(2 * small, max_order), max_order + 1):
        problem = Problem.of_shifts(term, n, order, k)
        for least in range(max(tried, order + 1 - dimension(problem)), order + 1):
            if solutions := solve(
                problem if least == order else Problem.of_shifts(term, n, least, k)
            ):
                return _primitive(solutions[0], -1)
        tried = order + 1
    raise NoRelation(f"the term has no telescoper of order up to max_order = {max_order}")


def _primitive(solution: Solution, positive: int) -> Solution:
    """Scale the a_i to coprime polynomials; the first (0) or last (-1) gets a plus sign."""
    field = solution.problem.field
    if field.ring.roots:
        lowest = [lowest_terms(field, a) for a in solution.coefficients]
        unit = [a for a in lowest if a][positive].algebraic_part() ** -1
        coefficients = tuple(rationalised(field, a * unit) for a in lowest)
        solution = replace(solution.scaled(unit), coefficients=coefficients)
    common = common_factor(list(solution.coefficients))
    values = [a / common for a in solution.coefficients if a]
    size = number(0)
    for value in values:
        own = value.constant
        for prime, e in value.primes.items():
            own *= rational_content([prime.poly]) ** e
        size = size.gcd(own)
    return solution.scaled(
        (common * field.number(size if values[positive].constant > 0 else -size)) ** -1
    )


def _read(expressions: list[Expr], k: Symbol, q: Any) -> list[Term]:
    base = base_of(q, k)
    taken = {k} if base is None else {k} | base.free_symbols
    indices = [k, *(v for v in length_symbols(expressions) if v not in taken)]
    return [
        merged(summands, k) for summands in read_terms(expressions, indices, base, shifts=[k])[1]
    ]


def base_of(q: Any, *indices: Symbol) -> Expr | None:
    if q is None:
        return None
    base = checked_base(exact(q, "q"))
    if base.has(*indices):
        raise ParameterError(f"q = {base} must not involve {' or '.join(map(str, indices))}")
    return base


def require_symbols(*symbols: Any) -> None:
    for symbol in symbols:
        if not isinstance(symbol, Symbol):
            raise ParameterError(f"expected a SymPy symbol, and got {symbol!r}")
        if symbols.count(symbol) > 1:
            raise ParameterError(f"the symbol {symbol} is given twice")
