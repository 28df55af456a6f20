"""A lesson's Markdown into styled lines, with the solver's figure in the place of each claim."""

import re
from collections.abc import Callable, Iterator
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token

from balasviz.scene.spans import Line, Span

Resolve = Callable[[str, str], str]  # (the claim, the figure as written) → the solver's figure

_PARSER = MarkdownIt("commonmark", {"html": False})
_PRODUCT = re.compile(r"(?<=\w)\*(?=\w)")  # Markdown would eat the stars of 3*x1 + 5*x2
_STAR = "\ue000"


def render(markdown: str, resolve: Resolve, signs: str) -> list[Line]:
    """A link is a claim if its target starts with one of the `signs`."""
    lines: list[Line] = []
    bullet, quoted, listed = "", 0, 0
    for token in _PARSER.parse(_PRODUCT.sub(_STAR, markdown)):
        if token.type == "list_item_open":
            bullet = f"{token.info}. " if token.info else "• "
        elif token.type.startswith("blockquote"):
            quoted += token.nesting
        elif token.type.endswith(("list_open", "list_close")):
            listed += token.nesting
            if not listed:
                lines.append([])
        elif token.type == "inline":
            lines.append([Span(bullet), *_inline(token, resolve, signs, "key" if quoted else "")])
            if not listed:
                lines.append([])
            bullet = ""
        elif token.type in ("fence", "code_block"):
            lines += [*([Span(text, "code")] for text in token.content.replace(_STAR, "*").splitlines()), []]
    return lines


def _inline(parent: Token, resolve: Resolve, signs: str, base: str) -> Iterator[Span]:
    roles, claim, written = [base], "", ""
    for token in parent.children or ():
        text = " " if token.type.endswith("break") else token.content.replace(_STAR, "*")
        if token.type == "link_open":
            target = unquote(str(token.attrGet("href")))
            claim, written = target if target[1:] and target[0] in signs else "", ""
        elif token.type == "link_close" and claim:
            yield Span(resolve(claim, written), " ".join(roles))
            claim = ""
        elif claim:
            written += text
        elif token.type in ("strong_open", "em_open"):
            roles.append("strong" if token.type == "strong_open" else "italic")
        elif token.type in ("strong_close", "em_close"):
            roles.pop()
        else:
            yield Span(text, " ".join([*roles, "code"] if token.type == "code_inline" else roles))
