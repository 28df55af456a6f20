"""Play a lesson of format 2, whose pages may show part of a step, things to try, a "why?" or a whole problem."""

from collections import Counter
from collections.abc import Mapping, Sequence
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
from balasviz.teach.pad import Key, Pad
from balasviz.teach.question import Question
from balasviz.teach.quiz import quiz_on

_MOST_PARTS = 9  # The student chooses a part with one digit.
_MOST_STEPS, _TIMES_REMINDED = 60, 2  # These are for a whole problem, in which every step is asked.


def _bands(text: str) -> Bands:
    """Read a `show:` direction such as "problem map | tree / code": / separates bands, and | separates columns."""
    bands = tuple(tuple(tuple(column.split()) for column in band.split("|")) for band in text.split("/"))
    if not all(len(band) <= 2 and all(band) for band in bands):
        raise InputError(
            "cannot read the list of panels after 'show:'. Write 'problem | tree' to put two panels side by side, "
            "or 'problem / tree' to put one above the other. There can be at most two columns."
        )
    return bands


def _check_parts(kind: str, count: int) -> None:
    """Raise InputError unless a page with this `kind` of question may have `count` parts under ### headings."""
    if kind in ("try", "why", "all"):
        if not 1 <= count <= _MOST_PARTS:
            raise InputError(
                f"a page with 'ask: {kind}' needs 1 to {_MOST_PARTS} parts, but this page has {count}. "
                "Begin each part with a line '### Heading'."
            )
    elif count:
        raise InputError(
            "only a page with 'ask: try', 'ask: why' or 'ask: all' can have ### headings. "
            "Remove this heading, or change ### to ## to start a new page."
        )


class FormatTwo(Player):
    claim_signs = "=~"

    def __init__(self, catalogue: Catalogue, file: LessonFile) -> None:
        super().__init__(catalogue, file)
        self._show = Passage(1, "problem")
        self._vocabulary = Vocabulary.of_lessons(file.assumes)

    def set_up(self, page: RawPage) -> None:
        super().set_up(page)
        self._show = page.directions.get("show", self._show)
        if page is self.file.front:
            self.step = page.direction("step", self.step)

    def _frame(self, page: RawPage, moment: Passage) -> Frame:
        """Return the frame that shows the current step up to `moment`, such as "move". The default is its start."""
        with self.at(page.directions.get("step", moment).line):
            frame = self.cursor(self.step).frame()
        frame.replay.timeline.advance(_MOST_STEPS)  # A tree's layout is fixed only once the run is known.
        unexplained = self._vocabulary.unexplained(frame.replay.run.method)
        frame = replace(frame, in_lesson=True, unexplained=unexplained)
        with self.at(moment.line):
            return frame if frame.final else quiz_on(frame).moment(*moment.text.split() or ["start"])

    def _scene(self, page: RawPage, moment: Passage | None, texts: Sequence[Passage]) -> tuple[Text, Scene]:
        """Return the rendered `texts`, and the panels at `moment`. The panels may use terms that the texts explain."""
        self._vocabulary = self._vocabulary.with_bold_words(texts)
        frame = self._frame(page, moment or Passage(page.line))
        with self.at(self._show.line):
            scene = Scene(frame, _bands(self._show.text))
        self.check_panels(scene.panels, frame, self._show.line)
        frame, pointed = self.apply_point(frame, page.directions.get("point"), scene.panels)
        text = self.text(texts, frame)
        return text._replace(line=text.line or page.line), Scene(frame, scene.bands, pointed)

    def _opening(self, page: RawPage) -> tuple[Text, Scene]:
        """Apply the page's directions, and return the text and the scene that the student sees first."""
        self.set_up(page)
        if choose := page.directions.get("choose"):
            self._choose(choose)
        self.step = page.direction("step", self.step)
        return self._scene(page, page.directions.get("at"), page.before)

    def _choose(self, given: Passage) -> None:
        """Apply a `choose:` direction: switch to the run in which the current step branches on the named variable."""
        with self.at(given.line):
            quiz = quiz_on(self.cursor(self.step).frame())
            run = quiz.run_branching_on(quiz.variable_number(given.text))
            if run is None:
                raise InputError(
                    f"step {quiz.frame.number} cannot branch on {given.text}. Use 'choose:' at a step that branches "
                    "on a variable, and name a free variable that is not excluded."
                )
            self.replay = Replay(run)

    def page(self, page: RawPage) -> Page:
        """Play a page of format 2. Its `ask:` direction decides what the student does there."""
        before, opening = self._opening(page)
        beat, ask = Beat(before, opening, Text(), opening), page.directions.get("ask", Passage(page.line))
        kind, *arguments = ask.text.replace(":", " ").split() or [""]
        assert self.source
        with self.at(page.parts[0].line if page.parts else ask.line):
            _check_parts(kind, len(page.parts))
            if kind == "hand":
                form_for_hand(self.source.problem)
        if kind == "all":  # Each ### part names a kind of question, and holds its reminder.
            reminders = {part.title: self.text(part.before, opening.frame) for part in page.parts}
            with self.at(ask.line):
                return Page(page.title, self.source, _whole_problem(beat, reminders))
        if kind == "try":
            beat = replace(beat, options=[self._option(part) for part in page.parts])
        elif kind == "why":
            beat = self._why(page, beat)
        elif kind == "hand":
            after, closing = self._scene(page, page.directions.get("then"), page.after)
            beat = replace(beat, after=after, closing=closing, is_by_hand=True)
        elif "ask" in page.directions:
            beat = self._question(page, beat, kind, arguments)
        return Page(page.title, self.source, [beat])

    def _question(self, page: RawPage, beat: Beat, kind: str, arguments: list[str]) -> Beat:
        """Return the beat with the method's question of this kind, and the text and scene that follow the answer."""
        quiz, ask, hint = quiz_on(beat.opening.frame), page.directions["ask"], page.direction("hint")
        with self.at(ask.line):
            question = quiz.ask(kind, *arguments)
            if kind == "value" and arguments[0] not in quiz.workings() and not hint:
                advice = "Add 'hint:' to the page, followed by the first line of the calculation."
                raise InputError(
                    f"balasviz has no hint of its own for a question about {arguments[0]}. {advice}"
                )
        moment, asks = page.directions.get("at"), (kind, *arguments)
        if reveal := quiz.reveals.get(kind):
            moment = Passage(ask.line, " ".join(asks) if reveal.moment == kind else reveal.moment)
        after, closing = self._scene(page, page.directions.get("then", moment), page.after)
        return replace(beat, after=after, closing=closing, question=question, asks=asks, hint=hint)

    def _option(self, part: RawPage) -> Option:
        """Play one ### part of an `ask: try` page. A copy of the player does so, so that later pages are unaffected."""
        trial = copy(self)
        text, scene = trial._opening(part)  # noqa: SLF001 (the copy is of this class)
        self.claim_count = trial.claim_count
        return Option(part.title, scene, text)

    def _why(self, page: RawPage, beat: Beat) -> Beat:
        """Return the beat with a multiple-choice question. Each ### part of the page is an answer, with its reply."""
        parts = dict(enumerate(page.parts, 1))
        right = [k for k, part in parts.items() if "right" in part.directions]
        with self.at(page.directions["ask"].line):
            if len(right) != 1:
                raise InputError(
                    "this question must have exactly one right answer. "
                    "Write <!-- right: yes --> under the ### heading of that answer, and under no other."
                )
        wrong = {k: self.text(part.before, beat.opening.frame) for k, part in parts.items() if k not in right}
        moment = page.directions.get("then") or page.directions.get("at")
        after, closing = self._scene(page, moment, parts[right[0]].before)
        question = Question(
            kind="why",
            prompt="",
            answer_format="type the number of your answer",
            value=right[0],
            shown=str(right[0]),
            reason="",
            read=partial(answers.one_of, count=len(parts)),
            hint=lambda given: " ".join(text_of(line) for line in wrong[given].lines if line),
            pad=Pad("one", [[Key(part.title, k)] for k, part in parts.items()]),
        )
        listed: list[Line] = [[Span(f"{k}. ", "key"), Span(part.title)] for k, part in parts.items()]
        before, replies = beat.before._replace(lines=[*beat.before.lines, *listed]), list(wrong.values())
        return replace(beat, before=before, after=after, closing=closing, question=question, replies=replies)


def _whole_problem(introduction: Beat, reminders: Mapping[str, Text]) -> list[Beat]:
    """Return the introduction, and then a beat for each question about each remaining step of the run.

    Only the kinds of question in `reminders` are asked. A reminder is shown with the first few questions of its kind.
    """
    scene, beats = introduction.opening, [introduction]
    timeline, first = scene.frame.replay.timeline, scene.frame.number
    if timeline.has(first + _MOST_STEPS):
        raise InputError(
            f"'ask: all' can cover at most {_MOST_STEPS} steps, but this search has more steps left. "
            "Use a smaller problem, or start at a later step."
        )
    counts: Counter[str] = Counter()
    for number in range(first, timeline.count):
        quiz = quiz_on(replace(scene.frame, step=timeline.step(number)))
        questions = quiz.whole_problem_questions()
        asked = [one for one in questions if one.kind in reminders]
        # A feasible solution changes the objective constraint, so announce it, unless the student is asked about it.
        is_announced = quiz.step.scored and not any(one.before_scoring for one in asked)
        moment = "scored" if is_announced else "start"
        heading = f"Step {number} has recorded a feasible solution. " if is_announced else f"Step {number}. "
        counts.update(dict.fromkeys((one.kind for one in questions), 0))
        for question in asked:
            counts[question.kind] += 1
            reminder = reminders[question.kind] if counts[question.kind] <= _TIMES_REMINDED else Text()
            prompt = [Span(heading, "strong"), Span(question.prompt, "key")]
            before = reminder._replace(lines=[*reminder.lines, prompt], line=introduction.before.line)
            frame = quiz.frame_with(question.given) if question.given else quiz.moment(moment)
            opening = scene._replace(frame=frame)
            is_last = question is asked[-1]
            closing = scene._replace(frame=quiz.moment("move")) if is_last else opening
            beats.append(Beat(before, opening, Text(), closing, question, flows_on=not is_last))
            moment = "scored" if question.before_scoring else moment
    if unused := [kind for kind in reminders if not counts[kind]]:
        raise InputError(
            f"the heading '### {unused[0]}' is not a kind of question that this search asks. "
            f"Remove that part, or use one of these headings: {', '.join(counts)}."
        )
    return beats
