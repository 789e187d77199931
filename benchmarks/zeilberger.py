"""Our recurrences beside Maxima's `Zeilberger`, with the answers compared.

For a family we time the first `three_term()` of a fresh process, imports excluded. Maxima gets the
series in its fastest form, without prefactors and constant factors. `--quick` leaves out the power
that takes Maxima longest.
"""

import re
import subprocess
import sys
from functools import partial
from statistics import mean

import sympy as sp
from sympy import I
from timing import in_maxima, maxima_text, present, table, uncached

import opfamilies as op
from opfamilies import k, n, s, x
from opfamilies.notation.parser import parse

a, b, c, d, N = sp.symbols("a b c d N")
SERIES = {
    "Wilson": ([-n, n + a + b + c + d - 1, a + I * s, a - I * s], [a + b, a + c, a + d], 1),
    "Racah": ([-n, n + a + b + 1, -s, s + c + d + 1], [a + 1, b + d + 1, c + 1], 1),
    "Hahn": ([-n, n + a + b + 1, -x], [a + 1, -N], 1),
    "Jacobi": ([-n, n + a + b + 1], [a + 1], (1 - x) / 2),
}
FIRST_CALL = """
import time
from opfamilies import {0}
start = time.perf_counter()
{0}().three_term()
print(time.perf_counter() - start)
"""


def first_call(name, folder):
    command = [sys.executable, "-c", FIRST_CALL.format(name)]
    return float(subprocess.check_output(command, cwd=folder))


def peer(term, calls):
    """Maxima's mean time, and its coefficients; None if Maxima or its package is absent.

    Its clock ticks every 10 ms, so a short call is timed by making it several times.
    """
    lean = term.replace(
        sp.rf, lambda u, j: sp.rf(u, j) * (1 if u.has(n) else sp.Function("factorial")(u - 1))
    )
    output = in_maxima(f"""load(zeilberger)$ MAX_ORD: 6$ F: {maxima_text(lean)}$
        t: elapsed_real_time()$ for i thru {calls} do r: Zeilberger(F, k, n)$
        print("TIME", elapsed_real_time() - t)$
        for c in r[1][2] do print("COEFFICIENT", string(c))$""")
    found = re.findall(r"^COEFFICIENT (.*)", output, re.M)
    if not found:
        return None
    with op.limits.changed(input_length=10**6):
        coefficients = [parse(c.replace("%i", "I")) for c in found]
    return float(re.search(r"^TIME (\S+)", output, re.M)[1]) / calls, coefficients


def agree(ours, theirs):
    """Whether the two lists are proportional, at three rational points."""
    symbols = sorted(sp.Tuple(*ours).free_symbols, key=str)
    points = [{v: sp.Rational(7 * i + j, 11 + i) for i, v in enumerate(symbols)} for j in (2, 3, 9)]
    ratios = [
        {sp.expand(u.xreplace(p) / v.xreplace(p)) for u, v in zip(ours, theirs)} for p in points
    ]
    return len(ours) == len(theirs) and all(len(ratio) == 1 for ratio in ratios)


def row(name, term, ours, calls, rounds):
    """The two take turns, so that a busy machine slows both. The figures are means: a short call
    is disturbed or not, so its median jumps, while a long one always gets its share."""
    times = [(ours(), peer(term, calls)) for _ in range(rounds)]
    own = mean(seconds for seconds, _ in times)
    if times[0][1] is None:
        return [name, f"{own * 1000:.0f}", "absent", ""]
    assert agree(op.zeilberger(term, n, k).coefficients, times[0][1][1]), name
    theirs = mean(found[0] for _, found in times)
    return [name, f"{own * 1000:.0f}", f"{theirs * 1000:.0f}", f"{theirs / own:.1f}"]


def main():
    with present() as folder:
        calls = {name: partial(first_call, name, folder) for name in SERIES}
        rows = [
            row(f"first {name}().three_term()", op.hyper(*u).summand(), calls[name], 5, 21)
            for name, u in SERIES.items()
        ]
    for power in (6,) if "--quick" in sys.argv else (6, 7):
        term = sp.binomial(n, k) ** power

        def ours(term=term):
            return uncached(lambda: op.zeilberger(term, n, k), 3)[0]

        rows.append(
            row(f"zeilberger of binomial(n, k)^{power}", term, ours, 1, 21 if power == 6 else 11)
        )
    table(rows, ["work", "ours, ms", "Maxima, ms", "times faster"])


if __name__ == "__main__":
    main()
