"""The base class of the screens whose panels can be focused, scrolled, zoomed and clicked."""

from collections.abc import Callable

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding

from balasviz.scene.canvas import Canvas
from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box
from balasviz.scene.panels import Goal, Panel, Window
from balasviz.scene.spans import Line, Span, width_of
from balasviz.tui.base import BaseScreen, Keys, textual_key
from balasviz.tui.board import Board


def _key_spans(keys: Keys) -> Line:
    return [span for key, action in keys for span in (Span(f" {key}", "key"), Span(f" {action} "))]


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
        Binding("escape", "leave"),
        Binding("q", "app.quit"),
    ]
    default_panel = "why"

    def __init__(self) -> None:
        super().__init__()
        self.chosen = self.default_panel  # This panel has the focus.
        self.zoomed = False
        self.scrolled: dict[str, tuple[int, int]] = {}  # The user has scrolled each panel by (down, right).
        self._about_panels: list[str] = []

    def compose(self) -> ComposeResult:
        self.board = Board(self.paint, self.host.ascii)
        yield self.board

    def paint(self, canvas: Canvas) -> None:
        """Draw the whole screen on `canvas`, which is empty and has the window's size. Each subclass must do this."""
        raise NotImplementedError

    def redraw_unscrolled(self) -> None:
        """Forget the user's scrolling and redraw, so that each panel scrolls by itself to what has changed."""
        self.scrolled.clear()
        self.board.redraw()

    def draw_panel(
        self,
        canvas: Canvas,
        name: str,
        box: Box,
        panel: Callable[[Window], Panel],
        pointed: bool = False,
        is_bare: bool = False,
    ) -> None:
        """Draw the panel that `panel(window)` makes in `box`, scrolled as the user left the panel of this `name`.

        Highlight its border if a lesson has `pointed` at it, or if it has the focus and is not the default panel.
        """
        window = canvas.window(
            box, *self.scrolled.get(name, (0, 0)), chosen=name == self.chosen, is_bare=is_bare
        )
        marked = pointed or (name == self.chosen and name != self.default_panel)
        page = canvas.draw(name, box, panel(window), window, "focus" if marked else "border")
        self.scrolled[name] = (page.down, page.right)

    def draw_panels(
        self, canvas: Canvas, frame: Frame, boxes: dict[str, Box], pointed: str = "", prefix: str = ""
    ) -> None:
        """Draw the frame's panels in `boxes`, which maps names to places. Highlight the panel named `pointed`.

        `prefix` is put before each name, to keep apart the panels of two runs on one screen.
        """
        slots = frame.replay.view.slots(frame)
        for name, box in boxes.items():
            self.draw_panel(canvas, prefix + name, box, slots[name].panel, name == pointed)
        self._about_panels = [slot.about for name, slot in slots.items() if name in boxes]

    def about(self) -> list[str]:
        """Return what the screen is for, and then what each panel on it shows."""
        return [*super().about(), *filter(None, self._about_panels)]

    def draw_keys(self, canvas: Canvas, y: int, keys: Keys, before: Line | None = None) -> None:
        """Write clickable key hints on line `y`, after the text `before`.

        If they do not fit, drop hints from the right, but always keep the last two.
        """
        line, shown = list(before or []), list(keys)
        while width_of(canvas.in_charset(line + _key_spans(shown))) > canvas.width and len(shown) > 2:
            del shown[-3]
        for key, action in shown:
            start = width_of(canvas.in_charset(line))
            line += _key_spans([(key, action)])
            canvas.keys[Box(start, y, width_of(canvas.in_charset(line)) - start, 1)] = key
        canvas.write(y, line)

    def on_click(self, event: events.Click) -> None:
        for box, key in self.board.canvas.keys.items():
            if box.contains(event.screen_x, event.screen_y):
                self.app.simulate_key(textual_key(key))

    def panel_order(self) -> list[str]:
        """Return the names of the panels in the order in which Tab visits them."""
        return list(self.board.canvas.pages)

    def action_cycle_panels(self, direction: int) -> None:
        """Move the focus to the next panel (`direction` 1) or the previous one (−1)."""
        if names := self.panel_order():
            position = names.index(self.chosen) + direction if self.chosen in names else 0
            self.chosen = names[position % len(names)]
            self.board.redraw()

    def action_scroll_panel(self, down: int, right: int, name: str = "") -> None:
        """Scroll the named panel, or else the focused one, by these amounts. Negative ones go up and left."""
        name = name or self.chosen
        old_down, old_right = self.scrolled.get(name, (0, 0))
        self.scrolled[name] = (old_down + down, old_right + right)
        self.board.redraw()

    def action_zoom(self) -> None:
        self.zoomed = not self.zoomed
        self.redraw_unscrolled()

    def selected_goal(self) -> Goal | None:
        """Return the step or the combination that is selected in the focused panel, or None if there is none."""
        _, page = self.board.canvas.pages.get(self.chosen, (None, None))
        return page.chosen if page else None

    def panel_at(self, event: events.MouseEvent) -> str:
        for name, (box, _) in self.board.canvas.pages.items():
            if box.contains(event.screen_x, event.screen_y):
                return name
        return ""

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self.action_scroll_panel(*((0, 1) if event.shift else (1, 0)), self.panel_at(event))

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self.action_scroll_panel(*((0, -1) if event.shift else (-1, 0)), self.panel_at(event))
