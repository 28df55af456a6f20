"""Which columns the class table has in a given width, and their headings."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from balasviz.methods.shifting.classes import dead_end
from balasviz.methods.shifting.panels import ShiftFrame
from balasviz.scene.spans import Line, Span, cells, shortened

_CLASS_WIDTH = len("class")
_MARK_WIDTH = 2
_LONGEST_NAME = 12


def least_width(n: int) -> int:
    """Return the least width of the class table's box: room for the class, n positions and a mark, at most 44."""
    return min(_CLASS_WIDTH + sum(len(str(j)) + 1 for j in range(1, n + 1)) + _MARK_WIDTH + 2, 44)


@dataclass(frozen=True)
class Columns:
    """A line of the table has the class, the positions, the slacks, z and a remark. `kept` picks those to show."""

    frame: ShiftFrame
    names: list[
        str
    ]  # These name the variable at each position. With none, only the numbers head the positions.
    has_slacks: bool
    has_words: bool  # If not, a remark is only its mark.
    has_z: bool = True

    @cached_property
    def slack_names(self) -> list[str]:
        labels = map(self.frame.words.constraint_label, range(1, len(self.frame.words.form.constraints)))
        return [f"y{label}" if label[0].isdigit() else shortened(label, _LONGEST_NAME) for label in labels]

    @cached_property
    def position_widths(self) -> list[int]:
        names = self.names or [""] * self.frame.words.form.n
        return [max(len(str(j)), cells(name)) + 1 for j, name in enumerate(names, 1)]

    @cached_property
    def remark_width(self) -> int:
        longest = max(len(dead_end("discard", self.frame.replay.run.find)), len("copy of a line above"))
        return _MARK_WIDTH + 1 + longest if self.has_words else _MARK_WIDTH

    @property
    def _position_label(self) -> str:
        return "position" if self.names and self.has_words else ""

    @cached_property
    def widths(self) -> list[int]:
        words, slack_width = self.frame.words, self.frame.replay.measures.slack_width
        largest = words.form.largest_z
        z_width = max(len(words.z(z)) for z in (0, 1, largest, largest - 1)) + 2
        least = len("slack") if self.names else 0
        slacks = [max(slack_width, cells(name), least) + 1 for name in self.slack_names]
        class_width = max(_CLASS_WIDTH, len(self._position_label))
        return [class_width, *self.position_widths, *slacks, z_width, self.remark_width]

    @cached_property
    def kept(self) -> list[int]:
        count, first_slack = len(self.widths), self.frame.words.form.n + 1
        slacks = range(first_slack, count - 2) if self.has_slacks else ()
        return [*range(first_slack), *slacks, *([count - 2] if self.has_z else []), count - 1]

    @property
    def head(self) -> list[Line]:
        numbers, slacks = [str(j) for j in range(1, self.frame.words.form.n + 1)], self.slack_names
        lines = [["class", *(self.names or numbers), *slacks, "z", ""]]
        if self.names:
            lines.insert(0, [self._position_label, *numbers, *["slack"] * len(slacks), "", ""])
        return [[Span(text, "strong") for text in line] for line in lines]


def _choices(frame: ShiftFrame) -> Iterator[Columns]:
    """Yield the choices of columns, the fullest first. A lesson may speak of the slacks, so it always has them."""
    words, positions = frame.words, range(1, frame.words.form.n + 1)
    full = [shortened(words.name(j), _LONGEST_NAME) for j in positions]
    short = [words.short_name(j) for j in positions]
    yield Columns(frame, full, has_slacks=True, has_words=True)
    for has_words in True, False:
        for names in [full, short, []] if has_words or not words.numbered else [[]]:
            yield Columns(frame, names, frame.in_lesson, has_words)
    if not frame.in_lesson:
        yield Columns(frame, [], has_slacks=False, has_words=False, has_z=False)


def columns_for(frame: ShiftFrame, width: int) -> Columns:
    """Return the fullest choice of columns that fits the width, or else the barest, which then scrolls."""
    for columns in _choices(frame):
        if sum(columns.widths[k] for k in columns.kept) <= width:
            break
    return columns
