"""Detect how a table is laid out, and read it."""

from contextlib import suppress
from itertools import pairwise

from balasviz.formats.table.across import AcrossReader
from balasviz.formats.table.cells import Line, Sheet, states_an_amount
from balasviz.formats.table.item_list import read_item_list
from balasviz.formats.table.labels import limit_in
from balasviz.formats.table.number_reader import is_number
from balasviz.formats.tokens import quote
from balasviz.problem import limits
from balasviz.problem.advice import TABLE
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError

_MAX_ROWS_TO_TRANSPOSE = 50
_GRID = (
    "this table has <=, >= or = both beside its rows and under its columns, so it seems to be a grid "
    "with a variable in each cell. balasviz needs the spreadsheet's formulas to read such a grid. Give "
    "it the .xlsx workbook with those formulas"
)


def _read_items(sheet: Sheet) -> Draft | None:
    """Read a list of items that runs down the rows, or else across the columns. Return None if it is neither."""
    first_error = None
    try:
        if draft := read_item_list(sheet):
            return draft
    except InputError as error:
        first_error = error
    if sheet.lines and sheet.lines[-1].number <= _MAX_ROWS_TO_TRANSPOSE:
        with suppress(InputError):
            if draft := read_item_list(transposed := sheet.transposed()):
                sheet.number_reader.notices |= transposed.number_reader.notices
                return draft
    if first_error:
        raise first_error
    for line in sheet.lines:
        for k, cell in enumerate(line.cells):
            amount = line.cell(k + 1)
            if limit_in(cell) and states_an_amount(amount):
                raise InputError(
                    f"this cell must hold only a number, but it holds {quote(amount)}. Remove the unit or "
                    "the other words. For example, write 10 and not 10 kg",
                    line.place(k + 1),
                )
    return None


def _title(sheet: Sheet) -> str:
    """Return the text of the first rows, if each has a single filled cell or is a comment that starts with #."""
    title = []
    for line, below in pairwise(sheet.lines):
        cells = list(filter(None, line.cells))
        # A row such as "# item,weight,value" holds headings, and so is as long as the row below it.
        is_comment = cells[0].startswith("# ") and len(line.cells) != len(below.cells)
        if len(cells) > 1 and not is_comment:
            break
        title.append(", ".join(cells).lstrip("#"))
    return "\n".join(title)


def read_table(sheet: Sheet) -> Draft:
    """Read a table as a list of items if no relation follows numbers, and otherwise with its variables across."""
    beside: list[Line] = []  # In these lines, a relation follows numbers.
    under: list[Line] = []  # These lines hold the relations of several columns.
    for line in sheet.lines:
        if columns := sheet.relation_columns(line):
            if any(map(is_number, reversed(line.cells[: columns[0]]))):
                beside.append(line)
            elif len(columns) > 1:
                under.append(line)
    if len(beside) > limits.MAX_CONSTRAINTS:
        raise InputError(limits.TOO_MANY_CONSTRAINTS)
    if beside and under:
        raise InputError(_GRID, under[0].place(sheet.relation_columns(under[0])[0]))
    draft = (None if beside else _read_items(sheet)) or AcrossReader(sheet).read()
    draft.advice, draft.title = TABLE, _title(sheet)
    draft.notice(*sheet.number_reader.notices.values())
    return draft
