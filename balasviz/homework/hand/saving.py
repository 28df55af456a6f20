"""Where a search by hand is saved, and whether that would replace something."""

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
    """A work file is saved where it came from. A problem file is never written to unasked."""

    def __init__(self, source: Source, text: str) -> None:
        self.path = source.path if source.work and not source.is_gzipped else None
        self.suggestion = f"{source.problem.name.removesuffix('.work')}.work.txt"
        self.saved_text = text
        self._last_seen = _contents(self.path) if self.path else None
        self._was_encoded = bool(source.encoding)

    def objection(self, path: Path) -> str:
        """What to ask before saving there, if anything."""
        if not os.path.exists(path):
            return ""
        if path != self.path:
            return f"{path} exists. Replace it?"
        return "" if _contents(path) == self._last_seen else f"{path} has changed on disk. Replace it?"

    def save(self, path: Path, text: str) -> None:
        # The mark says that it is UTF-8 now, even to a command that still has --encoding.
        encoding = "utf-8-sig" if self._was_encoded and not text.isascii() else "utf-8"
        write_file(path, text, overwrite=True, encoding=encoding)
        self.path, self.saved_text, self._last_seen = path, text, text.encode(encoding)
