"""Where a page's text and panels go. The screen and the checks both ask here."""

from collections.abc import Sequence
from typing import NamedTuple

from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box, stacked
from balasviz.scene.panels import Window
from balasviz.scene.spans import Line, wrap
from balasviz.scene.view import stack_panels
from balasviz.teach.lessons.pages import Beat, Lesson, Scene

LONGEST_LINE = 100  # of text, however wide the window
_LEAST_PANEL, _LEAST_PANELS, _LEAST_BESIDE = 5, 6, 32
_ANY_HEIGHT = 99


class Layout(NamedTuple):
    text: Box  # its last line is for the answer, if one is due
    panels: dict[str, Box]


def lines_needed(lines: Sequence[Line], width: int) -> int:
    """In a panel of this inner width."""
    return sum(len(wrap(line, min(width - 2, LONGEST_LINE))) for line in lines)


def layout(lesson: Lesson, beat: Beat, scene: Scene, box: Box) -> Layout:
    if lesson.file.version == 1:
        text, beside = box.split(box.width - max(38, min(box.width * 2 // 5, 64)))
        return Layout(text, stack_panels(scene.frame, beside, scene.panels))
    height = min(max(_text_height(beat, box.width), box.height * 2 // 5), box.height - _LEAST_PANELS)
    panels = _in_bands(scene, box.top(box.height - height), [one for _, one in beat.views()])
    return Layout(box.below(max(one.y + one.height for one in panels.values()) - box.y), panels)


def _text_height(beat: Beat, width: int) -> int:
    """The same for all that the beat can show, so that its picture keeps still. Blank lines may give way."""

    def needed(lines: Sequence[Line]) -> int:
        return lines_needed([line for line in lines if line], width - 2)

    before = needed(beat.before.lines)
    states = [before + 1 if beat.question else before, needed(beat.after.lines) + 1]
    states += [max(before, needed(option.text.lines)) + 1 for option in beat.options]
    return max(states) + 2


def _own_height(frame: Frame, name: str, width: int) -> int | None:
    """None for a picture that takes what is left."""
    slot = frame.replay.view.slots(frame)[name]
    if slot.height in (None, 1) or name == "map":
        return 1 if slot.height == 1 else None
    window = Window(width - 2, _ANY_HEIGHT)
    return max(1, len(slot.panel(window).draw(window).lines)) + 2


def _left_width(frames: Sequence[Frame], names: Sequence[str], width: int) -> int:
    wanted = max(
        width // 2, *(frame.replay.view.slots(frame)[name].width() for frame in frames for name in names)
    )
    return min(wanted, width - _LEAST_BESIDE)


def _in_bands(scene: Scene, box: Box, others: Sequence[Scene]) -> dict[str, Box]:
    """The columns suit the page's other scenes too, so that they do not shift."""
    frame, alike, bands = scene.frame, [one.frame for one in others if one.bands == scene.bands], []
    for band in scene.bands:
        left = _left_width([frame, *alike], band[0], box.width) if band[1:] else box.width
        widths = zip(band, (left, box.width - left), strict=False)
        bands.append(
            [(width, {name: _own_height(frame, name, width) for name in column}) for column, width in widths]
        )
    heights = [
        max(sum(own or _LEAST_PANEL for own in column.values()) for _, column in band) for band in bands
    ]
    flexible = [k for k, band in enumerate(bands) if any(None in column.values() for _, column in band)]
    while (spare := box.height - sum(heights)) < 0 or (spare and flexible):
        k = (min if spare > 0 else max)(flexible or range(len(bands)), key=heights.__getitem__)
        heights[k] += 1 if spare > 0 else -1
    boxes: dict[str, Box] = {}
    y = box.y
    for columns, height in zip(bands, heights, strict=True):
        x = box.x
        for width, wanted in columns:
            if None not in wanted.values():  # the last panel fills the column
                *above, last = wanted
                wanted[last] = max(3, height - sum(wanted[name] or 0 for name in above))
            boxes |= stacked(Box(x, y, width, height), wanted, _LEAST_PANEL) if height > 0 else {}
            x += width
        y += height
    return boxes
