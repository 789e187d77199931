"""The shortcuts of the numerical check, against plain mpmath."""

import mpmath
from hypothesis import given
from hypothesis import strategies as st

from opfamilies.crosscheck.functions import product, rgamma

FRACTIONS = st.fractions(-50, 50, max_denominator=1000)


@given(st.lists(FRACTIONS, min_size=1, max_size=6), st.booleans(), st.sampled_from([15, 60, 200]))
def test_products(fractions, is_complex, digits):
    with mpmath.workdps(digits):
        factors = [mpmath.mpf(c.numerator) / c.denominator for c in fractions]
        factors += [mpmath.mpc(1, 2) / 3] * is_complex
        assert mpmath.almosteq(product(factors), mpmath.fprod(factors), 16 * mpmath.eps, 0)


def test_the_reciprocal_of_gamma():
    with mpmath.workdps(60):
        for z in map(mpmath.mpmathify, (-2, 0, 1, 2, 7, 255, 300, 2.5, 3 + 1j)):
            assert mpmath.almosteq(rgamma(z), mpmath.rgamma(z), 4 * mpmath.eps, 0)
