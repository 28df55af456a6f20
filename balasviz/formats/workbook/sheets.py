"""Choose a workbook's sheet, and the way to read it: by its saved model, by its formulas, or by its layout."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby

from openpyxl.utils.datetime import from_excel

from balasviz.formats.table.cells import Line, Sheet, relation_in
from balasviz.formats.table.figures import is_number
from balasviz.formats.table.layouts import read_table
from balasviz.formats.workbook.book import Book, Cell, Spot
from balasviz.formats.workbook.formulas import Formulas
from balasviz.formats.workbook.inferred import Guess
from balasviz.formats.workbook.opensolver import HIDDEN_SHEET, opensolver_names
from balasviz.formats.workbook.scalars import CannotFollow, Linear, Scalar
from balasviz.formats.workbook.solver import read_saved_model, saved_names
from balasviz.formats.workbook.values import Values
from balasviz.problem import limits
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, fault_of, some, suggestion


def read_workbook(data: bytes, wanted: str | None) -> Draft:
    book = Book(data)
    if wanted is None:
        sheet, draft, used = _first_problem(book)
    else:
        sheet = _find_sheet(book, wanted)
        draft, used = _read_sheet(book, sheet)
    if saved_names(book, sheet) == opensolver_names(book, sheet):
        used.add(HIDDEN_SHEET)
    if others := [title for title in book.titles if title not in used and book.has_content(title)]:
        hint = "" if wanted else " --sheet chooses another."
        draft.notice(f"The sheet {sheet} is read, and not {some(others, 12)}.{hint}")
    return draft


def _find_sheet(book: Book, wanted: str) -> str:
    if sheet := book.title_like(wanted):
        return sheet
    if sheet := {str(number): title for number, title in enumerate(book.titles, 1)}.get(wanted):
        return sheet
    raise InputError(
        f"--sheet: there is no sheet {wanted}. It has {some(book.titles, 12)}.{suggestion(wanted, book.titles)}"
    )


def _first_problem(book: Book) -> tuple[str, Draft, set[str]]:
    """A sheet on show comes before a hidden one, a saved model before a table, and a table before a list."""
    faults: list[InputError] = []
    for hidden in False, True:
        titles = [title for title in book.titles if (title in book.hidden) == hidden]
        if saved := [title for title in titles if saved_names(book, title)]:
            return saved[0], *_read_sheet(book, saved[0], hint=len(saved) > 1)
        with_relations, without, failed = _with_relations(book, titles, faults), [], []
        for title, has_relation in with_relations:
            if not has_relation:
                without.append(title)
                continue
            try:
                draft, used = _read_sheet(book, title)
            except InputError as error:
                failed.append((title, error))
                continue
            for other, fault in failed:
                draft.notice(
                    f"The sheet {other} has relations too, but cannot be read: {fault_of(fault).cause}."
                )
            return title, draft, used
        if failed:
            raise failed[0][1]
        for title in without:
            try:
                return title, *_read_sheet(book, title)
            except InputError as error:
                faults.append(error)
    raise faults[0] if faults else InputError("the workbook has no sheet with anything in it")


def _with_relations(book: Book, titles: list[str], faults: list[InputError]) -> Iterator[tuple[str, bool]]:
    """Each sheet that can be read and is not empty, and whether a cell of it holds a relation."""
    for title in titles:
        try:
            texts = {cell.text for cell in book.cells(title).values()}
        except InputError as error:
            faults.append(error)
        else:
            if texts:
                yield (
                    title,
                    any(relation_in(text) or relation_in(text.rstrip("0123456789. ")) for text in texts),
                )


def _read_sheet(book: Book, sheet: str, hint: bool = False) -> tuple[Draft, set[str]]:
    """The problem, and the sheets that had a part in it."""
    formulas = Formulas(book)
    try:
        if saved_names(book, sheet):
            model = read_saved_model(formulas, sheet)
            return model.finish(), model.sheets
        guess = Guess(formulas, sheet) if any(cell.formula for cell in book.cells(sheet).values()) else None
        if not guess or not guess.variables or not guess.is_sure:
            try:
                return _by_layout(formulas, sheet), {sheet}
            except InputError:
                if not guess or not guess.variables:
                    raise
        model = guess.model()
        return model.finish(), model.sheets
    except InputError as error:
        cause, place, _ = fault_of(error)
        if len(book.titles) > 1 and sheet not in cause:
            cause = f"on the sheet {sheet}, {cause}"
        raise InputError(f"{cause}. --sheet chooses another model" if hint else cause, place) from None


def _by_layout(formulas: Formulas, sheet: str) -> Draft:
    values = Values(formulas, variables=())
    draft = read_table(Sheet(_lines(values, sheet)))
    for notice in values.notices():
        draft.notice(notice)
    return draft


def _lines(values: Values, sheet: str) -> Iterator[Line]:
    """A sheet as the text of a table. A number is written as a fraction, so that no decimal mark is in doubt."""
    book, formulas = values.book, values.formulas
    cells = dict(book.cells(sheet))
    for area in book.merged[sheet]:
        first = cells.get(area.first)
        if first and (
            first.kind == "number" or is_number(first.text)
        ):  # it may be meant for each cell, or for one
            covered = Cell("text", f"merged with {area.first}")
            cells |= {spot: covered for spot in formulas.spots(area) if spot != area.first}
    for row, group in groupby(sorted(cells), key=lambda spot: spot.row):
        spots = list(group)
        if spots[-1].column > 2 * limits.MAX_VARIABLES:
            raise InputError(limits.TOO_MANY_VARIABLES, spots[-1].place)
        texts = [""] * spots[-1].column
        for spot in spots:
            texts[spot.column - 1] = _shown(cells[spot], spot, values)
        yield Line(row, texts, frozenset(spot.column - 1 for spot in spots if _adds_up(cells[spot])))


def _adds_up(cell: Cell) -> bool:
    return bool(cell.formula and cell.formula.text.upper().startswith("SUM") and ":" in cell.formula.text)


def _shown(cell: Cell, spot: Spot, values: Values) -> str:
    """What is no number shows as what it is, so that it is never taken for an empty cell."""
    if cell.formula and cell.kind == "number":
        with suppress(InputError):  # its stored value will do, if its formula cannot be followed
            return _as_text(values.of(spot), cell)
    try:
        if cell.kind == "number":
            return (
                cell.text
                if len(cell.text) < 15 and cell.text.isdigit()
                else _as_text(values.stored(cell, spot), cell)
            )
        if cell.kind == "date":
            return str(from_excel(float(cell.text)))
        if cell.kind != "none":
            return cell.text
        return _as_text(values.of(spot), cell)
    except (ValueError, OverflowError):
        return _as_text(None, cell)


def _as_text(value: Scalar, cell: Cell) -> str:
    if value is None or isinstance(value, CannotFollow | Linear):
        return f"={cell.formula.text if cell.formula else cell.text}"
    return str(value)
