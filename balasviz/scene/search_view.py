"""The view that the tree searches share: Γ, the rows and the tree."""

from collections.abc import Sequence
from functools import partial

from typing_extensions import TypeVar

from balasviz.explain.caption import SearchCaption
from balasviz.explain.search_tree import SearchTree
from balasviz.problem.standard import Vector
from balasviz.scene.frame import Frame
from balasviz.scene.gamma import gamma_panel
from balasviz.scene.layout import Box
from balasviz.scene.matrix import Marks, natural_width, rows_panel
from balasviz.scene.panels import Listing, Window
from balasviz.scene.spans import Line, Span
from balasviz.scene.tree import tree_panel
from balasviz.scene.view import Slot, View
from balasviz.search.run import SearchRun, SearchStepT

C = TypeVar("C", bound=SearchCaption, default=SearchCaption)


class SearchView(View[SearchStepT, C]):
    run: SearchRun
    diagram: SearchTree[SearchStepT]

    def own_slots(self, frame: Frame[SearchStepT, C]) -> dict[str, Slot]:
        rows = len(self.run.rhs)
        return {
            "gamma": Slot(lambda window: gamma_panel(frame, window, self.shows_nu(frame.step)), height=4),
            "rows": Slot(lambda window: rows_panel(frame, self.marks(frame), window), height=rows + 5),
            "tree": Slot(partial(self.tree, frame), at_side=True),
            "constraints": Slot(  # for lessons that have not met the objective yet
                lambda window: rows_panel(frame, self.marks(frame), window, first_row=1),
                height=rows + 4,
                lessons_only=True,
            ),
        }

    def shows_nu(self, step: SearchStepT) -> bool:
        return True

    def tree(self, frame: Frame[SearchStepT, C], window: Window) -> Listing:
        return tree_panel(frame, self.diagram.index, window.width)

    def marks(self, frame: Frame[SearchStepT, C]) -> Marks:
        step, caption = frame.step, frame.caption
        decided = dict.fromkeys(caption.excluded, Span("G", "excluded"))
        decided |= dict.fromkeys(caption.forced, Span("F", "forced"))
        return Marks({"y": step.y if caption.scored else step.state.branch.y}, decided)

    def sets(self, frame: Frame[SearchStepT, C]) -> list[tuple[str, Vector, str]]:
        """Each with its name and its role."""
        return [("F", frame.caption.forced, "forced"), ("G", frame.caption.excluded, "excluded")]

    def footer(self, frame: Frame[SearchStepT, C]) -> Line:
        if frame.caption.held or not self.run.search.tests:
            return []
        line: Line = []
        for name, js, role in self.sets(frame):
            line += [Span("  "), Span(f"{name} = {self.words.set(js)}", role if js else "quiet")]
        return line[1:]

    def beside_rows(self, frame: Frame[SearchStepT, C], box: Box) -> int:
        """The width that is left when the rows have all that they need."""
        return box.width - natural_width(frame.replay, len(self.marks(frame).slacks)) - 2

    def wide_layout(self, frame: Frame[SearchStepT, C], box: Box, at_left: Sequence[str]) -> dict[str, Box]:
        left, right = box.split(max(36, min(self.beside_rows(frame, box), box.width // 3 + 2)))
        boxes = self.stack(frame, left, at_left, least=8)
        return boxes | self.stack(frame, right, ["tree", "code", "solutions"], solutions=6)

    def in_comparison(self, frame: Frame[SearchStepT, C], height: int) -> list[str]:
        return ["gamma", "rows", "tree", "why"] if height > 32 else ["gamma", "tree", "why"]
