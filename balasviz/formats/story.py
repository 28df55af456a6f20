"""Find a problem's story, which is the comment at the top of its file."""

import re

from balasviz.formats.detect import Format

_MOST_CHARACTERS = 600
_LINE_MARKS: dict[Format, tuple[str, ...]] = {
    "lp": ("#", "\\", "%", "//"),
    "lindo": ("#", "!"),
    "lpsolve": ("//", "#"),
    "opb": ("*",),
    "mps": ("*",),
    "table": ("#",),
}
_BLOCK_COMMENT = re.compile(r"\s*+/\*(.*?)\*/", re.DOTALL)
# These comments hold commands or settings for a program: LaTeX, an OPB header, and an example's options.
_NOT_A_STORY = re.compile(r"\\[A-Za-z\[(]|\W*(?:variable=|ENCODING=|SENSE:|Use --)")


def story_in(text: str, format: Format) -> str:
    """Return the first paragraph of the comment with which the text begins, or "" if it begins with none."""
    head = text[: 10 * _MOST_CHARACTERS].lstrip()
    if block := _BLOCK_COMMENT.match(head):
        lines = [line.strip(" \t*") for line in block[1].split("\n")]
    else:
        lines = []
        for line in map(str.strip, head.split("\n")):
            if not line.startswith(_LINE_MARKS.get(format, ())) or _NOT_A_STORY.match(line):
                break
            lines.append(line.lstrip("#\\%/!*").removesuffix("*\\").strip())

    # A line with no letter in it, such as a row of dashes, separates paragraphs just as a blank line does.
    lines = [line if any(map(str.isalpha, line)) else "" for line in lines]
    story = " ".join("\n".join(lines).strip().partition("\n\n")[0].split())
    if len(story) > _MOST_CHARACTERS:
        return story[:_MOST_CHARACTERS].rpartition(" ")[0] + " …"
    return story
