"""The stepper's panels, showing the student's tree and the node that they are looking at."""

from balasviz.explain.ledger import MapState, Tally
from balasviz.homework.hand.drawing import HandDrawing
from balasviz.homework.hand.remarks import Remark
from balasviz.homework.hand.tree import HandTree
from balasviz.methods.nodes.ledger import NodeLedger
from balasviz.methods.nodes.view import NodeFrame, NodeView
from balasviz.scene.bars import figure_lines
from balasviz.scene.panels import Prose, Window, listing
from balasviz.scene.problem.table import ProblemTable
from balasviz.scene.spans import Line, Span, wrap
from balasviz.scene.view import Slot

_REASONS = (
    ("s", "solution: all rows hold"),
    ("w", "they do after a change"),
    ("n", "z cannot beat the best"),
    ("r", "this row cannot reach 0"),
    ("i", "some row cannot"),
)


class HandView(NodeView):
    diagram: HandDrawing
    ledger: NodeLedger

    def show(self, tree: HandTree) -> None:
        """Update the tree's drawing and the map's tally from the student's tree. Call this after every change."""
        self.diagram.show(tree)
        self._tree, self._tally = tree, Tally(checked=len(tree.numbers))
        for node in tree.closed:
            self._tally = self.ledger.with_closed(self._tally, node, tree.solution_at(node))

    def slots(self, frame: NodeFrame) -> dict[str, Slot]:
        reasons = [[Span(f"{key}  ", "key"), Span(reason)] for key, reason in _REASONS]
        return super().slots(frame) | {
            "why": Slot(lambda window: _remark_panel(frame, window)),
            "code": Slot(lambda window: listing("Reasons to close a node", reasons), len(reasons) + 2),
        }

    def why_height(self, width: int, detail: bool) -> int:
        return 6 if width <= 80 else 8

    def problem_table(self, frame: NodeFrame) -> ProblemTable:
        return ProblemTable(frame, self.marks(frame), standard=False)

    def problem_footer(self, frame: NodeFrame) -> Line:
        node, ones = frame.step.state.node, frame.caption.combination
        if frame.reply:
            return [Span("try: ! the solution that would be lost", "solution")]
        if frame.final:
            return [Span("no solution", "quiet") if ones is None else Span("★ the optimum", "solution")]
        if ones != self.run.completions.best(node):
            return [Span("try: with your changes", "quiet")]
        return super().problem_footer(frame)

    def map_state(self, frame: NodeFrame) -> MapState:
        """Return what the map shows: the combinations in closed nodes, and the node in view if it is open."""
        node, state = frame.step.state.node, MapState(self._tally, self._tally)
        return self.ledger.with_current_node(state, node) if self._tree.is_open(node) else state


def _remark_panel(frame: NodeFrame, window: Window) -> Prose:
    """Return the panel with the remark's text, bars and prompt. Bars that do not fit are shown only at the end."""
    remark = frame.caption
    assert isinstance(remark, Remark)
    lines = [[Span(remark.text, remark.tone)]] if remark.text else []
    prompt = [[Span(remark.prompt, "key")]] if remark.prompt else []
    bars = figure_lines(remark.figures, window.width - 2)
    used = sum(len(wrap(window.in_charset(line), window.width - 2)) for line in lines + prompt)
    has_room = frame.final or used + len(bars) <= window.height
    return Prose(remark.title, [*lines, *(bars if has_room else []), *prompt])
