"""Tell how a table is laid out, and read it."""

from contextlib import suppress

from balasviz.formats.table.across import read_across
from balasviz.formats.table.cells import Line, Sheet, states_an_amount
from balasviz.formats.table.down import read_down
from balasviz.formats.table.figures import is_number
from balasviz.formats.table.labels import limit_in
from balasviz.formats.tokens import quote
from balasviz.problem import limits
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError

_MOST_TURNED = 50  # rows
_GRID = (
    "relations stand both beside the rows and under the columns, as they do around a grid of variables. "
    "Only formulas can say what such a grid means, so open the workbook (.xlsx) that has them"
)


def _read_items(sheet: Sheet) -> Draft | None:
    """A list of items, down the rows or else across the columns. The first fault is the one to report."""
    fault = None
    try:
        if draft := read_down(sheet):
            return draft
    except InputError as error:
        fault = error
    if sheet.lines and sheet.lines[-1].number <= _MOST_TURNED:
        with suppress(InputError):
            if draft := read_down(turned := sheet.turned()):
                sheet.figures.guesses |= turned.figures.guesses
                return draft
    if fault:
        raise fault
    for line in sheet.lines:
        for k, cell in enumerate(line.cells):
            if limit_in(cell) and states_an_amount(line.cell(k + 1)):
                raise InputError(
                    f"expected a number with no unit, found {quote(line.cell(k + 1))}", line.place(k + 1)
                )
    return None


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
    draft = (None if beside else _read_items(sheet)) or read_across(sheet)
    for notice in sheet.figures.guesses.values():
        draft.notice(notice)
    return draft
