"""The interface through which a screen uses the app, so that no screen has to import the app."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from textual.screen import Screen

if TYPE_CHECKING:
    from balasviz.engine.run import Run
    from balasviz.formats.load import Source
    from balasviz.homework.hand.desk import Desk
    from balasviz.teach.lessons.pages import Lesson

T = TypeVar("T")


class Host(Protocol):
    ascii: bool  # If so, only ASCII characters are shown.
    motion: bool  # If so, moves are animated.

    def step_through(self, source: "Source", run: "Run") -> None:
        """Open the stepper on `run`. `source` holds the text of its problem."""

    def teach(self, lesson: "Lesson") -> None:
        """Open the lesson's screen."""

    def practise(self, source: "Source", run: "Run") -> None:
        """Open the screen that asks the student to predict each step of `run`."""

    def search_by_hand(self, desk: "Desk") -> None:
        """Open the screen on which a student makes each move of a search. `desk` holds that search."""

    def offer_recovery(self) -> None:
        """Offer to recover the work that an earlier window left unsaved."""

    def leave(self, screen: Screen[Any]) -> None:
        """Close `screen`, but ask first if that would lose unsaved work."""

    def tell(self, message: str, replace: bool = False) -> None:
        """Show a pop-up message. With `replace`, first remove the earlier messages."""

    def clear_messages(self) -> None:
        """Remove the pop-up messages."""

    def pick(self, question: str, choices: Mapping[str, str], then: Callable[[str], None]) -> None:
        """Show a list of `choices`, which maps answers to labels. Unless the user cancels, call `then(answer)`."""

    def confirm(self, question: str, then: Callable[[], None]) -> None:
        """Ask a yes-or-no question, and call `then` if the answer is yes."""

    def prompt(
        self, question: str, read: Callable[[str], T], then: Callable[[T], None], value: str = ""
    ) -> None:
        """Ask for a line of text, suggesting `value`. Unless the user cancels, call `then(read(text))`."""
