"""Split a lesson's Markdown into pages and their directions. docs/lessons.md gives the format."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from balasviz.formats.decode import decode, read_bytes, unpack
from balasviz.formats.examples import LESSONS
from balasviz.problem.errors import InputError, Place, in_source, printable, suggestion
from balasviz.teach.blocks import blocks
from balasviz.teach.shelf import BUILT_IN

FORMAT = 1
_DIRECTIONS = ("format", "minutes", "problem", "options", "step", "detail", "show", "point", "ask", "hint")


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

    def add(self, passage: Passage) -> None:
        if passage.text.strip():
            (self.after if "ask" in self.directions else self.before).append(passage)


@dataclass
class LessonFile:
    name: str  # under which progress is kept
    source: str  # for messages
    front: RawPage
    pages: list[RawPage]


def read_lesson(name: str) -> LessonFile:
    if name in BUILT_IN and not os.path.isfile(name):
        path, key, source = LESSONS / f"{name}.md", name, f"{name}.md"
    elif os.path.exists(name):
        path, key, source = Path(name), os.path.realpath(name), name
    else:
        hint = suggestion(name, BUILT_IN) or " `balasviz lesson` lists the lessons."
        raise InputError(f"there is no lesson or file called {name}.{hint}")
    try:
        front, *pages = _split(decode(unpack(read_bytes(path)))[0])
        if not front.title or not pages:
            raise InputError("a lesson needs a '# Title', and then a '## Heading' for each page", Place(1))
        version = front.directions.get("format", Passage(1, str(FORMAT)))
        if version.text != str(FORMAT):
            raise InputError(
                f"this lesson has format {version.text}, and this balasviz reads format {FORMAT}",
                Place(version.line),
            )
    except InputError as error:
        raise in_source(error, source) from None
    return LessonFile(key, source, front, pages)


def _split(text: str) -> list[RawPage]:
    lines = [printable(line.expandtabs(4)) + "\n" for line in text.split("\n")]
    pages = [RawPage("", 1)]
    at, left_over = 0, ""  # the next line to read, and what followed a comment on the line before it

    def add_text(end: int) -> None:
        pages[-1].add(Passage(at if left_over else at + 1, left_over + "".join(lines[at:end])))

    for token, span in blocks("".join(lines)):
        add_text(span.start)
        line, source = span.start + 1, "".join(lines[span.start : span.stop])
        at, left_over = span.stop, ""
        if token.type == "comment":
            comment, _, left_over = source.partition("<!--")[2].partition("-->")
            _read_directions(pages[-1], comment, line)
        elif token.type == "fence":
            pages[-1].add(Passage(line, source))
            if re.match(r"\s*problem\b", token.info):
                pages[-1].directions["text"] = Passage(line, "".join(lines[line : span.stop - 1]))
        elif token.tag == "h1":
            pages[0].title = pages[0].title or token.content
        else:
            pages.append(RawPage(token.content, line))
    add_text(len(lines))
    return pages


def _read_directions(page: RawPage, comment: str, line: int) -> None:
    """A comment that does not start with 'word:' is only a comment."""
    if not re.match(r"\s*[a-z]+:", comment):
        return
    for offset, text in enumerate(comment.split("\n")):
        for part in filter(str.strip, re.split(r";(?= *[a-z]+:)", text)):
            key, _, value = (piece.strip() for piece in part.partition(":"))
            if key not in _DIRECTIONS:
                raise InputError(
                    f"there is no direction called {key}.{suggestion(key, _DIRECTIONS)}", Place(line + offset)
                )
            if key in page.directions:
                raise InputError(f"this page has '{key}' twice. Start a new page", Place(line + offset))
            page.directions[key] = Passage(line + offset, value)
