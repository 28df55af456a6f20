"""One picture of a run: a step, and how much of that step is shown."""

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
    """A message about one combination, which the map marks. An example is the answer to "why not this one?"."""

    ones: tuple[int, ...]
    title: str
    text: str
    ruled_out: tuple[int, ...] | None = None  # A student who closed this node would lose the combination.


@dataclass(frozen=True)
class Frame(Generic[StepT_co, CaptionT_co]):
    replay: "Replay"
    step: StepT_co
    caption: CaptionT_co
    detail: bool = False
    final: bool = False  # If so, the frame shows the answer, which comes after the last step.
    progress: float = 1.0  # This share of the step's animation has been played.
    pointed_constraints: frozenset[int] = frozenset()  # A lesson or a question points at these.
    pointed_columns: frozenset[int] = frozenset()
    is_zoomed: bool = False  # If so, the panel is zoomed, and so it folds less away.
    standard: bool = False  # If so, the problem is shown in standard form.
    in_lesson: bool = False  # A lesson's text may refer to any part of a panel, so no part is left out.
    skips_tree: bool = False  # The app's very first frame leaves the tree out, so that it appears sooner.
    explanation_height: int = (
        0  # A screen that puts its own text in the explanation's box asks for this height.
    )
    reply: Reply | None = None
    unexplained: frozenset[str] = frozenset()  # Panels omit these terms, which a lesson has not yet taught.

    def panel_names(self) -> list[str]:
        return [name for name, slot in self.replay.view.slots(self).items() if not slot.lessons_only]

    def knows(self, term: str) -> bool:
        """Return whether a panel may use this term. It may not in a lesson that has yet to explain the term."""
        return term not in self.unexplained

    def shows_symbol(self, symbol: str) -> bool:
        """Return whether a panel may show this symbol. In a lesson, it may once the lesson has explained it."""
        return self.knows(symbol) if self.in_lesson else self.words.notation.shows(symbol, self.detail)

    def term(self, word: str, symbol: str) -> str:
        """Return the word with its symbol beside it, as in "reach (r)", or alone if the symbol may not be shown."""
        return f"{word} ({symbol})" if self.shows_symbol(symbol) else word

    @property
    def words(self) -> Words:
        return self.replay.words

    @property
    def number(self) -> int:
        return self.step.state.number

    @property
    def position(self) -> int:
        return self.number + 1 if self.final else self.number

    @property
    def scores(self) -> Scores:
        """Return the solutions so far. They include this step's solution only once the caption has reported it."""
        return self.step.after.scores if self.caption.scored else self.step.state.scores
