"""The errors that opfamilies raises. Each message names the offending part."""

from typing import Any

from .pickling import call_of


class OpFamiliesError(ValueError):
    """The base of all our errors.

    >>> issubclass(OpFamiliesError, ValueError)
    True
    """

    def __reduce__(self) -> tuple:
        return call_of(type(self), *self.args) + (self.__dict__,)


class ParameterError(OpFamiliesError):
    """A parameter, degree, point or typed text that cannot be used.

    >>> from opfamilies import Krawtchouk
    >>> Krawtchouk(0.5, 5).polynomial(6)
    Traceback (most recent call last):
    opfamilies.errors.ParameterError: Krawtchouk(1/2, 5) ends at degree 5; it has no degree 6
    """


class Undefined(ParameterError):
    """A pole, or 0/0. The search for exceptional degrees asks for such values on purpose."""

    def __init__(self, message: str = "a denominator vanishes for these values") -> None:
        super().__init__(message)

    def __reduce__(self) -> tuple:
        return ParameterError(*self.args).__reduce__()


class NotHypergeometric(OpFamiliesError):
    """A term whose shift quotient is not rational, or terms that are not similar.

    >>> from opfamilies import gosper, k
    >>> gosper(k**k, k)
    Traceback (most recent call last):
    opfamilies.errors.NotHypergeometric: the factor k**k is not hypergeometric in k
    """


class NoRelation(OpFamiliesError):
    """A relation that is false, or that could not be proved. The message says which.

    >>> from opfamilies import Pollaczek
    >>> Pollaczek().equation()
    Traceback (most recent call last):
    opfamilies.errors.NoRelation: Pollaczek(a, b) has no lowering operator...
    """


class Refuted(NoRelation):
    """A false identity. `counterexample` gives its symbols values at which it fails.

    >>> from sympy import Eq
    >>> from opfamilies import Hermite, n, prove, x
    >>> try:
    ...     prove(Eq(Hermite()(n, -x), Hermite()(n, x)))
    ... except Refuted as error:
    ...     error.counterexample[n]
    1
    """

    def __init__(self, message: str, counterexample: dict[Any, Any] | None = None) -> None:
        super().__init__(message)
        self.counterexample = counterexample or {}


class Unproved(NoRelation):
    """An identity that is neither proved nor refuted. The message gives the reason.

    >>> from sympy import Eq, Sum, binomial
    >>> from opfamilies import k, n, prove
    >>> prove(Eq(Sum(binomial(n, k) * (k + 1)**(k - 1) * (n - k)**(n - k), (k, 0, n)), (n + 1)**n))
    Traceback (most recent call last):
    opfamilies.errors.Unproved: ...
    """


class LimitExceeded(OpFamiliesError):
    """Input past one of the adjustable `limits`.

    >>> from opfamilies import gosper, k
    >>> gosper(1 / (k * (k + 10**9)), k)
    Traceback (most recent call last):
    opfamilies.errors.LimitExceeded: the dispersion is 999999999, above limits.dispersion = 300
    """
