"""The catalogue as a list, and its families by name."""

import difflib
import unicodedata

from ..caches import cached
from ..errors import ParameterError
from ..family.family import Family
from . import (
    askey_wilson,
    jacobi,
    pollaczek,
    q_jacobi,
    q_meixner,
    q_racah,
    racah,
    wilson,
)

_BRANCHES = wilson, racah, jacobi, pollaczek, askey_wilson, q_racah, q_jacobi, q_meixner


def all_families() -> list[type[Family]]:
    """The classes of the catalogue, in the order of the book.

    >>> [cls.__name__ for cls in all_families()][:3], len(all_families())
    (['Wilson', 'Racah', 'ContinuousDualHahn'], 54)
    """
    found = [v for module in _BRANCHES for v in vars(module).values() if isinstance(v, type)]
    declared = [cls for cls in found if issubclass(cls, Family) and cls.title]
    # Families that the book lacks come between its two schemes.
    return sorted(
        declared, key=lambda cls: [int(part) for part in (cls.section or "10").split(".")]
    )


def name_key(name: str) -> str:
    """A name without case, accents, spaces or dashes of any kind."""
    return "".join(c for c in unicodedata.normalize("NFKD", name).casefold() if c.isalnum())


@cached(1)
def families_by_key() -> dict[str, type[Family]]:
    return {
        name_key(v): cls for cls in all_families() for v in (cls.__name__, cls.title, *cls.aliases)
    }


def find_family(name: str) -> type[Family]:
    """The class of that name. Case, spaces and dashes do not matter, and other usual names work.

    >>> find_family("askey wilson").__name__, find_family("Wall").__name__
    ('AskeyWilson', 'LittleQLaguerre')
    """
    if not isinstance(name, str):
        raise ParameterError(f"the name of a family must be text, not {name!r}")
    known, key = families_by_key(), name_key(name[:200])
    if key in known:
        return known[key]
    close = dict.fromkeys(
        known[match].__name__ for match in difflib.get_close_matches(key, known, 4, 0.6)
    )
    hint = f"did you mean {' or '.join(close)}?" if close else "`opfamilies list` shows them all"
    raise ParameterError(f"there is no family {name[:200]!r}; {hint}")
