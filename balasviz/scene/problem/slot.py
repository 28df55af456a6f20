"""How a view offers the Problem panel."""

from collections.abc import Callable

from balasviz.scene.frame import Frame
from balasviz.scene.problem.marks import Marks, marks_of_answer
from balasviz.scene.problem.shape import Fit
from balasviz.scene.problem.table import ProblemTable
from balasviz.scene.view import Slot

_ABOUT = (
    "The problem is a table, with a column for each variable and a line for the objective and for each constraint. "
    "Under each variable's name is its value: 1, 0, or · if it is still free. A constraint's slack is the amount by "
    "which it is satisfied, so a negative slack (✗) means that it is violated."
)


def problem_table(frame: Frame, marks: Marks) -> ProblemTable:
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
        about=_ABOUT,
    )
