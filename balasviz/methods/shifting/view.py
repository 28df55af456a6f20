"""The panels of shifting units, and where they go."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from balasviz.explain.words import braces
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.captions import TrialCaption
from balasviz.methods.shifting.class_table import class_table_graphic, class_table_panel, least_width
from balasviz.methods.shifting.classes import Classes
from balasviz.methods.shifting.lost_set import counted_places
from balasviz.methods.shifting.panels import ShiftFrame, descent_panel, sizes_panel, test_two_panel
from balasviz.methods.shifting.run import ShiftRun
from balasviz.scene.layout import Box
from balasviz.scene.problem.marks import Extra, Figures, Marks
from balasviz.scene.problem.slot import arrange_around, problem_table, table_slot
from balasviz.scene.problem.table import ProblemTable
from balasviz.scene.spans import Span
from balasviz.scene.view import Slot, View, stack_panels

_NAMES = {"main": "classes", "side": "descent", "spare": "sizes", "band": "test"}


class ShiftView(View[Step, TrialCaption]):
    run: ShiftRun
    diagram: Classes
    web_files = (Path(__file__).with_name("units.js"), Path(__file__).with_name("units.css"))

    def own_slots(self, frame: ShiftFrame) -> dict[str, Slot]:
        return {
            "classes": Slot(
                partial(class_table_panel, frame, self.diagram),
                graphic=partial(class_table_graphic, frame, self.diagram),
                follows_step=True,
            ),
            "test": Slot(lambda window: test_two_panel(frame), on_web=frame.detail),
            "problem": table_slot(partial(self._problem, frame), len(self.run.rhs) + 6),
            "descent": Slot(lambda window: descent_panel(frame, window.height), is_extra=True),
            "sizes": Slot(
                lambda window: sizes_panel(frame, self.diagram, window.width, window.height),
                is_extra=True,
                follows_step=True,
            ),
        }

    def _problem(self, frame: ShiftFrame) -> ProblemTable:
        x, caption, limit = frame.step.combination, frame.caption, frame.scores.limit(self.run.find)
        bound = self.run.rhs[0] if limit is None else limit
        marks = Marks(
            x.units,
            dict.fromkeys(x.units, Span("1", "one")),
            [Figures("spare", "y", (bound - x.z, *x.y))],
            is_bounded=limit is not None,
            lit_constraints=caption.lit_constraints,
            column=max(x.units, default=0),
            numbers_places=not self.words.numbered,
            footer=lambda width: [Span(f"vector {braces(x.units)} · z = {self.words.z(x.z)}")],
        )
        return problem_table(frame, self._with_line(frame, marks) if caption.in_problem else marks)

    def _with_line(self, frame: ShiftFrame, marks: Marks) -> Marks:
        """A line of Test II, told as a reach: d - u, with the entries that it counts."""
        trial = frame.step.decision.trials[frame.caption.trial]
        lines = trial.lines[: frame.caption.lines]
        line, reach = lines[-1], {one.constraint: one.reach for one in lines}
        statuses = {**marks.statuses, trial.unit: Span("1", "one changed")}
        if frame.knows("F"):
            statuses |= dict.fromkeys(line.excluded, Span("G", "excluded"))
            statuses |= dict.fromkeys(line.forced, Span("F", "forced"))
        counted = counted_places(self.run.setup, trial, len(lines) - 1)
        return replace(
            marks,
            statuses=statuses,
            extra=Extra("reach", "r", [reach.get(i) for i in range(len(self.run.rhs))]),
            cells={(line.constraint, j) for j in counted},
        )

    def layout(self, frame: ShiftFrame, box: Box) -> dict[str, Box]:
        if frame.detail and not box.is_wide:
            return stack_panels(frame, box, ["classes", "test", "why"], test=9, why=6)
        boxes = arrange_around(
            self._problem(frame), box, least_width(self.run.form.n), 9 if frame.detail else 0
        )
        boxes = {_NAMES.get(name, name): one for name, one in boxes.items()}
        classes = boxes.get("classes")
        if classes and "sizes" in boxes and boxes["sizes"].height < classes.height // 3:
            # There is more room under the table, so the map gets this back.
            spare = boxes.pop("sizes")
            boxes["map"] = boxes["map"].top(boxes["map"].height + spare.height)
        if classes and "sizes" not in boxes and classes.height >= 10:
            height = classes.height // 3 if classes.height > 20 else 3
            boxes["classes"], boxes["sizes"] = classes.top(classes.height - height), classes.bottom(height)
        if not classes or classes.height < 7:  # the table is this method's picture, so the problem gives way
            problem = max(7, box.height - 10 - max(0, box.height - 21) // 2)
            boxes = stack_panels(
                frame, box, ["problem", "classes", "map", "why"], least=4, problem=problem, map=1, why=5
            )
        return boxes

    def panels_in_comparison(self, frame: ShiftFrame, height: int) -> list[str]:
        return ["classes", "why"]

    def movements(self, step: Step) -> int:
        return len(step.children)
