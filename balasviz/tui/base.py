"""The base class of all screens, which gives them plain text, a line of keys, and the `Host` that opens them."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeAlias, TypeVar, cast

from textual import events
from textual.content import Content
from textual.geometry import Size
from textual.screen import Screen
from textual.style import Style
from textual.widgets import Static

from balasviz.explain.ascii import to_ascii
from balasviz.teach.recovery import Work

if TYPE_CHECKING:
    from balasviz.engine.run import Run
    from balasviz.formats.load import Source
    from balasviz.homework.hand.desk import Desk
    from balasviz.teach.lessons.pages import Lesson

T = TypeVar("T")
Keys: TypeAlias = Sequence[tuple[str, str]]  # Each pair is a key's label and what it does: ("q", "quit").
Action: TypeAlias = Callable[[], None]
Parser: TypeAlias = Callable[[str], T]  # It turns typed text into a value, or raises an InputError.
LEAST_WIDTH, LEAST_HEIGHT = 70, 20


def is_too_small(size: Size) -> bool:
    return size.width < LEAST_WIDTH or size.height < LEAST_HEIGHT


def textual_key(label: str) -> str:
    """Return Textual's name for the key with this label. For example, "Ctrl-S" gives "ctrl+s"."""
    names = {"Esc": "escape", "PgDn": "pagedown", "←": "left", "→": "right"}
    names |= {"?": "question_mark", "]": "right_square_bracket", "[": "left_square_bracket"}
    return names.get(label, label.lower().replace("-", "+"))


class Host(Protocol):
    """The part of the app that a screen may use, so that no screen has to import the app."""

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

    def leave(self, screen: "BaseScreen[Any]") -> None:
        """Close `screen`, but ask first if that would lose unsaved work."""

    def tell(self, message: str, replace: bool = False) -> None:
        """Show a pop-up message. With `replace`, first remove the earlier messages."""

    def clear_messages(self) -> None:
        """Remove the pop-up messages."""

    def pick(self, question: str, choices: Mapping[str, str], then: Callable[[str], None]) -> None:
        """Show a list of `choices`, which maps answers to labels. Unless the user cancels, call `then(answer)`."""

    def confirm(self, question: str, then: Action, otherwise: Action = ...) -> None:
        """Ask a yes-or-no question. Call `then` if the answer is yes, and `otherwise` if it is no."""

    def prompt(self, question: str, read: Parser[T], then: Callable[[T], None], value: str = "") -> None:
        """Ask for a line of text, suggesting `value`. Unless the user cancels, call `then(read(text))`."""


class _KeyLine(Static):
    ALLOW_SELECT = False

    def on_click(self, event: events.Click) -> None:
        if label := event.style.meta.get("key"):
            self.app.simulate_key(textual_key(label))


class BaseScreen(Screen[T], Generic[T]):
    purpose = ""  # The help begins with these sentences, which say what the screen is for.
    help_section = ""  # The help lists the keys that have this title before the other keys.
    discard_question = "The problem has changes that are not saved. Do you want to lose them?"

    @property
    def host(self) -> Host:
        return cast(Host, self.app)

    @property
    def exit_message(self) -> str:
        """Return a message to show when the user leaves this screen or quits. By default there is none."""
        return ""

    @property
    def unsaved(self) -> bool:
        """Return whether leaving this screen would lose the user's work. If so, the app asks `discard_question`."""
        return False

    def about(self) -> list[str]:
        """Return the paragraphs with which the help begins. They say what this screen shows."""
        return [self.purpose] if self.purpose else []

    def work_to_keep(self) -> list[Work]:
        """Return the work that closing the terminal now would lose. The app writes a recovery copy of each item."""
        return []

    def type_ahead(self, character: str) -> None:
        """Handle a character that no widget took, as when the screen is not built yet. By default, ignore it."""

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Allow a key's action only if this screen is built and on top. Fast typing can reach it at other times."""
        return self.is_mounted and self.app.screen is self

    def action_leave(self) -> None:
        self.host.leave(self)

    def plain(self, text: str) -> Content:
        """Return `text` ready for a widget, in ASCII if need be. It may hold users' names, so it is never markup."""
        return Content(to_ascii(text) if self.host.ascii else text)

    def key_line(self, keys: Keys) -> Static:
        """Return a widget that lists the keys and what they do. A click on a key presses it."""
        parts = []
        for key, action in keys:
            part = Content.assemble(self.plain(key).stylize("bold $text-primary"), f" {action}")
            parts.append(part.stylize(Style.from_meta({"key": key})))
        return _KeyLine(Content("  ").join(parts), classes="keys")

    def on_resize(self, event: events.Resize) -> None:
        too_small = is_too_small(event.size)
        if too_small:
            message = self.plain(
                f"The window is too small: {event.size.width}×{event.size.height}.\n"
                f"It needs at least {LEAST_WIDTH} columns and {LEAST_HEIGHT} lines.\n"
                "Make the window larger, or press q to quit."
            )
            if shown := self.query(".too-small"):
                shown.first(Static).update(message)
            else:
                self.mount(Static(message, classes="too-small"))
        self.set_class(too_small, "-too-small")
