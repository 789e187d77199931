"""Parameters that are declared integers: a relation must be right at each of their values."""

from sympy import And, Basic, Expr, Ne, S, Symbol, floor

from ..algebra.field import Field
from ..algebra.ring import Prime
from ..expressions import is_whole
from ..notation.factored import polynomial_to_sympy
from ..variables import n
from .statement import Statement


def _zero_form(field: Field, prime: Prime) -> Expr:
    """The prime; or e, if it is 1 - q^e."""
    value = polynomial_to_sympy(field, prime.poly)
    if field.q is None or len(value.args) != 2 or not value.is_Add:
        return value
    base, exponent = (-value.args[0] / value.args[1]).powsimp().as_base_exp()
    return exponent.expand() if base == field.q else value


def integer_poles(statement: Statement) -> tuple[set[int], Basic]:
    """Where a denominator vanishes for some integer parameters: the degrees if they are finitely
    many, as for 2n + alpha + beta, and otherwise a condition."""
    field, degrees, conditions = statement.specialisation.field, set[int](), []
    whole = {v for v in field.symbols_of(range(len(field.generators))) if is_whole(v)}
    if not whole:
        return degrees, S.true
    poles = {p for addend in statement.addends for p in addend.coefficient.rational.poles()}
    for prime in (p for p in poles if p.involves(field.depending_on(*whole))):
        form = _zero_form(field, prime)
        parts = dict(form.as_coefficients_dict())
        if not set(parts) <= {*whole, n, S.One}:
            continue
        rising = {(c > 0) is not S(bool(v.is_nonpositive)) for v, c in parts.items() if v != 1}
        least = form.xreplace({v: _nearest_zero(v) for v in (*whole, n)})
        if len(rising) > 1 or (n not in parts and least * (1 if True in rising else -1) <= 0):
            conditions.append(Ne(form, 0))
        elif n in parts:
            degrees |= set(range(floor(-least / parts[n]) + 1))
    return degrees, And(*conditions)


def _nearest_zero(symbol: Symbol) -> Expr:
    return S(int(bool(symbol.is_nonzero)) * (-1 if symbol.is_nonpositive else 1))
