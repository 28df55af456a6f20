"""The screen that shows two runs side by side, and steps through them together."""

from textual.binding import Binding

from balasviz.problem.errors import counted
from balasviz.scene.canvas import Canvas
from balasviz.scene.layout import Box
from balasviz.scene.playback import LOOK_AHEAD, SideBySide
from balasviz.scene.replay import Replay
from balasviz.scene.spans import Span
from balasviz.scene.view import stack_panels
from balasviz.tui.panel_screen import PanelScreen
from balasviz.tui.runner import Runner

_LEAST_PICTURE = 5  # The explanation leaves this many lines for the tree or the table.


class CompareScreen(PanelScreen):
    purpose = (
        "These are two runs on the same problem, side by side, at the same step. The top line says where they "
        "first differ."
    )
    BINDINGS = [
        Binding("right,space,pagedown", "move(1)"),
        Binding("left,pageup", "move(-1)"),
        Binding("home", "go(0)"),
        Binding("end", "end"),
        Binding("right_square_bracket,left_square_bracket", "first_difference"),
        Binding("escape,c", "dismiss"),
    ]
    default_panel = "0why"  # A panel's name starts with 0 for the left run, and with 1 for the right run.

    def __init__(self, first: Replay, second: Replay, first_is_what_if: bool) -> None:
        """Pair two runs. `first_is_what_if` labels the first as one in which the user changed a decision."""
        super().__init__()
        self.pair = SideBySide(first, second)
        self.runners = [Runner(first), Runner(second)]
        self._remarks = ["what if (your choice), " if first_is_what_if else "", ""]

    def on_mount(self) -> None:
        for runner in self.runners:
            runner.search_up_to(10 * LOOK_AHEAD)
        self.set_interval(0.5, self.board.redraw)
        self.action_first_difference()

    def on_unmount(self) -> None:
        for runner in self.runners:
            runner.stop()

    def paint(self, canvas: Canvas) -> None:
        step = Span(f"step {self.pair.number:,}", "strong")
        canvas.heading(Span(self.pair.difference_text(), "key"), [step])
        for k, box in enumerate(Box(0, 1, canvas.width, canvas.height - 2).split(canvas.width // 2)):
            frame = self.pair.cursors[k].frame()
            replay, view, timeline = frame.replay, frame.replay.view, frame.replay.timeline
            steps = counted(timeline.count, "step")
            length = Span(steps if timeline.finished else f"{steps} so far", "quiet")
            canvas.heading(Span(replay.story.title, "strong"), [length], box)
            options = self._remarks[k] + (replay.run.options.as_flags() or "default options")
            canvas.heading(Span(options, "strong"), [], box.below(1))
            room = box.below(2)
            why = room.bottom(
                min(view.height_for_explanation(frame, box.width), room.height - _LEAST_PICTURE)
            )
            names = [name for name in view.panels_in_comparison(frame, canvas.height) if name != "why"]
            boxes = stack_panels(frame, room.top(room.height - why.height), names) | {"why": why}
            self.draw_panels(canvas, frame, boxes, prefix=str(k))
        keys = [("→", "next"), ("←", "previous"), ("]", "first difference"), ("?", "help"), ("Esc", "leave")]
        self.draw_keys(canvas, canvas.height - 1, keys)

    def action_go(self, number: int) -> None:
        self.pair.go(number)
        self.redraw_unscrolled()

    def action_move(self, by: int) -> None:
        self.action_go(self.pair.number + by)

    def action_end(self) -> None:
        """Go to the furthest step that both searches have reached, or to the end if both are finished."""
        self.action_go(self.pair.reached)

    def action_first_difference(self) -> None:
        self.action_go(self.pair.differs_at or 0)
