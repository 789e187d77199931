"""In-memory caches, registered in one place so that benchmarks can empty them all."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

_F = TypeVar("_F", bound=Callable[..., Any])
_caches: list[Any] = []


def cached(size: int) -> Callable[[_F], _F]:
    """`functools.lru_cache`, emptied by `clear_caches`."""

    def decorate(function: _F) -> _F:
        wrapper = lru_cache(maxsize=size)(function)
        _caches.append(wrapper)
        return cast(_F, wrapper)

    return decorate


def clear_caches() -> None:
    """Forget everything derived so far."""
    for cache in _caches:
        cache.cache_clear()
