"""Families, terms and degrees from the words of a command line."""

import re
from argparse import Namespace

from sympy import Expr, Pow, Symbol

from ..bounds import limits
from ..catalogue.lookup import find_family, name_key
from ..catalogue.monomials import Monomials
from ..errors import ParameterError
from ..family.declaration import parameter_names
from ..family.family import Family
from ..notation.parser import parse
from ..notation.spelling import normalised
from ..qfunctions import qbinomial, qpochhammer
from ..variables import k, whole
from .arguments import SUMMAND


def integer(word: str, what: str) -> int:
    return whole(parse(word), what)


def degrees(word: str) -> list[int]:
    """0-4 or 0..4, and lists of such with commas."""
    found: list[int] = []
    for part in normalised(word).split(","):
        match = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:(?:-|\.\.)\s*([0-9]{1,9}))?\s*", part)
        if match is None or int(match[2] or match[1]) < int(match[1]):
            raise ParameterError(f"degrees are written like 0-4 or 1,3,5, not {word.strip()!r}")
        limits.require("degree", int(match[2] or match[1]), "the degree in a plot")
        found += range(int(match[1]), int(match[2] or match[1]) + 1)
    return found


def base(term: Expr, word: str | None) -> Expr | None:
    """The base as given; or that of the term's q-symbols; or q, if q^k occurs."""
    if word is not None:
        return parse(word)
    q = Symbol("q")
    bases = {f.args[1] for f in term.atoms(qpochhammer)} | {
        f.args[2] for f in term.atoms(qbinomial)
    }
    if len(bases) == 1 and not term.has(q):
        return bases.pop()
    return (
        q
        if bases
        or any(
            p.base.has(q) and p.exp.has(k) and not p.exp.diff(k).is_number for p in term.atoms(Pow)
        )
        else None
    )


def _arguments(text: str) -> list[str]:
    """Split at the commas that no bracket encloses."""
    parts, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character in ",;|" and depth == 0:
            parts.append("")
        else:
            parts[-1] += character
    return parts if text.strip() else []


def _values(words: list[str]) -> tuple[list[Expr], dict[str, Expr]]:
    positional, named = [], {}
    for word in words:
        name, equals, value = (part.strip() for part in normalised(word).partition("="))
        if equals and name in named:
            raise ParameterError(f"{name} is given twice")
        if equals:
            named[name] = parse(value)
        else:
            positional.append(parse(word))
    return positional, named


def _from_summand(text: str, words: list[str], options: Namespace) -> Family:
    term = parse(text)
    lattice = None if options.lattice is None else parse(options.lattice)
    q = base(term, options.q)
    family = Family.from_summand(term, q, lattice, options.operator)
    positional, named = _values(words)
    if not words:
        return family
    if len(positional) > len(family.parameters) or not set(named) <= set(family.parameters):
        raise ParameterError(f"the summand's parameters are ({', '.join(family.parameters)})")
    return family._with_values(dict(zip(family.parameters, positional)) | named)


def family(words: list[str], options: Namespace) -> Family:
    """The family that the first word names, with the other words as its parameters."""
    if not words:
        raise ParameterError(
            "name a family, or give --summand; `opfamilies list` shows the families"
        )
    first, *rest = words
    if first.startswith(SUMMAND):
        found = _from_summand(first[1:], rest, options)
    else:
        name, bracket, inside = first.strip().partition("(")
        if bracket and not inside.endswith(")"):
            raise ParameterError(f"{first.strip()[:80]!r} lacks its closing bracket")
        cls = Monomials if name_key(name) in ("monomials", "monomial") else find_family(name)
        parts = _arguments(inside[:-1])
        if len(parts) > len(parameter_names(cls)) and (
            comma := re.search(r"[0-9]+,[0-9]+", inside)
        ):
            parse(comma[0])  # for its word on the decimal comma
        positional, named = _values(parts + rest)
        found = cls(*positional, **named)
    if options.point is not None:
        found = found.composed(parse(options.point))
    if getattr(options, "orthonormal", False) and not isinstance(found, Monomials):
        return found.orthonormal()
    return found.monic() if getattr(options, "monic", False) else found
