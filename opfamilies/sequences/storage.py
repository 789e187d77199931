"""A sequence as plain data, which is what a pickle of a family or of a member holds."""

import pkgutil
from dataclasses import fields
from typing import Any

from ..pickling import Deferred
from .normalisation import Monic, Normalisation
from .polynomials import Definition, PolynomialSequence

_NESTED = "adaptable", "base"


def _definition_data(definition: Definition) -> dict[str, Any]:
    data = {f.name: getattr(definition, f.name) for f in fields(definition)}
    return data | {name: data[name] and _definition_data(data[name]) for name in _NESTED}


def _definition(data: dict[str, Any]) -> Definition:
    return Definition(**data | {name: data[name] and _definition(data[name]) for name in _NESTED})


def as_data(sequence: PolynomialSequence, declared: Definition | None = None) -> dict[str, Any]:
    """A definition is left out if it is the one that the family's class has `declared`."""
    own, definition = sequence.normalisation, sequence.definition
    return {
        "definition": None if definition == declared else _definition_data(definition),
        "values": sequence.values,
        "order": sequence.order,
        "monic": own.monic and (own.monic.order, own.monic.factor, own.monic.start),
        "scale": own.scale,
        "norm": own.norm,
    }


def from_data(data: dict[str, Any], declared: Any) -> PolynomialSequence:
    """`declared` gives the definition, if the data have none."""
    definition = _definition(data["definition"]) if data["definition"] else declared()
    monic = Monic(*data["monic"]) if data["monic"] else None
    normalisation = Normalisation(monic, data["scale"], data["norm"])
    return PolynomialSequence(definition, data["values"], data["order"], normalisation)


def family_reference(sequence: PolynomialSequence) -> Deferred:
    """What loads as a `Family` with these members."""
    family = Deferred(pkgutil.resolve_name, ("opfamilies:Family",))
    return Deferred(object.__new__, (family,), as_data(sequence))
