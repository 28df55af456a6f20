"""Find the headings, code blocks and comments of a lesson, with markdown-it."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token


def _comment(state: StateBlock, line: int, end_line: int, silent: bool) -> bool:
    """A block rule for a comment that starts a line. It is the only HTML that a lesson has."""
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


# Only ## starts a page: not a line with dashes under it. The text is parsed later, a page at a time.
_PARSER = MarkdownIt("commonmark", {"html": False}).disable(["inline", "lheading", "reference"])
_PARSER.block.ruler.before("fence", "comment", _comment, {"alt": ["paragraph", "blockquote", "list"]})


def blocks(text: str) -> list[tuple[Token, range]]:
    """Each with its lines, counted from 0. A heading's token holds its words. The text ends in a newline."""
    lines = re.sub(r"(?m)^ +<!--", "<!--", text).split("\n")  # a direction holds at any indentation
    tokens = _PARSER.parse("\n".join(lines))
    while tokens and _is_unclosed(tokens[-1]):  # it would swallow the pages after it, so it is only text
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
