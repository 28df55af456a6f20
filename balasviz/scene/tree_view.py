"""A view with the problem and the map on the left, and the branch tree on the right."""

from abc import ABC, abstractmethod
from functools import cached_property

from balasviz.engine.run import StepT
from balasviz.explain.story import CaptionT
from balasviz.explain.tree import Tree
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import Graphic
from balasviz.scene.layout import Box
from balasviz.scene.problem.marks import Marks
from balasviz.scene.problem.slot import arrange_around, problem_table, table_slot
from balasviz.scene.problem.table import ProblemTable
from balasviz.scene.tree.graphic import TreeGraphicMaker
from balasviz.scene.tree.panel import TreePanel
from balasviz.scene.view import Slot, View

_LEAST_TREE = 21
_NAMES = {"main": "tree", "side": "code", "spare": "solutions"}


class TreeView(View[StepT, CaptionT], ABC):
    diagram: Tree[StepT]
    tree_title = "Branch tree"

    @abstractmethod
    def marks(self, frame: Frame[StepT, CaptionT]) -> Marks: ...

    def problem_table(self, frame: Frame[StepT, CaptionT]) -> ProblemTable:
        return problem_table(frame, self.marks(frame))

    @cached_property
    def tree_panel(self) -> TreePanel:
        return TreePanel(self.diagram, self.tree_title)

    @cached_property
    def _drafters(self) -> dict[tuple[bool, bool], TreeGraphicMaker]:
        return {}

    def lights_next(self, frame: Frame[StepT, CaptionT]) -> bool:
        """The node to which the step leads."""
        return False

    def _tree_graphic(self, frame: Frame[StepT, CaptionT]) -> Graphic:
        if (key := (frame.in_lesson, frame.knows("z"))) not in self._drafters:
            name = (
                self.words.name if frame.in_lesson else self.words.short_name
            )  # a lesson has no key to short names
            self._drafters[key] = TreeGraphicMaker(self.diagram, name, frame.knows("z"))
        return self._drafters[key].draft(frame, self.tree_title, self.lights_next(frame))

    def own_slots(self, frame: Frame[StepT, CaptionT]) -> dict[str, Slot]:
        return {
            "problem": table_slot(lambda: self.problem_table(frame), len(self.run.rhs) + 5),
            "tree": Slot(
                lambda window: self.tree_panel.draw(frame, window, self.lights_next(frame)),
                graphic=lambda: self._tree_graphic(frame),
                follows_step=True,
            ),
        }

    def layout(self, frame: Frame[StepT, CaptionT], box: Box, band: int = 0) -> dict[str, Box]:
        boxes = arrange_around(self.problem_table(frame), box, _LEAST_TREE, band)
        return {_NAMES.get(name, name): one for name, one in boxes.items()}

    def panels_in_comparison(self, frame: Frame[StepT, CaptionT], height: int) -> list[str]:
        return ["problem", "tree", "why"] if height > len(self.run.rhs) + 26 else ["tree", "why"]
