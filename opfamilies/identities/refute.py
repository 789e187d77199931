"""Looking for a counterexample to an identity."""

from sympy import Add, Eq, Expr, Integer

from ..algebra.field import Field
from ..crosscheck.check import check
from ..errors import NoRelation, OpFamiliesError, ParameterError
from ..notation.factored import to_sympy
from ..notation.text import text
from ..sequences.member import Member
from ..variables import n

SEARCHED_DEGREES = range(12)


def looks_false(left: Expr, right: Expr) -> bool:
    """Whether it fails at the two highest degrees searched. Trying a proof can take far longer."""
    try:
        return not any(check(Eq(left, right, evaluate=False), [j]) for j in SEARCHED_DEGREES[-2:])
    except ParameterError:
        return False


def refute(left: Expr, right: Expr) -> None:
    """Raise `NoRelation` with an exact counterexample, if a numerical search finds one."""
    equation, failed = Eq(left, right, evaluate=False), []
    for j in SEARCHED_DEGREES:
        try:
            report = check(equation, [j])
        except ParameterError:
            continue
        if not report:
            failed.append((j, report))
        # A formula may be meant for n >= 1 or 2 only, so go on until it fails higher up.
        if failed and failed[-1][0] >= 3:
            break
    if not failed or (failed[-1][0] < 3 and equation.has(n)):
        return
    j, report = failed[0]
    integers = {v: value for v, value in report.worst.items() if value.is_Integer}
    difference = _simplified((left - right).xreplace(integers))
    where = ", ".join(f"{v} = {value}" for v, value in integers.items())
    if difference is None or len(text(difference)) > 300:
        where = ", ".join(f"{v} = {value}" for v, value in report.worst.items())
        outcome = f"the sides differ by {report.max_error:.3g} times their largest term"
    else:
        outcome = f"left - right = {text(difference)}"
    raise NoRelation(
        f"the identity is false: {f'at {where}, ' if where else ''}{outcome}"
    ) from None


def _simplified(difference: Expr) -> Expr | None:
    if any(member.degree > Integer(4) for member in difference.atoms(Member)):
        return None
    expanded = Add(*(term.doit() for term in Add.make_args(difference)))
    try:
        field = Field([expanded])
        return to_sympy(field, field.read(expanded))
    except OpFamiliesError:
        return None
