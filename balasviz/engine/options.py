"""What an option is, and the options that every method takes. A method declares its own in its folder."""

import re
import shlex
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from balasviz.problem.errors import InputError, list_in_words, suggestion
from balasviz.problem.numbers import Number, as_typed, read_number

T = TypeVar("T")
ChoiceT = TypeVar("ChoiceT", bound=str)
Find: TypeAlias = Literal["feasible", "optimal", "one"]
FINDS: dict[Find, str] = {
    "feasible": "every feasible solution",
    "optimal": "every optimum",
    "one": "one optimum",
}


@dataclass(frozen=True)
class Option(Generic[T]):
    """The command line, the app, lessons and the API all read an option from this one description."""

    name: str
    help: str
    read: Callable[[str], T] | None = None  # It converts the typed value. It is None if there is no value.
    metavar: str = ""  # --help shows this in place of the value.
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)  # It describes each value.
    label: str = ""  # The app shows this in place of the flag.
    allows_several: bool = False  # If so, the user may give several of the choices at once.
    is_rare: bool = False  # If so, only --help-all lists the option.
    # These explain the choices more fully, in --help and below the app's list of choices.
    explanations: Mapping[str, str] = field(default_factory=dict, hash=False)
    # An error that lists the choices uses these in place of any descriptions that are only names.
    meanings: Mapping[str, str] = field(default_factory=dict, hash=False)
    # If the choices are too hard to explain in an error, it lists only their names, and then says this.
    about_choices: str = ""

    @property
    def flag(self) -> str:
        return flag(self.name)

    def read_value(self, text: str) -> T:
        """Convert the typed value. If it is not one of the choices, the error lists the choices."""
        assert self.read
        try:
            return self.read(text)
        except _UnknownChoiceError as error:
            cause = no_such_choice(error.word, {**self.choices, **self.meanings}, self.about_choices)
            several = (
                " Put commas between several choices, or write only 'none'." if self.allows_several else ""
            )
            raise InputError(cause + several) from None


class _UnknownChoiceError(InputError):
    def __init__(self, word: str) -> None:
        super().__init__(f"there is no choice '{word}'.")
        self.word = word


def no_such_choice(word: str, meanings: Mapping[str, str], about_choices: str = "") -> str:
    """Say that `word` is not a choice, and list the choices, followed by `about_choices` or else each by its meaning.

    An abbreviation at the end of a meaning is left out.
    """
    listed = [
        f"'{name}'" if about_choices else f"'{name}' ({meaning.partition(' (')[0]})"
        for name, meaning in meanings.items()
    ]
    choices = f"The choices are {list_in_words(listed, most=len(listed))}. {about_choices}".rstrip()
    return f"there is no choice '{word}'.{suggestion(word, meanings)} {choices}"


@dataclass(frozen=True)
class Options:
    """The options that the user gave, by name. `Catalogue.read` makes an instance."""

    given: Mapping[str, Any] = field(default_factory=dict)

    def __getitem__(self, option: Option[T]) -> T | None:
        return self.given.get(option.name)

    def as_flags(self) -> str:
        words = []
        for name, value in self.given.items():
            words += [flag(name)] if value is True else [flag(name), as_text(value)]
        return shlex.join(words)


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def as_text(value: object) -> str:
    """Write an option's value as a user would type it: "a,b" for a list, "a=1" for a mapping, "none" if empty."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        return as_typed(value)
    if isinstance(value, Mapping):
        value = [f"{name}={as_typed(amount)}" for name, amount in value.items()]
    return ",".join(map(as_typed, value)) or "none"


def _read_choice(text: str, allowed: tuple[ChoiceT, ...]) -> ChoiceT:
    for word in allowed:
        if word == text.lower():
            return word
    raise _UnknownChoiceError(text)


def read_items(text: str) -> tuple[str, ...]:
    """Split a list, with or without braces around it. A comma inside brackets belongs to a name, as in x(1,2)."""
    text = text.strip()
    if text.lower() == "none" or re.fullmatch(r"∅|\{\s*\}", text):
        return ()
    if text.startswith("{") and text.endswith("}"):
        text = text[1:-1]
    return tuple(item.strip() for item in re.split(r",(?![^(\[{]*[)\]}])", text))


def read_words(text: str, allowed: tuple[ChoiceT, ...]) -> tuple[ChoiceT, ...]:
    """Read a comma-separated list of allowed words. Return them without repeats, in the order of `allowed`."""
    chosen = {_read_choice(item, allowed) for item in read_items(text)}
    return tuple(word for word in allowed if word in chosen)


def read_numbers(text: str) -> tuple[Number, ...]:
    return tuple(read_number(item.strip()) for item in text.split(","))


def _read_positive(text: str) -> Number:
    value = read_number(text)
    if value <= 0:
        raise InputError(f"expected a number greater than 0, but found {text}.")
    return value


def read_count(text: str) -> int:
    value = _read_positive(text)
    if value.denominator != 1:
        raise InputError(f"expected an integer, but found {text}.")
    return int(value)


def one_of(
    name: str, label: str, help: str, choices: Mapping[ChoiceT, str], explanations: Mapping[str, str] = {}
) -> Option[ChoiceT]:
    """Return an option whose value is one word. `choices` maps each allowed word to its description."""
    allowed = tuple(choices)
    described = {str(word): description for word, description in choices.items()}
    read = partial(_read_choice, allowed=allowed)
    return Option(name, help, read, "|".join(allowed), described, label, explanations=explanations)


# The catalogue adds the choices and the help, since it has the list of methods.
ALGORITHM: Option[str] = Option("algorithm", "The method.")

_FIND_HELP = (
    "Choose which solutions to find. The default is --find optimal, but some methods allow only --find one."
)
_FINDS_EXPLAINED = {
    "feasible": "Find every combination that satisfies all the constraints.",
    "optimal": "Find the best feasible solution, and every other that is equally good.",
    "one": "Find the best feasible solution. If several are equally good, find only one of them.",
}
FIND = replace(
    one_of("find", "Solutions to find", _FIND_HELP, FINDS, _FINDS_EXPLAINED),
    meanings={
        "feasible": "find every feasible solution",
        "optimal": "find every optimal solution",
        "one": "find one optimal solution",
    },
)

_STAGES_HELP = (
    "If a right-hand side uses the parameter t, as in 9+t, solve the problem for each of these values of t. "
    "Each value is one stage. These values replace the values in the problem's file."
)
STAGES = Option("stages", _STAGES_HELP, read_numbers, "0,1,2", label="Values of t")

_MAX_STEPS_HELP = "Stop the search after this many steps, and report the best solution so far."
MAX_STEPS = Option("max_steps", _MAX_STEPS_HELP, read_count, "N", label="Step limit")

_TIME_LIMIT_HELP = "Stop the search after this many seconds, and report the best solution so far."
TIME_LIMIT = Option("time_limit", _TIME_LIMIT_HELP, _read_positive, "SECONDS", label="Time limit (seconds)")

COMMON: tuple[Option[Any], ...] = (ALGORITHM, FIND, STAGES, MAX_STEPS, TIME_LIMIT)
