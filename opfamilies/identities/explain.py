"""A proof by induction, in words and formulas that a referee can follow."""

from collections.abc import Iterator
from functools import singledispatch
from typing import Any

from sympy import Add, And, Derivative, Dummy, Function, Mul, Ne, S, Symbol

from ..holonomic.induction import Step
from ..holonomic.products import Product
from ..holonomic.recurrence import Recurrence
from ..holonomic.residues import Residues
from ..holonomic.sequences import RuleLemma
from ..holonomic.space import Space, Vector
from ..holonomic.sums import SumLemma
from ..notation.explanation import Displayed, Passage, Sentence
from ..notation.factored import to_sympy
from ..notation.formula import Side
from ..proofs.proof import TelescopingProof
from .generating import EquationLemma
from .limits import LimitLemma
from .q_products import ProductLemma
from .translation import Translation


def explanation(translation: Translation, step: Step, variable: Symbol | None) -> list[Passage]:
    E = Function("E")(*translation.indices) if translation.indices else Symbol("E")
    opening: list[Any] = ["Let ", E, " be the left side minus the right side."]
    if variable is not None:
        opening = [
            "Let ",
            E,
            " be the coefficients, from the lowest on, of the powers of ",
            variable,
            " in the left side minus the right side.",
        ]
    renamed = [
        f"{own} stands for {value}"
        for own, value in translation.outward.items()
        if not value.is_Symbol
    ]
    opening += [" Here " + ", ".join(renamed) + "."] * bool(renamed)
    passages: list[Passage] = [Sentence(*opening, " We show that it is 0.", title="Proof")]
    told: set[Any] = set()
    steps = [part for part in step.walk() if part.space is not None]
    for part in (part for part in steps if part.case.region.variables):
        passages += _general(part, told)
    passages += _points([part for part in steps if not part.case.region.variables])
    if step.case.field.ring.hidden_zero is not None:
        passages.append(
            Sentence(
                "Relations between transcendental constants, if any were needed, were tested to "
                "900 digits."
            )
        )
    return passages


def _side(products: list[Product]) -> Side:
    parts = []
    for product in products:
        factors = [factor.to_sympy() for factor in product.factors]
        coefficient = Product(product.field, product.term, weight=product.weight).to_sympy()
        parts.append((coefficient, Mul(*factors) if factors else None))
    return parts


def _vector(space: Space, vector: Vector) -> Side:
    return _side([space.product_of(m) * c.factored() for m, c in vector.entries.items()])


def recurrence_side(recurrence: Recurrence, name: str) -> Side:
    y, field = Function(name), recurrence.field
    return [
        (to_sympy(field, c), y(recurrence.index + j))
        for j, c in reversed(recurrence.coefficients.items())
    ]


def _general(step: Step, told: set[Any]) -> Iterator[Passage]:
    case, space = step.case, step.space
    assert space is not None
    condition = case.condition()
    yield Sentence(*(["All indices."] if condition is S.true else [condition, "."]), title="Case")
    changed = [
        u
        for v, value in case.point.items()
        if value.free_symbols and not value.is_Symbol and value.has(v)
        for u in (" Write ", value, " for ", v, ".")
    ]
    if changed:
        yield Sentence(*changed)
    for lemma in space.lemmas:
        yield from _told(lemma, told)
    chamber: Any = space.chamber
    assumed = [f.to_sympy(case.field.indices) >= 0 for f in chamber.thresholds.values()]
    assumed += [Ne(f.to_sympy(case.field.indices), 0) for f in sorted(chamber.hyperplanes)]
    proviso = ["For ", And(*assumed), ", "] if assumed else ["Throughout, "]
    if step.vector is None:
        yield Sentence(*proviso, "the expression is undefined, and nothing is claimed.")
    elif step.dependence is None:
        yield Sentence(*proviso, "all terms then cancel, as rational multiples of each other.")
    else:
        recurrence = step.dependence.recurrence
        yield Sentence(*proviso, "the expression is then")
        yield Displayed([(S.One, Symbol("E"))], _vector(space, step.vector))
        yield Sentence(
            "Its shifts in ", recurrence.index, ", written in the same way, are linearly dependent:"
        )
        yield Displayed(recurrence_side(recurrence, "E"), [])
        yield Sentence(
            "By induction on ",
            recurrence.index,
            " it is 0, given the initial values and the exceptions.",
        )
    rest = list(dict.fromkeys(part.case.condition() for part in step.parts))
    if rest:
        yield Sentence("That leaves these cases: ", *[u for c in rest for u in ("; ", c)][1:], ".")


def _points(steps: list[Step]) -> list[Passage]:
    groups: dict[str, list[Any]] = {}
    for step in sorted(steps, key=lambda u: [f.constant for f in u.case.origin.values()]):
        verdict = "0" if not step.gaps else "not 0" if step.gaps[0].witness else "undefined"
        at = ", ".join(f"{v} = {j}" for v, j in step.case.point.items())
        groups.setdefault(verdict, []).append(at)
    return [
        Sentence(
            f"Exact evaluation shows that the expression is {verdict}",
            f" at {'; '.join(dict.fromkeys(points))}" * any(points),
            ".",
            title="Initial values" if verdict == "0" else "Excluded",
        )
        for verdict, points in groups.items()
    ]


def _told(reason: Any, told: set[Any]) -> Iterator[Passage]:
    """Each reason is given once."""
    if reason not in told:
        told.add(reason)
        yield from _passages(reason, told)


@singledispatch
def _passages(reason: Any, told: set[Any]) -> Iterator[Passage]:
    raise NotImplementedError(type(reason))


@_passages.register
def _(reason: TelescopingProof, told: set[Any]) -> Iterator[Passage]:
    yield from reason.explain()


@_passages.register
def _(lemma: RuleLemma, told: set[Any]) -> Iterator[Passage]:
    yield from _told(lemma.rule.reason, told)
    yield Sentence("The recurrence, or the contiguous relation, gives")
    yield Displayed([(S.One, lemma.subject.to_sympy())], _side(lemma.products))


@_passages.register
def _(lemma: SumLemma, told: set[Any]) -> Iterator[Passage]:
    identity, field = lemma.identity, lemma.space.field
    k, g = field.indices[identity.position], Function("g")
    used = [
        (to_sympy(field, c), total, v)
        for c, total, v in zip(identity.coefficients, lemma.sums, identity.vectors)
        if c
    ]
    names = [Function(f"f{i}")(k) for i in range(len(used))]
    yield Sentence("Take the summands and the certificate", title="Telescoping")
    if lemma.folded:
        yield Sentence("(A summand is averaged with its reflection, which has the same sum.)")
    for name, (_, _, vector) in zip(names, used):
        yield Displayed([(S.One, name)], _vector(identity.space, vector))
    yield Displayed([(S.One, g(k))], _vector(identity.space, identity.certificate))
    yield Sentence("They satisfy this identity, which is one of rational functions:")
    yield Displayed(
        [(c, name) for (c, _, _), name in zip(used, names)], [(S.One, g(k + 1)), (-S.One, g(k))]
    )
    low, high = (end.to_sympy(field.indices) for end in (lemma.low, lemma.high))
    yield Sentence(
        "Sum it from ",
        low,
        " to ",
        high,
        ", where nothing is singular, and add the other terms one by one. With these boundary "
        "terms,",
    )
    yield Displayed(
        [(c, total.to_sympy()) for c, total, _ in used], _vector(lemma.space, lemma.boundary)
    )


@_passages.register
def _(lemma: LimitLemma, told: set[Any]) -> Iterator[Passage]:
    step, variable = lemma.step, lemma.limit.args[1]
    assert step.dependence is not None
    yield Sentence(
        "Let F be the function under the limit, with ",
        Dummy(variable.name),
        " for the moving variable.",
        title="Limit",
    )
    for own in step.lemmas:
        yield from _told(own, told)
    yield Sentence("So F has the recurrence")
    yield Displayed(recurrence_side(step.dependence.recurrence, "F"), [])
    yield Sentence(
        "Its coefficients have limits. By induction so has F at each degree, and that limit L has"
    )
    yield Displayed(recurrence_side(lemma.recurrence, "L"), [])


@_passages.register
def _(lemma: EquationLemma, told: set[Any]) -> Iterator[Passage]:
    own, f = lemma.field, Function("f")(lemma.field.t)
    yield Sentence("The function", title="Differential equation")
    yield Displayed.of(f, lemma.function)
    yield Sentence("is a solution of")
    yield Displayed(
        [
            (to_sympy(own.field, c), Derivative(f, (own.t, i)) if i else f)
            for i, c in enumerate(lemma.equation)
        ][::-1],
        [],
    )
    yield Sentence("Comparing powers of ", own.t, " gives a recurrence for its coefficients:")
    yield Displayed(recurrence_side(own.taylor_recurrence(lemma.equation), "c"), [])


@_passages.register
def _(lemma: ProductLemma, told: set[Any]) -> Iterator[Passage]:
    F, t = Function("F"), lemma.t
    yield Sentence("The function", title="q-Difference equation")
    yield Displayed.of(F(t), lemma.function)
    yield Sentence("is 1 at 0, and loses the first factors of its products in one step:")
    yield Displayed([(S.One, F(t))], [(lemma.ratio, F(lemma.recurrence.field.q * t))])
    yield Sentence("Comparing powers of ", t, " gives a recurrence for its coefficients:")
    yield Displayed(recurrence_side(lemma.recurrence, "c"), [])


@_passages.register
def _(lemma: Residues, told: set[Any]) -> Iterator[Passage]:
    field = lemma.field
    y = field.generators[lemma.place].value
    H = Function("H")(y)
    yield Sentence(
        "By Cauchy's formula the derivative is the residue of a function H with", title="Residues"
    )
    yield Displayed([(S.One, Derivative(H, y))], [(to_sympy(field, lemma.slope), H)])
    yield Sentence(
        "Its neighbours in the degree are rational multiples of H, and a combination of them has "
        "no residue:"
    )
    left = Add(
        *(
            to_sympy(field, c) * to_sympy(field, r)
            for c, r in zip(lemma.coefficients, lemma.multiples)
        )
    )
    yield Displayed([(left, H)], [(S.One, Derivative(to_sympy(field, lemma.certificate) * H, y))])
