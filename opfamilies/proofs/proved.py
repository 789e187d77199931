"""What a proved relation and a proved identity share."""

from collections.abc import Callable
from operator import methodcaller
from typing import Any, Self

from sympy import Ge, Le, S

from ..notation.explanation import Displayed, Passage, Sentence, written
from ..notation.formula import Formula
from ..pickling import call_of


class Proved(Formula):
    """A formula with a proof. It holds from `valid_from` to `valid_to`, under the `conditions`.

    `stated_in` names the source of a formula that was stated and then proved, not derived.
    """

    valid_from: int
    valid_to: int | None
    stated_in: str | None = None
    _recipe: tuple

    def _passages(self) -> list[Passage]:
        raise NotImplementedError

    def explain(self, format: str = "text") -> str:
        """The proof for a referee, as "text", as "markdown", or as a "latex" document.

        >>> from opfamilies import Hermite
        >>> print(Hermite().three_term().explain())
        Claim. For n >= 0:
        <BLANKLINE>
            x*H_n(x) = 1/2*H_{n+1}(x) + n*H_{n-1}(x)
        ...
        """
        index, first, last = self.validity()
        span = [] if index is None else ["For ", Ge(index, first, evaluate=False)]
        span += [] if last is None else [" and ", Le(index, last, evaluate=False)]
        needed = (
            [] if self.conditions is S.true else [", with " if span else "With ", self.conditions]
        )
        claim = Sentence(*span, *needed, ":" * bool(span or needed), title="Claim")
        return written([claim, Displayed(*self.sides()), *self._passages()], format)

    def _made_by(self, function: Callable, *args: Any) -> Self:
        """A copy for a user, so that a change to it does not reach our caches."""
        twin = self.__copy__()
        twin._recipe = (
            (function, args) if isinstance(function, methodcaller) else call_of(function, *args)
        )
        return twin

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(
            {name: dict(v) if isinstance(v, dict) else v for name, v in vars(self).items()}
        )
        return twin

    def __reduce__(self) -> tuple:
        """FLINT's objects cannot be pickled, so the call is, and loading proves again."""
        return self._recipe
