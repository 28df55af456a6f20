"""A lesson once it has been played: all that each page can show and ask. The screen, paper and the checks read this."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from balasviz.formats.load import Source
from balasviz.problem.errors import InputError
from balasviz.scene.frame import Frame
from balasviz.scene.spans import Line
from balasviz.teach.lessons.file import LessonFile
from balasviz.teach.question import Question

Bands: TypeAlias = tuple[tuple[tuple[str, ...], ...], ...]  # from the top: columns, each a stack of panels


class Scene(NamedTuple):
    frame: Frame
    bands: Bands
    pointed: str = ""

    @property
    def panels(self) -> list[str]:
        return [name for band in self.bands for column in band for name in column]


class Claim(NamedTuple):
    fact: tuple[str, ...]  # its name, and its arguments
    frame: Frame  # that it is about
    figure: str
    is_pointed_at: bool  # otherwise the text works it out
    line: int


class Text(NamedTuple):
    lines: Sequence[Line] = ()
    claims: Sequence[Claim] = ()
    markdown: str = ""
    line: int = 0  # in the file


class Option(NamedTuple):
    """Something that the student can try, and what they then see."""

    label: str
    scene: Scene
    text: Text


@dataclass(frozen=True)
class Beat:
    """Most pages have one. A whole problem has one for each question."""

    before: Text
    opening: Scene
    after: Text
    closing: Scene  # once the question is settled
    question: Question | None = None
    asks: tuple[str, ...] = ()  # the question's kind, and its arguments
    hint: str = ""
    replies: Sequence[Text] = ()  # to the wrong answers of a "why?"
    options: Sequence[Option] = ()
    flows_on: bool = False  # the next beat follows at once, under the reply to this one
    is_by_hand: bool = False

    def views(self) -> Iterator[tuple[Text, Scene]]:
        """Each text with the picture that stands beside it, in the order in which they can be met."""
        yield self.before, self.opening
        yield from ((reply, self.opening) for reply in self.replies)
        yield from ((option.text, option.scene) for option in self.options)
        if self.question or self.is_by_hand:
            yield self.after, self.closing


@dataclass(frozen=True)
class Page:
    title: str
    source: Source
    beats: Sequence[Beat]


@dataclass(frozen=True)
class Lesson:
    file: LessonFile
    pages: list[Page]
    claims: int
    false_claims: list[InputError]

    @property
    def title(self) -> str:
        return self.file.front.title

    @property
    def prerequisites(self) -> str:
        if self.file.version == 1:
            return ""
        return f"builds on {' and '.join(self.file.assumes)}" if self.file.assumes else "stands alone"
