"""Give hints that name the mistake, by comparing a wrong answer with the answer that each common mistake gives."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from balasviz.explain.words import Words
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import show_number

# A mistake is a wrong answer, and the words that explain it in a hint that starts with "Your <answer>".
Mistake: TypeAlias = tuple[Any, str]


class Diagnosis(NamedTuple):
    """The common mistakes in calculating an answer, and the hint for an answer that none of them explains."""

    mistakes: Sequence[Mistake]  # If two give the same answer, the hint names the first.
    first_line: str  # This is the first line of the right calculation.
    write: Callable[[Any], str] = show_number  # This writes an answer as text.

    @property
    def foreseen(self) -> list[Any]:
        return [answer for answer, _ in self.mistakes]

    def hint(self, given: Any) -> str:
        named = (f"Your {self.write(given)} {why}" for answer, why in self.mistakes if answer == given)
        return next(named, self.first_line)


def effects(words: Words, changes: Iterable[tuple[int, int]]) -> str:
    """Say how each (variable, change) pair affects a slack, in words that suit both ≤ and ≥ constraints."""
    described = [(j, "gives" if change > 0 else "takes", abs(change)) for j, change in changes]
    return list_in_words(f"{words.name(j)} {verb} {amount or 'nothing'}" for j, verb, amount in described)


def sum_text(start: int, changes: Iterable[int]) -> str:
    """Write out `start` plus the changes as a sum, such as "-8 + 5 - 2 = -5"."""
    terms = [change for change in changes if change]
    written = "".join(f" {'+' if term > 0 else '-'} {abs(term)}" for term in terms)
    return f"{start}{written} = {start + sum(terms)}" if terms else f"It stays at {start}"
