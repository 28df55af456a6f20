"""Share the room on a slide among the pictures. Each picture keeps its place from step to step.

The problem comes first, then the tree or the method's own picture, and then the map. Pictures that do not fit on one
slide together are spread over several slides.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

from balasviz.export.paper.slide_map import map_pictures
from balasviz.export.paper.slide_own import band_picture, table_picture
from balasviz.export.paper.slide_pictures import (
    Picture,
    column,
    side_by_side,
    size_of_all,
    text_lines,
)
from balasviz.export.paper.slide_table import part_of_table, whole_tables
from balasviz.export.paper.slide_tree import tree_pictures
from balasviz.scene.graphics import Grid, List, Map, OwnGraphic, Text, Tree
from balasviz.scene.spans import Span

Panel: TypeAlias = Sequence[Any]  # A panel has one graphic for each step, and all are of the same kind.
Pictures: TypeAlias = list[Picture]  # There is one picture for each step.

GAP = 1.5  # This length and the next are in millimetres.
_BETWEEN_COLUMNS, _LEAST_TREE_WIDTH, _LEAST_HEIGHT, _GOOD_MAP_HEIGHT = 3, 48, 24, 24
_MOST_ENLARGED, _MOST_ENLARGED_BESIDE = 1.8, 1.3


def _is_band(panel: Panel) -> bool:
    """Return whether the panel spans the slide, above or below the other pictures."""
    graphic = panel[0]
    return isinstance(graphic, List | Text) or (isinstance(graphic, OwnGraphic) and graphic.band_height > 0)


def _band(panel: Panel, width: float) -> Pictures:
    if isinstance(panel[0], OwnGraphic):
        return _steady([band_picture(graphic, width) for graphic in panel])
    return _steady([column(text_lines(graphic.lines, width)) for graphic in panel])


def _steady(pictures: Pictures) -> Pictures:
    """Give all the pictures the same size, so that their neighbours do not move."""
    size = size_of_all(pictures)
    return [picture.padded(*size) for picture in pictures]


def _filling(pictures: Pictures, width: float, height: float, most: float) -> Pictures:
    """Enlarge all the pictures by one factor of at most `most`, so that they fill a box of this size."""
    widest, highest = size_of_all(pictures)
    factor = min(most, (width - 0.1) / max(widest, 1), (height - 0.1) / max(highest, 1))
    return [picture.enlarged(factor) for picture in _steady(pictures)]


def _whole(panel: Panel, width: float, height: float) -> Pictures | None:
    """Return the panel's pictures, or None if they do not fit in a box of this size."""
    match panel[0]:
        case Grid():
            return whole_tables(panel, width, height, True) or whole_tables(panel, width, height, False)
        case Tree():
            return tree_pictures(panel, width, height) if width >= _LEAST_TREE_WIDTH else None
        case Map():
            return map_pictures(panel, width, height)
    pictures = [table_picture(graphic, height) for graphic in panel]
    return pictures if all(picture.fits(width, height) for picture in pictures) else None


def _alone(panel: Panel, width: float, height: float) -> Pictures:
    """Return pictures that fill the box. A table that is too large is shown in part."""
    pictures = _whole(panel, width, height)
    if not pictures and isinstance(panel[0], Grid):
        pictures = [part_of_table(grid, width, height) for grid in panel]
    if not pictures:
        pictures = [
            column(text_lines([[Span("This picture is too large for a slide.", "quiet")]], width))
        ] * len(panel)
    return [one.padded(width, height, True) for one in _filling(pictures, width, height, _MOST_ENLARGED)]


def _over_map(tables: Pictures, maps: Panel | None, width: float, height: float) -> Pictures:
    """Put the map under the table, if there is room for it. The table grows only where that leaves a good map."""
    tables = _filling(tables, width, height - _GOOD_MAP_HEIGHT, _MOST_ENLARGED_BESIDE)
    below = maps and map_pictures(maps, width, height - tables[0].height - GAP)
    both = [column(pair, GAP) for pair in zip(tables, below, strict=True)] if below else tables
    return [picture.padded(width, height) for picture in both]


def _beside(table: Panel, main: Panel, maps: Panel | None, width: float, height: float) -> Pictures | None:
    """Put the table and the map on the left, and the main picture on the right. Return None if they do not fit."""
    half, most = width / 2, width - _LEAST_TREE_WIDTH - _BETWEEN_COLUMNS
    for room, has_bars in (half, True), (half, False), (most, False):
        if not (tables := whole_tables(table, room, height, has_bars)):
            continue
        left_width = max(half - 4, size_of_all(tables)[0])
        right_width = width - left_width - _BETWEEN_COLUMNS
        if pictures := _whole(main, right_width, height):
            right = _filling(pictures, right_width, height, _MOST_ENLARGED_BESIDE)
            right = [picture.padded(right_width, height, is_centred=True) for picture in right]
            left = _over_map(tables, maps, left_width, height)
            return [side_by_side(pair, _BETWEEN_COLUMNS) for pair in zip(left, right, strict=True)]
    return None


def _middle(panels: Sequence[Panel], width: float, height: float) -> Pictures | None:
    """Return the panels that are not bands as one picture for each step, or None if they do not fit together."""
    if len(panels) == 1:
        return _alone(panels[0], width, height)
    table = next((panel for panel in panels if isinstance(panel[0], Grid)), None)
    maps = next((panel for panel in panels if isinstance(panel[0], Map)), None)
    others = [panel for panel in panels if panel is not table and panel is not maps]
    if not table or len(others) > 1:
        return None
    if others:
        return _beside(table, others[0], maps, width, height)
    tables = _whole(table, width, height)
    return _over_map(tables, maps, width, height) if tables else _alone(table, width, height)


def _together(panels: Sequence[Panel], width: float, height: float) -> Pictures | None:
    """Return all the panels as one picture for each step, or None if they do not fit on one slide."""
    above = [_band(panel, width) for panel in panels if isinstance(panel[0], List)]
    below = [_band(panel, width) for panel in panels if _is_band(panel) and not isinstance(panel[0], List)]
    room = height - sum(band[0].height + GAP for band in [*above, *below])
    parts = [*above, *below]
    if others := [panel for panel in panels if not _is_band(panel)]:
        if (below and room < _LEAST_HEIGHT) or not (middle := _middle(others, width, room)):
            return None
        parts.insert(len(above), middle)
    return [column(pictures, GAP) for pictures in zip(*parts, strict=True)]


def arrange(panels: Sequence[Panel], width: float, height: float) -> list[Pictures]:
    """Return the pictures for the first slide of each step, then those for any second slide, and so on."""
    if pictures := _together(panels, width, height):
        return [pictures]
    headings = [panel for panel in panels if isinstance(panel[0], List)]  # These stand on every slide.
    rest = [panel for panel in panels if not isinstance(panel[0], List)]
    first = [panel for panel in rest if isinstance(panel[0], Grid | Map)]
    second = [panel for panel in rest if not isinstance(panel[0], Grid | Map)]
    groups = [first, second] if first and second else [[panel] for panel in rest]
    return [pictures for group in groups for pictures in arrange([*headings, *group], width, height)]
