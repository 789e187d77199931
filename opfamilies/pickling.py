"""Pickles that name only what `opfamilies` exports, so that private modules are free to move."""

import dataclasses
import pkgutil
import sys
from operator import call
from typing import Any, Self


class Deferred:
    """Stands in a pickle for the result of a call. The arguments are as `__reduce__` gives them."""

    def __init__(self, *recipe: Any) -> None:
        self.recipe = recipe

    def __reduce__(self) -> tuple:
        return self.recipe

    def __call__(self, *args: Any) -> Any:
        """`copy.copy` follows a recipe without loading its parts."""
        return self.recipe[0](*self.recipe[1])(*args)


def public(value: Any, name: str | None = None) -> Any:
    """A reference to `value` by its name in `opfamilies`; a user's own class stays as it is."""
    name = name or value.__name__
    if getattr(sys.modules["opfamilies"], name, None) is not value:
        return value
    return Deferred(pkgutil.resolve_name, (f"opfamilies:{name}",))


def call_of(function: Any, *args: Any) -> tuple:
    """The recipe for function(*args)."""
    return call, (public(function), *args)


class Immutable:
    """A value that is its own copy."""

    __slots__ = ()

    def __copy__(self) -> Self:
        return self


class PublicData:
    """A dataclass that is pickled as a call of its class."""

    def __reduce__(self: Any) -> tuple:
        return call_of(type(self), *(getattr(self, f.name) for f in dataclasses.fields(self)))


class PublicFunction:
    """A SymPy function that is pickled as a call of its class."""

    __slots__ = ()

    def __reduce_ex__(self: Any, protocol: Any) -> tuple:
        return call_of(type(self), *self.args)
