"""A problem as aligned mathematics. It needs the LaTeX package amsmath."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from balasviz.explain.standard import integer_variables
from balasviz.export import escaping
from balasviz.problem.model import Model
from balasviz.problem.numbers import Number, magnitude, show_number
from balasviz.problem.standard import StandardForm

_RELATIONS = {"<=": r"\le", ">=": r"\ge", "=": "="}
_MARGINS = 22  # So many characters are kept for "subject to" and a right-hand side.

Term = tuple[str, Number]  # This is a name and its coefficient. A constant has an empty name.


class Row(NamedTuple):
    """One line of a problem: the objective, or a constraint with its relation, right-hand side and name (`tag`)."""

    terms: Sequence[Term]  # There is one term for each variable, in order, even if its coefficient is 0.
    relation: str = ""
    right: Sequence[Term] = ()
    tag: str = ""


class Statement(NamedTuple):
    sense: str  # It is "minimise" or "maximise".
    rows: Sequence[Row]  # The objective comes first.
    remarks: Sequence[str]  # These sentences are in LaTeX already.

    @property
    def width(self) -> int:
        """Estimate the width in characters that the problem needs if each variable has its own column."""
        columns = zip(*(row.terms for row in self.rows), strict=True)
        terms = sum(max(map(_length, column)) for column in columns)
        return terms + _MARGINS + max(len(row.tag) for row in self.rows)


def _length(term: Term) -> int:
    """Estimate the characters that a term takes, with its sign. A term whose coefficient is 0 takes none."""
    name, value = term
    return len(name) + len(show_number(magnitude(value))) + 2 if value else 0


def symbol(name: str) -> str:
    """Return a variable's name as LaTeX mathematics. x1, x_1 and x[1] get a subscript, and a word stays a word."""
    plain, prime = name.removesuffix("′"), "'" if name.endswith("′") else ""
    if found := re.fullmatch(r"([A-Za-z])(?:_?([0-9]+)|\[([0-9,]+)\])?", plain):
        index = found[2] or found[3]
        return found[1] + prime + (f"_{{{index}}}" if index else "")
    return rf"\textit{{{escaping.latex(plain)}}}{prime}"


def _number(value: Number) -> str:
    top, _, bottom = show_number(magnitude(value)).partition("/")
    return ("-" if value < 0 else "") + (rf"\tfrac{{{top}}}{{{bottom}}}" if bottom else top)


def _unsigned(term: Term) -> str:
    """Return a term in LaTeX without its sign. A variable's coefficient of 1 is left out."""
    name, value = term
    if not name:
        return _number(magnitude(value))
    letters = symbol(name)
    space = r"\," if letters.startswith("\\") else ""
    return letters if magnitude(value) == 1 else _number(magnitude(value)) + space + letters


def _sum(terms: Sequence[Term], continues: bool = False) -> str:
    """Return the sum of the nonzero terms in LaTeX. If it `continues` an earlier line, a leading + is kept."""
    text = " ".join(("-" if term[1] < 0 else "+") + _unsigned(term) for term in terms if term[1])
    return "{}" + text if continues else text.removeprefix("+") or "0"


def _in_columns(terms: Sequence[Term]) -> str:
    """Return the sum as cells of an alignment, with a cell for each term and a cell for the sign between two."""
    if not any(value for _, value in terms):
        return " & " * (2 * len(terms) - 2) + "0"
    cells: list[str] = []
    for name, value in terms:
        if not value:
            cells += ["", ""]
        elif not any(cells):  # The first term has its sign in its own cell.
            cells += ["", _sum([(name, value)])]
        else:
            cells += ["{}-{}" if value < 0 else "{}+{}", _unsigned((name, value))]
    return " & ".join(cells[1:])


def _in_lines(terms: Sequence[Term], width: int) -> Iterator[str]:
    """Yield the sum of the nonzero terms in LaTeX, broken into lines of about `width` characters."""
    line: list[Term] = []
    continues = False
    for term in (term for term in terms if term[1]):
        if line and sum(map(_length, [*line, term])) > width:
            yield _sum(line, continues)
            line, continues = [], True
        line.append(term)
    yield _sum(line, continues)


def aligned(statement: Statement, width: int) -> str:
    """Return the problem and its remarks in LaTeX, for a page that is `width` characters wide.

    Each variable gets its own column if that fits. Otherwise long sums are broken into lines.
    """
    has_columns, lines = statement.width <= width and bool(statement.rows[0].terms), []
    room = width - _MARGINS - max(len(row.tag) for row in statement.rows)
    for k, row in enumerate(statement.rows):
        lead = {0: statement.sense, 1: "subject to"}.get(k, "")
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


def as_typed(model: Model) -> Statement:
    names = [variable.name for variable in model.variables] + ([""] if model.constant else [])
    rows = [Row([(name, model.objective.get(name, 0) if name else model.constant) for name in names])]
    for one in model.constraints:
        terms = [(name, one.terms.get(name, 0)) for name in names]
        rows.append(Row(terms, one.relation, [("", one.rhs), ("t", one.per_t)], tag=one.name))
    others = [one for one in model.variables if not one.is_binary]
    remarks = []
    for name, lower, upper in others:
        letters = symbol(name)
        if lower == upper:
            remarks.append(f"${letters} = {_number(lower)}$.")
        else:
            remarks.append(f"${letters}$ is an integer from ${_number(lower)}$ to ${_number(upper)}$.")
    if len(others) < len(model.variables):
        remarks.append(f"Every {'other ' if others else ''}variable is 0 or 1.")
    if model.stages:
        remarks.append(
            f"The problem is solved in stages, with $t = {', '.join(map(_number, model.stages))}$."
        )
    return Statement("maximise" if model.maximize else "minimise", rows, remarks)


def in_standard_form(form: StandardForm) -> Statement:
    """Return the standard form, with remarks that relate its variables and its objective to the user's own."""
    labels, rows = [column.label for column in form.columns[1:]], []
    for i, constraint in enumerate(form.constraints):
        terms = list(zip(labels, form.a[i, 1:].tolist(), strict=True))
        tag = f"constraint {constraint.label}" if constraint.label[0].isdigit() else constraint.label
        if constraint.factor != 1:
            tag += f", multiplied by {constraint.factor}"
        rows.append(Row(terms, "<=", [("", form.b[i]), ("t", form.d[i])], tag) if i else Row(terms))
    remarks = []
    if form.constraints[0].factor != 1 or form.offset:
        objective = _sum([("", form.offset), ("w", form.user_objective(1) - form.offset)])
        remarks.append(
            f"If $w$ is the sum that is minimised here, then the original objective is $z = {objective}$."
        )
    for name, lower, bits in integer_variables(form):
        remarks.append(f"The original variable is ${symbol(name)} = {_sum([('', lower), *bits])}$.")
    return Statement("minimise", rows, remarks)
