"""The panels of shifting units, and where they go."""

from functools import partial

from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.captions import TrialCaption
from balasviz.methods.shifting.class_table import class_table_panel
from balasviz.methods.shifting.classes import Classes
from balasviz.methods.shifting.panels import ShiftFrame, descent_panel, sizes_panel, test_two_panel
from balasviz.scene.layout import Box
from balasviz.scene.view import Slot, View


class ShiftView(View[Step, TrialCaption]):
    diagram: Classes

    def own_slots(self, frame: ShiftFrame) -> dict[str, Slot]:
        return {
            "classes": Slot(partial(class_table_panel, frame, self.diagram)),
            "test": Slot(lambda window: test_two_panel(frame)),
            "descent": Slot(lambda window: descent_panel(frame, window.height), at_side=True),
            "sizes": Slot(
                lambda window: sizes_panel(frame, self.diagram, window.width, window.height), at_side=True
            ),
        }

    def layout(self, frame: ShiftFrame, box: Box) -> dict[str, Box]:
        if box.is_wide:
            left, right = box.split(max(32, box.width // 4))
            boxes = self.stack(frame, left, ["classes", "test", "why"], test=10, why=7)
            return boxes | self.stack(frame, right, ["descent", "sizes", "code", "solutions"], solutions=5)
        if frame.detail:
            return self.stack(frame, box, ["classes", "test", "why"], test=9, why=6)
        boxes = self.stack(frame, box, ["classes", "descent", "why"], descent=3, why=6)
        boxes["descent"], boxes["sizes"] = boxes["descent"].split(26)
        return boxes

    def in_comparison(self, frame: ShiftFrame, height: int) -> list[str]:
        return ["classes", "why"]

    def animates(self, step: Step) -> bool:
        return bool(step.children)
