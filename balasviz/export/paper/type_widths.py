"""How wide a text is on a slide. Slides are laid out before LaTeX runs, so that no picture ever has to shrink."""

import unicodedata
from functools import lru_cache

from balasviz.export import escaping

SMALLEST_TYPE = 8  # This is in points.
_MOST_KERNING = 40  # LaTeX may move the letter after an r to the right by this much.
_MILLIMETRES_IN_A_POINT = 25.4 / 72.27

# These are the widths of Helvetica's characters, in thousandths of the type size.
_REGULAR = {
    222: "'ijl",
    260: "|",
    278: " !,./:;I[\\]ft",
    333: "()`r",
    334: "{}",
    355: '"',
    389: "*",
    469: "^",
    500: "Jcksvxyz",
    556: "#$0123456789?L_abdeghnopqu",
    584: "+<=>~",
    611: "FTZ",
    667: "&ABEKPSVXY",
    722: "CDHNRUw",
    778: "GOQ",
    833: "Mm",
    889: "%",
    944: "W",
    1015: "@",
}
_BOLD = {
    278: " ',./I\\ijl",
    280: "|",
    333: "!():;[]`ft",
    389: "*r{}",
    474: '"',
    500: "z",
    556: "#$0123456789J_aceksvxy",
    584: "+<=>^~",
    611: "?FLTZbdghnopqu",
    667: "EPSVXY",
    722: "&ABCDHKNRU",
    778: "GOQw",
    833: "M",
    889: "%m",
    944: "W",
    975: "@",
}
# LaTeX takes these symbols from other fonts. The widths are rounded up, and any other symbol gets the widest.
_SYMBOLS = {278: "\N{NO-BREAK SPACE}", 350: "·′▮’", 660: "∅•○↓ȳ▪", 900: "✗★●▶✓", 960: "-−≤≥×"}
_WIDEST, _MOST_FOR_AN_ACCENT = 1400, 60


def _by_character(widths: dict[int, str]) -> dict[str, int]:
    return {char: width for width, chars in (*widths.items(), *_SYMBOLS.items()) for char in chars}


_WIDTHS = {False: _by_character(_REGULAR), True: _by_character(_BOLD)}


def _character_width(char: str, is_bold: bool) -> int:
    widths = _WIDTHS[is_bold]
    if char in widths:
        return widths[char]
    if "U+" in escaping.latex(char):  # pdflatex cannot print this character, so its code point is printed.
        return sum(widths[one] for one in f"[U+{ord(char):04X}]")
    return widths.get(unicodedata.normalize("NFD", char)[0], _WIDEST) + _MOST_FOR_AN_ACCENT


@lru_cache(maxsize=4096)
def text_width(text: str, is_bold: bool = False) -> float:
    """Return the width of the text in millimetres, in the smallest type. It may be a little too large."""
    text = text.replace("\N{COMBINING MACRON}", "′").replace("  ", "@")  # Two spaces become one wide space.
    thousandths = sum(_character_width(char, is_bold) for char in text) + _MOST_KERNING * text.count("r")
    return thousandths / 1000 * SMALLEST_TYPE * _MILLIMETRES_IN_A_POINT
