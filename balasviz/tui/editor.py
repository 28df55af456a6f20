"""The editor, in which the user types or changes a problem. It checks the text as it is typed."""

import asyncio
import codecs
import os
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from rich.text import Text
from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.timer import Timer
from textual.widgets import Static, TextArea

from balasviz.explain.standard import standard_lines
from balasviz.formats.decode import decode, read_bytes
from balasviz.formats.detect import detect
from balasviz.formats.files import write_file
from balasviz.formats.load import Source, from_text
from balasviz.problem.errors import InputError, Place, counted, fault_of, printable
from balasviz.problem.model import model_of
from balasviz.problem.numbers import Number, read_number
from balasviz.problem.standard import standard_form
from balasviz.teach.recovery import Work, edited_work
from balasviz.tui.base import BaseScreen
from balasviz.tui.dialogs import typed_path

TEMPLATE = """# Change this example, or type your own.
maximize 5x1 + 4x2 + 3x3
subject to
  2x1 + 3x2 + x3 <= 4
  x1 + x3 <= 1
all variables binary
"""
_OTHER_FORMATS = (".gz", ".mps", ".csv", ".tsv", ".xlsx")
_PREVIEW_LINES = 200
_SECONDS_BEFORE_CHECK = 0.15


class _MarkedText(TextArea):
    fault: Place | None = None

    def get_line(self, line_index: int) -> Text:
        line = super().get_line(line_index)
        if self.fault and self.fault.line == line_index + 1:
            column = max(0, min(self.fault.column - 1, len(line) - 1))
            line.stylize("underline")
            line.stylize("bold reverse red", column, column + 1)
        return line

    def mark(self, fault: Place | None) -> None:
        self.fault = fault
        self.notify_style_update()  # This drops the cached lines.
        self.refresh()


def _format_of(text: str) -> str:
    try:
        return detect(text)
    except InputError:
        return "lp"


def _editable(text: str) -> str:
    return "\n".join(printable(line.expandtabs(4)) for line in text.split("\n"))


class EditorScreen(BaseScreen[Source]):
    BINDINGS = [
        Binding("ctrl+r,f5", "run"),
        Binding("ctrl+s", "save"),
        Binding("ctrl+g", "go_to_fault", priority=True),
        Binding("escape", "leave"),
    ]
    AUTO_FOCUS = "TextArea"

    def __init__(self, source: Source | None = None, stages: Sequence[Number] | None = None) -> None:
        """Open the problem `source`, or else a template. `stages` are the values of t that --stages gave."""
        super().__init__()
        self._stages, self._problem_name = stages, source.problem.name if source else "problem"
        self._opened_text = _editable(source.as_typed() if source else TEMPLATE)
        self._path = source.path if source and source.is_typed and not source.is_gzipped else None
        self._saved_text = None if source and source.unsaved else self._opened_text
        self._encoding = source.encoding if source else None  # It is None unless the user named one.
        self._original_path = self._path
        self._is_recovered = False
        self._last_written: tuple[Path, bytes] | None = None
        self._timer: Timer | None = None

    @classmethod
    def recovered(cls, recovered: Work) -> "EditorScreen":
        details = recovered.details
        screen = cls(stages=[read_number(value) for value in details["stages"]] or None)
        screen._problem_name, screen._opened_text = printable(recovered.name), _editable(recovered.text)
        screen._saved_text, screen._is_recovered = None, True
        screen._path = screen._original_path = Path(details["file"]) if details["file"] else None
        screen._encoding = details["encoding"] and codecs.lookup(details["encoding"]).name
        return screen

    @property
    def _text(self) -> str:
        return self._editor.text if self.is_mounted else self._opened_text

    @property
    def unsaved(self) -> bool:
        # If the text is as it was opened, the screen below still has it, unless it came from a recovery copy.
        return self._text != self._saved_text and (self._is_recovered or self._text != self._opened_text)

    def work_to_keep(self) -> list[Work]:
        if not self.unsaved:
            return []
        return [edited_work(self._problem_name, self._text, self._path, self._encoding, self._stages)]

    def compose(self) -> ComposeResult:
        self._editor = _MarkedText(self._opened_text, show_line_numbers=True, soft_wrap=True)
        self._editor.border_title = self.plain(self._problem_name)
        self._preview, self._status = Static(), Static(id="status")
        with Horizontal():
            yield self._editor
            with VerticalScroll() as preview:
                preview.border_title = "Standard form"
                yield self._preview
        yield self._status
        keys = [("Ctrl-R", "run"), ("Ctrl-S", "save"), ("Ctrl-G", "go to the error"), ("Ctrl-Z", "undo")]
        yield self.key_line([*keys, ("Esc", "back")])

    def on_mount(self) -> None:
        self._check()

    def on_text_area_changed(self) -> None:
        if self._timer:
            self._timer.stop()
        self._timer = self.set_timer(_SECONDS_BEFORE_CHECK, self._check)

    def _read(self, text: str) -> Source:
        """Read the problem in `text`. Keep the values of --stages unless they no longer fit, as when t is gone."""
        try:
            return from_text(text, self._problem_name, self._stages)
        except InputError:
            if not self._stages:
                raise
            return from_text(text, self._problem_name)

    def _preview_and_status(self, text: str) -> tuple[str, str]:
        problem = self._read(text).problem
        model = model_of(problem)
        preview = "\n".join(islice(standard_lines(standard_form(model)), _PREVIEW_LINES))
        size = f"{counted(len(problem.variables), 'variable')} and {counted(len(model.constraints), 'constraint')}"
        return preview, "\n".join([f"✓ The problem has {size}. Press Ctrl-R to solve it.", *problem.notices])

    @work(exclusive=True)
    async def _check(self) -> None:
        try:
            preview, status = await asyncio.to_thread(self._preview_and_status, self._editor.text)
        except InputError as error:
            self._show_fault(error)
        else:
            self._preview.update(self.plain(preview))
            self._show_status(status)

    def _show_fault(self, error: InputError) -> None:
        message, place, _ = fault_of(error)
        if place:
            message = f"Line {place.line}, column {place.column}: {message}\n{place.excerpt()}"
        self._show_status(f"✗ {message}", place, is_error=True)

    def _show_status(self, text: str, place: Place | None = None, is_error: bool = False) -> None:
        """Show `text` under the editor, and mark `place` in the editor. An error also dims the stale preview."""
        self._status.update(self.plain(text))
        self._status.set_class(is_error, "fault")
        self._preview.set_class(is_error, "help")
        self._editor.mark(place)

    def action_go_to_fault(self) -> None:
        if fault := self._editor.fault:
            self._editor.move_cursor((fault.line - 1, fault.column - 1), center=True)

    def action_run(self) -> None:
        """Close the editor and hand back the problem to be run. If the text has an error, go to the error instead."""
        text = self._editor.text
        try:
            source = self._read(text)
            standard_form(model_of(source.problem))
        except InputError as error:
            self._show_fault(error)
            self.action_go_to_fault()
        else:
            if self.app.screen is self:
                unsaved = text != self._saved_text
                self.dismiss(replace(source, path=self._path, encoding=self._encoding, unsaved=unsaved))

    def action_save(self) -> None:
        suggestion = str(self._path or f"{self._problem_name}.txt")
        self.host.prompt("Save as (type a name for the file):", self._read_save_path, self._save, suggestion)

    def _read_save_path(self, text: str) -> Path:
        """Return the path typed in "Save as". Refuse it if its suffix or its existing file is of another format."""
        path = typed_path(text)
        differs = path.suffix.lower() in _OTHER_FORMATS
        if os.path.isfile(path) and not differs:
            try:
                differs = _format_of(decode(read_bytes(path))[0]) != _format_of(self._editor.text)
            except InputError:
                differs = True
        if differs:
            why = "that name belongs to a file in a different format"
            raise InputError(f"cannot save as {path.name}, because {why}. Type a new name that ends in .txt.")
        return path

    def _encoding_for(self, path: Path, text: str) -> str:
        """Return the encoding in which to save `text` to `path`. It is UTF-8 unless the user named an encoding.

        The original file keeps the named encoding if the text fits it. Otherwise a byte order mark declares UTF-8.
        """
        if not self._encoding:
            return "utf-8"
        is_original = self._original_path and os.path.realpath(path) == os.path.realpath(self._original_path)
        fits = text.encode(self._encoding, "ignore").decode(self._encoding) == text
        return self._encoding if is_original and fits else "utf-8-sig"

    def _save(self, path: Path, overwrite: bool = False) -> None:
        """Write the text to `path`. Ask before replacing a file, unless it holds just what this editor last wrote."""
        text = self._editor.text
        encoding = self._encoding_for(path, text)
        try:
            is_last_written = os.path.isfile(path) and self._last_written == (path, read_bytes(path))
            if os.path.exists(path) and not (overwrite or is_last_written):
                self.host.confirm(
                    f"The file {path} already exists. Replace it?", partial(self._save, path, overwrite=True)
                )
                return
            write_file(path, text, overwrite or is_last_written, encoding)
        except InputError as error:
            self.host.tell(str(error))
            return
        self._path, self._problem_name = path, printable(path.stem)
        self._saved_text, self._last_written = text, (path, text.encode(encoding))
        self.host.tell(
            f"Saved {path}" + (", in the text encoding UTF-8" if encoding == "utf-8-sig" else ""),
            replace=True,
        )
