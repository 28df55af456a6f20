"""The stepper's panels, showing the student's tree and the node that they are looking at."""

from balasviz.explain.ascii import to_ascii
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

# These are the lines of the panel of reasons, each with its key. A line with no key continues the one before.
REASONS = (
    ("s", "the best completion"),
    ("", "is feasible"),
    ("w", "changes make it feasible"),
    ("n", "z cannot beat the best"),
    ("r", "the constraint that you"),
    ("", "name cannot be satisfied"),
    ("i", "some constraint cannot"),
    ("", "be satisfied"),
)
_ABOUT_REASONS = (
    "These are the reasons for which a node may be closed. Press a reason's key to close the node in view."
)
_ABOUT_REMARK = (
    "This panel says whether your last move was right, and why. It also shows the hints that you ask for."
)
_USUAL_HEIGHT = 8  # Most remarks fit in a box of this height.
_WIDEST_BARS = 70  # At this width the bars stay in one column, which leaves room for their labels.


class HandView(NodeView):
    diagram: HandDrawing
    ledger: NodeLedger

    def show(self, tree: HandTree) -> None:
        """Update the tree's drawing and the map's tally from the student's tree. Call this after every change."""
        self.diagram.show(tree)
        examined = map(self.run.completions.best, [*tree.branched_on, *tree.closed])
        solutions = [ones for ones in map(tree.solution_at, tree.closed) if ones is not None]
        self._tree, self._tally = tree, self.ledger.with_checked(Tally(), [*examined, *solutions])
        for node in tree.closed:
            self._tally = self.ledger.with_closed(self._tally, node, tree.solution_at(node))

    def slots(self, frame: NodeFrame) -> dict[str, Slot]:
        reasons = [[Span(f"{key:3}", "key"), Span(reason)] for key, reason in REASONS]
        return super().slots(frame) | {
            "why": Slot(lambda window: _remark_panel(frame, window), about=_ABOUT_REMARK),
            "code": Slot(
                lambda window: listing("Reasons to close a node", reasons),
                len(reasons) + 2,
                about=_ABOUT_REASONS,
            ),
        }

    def height_for_explanation(self, frame: NodeFrame, width: int) -> int:
        return max(_USUAL_HEIGHT, _lines_needed(frame, width - 4) + 2)

    def problem_table(self, frame: NodeFrame) -> ProblemTable:
        return ProblemTable(frame, self.marks(frame), standard=False)

    def problem_footer(self, frame: NodeFrame, width: int) -> Line:
        node, ones = frame.step.state.node, frame.caption.combination
        if frame.reply:
            return [Span("try: the solution that you would lose", "solution")]
        if frame.final:
            return [
                Span("no feasible solution", "quiet")
                if ones is None
                else Span("try: ★ the optimal solution", "solution")
            ]
        if ones != self.run.completions.best(node):
            return [Span("try: best completion with changes", "quiet")]
        return super().problem_footer(frame, width)

    def map_state(self, frame: NodeFrame) -> MapState:
        """Return what the map shows: the combinations in closed nodes, and the node in view if it is open."""
        node, state = frame.step.state.node, MapState(self._tally, self._tally)
        return self.ledger.with_current_node(state, node) if self._tree.is_open(node) else state


def _remark_of(frame: NodeFrame) -> Remark:
    assert isinstance(frame.caption, Remark)
    return frame.caption


def _bar_lines(frame: NodeFrame, width: int) -> list[Line]:
    return figure_lines(frame.caption.figures, min(width, _WIDEST_BARS))


def _lines_needed(frame: NodeFrame, width: int) -> int:
    """Return how many lines of this width the remark must have. Its bars count only in the final summary."""
    remark = _remark_of(frame)
    # The ASCII stand-ins are never shorter than the symbols, so this count is enough for both.
    lines = sum(len(wrap([Span(to_ascii(text))], width)) for text in (remark.text, remark.prompt) if text)
    return lines + (len(_bar_lines(frame, width)) if frame.final else 0)


def _remark_panel(frame: NodeFrame, window: Window) -> Prose:
    """Return the panel with the remark's text, bars and prompt. Bars that do not fit are shown only at the end."""
    remark, width = _remark_of(frame), window.width - 2
    lines = [[Span(remark.text, remark.tone)]] if remark.text else []
    prompt = [[Span(remark.prompt, "key")]] if remark.prompt else []
    bars = _bar_lines(frame, width)
    has_room = frame.final or _lines_needed(frame, width) + len(bars) <= window.height
    return Prose(remark.title, [*lines, *(bars if has_room else []), *prompt])
