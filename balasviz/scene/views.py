"""The views of a run. The overview has several panels, and each other view has one picture and the explanation."""

from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box
from balasviz.scene.map.grid import has_cells
from balasviz.scene.overview import explanation_height

OVERVIEW = "overview"


def views_of(frame: Frame) -> list[str]:
    """Return the names of the views that the frame's method has, in the order in which the user goes round them."""
    return [OVERVIEW, *frame.replay.view.pictures(frame)]


def view_after(name: str, frame: Frame) -> str:
    names = views_of(frame)
    return names[(names.index(name) + 1) % len(names)]


def layout_of_view(name: str, frame: Frame, box: Box) -> dict[str, Box]:
    """Divide `box` among the panels of the named view."""
    view = frame.replay.view
    if name == OVERVIEW:
        return view.layout(frame, box)

    why = box.bottom(explanation_height(frame, box))
    picture = box.top(box.height - why.height)
    return view.picture_layout(frame, view.pictures(frame)[name], picture) | {"why": why}


def needs_another_line(name: str, frame: Frame, box: Box) -> bool:
    """Return whether the named view could show the map's cells if `box` had one more line, but cannot as it is."""

    def shows_cells(room: Box) -> bool:
        map_box = layout_of_view(name, frame, room).get("map")
        return map_box is not None and has_cells(frame.words, frame.replay.view.ledger, map_box)

    return not shows_cells(box) and shows_cells(box.top(box.height + 1))
