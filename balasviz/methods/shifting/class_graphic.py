"""The class table as a graphic. units.js draws it on the web."""

from collections.abc import Sequence
from dataclasses import dataclass

from balasviz.export.paper.slide_pictures import latex_cell, latex_stack
from balasviz.problem.standard import Integers
from balasviz.scene.graphics import OwnGraphic
from balasviz.scene.spans import Line, Span

_MOST_CLASS_ROWS = 13  # A slide has room for this many.


@dataclass(frozen=True)
class UnitRow:
    label: Span
    places: Line
    figures: Line  # the mark of a simple transfer, the slacks, and z
    remark: Span
    fixed: Integers | None
    is_here: bool = False
    arrival: int = 0  # in a child of this step: the place to which a unit has slid


@dataclass(frozen=True)
class Units(OwnGraphic):
    title: str
    footer: Line
    headings: Sequence[str]  # of the figures
    rows: Sequence[UnitRow]

    def latex(self) -> str:
        """The latest rows, down to the present vector's children. The slacks are in the problem."""
        here = next((k for k, row in enumerate(self.rows) if row.is_here), len(self.rows))
        rows = self.rows[min(here, max(0, len(self.rows) - _MOST_CLASS_ROWS)) :]
        numbers = [Span(str(j), "strong") for j in range(1, len(rows[0].places) + 1)]
        lines = [[Span("class", "strong"), *numbers, Span(""), Span("z", "strong"), Span("")]]
        lines += [[row.label, *row.places, row.figures[0], row.figures[-1], row.remark] for row in rows]
        widths = [9, *[3.8] * len(numbers), 3, 7, 15]

        def drawn(k: int, span: Span, is_head: bool) -> str:
            is_unit = span.text == "1" and 0 < k <= len(numbers) and not is_head
            disc = rf"\unit{{{'faint' if 'quiet' in span.role else 'one'}}}" if is_unit else ""
            return latex_cell(span, widths[k], "l" if k in (0, len(widths) - 1) else "c", disc)

        return latex_stack(
            ["".join(drawn(k, span, not i) for k, span in enumerate(line)) for i, line in enumerate(lines)]
        )
