"""A method's panels, and where they go. Each method has a subclass."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple

from balasviz.engine.method import Experiment
from balasviz.engine.run import Run, StepT
from balasviz.explain.story import CaptionT, Story
from balasviz.scene import common
from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box, stacked
from balasviz.scene.panels import Panel, Window
from balasviz.scene.spans import Line


class Slot(NamedTuple):
    """A panel that a frame has to offer. It is built only if it is shown."""

    panel: Callable[[Window], Panel]
    height: int | None = None  # borders included; None takes what is left
    at_side: bool = False  # on the web, in the narrow column
    on_web: bool = True
    lessons_only: bool = False


class Offer(NamedTuple):
    """An experiment's question, and the run that the answer leads to."""

    question: str
    read: Callable[[str], Run]


class View(Generic[StepT, CaptionT]):
    """As it stands, it shows the explanation, the pseudocode and the solutions."""

    def __init__(self, story: Story[StepT, CaptionT]) -> None:
        self.run, self.words, self.story = story.run, story.words, story
        self.diagram = story.diagram()
        self.timeline = self.diagram.timeline

    def own_slots(self, frame: Frame[StepT, CaptionT]) -> dict[str, Slot]:
        """By the names that lessons use."""
        return {}

    def slots(self, frame: Frame[StepT, CaptionT]) -> dict[str, Slot]:
        """In the order in which Tab visits them."""
        code_height = len(self.story.pseudocode) + 2
        return {
            "why": Slot(lambda window: common.why_panel(frame, self.footer(frame))),
            **self.own_slots(frame),
            "code": Slot(lambda window: common.code_panel(frame), code_height, at_side=True),
            "solutions": Slot(lambda window: common.solutions_panel(frame), at_side=True),
        }

    def names(self, frame: Frame[StepT, CaptionT]) -> list[str]:
        return [name for name, slot in self.slots(frame).items() if not slot.lessons_only]

    def layout(self, frame: Frame[StepT, CaptionT], box: Box) -> dict[str, Box]:
        """It should be the same for every step of a run, so that panels keep their place."""
        return self.stack(frame, box, [*self.own_slots(frame), "why"])

    def in_comparison(self, frame: Frame[StepT, CaptionT], height: int) -> list[str]:
        """The panels for half a screen, beside another run."""
        return [*self.own_slots(frame), "why"]

    def stack(
        self, frame: Frame[StepT, CaptionT], box: Box, names: Sequence[str], least: int = 5, **heights: int
    ) -> dict[str, Box]:
        slots = self.slots(frame)
        return stacked(box, {name: heights.get(name) or slots[name].height for name in names}, least)

    def footer(self, frame: Frame[StepT, CaptionT]) -> Line:
        """Under the explanation."""
        return []

    def animates(self, step: StepT) -> bool:
        """Do its panels move as `Frame.progress` goes from 0 to 1?"""
        return False

    @property
    def summed_up(self) -> bool:
        """False while the last frame still waits for `sum_up`."""
        return True

    def sum_up(self, keep_going: Callable[[], bool]) -> None:
        """Slow work for the last frame, once the run has finished. It gives up when it is told to."""

    def offer(self, experiment: Experiment, frame: Frame[StepT, CaptionT]) -> Offer | None:
        """For one of the method's experiments, if it can be made at this frame."""
        return None
