"""Small questions put to the user."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Generic, TypeVar
from urllib.parse import urlsplit

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import DirectoryTree, Input, OptionList, Static

from balasviz.problem.errors import InputError, printable
from balasviz.tui.base import BaseScreen

T = TypeVar("T")


class Dialog(BaseScreen[T], ModalScreen[T], Generic[T]):
    BINDINGS = [Binding("escape", "close"), Binding("ctrl+c", "app.quit")]

    def action_close(self) -> None:
        self.finish(None)

    def finish(self, result: T | None) -> None:
        if self.is_current and self.app.screen is self:  # a held key may answer twice
            self.dismiss(result)

    def complain(self, error: InputError) -> None:
        self.query_one(".fault", Static).update(self.text(str(error)))


class Prompt(Dialog[T], Generic[T]):
    """Asks for a line of text. If `read` refuses it, the text stays, with the reason."""

    def __init__(self, question: str, read: Callable[[str], T], value: str = "") -> None:
        super().__init__()
        self._question, self._read, self._value = question, read, value
        self._replaces = bool(value)  # typing replaces a suggestion, but not what was typed ahead

    def type_ahead(self, character: str) -> None:
        if boxes := self.query(Input):
            boxes.first().insert_text_at_cursor(character)
        else:
            self._value += character

    def extras(self) -> ComposeResult:
        yield self.keys([("Enter", "accept"), ("Esc", "cancel")])

    def compose(self) -> ComposeResult:
        with Vertical():
            yield Static(self.text(self._question))
            yield Input(self._value, compact=True, select_on_focus=self._replaces)
            yield Static(classes="fault")
            yield from self.extras()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.accept(event.value.strip())

    def accept(self, text: str) -> None:
        try:
            self.finish(self._read(text))
        except InputError as error:
            self.complain(error)


class _Choices(OptionList):
    BINDINGS = [Binding("enter", "screen.accept")]  # so that only a click selects


class Picker(Dialog[list[str]]):
    """Asks for one of `choices`, or for `several`. They map each answer to its wording."""

    BINDINGS = [Binding("space", "mark")]

    def __init__(
        self, question: str, choices: Mapping[str, str], picked: Sequence[str] = (), several: bool = False
    ) -> None:
        super().__init__()
        self._question, self._choices, self._several = question, choices, several
        self._answers, self._picked = list(choices), set(picked)

    def _line(self, answer: str) -> Content:
        box = ("[x] " if answer in self._picked else "[ ] ") if self._several else ""
        return self.text(box + self._choices[answer])

    def compose(self) -> ComposeResult:
        choices = _Choices(*map(self._line, self._answers), compact=True)
        choices.highlighted = next((k for k, answer in enumerate(self._answers) if answer in self._picked), 0)
        with Vertical():
            yield Static(self.text(self._question))
            yield choices
            ticking = [("Space", "tick")] if self._several else []
            yield self.keys([("↑ ↓", "move"), *ticking, ("Enter", "accept"), ("Esc", "cancel")])

    def action_mark(self) -> None:
        self._mark(self._answers[self.query_one(OptionList).highlighted or 0])

    def action_accept(self) -> None:
        if self._several:
            self.finish([answer for answer in self._answers if answer in self._picked])
        else:
            self.action_mark()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._mark(self._answers[event.option_index])

    def type_ahead(self, character: str) -> None:
        """An answer of one character is its own key."""
        if character in self._choices:
            self._mark(character)

    def _mark(self, answer: str) -> None:
        if not self._several:
            self.finish([answer])
            return
        self._picked ^= {answer}
        for choices in self.query(OptionList):
            choices.replace_option_prompt_at_index(self._answers.index(answer), self._line(answer))


class Confirm(Dialog[bool]):
    BINDINGS = [Binding("y", "yes"), Binding("n", "close")]

    def __init__(self, question: str) -> None:
        super().__init__()
        self._question = question

    def compose(self) -> ComposeResult:
        with Vertical():
            yield Static(self.text(printable(self._question)))
            yield self.keys([("y", "yes"), ("n", "no")])

    def action_yes(self) -> None:
        self.finish(True)


class _Files(DirectoryTree):
    ICON_NODE, ICON_NODE_EXPANDED, ICON_FILE = "+ ", "- ", "  "

    def filter_paths(self, paths: Iterable[Path]) -> Iterable[Path]:
        return [path for path in paths if not path.name.startswith(".") and path.name == printable(path.name)]


class FileDialog(Prompt[T], Generic[T]):
    BINDINGS = [Binding("down", "app.focus_next")]

    def extras(self) -> ComposeResult:
        yield _Files(Path.cwd())
        yield self.keys(
            [("Tab", "list or path"), ("Enter", "open"), ("..", "folder above"), ("Esc", "cancel")]
        )

    def accept(self, text: str) -> None:
        files = self.query_one(_Files)
        path = Path(files.path) / _as_meant(text, Path(files.path))
        if os.path.isdir(path):
            files.path = path.resolve()
            self.query_one(Input).clear()
            files.focus()
        else:
            super().accept(str(path))

    @on(DirectoryTree.FileSelected)
    def _chosen(self, event: DirectoryTree.FileSelected) -> None:
        super().accept(str(event.path))


def typed_path(text: str) -> Path:
    if not text:
        raise InputError("type a file's name")
    return Path(_as_meant(text, Path.cwd()))


def _as_meant(text: str, folder: Path) -> str:
    """Undo the quoting that a path gets when it is copied from a file manager, or dropped on a terminal."""
    if os.path.lexists(folder / text):
        return text
    if len(text) > 2 and text[0] + text[-1] in ('""', "''", "“”", "‘’"):
        text = text[1:-1].replace("'\\''", "'")
    elif text.startswith("file://"):
        from urllib.request import url2pathname  # It is slow to import, and every dialog would wait for it.

        text = url2pathname(urlsplit(text).path)
    elif os.name == "posix":
        text = re.sub(r"\\(\W)", r"\1", text)
    return os.path.expanduser(text)
