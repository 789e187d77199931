"""Text and LaTeX for expressions, and the printing that all kinds of relation share."""

import re
from collections.abc import Iterable
from typing import Any

from sympy import Abs, Add, Eq, Expr, Mul, Pow, RisingFactorial, S, Symbol, binomial, gamma
from sympy.printing.latex import LatexPrinter, greek_letters_set, tex_greek_dictionary
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from ..caches import cached
from ..qfunctions import qpochhammer
from .ordering import ordered_factors, ordered_terms, reads_as_negative

# A coefficient, and what it multiplies, if anything.
Side = list[tuple[Expr, Expr | None]]


def split_product(expr: Expr, lower_q: bool = False) -> tuple[bool, list[Expr], list[Expr]]:
    """Whether a product is negative, and the factors above and below the line, in order.

    The book keeps negative powers of q above the line; `lower_q` writes a/q instead.
    """
    constant, rest = expr.as_coeff_Mul(rational=True)
    top, bottom = [abs(constant).numerator], [constant.denominator]
    for factor in Mul.make_args(rest):
        base, e = factor.as_base_exp()
        of_q = getattr(base, "name", "") == "q"
        if factor.is_Pow and not of_q and e.could_extract_minus_sign():
            bottom.append(base if e == -1 else Pow(base, -e, evaluate=False))
        elif lower_q and of_q and e.is_negative and e.is_Rational and expr != factor:
            bottom.append(base**-e)
        else:
            top.append(factor)
    above, below = ([S(f) for f in side if f != 1] for side in (top, bottom))
    return bool(constant.is_negative), ordered_factors(above), ordered_factors(below)


def signed(parts: Iterable[str]) -> str:
    """Join summands, some of which start with a minus sign."""
    first, *rest = parts
    return first + "".join(f" - {p[1:].lstrip()}" if p[0] == "-" else f" + {p}" for p in rest)


class _Text(StrPrinter):
    def _print_Add(self, expr: Expr, order: Any = None) -> str:
        return signed(self._print(term) for term in ordered_terms(expr))

    def _print_Mul(self, expr: Expr) -> str:
        negative, top, bottom = split_product(expr, lower_q=True)
        above, below = ([self.parenthesize(f, PRECEDENCE["Mul"]) for f in s] for s in (top, bottom))
        line = "-" * negative + ("*".join(above) or "1")
        return line + (
            "" if not below else f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})"
        )

    def _print_Dummy(self, expr: Symbol) -> str:
        return f"{expr.name}'"

    def _print_RisingFactorial(self, expr: Expr) -> str:
        return f"rf({self.stringify(expr.args, ', ')})"


def escaped(text: str) -> str:
    """Users' text, safe inside LaTeX's text mode."""
    names = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    return re.sub(r"[\\~^#$%&_{}]", lambda c: names.get(c[0], "\\" + c[0]), text)


def latex_name(name: str) -> str:
    """A symbol's name: Greek if it is spelt so, and never a command of the user's."""
    match = re.fullmatch(r"([A-Za-z]+)_?(\d*)", name)
    if match is None:
        return rf"\text{{{escaped(name)}}}"
    stem, digits = match.groups()
    stem = {"lam": "lambda", "lamda": "lambda"}.get(stem, stem)
    if stem.lower() in greek_letters_set and stem in (stem.lower(), stem.capitalize()):
        stem = tex_greek_dictionary.get(stem, "\\" + stem)
    elif len(stem) > 1:
        stem = rf"\mathit{{{stem}}}"
    return f"{stem}_{{{digits}}}" if digits else stem


def bracketed(tex: str) -> str:
    """Round brackets that grow only around what is tall, so that others can break and stay slim."""
    return (
        rf"\left({tex}\right)" if re.search(r"\\frac|\\binom|\\genfrac|\\sqrt", tex) else f"({tex})"
    )


class _Latex(LatexPrinter):
    def __init__(self, small: bool = False) -> None:
        super().__init__()
        self._small = small

    def small(self, expr: Expr) -> str:
        """An exponent or a subscript, where a slash reads better than a fraction."""
        before, self._small = self._small, True
        try:
            return str(self._print(expr))
        finally:
            self._small = before

    def _print_Symbol(self, expr: Symbol, style: str = "plain") -> str:
        return latex_name(expr.name)

    def _print_Dummy(self, expr: Symbol) -> str:
        return latex_name(expr.name) + "'"

    def _print_Rational(self, expr: Expr) -> str:
        if expr.q == 1 or self._small:
            return str(expr)
        return "-" * (expr.p < 0) + rf"\frac{{{abs(expr.p)}}}{{{expr.q}}}"

    def _print_Add(self, expr: Expr, order: Any = None) -> str:
        return signed(self._print(term) for term in ordered_terms(expr))

    def _print_Mul(self, expr: Expr) -> str:
        negative, top, bottom = split_product(expr)
        if not bottom:
            return "-" * negative + " ".join(self.factors(top))
        if self._small:
            below = " ".join(self.factors(bottom))
            above = " ".join(self.factors(top)) or "1"
            return "-" * negative + f"{above}/{below if len(bottom) == 1 else f'({below})'}"
        tall = [f for f in top if f.has(Abs) and r"\frac" in self._print(f)]  # these go beside it
        fraction = rf"\frac{{{self.row([f for f in top if f not in tall])}}}{{{self.row(bottom)}}}"
        return "-" * negative + " ".join([fraction, *self.factors(tall)])

    def row(self, factors: list[Expr]) -> str:
        """The numerator or the denominator of a fraction."""
        return (
            self._print(factors[0]) if len(factors) == 1 else " ".join(self.factors(factors)) or "1"
        )

    def factors(self, factors: list[Expr]) -> list[str]:
        """Each factor in its brackets, with (a; q)_n (b; q)_n joined to (a, b; q)_n."""
        groups: dict[Any, list[Expr]] = {}
        for factor in factors:
            key = factor.args[1:] if isinstance(factor, qpochhammer) else len(groups)
            groups.setdefault(key, []).append(factor)
        printed: list[str] = []
        for first, *rest in groups.values():
            tex = self._q_symbol([first, *rest]) if rest else self._print(first)
            needs_dot = printed and tex[0].isdigit()
            printed.append(bracketed(tex) if first.is_Add else r"\cdot " * bool(needs_dot) + tex)
        return printed

    def _print_Pow(self, expr: Expr) -> str:
        base, e = expr.args
        of_q = getattr(base, "name", "") == "q"
        if e is S.Half and not of_q:
            return rf"\sqrt{{{self._print(base)}}}"
        if e.is_Rational and e < 0 and not of_q and not (base.is_Symbol and e.is_Integer):
            return self._print_Mul(expr)
        tex = self._print(base)
        plain = base.is_Atom and not (base.is_Rational and (base < 0 or base.q > 1))
        if not (plain or isinstance(base, RisingFactorial | qpochhammer | gamma | Abs | binomial)):
            tex = bracketed(tex)
        return f"{tex}^{{{self.small(e)}}}"

    def _print_ExpBase(self, expr: Expr, exp: Any = None) -> str:
        return f"e^{{{self.small(expr.args[0])}}}"

    def _print_RisingFactorial(self, expr: Expr, exp: Any = None) -> str:
        return f"{bracketed(self._print(expr.args[0]))}_{{{self.small(expr.args[1])}}}"

    def _q_symbol(self, symbols: list[Expr]) -> str:
        starts = ", ".join(self.small(symbol.args[0]) for symbol in symbols)
        _, q, length = symbols[0].args
        return f"{bracketed(f'{starts}; {self.small(q)}')}_{{{self.small(length)}}}"

    def _print(self, expr: Any, **kwargs: Any) -> str:
        if isinstance(expr, qpochhammer):
            return self._q_symbol([expr])
        if isinstance(expr, Add | Mul) and not kwargs:
            return _compound(expr, self._small)
        return str(super()._print(expr, **kwargs))

    def _print_factorial(self, expr: Expr, exp: Any = None) -> str:
        tex = self._print(expr.args[0])
        return (tex if expr.args[0].is_Atom else bracketed(tex)) + "!"

    def _print_gamma(self, expr: Expr, exp: Any = None) -> str:
        return r"\Gamma" + bracketed(self._print(expr.args[0]))

    def _print_Abs(self, expr: Expr, exp: Any = None) -> str:
        return rf"\left|{self._print(expr.args[0])}\right|"

    def _print_Indexed(self, expr: Expr) -> str:
        return f"{latex_name(expr.base.name)}_{{{self.small(expr.indices[0])}}}"

    def _print_re(self, expr: Expr, exp: Any = None) -> str:
        return r"\operatorname{Re}" + bracketed(self._print(expr.args[0]))

    def _print_binomial(self, expr: Expr, exp: Any = None) -> str:
        return rf"\binom{{{self.small(expr.args[0])}}}{{{self.small(expr.args[1])}}}"

    def _print_And(self, expr: Any) -> str:
        return r",\ ".join(sorted(map(self._print, expr.args)))

    def _print_Or(self, expr: Any) -> str:
        return bracketed(r"\text{ or }".join(sorted(map(self._print, expr.args))))

    def _print_Not(self, expr: Any) -> str:
        return str(self._print(expr.args[0])).replace(r"\in", r"\notin", 1)

    def _print_Function(self, expr: Expr, exp: Any = None) -> str:
        name = type(expr).__name__
        known = {
            "sin": r"\sin",
            "cos": r"\cos",
            "atan": r"\arctan",
            "acos": r"\arccos",
            "tan": r"\tan",
            "log": r"\ln",
        }
        if name in known and expr.args[0].is_Symbol:
            return f"{known[name]} {self._print(expr.args[0])}"
        arguments = ", ".join(self._print(arg) for arg in expr.args)
        return known.get(name, latex_name(name)) + bracketed(arguments)


@cached(8192)
def _compound(expr: Expr, small: bool) -> str:
    """Laying out a long formula prints its parts many times over."""
    printer = _Latex(small)
    return printer._print_Add(expr) if expr.is_Add else printer._print_Mul(expr)


def text(expr: Any) -> str:
    """`expr` in the book's order, in SymPy's syntax."""
    return str(_Text().doprint(expr))


def latex(expr: Any) -> str:
    return _Latex()._print(expr)


def latex_factors(factors: list[Expr]) -> list[str]:
    return _Latex().factors(factors)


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

    def sides(self) -> tuple[Side, Side]:
        """The summands on the left and on the right."""
        raise NotImplementedError

    def validity(self) -> tuple[Symbol, int, Expr | None]:
        """The index, and its first and last value."""
        raise NotImplementedError

    def as_equation(self) -> Eq:
        """The formula as a SymPy equation."""
        left, right = (
            Add(*(c if target is None else c * target for c, target in side))
            for side in self.sides()
        )
        return Eq(left, right, evaluate=False)

    def _line(self, tex: bool) -> str:
        left, right = (
            signed([summand_text(c, target, tex) for c, target in side if c != 0] or ["0"])
            for side in self.sides()
        )
        index, first, last = self.validity()
        if first == 0 and last is None:
            return f"{left} = {right}"
        gap = r", \qquad " if tex else ",  for "
        return f"{left} = {right}{gap}{validity_text(index, first, last, tex)}"

    def latex(self) -> str:
        """The formula in LaTeX, with its range if that is not all degrees."""
        return self._line(tex=True)

    def __repr__(self) -> str:
        return self._line(tex=False)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"
