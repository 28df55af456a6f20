"""Find a problem's story: the first paragraph of the comment at the top of its file, or else of its title."""

import re
from itertools import groupby

from balasviz.formats import keywords
from balasviz.formats.detect import Format
from balasviz.formats.keywords import CHINESE, LETTER, SENSE

_MOST_CHARACTERS = 600
_HEAD_LENGTH = 10 * _MOST_CHARACTERS

# Each pattern matches one comment. The last group that takes part in the match holds the comment's text.
_COMMENTS: dict[Format, str] = {
    "lp": r"\\\*((?s:.*?))\*\\|(?:#+|%+|\\(?!(?:[a-z]+(?:[*{\[\\_]|[ ]*$)|max|min|item|noindent|[\[(])))(.*)",
    "lindo": r"(?:!+|(?i:title)\b)(.*)",
    "lpsolve": r"/\*((?s:.*?))\*/|//+(.*)",
    "opb": r"\*(.*)",
    "mps": r"\*(.*)",
}
# Such a line gives a setting to a program, or describes a built-in example. A story may stand before or after it.
_SETTING = re.compile(r"#variable=|ENCODING=|SENSE:|<meta |! ?T[eE]X|-\*-|(?:Use )?--[a-z]|Shows: ")
# A paragraph with such a line was written by a solver, by a library of test problems, or by balasviz itself.
_FROM_A_PROGRAM = re.compile(
    r"(?i:problem(?: name)? *: *\S*$|problem name|(?:file )?(?:written|generated) by|begin normalizer)"
    r"|NAME:|LP format|Signature:|SCIP STATISTICS|Source:? +Pyomo"
    r"|\w+ stands for ['\"]|\w+ is fixed at 1, and|right-hand sides at the last|the objective's fractions"
    r"|To hand in|Change this"
)
# This is algebra, unless the line also reads as a sentence.
_ALGEBRA = re.compile(rf"(?i)[+<>=≤≥∈]|;$|^{SENSE}\b[ :]*-?[0-9]")
_SENTENCE = re.compile(rf"\b{LETTER}{{2,}}+(?:,? +{LETTER}++){{2}}|{CHINESE}{{4}}|[.?。]$")
_WORD = re.compile(rf"{LETTER}{{2}}")
_DECLARATION = re.compile(r"(?:int|bin|free) .*;")
_HEADING = re.compile(
    rf"(?i)\W*(?:{keywords.pattern('objective')}|{keywords.pattern('subject_to')}|decision variables)[ :]*"
)


def story_in(text: str, format: Format, title: str) -> str:
    """Return the story of a problem's text, or "" if it has none. `title` is the text above the problem."""
    comment = _opening_comment(text[:_HEAD_LENGTH], format)
    return _first_paragraph(comment) or _first_paragraph(title[:_HEAD_LENGTH].replace("**", "").split("\n"))


def _opening_comment(text: str, format: Format) -> list[str]:
    """Return the lines of the comments with which the text begins, without the marks that make them comments."""
    if format not in _COMMENTS:
        return []
    pattern = re.compile(rf"(?m)[ \t]*+(?:{_COMMENTS[format]}|$)\n?")
    lines: list[str] = []
    offset = 0
    while offset < len(text) and (found := pattern.match(text, offset)):
        lines += found[found.lastindex].split("\n") if found.lastindex else [""]
        offset = found.end()
    return lines


def _first_paragraph(lines: list[str]) -> str:
    """Return the first paragraph of prose as one line. Skip a mere name, and stop at what a program wrote."""
    lines = [line.strip(" \t*").removeprefix("> ") for line in lines]
    for paragraph in [list(group) for is_prose, group in groupby(lines, _is_prose) if is_prose]:
        if any(map(_FROM_A_PROGRAM.match, paragraph)):
            break
        story = " ".join(" ".join(paragraph).split())
        if len(story) > _MOST_CHARACTERS:
            return story[:_MOST_CHARACTERS].rsplit(" ", 1)[0] + " …"
        if sum(1 for word in story.split() if _WORD.search(word)) > 1 or re.search(CHINESE, story):
            return story
    return ""


def _is_prose(line: str) -> bool:
    """Return False for a blank line, a row of dashes, a setting, a heading such as "Objective", and algebra."""
    if not any(map(str.isalnum, line)) or _SETTING.match(line) or _HEADING.fullmatch(line):
        return False
    return not _DECLARATION.fullmatch(line) and bool(_SENTENCE.search(line) or not _ALGEBRA.search(line))
