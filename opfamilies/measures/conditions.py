"""Conditions on parameters that SymPy has no word for."""

from typing import Any

from sympy import Add, And, Contains, Eq, Expr, Function, Integer, S, conjugate, im, log
from sympy.logic.boolalg import BooleanFunction

from ..algebra.field import Field
from ..pickling import PublicFunction


class _Condition(PublicFunction, BooleanFunction):
    """A statement about expressions. SymPy's own Boolean functions take truth values."""

    def _eval_simplify(self, **options: Any) -> "_Condition":
        return self


class IsNatural(_Condition):
    """The argument is one of 0, 1, 2, ...

    >>> IsNatural(3), IsNatural(-1)
    (True, False)
    """

    @classmethod
    def eval(cls, value: Expr) -> Any:
        if value.is_integer and value.is_nonnegative:
            return S.true
        return S.false if value.is_number or value.is_integer is False else None

    def as_sympy(self) -> Any:
        return Contains(self.args[0], S.Naturals0, evaluate=False)

    def _sympystr(self, printer: Any) -> str:
        return f"{printer._print(self.args[0])} is a nonnegative integer"

    def _latex(self, printer: Any) -> str:
        return rf"{printer._print(self.args[0])} \in \{{0, 1, 2, \ldots\}}"


class ConjugatePairs(_Condition):
    """The arguments are real, or occur in complex conjugate pairs.

    >>> from sympy import I
    >>> ConjugatePairs(1 + I, 2, 1 - I), ConjugatePairs(I)
    (True, False)
    """

    @classmethod
    def eval(cls, *values: Expr) -> Any:
        if all(v.is_real for v in values):
            return S.true
        if not all(v.is_number for v in values):
            return None
        rest = [v.evalf(60) for v in values]
        for value in list(rest):
            partner = next((w for w in rest if abs((w - conjugate(value)).evalf()) < 1e-50), None)
            if partner is None:
                return S.false
            rest.remove(partner)
        return S.true

    def as_sympy(self) -> Any:
        """The polynomial with these zeros has real coefficients."""
        sums = (Add(*(v**j for v in self.args)) for j in range(1, len(self.args) + 1))
        return And(*(Eq(im(total, evaluate=False), 0, evaluate=False) for total in sums))

    def _sympystr(self, printer: Any) -> str:
        if len(self.args) == 1:
            return f"{printer._print(self.args[0])} is real"
        return f"{printer.stringify(self.args, ', ')} are real or in conjugate pairs"

    def _latex(self, printer: Any) -> str:
        words = "real" if len(self.args) == 1 else "real or in conjugate pairs"
        return ", ".join(map(printer._print, self.args)) + rf"\text{{ {words}}}"


class qlog(PublicFunction, Function):
    """The integer j with value = q^j, where there is one.

    >>> from sympy.abc import q
    >>> qlog(q**-3, q)
    -3
    """

    @classmethod
    def eval(cls, value: Expr, q: Expr) -> Expr | None:
        if value == 0:
            return None
        base, exponent = value.powsimp().as_base_exp()
        if base == q and exponent.is_number is False:
            return exponent
        field = Field([value], q=q)
        whole = field.log_q(field.read(value))
        return None if whole is None else Integer(whole)

    def as_sympy(self) -> Expr:
        return log(self.args[0]) / log(self.args[1])

    def _latex(self, printer: Any) -> str:
        value, q = map(printer._print, self.args)
        return rf"\log_{{{q}}}({value})"
