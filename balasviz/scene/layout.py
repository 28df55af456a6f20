"""Rectangles on the screen, and how panels share one."""

from collections.abc import Mapping
from typing import NamedTuple


class Box(NamedTuple):
    """Borders included. A box of one or two lines has none."""

    x: int
    y: int
    width: int
    height: int

    @property
    def is_wide(self) -> bool:
        """There is room for a column of side panels."""
        return self.width >= 100 and self.height >= 26

    @property
    def has_border(self) -> bool:
        return self.height > 2

    def holds(self, x: int, y: int) -> bool:
        return self.x <= x < self.x + self.width and self.y <= y < self.y + self.height

    def bottom(self, lines: int) -> "Box":
        return self.below(self.height - lines)

    def below(self, lines: int) -> "Box":
        return Box(self.x, self.y + lines, self.width, self.height - lines)

    def top(self, lines: int) -> "Box":
        return self._replace(height=lines)

    def split(self, right: int) -> tuple["Box", "Box"]:
        return self._replace(width=self.width - right), Box(
            self.x + self.width - right, self.y, right, self.height
        )


def stacked(box: Box, wanted: Mapping[str, int | None], least: int) -> dict[str, Box]:
    """From the top down. A panel whose height is None shares what is left, and one that does not fit is left out."""
    sizes = {name: min(height or least, box.height) for name, height in wanted.items()}
    while sum(sizes.values()) > box.height and max(sizes.values()) > 3:
        sizes[max(sizes, key=sizes.__getitem__)] -= 1
    flexible = [name for name, height in wanted.items() if height is None]
    for k in range(box.height - sum(sizes.values()) if flexible else 0):
        sizes[flexible[k % len(flexible)]] += 1
    boxes = {}
    for name, size in sizes.items():
        if size <= box.height:
            boxes[name], box = box.top(size), box.below(size)
    return boxes
