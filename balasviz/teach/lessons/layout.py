"""Place a page's text and panels. The lesson's screen and the lesson's check use the same layout."""

from collections.abc import Sequence

from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box, stacked
from balasviz.scene.panels import Window
from balasviz.scene.spans import Line, wrap
from balasviz.scene.view import stack_panels
from balasviz.teach.lessons.pages import Beat, Lesson, Scene

LONGEST_LINE = 100  # No line of text is longer, however wide the window is.
_MIN_PANEL, _MIN_PICTURE = 5, 6  # These are the least heights of one panel, and of all the panels together.
_MIN_RIGHT_WIDTH = 32
_ANY_HEIGHT = 99
_Column = tuple[int, dict[str, int | None]]  # A column's width, and the height that each of its panels wants.


def lines_needed(lines: Sequence[Line], width: int) -> int:
    """Return how many screen lines the text takes when it is wrapped in a panel of this inner width."""
    return sum(len(wrap(line, min(width - 2, LONGEST_LINE))) for line in lines)


def least_height(lines: Sequence[Line], width: int) -> int:
    """Return the height of a box of this width that fits the text without its blank lines. Both include borders."""
    return lines_needed([line for line in lines if line], width - 2) + 2


def layout(lesson: Lesson, beat: Beat, scene: Scene, box: Box) -> tuple[Box, dict[str, Box]]:
    """Return the text's part of `box`, and each panel's. Panels are beside the text in format 1, and above it in 2."""
    if lesson.file.version == 1:
        text, beside = box.split(box.width - max(38, min(box.width * 2 // 5, 64)))
        return text, stack_panels(scene.frame, beside, scene.panels)
    text_height = max(_text_height(beat, box.width), box.height * 2 // 5)
    picture = box.top(max(box.height - text_height, _MIN_PICTURE))
    panels = _in_bands(scene, picture, [one for _, one in beat.views()])
    return box.below(max(one.y + one.height for one in panels.values()) - box.y), panels


def _text_height(beat: Beat, width: int) -> int:
    """Return the height, with borders, that fits each of the beat's texts, so that the panels never have to move."""
    before, after = least_height(beat.before.lines, width), least_height(beat.after.lines, width)
    options = [max(before, least_height(option.text.lines, width)) + 1 for option in beat.options]
    return max(before + 1 if beat.question else before, after + 1, *options)


def _own_height(frame: Frame, name: str, width: int) -> int | None:
    """Return the named panel's height at this width, with borders, or None if it takes whatever room is left."""
    slot = frame.replay.view.slots(frame)[name]
    if slot.height in (None, 1) or name == "map":
        return 1 if slot.height == 1 else None
    window = Window(width - 2, _ANY_HEIGHT)
    return max(1, len(slot.panel(window).draw(window).lines)) + 2


def _left_width(frames: Sequence[Frame], names: Sequence[str], width: int) -> int:
    """Return a left column's width: half of `width`, or what a named panel wants if the right column still fits."""
    wanted = [frame.replay.view.slots(frame)[name].width() for frame in frames for name in names]
    return min(max(width // 2, *wanted), width - _MIN_RIGHT_WIDTH)


def _band_heights(bands: Sequence[Sequence[_Column]], total: int) -> list[int]:
    """Share `total` lines among the bands. Those with a panel of no fixed height grow or shrink, if there are any."""
    heights = [max(sum(own or _MIN_PANEL for own in column.values()) for _, column in band) for band in bands]
    flexible = [k for k, band in enumerate(bands) if any(None in column.values() for _, column in band)]
    while sum(heights) > total:
        heights[max(flexible or range(len(bands)), key=heights.__getitem__)] -= 1
    while sum(heights) < total and flexible:
        heights[min(flexible, key=heights.__getitem__)] += 1
    return heights


def _in_bands(scene: Scene, box: Box, others: Sequence[Scene]) -> dict[str, Box]:
    """Return a box for each panel of the scene. The widths suit the beat's `others` too, so that no column moves."""
    frame, bands = scene.frame, []
    frames = [frame, *(other.frame for other in others if other.bands == scene.bands)]
    for band in scene.bands:
        left = _left_width(frames, band[0], box.width) if len(band) > 1 else box.width
        widths = zip(band, (left, box.width - left), strict=False)
        columns = [(width, {name: _own_height(frame, name, width) for name in one}) for one, width in widths]
        bands.append(columns)
    boxes: dict[str, Box] = {}
    y = box.y
    for columns, height in zip(bands, _band_heights(bands, box.height), strict=True):
        x = box.x
        for width, wanted in columns:
            if None not in wanted.values():  # The last panel fills the column.
                *above, last = wanted
                wanted[last] = max(3, height - sum(wanted[name] or 0 for name in above))
            boxes |= stacked(Box(x, y, width, height), wanted, _MIN_PANEL) if height > 0 else {}
            x += width
        y += height
    return boxes
