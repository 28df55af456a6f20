"""Read a table that has a column for each variable, a row for the objective and a row for each constraint."""

import re
from collections.abc import Iterable, Iterator
from itertools import compress, pairwise
from operator import add

from balasviz.formats.table import labels
from balasviz.formats.table.cells import Line, Sheet, address, note_unread_numbers, relation_in
from balasviz.formats.table.labels import DECISIONS, GAINS, LOSSES, MAYBE_TOTALS, TOTALS, bound_in, has_sense
from balasviz.formats.table.number_reader import is_number
from balasviz.formats.tokens import read_relation
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, Place, list_in_words
from balasviz.problem.model import Constraint
from balasviz.problem.numbers import Number, infinity_in

_LAYOUT = (
    "Give each variable a column. Then write a row such as 'max,3,2' for the objective, and a row such "
    "as 'wood,2,1,<=,4' for each constraint. Or give each item a row, under headings such as "
    "'Item,Value,Weight', and end with a row such as 'Capacity,,4'"
)
_MAX_VARIABLES_TRIED = 14  # With more variables, it takes too long to try every combination.
_NO_SENSE = "no max or min for the objective"
_NO_COEFFICIENTS = (
    "has a total but no coefficients. Write a coefficient in each variable's column. If the total came "
    "from a formula, give balasviz the .xlsx workbook, because CSV loses formulas"
)
# A spreadsheet may show these where a number was meant, so such a cell does not count as a label.
_NOT_A_LABEL = re.compile(
    r"(?i)true|false|#[A-Z/0]+[!?]?|=.*|[0-9]{4}-[0-9]{2}-[0-9]{2}.*|[0-9]{1,2}-[A-Z]{3}|merged with .*"
)


class AcrossReader:
    """A reader for a table with variables across. `constraints` are the lines with a relation, `others` the rest."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.draft = sheet, Draft()
        relations = {line.number: found[0] for line in sheet.lines if (found := sheet.relation_columns(line))}
        self.constraints = [line for line in sheet.lines if line.number in relations]
        self.others = [line for line in sheet.lines if line.number not in relations]
        if not self.constraints:
            missing = ["no constraint (a row with <=, >= or =, and then a right-hand side)"]
            if not any(has_sense(cell) for line in self.others for cell in line.cells):
                missing.insert(0, _NO_SENSE)
            place = sheet.lines[0].place(0) if sheet.lines else None
            raise InputError(f"the table has {list_in_words(missing)}. {_LAYOUT}", place)
        self.relation_column = relations[self.constraints[0].number]
        for line in self.constraints:
            if (column := relations[line.number]) != self.relation_column:
                cause = (
                    "this <=, >= or = is not in the same column as the one in the first constraint. Put "
                    "them all in one column, and check this row for a missing or extra cell"
                )
                raise InputError(cause, line.place(column))
        self.rhs_column = self._find_rhs_column()
        self.totals_column: int | None = None
        self.unread: list[tuple[Line, int]] = []

    def _find_rhs_column(self) -> int:
        """Return the column of right-hand sides. It follows the relations, or else stands just before them."""
        after = range(self.relation_column + 1, self.relation_column + 9)
        filled = next((k for k in after if any(row.cell(k) for row in self.constraints[:50])), after[0])
        before = self.relation_column - 1
        if any(_is_value(row, filled) or row.cell(filled) == "-" for row in self.constraints):
            return filled
        is_variable = any(is_number(line.cell(before)) and line.cell(before) != "0" for line in self.others)
        if not is_variable and all(is_number(row.cell(before)) for row in self.constraints):
            self.draft.notice(
                "No numbers follow the signs <=, >= and =, so the right-hand sides are taken from the "
                "column just before these signs."
            )
            return before
        return filled

    def read(self) -> Draft:
        header, columns = self._find_header()
        numeric = [line for line in self.others if line is not header and _has_numbers(line, columns)]
        objective = self._find_objective(numeric, columns)
        self._set_sense(objective, header, columns[0])
        rest = [line for line in self.others if line is not header and line is not objective]
        if len(columns) > 1 and self._ends_in_totals(columns, header, objective, rest):
            self.totals_column = columns.pop()
            name = _column_name(self.totals_column, header)
            self.draft.notice(
                f"Column {name} is taken to hold the total of each row, so it is not a variable."
            )
        names = self._add_variables(header, columns)
        self._check_objective(objective, names, rest)
        self.draft.objective = self._terms(objective, names)
        self.unread += self._cells_outside(objective, columns)
        for line in self.constraints:
            self._add_constraint(line, names)
        for line in rest:
            self._read_other_line(line, names)
        if header:
            self.unread += self._cells_outside(header, columns)
        note_unread_numbers(self.draft, sorted(self.unread, key=lambda cell: (cell[0].number, cell[1])))
        return self.draft

    def _cells_outside(self, line: Line, columns: list[int]) -> Iterator[tuple[Line, int]]:
        """Return the line's cells to the left and right of `columns`, except its total, as (line, column) pairs."""
        outside = [*range(columns[0]), *range(columns[-1] + 1, len(line.cells))]
        return ((line, k) for k in outside if k != self.totals_column)

    def _find_header(self) -> tuple[Line | None, list[int]]:
        """Return the line of variable names, or None, and the columns that hold coefficients or totals."""
        first, end = self.constraints[0], min(self.relation_column, self.rhs_column)
        numeric = self.constraints + [line for line in self.others if sum(map(is_number, line.cells)) > 1]
        start = min(next((k for k in range(end) if _is_value(line, k)), end) for line in numeric)
        label_columns = [k for k in range(start) if any(line.cell(k) for line in self.constraints)]
        span = range(max(label_columns, default=-1) + 1, end)
        above = [line for line in self.others if line.number < first.number]
        without_numbers = [line for line in above if not _has_numbers(line, span)]
        header = max(without_numbers, key=lambda line: sum(bool(line.cell(k)) for k in span), default=None)
        width = end - start
        needed = width // 2 + 1 if width > 2 else 1  # A title fills fewer cells than the names do.
        if header and sum(bool(header.cell(k)) for k in span) < needed:
            header = None
        header = header or self._numbered_header(above, span)
        body = [line for line in self.sheet.lines if not header or line.number > header.number]
        columns = [k for k in span if (header and header.cell(k)) or any(_is_value(line, k) for line in body)]
        # A first column that holds "max" or "min" labels the objective, and is not a variable.
        others = [line for line in self.others if not header or line.number > header.number]
        while columns and any(has_sense(line.cell(columns[0])) for line in others):
            columns.pop(0)
        if not columns:
            raise InputError(
                "this constraint has no coefficients. Write them to the left of the <=, >= or =, as in "
                "'wood,2,1,<=,4'",
                first.place(end),
            )
        if header and (titled := [header.cell(k) for k in label_columns[1:] if header.cell(k)]):
            self.draft.notice(
                f"The cells under {list_in_words(titled)} hold text, so they are read as labels and not as "
                "the coefficients of a variable."
            )
        return header, columns

    def _numbered_header(self, above: list[Line], span: range) -> Line | None:
        """Return the first line of numbers in `above` if it numbers the variables 1, 2, 3, …, or else None."""
        line = next((line for line in above if _has_numbers(line, span)), None)
        if not line or any(map(has_sense, line.cells)):
            return None
        if _is_about_variables(line.cell(0)) or GAINS.search(line.cell(0)) or LOSSES.search(line.cell(0)):
            return None
        cells = [line.cell(k) for k in span if is_number(line.cell(k))]
        if len(cells) < 2 or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells):
            return None
        is_consecutive = all(int(b) == int(a) + 1 for a, b in pairwise(cells))
        # Those numbers could be the objective's coefficients, so another line must be able to be the objective.
        rest = [other for other in self.others if other is not line and _has_numbers(other, span)]
        objectives = [row for row in rest if any(map(has_sense, row.cells)) or not _is_zero_one(row, span)]
        if not is_consecutive or all(_is_about_variables(_label(row, span[0])) for row in objectives):
            return None
        names = f"x{cells[0]}, x{cells[1]}, …"
        self.draft.notice(
            f"The numbers in row {line.number} are taken to be headings, so the variables are called {names}"
        )
        return line

    def _find_objective(self, numeric: list[Line], columns: list[int]) -> Line:
        """Return the objective among the lines `numeric`: the line with "max" or "min", or the only one that fits."""
        if not numeric:
            with_sense = [line for line in self.others if any(map(has_sense, line.cells))]
            missing = (
                "no row with the objective's coefficients. Add one, such as 'max,3,2'"
                if with_sense
                else f"{_NO_SENSE}. {_LAYOUT}"
            )
            raise InputError(f"the table has {missing}", (with_sense or self.sheet.lines)[0].place(0))
        lines = [line for line in numeric if not _is_total(line, columns)] or numeric
        marked = [line for line in lines if any(map(has_sense, line.cells))]
        candidates = marked or [line for line in lines if not _is_about_variables(_label(line, columns[0]))]
        if len(candidates) > 1 and not marked:
            candidates = [line for line in candidates if not _is_zero_one(line, columns[:-1])] or candidates
        if len(candidates) != 1:
            cause = (
                "balasviz cannot tell which row is the objective. Write max or min at the start of that "
                "row, and of no other row"
            )
            raise InputError(cause, (candidates or lines)[-1].place(0))
        (line,) = candidates
        if not marked:
            label = _label(line, columns[0]) or "no label"
            self.draft.notice(f"Row {line.number} ({label}) is taken to be the objective.")
        return line

    def _set_sense(self, objective: Line, header: Line | None, start: int) -> None:
        """Decide from the table's words whether to maximise. `start` is the first column of coefficients."""
        own: list[labels.SenseCell] = []
        elsewhere: list[labels.SenseCell] = []
        for line in self.others:
            for k, cell in enumerate(line.cells):
                heads_column = k == self.rhs_column or (line is header and k >= start)
                found = labels.sense_in(cell, line.place(k), heads_column and line is not objective)
                if found and not is_number(cell):
                    (own if line is objective else elsewhere).append(found)
        if not labels.set_sense(self.draft, _label(objective, start), own, elsewhere):
            raise InputError(f"the table has {_NO_SENSE}. {_LAYOUT}", objective.place(0))

    def _ends_in_totals(
        self, columns: list[int], header: Line | None, objective: Line, rest: list[Line]
    ) -> bool:
        """Return whether the last of `columns` holds totals and not a variable. `rest` may hold a solution."""
        *variables, last = columns
        rows, title = self.constraints, header.cell(last) if header else ""
        if (header and not title) or TOTALS.fullmatch(title) or all(last in row.sums for row in rows):
            return True
        if header and title.rstrip("0123456789") == header.cell(variables[-1]).rstrip("0123456789"):
            return False  # The title continues a series such as x1, x2.
        all_zero = all(line.cell(last) == "0" for line in rows) and objective.cell(last) in ("", "0")
        if (header and all_zero) or any(self._solution_gives_last(line, columns) for line in rest):
            return True
        lines = [objective, *rows] if objective.cell(last) else rows
        could_be_totals = len(title) > 1 and all(row.cell(last) for row in rows)
        if could_be_totals and len(variables) <= _MAX_VARIABLES_TRIED:
            could_be_totals = self._some_combination_gives_last(lines, columns)
        if could_be_totals and MAYBE_TOTALS.fullmatch(title):
            return True
        if could_be_totals or not objective.cell(last) or MAYBE_TOTALS.fullmatch(title):
            name = _column_name(last, header)
            self.draft.notice(
                f"Column {name} is read as a variable. If it holds the total of each row instead, give it "
                "the heading Total."
            )
        return False

    def _solution_gives_last(self, solution: Line, columns: list[int]) -> bool:
        """Return whether each constraint's last column equals its other columns times the values in `solution`."""
        *variables, last = columns
        if solution.cell(last) or not all(is_number(solution.cell(k)) for k in variables):
            return False
        number, rows = self.sheet.number, self.constraints
        totals = (sum(number(row, k) * number(solution, k) for k in variables) for row in rows)
        return all(total == number(row, last) for total, row in zip(totals, rows, strict=True))

    def _some_combination_gives_last(self, lines: list[Line], columns: list[int]) -> bool:
        """Return whether the last column is the sum of some of the other columns, in the first six lines."""
        *variables, last = ([self.sheet.number(line, k) for line in lines[:6]] for k in columns)
        sums = {(0,) * len(last)}
        for column in variables:
            sums |= {tuple(map(add, total, column)) for total in sums}
        return tuple(last) in sums

    def _check_objective(self, objective: Line, names: dict[int, str], rest: list[Line]) -> None:
        """Refuse an objective whose row holds only a total, as it does when =SUM(…) has been saved as CSV."""
        filled = [k for k in names if objective.cell(k)]
        if not filled:
            raise InputError(f"the objective {_NO_COEFFICIENTS}", objective.place(min(names)))
        if len(filled) > 1:
            return
        (only,) = filled
        solutions = [line for line in rest if all(is_number(line.cell(k)) for k in names)]
        sums = [sum(self.sheet.numbers(line, names)) for line in solutions]
        is_sum = self.sheet.number(objective, only) in sums
        if is_sum and len(names) > 2:
            raise InputError(f"the objective {_NO_COEFFICIENTS}", objective.place(only))
        if is_sum or len(names) > 2:
            self.draft.notice(
                "The objective's row has only one number, which is read as the coefficient of "
                f"{names[only]}. If that number is a total, write a coefficient for each variable instead."
            )

    def _add_variables(self, header: Line | None, columns: list[int]) -> dict[int, str]:
        names = {}
        for number, k in enumerate(columns, 1):
            name = labels.as_name(header.cell(k)) if header else f"x{number}"
            name = f"x{name}" if name.isdigit() else name
            place = (header or self.constraints[0]).place(k)
            if not name or name in self.draft.variables:
                cause = (
                    f"two columns are called {name}. Give each variable a different name"
                    if name
                    else "this column has numbers but no heading. Write its variable's name in this cell"
                )
                raise InputError(cause, place)
            self.draft.variable(name, place)
            names[k] = name
        if not header:
            self.draft.notice("The table has no row of names, so its variables are called x1, x2, …")
        return names

    def _terms(self, line: Line, names: dict[int, str]) -> dict[str, Number]:
        """Return the line's non-zero coefficients by variable. `names` maps each column to its variable."""
        values = self.sheet.numbers(line, names)
        return dict(compress(zip(names.values(), values, strict=True), values))

    def _add_constraint(self, line: Line, names: dict[int, str]) -> None:
        if not line.cell(self.rhs_column):
            raise InputError(
                "this constraint has no right-hand side. Write a number in this cell",
                line.place(self.rhs_column),
            )
        totals = self.totals_column
        if totals is not None and line.cell(totals) and not any(map(line.cell, names)):
            raise InputError(f"this row {_NO_COEFFICIENTS}", line.place(totals))
        relation = read_relation(relation_in(line.cell(self.relation_column)), self.draft)
        terms, rhs = self._terms(line, names), self.sheet.number(line, self.rhs_column)
        label = _label(line, min(names))
        self.draft.add_constraint(Constraint(label, terms, relation, rhs, place=line.place(0)))
        on_the_right = range(max(names) + 1, len(line.cells))
        self.unread += [(line, k) for k in on_the_right if k not in (self.rhs_column, totals)]

    def _read_other_line(self, line: Line, names: dict[int, str]) -> None:
        """Read a line of kinds or of bounds. Skip a solution, a total or text, and refuse any other numbers."""
        label, columns = _label(line, min(names)), list(names)
        kinds = {k: kind for k in names if (kind := labels.kind_in(line.cell(k)))}
        if kinds:
            for k, kind in kinds.items():
                self.draft.variables[names[k]].declare(kind)
            self.unread += [(line, k) for k in range(len(line.cells)) if k not in kinds]
        elif relation := bound_in(label):
            for k, name in names.items():
                if line.cell(k):
                    bound = infinity_in(line.cell(k)) or self.sheet.number(line, k)
                    self.draft.variables[name].tighten(relation, bound)
            self.unread += self._cells_outside(line, columns)
        elif _has_numbers(line, columns):
            beside, place = line.cell(self.relation_column), line.place(self.relation_column)
            if is_number(line.cell(self.rhs_column)) or (beside and not is_number(beside)):
                raise InputError(
                    "this row looks like a constraint, so this cell must hold <=, >= or =", place
                )
            is_total = _is_total(line, columns)
            if not (DECISIONS.fullmatch(label) or is_total or _is_zero_one(line, columns)):
                raise InputError(
                    "this row has numbers, but it is not the objective and has no <=, >= or =. If it is a "
                    "constraint, add the sign and a right-hand side. Otherwise remove the row",
                    place,
                )
            what = "a total" if is_total else "trial values of the variables"
            self.draft.notice(
                f"Row {line.number} ({label or 'no label'}) is taken to hold {what}, so it is ignored."
            )
        else:
            self.unread += [(line, k) for k in range(len(line.cells))]


def _column_name(column: int, header: Line | None) -> str:
    letter = address(Place(1, column + 1)).removesuffix("1")
    return f"{letter} ({header.cell(column)})" if header and header.cell(column) else letter


def _is_value(line: Line, column: int) -> bool:
    """Return whether the cell holds a number, or something that stands for one, such as #N/A or a date."""
    return is_number(line.cell(column)) or bool(_NOT_A_LABEL.fullmatch(line.cell(column)))


def _has_numbers(line: Line, columns: Iterable[int]) -> bool:
    return any(is_number(line.cell(k)) for k in columns)


def _is_total(line: Line, columns: list[int]) -> bool:
    """Return whether the line only shows a total, as "Total profit (max), 14" does."""
    filled = [k for k in columns if is_number(line.cell(k))]
    named = "total" in " ".join(line.cells).lower()
    return len(filled) == 1 and len(columns) > 1 and (named or filled[0] in line.sums)


def _is_zero_one(line: Line, columns: Iterable[int]) -> bool:
    return all(line.cell(k) in ("", "0", "1") for k in columns)


def _label(line: Line, before: int) -> str:
    return " ".join(filter(None, line.cells[:before])).removesuffix(":")


def _is_about_variables(label: str) -> bool:
    """Return whether a row's label announces values of the variables, such as "Solution" or "Upper bound"."""
    return bool(DECISIONS.fullmatch(label) or bound_in(label))
