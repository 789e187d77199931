"""Typed sums, limits, derivatives, series and conditions, in the usual spellings."""

from collections.abc import Callable
from operator import methodcaller

import sympy
from sympy import And, Derivative, Eq, Expr, Limit, Ne, Or, Piecewise, S, Sum, Symbol

from ..bounds import limits
from ..errors import ParameterError
from ..notation.functions import require_modest
from ..notation.parser import CLOSING, Parser
from ..sequences.series import hyper, qhyper

_RELATIONS = {"<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge, "=": Eq, "==": Eq}
_Range = tuple[Symbol, Expr, Expr]
# The numbers of upper and lower parameters, where they are not given as lists.
_FIXED = {f"Hypergeometric{p}F1": p for p in range(3)}
# The method that reads the inside of each function's bracket.
_RULES = {
    **dict.fromkeys(("sum", "Sum", "add", "summation"), "summation"),
    **dict.fromkeys(("prod", "product", "Product", "mul"), "finite_product"),
    **dict.fromkeys(("diff", "Diff", "Derivative"), "derivative"),
    **dict.fromkeys(("limit", "Limit", "lim"), "limit"),
    **dict.fromkeys(("hyper", "hypergeom", "HypergeometricPFQ"), "series"),
    **dict.fromkeys(("qhyper", "QHypergeometricPFQ"), "series"),
    "pFq": "printed_series",
    "rphis": "printed_basic_series",
    "Piecewise": "cases",
    "Subs": "substitution",
}  # fmt: skip


class OperatorParser(Parser):
    """Python's, Mathematica's, Maple's and LaTeX's ways to bind a variable."""

    keywords = "for", "and", "or", "where"

    def known_names(self) -> list[str]:
        return [*super().known_names(), *_RULES]

    def named(self, name: str) -> Expr:
        rule = "derivative" if name == "D" and self.count_ahead() > 1 else _RULES.get(name)
        if rule and self.peek() in ("(", "["):
            return self.bracketed(lambda: methodcaller(rule)(self))
        if name in _FIXED:
            *parameters, z = self.arguments()
            if len(parameters) != _FIXED[name] + 1:
                raise ParameterError(f"{name} takes {_FIXED[name] + 2} arguments")
            return hyper(parameters[:-1], parameters[-1:], z)
        if name in ("SUM_", "PRODUCT_", "sum_"):
            index, low = self.bracketed(self.assignment)
            self.expect("^")
            high = self.script()
            return (sympy.Product if name == "PRODUCT_" else Sum)(
                self.product(), (index, low, high)
            )
        if name in ("LIMIT_", "lim_"):
            place = self.bracketed(self.approach)
            return Limit(self.product(), *place)
        if name == "DERIVATIVE":
            variable, order = self.bracketed(self.order)
            return _derivative(self.product(), [(variable, order)])
        return super().named(name)

    def variable(self) -> Symbol:
        value = self.script()
        if not value.is_Symbol:
            raise ParameterError(f"{value} cannot be a variable")
        return value

    def assignment(self) -> tuple[Symbol, Expr]:
        index = self.variable()
        self.expect(",", "=")
        return index, self.end()

    def range(self) -> _Range:
        if self.peek() in CLOSING:
            return self.bracketed(self.range)
        index, low = self.assignment()
        self.expect(",", "..")
        return index, low, self.end()

    def over(self, kind: Callable[..., Expr]) -> Expr:
        """Mathematica lists the outer range first, and SymPy the inner one."""
        outer_first = self.peek(-1) == "["
        term = self.sum()
        self.expect(",")
        ranges = self.listed(self.range)
        return kind(term, *(ranges[::-1] if outer_first else ranges))

    def summation(self) -> Expr:
        return self.over(Sum)

    def finite_product(self) -> Expr:
        return self.over(sympy.Product)

    def order(self) -> tuple[Symbol, Expr]:
        """x, (x, n), x$n or x, n. A second letter is the order only if it is a usual index."""
        if self.peek() in CLOSING:
            return self.bracketed(self.order)
        variable = self.variable()
        counted = self.peek() == "," and (
            self.peek(1)[:1].isdigit() or self.peek(1) in tuple("nmkj")
        )
        return variable, self.sum() if self.take("$") or (counted and self.take(",")) else S.One

    def derivative(self) -> Expr:
        function = self.sum()
        self.expect(",")
        return _derivative(function, self.listed(self.order))

    def approach(self) -> tuple[Symbol, Expr, str]:
        variable = self.variable()
        self.expect(",", "=", "->")
        side = "-" if self.take("BELOW") else "+"
        point = self.end() if self.peek(1) != "^" else self.script()
        if self.take("^"):
            side = self.bracketed(lambda: self.expect("+", "-"))
        return variable, point, side

    def limit(self) -> Expr:
        function = self.sum()
        self.expect(",")
        variable, point, side = self.approach()
        if self.take(","):
            words = []
            while self.peek() not in (")", "]", ""):
                words.append(self.take(self.peek()))
            below = ("-" in words and "Direction" not in words) or {"left", "FromBelow"} & set(
                words
            )
            side = "-" if below else "+"
        return Limit(function, variable, point, side)

    def substitution(self) -> Expr:
        function = self.sum()
        self.expect(",")
        return sympy.Subs(function, *self.assignment())

    def parameters(self) -> list[Expr]:
        if self.peek() == "-" and self.peek(1) == ";":
            self.take("-")
        items: list[Expr] = []
        while self.peek() not in (";", *CLOSING.values()) and (not items or self.peek(-1) == ","):
            items.append(self.sum())
            self.take(",")
        return items

    def series(self) -> Expr:
        basic = self.peek(-2)[0] in "qQ"
        upper, _, lower = (
            self.bracketed(self.parameters),
            self.expect(","),
            self.bracketed(self.parameters),
        )
        self.expect(",")
        return _series(upper, lower, self.listed(self.sum), basic)

    def printed_series(self, basic: bool = False) -> Expr:
        upper, _, lower = self.parameters(), self.expect(";"), self.parameters()
        self.expect(";", "|")
        return _series(upper, lower, self.listed(self.sum, ",", ";"), basic)

    def printed_basic_series(self) -> Expr:
        return self.printed_series(basic=True)

    def cases(self) -> Expr:
        def case() -> tuple[Expr, Expr]:
            value = self.sum()
            self.expect(",")
            return value, self.condition()

        return Piecewise(*self.listed(lambda: self.bracketed(case)))

    def condition(self) -> Expr:
        return Or(
            *self.listed(lambda: And(*self.listed(self.comparison, "&", "&&", "and")), "|", "or")
        )

    def comparison(self) -> Expr:
        if self.take("True"):
            return S.true
        if name := self.take("Eq", "Ne"):
            return (Eq if name == "Eq" else Ne)(*self.arguments())
        if self.take("Contains"):
            value, _, _ = self.bracketed(
                lambda: (self.sum(), self.expect(","), self.expect("Naturals0"))
            )
            return sympy.Contains(value, S.Naturals0)
        if self.peek() == "(" and self._encloses_a_condition():
            return self.bracketed(self.condition)
        left, found = self.sum(), list[sympy.Basic]()
        while (sign := self.take(*_RELATIONS) if found else self.expect(*_RELATIONS)) is not None:
            right = self.sum()
            found.append(_RELATIONS[sign](left, right))
            left = right
        return And(*found)

    def _encloses_a_condition(self) -> bool:
        depth = 0
        for token in self.tokens[self.place :]:
            depth += (token in CLOSING) - (token in CLOSING.values())
            if not depth or token in (*_RELATIONS, "Eq", "Ne"):
                break
        return depth > 0


def _derivative(function: Expr, orders: list[tuple[Symbol, Expr]]) -> Expr:
    for _, order in orders:
        limits.require("order", require_modest(order, "an order"), "the order of a derivative")
    return Derivative(function, *orders)


def _series(upper: list[Expr], lower: list[Expr], rest: list[Expr], basic: bool) -> Expr:
    if len(rest) != 1 + basic:
        raise ParameterError(
            f"a series takes two lists, then {'the base and ' * basic}the argument"
        )
    return (qhyper if basic else hyper)(upper, lower, *rest)
