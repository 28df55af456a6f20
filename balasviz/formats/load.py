"""Load a Problem from a path, an example's name, standard input or text. All reading starts here."""

import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from balasviz.formats.decode import decode, gunzip, read_bytes, read_standard_input, tidy_text
from balasviz.formats.detect import Format, detect
from balasviz.formats.examples import EXAMPLES, example_path
from balasviz.formats.lp import LindoParser, LpParser
from balasviz.formats.lpsolve import read_lpsolve, read_opb
from balasviz.formats.mps import read_mps
from balasviz.formats.oversize import refuse_too_many_bits
from balasviz.formats.prose import DASH_IS_MINUS
from balasviz.formats.story import story_in
from balasviz.formats.table.cells import delimiter_of, read_delimited
from balasviz.formats.tokens import blank
from balasviz.formats.work import WorkSection, find_work
from balasviz.formats.writers import write_text
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, fault_of, printable, suggestion, with_source
from balasviz.problem.limits import check_size
from balasviz.problem.model import Problem, model_of, with_story
from balasviz.problem.numbers import Number


def _read_table(text: str) -> Draft:
    # This is imported late so that a typed problem does not wait for it.
    from balasviz.formats.table.layouts import read_table

    return read_table(read_delimited(text, delimiter_of(text) or ","))


_READERS: dict[Format, Callable[[str], Draft]] = {
    "lp": lambda text: LpParser(text).parse(),
    "lindo": lambda text: LindoParser(text).parse(),
    "lpsolve": read_lpsolve,
    "opb": read_opb,
    "mps": read_mps,
    "table": _read_table,
}


@dataclass(frozen=True)
class Source:
    """A problem together with its origin, so that it can be edited, saved and read again."""

    problem: Problem
    text: str
    format: Format
    path: Path | None = None
    encoding: str | None = None
    sheet: str | None = None
    is_gzipped: bool = False  # This is True if the file was compressed with gzip.
    unsaved: bool = False  # This is True if the text has been edited since it was read or saved.
    work: WorkSection | None = None

    @property
    def is_typed(self) -> bool:
        return self.format in ("lp", "lindo", "lpsolve", "opb")

    def as_typed(self) -> str:
        """Return the problem as text that a person can edit, and that `from_text` reads back."""
        return self.text if self.is_typed else write_text(model_of(self.problem))


def _without_fences(text: str) -> str:
    """Blank out the lines that open and close a block of code or mathematics in Markdown."""
    if "```" not in text and "~~~" not in text:
        return text
    return re.sub(r"(?m)^[ \t]*+(?:```|~~~)[ ]?[\w{}.+-]*[ \t]*$", blank, text)


def _from_any_text(
    text: str, name: str, stages: Sequence[Number] | None, suffix: str = "", notices: Sequence[str] = ()
) -> Source:
    """Read a problem from text in any format. A homework file keeps its whole text, so that saving loses nothing.

    If the reading with (or without) the heading `work` fails, the other reading is tried.
    """

    def source(work: WorkSection | None) -> Source:
        part = _without_fences(work.problem if work else text)
        format = detect(part, suffix)
        if format in ("lp", "lindo", "lpsolve"):
            refuse_too_many_bits(part, _READERS[format])
        draft = _READERS[format](part)
        draft.notice(*notices)
        problem = with_story(_finish(draft, name, stages), printable(story_in(part, format, draft.title)))
        return Source(problem, text, format, work=work)

    if (work := find_work(text)) is None:
        return source(None)
    first, second = (work, None) if work.is_sure else (None, work)
    try:
        return source(first)
    except InputError:
        with suppress(InputError):
            other = source(second)
            # A line that says only `work` is a heading, unless the problem has a variable of that name.
            if ("work" in map(str.lower, other.problem.variables)) == work.is_sure:
                return other
        raise


def from_text(text: str, name: str = "problem", stages: Sequence[Number] | None = None) -> Source:
    try:
        check_size(len(text))
        return _from_any_text(tidy_text(text), name, stages)
    except InputError as error:
        raise with_source(error, name) from None


def open_source(
    where: str | os.PathLike[str],
    stages: Sequence[Number] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Source:
    """Read a problem from a path, an example's name, or "-" for standard input. A file wins over an example."""
    given = os.fspath(where)
    path = None
    if given == "-":
        name, data = "stdin", read_standard_input()
    elif given in EXAMPLES and not os.path.isfile(given):
        name, data = given, read_bytes(example_path(given))
    elif not os.path.exists(given):
        advice = (
            suggestion(given, EXAMPLES) or " Check the name, or run 'balasviz examples' to list the examples."
        )
        cause = f"there is no such file or built-in example.{advice}"
        raise InputError(cause, source=given)
    else:
        path = Path(given)
        name, data = Path(path.name.removesuffix(".gz")).stem, read_bytes(path)
    try:
        unpacked = gunzip(data)
        if unpacked.startswith(b"PK\x03\x04"):  # A workbook is a zip file.
            from balasviz.formats.workbook.sheets import read_workbook  # openpyxl is slow to import.

            source = Source(_finish(read_workbook(unpacked, sheet), name, stages), "", "xlsx")
        elif sheet:
            raise InputError(
                "--sheet chooses a sheet of an .xlsx workbook, but this file is not a workbook. Remove "
                "--sheet"
            )
        else:
            text, notices = decode(unpacked, encoding)
            suffix = Path(given.removesuffix(".gz")).suffix.lower()
            source = _from_any_text(text, name, stages, suffix, notices)
        return replace(source, path=path, encoding=encoding, sheet=sheet, is_gzipped=unpacked is not data)
    except InputError as error:
        raise with_source(error, str(path or name)) from None


def _finish(draft: Draft, name: str, stages: Sequence[Number] | None) -> Problem:
    if not draft.variables:
        raise InputError(
            "the problem has no variables. Write an objective that uses some, such as 'maximize 3x1 + 2x2'"
        )
    try:
        return draft.finish(name, stages)
    except InputError as error:
        if DASH_IS_MINUS not in draft.notices:
            raise
        # The user sees no notices after an error, and this notice may name the real cause.
        cause, place, _ = fault_of(error)
        raise InputError(f"{cause}. {DASH_IS_MINUS}", place) from None
