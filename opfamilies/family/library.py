"""What the catalogue knows beyond the declarations. It lies above us, and fills in these hooks."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..identities.identity import Identity
from ..sequences.polynomials import PolynomialSequence


@dataclass
class Library:
    """`stated` proves the formulas of one kind for a sequence; `for_distribution` gives a
    family."""

    stated: Callable[[str, PolynomialSequence], list[Identity]] = lambda kind, sequence: []
    for_distribution: Callable[[Any], Any] = lambda distribution: None


LIBRARY = Library()
