"""Read back the panels of a frame as they were drawn, to find out what a student can see."""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import accumulate

from balasviz.problem.standard import Integers
from balasviz.scene.canvas import Canvas
from balasviz.scene.frame import Frame
from balasviz.scene.map.panel import without_legend
from balasviz.scene.problem.shape import COMPLEMENT_LABEL
from balasviz.scene.spans import cells, text_of

_PROBLEM_PANELS = ("problem", "rows", "constraints", "limits")


def _without_set_signs(text: str) -> str:
    return " ".join(re.sub(r"[,{}]", " ", text).split())


class DrawnScreen:
    """The text of the panels that were drawn on a canvas. The check of a lesson looks for figures in that text."""

    def __init__(self, frame: Frame, canvas: Canvas) -> None:
        self.frame, self._pages = frame, canvas.pages
        self.text = "\n".join(map(text_of, canvas.lines()))
        self.cut_off_panels = [name for name, (_, page) in canvas.pages.items() if page.more]

    def shows(self, panels: Collection[str]) -> bool:
        return not self._pages.keys().isdisjoint(panels)

    def has_mark(self, mark: str) -> bool:
        """Return whether a symbol such as ★ is on the screen, other than in the map's legend."""
        return mark in without_legend(self.text)

    def has_figure(self, figure: str, panel: str = "") -> bool:
        """Return whether the figure stands alone in `panel`, or anywhere if none is named: 5 is not in 15, -5 or x5."""
        text = self.text
        if panel:
            text = "\n".join(map(text_of, self._pages[panel][1].lines)) if panel in self._pages else ""
        pattern = rf"(?<![\w.-]){re.escape(_without_set_signs(figure))}(?![\w]|\.[0-9])"
        return re.search(pattern, _without_set_signs(text)) is not None

    def _table_lines(self) -> Iterator[tuple[int | str, Mapping[str, str]]]:
        """Yield a label and the visible cells, by heading, for each line of the problem's table.

        The label is the number of the line's constraint. If the line has no constraint, it is the first cell's text.
        """
        for box, page in (self._pages[name] for name in _PROBLEM_PANELS if name in self._pages):
            assert page.cell_at
            headings: list[list[str]] = []  # Each line that is not a constraint heads the lines below it.
            for y, line in enumerate(page.lines[: box.height - 2]):
                ends = accumulate(cells(span.text) for span in line)
                visible = [span for span, end in zip(line, ends, strict=True) if end <= box.width - 2]
                texts = [span.text.strip(" ›[]✗") for span in visible]
                by_heading = dict(pair for names in headings for pair in zip(names, texts, strict=False))
                cell = page.cell_at(0, y)
                if cell and cell.row is None:
                    headings.append(texts)
                yield cell.row if cell and cell.row is not None else texts[0], by_heading

    def cell_text(self, row: int | str, headings: Collection[str]) -> str | None:
        """Return the first cell with text under `headings`, in the table's line for a constraint number or a label."""
        for label, by_heading in self._table_lines():
            if label == row and (found := [by_heading[name] for name in headings if by_heading.get(name)]):
                return found[0]
        return None

    def marked_variables(self, marks: Collection[str], line: str = "") -> Integers | None:
        """Return the variables with one of `marks` in the table's line labelled `line`, x or x′, or None if none."""
        form = self.frame.words.form
        for label, by_heading in self._table_lines():
            if label in (line or "x", COMPLEMENT_LABEL) and by_heading:
                found = [j for j in range(1, form.n + 1) if by_heading.get(form.columns[j].name) in marks]
                return tuple(found) or None
        return None
