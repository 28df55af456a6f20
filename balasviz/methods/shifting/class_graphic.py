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
    figures: Line  # These are the mark of a simple transfer, the slacks, and z.
    remark: Span
    fixed: Integers | None  # This lists j where x_j = 1, and -j where x_j = 0.
    is_here: bool = False
    arrival: int = 0  # In a child of the present step, a unit has been shifted to this position.


@dataclass(frozen=True)
class Units(OwnGraphic):
    title: str
    footer: Line
    headings: Sequence[str]  # These head the columns of `UnitRow.figures`.
    rows: Sequence[UnitRow]

    def latex(self) -> str:
        """Return the LaTeX for a slide: the table's last rows, always with the present combination and its children.

        The slacks are left out, because the problem's table shows them.
        """
        here = next((k for k, row in enumerate(self.rows) if row.is_here), len(self.rows))
        rows = self.rows[min(here, max(0, len(self.rows) - _MOST_CLASS_ROWS)) :]
        numbers = [Span(str(j), "strong") for j in range(1, len(rows[0].places) + 1)]
        lines = [[Span("class", "strong"), *numbers, Span(""), Span("z", "strong"), Span("")]]
        lines += [[row.label, *row.places, row.figures[0], row.figures[-1], row.remark] for row in rows]
        widths = [9, *[3.8] * len(numbers), 3, 7, 15]  # The columns are label, positions, *, z and remark.

        def cell(k: int, span: Span, is_head: bool) -> str:
            """Return the LaTeX for a cell in column k. A unit (a 1 at a position) is drawn as a disc."""
            is_unit = span.text == "1" and 0 < k <= len(numbers) and not is_head
            disc = rf"\unit{{{'faint' if 'quiet' in span.role else 'one'}}}" if is_unit else ""
            return latex_cell(span, widths[k], "l" if k in (0, len(widths) - 1) else "c", disc)

        drawn = ["".join(cell(k, span, i == 0) for k, span in enumerate(row)) for i, row in enumerate(lines)]
        return latex_stack(drawn)
