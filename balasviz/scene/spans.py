"""Text with roles. A role names a meaning, such as "violated", and each display gives that role a colour."""

import re
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from rich.cells import cell_len, chop_cells, set_cell_size

ROLES = (
    *("one", "zero", "forced", "excluded", "aside", "violated", "solution", "quiet", "strong", "italic"),
    *("struck", "code", "key", "changed", "cross", "lit", "point", "cursor", "border", "focus", "faint"),
)
# This matches the next word. A short sum, formula or set, such as "6 + 4 = 10", "z = 6" or "{1, 3}", is one word.
_SUM = r"-?\d{1,4}(?: [-+] \d{1,4}){1,2} = \S{1,6}(?!\S)"
_FORMULA = r"\S{1,12}(?: [-=≤≥<>] \S{1,6}){1,2}(?!\S)"
_SET = r"\{[^{}]{1,16}\}\S*"
_WORD = re.compile(rf"\s*({_SUM}|{_FORMULA}|{_SET}|\S+)", re.ASCII)


class Span(NamedTuple):
    text: str
    role: str = ""  # Several roles are separated by spaces. Where their styles conflict, the later role wins.

    def plus(self, role: str) -> "Span":
        return Span(self.text, f"{self.role} {role}".strip())


Line: TypeAlias = list[Span]


def cells(text: str) -> int:
    """Return the width of the text in terminal cells. A wide character takes two, and a combining mark none."""
    return len(text) if text.isascii() else cell_len(text)


def width_of(line: Line) -> int:
    return sum([cells(span.text) for span in line])


def text_of(line: Line) -> str:
    return "".join([span.text for span in line])


def joined(parts: list[Line]) -> Line:
    """Join the parts that are not empty into one line, with " · " between them."""
    return [span for part in parts if part for span in (Span(" · ", "border"), *part)][1:]


def shortened(text: str, most: int) -> str:
    """Cut the text to `most` cells by putting "…" in its middle, because long names often differ only at the end."""
    if cells(text) <= most:
        return text
    tail = set_cell_size(text[::-1], (most - 1) // 2).rstrip()[::-1]
    return set_cell_size(text, most - 1 - cells(tail)).rstrip() + "…" + tail


def fit(line: Line, width: int, skip: int = 0) -> Line:
    """Drop the first `skip` terminal cells of the line, and cut or pad the rest to exactly `width` cells."""
    fitted: Line = []
    for text, role in line:
        size = cells(text)
        if skip >= size:
            skip -= size
            continue
        if skip:
            text, size, skip = set_cell_size(text[::-1], size - skip)[::-1], size - skip, 0
        if size >= width:
            return [*fitted, Span(set_cell_size(text, width), role)]
        fitted.append(Span(text, role))
        width -= size
    return [*fitted, Span(" " * width)]


def wrap(line: Line, width: int) -> list[Line]:
    """Break the line at spaces to fit `width`, but not inside "z = 6" or "{1, 3}". Later lines keep its indent."""
    if width_of(line) <= width:
        return [line]
    whole = text_of(line)
    hanging = re.match(r" *(?:(?:•|[0-9]\.) )?", whole)
    indent = min(hanging.end() if hanging else 0, width // 2)
    starts = [0]  # Each line starts at one of these indices of the text.
    used = 0  # The last line has this many cells so far.
    for word in _WORD.finditer(whole):
        if not used or used + cells(word[0]) <= width:
            used += cells(word[0])
        else:
            starts.append(word.start(1))
            used = indent + cells(word[1])
        if used > width:  # This one word is longer than a line, so it must be cut.
            pieces = chop_cells(whole[starts[-1] : word.end()], max(2, width - indent))
            for piece in pieces[:-1]:
                starts.append(starts[-1] + len(piece))
            used = indent + cells(pieces[-1])
    bounds = pairwise([*starts, len(whole)])
    return [[Span(" " * indent if start else ""), *_slice(line, start, end)] for start, end in bounds]


def _slice(line: Line, start: int, end: int) -> Line:
    parts = []
    for text, role in line:
        if piece := text[max(start, 0) : max(end, 0)]:
            parts.append(Span(piece, role))
        start, end = start - len(text), end - len(text)
    return parts
