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

_MOST_SHOWN = 12  # A right answer with more variables than this is cut short.


@dataclass(frozen=True)
class Question:
    """A question about a step, with its right answer and the functions that read and check a typed answer."""

    kind: str  # A lesson chooses its questions by this name, so the name never changes.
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
    reminder: str = ""  # Practice shows this under the prompt. It explains the prompt's words.
    label: str = ""  # This is a plainer name than `kind`, for the student.
    in_words: str = ""  # A sentence gives the right answer in this form, such as "x1 and x3" for {1, 3}.

    @property
    def topic(self) -> str:
        """Return the name under which practice counts the student's answers to this question."""
        return self.label or self.kind

    @property
    def answer_in_words(self) -> str:
        return self.in_words or self.shown

    @property
    def stated_answer(self) -> str:
        """Return a sentence that gives the right answer. An answer that is a plain word stands in quotation marks."""
        answer = self.answer_in_words
        is_a_word = isinstance(self.value, str) or answer == "none"
        return f'The answer is "{answer}".' if is_a_word else f"The answer is {answer}."

    @property
    def worked_answer(self) -> str:
        return sentences(self.stated_answer, self.reason)


def ask_number(kind: str, prompt: str, right: Number, reason: str, diagnosis: Diagnosis) -> Question:
    shown, pad = show_number(right), Pad("number", foreseen=diagnosis.foreseen)
    form = "Type a number, such as 4 or -3"
    return Question(kind, prompt, form, right, shown, reason, answers.number, diagnosis.hint, pad)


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
    example = ", ".join(map(words.name, columns(words)[:2]))
    form, read = (
        f'Type a list such as "{example}", or "none"',
        partial(answers.variables, words, set_names=set_names),
    )
    pad = Pad("some", [[Key(words.name(j), j) for j in columns(words)]])
    question = Question(kind, prompt, form, frozenset(right), words.set(right), reason, read, hint, pad)
    return replace(question, in_words=words.names(right, _MOST_SHOWN) or "none")


def ask_word(
    kind: str, prompt: str, allowed: Sequence[Word], right: str, reason: str, hint: Callable[[str], str]
) -> Question:
    read = partial(answers.word, allowed=allowed)
    pad = Pad("one", [[Key(word.text, word.text) for word in allowed]])
    return Question(kind, prompt, answers.how_to_type(allowed), right, right, reason, read, hint, pad)


def ask_feasibility(words: Words, y: Integers, when: str = "") -> Question:
    """Ask whether a combination with the slacks `y` is a feasible solution. `when` may be " at this stage"."""
    right, reason = "yes", f"No slack is negative{when}, so every constraint is satisfied."
    hint = f"A constraint is violated only if its slack is negative. Is any slack negative{when}?"
    if violated := [i for i, slack in enumerate(y) if slack < 0]:
        fact = f"{capital(words.constraint(violated[0]))} has slack {y[violated[0]]}{when}."
        right, reason = "no", f"{fact} This slack is negative, so the constraint is violated."
        hint = f"{fact} A combination counts as a feasible solution only if no slack is negative."
    prompt = f"Is this combination a feasible solution{when}?"
    question = ask_word("feasible", prompt, [YES, NO], right, reason, lambda _: hint)
    reminder = f"A combination counts as a feasible solution if none of its slacks is negative{when}."
    return replace(question, before_scoring=True, reminder=reminder)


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
            self.settled, self.result, self.reply = (
                True,
                "right",
                remark or f"Right: {question.answer_in_words}.",
            )
            if remark and question.follow and self.follows:
                self.new_run = question.follow(given)
                self.reply = f"{remark} The search now goes on with your choice instead."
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
