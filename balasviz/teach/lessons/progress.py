"""Remember where a student is in each lesson. Trouble with the progress file never stops a lesson."""

import json
from pathlib import Path
from typing import Any

import platformdirs

from balasviz.formats.files import write_file
from balasviz.problem.errors import InputError

VERSION = 1


def data_folder() -> Path:
    return platformdirs.user_data_path("balasviz", appauthor=False)


class Progress:
    def __init__(self) -> None:
        self.path = data_folder() / "progress.json"
        self.trouble = ""
        self._writable = True
        self._lessons = self._read()

    def _read(self) -> dict[str, Any]:
        """Return each lesson's saved progress. Return {} if the file is missing, unreadable, too new or damaged."""
        try:
            stored = json.loads(self.path.read_bytes())
            if stored["version"] > VERSION:
                return self._stop_saving("that file was written by a newer version of balasviz")
            lessons: dict[str, Any] = stored["lessons"]
            if all(type(entry["page"]) is int and type(entry["done"]) is bool for entry in lessons.values()):
                return lessons
        except (FileNotFoundError, NotADirectoryError):
            return {}
        except OSError as error:
            return self._stop_saving(error.strerror or "that file cannot be read")
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            pass
        return self._move_damaged_file()

    def _stop_saving(self, why: str) -> dict[str, Any]:
        self._writable, self.trouble = (
            False,
            f"Your place in the lessons will not be saved to {self.path}: {why}.",
        )
        return {}

    def _move_damaged_file(self) -> dict[str, Any]:
        number = 1
        while (aside := self.path.with_name(f"progress.damaged-{number}.json")).exists():
            number += 1
        try:
            self.path.rename(aside)
        except OSError:
            return self._stop_saving("that file is damaged, and cannot be renamed")
        self.trouble = (
            "The file that records your place in the lessons was damaged, so every lesson starts again at page 1. "
            f"The damaged file is kept as {aside}."
        )
        return {}

    def page(self, lesson: str) -> int:
        """Return the page that the student has reached in the lesson, counted from 0."""
        return max(0, int(self._lessons.get(lesson, {}).get("page", 0)))

    def done(self, lesson: str) -> bool:
        return bool(self._lessons.get(lesson, {}).get("done"))

    def describe(self, lesson: str, pages: int) -> str | None:
        if self.done(lesson):
            return "done"
        page = min(self.page(lesson) + 1, pages)
        return f"page {page} of {pages}" if page > 1 else None

    def save(self, lesson: str, page: int, done: bool = False) -> None:
        """Record the student's page in the lesson, and write the file if possible. A finished lesson stays done."""
        if self._writable:
            self._lessons |= self._read()  # Another window may have saved since the last reading.
        self._lessons[lesson] = {"page": page, "done": done or self.done(lesson)}
        if not self._writable:
            return
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            text = json.dumps({"version": VERSION, "lessons": self._lessons}, indent=1)
            write_file(self.path, text, overwrite=True)
        except (OSError, InputError):
            self._stop_saving("balasviz cannot write to that folder")
