"""Is the last column before the relations a variable, or does it hold each row's total?"""

from collections.abc import Sequence
from operator import add

from balasviz.formats.table.cells import Line, Sheet
from balasviz.formats.table.figures import is_number
from balasviz.formats.table.labels import MAYBE_TOTALS, TOTALS

_MOST_TRIED = 14  # variables, whose every combination is added up


def judge_last_column(
    sheet: Sheet,
    columns: list[int],
    header: Line | None,
    objective: Line,
    rows: list[Line],
    others: list[Line],
) -> tuple[bool, str]:
    """Whether it holds totals, and what to say. `others` are the lines that may hold a solution."""
    *variables, last = columns
    title = header.cell(last) if header else ""
    letter = objective.address(last).rstrip("0123456789")
    name = f"{letter} ({title})" if title else letter
    as_totals = True, f"Column {name} is taken for the rows' totals, not for a variable."
    if (header and not title) or TOTALS.fullmatch(title) or all(last in row.sums for row in rows):
        return as_totals
    if header and title.rstrip("0123456789") == header.cell(variables[-1]).rstrip("0123456789"):
        return False, ""
    all_zero = all(line.cell(last) == "0" for line in rows) and objective.cell(last) in ("", "0")
    if (header and all_zero) or any(_sums_to_last(sheet, line, columns, rows) for line in others):
        return as_totals
    filled = all(row.cell(last) for row in rows)
    lines = [objective, *rows] if objective.cell(last) else rows
    could_be = (
        filled
        and len(title) > 1
        and (len(variables) > _MOST_TRIED or _some_plan_gives_last(sheet, columns, lines))
    )
    if could_be and MAYBE_TOTALS.fullmatch(title):
        return as_totals
    if could_be or not objective.cell(last) or MAYBE_TOTALS.fullmatch(title):
        return False, f"Column {name} is read as a variable. If it holds totals, name it Total."
    return False, ""


def _sums_to_last(sheet: Sheet, values: Line, columns: list[int], rows: list[Line]) -> bool:
    *variables, last = columns
    if values.cell(last) or not all(is_number(values.cell(k)) for k in variables):
        return False
    number = sheet.number
    return all(
        sum(number(row, k) * number(values, k) for k in variables) == number(row, last) for row in rows
    )


def _some_plan_gives_last(sheet: Sheet, columns: list[int], lines: Sequence[Line]) -> bool:
    *variables, last = ([sheet.number(line, k) for line in lines[:6]] for k in columns)
    sums = {(0,) * len(last)}
    for column in variables:
        sums |= {tuple(map(add, total, column)) for total in sums}
    return tuple(last) in sums
