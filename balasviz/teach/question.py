"""A question, and one student's tries at it."""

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
from balasviz.teach.mistakes import Diagnosis
from balasviz.teach.pad import Key, Pad, pad_of_variables


@dataclass(frozen=True)
class Question:
    """`read` turns typed text into a value. `hint` looks at a wrong value; `allow` may accept it with a remark."""

    kind: str  # under which practice counts it
    prompt: str
    form: str  # how to type the answer
    value: object
    shown: str
    reason: str
    read: Callable[[str], Any]
    hint: Callable[[Any], str]
    pad: Pad
    allow: Callable[[Any], str] = lambda _: ""
    before_scoring: bool = False  # so the screen must not show yet whether the step scored
    follow: Callable[[Any], Run] | None = None  # the run that goes on from an answer that `allow` accepts
    given: Caption | None = (
        None  # what the screen may show while this is asked, if more than the step's start
    )

    @property
    def worked(self) -> str:
        return sentences(f"The answer is {self.shown}.", self.reason)


def ask_number(kind: str, prompt: str, right: Number, reason: str, diagnosis: Diagnosis) -> Question:
    pad = Pad("number", foreseen=diagnosis.foreseen)
    return Question(
        kind, prompt, "a number", right, show_number(right), reason, answers.number, diagnosis.hint, pad
    )


def ask_variables(
    words: Words,
    kind: str,
    prompt: str,
    right: Integers,
    reason: str,
    hint: Callable[[frozenset[int]], str],
    set_names: Sequence[str] = (),
) -> Question:
    form, read = "names or numbers, or none", partial(answers.variables, words, set_names=set_names)
    return Question(
        kind, prompt, form, frozenset(right), words.set(right), reason, read, hint, pad_of_variables(words)
    )


def ask_word(
    kind: str,
    prompt: str,
    allowed: Sequence[answers.Word],
    right: str,
    reason: str,
    hint: Callable[[str], str],
) -> Question:
    choices = [word.text for word in allowed]
    read, pad = partial(answers.word, allowed=allowed), Pad("one", [[Key(word, word) for word in choices]])
    return Question(kind, prompt, " / ".join(choices), right, right, reason, read, hint, pad)


def about_feasibility(words: Words, y: Integers) -> Question:
    right, reason = "yes", "No slack is negative."
    hint = "A constraint is violated only if its slack is negative. Is any slack below 0?"
    if violated := [i for i, value in enumerate(y) if value < 0]:
        row = words.constraint(violated[0])
        right, hint, reason = (
            "no",
            f"Every row must hold, and {row} has {y[violated[0]]} to spare.",
            f"{capital(row)} has slack {y[violated[0]]}.",
        )
    question = ask_word(
        "feasible", "Is this a solution?", [answers.YES, answers.NO], right, reason, lambda _: hint
    )
    return replace(question, before_scoring=True)


@dataclass
class Attempt:
    """One wrong answer earns a hint, and a second the worked reason."""

    question: Question
    extra_hint: str = ""
    mistakes: int = 0
    settled: bool = False
    result: Literal["right", "wrong", "unread"] | None = None
    reply: str = ""
    follows: bool = False  # the run will go on from the student's answer, where they had a choice
    followed: Run | None = None

    def answer(self, text: str) -> None:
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
                self.followed = question.follow(given)
                self.reply = f"{remark} We follow yours."
            return
        self.mistakes += 1
        self.settled, self.result = self.mistakes > 1, "wrong"
        self.reply = (
            question.worked
            if self.settled
            else sentences("Not quite.", question.hint(given), self.extra_hint)
        )

    def reply_line(self) -> Line:
        if self.result == "right":
            return [Span("✓ ", "one"), Span(self.reply, "one")]
        return [Span("✗ ", "violated") if self.result == "wrong" else Span("? ", "aside"), Span(self.reply)]
