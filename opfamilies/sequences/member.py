"""P(n, x) as a SymPy object."""

import re
from collections.abc import Callable
from functools import cached_property
from operator import call
from typing import Any

from sympy import Atom, Basic, Dummy, Expr, Pow, S, Symbol, Tuple

from ..caches import cached
from ..expressions import symbols_in
from ..notation.latex import bracketed, latex_name
from ..notation.systems import call as call_in
from ..notation.systems import like
from ..pickling import Immutable
from ..qfunctions import runtime_call
from ..variables import x
from .availability import exact_polynomial
from .counterparts import COUNTERPARTS
from .normalisation import DEGREE, Normalisation
from .polynomials import PolynomialSequence
from .rewriting import counterpart_of, plain_factor, written_out
from .storage import family_reference

# A letter, parameters raised in brackets, and the arguments: P^(alpha,beta)(x), p(x;a,b|q).
NOTATION = re.compile(r"^([A-Za-z]+)(?:\^\(([\w,]+)\))?\(([\w,;|]+)\)$")
# The notation of a family whose members are printed as what they are.
POWER = "x^n"
_SEPARATORS = {",": ", ", ";": "; ", "|": " | "}


# The sequences that `lambdify` has met, with their symbols; its code names them by number.
EMITTED: dict[tuple[PolynomialSequence, tuple[Symbol, ...]], int] = {}


class _Shape(Atom):
    """The part of a sequence that substitution does not touch."""

    def __new__(cls, sequence: PolynomialSequence) -> "_Shape":
        shape = super().__new__(cls)
        shape.sequence = sequence.generic
        return shape

    @cached_property
    def _key(self) -> tuple:
        u = self.sequence
        d = u.definition
        monic = -1 if u.monic is None else u.monic.order
        return d.name, u.order, monic, d.operator_name, d.notation, _spelling(d.series, d.lattice)

    def _hashable_content(self) -> tuple:
        return self._key

    def _sympystr(self, printer: Any) -> str:
        return str(self._key[:3])


@cached(256)
def _spelling(*parts: Expr) -> str:
    """Unlike the expressions, it can be compared when SymPy sorts members."""
    return " ".join(map(_spelt, parts))


def _spelt(expr: Basic) -> str:
    if expr.args:
        return f"{type(expr).__name__}({', '.join(map(_spelt, expr.args))})"
    return f"{type(expr).__name__}{expr._hashable_content()}"


class Member(Immutable, Expr):
    """A member of a family at a point. Its args are the degree, the point and the family."""

    is_commutative = True
    is_number = False

    @staticmethod
    def of(sequence: PolynomialSequence, degree: Expr, point: Expr) -> Expr:
        if degree.is_Integer and degree.p < 0:
            return S.Zero
        if sequence.definition.base is not None:
            sequence, point = sequence.uncomposed(point)
        own = sequence.normalisation
        return Member(degree, point, Tuple(*sequence.values), own.scale, own.norm, _Shape(sequence))

    @property
    def degree(self) -> Expr:
        return self.args[0]

    @property
    def point(self) -> Expr:
        return self.args[1]

    @cached_property
    def sequence(self) -> PolynomialSequence:
        _, _, values, scale, norm, shape = self.args
        generic, own = shape.sequence, Normalisation(shape.sequence.monic, scale, norm)
        return PolynomialSequence(generic.definition, values.args, generic.order, own)

    @property
    def free_symbols(self) -> set[Symbol]:
        return set(self._symbols)

    @cached_property
    def _symbols(self) -> set[Symbol]:
        return {v for arg in self.args[:5] for v in symbols_in(arg)} - {DEGREE}

    def __reduce_ex__(self, protocol: Any) -> tuple:
        return call, (family_reference(self.sequence), self.degree, self.point)

    def doit(self, **hints: Any) -> Expr:
        degree, point = (arg.doit(**hints) for arg in self.args[:2])
        if not degree.is_Integer:
            return Member.of(self.sequence, degree, point)
        sequence, back = self.sequence.detached()
        return exact_polynomial(sequence, int(degree)).xreplace({x: point, **back})

    def _eval_evalf(self, prec: int) -> Expr | None:
        return self.doit()._eval_evalf(prec) if self.degree.is_Integer else None

    def _eval_derivative(self, variable: Symbol) -> Expr | None:
        sequence = self.sequence
        fixed = variable not in sequence.free_symbols | self.degree.free_symbols
        if not fixed or sequence.definition.operator_name != "derivative":
            return None
        return Member.of(sequence.derivative(), self.degree, self.point) * self.point.diff(variable)

    def _eval_simplify(self, **options: Any) -> Expr:
        return self

    # In other forms and systems

    def _eval_rewrite(self, rule: Any, args: tuple, **hints: Any) -> Expr | None:
        name = getattr(rule, "__name__", rule)
        if name in ("Sum", "hyper", "qhyper"):
            return written_out(self.sequence, args[0], args[1], as_series=name != "Sum")
        known = counterpart_of(self.sequence)
        if known is None or all(name != u.function.__name__ for u in COUNTERPARTS):
            return None
        return self._through(known.function, *args[:2])

    def _through(self, function: Callable[..., Expr], degree: Expr, point: Expr) -> Expr:
        """With another system's function for the plain member, which is not 0 below degree 0."""
        sequence, t = self.sequence, point if point.is_Symbol else Dummy("t")
        value = function(degree, *sequence.values, t if sequence.order else point)
        value = value.diff(t, sequence.order).subs(t, point) if sequence.order else value
        return plain_factor(sequence, degree) * value

    def _mcode(self, printer: Any) -> str:
        known, own = counterpart_of(self.sequence), like(printer)
        if known is None:
            value = written_out(self.sequence, self.degree, self.point, as_series=True)
            return f"({own._print(value)})"
        value = self._through(known.function, self.degree, self.point)
        names = {
            f: Symbol(call_in(own, u.foreign, *f.args))
            for u in COUNTERPARTS
            for f in value.atoms(u.function)
        }
        text = str(own._print(value.xreplace(names)))
        return text if value in names else f"({text})"

    _maple = _mcode

    def _numerical(self, printer: Any, backend: str) -> str:
        symbols = sorted(self.sequence.free_symbols, key=str)
        key = EMITTED.setdefault((self.sequence, tuple(symbols)), len(EMITTED))
        return runtime_call(printer, f"{backend}_member", key, self.degree, self.point, *symbols)

    def _numpycode(self, printer: Any) -> str:
        return self._numerical(printer, "numpy")

    def _mpmathcode(self, printer: Any) -> str:
        return self._numerical(printer, "mpmath")

    _pythoncode = _mpmathcode

    # Printing

    def _is_power(self) -> bool:
        sequence = self.sequence
        return sequence.definition.notation == POWER and not (
            sequence.order or sequence.normalisation.is_scaled
        )

    def _parts(
        self, show: Callable[[Expr], str], raised: Callable[[Expr], str]
    ) -> tuple[str, str, str]:
        """The letter, the superscript and the list of arguments."""
        sequence = self.sequence
        if sequence.definition.notation in ("", POWER):
            listed = ", ".join(map(show, sequence.values))
            return "P", "", show(self.point) + f"; {listed}" * bool(listed)
        values = {p.name.rstrip("_"): v for p, v in sequence.arguments.items()} | {"x": self.point}
        letter, top, inside = NOTATION.findall(sequence.definition.notation)[0]

        def filled(template: str, printer: Callable[[Expr], str]) -> str:
            return "".join(
                _SEPARATORS.get(u) or printer(values[u] if u in values else Symbol(u))
                for u in re.findall(r"\w+|.", template)
            )

        return letter, filled(top, raised), filled(inside, show)

    def _marks(self) -> tuple[str, int, int]:
        """The accent, the number of primes, and the power of D in front."""
        sequence = self.sequence
        accent = sequence.normalisation.accent
        primes = sequence.order if sequence.definition.operator_name == "derivative" else 0
        return (accent, primes, 0) if 0 < primes < 4 else (accent, 0, sequence.order)

    def _sympystr(self, printer: Any) -> str:
        if self._is_power():
            return str(printer._print(Pow(self.point, self.degree, evaluate=False)))
        letter, top, inside = self._parts(printer._print, printer._print)
        accent, primes, power = self._marks()
        degree = printer._print(self.degree).replace(" ", "")
        index = degree if self.degree.is_Atom else f"{{{degree}}}"
        operator = "" if not power else "D " if power == 1 else f"D^{power} "
        ticks = "'" * primes
        return f"{operator}{letter}{accent}_{index}{f'^({top})' * bool(top)}{ticks}({inside})"

    def _latex(self, printer: Any) -> str:
        if self._is_power():
            return str(printer._print(Pow(self.point, self.degree, evaluate=False)))
        small = getattr(printer, "small", printer._print)
        letter, top, inside = self._parts(small, small)
        accent, primes, power = self._marks()
        letter = rf"\{accent}{{{latex_name(letter)}}}" if accent else latex_name(letter)
        raised = f"({top})" * bool(top) + r"\prime" * primes
        operator = "" if not power else r"\mathcal{D}" + f"^{{{power}}}" * (power > 1) + " "
        name = f"{letter}_{{{small(self.degree)}}}" + f"^{{{raised}}}" * bool(raised)
        return operator + name + bracketed(inside.replace("|", r"\mid"))

    def _pretty(self, printer: Any) -> Any:
        return printer._print(str(self))
