"""A method's own graphic on a slide. The method writes the LaTeX, so its size must be worked out from that LaTeX."""

import re
from math import ceil

from balasviz.export.paper.slide_pictures import LINE, STACKED_LINE, Picture, column, latex_span
from balasviz.export.paper.type_widths import text_width
from balasviz.scene.graphics import OwnGraphic
from balasviz.scene.spans import Span

_CELL = re.compile(r"\\cell\{\w+\}\{([0-9.]+)mm\}")
_PARAGRAPH = re.compile(r"\\parbox(?:\[\w\])?\{([0-9.]+)mm\}(.*)", re.DOTALL)
_NOT_PRINTED = re.compile(r"\\color\{\w+\}|\\[a-zA-Z]+|[{}]")
_RAGGED = 1.12  # A paragraph needs this many times the width of its text, since its lines are not full.


def _lines(graphic: OwnGraphic) -> list[str]:
    """Return the LaTeX of each line of a graphic that is one `latex_stack`. Any other graphic is a single line."""
    latex = graphic.latex()
    start, *lines = latex.removesuffix("}").split(STACKED_LINE)
    lines = [line.rstrip("\n").removesuffix("}") for line in lines]
    is_stack = start == r"\vbox{\offinterlineskip" and r"\vbox" not in "".join(lines)
    return lines if is_stack else [latex]


def _wrapped_lines(line: str) -> int:
    if not (paragraph := _PARAGRAPH.search(line)):
        return 1
    width = text_width(_NOT_PRINTED.sub("", paragraph[2]))
    return max(1, ceil(width * _RAGGED / float(paragraph[1])))


def band_picture(graphic: OwnGraphic, width: float) -> Picture:
    """Return a graphic that spans the slide. It is higher than its `band_height` if its paragraphs wrap."""
    lines = _lines(graphic)
    wrapped = sum(map(_wrapped_lines, lines))
    height = max(graphic.band_height + (wrapped - len(lines)) * LINE, wrapped * LINE)
    return Picture(graphic.latex(), width, height)


def table_picture(graphic: OwnGraphic, height: float) -> Picture:
    """Return a graphic that is a table of `latex_cell`s. If it is too high, keep its heading and its shaded row."""
    lines = _lines(graphic)
    head, *rows = (Picture(rf"\strut {line}", sum(map(float, _CELL.findall(line))), LINE) for line in lines)
    room = max(2, int(height / LINE) - 1)
    if len(rows) > room:
        shaded = next((k for k, row in enumerate(rows) if r"\cell{pale}" in row.latex), len(rows))
        rows = rows[min(shaded, len(rows) - room) :]
    if len(rows) > room:
        note = f"… and {len(rows) - room + 1} more rows"
        rows[room - 1 :] = [Picture(r"\strut" + latex_span(Span(note, "quiet")), text_width(note), LINE)]
    return column([head, *rows])
