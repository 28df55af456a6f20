"""A view with the problem and the map on the left, and the branch tree on the right."""

from abc import ABC, abstractmethod
from functools import cache

from balasviz.engine.run import StepT
from balasviz.explain.story import CaptionT, Story
from balasviz.explain.tree import Tree
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import Graphic
from balasviz.scene.layout import Box
from balasviz.scene.overview import arrange_around
from balasviz.scene.problem.marks import Marks
from balasviz.scene.problem.slot import problem_table, table_slot
from balasviz.scene.problem.table import ProblemTable
from balasviz.scene.tree.graphic import TreeGraphicMaker
from balasviz.scene.tree.panel import ABOUT, TreePanel
from balasviz.scene.view import Slot, View

_LEAST_TREE_WIDTH = 22
_LINES_BESIDES_CONSTRAINTS = 26  # The tree, the explanation and the problem's borders and head need these.
_PANEL_IN_BOX = {"main": "tree", "side": "code", "spare": "solutions"}


class TreeView(View[StepT, CaptionT], ABC):
    diagram: Tree[StepT]
    tree_title = "Branch tree"

    def __init__(self, story: Story[StepT, CaptionT], diagram: Tree[StepT] | None = None) -> None:
        super().__init__(story, diagram)
        self._tree_panel = TreePanel(self.diagram, self.tree_title)
        self._graphic_maker = cache(TreeGraphicMaker)  # Each maker keeps its layout of the whole run.

    @abstractmethod
    def marks(self, frame: Frame[StepT, CaptionT]) -> Marks:
        """Return what the Problem panel shows around the coefficients in this frame, such as the slacks."""

    def problem_table(self, frame: Frame[StepT, CaptionT]) -> ProblemTable:
        """Return the Problem panel for this frame, with the method's marks on it."""
        return problem_table(frame, self.marks(frame))

    def highlights_next_node(self, frame: Frame[StepT, CaptionT]) -> bool:
        """Return whether the tree should highlight the node to which this frame's step leads."""
        return False

    def _tree_graphic(self, frame: Frame[StepT, CaptionT]) -> Graphic:
        # A lesson uses the full names, because it shows no key to the short ones.
        name = self.words.name if frame.in_lesson else self.words.short_name
        maker = self._graphic_maker(self.diagram, name, frame.knows("z"))
        return maker.graphic(frame, self.tree_title, self.highlights_next_node(frame))

    def own_slots(self, frame: Frame[StepT, CaptionT]) -> dict[str, Slot]:
        return {
            "problem": table_slot(lambda: self.problem_table(frame), len(self.run.rhs) + 5),
            "tree": Slot(
                lambda window: self._tree_panel.draw(frame, window, self.highlights_next_node(frame)),
                graphic=lambda: self._tree_graphic(frame),
                follows_step=True,
                about=ABOUT,
            ),
        }

    def layout(self, frame: Frame[StepT, CaptionT], box: Box, band: int = 0) -> dict[str, Box]:
        """Return a box for each panel to show, by name. `band` lines are kept free above the explanation."""
        boxes = arrange_around(self.problem_table(frame).shape, box, _LEAST_TREE_WIDTH, band)
        return {_PANEL_IN_BOX.get(name, name): one for name, one in boxes.items()}

    def panels_in_comparison(self, frame: Frame[StepT, CaptionT], height: int) -> list[str]:
        has_room = height > len(self.run.rhs) + _LINES_BESIDES_CONSTRAINTS
        return ["problem", "tree", "why"] if has_room else ["tree", "why"]
