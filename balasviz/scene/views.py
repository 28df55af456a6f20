"""The views of a run. The overview has several panels, and each other view has one picture and the explanation."""

from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box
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
    return view.picture_layout(frame, view.pictures(frame)[name], box.top(box.height - why.height)) | {
        "why": why
    }
