"""Pasted text, and plain LaTeX, as the ASCII that the parser reads."""

import re
import unicodedata

from sympy.printing.latex import greek_letters_set

from ..bounds import limits
from ..errors import ParameterError

_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑", "-"),
        **dict.fromkeys("×·⋅∗", "*"),
        **dict.fromkeys("÷⁄∕", "/"),
        **dict.fromkeys("′’", "'"),
        "√": " sqrt ",
        "∞": " oo ",
        "≤": "<=",
        "≥": ">=",
        "→": "->",
        "⌊": " floor(",
        "⌋": ")",
        "∑": " SUM",
    }
)
_SUBSCRIPTS = "[₀-₉₊₋ₙₖₘ]+"
_TEX_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[0-9]+\.[0-9]+|\S")
_IGNORED = (
    "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr displaystyle "
    "textstyle limits nolimits quad qquad nonumber notag , ; : ! \\ [ ] ( )"
)
_PLAIN = {
    **dict.fromkeys([*_IGNORED.split(), " "], ""),
    **{name: name for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "min", "max")},
    "ln": "log", "cdot": "*", "times": "*", "infty": "oo", "mid": "|", "vert": "|", "to": "->",
    "rightarrow": "->", "uparrow": "-> BELOW", "downarrow": "->", "lfloor": "floor(",
    "rfloor": ")", "lceil": "ceiling(", "rceil": ")", "{": "(", "}": ")", "sum": "SUM",
    "prod": "PRODUCT", "lim": "LIMIT", "prime": "'", "le": "<=", "leq": "<=", "ge": ">=",
    "geq": ">=", "atop": ";", "varphi": "phi", "ell": "l", "Gamma": "Gamma",
}  # fmt: skip
_FONTS = "mathrm", "mathit", "operatorname", "text", "mathcal", "mathsf"


def normalised(text: str, room: int = 1) -> str:
    """Plain ASCII for pasted minus signs, superscripts, vulgar fractions and Greek letters.

    The text may be `room` times as long as the limit.
    """
    limits.require(
        "input_length", len(text) / room, "the length of the text" + f" over {room}" * (room > 1)
    )
    text = re.sub("[⁰¹²³⁴-⁹ⁿᵏ⁺⁻]+", lambda run: f"^({run[0]})", text)
    text = re.sub(_SUBSCRIPTS, lambda run: f"_{{{run[0]}}}", text)
    text = re.sub("([0-9]*)([¼-¾⅐-⅞])", lambda v: f"({v[1] or 0}+{v[2]})", text)
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    return "".join(map(_spelt, text)).strip()


def _spelt(character: str) -> str:
    match = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if match is None:
        return "" if unicodedata.category(character) == "Cf" else character
    name = match[2].lower().replace("lamda", "lambda")
    return f" {name.capitalize() if match[1] == 'CAPITAL' else name} "


def is_latex(text: str) -> bool:
    return "\\" in text or text.startswith("$") or "{}_" in text


def from_latex(text: str) -> str:
    r"""Each letter is a symbol of its own there, and a script takes one token or a group.

    >>> from_latex(r"\binom{n}{2k} x^2y")
    'binomial(n,2 k) x ^{2} y'
    """
    text = re.sub(
        r"\\(?:begin|end)\{\w+\*?\}|\\(?:label|tag)\{[^}]*\}|[$&~]|\\(?:left|right)\.", " ", text
    )
    text = re.sub(r"(?:\{\})?\s*_\{?([0-9])\}?\s*(F|\\phi)\s*_\{?[0-9]\}?", _series_name, text)
    return _Latex(text).until("")


def _series_name(match: re.Match) -> str:
    return r"\operatorname{pFq}" if match[2] == "F" else r"\operatorname{rphis}"


class _Latex:
    def __init__(self, text: str) -> None:
        self.tokens = _TEX_TOKEN.findall(text)[::-1]

    def until(self, end: str) -> str:
        text = ""
        while self.tokens and self.tokens[-1] != end:
            part = self.item()
            digits = part[:1].isdigit() and text[-1:].isdigit()
            glued = digits or part[:1] in "_!" or part in ("=", ">") and text[-1:] in "<>-="
            text += part if glued or not text else " " + part
        if end and not self.tokens:
            raise ParameterError("a brace is not closed")
        del self.tokens[-1:]
        return text.strip()

    def argument(self) -> str:
        if not self.tokens:
            raise ParameterError("a LaTeX command lacks its argument")
        if self.tokens[-1] != "{":
            return self.item()
        self.tokens.pop()
        return self.until("}")

    def item(self) -> str:
        token = self.tokens.pop()
        if token == "{":
            inside = self.until("}")
            return (
                inside
                if ";" in inside and "(" not in inside.partition(";")[0] or not inside
                else f"({inside})"
            )
        if token in "^_":
            return f"{token}{{{self.argument()}}}"
        return self.command(token[1:]) if token[0] == "\\" and token[1:] else token

    def command(self, name: str) -> str:
        if name in ("frac", "tfrac", "dfrac"):
            return self.fraction(self.argument(), self.argument())
        if name in ("binom", "tbinom", "dbinom"):
            return f"binomial({self.argument()},{self.argument()})"
        if name == "genfrac":
            opening, *_, top, bottom = (self.argument() for _ in range(6))
            if opening == "[" and self.tokens[-1:] == ["_"]:
                self.tokens.pop()
                return f"qbinomial({top},{bottom},{self.argument()})"
            return f"binomial({top},{bottom})" if opening else f"{top};{bottom}"
        if name == "sqrt":
            return f"sqrt({self.argument()})"
        if name in ("hat", "bar"):
            return self.argument() + name
        if name in _FONTS:
            return self.argument().replace(" ", "")
        if name in _PLAIN:
            return _PLAIN[name]
        if name.lower() in greek_letters_set:
            called = self.tokens[-1:] in (["("], [r"\left"])
            return name + " *" * called  # \gamma (n + 1) is a product
        raise ParameterError(f"we do not know the LaTeX command \\{name[:40]}")

    @staticmethod
    def fraction(top: str, bottom: str) -> str:
        below = re.fullmatch(r"d (\w+)(?: \^\{(.*)\})?", bottom)
        above = re.fullmatch(r"d(?: \^\{(.*)\})?", top)
        if below and above and above[1] == below[2]:
            return f"DERIVATIVE({below[1]},{below[2] or 1})"
        return f"(({top})/({bottom}))"
