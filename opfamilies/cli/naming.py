"""`opfamilies identify`."""

from argparse import Namespace
from typing import Any

from sympy import Function, S

from ..catalogue.reading import FormulaParser, parse_recurrence
from ..errors import OpFamiliesError
from ..family.family import Family
from ..naming.identify import identify
from ..notation.explanation import Displayed
from ..notation.portable import portable
from ..notation.text import text
from ..sequences.member import Member
from ..sequences.rewriting import plain_factor
from ..variables import n, x
from . import output


def _listed(words: str) -> list:
    parser = FormulaParser(
        words.strip().removeprefix("[").removesuffix("]") if words.strip()[:1] == "[" else words
    )
    return parser.whole(lambda: parser.listed(parser.sum))


def _source(words: str) -> Any:
    if "=" in words and not words.strip().lower().startswith(("lim", "\\lim")):
        return parse_recurrence(words)
    values = _listed(words)
    return values[0] if len(values) == 1 else values


def _measure(family: Family, show: Any) -> dict[str, Any]:
    """The weight and the support, or why there are none."""
    try:
        measure = family.measure
        found = {"weight": show(measure.weight), "support": show(measure.support)}
    except OpFamiliesError as error:
        return {"weight": None, "support": None, "note": str(error)}
    return found | (
        {"conditions": show(family.conditions)} if family.conditions is not S.true else {}
    )


def _formula(family: Family) -> Displayed:
    member = family(n, x)
    plain = Member.of(member.sequence.plain, n, member.point)
    return Displayed([(S.One, Function("p")(n))], [(plain_factor(member.sequence, n), plain)])


def run(options: Namespace) -> int:
    initial = None if options.initial is None else _listed(options.initial)
    source, style = _source(options.source), options.format
    first, *others = found = identify(source, initial)
    if style == "json":
        matches = [
            {
                "family": str(u),
                "name": type(u).__name__,
                "formula": str(_formula(u)),
                **_measure(u, portable),
            }
            for u in found
        ]
        output.as_json({"proved": not isinstance(source, list), "matches": matches})
        return 0
    print(
        output.comment(
            str(first) + " (a guess, from the polynomials given)" * isinstance(source, list), style
        )
    )
    output.formula(_formula(first), style)
    lines = [f"{key}: {value}" for key, value in _measure(first, text).items() if value]
    for line in lines + [f"also: {u}" for u in others]:
        print(output.comment(line, style))
    return 0
