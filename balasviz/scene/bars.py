"""Numbers as bars: a slack on either side of zero, and a budget that fills up."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, zip_longest

from balasviz.explain.caption import Bar, Figure, Gauge
from balasviz.problem.numbers import show_number
from balasviz.scene.spans import Line, Span, cells, fit, shortened

_COLUMN = 36  # the least width of a figure
_SHORT_COLUMN = 3  # lines
_LONGEST_BAR = 36
_LONGEST_LABEL = 28


def slack_bar(value: int, scale: int, left: int, right: int) -> str:
    """Zero is the upright line. `scale` fills the longer side, and a bar that runs off the end has a mark."""
    room = left if value < 0 else right
    halves = max(1, round(Fraction(2 * abs(value) * max(left, right), scale))) if value else 0
    if halves > 2 * room:
        bar = "█" * (room - 1) + ("«" if value < 0 else "»")
    else:
        bar = "█" * (halves // 2) + ("" if halves % 2 == 0 else "▐" if value < 0 else "▌")
    return bar[::-1].rjust(left) + "┃" + " " * right if value < 0 else " " * left + "┃" + bar.ljust(right)


def _label(text: str, width: int) -> Line:
    return [Span("  "), *fit([Span(shortened(text, width))], width)]


def _bars(bars: Sequence[Bar], width: int) -> list[Line]:
    values = [bar.value for bar in bars]
    value_width = max(len(str(value)) for value in values) + 1
    label_width = min(max(cells(bar.label) for bar in bars), _LONGEST_LABEL, width // 2)
    room = width - label_width - value_width - 6
    note_width = max(cells(bar.note) for bar in bars) + 1
    has_notes = room - note_width >= 12
    length = max(4, min(room - note_width if has_notes else room, _LONGEST_BAR))
    low, high = max(0, -min(values)), max(0, *values)
    unit = min(Fraction(length - 1, max(1, low + high)), Fraction(2))
    left, right = -(-low * unit // 1), -(-high * unit // 1)
    lines = []
    for label, value, note, fails in bars:
        drawn = slack_bar(value, max(low, high, 1), left, right)
        line = [
            *_label(label, label_width),
            Span(f"{value:>{value_width}} ", "violated" if value < 0 else ""),
        ]
        line += [Span(drawn, "violated" if value < 0 else "one"), Span(" ✗" if fails else "  ", "violated")]
        lines.append([*line, Span(f" {note}", "quiet")] if has_notes else line)
    return lines


def gauge_total(gauge: Gauge) -> str:
    total = Fraction(sum(gauge.parts))
    amount = show_number(total) if total.denominator <= 20 else f"about {show_number(round(total, 3))}"
    return f"{amount} of {gauge.limit}"


def _gauge(gauge: Gauge, label_width: int, width: int) -> Line:
    total, figures = Fraction(sum(gauge.parts)), f" {gauge_total(gauge)}" + (" ✗" if gauge.fails else "")
    length = max(4, min(width - label_width - max(len(figures), 14) - 4, _LONGEST_BAR))
    unit = length / max(total, Fraction(max(gauge.limit, 1)))
    filled = ""
    for k, end in enumerate(accumulate(gauge.parts)):
        filled += ("▒" if k % 2 else "█") * (round(end * unit) - len(filled))
    limit = max(0, round(gauge.limit * unit))
    filled = filled.ljust(limit, "·").ljust(length)
    role = "violated" if gauge.fails else "one"
    drawn = [Span(f" {filled[:limit]}", "one"), Span("┃", "strong"), Span(filled[limit:], role)]
    return [*_label(gauge.label, label_width), *drawn, Span(figures, role)]


def figure_lines(figures: Sequence[Figure], width: int) -> list[Line]:
    """Bars flow into several columns, where there are many and the width allows it."""
    gauges = [figure for figure in figures if isinstance(figure, Gauge)]
    label_width = min(max((cells(gauge.label) for gauge in gauges), default=0), _LONGEST_LABEL, width // 2)
    lines = [_gauge(gauge, label_width, width) for gauge in gauges]
    groups = [figure for figure in figures if not isinstance(figure, Gauge)]
    count = sum(map(len, groups))
    abreast = max(1, min(-(-count // _SHORT_COLUMN), width // _COLUMN))
    height = -(-count // abreast)
    columns: list[list[Line]] = [[]]
    for k, group in enumerate(groups):
        # A figure starts a new column, where the rest then still fits.
        if (
            columns[-1]
            and sum(map(len, groups[k:])) <= height * (abreast - len(columns))
            and len(columns[-1]) + len(group) > height
        ):
            columns.append([])
        for line in _bars(group, width // abreast):
            if len(columns[-1]) == height:
                columns.append([])
            columns[-1].append(line)
    for parts in zip_longest(*columns):
        lines.append([span for part in parts for span in fit(part or [], width // abreast)])
    return lines
