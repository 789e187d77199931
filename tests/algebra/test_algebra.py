"""Factored arithmetic, integer roots and null spaces, against SymPy."""

import pytest
import sympy as sp
from helpers import a, q
from hypothesis import example, given
from hypothesis import strategies as st

from opfamilies import k, n
from opfamilies.algebra.extension import split_over_extension
from opfamilies.algebra.field import Field
from opfamilies.algebra.nullspace import null_space
from opfamilies.algebra.roots import integer_roots
from opfamilies.algebra.semifactored import SemiFactored
from opfamilies.notation.factored import polynomial_to_sympy, to_sympy

small = st.integers(-3, 3)
linear = st.tuples(small, small, small).filter(any).map(lambda c: c[0] * n + c[1] * a + c[2])
rational = st.lists(st.tuples(linear, st.sampled_from([1, 2, -1])), min_size=1, max_size=3).map(
    lambda factors: sp.Mul(*(sp.S(f) ** e for f, e in factors))
)
POINT = {n: sp.Rational(101, 7), a: sp.Rational(-13, 103)}


@given(rational, rational)
def test_arithmetic(first, second):
    field = Field([a], [n])
    u, v = field.read(first), field.read(second)
    semi = (SemiFactored(u) * v - SemiFactored(v)).factored()
    for found, wanted in (
        (u + v, first + second),
        (u / v, first / second),
        (semi, (first - 1) * second),
    ):
        assert to_sympy(field, found).subs(POINT) == wanted.subs(POINT)
    assert not u * v / v - u


@given(st.lists(st.integers(-400, 400), max_size=4), st.booleans())
def test_integer_roots(roots, basic):
    field = Field([a], [n], q if basic else None)
    factors = [q**n - q**j if basic else n - j for j in roots]
    value = field.read(sp.Mul(*factors, 2 * n + 1, n + a, *[1 - a * q**n] * basic))
    assert set(integer_roots(field, value.primes, n)) == set(roots)


@given(
    st.lists(
        st.lists(st.one_of(linear, st.just(0)), min_size=4, max_size=4), min_size=1, max_size=3
    )
)
def test_null_spaces(entries):
    field = Field([a], [n])
    rows = [[field.read(sp.S(c)).fraction()[0] for c in row] for row in entries]
    basis = null_space(field.ring, rows, 4)
    matrix = sp.Matrix([[polynomial_to_sympy(field, c) for c in row] for row in rows]).subs(POINT)
    found = sp.Matrix([[to_sympy(field, c).subs(POINT) for c in vector] for vector in basis])
    assert found.rank() == len(basis) == 4 - matrix.rank() and (matrix * found.T).is_zero_matrix


def test_roots_of_numbers_are_exact_and_roots_of_symbols_have_two_signs():
    field = Field([sp.sqrt(2), sp.I, a, sp.sqrt(a**2)])
    assert (field.read(sp.sqrt(2) + sp.I) * field.read(sp.sqrt(2) - sp.I)).equals(field.number(3))
    assert not field.ring.vanishes(field.read(sp.sqrt(a**2) - a).fraction()[0])


@pytest.mark.parametrize(
    "factors",
    [
        [k + sp.I * a, k - sp.I * a],
        [k + sp.sqrt(2) + 1, k + 3 * sp.sqrt(2) * a],
        [k**2 + sp.I * a],
        [k**2 - sp.sqrt(2)],
    ],
    ids=str,
)
def test_quadratics_split_over_a_square_root(factors):
    whole = sp.expand(sp.Mul(*factors))
    field = Field(factors, [k])
    split = split_over_extension(field, field.read(whole), field.position(k))
    assert split.equals(field.read(whole))
    assert len(split.involving([field.position(k)]).primes) == len(factors)


@given(st.lists(st.integers(0, 8), min_size=4, max_size=4), st.sampled_from([-4, -1, 1, 3]))
@example([3, 1, 1, 5], -1)  # a difference of squares
@example([8, 0, 0, 0], -1)
def test_binomials_are_factored_as_flint_would(exponents, c):
    ring = Field([a, q]).ring
    (u, v), (i, j, r, t) = ring.gens, exponents
    poly = u**i * v**j + c * u**r * v**t
    wanted = {str(p / p.leading_coefficient()): e for p, e in poly.factor()[1]}
    assert {p.key: e for p, e in ring.factor(poly)[1].items()} == wanted
