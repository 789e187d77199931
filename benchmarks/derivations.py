"""The derivers on the 13 families of Chen, Hou and Mu, fully symbolic and uncached, in turns with
the first release."""

import os
import subprocess
import sys
from statistics import median

from sympy import Symbol, binomial
from timing import released, table, uncached

import opfamilies as op

NAMES = [
    "Hermite",
    "Laguerre",
    "Jacobi",
    "Charlier",
    "Meixner",
    "Krawtchouk",
    "Hahn",
    "Wilson",
    "Racah",
    "Pollaczek",
    "QHermite",
    "AskeyWilson",
    "QRacah",
]
POWERS = ["3", "6", "7", "10"]
ROUNDS = 15


def connection(P):
    """To the same family with its second parameter changed, or else its first."""
    names = [name for name in P.parameters if name != "q"][:2]
    found = P.connection(type(P)(**{names[-1]: Symbol("t")}) if names else op.Monomials())
    return found.recurrence, found.closed_form


WORK = {
    "three-term": lambda P: P.three_term(),
    "equation": lambda P: P.equation(),
    "first structure": lambda P: P.first_structure_relation(),
    "second structure": lambda P: P.second_structure_relation(),
    "parameter shift": lambda P: P.parameter_shift(*[1][: len(set(P.parameters) - {"q"})]),
    "connection": connection,
}


def run(name, work):
    if work == "zeilberger":
        return op.zeilberger(binomial(op.n, op.k) ** int(name), op.n, op.k)
    return WORK[work](getattr(op, name)())


def serve():
    """Each line of input names a derivation, and is answered by its time; 0 if there is none."""
    for line in sys.stdin:
        try:
            print(uncached(lambda line=line: run(*line.strip().split(":")), 1)[0], flush=True)
        except op.NoRelation:
            print(0, flush=True)


def server(folder):
    environment = os.environ | ({"PYTHONPATH": folder} if folder else {})
    command, pipe = [sys.executable, __file__, "--serve"], subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=environment)


def least(servers, name, work):
    """The least time of each server, which take turns."""

    def ask(process):
        print(f"{name}:{work}", file=process.stdin, flush=True)
        return float(process.stdout.readline())

    return [min(times) for times in zip(*([ask(u) for u in servers] for _ in range(ROUNDS)))]


def cell(times):
    ours, *old = times
    return "-" if not ours else f"{ours * 1000:.0f}" + "".join(f" ({ours / t:.2f})" for t in old)


def main():
    with released() as old:
        servers = [server(None), *([server(old)] if old else [])]
        times = {name: [least(servers, name, work) for work in WORK] for name in NAMES}
        powers = [least(servers, power, "zeilberger") for power in POWERS]
        for process in servers:
            process.communicate()
    table([[name, *map(cell, row)] for name, row in times.items()], ["ms (over release)", *WORK])
    table([["zeilberger", *map(cell, powers)]], ["binomial(n, k) to the power", *POWERS])
    if old:
        pairs = [pair for row in times.values() for pair in row if pair[0]]
        ours, theirs = map(sum, zip(*pairs))
        print(f"over the release: {ours / theirs:.2f} in total,", end=" ")
        print(f"{median(a / b for a, b in pairs):.2f} at the median\n")


if __name__ == "__main__":
    serve() if "--serve" in sys.argv else main()
