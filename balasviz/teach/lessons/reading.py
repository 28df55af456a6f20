"""Track a student's way through a lesson: the page that is open, and what they have answered and tried so far."""

from balasviz.problem.errors import counted
from balasviz.scene.panels import Prose, Window
from balasviz.scene.spans import Line, Span, wrap
from balasviz.teach.lessons.layout import LONGEST_LINE, lines_needed
from balasviz.teach.lessons.pages import Beat, Lesson, Page, Scene
from balasviz.teach.lessons.shelf import BUILT_IN
from balasviz.teach.question import Attempt


class Reading:
    def __init__(self, lesson: Lesson, number: int = 0) -> None:
        self.lesson, self.number = lesson, min(number, len(lesson.pages) - 1)
        self.finished = False
        self._beats = [0] * len(lesson.pages)  # The index of each page's current beat.
        self._tried: list[list[int]] = [[] for _ in lesson.pages]  # Each page's options, in the order tried.
        self.proved: set[int] = set()  # The pages whose search by hand is finished.
        self.attempts: dict[tuple[int, int], Attempt] = {}
        for page_number, page in enumerate(lesson.pages):
            for k, beat in enumerate(page.beats):
                if beat.question:
                    self.attempts[page_number, k] = Attempt(beat.question, beat.hint)

    @property
    def page(self) -> Page:
        return self.lesson.pages[self.number]

    @property
    def beat(self) -> Beat:
        """Return the current beat of the open page. A beat is one question, with its text and pictures."""
        return self.page.beats[self._beats[self.number]]

    @property
    def is_at_the_end(self) -> bool:
        return self.number + 1 == len(self.lesson.pages) and self.beat is self.page.beats[-1]

    def _attempt(self, beats_ago: int = 0) -> Attempt | None:
        return self.attempts.get((self.number, self._beats[self.number] - beats_ago))

    @property
    def open_question(self) -> Attempt | None:
        attempt = self._attempt()
        return attempt if attempt and not attempt.settled else None

    @property
    def awaits_hand(self) -> bool:
        return self.beat.is_by_hand and self.number not in self.proved

    @property
    def untried(self) -> list[int]:
        return [k for k in range(len(self.beat.options)) if k not in self._tried[self.number]]

    def scene(self) -> Scene:
        if tried := self._tried[self.number]:
            return self.beat.options[tried[-1]].scene
        return self.beat.opening if self.open_question or self.awaits_hand else self.beat.closing

    def _paragraphs(self) -> tuple[list[Line], list[Line]]:
        """Return the page's text in two parts: the lines that may scroll away, and those that must stay in view."""
        beat, attempt, earlier = self.beat, self._attempt(), self._attempt(beats_ago=1)
        before = list(beat.before.lines)
        if beat.options:
            chosen = self._tried[self.number][-1] if self._tried[self.number] else None
            menu: Line = []
            for k, option in enumerate(beat.options):
                role = "lit" if k == chosen else "strong"
                menu += [Span(f"{k + 1} ", "key"), Span(option.label, role), Span("    ")]
            if chosen is None:
                return [], [*before, [], menu]
            return [*before, []], [menu, [], *beat.options[chosen].text.lines]
        if beat.is_by_hand and not self.awaits_hand:
            return [], list(beat.after.lines)
        if attempt and attempt.result:
            after = [[], *beat.after.lines] if attempt.settled and beat.after.lines else []
            if attempt.settled and self.lesson.file.version > 1:
                return [*before, []], [attempt.reply_line(), *after]
            return before[:-1], [*before[-1:], [], attempt.reply_line(), *after]
        if earlier and earlier.result == "right" and self.page.beats[self._beats[self.number] - 1].flows_on:
            return [earlier.reply_line(), []], before
        return [], before

    def text(self, window: Window) -> Prose:
        """Return the panel with the page's text. In format 2, blank lines are left out if the text does not fit."""
        above, below = self._paragraphs()
        if self.lesson.file.version > 1 and lines_needed(above + below, window.width) > window.height:
            above, below = [line for line in above if line], [line for line in below if line]
        if window.width - 2 > LONGEST_LINE:
            above = [part for line in above for part in wrap(line, LONGEST_LINE)]
            below = [part for line in below for part in wrap(line, LONGEST_LINE)]
        prerequisites = self.lesson.prerequisites if self.number == 0 else ""
        footer = [Span(f"this lesson {prerequisites}", "quiet")] if prerequisites else []
        return Prose(self.page.title, above + below, footer, focus=len(above))

    def turn(self, by: int) -> None:
        self.number = max(0, min(self.number + by, len(self.lesson.pages) - 1))

    def try_out(self, option: int) -> None:
        if 0 <= option < len(self.beat.options):
            self._tried[self.number].append(option)

    def submit(self, text: str) -> None:
        """Answer the open question with `text`, or else try the next option. If neither is left, go on."""
        if attempt := self.open_question:
            if text:
                attempt.answer(text)
            # A worked answer waits for Enter, because the next question could push it off the screen.
            if attempt.result == "right" and self.beat.flows_on:
                self._beats[self.number] += 1
        elif self.untried:
            self.try_out(self.untried[0])
        elif self.is_at_the_end:
            self.finished = True
        elif self.beat is self.page.beats[-1]:
            self.turn(1)
        else:
            self._beats[self.number] += 1

    def final_message(self) -> str:
        parts, name = ["You have finished the lesson."], self.lesson.file.name
        if answered := [attempt for attempt in self.attempts.values() if attempt.settled]:
            right = [attempt for attempt in answered if not attempt.mistakes]
            parts.append(
                f"You answered {len(right)} of {counted(len(answered), 'question')} correctly at the first try."
            )
        if name in BUILT_IN[:-1]:
            parts.append(f"The next lesson is '{BUILT_IN[BUILT_IN.index(name) + 1]}'.")
        return " ".join(parts)
