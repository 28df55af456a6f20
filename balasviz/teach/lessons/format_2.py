"""Format 2: a page shows no more of a step than it says, and may offer things to try, a "why?", or a whole problem."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import partial

from balasviz.engine.catalogue import Catalogue
from balasviz.problem.errors import InputError
from balasviz.scene.frame import Frame
from balasviz.scene.replay import Replay
from balasviz.scene.spans import Line, Span, text_of
from balasviz.teach import answers
from balasviz.teach.by_hand import form_for_hand
from balasviz.teach.lessons.file import LessonFile, Passage, RawPage
from balasviz.teach.lessons.pages import Bands, Beat, Option, Page, Scene, Text
from balasviz.teach.lessons.player import Player
from balasviz.teach.lessons.terms import Vocabulary
from balasviz.teach.lessons.whole_problem import MOST_STEPS, whole_problem
from balasviz.teach.pad import Key, Pad
from balasviz.teach.question import Question
from balasviz.teach.quiz import quiz_on

_MOST_PARTS = 9  # each has a digit


def _bands(text: str) -> Bands:
    """Such as "problem map | tree / tapes"."""
    bands = tuple(tuple(tuple(column.split()) for column in band.split("|")) for band in text.split("/"))
    if not all(len(band) <= 2 and all(band) for band in bands):
        raise InputError("expected panels, with | between two columns and / between bands")
    return bands


class FormatTwo(Player):
    claim_signs = "=~"

    def __init__(self, catalogue: Catalogue, file: LessonFile) -> None:
        super().__init__(catalogue, file)
        self._show = Passage(1, "problem")
        self._vocabulary = Vocabulary.of_lessons(file.assumes)

    def set_up(self, page: RawPage) -> None:
        super().set_up(page)
        self._show = page.directions.get("show", self._show)
        if page is self.file.front and "step" in page.directions:
            self.step = page.directions["step"].text

    def _frame(self, page: RawPage, moment: Passage) -> Frame:
        with self.at(page.directions.get("step", moment).line):
            frame = self.cursor(self.step).frame()
        frame.replay.timeline.advance(MOST_STEPS)  # a tree keeps still only once its whole run is known
        unexplained = self._vocabulary.unexplained(frame.replay.run.method)
        frame = replace(frame, in_lesson=True, unexplained=unexplained)
        with self.at(moment.line):
            return frame if frame.final else quiz_on(frame).moment(*moment.text.split() or ["start"])

    def _scene(self, page: RawPage, moment: Passage | None, said: Sequence[Passage]) -> tuple[Text, Scene]:
        """The text explains its terms first, so that the panels may show them."""
        self._vocabulary = self._vocabulary.with_those_of(said)
        frame = self._frame(page, moment or Passage(page.line))
        with self.at(self._show.line):
            scene = Scene(frame, _bands(self._show.text))
        self.check_panels(scene.panels, frame, self._show.line)
        frame, pointed = self.pointing(frame, page.directions.get("point"), scene.panels)
        text = self.text(said, frame)
        return text._replace(line=text.line or page.line), Scene(frame, scene.bands, pointed)

    def _opening(self, page: RawPage) -> tuple[Text, Scene]:
        self.set_up(page)
        if choose := page.directions.get("choose"):
            self._choose(choose)
        self.step = page.directions["step"].text if "step" in page.directions else self.step
        return self._scene(page, page.directions.get("at"), page.before)

    def _choose(self, given: Passage) -> None:
        """From the step on show, the run goes on with another variable."""
        with self.at(given.line):
            frame = self.cursor(self.step).frame()
            quiz = quiz_on(frame)
            run = quiz.run_branching_on(quiz.variable(given.text))
            if run is None:
                raise InputError(f"step {frame.number} cannot branch on {given.text}")
            self.replay = Replay(run)

    def page(self, page: RawPage) -> Page:
        before, opening = self._opening(page)
        beat, ask = Beat(before, opening, Text(), opening), page.directions.get("ask", Passage(page.line))
        kind, *arguments = ask.text.replace(":", " ").split() or [""]
        assert self.source
        with self.at(page.parts[0].line if page.parts else ask.line):
            if (kind in ("try", "why", "all")) != bool(page.parts) or len(page.parts) > _MOST_PARTS:
                raise InputError(
                    f"a page has 1 to {_MOST_PARTS} parts under ### if it asks try, why or all, and else none"
                )
            if kind == "hand":
                form_for_hand(self.source.problem)
        if kind == "try":
            beats = [replace(beat, options=[self._option(part) for part in page.parts])]
        elif kind == "why":
            beats = [self._why(page, beat)]
        elif kind == "all":
            beats = self._whole_problem(page, beat)
        elif kind == "hand":
            after, closing = self._scene(page, page.directions.get("then"), page.after)
            beats = [replace(beat, after=after, closing=closing, is_by_hand=True)]
        elif "ask" in page.directions:
            beats = [self._question(page, beat, kind, arguments)]
        else:
            beats = [beat]
        return Page(page.title, self.source, beats)

    def _question(self, page: RawPage, beat: Beat, kind: str, arguments: list[str]) -> Beat:
        quiz, ask = quiz_on(beat.opening.frame), page.directions["ask"]
        hint = page.directions.get("hint", Passage(0)).text
        with self.at(ask.line):
            question = quiz.ask(kind, *arguments)
            if kind == "value" and arguments[0] not in quiz.workings() and not hint:
                raise InputError(
                    f"no hint is built in for {arguments[0]}. Give the first line of its sum as 'hint:'"
                )
        moment = page.directions.get("at")
        if unveiling := quiz.reveals.get(kind):
            moment = Passage(
                ask.line, " ".join([unveiling.moment, *(arguments if unveiling.moment == kind else [])])
            )
        after, closing = self._scene(page, page.directions.get("then", moment), page.after)
        return replace(
            beat, after=after, closing=closing, question=question, asks=(kind, *arguments), hint=hint
        )

    def _option(self, part: RawPage) -> Option:
        """What it changes lasts only while it is tried."""
        trial = copy(self)
        text, scene = trial._opening(part)  # noqa: SLF001 (it is one of our own)
        self.claims = trial.claims
        return Option(part.title, scene, text)

    def _why(self, page: RawPage, beat: Beat) -> Beat:
        right = [number for number, part in enumerate(page.parts, 1) if "right" in part.directions]
        with self.at(page.directions["ask"].line):
            if len(right) != 1:
                raise InputError("mark exactly one of the answers with <!-- right: yes -->")
        wrong = {
            k: self.text(part.before, beat.opening.frame)
            for k, part in enumerate(page.parts, 1)
            if k not in right
        }
        after, closing = self._scene(
            page, page.directions.get("then") or page.directions.get("at"), page.parts[right[0] - 1].before
        )
        listed: list[Line] = [
            [Span(f"{k}. ", "key"), Span(part.title)] for k, part in enumerate(page.parts, 1)
        ]
        question = Question(
            kind="why",
            prompt="",
            form="its number",
            value=right[0],
            shown=str(right[0]),
            reason="",
            read=partial(answers.one_of, count=len(page.parts)),
            hint=lambda given: " ".join(text_of(line) for line in wrong[given].lines if line),
            pad=Pad("one", [[Key(part.title, k)] for k, part in enumerate(page.parts, 1)]),
        )
        before = beat.before._replace(lines=[*beat.before.lines, *listed])
        return replace(
            beat, before=before, after=after, closing=closing, question=question, replies=list(wrong.values())
        )

    def _whole_problem(self, page: RawPage, beat: Beat) -> list[Beat]:
        reminders = {part.title: self.text(part.before, beat.opening.frame) for part in page.parts}
        with self.at(page.directions["ask"].line):
            return whole_problem(beat, reminders)
