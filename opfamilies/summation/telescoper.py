"""Gosper's algorithm, Zeilberger's, and the extension of Chen, Hou and Mu."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from operator import itemgetter
from typing import Any

from sympy import Expr, Symbol

from ..algebra.extension import lowest_terms, primitive
from ..bounds import limits
from ..errors import NoRelation, ParameterError
from ..holonomic.removable import absorbed
from ..notation.factored import to_sympy
from ..pickling import Deferred, Immutable, call_of
from ..telescoping.problem import Problem, Solution
from ..telescoping.screening import dimension
from ..telescoping.solver import solve
from ..terms.products import tidied
from ..terms.reader import read_terms
from ..terms.similarity import merged
from ..terms.term import Term
from ..variables import exact, require_distinct_names
from .arguments import base_of, checked_order, read_similar, require_symbols
from .certificates import Terms, admit_certificate, admit_telescoper

_CHEAP = 32  # the degree of a right side that is quick to screen


class Telescoper(Immutable):
    """Coefficients a_i and a certificate R with sum of a_i f_i(k) = g(k+1) - g(k), g = R f_1.

    >>> from sympy import binomial
    >>> from opfamilies import k, n
    >>> found = zeilberger(binomial(n, k), n, k)
    >>> found.order, found.coefficients, found.certificate, found.verify()
    (1, (-2, 1), k/(k - n - 1), True)
    """

    def __init__(self, solution: Solution, recipe: tuple, terms: Terms) -> None:
        """`terms` are the f_i as they were given."""
        self._solution, self._recipe = solution, recipe
        pairs = zip(solution.coefficients, solution.problem.outside)
        written = (absorbed(tidied(u**-1 * a), only_if_singular=True) for a, u in pairs)
        self.coefficients: tuple[Expr, ...] = tuple(term.to_sympy() for term in written)
        self.order: int = len(self.coefficients) - 1
        self._point = admit_telescoper(solution, self.coefficients, terms)

    @cached_property
    def certificate(self) -> Expr:
        """R. It is often large and seldom wanted, so it is converted when first asked for."""
        problem = self._solution.problem
        value = lowest_terms(problem.field, self._solution.certificate / problem.multiples[0])
        return admit_certificate(self._solution, to_sympy(problem.field, value), self._point)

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
    free_of = tuple(free_of) if isinstance(free_of, Iterable) else (free_of,)
    require_symbols(k, *free_of)
    if not isinstance(terms, Iterable) or not (terms := list(terms)):
        raise ParameterError("terms must be a list of at least one term")
    limits.require("order", len(terms) - 1, "the number of terms less one")
    given = [exact(term, "a term") for term in terms]
    require_distinct_names(*given, k, *free_of)
    read = read_similar(given, k, q)
    if not read[0].rational:
        raise ParameterError("the first term is 0, so no certificate can be a multiple of it")
    read = [term if term.rational else read[0] * term.rational for term in read]
    call = Deferred(*call_of(extended_zeilberger, terms, k, free_of, q))
    return [
        Telescoper(_primitive(solution, 0), (itemgetter(i), (call,)), [(f, {}) for f in given])
        for i, solution in enumerate(solve(Problem.of(read, k, free_of)))
    ]


def zeilberger(term: Any, n: Symbol, k: Symbol, q: Any = None, max_order: int = 6) -> Telescoper:
    """The telescoper of least order for the terms f_i = term(n + i), i = 0..order.

    It is a statement about terms. For the recurrence of a sum, use `sum_recurrence`.

    >>> from sympy import binomial
    >>> from opfamilies import k, n
    >>> zeilberger(binomial(n, k)**2, n, k)
    Telescoper(coefficients=(-2*(2*n + 1), n + 1))
    """
    require_symbols(n, k)
    given = exact(term, "the term")
    require_distinct_names(given, n, k)
    _, [summands] = read_terms([given], [k, n], base_of(q, n, k))
    solution = least_telescoper(merged(summands, k), n, k, max_order)
    shifts: Terms = [(given, {n: i}) for i in range(len(solution.coefficients))]
    return Telescoper(solution, call_of(zeilberger, term, n, k, q, max_order), shifts)


def least_telescoper(term: Term, n: Symbol, k: Symbol, max_order: int) -> Solution:
    max_order = checked_order(max_order)
    if not term.rational:
        raise ParameterError("the term is 0")
    # The telescopers of order up to r are the shifts of the least one, so their number tells its
    # order. So the search may start with a guess.
    tried = 0
    for order in range(min(_likely_order(term, n, k), max_order), max_order + 1):
        problem = Problem.of_shifts(term, n, order, k)
        for least in range(max(tried, order + 1 - dimension(problem)), order + 1):
            if solutions := solve(
                problem if least == order else Problem.of_shifts(term, n, least, k)
            ):
                return _primitive(solutions[0], -1)
        tried = order + 1
    raise NoRelation(f"the term has no telescoper of order up to max_order = {max_order}")


def _likely_order(term: Term, n: Symbol, k: Symbol) -> int:
    """A quotient of degree d in k leaves about d conditions, and a symmetry half as many. The
    guess is kept so low that a look at it is cheap."""
    variable = term.field.shift.variable(k)
    growth = sum(abs(e) * p.degrees[variable] for p, e in term.ratio(n).primes.items())
    degree = term.kernel.ratio(k).numerator().degree(variable)
    return max(2 if growth <= 4 else 1, min((degree + 1) // 2, _CHEAP // max(growth, 4)))


def _primitive(solution: Solution, positive: int) -> Solution:
    factor, coefficients = primitive(solution.problem.field, list(solution.coefficients), positive)
    return replace(solution.scaled(factor), coefficients=tuple(coefficients))
