"""The boxes and the text from which slides are built. They use the macros of slides.py.

Every length is in millimetres. A picture is drawn in the smallest type, and may be enlarged but never shrunk.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from balasviz.export import escaping
from balasviz.export.paper.type_widths import text_width
from balasviz.scene.spans import Line, Span

COLOURS = {
    **{"one": "0A6B35", "forced": "0B57B0", "key": "0B57B0", "excluded": "8B2F9E", "aside": "9A4F00"},
    **{"violated": "B3261E", "solution": "7A5B00", "zero": "4D555E", "quiet": "4D555E", "faint": "8A93A0"},
    **{"pale": "E3E9F2", "gold": "FFD95E", "out": "AEB6C1", "amber": "F3DFC8", "slate": "3C4654"},
}
LINE = 3.4  # This is the height of a line of the smallest type.
_BLOCK = 0.6  # This is the width of each █ of a bar.
_BOLD_ROLES = {"strong", "changed", "key", "lit"}
STACKED_LINE = r"\hbox{\strut "  # Each line of a `latex_stack` begins with this.
# This matches a word with the spaces after it. A short formula such as "z = 6" counts as one word.
_WORD = re.compile(r"(?:[^ ]{1,12} [=≤≥] (?=[^ ]))?[^ ]+ *| +")


class Picture(NamedTuple):
    """One LaTeX box, with its size."""

    latex: str
    width: float
    height: float

    def fits(self, width: float, height: float) -> bool:
        return self.width <= width + 0.01 and self.height <= height + 0.01

    def padded(self, width: float, height: float, is_centred: bool = False) -> "Picture":
        """Return the picture at the top of a box of this size. LaTeX warns if the picture is larger than the box."""
        left = r"\hfil" if is_centred else ""
        return Picture(rf"\area{{{width:.2f}}}{{{height:.2f}}}{{{left}{self.latex}}}", width, height)

    def enlarged(self, factor: float) -> "Picture":
        if factor <= 1:
            return self
        return Picture(
            rf"\scalebox{{{factor:.3f}}}{{{self.latex}}}", self.width * factor, self.height * factor
        )


NOTHING = Picture("", 0, 0)


def column(pictures: Iterable[Picture], gap: float = 0) -> Picture:
    """Stack the pictures from top to bottom, `gap` apart."""
    if not (shown := [one for one in pictures if one.height]):
        return NOTHING
    boxes = (rf"\hbox{{{one.latex}}}" for one in shown)
    latex = r"\vbox{\offinterlineskip" + (rf"\kern{gap:.2f}mm" "\n" if gap else "\n").join(boxes) + "}"
    height = sum(one.height + gap for one in shown) - gap
    return Picture(latex, max(one.width for one in shown), height)


def side_by_side(pictures: Sequence[Picture], gap: float = 0) -> Picture:
    height = max(one.height for one in pictures)
    latex = rf"\kern{gap:.2f}mm".join(one.padded(one.width, height).latex for one in pictures)
    return Picture(latex, sum(one.width + gap for one in pictures) - gap, height)


def size_of_all(pictures: Sequence[Picture]) -> tuple[float, float]:
    """Return the width and the height of a box that has room for any one of the pictures."""
    return max(one.width for one in pictures), max(one.height for one in pictures)


def latex_span(span: Span) -> str:
    """Return the span's text in LaTeX, in the colour and weight of its roles. A run of █ becomes a solid bar."""
    roles = span.role.split()
    text = escaping.slide_latex(span.text).replace("  ", r"\quad{}")
    if blocks := re.fullmatch("(█+) *", span.text):
        text = rf"\rule{{{_BLOCK * len(blocks[1]):.1f}mm}}{{1.5ex}}"
    if not text:
        return ""
    if "struck" in roles:
        text = rf"\struck{{{text}}}"
    colour = next((rf"\color{{{role}}}{{}}" for role in reversed(roles) if role in COLOURS), "")
    weight = r"\bfseries\boldmath{}" if _BOLD_ROLES.intersection(roles) else ""
    return f"{{{colour}{weight}{text}}}"


def latex_line(line: Line) -> str:
    return "".join(map(latex_span, line))


def line_width(line: Line) -> float:
    def span_width(span: Span) -> float:
        if blocks := re.fullmatch("(█+) *", span.text):
            return _BLOCK * len(blocks[1])
        return text_width(span.text, bool(_BOLD_ROLES.intersection(span.role.split())))

    return sum(map(span_width, line))


def latex_stack(lines: Sequence[str]) -> str:
    """Return one LaTeX box that stacks these lines, which are in LaTeX already."""
    return r"\vbox{\offinterlineskip" + "\n".join(f"{STACKED_LINE}{line}}}" for line in lines) + "}"


def latex_cell(span: Span, width: float, side: str, content: str = "") -> str:
    """Return a table cell that is shaded if the span is highlighted. It is `width` wide, or as wide as its text.

    `side` is its alignment: "l", "c" or "r". `content` is LaTeX to show in place of the span's text.
    """
    shade = "pale" if {"cross", "point"} & {*span.role.split()} else "white"
    if not content:
        span = span._replace(text=span.text.strip())
        content, width = latex_span(span), max(width, line_width([span]))
    return rf"\cell{{{shade}}}{{{width:.2f}mm}}{{{side}}}{{{content}}}"


def _words(line: Line, width: float) -> Iterator[Line]:
    """Yield the words of the line, each with the spaces after it. A word that is wider than `width` is cut up."""
    roles = [span.role for span in line for _ in span.text]
    whole = "".join(span.text for span in line)
    for found in _WORD.finditer(whole):
        word: Line = []
        is_long = text_width(found[0], is_bold=True) > width
        for char, role in zip(found[0], roles[found.start() : found.end()], strict=True):
            if is_long and word and char != " " and line_width([*word, Span(char, role)]) > width:
                yield word
                word = []
            _append(word, Span(char, role))
        yield word


def _append(line: Line, span: Span) -> None:
    if line and line[-1].role == span.role:
        span = Span(line.pop().text + span.text, span.role)
    line.append(span)


def _without_last_spaces(line: Line) -> Line:
    while line and not line[-1].text.strip():
        line = line[:-1]
    return [*line[:-1], line[-1]._replace(text=line[-1].text.rstrip())] if line else []


def wrapped(line: Line, width: float) -> list[Line]:
    """Break the line at spaces into lines that are at most `width` wide. An empty line gives no lines."""
    if line_width(line) <= width:
        return [line] if any(span.text.strip() for span in line) else []
    lines: list[Line] = [[]]
    used = 0.0
    for word in _words(line, width):
        if lines[-1] and used + line_width(_without_last_spaces(word)) > width:
            lines.append([])
            used = 0
        used += line_width(word)
        for span in word:
            _append(lines[-1], span)
    return list(filter(None, map(_without_last_spaces, lines)))


def line_picture(line: Line) -> Picture:
    return Picture(rf"\strut\smash{{{latex_line(line)}}}", line_width(line), LINE)


def text_lines(paragraphs: Iterable[Line], width: float, factor: float = 1) -> list[Picture]:
    """Return each line of the paragraphs, wrapped to `width`, in type that is `factor` times the smallest."""
    lines = (line for paragraph in paragraphs for line in wrapped(paragraph, width / factor))
    return [line_picture(line).enlarged(factor) for line in lines]


def in_pages(lines: Iterable[Picture], height: float) -> list[Picture]:
    """Stack the lines in as many columns of at most this height as they need."""
    pages: list[list[Picture]] = [[]]
    for line in lines:
        if pages[-1] and sum(one.height for one in pages[-1]) + line.height > height + 0.01:
            pages.append([])
        pages[-1].append(line)
    return list(map(column, pages))
