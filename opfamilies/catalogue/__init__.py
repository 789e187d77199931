"""The declared families, the formulas that the literature states for them, and their names."""

from ..family.library import LIBRARY
from .counterparts import register
from .distributions import for_distribution
from .stated import stated as _stated

register()
LIBRARY.stated, LIBRARY.for_distribution = _stated, for_distribution
