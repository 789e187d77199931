"""The sections that state what is declared: the definition and the orthogonality relation."""

import re
from typing import Any

import mpmath
from sympy import Expr, Piecewise, S, oo

from ..crosscheck.evaluator import Evaluator
from ..crosscheck.functions import Value
from ..crosscheck.integration import gram_matrix
from ..derivers.norm import relative_norm
from ..errors import NoRelation, Undefined
from ..family.family import Family
from ..measures.measure import Density, Masses, Orthogonality
from ..notation.assembly import replaced
from ..notation.latex import latex
from ..notation.layout import Chunk, broken, equation_lines
from ..notation.portable import portable
from ..sequences.series import Series
from ..variables import m, n, x
from .document import Block, Display, Prose
from .formulas import defined

_DIGITS = 6


def definition_blocks(family: Family) -> list[Block]:
    cls, sequence = type(family), family._sequence
    definition, member = sequence.definition, latex(family(n, x))
    series = sequence.specialised(definition.series)
    found = list(series.atoms(Series))
    if found:
        factor = series / found[0]
        right = [
            *([] if factor == 1 else broken(factor)),
            Chunk(latex(found[0]), r"\times" * (factor != 1)),
        ]
    else:
        first, *rest = broken(series)
        right = [Chunk(rf"\sum_{{k \ge 0}} {first.tex}"), *rest]
    remark = "" if family.lattice == x else f"x = {latex(family.lattice)}"
    text = f"Sum({portable(family.summand)}, (k, 0, n))"
    blocks: list[Block] = [Display(equation_lines([Chunk(member)], right, remark), text)]
    if cls.section or cls.source:
        origin = cls.source or f"section {cls.section} of Koekoek, Lesky and Swarttouw"
        blocks.append(Prose(f"The normalisation follows {origin}."))
    operator, variable = definition.operator, definition.variable
    if operator.steps is not None:
        u, v = (latex(operator.moved(variable, step, sequence.q)) for step in operator.steps)
        u, v = (u, v) if variable == x else (f"x({u})", f"x({v})")
        gap = (
            f"{u} - {v}"
            if variable != x
            else latex(
                operator.moved(x, operator.steps[0], sequence.q)
                - operator.moved(x, operator.steps[1], sequence.q)
            )
        )
        quotient = f"f({u}) - f({v})" if gap == "1" else rf"\frac{{f({u}) - f({v})}}{{{gap}}}"
        blocks += [
            Prose("The lowering operator is"),
            Display([rf"\mathcal{{D}} f(x) = {quotient}"], ""),
        ]
    return blocks


def orthogonality_blocks(family: Family) -> tuple[list[Block], dict[str, Any]]:
    _check_at_sample(type(family))
    sequence = family._sequence
    cases = family._cases() if sequence == sequence.generic else [family.measure]
    data_cases, relative = list(map(_case_data, cases)), relative_norm(sequence)
    # Cases that differ in the name of a parameter, or in a boundary value, share a note.
    cases = [
        u
        for i, u in enumerate(cases)
        if all(v.note != u.note for v in cases[:i])
        or (cases[i - 1].parts == u.parts and cases[i - 1].mass != u.mass)
    ]
    blocks: list[Block] = []
    for i, case in enumerate(cases):
        conditions = _conditions(case)
        constants = {name: v for name, v in case.where.items() if not v.has(x)}
        meanings = ", ".join(f"${latex(name)} = {latex(v)}$" for name, v in constants.items())
        opening = f"With {meanings}, for" if meanings else "For"
        repeated = i > 0 and case.parts == cases[i - 1].parts
        if conditions:
            blocks.append(
                Prose(f"{opening} {conditions}" + (", the same holds with" if repeated else ":"))
            )
        blocks += [] if repeated else _measure_blocks(family, case)
        blocks.append(defined("h_{0}", case.mass))
        last = i + 1 == len(cases) or cases[i + 1].parts != case.parts
        blocks += [Prose(_remarks(case))] if last else []
    closed, first = (
        (relative.args[-1][0], len(relative.args) - 1)
        if isinstance(relative, Piecewise)
        else (relative, 0)
    )
    blocks += [
        Prose("The recurrence gives the other norms:"),
        defined(r"\frac{h_{n}}{h_{0}}", closed, rf"n \ge {first}" * bool(first)),
    ]
    data = {"cases": data_cases, "norm_over_mass": portable(relative)}
    return blocks, data


def _conditions(case: Orthogonality) -> str:
    """A list, with q > 0, q < 1 joined to 0 < q < 1."""
    listed = ", ".join(f"${latex(c)}$" for c in case.conditions)
    return re.sub(r"\$([^$]+) > ([^$]+)\$, \$\1 < ", r"$\2 < \1 < ", listed)


def _measure_blocks(family: Family, case: Orthogonality) -> list[Block]:
    weights = list(dict.fromkeys(part.weight for part in case.parts))
    names = {w: "w" + (f"_{{{i + 1}}}" if len(weights) > 1 else "") for i, w in enumerate(weights)}
    terms, definitions = [], {}
    for i, part in enumerate(case.parts):
        name = names[part.weight]
        if isinstance(part, Density):
            sign, point, weight = (
                rf"\int_{{{latex(S(part.low))}}}^{{{latex(S(part.high))}}}",
                x,
                rf"{name}(x)\, dx",
            )
        else:
            sign = rf"\sum_{{k = {latex(S(part.first))}}}^{{{latex(S(part.last))}}}"
            point = part.node
            weight = f"{name}({latex(point) if part.weight.has(x) else 'k'})"
        product = " ".join(_short(family, degree, point) for degree in (m, n))
        terms.append(Chunk(rf"{'+ ' * bool(i)}{sign} {product}\, {weight}"))
        argument = "x" if isinstance(part, Density) or part.weight.has(x) else "k"
        definitions[f"{name}({argument})"] = part.weight
    ends = [latex(S(p.last)) for p in case.parts if isinstance(p, Masses) and p.last != oo]
    remark = (
        rf"m, n \le {ends[0]}"
        if ends and len(case.parts) == 1
        else ""
        if case.moments == oo
        else f"m + n < {latex(case.moments)}"
    )
    blocks: list[Block] = [
        Display(equation_lines(terms, [Chunk(r"h_{n} \delta_{m n}")], remark), "")
    ]
    meanings = r",\ ".join(
        f"{latex(name)} = {latex(v)}" for name, v in case.where.items() if v.has(x)
    )
    for (name, weight), remark in zip(definitions.items(), [meanings, ""]):
        shown = defined(name, weight, remark)
        blocks.append(Display(shown.lines, portable(weight.xreplace(case.where))))
    return blocks


def _short(family: Family, degree: Expr, point: Expr) -> str:
    """A member without its parameters."""
    letter = family._sequence.definition.notation.partition("(")[0].partition("^")[0] or "P"
    shown = latex(point if len(latex(point)) < 40 else x)
    return (
        rf"{letter}_{{{degree}}}({shown})"
        if point == x or len(latex(point)) < 40
        else rf"{letter}_{{{degree}}}({'-' * point.could_extract_minus_sign()}x_{{k}})"
    )


def _remarks(case: Orthogonality) -> str:
    nodes = [p.node for p in case.parts if isinstance(p, Masses) and len(latex(p.node)) >= 40]
    words = [f"Here $x_{{k}} = {latex(nodes[0])}$."] if nodes else []
    words.append(
        case.note
        or "Under these conditions the measure is complete: there are no other mass points."
    )
    if case.moments != oo:
        words.append("Only finitely many moments exist, so only the low degrees are orthogonal.")
    elif case.indeterminate is S.true:
        words.append("The moment problem is indeterminate: other measures have the same moments.")
    elif case.indeterminate is not S.false:
        words.append(f"The moment problem is indeterminate for ${latex(case.indeterminate)}$.")
    return " ".join(words)


def _case_data(case: Orthogonality) -> dict[str, Any]:
    def written(expr: Any) -> str:
        return portable(replaced(S(expr), case.where))

    parts = [
        {
            "kind": "density",
            "weight": written(p.weight),
            "low": written(p.low),
            "high": written(p.high),
        }
        if isinstance(p, Density)
        else {
            "kind": "masses",
            "weight": written(p.weight),
            "node": written(p.node),
            "first": written(p.first),
            "last": written(p.last),
        }
        for p in case.parts
    ]
    conditions = [written(c) for c in case.conditions]
    extras = {"indeterminate": written(case.indeterminate), "moments_below": written(case.moments)}
    return {
        "parts": parts,
        "mass": written(case.mass),
        "conditions": conditions,
        **extras,
        "note": case.note,
    }


def _norms(derived: Family, sample: Family) -> list[Value]:
    """The first norms of the sample, by the formula derived for it or for general parameters."""
    evaluate, sequence = Evaluator({}), derived._sequence
    values = dict(zip(sequence.values, map(evaluate, sample._sequence.values)))
    relative = (Evaluator({**values, n: mpmath.mpf(j)})(relative_norm(sequence)) for j in range(3))
    return [evaluate(sample.mass) * value for value in relative]


def _check_at_sample(cls: type[Family]) -> None:
    """Integrate the first members against the weight, and compare with the derived norms."""
    family = cls(*cls.sample)
    gram = gram_matrix(family._sequence, family.measure, 3, _DIGITS)
    try:
        norms = _norms(cls(), family)
    except Undefined:  # the general formula is 0/0 at the sample
        norms = _norms(family, family)
    for (i, j), value in gram.items():
        if abs(value - (norms[i] if i == j else 0)) > mpmath.sqrt(
            abs(norms[i] * norms[j])
        ) / 10 ** (_DIGITS - 1):
            raise NoRelation(
                f"the orthogonality of {family} fails its numerical check at degrees {i} and {j}"
            )
