"""From the arguments of a family's constructor to a sequence."""

from typing import Any

from sympy import Expr, S, Symbol, nan, zoo

from ..errors import ParameterError
from ..sequences.availability import require_nondegenerate
from ..sequences.polynomials import Definition, PolynomialSequence
from ..variables import checked_base, exact
from .declaration import parameter_names


def bound(cls: type, args: tuple, kwargs: dict[str, Any]) -> dict[str, Expr]:
    """The value of each parameter. One that is left out is the symbol of its name."""
    names = parameter_names(cls)
    signature = f"{cls.__name__}({', '.join(names)})"
    if len(args) > len(names):
        raise ParameterError(f"{signature} has {len(names)} parameters, and was given {len(args)}")
    given = dict(zip(names, args))
    for name, value in kwargs.items():
        name = "lam" if name == "lambda" and "lam" in names else name
        if name not in names or name in given:
            raise ParameterError(
                f"{signature}: {name} is {'given twice' if name in given else 'unknown'}"
            )
        given[name] = value
    return {name: exact(given[name], name) if name in given else Symbol(name) for name in names}


def validated(definition: Definition, values: dict[str, Expr]) -> PolynomialSequence:
    for name, value in values.items():
        if not value.is_Symbol and value.has(nan, zoo, S.Infinity, S.NegativeInfinity):
            raise ParameterError(f"{name} must be finite, not {value}")
    sequence = PolynomialSequence(definition, tuple(values.values()))
    if sequence.q is not None:
        checked_base(sequence.q)
    if not sequence.moves:
        require_nondegenerate(sequence)
    return sequence
