"""ASCII stand-ins, for fonts and pipes that lack the symbols."""

import codecs
import unicodedata

_GREEK = ["Gamma", "Phi", "Psi", "phi", "psi", "nu", "chi", "omega", "sigma"]
_WORDS = dict(zip("ΓΦΨφψνχωσ", _GREEK, strict=True)) | {"ȳ": "y~", "Ḡ": "G~", "\u0304": "~"}
_WORDS |= {"∅": "{}", "≤": "<=", "≥": ">=", "→": "->", "←": "<-", "∈": "in", "\N{NO-BREAK SPACE}": "="}
_MARKS = dict(zip("·×′−–…✗★◀▶▸◆┃▮○●↻•↓↑▲▼━─│├└█░✓‹›", ".x'--~x*<>>#|_o@^ov^^v=-|+`#.v<>", strict=True))
_PICTURES = dict(zip("┌┐┘┤┏┓┛┗┴┹┺┬┳┻┼╌╎▒▪▌▐⋮«»", "+++++++++++++++.:%%##:<>", strict=True))
_TABLE = str.maketrans(_WORDS | _MARKS | _PICTURES)


def to_ascii(text: str) -> str:
    """Replace the program's own symbols by ASCII. Other characters, as in the user's names, are left alone."""
    return text if text.isascii() else text.translate(_TABLE)


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    """Return ASCII for the characters that a stream cannot encode, and the position at which encoding resumes."""
    assert isinstance(error, UnicodeEncodeError)
    text = unicodedata.normalize("NFC", to_ascii(error.object[error.start : error.end]))
    return text.encode("ascii", "backslashreplace").decode(), error.end


STAND_INS = "balasviz-stand-ins"  # Give this name to a stream as its `errors=` handler.
codecs.register_error(STAND_INS, _stand_in)
