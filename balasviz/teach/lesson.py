"""Play a lesson file against the solver: every page gets its frame, its figures and its question."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.options import STAGES, Options
from balasviz.formats.examples import EXAMPLES, example_text
from balasviz.formats.load import Source, from_text
from balasviz.problem.errors import InputError, Place, fault_of, suggestion
from balasviz.scene.cursor import Cursor
from balasviz.scene.frame import Frame, Replay
from balasviz.scene.spans import Line
from balasviz.teach import prose
from balasviz.teach.lesson_file import LessonFile, Passage, RawPage
from balasviz.teach.question import Question
from balasviz.teach.quiz import MOST_STEPS, quiz_on


@dataclass(frozen=True)
class Page:
    title: str
    before: list[Line]
    after: list[Line]
    source: Source
    opening: Frame
    closing: Frame  # once the question is settled
    panels: tuple[str, ...]
    pointed: str
    question: Question | None
    hint: str


@dataclass(frozen=True)
class Lesson:
    file: LessonFile
    pages: list[Page]
    claims: int
    false_claims: list[InputError]

    @property
    def title(self) -> str:
        return self.file.front.title


class _Player:
    """The problem, the options, the step and the panels carry over from page to page."""

    def __init__(self, catalogue: Catalogue, file: LessonFile) -> None:
        self.catalogue, self.file = catalogue, file
        self.source: Source | None = None
        self.options = Options()
        self.replay: Replay | None = None
        self.step = "0"
        self.panels: tuple[str, ...] = ()
        self.claims = 0
        self.false_claims: list[InputError] = []

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            cause, inner, _ = fault_of(
                error
            )  # a place is within a problem block, which starts after the fence
            place = inner._replace(line=line + inner.line) if inner else Place(line)
            raise InputError(cause, place, self.file.source) from None

    def set_up(self, page: RawPage) -> None:
        given = page.directions
        if "options" in given:
            with self.at(given["options"].line):
                self.options = self.catalogue.read_flags(given["options"].text)
        if "text" in given:
            with self.at(given["text"].line):
                self.source = from_text(given["text"].text, "lesson", self.options[STAGES])
        elif "problem" in given:
            with self.at(given["problem"].line):
                if (name := given["problem"].text) not in EXAMPLES:
                    raise InputError(f"there is no built-in example {name}.{suggestion(name, EXAMPLES)}")
                self.source = from_text(example_text(name), name)
        if given.keys() & {"options", "text", "problem"}:
            self.replay, self.step = None, "0"

    def cursor(self, step: str, detail: bool = False) -> Cursor:
        if not self.source:
            raise InputError("there is no problem yet. Add a ```problem block, or <!-- problem: first -->")
        self.replay = self.replay or Replay(self.catalogue.prepare(self.source.problem, self.options))
        cursor = Cursor(self.replay, detail)
        if not re.fullmatch("end|[0-9]{1,9}", step):
            raise InputError(f"expected a step's number or 'end', found '{step}'")
        cursor.go(MOST_STEPS if step == "end" else min(int(step), MOST_STEPS))
        if cursor.number >= MOST_STEPS:
            raise InputError(f"a lesson can reach {MOST_STEPS:,} steps at most")
        if cursor.final and step != "end":
            raise InputError(f"step {step} is never reached: the last one is {cursor.number}")
        if cursor.final and not self.replay.view.summed_up:
            self.replay.view.sum_up(lambda: True)
        return cursor

    def frame(self, page: RawPage) -> Frame:
        step, detail = page.directions.get("step"), page.directions.get("detail")
        self.step = step.text if step else self.step
        with self.at(step.line if step else page.line):
            cursor = self.cursor(self.step, detail is not None and detail.text != "hidden")
        if detail and cursor.detail:
            with self.at(detail.line):
                number, stop = (
                    cursor.number,
                    int(detail.text) if re.fullmatch("[0-9]{1,4}", detail.text) else 0,
                )
                for _ in range(stop - 1):
                    cursor.forward()
                if not stop or cursor.number != number or cursor.final:
                    raise InputError(f"step {number} has no detail {detail.text}")
        if detail and not cursor.detail:
            return replace(cursor.frame(), caption=cursor.replay.story.held())
        return cursor.frame()

    def text(self, passages: list[Passage], frame: Frame) -> list[Line]:
        lines: list[Line] = []
        for passage in passages:
            at = 0

            def resolve(claim: str, written: str, passage: Passage = passage) -> str:
                nonlocal at
                at = max(at, passage.text.find(f"(={claim})", at) + 1)
                line = passage.line + passage.text.count("\n", 0, at)
                spec, _, step = claim.partition("@")
                with self.at(line):
                    figure = quiz_on(self.cursor(step).frame() if step else frame).fact(*spec.split(":"))
                self.claims += 1
                if figure.replace(" ", "") != written.replace("−", "-").replace(" ", ""):
                    cause = f"the lesson says that {claim} is {written}, but the solver gives {figure}"
                    self.false_claims.append(InputError(cause, Place(line), self.file.source))
                return figure

            lines += prose.render(passage.text, resolve)
        return lines[:-1]

    def page(self, page: RawPage) -> Page:
        self.set_up(page)
        given, frame = page.directions, replace(self.frame(page), in_lesson=True)
        quiz, known = quiz_on(frame), tuple(frame.replay.view.slots(frame))
        assert self.source
        if "show" in given:
            self.panels = tuple(given["show"].text.replace(",", " ").split())
            with self.at(given["show"].line):
                for name in set(self.panels) - set(known):
                    raise InputError(f"there is no panel {name} here. Choose from {', '.join(known)}")
        panels = tuple(name for name in self.panels if name in known) or known[1:3]
        pointed = ""
        if "point" in given:
            with self.at(given["point"].line):
                pointed, *targets = given["point"].text.split() or [""]
                if pointed not in panels:
                    raise InputError(f"this points at '{pointed}', which is not shown")
                names = {column.name for column in frame.words.form.columns}
                rows = frozenset(quiz.row(target) for target in targets if target not in names)
                frame = replace(
                    frame,
                    pointed_rows=rows,
                    pointed_columns=frozenset(map(quiz.variable, names & set(targets))),
                )
        question, asked = None, [""]
        if "ask" in given:
            asked = given["ask"].text.replace(":", " ").split() or asked
            with self.at(given["ask"].line):
                question = quiz.ask(*asked)
        opening = frame = replace(frame, caption=quiz.for_lesson(frame, asked[0]))
        if question and not frame.final:
            held = replace(frame.replay.story.held(), scored=not question.before_scoring)
            opening = replace(frame, caption=question.given or held)
        before, after = self.text(page.before, frame), self.text(page.after, frame)
        hint = given["hint"].text if "hint" in given else ""
        return Page(page.title, before, after, self.source, opening, frame, panels, pointed, question, hint)


def play(catalogue: Catalogue, file: LessonFile) -> Lesson:
    player = _Player(catalogue, file)
    player.set_up(file.front)
    pages = [player.page(page) for page in file.pages]
    return Lesson(file, pages, player.claims, player.false_claims)
