"""Mathematics as people type it. The text is parsed, and never evaluated."""

import difflib
import math
import re
import unicodedata
from collections.abc import Callable
from fractions import Fraction

import sympy
from sympy import Expr, Rational, Symbol, gamma
from sympy.printing.latex import greek_letters_set

from ..bounds import limits
from ..errors import OpFamiliesError, ParameterError
from ..qfunctions import qbinomial, qpochhammer
from ..variables import choose

_FUNCTIONS: dict[str, tuple[int, Callable[..., Expr]]] = {
    **dict.fromkeys(("binomial", "binom"), (2, choose)),
    **dict.fromkeys(("rf", "pochhammer", "RisingFactorial"), (2, sympy.rf)),
    **dict.fromkeys(("ff", "FallingFactorial"), (2, sympy.ff)),
    **dict.fromkeys(("gamma", "Gamma"), (1, gamma)),
    **dict.fromkeys(("qpochhammer", "qp"), (3, qpochhammer)),
    "qbinomial": (3, qbinomial),
    "factorial": (1, sympy.factorial),
    "beta": (2, lambda a, b: gamma(a) * gamma(b) / gamma(a + b)),
    **{name: (1, getattr(sympy, name)) for name in ("exp", "log", "sin", "cos", "tan")},
}
_CONSTANTS = {"I": sympy.I, "pi": sympy.pi}
_TOKEN = re.compile(
    r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[A-Za-z][A-Za-z0-9_]*|\*\*|!!|\S"
)
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑", "-"),
        **dict.fromkeys("×·⋅∗", "*"),
        **dict.fromkeys("÷⁄∕", "/"),
        "√": " sqrt ",
    }
)
_DEEPEST = 60


def normalised(text: str) -> str:
    """Plain ASCII for pasted minus signs, superscripts, vulgar fractions and Greek letters."""
    limits.require("input_length", len(text), "the length of the text")
    text = re.sub("[⁰¹²³⁴-⁹ⁿᵏ⁺⁻]+", lambda run: f"^({run[0]})", text)
    text = re.sub("([0-9]*)([¼-¾⅐-⅞])", lambda v: f"({v[1] or 0}+{v[2]})", text)
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    return "".join(map(_spelt, text)).strip()


def _spelt(character: str) -> str:
    match = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if match is None:
        return "" if unicodedata.category(character) == "Cf" else character
    name = match[2].lower().replace("lamda", "lambda")
    return f" {name.capitalize() if match[1] == 'CAPITAL' else name} "


def parse(text: str) -> Expr:
    """The expression that `text` looks like. Raises one of our errors for anything else."""
    plain = normalised(text)
    if re.fullmatch(r"[-+]?[0-9]+,[0-9]+", plain):
        raise ParameterError(f"{plain!r} has a decimal comma; write {plain.replace(',', '.')}")
    parser = _Parser(plain)
    try:
        value = parser.sum()
        parser.expect("")
    except OpFamiliesError:
        raise
    except (ArithmeticError, ValueError, TypeError, RecursionError):
        raise ParameterError(f"{plain[:80]!r} has no finite value") from None
    return value


def _digits(value: Expr) -> float:
    return max((math.log10(max(abs(r.p), r.q)) for r in value.atoms(Rational)), default=0)


def _finite(value: Expr) -> Expr:
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise ArithmeticError
    limits.require("typed_digits", _digits(value), "the number of digits")
    return value


def _require_modest(value: Expr, what: str) -> float:
    """SymPy works out factorials and powers of numbers at once, and even of parts of sums."""
    parts = [
        c
        for c, _ in (
            term.as_independent(*term.free_symbols) if term.free_symbols else (term, 1)
            for term in sympy.Add.make_args(value)
        )
    ]
    size = max(abs(complex(part.evalf(3))) for part in parts)
    limits.require("exponent", size, what)
    return size


def _power(base: Expr, exponent: Expr) -> Expr:
    if base.is_Rational and exponent.is_Integer:
        limits.require(
            "typed_digits", _digits(base) * min(abs(int(exponent)), 10**18), "the number of digits"
        )
    else:
        size = _require_modest(exponent, "an exponent")
        limits.require(
            "typed_digits",
            _digits(base) * max(size, 1 if exponent.is_Integer else 20),
            "the number of digits",
        )
    return _finite(base**exponent)


def _call(name: str, arguments: list[Expr]) -> Expr:
    count, function = _FUNCTIONS[name]
    if len(arguments) != count:
        raise ParameterError(f"{name} takes {count} argument(s), and was given {len(arguments)}")
    sizes = [_require_modest(argument, f"an argument of {name}") for argument in arguments]
    lengths = {2: [1], 3: [2] if function is qpochhammer else [1]}.get(count, [])
    for i in lengths:
        if arguments[i].is_number:  # the product is multiplied out here and now
            limits.require("band", sizes[i], f"the length in {name}")
            growth = sizes[i] ** (count - 1) * max(map(_digits, arguments))
            limits.require("typed_digits", growth, "the number of digits")
    return _finite(function(*arguments))


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.tokens = text, [*_TOKEN.findall(text), ""]
        self.place = self.depth = 0

    def peek(self) -> str:
        return self.tokens[self.place]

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

    def expect(self, token: str) -> None:
        if self.take(token) is None:
            raise self.complaint(repr(token) if token else "an operator or the end")

    def sum(self) -> Expr:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            terms.append(self.product() * (1 if sign == "+" else -1))
        return _finite(sympy.Add(*terms))

    def product(self) -> Expr:
        value = self.signed()
        while True:
            if sign := self.take("*", "/"):
                value = _finite(value * self.signed() if sign == "*" else value / self.signed())
            elif re.match(r"[A-Za-z(\[{]", self.peek()):
                value = _finite(value * self.power())
            else:
                return value

    def signed(self) -> Expr:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise ParameterError(f"the text is nested more than {_DEEPEST} deep")
        sign = self.take("+", "-")
        value = self.power() if sign is None else self.signed() * (1 if sign == "+" else -1)
        self.depth -= 1
        return value

    def power(self) -> Expr:
        base = self.atom()
        if self.take("!"):
            base = _call("factorial", [base])
        return _power(base, self.signed()) if self.take("^", "**") else base

    def atom(self) -> Expr:
        token = self.peek()
        if opening := self.take(*_CLOSING):
            value = self.sum()
            self.expect(_CLOSING[opening])
            return value
        if not re.match(r"[0-9A-Za-z]|\.[0-9]", token):
            raise self.complaint("a number, a name or a bracket")
        self.place += 1
        if token[0].isalpha():
            return self.named(token)
        mantissa, _, exponent = token.lower().partition("e")
        limits.require(
            "typed_digits", len(mantissa) + abs(float(exponent or 0)), "the number of digits"
        )
        return Rational(Fraction(token))

    def named(self, name: str) -> Expr:
        if name == "sqrt":
            return _power(self.atom(), sympy.S.Half)
        if name in _FUNCTIONS and self.take("("):
            arguments = [self.sum()]
            while self.take(",", ";"):
                arguments.append(self.sum())
            self.expect(")")
            return _call(name, arguments)
        if name in _FUNCTIONS and name.lower() not in greek_letters_set:
            raise ParameterError(f"{name} is a function; write {name}(...)")
        if name.lower() in ("oo", "inf", "infinity", "nan"):
            raise ArithmeticError
        if (
            self.peek() == "("
            and name.isalpha()
            and len(name) > 1
            and name.lower() not in (*greek_letters_set, "lam")
        ):
            close = difflib.get_close_matches(name, [*_FUNCTIONS, "sqrt"], 1)
            hint = f"did you mean {close[0]}?" if close else f"for a product, write {name}*(...)"
            raise ParameterError(f"there is no function {name}; {hint}")
        return _CONSTANTS.get(name) or Symbol(name)
