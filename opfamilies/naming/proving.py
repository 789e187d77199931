"""Proving that a candidate has the source's members, once it is scaled."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from sympy import Expr, Function, Pow, S, sqrt

from ..algebra.field import Field
from ..algebra.roots import integer_roots
from ..caches import cached
from ..crosscheck.door import Reference, value_of
from ..derivers.norm import relative_norm
from ..derivers.three_term import three_term
from ..errors import NoRelation, NotHypergeometric, ParameterError, Undefined
from ..expressions import is_finite
from ..family.family import Family
from ..formulas.linear_factors import any_root, tidy
from ..identities.looks import length, shortest_spelling
from ..identities.rewriting import rewritten
from ..notation.factored import to_sympy
from ..sequences.normalisation import DEGREE
from ..terms.products import closed_product
from ..terms.reader import read_terms
from ..terms.similarity import merged
from ..variables import n, x
from .guessing import interpolated
from .matching import Candidate
from .source import Source, with_tidy_roots
from .variable import z


def is_zero(value: Expr, q: Expr | None = None) -> bool:
    value = rewritten(value)
    if not is_finite(value):
        return False
    try:
        field = Field([value], [n], q, radicals=True)
        read = field.read(value)
    except Undefined:
        return False
    return not read or field.ring.vanishes(read.fraction()[0])


def same_formulas(source: Source, candidate: Candidate) -> bool:
    """Whether the closed forms of the monic coefficients agree."""
    own, (b, lam), q = (
        three_term(candidate.family._sequence),
        source.monic,
        candidate.family._sequence.q,
    )
    product = own.alpha.xreplace({n: n - 1}) * own.gamma
    return is_zero(own.beta - candidate.u * b - candidate.v, q) and is_zero(
        product - candidate.u**2 * lam, q
    )


@cached(64)
def _row(family: Family, j: int) -> list[Expr]:
    own = three_term(family._sequence)
    return [to_sympy(own.setting.field, c, trigonometric=False) for c in own.exact_at(j)]


def _examined(source: Source, family: Family) -> range:
    """The degrees at which the closed forms of either side may fail."""
    count = max(three_term(family._sequence).valid_from, max(source.low, default=0) + 1) + 1
    ends = [end for end in (source.last, family.max_degree) if end is not None]
    return range(min([count, *ends]))


def same_first_members(source: Source, candidate: Candidate) -> bool:
    family, u, v = candidate.family, candidate.u, candidate.v
    end = family.max_degree
    if end is not None and not _may_end(source, end):
        return False
    for j in _examined(source, family):
        (b, lam), (_, beta, gamma) = source.monic_at(j), _row(family, j)
        product = _row(family, j - 1)[0] * gamma if j else S.Zero
        if not is_zero(beta - u * b - v) or not is_zero(product - u**2 * lam):
            return False
    return True


def _may_end(source: Source, end: int) -> bool:
    """A family may end early only where the source does, or stops being orthogonal."""
    if source.last is not None:
        return source.last <= end
    after = source.monic[1].xreplace({n: S(end + 1)})
    singular = not all(map(is_finite, (*source.at(end), after)))
    return singular or is_zero(after)


def scaled_match(source: Source, candidate: Candidate) -> Family | None:
    """The family with the source's leading coefficients, in its plainest normalisation."""
    found = []
    for family, step, alpha in _normalisations(source, candidate):
        with suppress(NoRelation, NotHypergeometric, ParameterError):
            if (scale := _scale(source, candidate.family, step, alpha)) is not None:
                found.append((scale, family))
                if not scale.has(Function):
                    break
    if not found:
        return None
    scale, family = min(found, key=lambda pair: (pair[0].has(Function), length(pair[0])))
    scale *= tidy(source.first * sqrt(family._sequence.normalisation.norm_at(0)))
    scale /= 1 if family._sequence.monic else candidate.family.polynomial(0)
    return _admitted(source, family if scale == 1 else family.scaled(scale))


def _admitted(source: Source, family: Family) -> Family:
    """Through the door: the members as they are returned must be those of the source."""
    values = [S.Zero, source.first]
    for j in range(min(end for end in (2, source.last, family.max_degree) if end is not None)):
        A, b, C = source.at(j)
        values.append(A * (x - b) * values[-1] - C * values[-2])
    j = len(values) - 2
    Reference(values[-1], [{}]).admit(family(j, x), "the match")
    return family


def _normalisations(
    source: Source, candidate: Candidate
) -> Iterator[tuple[Family, Callable[[int], Expr], Expr]]:
    """Each with the coefficient of its next member in x times a member, by degree and in n."""
    plain, u = candidate.family, candidate.u
    family, alpha = plain.composed(u * x + candidate.v), three_term(plain._sequence).alpha
    leads = [row[0] for row in ([source.closed] if source.closed else source.low.values())]
    roots = {p for c in leads for p in c.atoms(Pow) if p.exp.is_Rational and p.exp.q == 2}
    if not any(p.has(n) for p in roots):
        yield family, lambda j: _row(plain, j)[0] / u, alpha / u
        yield family.monic(), lambda j: S.One, S.One
    if roots:
        try:
            unit = family.orthonormal()
        except (NoRelation, ParameterError):  # without a measure, the total mass is taken for 1
            norm = relative_norm(plain._sequence).xreplace({n: DEGREE})
            unit = family._of(family._sequence.normalised(norm=norm))
        own = unit.three_term()
        yield unit, lambda j: own.at(j).alpha, own.alpha


def _scale(source: Source, family: Family, step: Callable[[int], Expr], alpha: Expr) -> Expr | None:
    """The hypergeometric factor, 1 at degree 0, that gives the source's leading coefficients."""
    q, degrees = family._sequence.q, _examined(source, family)
    steps = [source.at(j)[0] * step(j) for j in degrees]
    if source.closed is not None:
        ratio = source.closed[0] * with_tidy_roots(alpha)
    else:
        guess = interpolated(
            [S(j) if q is None else q**j for j in degrees], [tidy(u) for u in steps]
        )
        if guess is None:
            return None
        ratio = guess.xreplace({z: n if q is None else q**n})
    ratio = _without_roots(ratio)
    field, [terms] = read_terms([rewritten(ratio)], [n], q)
    term = merged(terms, n).as_rational()
    if term is None or any(
        j >= 0 and _within(j, source, family) for j in integer_roots(field, term.primes, n)
    ):
        return None
    if not all(_is_equal(ratio.xreplace({n: S(j)}), step) for j, step in zip(degrees, steps)):
        return None
    return _with_half_powers(shortest_spelling(closed_product(field, term, n)))


def _is_equal(first: Expr, second: Expr) -> bool:
    """Square roots are taken for positive parameters."""
    return is_zero(first - second) or (
        is_zero(first**2 - second**2) and (value_of(first / second, {}) or 0).real > 0
    )


def _within(j: int, source: Source, family: Family) -> bool:
    return all(end is None or j < end for end in (source.last, family.max_degree))


def _without_roots(ratio: Expr) -> Expr:
    """Roots in n that cancel only once they are squared; the sign is that at a low degree."""
    if not any(p.exp.is_Rational and p.exp.q == 2 and p.base.has(n) for p in ratio.atoms(Pow)):
        return ratio
    root = any_root(ratio**2)
    return root if (value_of(root / ratio, {n: S.One}) or 0).real > 0 else -root


def _with_half_powers(scale: Expr) -> Expr:
    """(sqrt(2)/2)^n as 2^(-n/2)."""

    def is_root(u: Expr) -> bool:
        return bool(
            u.is_Pow
            and u.exp == n
            and u.base.is_positive
            and not u.base.is_Rational
            and (u.base**2).is_Rational
        )

    halved = scale.replace(is_root, lambda u: (u.base**2) ** (n / 2))
    return halved.replace(
        lambda u: u.is_Pow and u.base.is_Rational and u.base.p == 1, lambda u: Pow(u.base.q, -u.exp)
    )
