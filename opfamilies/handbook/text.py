"""A page as plain text, for a terminal."""

import re

from .document import NO_OPERATOR, Page, Prose


def as_text(page: Page) -> str:
    """The page for a terminal, from its data."""
    data = page.data
    values = [
        f"{name} = {_plain(v)}" for name, v in data["parameters"].items() if _plain(v) != name
    ]
    lines = [", ".join([page.title, *values]), "", f"summand:  {_plain(data['summand'])}"]
    lines += [f"lattice:  x = {_plain(data['lattice'])}", f"operator: {data['operator']}"]
    for case in data.get("orthogonality", {}).get("cases", [])[:3]:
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
    for section in page.sections[1:]:
        absent = [b.text for b in section.blocks if isinstance(b, Prose) and "finds no" in b.text]
        lines += ["", section.title] if section.formulas or absent else []
        lines += ["  telescoping finds none"] * len(absent)
        for formula in section.formulas:
            source = getattr(formula, "stated_in", None)
            lines.append(f"  {formula}" + f"  # stated in {source}" * bool(source))
    if "moments" in data:
        lines += ["", f"Moments over the mass: {_plain(', '.join(data['moments']))}, ..."]
    return "\n".join(lines + ["", NO_OPERATOR] * (data["operator"] == "none"))


def _plain(portable_text: str) -> str:
    return re.sub(r"Symbol\('(\w+)'\)", r"\1", portable_text).replace("RisingFactorial", "rf")
