"""Random inputs. What the user receives is compared with direct exact computation."""

import random
from itertools import product

import pytest
import sympy as sp
from helpers import R, a, b, close, direct, is_defined, q, seeds
from sympy import Eq, Sum, binomial, factorial, floor, oo, rf

import opfamilies as op
from opfamilies import k, n, qbinomial, qpochhammer, x

M = sp.Symbol("m", integer=True, nonnegative=True)
POSITIVE = sp.Symbol("c", positive=True)
VALUES = {a: R(3, 7), b: R(-5, 11), q: R(2, 5), POSITIVE: R(9, 13), x: R(7, 5)}
REFUSALS = op.NoRelation, op.ParameterError, op.LimitExceeded, op.NotHypergeometric


def factor_of(draw, basic):
    """With factors free of k, negative slopes, integer parameters and assumptions."""
    c, top = draw.randint(-2, 2), draw.choice([n, n + 1, 2 * n, n + k, n - k, M, M + k, k])
    low = draw.choice([k, k, k + c, n - k, 2 * k, M])
    if basic:
        return draw.choice(
            [qbinomial(n, k, q), qpochhammer(a, q, k), q**k, q ** (k * (k - 1) / 2), (-1) ** k]
            + [1 / qpochhammer(q, q, k), qpochhammer(q**-n, q, k), qpochhammer(b, q, n)]
        )
    return draw.choice(
        [binomial(top, low)] * 4
        + [(-1) ** k, 2**k, k + c, n - 2 * k + c, 1 / (k + 1), 1 / (n + k + 1), factorial(n)]
        + [rf(a, k), rf(-n, k), rf(a, n), 1 / factorial(k), rf(POSITIVE, n - k), rf(-n / 2, k)]
    )


def term_of(draw):
    basic = draw.random() < 0.2
    term = sp.Mul(*(factor_of(draw, basic) for _ in range(draw.randint(1, 3))))
    return term, q if basic else None


def points(expr, degrees):
    others = range(4) if expr.has(M) else [0]
    return [VALUES | {n: j, M: i} for j, i in product(degrees, others)]


def by_subs(result, point, draw):
    """Plain `subs`, in a random order of the integers."""
    order = [v for v in (n, M, k) if v in point]
    draw.shuffle(order)
    for v in [*order, *VALUES]:
        result = result.subs(v, point[v])
    return result


def sum_of(draw):
    term, base = term_of(draw)
    low = draw.choice([0, 0, 0, 1, M])
    high = draw.choice([n, n, n, n - 1, 2 * n, floor(n / 2), n / 2, sp.Min(M, n), oo])
    return (
        (term * (binomial(n, k) if base is None else qbinomial(n, k, q)) ** int(high == oo)),
        low,
        high,
        base,
    )


@pytest.mark.parametrize("seed", seeds(40, 0.25))
def test_antidifferences(seed):
    draw = random.Random(seed)
    term, base = term_of(draw)
    term = term.subs(k, k + 1) - term if seed % 2 else term
    try:
        g = op.gosper(term, k, base)
    except REFUSALS:
        jumps = any(u.args[0] == u.args[1] for u in term.atoms(binomial))
        assert not seed % 2 or not is_defined(term) or jumps, term
        return
    assert g is not None or not seed % 2, term
    for point, j in product(points(term, range(4)), range(4)) if g is not None else ():
        wanted = direct(term, point | {k: j})
        found = by_subs(g, point | {k: j + 1}, draw) - by_subs(g, point | {k: j}, draw)
        assert not is_defined(wanted + found) or close(found, wanted), (term, g, point, j)


@pytest.mark.parametrize(
    "step",
    [
        binomial(n - k, n - k),
        binomial(n - k, n - k) * rf(-n / 2, k) * binomial(k, M),
        binomial(k - 40, k - 40) * 2**k,
        binomial(n + 90 - 2 * k, n + 90 - 2 * k) * 3**k,
        binomial(k - 25, k - 27) * 2**k + 2**k,
    ],
    ids=str,
)
def test_a_jump_is_not_summed_as_if_it_were_constant(step):
    with pytest.raises(op.NoRelation, match="withheld"):
        op.gosper(step.subs(k, k + 1) - step, k)


@pytest.mark.parametrize("seed", seeds(40, 0.25))
def test_sums(seed):
    draw = random.Random(seed)
    term, low, high, base = sum_of(draw)
    total = Sum(term, (k, low, high))
    try:
        found = op.sum_recurrence(term, n, (k, low, high), base, max_order=3)
        closed = found.closed_form
    except REFUSALS:
        return
    for point in points(total, [0, 1, 2, 3, 7]):
        values = [direct(total, point | {n: point[n] + i}, 24) for i in range(found.order + 1)]
        if closed is not None and is_defined(values[0]):
            assert close(by_subs(closed, point, draw), values[0]), (total, closed, point)
        if point[n] >= found.valid_from and all(map(is_defined, values)):
            left = sum(by_subs(c, point, draw) * v for c, v in zip(found.coefficients, values))
            assert close(by_subs(found.rhs, point, draw), left), (total, found, point)


def family_of(draw):
    """With degenerate parameters, and a scale whose shift quotient misleads at low degrees."""
    cls = draw.choice(
        [op.Jacobi, op.Laguerre, op.Gegenbauer, op.Meixner, op.Hahn, op.Bessel, op.Charlier]
    )
    values = [draw.choice([a, R(1, 2), R(-1, 2), 0, -1, -2, -3, 1, 4]) for _ in cls().parameters]
    family = cls(*values)
    family = family.monic() if draw.random() < 0.3 else family
    scales = [
        1,
        rf(n, n),
        rf(n + 1, n),
        factorial(n),
        n - 2,
        rf(2 - n, n),
        binomial(2 * n - 1, n),
        rf(b, n),
    ]
    return family.scaled(draw.choice(scales))


@pytest.mark.parametrize("seed", seeds(40, 0.25))
def test_relations_at_degenerate_values(seed):
    draw = random.Random(seed)
    method = draw.choice(["three_term", "equation", "first_structure_relation", "forward_shift"])
    try:
        relation = getattr(family_of(draw), method)()
    except REFUSALS:
        return
    left, right = relation.as_equation().args
    last = relation.valid_from + 3
    for j in range(
        relation.valid_from, min(last, last if relation.valid_to is None else relation.valid_to) + 1
    ):
        assert close((left - right).subs(n, j).doit().subs(VALUES), 0), (relation, j)


H, L, T = op.Hermite(), op.Laguerre(a), op.ChebyshevT()
TRUE = [
    (H(n + 1, x), 2 * x * H(n, x) - 2 * n * H(n - 1, x)),
    (Sum(L(k, x), (k, 0, n)), op.Laguerre(a + 1)(n, x)),
    (T(2 * n, x), 2 * T(n, x) ** 2 - 1),
    (Sum(binomial(n, k) ** 2, (k, 0, n)), binomial(2 * n, n)),
    (L(n, 0), rf(a + 1, n) / factorial(n)),
    (Sum((-1) ** k * binomial(n + 1, k), (k, 0, n)), (-1) ** n),
]


@pytest.mark.parametrize("seed", seeds(36, 0.25))
def test_identities_spoilt_at_one_degree_or_from_it_on(seed):
    draw = random.Random(seed)
    (left, right), j = draw.choice(TRUE), draw.randint(0, 45)
    error = draw.choice(
        [binomial(0, n - j), binomial(n, j), binomial(n, n - j), sp.KroneckerDelta(n, j)]
        + [binomial(n, j) * binomial(j, n), 1 / (factorial(n - j) * factorial(j - n))]
    )
    size = draw.choice([1, x, R(1, 10**70), right])
    try:
        found = op.prove(Eq(left, right + error * size, evaluate=False))
    except op.Refuted as refutation:
        assert direct(error, {n: refutation.counterexample[n]}) != 0
        return
    except op.Unproved:
        return
    claimed = range(found.valid_from, 60 if found.valid_to is None else found.valid_to + 1)
    assert all(direct(error, {n: i}) == 0 for i in claimed if found.conditions.subs(n, i))


JUNK = [
    None,
    "a",
    1.5,
    -1,
    [],
    [1, 2],
    {},
    object(),
    sp.oo,
    sp.nan,
    sp.true,
    x,
    Eq(x, 1),
    1j,
    sp.Matrix([1]),
    H,
]


def public_calls():
    for name in (
        "gosper",
        "zeilberger",
        "extended_zeilberger",
        "sum_recurrence",
        "closed_form",
        "find_recurrence",
        "prove",
        "check",
        "identify",
        "find_family",
        "hyper",
        "qhyper",
        "Jacobi",
    ):
        yield getattr(op, name)
    yield from (op.Family.from_summand, op.Family.from_distribution)
    P = op.Jacobi(1, 2)
    yield from (
        P,
        P.three_term().at,
        P.three_term().explain,
        P.three_term().subs,
        P.linearization().coefficient,
    )
    yield from (
        getattr(P, name)
        for name in dir(P)
        if name[0] != "_"
        and callable(getattr(P, name))
        and name not in ("plot", "series", "orthogonality", "lattice_map")
    )


@pytest.mark.parametrize(
    "function", list(public_calls()), ids=lambda f: getattr(f, "__name__", "member")
)
def test_junk_gets_one_of_our_errors(function):
    import inspect

    parameters = inspect.signature(function).parameters.values()
    count = sum(p.kind is p.POSITIONAL_OR_KEYWORD for p in parameters) or 2 * any(
        p.kind is p.VAR_POSITIONAL for p in parameters
    )
    draw, sound = random.Random(0), [binomial(n, k), n, k, 2, (k, 0, n), None]
    for _ in seeds(60, 0.03) if count else ():
        arguments = [draw.choice(JUNK if draw.random() < 0.5 else sound) for _ in range(count)]
        try:
            function(*arguments)
        except op.OpFamiliesError as error:
            assert str(error)


@pytest.mark.parametrize("end", [sp.I, n + sp.I], ids=str)
def test_a_complex_degree_or_limit_is_refused(end):
    with pytest.raises(op.ParameterError, match="integer"):
        op.Jacobi(1, 2).three_term().subs(n, end)
    with pytest.raises(op.ParameterError, match="integer"):
        op.closed_form(Sum(k, (k, 0, end)))
