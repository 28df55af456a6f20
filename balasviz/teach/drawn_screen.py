"""What a student can see of a frame: the panels as they were drawn, read back."""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import accumulate

from balasviz.problem.standard import Integers
from balasviz.scene.canvas import Canvas
from balasviz.scene.frame import Frame
from balasviz.scene.map.panel import without_legend
from balasviz.scene.spans import cells, text_of

_TABLES = ("problem", "rows", "constraints", "limits")


def _plain(text: str) -> str:
    return " ".join(re.sub(r"[,{}]", " ", text).split())


class DrawnScreen:
    def __init__(self, frame: Frame, canvas: Canvas) -> None:
        self.frame, self._pages = frame, canvas.pages
        lines = [text_of(line) for line in canvas.lines()]
        self.text = "\n".join(lines)
        self.is_cut = [name for name, (_, page) in canvas.pages.items() if page.more]

    def shows(self, panels: Collection[str]) -> bool:
        return not self._pages.keys().isdisjoint(panels)

    def has_mark(self, mark: str) -> bool:
        return mark in without_legend(self.text)

    def has_figure(self, figure: str, panel: str = "") -> bool:
        """As a whole: 5 is not in 15, -5 or x5."""
        text = self.text
        if panel:
            text = "\n".join(map(text_of, self._pages[panel][1].lines)) if panel in self._pages else ""
        pattern = rf"(?<![\w.-]){re.escape(_plain(figure))}(?![\w]|\.[0-9])"
        return re.search(pattern, _plain(text)) is not None

    def _cells(self) -> Iterator[tuple[int | str, Mapping[str, str]]]:
        """Each line of the problem's table: its row or else its label, and its cells by their headings."""
        for box, page in (self._pages[name] for name in _TABLES if name in self._pages):
            assert page.cell_at
            headings: list[list[str]] = []
            for y, line in enumerate(page.lines[: box.height - 2]):
                ends = accumulate(cells(span.text) for span in line)
                texts = [
                    span.text.strip(" ›[]✗")
                    for span, end in zip(line, ends, strict=True)
                    if end <= box.width - 2
                ]
                cell = page.cell_at(0, y)
                by_heading = {
                    name: text for head in headings for name, text in zip(head, texts, strict=False)
                }
                if cell and cell.row is None:
                    headings.append(texts)
                yield cell.row if cell and cell.row is not None else texts[0], by_heading

    def in_row(self, row: int | str, headings: Collection[str]) -> str | None:
        for label, by_heading in self._cells():
            if label == row and (found := [by_heading[name] for name in headings if by_heading.get(name)]):
                return found[0]
        return None

    def marked(self, marks: Collection[str], line: str = "") -> Integers | None:
        """The variables that have one of these marks under their names. None if there are none to be seen."""
        words = self.frame.words
        for label, by_heading in self._cells():
            if label in (line, "x′") and by_heading:
                columns = range(1, words.form.n + 1)
                return (
                    tuple(j for j in columns if by_heading.get(words.form.columns[j].name) in marks) or None
                )
        return None
