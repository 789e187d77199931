"""Breaking formulas into lines that fit a page."""

import re
from typing import NamedTuple

from sympy import Expr, Limit, Mul, Pow, Sum, Symbol

from .formula import Side, summand_text
from .latex import latex, latex_factors
from .ordering import ordered_terms, split_product
from .tex import width

LINE = 43.0  # ems; the page has 47, which leaves room for indentation and for error
_OPERAND = Symbol("Z")


class Chunk(NamedTuple):
    """LaTeX that is not broken further. A line that starts with it starts with `joint`."""

    tex: str
    joint: str = ""


def filled(chunks: list[Chunk], room: float = LINE) -> list[str]:
    lines, used = [chunks[0].tex], width(chunks[0].tex)
    for tex, joint in chunks[1:]:
        used += width(tex)
        if used <= room:
            lines[-1] += " " + tex
        else:
            lines.append(f"{joint} {tex}".strip())
            used = width(joint) + width(tex)
    return lines


def _prefixed(prefix: str, chunks: list[Chunk], joint: str = "") -> list[Chunk]:
    return [Chunk(f"{prefix}{chunks[0].tex}", joint), *chunks[1:]]


def _suffixed(chunks: list[Chunk], suffix: str) -> list[Chunk]:
    return [*chunks[:-1], Chunk(chunks[-1].tex + suffix, chunks[-1].joint)]


def _summed(summands: list[list[Chunk]]) -> list[Chunk]:
    later = [c if c[0].tex[0] == "-" else _prefixed("+ ", c) for c in summands[1:]]
    return [*summands[0], *(chunk for chunks in later for chunk in chunks)]


def broken(expr: Expr, room: float = LINE - 5) -> list[Chunk]:
    """`expr` in pieces no wider than `room`: sums between terms, products between factors."""
    tex = latex(expr)
    if width(tex) > room and isinstance(expr, Sum | Limit):
        sign = latex(expr.func(_OPERAND, *expr.args[1:])).removesuffix(latex(_OPERAND))
        inside = expr.args[0]
        parts = _in_brackets(inside, 1, room - 4) if inside.is_Add else broken(inside, room - 4)
        if parts[0].tex.startswith("-"):
            parts = _suffixed(_prefixed(r"\Bigl[", parts), r"\Bigr]")
        return _prefixed(sign, parts)
    if width(tex) <= room:
        return [Chunk(tex)]
    if not (expr.is_Add or expr.is_Mul or expr.is_Pow):
        return _at_commas(tex)
    if expr.is_Add:
        return _summed([broken(term, room) for term in ordered_terms(expr)])
    negative, top, bottom = split_product(expr)
    wide = [
        (f, e) for side, e in ((top, 1), (bottom, -1)) for f in side if width(latex(f)) > 0.7 * room
    ]
    top, bottom = ([f for f in side if f not in dict(wide)] for side in (top, bottom))
    wide.sort(key=lambda pair: isinstance(pair[0], Sum | Limit))  # they reach to the end
    pieces = [[chunk] for chunk in _fractions(top, bottom, room)]
    pieces += [_in_brackets(factor, e, room) for factor, e in wide]
    later = [chunk for chunks in pieces[1:] for chunk in _prefixed("", chunks, r"\times")]
    return _prefixed("-" * negative, [*pieces[0], *later])


def _at_commas(tex: str) -> list[Chunk]:
    """A function that is wider than a line, broken between its arguments."""
    if width(tex) <= LINE or r"\left" in tex or r"\begin" in tex:
        return [Chunk(tex)]
    pieces: list[str] = []
    for piece in re.split(r"(?<=[^\\][,;]) ", tex):
        if pieces and pieces[-1].count("{") > pieces[-1].count("}"):
            piece = f"{pieces.pop()} {piece}"
        pieces.append(piece)
    return list(map(Chunk, pieces))


def _in_brackets(factor: Expr, exponent: int, room: float) -> list[Chunk]:
    base, e = factor.as_base_exp() if factor.is_Pow and factor.base.is_Add else (factor, 1)
    if isinstance(base, Sum | Limit) and exponent == 1:
        return broken(base, room)
    if not base.is_Add:
        return _at_commas(latex(Pow(factor, exponent)))
    power = "" if e * exponent == 1 else f"^{{{latex(e * exponent)}}}"
    terms = _summed([broken(term, room - 1) for term in ordered_terms(base)])
    return _suffixed(_prefixed(r"\Bigl[", terms), rf"\Bigr]{power}")


def _fractions(top: list[Expr], bottom: list[Expr], room: float) -> list[Chunk]:
    """A long quotient as a product of as few fractions as fit."""

    def packed(factors: list[Expr], limit: float) -> list[list[Expr]]:
        groups: list[list[Expr]] = []
        for factor in factors:
            if groups and width(" ".join(latex_factors([*groups[-1], factor]))) <= limit:
                groups[-1].append(factor)
            else:
                groups.append([factor])
        return groups

    def balanced(factors: list[Expr]) -> list[list[Expr]]:
        tries = (packed(factors, room * share / 10) for share in range(3, 11))
        return next(groups for groups in tries if len(groups) <= count)

    count = max(len(packed(top, room)), len(packed(bottom, room)))
    above, below, chunks = balanced(top), balanced(bottom), []
    for i in range(max(len(above), len(below))):
        over = " ".join(latex_factors(above[i])) if i < len(above) else "1"
        chunks.append(
            Chunk(
                rf"\frac{{{over}}}{{{' '.join(latex_factors(below[i]))}}}"
                if i < len(below)
                else over
            )
        )
    return chunks


def side_chunks(side: Side) -> list[Chunk]:
    summands = []
    for coefficient, target in side:
        if coefficient == 0:
            continue
        tex = summand_text(coefficient, target, tex=True)
        if width(tex) <= LINE - 3:
            summands.append([Chunk(tex)])
        elif target is None:
            summands.append(broken(coefficient))
        else:
            factor = (
                _in_brackets(coefficient, 1, LINE - 5)
                if coefficient.is_Add
                else broken(coefficient)
            )
            rest = _at_commas(summand_text(Mul(1), target, tex=True))
            summands.append([*factor, *_prefixed("", rest, r"\times")])
    return _summed(summands) if summands else [Chunk("0")]


def equation_lines(left: list[Chunk], right: list[Chunk], remark: str = "") -> list[str]:
    """left = right. The left side goes in front of the first piece if that is at all possible."""
    lines = filled([*left, *_prefixed("= ", right)])
    if not remark:
        return lines
    if width(lines[-1]) + width(remark) + 3 <= LINE:
        return [*lines[:-1], rf"{lines[-1]}, \qquad {remark}"]
    return [*lines[:-1], lines[-1] + ",", remark]


def definition_lines(name: str, value: Expr, remark: str = "") -> list[str]:
    return equation_lines([Chunk(name)], broken(value, LINE - 2.5 - min(width(name), 4)), remark)
