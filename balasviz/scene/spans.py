"""Text with roles. A role names a meaning; each display gives it a colour."""

import re
from typing import NamedTuple, TypeAlias

from rich.cells import cell_len, chop_cells, set_cell_size

from balasviz.explain.ascii import to_ascii

ROLES = (
    *("one", "zero", "forced", "excluded", "aside", "violated", "solution", "quiet", "strong", "italic"),
    *("struck", "code", "key", "changed", "cross", "lit", "point", "cursor", "border", "focus", "faint"),
)


_UNBROKEN = re.compile(r"\s*(\S{1,8}(?: [-=≤≥<>] \S{1,6}){1,2}(?!\S)|\{[^{}]{1,16}\}\S*|\S+)", re.ASCII)


class Span(NamedTuple):
    text: str
    role: str = ""  # several are separated by spaces, and the later ones win

    def plus(self, role: str) -> "Span":
        return Span(self.text, f"{self.role} {role}".strip())


Line: TypeAlias = list[Span]


def cells(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def width_of(line: Line) -> int:
    return sum([cells(span.text) for span in line])


def text_of(line: Line) -> str:
    return "".join([span.text for span in line])


def joined(parts: list[Line]) -> Line:
    """With a dot between those that hold something."""
    return [span for part in parts if part for span in (Span(" · ", "border"), *part)][1:]


def in_ascii(line: Line) -> Line:
    return [Span(to_ascii(text), role) for text, role in line]


def shortened(text: str, most: int) -> str:
    """Keep both ends: long names often differ only at the end."""
    if cells(text) <= most:
        return text
    tail = set_cell_size(text[::-1], (most - 1) // 2).rstrip()[::-1]
    return set_cell_size(text, most - 1 - cells(tail)).rstrip() + "…" + tail


def fit(line: Line, width: int, skip: int = 0) -> Line:
    """Exactly `width` cells, leaving out the first `skip`."""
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
    """Break at spaces, but not inside "z = 6" or "{1, 3}". An indented line, or a list item, keeps its indent."""
    if width_of(line) <= width:
        return [line]
    whole = text_of(line)
    hanging = re.match(r" *(?:(?:•|[0-9]\.) )?", whole)
    indent = min(hanging.end() if hanging else 0, width // 2)
    starts, used = [0], 0
    for word in _UNBROKEN.finditer(whole):
        if not used or used + cells(word[0]) <= width:
            used += cells(word[0])
        else:
            starts.append(word.start(1))
            used = indent + cells(word[1])
        if used > width:  # one word is longer than a line
            pieces = chop_cells(whole[starts[-1] : word.end()], max(2, width - indent))
            for piece in pieces[:-1]:
                starts.append(starts[-1] + len(piece))
            used = indent + cells(pieces[-1])
    ends = [*starts[1:], len(whole)]
    return [
        [Span(" " * indent if a else ""), *_between(line, a, b)] for a, b in zip(starts, ends, strict=True)
    ]


def _between(line: Line, start: int, end: int) -> Line:
    parts = []
    for text, role in line:
        if piece := text[max(start, 0) : max(end, 0)]:
            parts.append(Span(piece, role))
        start, end = start - len(text), end - len(text)
    return parts
