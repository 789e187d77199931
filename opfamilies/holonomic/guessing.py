"""Sums of hypergeometric terms that an expression seems to equal, chamber by chamber.

Nothing here is proved. It finds what `induction` is then asked to prove.
"""

from dataclasses import dataclass
from math import ceil, gcd, inf

from ..algebra.factored import Factored, common_factor, product
from ..algebra.semifactored import SemiFactored
from ..bounds import limits
from ..errors import NoRelation, NotHypergeometric, Undefined
from ..terms.products import closed_product
from ..terms.term import Term
from .chambers import OuterChamber, Period, Split
from .closure import dependence
from .forms import Form
from .induction import Case, Spaces, vector_in
from .operators import Operator, common_operator, far_cases
from .products import Expression, Move, moved
from .recurrence import Recurrence
from .solving import HypergeometricSolution, Solver, may_interlace
from .space import Space, Vector, vector_sum
from .zeros import zero_set

# Where a recurrence has too few solutions, we try each residue class modulo these.
_PERIODS = 2, 3
# A section grows with its period and with each symbol. Leaving one out can only lose a guess.
_ROOM = 5
# Where two indices keep splitting each other into residue classes, the search is given up.
_WIDEST_STRIDE = 3


@dataclass(frozen=True, eq=False)
class Guess:
    """The sum of the terms, in the indices of the case, far from its walls.

    In one index, it was fitted to the values from `start` on.
    """

    case: Case
    terms: list[Term]
    start: int = 0


class NoClosedForm(NoRelation):
    """`proved`: the recurrence has no hypergeometric solutions that could add up to the value."""

    def __init__(self, message: str = "", proved: bool = False) -> None:
        super().__init__(message)
        self.proved = proved


def terms_of(space: Space, vector: Vector) -> list[Term]:
    return [space.kernels[place].term * c.factored() for (place, _), c in vector.entries.items()]


class Guesser:
    def __init__(self, expression: Expression, spaces: Spaces) -> None:
        self.expression, self.spaces = expression, spaces

    def _vector(self, case: Case) -> Vector | None:
        return vector_in(self.spaces.of(case)[1], moved(self.expression, case.move))

    def on(self, case: Case, divide: bool = True) -> list[Guess]:
        """Guesses for the main parts of a case; none where the expression is undefined."""
        leaves = list(far_cases(case, self._vector))
        defined = [(leaf, vector) for leaf, vector in leaves if vector is not None]
        if all(not factors for _, vector in defined for _, factors in vector.entries):
            return [Guess(leaf, terms_of(self.spaces.of(leaf)[1], v)) for leaf, v in defined]
        if len(defined) < len(leaves) or any(
            leaf.region.variables != case.region.variables for leaf, _ in leaves
        ):
            return [formula for leaf, _ in defined for formula in self.on(leaf, divide)]
        failures = []
        for position in sorted(
            case.region.variables, key=lambda i: any(f.slope[i] < 0 for f in case.region.faces)
        ):
            try:
                return self._along(case, position, divide)
            except (NoClosedForm, Period, Split) as error:
                failures.append(error)
        stride = max(abs(c) for form in case.origin.values() for c in form.slope)
        for failure in failures:
            if isinstance(failure, Period) and stride <= _WIDEST_STRIDE:
                return [
                    f
                    for part in case.residues(failure.position, failure.modulus)
                    for f in self.on(part, divide)
                ]
        proved = bool(failures) and all(getattr(failure, "proved", False) for failure in failures)
        raise NoClosedForm(proved=proved)

    def _along(self, case: Case, position: int, divide: bool) -> list[Guess]:
        operator = common_operator(
            self.expression, self.spaces, case, position, limits.dimension, True
        )
        recurrence = operator.recurrence
        used = [j for j, c in recurrence.coefficients.items() if c]
        step = gcd(*(j - used[0] for j in used))
        if step > 1:
            return self._by_residues(case, position, step, operator)
        try:
            return [self._fitted(case, position, operator)]
        except NoClosedForm:
            symbols = set().union(*(c.support for c in recurrence.coefficients.values()))
            periods = [
                p for p in _PERIODS if p + len(symbols) <= _ROOM and may_interlace(recurrence, p)
            ]
            for period in periods if divide and len(case.region.variables) == 1 else ():
                try:
                    return self._by_residues(case, position, period, operator)
                except NoClosedForm:
                    continue
            raise

    def _by_residues(
        self, case: Case, position: int, period: int, operator: Operator
    ) -> list[Guess]:
        field, found = case.field, []
        section = _section(operator.recurrence, period)
        for r, part in enumerate(case.residues(position, period)):
            move = Move.of(field, position, Form.index(position, case.region.size) * period + r)
            values = {j: move.substitution(c) for j, c in enumerate(section)}
            walls = [
                wall.substituted(move.values)
                for wall in operator.walls + _singular(operator.recurrence)
            ]
            own = Operator(Recurrence(field, operator.recurrence.index, values), walls)
            found += [] if part.region.is_empty else [self._fitted(part, position, own)]
        return found

    def _fitted(self, case: Case, position: int, operator: Operator) -> Guess:
        """The combination of solutions that has the right first values."""
        field, recurrence = case.field, operator.recurrence
        used = {j: c for j, c in recurrence.coefficients.items() if c}
        recurrence = Recurrence(field, recurrence.index, used)
        start = _start(case, position, operator.walls + _singular(recurrence)) + recurrence.lowest
        if not recurrence.order:
            return Guess(case, [], start.constant)
        space, values = self._first_values(case, position, start, recurrence.order)
        solver, solutions = Solver(recurrence), list[HypergeometricSolution]()
        candidates, columns = solver.solutions(), list[dict]()
        while (weights := _weights(space, columns, values)) is None:
            solution = next(candidates, None)
            if solution is None:
                raise NoClosedForm(proved=solver.complete)
            column = _column(solution, recurrence, position, start)
            if dependence(field, [*columns, column]) is None:
                solutions.append(solution)
                columns.append(column)
        terms = [
            term * _product(h.ratio, recurrence, position, start) * h.rational
            for h, weight in zip(solutions, weights)
            for term in terms_of(space, weight)
        ]
        beyond = case.region.narrowed(Form.index(position, case.region.size) - start)
        return Guess(case, _collected(terms, OuterChamber(field, beyond)), start.constant)

    def _first_values(
        self, case: Case, position: int, start: Form, count: int
    ) -> tuple[Space, list[Vector]]:
        """On the hyperplanes from `start` on, as vectors in one space."""
        values: list[Vector] = []
        parts = [case.with_index(position, start + i) for i in range(count)]
        space = (
            Space(OuterChamber(case.field, parts[0].region))
            if not parts[0].region.is_empty
            else None
        )
        for part in parts:
            formulas = self.on(part, divide=False)
            if space is None or not formulas:
                raise NoClosedForm
            own = formulas[0].case
            for i in own.region.variables:
                period = next(
                    (
                        a.slope[i] // b.slope[i]
                        for a, b in zip(own.origin.values(), part.origin.values())
                        if b.slope[i]
                    ),
                    1,
                )
                if period > 1:
                    raise Period(i, period)
            space = space if own is part or values else Space(OuterChamber(case.field, own.region))
            try:
                values.append(vector_sum([space.of_term(term) for term in formulas[0].terms]))
            except Undefined:
                raise NoClosedForm from None
        assert space is not None
        return space, values


def _collected(terms: list[Term], chamber: OuterChamber) -> list[Term]:
    """With similar terms added up."""
    space = Space(chamber)
    try:
        found = terms_of(space, vector_sum(map(space.of_term, terms))) if terms[1:] else terms
    except (Split, Period, Undefined):
        return terms
    return found if len(found) < len(terms) else terms


def _singular(recurrence: Recurrence) -> list[Form]:
    """The conditions of being beyond the zeros of the outer coefficients."""
    used = [c for c in recurrence.coefficients.values() if c]
    found = []
    for prime in (*used[0].primes, *used[-1].primes):
        try:
            forms = [f for f in zero_set(recurrence.field, prime)[0] if f.can_vanish()]
        except NoRelation:
            continue
        found += [side.primitive() - 1 for form in forms for side in (form, -form)]
    return found


def _start(case: Case, position: int, walls: list[Form]) -> Form:
    """The value of the index from which it is beyond the walls: all of them if the region has no
    upper end, and otherwise those along its lower face."""
    faces = [f.root(position) for f in case.region.faces if f.slope[position] > 0]
    roots = faces + [f.root(position) for f in walls if f.slope[position] > 0]
    if any(f.slope[position] < 0 for f in case.region.faces):
        lowest = max(faces, key=lambda f: sum(f.slope))
        if fractional := lowest.fractional_index():
            raise Period(*fractional)
        low, high = case.region.bounds(Form.index(position, case.region.size) - lowest)
        near = inf if high == inf else lowest.constant + (low + high) / 2
        roots = [f for f in roots if f.slope == lowest.slope and f.constant <= near]
    slope = tuple(ceil(max(column)) for column in zip(*(f.slope for f in roots)))
    return Form(slope, max((ceil(f.constant) for f in roots if f.slope == slope), default=0))


def _section(recurrence: Recurrence, period: int) -> list[Factored]:
    """The coefficients of a recurrence that links y(n), y(n + period), y(n + 2 period), ..."""
    field, order = recurrence.field, recurrence.highest
    if all(j % period == 0 for j, c in recurrence.coefficients.items() if c):
        return [recurrence[j] for j in range(0, order + 1, period)]
    shift, one = field.shift(recurrence.index), SemiFactored(field.one)
    last = {
        j: SemiFactored(-recurrence[j] / recurrence[order]) for j in range(order) if recurrence[j]
    }
    columns = [{0: one}]
    while (weights := dependence(field, columns)) is None:
        column = columns[-1]
        for _ in range(period):
            column = {j + 1: c.substituted(shift) for j, c in column.items()}
            top = column.pop(order, None)
            if top is not None:
                column |= {
                    j: column[j] + c * top if j in column else c * top for j, c in last.items()
                }
        columns.append({j: c for j, c in column.items() if c})
    common = common_factor(weights)
    return [c / common for c in weights]


def _column(
    solution: HypergeometricSolution, recurrence: Recurrence, position: int, start: Form
) -> dict:
    """The first values of a solution whose product starts at `start`."""
    field = recurrence.field
    at = [Move.of(field, position, start + i).substitution for i in range(recurrence.order)]
    try:
        values = [
            product(field.ring, [at[i](solution.rational), *(u(solution.ratio) for u in at[:i])])
            for i in range(len(at))
        ]
    except Undefined:
        raise NoClosedForm from None
    return {i: SemiFactored(c) for i, c in enumerate(values) if c}


def _weights(space: Space, columns: list[dict], values: list[Vector]) -> list[Vector] | None:
    """The vectors w with sum of w_j columns[j] = values, if there are any."""
    weights: list[dict] = [{} for _ in columns]
    for monomial in dict.fromkeys(m for v in values for m in v.entries):
        own = {i: v.entries[monomial] for i, v in enumerate(values) if monomial in v.entries}
        found = dependence(space.field, [*columns, own])
        if found is None:
            return None
        for weight, c in zip(weights, found):
            weight |= {monomial: SemiFactored(-c)} if c else {}
    return list(map(Vector, weights))


def _product(ratio: Factored, recurrence: Recurrence, position: int, start: Form) -> Term:
    field, index = recurrence.field, Form.index(position, len(start.slope))
    try:
        term = closed_product(
            field, Move.of(field, position, index + start).substitution(ratio), recurrence.index
        )
    except NotHypergeometric:
        raise NoClosedForm from None
    return term.substituted(Move.of(field, position, index - start).substitution)
