"""What each command does. A command returns the exit status."""

import io
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

import mpmath
from sympy import Function, Sum

from ..bounds import limits
from ..catalogue.lookup import all_families
from ..catalogue.reading import parse_expression
from ..errors import NoRelation, ParameterError
from ..family.declaration import parameter_names
from ..files import write_all
from ..handbook import build, latex, markdown, text
from ..handbook.document import slug_of
from ..handbook.formulas import checked
from ..handbook.page import page_of
from ..notation.explanation import Displayed
from ..notation.parser import parse, parse_end
from ..notation.portable import portable, portable_data
from ..notation.text import text as as_text
from ..numeric.extras import imported
from ..numeric.progress import progress
from ..sequences.member import Member
from ..sequences.series import Series
from ..summation.sum_recurrence import find_recurrence, sum_recurrence
from ..variables import k, n
from . import naming, output, proving, reading
from .arguments import SYSTEMS


def _list(options: Namespace) -> int:
    headers = ["name", "class", "parameters", "KLS"]
    rows = [
        [slug_of(c.__name__), c.__name__, ", ".join(parameter_names(c)), c.section]
        for c in all_families()
    ]
    if options.format == "json":
        output.as_json(
            {
                "families": [
                    dict(zip(["name", "class", "parameters", "section"], row)) for row in rows
                ]
            }
        )
    else:
        output.table(rows, headers, options.format)
    return 0


def _print(formula: Any, options: Namespace, **more: Any) -> int:
    if options.format == "json":
        output.as_json({**more, **portable_data(formula)})
    else:
        output.formula(formula, options.format)
    return 0


def _three_term(options: Namespace) -> int:
    family = reading.family(options.words, options)
    relation = family.three_term()
    if options.at is not None:
        relation = relation.at(reading.integer(options.at, "--at"))
    return _print(checked(relation, f"the recurrence of {family}"), options, family=str(family))


def _show(options: Namespace) -> int:
    page = page_of(reading.family(options.words, options))
    if options.format == "json":
        output.as_json(page.data)
    elif options.format in SYSTEMS:
        for section in (u for u in page.sections if u.formulas):
            print(output.comment(section.title, options.format))
            for formula in section.formulas:
                output.formula(formula, options.format)
    else:
        print(
            {"text": text.as_text, "latex": latex.page, "markdown": markdown.page}[options.format](
                page
            ).rstrip()
        )
    return 0


def _connection(options: Namespace) -> int:
    if len(options.words) != 2:
        raise ParameterError(
            "give two families, each as one word, such as 'laguerre(a)' 'laguerre(b)'"
        )
    P, Q = (reading.family([word], options) for word in options.words)
    connection = checked(P.connection(Q), f"the connection of {P} to {Q}")
    degree = None if options.degree is None else reading.integer(options.degree, "--degree")
    exact = (
        {}
        if degree is None
        else {j: connection.coefficient(degree, j) for j in range(max(degree, 0) + 1)}
    )
    try:
        recurrence = connection.recurrence
    except NoRelation as error:
        if degree is None:
            raise NoRelation(f"{error}: try --degree") from None
        recurrence = None
    if options.format == "json":
        closed = connection.closed_form
        output.as_json(
            {
                "from": str(P),
                "to": str(Q),
                "closed_form": None if closed is None else portable(closed),
                "recurrence": None if recurrence is None else portable_data(recurrence),
                "coefficients": {str(j): portable(value) for j, value in exact.items()},
            }
        )
        return 0
    for formula in filter(None, (connection, recurrence)):
        output.formula(formula, options.format)
    for j, value in exact.items() if options.format in SYSTEMS else ():
        output.formula(Displayed.of(Function("C")(j), value), options.format)
    if exact and options.format not in SYSTEMS:
        output.table(
            [[str(j), as_text(value)] for j, value in exact.items()],
            ["m", f"C_m({degree})"],
            options.format,
        )
    return 0


def _tables(options: Namespace) -> int:
    named = list(dict.fromkeys(reading.family([word], options) for word in options.words))
    if any(family._sequence.values and not family._sequence.is_generic for family in named):
        raise ParameterError(
            "the handbook is for symbolic parameters; use `show` for special values"
        )
    if len({type(family) for family in named}) < len(named):
        raise ParameterError("each family may be named once, and there may be one summand")
    folder, formats = (
        Path(options.output.lstrip(" ")),
        build.FORMATS if options.format == "all" else (options.format,),
    )
    if folder.exists() and not folder.is_dir():
        raise ParameterError(f"{folder} is not a folder")
    files = build.build(named or [cls() for cls in all_families()], formats, folder, progress)
    if not options.check:
        print(f"{folder}: {len(files)} files, {len(build.write(files, folder))} of them rewritten")
        return 0
    stale = build.stale(files, folder)
    if stale:
        print(
            f"opfamilies: stale in {folder}: {', '.join(stale)}; run `opfamilies tables`",
            file=sys.stderr,
        )
        return 1
    print(f"{folder}: all {len(files)} files are up to date")
    return 0


def _sum(options: Namespace) -> int:
    term, ends = parse_expression(options.term), map(parse_end, (options.low, options.high))
    order = reading.integer(options.max_order, "--max-order")
    q = None if options.q is None and term.has(Member) else reading.base(term, options.q)
    if term.has(Sum, Series) and k not in term.free_symbols:  # it is the whole sum
        found = find_recurrence(term, n, q)
    else:
        found = sum_recurrence(term, n, (k, *ends), q, order)
    closed = found.closed_form
    if options.format == "json":
        first = {str(j): portable(value) for j, value in found.initial_values.items()}
        value = None if closed is None else portable(closed)
        return _print(found, options, closed_form=value, initial_values=first)
    output.formula(found, options.format)
    for j, value in (found.initial_values if closed is None else {n: closed}).items():
        output.formula(Displayed.of(Function("S")(j), value), options.format)
    return 0


def _numbers(options: Namespace, compute: Callable[[], dict[str, list]], keys: list[str]) -> int:
    """Print columns of numbers to the digits asked for; `keys` name them in JSON."""
    digits = reading.integer(options.digits, "--digits")
    if digits < 1:
        raise ParameterError(f"--digits must be positive, and is {digits}")
    limits.require("digits", digits, "--digits")
    with mpmath.workdps(digits + 3):
        columns = {
            name: [
                v if isinstance(v, str) else mpmath.nstr(v, digits, strip_zeros=False)
                for v in values
            ]
            for name, values in compute().items()
        }
    if options.format == "json":
        output.as_json(dict(zip(keys, columns.values())))
    else:
        output.table([list(row) for row in zip(*columns.values())], list(columns), options.format)
    return 0


def _evaluate(options: Namespace) -> int:
    family, degree = (
        reading.family(options.words, options),
        reading.integer(options.degree, "--degree"),
    )
    points = [parse(word) for word in options.at]
    return _numbers(
        options,
        lambda: {
            "x": list(map(as_text, points)),
            "value": [family.evaluate(degree, p) for p in points],
        },
        ["points", "values"],
    )


def _gauss(options: Namespace) -> int:
    family, size = (
        reading.family(options.words, options),
        reading.integer(options.points, "--points"),
    )
    return _numbers(
        options,
        lambda: dict(
            zip(
                ("node", "weight"),
                family.gauss(size, options.normalized, fixed=list(map(parse, options.fixed))),
            )
        ),
        ["nodes", "weights"],
    )


def _plot(options: Namespace) -> int:
    family, path = reading.family(options.words, options), Path(options.output.lstrip(" "))
    figure = imported("matplotlib.figure", "plot").Figure(figsize=(8, 4.5), layout="constrained")
    kind, known = path.suffix[1:].lower(), figure.canvas.get_supported_filetypes()
    if kind not in known or kind == "pgf":
        raise ParameterError(f"{path} must end in the type of picture, such as .png, .svg or .pdf")
    family.plot(reading.degrees(options.degrees), figure.subplots())
    picture = io.BytesIO()
    figure.savefig(picture, format=kind, dpi=110)
    write_all({path: picture.getvalue()})
    if options.format == "json":
        output.as_json({"output": str(path)})
    else:
        links = {"latex": rf"\includegraphics{{{path}}}", "markdown": f"![{family}]({path})"}
        print(links.get(options.format, f"wrote {path}"))
    return 0


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "list": _list,
    "three-term": _three_term,
    "show": _show,
    "connection": _connection,
    "tables": _tables,
    "sum": _sum,
    "prove": proving.run,
    "identify": naming.run,
    "evaluate": _evaluate,
    "gauss": _gauss,
    "plot": _plot,
}
