"""Expressions as LaTeX, in the book's notation."""

import re
from typing import Any

from sympy import (
    Abs,
    Add,
    Derivative,
    Expr,
    Limit,
    Mul,
    RisingFactorial,
    S,
    Sum,
    Symbol,
    binomial,
    gamma,
)
from sympy.printing.latex import LatexPrinter, greek_letters_set, tex_greek_dictionary

from ..caches import cached
from ..qfunctions import qpochhammer
from .ordering import ordered_terms, signed, split_product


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
        tall = [
            f
            for f in top
            if (f.has(Abs) and r"\frac" in self._print(f))
            or f.has(Sum, Limit, Derivative)
            or "genfrac{}" in self._print(f)
        ]  # these go beside it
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
            if first.is_Add or (isinstance(first, Sum | Limit) and first is not factors[-1]):
                tex = bracketed(tex)
            elif printed and tex[0].isdigit():
                tex = r"\cdot " + tex
            elif printed and tex[-1] == "!":
                tex = r"\, " + tex  # b n! is not (bn)!
            printed.append(tex)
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
        return r"\mathrm{Re}" + bracketed(self._print(expr.args[0]))

    def _print_im(self, expr: Expr, exp: Any = None) -> str:
        return r"\mathrm{Im}" + bracketed(self._print(expr.args[0]))

    def _print_binomial(self, expr: Expr, exp: Any = None) -> str:
        return rf"\binom{{{self.small(expr.args[0])}}}{{{self.small(expr.args[1])}}}"

    def _print_Sum(self, expr: Any) -> str:
        signs = (
            rf"\sum_{{{self._print(v)} = {self.small(low)}}}^{{{self.small(high)}}}"
            for v, low, high in reversed(expr.limits)
        )
        return " ".join([*signs, self._operand(expr.function)])

    def _print_Limit(self, expr: Any) -> str:
        function, variable, point, side = expr.args
        arrow = r"\uparrow" if str(side) == "-" and point.is_finite else r"\to"
        below = f"{self._print(variable)} {arrow} {self.small(point)}"
        return rf"\lim_{{{below}}} {self._operand(function)}"

    def _print_Derivative(self, expr: Any) -> str:
        powers = ((v, "" if j == 1 else f"^{{{self.small(j)}}}") for v, j in expr.variable_count)
        signs = "".join(rf"\frac{{d{j}}}{{d{self._print(v)}{j}}}" for v, j in powers)
        return rf"{signs} \left[{self._print(expr.expr)}\right]"

    def _operand(self, expr: Expr) -> str:
        tex = self._print(expr)
        return bracketed(tex) if expr.is_Add or tex.startswith("-") else tex

    def _print_Contains(self, expr: Any) -> str:
        return rf"{self._print(expr.args[0])} \in \{{0, 1, 2, \ldots\}}"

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


def latex(expr: Any) -> str:
    return _Latex()._print(expr)


def latex_factors(factors: list[Expr]) -> list[str]:
    return _Latex().factors(factors)
