"""What a screen may ask of the app that has opened it."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from textual.screen import Screen

if TYPE_CHECKING:
    from balasviz.engine.run import Run
    from balasviz.formats.load import Source
    from balasviz.teach.hand.desk import Desk
    from balasviz.teach.lessons.pages import Lesson

T = TypeVar("T")


class Host(Protocol):
    ascii: bool
    motion: bool

    def step_through(
        self, source: "Source", run: "Run", step: int = 0, detail: bool = False, hold: bool = False
    ) -> None: ...
    def teach(self, lesson: "Lesson") -> None: ...
    def practise(self, source: "Source", run: "Run") -> None: ...
    def search_by_hand(self, desk: "Desk") -> None: ...
    def leave(self, screen: Screen[Any]) -> None: ...
    def tell(self, message: str, replace: bool = False) -> None: ...
    def hush(self) -> None: ...
    def pick(self, question: str, choices: Mapping[str, str], then: Callable[[str], None]) -> None: ...
    def confirm(self, question: str, then: Callable[[], None]) -> None: ...
    def prompt(
        self, question: str, read: Callable[[str], T], then: Callable[[T], None], value: str = ""
    ) -> None: ...
