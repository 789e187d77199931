"""Typed formulas, with members of families in them."""

import re
from collections import Counter

import sympy
from sympy import And, Basic, Eq, Expr, Function, S, Symbol

from ..errors import ParameterError
from ..family.family import Family
from ..notation.parser import CLOSING
from ..sequences.counterparts import COUNTERPARTS
from ..variables import n
from .lookup import all_families, families_by_key, name_key
from .members import family_written, letters, question
from .monomials import Monomials
from .operators import OperatorParser

_MEMBER = re.compile(r"([a-z]?)([A-Za-z])(hat|bar)?_([A-Za-z0-9]*)")
_VARIANTS = "monic", "orthonormal", "derivative", "scaled", "composed"


def parse_formula(text: str) -> tuple[Eq, Basic]:
    """An equation, and the condition that follows it, if any.

    >>> parse_formula(r"L_n^{(\\alpha)}(0) = \\binom{n + \\alpha}{n}")
    (Eq(L_n^(alpha)(0), binomial(alpha + n, n)), True)
    """
    parser = FormulaParser(text)
    return parser.whole(parser.formula)


def parse_expression(text: str) -> Expr:
    parser = FormulaParser(text)
    return parser.whole(parser.sum)


def parse_condition(text: str) -> Basic:
    parser = FormulaParser(text)
    return parser.whole(parser.conditions)


def parse_recurrence(text: str) -> Eq:
    """An equation in a sequence such as p(n) or p_n(x), whatever its letter."""
    parser = FormulaParser(text)
    plain = " ".join(parser.tokens)
    found = Counter(re.findall(r"\b([A-Za-z]\w*?)(?: [(\[] |_ \{ )n [-+] [0-9]+ [,)}\]]", plain))
    if not found:
        raise ParameterError("write the recurrence in a sequence, as p(n+1) = x p(n) - n p(n-1)")
    parser.unknown = max(found, key=lambda name: (name != "n", name in "pP", found[name]))
    return parser.whole(parser.formula)[0]


class FormulaParser(OperatorParser):
    room = 8  # the handbook's longest formulas need it
    unknown = ""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        while self.tokens[-2:-1] in (["."], [","], [";"]):  # it ends a sentence
            del self.tokens[-2]

    def known_names(self) -> list[str]:
        return [*super().known_names(), *(cls.__name__ for cls in all_families())]

    def formula(self) -> tuple[Eq, Basic]:
        if self.peek() == "Eq" and self.take("Eq"):
            left, _, right = self.bracketed(lambda: (self.sum(), self.expect(","), self.sum()))
        else:
            left, _, right = self.sum(), self.expect("=", "=="), self.sum()
        given = [self.take(","), self.take("for", "where")]
        if self.is_latex:  # an i that is summed over is not free
            left, right = (side.subs(Symbol("i"), sympy.I) for side in (left, right))
        return Eq(left, right, evaluate=False), self.conditions() if any(given) else S.true

    def conditions(self) -> Basic:
        return And(*self.listed(self.condition))

    def named(self, name: str) -> Expr:
        if self.unknown and name.partition("_")[0] == self.unknown:
            return self.term_of_unknown(name.partition("_")[2], "_" in name)
        if name == "D" and self._lowered_member_follows():
            order = self.script() if self.take("^") else 1
            return self.printed(self.take(self.peek()) or "", order)
        match = _MEMBER.fullmatch(name)
        if match and match[2] in letters() and self._is_member(match[4]):
            return self.printed(name, 0)
        if (
            self.peek() in ("(", "[")
            and len(name) > 1
            and (member := self.by_name(name)) is not None
        ):
            return member
        return super().named(name)

    def term_of_unknown(self, index: str, lowered: bool) -> Expr:
        if not lowered:
            return Function(self.unknown)(self.arguments()[0])
        degree = self.symbol(index) if index else self.script()
        if (self.peek(), self.peek(1), self.peek(2)) == ("(", "x", ")"):
            self.arguments()
        return Function(self.unknown)(degree)

    def _lowered_member_follows(self) -> bool:
        ahead = 0 if self.peek() != "^" else 4 if self.peek(1) == "{" else 2
        return bool(_MEMBER.fullmatch(self.peek(ahead)))

    def _is_member(self, index: str) -> bool:
        """p_1 is a symbol, unless arguments follow; P_n is not."""
        ahead = 0 if index else 3
        plain = index.isdigit() or (not index and self.peek(1).isdigit() and self.peek(2) == "}")
        raised = self.peek(ahead) == "^" and "(" in (self.peek(ahead + 1), self.peek(ahead + 2))
        return not plain or raised or self.peek(ahead) in ("(", "'")

    def printed(self, name: str, order: Expr | int) -> Expr:
        """A member in the book's notation. A small letter in front of it is a factor."""
        factor, letter, accent, index = _MEMBER.findall(name)[0]
        degree = (
            self.script()
            if not index
            else self.number(index)
            if index.isdigit()
            else self.symbol(index)
        )
        raised, primes, power = self.superscripts()
        if self.peek() != "(":
            raise question(letter)
        arguments, shape = self.bracketed(self.punctuated)
        family = family_written(letter, raised, arguments, shape)
        if accent:
            family = family.monic() if accent == "hat" else family.orthonormal()
        member = family.derivative(order + primes)(degree, arguments[0])
        return (Symbol(factor) if factor else 1) * member**power

    def superscripts(self) -> tuple[list[Expr], int, int]:
        """Parameters in brackets, primes, and the 2 of P_n^2(x)."""
        raised: list[Expr] = []
        primes, power = 0, 1
        while mark := self.take("^", "'"):
            braced = mark == "^" and self.take("{")
            if mark == "^" and self.peek() == "(":
                raised = self.bracketed(lambda: self.listed(self.sum))
            elif mark == "^" and self.peek() in tuple("23456789"):
                power = int(self.script())
            primes += mark == "'"
            while braced and self.take("'"):
                primes += 1
            if braced:
                self.expect("}")
        return raised, primes, power

    def punctuated(self) -> tuple[list[Expr], str]:
        arguments, shape = [self.sum()], ""
        while mark := self.take(",", ";", "|"):
            arguments.append(self.sum())
            shape += mark
        return arguments, shape

    def by_name(self, name: str) -> Expr | None:
        """jacobi(a, b)(n, x); or as SymPy, Mathematica and Maple have it, JacobiP(n, a, b, x)."""
        count = self.count_ahead()
        for counterpart in COUNTERPARTS:
            if (
                name in counterpart.names
                and count == counterpart.arity
                and not self._called_again(name)
            ):
                degree, *rest = self.arguments()
                if degree.is_number and degree < 0:
                    raise ParameterError(f"the degree of {name} must not be negative")
                return counterpart.faithful(degree, *rest)
        cls = Monomials if name_key(name) == "monomials" else families_by_key().get(name_key(name))
        if cls is None:
            return None
        if count == 2 and not cls().parameters:
            return cls()(*self.arguments())
        family: Family = cls(*self.optional_arguments())
        while self.peek() == "." and self.peek(1) in _VARIANTS:
            self.place += 2
            family = getattr(family, self.peek(-1))(*self.optional_arguments())
        if self.count_ahead() not in (1, 2):
            raise self.complaint(f"the degree and the point, as in {name}(...)({n}, x)")
        return family(*self.arguments())

    def _called_again(self, name: str) -> bool:
        """Whether the bracket ahead can hold the parameters of the family of that name."""
        cls = families_by_key().get(name_key(name))
        return cls is not None and self.count_ahead() <= len(cls._definition().parameters)

    def optional_arguments(self) -> list[Expr]:
        return self.bracketed(
            lambda: [] if self.peek() in CLOSING.values() else self.listed(self.sum, ",", ";", "|")
        )
