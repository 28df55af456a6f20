"""The dialogs that ask the user for a line of text, a choice from a list, a yes or no, or a file."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Generic, TypeVar
from urllib.parse import urlsplit

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import DirectoryTree, Input, OptionList, Static

from balasviz.problem.errors import InputError, printable
from balasviz.tui.base import BaseScreen, Parser

T = TypeVar("T")


class Dialog(BaseScreen[T], ModalScreen[T], Generic[T]):
    BINDINGS = [Binding("escape", "finish(None)"), Binding("ctrl+c", "app.quit")]

    def action_finish(self, result: T | None) -> None:
        """Close the dialog, if it is still open, and hand `result` to whoever opened it. None means cancelled."""
        if self.is_current and self.app.screen is self:  # A key that is held down may answer twice.
            self.dismiss(result)

    def show_error(self, message: str) -> None:
        self.query_one(".fault", Static).update(self.plain(message))


class Prompt(Dialog[T], Generic[T]):
    """Asks for a line of text. If `read` raises an InputError, the dialog stays open and shows the reason."""

    def __init__(self, question: str, read: Parser[T], value: str = "") -> None:
        """Set up the dialog. `read` turns the typed text into the dialog's result, and `value` is a suggested text."""
        super().__init__()
        self._question, self._read, self._value = question, read, value
        self._has_suggestion = bool(value)  # Typing replaces a suggestion, but not what was typed ahead.

    def type_ahead(self, character: str) -> None:
        """Put a character that was typed early into the text box, or keep it until the box is built."""
        if boxes := self.query(Input):
            boxes.first().insert_text_at_cursor(character)
        else:
            self._value += character

    def compose_footer(self) -> ComposeResult:
        """Yield the widgets below the text box and its error message. Here that is only the line of keys."""
        yield self.key_line([("Enter", "accept"), ("Esc", "cancel")])

    def compose(self) -> ComposeResult:
        with Vertical():
            yield Static(self.plain(self._question))
            yield Input(self._value, compact=True, select_on_focus=self._has_suggestion)
            yield Static(classes="fault")
            yield from self.compose_footer()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.accept(event.value.strip())

    def accept(self, text: str) -> None:
        try:
            self.action_finish(self._read(text))
        except InputError as error:
            self.show_error(str(error))


class ChoiceList(OptionList):
    BINDINGS = [Binding("enter", "screen.accept")]  # Enter accepts the dialog, so only a click selects.


class Picker(Dialog[list[str]]):
    """Asks the user to choose from a list. The result is the list of the chosen answers."""

    BINDINGS = [Binding("space", "choose")]
    DEFAULT_CSS = "Picker #explanation { min-height: 3; margin-top: 1; }"

    def __init__(
        self,
        question: str,
        choices: Mapping[str, str],
        picked: Sequence[str] = (),
        several: bool = False,
        explanations: Mapping[str, str] = {},
    ) -> None:
        """Set up `choices`, which maps answers to labels. `picked` are preselected, and `several` allows more than one.

        If there are `explanations`, that of the highlighted answer is shown below the list.
        """
        super().__init__()
        self._explanations = explanations
        self._question, self._choices, self._several = question, choices, several
        self._answers, self._picked = list(choices), set(picked)

    def _label(self, answer: str) -> Content:
        box = ("[x] " if answer in self._picked else "[ ] ") if self._several else ""
        return self.plain(box + self._choices[answer])

    def compose(self) -> ComposeResult:
        choices = ChoiceList(*map(self._label, self._answers), compact=True)
        choices.highlighted = next((k for k, answer in enumerate(self._answers) if answer in self._picked), 0)
        with Vertical():
            yield Static(self.plain(self._question))
            yield choices
            if self._explanations:
                yield Static(id="explanation", classes="help")
            ticking = [("Space", "switch on or off")] if self._several else []
            yield self.key_line([("↑ ↓", "move"), *ticking, ("Enter", "accept"), ("Esc", "cancel")])

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        for below in self.query("#explanation").results(Static):
            below.update(self.plain(self._explanations.get(self._answers[event.option_index], "")))

    def action_choose(self) -> None:
        self._choose(self._answers[self.query_one(OptionList).highlighted or 0])

    def action_accept(self) -> None:
        if self._several:
            self.action_finish([answer for answer in self._answers if answer in self._picked])
        else:
            self.action_choose()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._choose(self._answers[event.option_index])

    def type_ahead(self, character: str) -> None:
        if character in self._choices:
            self._choose(character)

    def _choose(self, answer: str) -> None:
        if not self._several:
            self.action_finish([answer])
            return
        self._picked ^= {answer}
        for choices in self.query(OptionList):
            choices.replace_option_prompt_at_index(self._answers.index(answer), self._label(answer))


class Confirm(Dialog[bool]):
    BINDINGS = [Binding("y", "finish(True)"), Binding("n", "finish(None)")]

    def __init__(self, question: str) -> None:
        super().__init__()
        self._question = question

    def compose(self) -> ComposeResult:
        with Vertical():
            yield Static(self.plain(printable(self._question)))
            yield self.key_line([("y", "yes"), ("n", "no")])


class _FileTree(DirectoryTree):
    ICON_NODE, ICON_NODE_EXPANDED, ICON_FILE = "+ ", "- ", "  "

    def filter_paths(self, paths: Iterable[Path]) -> Iterable[Path]:
        return [path for path in paths if not path.name.startswith(".") and path.name == printable(path.name)]


class FileDialog(Prompt[T], Generic[T]):
    BINDINGS = [Binding("down", "app.focus_next")]

    def compose_footer(self) -> ComposeResult:
        yield _FileTree(Path.cwd())
        keys = [
            ("Tab", "switch to list or box"),
            ("Enter", "open"),
            ("..", "parent folder"),
            ("Esc", "cancel"),
        ]
        yield self.key_line(keys)

    def accept(self, text: str) -> None:
        """Open the typed path, taken from the listed folder. List it if it is a folder, and otherwise read it."""
        files = self.query_one(_FileTree)
        path = Path(files.path) / _unquote_path(text, Path(files.path))
        if os.path.isdir(path):
            files.path = path.resolve()
            self.query_one(Input).clear()
            files.focus()
        else:
            super().accept(str(path))

    def on_directory_tree_file_selected(self, event: DirectoryTree.FileSelected) -> None:
        super().accept(str(event.path))


def typed_path(text: str) -> Path:
    if not text:
        raise InputError("the name is empty. Type a name for the file.")
    return Path(_unquote_path(text, Path.cwd()))


def _unquote_path(text: str, folder: Path) -> str:
    """Undo the quoting that a path gets when it is copied from a file manager or dropped on a terminal, and expand ~.

    If `text` names something in `folder` just as it stands, return it unchanged.
    """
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
