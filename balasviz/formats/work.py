"""Where a work file's problem ends and its search begins. docs/homework.md gives the format."""

import re
from typing import NamedTuple

from balasviz.formats.tokens import LOOKALIKES

VERSION = 1
_LONGEST_LINE = 2_000
_HEADING = re.compile(
    r"(?im)^[ \t]*+work(?:[ \t]++(?P<version>[0-9]{1,4}))?+[ \t]*+(?P<colon>:)?[ \t]*+(?:#.*)?$"
)
_ROOT = r"(?:all|root)"
_BARE_NODE = re.compile(rf"(?i){_ROOT}|[^<>≤≥+=:]++(?:=\s*+[01](?![.0-9/]*[0-9])[^<>≤≥+=:]*+)++")
_CLAIM = re.compile(
    rf"(?im)(?:^[ \t]*+{_ROOT}|=[ \t]*+[01])[ \t)}}]*+:[ \t]*+(?:solution|row|infeasible|bound|branch)\b"
    rf"(?![^\n<>≤≥+]{{0,{_LONGEST_LINE}}}+[<>≤≥+])"  # bounded, or one huge line would take minutes
)
_FIRST_LINE = re.compile(r"(?m)^[ \t]*+([^\s#][^#\n]*+)")
_MOST_HEADINGS = 20


class WorkSection(NamedTuple):
    problem: str  # the text above it
    heading: str
    body: str
    version: int
    is_sure: bool  # otherwise `work` may be a name in the problem

    @property
    def heading_line(self) -> int:
        return self.problem.count("\n") + 1


def count_claims(text: str) -> int:
    """Count the lines that close a node or branch on it."""
    return len(_CLAIM.findall(re.sub("#.*", "", text)))


def find_work(text: str) -> WorkSection | None:
    """The first `work` that a node follows. Failing that, the last one that stands alone on its line."""
    headings = list(_HEADING.finditer(text))[-_MOST_HEADINGS:]
    section = None
    for heading, following in zip(headings, [*headings[1:], None], strict=False):
        below = text[heading.end() : following.start() if following else None].translate(LOOKALIKES)
        first = _FIRST_LINE.search(below)
        line = first[1].strip()[:_LONGEST_LINE] if first else ""
        # With a colon it may be the name of a row, such as x1 = 1.
        names_a_node = line.lower() == "all" or (not heading["colon"] and _BARE_NODE.fullmatch(line))
        is_sure = bool(heading["version"] or names_a_node or _CLAIM.search(below))
        version = int(heading["version"] or VERSION)
        section = WorkSection(
            text[: heading.start()], heading[0], text[heading.end() + 1 :], version, is_sure
        )
        if is_sure:
            break
    return section
