"""Hints that name the mistake: work out what each usual slip would give, and look for the student's answer there."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from balasviz.explain.words import Words
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import show_number

Mistake: TypeAlias = tuple[
    Any, str
]  # (the answer that it leads to, the rest of a sentence that starts with that answer)


class Working(NamedTuple):
    mistakes: Sequence[Mistake]  # where two lead to the same answer, the first is named
    first_line: str  # of the arithmetic, for an answer that no slip explains


class Diagnosis(NamedTuple):
    mistakes: Sequence[Mistake]
    first_line: str
    write: Callable[[Any], str] = show_number

    @property
    def foreseen(self) -> list[Any]:
        return [answer for answer, _ in self.mistakes]

    def hint(self, given: Any) -> str:
        named = (f"Your {self.write(given)} {told}" for answer, told in self.mistakes if answer == given)
        return next(named, self.first_line)


def effects(words: Words, changes: Iterable[tuple[int, int]]) -> str:
    """What each variable does to a slack, in words that suit a row whichever way it is typed."""
    return list_in_words(
        f"{words.name(j)} {'gives' if change > 0 else 'takes'} {abs(change) or 'nothing'}"
        for j, change in changes
    )


def summed(start: int, changes: Iterable[int]) -> str:
    """Such as -8 + 5 - 2 = -5."""
    terms = [change for change in changes if change]
    written = "".join(f" {'+' if term > 0 else '-'} {abs(term)}" for term in terms)
    return f"{start}{written} = {start + sum(terms)}" if terms else f"It stays at {start}"
