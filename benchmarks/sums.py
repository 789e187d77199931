"""Closed forms of the literature's sums: ours, Maxima's `simplify_sum` and SymPy's `summation`.

A peer is credited with any answer that is free of sums, hypergeometric series and integrals; its
answers are not checked. Each sum gets five seconds. `--quick` takes every third sum.
"""

import re
import signal
import sys
import time
from statistics import median

import sympy as sp
from timing import in_maxima, literature, maxima_text, table, uncached

import opfamilies as op
from opfamilies import n
from opfamilies.catalogue.reading import parse_expression

SECONDS = 5
WHOLE = {sp.Symbol(name): sp.Symbol(name, integer=True, nonnegative=True) for name in "ml"}


class TooSlow(BaseException):
    """Not an `Exception`, which SymPy would swallow."""


def give_up(*_):
    raise TooSlow


def ours(total):
    try:
        return uncached(lambda: op.closed_form(total), 1)[0]
    except op.OpFamiliesError:
        return None


def sympy(total):
    total = total.xreplace({n: sp.Symbol("n", integer=True, positive=True)})
    start = time.perf_counter()
    signal.alarm(SECONDS)
    try:
        value = total.doit()
    except (TooSlow, Exception):
        return None
    finally:
        signal.alarm(0)
    cases = [u.args[0][0] for u in value.atoms(sp.Piecewise)] or [value]
    return (
        None if any(u.has(sp.Sum, sp.hyper, sp.nan) for u in cases) else time.perf_counter() - start
    )


def maxima(total):
    text = maxima_text(total.function)
    for index, low, high in total.limits:
        low, high = (str(end).replace("oo", "inf").replace("Min", "min") for end in (low, high))
        text = f"sum({text}, {index}, {low}, {high})"
    script = f"""load(simplify_sum)$ declare([n, m, l], integer)$ assume(n > 0, m > 0, l > 0)$
        F: {text}$ t: elapsed_real_time()$ r: simplify_sum(F)$
        print("DONE", elapsed_real_time() - t, string(r))$"""
    found = re.search(r"^DONE (\S+)\s+(.*)", in_maxima(script, SECONDS + 1), re.M)
    return (
        float(found[1])
        if found and not re.search(r"sum|%f|hyper|integrate|^r\b", found[2])
        else None
    )


def summary(name, times):
    closed = [t for t in times if t is not None]
    figures = [f"{median(closed):.2f}", f"{max(closed):.2f}"] if closed else ["", ""]
    return [name, f"{len(closed)} of {len(times)}", *figures]


def main():
    signal.signal(signal.SIGALRM, give_up)
    rows = literature("sums")[:: 3 if "--quick" in sys.argv else 1]
    sums = [parse_expression(row["text"]).xreplace(WHOLE) for row in rows]
    basic = [u for u in sums if u.has(op.qpochhammer, op.qbinomial) or "qhyper" in str(u)]
    plain = [u for u in sums if u not in basic and isinstance(u, sp.Sum)]
    times = {run: list(map(run, plain)) for run in (ours, maxima, sympy)}
    both = [u if v is not None else None for u, v in zip(times[ours], times[maxima])]
    table(
        [
            summary("ours", times[ours]),
            summary("ours, on those that Maxima closes", both),
            summary("Maxima", times[maxima]),
            summary("SymPy", times[sympy]),
            summary("ours, q-sums", list(map(ours, basic))),
        ],
        ["who", "closed", "median, s", "longest, s"],
    )


if __name__ == "__main__":
    main()
