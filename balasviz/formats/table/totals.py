"""Decide whether the last column before the relations is a variable, or holds each constraint's total."""

from collections.abc import Sequence
from operator import add

from balasviz.formats.table.cells import Line, Sheet
from balasviz.formats.table.labels import MAYBE_TOTALS, TOTALS
from balasviz.formats.table.number_reader import is_number

_MAX_VARIABLES_TRIED = 14  # With more variables, it takes too long to try every combination.


def classify_last_column(
    sheet: Sheet,
    columns: list[int],
    header: Line | None,
    objective: Line,
    rows: list[Line],
    others: list[Line],
) -> tuple[bool, str]:
    """Return whether the last of `columns` holds totals and not a variable, and a notice (or "") to say so.

    `rows` are the constraints, and `others` are the lines that may hold a solution.
    """
    *variables, last = columns
    title = header.cell(last) if header else ""
    letter = objective.address(last).rstrip("0123456789")
    name = f"{letter} ({title})" if title else letter
    as_totals = True, f"Column {name} is taken for the rows' totals, not for a variable."
    if (header and not title) or TOTALS.fullmatch(title) or all(last in row.sums for row in rows):
        return as_totals
    if header and title.rstrip("0123456789") == header.cell(variables[-1]).rstrip("0123456789"):
        return False, ""  # The title continues a series such as x1, x2.
    all_zero = all(line.cell(last) == "0" for line in rows) and objective.cell(last) in ("", "0")
    if (header and all_zero) or any(_solution_gives_last(sheet, line, columns, rows) for line in others):
        return as_totals
    lines = [objective, *rows] if objective.cell(last) else rows
    could_be_totals = len(title) > 1 and all(row.cell(last) for row in rows)
    if could_be_totals and len(variables) <= _MAX_VARIABLES_TRIED:
        could_be_totals = _some_combination_gives_last(sheet, columns, lines)
    if could_be_totals and MAYBE_TOTALS.fullmatch(title):
        return as_totals
    if could_be_totals or not objective.cell(last) or MAYBE_TOTALS.fullmatch(title):
        return False, f"Column {name} is read as a variable. If it holds totals, name it Total."
    return False, ""


def _solution_gives_last(sheet: Sheet, solution: Line, columns: list[int], rows: list[Line]) -> bool:
    """Return whether each row's last column equals its other columns times the values in the line `solution`."""
    *variables, last = columns
    if solution.cell(last) or not all(is_number(solution.cell(k)) for k in variables):
        return False
    totals = (sum(sheet.number(row, k) * sheet.number(solution, k) for k in variables) for row in rows)
    return all(total == sheet.number(row, last) for total, row in zip(totals, rows, strict=True))


def _some_combination_gives_last(sheet: Sheet, columns: list[int], lines: Sequence[Line]) -> bool:
    """Return whether the last column is the sum of some of the other columns, in the first six lines."""
    *variables, last = ([sheet.number(line, k) for line in lines[:6]] for k in columns)
    sums = {(0,) * len(last)}
    for column in variables:
        sums |= {tuple(map(add, total, column)) for total in sums}
    return tuple(last) in sums
