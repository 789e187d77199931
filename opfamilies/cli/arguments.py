"""The commands and their options."""

import argparse

from .. import __version__

# Marks a word that came after --summand. No word of a real command line can contain it.
SUMMAND = "\0"
_FORMATS = ["text", "latex", "markdown", "json"]
SYSTEMS = ["mathematica", "maple"]
_HELP = {
    "list": "list the families",
    "three-term": "derive a family's three-term recurrence",
    "show": "derive everything about one family",
    "connection": "derive the connection coefficients of two families",
    "tables": "write the handbook",
    "sum": "derive the recurrence of a sum over k, and its value",
    "prove": "prove or refute an identity, or a file of them",
    "identify": "name the family behind a recurrence",
    "evaluate": "evaluate a member at some points",
    "gauss": "compute a Gauss quadrature rule",
    "plot": "plot some members to a file",
}
_FAMILY = "a name and its parameters, as in: jacobi 1/2 -1/2, jacobi beta=0, or 'jacobi(a, b)'"


def _family_options(
    parser: argparse.ArgumentParser, what: str, normalisations: bool = True
) -> None:
    parser.add_argument("words", nargs="*", metavar="FAMILY", help=what)
    parser.add_argument(
        "--summand", metavar="TERM", help="in place of a family: a term in n, k and x"
    )
    parser.add_argument("--lattice", metavar="X", help="x as a function of s, for a summand in s")
    parser.add_argument(
        "--operator", help="the summand's lowering operator, if it is not to be inferred"
    )
    parser.add_argument(
        "--q", help="the base of a q-summand (default: q, if the term has q-symbols or q^k)"
    )
    parser.add_argument("--point", metavar="X", help="take the members at a point such as 2x-1")
    if normalisations:
        group = parser.add_mutually_exclusive_group()
        group.add_argument("--monic", action="store_true", help="make the leading coefficients 1")
        group.add_argument("--orthonormal", action="store_true", help="make the norms 1")


def _parser_for(command: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        f"opfamilies {command}", description=_HELP[command].capitalize() + ".", allow_abbrev=False
    )
    add, formats = parser.add_argument, list(_FORMATS)
    if command in ("three-term", "show", "evaluate", "gauss", "plot"):
        _family_options(parser, _FAMILY, normalisations=command not in ("show", "gauss"))
    if command == "three-term":
        add("--at", metavar="N", help="the relation at this degree alone")
    elif command == "connection":
        _family_options(parser, "two families, such as 'laguerre(a)' 'laguerre(b)', or monomials")
        add("--degree", metavar="N", help="also list the exact coefficients at this degree")
    elif command == "tables":
        _family_options(parser, "the families to write (default: all)", normalisations=False)
        add("--output", default="tables", metavar="DIR", help="the folder (default: tables)")
        add("--check", action="store_true", help="write nothing, and fail if a file is stale")
        formats += ["html", "all"]
    elif command == "sum":
        add("term", help="a term in n and k, such as 'binomial(n,k)^3'")
        add("--from", dest="low", default="0", help="the first k (default: 0)")
        add("--to", dest="high", default="n", help="the last k (default: n)")
        add("--q", help="the base of a q-term (default: q, if the term has q-symbols or q^k)")
        add("--max-order", default="6", help="the highest order to try (default: 6)")
    elif command == "prove":
        add("formula", nargs="?", help="such as 'hermite()(n,-x) = (-1)^n hermite()(n,x)'")
        add("--file", help="a file with one identity a line and # comments, or - for the input")
        add("--where", help="linear inequalities between integers, such as 'm <= N, n <= N'")
        add("--explain", action="store_true", help="print the proof")
        add("--timeout", metavar="SECONDS", help="for each identity (default: 60 in a file)")
    elif command == "identify":
        add("source", help="such as 'p(n+1) = x p(n) - n p(n-1)', a limit, or '1, x, x^2-1, ...'")
        add("--initial", metavar="P0,P1", help="the first two polynomials, such as '1, 2x-1'")
    elif command == "evaluate":
        add("--degree", required=True, metavar="N")
        add("--at", required=True, action="append", metavar="X", help="a point; may be repeated")
    elif command == "gauss":
        add("--points", default="10", metavar="N", help="the number of nodes (default: 10)")
        add(
            "--fixed",
            action="append",
            default=[],
            metavar="X",
            help="a prescribed node; at most twice",
        )
        add("--normalized", action="store_true", help="make the weights add up to 1")
    elif command == "plot":
        add("--degrees", default="0-4", help="such as 0-4 or 1,3,5 (default: 0-4)")
        add(
            "--output",
            required=True,
            metavar="FILE",
            help="its ending gives the type: png, svg, pdf",
        )
    if command in ("evaluate", "gauss"):
        add("--digits", default="17", help="significant digits (default: 17)")
        formats.append("csv")
    if command in ("three-term", "show", "connection", "sum", "prove", "identify"):
        formats += SYSTEMS
    default = "all" if command == "tables" else "text"
    add("--format", choices=formats, default=default, help=f"(default: {default})")
    return parser


def _as_meant(words: list[str]) -> list[str]:
    """Keep -1/2 and -a from being taken for options, and a summand in its place among families."""
    result, rest = [], iter(words)
    for word in rest:
        name, equals, value = word.partition("=")
        if name == "--summand" and (term := value if equals else next(rest, None)) is not None:
            result.append(SUMMAND + term)
        else:
            result.append(
                " " + word if word[:1] == "-" and word[:2] != "--" and word != "-h" else word
            )
    return result


def parse_arguments(words: list[str]) -> argparse.Namespace:
    listing = "\n".join(f"  {name:12}{what}" for name, what in _HELP.items())
    top = argparse.ArgumentParser(
        "opfamilies",
        description="Formulas for orthogonal polynomials, derived, proved and checked by machine.",
        epilog=f"commands:\n{listing}\n\nSee `opfamilies COMMAND --help`.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        usage="opfamilies [-h] [--version] COMMAND ...",
    )
    top.add_argument("--version", action="version", version=f"opfamilies {__version__}")
    top.add_argument("command", choices=_HELP, metavar="COMMAND", help="one of those below")
    options = top.parse_args(words[:1])
    return _parser_for(options.command).parse_intermixed_args(_as_meant(words[1:]), options)
