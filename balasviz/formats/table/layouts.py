"""Tell how a table is laid out, and read it."""

from balasviz.formats.table.across import read_across
from balasviz.formats.table.cells import Line, Sheet
from balasviz.formats.table.down import read_down
from balasviz.formats.table.figures import is_number
from balasviz.problem import limits
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError

_GRID = (
    "relations stand both beside the rows and under the columns, as they do around a grid of variables. "
    "Only formulas can say what such a grid means, so open the workbook (.xlsx) that has them"
)


def read_table(sheet: Sheet) -> Draft:
    beside: list[Line] = []  # the lines whose relation follows numbers
    under: list[Line] = []  # those that hold the relations of columns
    for line in sheet.lines:
        if columns := sheet.relation_columns(line):
            if any(map(is_number, reversed(line.cells[: columns[0]]))):
                beside.append(line)
            elif len(columns) > 1:
                under.append(line)
    if len(beside) > limits.MAX_ROWS:
        raise InputError(limits.TOO_MANY_ROWS)
    if beside and under:
        raise InputError(_GRID, under[0].place(sheet.relation_columns(under[0])[0]))
    draft = (None if beside else read_down(sheet)) or read_across(sheet)
    for notice in sheet.figures.guesses.values():
        draft.notice(notice)
    return draft
