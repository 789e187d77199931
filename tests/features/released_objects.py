"""What the two promises cover, built from public names alone.

Run as a script against a released commit, this records that release into a folder:

    python tests/features/released_objects.py tests/features/released
"""

import contextlib
import inspect
import io
import json
import pickle
import sys
from pathlib import Path

import sympy as sp
from sympy.abc import a, b, q

import opfamilies as op
from opfamilies import k, n, x
from opfamilies.cli import main

HALF = sp.S.Half


def _proved(left, right):
    return op.prove(sp.Eq(left, right))


def _own():
    return op.Family.from_summand(sp.binomial(n + a, n - k) * (-x) ** k / sp.factorial(k))


OBJECTS = {
    "family": lambda: op.Jacobi(a, HALF),
    "q-family": lambda: op.AskeyWilson(),
    "monic": lambda: op.ChebyshevT().monic(),
    "scaled": lambda: op.Laguerre(a).scaled(sp.factorial(n)),
    "orthonormal": lambda: op.Hermite().orthonormal(),
    "derivative": lambda: op.Jacobi(a, b).derivative().monic().derivative().scaled(2**n),
    "own family": _own,
    "monomials": lambda: op.Monomials(),
    "member": lambda: op.Jacobi(a, b)(n + 1, x),
    "normalised members": lambda: (
        op.Hermite().orthonormal()(n, x) + op.Charlier(a).monic().scaled(3**n).derivative()(n, 2)
    ),
    "equation in members": lambda: op.QHermite(q).three_term().as_equation(),
    "series": lambda: op.hyper([-n], [a], x) * op.qhyper([a], [b], q, x),
    "q-functions": lambda: op.qpochhammer(a, q, n) * op.qbinomial(n, k, q),
    "three-term": lambda: op.Jacobi(a, b).three_term(),
    "at one degree": lambda: op.ChebyshevT().three_term().at(0),
    "equation": lambda: op.Charlier(a).equation(),
    "first structure": lambda: op.Legendre().first_structure_relation(),
    "second structure": lambda: op.Hermite().orthonormal().second_structure_relation(),
    "band": lambda: op.ChebyshevT().in_terms_of(op.ChebyshevU()),
    "parameter shift": lambda: op.Jacobi(a, b).parameter_shift(1, beta=1),
    "proof": lambda: _proved(op.Hermite()(n, x).diff(x), 2 * n * op.Hermite()(n - 1, x)),
    "proof by induction": lambda: _proved(op.Legendre()(n, -x), (-1) ** n * op.Legendre()(n, x)),
    "connection": lambda: op.Laguerre(a).connection(op.Laguerre(b).monic()),
    "connection recurrence": lambda: op.Hermite().connection(op.Monomials()).recurrence,
    "q-connection recurrence": lambda: op.QHermite(q).connection(op.Monomials()).recurrence,
    "telescoper": lambda: op.zeilberger(sp.binomial(n, k) ** 2, n, k),
    "extended telescoper": lambda: op.extended_zeilberger([k * 2**k, 2**k], k)[1],
    "sum": lambda: op.sum_recurrence(sp.binomial(2 * n, k), n, (k, 0, n)),
    "report": lambda: op.Report(True, 1e-50, (3, 4), 2, {x: HALF}),
    "density": lambda: op.Wilson().measure,
    "masses": lambda: op.QRacah().measure,
    "conditions": lambda: op.Hahn().conditions,
    "error": lambda: op.NoRelation("no"),
    "limits": lambda: type(op.limits)(order=7),
}

COMMANDS = [
    "list",
    "three-term jacobi 1/2 -1/2 --monic",
    "three-term hermite --orthonormal --at 2",
    "show charlier",
    "connection laguerre(a) laguerre(b) --degree 2",
    "sum binomial(2n,k) --from 0 --to n --max-order 3",
    "evaluate hahn 1 2 20 --degree 3 --at 3 --digits 20",
    "gauss charlier 3/2 --points 3 --normalized",
]


def json_of(command):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert main([*command.split(), "--format", "json"]) == 0
    return json.loads(out.getvalue())


def signature(function):
    """The name, the kind and the default of each parameter."""
    parameters = inspect.signature(function).parameters.values()
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in parameters
    ]


def attributes(value):
    """The public attributes that are ours, with the signatures of methods."""
    cls = value if isinstance(value, type) else type(value)
    ours = [c for c in cls.__mro__ if c.__module__.startswith("opfamilies")]
    names = {name for c in ours for name in vars(c)} | set(getattr(value, "__dict__", ()))
    found = {name: inspect.getattr_static(value, name) for name in sorted(names) if name[0] != "_"}
    return {name: signature(v) if inspect.isfunction(v) else None for name, v in found.items()}


def record(folder):
    objects = {name: make() for name, make in OBJECTS.items()}
    public = {name: getattr(op, name) for name in op.__all__}
    family = attributes(op.Family)
    data = {
        "names": sorted(public),
        "functions": {name: signature(v) for name, v in public.items() if inspect.isfunction(v)},
        "parameters": {cls.__name__: list(cls().parameters) for cls in op.all_families()},
        "attributes": {"Family": family}
        | {
            name: attributes(v)
            for name, v in objects.items()
            if not isinstance(v, op.Family | sp.Basic)
        },
        "printed": {name: str(value) for name, value in objects.items()},
        "json": {command: json_of(command) for command in COMMANDS},
    }
    (folder / "interface.json").write_text(json.dumps(data, separators=(",", ":")) + "\n")
    pickles = {name: pickle.dumps(value) for name, value in objects.items()}
    (folder / "objects.pickle").write_bytes(pickle.dumps(pickles))


if __name__ == "__main__":
    record(Path(sys.argv[1]))
