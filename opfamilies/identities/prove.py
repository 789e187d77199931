"""Proving or refuting an identity."""

from contextlib import suppress
from typing import Any

from sympy import And, Basic, Contains, Dummy, Eq, Expr, Pow, S, Symbol, fraction, together

from ..crosscheck.check import as_condition, summands
from ..crosscheck.door import admit_equation
from ..crosscheck.points import outer_members, series_variable
from ..errors import (
    LimitExceeded,
    NoRelation,
    NotHypergeometric,
    ParameterError,
    Refuted,
    Undefined,
    Unproved,
)
from ..holonomic.induction import Gap, Prover
from ..holonomic.sums import InfiniteSeries
from ..proofs.relation import Relation
from ..sequences.counterparts import with_our_members
from ..sequences.member import Member
from ..sequences.symbols import lengths
from ..variables import exact, n, require_distinct_names, with_plain, x
from .generating import PowerSeries, last_order
from .identity import Identity
from .linear import as_relation
from .pipeline import Denominator, integers_of, translated
from .proof import Claim, InductionProof, claim_of
from .refute import Search
from .translation import prepared


def prove(equation: Any, where: Any = None) -> Relation | Identity:
    """Prove an identity, or raise `Refuted` with a counterexample, or else `Unproved`.

    It may hold members of families, hypergeometric terms, finite sums, power series, limits and
    derivatives. `where` is a conjunction of linear inequalities between its integers.

    >>> from sympy import Eq
    >>> from opfamilies import Hermite, n, x
    >>> H = Hermite()
    >>> prove(Eq(H(n, x).diff(x), 2 * n * H(n - 1, x))).verify()
    True
    >>> prove(Eq(H(n, x).diff(x), n * H(n - 1, x)))
    Traceback (most recent call last):
    opfamilies.errors.Refuted: the identity is false: at n = 1, left - right = 1
    """
    summands(equation)  # for its complaints
    if not isinstance(equation, Eq):
        if not equation:
            raise Refuted("the identity is false: SymPy has reduced the equation to False")
        equation = Eq(0, 0, evaluate=False)
    sides, condition = (
        [exact(side, "a side of the equation") for side in equation.args],
        as_condition(where),
    )
    twice = [
        v
        for v in (n, x)
        if sum(u.name == v.name for u in (equation.free_symbols | condition.free_symbols)) > 1
    ]
    given = Eq(*(with_plain(side, twice) for side in sides), evaluate=False)
    condition = with_plain(condition, twice)
    require_distinct_names(given, condition)
    ours, plain = with_our_members(given), with_our_members(given, faithful=False)
    result = _proved(ours, condition)
    if ours != plain:  # some degree can be negative, where SymPy's polynomials are not 0
        with suppress(NoRelation):
            other = _proved(plain, condition)
            same = (other.valid_from, other.valid_to, other.conditions)
            result = (
                other if same == (result.valid_from, result.valid_to, result.conditions) else result
            )
    if isinstance(result, Identity):
        result._equation = given
    result._where = condition
    return result._made_by(prove, *((equation,) if where is None else (equation, where)))


def identity(equation: Eq, where: Basic = S.true) -> Identity:
    """An equation of our own making, proved; never as a `Relation`."""
    result = _Attempt(equation, where, set(), linear=False).result()
    assert isinstance(result, Identity)
    return result


def _proved(equation: Eq, where: Basic) -> Relation | Identity:
    try:
        return _Attempt(equation, where, set()).result()
    except NoRelation as failure:
        return _for_integers(equation, where, failure)


def _for_integers(equation: Eq, where: Basic, failure: NoRelation) -> Relation | Identity:
    """A plain m in binomial(k, m) is generic, but the identity may be meant for integers."""
    known = integers_of(equation.lhs - equation.rhs, None, where.free_symbols, True)
    more = lengths(equation) - set(known)
    if not more:
        raise failure
    try:
        result = _Attempt(equation, where, more).result()
    except (NoRelation, LimitExceeded):
        raise failure from None
    result.conditions &= And(*(Contains(v, S.Naturals0) for v in more))
    return result


def _degree_conditions(expr: Expr, lenient: bool) -> Basic:
    """That the members exist. If `lenient`, one of degree n - 1 is allowed to be 0 at n = 0."""
    degrees = [member.degree for member in outer_members(expr)]
    linear = [d for d in degrees if all(u.is_Atom for u in d.as_coefficients_dict())]
    falling = [
        d
        for d in linear
        if any(c < 0 for u, c in d.as_coefficients_dict().items() if u != 1 or not lenient)
    ]
    return And(*(d >= 0 for d in falling))


class _Attempt:
    def __init__(self, equation: Eq, where: Basic, whole: set[Symbol], linear: bool = True) -> None:
        self.equation, self.where, self.linear = equation, where, linear and where is S.true
        self.difference = equation.lhs - equation.rhs
        self.variable = series_variable(self.difference)
        also = whole | (where.free_symbols if self.variable is None else set())
        self.integers = integers_of(self.difference, None, also, all_declared=False)
        self.search = Search(equation, where, [*self.integers, *where.free_symbols])

    def result(self) -> Relation | Identity:
        self.search.refute_if_plainly_false()
        try:
            proof, claim, where = self._settled()
        except (Unproved, NotHypergeometric, Undefined, InfiniteSeries) as reason:
            tried = ", ".join(map(str, sorted(self.search.tried)))
            failed = [j for j in sorted(self.search.tried) if self.search.failure(j)]
            if failed:
                raise self.search.lowest() from None
            evidence = (
                ""
                if not tried
                else "the identity holds numerically"
                + f" at the degrees {tried}" * self.search.comparison.has_degrees
                + ", but "
            )
            raise Unproved(f"{evidence}we cannot prove it: {reason}") from None
        identity = Identity(self.equation, proof, claim, where, self.integers)
        if self.variable is not None:
            identity.valid_to = last_order(self.difference, self.variable)
            return identity
        admit_equation(
            self.equation,
            identity._degrees((0, 1)),
            "the proof",
            identity.conditions,
            self.integers,
        )
        if not self.linear:
            return identity
        plain = Eq(*map(prepared, self.equation.args), evaluate=False)
        return as_relation(plain, proof, claim) or identity

    def _settled(self) -> tuple[InductionProof, Claim, Basic]:
        for lenient in (True, False):
            where = self.where & _degree_conditions(self.difference, lenient)
            proof = self._proof(where)
            claim = claim_of(proof)
            if isinstance(claim, Claim):
                if (
                    claim.conditions is S.false
                    or proof.step.case.region.is_empty
                    or (claim.last is not None and claim.last < claim.first)
                ):
                    raise Unproved("there are no indices at which it is defined, and true")
                return proof, claim, where
            self._refute(proof, claim)
        raise Unproved("its sides differ in form at a point, where they seem to agree in value")

    def _refute(self, proof: InductionProof, gap: Gap) -> None:
        """Raise `Refuted`, unless a member at the witness does not exist or the values agree."""
        assert gap.witness is not None
        own = gap.witness.point
        integers, order = proof.translation.point(own), 0
        if self.variable is not None:
            order = int(own[proof.translation.indices[0]])
            integers = {v: j for v, j in integers.items() if v in self.integers}
        point = self.search.failure_at(integers, order)
        if point is not None and self.search.is_fair(point):
            single = self.variable is None and len(integers) == 1
            raise self.search.refutation(
                self.search.first_of_run(point) if single else point, order
            )

    def _proof(self, where: Basic) -> InductionProof:
        """With members as they are; failing that, as their sums."""
        try:
            return self._proof_of(self.difference, where, summed=False)
        except Denominator:
            return self._proof_of(_cleared(self.difference), where, summed=False)
        except Unproved as reason:
            if not self.difference.has(Member):
                raise
            try:
                return self._proof_of(self.difference, where, summed=True)
            except (Unproved, NotHypergeometric, ParameterError, LimitExceeded):
                raise reason from None

    def _proof_of(self, difference: Expr, where: Basic, summed: bool) -> InductionProof:
        if self.variable is None:
            translation = translated(difference, self.integers, where=where, summed=summed)
        else:
            t, order = (
                Dummy(self.variable.name, positive=True),
                Dummy("n") if any(v.name == "n" for v in self.integers) else Symbol("n"),
            )
            halves = any(
                p.base.has(self.variable)
                and p.exp.is_Rational
                and p.exp.q == 2
                and p.base.xreplace({self.variable: S.Zero}) == 0
                for p in difference.atoms(Pow)
            )
            series = prepared(difference).xreplace({self.variable: t ** (1 + halves)})
            kept = And(*(c for c in And.make_args(where) if c.free_symbols <= set(self.integers)))
            last = last_order(difference, self.variable)
            kept &= S.true if last is None else order <= last
            translation = translated(
                series, [order, *self.integers], where=kept, formal=[t], summed=summed
            )
            translation.expr = PowerSeries(translation, t).coefficients(
                translation.expr, translation.indices[0]
            )
        step = translation.run(lambda p: Prover(p.expression, p.spaces).settle(p.case))
        return InductionProof(translation, step, self.variable)


def _cleared(difference: Expr) -> Expr:
    """Times the members and sums below the line; the identity is claimed where it is defined."""
    names = {
        u: Dummy() for p in difference.atoms(Pow) if p.exp.is_negative for u in p.base.atoms(Member)
    }
    return fraction(together(difference.xreplace(names), deep=False))[0].xreplace(
        {d: u for u, d in names.items()}
    )
