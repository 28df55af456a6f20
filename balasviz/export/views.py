"""Which panels a web page or a slide shows in each view."""

from balasviz.scene.frame import Frame
from balasviz.scene.views import OVERVIEW


def panels_by_view(frame: Frame) -> dict[str, list[str]]:
    """Return the names of the panels in each view that the method has. The explanation, "why", is in every view."""
    view = frame.replay.view
    shown = [name for name, slot in view.slots(frame).items() if slot.on_web and not slot.lessons_only]
    pictures = view.pictures(frame).items()
    return {OVERVIEW: shown} | {
        key: ["why", *(one for one in names if one in shown)] for key, names in pictures
    }


def panels_in_view(frame: Frame, view: str) -> list[str]:
    """Return the names of the view's panels, or of the overview's panels if the method does not have this view."""
    views = panels_by_view(frame)
    return views.get(view, views[OVERVIEW])
