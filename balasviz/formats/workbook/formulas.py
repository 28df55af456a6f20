"""Compile a formula's text into a program for a stack machine, with its references resolved."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from balasviz.formats.workbook.book import Area, Book, CellRef, Table, area_of, unquote_title
from balasviz.formats.workbook.program import Op, areas_in, with_intersections, with_stretched_sums
from balasviz.problem import limits
from balasviz.problem.errors import InputError

# An operator with a higher number binds more tightly. In Excel, -2^2 is 4.
_PRECEDENCE = {",": 0, "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}
_PRECEDENCE |= dict.fromkeys(["=", "<", ">", "<=", ">=", "<>"], 1)
_SIGN_PRECEDENCE = 6
_OPEN_BRACKET = -1  # This is lower than any operator's precedence.
_HIDE_THEIR_CELLS = ("OFFSET", "INDIRECT", "ANCHORARRAY", "LAMBDA", "LET")
_MAX_NAME_DEPTH = 20
_WORK_PER_CHARACTER = 4  # Reading one character of a formula takes as long as adding this many terms.
_SMALL_AREA = 20_000  # In a range of more cells than this, the empty cells are skipped.
_SHEET = r"'(?:[^']|'')+'|[^'!]*"
# Examples are B2, Plan!B2:D2, Jan:Mar!B2 and Plan!B2:Plan!D2.
_REFERENCE = re.compile(
    rf"(?:(?P<sheet>{_SHEET})!)?(?P<cells>[^!:]+)(?::(?:(?P<end_sheet>{_SHEET})!)?(?P<end>[^!:]+))?"
)
# Google Sheets saves a formula that Excel lacks as text inside this call, which would hide its variables.
_FROM_GOOGLE_SHEETS = re.compile(r'(?i)IFERROR\(__xludf\.DUMMYFUNCTION\("((?:[^"]|"")*+)"\)')


def cell_error(ref: CellRef, cause: str) -> InputError:
    return InputError(f"{ref.sheet}!{ref} {cause}", ref.place)


class Formulas:
    """The compiled formulas of a workbook. All work on them is counted here, against one limit."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._work = 0
        self._programs: dict[CellRef, list[Op]] = {}

    def count_work(self, work: int, ref: CellRef) -> None:
        self._work += work
        if self._work > limits.MAX_FORMULA_WORK:
            raise InputError(f"at {ref.sheet}!{ref}, {limits.TOO_MUCH_FORMULA_WORK}", ref.place)

    def program(self, ref: CellRef) -> list[Op]:
        """Return the cell's formula as operations, with its ranges resized or narrowed as Excel would do it."""
        if ref in self._programs:
            return self._programs[ref]
        cell = self.book.cell(ref)
        if not cell or not cell.formula:
            return []
        text, written_at, is_array = cell.formula
        if ref != written_at and is_array:
            self._programs[ref] = self.program(written_at)
            return self._programs[ref]
        if ref != written_at:  # This is a shared formula, whose references move with the cell.
            self.count_work(2 * _WORK_PER_CHARACTER * len(text), ref)
            try:
                text = Translator(f"={text}", str(written_at)).translate_formula(str(ref))[1:]
            except (TokenizerError, TranslatorError, IndexError, ValueError):
                text = ""
        program = with_stretched_sums(self.compile(text, ref))
        self._programs[ref] = with_intersections(program, ref, is_array, self.book.is_from_libreoffice)
        return self._programs[ref]

    def areas(self, ref: CellRef) -> list[Area]:
        return areas_in(self.program(ref))

    def refs(self, area: Area, also: Iterable[CellRef] = ()) -> list[CellRef]:
        """Return the cells of a range. Of a very large range, return only those that are filled or are in `also`."""
        if area.height * area.width <= _SMALL_AREA:
            self.count_work(area.height * area.width, area.first)
            return list(area.refs())
        known = {*self.book.cells(area.first.sheet), *also}
        self.count_work(len(known), area.first)
        return sorted(filter(area.contains, known))

    def compile(self, text: str, ref: CellRef, depth: int = 0) -> list[Op]:
        """Compile a formula that is used at `ref`. `depth` counts the defined names that have led to the formula."""
        if hidden := _FROM_GOOGLE_SHEETS.match(text):
            text = "GOOGLE_SHEETS_ONLY(" + hidden[1].replace('""', '"') + ")"
        self.count_work(_WORK_PER_CHARACTER * (len(text) + 20), ref)
        try:
            program = list(self._in_postfix(Tokenizer(f"={text}").items, ref, depth))
        except (TokenizerError, IndexError, KeyError):
            program = []
        # A well-formed program never empties the stack, and leaves one value on it.
        heights = list(accumulate(1 - op.arity for op in program))
        if not heights or min(heights) < 1 or heights[-1] != 1:
            raise cell_error(
                ref,
                f"has a formula that balasviz cannot read: ={text[:60]}. Check the formula, or write it "
                "more simply",
            )
        return program

    def _in_postfix(self, tokens: list[Token], ref: CellRef, depth: int) -> Iterator[Op]:
        """Yield the operations in postfix order, by Dijkstra's shunting-yard algorithm, which needs no recursion."""
        waiting: list[tuple[int, Op]] = []  # Each pending operator or bracket has its precedence.
        wants_value = True

        def pop_operators(precedence: int) -> Iterator[Op]:
            while waiting and waiting[-1][0] >= precedence:
                yield waiting.pop()[1]

        for token in tokens:
            if token.type == Token.OPERAND:
                yield from self._operand(token, ref, depth)
                wants_value = False
            elif token.subtype == Token.OPEN:
                waiting.append((_OPEN_BRACKET, Op("call", _function_name(token, ref))))
                wants_value = True
            elif token.type == Token.SEP or token.subtype == Token.CLOSE:
                if wants_value:
                    yield Op("empty")
                yield from pop_operators(0)
                call = waiting.pop()[1]
                row_end = ";" if token.subtype == Token.ROW else ""
                call = call._replace(arity=call.arity + 1, text=call.text + row_end)
                wants_value = token.type == Token.SEP
                if wants_value:
                    waiting.append((_OPEN_BRACKET, call))
                elif token.type != Token.PAREN:
                    yield call
            elif token.type == Token.OP_PRE and token.value == "-":
                waiting.append((_SIGN_PRECEDENCE, Op("call", "negate", 1)))
            elif token.type == Token.OP_POST:  # This is the % sign.
                yield from (Op("number", "100"), Op("call", "/", 2))
            elif token.type == Token.OP_IN:
                yield from pop_operators(_PRECEDENCE[token.value])
                waiting.append((_PRECEDENCE[token.value], Op("call", token.value, 2)))
                wants_value = True
        yield from pop_operators(0)
        if waiting:
            raise IndexError("a bracket is not closed")

    def _operand(self, token: Token, ref: CellRef, depth: int) -> list[Op]:
        text: str = token.value
        if token.subtype == Token.NUMBER:
            return [Op("number", text)]
        if token.subtype == Token.TEXT:
            return [Op("text", text[1:-1].replace('""', '"'))]
        if token.subtype == Token.LOGICAL:
            return [Op("truth", text)]
        if token.subtype == Token.ERROR or text.endswith("#REF!"):
            return [Op("error", text)]
        if re.match(r"'?\[[0-9]+\]", text):  # A cell of another workbook cannot be a variable.
            return [
                Op(
                    "refused",
                    "refers to another workbook, which balasviz does not open. Copy the value into a cell of "
                    "this workbook",
                )
            ]
        return self._reference(text, ref, depth)

    def _reference(self, text: str, ref: CellRef, depth: int) -> list[Op]:
        """Return the operations for a reference to a table's column, to a range, or to a defined name."""
        if column := re.fullmatch(r"([^\[!]+)\[(.*)\]", text):
            table = self.book.tables.get(column[1].lower())
            if table and (area := _table_range(table, column[2].lower(), ref)):
                return [Op("area", area=area)]
        parts = _REFERENCE.fullmatch(text)
        sheets = self._sheets_named(parts["sheet"], parts["end_sheet"], ref) if parts else []
        if parts and sheets:
            cells = ":".join(filter(None, [parts["cells"], parts["end"]]))
            # A defined name is stored as if it were used in A1.
            if area := area_of(sheets[0], cells, moved_to=ref if depth else None):
                program = [Op("area", area=area)]
                for sheet in sheets[1:]:
                    same_cells = area._replace(first=area.first._replace(sheet=sheet))
                    program += [Op("area", area=same_cells), Op("call", ",", 2)]
                self.count_work(len(program), ref)
                return program
            names = self.book.names
            definition = names.get((sheets[0], cells.lower())) or names.get(("", cells.lower()))
            if definition and len(sheets) == 1 and depth < _MAX_NAME_DEPTH:
                program = self.compile(definition, ref, depth + 1)
                return [op._replace(in_named_formula=True) for op in program] if len(program) > 1 else program
        raise cell_error(
            ref,
            f"refers to {text[:60]}, which balasviz cannot find in this workbook. Use the cells' addresses "
            "instead, such as B2:D2",
        )

    def _sheets_named(self, start: str | None, end: str | None, ref: CellRef) -> list[str]:
        """Return the sheets that a reference covers, or [] if one is unknown. Jan:Mar includes the sheets between."""
        if not start:
            return [] if end else [ref.sheet]
        unquoted = (unquote_title(text) for text in (start, end) if text)
        named = [self.book.find_title(title) for text in unquoted for title in text.split(":")]
        if not all(named):
            return []
        indices = [self.book.titles.index(title) for title in named if title]
        return self.book.titles[min(indices) : max(indices) + 1]


def _function_name(token: Token, ref: CellRef) -> str:
    """Return the name of the function that a token opens, or "{" for an array. Refuse one that hides its cells."""
    name: str = token.value.upper().removesuffix("(").removeprefix("_XLFN.")
    if name in _HIDE_THEIR_CELLS or ":" in name:
        raise cell_error(
            ref,
            f"uses {name}, so balasviz cannot tell which cells the formula reads. Use the cells' addresses "
            "instead, such as B2:D2",
        )
    return name


def _table_range(table: Table, inside: str, ref: CellRef) -> Area | None:
    """Return the range that Table[inside] stands for, such as Items[Weight], or None if it is not understood."""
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
        "#this row": (ref.row - table.area.first.row, 1),
    }
    wanted = [part for part in parts if part.startswith("#")] or ["#data"]
    if len(wanted) > 1 or wanted[0] not in rows:
        return None
    down, height = rows[wanted[0]]
    return Area(table.area.first.moved(down, left), height, right - left + 1)
