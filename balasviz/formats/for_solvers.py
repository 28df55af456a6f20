"""Write a problem as LP or MPS, using only what HiGHS, GLPK, CBC and lp_solve all read in the same way."""

import re
from collections.abc import Iterable
from decimal import Context, Decimal
from math import lcm

from balasviz.formats.writers import RESERVED, objective_terms, signed_terms
from balasviz.problem.model import Constraint, Model, Terms, Variable
from balasviz.problem.numbers import Number, show_number

MAXIMISING_MPS_NOTICE = (
    "The MPS format has no standard way to say 'maximize'. This file says it in an OBJSENSE section, "
    "which some solvers, such as GLPK and CBC, do not support. For those solvers, export a .lp file "
    "instead."
)
_ROW_KINDS = {"<=": "L", ">=": "G", "=": "E"}
_MARKER = "    MARKER    'MARKER'                 "  # The spaces put each word in its column of fixed MPS.


def _decimal(value: Number) -> str:
    """Return a number as a decimal. A fraction with no exact decimal is rounded to 17 digits."""
    text = show_number(value)
    return str(Context(prec=17).divide(Decimal(value.numerator), value.denominator)) if "/" in text else text


def _safe_names(names: list[str], stem: str) -> list[str]:
    """Return distinct names that every solver accepts. An unsafe name is replaced by one that starts with `stem`."""
    taken, safe = set(), []
    wanted = set(names)
    for number, name in enumerate(names, 1):
        usable = re.fullmatch(r"(?!(?i:e[0-9]|e$|inf|nan))[A-Za-z][A-Za-z0-9_]{0,60}", name)
        if not usable or name.lower() in RESERVED or name in taken:
            name = f"{stem}{number}_{re.sub('[^A-Za-z0-9]+', '_', name)[:20]}".rstrip("_")
            while name in wanted or name in taken:
                name += "_"
        taken.add(name)
        safe.append(name)
    return safe


def _portable_model(model: Model) -> tuple[Model, list[str]]:
    """Return a copy of the model that any solver can read, and comments that say what was changed.

    The copy is the last stage. Its names are safe, and its constraints are scaled to have exact decimals.
    """
    old = [variable.name for variable in model.variables]
    new = dict(zip(old, _safe_names(old, "v"), strict=True))
    t = model.stages[-1] if model.stages else 0
    comments = [f"{safe} stands for {name!a}" for name, safe in new.items() if name != safe]
    if model.stages:
        comments.append(f"right-hand sides at the last stage, t = {show_number(t)}")
    if any("/" in show_number(value) for value in [*model.objective.values(), model.constant]):
        comments.append("the objective's fractions are rounded to 17 digits")

    def renamed(terms: Terms, scale: int = 1) -> Terms:
        return {new[name]: value * scale for name, value in terms.items()}

    rows, row_names = [], _safe_names([row.name for row in model.constraints], "c")
    for row, name in zip(model.constraints, row_names, strict=True):
        rhs = row.rhs + t * row.per_t
        scale = lcm(*(value.denominator for value in [*row.terms.values(), rhs] if "/" in show_number(value)))
        terms = renamed(row.terms, scale) or {new[old[0]]: 0}
        rows.append(Constraint(name, terms, row.relation, rhs * scale))
        if row.name not in ("", name):
            comments.append(f"{name} stands for {row.name!a}")
    variables = [variable._replace(name=new[variable.name]) for variable in model.variables]
    objective = dict(renamed(model.objective))
    if model.constant:  # Solvers disagree on how a constant is written, and some drop it.
        one = _safe_names([*new.values(), "one"], "v")[-1]
        variables.append(Variable(one, 1, 1))
        objective[one] = model.constant
        comments.append(f"{one} is fixed at 1, and carries the objective's constant")
    if not rows:  # GLPK needs at least one constraint.
        rows.append(Constraint("c1", {variables[0].name: 0}, ">=", 0))
    return Model(model.maximize, objective, 0, tuple(variables), tuple(rows), ()), comments


def write_lp(model: Model) -> str:
    model, comments = _portable_model(model)

    def wrapped(terms: Iterable[tuple[str, Number]]) -> str:
        parts = signed_terms(terms, _decimal)
        return "\n   ".join(" ".join(parts[k : k + 6]) for k in range(0, len(parts), 6))

    lines = [f"\\ {comment}" for comment in comments]
    objective = objective_terms(model)
    lines += ["Maximize" if model.maximize else "Minimize", f" obj: {wrapped(objective)}", "Subject To"]
    for row in model.constraints:
        lines.append(f" {row.name}: {wrapped(row.terms.items())} {row.relation} {_decimal(row.rhs)}")
    lines.append("Bounds")
    lines += [f" {_decimal(v.lower)} <= {v.name} <= {_decimal(v.upper)}" for v in model.variables]
    lines += ["Generals", *(f" {v.name}" for v in model.variables if v.lower.denominator == 1), "End"]
    return "\n".join(lines) + "\n"


def _mps_line(kind: str, first: str, second: str = "", value: str = "") -> str:
    """Return an MPS line in the fixed format's columns. It is valid free MPS, and fixed too if the names are short."""
    return f" {kind:<2} {first:<8}  {second:<8}  {value}".rstrip()


def write_mps(model: Model) -> str:
    model, comments = _portable_model(model)
    lines = ["ROWS", _mps_line("N", "obj")]
    lines += [_mps_line(_ROW_KINDS[row.relation], row.name) for row in model.constraints]
    lines.append("COLUMNS")
    for name, lower, _ in model.variables:
        entries = [("obj", model.objective.get(name, 0))]
        entries += [(row.name, row.terms[name]) for row in model.constraints if name in row.terms]
        column = [_mps_line("", name, row, _decimal(value)) for row, value in entries]
        lines += [f"{_MARKER}'INTORG'", *column, f"{_MARKER}'INTEND'"] if lower.denominator == 1 else column
    right_hand_sides = [_mps_line("", "RHS", row.name, _decimal(row.rhs)) for row in model.constraints]
    lines += ["RHS", *right_hand_sides, "BOUNDS"]
    for name, lower, upper in model.variables:
        sides = [("FX", lower)] if lower == upper else [("LO", lower), ("UP", upper)]
        lines += [_mps_line(kind, "BND", name, _decimal(value)) for kind, value in sides]
    # CBC takes a file for fixed MPS unless its first line says otherwise.
    is_fixed = all(not (line[12:14] + line[22:24] + line[36:39]).strip() for line in lines)
    head = [f"* {comment}" for comment in comments]
    head.append("NAME          balasviz" + ("" if is_fixed else " FREE"))
    if model.maximize:
        head += ["OBJSENSE", "    MAX"]
    return "\n".join([*head, *lines, "ENDATA"]) + "\n"
