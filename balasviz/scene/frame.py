"""A run made ready to be shown, and one picture of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple

from typing_extensions import TypeVar

from balasviz.engine.run import Run, Step
from balasviz.engine.scores import Scores
from balasviz.explain.caption import Caption
from balasviz.explain.story import story_of
from balasviz.explain.words import Words
from balasviz.scene.measures import Measures

StepT_co = TypeVar("StepT_co", bound=Step, default=Step, covariant=True)
CaptionT_co = TypeVar("CaptionT_co", bound=Caption, default=Caption, covariant=True)


class Replay:
    """A run with its story, its view and its timeline."""

    def __init__(self, run: Run) -> None:
        self.run, self.story = run, story_of(run)
        self.view = run.method.parts().view(self.story)
        self.words, self.timeline = self.story.words, self.view.timeline

    @cached_property
    def measures(self) -> Measures:
        return Measures(self.words, self.run.rhs)


class Reply(NamedTuple):
    """About one combination, which the map marks: the answer to "why not this one?", say."""

    ones: tuple[int, ...]
    title: str
    text: str
    ruled_out: tuple[int, ...] | None = (
        None  # a node that a student would close, and lose this solution with it
    )


@dataclass(frozen=True)
class Frame(Generic[StepT_co, CaptionT_co]):
    replay: Replay
    step: StepT_co
    caption: CaptionT_co
    detail: bool = False
    final: bool = False  # the summing-up after the last step
    progress: float = 1.0  # of this step's animation
    pointed_rows: frozenset[int] = frozenset()
    pointed_columns: frozenset[int] = frozenset()
    roomy: bool = False  # zoomed: fold less
    standard: bool = False  # the problem is shown in standard form
    in_lesson: bool = False  # its text may speak of anything, so nothing is left out
    hurried: bool = False  # the app's very first frame, which does without the tree
    reply: Reply | None = None
    unexplained: frozenset[str] = (
        frozenset()
    )  # terms that a lesson has not come to, and that panels leave out

    def knows(self, term: str) -> bool:
        return term not in self.unexplained

    @property
    def words(self) -> Words:
        return self.replay.words

    @property
    def number(self) -> int:
        return self.step.state.number

    @property
    def position(self) -> int:
        """On the timeline, where the summing-up comes after the last step."""
        return self.number + 1 if self.final else self.number

    @property
    def scores(self) -> Scores:
        return self.replay.run.scores_after(self.step) if self.caption.scored else self.step.state.scores
