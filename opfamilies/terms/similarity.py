"""Deciding whether terms are similar, that is, whether their quotient is rational."""

from dataclasses import replace

from sympy import Symbol

from ..algebra.factored import Factored
from ..algebra.roots import integer_roots
from ..errors import NotHypergeometric, Undefined
from .normal_form import antiquotient
from .term import Term
from .values import eventual_order, value_at


def rational_part(term: Term, index: Symbol, start: int = 0) -> tuple[Factored, Term] | None:
    """(R, c) with term = R c, R rational and c free of `index`; None if there are none.

    Atoms that cancel only through the reflection or multiplication formula are recognised by
    their shift quotient, and the constant is read off at a regular point from `start` on.
    """
    free, moving = term.kernel.separated(index)
    rational = moving.as_rational()
    if rational is not None:
        return term.rational * rational, free
    split = by_shift_quotient(moving * term.rational, index, start)
    return None if split is None else (split[0], split[1] * free)


def by_shift_quotient(term: Term, index: Symbol, start: int) -> tuple[Factored, Term] | None:
    """As `rational_part`, but from the shift quotient and one true value alone."""
    field = term.field
    rational = antiquotient(field, term.kernel.ratio(index), index)
    if rational is None:
        return None
    singular = integer_roots(field, rational.primes, index)
    for point in range(start, start + len(singular) + 8):
        try:
            value = value_at(term.kernel, {index: point})
        except Undefined:
            continue
        if value.rational and point not in singular:
            constant = value / field.at({index: point})(rational)
            return term.rational * rational * constant.rational, constant.kernel
    return None


def collapsed(term: Term, indices: tuple[Symbol, ...]) -> Term:
    """`term` without its atoms and powers if they amount to a rational function."""
    rational = term.as_rational()
    if rational is not None:
        return Term(term.field, rational)
    for index in indices:
        if term.separated(index)[1].atoms:
            try:
                split = rational_part(term, index, eventual_order(term.kernel, index)[1])
            except (NotHypergeometric, Undefined):
                continue
            if split is not None:
                return collapsed(split[1] * split[0], ())
    return term


def merged(summands: list[Term], index: Symbol) -> Term:
    """A sum of similar terms as one term."""
    whole, *rest = [term for term in summands if term.rational] or summands[:1]
    for term in rest:
        split = rational_part(term / whole.kernel, index)
        factor = None if split is None else collapsed(split[1], whole.field.indices)
        if split is None or factor is None or factor.atoms or factor.powers:
            raise NotHypergeometric(
                f"{whole.kernel.to_sympy()} and {term.kernel.to_sympy()} are not similar in "
                f"{index}, so their sum is not hypergeometric"
            )
        whole = replace(whole, rational=whole.rational + split[0] * factor.rational)
    return whole
