"""Split an algebraic format into tokens. Cleaning keeps every character's offset, so that errors can point to it."""

import re
from collections import deque
from collections.abc import Iterator
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, Place
from balasviz.problem.model import Relation

LOOKALIKES = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑‒﹣－", "-"),
        **dict.fromkeys("×·⋅∙•∗", "*"),
        **dict.fromkeys("⩽≦", "≤"),
        **dict.fromkeys("⩾≧", "≥"),
        **dict(zip("₀₁₂₃₄₅₆₇₈₉ᵢⱼ⁄∕＋＝", "0123456789ij//+=", strict=True)),
        # Letters that are copied from a PDF are often Unicode's mathematical italics or bold.
        **{chr(0x1D400 + k): (ascii_uppercase + ascii_lowercase)[k % 52] for k in range(52 * 3)},
        "ℎ": "h",
        **dict(zip("０１２３４５６７８９．，、；：（）｛｝＜＞。", "0123456789.,,;:(){}<>.", strict=True)),
    }
)
RELATIONS: dict[str, Relation] = {"=": "=", "==": "="}
RELATIONS |= dict.fromkeys(["<=", "=<", "<", "≤"], "<=")
RELATIONS |= dict.fromkeys([">=", "=>", ">", "≥"], ">=")
RELATION = r"[<>]=?|=[<>=]?|[≤≥]"
STRICT_NOTICE = (
    "The signs < and > are read as ≤ and ≥, so they are not strict. For example, x < 3 allows x = 3. "
    "To forbid x = 3 for an integer x, you would write x <= 2."
)

FRACTIONS = {"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4"}
_LETTER = r"[^\s\x00-\x40\[-^`{-\xa9\xab-\xb4\xb6-\xb9\xbb-\xbf÷\u2000-\u2bff]"
_INDEX = r"\([^\s()+*<>=]*\)|\[[^\s\[\]]*\]|\[[^\n\[\]+*<>=^]*\]|\{[^\s{}]*\}"
NAME = rf"(?:{_LETTER}|[\"$%&?@])(?:{_LETTER}++|[0-9!\"#$%&/.?@'’′~|]++|{_INDEX})*+"
QUOTED = r"`(?:[^`\n]|``)++`"
BLOCK_COMMENT = r"\\\*(?:[^\\]|\\(?!\*))*?\*\\"  # In the LP format, \* this is a comment *\.
NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
_TOKEN = re.compile(
    rf"(\s*+)(?:(?P<number>{NUMBER}|[½⅓⅔¼¾])|(?P<name>{NAME})|(?P<quoted>{QUOTED})"
    rf"|(?P<relation>{RELATION})|(?P<symbol>->|\S))"
)


def read_relation(text: str, draft: Draft) -> Relation:
    if text in ("<", ">"):
        draft.notice(STRICT_NOTICE)
    return RELATIONS[text]


class Token(NamedTuple):
    """A piece of a problem's text. `kind` is "number", "name", "quoted", "relation", "end" or the symbol itself."""

    kind: str
    text: str
    offset: int
    starts_line: bool

    @property
    def is_name(self) -> bool:
        return self.kind in ("name", "quoted")

    @property
    def word(self) -> str:
        return self.text.lower() if self.kind == "name" else ""


def blank(found: re.Match[str]) -> str:
    return "\n".join(" " * len(line) for line in found[0].split("\n"))


def padded(text: str, found: re.Match[str]) -> str:
    """Pad `text` with spaces to the length of the match that it replaces, so that later offsets do not change."""
    return text.ljust(len(found[0]))


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def quote(text: str) -> str:
    words = " ".join(text.split())
    return f"'{words[:57]}…'" if len(words) > 60 else f"'{words}'"


def times_used(word: str, text: str) -> int:
    """Count the places where `word` stands as a whole word, or directly after its coefficient."""
    return len(re.findall(rf"(?<![^\W\d]){re.escape(word)}(?!\w)", text))


def is_term(word: str, text: str) -> bool:
    """Return whether `word` is added or subtracted anywhere in `text`, which shows that it is a variable."""
    word = rf"(?<![^\W\d]){re.escape(word)}(?!\w)"
    added, subtracted = rf"\+[0-9./* ]*+{word}", rf"-[0-9./* ]*+{word} *[<>=≤≥]"
    return bool(re.search(rf"{added}|{subtracted}|{word} *(?:\+|-[ 0-9])", text))


def without_comments(text: str, comment: str) -> str:
    """Blank out each match of the pattern `comment` outside a `quoted name`, and replace look-alike characters."""
    cleaned = text if text.isascii() else text.translate(LOOKALIKES)
    if "`" not in cleaned:
        return re.sub(f"(?m){comment}", blank, cleaned)
    return re.sub(f"(?m)({QUOTED})|{comment}", lambda found: found[1] or blank(found), cleaned)


class Tokens:
    """A lazy stream of the tokens of `cleaned`. `now` is the next to be taken. Errors quote the text `original`."""

    def __init__(self, original: str, cleaned: str) -> None:
        self._original, self.cleaned = original, cleaned
        # The line that `place` found last is cached as (its number, its offset, its text).
        self._line = (1, 0, original.partition("\n")[0])
        self._ahead: deque[Token] = deque()
        self.jump(0)

    def jump(self, offset: int) -> None:
        self._ahead.clear()
        self._stream = self._scan(offset)
        self.now = next(self._stream)

    def _scan(self, offset: int) -> Iterator[Token]:
        """Yield the tokens from `offset` on, and then yield "end" tokens for ever."""
        while found := _TOKEN.match(self.cleaned, offset):
            kind = found.lastgroup or ""
            value = found[kind]
            if kind == "quoted":
                value = value[1:-1].replace("``", "`")
            value = FRACTIONS.get(value, value) if kind == "number" else value
            starts_line = offset == 0 or "\n" in found[1]
            yield Token(value if kind == "symbol" else kind, value, found.end(1), starts_line)
            offset = found.end()
        while True:
            yield Token("end", "", offset, True)

    def take(self) -> Token:
        token = self.now
        self.now = self._ahead.popleft() if self._ahead else next(self._stream)
        return token

    def peek(self, distance: int = 1) -> Token:
        while len(self._ahead) < distance:
            self._ahead.append(next(self._stream))
        return self._ahead[distance - 1]

    def skip(self, *kinds: str) -> bool:
        found = self.now.kind in kinds
        if found:
            self.take()
        return found

    def rest_of_line(self) -> str:
        return self.cleaned[self.now.offset : self.now.offset + 2000].partition("\n")[0]

    def starts_original_line(self, token: Token) -> bool:
        """Return whether the token is the first on its line in the original text, where nothing is blanked out."""
        place = self.place(token.offset)
        return not place.text[: place.column - 1].strip()

    def place(self, offset: int) -> Place:
        """Return the line and column of `offset` in the original text. Lines are counted from the last one found."""
        number, start, text = self._line
        if not start <= offset <= start + len(text):
            count = self._original.count
            number += count("\n", start, offset) - count("\n", offset, start)
            start = self._original.rfind("\n", 0, offset) + 1
            end = self._original.find("\n", offset)
            text = self._original[start : end if end >= 0 else None]
            self._line = (number, start, text)
        return Place(number, offset - start + 1, text)

    def error(self, cause: str, token: Token | None = None) -> InputError:
        return InputError(cause, self.place((token or self.now).offset))

    def expected(self, what: str, advice: str = "") -> InputError:
        """Return the error that `what` should stand at the current token. `advice` says how to correct the text."""
        found = "the end of the text" if self.now.kind == "end" else f"'{self.now.text[:40]}'"
        return self.error(f"expected {what}, but found {found}" + (f". {advice}" if advice else ""))
