"""The public class, with the numerical methods."""

from collections.abc import Iterable
from numbers import Number
from typing import Any

from sympy import Expr, S

from ..bounds import limits
from ..errors import OpFamiliesError, ParameterError
from ..numeric.arrays import evaluate_array
from ..numeric.evaluate import evaluate
from ..numeric.gauss import rule
from ..numeric.jacobi_matrix import as_numbers
from ..numeric.plot import plot
from ..numeric.recurrence import require_numbers
from ..sequences.availability import availability, require_degree
from ..variables import whole
from .orthogonal import Orthogonal


class Family(Orthogonal):
    """A sequence of polynomials given by a terminating series. Immutable, hashable, picklable.

    A subclass declares `series`, whose arguments are the parameters, and may declare
    `lattice_map`, `operator`, `notation` and `orthogonality`. All else is derived.

    >>> from opfamilies import hyper, n, x
    >>> class Reversed(Family):
    ...     def series(self, a):
    ...         return hyper([-n], [a + 1], -x)
    >>> Reversed(0).three_term()
    x*P_n(x; 0) = (n + 1)*P_{n+1}(x; 0) - (2*n + 1)*P_n(x; 0) + n*P_{n-1}(x; 0)
    """

    def evaluate(self, j: Any, point: Any) -> Any:
        """Member `j` at a number, right to `mpmath.mp.dps`; at an array or a list, a NumPy array.

        >>> from opfamilies import Jacobi
        >>> Jacobi(-2, -2).evaluate(5, 0.5)
        mpf('0.052734375')
        """
        degree = whole(j, "the degree")
        many = isinstance(point, list | tuple | range) or hasattr(point, "__array__")
        if many and not isinstance(point, Number | Expr):
            return evaluate_array(self._sequence, degree, point)
        return evaluate(self._sequence, degree, point)

    def _nodes(self, j: Any, least: int) -> int:
        """The checked number of nodes of a rule."""
        size, sequence = whole(j, "the number of points"), self._sequence
        require_numbers(sequence)
        if size < least:
            raise ParameterError(f"the number of points must be at least {least}, and is {size}")
        limits.require("points", size, "the number of points")
        end = availability(sequence).end
        if end is not None and size + sequence.order > end + 1:
            raise ParameterError(
                f"{self} ends at degree {end}; a rule has at most {end + 1 - sequence.order} points"
            )
        if self._has_measure() and 2 * size - 1 >= (moments := self.measure.moments):
            raise ParameterError(
                f"{size} points need the moments up to degree {2 * size - 1}, and the weight of "
                f"{self} has them only below degree {moments}"
            )
        return size

    def zeros(self, j: Any) -> list[Any]:
        """The zeros of member `j`, ascending, right to `mpmath.mp.dps`.

        >>> from opfamilies import Hermite
        >>> [float(z) for z in Hermite().zeros(3)]
        [-1.224744871391589, 0.0, 1.224744871391589]
        """
        degree = whole(j, "the degree")
        require_degree(self._sequence, degree)
        size = self._nodes(degree - self._sequence.order, 0)
        return rule(self._sequence.unscaled, size, None)[0] if size else []

    def gauss(self, j: Any, normalized: bool = False) -> tuple[list[Any], list[Any]]:
        """The nodes and weights of the `j`-point Gauss rule, each right to `mpmath.mp.dps`.

        The weights add up to the total mass, or to 1 if `normalized`.

        >>> from opfamilies import Charlier
        >>> Charlier(2).gauss(2, normalized=True)
        ([mpf('1.0'), mpf('4.0')], [mpf('0.66666666666666663'), mpf('0.33333333333333331')])
        """
        return rule(self._sequence.unscaled, self._nodes(j, 1), self._total(normalized))

    def recurrence_coefficients(
        self, j: Any, normalized: bool = False
    ) -> tuple[list[Any], list[Any]]:
        """The first `j` numbers a_i and b_i in p_(i+1) = (x - a_i) p_i - b_i p_(i-1), p monic.

        As in Gautschi's codes, b_0 is the total mass, or 1 if `normalized`.

        >>> from opfamilies import Laguerre
        >>> [[int(c) for c in row] for row in Laguerre(0).recurrence_coefficients(3)]
        [[1, 3, 5], [1, 1, 4]]
        """
        return as_numbers(self._sequence.unscaled, self._nodes(j, 1), self._total(normalized))

    def _total(self, normalized: bool) -> Expr:
        if not normalized and not self._has_measure():
            raise ParameterError(f"{self} declares no total mass; pass normalized=True")
        return S.One if normalized else self.mass

    def plot(self, degrees: Iterable[Any] | Any = range(5), ax: Any = None) -> Any:
        """Plot the members of the given degrees, on `ax` or on new Matplotlib axes.

        >>> from opfamilies import Legendre
        >>> len(Legendre().plot(range(4)).lines)
        4
        """
        listed = degrees if isinstance(degrees, Iterable) else [degrees]
        wanted = []
        for j in listed:
            wanted.append(whole(j, "a degree"))
            limits.require("degree", max(len(wanted), wanted[-1]), "the degree in a plot")
        if not wanted or min(wanted) < 0:
            raise ParameterError("a plot needs at least one degree, and none that is negative")
        require_numbers(self._sequence)
        require_degree(self._sequence, max(wanted))
        try:
            measure = self.measure
        except OpFamiliesError:
            measure = None
        return plot(self._sequence, measure, wanted, ax)
