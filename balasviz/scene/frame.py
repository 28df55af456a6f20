"""A run made ready to be shown, and one picture of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from typing_extensions import TypeVar

from balasviz.engine.run import Run, Step
from balasviz.engine.scores import Scores
from balasviz.explain.caption import Caption
from balasviz.explain.story import story_of
from balasviz.explain.words import Words

StepT_co = TypeVar("StepT_co", bound=Step, default=Step, covariant=True)
CaptionT_co = TypeVar("CaptionT_co", bound=Caption, default=Caption, covariant=True)


class Replay:
    """A run with its story, its view and its timeline."""

    def __init__(self, run: Run) -> None:
        self.run, self.story = run, story_of(run)
        self.view = run.method.parts().view(self.story)
        self.words, self.timeline = self.story.words, self.view.timeline

    @cached_property
    def entry_widths(self) -> list[int]:
        a = self.run.form.a
        return [
            max(len(str(low)), len(str(high)))
            for low, high in zip(a.min(0).tolist(), a.max(0).tolist(), strict=True)
        ]

    @cached_property
    def slack_width(self) -> int:
        form = self.run.form
        first = form.rhs(form.model.stages[0]) if form.model.stages else self.run.rhs
        takes, gives = form.a.clip(min=0).sum(1).tolist(), form.a.clip(max=0).sum(1).tolist()
        ends = [b - t for b, t in zip(first, takes, strict=True)] + [
            b - g for b, g in zip(self.run.rhs, gives, strict=True)
        ]
        return max(len(str(end)) for end in [*ends, form.least_z - form.largest_z - 1])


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
    roomy: bool = False  # zoomed or on the web: fold less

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
