"""Limits that turn a hopeless computation into a prompt error."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, astuple, dataclass, replace
from operator import call

from .errors import LimitExceeded
from .pickling import Deferred, public


@dataclass(slots=True)
class Limits:
    """The limits in force. Assign to an attribute of `limits`, or change some for a block.

    >>> from opfamilies import limits
    >>> with limits.changed(dispersion=1000):
    ...     limits.dispersion
    1000
    """

    order: int = 30
    band: int = 120
    degree: int = 400
    dispersion: int = 300
    exponent: int = 1000
    terms: int = 500_000
    digits: int = 100_000
    typed_digits: int = 4000
    input_length: int = 5000
    polynomial_degree: int = 2000
    numeric_degree: int = 1_000_000
    points: int = 10_000
    dimension: int = 16
    cases: int = 1500
    float_points: int = 20_000

    def __copy__(self) -> "Limits":
        return replace(self)

    def __reduce__(self) -> tuple:
        return call, (Deferred(type, (public(limits, "limits"),)), *astuple(self))

    def __setstate__(self, state: tuple[None, dict[str, int]]) -> None:
        """An old pickle lacks the newer limits."""
        for name, value in (asdict(Limits()) | state[1]).items():
            setattr(self, name, value)

    def require(self, name: str, value: float, what: str, subject: object = "") -> None:
        """Raise `LimitExceeded` if `value` is above the limit `name`.

        `what` and `subject` describe it. The subject comes apart because printing it is slow.
        """
        limit = getattr(self, name)
        if value > limit:
            shown = int(value) if value < 10**18 else "more than 10^18"
            raise LimitExceeded(f"{what}{subject} is {shown}, above limits.{name} = {limit}")

    @contextmanager
    def changed(self, **values: int) -> Iterator[None]:
        """Use other limits inside a `with` block."""
        before = {name: getattr(self, name) for name in values}
        try:
            for name, value in values.items():
                setattr(self, name, value)
            yield
        finally:
            for name, value in before.items():
                setattr(self, name, value)


limits = Limits()
