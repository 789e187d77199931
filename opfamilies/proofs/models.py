"""Generic models of several sequences at once.

Jacobi(1/2, 0) and Jacobi(3/2, 0) are derived as Jacobi(a, b) and Jacobi(a + 1, b): the model
keeps the links between the parameters that matter, and forgets the values, which may be singular
or algebraic. Where that forgets too much, the values themselves are the second model.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Expr, Pow, Rational, S, Symbol, exp

from ..algebra.field import Field
from ..bounds import limits
from ..caches import cached
from ..errors import NoRelation, ParameterError
from ..sequences.polynomials import Definition, PolynomialSequence

_NEAR = 3  # steps


@dataclass(frozen=True)
class GenericModel:
    """Unscaled sequences in generic symbols, and the values of those symbols."""

    sequences: tuple[PolynomialSequence, ...]
    values: dict[Symbol, Expr]

    @property
    def reach(self) -> Rational:
        """The longest step that links two parameters, for a linked model."""
        steps = [c for u in self.sequences for value in u.values for c in value.atoms(Rational)]
        return max(map(abs, steps), default=S.Zero)


@cached(256)
def steps_by_adding(definition: Definition, parameter: Symbol) -> bool:
    """Whether one step adds 1 to the parameter, as for N in q^-N, or multiplies it by q."""
    exponents = [p.exp for p in definition.series.atoms(Pow, exp)]
    return definition.q is None or any(e.has(parameter) for e in exponents)


def steppable(definition: Definition) -> list[Symbol]:
    return [p for p in definition.own_parameters if definition.q is None or not definition.q.has(p)]


def stepped(sequence: PolynomialSequence, steps: dict[Symbol, Expr]) -> PolynomialSequence:
    """The sequence with the named parameters moved; its scale is left as it is."""
    definition = sequence.definition
    values = [
        value
        if not steps.get(p)
        else value + steps[p]
        if steps_by_adding(definition, p)
        else value * sequence.q ** steps[p]
        for p, value in sequence.arguments.items()
    ]
    return replace(sequence, values=tuple(values))


def models(sequences: list[PolynomialSequence], far_links: bool = True) -> Iterator[GenericModel]:
    """The linked model, then the literal one if that is more special.

    A long step makes the linked model costly. It then comes last, or, without `far_links`, leaves
    those parameters unrelated.
    """
    bases = {u.q for u in sequences if u.q is not None}
    if len(bases) > 1:
        raise NoRelation(f"the families have different bases: {', '.join(sorted(map(str, bases)))}")
    symbolic_q = all(u.q is None or u.definition.q in u.definition.parameters for u in sequences)
    if not symbolic_q:
        yield _literal(sequences, None)
        return
    q, linked = next(iter(bases), None), _linked(sequences, limits.band if far_links else _NEAR)
    if _independent(list(linked.values.values()), q):
        yield linked
    elif linked.reach > _NEAR:
        yield from (_literal(sequences, q), linked)
    else:
        yield linked
        yield _literal(sequences, q)


def _independent(values: list[Expr], q: Expr | None) -> bool:
    """Whether each value has a symbol to itself, so that the linked model forgets nothing."""
    symbols = [v.free_symbols if v == q else v.free_symbols - {q} for v in values]
    return all(len(own) == 1 for own in symbols) and len(set().union(*symbols)) == len(values)


def _linked(sequences: list[PolynomialSequence], farthest: int) -> GenericModel:
    values: dict[Symbol, Expr] = {}
    done: list[tuple[PolynomialSequence, PolynomialSequence]] = []
    for sequence in sequences:
        generic = []
        for parameter, value in sequence.arguments.items():
            link = next(_links(sequence, parameter, done, farthest), None)
            if link is None:
                link = parameter
                while link in values:
                    link = Symbol(link.name + "_2")
                values[link] = value
            generic.append(link)
        done.append((sequence, replace(sequence.unscaled, values=tuple(generic))))
    return GenericModel(tuple(model for _, model in done), values)


def _links(
    sequence: PolynomialSequence,
    parameter: Symbol,
    done: list[tuple[PolynomialSequence, PolynomialSequence]],
    farthest: int,
) -> Iterator[Expr]:
    """Expressions for a parameter in the generic symbols of earlier sequences, best first."""
    value, definition = sequence.arguments[parameter], sequence.definition
    for known, model in done:
        if parameter == definition.q and model.q is not None:
            yield model.q
        elif parameter in known.arguments and parameter != known.definition.q:
            step = _step(known.arguments[parameter], value, definition, parameter, sequence.q)
            allowed = (
                farthest
                if known.definition == definition and parameter in definition.own_parameters
                else 0
            )
            if step is not None and abs(step) <= allowed:
                yield stepped(model, {parameter: step}).arguments[parameter]
    for known, model in done if parameter != definition.q and value.free_symbols else ():
        yield from (generic for v, generic in zip(known.values, model.values) if v == value)


def _step(
    origin: Expr, target: Expr, definition: Definition, parameter: Symbol, q: Expr | None
) -> Rational | None:
    """The whole or half number of steps from one value of a parameter to another."""
    if origin == target:
        return S.Zero
    if steps_by_adding(definition, parameter):
        step = (target - origin).expand()
    elif origin == 0 or target == 0:
        return None
    else:
        field = Field([origin, target, q**S.Half], q=q)
        ratio = field.read(target) / field.read(origin)
        found = [(field.log_q(ratio / field.read(q**half)), half) for half in (S.Zero, S.Half)]
        step = next((whole + half for whole, half in found if whole is not None), S.NaN)
    return step if (2 * step).is_Integer else None


def _literal(sequences: list[PolynomialSequence], q: Expr | None) -> GenericModel:
    """The values as they are, with the users' symbols renamed, and a symbol for q."""
    users = sorted(
        {v for u in sequences for value in u.values for v in value.free_symbols}, key=str
    )
    names = {v: Symbol(f"{v.name}_{i}_") for i, v in enumerate(users)}
    values = {generic: v for v, generic in names.items()}
    base = None if q is None or q.is_Symbol else Symbol("q")

    def generic(value: Expr) -> Expr:
        if base is not None and value != 0:
            field = Field([value], q=q)
            if (exponent := field.log_q(field.read(value))) is not None:
                return base**exponent
        return value.xreplace(names)

    if base is not None:
        values[base] = q
    return GenericModel(
        tuple(replace(u.unscaled, values=tuple(map(generic, u.values))) for u in sequences), values
    )


def checked_steps(
    sequence: PolynomialSequence, steps: tuple[int, ...], named: dict[str, int]
) -> dict[Symbol, Expr]:
    """Positional and named steps as a dictionary; a step for q must be 0."""
    parameters, free = sequence.definition.own_parameters, steppable(sequence.definition)
    by_name = {p.name.rstrip("_"): p for p in free}
    order = parameters if len(steps) > len(free) else free
    found = dict(zip(order, steps))
    if len(steps) > len(parameters) or any(step and p not in free for p, step in found.items()):
        raise ParameterError(
            f"{sequence.definition.name} takes steps for ({', '.join(by_name)}) only"
        )
    for name, step in named.items():
        if name not in by_name or by_name[name] in found:
            raise ParameterError(
                f"the step for {name} is given twice, or {sequence} has no such parameter"
            )
        found[by_name[name]] = step
    limits.require("band", max(map(abs, found.values()), default=0), "a step")
    return {p: S(step) for p, step in found.items()}
