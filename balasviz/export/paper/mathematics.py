"""A problem as aligned mathematics. It needs the LaTeX package amsmath."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from balasviz.explain.standard import column_changes, integer_variables
from balasviz.export import escaping
from balasviz.problem.model import Model
from balasviz.problem.numbers import Number, show_number, size
from balasviz.problem.standard import StandardForm

_RELATIONS = {"<=": r"\le", ">=": r"\ge", "=": "="}
_MARGINS = 22  # characters, for "subject to" and a right-hand side

Term = tuple[str, Number]  # an empty name marks the constant


class Row(NamedTuple):
    terms: Sequence[Term]  # one for each variable, in their order
    relation: str = ""
    right: Sequence[Term] = ()
    tag: str = ""


class Statement(NamedTuple):
    sense: str
    rows: Sequence[Row]  # the objective first
    remarks: Sequence[str]  # in LaTeX

    @property
    def width(self) -> int:
        """In characters, with a column for each variable."""
        columns = zip(*(row.terms for row in self.rows), strict=True)
        terms = sum(max(map(_length, column)) for column in columns)
        return terms + _MARGINS + max(len(row.tag) for row in self.rows)


def _length(term: Term) -> int:
    name, value = term
    return len(name) + len(show_number(size(value))) + 2 if value else 0


def symbol(name: str) -> str:
    """x1, x_1 and x[1] all get a subscript. A longer name stays a word."""
    plain, prime = name.removesuffix("′"), "'" if name.endswith("′") else ""
    if found := re.fullmatch(r"([A-Za-z])(?:_?([0-9]+)|\[([0-9,]+)\])?", plain):
        index = found[2] or found[3]
        return found[1] + prime + (f"_{{{index}}}" if index else "")
    return rf"\textit{{{escaping.latex(plain)}}}{prime}"


def _number(value: Number) -> str:
    top, _, bottom = show_number(size(value)).partition("/")
    return ("-" if value < 0 else "") + (rf"\tfrac{{{top}}}{{{bottom}}}" if bottom else top)


def _unsigned(term: Term) -> str:
    name, value = term
    if not name:
        return _number(size(value))
    letters = symbol(name)
    space = r"\," if letters.startswith("\\") else ""
    return letters if size(value) == 1 else _number(size(value)) + space + letters


def _sum(terms: Sequence[Term], continues: bool = False) -> str:
    text = " ".join(("-" if term[1] < 0 else "+") + _unsigned(term) for term in terms if term[1])
    return "{}" + text if continues else text.removeprefix("+") or "0"


def _in_columns(terms: Sequence[Term]) -> str:
    """Each term after the first has a cell for its sign."""
    cells, is_first = [], True
    for k, (name, value) in enumerate(terms):
        sign = "" if not value or is_first else "{}-{}" if value < 0 else "{}+{}"
        text = ("-" if is_first and value < 0 else "") + _unsigned((name, value)) if value else ""
        cells += [sign, text] if k else [text]
        is_first = is_first and not value
    return " & ".join([*cells[:-1], "0"] if is_first else cells)


def _in_lines(terms: Sequence[Term], width: int) -> Iterator[str]:
    line: list[Term] = []
    continues = False
    for term in (term for term in terms if term[1]):
        if line and sum(map(_length, [*line, term])) > width:
            yield _sum(line, continues)
            line, continues = [], True
        line.append(term)
    yield _sum(line, continues)


def aligned(statement: Statement, width: int) -> str:
    """With a column for each variable if that fits `width` characters, and otherwise with its rows broken."""
    has_columns, lines = statement.width <= width and bool(statement.rows[0].terms), []
    room = width - _MARGINS - max(len(row.tag) for row in statement.rows)
    for k, row in enumerate(statement.rows):
        lead = [statement.sense, "subject to", ""][min(k, 2)]
        ending = rf"{{}}{_RELATIONS[row.relation]}{{}} & {_sum(row.right)}" if row.relation else "&"
        tag = rf"\quad\text{{\footnotesize ({escaping.latex(row.tag)})}}" if row.tag else ""
        if has_columns:
            lines.append(rf"& \text{{{lead}}}\quad & {_in_columns(row.terms)} & {ending} & {tag}")
        else:
            first, *rest = _in_lines(row.terms, room)
            text = r" \\ & & & \quad ".join([first, *rest]) + (" " + ending.replace("&", "") if k else "")
            lines.append(rf"& \text{{{lead}}}\quad & & {text} & & {tag}")
    pairs = len(statement.rows[0].terms) + 2 if has_columns else 3
    body = " \\\\\n".join(lines)
    return "\n".join([rf"\begin{{alignat*}}{{{pairs}}}", body, r"\end{alignat*}", *statement.remarks])


def _stages(model: Model) -> list[str]:
    return [f"Stages: $t = {', '.join(map(_number, model.stages))}$."] if model.stages else []


def as_typed(model: Model) -> Statement:
    names = [variable.name for variable in model.variables] + ([""] if model.constant else [])
    rows = [Row([(name, model.objective.get(name, 0) if name else model.constant) for name in names])]
    for row in model.constraints:
        terms = [(name, row.terms.get(name, 0)) for name in names]
        rows.append(Row(terms, row.relation, [("", row.rhs), ("t", row.per_t)], row.name))
    others = [one for one in model.variables if not one.is_binary]
    remarks = [
        f"${symbol(name)} = {_number(lower)}$."
        if lower == upper
        else f"${symbol(name)}$ is a whole number from ${_number(lower)}$ to ${_number(upper)}$."
        for name, lower, upper in others
    ]
    if len(others) < len(model.variables):
        remarks.append(f"Every {'other ' if others else ''}variable is 0 or 1.")
    return Statement("maximise" if model.maximize else "minimise", rows, [*remarks, *_stages(model)])


def in_standard_form(form: StandardForm) -> Statement:
    labels, rows = [column.label for column in form.columns[1:]], []
    for i, row in enumerate(form.constraints):
        terms = list(zip(labels, form.a[i, 1:].tolist(), strict=True))
        tag = (f"row {row.label}" if row.label[0].isdigit() else row.label) + (
            f", times {row.factor}" if row.factor != 1 else ""
        )
        rows.append(Row(terms, "<=", [("", form.b[i]), ("t", form.d[i])], tag) if i else Row(terms))
    remarks = [escaping.latex(column_changes(form))]
    if form.constraints[0].factor != 1 or form.offset:
        objective = _sum([("", form.offset), ("w", form.user_objective(1) - form.offset)])
        remarks.append(f"If that sum is $w$, the objective is $z = {objective}$.")
    for name, lower, bits in integer_variables(form):
        remarks.append(f"${symbol(name)} = {_sum([('', lower), *bits])}$.")
    return Statement("minimise", rows, list(filter(None, remarks)))
