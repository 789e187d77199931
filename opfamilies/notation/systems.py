"""Expressions in the syntax of Mathematica and of Maple."""

from typing import Any

from sympy import Expr, Function, Symbol
from sympy.core.function import AppliedUndef
from sympy.printing.maple import MapleCodePrinter
from sympy.printing.mathematica import MCodePrinter

# Our usual names that mean something there, or cannot be names.
_RESERVED = {
    "mathematica": {"N": "NN", "C": "CC", "D": "DD", "E": "EE", "K": "KK", "O": "OO"},
    "maple": {"gamma": "gamma_", "D": "D_", "O": "O_"},
}


def call(printer: Any, name: str, *arguments: Any) -> str:
    """name[...] or name(...); a Python list among the arguments is a list there."""
    square = isinstance(printer, MCodePrinter)
    listed = "{{{}}}" if square else "[{}]"
    parts = [
        listed.format(", ".join(map(printer._print, u)))
        if isinstance(u, list)
        else printer._print(u)
        for u in arguments
    ]
    return (f"{name}[{{}}]" if square else f"{name}({{}})").format(", ".join(parts))


class _Shared:
    names: dict[str, str]

    def _print(self, expr: Any, **kwargs: Any) -> str:
        name = type(expr).__name__
        if name in self.names:
            return call(self, self.names[name], *expr.args)
        if name == "hyper":
            return call(self, self.names["pFq"], list(expr.ap), list(expr.bq), expr.argument)
        if name == "Dummy":
            return f"{expr.name}0"
        return str(super()._print(expr, **kwargs))  # type: ignore[misc]

    def _print_Function(self, expr: Function) -> str:
        if isinstance(expr, AppliedUndef):  # the unknown of a recurrence; C is reserved
            return call(self, {"C": "CC"}.get(expr.name, expr.name), *expr.args)
        return str(super()._print_Function(expr))  # type: ignore[misc]


class Mathematica(_Shared, MCodePrinter):
    names = {
        "RisingFactorial": "Pochhammer", "FallingFactorial": "FactorialPower", "Abs": "Abs",
        "binomial": "Binomial", "floor": "Floor", "ceiling": "Ceiling", "Mod": "Mod",
        "fibonacci": "Fibonacci", "lucas": "LucasL", "pFq": "HypergeometricPFQ",
    }  # fmt: skip

    def _print_Sum(self, expr: Any) -> str:
        return call(self, "Sum", expr.function, *map(list, reversed(expr.limits)))

    def _print_Limit(self, expr: Any) -> str:
        function, variable, point, side = map(self._print, expr.args)
        way = ', Direction -> "FromBelow"' * (side == "-" and expr.args[2].is_finite)
        return f"Limit[{function}, {variable} -> {point}{way}]"

    def _print_Derivative(self, expr: Any) -> str:
        return call(self, "D", expr.expr, *map(list, expr.variable_count))

    def _print_Piecewise(self, expr: Any) -> str:
        cases = ", ".join(f"{{{self._print(u)}, {self._print(c)}}}" for u, c in expr.args)
        return f"Piecewise[{{{cases}}}]"

    def _print_Contains(self, expr: Any) -> str:
        return f"Element[{self._print(expr.args[0])}, NonNegativeIntegers]"


class Maple(_Shared, MapleCodePrinter):
    names = {
        "RisingFactorial": "pochhammer", "gamma": "GAMMA", "binomial": "binomial",
        "floor": "floor", "ceiling": "ceil", "Mod": "modp", "Min": "min", "Max": "max",
        "fibonacci": "combinat:-fibonacci", "pFq": "hypergeom",
    }  # fmt: skip

    def _print_FallingFactorial(self, expr: Any) -> str:
        return call(self, "pochhammer", expr.args[0] - expr.args[1] + 1, expr.args[1])

    def _print_lucas(self, expr: Any) -> str:
        parts = (call(self, self.names["fibonacci"], expr.args[0] + i) for i in (-1, 1))
        return f"({' + '.join(parts)})"

    def _print_Sum(self, expr: Any) -> str:
        text = self._print(expr.function)
        for index, low, high in expr.limits:
            text = f"sum({text}, {self._print(index)} = {self._print(low)}..{self._print(high)})"
        return text

    def _print_Limit(self, expr: Any) -> str:
        function, variable, point, side = map(self._print, expr.args)
        return (
            f"limit({function}, {variable} = "
            f"{point}{', left' * (side == '-' and expr.args[2].is_finite)})"
        )

    def _print_Derivative(self, expr: Any) -> str:
        orders = ", ".join(f"[{self._print(v)}${self._print(j)}]" for v, j in expr.variable_count)
        return f"diff({self._print(expr.expr)}, {orders})"

    def _print_Piecewise(self, expr: Any) -> str:
        return call(self, "piecewise", *(u for value, c in expr.args for u in (c, value)))

    def _print_Contains(self, expr: Any) -> str:
        return f"type({self._print(expr.args[0])}, nonnegint)"

    def _print_BooleanTrue(self, expr: Any) -> str:
        return "true"

    def _print_And(self, expr: Any) -> str:
        return "(" + " and ".join(map(self._print, expr.args)) + ")"

    def _print_Or(self, expr: Any) -> str:
        return "(" + " or ".join(map(self._print, expr.args)) + ")"

    def _print_ImaginaryUnit(self, expr: Any) -> str:
        return "I"


def like(printer: Any) -> Any:
    """Our printer for the system of one of SymPy's, which lacks some functions."""
    return Mathematica() if isinstance(printer, MCodePrinter) else Maple()


def code(expr: Expr, system: str) -> str:
    """With other names for the symbols that the system reserves."""

    def renamed(v: Symbol) -> Symbol:
        name = _RESERVED[system].get(v.name, v.name)
        return Symbol(name.replace("_", "") if system == "mathematica" else name)

    names = {v: renamed(v) for v in expr.free_symbols if type(v) is Symbol}
    printer = Mathematica() if system == "mathematica" else Maple()
    sides = expr.args if expr.is_Equality else [expr]
    sign = " == " if system == "mathematica" else " = "
    return sign.join(printer._print(side.xreplace(names)) for side in sides)
