"""Take the prose, the markup and the declarations out of a typed problem, so that only its algebra is parsed."""

import re

from balasviz.formats import latex, prose
from balasviz.formats.declarations import DeclarationFinder
from balasviz.formats.oversize import refuse_oversize
from balasviz.formats.remarks import Remark, without_remarks
from balasviz.formats.tokens import blank, without_comments

_PULP_HEADING = re.compile(r"(?m)^VARIABLES[ \t]*$(?=\s+.* (?:Integer|Continuous)[ \t]*$)")
_TYPED_COMMENT = re.compile(r"(?<!\S)[#%]+[ ]*(.+)")


class CleanedText:
    """The parts of a typed problem. Every offset in them is a position in the original text."""

    def __init__(self, original: str, comment: str, fold_case: bool) -> None:
        """Split the text. `comment` is the format's pattern for a comment. With `fold_case`, x and X are the same."""
        self.notices: list[str] = []
        self.remarks: list[Remark] = []  # These words were skipped, but may hide a variable's kind.
        is_latex = latex.is_latex(original)
        text = latex.from_latex(original, self.remarks, self.notices) if is_latex else original
        text = without_comments(text, comment)
        refuse_oversize(text, fold_case)
        if "VARIABLES" in text:
            text = _PULP_HEADING.sub(blank, text)
        text = prose.with_english_subject_to(prose.without_list_marks(text, self.notices))
        self.head = text[: prose.HEAD_LENGTH]  # This start of the problem still has its declarations.

        finder = DeclarationFinder(text)
        self.declarations = finder.found
        rest = without_remarks(prose.one_constraint_per_line(finder.rest), self.remarks, self.notices)
        if rest != finder.rest:  # A declaration may end in a remark, so look again without the remarks.
            finder = DeclarationFinder(rest)
            self.declarations += finder.found
        self.incomplete = finder.incomplete  # These were only partly understood, and stay in the text.
        self.remarks += [Remark(each.offset, each.label) for each in self.declarations if each.label]

        # In `algebra`, all but the objective's terms, the constraints and the sections is blanked out.
        self.algebra, self.maximize, title_end = prose.without_heading(finder.rest, self.notices)
        self.title = _title(original, text, title_end, is_latex)
        prose.note_ambiguities(self.algebra, self.notices)
        title = finder.rest[: len(self.algebra) - len(self.algebra.lstrip())]
        self.titles_and_comments = [Remark(line.start(), line[0]) for line in re.finditer(r"\S.*", title)]
        comments = _TYPED_COMMENT.finditer(original, 0, prose.HEAD_LENGTH)
        self.titles_and_comments += [Remark(found.start(1), found[1]) for found in comments]


def _title(original: str, cleaned: str, end: int, is_latex: bool) -> str:
    """Return the whole lines before `end`, with each comment blank. They are as typed, unless they are LaTeX."""
    lines = []
    for line in re.finditer(r"(.*)\n", original[:end]):
        kept = cleaned[line.start() : line.end(1)].strip()
        lines.append(line[1] if kept and not is_latex else kept)
    return "\n".join(lines)
