"""Choose a workbook's sheet, and read it by its saved model, by its formulas or by its layout."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby

from openpyxl.utils.datetime import from_excel

from balasviz.formats.table.cells import Line, Sheet, relation_in
from balasviz.formats.table.layouts import read_table
from balasviz.formats.table.number_reader import is_number
from balasviz.formats.workbook.book import Book, Cell, CellRef
from balasviz.formats.workbook.formulas import Formulas
from balasviz.formats.workbook.inferred import ModelFinder
from balasviz.formats.workbook.opensolver import HIDDEN_SHEET, opensolver_names
from balasviz.formats.workbook.scalars import FormulaError, Linear, Scalar
from balasviz.formats.workbook.solver import SavedModelReader, saved_names
from balasviz.formats.workbook.values import CellValues
from balasviz.problem import limits
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, fault_of, list_in_words, suggestion


def read_workbook(data: bytes, wanted: str | None) -> Draft:
    """Read the problem on the sheet `wanted`, or on the most promising sheet if `wanted` is None."""
    book = Book(data)
    if wanted is None:
        sheet, draft, used = _first_problem(book)
    else:
        sheet = _find_sheet(book, wanted)
        draft, used = _read_sheet(book, sheet)
    if saved_names(book, sheet) == opensolver_names(book, sheet):
        used.add(HIDDEN_SHEET)
    if others := [title for title in book.titles if title not in used and book.has_content(title)]:
        hint = "" if wanted else " To read another sheet, use --sheet with its name."
        draft.notice(
            f"The problem is read from the sheet {sheet}, and not from {list_in_words(others, 12)}.{hint}"
        )
    return draft


def _find_sheet(book: Book, wanted: str) -> str:
    by_number = {str(number): title for number, title in enumerate(book.titles, 1)}
    if sheet := book.find_title(wanted) or by_number.get(wanted):
        return sheet
    titles, hint = list_in_words(book.titles, 12), suggestion(wanted, book.titles)
    raise InputError(f"--sheet: there is no sheet {wanted} in this workbook. Choose from {titles}.{hint}")


def _first_problem(book: Book) -> tuple[str, Draft, set[str]]:
    """Return the first sheet that holds a problem, its draft, and the sheets that were read for it.

    Visible sheets are tried before hidden ones. Among each, a saved model comes first, then a sheet with relations.
    """
    errors: list[InputError] = []
    for hidden in False, True:
        titles = [title for title in book.titles if (title in book.hidden) == hidden]
        if saved := [title for title in titles if saved_names(book, title)]:
            return saved[0], *_read_sheet(book, saved[0], hint=len(saved) > 1)
        without, failed = [], []
        for title, has_relation in _readable_sheets(book, titles, errors):
            if not has_relation:
                without.append(title)
                continue
            try:
                draft, used = _read_sheet(book, title)
            except InputError as error:
                failed.append((title, error))
                continue
            for other, failure in failed:
                cause = fault_of(failure).cause
                draft.notice(
                    f"The sheet {other} also seems to hold constraints, but it cannot be read: {cause}."
                )
            return title, draft, used
        if failed:
            raise failed[0][1]
        for title in without:
            try:
                return title, *_read_sheet(book, title)
            except InputError as error:
                errors.append(error)
    raise (
        errors[0]
        if errors
        else InputError(
            "every sheet of this workbook is empty. Check that you saved the workbook after entering the "
            "problem"
        )
    )


def _readable_sheets(book: Book, titles: list[str], errors: list[InputError]) -> Iterator[tuple[str, bool]]:
    """Yield each non-empty sheet, and whether it holds a relation. Append any error in reading to `errors`."""
    for title in titles:
        try:
            texts = {cell.text for cell in book.cells(title).values()}
        except InputError as error:
            errors.append(error)
            continue
        if texts:
            yield title, any(relation_in(text) or relation_in(text.rstrip("0123456789. ")) for text in texts)


def _read_sheet(book: Book, sheet: str, hint: bool = False) -> tuple[Draft, set[str]]:
    """Return a sheet's problem, and the sheets that were read for it. With `hint`, an error suggests --sheet."""
    formulas = Formulas(book)
    try:
        if saved_names(book, sheet):
            return SavedModelReader(formulas, sheet).read().finish()
        has_formulas = any(cell.formula for cell in book.cells(sheet).values())
        finder = ModelFinder(formulas, sheet) if has_formulas else None
        if not finder or not finder.variables or not finder.is_sure:
            try:
                return _read_as_table(formulas, sheet), {sheet}
            except InputError:
                if not finder or not finder.variables:
                    raise
        return finder.build_model().finish()
    except InputError as error:
        cause, place, _ = fault_of(error)
        if len(book.titles) > 1 and sheet not in cause:
            cause = f"on the sheet {sheet}, {cause}"
        raise InputError(
            f"{cause}. To read the model on another sheet, use --sheet with that sheet's name"
            if hint
            else cause,
            place,
        ) from None


def _read_as_table(formulas: Formulas, sheet: str) -> Draft:
    values = CellValues(formulas, variables=())
    draft = read_table(Sheet(_lines(values, sheet)))
    values.add_notices(draft)
    return draft


def _lines(values: CellValues, sheet: str) -> Iterator[Line]:
    """Yield a sheet's rows as lines of text. A number is written as a fraction, so no decimal mark is in doubt."""
    book, formulas = values.book, values.formulas
    cells = dict(book.cells(sheet))
    for area in book.merged[sheet]:
        first = cells.get(area.first)
        # A merged number may be meant for each cell or for only one, so the other cells are not left empty.
        if first and (first.kind == "number" or is_number(first.text)):
            covered = Cell("text", f"merged with {area.first}")
            cells |= {ref: covered for ref in formulas.refs(area) if ref != area.first}
    for row, group in groupby(sorted(cells), key=lambda ref: ref.row):
        refs = list(group)
        if refs[-1].column > 2 * limits.MAX_VARIABLES:
            raise InputError(limits.TOO_MANY_VARIABLES, refs[-1].place)
        texts = [""] * refs[-1].column
        for ref in refs:
            texts[ref.column - 1] = _cell_text(cells[ref], ref, values)
        yield Line(row, texts, frozenset(ref.column - 1 for ref in refs if _sums_a_range(cells[ref])))


def _sums_a_range(cell: Cell) -> bool:
    return bool(cell.formula and cell.formula.text.upper().startswith("SUM") and ":" in cell.formula.text)


def _cell_text(cell: Cell, ref: CellRef, values: CellValues) -> str:
    """Return a cell as a table's text. A value that cannot be found becomes "=formula", so it never looks empty."""
    if cell.formula and cell.kind == "number":
        with suppress(InputError):  # If the formula cannot be followed, its stored value is used.
            return _as_text(values.of(ref), cell)
    try:
        if cell.kind == "number":
            is_short_integer = len(cell.text) < 15 and cell.text.isdigit()
            return cell.text if is_short_integer else _as_text(values.stored(cell, ref), cell)
        if cell.kind == "date":
            return str(from_excel(float(cell.text)))
        return _as_text(values.of(ref), cell) if cell.kind == "none" else cell.text
    except (ValueError, OverflowError):
        return _as_text(None, cell)


def _as_text(value: Scalar, cell: Cell) -> str:
    if value is None or isinstance(value, FormulaError | Linear):
        return f"={cell.formula.text if cell.formula else cell.text}"
    return str(value)
