"""The family that a printed member, such as P_n^(a, b)(x), belongs to."""

from sympy import Expr, S, Symbol

from ..caches import cached
from ..errors import ParameterError
from ..family.family import Family
from ..sequences.member import NOTATION
from .lookup import all_families


@cached(1)
def letters() -> frozenset[str]:
    return frozenset(cls.notation[0] for cls in all_families())


def _shape(inside: str) -> str:
    return "".join(c for c in inside if c in ",;|")


def _fitting(
    cls: type[Family], raised: list[Expr], arguments: list[Expr]
) -> dict[str, Expr] | None:
    """The values of the parameters. A raised word that is none, as in K^(Aff), must be there."""
    _, top, inside = NOTATION.findall(cls.notation)[0]
    names = top.split(",") if top else []
    if len(names) != len(raised):
        return None
    names += inside.replace(";", ",").replace("|", ",").split(",")
    values = dict(zip(names, [*raised, *arguments]))
    own = {p.name.rstrip("_") for p in cls._definition().parameters}
    tags = [name for name in values if name not in own and name != "x"]
    if any(values[tag] != Symbol(tag) for tag in tags):
        return None
    return {name: value for name, value in values.items() if name in own}


def family_written(letter: str, raised: list[Expr], arguments: list[Expr], shape: str) -> Family:
    """`arguments` start with the point, and `shape` is the punctuation between them.

    Where two families are written alike, the names of the parameters may decide.
    """
    if (letter, raised, shape) == ("L", [], ""):
        raised = [S.Zero]
    alike = [cls for cls in all_families() if cls.notation[0] == letter]
    found = [
        (cls, values)
        for cls in alike
        if _shape(NOTATION.findall(cls.notation)[0][2]) == shape
        and (values := _fitting(cls, raised, arguments)) is not None
    ]
    named = [(c, u) for c, u in found if all(v.has(Symbol(name)) for name, v in u.items())]
    found = named if len(found) > 1 and len(named) == 1 else found
    if len(found) != 1:
        raise question(letter, [cls for cls, _ in found] or alike)
    return found[0][0](**found[0][1])


def question(letter: str, classes: list[type[Family]] | None = None) -> ParameterError:
    classes = classes or [cls for cls in all_families() if cls.notation[0] == letter]
    listed = ", ".join(f"{c.__name__} {c.notation[0]}_n{c.notation[1:]}" for c in classes)
    example = f"{classes[0].__name__}({', '.join(classes[0]().parameters)})(n, x)"
    return ParameterError(
        f"which family is {letter}_n? It could be {listed}. Write it so, or by name, as {example}"
    )
