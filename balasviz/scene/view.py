"""A method's panels, and where they go. Each method has a subclass."""

from collections.abc import Callable, Mapping, Sequence
from typing import Generic, NamedTuple

from balasviz.engine.method import Experiment
from balasviz.engine.run import Run, StepT
from balasviz.explain.story import CaptionT, Story
from balasviz.replay.ledger import Seen, Survey
from balasviz.scene import common
from balasviz.scene.arranging import Needs, arrange
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import Graphic, graphic_of
from balasviz.scene.layout import Box, stacked
from balasviz.scene.map import map_panel
from balasviz.scene.map_graphic import map_graphic
from balasviz.scene.map_grid import wanted_height, wanted_width
from balasviz.scene.marks import Marks, marks_of_answer
from balasviz.scene.panels import Panel, Window
from balasviz.scene.problem import ProblemTable
from balasviz.scene.problem_shape import BARE, TIGHT, Fit
from balasviz.scene.spans import Line
from balasviz.search.branch import SMALL

_MEASURED_STEPS = 30
_WITHOUT_A_GRAPHIC = Window(width=160, height=1000)


class Slot(NamedTuple):
    """A panel that a frame has to offer. It is built only if it is shown."""

    panel: Callable[[Window], Panel]
    height: int | None = None  # borders included; None takes what is left
    is_extra: bool = False  # on the web it comes last, and slides do without it
    on_web: bool = True
    lessons_only: bool = False
    width: Callable[[], int] = lambda: 0  # that it would like, beside another panel in a lesson
    graphic: Callable[[], Graphic] | None = None

    def as_graphic(self) -> Graphic:
        return self.graphic() if self.graphic else graphic_of(self.panel(_WITHOUT_A_GRAPHIC))


def table_slot(table: Callable[[], ProblemTable], height: int) -> Slot:
    return Slot(
        lambda window: table().panel(window),
        height,
        width=lambda: table().width(Fit(bar=2)),
        graphic=lambda: table().graphic(),
    )


class Offer(NamedTuple):
    """An experiment's question, and the run that the answer leads to."""

    question: str
    read: Callable[[str], Run]
    choices: Mapping[str, str] = {}  # each answer with its wording. With none, the answer is typed


class View(Generic[StepT, CaptionT]):
    """As it stands, it shows the explanation, the map, the pseudocode and the solutions."""

    has_gaps = False  # on the map

    def __init__(self, story: Story[StepT, CaptionT]) -> None:
        self.run, self.words, self.story = story.run, story.words, story
        self.diagram, self.ledger = story.diagram_to_draw(), story.ledger()
        self.timeline = self.diagram.timeline
        self.timeline.listeners.append(self.ledger.add)
        self._why_heights: dict[tuple[int, bool], int] = {}

    def own_slots(self, frame: Frame[StepT, CaptionT]) -> dict[str, Slot]:
        """By the names that lessons use."""
        return {}

    def slots(self, frame: Frame[StepT, CaptionT]) -> dict[str, Slot]:
        """In the order in which Tab visits them."""
        code_height = len(self.story.pseudocode) + 2
        return {
            "why": Slot(
                lambda window: common.why_panel(frame, self.footer(frame), window.width),
                graphic=lambda: common.why_graphic(frame, self.footer(frame)),
            ),
            **self.own_slots(frame),
            "map": Slot(
                lambda window: map_panel(frame, self.ledger, self.survey(frame), window, self.has_gaps),
                height=7,
                graphic=lambda: map_graphic(frame, self.ledger, self.survey(frame), self.has_gaps),
            ),
            "bars": Slot(
                lambda window: common.bars_panel(frame, window.width),
                height=5,
                lessons_only=True,
                graphic=lambda: common.bars_graphic(frame),
            ),
            "code": Slot(lambda window: common.code_panel(frame), code_height, is_extra=True),
            "solutions": Slot(lambda window: common.solutions_panel(frame, window.width - 1), is_extra=True),
        }

    def problem_table(self, frame: Frame[StepT, CaptionT], marks: Marks) -> ProblemTable:
        """At the end it shows the answer, and not the last step."""
        if frame.final and not frame.in_lesson:
            marks = marks_of_answer(frame, marks)
        return ProblemTable(frame, marks, frame.standard)

    def seen(self, frame: Frame[StepT, CaptionT]) -> Seen:
        """How much of the step the map may show."""
        return Seen(frame.caption.scored, frame.caption.moved)

    def survey(self, frame: Frame[StepT, CaptionT]) -> Survey:
        survey = self.ledger.survey(frame.step, self.seen(frame))
        return survey._replace(before=survey.now) if frame.final else survey

    def why_height(self, width: int, detail: bool) -> int:
        """What the first steps need, so that the panels keep still from step to step."""
        if (width, detail) not in self._why_heights:
            count = _MEASURED_STEPS if self.run.form.n <= SMALL else 1
            steps = [self.timeline.step(number) for number in range(count) if self.timeline.has(number)]
            captions = [
                one
                for step in steps
                for one in (self.story.details(step) if detail else [self.story.caption(step)])
            ]
            least = 0 if len(steps) < count else (400 if detail else 300) // width + 1
            self._why_heights[width, detail] = 2 + max(
                least, *(common.lines_needed(one, width - 2) for one in captions)
            )
        return self._why_heights[width, detail]

    def arranged(
        self, frame: Frame[StepT, CaptionT], box: Box, table: ProblemTable, main_width: int, band: int = 0
    ) -> dict[str, Box]:
        """For a view that has the Problem panel. It renames the boxes that `arrange` gives."""
        needs = Needs(
            (table.width(BARE), table.width(TIGHT), table.width(Fit())),
            table.height,
            lambda width, most: wanted_height(self.words, self.ledger, width, most),
            wanted_width(self.ledger),
            lambda width: self.why_height(width, frame.detail),
            side_height=len(self.story.pseudocode) + 2,
            main_width=main_width,
            band=band,
        )
        return arrange(box, needs, frame.detail)

    def names(self, frame: Frame[StepT, CaptionT]) -> list[str]:
        return [name for name, slot in self.slots(frame).items() if not slot.lessons_only]

    def layout(self, frame: Frame[StepT, CaptionT], box: Box) -> dict[str, Box]:
        """It should be the same for every step of a run, so that panels keep their place."""
        return self.stack(frame, box, [*self.own_slots(frame), "map", "why"])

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

    def movements(self, step: StepT) -> int:
        """How many things move, one after another, as `Frame.progress` goes from 0 to 1."""
        return 0

    @property
    def summed_up(self) -> bool:
        """False while the last frame still waits for `sum_up`."""
        return True

    def sum_up(self, keep_going: Callable[[], bool]) -> None:
        """Slow work for the last frame, once the run has finished. It gives up when it is told to."""

    def offer(self, experiment: Experiment, frame: Frame[StepT, CaptionT]) -> Offer | None:
        """For one of the method's experiments, if it can be made at this frame."""
        return None
