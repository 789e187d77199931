"""The derivers on the 13 families of Chen, Hou and Mu, fully symbolic and uncached."""

from sympy import Symbol
from timing import table, uncached

import opfamilies as op

NAMES = """Hermite Laguerre Jacobi Charlier Meixner Krawtchouk Hahn Wilson Racah Pollaczek
    QHermite AskeyWilson QRacah"""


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


def seconds(cls, work):
    try:
        return uncached(lambda: work(cls()), 2)[0]
    except op.NoRelation:
        return None


def main():
    times = {
        name: [seconds(getattr(op, name), work) for work in WORK.values()] for name in NAMES.split()
    }
    rows = [
        [name, *("-" if t is None else f"{t * 1000:.0f}" for t in row)]
        for name, row in times.items()
    ]
    table(rows, ["ms", *WORK])


if __name__ == "__main__":
    main()
