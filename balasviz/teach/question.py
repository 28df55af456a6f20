"""Define a question, and one student's attempt at answering it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

from balasviz.engine.run import Run
from balasviz.explain.caption import Caption
from balasviz.explain.words import Words, capital, sentences
from balasviz.problem.errors import InputError
from balasviz.problem.numbers import Number, show_number
from balasviz.problem.standard import Integers
from balasviz.scene.spans import Line, Span
from balasviz.teach import answers
from balasviz.teach.answers import NO, YES, Word
from balasviz.teach.mistakes import Diagnosis
from balasviz.teach.pad import Key, Pad, columns


@dataclass(frozen=True)
class Question:
    """A question about a step, with its right answer and the functions that read and check a typed answer."""

    kind: str  # The score of a practice counts the question under this name.
    prompt: str
    answer_format: str  # This tells the student how to type the answer.
    value: object  # The right answer.
    shown: str  # The right answer, as text.
    reason: str
    read: Callable[[str], Any]  # This turns typed text into a value.
    hint: Callable[[Any], str]  # This is given a wrong value.
    pad: Pad
    allow: Callable[[Any], str] = lambda _: ""  # This accepts another value, by returning a remark.
    before_scoring: bool = False  # If so, the screen must hide whether the step found a feasible solution.
    follow: Callable[[Any], Run] | None = None  # This gives the run that goes on from an allowed value.
    given: Caption | None = None  # The screen shows this during the question, instead of the step's start.

    @property
    def worked_answer(self) -> str:
        return sentences(f"The answer is {self.shown}.", self.reason)


def ask_number(kind: str, prompt: str, right: Number, reason: str, diagnosis: Diagnosis) -> Question:
    shown, pad = show_number(right), Pad("number", foreseen=diagnosis.foreseen)
    return Question(kind, prompt, "a number", right, shown, reason, answers.number, diagnosis.hint, pad)


def ask_variables(
    words: Words,
    kind: str,
    prompt: str,
    right: Integers,
    reason: str,
    hint: Callable[[frozenset[int]], str],
    set_names: Sequence[str] = (),
) -> Question:
    """Return a question whose answer is the set of variables `right`. An answer may start with a set name and "="."""
    form, read = "names or numbers, or none", partial(answers.variables, words, set_names=set_names)
    pad = Pad("some", [[Key(words.name(j), j) for j in columns(words)]])
    return Question(kind, prompt, form, frozenset(right), words.set(right), reason, read, hint, pad)


def ask_word(
    kind: str, prompt: str, allowed: Sequence[Word], right: str, reason: str, hint: Callable[[str], str]
) -> Question:
    choices = [word.text for word in allowed]
    read, pad = partial(answers.word, allowed=allowed), Pad("one", [[Key(word, word) for word in choices]])
    return Question(kind, prompt, " / ".join(choices), right, right, reason, read, hint, pad)


def ask_feasibility(words: Words, y: Integers) -> Question:
    """Return the yes-or-no question whether a combination with the slacks `y` is a feasible solution."""
    right, reason = "yes", "No slack is negative."
    hint = "A constraint is violated only if its slack is negative. Is any slack below 0?"
    if violated := [i for i, slack in enumerate(y) if slack < 0]:
        name, slack = words.constraint(violated[0]), y[violated[0]]
        right, reason = "no", f"{capital(name)} has slack {slack}."
        hint = f"Every row must hold, and {name} has {slack} to spare."
    question = ask_word("feasible", "Is this a solution?", [YES, NO], right, reason, lambda _: hint)
    return replace(question, before_scoring=True)


@dataclass
class Attempt:
    """A student's tries at one question. The first wrong answer gets a hint, and the second gets the right answer."""

    question: Question
    extra_hint: str = ""
    mistakes: int = 0
    settled: bool = False  # If so, the question was answered rightly, or wrongly twice.
    result: Literal["right", "wrong", "unread"] | None = None
    reply: str = ""
    follows: bool = False  # If so, `new_run` goes on from the student's choice among right answers.
    new_run: Run | None = None

    def answer(self, text: str) -> None:
        """Read a typed answer and check it. Text that cannot be read gets a reply, but is not counted as a mistake."""
        try:
            given = self.question.read(text)
        except InputError as error:
            self.result, self.reply = "unread", f"{capital(str(error))}."
        else:
            self.check(given)

    def check(self, given: object) -> None:
        question = self.question
        remark = "" if given == question.value else question.allow(given)
        if given == question.value or remark:
            self.settled, self.result, self.reply = True, "right", remark or f"Right: {question.shown}."
            if remark and question.follow and self.follows:
                self.new_run = question.follow(given)
                self.reply = f"{remark} We follow yours."
            return
        self.mistakes += 1
        self.settled, self.result = self.mistakes > 1, "wrong"
        if self.settled:
            self.reply = question.worked_answer
        else:
            self.reply = sentences("Not quite.", question.hint(given), self.extra_hint)

    def reply_line(self) -> Line:
        if self.result == "right":
            return [Span("✓ ", "one"), Span(self.reply, "one")]
        return [Span("✗ ", "violated") if self.result == "wrong" else Span("? ", "aside"), Span(self.reply)]
