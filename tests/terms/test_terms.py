"""Gosper's form, closed products and values of terms, against SymPy."""

import sympy as sp
from helpers import R, a, q
from hypothesis import given
from hypothesis import strategies as st

from opfamilies import k
from opfamilies.algebra.field import Field
from opfamilies.notation.factored import to_sympy
from opfamilies.terms.normal_form import gosper_form
from opfamilies.terms.products import closed_product
from opfamilies.terms.reader import read_terms

POINT = {a: R(3, 7), q: R(2, 5)}
shifts = st.lists(
    st.tuples(st.integers(1, 6), st.sampled_from([0, a]), st.sampled_from([1, -1])), max_size=5
)


def ratio_of(factors, basic):
    parts = ((1 - (c + 1) * q ** (k + j) if basic else k + j + c) ** e for j, c, e in factors)
    return sp.Mul(2, *parts)


@given(shifts, st.booleans())
def test_gosper_s_form(factors, basic):
    ratio, field = ratio_of(factors, basic), Field([a], [k], q if basic else None)
    A, B, C = (
        to_sympy(field, part).subs(POINT) for part in gosper_form(field, field.read(ratio), k)
    )
    assert (A / B * C.subs(k, k + 1) / C - ratio.subs(POINT)).subs(k, 9) == 0
    if not basic:
        assert all(sp.gcd(A, B.subs(k, k + h)).is_number for h in range(7))


@given(shifts, st.booleans())
def test_closed_products(factors, basic):
    ratio, field = ratio_of(factors, basic), Field([a], [k], q if basic else None)
    closed = closed_product(field, field.read(ratio), k).to_sympy()
    for j in range(4):
        wanted = sp.Mul(*(ratio.subs(k, i) for i in range(j)))
        assert closed.subs(k, j).subs(POINT) == wanted.subs(POINT)


@given(st.integers(-3, 3), st.integers(1, 3), st.integers(0, 3))
def test_shift_quotients(slope, speed, offset):
    given = sp.rf(a, slope * k + offset) * sp.binomial(speed * k + offset, k) * a**k
    field, [[term]] = read_terms([given], [k])
    found = to_sympy(field, term.ratio(k)).subs(k, 5)
    assert (found - given.subs(k, 6) / given.subs(k, 5)).subs(POINT) == 0
