"""Panels, in their borders, laid out as the lines of one screen."""

from balasviz.explain.ascii import to_ascii
from balasviz.scene.layout import Box
from balasviz.scene.panels import Page, Panel, Window
from balasviz.scene.spans import Line, Span, fit, in_ascii, width_of


class Canvas:
    def __init__(self, width: int, height: int, ascii: bool = False) -> None:
        self.width, self.height, self.ascii = width, height, ascii
        self.pages: dict[str, tuple[Box, Page]] = {}
        self.keys: dict[Box, str] = {}  # where each key is on offer
        self._pieces: list[list[tuple[int, Line]]] = [[] for _ in range(height)]

    def in_charset(self, line: Line) -> Line:
        return in_ascii(line) if self.ascii else line

    def write(self, y: int, line: Line, x: int = 0, width: int | None = None) -> None:
        if 0 <= y < self.height:
            self._pieces[y].append((x, fit(self.in_charset(line), width or self.width - x)))

    def heading(self, title: Span, right: Line, box: Box | None = None) -> None:
        """On the top line of the box, or of the canvas. The title gives way."""
        x, y, width, _ = box or Box(0, 0, self.width, 1)
        right = self.in_charset(right)
        room = max(0, width - width_of(right) - 2)
        left, dots = self.in_charset([title._replace(text=f" {title.text}")]), self.in_charset([Span("…")])
        if width_of(left) > room > width_of(dots):
            left = fit(left, room - width_of(dots)) + dots
        left = fit(left, room)
        self.write(y, [*left, Span(" "), *right], x, width)

    def window(self, box: Box, down: int = 0, right: int = 0, chosen: bool = False) -> Window:
        border = 2 if box.has_border else 0
        return Window(box.width - border, box.height - border, down, right, self.ascii, chosen, not border)

    def draw(self, name: str, box: Box, panel: Panel, window: Window, edge: str = "border") -> Page:
        page = panel.draw(window)
        self.pages[name] = (box, page)
        lines = [fit(line, window.width) for line in (page.lines + [[]] * window.height)[: window.height]]
        if page.cursor is not None:
            lines[page.cursor] = [
                Span(">", "cursor"),
                *(span.plus("cursor") for span in lines[page.cursor][1:]),
            ]
        if box.has_border:
            heavy = edge != "border"  # so that the focus shows without colour too
            marks = ("+=++|+" if heavy else "+-++|+") if self.ascii else "┏━┓┗┃┛" if heavy else "╭─╮╰│╯"
            side = Span(marks[4], edge)
            title = self._edge([Span(panel.title, "strong")], "", marks[:3], box.width, edge)
            footer = self._edge(panel.footer, page.more, marks[3] + marks[1] + marks[5], box.width, edge)
            lines = [title, *([side, *line, side] for line in lines), footer]
        for k, line in enumerate(lines):
            if 0 <= box.y + k < self.height:
                self._pieces[box.y + k].append((box.x, line))
        return page

    def _edge(self, label: Line, more: str, marks: str, width: int, role: str) -> Line:
        left, bar, right = tuple(marks)
        ending = [Span(f" {to_ascii(more) if self.ascii else more} ", "key")] if more else []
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
