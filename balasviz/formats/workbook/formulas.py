"""A formula's text into steps for a stack machine, with its references looked up."""

import re
from collections.abc import Iterable, Iterator

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from balasviz.formats.workbook.arguments import with_intersections, with_stretched_sums
from balasviz.formats.workbook.book import Area, Book, Spot, Table, area_of
from balasviz.formats.workbook.program import Op
from balasviz.problem import limits
from balasviz.problem.errors import InputError

# How tightly each operator binds. In Excel, -2^2 is 4.
_BINDING = {
    ",": 0,
    **dict.fromkeys(["=", "<", ">", "<=", ">=", "<>"], 1),
    "&": 2,
    "+": 3,
    "-": 3,
    "*": 4,
    "/": 4,
    "^": 5,
}
_SIGN_BINDING = 6
_HIDE_THEIR_CELLS = ("OFFSET", "INDIRECT", "ANCHORARRAY", "LAMBDA", "LET")
_MOST_NAMES_DEEP = 20
_WORK_PER_CHARACTER = 4  # reading a formula is that much slower than adding a term
_SMALL_AREA = 20_000  # cells; in a larger range, only those that hold something count
_SHEET = r"'(?:[^']|'')+'|[^'!]*"
# Such as B2, Plan!B2:D2, Jan:Mar!B2 and Plan!B2:Plan!D2.
_REFERENCE = re.compile(
    rf"(?:(?P<sheet>{_SHEET})!)?(?P<cells>[^!:]+)(?::(?:(?P<end_sheet>{_SHEET})!)?(?P<end>[^!:]+))?"
)
# Google Sheets saves a formula that Excel lacks as text inside this call, which would hide its variables.
_FROM_GOOGLE_SHEETS = re.compile(r'(?i)IFERROR\(__xludf\.DUMMYFUNCTION\("((?:[^"]|"")*+)"\)')


def refusal(spot: Spot, cause: str) -> InputError:
    return InputError(f"{spot.sheet}!{spot} {cause}", spot.place)


class Formulas:
    """The formulas of a book. All work on them is counted here, against one limit."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._work = 0
        self._programs: dict[Spot, list[Op]] = {}

    def spend(self, work: int, spot: Spot) -> None:
        self._work += work
        if self._work > limits.MAX_FORMULA_WORK:
            raise InputError(f"at {spot.sheet}!{spot}, {limits.TOO_MUCH_FORMULA_WORK}", spot.place)

    def program(self, spot: Spot) -> list[Op]:
        """Empty for a cell with no formula."""
        if spot not in self._programs:
            cell = self.book.cell(spot)
            if not cell or not cell.formula:
                return []
            text, written_at, is_array = cell.formula
            if spot != written_at and not is_array:
                self.spend(2 * _WORK_PER_CHARACTER * len(text), spot)
                try:
                    text = Translator(f"={text}", str(written_at)).translate_formula(str(spot))[1:]
                except (TokenizerError, TranslatorError, IndexError, ValueError):
                    text = ""
            if is_array and spot != written_at:
                self._programs[spot] = self.program(written_at)
            else:
                program = with_stretched_sums(self.compile(text, spot))
                self._programs[spot] = with_intersections(
                    program, spot, is_array, self.book.is_from_libreoffice
                )
        return self._programs[spot]

    def areas(self, program: Iterable[Op]) -> list[Area]:
        return [op.area for op in program if op.area]

    def spots(self, area: Area, also: Iterable[Spot] = ()) -> list[Spot]:
        """Its cells. Of a whole column, only those that hold something, and those of `also`."""
        if area.height * area.width <= _SMALL_AREA:
            self.spend(area.height * area.width, area.first)
            return list(area.spots())
        known = {*self.book.cells(area.first.sheet), *also}
        self.spend(len(known), area.first)
        return sorted(filter(area.holds, known))

    def compile(self, text: str, spot: Spot, depth: int = 0) -> list[Op]:
        """Compile a formula that is used at `spot`. `depth` counts the defined names that have led to it."""
        if hidden := _FROM_GOOGLE_SHEETS.match(text):
            text = "GOOGLE_SHEETS_ONLY(" + hidden[1].replace('""', '"') + ")"
        self.spend(_WORK_PER_CHARACTER * (len(text) + 20), spot)
        try:
            program = list(self._in_postfix(Tokenizer(f"={text}").items, spot, depth))
        except (TokenizerError, IndexError, KeyError):
            program = []
        height = 0
        for op in program:
            height += 1 - op.arity
            if height < 1:
                break
        if height != 1:
            raise refusal(spot, f"has a formula that cannot be read: ={text[:60]}")
        return program

    def _in_postfix(self, tokens: list[Token], spot: Spot, depth: int) -> Iterator[Op]:
        """Dijkstra's shunting yard, which needs no recursion however deep the brackets go."""
        waiting: list[tuple[int, Op]] = []  # with how tightly each binds; an open bracket has -1
        wants_value = True

        def finished(binding: int) -> Iterator[Op]:
            while waiting and waiting[-1][0] >= binding:
                yield waiting.pop()[1]

        for token in tokens:
            if token.type == Token.OPERAND:
                yield from self._operand(token, spot, depth)
                wants_value = False
            elif token.subtype == Token.OPEN:
                waiting.append((-1, Op("call", _function(token, spot))))
                wants_value = True
            elif token.type == Token.SEP or token.subtype == Token.CLOSE:
                if wants_value:
                    yield Op("empty")
                yield from finished(0)
                call = waiting.pop()[1]
                call = call._replace(
                    arity=call.arity + 1, text=call.text + (";" if token.subtype == Token.ROW else "")
                )
                wants_value = token.type == Token.SEP
                if wants_value:
                    waiting.append((-1, call))
                elif token.type != Token.PAREN:
                    yield call
            elif token.type == Token.OP_PRE and token.value == "-":
                waiting.append((_SIGN_BINDING, Op("call", "negate", 1)))
            elif token.type == Token.OP_POST:
                yield from (Op("number", "100"), Op("call", "/", 2))
            elif token.type == Token.OP_IN:
                yield from finished(_BINDING[token.value])
                waiting.append((_BINDING[token.value], Op("call", token.value, 2)))
                wants_value = True
        yield from finished(0)
        if waiting:
            raise IndexError("a bracket is not closed")

    def _operand(self, token: Token, spot: Spot, depth: int) -> list[Op]:
        text: str = token.value
        if token.subtype == Token.NUMBER:
            return [Op("number", text)]
        if token.subtype == Token.TEXT:
            return [Op("text", text[1:-1].replace('""', '"'))]
        if token.subtype == Token.LOGICAL:
            return [Op("truth", text)]
        if token.subtype == Token.ERROR or text.endswith("#REF!"):
            return [Op("error", text)]
        if re.match(r"'?\[[0-9]+\]", text):  # no cell of another workbook is one of our variables
            return [Op("refused", "refers to another workbook. Copy that value into a cell of this one")]
        return self._reference(text, spot, depth)

    def _reference(self, text: str, spot: Spot, depth: int) -> list[Op]:
        if column := re.fullmatch(r"([^\[!]+)\[(.*)\]", text):
            table = self.book.tables.get(column[1].lower())
            if table and (area := _in_table(table, column[2].lower(), spot)):
                return [Op("area", area=area)]
        parts = _REFERENCE.fullmatch(text)
        sheets = self._sheets_named(parts["sheet"], parts["end_sheet"], spot) if parts else []
        if parts and sheets:
            cells = ":".join(filter(None, [parts["cells"], parts["end"]]))
            # A defined name is stored as if it were used in A1.
            if area := area_of(sheets[0], cells, moved_to=spot if depth else None):
                program = [Op("area", area=area)]
                for sheet in sheets[1:]:
                    same_cells = area._replace(first=area.first._replace(sheet=sheet))
                    program += [Op("area", area=same_cells), Op("call", ",", 2)]
                self.spend(len(program), spot)
                return program
            names = self.book.names
            meaning = names.get((sheets[0], cells.lower())) or names.get(("", cells.lower()))
            if meaning and len(sheets) == 1 and depth < _MOST_NAMES_DEEP:
                program = self.compile(meaning, spot, depth + 1)
                return [op._replace(in_named_formula=True) for op in program] if program[1:] else program
        raise refusal(spot, f"refers to {text[:60]}, which cannot be followed")

    def _sheets_named(self, start: str | None, end: str | None, spot: Spot) -> list[str]:
        """Return the sheets of a reference. Jan:Mar stands for those two and all that lie between them."""
        if not start:
            return [] if end else [spot.sheet]
        unquoted = (
            text.removeprefix("'").removesuffix("'").replace("''", "'") for text in (start, end) if text
        )
        named = [self.book.title_like(title) for text in unquoted for title in text.split(":")]
        if not all(named):
            return []
        places = [self.book.titles.index(title) for title in named if title]
        return self.book.titles[min(places) : max(places) + 1]


def _function(token: Token, spot: Spot) -> str:
    """Its name. An array in braces is '{', with a ';' for each row after the first."""
    name: str = token.value.upper().removesuffix("(").removeprefix("_XLFN.")
    if name in _HIDE_THEIR_CELLS or ":" in name:
        raise refusal(spot, f"uses {name}, which hides the cells that it reads. Refer to them directly")
    return name


def _in_table(table: Table, inside: str, spot: Spot) -> Area | None:
    """The range that Table[column] and its longer forms stand for."""
    parts = [re.sub("'(.)", r"\1", part) for part in re.findall(r"\[((?:'.|[^\[\]])*)\]", inside) or [inside]]
    columns = [part for part in parts if part and not part.startswith("#")] or table.columns
    if not set(columns) <= set(table.columns):
        return None
    left, right = table.columns.index(columns[0]), table.columns.index(columns[-1])
    body = table.area.height - table.header_rows - table.total_rows
    rows = {
        "#data": (table.header_rows, body),
        "#all": (0, table.area.height),
        "#headers": (0, 1),
        "#totals": (table.area.height - 1, 1),
        "#this row": (spot.row - table.area.first.row, 1),
    }
    wanted = [part for part in parts if part.startswith("#")] or ["#data"]
    if len(wanted) > 1 or wanted[0] not in rows:
        return None
    down, height = rows[wanted[0]]
    return Area(table.area.first.moved(down, left), height, right - left + 1)
