"""The description of a method: its name, its options and its classes. docs/architecture.md shows how to add one."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from balasviz.engine.options import STAGES, Option, Options
from balasviz.problem.errors import InputError

if TYPE_CHECKING:
    from balasviz.engine.run import Run


class Term(NamedTuple):
    """An entry of the glossary that the help screen shows."""

    symbol: str
    meaning: str
    taught_as: str = ""  # A lesson must explain these comma-separated words before it uses them.


Glossary: TypeAlias = Mapping[str, Sequence[Term]]  # Each heading has a list of terms.


class Parts(NamedTuple):
    """The classes that make up a method. All but the first have base classes in packages above this one."""

    run: "type[Run]"  # It calculates the steps.
    story: type[Any]  # This subclass of explain.story.Story gives the sentences, the table and the JSON.
    view: type[Any] | None = None  # This subclass of scene.view.View gives the method's own panels.
    quiz: type[Any] | None = None  # This subclass of teach.quiz.Quiz gives the questions.


class Experiment(NamedTuple):
    """A key of the stepper that changes the run from the present step on. `View.offer` makes the change."""

    key: str
    label: str
    unavailable: str  # This message is shown at a step where the key cannot be used.
    keeps_original: bool  # If so, the user can switch between the original run and the changed run.


class Method(ABC):
    """What the command line must know of a method before it runs.

    `--help` imports every subclass, so their modules must import nothing slow, such as NumPy.
    """

    name: str  # The user types this name after --algorithm.
    title = ""  # Screens, lists and handouts call the method by this name.
    options: Sequence[Option[Any]] = ()  # These come on top of the options that every method takes.
    finds_one_only = False  # If so, the method can find one optimum, but cannot list them all.
    experiments: Sequence[Experiment] = ()
    glossary: Glossary = {}

    @abstractmethod
    def parts(self) -> Parts:
        """Return the method's classes. Import them in here, so that only the method in use is loaded."""

    def check(self, options: Options, has_stages: bool) -> None:  # noqa: B027 (Overriding it is optional.)
        """Raise InputError if the user's options cannot be used together, or on this kind of problem."""

    def flags_to_compare(self, options: Options, needs_staging: bool) -> list[str]:
        """Return a string of flags for each run that `balasviz compare` should make, given the user's options."""
        return [f"--algorithm {self.name}"]

    @property
    def flags(self) -> str:
        """Return the flags by which an error message names the method."""
        return f"--algorithm {self.name}"


def runs_stages(method: Method) -> bool:
    """Return whether the method can solve several stages in one run. Such a method lists --stages as its own."""
    return STAGES in method.options


def clash_error(first: str, second: str, why: str, remedy: str = "") -> InputError:
    """Return the error for two options that cannot be combined. `why` follows "because", and `remedy` is a sentence."""
    return InputError(f"{first} cannot be used with {second}, because {why.rstrip('.')}. {remedy}".rstrip())
