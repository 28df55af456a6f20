"""The keys that answer a question where there is no typing, as on a phone."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

from balasviz.explain.words import Words


class Key(NamedTuple):
    label: str
    value: Any
    rival: Any = None  # the value of a key that cannot be down with this one


class Pad(NamedTuple):
    """The answer is one key's value, the set of some of them, a list of them in order, or a typed number."""

    kind: Literal["one", "some", "list", "number"]
    rows: Sequence[Sequence[Key]] = ()
    foreseen: Sequence[Any] = ()  # the wrong lists or numbers that have a hint of their own

    @property
    def keys(self) -> list[Key]:
        return [key for row in self.rows for key in row]


def columns(words: Words) -> range:
    return range(1, words.form.n + 1)


def pad_of_variables(words: Words) -> Pad:
    return Pad("some", [[Key(words.name(j), j) for j in columns(words)]])


def pad_of_numbers(numbers: Iterable[int]) -> Pad:
    return Pad("some", [[Key(str(number), number) for number in numbers]])
