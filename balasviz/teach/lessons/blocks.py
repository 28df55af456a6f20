"""Find the headings, code blocks and comments of a lesson, with markdown-it."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token


def _comment(state: StateBlock, line: int, end_line: int, silent: bool) -> bool:
    """Parse an HTML comment that starts a line, as a markdown-it block rule. A lesson has no other HTML.

    Return whether a comment starts at `line`. With `silent`, markdown-it only asks, and no token is added.
    """
    start = state.bMarks[line] + state.tShift[line]
    starts_line = start == 0 or state.src[start - 1] == "\n"
    end = state.src.find("-->", start + 4) if starts_line and state.src.startswith("<!--", start) else -1
    if end < 0:
        return False
    if not silent:
        token = state.push("comment", "", 0)
        state.line = line + state.src.count("\n", start, end) + 1
        token.map = [line, state.line]
    return True


# A line with dashes under it is no heading: only ## starts a page. The text is parsed later, a page at a time.
_PARSER = MarkdownIt("commonmark", {"html": False}).disable(["inline", "lheading", "reference"])
_PARSER.block.ruler.before("fence", "comment", _comment, {"alt": ["paragraph", "blockquote", "list"]})


def blocks(text: str) -> list[tuple[Token, range]]:
    """Return each top-level heading, code block and comment, with the range of its lines, counted from 0.

    The token of a heading holds the heading's words. `text` must end in a newline.
    """
    lines = re.sub(r"(?m)^ +<!--", "<!--", text).split("\n")  # A direction may be indented.
    tokens = _PARSER.parse("\n".join(lines))
    while tokens and _is_unclosed(tokens[-1]):  # It would hide the later pages, so treat it as text.
        lines[_lines(tokens[-1]).start] = ""
        tokens = _PARSER.parse("\n".join(lines))
    found = []
    for k, token in enumerate(tokens):
        if token.level == 0 and token.type == "heading_open" and token.tag in ("h1", "h2", "h3"):
            found.append((token.copy(content=tokens[k + 1].content), _lines(token)))
        elif token.level == 0 and token.type in ("fence", "comment"):
            found.append((token, _lines(token)))
    return found


def _lines(token: Token) -> range:
    assert token.map
    return range(*token.map)


def _is_unclosed(token: Token) -> bool:
    return token.type == "fence" and len(_lines(token)) < token.content.count("\n") + 2
