"""A table with one line for each item: a list with a capacity, or projects down the rows."""

import re
from typing import NamedTuple

from balasviz.formats.table import labels
from balasviz.formats.table.cells import RELATION_AND_SIDE, Line, Sheet, left_out, relation_in
from balasviz.formats.table.figures import is_number
from balasviz.formats.tokens import quote, read_relation
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, Place, counted, some
from balasviz.problem.model import Relation, Row
from balasviz.problem.numbers import Number, show_number

_COUNTS_ITEMS = re.compile(r"(?i)(?:item|project|site|job|object|id|no|nr|number|index|name|i|j|#)s?\b.*|#")
_LIMITS_THE_COUNT = re.compile(r"(?i)\b(?:items|projects|sites|jobs|objects|count|number)\b")
_YEAR = re.compile("(?:19|20)[0-9]{2}")
_HEAD = 20  # lines, among which the headings are


class Limit(NamedTuple):
    column: int | None  # the one that it stands under, if any
    relation: Relation
    value: Number
    place: Place
    label: str = ""  # such as Capacity


class _Down:
    def __init__(self, sheet: Sheet, header: Line, columns: list[int]) -> None:
        self.sheet, self.header, self.columns = sheet, header, columns
        self.body = [line for line in sheet.lines if line.number > header.number]
        self.draft = Draft()
        self.limits: list[Limit] = []
        self.taken: set[tuple[int, int]] = set()  # (line, column) of each number that has been read
        self.not_items: set[int] = set()
        self.column_word, self.line_word = ("row", "column") if header.turned else ("column", "row")

    def read(self) -> Draft | None:
        self._written_limits()
        self._limits_in_columns()
        self._labelled_limits()
        if not self.limits:
            return None
        items = self._items()
        objective = self._objective(items)
        self._sense(objective)
        names = self._names(items)
        for line in items:
            if not line.cell(objective):
                cause = (
                    f"this item has no {self.header.cell(objective)}. Write 0, or label the row as a capacity"
                )
                raise InputError(cause, line.place(objective))
        self.draft.objective = self._terms(items, names, objective)
        limited: set[tuple[str, Relation]] = set()
        for limit in self.limits:
            row = self._row(limit, objective, items, names)
            if limit.label and (row.name, row.relation) in limited:
                cause = f"{row.name} has a limit already. Put this number in the {self.column_word} that it limits"
                raise InputError(cause, limit.place)
            limited.add((row.name, row.relation))
            self.draft.add_row(row)
        self._name_the_rest(items)
        return self.draft

    def _row(self, limit: Limit, objective: int, items: list[Line], names: list[str]) -> Row:
        terms: dict[str, Number]
        if _LIMITS_THE_COUNT.search(limit.label) and not self._named_by(limit, items):
            title, terms = "the count of items", dict.fromkeys(names, 1)
        else:
            column = self._limited_column(limit, objective, items)
            title, terms = self.header.cell(column), self._terms(items, names, column)
        if limit.label or limit.column == objective:
            how = {"<=": "at most", ">=": "at least", "=": "exactly"}[limit.relation]
            source = quote(limit.label) if limit.label else f"Row {limit.place.line}"
            meaning = f"{title} adds up to {show_number(limit.value)} {how}"
            self.draft.notice(f"{source} is taken to mean that {meaning}.")
        return Row(title, terms, limit.relation, limit.value, place=limit.place)

    def _named_by(self, limit: Limit, items: list[Line]) -> list[int]:
        """The columns whose headings are in its label, as Weight is in 'Max weight'."""
        words = f" {limit.label.lower()} "
        return [k for k in self._data_columns(items) if f" {self.header.cell(k).lower()} " in words]

    def _number(self, line: Line, column: int) -> Number:
        self.taken.add((line.number, column))
        return self.sheet.number(line, column)

    def _written_limits(self) -> None:
        """A relation under a column. Its number is in the same cell, beside it, or in the next line."""
        for line, below in zip(self.body, [*self.body[1:], Line(0, [])], strict=True):
            for k in self.columns:
                if both := RELATION_AND_SIDE.fullmatch(line.cell(k)):
                    written, value = both[1], self.sheet.figures.read(both[2], line.place(k))
                    self.taken.add((line.number, k))
                elif not (written := relation_in(line.cell(k))):
                    continue
                elif is_number(line.cell(k + 1)):
                    value = self._number(line, k + 1)
                elif is_number(below.cell(k)):
                    value = self._number(below, k)
                    self.not_items.add(below.number)
                else:
                    raise InputError("expected a right-hand side under this relation", line.place(k))
                relation = read_relation(written, self.draft)
                self.not_items.add(line.number)
                label = next(filter(labels.limit_in, line.cells[:k]), "")
                self.limits.append(Limit(k, relation, value, line.place(k), label))

    def _limits_in_columns(self) -> None:
        """A column such as Capacity, which holds one number, once or in every line."""
        for k in list(self.columns):
            title, filled = self.header.cell(k), [line for line in self.body if is_number(line.cell(k))]
            is_free = all(limit.column != k for limit in self.limits)
            if (
                (relation := labels.limit_in(title))
                and is_free
                and len({line.cell(k) for line in filled}) == 1
            ):
                values = [self._number(line, k) for line in filled]
                self.limits.append(Limit(None, relation, values[0], filled[0].place(k), title))
                self.columns.remove(k)
        if not self.columns:
            cause = "every column of numbers is a limit, so none is left for the items' values"
            raise InputError(cause, self.header.place(0))

    def _labelled_limits(self) -> None:
        """A label such as Capacity, with its numbers to the right: under the items, or above or beside them."""
        for line in self.sheet.lines:
            for at, label in enumerate(line.cells):
                if line.number in self.not_items or not (relation := labels.limit_in(label)):
                    continue
                numbers = [k for k in range(at + 1, len(line.cells)) if is_number(line.cell(k))]
                if at > self.columns[-1] or line.number <= self.header.number:
                    found: list[tuple[int | None, int]] = [(None, k) for k in numbers[:1] if k == at + 1]
                elif len(numbers) < len(self.columns):  # an item would have a number in every column
                    found = [(k if k in self.columns else None, k) for k in numbers]
                    self.not_items.add(line.number)
                else:
                    continue
                self.limits += [
                    Limit(column, relation, self._number(line, k), line.place(k), label)
                    for column, k in found
                ]

    def _items(self) -> list[Line]:
        lines = [line for line in self.body if any(is_number(line.cell(k)) for k in self.columns)]
        items = [
            line for line in lines if line.number not in self.not_items and line.sums.isdisjoint(self.columns)
        ]
        while items and self._is_called_total(items[-1]):
            items.pop()
        items = [line for line in items if not (self._is_called_total(line) and self._is_bare_total(line))]
        if not items:
            raise InputError("there are no items under these headings", self.header.place(0))
        return [line for line in items if not self._is_stray(line, items[0])]

    def _words(self, line: Line) -> list[str]:
        return [cell for cell in line.cells[: self.columns[-1]] if cell and not is_number(cell)]

    def _is_called_total(self, line: Line) -> bool:
        return any(
            labels.TOTALS.fullmatch(word) or labels.MAYBE_TOTALS.fullmatch(word) for word in self._words(line)
        )

    def _is_bare_total(self, line: Line) -> bool:
        """Among the items, 'Subtotal' is a total, and 'Total refit' is an item if it has all its numbers."""
        has_blanks = not all(line.cell(k) for k in self.columns)
        return has_blanks or any(
            labels.TOTALS.fullmatch(word) and " " not in word for word in self._words(line)
        )

    def _is_stray(self, line: Line, first: Line) -> bool:
        """A line with no name and with blanks, in a list whose first item has a name."""
        has_blanks = not all(line.cell(k) for k in self.columns)
        return has_blanks and _has_name(first) and not _has_name(line)

    def _data_columns(self, items: list[Line]) -> list[int]:
        """Not those that number the items, or that hold a solution."""
        titles = {k: self.header.cell(k) for k in self.columns}
        data = [k for k, title in titles.items() if not labels.DECISIONS.fullmatch(title)]
        return [k for k in data if not (_COUNTS_ITEMS.fullmatch(titles[k]) and _counts(items, k))]

    def _objective(self, items: list[Line]) -> int:
        title = self.header.cell
        data = self._data_columns(items)
        free = [k for k in data if all(limit.column != k for limit in self.limits)]
        for candidates in (
            [k for k in free if labels.has_sense(title(k))],
            [k for k in free if labels.GAINS.search(title(k))],
            [k for k in data if labels.GAINS.search(title(k))],
            [k for k in free if labels.LOSSES.search(title(k))],
            free,
        ):
            candidates = [
                k for k in candidates if "/" not in title(k)
            ] or candidates  # Value, not Value/Weight
            candidates = [k for k in candidates if "profit" in title(k).lower()] or candidates  # not Revenue
            if len(candidates) == 1:
                self.draft.notice(
                    f"The {self.column_word} {title(candidates[0])} is taken for the objective."
                )
                return candidates[0]
            if candidates:
                break
        cause = "cannot tell which column is the objective. Start its heading, and no other, with max or min"
        raise InputError(cause, self.header.place(self.columns[0]))

    def _sense(self, objective: int) -> None:
        title = self.header.cell(objective)
        own = labels.mention_in(title, self.header.address(objective), self.header.place(objective))
        elsewhere = [
            found
            for line in self.sheet.lines
            for k, cell in enumerate(line.cells)
            if (
                found := labels.mention_in(
                    cell, line.address(k), line.place(k), heads_limits=line.number >= self.header.number
                )
            )
            and all(limit.label != cell for limit in self.limits)
        ]
        chosen = labels.choose_sense(title, [own] if own else [], elsewhere)
        if not chosen:
            cause = f"the table has no objective sense. Start the heading {title} with max or min"
            raise InputError(cause, self.header.place(objective))
        self.draft.maximize = chosen[0]
        for notice in chosen[1]:
            self.draft.notice(notice)

    def _names(self, items: list[Line]) -> list[str]:
        worded = (
            k
            for k in range(max(len(line.cells) for line in items))
            if k not in self.columns and all(line.cell(k) and not is_number(line.cell(k)) for line in items)
            if not labels.kind_in(items[0].cell(k))
        )
        column = next(worded, None)
        names = []
        for number, line in enumerate(items, 1):
            name = f"x{number}" if column is None else labels.as_name(line.cell(column))
            if name in self.draft.variables:
                raise InputError(f"two items are called {name}", line.place(column or 0))
            declared = self.draft.variable(name, line.place(column or 0))
            for kind in filter(None, map(labels.kind_in, line.cells)):
                declared.declare(kind)
            names.append(name)
        lines = f"{self.line_word}s {items[0].number} to {items[-1].number}"
        self.draft.notice(
            f"The table is read as a list of {counted(len(items), 'item')}, in {lines}: {some(names)}."
        )
        return names

    def _limited_column(self, limit: Limit, objective: int, items: list[Line]) -> int:
        if len(named := self._named_by(limit, items)) == 1:
            return named[0]
        if limit.column is not None and (limit.column != objective or not limit.label):
            return limit.column
        limited = {one.column for one in self.limits if one is not limit}
        free = [k for k in self._data_columns(items) if k != objective and k not in limited]
        varied = [k for k in free if any(line.cell(k) not in ("", "0", "1") for line in items)]
        candidates = varied or free
        if len(candidates) == 1:
            return candidates[0]
        if not candidates and limit.column is not None:
            return limit.column
        raise InputError(
            f"cannot tell which column {limit.label} limits. Put its number under that column", limit.place
        )

    def _terms(self, items: list[Line], names: list[str], column: int) -> dict[str, Number]:
        return {name: self._number(line, column) for name, line in zip(names, items, strict=True)}

    def _name_the_rest(self, items: list[Line]) -> None:
        unused = [k for k in self.columns if (items[0].number, k) not in self.taken]
        if unread := [self.header.cell(k) for k in unused if k in self._data_columns(items)]:
            self.draft.notice(f"These {self.column_word}s have no limit, and are not read: {some(unread)}.")
        if apart := [self.header.cell(k) for k in unused if k not in self._data_columns(items)]:
            self.draft.notice(f"Taken for the items' numbers or for a solution, and not read: {some(apart)}.")
        item_lines = {line.number for line in items}
        rest = [
            (line, k)
            for line in self.sheet.lines
            for k in range(len(line.cells))
            if (line.number, k) not in self.taken and not (k in unused and line.number in item_lines)
        ]
        for notice in left_out(rest):
            self.draft.notice(notice)


def _has_name(line: Line) -> bool:
    return any(cell and not is_number(cell) and not relation_in(cell) for cell in line.cells)


def _counts(items: list[Line], column: int) -> bool:
    cells = [line.cell(column) for line in items]
    return all(map(str.isdigit, cells)) and len(set(cells)) == len(cells)


def read_down(sheet: Sheet) -> Draft | None:
    """None if the table has no headings over columns of numbers, or nothing that limits them."""

    def titled(header: Line) -> list[int]:
        below = [line for line in sheet.lines[: 2 * _HEAD] if line.number > header.number]
        words = [
            k for k, cell in enumerate(header.cells) if cell and not is_number(cell) and not relation_in(cell)
        ]
        if len(words) > 1:
            words = sorted(words + [k for k, cell in enumerate(header.cells) if _YEAR.fullmatch(cell)])
        return [k for k in words if any(is_number(line.cell(k)) for line in below)]

    header = max(sheet.lines[:_HEAD], key=lambda line: len(titled(line)), default=None)
    if header is None or len(titled(header)) < 2:
        return None
    return _Down(sheet, header, titled(header)).read()
