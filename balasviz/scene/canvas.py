"""Lays out panels, in their borders, as the lines of one screen."""

from balasviz.scene.layout import Box
from balasviz.scene.panels import Page, Panel, Window
from balasviz.scene.spans import Line, Span, fit, width_of

# A border has a top, a side and a bottom. The heavy border shows the focus even where there is no colour.
_LIGHT_AND_HEAVY = ("╭─╮", "│", "╰─╯"), ("┏━┓", "┃", "┗━┛")
_LIGHT_AND_HEAVY_IN_ASCII = ("+-+", "|", "+-+"), ("+=+", "|", "+=+")


class Canvas:
    def __init__(self, width: int, height: int, ascii: bool = False) -> None:
        self.width, self.height, self.ascii = width, height, ascii
        self.in_charset = Window(width, height, ascii=ascii).in_charset
        self.pages: dict[str, tuple[Box, Page]] = {}
        self.keys: dict[Box, str] = {}  # A click in one of these boxes acts as a press of its key.
        self._pieces: list[list[tuple[int, Line]]] = [[] for _ in range(height)]  # A piece is (x, text).

    def write(self, y: int, line: Line, x: int = 0, width: int | None = None) -> None:
        """Put the line at (x, y), cut or padded to `width` cells. By default it runs to the right edge."""
        if 0 <= y < self.height:
            self._pieces[y].append((x, fit(self.in_charset(line), width or self.width - x)))

    def heading(self, title: Span, right: Line, box: Box | None = None) -> None:
        """Write `title` and `right` at the two ends of the top line of the box or canvas. Cut a long title short."""
        x, y, width, _ = box or Box(0, 0, self.width, 1)
        right = self.in_charset(right)
        room = max(0, width - width_of(right) - 2)
        left, dots = self.in_charset([title._replace(text=f" {title.text}")]), self.in_charset([Span("…")])
        if width_of(left) > room > width_of(dots):
            left = fit(left, room - width_of(dots)) + dots
        self.write(y, [*fit(left, room), Span(" "), *right], x, width)

    def window(
        self, box: Box, down: int = 0, right: int = 0, chosen: bool = False, is_bare: bool = False
    ) -> Window:
        """Return the window inside the box's border, scrolled by `down` and `right`. `chosen` gives it the focus.

        A bare window has no border. A box that is too low for a border is always bare.
        """
        is_bare = is_bare or not box.has_border
        border = 0 if is_bare else 2
        width, height = box.width - border, box.height - border
        return Window(width, height, down, right, self.ascii, chosen, is_bare)

    def draw(self, name: str, box: Box, panel: Panel, window: Window, edge: str = "border") -> Page:
        """Draw the panel in its box, and keep its page under `name` for clicks. `edge` is the role of the border."""
        page = panel.draw(window)
        self.pages[name] = (box, page)
        lines = [fit(line, window.width) for line in (page.lines + [[]] * window.height)[: window.height]]
        if page.cursor is not None:
            highlighted = [span.plus("cursor") for span in lines[page.cursor][1:]]
            lines[page.cursor] = [Span(">", "cursor"), *highlighted]
        if not window.is_bare:
            light, heavy = _LIGHT_AND_HEAVY_IN_ASCII if self.ascii else _LIGHT_AND_HEAVY
            top, side, bottom = light if edge == "border" else heavy
            title = self._border_line([Span(panel.title, "strong")], "", top, box.width, edge)
            footer = self._border_line(panel.footer, page.more, bottom, box.width, edge)
            lines = [title, *([Span(side, edge), *line, Span(side, edge)] for line in lines), footer]
        for k, line in enumerate(lines):
            if 0 <= box.y + k < self.height:
                self._pieces[box.y + k].append((box.x, line))
        return page

    def _border_line(self, label: Line, arrows: str, glyphs: str, width: int, role: str) -> Line:
        """Return a top or bottom border, with a label on the left and the scrolling arrows on the right.

        `glyphs` has three characters: the left corner, the line and the right corner.
        """
        left, bar, right = tuple(glyphs)
        ending = self.in_charset([Span(f" {arrows} ", "key")]) if arrows else []
        room = width - 3 - width_of(ending)
        label = [Span(" "), *self.in_charset(label), Span(" ")] if width_of(label) else []
        if width_of(label) > room:
            label = [*fit(label, room - 1), *self.in_charset([Span("…", "quiet")])]
        filling = Span(bar * (room - width_of(label)), role)
        return [Span(left + bar, role), *label, filling, *ending, Span(right, role)]

    def lines(self) -> list[Line]:
        lines = []
        for pieces in self._pieces:
            line: Line = []
            for x, piece in sorted(pieces, key=lambda placed: placed[0]):
                if x and (gap := x - width_of(line)) > 0:
                    line.append(Span(" " * gap))
                line += piece
            lines.append(line)
        return lines
