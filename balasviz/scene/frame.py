"""One picture of a run: a step, and how much of it is shown."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, NamedTuple

from typing_extensions import TypeVar

from balasviz.engine.run import Step
from balasviz.engine.scores import Scores
from balasviz.explain.caption import Caption
from balasviz.explain.words import Words

if TYPE_CHECKING:
    from balasviz.scene.replay import Replay

StepT_co = TypeVar("StepT_co", bound=Step, default=Step, covariant=True)
CaptionT_co = TypeVar("CaptionT_co", bound=Caption, default=Caption, covariant=True)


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
    replay: "Replay"
    step: StepT_co
    caption: CaptionT_co
    detail: bool = False
    final: bool = False  # the summing-up after the last step
    progress: float = 1.0  # of this step's animation
    pointed_constraints: frozenset[int] = frozenset()
    pointed_columns: frozenset[int] = frozenset()
    roomy: bool = False  # zoomed: fold less
    standard: bool = False  # the problem is shown in standard form
    in_lesson: bool = False  # its text may speak of anything, so nothing is left out
    hurried: bool = False  # the app's very first frame, which does without the tree
    reply: Reply | None = None
    unexplained: frozenset[str] = (
        frozenset()
    )  # terms that a lesson has not come to, and that panels leave out

    def panel_names(self) -> list[str]:
        """Return the names of the panels that the stepper offers in this frame."""
        return [name for name, slot in self.replay.view.slots(self).items() if not slot.lessons_only]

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
        return self.step.after.scores if self.caption.scored else self.step.state.scores
