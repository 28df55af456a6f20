"""Two runs side by side."""

from textual.binding import Binding

from balasviz.scene.canvas import Canvas
from balasviz.scene.layout import Box
from balasviz.scene.playback import LOOK_AHEAD, SideBySide
from balasviz.scene.replay import Replay
from balasviz.scene.spans import Span
from balasviz.scene.view import stack_panels
from balasviz.tui.panel_screen import PanelScreen
from balasviz.tui.runner import Runner


class CompareScreen(PanelScreen):
    BINDINGS = [
        Binding("right,space,pagedown", "move(1)"),
        Binding("left,pageup", "move(-1)"),
        Binding("home", "go(0)"),
        Binding("end", "end"),
        Binding("right_square_bracket,left_square_bracket", "parting"),
        Binding("escape,c", "dismiss"),
        Binding("q", "app.quit"),
    ]
    home_panel = "0why"

    def __init__(self, first: Replay, second: Replay, first_is_what_if: bool) -> None:
        super().__init__()
        self.pair = SideBySide(first, second)
        self.runners = [Runner(first), Runner(second)]
        self._remarks = [" (what if)" if first_is_what_if else "", ""]

    def on_mount(self) -> None:
        for runner in self.runners:
            runner.aim(10 * LOOK_AHEAD)
        self.set_interval(0.5, self.board.redraw)
        self.action_parting()

    def on_unmount(self) -> None:
        for runner in self.runners:
            runner.stop()

    def paint(self, canvas: Canvas) -> None:
        canvas.heading(Span(self.pair.verdict(), "key"), [Span(f"step {self.pair.number:,}", "strong")])
        for k, box in enumerate(Box(0, 1, canvas.width, canvas.height - 2).split(canvas.width // 2)):
            frame = self.pair.cursors[k].frame()
            replay, view, timeline = frame.replay, frame.replay.view, frame.replay.timeline
            name = f"{replay.story.name} {replay.run.options.as_flags()}{self._remarks[k]}"
            length = Span(f"{timeline.count:,}{'' if timeline.finished else '+'} steps", "quiet")
            canvas.heading(Span(name, "strong"), [length], box)
            boxes = stack_panels(frame, box.below(1), view.panels_in_comparison(frame, canvas.height), why=9)
            self.place_all(canvas, frame, boxes, prefix=str(k))
        keys = [("→", "next"), ("←", "back"), ("]", "where they part"), ("?", "help"), ("Esc", "back")]
        self.offer_keys(canvas, canvas.height - 1, keys)

    def action_go(self, number: int) -> None:
        self.pair.go(number)
        self.show_anew()

    def action_move(self, by: int) -> None:
        self.action_go(self.pair.number + by)

    def action_end(self) -> None:
        self.action_go(self.pair.reached)

    def action_parting(self) -> None:
        self.action_go(self.pair.parts_at or 0)
