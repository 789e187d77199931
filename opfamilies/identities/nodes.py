"""The few kinds of node to which every expression is reduced before it is read."""

from typing import Any

from sympy import Expr, Function, S, Symbol


class Iverson(Function):
    """1 where the argument, a linear form in integers, is >= 0, and 0 elsewhere.

    It is 0 strongly: so is its product with something undefined.
    """

    @classmethod
    def eval(cls, form: Expr) -> Expr | None:
        return (S.One if form >= 0 else S.Zero) if form.is_number else None


class Over(Expr):
    """The sum of args[0] over all integer values of the symbol args[1]."""

    is_commutative = True
    is_number = False

    @property
    def free_symbols(self) -> set[Symbol]:
        return set(self.args[0].free_symbols) - {self.args[1]}

    def _sympystr(self, printer: Any) -> str:
        return f"Sum({printer._print(self.args[0])}, {printer._print(self.args[1])})"


class Known(Expr):
    """The sequence whose `Solution` is filed under the symbol args[1], at the degree args[0]."""

    is_commutative = True
    is_number = False


class NoValue(Expr):
    """Stands for nan, which would swallow the brackets beside it."""

    is_commutative = True
    is_number = False
