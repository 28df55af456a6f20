"""A problem back into text: in the typing syntax, and as LP or MPS for a full-size solver."""

import re
from collections.abc import Callable, Iterable
from decimal import Context, Decimal
from math import lcm

from balasviz.formats.lp import KEYWORDS
from balasviz.formats.tokens import LOOKALIKES, NAME
from balasviz.problem.model import Model, Row, Terms
from balasviz.problem.numbers import Number, show_number, size

_RESERVED = {word for keyword in KEYWORDS for word in keyword.split()}
_RESERVED |= {"inf", "infinity", "free", "all", "max", "min", "maximize", "minimize", "obj", "marker", "rhs"}


def linear(terms: Iterable[tuple[str, Number]], show: Callable[[Number], str] = show_number) -> list[str]:
    """The terms of a sum, each with its sign. An empty name marks the constant."""
    parts = []
    for name, value in terms:
        factor = "" if size(value) == 1 and name else show(size(value))
        parts.append(" ".join(filter(None, ["-" if value < 0 else "+", factor, name])))
    if parts:
        parts[0] = parts[0][2:] if parts[0][0] == "+" else "-" + parts[0][2:]
    return parts or ["0"]


def right_side(rhs: Number, per_t: Number) -> str:
    return " ".join(linear([("", rhs), ("t", per_t)] if per_t else [("", rhs)]))


def _quoted(name: str) -> str:
    plain = re.fullmatch(NAME, name) and name.lower() not in _RESERVED and name == name.translate(LOOKALIKES)
    return name if plain else "`" + name.replace("`", "``") + "`"


def _objective(model: Model) -> list[tuple[str, Number]]:
    """Zero terms are written where they keep the variables in order."""
    terms = [(variable.name, model.objective.get(variable.name, 0)) for variable in model.variables]
    return [*terms, ("", model.constant)] if model.constant else terms


def write_text(model: Model, declare: bool = True) -> str:
    def total(terms: Iterable[tuple[str, Number]]) -> str:
        return " ".join(linear((name and _quoted(name), value) for name, value in terms))

    objective = _objective(model)
    lines = [f"{'maximize' if model.maximize else 'minimize'} {total(objective)}", "subject to"]
    for row in model.rows:
        label = f"{_quoted(row.name)}: " if row.name else ""
        right = right_side(row.rhs, row.per_t)
        lines.append(f"  {label}{total(row.terms.items())} {row.relation} {right}")
    if model.stages:
        lines.append(f"stages t = {', '.join(map(show_number, model.stages))}")
    general = [v for v in model.variables if (v.lower, v.upper) != (0, 1)]
    if general:
        lines.append("bounds")
        lines += [f"  {show_number(v.lower)} <= {_quoted(v.name)} <= {show_number(v.upper)}" for v in general]
    if general or declare:
        binary = [v for v in model.variables if v not in general]
        for kind, group in ("binary", binary), ("integer", [v for v in general if v.lower.denominator == 1]):
            if group:
                lines.append(f"{kind} {' '.join(_quoted(v.name) for v in group)}")
    return "\n".join(lines) + "\n"


def _decimal(value: Number) -> str:
    text = show_number(value)
    return str(Context(prec=17).divide(Decimal(value.numerator), value.denominator)) if "/" in text else text


def _safe_names(names: Iterable[str], stem: str) -> list[str]:
    """Names that every solver accepts, kept where they already are."""
    listed = list(names)
    taken, safe = set(), []
    wanted = set(listed)
    for number, name in enumerate(listed, 1):
        usable = re.fullmatch(r"(?!(?i:e[0-9]|e$|inf|nan))[A-Za-z][A-Za-z0-9_]{0,60}", name)
        if not usable or name.lower() in _RESERVED or name in taken:
            name = f"{stem}{number}_{re.sub('[^A-Za-z0-9]+', '_', name)[:20]}".rstrip("_")
            while name in wanted or name in taken:
                name += "_"
        taken.add(name)
        safe.append(name)
    return safe


def _for_solvers(model: Model) -> tuple[Model, list[str]]:
    """The last stage, with safe names and decimal rows, and remarks on what changed."""
    old = [variable.name for variable in model.variables]
    new = dict(zip(old, _safe_names(old, "v"), strict=True))
    t = model.stages[-1] if model.stages else 0
    remarks = [f"{safe} stands for {name!a}" for name, safe in new.items() if name != safe]
    if model.stages:
        remarks.append(f"right-hand sides at the last stage, t = {show_number(t)}")
    if any("/" in show_number(value) for value in [*model.objective.values(), model.constant]):
        remarks.append("the objective's fractions are rounded to 17 digits")

    def renamed(terms: Terms, scale: int = 1) -> Terms:
        return {new[name]: value * scale for name, value in terms.items()}

    rows = []
    for row, name in zip(model.rows, _safe_names((row.name for row in model.rows), "c"), strict=True):
        rhs = row.rhs + t * row.per_t
        scale = lcm(*(value.denominator for value in [*row.terms.values(), rhs] if "/" in show_number(value)))
        rows.append(Row(name, renamed(row.terms, scale) or {new[old[0]]: 0}, row.relation, rhs * scale))
        if row.name not in ("", name):
            remarks.append(f"{name} stands for {row.name!a}")
    variables = tuple(variable._replace(name=new[variable.name]) for variable in model.variables)
    return Model(
        model.maximize, renamed(model.objective), model.constant, variables, tuple(rows), ()
    ), remarks


def write_lp(model: Model) -> str:
    model, remarks = _for_solvers(model)

    def wrapped(terms: Iterable[tuple[str, Number]]) -> str:
        parts = linear(terms, _decimal)
        return "\n   ".join(" ".join(parts[k : k + 6]) for k in range(0, len(parts), 6))

    lines = [f"\\ {remark}" for remark in remarks]
    objective = _objective(model)
    lines += ["Maximize" if model.maximize else "Minimize", f" obj: {wrapped(objective)}", "Subject To"]
    lines += [f" {r.name}: {wrapped(r.terms.items())} {r.relation} {_decimal(r.rhs)}" for r in model.rows]
    lines += [
        "Bounds",
        *(f" {_decimal(v.lower)} <= {v.name} <= {_decimal(v.upper)}" for v in model.variables),
    ]
    lines += ["Generals", *(f" {v.name}" for v in model.variables if v.lower.denominator == 1), "End"]
    return "\n".join(lines) + "\n"


def write_mps(model: Model) -> str:
    model, remarks = _for_solvers(model)
    lines = [f"* {remark}" for remark in remarks]
    lines += ["NAME balasviz", "OBJSENSE", "    MAX" if model.maximize else "    MIN", "ROWS", " N  obj"]
    lines += [
        f" {dict(zip(['<=', '>=', '='], 'LGE', strict=True))[r.relation]}  {r.name}" for r in model.rows
    ]
    lines.append("COLUMNS")
    for name, lower, _ in model.variables:
        entries = [("obj", model.objective.get(name, 0))]
        entries += [(row.name, row.terms[name]) for row in model.rows if name in row.terms]
        column = [f"    {name}  {row}  {_decimal(value)}" for row, value in entries]
        marked = ["    MARKER  'MARKER'  'INTORG'", *column, "    MARKER  'MARKER'  'INTEND'"]
        lines += marked if lower.denominator == 1 else column
    sides = [("obj", -model.constant), *((row.name, row.rhs) for row in model.rows)]
    lines += ["RHS", *(f"    RHS  {name}  {_decimal(value)}" for name, value in sides if value), "BOUNDS"]
    for name, lower, upper in model.variables:
        lines += [f" LO BND  {name}  {_decimal(lower)}", f" UP BND  {name}  {_decimal(upper)}"]
    return "\n".join([*lines, "ENDATA"]) + "\n"
