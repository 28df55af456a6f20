"""Describe the on-screen keys that answer a question where there is no keyboard, as on a phone."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

from balasviz.explain.words import Words


class Key(NamedTuple):
    label: str
    value: Any
    rival: Any = None  # The value of another key, which cannot be selected together with this key.


class Pad(NamedTuple):
    """The keys for a question. By `kind`, the answer is one key's value, a set of them, a list of them or a number."""

    kind: Literal["one", "some", "list", "number"]
    rows: Sequence[Sequence[Key]] = ()
    foreseen: Sequence[Any] = ()  # The wrong lists or numbers that have a hint of their own.

    @property
    def keys(self) -> list[Key]:
        return [key for row in self.rows for key in row]


def columns(words: Words) -> range:
    """Return the numbers of all the variables, from 1 to n."""
    return range(1, words.form.n + 1)


def pad_of_numbers(numbers: Iterable[int]) -> Pad:
    return Pad("some", [[Key(str(number), number) for number in numbers]])
