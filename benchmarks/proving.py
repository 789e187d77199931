"""`prove` on formulas from the handbooks, and `identify` on disguised families. There is no free
peer for either. `--quick` takes every fourth."""

import sys
import time
from statistics import median

import sympy as sp
from timing import literature, table, uncached

import opfamilies as op
from opfamilies import n, x
from opfamilies.catalogue.reading import parse_condition, parse_formula
from opfamilies.catalogue.stated import statements

STEP = 4 if "--quick" in sys.argv else 1


def proving(row):
    names = row.get("integers", "").split()
    whole = {sp.Symbol(v): sp.Symbol(v, integer=True, nonnegative=True) for v in names}
    sides = (side.xreplace(whole) for side in parse_formula(row["text"])[0].args)
    equation = sp.Eq(*sides, evaluate=False)
    where = parse_condition(row["where"]).xreplace(whole) if "where" in row else None
    return uncached(lambda: op.prove(equation, where), 1)[0]


def naming(family):
    """The catalogue's own recurrences are derived once in a process, and stay."""
    relation, p = family.composed(3 * x + 1).three_term(), sp.Function("p")
    right = relation.alpha * p(n + 1) + relation.beta * p(n) + relation.gamma * p(n - 1)
    start = time.perf_counter()
    op.identify(sp.Eq(x * p(n), right))
    return time.perf_counter() - start


def summary(name, times):
    return [name, len(times), f"{median(times):.2f}", f"{max(times):.2f}"]


def main():
    groups = {"prove: DLMF and others": literature("identities")}
    for kind in ("generating", "limits"):
        groups[f"prove: KLS, {kind}"] = [{"text": u.text} for u in statements(kind)]
    rows = [summary(name, list(map(proving, group[::STEP]))) for name, group in groups.items()]
    rows.append(summary("identify: symbolic Askey-Wilson, first call", [naming(op.AskeyWilson())]))
    samples = [cls(*cls.sample) for cls in op.all_families()[::STEP]]
    regular = [P for P in samples if P.three_term().valid_from == 0]
    rows.append(summary("identify: numerical parameters", list(map(naming, regular))))
    table(rows, ["work", "cases", "median, s", "longest, s"])


if __name__ == "__main__":
    main()
