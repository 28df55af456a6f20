"""Read a table that has one line for each item, such as a knapsack's items with a capacity below them."""

import re
from typing import NamedTuple

from balasviz.formats.table import labels
from balasviz.formats.table.cells import RELATION_AND_RHS, Line, Sheet, note_unread_numbers, relation_in
from balasviz.formats.table.labels import MAYBE_TOTALS, TOTALS
from balasviz.formats.table.number_reader import is_number
from balasviz.formats.tokens import quote, read_relation
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, Place, counted, list_in_words
from balasviz.problem.model import Constraint, Relation
from balasviz.problem.numbers import Number, show_number

_INDEX_HEADING = re.compile(r"(?i)(?:item|project|site|job|object|id|no|nr|number|index|name|i|j|#)s?\b.*|#")
_LIMITS_THE_COUNT = re.compile(r"(?i)\b(?:items|projects|sites|jobs|objects|count|number)\b")
_YEAR = re.compile("(?:19|20)[0-9]{2}")
_HEADER_LINES = 20  # The headings must be among this many first lines.


class Limit(NamedTuple):
    """The relation and right-hand side of one constraint, as they were found in the table."""

    column: int | None  # This is the column that the limit stands under, if any.
    relation: Relation
    value: Number
    place: Place
    label: str = ""  # An example is "Capacity".


class _ItemListReader:
    """A reader for a list of items. `columns` are those that have a heading in `header` and numbers below it."""

    def __init__(self, sheet: Sheet, header: Line, columns: list[int]) -> None:
        self.sheet, self.header, self.columns = sheet, header, columns
        self.body = [line for line in sheet.lines if line.number > header.number]
        self.draft = Draft()
        self.limits: list[Limit] = []
        self.cells_read: set[tuple[int, int]] = set()  # This holds (line, column) for each number read.
        self.not_items: set[int] = set()  # These lines hold limits.
        self.column_word, self.line_word = ("row", "column") if header.transposed else ("column", "row")

    def read(self) -> Draft | None:
        """Return the problem, or None if the table has no limit and so is not a list of items."""
        self._find_relation_limits()
        self._find_column_limits()
        self._find_labelled_limits()
        if not self.limits:
            return None
        items = self._items()
        objective = self._find_objective(items)
        self._set_sense(objective)
        self._add_variables(items)
        for line in items:
            if not line.cell(objective):
                heading = self.header.cell(objective)
                cause = (
                    f"this item has no number for {heading}. Write one, even if it is 0. If this "
                    f"{self.line_word} is a limit and not an item, give it a label such as Capacity"
                )
                raise InputError(cause, line.place(objective))
        self.draft.objective = self._terms(items, objective)
        limited: set[tuple[str, Relation]] = set()
        for limit in self.limits:
            row = self._constraint(limit, objective, items)
            if limit.label and (row.name, row.relation) in limited:
                cause = (
                    f"this number would be a second limit on {row.name}. Move it to the {self.column_word} "
                    "that it limits, or remove it"
                )
                raise InputError(cause, limit.place)
            limited.add((row.name, row.relation))
            self.draft.add_constraint(row)
        self._note_unread(items)
        return self.draft

    def _constraint(self, limit: Limit, objective: int, items: list[Line]) -> Constraint:
        """Return the constraint that a limit puts on the sum of a column, or on the number of items chosen."""
        terms: dict[str, Number]
        if _LIMITS_THE_COUNT.search(limit.label) and not self._columns_named_by(limit, items):
            title, terms = "the count of items", dict.fromkeys(self.draft.variables, 1)
            total = "the number of chosen items"
        else:
            column = self._limited_column(limit, objective, items)
            title, terms = self.header.cell(column), self._terms(items, column)
            total = f"the total {title} of the chosen items"
        if limit.label or limit.column == objective:
            how = {"<=": "at most", ">=": "at least", "=": "exactly"}[limit.relation]
            source = quote(limit.label) if limit.label else f"Row {limit.place.line}"
            meaning = f"{total} must be {how} {show_number(limit.value)}"
            self.draft.notice(f"{source} is taken to mean that {meaning}.")
        return Constraint(title, terms, limit.relation, limit.value, place=limit.place)

    def _columns_named_by(self, limit: Limit, items: list[Line]) -> list[int]:
        """Return the columns whose headings occur in the limit's label, as "Weight" does in "Max weight"."""
        words = f" {limit.label.lower()} "
        return [k for k in self._data_columns(items) if f" {self.header.cell(k).lower()} " in words]

    def _number(self, line: Line, column: int) -> Number:
        self.cells_read.add((line.number, column))
        return self.sheet.number(line, column)

    def _find_relation_limits(self) -> None:
        """Add a limit for each relation under a column. Its number is in the same cell, to its right or below it."""
        for line, below in zip(self.body, [*self.body[1:], Line(0, [])], strict=True):
            for k in self.columns:
                if both := RELATION_AND_RHS.fullmatch(line.cell(k)):
                    written, value = both[1], self.sheet.number_reader.read(both[2], line.place(k))
                    self.cells_read.add((line.number, k))
                elif not (written := relation_in(line.cell(k))):
                    continue
                elif is_number(line.cell(k + 1)):
                    value = self._number(line, k + 1)
                elif is_number(below.cell(k)):
                    value = self._number(below, k)
                    self.not_items.add(below.number)
                else:
                    raise InputError(
                        "this <=, >= or = has no right-hand side. Write a number in the next cell, below "
                        "it or to its right",
                        line.place(k),
                    )
                relation = read_relation(written, self.draft)
                self.not_items.add(line.number)
                label = next(filter(labels.limit_in, line.cells[:k]), "")
                self.limits.append(Limit(k, relation, value, line.place(k), label))

    def _find_column_limits(self) -> None:
        """Add a limit for each column such as "Capacity" that holds a single value, once or in every line."""
        for k in list(self.columns):
            title, filled = self.header.cell(k), [line for line in self.body if is_number(line.cell(k))]
            has_no_limit = all(limit.column != k for limit in self.limits)
            relation = labels.limit_in(title)
            if relation and has_no_limit and len({line.cell(k) for line in filled}) == 1:
                values = [self._number(line, k) for line in filled]
                self.limits.append(Limit(None, relation, values[0], filled[0].place(k), title))
                self.columns.remove(k)
        if not self.columns:
            cause = (
                f"every {self.column_word} of numbers has a heading that means a limit, such as Capacity, "
                f"so none is left for the objective. Add a {self.column_word} such as Value, with a number "
                "for each item"
            )
            raise InputError(cause, self.header.place(0))

    def _find_labelled_limits(self) -> None:
        """Add a limit for each number to the right of a label such as "Capacity"."""
        for line in self.sheet.lines:
            for k, label in enumerate(line.cells):
                if line.number in self.not_items or not (relation := labels.limit_in(label)):
                    continue
                numbers = [j for j in range(k + 1, len(line.cells)) if is_number(line.cell(j))]
                is_among_items = k <= self.columns[-1] and line.number > self.header.number
                if not is_among_items:
                    numbers = [k + 1] if k + 1 in numbers else []
                elif len(numbers) < len(self.columns):
                    self.not_items.add(line.number)
                else:
                    continue  # A line with a number in every column is an item.
                for j in numbers:
                    column = j if is_among_items and j in self.columns else None
                    self.limits.append(Limit(column, relation, self._number(line, j), line.place(j), label))

    def _items(self) -> list[Line]:
        lines = [line for line in self.body if line.number not in self.not_items]
        lines = [line for line in lines if any(is_number(line.cell(k)) for k in self.columns)]
        items = [line for line in lines if line.sums.isdisjoint(self.columns)]
        while items and self._is_called_total(items[-1]):
            items.pop()
        items = [line for line in items if not (self._is_called_total(line) and self._is_surely_total(line))]
        if not items:
            raise InputError(
                f"these headings have no items. Add a {self.line_word} for each item, with its name and its "
                "numbers",
                self.header.place(0),
            )
        if any(map(_is_text, items[0].cells)):  # Then a line with blanks and no name is not an item.
            return [line for line in items if any(map(_is_text, line.cells)) or not self._has_blanks(line)]
        return items

    def _label_cells(self, line: Line) -> list[str]:
        return [cell for cell in line.cells[: self.columns[-1]] if cell and not is_number(cell)]

    def _is_called_total(self, line: Line) -> bool:
        return any(TOTALS.fullmatch(cell) or MAYBE_TOTALS.fullmatch(cell) for cell in self._label_cells(line))

    def _is_surely_total(self, line: Line) -> bool:
        """Return whether a line has blanks or a label like "Subtotal". A full line "Total refit" may be an item."""
        one_word_labels = [word for word in self._label_cells(line) if " " not in word]
        return self._has_blanks(line) or any(map(TOTALS.fullmatch, one_word_labels))

    def _has_blanks(self, line: Line) -> bool:
        return not all(line.cell(k) for k in self.columns)

    def _data_columns(self, items: list[Line]) -> list[int]:
        """Return the columns of numbers, except any that only number the items or that hold a solution."""
        titles = {k: self.header.cell(k) for k in self.columns}
        data = [k for k, title in titles.items() if not labels.DECISIONS.fullmatch(title)]
        return [k for k in data if not (_INDEX_HEADING.fullmatch(titles[k]) and _numbers_the_items(items, k))]

    def _find_objective(self, items: list[Line]) -> int:
        """Return the objective's column. Prefer a heading with "max" or "min", then a gain, then a cost."""
        title = self.header.cell
        data = self._data_columns(items)
        unlimited = [k for k in data if all(limit.column != k for limit in self.limits)]
        for candidates in (
            [k for k in unlimited if labels.has_sense(title(k))],
            [k for k in unlimited if labels.GAINS.search(title(k))],
            [k for k in data if labels.GAINS.search(title(k))],
            [k for k in unlimited if labels.LOSSES.search(title(k))],
            unlimited,
        ):
            # Prefer "Value" to "Value/Weight", and "Profit" to "Revenue".
            candidates = [k for k in candidates if "/" not in title(k)] or candidates
            candidates = [k for k in candidates if "profit" in title(k).lower()] or candidates
            if len(candidates) == 1:
                (column,) = candidates
                self.draft.notice(f"The {self.column_word} {title(column)} is taken to be the objective.")
                return column
            if candidates:
                break
        cause = (
            f"balasviz cannot tell which {self.column_word} is the objective. Write max or min at the start "
            "of its heading, as in 'max Value', and in no other heading"
        )
        raise InputError(cause, self.header.place(self.columns[0]))

    def _set_sense(self, objective: int) -> None:
        title = self.header.cell(objective)
        own = labels.sense_in(title, self.header.place(objective))
        elsewhere = []
        for line in self.sheet.lines:
            for k, cell in enumerate(line.cells):
                found = labels.sense_in(cell, line.place(k), may_be_limit=line.number >= self.header.number)
                if found and all(limit.label != cell for limit in self.limits):
                    elsewhere.append(found)
        if not labels.set_sense(self.draft, title, [own] if own else [], elsewhere):
            cause = (
                f"the table does not say whether to maximise or minimise {title}. Change the heading to "
                f"'max {title}' or 'min {title}'"
            )
            raise InputError(cause, self.header.place(objective))

    def _add_variables(self, items: list[Line]) -> None:
        """Add a variable for each item. The names are those in the first column of text, or x1, x2, …"""
        others = (k for k in range(len(items[0].cells)) if k not in self.columns)
        with_text = (k for k in others if all(line.cell(k) and not is_number(line.cell(k)) for line in items))
        column = next((k for k in with_text if not labels.kind_in(items[0].cell(k))), None)
        for number, line in enumerate(items, 1):
            name = f"x{number}" if column is None else labels.as_name(line.cell(column))
            if name in self.draft.variables:
                raise InputError(
                    f"two items are called {name}. Give each item a different name", line.place(column or 0)
                )
            declared = self.draft.variable(name, line.place(column or 0))
            for kind in filter(None, map(labels.kind_in, line.cells)):
                declared.declare(kind)
        lines = f"{self.line_word}s {items[0].number} to {items[-1].number}"
        count, names = counted(len(items), "item"), list_in_words(self.draft.variables)
        self.draft.notice(
            f"The table is read as a list of {count}, in {lines}. Each item is a variable: {names}."
        )

    def _limited_column(self, limit: Limit, objective: int, items: list[Line]) -> int:
        """Return the column that a limit applies to: the one it names, the one it is under, or the only one left."""
        if len(named := self._columns_named_by(limit, items)) == 1:
            return named[0]
        if limit.column is not None and (limit.column != objective or not limit.label):
            return limit.column
        limited = {other.column for other in self.limits if other is not limit}
        unlimited = [k for k in self._data_columns(items) if k != objective and k not in limited]
        varied = [k for k in unlimited if any(line.cell(k) not in ("", "0", "1") for line in items)]
        candidates = varied or unlimited
        if len(candidates) == 1:
            return candidates[0]
        if not candidates and limit.column is not None:
            return limit.column
        cause = (
            f"balasviz cannot tell which {self.column_word} the limit {quote(limit.label)} applies to. Move "
            f"its number into that {self.column_word}"
        )
        raise InputError(cause, limit.place)

    def _terms(self, items: list[Line], column: int) -> dict[str, Number]:
        return dict(zip(self.draft.variables, (self._number(line, column) for line in items), strict=True))

    def _note_unread(self, items: list[Line]) -> None:
        unused = [k for k in self.columns if (items[0].number, k) not in self.cells_read]
        data, title = self._data_columns(items), self.header.cell
        if unread := list_in_words(title(k) for k in unused if k in data):
            self.draft.notice(
                f"The table gives no limit for {unread}, so those numbers are ignored. To use them in a "
                "constraint, add a limit with a label such as Capacity."
            )
        if others := list_in_words(title(k) for k in unused if k not in data):
            self.draft.notice(
                f"The numbers with the heading {others} seem to be the items' serial numbers or a solution, so "
                "they are ignored."
            )
        covered = self.cells_read | {(line.number, k) for line in items for k in unused}
        cells = ((line, k) for line in self.sheet.lines for k in range(len(line.cells)))
        note_unread_numbers(self.draft, ((line, k) for line, k in cells if (line.number, k) not in covered))


def _is_text(cell: str) -> bool:
    return bool(cell) and not is_number(cell) and not relation_in(cell)


def _numbers_the_items(items: list[Line], column: int) -> bool:
    """Return whether the column holds a different non-negative integer for each item, as an index does."""
    cells = [line.cell(column) for line in items]
    return all(map(str.isdigit, cells)) and len(set(cells)) == len(cells)


def read_item_list(sheet: Sheet) -> Draft | None:
    """Read the sheet as a list of items. Return None if it has no headings over numbers, or has no limit."""

    def number_columns(header: Line) -> list[int]:
        """Return the columns in which `header` has a heading, or a year, with some number below it."""
        below = [line for line in sheet.lines[: 2 * _HEADER_LINES] if line.number > header.number]
        words = [k for k, cell in enumerate(header.cells) if _is_text(cell)]
        if len(words) > 1:
            words = sorted(words + [k for k, cell in enumerate(header.cells) if _YEAR.fullmatch(cell)])
        return [k for k in words if any(is_number(line.cell(k)) for line in below)]

    header = max(sheet.lines[:_HEADER_LINES], key=lambda line: len(number_columns(line)), default=None)
    if header is None or len(number_columns(header)) < 2:
        return None
    return _ItemListReader(sheet, header, number_columns(header)).read()
