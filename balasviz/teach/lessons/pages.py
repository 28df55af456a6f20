"""Hold all that a played lesson's pages can show and ask. The screen, the printout and the checks read these."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from balasviz.explain.words import verb
from balasviz.formats.load import Source
from balasviz.problem.errors import InputError, list_in_words
from balasviz.scene.frame import Frame
from balasviz.scene.spans import Line
from balasviz.teach.lessons.file import LessonFile
from balasviz.teach.question import Question

# Bands lie one below another. A band has one or two columns, and a column is a stack of panel names.
Bands: TypeAlias = tuple[tuple[tuple[str, ...], ...], ...]


class Scene(NamedTuple):
    frame: Frame
    bands: Bands
    pointed: str = ""  # The name of the panel that is highlighted.

    @property
    def panels(self) -> list[str]:
        return [name for band in self.bands for column in band for name in column]


class Claim(NamedTuple):
    fact: tuple[str, ...]  # The name of the fact that the text quotes, and then its arguments.
    frame: Frame  # The fact is about this frame's step.
    figure: str
    must_be_on_screen: bool  # If not, the text works the figure out.
    line: int


class Text(NamedTuple):
    lines: Sequence[Line] = ()
    claims: Sequence[Claim] = ()
    markdown: str = ""
    line: int = 0  # The text starts on this line of the lesson's file.


class Option(NamedTuple):
    """Something that the student can try, and what they then see."""

    label: str
    scene: Scene
    text: Text


@dataclass(frozen=True)
class Beat:
    """One question of a page, with the text and the scene before and after it. Most pages have a single beat."""

    before: Text
    opening: Scene
    after: Text
    closing: Scene  # This is shown once the question is settled.
    question: Question | None = None
    asks: tuple[str, ...] = ()  # The question's kind, and then its arguments.
    hint: str = ""
    replies: Sequence[Text] = ()  # The replies to the wrong answers of a "why?".
    options: Sequence[Option] = ()
    flows_on: bool = False  # If so, the next beat follows a right answer at once, under the reply.
    is_by_hand: bool = False

    def views(self) -> Iterator[tuple[Text, Scene]]:
        """Yield each text of the beat with the scene that accompanies it, in the order that a student meets them."""
        yield self.before, self.opening
        yield from ((reply, self.opening) for reply in self.replies)
        yield from ((option.text, option.scene) for option in self.options)
        if self.question or self.is_by_hand:
            yield self.after, self.closing


class Page(NamedTuple):
    title: str
    source: Source
    beats: Sequence[Beat]


class Lesson(NamedTuple):
    file: LessonFile
    pages: list[Page]
    claims: int  # The number of figures that the text quotes from the solver.
    false_claims: list[InputError]

    @property
    def title(self) -> str:
        return self.file.front.title

    @property
    def prerequisites(self) -> str:
        """Return the words that follow "This lesson", such as "needs no earlier lesson". Format 1 has none."""
        if self.file.version == 1:
            return ""
        earlier = [f"'{name}'" for name in self.file.assumes]
        if not earlier:
            return "needs no earlier lesson"
        return f"builds on the {verb(earlier, 'lesson', 'lessons')} {list_in_words(earlier)}"
