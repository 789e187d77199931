"""Our `zeilberger` beside Maxima's `Zeilberger`, on the same terms, with the answers compared.

Our time runs from the SymPy term to factored SymPy coefficients, proof included. Maxima's is what
it reports for the one call. `--quick` leaves out the powers that take Maxima a minute.
"""

import re
import shutil
import subprocess
import sys

import sympy as sp
from sympy import I
from tabulate import tabulate
from timing import uncached, verdict

import opfamilies as op
from opfamilies import k, n, s, x
from opfamilies.notation.parser import parse

a, b, c, d, N = sp.symbols("a b c d N")
POWER = sp.binomial(n, k)


def series(upper, lower, z):
    return op.hyper(upper, lower, z).summand()


# The work, its term, and how many times faster we aim to be. The series come without the book's
# prefactors, with which Maxima takes far longer.
CASES = [
    (
        "Wilson",
        series([-n, n + a + b + c + d - 1, a + I * s, a - I * s], [a + b, a + c, a + d], 1),
        20,
    ),
    ("Racah", series([-n, n + a + b + 1, -s, s + c + d + 1], [a + 1, b + d + 1, c + 1], 1), 20),
    ("Laguerre", series([-n], [a + 1], x), 5),
    ("Jacobi", series([-n, n + a + b + 1], [a + 1], (1 - x) / 2), 5),
    ("Meixner", series([-n, -x], [b], 1 - 1 / c), 5),
    ("Hahn", series([-n, n + a + b + 1, -x], [a + 1, -N], 1), 5),
    ("binomial^6", POWER**6, 50),
    ("binomial^7", POWER**7, 100),
    ("binomial^8", POWER**8, 100),
]


def in_maxima(term, repeats):
    """Maxima's least time, and its coefficients; None if Maxima or its package is absent."""
    if not shutil.which("maxima"):
        return None
    gammas = term.replace(sp.rf, lambda start, length: sp.gamma(start + length) / sp.gamma(start))
    # Constant factors do not change the recurrence, and they slow Maxima down a great deal.
    gammas = gammas.replace(
        sp.gamma, lambda z: sp.Function("factorial")(z - 1) if z.has(n, k) else 1
    )
    text = re.sub(r"\bI\b", "%i", str(gammas)).replace("**", "^")
    script = f"""display2d: false$ linel: 1000000$ load(zeilberger)$ MAX_ORD: 6$
        F: {text}$ best: inf$
        for i thru {repeats} do (t: elapsed_real_time(), r: Zeilberger(F, k, n),
            best: min(best, elapsed_real_time() - t))$
        print("TIME", best)$ for c in r[1][2] do print("COEFFICIENT", string(c))$"""
    command = ["maxima", "--very-quiet", f"--batch-string={script}"]
    output = subprocess.run(
        command, capture_output=True, text=True, check=True, timeout=1800
    ).stdout
    found = re.findall(r"^COEFFICIENT (.*)", output, re.M)
    if not found:
        return None
    with op.limits.changed(input_length=10**6):
        coefficients = [parse(c.replace("%i", "I")) for c in found]
    return float(re.search(r"^TIME (\S+)", output, re.M)[1]), coefficients


def agree(ours, theirs):
    """Whether the two lists are proportional, at three rational points."""
    symbols = sorted(sp.Tuple(*ours).free_symbols, key=str)
    points = [{v: sp.Rational(7 * i + j, 11 + i) for i, v in enumerate(symbols)} for j in (2, 3, 9)]
    ratios = [
        {sp.expand(u.xreplace(p) / v.xreplace(p)) for u, v in zip(ours, theirs)} for p in points
    ]
    return len(ours) == len(theirs) and all(len(ratio) == 1 for ratio in ratios)


def main():
    rows, agreed = [], True
    for name, term, goal in CASES[:-2] if "--quick" in sys.argv else CASES:
        ours, found = uncached(lambda term=term: op.zeilberger(term, n, k))
        peer = in_maxima(term, 3 if goal == 5 else 1)
        rows.append([name, f"{ours * 1000:.1f}"])
        if peer is not None:
            same, ratio = agree(found.coefficients, peer[1]), peer[0] / ours
            agreed &= same
            rows[-1] += [
                f"{peer[0] * 1000:.0f}",
                f"{ratio:.1f}",
                "yes" if same else "NO",
                verdict(f"{goal} times", ratio >= goal),
            ]
    alone = [
        ("binomial^10", lambda: op.zeilberger(POWER**10, n, k), 3),
        ("Askey-Wilson three_term()", lambda: op.AskeyWilson().three_term(), 0.1),
        ("q-Racah three_term()", lambda: op.QRacah().three_term(), 0.1),
    ]
    for name, work, goal in alone:
        ours = uncached(work)[0]
        rows.append([name, f"{ours * 1000:.1f}", "", "", "", verdict(f"{goal} s", ours < goal)])
    if len(rows[0]) == 2:
        print("Maxima is skipped: install the Debian packages maxima and maxima-share.")
    print(
        tabulate(
            rows,
            ["work", "ours, ms", "Maxima, ms", "ratio", "agree", "goal"],
            "github",
            disable_numparse=True,
        )
    )
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
