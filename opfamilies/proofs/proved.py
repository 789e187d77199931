"""What a proved relation and a proved identity share."""

from collections.abc import Callable
from operator import methodcaller
from pkgutil import resolve_name
from typing import Any, Self, cast

from sympy import And, Basic, Eq, Ge, Le, S

from ..errors import ParameterError
from ..notation.explanation import Displayed, Passage, Sentence, written
from ..notation.formula import Formula
from ..pickling import call_of
from ..variables import n, substitution, x


class Proved(Formula):
    """A formula with a proof. It holds from `valid_from` to `valid_to`, under the `conditions`.

    `stated_in` names the source of a formula that was stated and then proved, not derived.
    """

    valid_from: int
    valid_to: int | None
    stated_in: str | None = None
    _where: Basic = S.true  # as the user gave it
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

    def subs(self, *args: Any, **options: Any) -> Any:
        """The formula at other values, derived or proved again, and so with its true range.

        >>> from sympy.abc import a
        >>> from opfamilies import Jacobi
        >>> general = Jacobi(a, a).three_term()
        >>> general.valid_from, general.subs(a, -0.5).valid_from
        (0, 1)
        """
        substitute = substitution(args, options)
        if any(substitute(v) != v for v in (n, x)):
            return self._proved_again(substitute)
        function, parts = self._recipe
        if isinstance(function, methodcaller):
            maker, given = cast(tuple, function.__reduce__())[:2]
            moved = [u.subs(*args, **options) if hasattr(u, "three_term") else u for u in given]
            return maker(*moved)(parts[0].subs(*args, **options))
        return self._proved_again(substitute)

    def _proved_again(self, substitute: Callable) -> Any:
        """As an identity. The prover lies in a layer above ours, so it is looked up by name."""
        equation = self.as_equation()
        degree = substitute(n)
        if degree.is_Integer and (
            degree < self.valid_from or (self.valid_to is not None and degree > self.valid_to)
        ):
            if not hasattr(self, "at"):
                raise ParameterError(f"the formula is not claimed at n = {degree}")
            equation = self.at(degree).as_equation()
        where = And(*map(substitute, And.make_args(self._where)))
        result = resolve_name("opfamilies:prove")(
            Eq(*map(substitute, equation.args), evaluate=False), where
        )
        result.stated_in = self.stated_in
        return result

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
        return (*self._recipe, {"stated_in": self.stated_in}) if self.stated_in else self._recipe
