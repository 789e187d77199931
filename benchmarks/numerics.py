"""Rules, values and polynomials beside SciPy, mpmath and SymPy.

A rule is timed from nothing, deriving included. Values are timed as in a user's loop, where the
family has been evaluated before.
"""

import timeit

import mpmath
import numpy as np
import scipy.special
import sympy as sp
from timing import table, uncached

import opfamilies as op

a, b = sp.symbols("a b")
FEW, MANY = np.linspace(-1, 1, 1000), np.linspace(-1, 1, 100_000)
P = op.Jacobi(0.5, 1.5)


def fresh(work):
    return uncached(work, 2)


def repeated(work):
    result = work()
    return min(timeit.repeat(work, number=3, repeat=5)) / 3, result


def same_nodes(ours, peer):
    return np.allclose(np.array(ours[0], float), np.array(list(peer[0]), float), 0, 1e-13)


def same_values(ours, peer):
    return np.allclose(np.array(ours, float), np.array(peer, float), 1e-9, 1e-9)


def rule(size, **options):
    return (
        lambda: op.Jacobi(0.5, 1.5).gauss(size, **options),
        lambda: scipy.special.roots_jacobi(size, 0.5, 1.5),
        fresh,
        same_nodes,
    )


def values(degree, points, peer):
    return lambda: P.evaluate(degree, points), lambda: peer(degree, points), repeated, same_values


def in_scipy(degree, points):
    return scipy.special.eval_jacobi(degree, 0.5, 1.5, points)


RACES = {
    ("gauss(1000), rigorous", "SciPy"): rule(1000),
    ("gauss(1000, dtype=float)", "SciPy"): rule(1000, dtype=float),
    ("gauss(10000, dtype=float)", "SciPy"): rule(10_000, dtype=float),
    ("gauss(100), 50 digits", "mpmath"): (
        mpmath.workdps(50)(lambda: op.Jacobi(0.5, 1.5).gauss(100)),
        mpmath.workdps(50)(lambda: mpmath.gauss_quadrature(100, "jacobi", 0.5, 1.5)),
        fresh,
        same_nodes,
    ),
    ("degree 20 at 1,000 points", "SciPy"): values(20, FEW, in_scipy),
    ("degree 200 at 100,000 points", "SciPy"): values(200, MANY, in_scipy),
    ("one value, degree 20", "mpmath"): values(20, 0.3, lambda j, u: mpmath.jacobi(j, 0.5, 1.5, u)),
    ("polynomial(12), symbolic", "SymPy"): (
        lambda: op.Jacobi(a, b).polynomial(12),
        lambda: sp.jacobi_poly(12, a, b, op.x),
        fresh,
        lambda ours, peer: (ours - peer).subs({a: 2, b: 5, op.x: 3}) == 0,
    ),
}


def main():
    rows = []
    for (name, who), (ours, peer, clock, agree) in RACES.items():
        (mine, found), (theirs, expected) = clock(ours), clock(peer)
        assert agree(found, expected), name
        times = (f"{t * 1000:.0f}" if t > 0.01 else f"{t * 1000:.2g}" for t in (mine, theirs))
        rows.append([name, who, *times, f"{mine / theirs:.2g}"])
    table(rows, ["work", "peer", "ours, ms", "peer, ms", "our time over the peer's"])


if __name__ == "__main__":
    main()
