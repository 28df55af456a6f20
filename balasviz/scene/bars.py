"""Draws numbers as bars: a slack on either side of zero, and a gauge that fills up towards a limit."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, zip_longest
from math import ceil

from balasviz.explain.caption import Bar, Figure, Gauge
from balasviz.problem.numbers import show_number
from balasviz.scene.spans import Line, Span, cells, fit, shortened

_LEAST_COLUMN_WIDTH = 36
_SHORT_COLUMN = 3  # This many bars, or fewer, stay in one column.
_SHORTEST_BAR, _LONGEST_BAR = 4, 36
_SHORTEST_BAR_WITH_NOTE = 12  # The notes are left out if they would make the bars shorter than this.
_LONGEST_LABEL = 28
_TOTAL_WIDTH = 14  # At least this many cells are kept for the total after a gauge.


def slack_bar(value: int, scale: int, left: int, right: int) -> str:
    """Draw `value` as a bar from an upright line at zero, which has `left` cells before it and `right` after it.

    A value as large as `scale` fills the longer side. A bar that runs off the end gets the mark « or ».
    """
    room, overflow, half_block = (left, "«", "▐") if value < 0 else (right, "»", "▌")
    halves = max(1, round(Fraction(2 * abs(value) * max(left, right), scale))) if value else 0
    full_blocks, half_blocks = divmod(halves, 2)
    bar = "█" * (room - 1) + overflow if halves > 2 * room else "█" * full_blocks + half_block * half_blocks
    return bar[::-1].rjust(left) + "┃" + " " * right if value < 0 else " " * left + "┃" + bar.ljust(right)


def _label(text: str, width: int) -> Line:
    return [Span("  "), *fit([Span(shortened(text, width))], width)]


def _bar_lines(bars: Sequence[Bar], width: int) -> list[Line]:
    """Draw each bar on a line, to one scale: its label, its value, the bar, ✗ if it fails, and its note if it fits."""
    values = [bar.value for bar in bars]
    value_width = max(len(str(value)) for value in values) + 1
    label_width = min(max(cells(bar.label) for bar in bars), _LONGEST_LABEL, width // 2)
    room = width - label_width - value_width - 6  # The indent, the spaces, the zero line and ✗ take 6 cells.
    note_width = max(cells(bar.note) for bar in bars) + 1
    has_notes = room - note_width >= _SHORTEST_BAR_WITH_NOTE
    length = max(_SHORTEST_BAR, min(room - note_width if has_notes else room, _LONGEST_BAR))
    below_zero, above_zero = max(0, -min(values)), max(0, *values)
    cells_per_unit = min(Fraction(length - 1, max(1, below_zero + above_zero)), Fraction(2))
    left, right = ceil(below_zero * cells_per_unit), ceil(above_zero * cells_per_unit)
    lines = []
    for label, value, note, fails in bars:
        number = Span(f"{value:>{value_width}} ", "violated" if value < 0 else "")
        bar = Span(slack_bar(value, max(below_zero, above_zero, 1), left, right), number.role or "one")
        line = [*_label(label, label_width), number, bar, Span(" ✗" if fails else "  ", "violated")]
        lines.append([*line, Span(f" {note}", "quiet")] if has_notes else line)
    return lines


def gauge_total(gauge: Gauge) -> str:
    """Return the sum of the gauge's parts beside its limit, as in "7 of 9". Round an awkward fraction."""
    total = Fraction(sum(gauge.parts))
    amount = show_number(total) if total.denominator <= 20 else f"about {show_number(round(total, 3))}"
    return f"{amount} of {gauge.limit}"


def _gauge_line(gauge: Gauge, label_width: int, width: int) -> Line:
    """Draw the gauge's parts end to end in alternating shades, with an upright line at its limit, and its total."""
    total_text = f" {gauge_total(gauge)}" + (" ✗" if gauge.fails else "")
    room = width - label_width - max(len(total_text), _TOTAL_WIDTH) - 4
    length = max(_SHORTEST_BAR, min(room, _LONGEST_BAR))
    cells_per_unit = length / Fraction(max(sum(gauge.parts), gauge.limit, 1))
    filled = ""
    for k, end in enumerate(accumulate(gauge.parts)):
        filled += ("▒" if k % 2 else "█") * (round(end * cells_per_unit) - len(filled))
    limit = max(0, round(gauge.limit * cells_per_unit))
    filled = filled.ljust(limit, "·").ljust(length)
    role = "violated" if gauge.fails else "one"
    drawn = [Span(f" {filled[:limit]}", "one"), Span("┃", "strong"), Span(filled[limit:], role)]
    return [*_label(gauge.label, label_width), *drawn, Span(total_text, role)]


def figure_lines(figures: Sequence[Figure], width: int) -> list[Line]:
    """Draw the gauges, and then the groups of bars. Many bars flow into several columns, if the width allows it."""
    gauges = [figure for figure in figures if isinstance(figure, Gauge)]
    label_width = min(max((cells(gauge.label) for gauge in gauges), default=0), _LONGEST_LABEL, width // 2)
    lines = [_gauge_line(gauge, label_width, width) for gauge in gauges]
    groups = [figure for figure in figures if not isinstance(figure, Gauge)]
    bar_count = sum(map(len, groups))
    column_count = max(1, min(ceil(bar_count / _SHORT_COLUMN), width // _LEAST_COLUMN_WIDTH))
    height, column_width = ceil(bar_count / column_count), width // column_count
    columns: list[list[Line]] = [[]]
    for k, group in enumerate(groups):
        rest_fits = sum(map(len, groups[k:])) <= height * (column_count - len(columns))
        if columns[-1] and len(columns[-1]) + len(group) > height and rest_fits:
            columns.append([])  # Start a new column, so that the group is not split.
        for line in _bar_lines(group, column_width):
            if len(columns[-1]) == height:
                columns.append([])
            columns[-1].append(line)
    for parts in zip_longest(*columns):
        lines.append([span for part in parts for span in fit(part or [], column_width)])
    return lines
