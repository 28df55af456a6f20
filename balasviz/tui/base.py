"""What every screen has: the app's settings, a line of keys, and a word when the window is too small."""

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
Keys: TypeAlias = Sequence[tuple[str, str]]
LEAST_WIDTH, LEAST_HEIGHT = 70, 20


def is_too_small(size: Size) -> bool:
    return size.width < LEAST_WIDTH or size.height < LEAST_HEIGHT


def key_named(label: str) -> str:
    """Textual's name for a key that a line of keys shows."""
    names = {"Esc": "escape", "PgDn": "pagedown", "←": "left", "→": "right"}
    names |= {"?": "question_mark", "]": "right_square_bracket", "[": "left_square_bracket"}
    return names.get(label, label.lower().replace("-", "+"))


class _KeyLine(Static):
    ALLOW_SELECT = False

    def on_click(self, event: events.Click) -> None:
        if label := event.style.meta.get("key"):
            self.app.simulate_key(key_named(label))


class BaseScreen(Screen[T], Generic[T]):
    own_keys = ""  # the heading with which the help opens
    drop_question = "The problem has changes that are not saved. Drop them?"

    @property
    def host(self) -> Host:
        return cast(Host, self.app)

    @property
    def parting_words(self) -> str:
        """What to tell a user who leaves this screen, or quits."""
        return ""

    @property
    def unsaved(self) -> bool:
        """Would leaving lose something that the user typed?"""
        return False

    def work_to_keep(self) -> list[Work]:
        """Return what would be lost if the terminal were closed now."""
        return []

    def type_ahead(self, character: str) -> None:
        """Take a character that was typed before this screen was ready for it."""

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """A burst of keys can reach a screen that is not built yet, or no longer on top."""
        return self.is_mounted and self.app.screen is self

    def text(self, text: str) -> Content:
        """Never markup: users' names pass through here."""
        return Content(to_ascii(text) if self.host.ascii else text)

    def keys(self, keys: Keys) -> Static:
        """A click on one presses it."""
        parts = []
        for key, does in keys:
            part = Content.assemble(self.text(key).stylize("bold $text-primary"), f" {does}")
            parts.append(part.stylize(Style.from_meta({"key": key})))
        return _KeyLine(Content("  ").join(parts), classes="keys")

    def on_resize(self, event: events.Resize) -> None:
        width, height = event.size
        small = is_too_small(event.size)
        if small:
            message = self.text(
                f"The window is too small: {width}×{height}.\nIt needs {LEAST_WIDTH}×{LEAST_HEIGHT}; 80×24 is better.\n"
                "Make the window larger, or press q to quit."
            )
            if shown := self.query(".too-small"):
                shown.first(Static).update(message)
            else:
                self.mount(Static(message, classes="too-small"))
        self.set_class(small, "-too-small")
