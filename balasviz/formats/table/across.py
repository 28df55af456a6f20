"""A table with the variables across: an objective row, and rows with a relation."""

import re
from collections.abc import Iterator
from itertools import compress, pairwise

from balasviz.formats.table.cells import Line, Sheet, left_out, relation_in
from balasviz.formats.table.figures import is_number
from balasviz.formats.table.labels import (
    DECISIONS,
    GAINS,
    LOSSES,
    LOWER,
    UPPER,
    Mention,
    as_name,
    choose_sense,
    has_sense,
    kind_in,
    mention_in,
)
from balasviz.formats.table.totals import judge_last_column
from balasviz.formats.tokens import read_relation
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, some
from balasviz.problem.model import Row
from balasviz.problem.numbers import Number, infinity_in

_LAYOUT = (
    "Put the variables across, then a row such as 'max,3,2', then rows such as 'wood,2,1,<=,4'. "
    "Or list items under headings, and end with a row such as 'Capacity,,4'"
)
_NO_SENSE = "no objective sense (max or min)"
_NO_COEFFICIENTS = (
    "has a total but no coefficients. Write one under each variable, or open the workbook (.xlsx)"
)
# What a spreadsheet may show where a number was meant. Such a cell never makes its column one of labels.
_NOT_A_LABEL = re.compile(
    r"(?i)true|false|#[A-Z/0]+[!?]?|=.*|[0-9]{4}-[0-9]{2}-[0-9]{2}.*|[0-9]{1,2}-[A-Z]{3}|merged with .*"
)


class _Across:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.draft = sheet, Draft()
        relations = {line.number: found[0] for line in sheet.lines if (found := sheet.relation_columns(line))}
        self.rows = [line for line in sheet.lines if line.number in relations]
        self.others = [line for line in sheet.lines if line.number not in relations]
        if not self.rows:
            missing = ["no relation (<=, >= or =)", "no right-hand side"]
            if not any(has_sense(cell) for line in self.others for cell in line.cells):
                missing.insert(0, _NO_SENSE)
            place = sheet.lines[0].place(0) if sheet.lines else None
            raise InputError(f"the table has {some(missing)}. {_LAYOUT}", place)
        self.relation = relations[self.rows[0].number]
        for line in self.rows:
            if relations[line.number] != self.relation:
                raise InputError(
                    "this relation is not in the same column as the first one",
                    line.place(relations[line.number]),
                )
        self.side = self._side_column()
        self.end = min(self.relation, self.side)  # the variables and the totals come before it
        self.totals: int | None = None
        self.unread: list[tuple[Line, int]] = []

    def _side_column(self) -> int:
        """The right-hand sides follow the relations, or else they stand just before them."""
        after = range(self.relation + 1, self.relation + 9)
        filled = next((k for k in after if any(row.cell(k) for row in self.rows[:50])), after[0])
        before = self.relation - 1
        if any(_is_value(row, filled) or row.cell(filled) == "-" for row in self.rows):
            return filled
        if all(is_number(row.cell(before)) for row in self.rows) and not any(
            is_number(line.cell(before)) and line.cell(before) != "0" for line in self.others
        ):
            self.draft.notice("The right-hand sides are taken from the column before the relations.")
            return before
        return filled

    def read(self) -> Draft:
        header, columns = self._header()
        numeric = [line for line in self.others if line is not header and _has_numbers(line, columns)]
        objective = self._objective(numeric, columns)
        self._sense(objective, header, columns[0])
        rest = [line for line in self.others if line is not header and line is not objective]
        if len(columns) > 1:
            has_totals, remark = judge_last_column(self.sheet, columns, header, objective, self.rows, rest)
            if remark:
                self.draft.notice(remark)
            if has_totals:
                self.totals = columns.pop()
        names = self._names(header, columns)
        self._check_objective(objective, names, rest)
        self.draft.objective = self._terms(objective, names)
        self.unread += self._outside(objective, columns)
        for line in self.rows:
            self._row(line, names)
        for line in rest:
            self._other(line, names)
        if header:
            self.unread += self._outside(header, columns)
        for notice in left_out(sorted(self.unread, key=lambda cell: (cell[0].number, cell[1]))):
            self.draft.notice(notice)
        return self.draft

    def _outside(self, line: Line, columns: list[int]) -> Iterator[tuple[Line, int]]:
        outside = [*range(columns[0]), *range(columns[-1] + 1, len(line.cells))]
        return ((line, k) for k in outside if k != self.totals)

    def _header(self) -> tuple[Line | None, list[int]]:
        """The line of names, and the columns before the relation that hold numbers."""
        first, end = self.rows[0], self.end
        numeric = self.rows + [line for line in self.others if sum(map(is_number, line.cells)) > 1]
        start = min(next((k for k in range(end) if _is_value(line, k)), end) for line in numeric)
        labels = [k for k in range(start) if any(line.cell(k) for line in self.rows)]
        span = range(max(labels, default=-1) + 1, end)
        above = [line for line in self.others if line.number < first.number]
        worded = [line for line in above if not any(is_number(line.cell(k)) for k in span)]
        header = max(worded, key=lambda line: sum(bool(line.cell(k)) for k in span), default=None)
        width = end - start
        needed = width // 2 + 1 if width > 2 else 1  # a title fills fewer cells than the names do
        if header and sum(bool(header.cell(k)) for k in span) < needed:
            header = None
        header = header or self._numbered_header(above, span)
        body = [line for line in self.sheet.lines if not header or line.number > header.number]
        columns = [k for k in span if (header and header.cell(k)) or any(_is_value(line, k) for line in body)]
        # A first column that only labels the objective, or only numbers the rows, is no variable.
        others = [line for line in self.others if not header or line.number > header.number]
        while columns and any(has_sense(line.cell(columns[0])) for line in others):
            columns.pop(0)
        if not columns:
            raise InputError("there are no coefficients before this relation", first.place(end))
        if header and (titled := [header.cell(k) for k in labels[1:] if header.cell(k)]):
            self.draft.notice(
                f"Taken for labels, and not for variables, since the cells below are text: {some(titled)}."
            )
        return header, columns

    def _numbered_header(self, above: list[Line], span: range) -> Line | None:
        """A first line of numbers that counts 1, 2, 3 names the variables, if another can be the objective."""
        columns = list(span)
        line = next((line for line in above if _has_numbers(line, columns)), None)
        if (
            not line
            or any(map(has_sense, line.cells))
            or _is_about_variables(line.cell(0))
            or GAINS.search(line.cell(0))
            or LOSSES.search(line.cell(0))
        ):
            return None
        cells = [line.cell(k) for k in span if is_number(line.cell(k))]
        if len(cells) < 2 or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells):
            return None
        counts = all(int(b) == int(a) + 1 for a, b in pairwise(cells))
        rest = [other for other in self.others if other is not line and _has_numbers(other, columns)]
        objectives = [one for one in rest if any(map(has_sense, one.cells)) or not _is_zero_one(one, columns)]
        if not counts or not any(not _is_about_variables(_label(one, span[0])) for one in objectives):
            return None
        self.draft.notice(
            f"Row {line.number} is taken to number the variables, which are called x{cells[0]}, x{cells[1]}, …"
        )
        return line

    def _objective(self, numeric: list[Line], columns: list[int]) -> Line:
        if not numeric:
            said = [line for line in self.others if any(map(has_sense, line.cells))]
            missing = "no row of objective coefficients" if said else f"{_NO_SENSE}. {_LAYOUT}"
            raise InputError(f"the table has {missing}", (said or self.sheet.lines)[0].place(0))
        full = [line for line in numeric if not _is_total(line, columns)] or numeric
        marked = [line for line in full if any(map(has_sense, line.cells))]
        candidates = marked or [line for line in full if not _is_about_variables(_label(line, columns[0]))]
        if len(candidates) > 1 and not marked:
            candidates = [line for line in candidates if not _is_zero_one(line, columns[:-1])] or candidates
        if len(candidates) != 1:
            cause = "cannot tell which row is the objective. Start that row, and no other, with max or min"
            raise InputError(cause, (candidates or full)[-1].place(0))
        (line,) = candidates
        if not marked:
            self.draft.notice(
                f"Row {line.number} ({_label(line, columns[0]) or 'no label'}) is taken for the objective."
            )
        return line

    def _sense(self, objective: Line, header: Line | None, start: int) -> None:
        own: list[Mention] = []
        elsewhere: list[Mention] = []
        for line in self.others:
            for k, cell in enumerate(line.cells):
                heads_limits = line is not objective and (k == self.side or (line is header and k >= start))
                if not is_number(cell) and (
                    found := mention_in(cell, line.address(k), line.place(k), heads_limits)
                ):
                    (own if line is objective else elsewhere).append(found)
        chosen = choose_sense(_label(objective, start), own, elsewhere)
        if not chosen:
            raise InputError(f"the table has {_NO_SENSE}. {_LAYOUT}", objective.place(0))
        self.draft.maximize = chosen[0]
        for notice in chosen[1]:
            self.draft.notice(notice)

    def _check_objective(self, objective: Line, names: dict[int, str], rest: list[Line]) -> None:
        """A sheet that was saved as CSV keeps the value of =SUM(…), and loses what was summed."""
        filled = [k for k in names if objective.cell(k)]
        if not filled:
            raise InputError(f"the objective {_NO_COEFFICIENTS}", objective.place(min(names)))
        if len(filled) > 1:
            return
        (only,) = filled
        plans = [line for line in rest if all(is_number(line.cell(k)) for k in names)]
        sums = [sum(self.sheet.numbers(line, names)) for line in plans]
        is_sum = self.sheet.number(objective, only) in sums
        if is_sum and len(names) > 2:
            raise InputError(f"the objective {_NO_COEFFICIENTS}", objective.place(only))
        if is_sum or len(names) > 2:
            reading = f"the coefficient of {names[only]}, not as a total"
            self.draft.notice(f"The objective's row has one number, which is read as {reading}.")

    def _names(self, header: Line | None, columns: list[int]) -> dict[int, str]:
        names = {}
        for number, k in enumerate(columns, 1):
            name = as_name(header.cell(k)) if header else f"x{number}"
            name = f"x{name}" if name.isdigit() else name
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
        values = self.sheet.numbers(line, names)
        return dict(compress(zip(names.values(), values, strict=True), values))

    def _row(self, line: Line, names: dict[int, str]) -> None:
        if not line.cell(self.side):
            raise InputError("this row has no right-hand side", line.place(self.side))
        if self.totals is not None and line.cell(self.totals) and not any(map(line.cell, names)):
            raise InputError(f"this row {_NO_COEFFICIENTS}", line.place(self.totals))
        relation = read_relation(relation_in(line.cell(self.relation)), self.draft)
        terms, rhs = self._terms(line, names), self.sheet.number(line, self.side)
        self.draft.add_row(Row(_label(line, min(names)), terms, relation, rhs, place=line.place(0)))
        self.unread += [
            (line, k) for k in range(max(names) + 1, len(line.cells)) if k not in (self.side, self.totals)
        ]

    def _other(self, line: Line, names: dict[int, str]) -> None:
        label, columns = _label(line, min(names)), list(names)
        kinds = {k: kind for k in names if (kind := kind_in(line.cell(k)))}
        if kinds:
            for k, kind in kinds.items():
                self.draft.variables[names[k]].declare(kind)
            self.unread += [(line, k) for k in range(len(line.cells)) if k not in kinds]
        elif LOWER.fullmatch(label) or UPPER.fullmatch(label):
            for k, name in names.items():
                if line.cell(k):
                    self.draft.variables[name].tighten(
                        ">=" if LOWER.fullmatch(label) else "<=", self._bound(line, k)
                    )
            self.unread += self._outside(line, columns)
        elif _has_numbers(line, columns):
            beside = line.cell(self.relation)
            if is_number(line.cell(self.side)) or (beside and not is_number(beside)):
                raise InputError("expected <=, >= or = in this cell", line.place(self.relation))
            is_total = _is_total(line, columns)
            if not (DECISIONS.fullmatch(label) or is_total or _is_zero_one(line, columns)):
                raise InputError(
                    "this row has numbers but no relation (<=, >= or =)", line.place(self.relation)
                )
            what = "a total" if is_total else "a solution"
            self.draft.notice(f"Row {line.number} ({label or 'no label'}) is taken for {what}, and not read.")
        else:
            self.unread += [(line, k) for k in range(len(line.cells))]

    def _bound(self, line: Line, column: int) -> Number:
        cell = line.cell(column)
        if endless := infinity_in(cell):
            return endless
        return self.sheet.number(line, column)


def _is_value(line: Line, column: int) -> bool:
    return is_number(line.cell(column)) or bool(_NOT_A_LABEL.fullmatch(line.cell(column)))


def _has_numbers(line: Line, columns: list[int]) -> bool:
    return any(is_number(line.cell(k)) for k in columns)


def _is_total(line: Line, columns: list[int]) -> bool:
    """A line such as 'Total profit (max), 14', which shows the objective's value."""
    filled = [k for k in columns if is_number(line.cell(k))]
    named = "total" in " ".join(line.cells).lower()
    return len(filled) == 1 and len(columns) > 1 and (named or filled[0] in line.sums)


def _is_zero_one(line: Line, columns: list[int]) -> bool:
    return all(line.cell(k) in ("", "0", "1") for k in columns)


def _label(line: Line, before: int) -> str:
    return " ".join(filter(None, line.cells[:before])).removesuffix(":")


def _is_about_variables(label: str) -> bool:
    return any(pattern.fullmatch(label) for pattern in (DECISIONS, LOWER, UPPER))


def read_across(sheet: Sheet) -> Draft:
    return _Across(sheet).read()
