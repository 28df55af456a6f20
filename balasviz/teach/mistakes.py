"""Hints that name the mistake: work out what each usual slip would give, and look for the student's answer there."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from balasviz.explain.words import Words
from balasviz.problem.errors import some
from balasviz.problem.numbers import show_number

Slip: TypeAlias = tuple[
    Any, str
]  # (the answer that it leads to, the rest of a sentence that starts with that answer)


class Working(NamedTuple):
    slips: Sequence[Slip]  # where two lead to the same answer, the first is named
    first_line: str  # of the arithmetic, for an answer that no slip explains


class Diagnosis(NamedTuple):
    slips: Sequence[Slip]
    first_line: str
    spelt: Callable[[Any], str] = show_number

    @property
    def foreseen(self) -> list[Any]:
        return [answer for answer, _ in self.slips]

    def hint(self, given: Any) -> str:
        named = (f"Your {self.spelt(given)} {told}" for answer, told in self.slips if answer == given)
        return next(named, self.first_line)


def effects(words: Words, changes: Iterable[tuple[int, int]]) -> str:
    """What each variable does to a slack, in words that suit a row whichever way it is typed."""
    return some(
        f"{words.name(j)} {'gives' if change > 0 else 'takes'} {abs(change) or 'nothing'}"
        for j, change in changes
    )


def summed(start: int, changes: Iterable[int]) -> str:
    """Such as -8 + 5 - 2 = -5."""
    terms = [change for change in changes if change]
    written = "".join(f" {'+' if term > 0 else '-'} {abs(term)}" for term in terms)
    return f"{start}{written} = {start + sum(terms)}" if terms else f"It stays at {start}"
