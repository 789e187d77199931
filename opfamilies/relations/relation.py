"""The proved relation that every deriver returns."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from operator import methodcaller
from typing import Any, Self

from sympy import Dummy, Expr, Integer, S, Symbol, sqrt

from ..algebra.expressions import to_sympy
from ..algebra.factored import Factored
from ..algebra.roots import integer_roots
from ..crosscheck.check import Report, check
from ..errors import NoRelation, ParameterError
from ..notation.formula import Formula, Side
from ..sequences.availability import norm_at
from ..sequences.member import Member
from ..sequences.setting import Setting
from ..terms.products import tidied
from ..terms.term import Term
from ..variables import k, n, s, whole, x
from .derivation import Piece, Proof
from .statement import Row, Statement


@dataclass(frozen=True)
class Evidence:
    """How to check a proof again, and how to write its certificate."""

    verify: Callable[[], bool]
    certificate: Callable[[], Expr | None]

    @staticmethod
    def of(
        proof: Proof, setting: Setting, values: dict[Symbol, Expr], left: int | None = 1
    ) -> "Evidence":
        """For a telescoping proof; `left` is as in `Proof.certificate`."""
        return Evidence(
            proof.verify, lambda: shown_certificate(proof, proof.certificate(left), setting, values)
        )


def shown_certificate(
    proof: Proof, value: Factored, setting: Setting, values: dict[Symbol, Expr]
) -> Expr:
    try:
        image = to_sympy(setting.field, setting.map(proof.field, values)(value))
    except ZeroDivisionError:
        # The series is singular at these values, and the relation is a limit of generic ones.
        generic = {v: Dummy(v.name) for v in values}
        return to_sympy(proof.field, value).xreplace({**generic, k: setting.shown_k})
    return image.xreplace({setting.k: setting.shown_k})


def norm_ratio(setting: Setting, top: Piece, bottom: Piece) -> Term:
    """The quotient of the squared norms by which orthonormal members are divided."""
    above, below = (
        setting.term(p.sequence.closed_norm[0]).shifted(n, p.offset) for p in (top, bottom)
    )
    return tidied(above / below)


class Relation(Formula):
    """A linear relation between members of families, proved for the degrees in its range.

    `coefficients` maps j to c_j on the right side. The closed formulas hold for
    `valid_from` <= n <= `valid_to`, where None means no upper end.

    >>> from opfamilies import ChebyshevT
    >>> relation = ChebyshevT().three_term()
    >>> relation
    x*T_n(x) = 1/2*T_{n+1}(x) + 1/2*T_{n-1}(x),  for n >= 1
    >>> relation.at(0)
    x*T_0(x) = T_1(x)
    >>> relation.verify(), relation.check().ok
    (True, True)
    """

    _recipe: tuple

    def __init__(self, statement: Statement, evidence: Evidence) -> None:
        self._statement, self._evidence = statement, evidence
        self._degree: int | None = None
        self._failures = statement.failures() | self._orthonormal_failures()
        self.valid_from, self.valid_to = statement.valid_range(self._failures)
        self.coefficients = self._written()

    def _made_by(self, call: Callable, *args: Any) -> Self:
        """A copy for a user, so that a change to `coefficients` does not reach our caches."""
        twin = copy.copy(self)
        twin._recipe = call, args
        return twin

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__, coefficients=dict(self.coefficients))
        return twin

    def __reduce__(self) -> tuple:
        """FLINT's objects cannot be pickled, so the call is, and loading derives again."""
        return self._recipe

    # Writing

    def _written(self) -> dict[int, Expr]:
        return {key: self._show(row) for key, row in self._statement.right.items()}

    def _split(self, row: Row) -> tuple[Term, Term]:
        """The coefficient of an orthonormal member as c sqrt(r), with r in the higher degree."""
        statement = self._statement
        ratio = norm_ratio(statement.setting, row.piece, statement.rows[0].piece)
        if row.piece.offset < 0 and not ratio.atoms and not ratio.powers:
            return row.coefficient * ratio, ratio**-1
        return row.coefficient, ratio

    def _show(self, row: Row) -> Expr:
        own, reference = row.piece, self._statement.rows[0].piece
        if (
            own.sequence.norm == 1 and reference.sequence.norm == 1
        ) or not row.coefficient.rational:
            return row.coefficient.to_sympy()
        if self._degree is None:
            factor, radicand = self._split(row)
            return factor.to_sympy() * sqrt(radicand.to_sympy())
        if self._degree + own.offset < 0:
            return S.Zero
        top, bottom = (norm_at(p.sequence, self._degree + p.offset) for p in (own, reference))
        return row.coefficient.to_sympy() * sqrt(top / bottom)

    def _orthonormal_failures(self) -> set[int]:
        """The degrees that reach below the closed formula for a norm, or meet a pole of a root."""
        failures: set[int] = set()
        for row in self._statement.rows:
            if row.piece.sequence.norm != 1 and row.coefficient.rational:
                start, offset = row.piece.sequence.closed_norm[1], row.piece.offset
                failures.update(range(start - offset) if start else ())
                poles = [p for part in self._split(row) for p in part.rational.poles()]
                failures |= integer_roots(self._statement.setting.field, poles, n)
        last = self._statement.last_degree()
        return {j for j in failures if j >= 0 and (last is None or j <= last)}

    def _member(self, piece: Piece) -> Expr:
        sequence, point = piece.sequence, piece.point
        if point is None and self._follows_lattice():
            variable = sequence.definition.variable
            moved = sequence.definition.operator.moved(variable, piece.step, sequence.definition.q)
            point = sequence.definition.lattice.xreplace({variable: moved})
            point = point.xreplace({s: self._statement.setting.s, **sequence.arguments})
        degree = n if self._degree is None else Integer(self._degree)
        return Member.of(sequence, degree + piece.offset, x if point is None else point)

    def _follows_lattice(self) -> bool:
        return any(row.piece.step for row in self._statement.rows)

    def sides(self) -> tuple[Side, Side]:
        statement = self._statement
        left = [(self._show(row), self._member(row.piece)) for row in statement.left]
        right = [
            (self.coefficients[key], self._member(row.piece))
            for key, row in statement.right.items()
        ]
        return [part for part in left if part[1] != 0], [part for part in right if part[1] != 0]

    def validity(self) -> tuple[Symbol, int, Expr | None]:
        return (n, self.valid_from, self.valid_to) if self._degree is None else (n, 0, None)

    # Using

    def at(self, j: Any) -> Self:
        """The relation at degree `j`, right also where the closed formula is not."""
        degree = whole(j, "the degree")
        if degree < 0:
            raise ParameterError(f"the degree must not be negative, and is {degree}")
        if self._degree is not None:
            if degree != self._degree:
                raise ParameterError(f"this relation is for degree {self._degree} alone")
            return self
        single = self._made_by(methodcaller("at", degree), self)
        single._statement = self._statement.at(degree, closed=degree not in self._failures)
        single._degree = single.valid_from = single.valid_to = degree
        single._failures = set()
        single.coefficients = single._written()
        single._evidence = replace(self._evidence, certificate=lambda: self._certificate_at(degree))
        single.__dict__.pop("certificate", None)
        return single

    def _certificate_at(self, degree: int) -> Expr | None:
        if self.certificate is None or degree in self._statement.doubtful:
            return None
        return self.certificate.xreplace({n: Integer(degree)})

    @cached_property
    def certificate(self) -> Expr | None:
        """The rational R with left - right = g(k+1) - g(k) termwise, g = R times the left summand.

        None where the proof is of another kind: by expanding the polynomials at one degree, or
        by induction on recurrences that have certificates of their own.
        """
        return self._evidence.certificate()

    def verify(self) -> bool:
        """Check the telescoping identity, the boundary terms and the low degrees again, exactly."""
        statement = self._statement
        examined = [j for j in statement.doubtful if self._covers(j)]
        return (
            self._evidence.verify()
            and all(statement.holds(j) for j in examined)
            and self.coefficients == self._written()
        )

    def _covers(self, j: int) -> bool:
        return self.valid_from <= j and (self.valid_to is None or j <= self.valid_to)

    def check(self) -> Report:
        """Compare the sides numerically, from the defining series, at degrees in the range."""
        if self._degree is not None:
            return check(self.as_equation())
        degrees = {self.valid_from + i for i in (0, 1, 3, 7)}
        if self.valid_to is not None:
            degrees = {min(j, self.valid_to) for j in degrees}
        return check(self.as_equation(), sorted(degrees))


def not_found(what: str, sequence: object) -> NoRelation:
    return NoRelation(f"telescoping finds no {what} for {sequence}")
