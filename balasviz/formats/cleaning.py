"""Take the prose, the markup and the declarations out of a typed problem, so that only its algebra is parsed."""

import re
from typing import NamedTuple

from balasviz.formats import latex, prose
from balasviz.formats.declarations import Declaration, DeclarationFinder
from balasviz.formats.oversize import refuse_oversize
from balasviz.formats.remarks import Remark, without_remarks
from balasviz.formats.tokens import blank, without_comments

_PULP_HEADING = re.compile(r"(?m)^VARIABLES[ \t]*$(?=\s+.* (?:Integer|Continuous)[ \t]*$)")
_TYPED_COMMENT = re.compile(r"(?<!\S)[#%]+[ ]*(.+)")


class Cleaned(NamedTuple):
    """The parts of a typed problem. Every offset is a position in the original text."""

    algebra: str  # Only the objective's terms, the constraints and the sections are not blanked out.
    maximize: bool | None  # This is None if the text has no word such as "max".
    declarations: list[Declaration]
    incomplete: list[Declaration]  # These were only partly understood, and are still in `algebra`.
    remarks: list[Remark]
    titles_and_comments: list[Remark]
    head: str  # This is the start of the problem, with its declarations still in place.
    notices: list[str]


def clean(original: str, comment: str, fold_case: bool) -> Cleaned:
    """Split a typed problem into its parts.

    `comment` is the format's pattern for a comment. `fold_case` says whether names ignore letter case.
    """
    notices: list[str] = []
    remarks: list[Remark] = []
    text = latex.from_latex(original, remarks, notices) if latex.is_latex(original) else original
    text = without_comments(text, comment)
    refuse_oversize(text, fold_case)
    if "VARIABLES" in text:
        text = _PULP_HEADING.sub(blank, text)
    text = prose.with_english_subject_to(prose.without_list_marks(text, notices))

    finder = DeclarationFinder(text)
    declarations = finder.found
    rest = without_remarks(prose.one_constraint_per_line(finder.rest), remarks, notices)
    if rest != finder.rest:  # A declaration may end in a remark, so look again now that the remarks are gone.
        finder = DeclarationFinder(rest)
        declarations += finder.found
    remarks += [Remark(each.offset, each.label) for each in declarations if each.label]

    algebra, maximize = prose.without_heading(finder.rest, notices)
    prose.note_ambiguities(algebra, notices)
    title = finder.rest[: len(algebra) - len(algebra.lstrip())]
    unread = [Remark(line.start(), line[0]) for line in re.finditer(r"\S.*", title)]
    comments = _TYPED_COMMENT.finditer(original, 0, prose.HEAD_LENGTH)
    unread += [Remark(found.start(1), found[1]) for found in comments]
    return Cleaned(
        algebra=algebra,
        maximize=maximize,
        declarations=declarations,
        incomplete=finder.incomplete,
        remarks=remarks,
        titles_and_comments=unread,
        head=text[: prose.HEAD_LENGTH],
        notices=notices,
    )
