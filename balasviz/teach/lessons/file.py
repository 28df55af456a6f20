"""Split a lesson's Markdown into pages and their directions. docs/lessons.md gives the format."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from balasviz.formats.decode import decode, gunzip, read_bytes
from balasviz.formats.examples import LESSONS
from balasviz.problem.errors import InputError, Place, in_source, printable, suggestion
from balasviz.teach.lessons.blocks import blocks
from balasviz.teach.lessons.shelf import BUILT_IN

_SHARED = ("format", "minutes", "problem", "options", "step", "show", "point", "ask", "hint")
_DIRECTIONS = {
    1: (*_SHARED, "detail"),
    2: (*_SHARED, "assumes", "at", "then", "choose", "right"),
}  # by format


@dataclass
class Passage:
    line: int
    text: str = ""


@dataclass
class RawPage:
    title: str
    line: int
    directions: dict[str, Passage] = field(default_factory=dict)
    before: list[Passage] = field(default_factory=list)  # shown at once
    after: list[Passage] = field(default_factory=list)  # shown once the question is settled
    parts: list["RawPage"] = field(default_factory=list)  # under ###, from format 2 on

    def add(self, passage: Passage) -> None:
        if passage.text.strip():
            (self.after if "ask" in self.directions else self.before).append(passage)


@dataclass
class LessonFile:
    name: str  # under which progress is kept
    source: str  # for messages
    front: RawPage
    pages: list[RawPage]

    @property
    def version(self) -> int:
        return _version(self.front)

    @property
    def assumes(self) -> list[str]:
        return self.front.directions.get("assumes", Passage(1)).text.replace(",", " ").split()


def _version(front: RawPage) -> int:
    given = front.directions.get("format", Passage(1, "1"))
    if given.text not in map(str, _DIRECTIONS):
        cause = f"this lesson has format {given.text}, and this balasviz reads formats 1 and 2"
        raise InputError(cause, Place(given.line))
    return int(given.text)


def read_lesson(name: str) -> LessonFile:
    if name in BUILT_IN and not os.path.isfile(name):
        return read_built_in(name)
    if not os.path.exists(name):
        hint = suggestion(name, BUILT_IN) or " `balasviz lesson` lists the lessons."
        raise InputError(f"there is no lesson or file called {name}.{hint}")
    return _read(Path(name), os.path.realpath(name), name)


def read_built_in(name: str) -> LessonFile:
    return _read(LESSONS / f"{name}.md", name, f"{name}.md")


def _read(path: Path, key: str, source: str) -> LessonFile:
    try:
        front, *pages = _split(decode(gunzip(read_bytes(path)))[0])
        if not front.title or not pages:
            raise InputError("a lesson needs a '# Title', and then a '## Heading' for each page", Place(1))
        for one in front, *pages, *(part for page in pages for part in page.parts):
            _check_directions(one, _version(front))
        file = LessonFile(key, source, front, pages)
        for other in set(file.assumes) - set(BUILT_IN):
            cause = f"a lesson can assume only built-in ones, and not {other}.{suggestion(other, BUILT_IN)}"
            raise InputError(cause, Place(front.directions["assumes"].line))
    except InputError as error:
        raise in_source(error, source) from None
    return file


def _check_directions(page: RawPage, version: int) -> None:
    for key, given in page.directions.items():
        if key not in (*_DIRECTIONS[version], "text"):
            advice = suggestion(key, _DIRECTIONS[version])
            if any(key in keys for keys in _DIRECTIONS.values()):
                advice = f" That is in format {3 - version}, and this lesson has format {version}."
            raise InputError(f"there is no direction called {key}.{advice}", Place(given.line))
        if key == "right" and given.text != "yes":
            raise InputError(
                "write 'right: yes' on the right answer, and nothing on the others", Place(given.line)
            )
    for part in page.parts:
        if ask := part.directions.get("ask"):
            raise InputError("a part under ### cannot ask. Start a new page", Place(ask.line))
    if page.parts and page.after:
        raise InputError("this text would never be shown. Put it before the 'ask'", Place(page.after[0].line))


def _split(text: str) -> list[RawPage]:
    lines = [printable(line.expandtabs(4)) + "\n" for line in text.split("\n")]
    pages = [RawPage("", 1)]
    at, left_over = 0, ""  # the next line to read, and what followed a comment on the line before it

    def present() -> RawPage:
        return pages[-1].parts[-1] if pages[-1].parts else pages[-1]

    def add_text(end: int) -> None:
        present().add(Passage(at if left_over else at + 1, left_over + "".join(lines[at:end])))

    for token, span in blocks("".join(lines)):
        if token.tag == "h3" and _version(pages[0]) == 1:
            continue
        add_text(span.start)
        line, source = span.start + 1, "".join(lines[span.start : span.stop])
        at, left_over = span.stop, ""
        if token.type == "comment":
            comment, _, left_over = source.partition("<!--")[2].partition("-->")
            _read_directions(present(), comment, line)
        elif token.type == "fence":
            if is_problem := re.match(r"\s*problem\b", token.info):
                present().directions["text"] = Passage(line, "".join(lines[line : span.stop - 1]))
            if not is_problem or _version(pages[0]) == 1:  # from format 2 on, a panel shows the problem
                present().add(Passage(line, source))
        elif token.tag == "h1":
            pages[0].title = pages[0].title or token.content
        elif token.tag == "h2":
            pages.append(RawPage(token.content, line))
        else:
            pages[-1].parts.append(RawPage(token.content, line))
    add_text(len(lines))
    return pages


def _read_directions(page: RawPage, comment: str, line: int) -> None:
    """A comment that does not start with 'word:' is only a comment."""
    if not re.match(r"\s*[a-z]+:", comment):
        return
    for offset, text in enumerate(comment.split("\n")):
        for part in filter(str.strip, re.split(r";(?= *[a-z]+:)", text)):
            key, _, value = (piece.strip() for piece in part.partition(":"))
            if key == "text":  # that is where a problem block is kept
                raise InputError("there is no direction called text.", Place(line + offset))
            if key in page.directions:
                raise InputError(f"this page has '{key}' twice. Start a new page", Place(line + offset))
            page.directions[key] = Passage(line + offset, value)
