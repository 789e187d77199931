"""`opfamilies prove`: a verdict for each formula."""

import codecs
import sys
from argparse import Namespace
from contextlib import closing
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from sympy import And, Basic, Eq, S

from ..catalogue.reading import parse_condition, parse_formula
from ..errors import OpFamiliesError, ParameterError, Refuted
from ..identities.prove import prove
from ..notation.explanation import Displayed
from ..notation.parser import parse
from ..notation.portable import portable
from ..numeric.progress import progress
from ..processes import Lost, in_parallel
from ..sequences.member import Member
from ..sequences.symbols import counting_symbols
from ..variables import n
from . import output

_TIMEOUT = 60  # seconds for a line of a file
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
]  # fmt: skip


@dataclass(frozen=True)
class Verdict:
    """`formula` is the identity as it was read, in the format that was asked for."""

    line: int
    text: str
    verdict: str = "unreadable"
    formula: str = ""
    families: tuple[str, ...] = ()
    reason: str = ""
    valid_from: int | None = None
    valid_to: int | None = None
    conditions: str | None = None
    counterexample: dict[str, str] | None = None
    proof: str | None = None


def decoded(data: bytes) -> list[str]:
    """By the byte-order mark; else UTF-16 if it looks so; else UTF-8, or Windows' code page."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) // 4:
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    if encoding is not None:
        data = data.decode(encoding, "replace").encode()
    return [_line(raw) for raw in data.splitlines()]


def _line(raw: bytes) -> str:
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp1252", "replace")


def _formulas(options: Namespace) -> list[tuple[int, str]]:
    if (options.formula is None) == (options.file is None):
        raise ParameterError("give one identity, or --file")
    if options.file is None:
        return [(1, options.formula.partition("#")[0].strip())]
    name = options.file.lstrip(" ")
    lines = decoded(sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes())
    plain = (line.partition("#")[0].strip().strip("\ufeff\u200b") for line in lines)
    found = [(i, line) for i, line in enumerate(plain, 1) if line.strip()]
    if not found:
        raise ParameterError(f"{name} holds no identity")
    return found


def _on_integers(condition: Basic, equation: Eq) -> Basic:
    """A remark such as q > 0 is dropped; the proof says itself what else it needs."""
    integers = counting_symbols(equation) | {n}
    return And(
        *(c for c in And.make_args(condition) if c.is_Relational and c.free_symbols & integers)
    )


def _read(job: tuple[int, str, Namespace]) -> Verdict:
    line, text, options = job
    try:
        equation, _ = parse_formula(text)
        style = "text" if options.format == "json" else options.format
        shown = output.written(Displayed.of(*equation.args), style)
    except OpFamiliesError as error:
        return Verdict(line, text, reason=str(error))
    names = sorted({member.sequence.definition.name for member in equation.atoms(Member)})
    return Verdict(line, text, "unproved", shown, tuple(names))


def _judged(job: tuple[Verdict, Namespace]) -> Verdict:
    read, options = job
    equation, condition = parse_formula(read.text)
    where = _on_integers(condition, equation) & _where(options)
    try:
        found = prove(equation, None if where is S.true else where)
        style = options.format if options.format in ("latex", "markdown") else "text"
        proof = found.explain(style) if options.explain else None
    except Refuted as error:
        point = {str(v): portable(value) for v, value in error.counterexample.items()}
        return replace(read, verdict="refuted", reason=str(error), counterexample=point)
    except Exception as error:  # whatever goes wrong with one line must not cost the others
        return replace(
            read, reason=str(error) if isinstance(error, OpFamiliesError) else repr(error)
        )
    remarks, last = (
        found.remarks(tex=False),
        None if found.valid_to is None else int(found.valid_to),
    )
    return replace(
        read, verdict="proved", reason=f"for {remarks}" * bool(remarks),
        valid_from=found.valid_from, valid_to=last,
        conditions=portable(found.conditions), proof=proof,
    )  # fmt: skip


def _where(options: Namespace) -> Basic:
    return S.true if options.where is None else parse_condition(options.where)


def _timeout(options: Namespace) -> float | None:
    if options.timeout is None:
        return None if options.file is None else _TIMEOUT
    seconds = parse(options.timeout)
    if not (seconds.is_number and seconds.is_positive):
        raise ParameterError(f"--timeout must be a positive number of seconds, not {seconds}")
    return float(seconds)


def _verdicts(options: Namespace) -> list[Verdict]:
    """All lines are read first, so that one that runs out of time is still shown."""
    timeout, lines = _timeout(options), [(*pair, options) for pair in _formulas(options)]
    _where(options)  # for its complaints
    found = [Verdict(line, text, reason="it could not be read in time") for line, text, _ in lines]
    with closing(in_parallel(_read, lines, timeout and max(timeout, 10))) as results:
        for i, result in results:
            found[i] = found[i] if isinstance(result, Lost) else result
    places = [i for i, u in enumerate(found) if u.verdict != "unreadable"]
    with closing(in_parallel(_judged, [(found[i], options) for i in places], timeout)) as results:
        for done, (i, result) in enumerate(results, 1):
            if isinstance(result, Lost):
                reason = (
                    f"timed out after {timeout:g} s"
                    if result.timed_out
                    else "its worker was killed"
                )
                result = replace(found[places[i]], reason=reason)
            found[places[i]] = result
            progress(done, len(places) * (options.file is not None))
    return found


def run(options: Namespace) -> int:
    found, style = _verdicts(options), options.format
    if style == "json":
        results = [{key: v for key, v in asdict(u).items() if v is not None} for u in found]
        output.as_json({"results": results})
    elif options.file is None and found[0].verdict == "unreadable":
        raise ParameterError(found[0].reason)
    for u in found if style != "json" else ():
        head = f"line {u.line}: " * (options.file is not None) + u.verdict
        head += f" ({', '.join(u.families)})" * bool(u.families) + f": {u.reason}" * bool(u.reason)
        print(output.comment(head, style))
        if u.proof and style == "latex":
            print(u.proof)
            continue
        print(
            "  " * (style == "text") + u.formula
            if u.formula
            else output.comment(f"  {u.text}", style)
        )
        if u.proof:
            print("\n" + (u.proof if style == "markdown" else output.comment(u.proof, style)))
    verdicts = {u.verdict for u in found}
    return 2 if "unreadable" in verdicts else int(verdicts != {"proved"})
