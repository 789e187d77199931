"""Every family, every relation: a new declaration is tested by being in the catalogue."""

import json
import pickle
from pathlib import Path

import mpmath
import pytest
import sympy as sp
from helpers import R, assert_holds_exactly, is_canonical, q

import opfamilies as op
from opfamilies import n, x
from opfamilies.crosscheck.integration import gram_matrix
from opfamilies.family import declaration

VALUES = json.loads((Path(__file__).parents[1] / "data" / "values.json").read_text())
DERIVERS = ["three_term", "equation", "first_structure_relation", "second_structure_relation"]
every_family = pytest.mark.parametrize("cls", op.all_families(), ids=lambda cls: cls.__name__)


def number(expr):
    return sp.N(expr, 45)._to_mpmath(170)


def test_the_catalogue_is_complete():
    assert {cls.__name__ for cls in op.all_families()} == set(VALUES) - {"about"}
    assert all(getattr(op, cls.__name__) is cls for cls in op.all_families())


@every_family
def test_declaration(cls):
    known = VALUES[cls.__name__]
    assert (list(cls().parameters), cls.section, cls.operator) == (
        known["names"],
        known["section"],
        known["operator"],
    )
    assert list(cls.sample) == sp.sympify(known["parameters"])
    assert op.find_family(cls.title) is cls and pickle.loads(pickle.dumps(cls())) == cls()
    # The examination that a user's declaration gets.
    own = cls._definition()
    declaration._with_operator(own, cls.operator, trusted=False)
    parts = own.series, own.lattice
    assert declaration._validated(own.name, *parts, own.parameters) == parts


@every_family
def test_reference_values(cls):
    known, P = VALUES[cls.__name__], cls(*cls.sample)
    generic = dict(zip(cls().parameters.values(), P.parameters.values()))
    with mpmath.workdps(40):
        for j, value in zip((1, 2, 5), known["values"]):
            for found in (number(P.polynomial(j).subs(x, R(3, 10))), P.evaluate(j, R(3, 10))):
                assert mpmath.almosteq(found, mpmath.mpf(value), 1e-33)
        for relation in (P.three_term(), cls().three_term()):
            for c, value in zip(
                (relation.alpha, relation.beta, relation.gamma), known["three_term"]
            ):
                assert mpmath.almosteq(
                    number(c.xreplace({**generic, n: sp.S(3)})), mpmath.mpf(value), 1e-33, 1e-33
                )


@every_family
@pytest.mark.parametrize("deriver", DERIVERS)
def test_relation(cls, deriver):
    if cls.operator == "none" and deriver != "three_term":
        with pytest.raises(op.NoRelation, match="no lowering operator"):
            getattr(cls(), deriver)()
        return
    relation = getattr(cls(), deriver)()
    assert relation.verify() and relation.check()
    assert all(map(is_canonical, relation.coefficients.values()))
    assert not relation.coefficients[0].has(x) or deriver == "equation"
    # With q a fourth power, and whole exponents, the expansion stays rational.
    sample = {
        name: R(4, 9) ** 2 if name == "q" else v for name, v in cls(*cls.sample).parameters.items()
    }
    if cls.__name__ in ("ContinuousQJacobi", "ContinuousQLaguerre", "QLaguerre"):
        sample["alpha"] = 1
    special = getattr(cls(**sample), deriver)()
    assert_holds_exactly(special, [special.valid_from, 2])


@every_family
def test_other_normalisations(cls):
    P = cls().monic()
    assert P.three_term().alpha == 1 and P.three_term().check()
    assert sp.Poly(cls(*cls.sample).monic().polynomial(2), x).LC().equals(1)
    if cls.operator != "none":
        assert cls().derivative().three_term().check()


@every_family
def test_orthogonality(cls):
    P, generic = cls(*cls.sample), cls()
    assert_orthogonal(P)
    values = dict(zip(generic.parameters.values(), P.parameters.values()))
    assert generic.conditions.subs(values) is sp.true
    assert abs(number(generic.norm.subs(values).subs(n, 2) / P.norm.subs(n, 2)) - 1) < 1e-12


def assert_orthogonal(P, size=3):
    assert P.conditions is sp.true
    gram = gram_matrix(P._sequence, P.measure, size, 10)
    norms = [number(P.norm.subs(n, j)) for j in range(size)]
    for (i, j), value in gram.items():
        assert abs(value - (norms[i] if i == j else 0)) < 1e-8 * mpmath.sqrt(
            abs(norms[i] * norms[j])
        ), (i, j)


@pytest.mark.parametrize(
    "P",
    [
        op.Racah(R(25, 2), R(-15, 2), R(1, 3), R(3, 2)),
        op.Racah(R(1, 3), R(1, 2), -6, R(-15, 2) + R(1, 7)),
        op.QRacah(R(3, 2) ** 6, R(1, 2), R(1, 3), R(1, 500), R(2, 3)),
        op.QRacah(R(1, 3), R(3, 2) ** 6 * 5, R(1, 7), R(1, 5), R(2, 3)),
        op.Pollaczek(3, R(3, 2)),
        op.Pollaczek(R(1, 2), 1),
        op.QLaguerre(2, R(2, 3)),
        op.Hahn(R(-15, 2), -9, 4),
        op.Wilson(1 + sp.I, 1 - sp.I, R(1, 2), 2),
        op.AskeyWilson((1 + sp.I) / 3, (1 - sp.I) / 3, 0, 0, R(1, 2)),
        op.Jacobi(R(-1, 2), R(-1, 2)).monic(),
        op.Racah(-5, 8, R(-1, 2), R(-1, 2)),
        op.DualHahn(R(-1, 2), R(-1, 2), 4),
        op.DualQHahn(R(5, 4), R(6, 5), 4, R(2, 3)),
    ],
    ids=str,
)
def test_orthogonality_in_the_other_cases(P):
    assert_orthogonal(P)


@pytest.mark.parametrize(
    "P",
    [
        op.Wilson(R(-9, 4), R(5, 2), 3, R(7, 2)),
        op.ContinuousDualHahn(3, R(-9, 4), R(5, 2)),
        op.AskeyWilson(5, R(1, 7), R(-1, 6), R(1, 9), R(1, 2)),
        op.ContinuousDualQHahn(R(1, 7), -5, R(1, 9), R(1, 2)),
        op.AlSalamChihara(5, R(-1, 6), R(1, 2)),
        op.ContinuousBigQHermite(5, R(1, 2)),
    ],
    ids=str,
)
def test_orthogonality_with_three_mass_points_beside_the_density(P):
    """A factor such as c^k in the masses shows only if there are several."""
    assert P.measure.parts[1].last == 2
    assert_orthogonal(P)


def test_a_wrong_mass_would_be_noticed():
    class Wrong(op.Laguerre):
        def orthogonality(self, alpha):
            return op.Orthogonality(
                op.Density(x**alpha * sp.exp(-x), 0, sp.oo), sp.gamma(alpha + 2)
            )

    with pytest.raises(AssertionError):
        assert_orthogonal(Wrong(R(1, 2)))


@every_family
def test_gauss_rule_is_exact_to_degree_2j_minus_1(cls):
    """P_i P_j with i <= 3 and j <= 4 span the degrees up to 7; `norm` is tested above."""
    P = cls(*cls.sample).orthonormal()
    with mpmath.workdps(30):
        nodes, weights = P.gauss(4)
        values = [[P.evaluate(j, node) for node in nodes] for j in range(5)]
        for i in range(4):
            for j in range(i, 5):
                total = mpmath.fsum(w * u * v for w, u, v in zip(weights, values[i], values[j]))
                assert abs(total - (i == j)) < 1e-22


@pytest.mark.parametrize(
    "P",
    [
        *(
            P
            for cls in op.all_families()
            if not (P := cls(*cls.sample)).max_degree and not P.finite
        ),
        op.AlSalamCarlitzII(R(1, 3), R(2, 3)),
        op.AlSalamCarlitzII(1, R(2, 3)),
    ],
    ids=str,
)
def test_indeterminacy(P):
    """Hamburger's criterion: the orthonormal members are square summable at x = i. In the q-case
    the terms then fall geometrically."""
    a, b = P.recurrence_coefficients(81, normalized=True)
    values = [0, 1]
    for j in range(80):
        values.append(((1j - a[j]) * values[-1] - b[j] ** 0.5 * values[-2]) / b[j + 1] ** 0.5)
    early, late = (abs(values[j]) + abs(values[j + 1]) for j in (40, 80))
    assert (late < early / 10) == bool(P.measure.indeterminate)


def test_norms_are_the_books():
    from helpers import a, b, same

    for j in range(4):
        jacobi = (
            2 ** (a + b + 1)
            * sp.gamma(j + a + 1)
            * sp.gamma(j + b + 1)
            / ((2 * j + a + b + 1) * sp.gamma(j + a + b + 1) * sp.factorial(j))
        )
        assert sp.gammasimp(op.Jacobi(a, b).norm.subs(n, j) / jacobi) == 1
        assert same(
            op.ContinuousQHermite(q).norm.subs(n, j) / op.ContinuousQHermite(q).mass,
            op.qpochhammer(q, q, j),
        )
    assert [op.ChebyshevT().norm.subs(n, j) for j in range(3)] == [sp.pi, sp.pi / 2, sp.pi / 2]


@pytest.mark.parametrize(
    ("name", "cls"),
    [
        ("Kravchuk", op.Krawtchouk),
        ("WALL", op.LittleQLaguerre),
        ("rogers", op.ContinuousQUltraspherical),
        ("ultraspherical", op.Gegenbauer),
        ("Askey–Wilson", op.AskeyWilson),
        ("q hermite", op.QHermite),
    ],
)
def test_other_names(name, cls):
    assert op.find_family(name) is cls


def test_a_misspelt_name_gets_the_nearest():
    with pytest.raises(op.ParameterError, match="did you mean Laguerre"):
        op.find_family("lagerre")
