"""Give hints that name the mistake, by comparing a wrong answer with the answer that each common mistake gives."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from balasviz.explain.words import Words
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import show_number

# A mistake is a wrong answer, and the words that explain it in a hint that starts with "Your answer (…)".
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
        named = (
            f"Your answer ({self.write(given)}) {why}" for answer, why in self.mistakes if answer == given
        )
        return next(named, self.first_line)


def effects(words: Words, changes: Iterable[tuple[int, int]], subject: str = "{}") -> str:
    """Say how each (variable, change) pair affects one slack, as in "x1 raises the slack by 4 and x3 lowers it by 6".

    Each variable's name goes into `subject`, which may be a phrase such as "setting {} to 0".
    """
    clauses: list[str] = []
    for j, change in changes:
        slack = "it" if clauses else "the slack"
        effect = f"{'raises' if change > 0 else 'lowers'} {slack} by {abs(change)}"
        clauses.append(f"{subject.format(words.name(j))} {effect if change else f'does not change {slack}'}")
    return list_in_words(clauses)


def sum_text(start: int, changes: Iterable[int]) -> str:
    """Write out `start` plus the changes as a sum, such as "-8 + 5 - 2 = -5"."""
    terms = [change for change in changes if change]
    written = "".join(f" {'+' if term > 0 else '-'} {abs(term)}" for term in terms)
    return f"{start}{written} = {start + sum(terms)}" if terms else f"The slack stays at {start}"
