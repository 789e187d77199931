"""The LaTeX that we print, parsed: to estimate its width, and to turn it into MathML."""

import html
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ..caches import cached

_TOKEN = re.compile(r"\\text\{(?:\\.|\{\}|[^}])*\}|\\(?:begin|end)\{\w+\}|\\[A-Za-z]+|\\.|\d+|\S")
_SPACED = re.compile(">[+−=]<")
_ARITY = {
    "frac": 2,
    "binom": 2,
    "genfrac": 6,
    "sqrt": 1,
    "hat": 1,
    "tilde": 1,
    "bar": 1,
    "overline": 1,
}
_FONTS = ("mathit", "mathcal", "mathrm", "operatorname")
_WORDS = ("sin", "cos", "tan", "arctan", "arccos", "ln", "log")
_SPACES = {",": 0.17, " ": 0.33, ";": 0.28, "quad": 1, "qquad": 2, ":": 0.22}
_SIGNS = {
    "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "neq": "≠", "in": "∈", "notin": "∉", "mid": "∣",
    "times": "×", "cdot": "⋅", "bmod": "mod", "sum": "∑", "int": "∫", "prime": "′", "ldots": "…",
    "{": "{", "}": "}", "pm": "±", "lfloor": "⌊", "rfloor": "⌋",
    "lceil": "⌈", "rceil": "⌉", "to": "→", "uparrow": "↑", "downarrow": "↓", "wedge": "∧",
    "vee": "∨", "prod": "∏", "partial": "∂", "equiv": "≡",
}  # fmt: skip
_BINARY = set("+−=<>≤≥≠∈∉∣×⋅±") | {"mod"}
_ACCENTS = {"hat": "^", "tilde": "~", "bar": "¯", "overline": "¯"}


class Node(NamedTuple):
    """A piece of a formula as MathML, with its width in ems."""

    markup: str
    width: float


def _row(nodes: list[Node]) -> Node:
    if len(nodes) == 1:
        return nodes[0]
    markups, widths = zip(*nodes) if nodes else ((), ())
    return Node(f"<mrow>{''.join(markups)}</mrow>", sum(widths))


def _fence(token: str, stretchy: bool) -> Node:
    sign = _SIGNS.get(token[1:], token)
    return (
        Node(f"<mo>{sign}</mo>", 0.75)
        if stretchy
        else Node(f'<mo stretchy="false">{sign}</mo>', 0.39)
    )


class _Parser:
    def __init__(self, tex: str) -> None:
        self.tokens: Iterator[str] = iter(_TOKEN.findall(tex))

    def until(self, *ends: str) -> tuple[list[Node], str]:
        nodes: list[Node] = []
        scripts: dict[str, Node] = {}
        for token in self.tokens:
            if token in ("^", "_"):
                scripts[token] = self.atom(next(self.tokens))
                continue
            if scripts:
                self._attach(nodes, scripts)
            if token in ends:
                return nodes, token
            nodes.append(self.atom(token))
        self._attach(nodes, scripts)
        return nodes, ""

    @staticmethod
    def _attach(nodes: list[Node], scripts: dict[str, Node]) -> None:
        if scripts:
            base, parts = nodes.pop(), [scripts[key] for key in "_^" if key in scripts]
            tags = (
                ("munder", "mover", "munderover")
                if "∑" in base.markup[:6] or base.markup.endswith(">lim</mo>")
                else ("msub", "msup", "msubsup")
            )
            tag = tags[2] if len(parts) == 2 else tags["^" in scripts]
            # Scripts are smaller, and have no space around their signs.
            size = max(part.width - 0.44 * len(_SPACED.findall(part.markup)) for part in parts)
            nodes.append(
                Node(
                    f"<{tag}>{base.markup}{''.join(p.markup for p in parts)}</{tag}>",
                    base.width + 0.8 * size + 0.05,
                )
            )
            scripts.clear()

    def atom(self, token: str) -> Node:
        if token == "{":
            return _row(self.until("}")[0])
        return self.command(token[1:]) if token[0] == "\\" else self.character(token)

    @staticmethod
    @cached(512)
    def character(token: str) -> Node:
        if token.isdigit():
            return Node(f"<mn>{token}</mn>", 0.5 * len(token))
        if token.isalpha():
            return Node(f"<mi>{token}</mi>", 0.82 if token.isupper() or token == "m" else 0.53)
        if token in "()[]|/":
            return (
                Node('<mo lspace="0" rspace="0">/</mo>', 0.5)
                if token == "/"
                else _fence(token, False)
            )
        return _Parser.sign(token.replace("-", "−").replace("'", "′"))

    @staticmethod
    def sign(sign: str) -> Node:
        width = 1.5 if sign in "∑∫…" else 1.28 if sign in _BINARY else 0.42
        return Node(f"<mo>{html.escape(sign)}</mo>", width)

    def command(self, name: str) -> Node:
        if name.startswith("text{"):
            words = re.sub(r"\\(.)", r"\1", name[5:-1])
            return Node(
                f"<mtext>{html.escape(words).replace(' ', '&#160;')}</mtext>", 0.47 * len(words)
            )
        if name == "left":
            opening = _fence(next(self.tokens), True)
            inside = self.until(r"\right")[0]
            return _row([opening, _row(inside), _fence(next(self.tokens), True)])
        if name in ("Bigl", "Bigr"):
            return Node(f'<mo minsize="1.8em" maxsize="1.8em">{next(self.tokens)}</mo>', 0.5)
        if name == "begin{cases}":
            return self.cases()
        if name in _ARITY:
            return self.built(name, [self.atom(next(self.tokens)) for _ in range(_ARITY[name])])
        if name in _FONTS:
            word = re.sub("<[^>]*>", "", self.atom(next(self.tokens)).markup)
            return Node(f"<mi>{'𝒟' if name == 'mathcal' else word}</mi>", 0.3 + 0.5 * len(word))
        if name in _SPACES:
            return Node(f'<mspace width="{_SPACES[name]}em"/>', _SPACES[name])
        if name in _WORDS:
            return Node(f'<mo lspace="0.17em" rspace="0.17em">{name}</mo>', 0.3 + 0.45 * len(name))
        if name in _SIGNS:
            return _fence("\\" + name, False) if name in "{}" else self.sign(_SIGNS[name])
        case = "CAPITAL" if name[0].isupper() else "SMALL"
        special = {"infty": "∞", "phi": "ϕ", "lambda": "λ", "Lambda": "Λ"}
        try:
            letter = special.get(name) or unicodedata.lookup(
                f"GREEK {case} LETTER {name.removeprefix('var')}"
            )
        except KeyError:  # a word such as lim or max
            return Node(
                f'<mo lspace="0" rspace="0.17em">{html.escape(name)}</mo>', 0.3 + 0.45 * len(name)
            )
        return Node(
            f'<mi mathvariant="normal">{letter}</mi>'
            if name[0].isupper()
            else f"<mi>{letter}</mi>",
            0.62,
        )

    @staticmethod
    def built(name: str, parts: list[Node]) -> Node:
        if name == "sqrt":
            return Node(f"<msqrt>{parts[0].markup}</msqrt>", parts[0].width + 1)
        if name in _ACCENTS:
            return Node(
                f'<mover accent="true">{parts[0].markup}<mo>{_ACCENTS[name]}</mo></mover>',
                parts[0].width,
            )
        top, bottom = parts[-2:]
        rule = "" if name == "frac" else ' linethickness="0"'
        stack = Node(
            f"<mfrac{rule}>{top.markup}{bottom.markup}</mfrac>", max(top.width, bottom.width) + 0.25
        )
        ends = "()" if name == "binom" else [re.sub("<[^>]*>", "", p.markup) for p in parts[:-4]]
        return _row([_fence(ends[0], True), stack, _fence(ends[1], True)]) if any(ends) else stack

    def cases(self) -> Node:
        rows: list[list[Node]] = [[]]
        end = "&"
        while end not in (r"\end{cases}", ""):
            nodes, end = self.until("&", "\\\\", r"\end{cases}")
            rows[-1].append(_row(nodes))
            rows += [[]] if end == "\\\\" else []
        cells = "".join(
            "<mtr>" + "".join(f"<mtd>{c.markup}</mtd>" for c in row) + "</mtr>" for row in rows
        )
        size = sum(max(cell.width for cell in column) + 1 for column in zip(*rows))
        return Node(f"<mrow><mo>{{</mo><mtable>{cells}</mtable></mrow>", size)


@cached(4096)
def _parsed(tex: str) -> Node:
    return _row(_Parser(tex).until()[0])


def width(tex: str) -> float:
    """Roughly how wide LaTeX sets a displayed formula, in ems."""
    return _parsed(tex).width


def mathml(tex: str, display: bool = False) -> str:
    style = ' displaystyle="true"' if display else ""
    return f"<math{style}>{_parsed(tex).markup}</math>"
