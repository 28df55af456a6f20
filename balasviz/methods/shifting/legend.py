"""A legend under a table, which stays in view while the table scrolls."""

from collections.abc import Mapping
from dataclasses import replace

from balasviz.scene.panels import Page, Table, Window
from balasviz.scene.spans import Line, Span, width_of

_LEAST_ROWS = 2  # The table keeps this many rows, even if the legend must then scroll.
_GAP = Span("  ")


def legend_lines(meanings: Mapping[str, str], width: int) -> list[Line]:
    """Set each mark beside its meaning, in lines for a panel of this width. A line never breaks inside an entry."""
    lines: list[Line] = []
    for mark, meaning in meanings.items():
        entry = [Span(mark, "strong"), Span(f" {meaning}", "quiet")]
        if lines and width_of([*lines[-1], _GAP, *entry]) < width:
            lines[-1] += [_GAP, *entry]
        else:
            lines.append(entry)
    return lines


class TableWithLegend(Table):
    """A table whose `notes` are the lines of a legend. They take the last lines of the window."""

    def draw(self, window: Window) -> Page:
        height = window.height - len(self.notes)
        if height < len(self.head) + min(self.count, _LEAST_ROWS):
            return super().draw(window)
        page = Table.draw(replace(self, notes=[]), window._replace(height=height))
        return page._replace(
            lines=[*page.lines, *([Span(" "), *window.in_charset(note)] for note in self.notes)]
        )
