"""Write a problem as text, in the syntax of a typed problem."""

import re
from collections.abc import Callable, Iterable

from balasviz.formats.lp import KEYWORDS
from balasviz.formats.tokens import LOOKALIKES, NAME
from balasviz.problem.model import Model
from balasviz.problem.numbers import Number, magnitude, show_number

RESERVED = {word for keyword in KEYWORDS for word in keyword.split()}
RESERVED |= {"inf", "infinity", "free", "all", "max", "min", "maximize", "minimize", "obj", "marker", "rhs"}


def signed_terms(
    terms: Iterable[tuple[str, Number]], show: Callable[[Number], str] = show_number
) -> list[str]:
    """Return the signed terms of a sum, such as ["3 x", "- y", "+ 2"]. An empty name marks the constant."""
    parts = []
    for name, value in terms:
        factor = "" if magnitude(value) == 1 and name else show(magnitude(value))
        parts.append(" ".join(filter(None, ["-" if value < 0 else "+", factor, name])))
    if parts:
        parts[0] = parts[0][2:] if parts[0][0] == "+" else "-" + parts[0][2:]
    return parts or ["0"]


def rhs_text(rhs: Number, per_t: Number) -> str:
    """Return a right-hand side as text, such as "4" or "4 + 2 t"."""
    return " ".join(signed_terms([("", rhs), ("t", per_t)] if per_t else [("", rhs)]))


def typed_name(name: str) -> str:
    if re.fullmatch(NAME, name) and name.lower() not in RESERVED and name == name.translate(LOOKALIKES):
        return name
    return "`" + name.replace("`", "``") + "`"


def objective_terms(model: Model) -> list[tuple[str, Number]]:
    """Return each variable with its objective coefficient, then any constant. Zeros keep the variables in order."""
    terms = [(variable.name, model.objective.get(variable.name, 0)) for variable in model.variables]
    return [*terms, ("", model.constant)] if model.constant else terms


def write_text(model: Model, declare: bool = True) -> str:
    """Return the problem as typed text. If `declare` is False and all variables are binary, omit their list."""

    def total(terms: Iterable[tuple[str, Number]]) -> str:
        return " ".join(signed_terms((name and typed_name(name), value) for name, value in terms))

    lines = [f"{'maximize' if model.maximize else 'minimize'} {total(objective_terms(model))}", "subject to"]
    for row in model.constraints:
        label = f"{typed_name(row.name)}: " if row.name else ""
        lines.append(f"  {label}{total(row.terms.items())} {row.relation} {rhs_text(row.rhs, row.per_t)}")
    if model.stages:
        lines.append(f"stages t = {', '.join(map(show_number, model.stages))}")
    general = [v for v in model.variables if not v.is_binary]
    if general:
        lines.append("bounds")
        for name, lower, upper in general:
            lines.append(f"  {show_number(lower)} <= {typed_name(name)} <= {show_number(upper)}")
    if general or declare:
        binary = [v for v in model.variables if v not in general]
        for kind, group in ("binary", binary), ("integer", [v for v in general if v.lower.denominator == 1]):
            if group:
                lines.append(f"{kind} {' '.join(typed_name(v.name) for v in group)}")
    return "\n".join(lines) + "\n"
