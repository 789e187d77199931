"""The short cuts must build the very expressions that SymPy builds."""

import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from sympy.abc import a, k, n, q

from opfamilies import Laguerre, qpochhammer
from opfamilies.notation.assembly import applied, joined_powers, multiplied, power, replaced, summed

R = sp.Rational
j, p = sp.Symbol("j", integer=True), sp.Symbol("p", positive=True)
NUMBERS = [sp.S(c) for c in (0, 1, -1, 2, 6, R(1, 2), R(-2, 3), sp.I, sp.pi, sp.sqrt(2), sp.zoo)]
BASES = [
    *NUMBERS,
    *(a, q, j, p, a + 1, 1 - a, -a - 1, 2 * a + 2, 1 - a * q**n, a * q, -a, a + sp.I, 1 + sp.I),
    *(
        sp.exp(a),
        sp.exp(-a),
        a**2,
        -1 / a**2,
        2 * a,
        sp.E,
        sp.exp(sp.I * a),
        sp.Abs(a),
        sp.sin(a),
        sp.sqrt(a),
        sp.sqrt(a + 1),
        sp.Float(0.5),
    ),
    *(sp.rf(a, n), sp.factorial(j), sp.gamma(p), sp.binomial(n, k), qpochhammer(a, q, n)),
    Laguerre(a)(n, p),
    sp.Piecewise((a, j > 0), (1, True)),
]
EXPONENTS = [sp.S(e) for e in (1, 1, 1, -1, 2, 0, R(1, 2), R(-3, 2), n, -n, 2 * j, n + 1, n * k)]
bases, exponents = st.sampled_from(BASES), st.sampled_from(EXPONENTS)
factors = st.builds(sp.Pow, bases, exponents)
products = st.lists(factors, max_size=3).map(lambda parts: sp.Mul(*parts))
sums = st.lists(products, max_size=3).map(lambda parts: sp.Add(*parts))


@given(bases, exponents)
def test_power(base, exponent):
    assert power(base, exponent) == base**exponent


@given(st.lists(factors | products, max_size=5))
def test_multiplied(parts):
    assert multiplied(*parts) == sp.Mul(*parts)


@given(st.lists(products | sums, max_size=5))
def test_summed(parts):
    assert summed(*parts) == sp.Add(*parts)


@given(st.lists(st.builds(sp.Pow, st.sampled_from([a, q, p, R(2)]), exponents), max_size=4))
def test_joined_powers(parts):
    product = sp.Mul(*parts)
    found, wanted = joined_powers(product), product.powsimp()
    assert found.expand(power_exp=False) == wanted.expand(power_exp=False)


@given(sums, st.dictionaries(st.sampled_from([a, q, n, k]), st.sampled_from([a, j, p, n + 1, 3])))
def test_replaced(expr, values):
    values = {v: sp.S(value) for v, value in values.items() if value != v}
    assert replaced(expr, values) == expr.xreplace(values)


@given(products)
def test_applied(start):
    found, wanted = applied(sp.rf, start, n), sp.rf(start, n, evaluate=False)
    assert found == wanted and found.nargs == wanted.nargs
    assert found.subs(n, 1) == wanted.subs(n, 1)
