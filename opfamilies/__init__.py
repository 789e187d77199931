"""Formulas for orthogonal polynomials, derived, proved and checked by machine.

>>> from opfamilies import Hermite
>>> Hermite().three_term()
x*H_n(x) = 1/2*H_{n+1}(x) + n*H_{n-1}(x)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .legacy import install as _load_old_pickles

__version__ = "0.1.0"
_load_old_pickles()


def _exported(name: str) -> Any:
    # SymPy takes half a second to import, which `opfamilies --help` should not wait for.
    if name == "__all__" or not name.startswith("_"):
        public = import_module(".public", __name__)
        if name == "__all__" or name in public.__all__:
            return globals().setdefault(name, getattr(public, name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*_exported("__all__"), "__version__"]


if TYPE_CHECKING:
    from .public import *  # noqa: F403
else:  # a type checker that saw this would accept any misspelt name
    __getattr__ = _exported
