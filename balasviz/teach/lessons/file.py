"""Split a lesson's Markdown into pages and their directions. docs/lessons.md gives the format."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from balasviz.formats.decode import decode, gunzip, read_bytes
from balasviz.formats.examples import LESSONS
from balasviz.problem.errors import InputError, Place, printable, suggestion, with_source
from balasviz.teach.lessons.blocks import blocks
from balasviz.teach.lessons.shelf import BUILT_IN

_SHARED = ("format", "minutes", "problem", "options", "step", "show", "point", "ask", "hint")
# These are the directions that each format allows.
_DIRECTIONS = {1: (*_SHARED, "detail"), 2: (*_SHARED, "assumes", "at", "then", "choose", "right")}


@dataclass
class Passage:
    """A piece of a lesson's file, with the number of the line on which it starts."""

    line: int
    text: str = ""


@dataclass
class RawPage:
    title: str
    line: int
    directions: dict[str, Passage] = field(default_factory=dict)
    before: list[Passage] = field(default_factory=list)  # This text is shown at once.
    after: list[Passage] = field(default_factory=list)  # This text is shown once the question is settled.
    parts: list["RawPage"] = field(default_factory=list)  # The sections under ###, from format 2 on.

    def direction(self, key: str, default: str = "") -> str:
        return self.directions[key].text if key in self.directions else default

    def add(self, passage: Passage) -> None:
        if passage.text.strip():
            (self.after if "ask" in self.directions else self.before).append(passage)


@dataclass
class LessonFile:
    name: str  # The student's progress is kept under this name.
    source: str  # Error messages call the file by this name.
    front: RawPage  # The title, and all else that stands before the first page.
    pages: list[RawPage]
    version: int  # The number of the lesson's format, which is 1 or 2.

    @property
    def assumes(self) -> list[str]:
        """Return the names of the built-in lessons that a student should take first."""
        return self.front.direction("assumes").replace(",", " ").split()


def _version(front: RawPage) -> int:
    given = front.directions.get("format", Passage(1, "1"))
    if given.text not in map(str, _DIRECTIONS):
        cause = (
            f"this lesson has format {given.text}, but this version of balasviz reads only formats 1 and 2. "
            "Correct the number after 'format:', or install a newer balasviz."
        )
        raise InputError(cause, Place(given.line))
    return int(given.text)


def read_lesson(name: str) -> LessonFile:
    if name in BUILT_IN and not os.path.isfile(name):
        return read_built_in(name)
    if not os.path.exists(name):
        hint = suggestion(name, BUILT_IN) or " Run `balasviz lesson` to list the lessons."
        raise InputError(f"there is no lesson or file called {name}.{hint}")
    return _read(Path(name), os.path.realpath(name), name)


def read_built_in(name: str) -> LessonFile:
    return _read(LESSONS / f"{name}.md", name, f"{name}.md")


def _read(path: Path, key: str, source: str) -> LessonFile:
    """Read and validate a lesson's file. `key` is its name in the saved progress, and `source` its name in errors."""
    try:
        front, *pages = _split(decode(gunzip(read_bytes(path)))[0])
        if not front.title or not pages:
            advice = "Begin the file with a line '# Title', and begin each page with a line '## Heading'."
            raise InputError(f"a lesson needs a title and at least one page. {advice}", Place(1))
        file = LessonFile(key, source, front, pages, _version(front))
        for one in front, *pages, *(part for page in pages for part in page.parts):
            _check_directions(one, file.version)
        for other in set(file.assumes) - set(BUILT_IN):
            advice = suggestion(other, BUILT_IN) or " Run `balasviz lesson` to list them."
            cause = f"'assumes:' names {other}, which is not one of the built-in lessons.{advice}"
            raise InputError(cause, Place(front.directions["assumes"].line))
    except InputError as error:
        raise with_source(error, source) from None
    return file


def _check_directions(page: RawPage, version: int) -> None:
    for key, given in page.directions.items():
        if key not in (*_DIRECTIONS[version], "text"):
            advice = (
                suggestion(key, _DIRECTIONS[version]) or f" Use one of: {', '.join(_DIRECTIONS[version])}."
            )
            if any(key in keys for keys in _DIRECTIONS.values()):
                other = 2 if version == 1 else 1
                cause = (
                    f"the direction '{key}:' works only in format {other}, but this lesson has format {version}. "
                    f"Remove the direction, or write <!-- format: {other} --> before the first page."
                )
                raise InputError(cause, Place(given.line))
            raise InputError(f"there is no direction called '{key}:'.{advice}", Place(given.line))
        if key == "right" and given.text != "yes":
            cause = "'right:' must be followed by yes. Write 'right: yes' under the right answer only."
            raise InputError(cause, Place(given.line))
    for part in page.parts:
        if ask := part.directions.get("ask"):
            cause = "a part that begins with ### cannot ask a question. Move the 'ask:' to a new page."
            raise InputError(cause, Place(ask.line))
    if page.parts and page.after:
        cause = (
            "this text would never be shown, because it stands between 'ask:' and the first ### heading. "
            "Move the text above the 'ask:'."
        )
        raise InputError(cause, Place(page.after[0].line))


def _split(text: str) -> list[RawPage]:
    """Split a lesson's Markdown into pages. The first one holds the title and all that precedes the first ##."""
    lines = [printable(line.expandtabs(4)) + "\n" for line in text.split("\n")]
    pages = [RawPage("", 1)]
    at = 0  # The next line to read.
    left_over = ""  # The text that followed a comment on the line before.

    def current_section() -> RawPage:
        return pages[-1].parts[-1] if pages[-1].parts else pages[-1]

    def add_text(end: int) -> None:
        """Add the unread text before line `end` to the page or part that is being read."""
        current_section().add(Passage(at if left_over else at + 1, left_over + "".join(lines[at:end])))

    for token, span in blocks("".join(lines)):
        if token.tag == "h3" and _version(pages[0]) == 1:
            continue
        add_text(span.start)
        line, source = span.start + 1, "".join(lines[span.start : span.stop])
        at, left_over = span.stop, ""
        if token.type == "comment":
            comment, _, left_over = source.partition("<!--")[2].partition("-->")
            _read_directions(current_section(), comment, line)
        elif token.type == "fence":
            if is_problem := re.match(r"\s*problem\b", token.info):
                current_section().directions["text"] = Passage(line, "".join(lines[line : span.stop - 1]))
            if not is_problem or _version(pages[0]) == 1:  # From format 2 on, a panel shows the problem.
                current_section().add(Passage(line, source))
        elif token.tag == "h1":
            pages[0].title = pages[0].title or token.content
        elif token.tag == "h2":
            pages.append(RawPage(token.content, line))
        else:
            pages[-1].parts.append(RawPage(token.content, line))
    add_text(len(lines))
    return pages


def _read_directions(page: RawPage, comment: str, line: int) -> None:
    """Add the directions in a comment, which starts at `line`, to the page. Ignore it unless it starts with "word:"."""
    if not re.match(r"\s*[a-z]+:", comment):
        return
    for offset, text in enumerate(comment.split("\n")):
        for part in filter(str.strip, re.split(r";(?= *[a-z]+:)", text)):
            key, _, value = (piece.strip() for piece in part.partition(":"))
            if key == "text":  # This key is reserved for the page's problem block.
                cause = "there is no direction called 'text:'. Write the page's text outside the comment."
                raise InputError(cause, Place(line + offset))
            if key in page.directions:
                cause = f"this page has the direction '{key}:' twice. Remove one, or move it to a new page."
                raise InputError(cause, Place(line + offset))
            page.directions[key] = Passage(line + offset, value)
