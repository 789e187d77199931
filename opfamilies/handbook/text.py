"""A page as plain text, for a terminal."""

import re

from .document import NO_OPERATOR, Page


def as_text(page: Page) -> str:
    """The page for a terminal, from its data."""
    data = page.data
    values = [
        f"{name} = {_plain(v)}" for name, v in data["parameters"].items() if _plain(v) != name
    ]
    lines = [", ".join([page.title, *values]), "", f"summand:  {_plain(data['summand'])}"]
    lines += [f"lattice:  x = {_plain(data['lattice'])}", f"operator: {data['operator']}"]
    for case in data.get("orthogonality", {}).get("cases", ()):
        lines += [
            "",
            "orthogonality"
            + ", for " * bool(case["conditions"])
            + _plain(", ".join(case["conditions"])),
        ]
        lines += [
            "  " + _plain(", ".join(f"{key} = {v}" for key, v in part.items()))
            for part in case["parts"]
        ]
        lines += [
            f"  mass = {_plain(case['mass'])}",
            f"  norm/mass = {_plain(data['orthogonality']['norm_over_mass'])}",
        ]
    for key, value in data.items():
        entries = value if isinstance(value, list) else [value]
        formulas = [
            e for e in entries if isinstance(e, dict) and ("text" in e or "closed_form" in e)
        ]
        lines += ["", key.replace("_", " ")] if formulas or value is None else []
        lines += ["  telescoping finds none"] if value is None else []
        lines += [
            "  "
            + (e.get("text") or f"{e['from']} in {e['to']}: C_m(n) = {_plain(e['closed_form'])}")
            for e in formulas
        ]
    return "\n".join(lines + ["", NO_OPERATOR] * (data["operator"] == "none"))


def _plain(portable_text: str) -> str:
    return re.sub(r"Symbol\('(\w+)'\)", r"\1", portable_text).replace("RisingFactorial", "rf")
