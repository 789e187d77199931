"""The optional dependencies."""

import importlib
from typing import Any

from ..errors import OpFamiliesError


class MissingExtra(OpFamiliesError, ImportError):
    """NumPy or Matplotlib is needed and is not installed."""


def imported(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise MissingExtra(
            f"this needs {package}: run `pip install {package}`, or install opfamilies with its "
            f"extra, `pip install '.[{extra}]'` in a clone"
        ) from None
