"""Read the cells and defined names of an .xlsx file.

openpyxl gives a cell's formula or its stored value, but not both, and would read every sheet twice. Here a sheet is
read once, and only when it is needed, so that an unrelated sheet costs nothing.
"""

import io
import posixpath
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, fromstring
from zipfile import BadZipFile, ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string as column_number

from balasviz.formats.decode import tidy_text
from balasviz.formats.table.cells import address
from balasviz.problem import limits
from balasviz.problem.errors import InputError, Place

LAST_ROW, LAST_COLUMN = 2**20, 2**14
_MAX_FULL_PARTS = 3  # The limit on size is for one sheet. All parts together may be this many times it.
_CORNER = re.compile(
    r"(?:(?P<fixed_column>\$)?(?P<column>[A-Za-z]{1,3}))?(?:(?P<fixed_row>\$)?(?P<row>[0-9]{1,7}))?"
)
_READ_ERRORS = (BadZipFile, zlib.error, ParseError, EOFError, OSError, RuntimeError, LookupError, ValueError)


class CellRef(NamedTuple):
    """The position of a cell. Rows and columns count from 1."""

    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        return address(self.place)

    @property
    def place(self) -> Place:
        return Place(self.row, self.column)

    def moved(self, down: int, right: int) -> "CellRef":
        return CellRef(self.sheet, self.row + down, self.column + right)


class Area(NamedTuple):
    """A rectangular range of cells. `first` is its top left cell."""

    first: CellRef
    height: int
    width: int

    def __str__(self) -> str:
        last = self.first.moved(self.height - 1, self.width - 1)
        return str(last) if last == self.first else f"{self.first}:{last}"

    def refs(self) -> Iterator[CellRef]:
        rows, columns = range(self.height), range(self.width)
        return (self.first.moved(down, right) for down in rows for right in columns)

    def contains(self, ref: CellRef) -> bool:
        down, right = ref.row - self.first.row, ref.column - self.first.column
        return ref.sheet == self.first.sheet and 0 <= down < self.height and 0 <= right < self.width


def area_of(sheet: str, text: str, moved_to: CellRef | None = None) -> Area | None:
    """Return the range that B2, $B$2:$E$4, B:B or 2:2 stands for, or None if the text is not a range.

    With `moved_to`, the parts that have no $ move as if the reference were copied from A1 to that cell.
    """
    corners = [_CORNER.fullmatch(part) for part in text.split(":")]
    first, last = corners[0], corners[-1]
    if len(corners) > 2 or not first or not last:
        return None
    shape = bool(first["column"]), bool(first["row"])
    if shape != (bool(last["column"]), bool(last["row"])) or not (all(shape) or (any(shape) and corners[1:])):
        return None
    rows = [int(first["row"] or 1), int(last["row"] or LAST_ROW)]
    columns = [column_number(first["column"] or "A"), column_number(last["column"] or "XFD")]
    if min(rows) < 1 or max(columns) > LAST_COLUMN or max(rows) > LAST_ROW:
        return None
    # A reference that moves off the sheet comes back on the other side.
    for k, corner in enumerate([first, last]):
        if moved_to and corner["row"] and not corner["fixed_row"]:
            rows[k] = (rows[k] + moved_to.row - 2) % LAST_ROW + 1
        if moved_to and corner["column"] and not corner["fixed_column"]:
            columns[k] = (columns[k] + moved_to.column - 2) % LAST_COLUMN + 1
    top, left = min(rows), min(columns)
    return Area(CellRef(sheet, top, left), max(rows) - top + 1, max(columns) - left + 1)


def blocks(refs: Iterable[CellRef]) -> list[Area]:
    """Group cells into rectangles, and return the rectangles in reading order."""
    areas: list[Area] = []
    # This maps (the cell below a rectangle's bottom left corner, its width) to its index in `areas`.
    ending: dict[tuple[CellRef, int], int] = {}
    # Neighbours in a row have the same key, because each is moved left by its index.
    for _, group in groupby(enumerate(sorted(refs)), lambda pair: pair[1].moved(0, -pair[0])):
        run = [ref for _, ref in group]
        k = ending.pop((run[0], len(run)), len(areas))
        if k == len(areas):
            areas.append(Area(run[0], 0, len(run)))
        areas[k] = areas[k]._replace(height=areas[k].height + 1)
        ending[run[0].moved(1, 0), len(run)] = k
    return areas


def unquote_title(text: str) -> str:
    """Return a sheet's title without the quotes that a formula puts around it: 'Jo''s plan' becomes Jo's plan."""
    return text.removeprefix("'").removesuffix("'").replace("''", "'")


class Formula(NamedTuple):
    text: str
    written_at: CellRef  # A shared formula or an array formula is written once for a whole range.
    is_array: bool = False


class Cell(NamedTuple):
    kind: str  # The stored value is a "number", "text", "truth", "error" or "date", or there is "none".
    text: str
    formula: Formula | None = None
    typed_text: str = ""  # This keeps any spaces that `text` lost: to a formula, "red " is not "red".

    @property
    def stores_zero(self) -> bool:
        return self.kind == "number" and not self.text.strip("0.")


class Table(NamedTuple):
    """An Excel table: a range whose columns a formula can refer to by name."""

    area: Area
    columns: list[str]
    header_rows: int
    total_rows: int


class Book:
    """An .xlsx file, which is a zip archive of XML parts. Each sheet is read when it is first needed."""

    def __init__(self, data: bytes) -> None:
        self._bytes_unpacked = 0
        self._cells: dict[str, dict[CellRef, Cell]] = {}
        self.merged: dict[str, list[Area]] = {}
        # Every formula on these sheets stores 0 or nothing, as in a file written by XlsxWriter.
        self.never_calculated: set[str] = set()
        with _refusing_unreadable():
            self._archive = ZipFile(io.BytesIO(data))
            if "content.xml" in self._archive.namelist():
                cause = (
                    "this is an OpenDocument file, such as .ods, which balasviz cannot read. Save it as "
                    ".xlsx, and give balasviz that file"
                )
                raise InputError(cause)
            main = next(path for kind, path in self._links("").values() if kind == "officeDocument")
            root, links = self._xml(main), self._links(main)
            sheets = root.findall("{*}sheets/{*}sheet")
            titles = [sheet.attrib["name"] for sheet in sheets]
            self._paths: dict[str, str] = {}  # This maps each worksheet's title to its part of the archive.
            self.hidden: set[str] = set()
            for title, sheet in zip(titles, sheets, strict=True):
                kind, path = links[next(value for key, value in sheet.items() if key.endswith("}id"))]
                if kind == "worksheet":
                    self._paths[title] = path
                if sheet.get("state", "visible") != "visible":
                    self.hidden.add(title)
            self.titles = list(self._paths)
            self._part_paths = dict(links.values())
            # If True, the stored values of formulas may be out of date, or may never have been calculated.
            self.needs_calculating = any(
                element.get("fullCalcOnLoad") in ("1", "true") or element.get("calcMode") == "manual"
                for element in root.iterfind("{*}calcPr")
            )
            # This maps (a sheet, or "" for the whole workbook; a defined name in lower case) to a formula.
            self.names: dict[tuple[str, str], str] = {}
            for name in root.iterfind("{*}definedNames/{*}definedName"):
                scope = titles[int(name.attrib["localSheetId"])] if name.get("localSheetId") else ""
                self.names[scope, name.attrib["name"].lower()] = (name.text or "").removeprefix("=")

    @cached_property
    def is_from_libreoffice(self) -> bool:
        try:
            return self._xml("docProps/app.xml").findtext("{*}Application", "").startswith("LibreOffice")
        except _READ_ERRORS:
            return False

    def find_title(self, text: str) -> str | None:
        return next((title for title in self._paths if title.lower() == text.lower()), None)

    def cell(self, ref: CellRef) -> Cell | None:
        return self.cells(ref.sheet).get(ref)

    def cells(self, sheet: str) -> dict[CellRef, Cell]:
        if sheet not in self._cells:
            with _refusing_unreadable():
                self._cells[sheet] = self._read_sheet(sheet)
        return self._cells[sheet]

    def has_content(self, sheet: str) -> bool:
        """Return whether the sheet's first megabyte holds a value or a formula. A damaged sheet counts as filled."""
        try:
            with self._archive.open(self._paths[sheet]) as part:
                return bool(re.search(rb"<(?:\w+:)?(?:v|is|f)[ >]", part.read(1_000_000)))
        except _READ_ERRORS:
            return True

    @cached_property
    def tables(self) -> dict[str, Table]:
        tables = {}
        with _refusing_unreadable():
            for sheet, path in self._paths.items():
                for root in (self._xml(part) for kind, part in self._links(path).values() if kind == "table"):
                    if area := area_of(sheet, root.attrib["ref"]):
                        columns = [tag.attrib["name"].lower() for tag in root.iterfind(".//{*}tableColumn")]
                        heads, totals = int(root.get("headerRowCount", 1)), int(root.get("totalsRowCount", 0))
                        tables[root.attrib["displayName"].lower()] = Table(area, columns, heads, totals)
        return tables

    def _xml(self, path: str) -> Element:
        size = self._archive.getinfo(path).file_size
        limits.check_size(size)
        limits.check_size((self._bytes_unpacked + size) // _MAX_FULL_PARTS)
        self._bytes_unpacked += size
        data = self._archive.read(path)
        if b"<!ENTITY" in data:  # No workbook has entities, and they can expand without end.
            raise ValueError("it defines XML entities")
        return fromstring(data)

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """Return the parts of the archive that the part at `path` refers to, as a map from id to (kind, path)."""
        folder, name = posixpath.split(path)
        index = posixpath.join(folder, "_rels", f"{name}.rels")
        links = self._xml(index) if index in self._archive.namelist() else ()
        parts = {}
        for link in links:
            key, kind = link.attrib["Id"], link.attrib["Type"].rpartition("/")[2]
            parts[key] = kind, posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        return parts

    @cached_property
    def _strings(self) -> list[str]:
        return list(map(_text_of, self._xml(self._part_paths["sharedStrings"])))

    @cached_property
    def _date_styles(self) -> set[str]:
        """Return the styles that show a number as a date. Excel turns a typed 1/2 into such a date."""
        if "styles" not in self._part_paths:
            return set()
        root = self._xml(self._part_paths["styles"])
        formats = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        formats |= {tag.attrib["numFmtId"]: tag.attrib["formatCode"] for tag in root.iterfind("{*}numFmts/*")}
        codes = (formats.get(style.get("numFmtId", "0"), "") for style in root.iterfind("{*}cellXfs/*"))
        return {str(number) for number, code in enumerate(codes) if is_date_format(code)}

    def _read_sheet(self, sheet: str) -> dict[CellRef, Cell]:
        """Return the sheet's cells that hold a value or a formula, and fill in `merged` and `never_calculated`."""
        root = self._xml(self._paths[sheet])
        prefix = root.tag.removesuffix("worksheet")
        cells: dict[CellRef, Cell] = {}
        shared: dict[str, Formula] = {}
        arrays: list[tuple[Area, Formula]] = []
        row = 0
        for line in root.iterfind(f"{prefix}sheetData/{prefix}row"):
            row, column = int(line.get("r", row + 1)), 0
            for element in line:
                written = element.get("r")
                column = column_number(written.rstrip("0123456789")) if written else column + 1
                if not len(element):
                    continue
                ref, formula = CellRef(sheet, row, column), None
                if (source := element.find(f"{prefix}f")) is not None:
                    formula = Formula(source.text or "", ref, source.get("t") == "array")
                    if source.get("t") == "shared":
                        formula = shared.setdefault(source.attrib["si"], formula)
                    elif formula.is_array and (area := area_of(sheet, source.get("ref", ""))):
                        arrays.append((area, formula))
                kind, typed = self._stored_value(element, prefix)
                text = " ".join(typed.split()) if kind == "text" else typed
                if text or formula:
                    cells[ref] = Cell(kind, text, formula, "" if typed == text else typed)
        if sum(area.height * area.width for area, _ in arrays) > limits.MAX_FORMULA_WORK // 10:
            raise InputError(limits.TOO_MUCH_FORMULA_WORK)
        for area, formula in arrays:  # The file has an array formula only in the first cell of its range.
            for ref in area.refs():
                cells[ref] = cells.get(ref, Cell("none", ""))._replace(formula=formula)
        merges = (area_of(sheet, tag.get("ref", "")) for tag in root.iterfind(f"{prefix}mergeCells/*"))
        self.merged[sheet] = [area for area in merges if area]
        if all(cell.stores_zero or not cell.text for cell in cells.values() if cell.formula):
            self.never_calculated.add(sheet)
        return cells

    def _stored_value(self, element: Element, prefix: str) -> tuple[str, str]:
        """Return the kind and the text of the value in a cell's XML element. `prefix` is the XML namespace."""
        kind, value = element.get("t", "n"), element.findtext(f"{prefix}v")
        if kind == "n" and value:
            return "date" if element.get("s") in self._date_styles else "number", value
        if kind == "inlineStr":
            return "text", "".join(map(_text_of, element.iterfind(f"{prefix}is")))
        if kind == "s" and value:
            return "text", self._strings[int(value)]
        if kind == "str" and value is not None:
            return "text", tidy_text(value)
        if kind == "b" and value:
            return "truth", "FALSE" if value == "0" else "TRUE"
        return ("error", value) if value else ("none", "")


def _text_of(element: Element) -> str:
    """Return the text of an XML string, joining its runs of different fonts and leaving out phonetic guides."""
    parts = [part for part in element if not part.tag.endswith("}rPh")]
    runs = (part if part.tag.endswith("}t") else part.find("{*}t") for part in parts)
    return tidy_text("".join(run.text or "" for run in runs if run is not None))


@contextmanager
def _refusing_unreadable() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_READ_ERRORS, StopIteration) as error:
        reason = str(error) or "it has no sheets"
        cause = (
            f"this file cannot be read as an .xlsx workbook ({reason}). Open it in your spreadsheet "
            "program, and save it again as .xlsx or CSV"
        )
        raise InputError(cause) from None
