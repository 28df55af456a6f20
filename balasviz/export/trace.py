"""The table of steps in each format. All of them stream."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice

from balasviz.engine.run import Step
from balasviz.explain.story import Story, TableRow
from balasviz.export import escaping
from balasviz.scene.spans import Span, cells, text_of, wrap

_MEASURED = 50  # rows that set the columns' widths
_TEXT_WIDTH = 100
_LATEX_WIDTH = 175  # characters across a landscape page in the table's type


def _measured(head: Sequence[str], rows: Iterable[TableRow]) -> tuple[list[int], Iterator[TableRow]]:
    rows = iter(rows)
    first = list(islice(rows, _MEASURED))
    widths = [max([cells(name), *(cells(str(row.cells[k])) for row in first)]) for k, name in enumerate(head)]
    return widths, chain(first, rows)


def _wrapped(text: str) -> Iterator[str]:
    return (text_of(line).rstrip() for line in wrap([Span(text)], _TEXT_WIDTH))


def text_table(head: Sequence[str], rows: Iterable[TableRow]) -> Iterator[str]:
    widths, rows = _measured(head, rows)

    def aligned(row: Sequence[str | int]) -> str:
        padded = (
            f"{cell:>{width}}" if isinstance(cell, int) else cell + " " * (width - cells(cell))
            for cell, width in zip(row, widths, strict=True)
        )
        return "  ".join(padded).rstrip()

    yield aligned(head)
    for row in rows:
        yield ""
        yield aligned(row.cells)
        yield from _wrapped(" " * 6 + row.why)


def csv_table(head: Sequence[str], rows: Iterable[TableRow]) -> Iterator[str]:
    for row in chain([TableRow([*head], "why")], rows):
        line = io.StringIO()
        csv.writer(line, lineterminator="", quoting=csv.QUOTE_NONNUMERIC).writerow(
            [*map(escaping.csv_cell, row.cells), escaping.csv_cell(row.why)]
        )
        yield line.getvalue()


def markdown_row(row: Iterable[str | int]) -> str:
    return "| " + " | ".join(escaping.markdown(str(cell)) for cell in row) + " |"


def markdown_table(head: Sequence[str], rows: Iterable[TableRow]) -> Iterator[str]:
    yield markdown_row([*head, "why"])
    yield "|" + "---|" * (len(head) + 1)
    yield from (markdown_row([*row.cells, row.why]) for row in rows)


def latex_table(
    head: Sequence[str], rows: Iterable[TableRow], room: Mapping[str, int] | None = None
) -> Iterator[str]:
    """Needs the packages longtable, array and booktabs. Each reason runs under its row.

    With `room`, the table is one to be filled in by hand, and those columns are that wide at least.
    """
    widths, rows = _measured(head, rows)
    blank = room is not None
    if room:
        widths = [max(width, room.get(name, 0)) for name, width in zip(head, widths, strict=True)]
    sizes = [min(width, 30 if blank else 18) + 3 for width in widths]
    total = sum(sizes)
    columns = [
        rf">{{\raggedright\arraybackslash}}p{{\dimexpr{size / total * 0.99:.4f}\linewidth-2\tabcolsep}}"
        for size in sizes
    ]

    def line(row: Iterable[str | int]) -> str:
        return " & ".join(escaping.latex(str(cell)) for cell in row)

    yield "{" + (r"\small" if total < _LATEX_WIDTH else r"\scriptsize") + r"\setlength{\tabcolsep}{2pt}"
    yield rf"\begin{{longtable}}{{{('|' if blank else '').join(columns)}}}"
    yield rf"\toprule {line(head)} \\ \midrule \endhead"
    for number, row in enumerate(rows):
        if blank:
            yield rf"\rule{{0pt}}{{3ex}}{line(row.cells)} \\ \hline"
            continue
        above = r"\midrule " if row.has_rule_above else r"\addlinespace "
        yield (above if number else "") + line(row.cells) + r" \\*"
        column = rf"p{{{0.97 - sizes[0] / total:.3f}\linewidth}}"
        why = rf"\footnotesize\itshape {escaping.latex(row.why)}"
        yield rf"& \multicolumn{{{len(head) - 1}}}{{{column}}}{{{why}}} \\"
    yield r"\end{longtable}}" if blank else r"\bottomrule\end{longtable}}"


_TABLES: dict[str, Callable[[Sequence[str], Iterable[TableRow]], Iterator[str]]] = {
    "text": text_table,
    "csv": csv_table,
    "markdown": markdown_table,
    "latex": latex_table,
}


def trace_lines(story: Story, steps: Iterable[Step], format: str) -> Iterator[str]:
    if format == "jsonl":
        return (json.dumps(story.record(step)) for step in steps)
    table = _TABLES[format](story.headings(), map(story.table_row, steps))
    if format == "text" and story.table_note:
        return chain(table, [""], _wrapped(story.table_note))
    return table
