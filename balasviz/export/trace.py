"""Write the table of steps in each format, line by line, so that a long run need not be held in memory."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice

from balasviz.engine.run import Step
from balasviz.explain.standard import column_changes
from balasviz.explain.story import Cell, Story, TableRow
from balasviz.export import escaping
from balasviz.scene.spans import Span, cells, text_of, wrap

Widths = Mapping[str, int]  # This maps the heading of a column to a width in characters.
_MEASURED_ROWS = 50  # Only so many rows are read ahead to set the widths of the columns.
_TEXT_WIDTH = 100
_LATEX_WIDTH = 175  # So many characters of small type fit across a landscape page.


def _column_widths(head: Sequence[str], rows: Iterable[TableRow]) -> tuple[list[int], Iterator[TableRow]]:
    """Return column widths that fit the headings and the first rows, and an iterator that still yields every row."""
    rows = iter(rows)
    first = list(islice(rows, _MEASURED_ROWS))
    widths = [max([cells(name), *(cells(str(row.cells[k])) for row in first)]) for k, name in enumerate(head)]
    return widths, chain(first, rows)


def _wrapped(text: str) -> Iterator[str]:
    return (text_of(line).rstrip() for line in wrap([Span(text)], _TEXT_WIDTH))


def text_table(head: Sequence[str], rows: Iterable[TableRow]) -> Iterator[str]:
    widths, rows = _column_widths(head, rows)

    def aligned(row: Sequence[Cell]) -> str:
        padded = (
            f"{cell:>{width}}" if isinstance(cell, int) else cell + " " * (width - cells(cell))
            for cell, width in zip(row, widths, strict=True)
        )
        return "  ".join(padded).rstrip()

    yield aligned(head)
    for row in rows:
        yield from ("", aligned(row.cells), *_wrapped(" " * 6 + row.why))


def csv_table(head: Sequence[str], rows: Iterable[TableRow]) -> Iterator[str]:
    for row in chain([TableRow([*head], "why")], rows):
        line = io.StringIO()
        writer = csv.writer(line, lineterminator="", quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(map(escaping.csv_cell, [*row.cells, row.why]))
        yield line.getvalue()


def markdown_lines(head: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Iterator[str]:
    for k, row in enumerate(chain([head], rows)):
        yield "| " + " | ".join(escaping.markdown(str(cell)) for cell in row) + " |"
        if k == 0:
            yield "|" + "---|" * len(head)


def markdown_table(head: Sequence[str], rows: Iterable[TableRow]) -> Iterator[str]:
    return markdown_lines([*head, "why"], ([*row.cells, row.why] for row in rows))


def latex_row(row: Iterable[Cell]) -> str:
    return " & ".join(escaping.latex(str(cell)) for cell in row)


def latex_table(head: Sequence[str], rows: Iterable[TableRow], room: Widths | None = None) -> Iterator[str]:
    """Yield a LaTeX table with each row's explanation beneath it. It needs longtable, array and booktabs.

    With `room`, it is a ruled table to fill in by hand. `room` maps a heading to its column's least width.
    """
    widths, rows = _column_widths(head, rows)
    is_blank = room is not None
    if room:
        widths = [max(width, room.get(name, 0)) for name, width in zip(head, widths, strict=True)]
    sizes = [min(width, 30 if is_blank else 18) + 3 for width in widths]
    total = sum(sizes)
    lengths = [rf"\dimexpr{size / total * 0.99:.4f}\linewidth-2\tabcolsep" for size in sizes]
    columns = [rf">{{\raggedright\arraybackslash}}p{{{length}}}" for length in lengths]
    yield "{" + (r"\small" if total < _LATEX_WIDTH else r"\scriptsize") + r"\setlength{\tabcolsep}{2pt}"
    yield rf"\begin{{longtable}}{{{('|' if is_blank else '').join(columns)}}}"
    yield rf"\toprule {latex_row(head)} \\ \midrule \endhead"
    for number, row in enumerate(rows):
        if is_blank:
            yield rf"\rule{{0pt}}{{3ex}}{latex_row(row.cells)} \\ \hline"
            continue
        above = r"\midrule " if row.has_rule_above else r"\addlinespace "
        yield (above if number else "") + latex_row(row.cells) + r" \\*"
        column = rf"p{{{0.97 - sizes[0] / total:.3f}\linewidth}}"
        why = rf"\footnotesize\itshape {escaping.latex(row.why)}"
        yield rf"& \multicolumn{{{len(head) - 1}}}{{{column}}}{{{why}}} \\"
    yield r"\end{longtable}}" if is_blank else r"\bottomrule\end{longtable}}"


def _text_paragraph(text: str) -> str:
    return "\n".join(_wrapped(text))


_Table = Callable[[Sequence[str], Iterable[TableRow]], Iterator[str]]
# Each format for people has a function that writes its table, and one that writes a paragraph.
_FOR_PEOPLE: dict[str, tuple[_Table, Callable[[str], str]]] = {
    "text": (text_table, _text_paragraph),
    "markdown": (markdown_table, escaping.markdown),
    "latex": (latex_table, escaping.latex),
}


def trace_lines(story: Story, steps: Iterable[Step], format: str) -> Iterator[str]:
    """Yield the lines of a trace. A table for people comes after the notes that explain its variables and headings."""
    if format == "jsonl":
        return (json.dumps(story.record(step)) for step in steps)
    if format == "csv":  # Programs read these cells, so no move is put into words.
        rows = (TableRow(story.cells(step), story.summary(step).text) for step in steps)
        return csv_table(story.headings(), rows)
    table, paragraph = _FOR_PEOPLE[format]
    notes = filter(None, [column_changes(story.run.form), story.table_note])
    lines = [line for note in notes for line in (*paragraph(note).split("\n"), "")]
    return chain(lines, table(story.headings(), map(story.table_row, steps)))
