"""Regions, zero sets and hypergeometric solutions, against enumeration."""

from itertools import product

import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from opfamilies import m, n
from opfamilies.algebra.field import Field
from opfamilies.holonomic.forms import Form
from opfamilies.holonomic.induction import Case, Spaces, recurrence_in
from opfamilies.holonomic.products import Product
from opfamilies.holonomic.recurrence import Recurrence
from opfamilies.holonomic.regions import Region
from opfamilies.holonomic.solving import Solver
from opfamilies.holonomic.zeros import zero_set
from opfamilies.notation.factored import to_sympy
from opfamilies.terms.reader import read_terms

small = st.integers(-3, 3)
forms = st.tuples(small, small, st.integers(-6, 6)).map(lambda c: Form(c[:2], c[2]))
POINTS = list(product(range(14), repeat=2))


def at(form, point):
    return form.slope[0] * point[0] + form.slope[1] * point[1] + form.constant


@given(st.lists(forms, max_size=3), forms)
def test_a_region_s_bounds_hold_at_its_points(conditions, form):
    region = Region(2, (0, 1), conditions)
    values = [at(form, p) for p in POINTS if all(at(c, p) >= 0 for c in conditions)]
    if values:
        low, high = region.bounds(form)
        assert low <= min(values) and max(values) <= high


@given(forms.filter(lambda form: not form.is_constant))
def test_a_condition_and_its_opposite_divide_the_integers(form):
    assert all((at(form, p) >= 0) != (at(form.opposite(), p) >= 0) for p in POINTS)


@given(st.integers(1, 3), st.integers(-4, 4), st.integers(0, 2))
def test_zero_sets_hold_all_zeros(slope, constant, mixed):
    value, field = (
        n * m * mixed + slope * n + (1 if mixed else -1) * m + constant,
        Field([], [n, m]),
    )
    for prime in field.read(value).primes:
        hyperplanes, conditions = zero_set(field, prime)
        for p in (p for p in POINTS if prime.poly(*p) == 0):
            assert any(at(f, p) == 0 for f in hyperplanes) or any(at(c, p) < 0 for c in conditions)


@given(st.integers(1, 4), st.integers(1, 4), st.sampled_from([2, -1, 3]))
def test_planted_solutions_are_found(top, bottom, base):
    ratios = [base * (n + top) / (2 * n + 2 * bottom + 1), n + 2]
    rows = sp.Matrix([[1, r, r * r.subs(n, n + 1)] for r in ratios])
    field = Field([], [n])
    values = {j: field.read(c) for j, c in enumerate(rows[0, :].cross(rows[1, :]))}
    solver = Solver(Recurrence(field, n, values))
    found = [h.ratio * field.shift(n)(h.rational) / h.rational for h in solver.solutions()]
    assert {to_sympy(field, r).subs(n, 20) for r in found} == {r.subs(n, 20) for r in ratios}


def test_what_a_shift_assumes_is_needed_wherever_that_shift_is_used(monkeypatch):
    """E(p + 1) takes the first shift at p; E(p + 2) takes it at p + 1, and the second at p."""
    field, [terms] = read_terms([2**n + 3**n], [n])
    case = Case.whole(field, Region(1, (0,)))
    chamber, space = Spaces().of(case)
    walls, shifted = [10, 20], space.shifted

    def assuming(vector, position):
        chamber.avoid(Form.index(0, 1) - walls.pop(0))
        return shifted(vector, position)

    monkeypatch.setattr(space, "shifted", assuming)
    _, forms = recurrence_in(case, chamber, space, space.of([Product(field, t) for t in terms]), 0)
    assert {form.root(0).constant for form in forms} == {0, 1, 11, 12, 22}
