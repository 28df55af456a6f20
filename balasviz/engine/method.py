"""The one interface between a method and the rest. docs/architecture.md shows how to add a method."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from balasviz.engine.options import Find, Option, Options
from balasviz.problem.errors import InputError

if TYPE_CHECKING:
    from balasviz.engine.run import Run
    from balasviz.explain.story import Story
    from balasviz.scene.view import View
    from balasviz.teach.quiz import Quiz


class Term(NamedTuple):
    symbol: str
    meaning: str
    taught_as: str = (
        ""  # the words and symbols, with commas between, that a lesson must explain before it uses them
    )


Glossary: TypeAlias = Mapping[str, Sequence[Term]]  # by heading


class Parts(NamedTuple):
    """The four classes that make up a method."""

    run: "type[Run]"  # its steps
    story: "type[Story[Any, Any]]"  # its sentences, table and JSON
    view: "type[View[Any, Any]]"  # its panels
    quiz: "type[Quiz]"  # its questions


class Experiment(NamedTuple):
    """A key of the stepper that changes the run from the present step on. `View.offer` says how."""

    key: str
    label: str
    unavailable: str  # what to say where there is nothing to offer
    keeps_original: bool  # so that the user can switch between the two runs


class Method(ABC):
    """What must be known of a method before it runs. `--help` reads this, so it must not need NumPy."""

    name: str  # as in --algorithm NAME
    title = ""  # in words, for lists
    options: Sequence[Option[Any]] = ()  # besides those that every method takes
    default_find: Find = "optimal"
    finds_one_only = False
    can_be_marked = False  # `balasviz mark` accepts the reason for each branch that it closes
    runs_stages = False  # otherwise it takes a single value of t
    experiments: Sequence[Experiment] = ()
    glossary: Glossary = {}
    other_name: Option[bool] | None = None  # a flag that means --algorithm NAME
    variant_of = ""  # the method whose name may stand beside that flag

    @abstractmethod
    def parts(self) -> Parts:
        """Import the classes here, so that only the method in use is loaded."""

    def is_default(self, options: Options, has_stages: bool) -> bool:
        """Should this method run when --algorithm is not given? If none says so, the first in the list runs."""
        return False

    def check(self, options: Options, has_stages: bool) -> None:  # noqa: B027 (there may be none)
        """Refuse options that have no meaning together. None may be silently ignored."""

    def compared_as(self, options: Options, needs_staging: bool) -> list[str]:
        """The runs that `balasviz compare` makes of this method, as flags."""
        return [f"--algorithm {self.name}"]

    @property
    def flags(self) -> str:
        """How a message names it."""
        other = f" ({self.other_name.flag})" if self.other_name else ""
        return f"--algorithm {self.name}{other}"


def clash(first: str, second: str, why: str) -> InputError:
    return InputError(f"{first} does not go with {second}: {why}")
