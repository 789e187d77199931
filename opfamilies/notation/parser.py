"""Mathematics as people type it. The text is parsed, and never evaluated."""

import difflib
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

import sympy
from sympy import Expr, Rational, Symbol, oo
from sympy.printing.latex import greek_letters_set

from ..bounds import limits
from ..errors import OpFamiliesError, ParameterError
from .functions import FUNCTIONS, called, finite, raised
from .spelling import from_latex, is_latex, normalised

_Result = TypeVar("_Result")
_CONSTANTS = {"I": sympy.I, "pi": sympy.pi, "Pi": sympy.pi}
_INFINITY = "oo", "inf", "infinity", "Infinity", "Inf"
_TOKEN = re.compile(
    r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[A-Za-z][A-Za-z0-9_]*"
    r"|\*\*|!!|\.\.|->|[<>=]=|&&|\S"
)
CLOSING = {"(": ")", "[": "]", "{": "}"}
_DEEPEST = 60


def parse(text: str) -> Expr:
    """The expression that `text` looks like. Raises one of our errors for anything else.

    >>> parse("2n (a)_k/k!"), parse(r"\\binom{n}{k} x^k")
    (2*n*RisingFactorial(a, k)/factorial(k), x**k*binomial(n, k))
    """
    parser = Parser(text)
    return parser.whole(parser.sum)


def parse_end(text: str) -> Expr:
    """A limit of summation, which may be infinite."""
    parser = Parser(text)
    return parser.whole(parser.end)


class Parser:
    """Arithmetic and functions, by recursive descent. Subclasses know more names."""

    room = 1
    keywords: tuple[str, ...] = ()  # words that end a product

    def __init__(self, text: str) -> None:
        self.text = plain = normalised(text, self.room)
        if re.fullmatch(r"[-+]?[0-9]+,[0-9]+", plain):
            raise ParameterError(f"{plain!r} has a decimal comma; write {plain.replace(',', '.')}")
        self.is_latex = is_latex(plain)
        if self.is_latex:
            plain = self.guarded(lambda: from_latex(plain))
        self.tokens = [*_TOKEN.findall(plain), ""]
        self.place = self.depth = 0

    def guarded(self, work: Callable[[], _Result]) -> _Result:
        try:
            return work()
        except OpFamiliesError:
            raise
        except (ArithmeticError, ValueError, TypeError, RecursionError, NotImplementedError):
            raise ParameterError(f"{self.text[:80]!r} has no finite value") from None

    def whole(self, rule: Callable[[], _Result]) -> _Result:
        value = self.guarded(rule)
        self.expect("")
        return value

    # Tokens

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[min(self.place + ahead, len(self.tokens) - 1)]

    def take(self, *wanted: str) -> str | None:
        if self.peek() not in wanted:
            return None
        self.place += 1
        return self.tokens[self.place - 1]

    def complaint(self, expected: str) -> ParameterError:
        found = repr(self.peek()) if self.peek() else "the end"
        return ParameterError(
            f"cannot read {self.text[:80]!r}: expected {expected}, and found {found}"
        )

    def expect(self, *tokens: str) -> str:
        found = self.take(*tokens)
        if found is None:
            raise self.complaint(repr(tokens[0]) if tokens[0] else "an operator or the end")
        return found

    def listed(self, item: Callable[[], _Result], *separators: str) -> list[_Result]:
        items = [item()]
        while self.take(*separators or (",",)):
            items.append(item())
        return items

    def bracketed(self, inside: Callable[[], _Result]) -> _Result:
        closing = CLOSING[self.expect(*CLOSING)]
        self.descend()
        value = inside()
        self.depth -= 1
        self.expect(closing)
        return value

    def descend(self) -> None:
        self.depth += 1
        if self.depth > 2 * _DEEPEST:  # a bracket counts twice
            raise ParameterError(f"the text is nested more than {_DEEPEST} deep")

    # Arithmetic

    def end(self) -> Expr:
        """A value, or an infinity."""
        signed = self.peek() in ("+", "-")
        if self.peek(int(signed)) not in _INFINITY:
            return self.sum()
        sign = self.take("+", "-")
        self.place += 1
        return -oo if sign == "-" else oo

    def sum(self) -> Expr:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            terms.append(self.product() * (1 if sign == "+" else -1))
        return finite(sympy.Add(*terms))

    def starts_a_factor(self) -> bool:
        number = self.is_latex and self.peek()[:1].isdigit() and not self.peek(-1)[:1].isdigit()
        return (
            number or bool(re.match(r"[A-Za-z(\[{]", self.peek()))
        ) and self.peek() not in self.keywords

    def product(self) -> Expr:
        value = self.signed()
        while True:
            if sign := self.take("*", "/"):
                value = finite(value * self.signed() if sign == "*" else value / self.signed())
            elif self.starts_a_factor():
                value = finite(value * self.power())
            else:
                return value

    def signed(self) -> Expr:
        self.descend()
        sign = self.take("+", "-")
        value = self.power() if sign is None else self.signed() * (1 if sign == "+" else -1)
        self.depth -= 1
        return value

    def power(self) -> Expr:
        base = self.atom()
        if mark := self.take("!", "!!"):
            base = called("factorial" if mark == "!" else "factorial2", [base])
        if not self.take("^", "**"):
            return base
        if self.is_latex and base == Symbol("e"):
            return called("exp", [self.signed()])
        return raised(base, self.signed())

    def script(self) -> Expr:
        """What is raised or lowered: a group, a number or a letter."""
        if self.peek() in CLOSING:
            return self.bracketed(self.end)
        if self.peek() in _INFINITY:
            return self.end()
        if not re.match("[0-9A-Za-z]", self.peek()):
            raise self.complaint("an index")
        self.place += 1
        token = self.peek(-1)
        return self.number(token) if token[0].isdigit() else self.symbol(token)

    def atom(self) -> Expr:
        token = self.peek()
        if token in CLOSING:
            return self.group()
        if self.take("|"):
            value = self.sum()
            self.expect("|")
            return called("abs", [value])
        if not re.match(r"[0-9A-Za-z]|\.[0-9]", token):
            raise self.complaint("a number, a name or a bracket")
        self.place += 1
        return self.named(token) if token[0].isalpha() else self.number(token)

    def group(self) -> Expr:
        """A bracket; with a subscript, (a)_n or (a, b; q)_n."""
        starts, base = self.bracketed(
            lambda: (self.listed(self.sum), self.take(";") and self.sum())
        )
        if not self.take("_"):
            if base is not None or starts[1:]:
                raise self.complaint("a subscript, as in (a; q)_n")
            return starts[0]
        name, rest = ("rf", [self.script()]) if base is None else ("qp", [base, self.script()])
        return sympy.Mul(*(called(name, [start, *rest]) for start in starts))

    @staticmethod
    def number(token: str) -> Expr:
        mantissa, _, exponent = token.lower().partition("e")
        size = len(mantissa) + abs(float(exponent or 0))
        limits.require("typed_digits", size, "the number of digits")
        return Rational(Fraction(token))

    def symbol(self, name: str) -> Expr:
        if name.lower() in (*_INFINITY, "nan"):
            raise ArithmeticError
        return _CONSTANTS.get(name) or Symbol(name)

    # Names

    def arguments(self) -> list[Expr]:
        return self.bracketed(lambda: self.listed(self.end, ",", ";"))

    def count_ahead(self) -> int:
        """The number of arguments in the bracket that comes next."""
        depth, count = 0, int(self.peek() in CLOSING and self.peek(1) not in CLOSING.values())
        for token in self.tokens[self.place :] if count else ():
            depth += (token in CLOSING) - (token in CLOSING.values())
            count += depth == 1 and token in (",", ";")
            if not depth:
                break
        return count

    def known_names(self) -> list[str]:
        return [*FUNCTIONS, "sqrt"]

    def named(self, name: str) -> Expr:
        count, greek = self.count_ahead(), name.lower() in (*greek_letters_set, "lam")
        if name in ("sqrt", "Sqrt"):
            return raised(self.atom(), sympy.S.Half)
        if (name, count) == ("C", 2):
            return called("binomial", self.arguments())
        if name == "S" and self.peek() == "(" and self.peek(1).isdigit() and self.peek(2) == ")":
            return self.group()  # SymPy's S(1)/2
        if name in FUNCTIONS and self.peek() in ("(", "[") and (name, count) != ("beta", 1):
            return called(name, self.arguments())
        if name in FUNCTIONS and not greek:
            return self.unbracketed(name)
        if name.endswith("_") and self.peek() == "{":
            return Symbol(name + str(self.script()).replace(" ", ""))
        if (
            self.peek() in ("(", "[")
            and name.isalnum()
            and name[:2].isalpha()
            and name[1:]
            and not greek
        ):
            close = difflib.get_close_matches(name, self.known_names(), 1)
            hint = f"did you mean {close[0]}?" if close else f"for a product, write {name}*(...)"
            raise ParameterError(f"there is no function {name}; {hint}")
        return self.symbol(name)

    def unbracketed(self, name: str) -> Expr:
        r"""LaTeX's \cos\theta and \sin^2(x). What could reach further is refused."""
        exponent: Any = self.script() if self.is_latex and self.take("^") else sympy.S.One
        closed = self.peek() in CLOSING
        if self.is_latex and exponent.is_positive and re.match(r"[A-Za-z(\[{]", self.peek()):
            argument = self.group() if closed else self.script()
            further = re.match(r"[a-z0-9^]", self.peek()) and self.peek() not in FUNCTIONS
            if closed or not further:
                return raised(called(name, [argument]), exponent)
        raise ParameterError(f"{name} is a function; write {name}(...)")
