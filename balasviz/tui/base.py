"""The base class of all screens. It gives them plain text, a line of keys, and a warning if the window is too small."""

from collections.abc import Sequence
from typing import Generic, TypeAlias, TypeVar, cast

from textual import events
from textual.content import Content
from textual.geometry import Size
from textual.screen import Screen
from textual.style import Style
from textual.widgets import Static

from balasviz.explain.ascii import to_ascii
from balasviz.teach.recovery import Work
from balasviz.tui.host import Host

T = TypeVar("T")
Keys: TypeAlias = Sequence[tuple[str, str]]  # Each pair is a key's label and what it does: ("q", "quit").
LEAST_WIDTH, LEAST_HEIGHT = 70, 20


def is_too_small(size: Size) -> bool:
    return size.width < LEAST_WIDTH or size.height < LEAST_HEIGHT


def textual_key(label: str) -> str:
    """Return Textual's name for the key with this label. For example, "Ctrl-S" gives "ctrl+s"."""
    names = {"Esc": "escape", "PgDn": "pagedown", "←": "left", "→": "right"}
    names |= {"?": "question_mark", "]": "right_square_bracket", "[": "left_square_bracket"}
    return names.get(label, label.lower().replace("-", "+"))


class _KeyLine(Static):
    ALLOW_SELECT = False

    def on_click(self, event: events.Click) -> None:
        """Press the key whose label was clicked in the line of key hints."""
        if label := event.style.meta.get("key"):
            self.app.simulate_key(textual_key(label))


class BaseScreen(Screen[T], Generic[T]):
    help_section = ""  # The help opens with the section that has this title.
    discard_question = "The problem has changes that are not saved. Drop them?"

    @property
    def host(self) -> Host:
        """Return the app, typed as the small interface that screens may use."""
        return cast(Host, self.app)

    @property
    def exit_message(self) -> str:
        """Return a message to show when the user leaves this screen or quits. By default there is none."""
        return ""

    @property
    def unsaved(self) -> bool:
        """Return whether leaving this screen would lose the user's work. If so, the app asks `discard_question`."""
        return False

    def work_to_keep(self) -> list[Work]:
        """Return the work that closing the terminal now would lose. The app writes a recovery copy of each item."""
        return []

    def type_ahead(self, character: str) -> None:
        """Handle a character that no widget took, as when the screen is not built yet. By default, ignore it."""

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Allow a key's action only if this screen is built and on top. Fast typing can reach it at other times."""
        return self.is_mounted and self.app.screen is self

    def action_leave(self) -> None:
        """Close this screen. The app asks first if that would lose unsaved work."""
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
        """Cover the screen with a warning for as long as the window is too small."""
        width, height = event.size
        too_small = is_too_small(event.size)
        if too_small:
            message = self.plain(
                f"The window is too small: {width}×{height}.\n"
                f"It needs {LEAST_WIDTH}×{LEAST_HEIGHT}; 80×24 is better.\n"
                "Make the window larger, or press q to quit."
            )
            if shown := self.query(".too-small"):
                shown.first(Static).update(message)
            else:
                self.mount(Static(message, classes="too-small"))
        self.set_class(too_small, "-too-small")
