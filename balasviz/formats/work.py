"""Split a homework file into its problem and the student's search. docs/homework.md gives the format."""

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
    rf"(?im)(?:^[ \t]*+{_ROOT}|=[ \t]*+[01])[ \t)}}]*+:[ \t]*+(?:solution|row|constraint|infeasible|bound|branch)\b"
    rf"(?![^\n<>≤≥+]{{0,{_LONGEST_LINE}}}+[<>≤≥+])"  # Without a bound, one huge line would take minutes.
)
_FIRST_LINE = re.compile(r"(?m)^[ \t]*+([^\s#][^#\n]*+)")
_MAX_HEADINGS = 20


class WorkSection(NamedTuple):
    """A homework file, split at its heading `work`. `problem` is the text above that line, and `body` is below."""

    problem: str
    heading: str
    body: str
    version: int
    is_sure: bool  # If False, the word `work` may be a name in the problem and not a heading.

    @property
    def heading_line(self) -> int:
        return self.problem.count("\n") + 1


def count_search_lines(text: str) -> int:
    """Count the lines of a student's search that close a node or branch on it."""
    return len(_CLAIM.findall(re.sub("#.*", "", text)))


def find_work(text: str) -> WorkSection | None:
    """Split a homework file at its heading `work`, or return None if it has no such line.

    The heading is the first `work` that has a version number or a search below it. Failing that, it is the last.
    """
    headings = list(_HEADING.finditer(text))[-_MAX_HEADINGS:]
    section = None
    for heading, following in zip(headings, [*headings[1:], None], strict=False):
        below = text[heading.end() : following.start() if following else None].translate(LOOKALIKES)
        first = _FIRST_LINE.search(below)
        line = first[1].strip()[:_LONGEST_LINE] if first else ""
        # With a colon, `work` may be the label of a constraint such as x1 = 1.
        names_a_node = line.lower() == "all" or (not heading["colon"] and _BARE_NODE.fullmatch(line))
        is_sure = bool(heading["version"] or names_a_node or _CLAIM.search(below))
        problem, body = text[: heading.start()], text[heading.end() + 1 :]
        section = WorkSection(problem, heading[0], body, int(heading["version"] or VERSION), is_sure)
        if is_sure:
            break
    return section
