"""A screen of panels that can be focused, scrolled, zoomed and clicked."""

from collections.abc import Callable

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding

from balasviz.scene.canvas import Canvas
from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box
from balasviz.scene.panels import Panel, Window
from balasviz.scene.spans import Line, Span, width_of
from balasviz.tui.base import BaseScreen, Keys, key_named
from balasviz.tui.board import Board


def _key_line(keys: Keys) -> Line:
    return [span for key, does in keys for span in (Span(f" {key}", "key"), Span(f" {does} "))]


class PanelScreen(BaseScreen[None]):
    BINDINGS = [
        Binding("up", "scroll_panel(-1, 0)", priority=True),
        Binding("down", "scroll_panel(1, 0)", priority=True),
        Binding("shift+up", "scroll_panel(-10, 0)", priority=True),
        Binding("shift+down", "scroll_panel(10, 0)", priority=True),
        Binding("shift+left", "scroll_panel(0, -1)", priority=True),
        Binding("shift+right", "scroll_panel(0, 1)", priority=True),
        Binding("tab", "cycle_panels(1)", priority=True),
        Binding("shift+tab", "cycle_panels(-1)", priority=True),
        Binding("question_mark", "app.help", priority=True),
        Binding("t", "app.switch_theme"),
    ]
    home_panel = "why"

    def __init__(self) -> None:
        super().__init__()
        self.chosen = self.home_panel
        self.scrolled: dict[str, tuple[int, int]] = {}

    def compose(self) -> ComposeResult:
        self.board = Board(self.paint, self.host.ascii)
        yield self.board

    def paint(self, canvas: Canvas) -> None:
        raise NotImplementedError

    def show_anew(self) -> None:
        """Let each panel find what changed."""
        self.scrolled.clear()
        self.board.redraw()

    def place(
        self,
        canvas: Canvas,
        name: str,
        box: Box,
        panel: Callable[[Window], Panel],
        pointed: bool = False,
    ) -> None:
        window = canvas.window(box, *self.scrolled.get(name, (0, 0)), chosen=name == self.chosen)
        marked = pointed or name == self.chosen != self.home_panel
        page = canvas.draw(name, box, panel(window), window, "focus" if marked else "border")
        self.scrolled[name] = (page.down, page.right)

    def place_all(
        self, canvas: Canvas, frame: Frame, boxes: dict[str, Box], pointed: str = "", prefix: str = ""
    ) -> None:
        slots = frame.replay.view.slots(frame)
        for name, box in boxes.items():
            self.place(canvas, prefix + name, box, slots[name].panel, name == pointed)

    def offer_keys(self, canvas: Canvas, y: int, keys: Keys, before: Line | None = None) -> None:
        """The last two always show; the others drop out from the right. A click on one presses it."""
        line, shown = list(before or []), list(keys)
        while width_of(canvas.in_charset(line + _key_line(shown))) > canvas.width and len(shown) > 2:
            del shown[-3]
        for key, does in shown:
            start = width_of(canvas.in_charset(line))
            line += _key_line([(key, does)])
            canvas.keys[Box(start, y, width_of(canvas.in_charset(line)) - start, 1)] = key
        canvas.write(y, line)

    def on_click(self, event: events.Click) -> None:
        for box, key in self.board.canvas.keys.items():
            if box.holds(event.screen_x, event.screen_y):
                self.app.simulate_key(key_named(key))

    def panel_order(self) -> list[str]:
        return list(self.board.canvas.pages)

    def action_cycle_panels(self, direction: int) -> None:
        if names := self.panel_order():
            self.chosen = (
                names[(names.index(self.chosen) + direction) % len(names)]
                if self.chosen in names
                else names[0]
            )
            self.board.redraw()

    def action_scroll_panel(self, down: int, right: int, name: str = "") -> None:
        name = name or self.chosen
        old = self.scrolled.get(name, (0, 0))
        self.scrolled[name] = (old[0] + down, old[1] + right)
        self.board.redraw()

    def panel_at(self, event: events.MouseEvent) -> str:
        for name, (box, _) in self.board.canvas.pages.items():
            if box.holds(event.screen_x, event.screen_y):
                return name
        return ""

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self.action_scroll_panel(*((0, 1) if event.shift else (1, 0)), self.panel_at(event))

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self.action_scroll_panel(*((0, -1) if event.shift else (-1, 0)), self.panel_at(event))
