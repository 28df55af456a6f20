"""A method's panels, and where they go on the screen. A method may have a subclass of `View`."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Generic, NamedTuple, TypeAlias

from balasviz.engine.method import Experiment
from balasviz.engine.run import Run, StepT
from balasviz.explain.diagram import Diagram
from balasviz.explain.ledger import MapState, Revealed
from balasviz.explain.story import CaptionT, Story
from balasviz.problem.limits import CLASSROOM_VARIABLES
from balasviz.scene import common
from balasviz.scene.bars import figure_lines
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import UNBOUNDED, Graphic, Text, graphic_of
from balasviz.scene.layout import Box, stacked
from balasviz.scene.map.panel import ABOUT, map_graphic, map_panel
from balasviz.scene.panels import Panel, Window, listing
from balasviz.scene.spans import Line

FOOTER_WIDTH = 74  # The explanation's lower border has this much room in an 80-column window.
_BARS_TITLE = "The numbers as bars"
_ABOUT_WHY = "The explanation says what this step does, and why."
_ABOUT_CODE = "The algorithm is listed in brief, with ▶ at the line that this step has reached."
_ABOUT_SOLUTIONS = "The list of feasible solutions has those found so far, with ★ at the best."
_MEASURED_SUMMARIES, _MEASURED_DETAILS = 100, 30  # The explanation's height is chosen to fit so many steps.
_LONG_CAPTION = 450  # A long caption has about this many characters.
_WINDOW_FOR_GRAPHICS = Window(width=160, height=1000)

# Slow work is given a function that says whether to keep going. It returns whether it got to its end.
SlowWork: TypeAlias = Callable[[Callable[[], bool]], bool]


class Slot(NamedTuple):
    """A panel that a frame can show. The panel is built only if it is shown."""

    panel: Callable[[Window], Panel]
    height: int | None = None  # This includes the borders. With None, the panel takes what is left.
    is_extra: bool = False  # If so, the panel comes last on the web, and slides leave it out.
    on_web: bool = True
    lessons_only: bool = False
    width: Callable[[], int] = lambda: 0  # It returns the width wanted beside another panel in a lesson.
    graphic: Callable[[], Graphic] | None = None
    follows_step: bool = False  # If so, the panel scrolls by itself to keep the present step in view.
    about: str = ""  # The help says in these one to three sentences what the panel shows.

    def as_graphic(self) -> Graphic:
        return self.graphic() if self.graphic else graphic_of(self.panel(_WINDOW_FOR_GRAPHICS))


class Offer(NamedTuple):
    """The question that an experiment asks the user. `read` turns the user's answer into a new run."""

    question: str
    read: Callable[[str], Run]
    choices: Mapping[str, str] = {}  # These map answers to their wording. With none, the answer is typed.


class View(Generic[StepT, CaptionT]):
    """The panels of one run. This base class has the explanation, the map, the pseudocode and the solutions."""

    web_files: Sequence[Path] = ()  # A web page includes these scripts and styles for the method's graphics.

    def __init__(self, story: Story[StepT, CaptionT], diagram: Diagram[StepT] | None = None) -> None:
        """Pass a `diagram` if the screen should not draw the diagram that the story gives to the API."""
        self.run, self.words, self.story = story.run, story.words, story
        self.diagram, self.ledger = diagram or story.diagram(), story.ledger()
        self.timeline = self.diagram.timeline
        self.timeline.listeners.append(self.ledger.add)
        self.slow_work: SlowWork | None = None  # The frame that shows the answer waits for this.
        self._why_heights: dict[tuple[int, bool], int] = {}

    def own_slots(self, frame: Frame[StepT, CaptionT]) -> dict[str, Slot]:
        """Return the method's own panels for this frame, under the names that lessons use for them."""
        return {}

    def slots(self, frame: Frame[StepT, CaptionT]) -> dict[str, Slot]:
        """Return all the panels for this frame by name, in the order in which the Tab key visits them."""
        code_height, figures = len(self.story.pseudocode) + 2, frame.caption.figures
        return {
            "why": Slot(
                partial(self._why_panel, frame),
                graphic=lambda: common.why_graphic(frame, self.footer(frame, UNBOUNDED.width)),
                about=_ABOUT_WHY,
            ),
            **self.own_slots(frame),
            "map": Slot(
                partial(map_panel, frame), height=7, graphic=partial(map_graphic, frame), about=ABOUT
            ),
            "bars": Slot(  # It has the caption's figures but not its text, for a lesson with its own words.
                lambda window: listing(_BARS_TITLE, figure_lines(figures, window.width - 2)),
                height=5,
                lessons_only=True,
                graphic=lambda: Text(_BARS_TITLE, [], [], figures),
            ),
            "code": Slot(
                lambda window: common.code_panel(frame), code_height, is_extra=True, about=_ABOUT_CODE
            ),
            "solutions": Slot(
                lambda window: common.solutions_panel(frame, window.width - 1),
                is_extra=True,
                about=_ABOUT_SOLUTIONS,
            ),
        }

    def _why_panel(self, frame: Frame[StepT, CaptionT], window: Window) -> Panel:
        panel = common.why_panel(frame, self.footer(frame, window.width - 4), window.width)
        return common.with_extras(panel, frame, window)

    def layout(self, frame: Frame[StepT, CaptionT], box: Box) -> dict[str, Box]:
        """Divide `box` among the panels to show. Return the same boxes at every step, so that nothing jumps."""
        why = self.height_for_explanation(frame, box.width)
        return stack_panels(frame, box, [*self.own_slots(frame), "map", "why"], why=why)

    def pictures(self, frame: Frame[StepT, CaptionT]) -> dict[str, list[str]]:
        """Return the names of the panels that each view shows above the explanation, other than the overview.

        The views are "tree", "problem", "map" and "method", in that order. A method leaves out those that it lacks.
        """
        own = self.own_slots(frame)
        views: dict[str, list[str]] = {name: [name] for name in ("tree", "problem") if name in own}
        return views | {"map": ["map"]}

    def picture_layout(self, frame: Frame[StepT, CaptionT], names: list[str], box: Box) -> dict[str, Box]:
        """Divide `box` among the named panels of one view. The first takes the room that the others do not need."""
        slots = self.slots(frame)
        return stacked(box, {name: slots[name].height for name in names} | {names[0]: None}, least=5)

    def panels_in_comparison(self, frame: Frame[StepT, CaptionT], height: int) -> list[str]:
        """Return the names of the panels to stack in half a screen of this height, beside another run."""
        return [*self.own_slots(frame), "why"]

    def footer(self, frame: Frame[StepT, CaptionT], width: int = FOOTER_WIDTH) -> Line:
        """Return the text for the lower border of the explanation, which has room for `width` characters."""
        return []

    def heading_note(self, frame: Frame[StepT, CaptionT], shown: Collection[str]) -> str:
        """Return a few words for the screen's top line, which say what the panels named in `shown` leave out."""
        return ""

    def movements(self, step: StepT) -> int:
        """Return how many things the step's animation moves, one after another. With 0, it has no animation."""
        return 0

    def offer(self, experiment: Experiment, frame: Frame[StepT, CaptionT]) -> Offer | None:
        """Return the question for one of the method's experiments, or None if it cannot be made at this frame."""
        return None

    def revealed(self, frame: Frame[StepT, CaptionT]) -> Revealed:
        """Return how much of the step the frame's caption has explained, so that the map shows no more than that."""
        return Revealed(frame.caption.scored, frame.caption.moved)

    def map_state(self, frame: Frame[StepT, CaptionT]) -> MapState:
        """Return what the map of all combinations shows in this frame. The final answer marks nothing as new."""
        state = self.ledger.map_state(frame.step, self.revealed(frame))
        return state._replace(before=state.now) if frame.final else state

    def why_height(self, width: int, detail: bool) -> int:
        """Return one height for the explanation's box, which fits the first steps, so that the box keeps its size."""
        if (width, detail) not in self._why_heights:
            count = _MEASURED_DETAILS if detail else _MEASURED_SUMMARIES
            if self.run.form.n > CLASSROOM_VARIABLES:
                count = 1
            steps = [self.timeline.step(number) for number in range(count) if self.timeline.has(number)]
            captions: list[CaptionT] = []
            for step in steps:
                captions += self.story.details(step) if detail else [self.story.summary(step)]
            lines = max(common.lines_needed(caption, width - 2) for caption in captions)
            if len(steps) == count:  # There may be later steps, with longer captions.
                lines = max(lines, _LONG_CAPTION // width + 1)
            self._why_heights[width, detail] = lines + 2
        return self._why_heights[width, detail]

    def height_needed(self, frame: Frame[StepT, CaptionT], width: int) -> int:
        """Return the least height of a box of this width that shows the frame's whole explanation."""
        return max(common.height_needed(frame, width), frame.explanation_height)

    def height_for_explanation(self, frame: Frame[StepT, CaptionT], width: int) -> int:
        """Return the usual height of the explanation's box, or more if this frame's explanation needs more."""
        return max(self.why_height(width, frame.detail), self.height_needed(frame, width))


def stack_panels(
    frame: Frame, box: Box, names: Sequence[str], least: int = 5, **heights: int
) -> dict[str, Box]:
    """Stack the named panels in `box` from the top. `heights` overrides the height that a panel's slot asks for."""
    slots = frame.replay.view.slots(frame)
    return stacked(box, {name: heights.get(name) or slots[name].height for name in names}, least)
