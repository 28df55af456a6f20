"""The widget that shows a Canvas. All panels share this one widget, so that a step costs a single cheap repaint."""

from collections.abc import Callable
from functools import cache

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from balasviz.scene.canvas import Canvas
from balasviz.scene.spans import ROLES, Line
from balasviz.tui.base import is_too_small

_SHOWN_ON_SPACES = {"struck", "changed", "lit", "cursor", "point", "cross"}


@cache
def _looks_blank(roles: str) -> bool:
    """Return whether a space looks like any other space when styled with `roles`, a string of style names."""
    return _SHOWN_ON_SPACES.isdisjoint(roles.split())


class Board(Widget):
    COMPONENT_CLASSES = {f"role--{role}" for role in ROLES}
    ALLOW_SELECT = False

    def __init__(self, paint: Callable[[Canvas], None], ascii: bool) -> None:
        super().__init__()
        self._paint, self._ascii = paint, ascii
        self.canvas = Canvas(0, 0)
        self.lines: list[Line] = []
        self._role_styles: dict[str, Style] = {}

    def redraw(self) -> None:
        if is_too_small(self.size):
            return
        width, height = self.size
        self.canvas = Canvas(width, height, self._ascii)
        self._paint(self.canvas)
        old, self.lines = self.lines, self.canvas.lines()
        if changed := [y for y, line in enumerate(self.lines) if y >= len(old) or line != old[y]]:
            self.refresh(*(Region(0, y, width, 1) for y in changed))

    def on_resize(self) -> None:
        self.redraw()

    def notify_style_update(self) -> None:
        """Forget the cached styles. Textual calls this when the CSS or the theme changes."""
        super().notify_style_update()
        self._role_styles = {}

    def _style(self, roles: str) -> Style:
        """Return the combined style of `roles`, which is a space-separated list of roles from styles.tcss."""
        if roles not in self._role_styles:
            parts = (self.get_component_rich_style(f"role--{role}", partial=True) for role in roles.split())
            self._role_styles[roles] = Style.chain(self.rich_style, *parts)
        return self._role_styles[roles]

    def render_line(self, y: int) -> Strip:
        """Return line `y` of the canvas for Textual to show. Join neighbouring pieces that can share a style."""
        segments: list[Segment] = []
        last_looks_blank = False
        for text, roles in self.lines[y] if y < len(self.lines) else ():
            style = self._style(roles)
            if segments and not text.strip() and _looks_blank(roles) and last_looks_blank:
                style = segments[-1].style or style  # Fewer changes of style are quicker to send.
            else:
                last_looks_blank = _looks_blank(roles)
            if segments and segments[-1].style is style:
                text = segments.pop().text + text
            segments.append(Segment(text, style))
        return Strip(segments).adjust_cell_length(self.size.width, self._style(""))
