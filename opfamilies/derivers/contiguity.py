"""A neighbour of a member, in parameters, point or order of derivative, as u P_n + v P_(n-1)."""

from dataclasses import dataclass, replace

from sympy import Expr, S

from ..algebra.factored import Factored
from ..algebra.field import Field
from ..algebra.ring import Poly
from ..algebra.semifactored import SemiFactored
from ..caches import cached
from ..errors import NoRelation, NotHypergeometric, Undefined
from ..holonomic.sequences import Rule
from ..proofs.models import stepped
from ..proofs.summands import ShiftedMember, Summands
from ..sequences.polynomials import PolynomialSequence
from ..terms.products import tidied
from ..terms.term import Term
from ..variables import n, s, x
from .three_term import recurrence_of, three_term


@dataclass(frozen=True, eq=False)
class Contiguity:
    """The neighbour is `scale` times the rule's combination. The scale is a power such as q^(n/2).

    The coefficients are in x where they can be, and otherwise in s.
    """

    rule: Rule
    scale: Term


@cached(512)
def degree_rule(generic: PolynomialSequence, way: int) -> Rule | None:
    """The three-term recurrence, solved for P_(n+1) or for P_(n-1)."""
    return Rule.of(three_term(generic)._recurrence, way, recurrence_of(generic).proof)


@cached(512)
def contiguity(
    generic: PolynomialSequence, order: int, steps: tuple[Expr, ...], along: Expr
) -> Contiguity | None:
    """For D^order of member n, with each parameter moved by its step, `along` steps further on
    the lattice. None if telescoping finds no such relation.

    >>> from opfamilies import Laguerre
    >>> from opfamilies.notation.factored import to_sympy
    >>> rule = contiguity(Laguerre()._sequence, 1, (S.Zero,), S.Zero).rule
    >>> {j: to_sympy(rule.field, c.factored()) for j, c in rule.coefficients.items()}
    {0: n/x, -1: -(alpha + n)/x}
    """
    moved = stepped(generic, dict(zip(generic.definition.parameters, steps)))
    neighbour = replace(moved, order=order)
    members = [
        ShiftedMember(neighbour, step=along),
        ShiftedMember(generic),
        ShiftedMember(generic, -1),
    ]
    try:
        roots = [generic.definition.operator.moved(S.One, along, generic.q)]
        summands = Summands([generic, neighbour], also=roots, moving=bool(order or along))
        proofs = summands.proofs(summands.columns(members), x_free=False)
    except (NoRelation, NotHypergeometric, Undefined):
        return None
    if not proofs or not proofs[0].solution.coefficients[0]:
        return None
    proof, field = proofs[0], summands.field
    terms = {1 - i: tidied(-proof.coefficient(i) / proof.coefficient(0)) for i in (1, 2)}
    scale = next((t.kernel for t in terms.values() if t.rational), Term(field, field.one))
    ratios = {j: (t / scale).as_rational() for j, t in terms.items() if t.rational}
    values = {j: c for j, c in ratios.items() if c is not None}
    if scale.atoms or len(values) < len(ratios):
        return None
    lattice = summands.lattice(generic)
    if generic.definition.variable == s and not along and lattice.equals(summands.lattice(moved)):
        values = {j: _in_x(field, c, lattice) for j, c in values.items()}
    coefficients = {j: SemiFactored(c) for j, c in values.items()}
    return Contiguity(Rule(field, n, coefficients, 1, frozenset(proof.exceptional), proof), scale)


def _in_x(field: Field, value: Factored, lattice: Factored) -> Factored:
    """A function of x(s), written in x. Numerator and denominator are reduced by x(s) = x."""
    ring, place = field.ring, field.position(s)
    top, bottom = lattice.fraction()
    *modulus, lead = ring.coefficients(top - field.variable(x) * bottom, place)
    moving = value.involving([place])
    polys = [ring.coefficients(p, place) for p in moving.fraction()]
    size = max(*map(len, polys), len(modulus))

    def remainder(coefficients: list[Poly]) -> list[Poly]:
        rest = coefficients + [ring.zero] * (size - len(coefficients))
        while len(rest) > len(modulus):
            last = rest.pop()
            padding = [ring.zero] * (len(rest) - len(modulus))
            rest = [c * lead - last * m for c, m in zip(rest, padding + modulus)]
        return rest

    above, below = map(remainder, polys)
    a, b = next(pair for pair in zip(above, below) if not pair[1].is_zero())
    if any(u * b != v * a for u, v in zip(above, below)):
        return value
    common = a.gcd(b)
    return value / moving * field.factor(a / common) / field.factor(b / common)
