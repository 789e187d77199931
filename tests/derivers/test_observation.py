"""The look modulo a prime, against the tables and against exact expansions."""

import pytest
import sympy as sp
from helpers import N, R, a, b, c, d, half, q

import opfamilies as op
from opfamilies.derivers.band import if_observed, in_terms_of
from opfamilies.derivers.observation import observed_image, observed_offsets
from opfamilies.proofs.summands import ShiftedMember

s = sp.Symbol("s")


@pytest.mark.parametrize(
    ("P", "Q"),
    [
        (op.Laguerre(a), op.Laguerre(a + 2)),
        (op.Laguerre(a + 1), op.Laguerre(a)),
        (op.Legendre().monic(), op.Gegenbauer(R(3, 2))),
        (op.Jacobi(a, 2), op.Jacobi(a, 2).derivative()),
        (op.Hahn(a, b, N), op.Hahn(a, b, N).derivative()),
        (op.Wilson(a, 1, 2, 3), op.Wilson(a, 1, 2, 3).derivative(2)),
        (op.DualHahn(s, 2, N), op.DualHahn(s, 2, N).derivative(2)),
        (op.MeixnerPollaczek().derivative(), op.MeixnerPollaczek()),
        (op.LittleQJacobi(a, b, half), op.LittleQJacobi(a / 2, b, half)),
        (op.ContinuousQLaguerre(a, q), op.ContinuousQLaguerre(a + 2, q)),
        (op.AlSalamChihara(a, b, q).derivative(), op.AlSalamChihara(a, b, q)),
    ],
    ids=str,
)
def test_the_offsets_are_those_of_the_exact_expansion(P, Q):
    degree, connection = 4 + P._sequence.order, P.connection(Q)
    exact = [j - degree for j in range(6, -1, -1) if connection.coefficient(degree, j) != 0]
    assert observed_offsets(P._sequence, Q._sequence, 4) == exact


@pytest.mark.parametrize(
    "P",
    [op.ChebyshevT(), op.Jacobi(a, -a), op.Jacobi(sp.sin(a), 1), op.Hahn(1, 2, 5)],
    ids=str,
)
def test_there_is_no_look_where_the_general_recurrence_may_fail(P):
    assert observed_offsets(P._sequence, op.Legendre()._sequence) is None


def test_askey_and_wilson_s_connection_has_two_terms_in_a_stepped_basis():
    P, Q, B = (op.AskeyWilson(u, b, c, d, q)._sequence for u in (s, a, a * q))
    assert observed_image(P, Q, ShiftedMember(B)) == [0, -1]
    assert len(observed_image(P, Q, ShiftedMember(Q))) > 6


def test_an_expectation_decides_nothing():
    P, Q = op.Laguerre(a)._sequence, op.Laguerre(a + 1)._sequence
    for expected in ([0], [0, -2], [0, -1]):  # DLMF 18.9.13
        assert in_terms_of(P, Q, expected=expected).coefficients == {0: 1, -1: -1}
    assert if_observed(P, Q).coefficients == {0: 1, -1: -1}
    with pytest.raises(op.NoRelation, match="no short band"):
        if_observed(Q, P)
