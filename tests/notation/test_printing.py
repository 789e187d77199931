"""What is printed must mean what was derived. The text and the LaTeX are read back and compared."""

import re

import pytest
import sympy as sp
from helpers import random_point

import opfamilies as op
from opfamilies import n
from opfamilies.handbook.abbreviation import abbreviated
from opfamilies.notation.formula import summand_text
from opfamilies.notation.layout import broken, filled
from opfamilies.notation.parser import parse
from opfamilies.notation.text import text


def from_latex(tex):
    """Our LaTeX for a rational function, rewritten for the parser. Letters stand alone."""
    tex = re.sub(r"\\left|\\right|\\Bigl|\\Bigr|\\,", " ", tex)
    tex = re.sub(r"\\times|\\cdot", "*", tex).replace(r"\lambda", "lam")
    tex = re.sub(r"\\(sin|cos) (\\\w+)", r"\1(\2)", tex)
    tex = re.sub(r"e_\{(\d)\}", r"e\1", tex).replace("}{", "}/{")
    tex = re.sub(r"\be\^", "exp", re.sub(r"\bi\b", "I", tex))
    return parse(tex.replace(r"\frac", " ").translate(str.maketrans("\\{}", " ()")))


def assert_same_value(found, expected):
    point = {**random_point(expected.free_symbols), n: sp.S(3)}
    difference = (found - expected).xreplace(point).evalf(40, maxn=120)
    assert abs(difference) <= 1e-30 * abs(expected.xreplace(point).evalf())


@pytest.mark.parametrize(
    "cls",
    [
        op.Wilson,
        op.Racah,
        op.MeixnerPollaczek,
        op.PseudoJacobi,
        op.AskeyWilson,
        op.ContinuousQJacobi,
        op.QHahn,
        op.QMeixnerPollaczek,
    ],
    ids=lambda cls: cls.__name__,
)
def test_coefficients_are_read_back(cls):
    P = cls()
    relations = P.three_term(), P.equation(), P.second_structure_relation()
    values = [c for relation in relations for c in relation.coefficients.values() if c != 0]
    parameters = [v for name, v in P.parameters.items() if name != "q"]
    short, meanings = abbreviated(values[-5:], parameters, P.parameters.get("q"))
    with op.limits.changed(input_length=10**5):
        for value, shown in zip(values, values[:-5] + short):
            assert_same_value(parse(text(value)), value)
            assert_same_value(
                parse(summand_text(value, sp.Symbol("T"), tex=False)).subs("T", 1), value
            )
            for room in (15, 38):
                lines = filled(broken(shown, room), room)
                assert_same_value(from_latex(" ".join(lines)).xreplace(meanings), value)
    assert bool(meanings) == (cls in (op.Wilson, op.AskeyWilson))
