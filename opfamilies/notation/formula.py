"""The printing that all kinds of relation share."""

from typing import Any

from sympy import Basic, Eq, Expr, S, Symbol

from .assembly import multiplied, summed
from .latex import bracketed, latex
from .ordering import reads_as_negative, signed
from .text import text

# A coefficient, and what it multiplies, if anything.
Side = list[tuple[Expr, Expr | None]]


def summand_text(coefficient: Expr, target: Expr | None, tex: bool) -> str:
    """coefficient * target, starting with its sign if that is a minus."""
    show = latex if tex else text
    if target is None:
        return show(coefficient)
    factor = show(target)
    if target.is_Add:
        factor = rf"\left[{factor}\right]" if tex else f"({factor})"
    if coefficient in (1, -1):
        return "-" * (coefficient == -1) + factor
    sign, shown = "", show(coefficient)
    if coefficient.is_Add:
        if reads_as_negative(coefficient):
            sign, shown = "-", show(-coefficient)
        shown = bracketed(shown) if tex else f"({shown})"
    return sign + shown + (r"\, " if tex else "*") + factor


def validity_text(index: Symbol, first: int, last: Expr | None, tex: bool) -> str:
    show, le, ge = (latex, r"\le", r"\ge") if tex else (text, "<=", ">=")
    if last is None:
        return f"{show(index)} {ge} {first}"
    return f"{first} {le} {show(index)} {le} {show(S(last))}"


class Formula:
    """Printing for anything that is an equation between two sums, valid for a range of degrees."""

    conditions: Basic = S.true

    def sides(self) -> tuple[Side, Side]:
        """The summands on the left and on the right."""
        raise NotImplementedError

    def validity(self) -> tuple[Any, int, Expr | None]:
        """The index, if there is one, and its first and last value."""
        raise NotImplementedError

    def as_equation(self) -> Eq:
        """The formula as a SymPy equation."""
        left, right = (
            summed(*(c if target is None else multiplied(c, target) for c, target in side))
            for side in self.sides()
        )
        return Eq(left, right, evaluate=False)

    def _line(self, tex: bool) -> str:
        left, right = (
            signed([summand_text(c, target, tex) for c, target in side if c != 0] or ["0"])
            for side in self.sides()
        )
        remarks, gap = self.remarks(tex), r", \qquad " if tex else ",  for "
        return f"{left} = {right}{gap * bool(remarks)}{remarks}"

    def remarks(self, tex: bool) -> str:
        """The range, unless it is all degrees, and the conditions."""
        index, first, last = self.validity()
        parts = [] if first == 0 and last is None else [validity_text(index, first, last, tex)]
        parts += [] if self.conditions is S.true else [(latex if tex else text)(self.conditions)]
        return ", ".join(parts)

    def latex(self) -> str:
        """The formula in LaTeX, with its range if that is not all degrees."""
        return self._line(tex=True)

    def __repr__(self) -> str:
        return self._line(tex=False)

    def _latex(self, printer: object) -> str:
        """For `sympy.latex`."""
        return self.latex()

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"
