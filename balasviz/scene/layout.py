"""Rectangles on the screen, and how several panels share one rectangle."""

from collections.abc import Mapping
from typing import NamedTuple

LEAST_BORDERED = 3  # A box of fewer lines than this has no border.


class Box(NamedTuple):
    """A rectangle of terminal cells. Its size includes its border."""

    x: int
    y: int
    width: int
    height: int

    @property
    def is_wide(self) -> bool:
        """Return whether the box is large enough for a column of side panels."""
        return self.width >= 100 and self.height >= 26

    @property
    def has_border(self) -> bool:
        return self.height >= LEAST_BORDERED

    def contains(self, x: int, y: int) -> bool:
        return self.x <= x < self.x + self.width and self.y <= y < self.y + self.height

    def bottom(self, lines: int) -> "Box":
        return self.below(self.height - lines)

    def below(self, lines: int) -> "Box":
        return Box(self.x, self.y + lines, self.width, self.height - lines)

    def top(self, lines: int) -> "Box":
        return self._replace(height=lines)

    def split(self, right: int) -> tuple["Box", "Box"]:
        """Cut the box into a left part and a right part, where the right part is `right` cells wide."""
        left = self.width - right
        return self._replace(width=left), self._replace(x=self.x + left, width=right)


def stacked(box: Box, wanted: Mapping[str, int | None], least: int) -> dict[str, Box]:
    """Stack panels in `box` from the top, given the height that each name wants, and return their boxes.

    The panels that want None start from `least` lines, and share the lines that are left over.
    If there are too few lines, the tallest panels shrink first. A panel that still does not fit is left out.
    """
    sizes = {name: min(height or least, box.height) for name, height in wanted.items()}
    while sum(sizes.values()) > box.height and max(sizes.values()) > LEAST_BORDERED:
        sizes[max(sizes, key=sizes.__getitem__)] -= 1
    flexible = [name for name, height in wanted.items() if height is None]
    for k in range(box.height - sum(sizes.values()) if flexible else 0):
        sizes[flexible[k % len(flexible)]] += 1
    boxes = {}
    for name, size in sizes.items():
        if size <= box.height:
            boxes[name], box = box.top(size), box.below(size)
    return boxes
