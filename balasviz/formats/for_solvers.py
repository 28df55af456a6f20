"""A problem as LP or MPS, in the part of each format that HiGHS, GLPK, CBC and lp_solve all read alike."""

import re
from collections.abc import Iterable
from decimal import Context, Decimal
from math import lcm

from balasviz.formats.writers import RESERVED, linear, objective_terms
from balasviz.problem.model import Model, Row, Terms, Variable
from balasviz.problem.numbers import Number, show_number

MAXIMISING_MPS = (
    "MPS has no standard way to say 'maximize'. The file has an OBJSENSE section, "
    "but some solvers, such as GLPK and CBC, need the .lp instead."
)
_ROW_KINDS = {"<=": "L", ">=": "G", "=": "E"}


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
        if not usable or name.lower() in RESERVED or name in taken:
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
    variables = [variable._replace(name=new[variable.name]) for variable in model.variables]
    objective = dict(renamed(model.objective))
    if model.constant:  # solvers disagree on how a constant is written, or drop it
        one = _safe_names([*new.values(), "one"], "v")[-1]
        variables.append(Variable(one, 1, 1))
        objective[one] = model.constant
        remarks.append(f"{one} is fixed at 1, and carries the objective's constant")
    if not rows:  # GLPK needs one
        rows.append(Row("c1", {variables[0].name: 0}, ">=", 0))
    return Model(model.maximize, objective, 0, tuple(variables), tuple(rows), ()), remarks


def write_lp(model: Model) -> str:
    model, remarks = _for_solvers(model)

    def wrapped(terms: Iterable[tuple[str, Number]]) -> str:
        parts = linear(terms, _decimal)
        return "\n   ".join(" ".join(parts[k : k + 6]) for k in range(0, len(parts), 6))

    lines = [f"\\ {remark}" for remark in remarks]
    objective = objective_terms(model)
    lines += ["Maximize" if model.maximize else "Minimize", f" obj: {wrapped(objective)}", "Subject To"]
    lines += [f" {r.name}: {wrapped(r.terms.items())} {r.relation} {_decimal(r.rhs)}" for r in model.rows]
    lines += [
        "Bounds",
        *(f" {_decimal(v.lower)} <= {v.name} <= {_decimal(v.upper)}" for v in model.variables),
    ]
    lines += ["Generals", *(f" {v.name}" for v in model.variables if v.lower.denominator == 1), "End"]
    return "\n".join(lines) + "\n"


def _card(kind: str, first: str, second: str = "", value: str = "") -> str:
    """In the fixed format's columns, so that it is both fixed and free MPS wherever the names are short enough."""
    return f" {kind:<2} {first:<8}  {second:<8}  {value}".rstrip()


def write_mps(model: Model) -> str:
    model, remarks = _for_solvers(model)
    cards = [
        "ROWS",
        _card("N", "obj"),
        *(_card(_ROW_KINDS[row.relation], row.name) for row in model.rows),
        "COLUMNS",
    ]
    for name, lower, _ in model.variables:
        entries = [("obj", model.objective.get(name, 0))]
        entries += [(row.name, row.terms[name]) for row in model.rows if name in row.terms]
        column = [_card("", name, row, _decimal(value)) for row, value in entries]
        if lower.denominator == 1:
            start, end = (
                _card("", "MARKER", "'MARKER'", f"{'':15}'{mark}'") for mark in ("INTORG", "INTEND")
            )
            column = [start, *column, end]
        cards += column
    cards += ["RHS", *(_card("", "RHS", row.name, _decimal(row.rhs)) for row in model.rows), "BOUNDS"]
    for name, lower, upper in model.variables:
        sides = [("FX", lower)] if lower == upper else [("LO", lower), ("UP", upper)]
        cards += [_card(kind, "BND", name, _decimal(value)) for kind, value in sides]
    # CBC takes a file for fixed MPS unless its first line says otherwise.
    is_fixed = all(not (card[12:14] + card[22:24] + card[36:39]).strip() for card in cards)
    head = [*(f"* {remark}" for remark in remarks), "NAME          balasviz" + ("" if is_fixed else " FREE")]
    if model.maximize:
        head += ["OBJSENSE", "    MAX"]
    return "\n".join([*head, *cards, "ENDATA"]) + "\n"
