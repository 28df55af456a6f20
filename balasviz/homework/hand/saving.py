"""Save a search by hand, and notice if that would replace other work."""

import os
from pathlib import Path

from balasviz.formats.decode import read_bytes
from balasviz.formats.files import write_file
from balasviz.formats.load import Source
from balasviz.problem.errors import InputError


def _contents(path: Path) -> bytes | None:
    try:
        return read_bytes(path) if os.path.isfile(path) else None
    except InputError:
        return None


class WorkFile:
    """The file for a student's work. Work is saved where it came from, but never over a plain problem file unasked."""

    def __init__(self, source: Source, text: str) -> None:
        self.path = source.path if source.work and not source.is_gzipped else None
        self.suggestion = f"{source.problem.name.removesuffix('.work')}.work.txt"
        self.saved_text = text
        self._last_seen = _contents(self.path) if self.path else None
        self._was_encoded = bool(source.encoding)

    def overwrite_question(self, path: Path) -> str:
        """Return the question to ask before saving to `path`, or "" if saving there would lose nothing."""
        if not os.path.exists(path):
            return ""
        if path != self.path:
            return f"The file {path} already exists. Replace it?"
        if _contents(path) == self._last_seen:
            return ""
        return f"The file {path} has changed on disk since you last opened or saved it. Replace it?"

    def save(self, path: Path, text: str) -> None:
        # A byte order mark shows that the file is now UTF-8, even to a command that is still given --encoding.
        encoding = "utf-8-sig" if self._was_encoded and not text.isascii() else "utf-8"
        write_file(path, text, overwrite=True, encoding=encoding)
        self.path, self.saved_text, self._last_seen = path, text, text.encode(encoding)
