"""Closed forms, against the literature and against direct summation."""

import pickle

import pytest
import sympy as sp
from helpers import close, direct, is_defined, literature, random_point
from sympy import Sum, binomial, factorial, oo, rf
from sympy.abc import b, c

import opfamilies as op
from opfamilies import k, n
from opfamilies.catalogue.reading import parse_expression

WHOLE = {sp.Symbol(name): sp.Symbol(name, integer=True, nonnegative=True) for name in "ml"}


@pytest.mark.parametrize("row", literature("sums"), ids=lambda row: row["text"][:60])
def test_sums_of_the_literature(row):
    total = parse_expression(row["text"]).xreplace(WHOLE)
    closed = op.closed_form(total)
    assert not closed.has(Sum)
    integers = total.free_symbols & set(WHOLE.values())
    rest = random_point(total.free_symbols - integers - {n})
    for j, i in [(j, i) for j in range(7) for i in ((0, 1, 4) if integers else (0,))]:
        point = rest | dict.fromkeys(integers, i) | {n: j}
        found, wanted = closed.subs(n, j).subs(point), direct(total, point, 16)
        assert not is_defined(wanted) or close(found, wanted), (closed, point)
        if "value" in row and j >= max(row["start"], 1) and (i or not integers):
            assert close(direct(parse_expression(row["value"]).xreplace(WHOLE), point), found)


def test_they_read_as_a_textbook_s():
    assert op.closed_form(Sum(binomial(n, k) ** 2, (k, 0, n))) == binomial(2 * n, n)
    assert op.closed_form(op.hyper([-n, b], [c], 1)) == rf(c - b, n) / rf(c, n)
    assert op.closed_form(Sum(binomial(n - k, k), (k, 0, n / 2))) == sp.fibonacci(n + 1)
    dixon = Sum((-1) ** k * binomial(2 * n, k) ** 3, (k, 0, 2 * n))
    assert op.closed_form(dixon) == (-1) ** n * factorial(3 * n) / factorial(n) ** 3
    turning = op.closed_form(Sum(binomial(n, k) * sp.cos(k * sp.pi / 3), (k, 0, n)))
    assert turning == 3 ** (n / 2) * sp.cos(n * sp.pi / 6)


@pytest.mark.parametrize(
    ("term", "first"),
    [
        (binomial(n, k) ** 3, {0: 1, 1: 2}),
        ((binomial(n, k) * binomial(n + k, k)) ** 2, {0: 1, 1: 5}),
    ],
    ids=["Franel", "Apery"],
)
def test_that_there_is_none_is_proved(term, first):
    with pytest.raises(op.NoRelation, match=r"that is proved.*S\(n \+ 2\)"):
        op.closed_form(Sum(term, (k, 0, n)))
    found = pickle.loads(pickle.dumps(op.sum_recurrence(term, n, k)))
    assert (found.closed_form, found.initial_values) == (None, first)


def test_an_infinite_series_is_refused():
    with pytest.raises(op.ParameterError, match="does not terminate"):
        op.closed_form(Sum(binomial(n + k, k) / 2**k, (k, 0, oo)))


def test_members_and_the_user_s_own_index():
    j = sp.Symbol("j", integer=True, nonnegative=True)
    value = op.closed_form(op.Hermite()(2 * j, 0), j)
    assert [value.subs(j, i) for i in range(4)] == [1, -2, 12, -120]


def test_two_indices_do_not_split_each_other_for_ever():
    (m,) = (v for v in WHOLE.values() if v.name == "m")
    with pytest.raises(op.NoRelation, match="there may be one"):
        op.closed_form(Sum(binomial(m, n - k), (k, m, n - 1)))
