"""Write the marks of a class as text, JSON or CSV."""

import csv
import io
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from balasviz.explain.words import sentences
from balasviz.export.escaping import csv_cell
from balasviz.homework.marking import MarkedFile, canonical_form
from balasviz.problem.errors import counted, printable
from balasviz.problem.numbers import json_number
from balasviz.scene.spans import cells

_WIDEST_NAME = 40  # A longer file name does not widen the column for the other files.


class MarkList:
    def __init__(self, marks: Sequence[MarkedFile], problems_set: Mapping[Hashable, str]) -> None:
        self._marks, self._problems_set = marks, problems_set

    def _sheet(self, one: MarkedFile) -> str | None:
        """Return the name under which the teacher set the file's problem, or None if it is not a known problem."""
        if not (self._problems_set and one.problem):
            return None
        return self._problems_set.get(canonical_form(one.problem))

    def records(self) -> list[dict[str, Any]]:
        """Return one record for each file, for --json and --csv. Once released, a key must never change."""
        records = []
        for one in self._marks:
            objective = None if one.objective is None else json_number(one.objective)
            record = {"file": one.file, "status": one.status, "line": one.line, "objective": objective}
            sheet = self._sheet(one)
            is_set = {"set": sheet is not None, "sheet": sheet} if self._problems_set else {}
            records.append(record | is_set | {"why": one.why})
        return records

    def csv_lines(self) -> Iterator[str]:
        def cell(value: object) -> str | int:
            """Return a value as a CSV cell that no spreadsheet will run as a formula. None becomes an empty cell."""
            if value is None:
                return ""
            return str(value).lower() if isinstance(value, bool) else csv_cell(printable(str(value)))

        records = self.records()
        for row in [list(records[0]), *(map(cell, record.values()) for record in records)]:
            line = io.StringIO()
            csv.writer(line, lineterminator="").writerow(row)
            yield line.getvalue()

    def text_lines(self) -> Iterator[str]:
        names = [printable(one.file) for one in self._marks]
        width = min(max(map(cells, names)), _WIDEST_NAME)
        for name, one in zip(names, self._marks, strict=True):
            comment = sentences(self._sheet_note(one), f"Line {one.line}:" if one.line else "", one.why)
            yield f"{name}{' ' * (width - cells(name))}  {one.status:<10}  {printable(comment)}"

    def _sheet_note(self, one: MarkedFile) -> str:
        if not (self._problems_set and one.problem):
            return ""
        sheet = self._sheet(one)
        return "NOT ONE OF THE ASSIGNED PROBLEMS." if sheet is None else f"(problem: {sheet})"

    def summary(self) -> str:
        counts = Counter(one.status for one in self._marks).most_common()
        statuses = ", ".join(f"{count} {status}" for status, count in counts)
        others = [one for one in self._marks if self._problems_set and one.problem and not self._sheet(one)]
        flagged = (
            f" In {len(others)} of them, the problem is not one of the assigned problems." if others else ""
        )
        return f"{counted(len(self._marks), 'file')}: {statuses}.{flagged}"
