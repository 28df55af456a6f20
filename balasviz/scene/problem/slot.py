"""How a view offers the Problem panel, and makes room for it."""

from collections.abc import Callable

from balasviz.scene.arranging import Needs, arrange
from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box
from balasviz.scene.map.grid import wanted_height, wanted_width
from balasviz.scene.problem.marks import Marks, marks_of_answer
from balasviz.scene.problem.shape import NO_BARS, TIGHT, Fit
from balasviz.scene.problem.table import ProblemTable
from balasviz.scene.view import Slot


def problem_table(frame: Frame, marks: Marks) -> ProblemTable:
    """Return the Problem panel with these marks. After the last step of a run, it shows the answer instead."""
    if frame.final and not frame.in_lesson:
        marks = marks_of_answer(frame, marks)
    return ProblemTable(frame, marks, frame.standard)


def table_slot(table: Callable[[], ProblemTable], height: int) -> Slot:
    """Return the slot of a Problem panel of this height. It calls `table` only when the panel is needed."""
    return Slot(
        lambda window: table().panel(window),
        height,
        width=lambda: table().shape.width(Fit(bar=2)),
        graphic=lambda: table().graphic(),
    )


def arrange_around(table: ProblemTable, box: Box, main_width: int, band: int = 0) -> dict[str, Box]:
    """Divide `box` among the Problem panel and the others, and return the boxes that `arrange` describes.

    The method's main picture needs `main_width` columns. `band` lines are kept free above the explanation.
    """
    frame, shape, view = table.frame, table.shape, table.frame.replay.view
    needs = Needs(
        problem_widths=(shape.width(NO_BARS), shape.width(TIGHT), shape.width(Fit())),
        problem_height=shape.height,
        map_height=lambda width, most: wanted_height(view.words, view.ledger, width, most),
        map_width=wanted_width(view.ledger),
        why_height=lambda width: view.why_height(width, frame.detail),
        side_height=len(view.story.pseudocode) + 2,
        main_width=main_width,
        band=band,
    )
    return arrange(box, needs, frame.detail)
