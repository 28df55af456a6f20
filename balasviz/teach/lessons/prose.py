"""Turn a lesson's Markdown into styled lines, with the solver's figure in the place of each claim."""

import re
from collections.abc import Callable, Iterator
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token

from balasviz.scene.spans import Line, Span

Resolve = Callable[[str, str], str]  # This turns a link's target and text into the solver's figure.

_PARSER = MarkdownIt("commonmark", {"html": False})
_PRODUCT = re.compile(r"(?<=\w)\*(?=\w)")  # Markdown would read the stars of 3*x1 + 5*x2 as emphasis.
_STAR = "\ue000"  # This private character stands in for such a star while the text is parsed.


def render(markdown: str, resolve: Resolve, signs: str) -> list[Line]:
    """Return Markdown as styled lines. `resolve` gives the text for a link whose target starts with one of `signs`."""
    lines: list[Line] = []
    bullet, quote_depth, list_depth = "", 0, 0
    for token in _PARSER.parse(_PRODUCT.sub(_STAR, markdown)):
        if token.type == "list_item_open":
            bullet = f"{token.info}. " if token.info else "• "
        elif token.type.startswith("blockquote"):
            quote_depth += token.nesting
        elif token.type.endswith(("list_open", "list_close")):
            list_depth += token.nesting
            if not list_depth:
                lines.append([])
        elif token.type == "inline":
            lines.append([Span(bullet), *_inline(token, resolve, signs, "key" if quote_depth else "")])
            if not list_depth:
                lines.append([])
            bullet = ""
        elif token.type in ("fence", "code_block"):
            lines += [*([Span(text, "code")] for text in token.content.replace(_STAR, "*").splitlines()), []]
    return lines


def _inline(parent: Token, resolve: Resolve, signs: str, base_role: str) -> Iterator[Span]:
    """Yield the styled spans of one paragraph. `resolve` gives the text for a link whose target starts with a sign."""
    roles, claim, written = [base_role], "", ""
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
