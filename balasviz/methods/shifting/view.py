"""The panels of shifting units, and where they go."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from balasviz.explain.words import braces
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.class_columns import least_width
from balasviz.methods.shifting.class_table import class_table_graphic, class_table_panel
from balasviz.methods.shifting.classes import Classes
from balasviz.methods.shifting.deductions import Argument
from balasviz.methods.shifting.panels import ShiftFrame, descent_panel, sizes_panel, test_two_panel
from balasviz.methods.shifting.run import ShiftRun
from balasviz.methods.shifting.spelling import spelled
from balasviz.methods.shifting.story import TrialCaption
from balasviz.scene.layout import Box
from balasviz.scene.overview import arrange_around, explanation_height
from balasviz.scene.problem.marks import ExtraColumn, Marks, SlackColumn, digit
from balasviz.scene.problem.slot import problem_table, table_slot
from balasviz.scene.problem.table import ProblemTable
from balasviz.scene.spans import Span
from balasviz.scene.view import Slot, View, stack_panels

_LEAST_CLASS_HEIGHT, _LEAST_PROBLEM_HEIGHT = 7, 3
_HEIGHT_FOR_SIZES = 24  # A class table of this height can give a part of it to the sizes of the classes.
_TEST_HEIGHT = 9
# These panels go in the boxes that `arrange_around` returns.
_PANEL_IN_BOX = {"main": "classes", "side": "descent", "spare": "sizes", "band": "test"}
_ABOUT = {
    "classes": (
        "Each line is a combination that the search has made, and each numbered column is the position of a "
        "variable. A 1 is a unit, and • marks a 0 to which a unit is shifted, which makes a new line further down. "
        "The lines are in order of class, the sum of the units' positions, so that repeats can be found and dropped."
    ),
    "test": (
        "Test II supposes that the unit in [brackets] is never shifted, and each line checks one constraint. "
        "The letters show the best positions for the other units, and d - u is the greatest slack that the "
        "constraint can then have. If u > d, the constraint must be violated, so the unit must be shifted."
    ),
    "problem": (
        "Each column is a variable, in the order of the positions, and a 1 under its name is a unit of this step's "
        "combination. Each row has the coefficients of one constraint, and its slack in this combination. "
        "A negative slack means that the constraint is violated."
    ),
    "descent": (
        "These are the shifts that made this step's combination, starting from the combination with no units. "
        "Each shift moves a unit (a 1) one position to the right, or adds a unit at position 1."
    ),
    "sizes": (
        "A class holds all the combinations whose units' positions have the same sum. Each line says how many of "
        "them the search has made. The others are ruled out without being made."
    ),
}


class ShiftView(View[Step, TrialCaption]):
    run: ShiftRun
    diagram: Classes
    web_files = (Path(__file__).with_name("units.js"), Path(__file__).with_name("units.css"))

    def own_slots(self, frame: ShiftFrame) -> dict[str, Slot]:
        table = partial(class_table_panel, frame, self.diagram)
        graphic = partial(class_table_graphic, frame, self.diagram)
        slots = {
            "classes": Slot(table, graphic=graphic, follows_step=True),
            "test": Slot(partial(test_two_panel, frame), on_web=frame.detail),
            "problem": table_slot(partial(self._problem_table, frame), len(self.run.rhs) + 6),
            "descent": Slot(partial(descent_panel, frame), is_extra=True),
            "sizes": Slot(partial(sizes_panel, frame, self.diagram), is_extra=True, follows_step=True),
        }
        return {name: slot._replace(about=_ABOUT[name]) for name, slot in slots.items()}

    def _problem_table(self, frame: ShiftFrame) -> ProblemTable:
        x, caption, limit = frame.step.combination, frame.caption, frame.scores.limit(self.run.find)
        bound = self.run.rhs[0] if limit is None else limit
        name = f"combination {spelled(x.units, self.run.form.n)}"
        if frame.in_lesson and x.units:  # A lesson quotes a combination as a set of positions.
            name = f"1s at positions {braces(x.units)}"
        marks = Marks(
            x.units,
            {j: digit(j in x.units) for j in range(1, self.run.form.n + 1)},
            [SlackColumn("slack", "y", (bound - x.z, *x.y))],
            is_bounded=limit is not None,
            lit_constraints=caption.lit_constraints,
            focus_variable=max(x.units, default=0),
            numbers_variables=not self.words.numbered,
            footer=lambda width: [Span(f"{name} · z = {self.words.z(x.z)}")],
        )
        return problem_table(frame, self._with_test_line(frame, marks) if caption.in_problem else marks)

    def _with_test_line(self, frame: ShiftFrame, marks: Marks) -> Marks:
        """Return `marks` with the caption's line of Test II added: the reach d − u, and the coefficients it counts."""
        trial = frame.step.decision.trials[frame.caption.trial]
        lines = trial.lines[: frame.caption.lines]
        line, reach = lines[-1], {earlier.constraint: earlier.reach for earlier in lines}
        statuses = {**marks.statuses, trial.unit: Span("1", "one changed")}
        if frame.knows("F"):
            statuses |= dict.fromkeys(line.excluded, Span("G", "excluded"))
            statuses |= dict.fromkeys(line.forced, Span("F", "forced"))
        setup = self.run.setup
        counted = Argument(setup, trial, setup.z_limit(frame.step.after.scores)).best_case_of_line(
            len(lines) - 1
        )
        reaches = ExtraColumn("reach", "r", [reach.get(i) for i in range(len(self.run.rhs))])
        lit = {(line.constraint, j) for j in counted}
        return replace(marks, statuses=statuses, extra=reaches, lit_coefficients=lit)

    def layout(self, frame: ShiftFrame, box: Box) -> dict[str, Box]:
        """Divide `box` among the panels. The class table gets the main box, and Test II appears in detail mode."""
        why = explanation_height(frame, box)
        if frame.detail and not box.is_wide:
            return stack_panels(frame, box.top(box.height - why), ["classes", "test"], test=_TEST_HEIGHT) | {
                "why": box.bottom(why)
            }

        shape, width = self._problem_table(frame).shape, least_width(self.run.form.n)
        boxes = arrange_around(shape, box, width, band=_TEST_HEIGHT if frame.detail else 0)
        boxes = {_PANEL_IN_BOX.get(name, name): one for name, one in boxes.items()}
        classes = boxes.get("classes")
        if (
            not classes or classes.height < _LEAST_CLASS_HEIGHT
        ):  # This method cannot be followed without its table.
            upper = box.top(box.height - why)
            classes = upper.bottom(min(upper.height // 2 + 1, upper.height - _LEAST_PROBLEM_HEIGHT))
            return {
                "problem": upper.top(upper.height - classes.height),
                "classes": classes,
                "why": box.bottom(why),
            }
        if "sizes" not in boxes and classes.height >= _HEIGHT_FOR_SIZES:
            height = classes.height // 3
            boxes["classes"], boxes["sizes"] = classes.top(classes.height - height), classes.bottom(height)
        return boxes

    def pictures(self, frame: ShiftFrame) -> dict[str, list[str]]:
        return super().pictures(frame) | {"method": ["classes", "test"] if frame.detail else ["classes"]}

    def panels_in_comparison(self, frame: ShiftFrame, height: int) -> list[str]:
        return ["classes", "why"]

    def movements(self, step: Step) -> int:
        """Return how many things the step's animation moves: one for each child that the step makes."""
        return len(step.children)
