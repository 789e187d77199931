"""Linear recurrences with rational coefficients, ordinary or q."""

from dataclasses import dataclass, replace

from sympy import Symbol

from ..algebra.factored import Factored, common_factor, product
from ..algebra.field import Field
from ..algebra.roots import integer_roots
from ..terms.products import closed_product, tidied
from ..terms.term import Term
from ..terms.values import crossings


@dataclass(frozen=True, eq=False)
class Recurrence:
    """sum of coefficients[j] y(n + j) = eigenvalue * y(n), at all n >= 0 but the `exceptional`.

    The coefficients are rational in n or in q^n, as the field's shift has it. Most recurrences have
    no eigenvalue; that of a three-term recurrence is x.

    >>> from sympy.abc import n
    >>> field = Field([], [n])
    >>> central = Recurrence(field, n, {0: field.read(-4 * n - 2), 1: field.read(n + 1)})
    >>> central.order, central.solution().to_sympy()
    (1, 2**(2*n)*RisingFactorial(1/2, n)/factorial(n))
    >>> central.shifted(-3).singular()
    {0, 1, 2}
    """

    field: Field
    index: Symbol
    coefficients: dict[int, Factored]
    exceptional: frozenset[int] = frozenset()
    eigenvalue: Factored | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "coefficients", dict(sorted(self.coefficients.items())))

    def __getitem__(self, offset: int) -> Factored:
        return self.coefficients.get(offset, self.field.zero)

    @property
    def lowest(self) -> int:
        return min(self.coefficients)

    @property
    def highest(self) -> int:
        return max(self.coefficients)

    @property
    def order(self) -> int:
        return self.highest - self.lowest

    @property
    def size(self) -> tuple[int, int]:
        """The order and the number of terms, by which recurrences are ranked."""
        return self.order, len(self.coefficients)

    def __mul__(self, factor: Factored) -> "Recurrence":
        coefficients = {j: c * factor for j, c in self.coefficients.items()}
        return replace(
            self, coefficients=coefficients, eigenvalue=self.eigenvalue and self.eigenvalue * factor
        )

    def shifted(self, by: int) -> "Recurrence":
        """The same recurrence, with n + by for n."""
        move = self.field.shift(self.index, by)
        coefficients = {j + by: move(c) for j, c in self.homogeneous().coefficients.items()}
        exceptional = {j - by for j in self.exceptional if j >= by} | set(range(-by))
        return Recurrence(self.field, self.index, coefficients, frozenset(exceptional))

    def homogeneous(self) -> "Recurrence":
        """With the eigenvalue taken to the left."""
        if self.eigenvalue is None:
            return self
        coefficients = {**self.coefficients, 0: self[0] - self.eigenvalue}
        return replace(self, coefficients=coefficients, eigenvalue=None)

    def at(self, j: int) -> dict[int, Factored]:
        """The coefficients at n = j. Raises `Undefined` at a pole."""
        value = self.field.at({self.index: j})
        return {offset: value(c) for offset, c in self.coefficients.items()}

    def singular(self) -> set[int]:
        """The n >= 0 at which the recurrence does not give its highest term."""
        primes = [p for c in self.coefficients.values() for p in c.poles()]
        primes += self[self.highest].primes
        roots = integer_roots(self.field, primes, self.index)
        return {j for j in roots | self.exceptional if j >= 0}

    def everywhere(self) -> "Recurrence":
        """A multiple that has no exceptional index: it says 0 = 0 at those."""
        shift, index = self.field.shift, self.index
        factors = (shift.vanishing_at(index, j) for j in self.exceptional)
        return replace(self * product(self.field.ring, factors), exceptional=frozenset())

    def cleared(self) -> "Recurrence":
        """With polynomial coefficients. A common factor that can vanish stays, since it may be
        what keeps the recurrence true there."""
        common = common_factor(list(self.coefficients.values()))
        moving = self.field.depending_on(*self.field.indices)
        return self * common.part(lambda p: common.primes[p] < 0 or not p.involves(moving)) ** -1

    def divided_by(self, scale: Term) -> "Recurrence":
        """The recurrence of y(n)/scale(n)."""
        coefficients = {
            j: c * tidied(scale.shifted(self.index, j) / scale).rational
            for j, c in self.coefficients.items()
        }
        reach = range(min(0, self.lowest), max(0, self.highest))
        crossed = {i - j for i in crossings(scale, self.index) for j in reach if i >= j}
        return replace(self, coefficients=coefficients, exceptional=self.exceptional | crossed)

    def ratio(self) -> Factored:
        """y(n + order)/y(n), if there are two terms."""
        move = self.field.shift(self.index, -self.lowest)
        return move(-self[self.lowest] / self[self.highest])

    def solution(self, start: int = 0) -> Term:
        """For order 1, the solution that is 1 at n = start."""
        return closed_product(self.field, self.ratio(), self.index, start)

    @staticmethod
    def of_ratio(field: Field, index: Symbol, ratio: Factored) -> "Recurrence":
        """y(n + 1) = ratio * y(n)."""
        return Recurrence(field, index, {0: -ratio, 1: field.one})
