"""Rules, values and polynomials beside mpmath, SciPy and SymPy. Our times include deriving."""

import mpmath
import numpy as np
import scipy.special
import sympy as sp
from tabulate import tabulate
from timing import uncached, verdict

import opfamilies as op

a, b = sp.symbols("a b")
POINTS = np.linspace(-1, 1, 100_000)


def jacobi():
    return op.Jacobi(0.5, 1.5)


RACES = [
    (
        "100-point rule, 50 digits",
        lambda: jacobi().gauss(100),
        lambda: mpmath.gauss_quadrature(100, "jacobi", 0.5, 1.5),
        lambda ours, peer: all(abs(u / v - 1) < 1e-40 for u, v in zip(ours[1], peer[1])),
        10,
    ),
    (
        "degree 200 at 100,000 points",
        lambda: jacobi().evaluate(200, POINTS),
        lambda: scipy.special.eval_jacobi(200, 0.5, 1.5, POINTS),
        lambda ours, peer: np.allclose(ours, peer, 1e-9, 1e-9),
        1,
    ),
    (
        "polynomial(12), symbolic",
        lambda: op.Jacobi(a, b).polynomial(12),
        lambda: sp.jacobi_poly(12, a, b, op.x),
        lambda ours, peer: (ours - peer).subs({a: 2, b: 5, op.x: 3}) == 0,
        5,
    ),
]
# The work, the smaller size, and the factor by which ten times the size must grow.
GROWTH = [
    ("one value, by degree", lambda j: jacobi().evaluate(j, 0.3), 1000, 10),
    ("10,000 points, by degree", lambda j: jacobi().evaluate(j, POINTS[::10]), 1000, 10),
    ("a rule, by points", lambda j: jacobi().gauss(j), 100, 100),
]


def main():
    mpmath.mp.dps = 50
    rows = []
    for name, ours, peer, agree, goal in RACES:
        (mine, found), (theirs, expected) = uncached(ours), uncached(peer, 3)
        assert agree(found, expected), name
        rows.append(
            [
                name,
                f"{mine:.3f}",
                f"{theirs:.3f}",
                f"{theirs / mine:.1f}",
                verdict(f"{goal} times", theirs / mine >= goal),
            ]
        )
    print(
        tabulate(
            rows, ["work", "ours, s", "peer, s", "ratio", "goal"], "github", disable_numparse=True
        )
    )
    rows = []
    for name, work, size, needed in GROWTH:
        small, large = (uncached(lambda j=j, work=work: work(j), 3)[0] for j in (size, 10 * size))
        rows.append(
            [
                name,
                f"{size}: {small:.3f}",
                f"{10 * size}: {large:.3f}",
                f"{large / small:.1f}",
                needed,
            ]
        )
    print(
        tabulate(
            rows,
            ["work", "size: s", "size: s", "growth", "growth of the job"],
            "github",
            disable_numparse=True,
        )
    )


if __name__ == "__main__":
    main()
