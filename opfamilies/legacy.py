"""The private names that pickles of release 0.1.0 hold, and where those things are now."""

import sys
from importlib.machinery import ModuleSpec
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

_MOVED: dict[str, dict[str, str]] = {
    "family.base": {"_rebuilt": "legacy:_rebuilt"},
    "relations": {},
    "relations.connection": {"Connection": "public:Connection"},
    "relations.prove": {"prove": "public:prove"},
    "sequences.sequence": {
        "Definition": "sequences.polynomials:Definition",
        "Monic": "sequences.normalisation:Monic",
        "Sequence": "legacy:_Sequence",
    },
    "summation.recurrence": {"SumRecurrence": "public:SumRecurrence"},
    "summation.telescopers": {"_nth": "legacy:_nth", "zeilberger": "public:zeilberger"},
}


def _current(name: str) -> Any:
    return resolve_name(f"opfamilies.{name}")


def _rebuilt(cls: Any, sequence: Any) -> Any:
    return cls._of(sequence)


def _nth(i: int, *call: Any) -> Any:
    return _current("public:extended_zeilberger")(*call)[i]


class _Sequence:
    """Turns into a `PolynomialSequence` as it is loaded."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        parts = [state.pop(name) for name in ("monic", "scale", "norm")]
        vars(self).update(
            state, normalisation=_current("sequences.normalisation:Normalisation")(*parts)
        )
        self.__class__ = _current("sequences.polynomials:PolynomialSequence")


class _OldModules:
    """An importer of last resort, which makes up the modules that are gone."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        loader: Any = self
        known = package == "opfamilies" and rest in _MOVED
        return ModuleSpec(name, loader, is_package=True) if known else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        moved = _MOVED[module.__name__.partition(".")[2]]
        vars(module).update({name: _current(place) for name, place in moved.items()})


def install() -> None:
    sys.meta_path.append(_OldModules())
