"""The families of the Wiener-Askey scheme, for the distributions of SciPy and SymPy."""

from collections.abc import Callable
from typing import Any

from sympy import Expr, S, sqrt

from ..errors import ParameterError
from ..family.family import Family
from ..variables import exact, x
from .jacobi import Hermite, Jacobi, Laguerre, Legendre
from .racah import Charlier, Hahn, Krawtchouk, Meixner


def _hypergeometric(total: Expr, good: Expr, draws: Expr) -> Family:
    """Count in the cell of the 2 x 2 table that has the least margin, and so can be 0."""
    bad, left = total - good, total - draws
    ways = [(draws, good, x), (good, draws, x), (left, good, good - x), (bad, draws, draws - x)]
    size, marked, point = (
        min(ways, key=lambda way: way[0]) if (total * good * draws).is_number else ways[0]
    )
    return Hahn(-marked - 1, marked - total - 1, size).composed(point)


# By SciPy's names and with its shape parameters, before location and scale.
_STANDARD: dict[str, Callable[..., Family]] = {
    "norm": lambda: Hermite().composed(x / sqrt(2)),
    "uniform": lambda: Legendre().composed(2 * x - 1),
    "gamma": lambda a: Laguerre(a - 1),
    "erlang": lambda a: Laguerre(a - 1),
    "expon": lambda: Laguerre(0),
    "chi2": lambda df: Laguerre(df / 2 - 1).composed(x / 2),
    "beta": lambda a, b: Jacobi(b - 1, a - 1).composed(2 * x - 1),
    "poisson": lambda mu: Charlier(mu),
    "bernoulli": lambda p: Krawtchouk(p, 1),
    "binom": lambda size, p: Krawtchouk(p, size),
    "nbinom": lambda size, p: Meixner(size, 1 - p),
    "geom": lambda p: Meixner(1, 1 - p).composed(x - 1),
    "hypergeom": _hypergeometric,
    "betabinom": lambda size, a, b: Hahn(a - 1, b - 1, size),
}
# SymPy's parameters as SciPy's name, shape parameters, location and scale.
_FROM_SYMPY: dict[str, Callable[..., tuple]] = {
    "Normal": lambda mean, std: ("norm", (), mean, std),
    "Uniform": lambda left, right: ("uniform", (), left, right - left),
    "Gamma": lambda shape, theta: ("gamma", (shape,), 0, theta),
    "Exponential": lambda rate: ("expon", (), 0, 1 / rate),
    "ChiSquared": lambda df: ("chi2", (df,), 0, 1),
    "Beta": lambda a, b: ("beta", (a, b), 0, 1),
    "Poisson": lambda mu: ("poisson", (mu,), 0, 1),
    "Bernoulli": lambda p, win, loss: ("bernoulli", (p,), loss, win - loss),
    "Binomial": lambda size, p, win, loss: ("binom", (size, p), size * loss, win - loss),
    "NegativeBinomial": lambda size, p: ("nbinom", (size, p), 0, 1),
    "Geometric": lambda p: ("geom", (p,), 0, 1),
    "Hypergeometric": lambda *shapes: ("hypergeom", shapes, 0, 1),
    "BetaBinomial": lambda *shapes: ("betabinom", shapes, 0, 1),
}


def _unknown(what: object) -> ParameterError:
    return ParameterError(
        f"we know no family for {what}. Give a frozen scipy.stats distribution or a sympy.stats "
        "variable that is normal, uniform, gamma, exponential, chi-squared, beta, Poisson, "
        "binomial, negative binomial, geometric, hypergeometric or beta-binomial"
    )


def _of_scipy(frozen: Any) -> tuple:
    kind = getattr(frozen, "dist", None)
    name = getattr(kind, "name", None)
    if kind is None or name not in _STANDARD:
        raise _unknown(name or getattr(frozen, "name", type(frozen).__name__))
    shapes = (kind.shapes or "").replace(",", " ").split()
    given = {"loc": 0, "scale": 1} | dict(zip([*shapes, "loc", "scale"], frozen.args)) | frozen.kwds
    values = {key: exact(value, key) for key, value in given.items()}
    if values["scale"].is_positive is False:
        raise ParameterError(f"the scale must be positive, and is {values['scale']}")
    return name, [values[key] for key in shapes], values["loc"], values["scale"]


def _of_sympy(value: Expr) -> tuple:
    """A variable, or a linear function of one."""
    from sympy.stats.rv import RandomSymbol  # slow to import, and loaded already if it is needed

    variables = list(value.atoms(RandomSymbol))
    linear = value.xreplace(dict.fromkeys(variables[:1], x))
    distribution = (
        getattr(variables[0].pspace, "distribution", None) if len(variables) == 1 else None
    )
    name = type(distribution).__name__.removesuffix("Distribution")
    if distribution is None or name not in _FROM_SYMPY or linear.diff(x).has(x):
        raise _unknown(value if distribution is None else f"{value}, which is {name}")
    kind, shapes, location, scale = _FROM_SYMPY[name](
        *(exact(u, "a parameter") for u in distribution.args)
    )
    return kind, shapes, linear.xreplace({x: S(location)}), linear.diff(x) * scale


def for_distribution(distribution: Any) -> Family:
    read = _of_sympy if isinstance(distribution, Expr) else _of_scipy
    name, shapes, location, scale = read(distribution)
    return _STANDARD[name](*shapes).composed((x - location) / scale)
