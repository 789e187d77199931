"""Naming the family behind a recurrence."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from sympy import Dummy, Expr, Pow, S, log

from ..catalogue.lookup import all_families
from ..errors import NoRelation, ParameterError
from ..expressions import is_finite
from ..family.family import Family
from ..formulas.linear_factors import tidy
from ..notation.text import text
from .fitting import Sample
from .guessing import guesses
from .matching import Candidate, Matcher, completed
from .proving import same_first_members, same_formulas, scaled_match
from .source import Source, source_of
from .templates import Q, Template, exponent_of, template_of
from .variable import Coefficients, in_one_variable, z

# Of the matches that differ by a symmetry, so many are compared for the best to show.
_COMPARED = 12
# From a list, the parameters of a family are solved for directly if it has at most so many.
_DIRECT = 2


def identify(source: Any, initial: Any = None) -> list[Family]:
    """The families of the catalogue, composed and scaled, whose members are those of `source`.

    The source is an `Eq` in p(n) or p(n, x), a family, a `Limit` of a member, or a list of the
    first polynomials. A recurrence starts from p(-1) = 0, p(0) = 1, or from `initial=[p0, p1]`.
    The most special family comes first. Each match is proved; from a list, it is a guess.

    >>> from sympy import Eq, Function
    >>> from opfamilies import n, x
    >>> p = Function("p")
    >>> identify(Eq(p(n + 1), x * p(n) - n * p(n - 1)))
    [Hermite().composed(sqrt(2)*x/2).scaled(2**(-n/2))]
    """
    known = source_of(source, initial)
    if known.closed is None:
        groups = _from_a_list(known)
    else:
        coefficients = in_one_variable(*known.monic)
        if tidy(coefficients.product) == 0:
            raise NoRelation("the coefficient of p(n - 1) is 0, so they are not orthogonal")
        known = replace(known, normalised=coefficients.in_n())
        groups = _from_formulas(coefficients)
    forced: list[Candidate] = []
    found = [match for group in groups if (match := _best(known, group, forced)) is not None]
    found = found or [
        (_rank(u), family) for u in forced[:_COMPARED] if (family := _proved(known, u))
    ]
    if not found:
        raise NoRelation(_why_none(known))
    best: dict[type, tuple] = {}
    for rank, family in sorted(found, key=lambda pair: pair[0]):
        best.setdefault(type(family), (rank, family))
    return [family for _, family in best.values()]


def _templates(basic: bool) -> list[Template]:
    return [
        template_of(cls) for cls in all_families() if (cls._definition().q is not None) == basic
    ]


def _from_formulas(coefficients: Coefficients) -> Iterator[Iterator[Candidate]]:
    """In the q-case, the base may be q or 1/q."""
    q = coefficients.q
    matchers = [Matcher(coefficients)] + (
        [] if q is None else [Matcher(coefficients.moved(1 / z, 1 / q))]
    )
    for template in _templates(q is not None):
        yield (candidate for matcher in matchers for candidate in matcher.candidates(template))


def _from_a_list(source: Source) -> Iterator[Iterator[Candidate]]:
    data = [(tidy(b), tidy(lam)) for b, lam in map(source.monic_at, source.low)]
    spare = 2 * len(data) - 1 - 3  # beyond u, v and the scale
    if any(lam == 0 for _, lam in data[1:]):
        raise NoRelation("a norm vanishes, so the polynomials are not orthogonal")
    guessed = next(guesses(data), None)
    for group in _from_formulas(guessed) if guessed is not None else ():
        yield (u for u in group if len(u.family.parameters) < spare)
    for template in (*_templates(False), *_templates(True)) if guessed is None else ():
        if len(template.unknowns) + template.is_basic <= min(_DIRECT, spare - 1):
            yield _solved_for(template, data)


def _solved_for(template: Template, data: list[tuple]) -> Iterator[Candidate]:
    root = Dummy("r", positive=True)
    powers = (template.middle + template.product).atoms(Pow)
    q = (
        root ** max((p.exp.q for p in powers if p.base == Q), default=1)
        if template.is_basic
        else None
    )

    def at(c: Expr, j: int) -> Expr:
        place = {z: S(j) if q is None else Q**j}
        own = tidy(c).xreplace(place) if c.xreplace(place).has(S.NaN) else c.xreplace(place)
        return own.xreplace({Q: q})

    samples = [
        Sample(b, lam, at(template.middle, j), at(template.product, j))
        for j, (b, lam) in enumerate(data[:5])
    ]
    singular = not all(map(is_finite, (samples[0].B, samples[1].Lam)))
    left = [*template.unknowns, *[root] * template.is_basic]
    yield from completed(
        template, samples[singular:][:4], {v: v for v in template.unknowns}, left, q
    )


def _rank(candidate: Candidate) -> tuple:
    """Fewer parameters; then inside the range of orthogonality; then in the book; then plainer."""
    family, u, v = candidate.family, candidate.u, candidate.v
    parts = [u, v, *family.parameters.values()]
    outside = family.conditions is S.false or any(c.is_real is False for c in (u, v))
    size = sum(c.count_ops() for c in parts)
    changed = u.could_extract_minus_sign(), (u != 1) + (v != 0)
    return len(family.parameters), outside, not family.section, *changed, size


def _best(
    source: Source, candidates: Iterable[Candidate], forced: list[Candidate]
) -> tuple[tuple, Family] | None:
    """A candidate that needs a logarithm for an exponent of q is only put on the `forced` list."""
    waiting: list[tuple[tuple, Candidate]] = []
    for candidate in islice(candidates, _COMPARED):
        if any(value.has(log) for value in candidate.family.parameters.values()):
            forced.append(candidate)
        elif (rank := _rank(candidate))[1] or any(rank[3:5]):
            waiting.append((rank, candidate))
        elif (family := _proved(source, candidate)) is not None:
            return rank, family
    found = ((rank, _proved(source, u)) for rank, u in sorted(waiting, key=lambda pair: pair[0]))
    return next(((rank, family) for rank, family in found if family is not None), None)


def _proved(source: Source, candidate: Candidate) -> Family | None:
    with suppress(NoRelation, ParameterError):
        if same_first_members(source, candidate) and (
            source.closed is None or same_formulas(source, candidate)
        ):
            return scaled_match(source, candidate)
    return None


def _why_none(source: Source) -> str:
    if source.closed is None:
        return (
            f"no family fits these {len(source.low) + 1} polynomials with data to spare; "
            "more of them may show one"
        )
    coefficients = in_one_variable(*source.monic)
    q, opening = coefficients.q, "no family of the catalogue has this recurrence"
    if (family := _first_with_formulas(coefficients)) is not None:
        return (
            f"{opening}: its coefficients are those of {family}, but not its first members, or "
            f"not their scale"
        )
    roots = [root.exact for root, side in Matcher(coefficients).zeros if side > 0]
    for root in dict.fromkeys(roots):
        if (
            family := _first_with_formulas(
                coefficients.moved(z + root if q is None else z * root, q)
            )
        ) is not None:
            shift = -root if q is None else exponent_of(1 / root, q)
            name = type(family).__name__
            return (
                f"{opening}. It is {name}'s with n shifted by {text(shift)}, so these are the "
                f"associated polynomials of {family}"
            )
    b, lam = (text(tidy(u, q)) for u in source.monic)
    return (
        f"{opening}: none has the monic coefficients b_n = {b} and lambda_n = {lam}, in any "
        f"variable u*x + v"
    )


def _first_with_formulas(coefficients: Coefficients) -> Family | None:
    found = [u for group in _from_formulas(coefficients) for u in islice(group, _COMPARED)]
    return min(found, key=_rank).family if found else None
