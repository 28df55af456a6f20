"""Type or change a problem, checked as you type."""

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

TEMPLATE = """# Change this, or replace it with your own.
maximize 5x1 + 4x2 + 3x3
subject to
  2x1 + 3x2 + x3 <= 4
  x1 + x3 <= 1
all variables binary
"""
_OTHER_SUFFIXES = (".gz", ".mps", ".csv", ".tsv", ".xlsx")
_PREVIEW_LINES = 200


class _MarkedText(TextArea):
    fault: Place | None = None

    def get_line(self, line_index: int) -> Text:
        line = super().get_line(line_index)
        if self.fault and self.fault.line == line_index + 1:
            at = max(0, min(self.fault.column - 1, len(line) - 1))
            line.stylize("underline")
            line.stylize("bold reverse red", at, at + 1)
        return line

    def mark(self, fault: Place | None) -> None:
        self.fault = fault
        self.notify_style_update()  # this drops the cached lines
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
        Binding("ctrl+g", "find_fault", priority=True),
        Binding("escape", "leave"),
    ]
    AUTO_FOCUS = "TextArea"

    def __init__(self, source: Source | None = None, stages: Sequence[Number] | None = None) -> None:
        super().__init__()
        self._stages, self._problem_name = stages, source.problem.name if source else "problem"
        self._opened = _editable(source.as_typed() if source else TEMPLATE)
        self._path = source.path if source and source.is_typed and not source.is_gzipped else None
        self._saved = None if source and source.unsaved else self._opened  # the text that needs no saving
        self._encoding = source.encoding if source else None  # as the user named it
        self._home = self._path
        self._is_recovered = False
        self._written: tuple[Path, bytes] | None = None
        self._timer: Timer | None = None

    @classmethod
    def recovered(cls, kept: Work) -> "EditorScreen":
        details = kept.details
        screen = cls(stages=[read_number(value) for value in details["stages"]] or None)
        screen._problem_name, screen._opened = printable(kept.name), _editable(kept.text)
        screen._saved, screen._is_recovered = None, True
        screen._path = screen._home = Path(details["file"]) if details["file"] else None
        screen._encoding = details["encoding"] and codecs.lookup(details["encoding"]).name
        return screen

    @property
    def _text(self) -> str:
        return self._editor.text if self.is_mounted else self._opened

    @property
    def unsaved(self) -> bool:
        # If the text is as it was opened, the screen below still has it, unless it came from a recovery copy.
        return self._text != self._saved and (self._is_recovered or self._text != self._opened)

    def work_to_keep(self) -> list[Work]:
        if not self.unsaved:
            return []
        return [edited_work(self._problem_name, self._text, self._path, self._encoding, self._stages)]

    def compose(self) -> ComposeResult:
        self._editor = _MarkedText(self._opened, show_line_numbers=True, soft_wrap=True)
        self._editor.border_title = self.text(self._problem_name)
        self._standard, self._status = Static(), Static(id="status")
        with Horizontal():
            yield self._editor
            with VerticalScroll() as preview:
                preview.border_title = "Standard form"
                yield self._standard
        yield self._status
        yield self.keys(
            [
                ("Ctrl-R", "run"),
                ("Ctrl-S", "save"),
                ("Ctrl-G", "go to the error"),
                ("Ctrl-Z", "undo"),
                ("Esc", "back"),
            ]
        )

    def on_mount(self) -> None:
        self._check()

    def on_text_area_changed(self) -> None:
        if self._timer:
            self._timer.stop()
        self._timer = self.set_timer(0.15, self._check)

    def _read(self, text: str) -> Source:
        """--stages goes on holding for as long as the text has a t."""
        try:
            return from_text(text, self._problem_name, self._stages)
        except InputError:
            if not self._stages:
                raise
            return from_text(text, self._problem_name)

    @work(exclusive=True)
    async def _check(self) -> None:
        text = self._editor.text

        def check() -> tuple[str, str]:
            problem = self._read(text).problem
            preview = "\n".join(islice(standard_lines(standard_form(model_of(problem))), _PREVIEW_LINES))
            size = f"{counted(len(problem.variables), 'variable')}, {counted(len(model_of(problem).constraints), 'row')}"
            return preview, "\n".join([f"✓ {size}. Ctrl-R runs it.", *problem.notices])

        try:
            preview, status = await asyncio.to_thread(check)
        except InputError as error:
            self._show_fault(error)
        else:
            self._standard.update(self.text(preview))
            self._show_status(status, None, False)

    def _show_fault(self, error: InputError) -> None:
        cause, place, _ = fault_of(error)
        where, excerpt = (
            (f"Line {place.line}, column {place.column}: ", f"\n{place.excerpt()}") if place else ("", "")
        )
        self._show_status(f"✗ {where}{cause}{excerpt}", place, True)

    def _show_status(self, text: str, place: Place | None, faulty: bool) -> None:
        self._status.update(self.text(text))
        self._status.set_class(faulty, "fault")
        self._standard.set_class(faulty, "help")
        self._editor.mark(place)

    def action_find_fault(self) -> None:
        if fault := self._editor.fault:
            self._editor.move_cursor((fault.line - 1, fault.column - 1), center=True)

    def action_run(self) -> None:
        text = self._editor.text
        try:
            source = self._read(text)
            standard_form(model_of(source.problem))
        except InputError as error:
            self._show_fault(error)
            self.action_find_fault()
        else:
            if self.app.screen is self:
                self.dismiss(
                    replace(source, path=self._path, encoding=self._encoding, unsaved=text != self._saved)
                )

    def action_leave(self) -> None:
        self.host.leave(self)

    def action_save(self) -> None:
        self.host.prompt("Save as:", self._target, self._save, str(self._path or f"{self._problem_name}.txt"))

    def _target(self, text: str) -> Path:
        path = typed_path(text)
        differs = path.suffix.lower() in _OTHER_SUFFIXES
        if os.path.isfile(path) and not differs:
            try:
                differs = _format_of(decode(read_bytes(path))[0]) != _format_of(self._editor.text)
            except InputError:
                differs = True
        if differs:
            raise InputError(
                f"{path.name} is for another format than this text. Choose another name, ending in .txt"
            )
        return path

    def _encoding_for(self, path: Path, text: str) -> str:
        """The file keeps the encoding that it was opened with. Failing that, a mark says that it is UTF-8."""
        if not self._encoding:
            return "utf-8"
        is_home = self._home and os.path.realpath(path) == os.path.realpath(self._home)
        fits = text.encode(self._encoding, "ignore").decode(self._encoding) == text
        return self._encoding if is_home and fits else "utf-8-sig"

    def _save(self, path: Path, overwrite: bool = False) -> None:
        text = self._editor.text
        encoding = self._encoding_for(path, text)
        try:
            ours = os.path.isfile(path) and self._written == (path, read_bytes(path))
            if os.path.exists(path) and not (overwrite or ours):
                self.host.confirm(f"{path} exists. Replace it?", partial(self._save, path, True))
                return
            write_file(path, text, overwrite or ours, encoding)
        except InputError as error:
            self.host.tell(str(error))
            return
        self._path, self._problem_name = path, printable(path.stem)
        self._saved, self._written = text, (path, text.encode(encoding))
        self.host.tell(f"Saved {path}" + (", as UTF-8" if encoding == "utf-8-sig" else ""), replace=True)
