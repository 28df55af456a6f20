"""Turn bytes into text: unpack gzip, choose the encoding, and normalise the line endings."""

import codecs
import gzip
import io
import re
import sys
import unicodedata
import zlib
from contextlib import suppress
from pathlib import Path

from balasviz.problem.errors import InputError
from balasviz.problem.limits import MAX_BYTES, check_size

_BYTE_ORDER_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
_BINARY = (
    "this file is not plain text or an .xlsx workbook, so balasviz cannot read it. Save the problem as "
    "plain text, CSV or .xlsx"
)
# PDF, old Office, PNG and RTF files start with these bytes.
_BINARY_STARTS = (b"%PDF", b"\xd0\xcf\x11\xe0", b"\x89PNG", b"{\\rtf")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\u00ad]")
_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000\x0b\x0c]")
_LINE_ENDS = re.compile("\r\r\n|\r\n?|[\x85\u2028\u2029]")


def read_bytes(path: Path) -> bytes:
    """Read a file, but at most one byte more than the limit on size, so that a later check can refuse it."""
    try:
        if not path.is_dir():
            with path.open("rb") as file:
                return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot read the file: {reason}", source=str(path)) from None
    raise InputError(
        "this is a folder, not a file. Give the name of a problem's file inside it", source=str(path)
    )


def read_standard_input() -> bytes:
    with suppress(OSError, ValueError):
        if sys.stdin is not None:
            return sys.stdin.buffer.read(MAX_BYTES + 1)
    raise InputError(
        "'-' means that the problem comes from standard input, but standard input cannot be read. Give a "
        "file's name in place of '-'"
    )


def gunzip(data: bytes) -> bytes:
    check_size(len(data))
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(
                "this file is compressed with gzip, but it is damaged or incomplete. Download or copy it "
                "again"
            ) from None
        check_size(len(data))
    return data


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """Return the decoded text, and a list that holds a notice if the encoding had to be guessed."""
    if data.startswith(_BINARY_STARTS):
        raise InputError(_BINARY)
    # UTF-8's byte-order mark overrides `encoding`. The editor writes it if `encoding` cannot hold the text.
    encoding = encoding if encoding and not data.startswith(codecs.BOM_UTF8) else _unicode_encoding(data)
    notices: list[str] = []
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(
            f"there is no text encoding called {encoding}. Give --encoding a name such as utf-8, cp1252 or "
            "cp1250"
        ) from None
    except UnicodeError as error:
        if encoding:
            raise InputError(
                f"the file cannot be read in the text encoding {encoding} ({error}). Save it as UTF-8, or "
                "name its encoding, as in --encoding cp1252"
            ) from None
        text, notices = _decode_code_page(data)
    if "\x00" in text:
        raise InputError(_BINARY)
    return tidy_text(text), notices


def tidy_text(text: str) -> str:
    """Normalise line endings, unusual spaces and accents, and remove invisible characters and a final Ctrl+Z."""
    text = _LINE_ENDS.sub("\n", text).rstrip("\x1a")
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _SPACES.sub(" ", _INVISIBLE.sub("", text)))


def _unicode_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark shows, or UTF-16 if every other byte is mostly 0, or else None."""
    for encoding, marks in _BYTE_ORDER_MARKS.items():
        if data.startswith(marks):
            return encoding
    head = data[:400]
    for zeros, others, encoding in (head[1::2], head[::2], "utf-16-le"), (head[::2], head[1::2], "utf-16-be"):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 8:
            return encoding
    return None


def _decode_code_page(data: bytes) -> tuple[str, list[str]]:
    if declared := re.match(rb"\\ENCODING=([\w-]+)", data):
        with suppress(LookupError, UnicodeError):
            return data.decode(declared[1].decode()), []
    notice = (
        "The file's text encoding is not UTF-8, so it is taken to be Windows-1252. If some letters look "
        "wrong, name the right encoding, as in --encoding cp1250."
    )
    return data.decode("cp1252", errors="replace"), [notice]
