"""A problem laid out as a table: variables across, an objective row, then rows with a relation."""

import re

from balasviz.formats.cells import Line, Sheet, is_number, relation_in
from balasviz.formats.tokens import LOOKALIKES, RELATIONS, STRICT_NOTICE
from balasviz.problem import limits
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, some
from balasviz.problem.model import Row
from balasviz.problem.numbers import INFINITY, Number

_SENSE = re.compile(r"(?i)(?<![^\W_])(max|min)(?:imi[sz]e|imum|imi[sz]ation)?(?![^\W_])")
_TOTALS = re.compile(
    r"(?i)(?:totals?|sum|sumproduct|lhs|used|usage|actual|left[- ]hand side)(?: .*)?|.* (?:used|total)"
)
_DECISIONS = re.compile(
    r"(?i)(?:solution|decisions?|changing cells|chosen|selected|choose|select|x)\b.*|.*\?"
)
_LOWER = re.compile(r"(?i)lower(?: bounds?)?|lb")
_UPPER = re.compile(r"(?i)upper(?: bounds?)?|ub")
_LAYOUT = "Put the variables across, then a row such as 'max,3,2', then rows such as 'wood,2,1,<=,4'"
_KINDS = {"binary": "binary", "bin": "binary", "0-1": "binary", "integer": "integer", "int": "integer"}


class _Layout:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.draft = Draft()
        if sum(1 for line in sheet.lines if any(map(relation_in, line.cells[-6:]))) > limits.MAX_ROWS:
            raise InputError(limits.TOO_MANY_ROWS)
        self.relations = {line.number: k for line in sheet.lines if (k := _relation_column(line)) is not None}
        self.rows = [line for line in sheet.lines if line.number in self.relations]
        self.others = [line for line in sheet.lines if line.number not in self.relations]

    def read(self) -> Draft:
        senses = self._senses()
        missing = [] if senses else ["no objective sense (max or min)"]
        if not self.rows:
            missing += ["no relation (<=, >= or =)", "no right-hand side"]
        if missing:
            place = self.sheet.lines[0].place(0) if self.sheet.lines else None
            raise InputError(f"the table has {some(missing)}. {_LAYOUT}", place)
        end = self.relations[self.rows[0].number]
        for line in self.rows:
            if self.relations[line.number] != end:
                cause = "this relation is not in the same column as the first one"
                raise InputError(cause, line.place(self.relations[line.number]))
        header, columns = self._header(end)
        numeric = [line for line in self.others if line is not header and self._has_numbers(line, columns)]
        objective, maximize = self._objective(numeric, senses, columns)
        self.draft.maximize = maximize
        columns = self._without_totals(header, columns, objective, end)
        names = self._names(header, columns)
        self.draft.objective = self._terms(objective, names)
        if unread := [cell for cell in objective.cells[end:] if is_number(cell) and cell != "0"]:
            self.draft.notice(
                f"The {unread[0]} at the end of the objective's row is not part of the objective."
            )
        for line in self.rows:
            self._row(line, names, end)
        for line in self.others:
            if line is not header and line is not objective:
                self._other(line, names, end, line in numeric)
        return self.draft

    def _senses(self) -> list[tuple[Line, bool]]:
        return [
            (line, found[1].lower() == "max")
            for line in self.others
            for cell in line.cells
            if (found := _SENSE.search(cell))
        ]

    def _header(self, end: int) -> tuple[Line | None, list[int]]:
        """The line of names, and the columns before the relation that hold numbers."""
        first = self.rows[0]
        numeric = self.rows + [line for line in self.others if sum(map(is_number, line.cells)) > 1]
        start = min(next((k for k in range(end) if _is_value(line, k)), end) for line in numeric)
        labels = [k for k in range(start) if any(line.cell(k) for line in self.rows)]
        span = range(max(labels, default=-1) + 1, end)
        above = [line for line in self.others if line.number < first.number]
        worded = [line for line in above if not any(is_number(line.cell(k)) for k in span)]
        header = max(worded, key=lambda line: sum(bool(line.cell(k)) for k in span), default=None)
        if header and 2 * sum(bool(header.cell(k)) for k in span) <= (
            len(span) - 1 if len(span) < 3 else len(span)
        ):
            header = None
        body = [line for line in self.sheet.lines if not header or line.number > header.number]
        columns = [k for k in span if any(_is_value(line, k) for line in body) or (header and header.cell(k))]
        # A first column that only labels the objective, or only numbers the rows, is no variable.
        while columns and any(_SENSE.search(line.cell(columns[0])) for line in body if line in self.others):
            columns.pop(0)
        if not columns:
            raise InputError("there are no coefficients before this relation", first.place(end))
        return header, columns

    @staticmethod
    def _has_numbers(line: Line, columns: list[int]) -> bool:
        return any(is_number(line.cell(k)) for k in columns)

    def _objective(
        self, numeric: list[Line], senses: list[tuple[Line, bool]], columns: list[int]
    ) -> tuple[Line, bool]:
        if not numeric:
            raise InputError("the table has no row of objective coefficients", senses[0][0].place(0))
        full = [line for line in numeric if not self._is_total(line, columns)] or numeric
        marked = [line for line in full if any(line is other for other, _ in senses)]
        plain = [line for line in full if not _is_about_variables(_label(line, columns[0]))]
        candidates = marked or plain
        if len(candidates) > 1 and not marked:
            candidates = [line for line in candidates if not self._is_zero_one(line, columns)] or candidates
        if len(candidates) != 1:
            cause = "cannot tell which row is the objective. Start that row, and no other, with max or min"
            raise InputError(cause, (candidates or full)[-1].place(0))
        said = {maximize for line, maximize in senses if line is candidates[0] or not marked}
        if len(said) > 1:
            raise InputError("the table says both max and min", senses[-1][0].place(0))
        return candidates[0], said.pop()

    @staticmethod
    def _is_total(line: Line, columns: list[int]) -> bool:
        """A line such as 'Total profit (max), 14', which shows the objective's value."""
        filled = [k for k in columns if is_number(line.cell(k))]
        named = "total" in " ".join(line.cells).lower()
        return len(filled) == 1 and len(columns) > 1 and (named or filled[0] in line.formulas)

    @staticmethod
    def _is_zero_one(line: Line, columns: list[int]) -> bool:
        return all(line.cell(k) in ("", "0", "1") for k in columns[:-1])

    def _without_totals(
        self, header: Line | None, columns: list[int], objective: Line, end: int
    ) -> list[int]:
        if len(columns) == 1:
            return columns
        last = columns[-1]
        title = header.cell(last) if header else ""
        if (header and not title) or _TOTALS.fullmatch(title) or all(last in r.formulas for r in self.rows):
            return columns[:-1]
        if header and title.rstrip("0123456789") == header.cell(columns[-2]).rstrip("0123456789"):
            return columns
        all_zero = all(line.cell(last) == "0" for line in self.rows) and objective.cell(last) in ("", "0")
        values = [line for line in self.others if line is not header and line is not objective]
        if (header and all_zero) or any(self._sums_to_last(line, columns) for line in values):
            self.draft.notice(
                f"Column {title or last + 1} is taken for the rows' totals, not for a variable."
            )
            return columns[:-1]
        if not objective.cell(last) and end == last + 1:
            self.draft.notice(
                f"Column {title or last + 1} is read as a variable. If it holds totals, name it Total."
            )
        return columns

    def _sums_to_last(self, values: Line, columns: list[int]) -> bool:
        *variables, last = columns
        if values.cell(last) or not all(is_number(values.cell(k)) for k in variables):
            return False
        number = self.sheet.number
        return all(
            sum(number(row, k) * number(values, k) for k in variables) == number(row, last)
            for row in self.rows
        )

    def _names(self, header: Line | None, columns: list[int]) -> dict[int, str]:
        names = {}
        for number, k in enumerate(columns, 1):
            name = header.cell(k).translate(_SUBSCRIPTS) if header else f"x{number}"
            place = (header or self.rows[0]).place(k)
            if not name or name in self.draft.variables:
                raise InputError(
                    f"two columns are called {name}" if name else "this column has no name", place
                )
            self.draft.variable(name, place)
            names[k] = name
        if not header:
            self.draft.notice("The table has no row of names, so its variables are called x1, x2, …")
        return names

    def _terms(self, line: Line, names: dict[int, str]) -> dict[str, Number]:
        return {
            name: self.sheet.number(line, k) for k, name in names.items() if line.cell(k) not in ("", "0")
        }

    def _row(self, line: Line, names: dict[int, str], end: int) -> None:
        side = next((k for k in range(end + 1, len(line.cells)) if line.cell(k)), None)
        expected = next(
            k for k in range(end + 1, end + 9) if any(row.cell(k) for row in self.rows[:50]) or k > end + 7
        )
        if side is None or side > expected:
            raise InputError("this row has no right-hand side", line.place(end + 1))
        written = relation_in(line.cell(end))
        if written in ("<", ">"):
            self.draft.notice(STRICT_NOTICE)
        rhs = self.sheet.number(line, side)
        label = _label(line, min(names))
        self.draft.add_row(Row(label, self._terms(line, names), RELATIONS[written], rhs, place=line.place(0)))

    def _other(self, line: Line, names: dict[int, str], end: int, numeric: bool) -> None:
        label = _label(line, min(names))
        kinds = {name: _KINDS.get(line.cell(k).lower()) for k, name in names.items()}
        if any(kinds.values()):
            for name, kind in kinds.items():
                if kind:
                    self.draft.variables[name].declare("binary" if kind == "binary" else "integer")
        elif _LOWER.fullmatch(label) or _UPPER.fullmatch(label):
            for k, name in names.items():
                if cell := line.cell(k):
                    endless = cell.lower().lstrip("+-") in ("inf", "infinity")
                    value = (
                        (-INFINITY if cell[0] == "-" else INFINITY) if endless else self.sheet.number(line, k)
                    )
                    self.draft.variables[name].bound(">=" if _LOWER.fullmatch(label) else "<=", value)
        elif numeric:
            if is_number(line.cell(end + 1)) or (line.cell(end) and not is_number(line.cell(end))):
                raise InputError("expected <=, >= or = in this cell", line.place(end))
            known = _DECISIONS.fullmatch(label) or self._is_total(line, list(names))
            if not known and not all(line.cell(k) in ("", "0", "1") for k in names):
                raise InputError("this row has numbers but no relation (<=, >= or =)", line.place(end))
            self.draft.notice(
                f"Row {line.number} ({label or 'no label'}) is taken for a solution, and not read."
            )


_SUBSCRIPTS = {code: plain for code, plain in LOOKALIKES.items() if str(plain).isdigit()}


def _relation_column(line: Line) -> int | None:
    found = {cell for cell in set(line.cells) if relation_in(cell)}
    return min(map(line.cells.index, found), default=None)


def _is_value(line: Line, column: int) -> bool:
    return is_number(line.cell(column)) or column in line.formulas


def _label(line: Line, before: int) -> str:
    return " ".join(filter(None, line.cells[:before])).removesuffix(":")


def _is_about_variables(label: str) -> bool:
    return any(pattern.fullmatch(label) for pattern in (_DECISIONS, _LOWER, _UPPER))


def read_table(sheet: Sheet) -> Draft:
    draft = _Layout(sheet).read()
    for notice in sheet.notices:
        draft.notice(notice)
    return draft
