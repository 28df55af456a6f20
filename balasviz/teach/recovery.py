"""Keep recovery copies of work that is not saved, so that closing the terminal loses nothing.

Each copy is a text file of its own; docs/using.md gives the format. The window that writes a copy holds a lock on it.
The operating system releases that lock when the process ends, however it ends, and only then is the copy offered.
"""

import json
import uuid
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from balasviz.formats.files import write_file
from balasviz.problem.errors import InputError, fault_of
from balasviz.problem.numbers import Number
from balasviz.teach.lessons.progress import data_folder

VERSION = 1
Kind: TypeAlias = Literal["hand", "editor", "lesson", "practice"]
_FIRST_LINE = f"# balasviz recovery copy, format {VERSION}"
_END_OF_HEADER = "\n#\n"


class Work(NamedTuple):
    kind: Kind
    name: str  # The name of the problem, or of the lesson.
    text: str
    details: Mapping[str, Any] = {}  # What else is needed to carry on, as JSON values.

    @property
    def slot(self) -> tuple[str, object]:
        """Return the key of the work's recovery copy. A window has one copy for each kind and lesson page."""
        return self.kind, self.details.get("page")

    @property
    def was_left(self) -> bool:
        """Return whether this is practice that the user left on purpose."""
        return bool(self.details.get("left"))


# A screen reports this once its practice is finished, so that the copy is deleted and not kept for later.
FINISHED_PRACTICE = Work("practice", "", "")


def edited_work(
    name: str, text: str, path: Path | None, encoding: str | None, stages: Sequence[Number] | None
) -> Work:
    """Describe a problem's text that has been changed in the editor and not saved."""
    file = path and str(path.absolute())
    details = {"file": file, "encoding": encoding, "stages": list(map(str, stages or ()))}
    return Work("editor", name, text, details)


def recovery_folder() -> Path:
    return data_folder() / "recovery"


def as_text(work: Work) -> str:
    fields = {"kind": work.kind, "name": work.name, **work.details}
    header = [f"# {key}: {json.dumps(value, ensure_ascii=False)}" for key, value in fields.items()]
    return "\n".join([_FIRST_LINE, *header]) + _END_OF_HEADER + work.text


def read_work(path: Path) -> Work | None:
    """Read a recovery file. Return None if the file is damaged, or was written by a newer balasviz."""
    try:
        stored = path.read_bytes().decode("utf-8-sig", "replace").replace("\r\n", "\n")
        header, text = stored.split(_END_OF_HEADER, 1)
        first, *lines = header.split("\n")
        pairs = (line.removeprefix("# ").split(": ", 1) for line in lines)
        fields = {key: json.loads(value) for key, value in pairs}
        kind, name = fields.pop("kind"), fields.pop("name")
    except (OSError, ValueError, KeyError, RecursionError):
        return None
    is_valid = first == _FIRST_LINE and kind in get_args(Kind) and isinstance(name, str)
    return Work(kind, name, text, fields) if is_valid else None


class RecoveryCopy:
    """One recovery file, and the lock that shows whether a window is using it."""

    def __init__(self, path: Path, work: Work) -> None:
        from filelock import FileLock  # Most starts need no copy, so they do not wait for this import.

        self.path, self.work = path, work
        self._lock = FileLock(path.with_suffix(".lock"), timeout=0, thread_local=False)

    def claim(self) -> bool:
        """Take the lock. Return False if another window holds it."""
        try:
            self._lock.acquire()
        except TimeoutError:
            return False
        except (OSError, NotImplementedError):
            pass  # Some network drives have no locks. A copy without a lock is better than no copy.
        return True

    def write(self, work: Work) -> None:
        write_file(self.path, as_text(work).encode(errors="replace"), overwrite=True)
        self.work = work

    def release(self) -> None:
        self._lock.release(force=True)

    def delete(self) -> None:
        with suppress(OSError):
            self.path.unlink()
        self.release()
        with suppress(OSError):
            self.path.with_suffix(".lock").unlink()


class LeftBehind(NamedTuple):
    copy: RecoveryCopy
    written: datetime


def left_behind() -> tuple[list[LeftBehind], list[Path]]:
    """Return the copies that no open window is using, the newest first, and the files that cannot be read."""
    found, unreadable = [], []
    with suppress(OSError):
        for path in recovery_folder().glob("*.txt"):
            with suppress(FileNotFoundError):  # Its window may have deleted it just now.
                written = datetime.fromtimestamp(path.stat().st_mtime)
                if not (path.is_file() and (work := read_work(path))):
                    unreadable.append(path)
                elif (copy := RecoveryCopy(path, work)).claim():
                    copy.release()
                    found.append(LeftBehind(copy, written))
    return sorted(found, key=lambda one: one.written, reverse=True), unreadable


def _drop(copy: RecoveryCopy) -> None:
    """Delete the copy of work that the user has saved or left.

    Practice cannot be saved, and leaving it asks no question. So the latest practice that was left is kept.
    """
    if copy.work.kind != "practice":
        copy.delete()
        return
    for older, _ in left_behind()[0]:
        if older.work.was_left and older.claim():
            older.delete()
    with suppress(InputError):
        copy.write(copy.work._replace(details={**copy.work.details, "left": True}))
    copy.release()


class RecoveryKeeper:
    """Keep one window's recovery copies up to date. `trouble` says why that failed, if it did."""

    def __init__(self) -> None:
        self.trouble = ""
        self._copies: dict[object, RecoveryCopy] = {}
        self._missing: set[object] = set()

    def keep(self, works: list[Work]) -> None:
        """Write the works that have changed, and delete the copies of those that are saved or dropped."""
        current: dict[object, Work] = {work.slot: work for work in works}
        for slot, work in current.items():
            if work is FINISHED_PRACTICE:
                if slot in self._copies:
                    self._copies.pop(slot).delete()
            elif slot not in self._copies or self._copies[slot].work != work:
                self._write(slot, work)
        # Work is briefly absent while one screen hands it to the next, so wait for a second absence.
        missing = self._copies.keys() - current.keys()
        for slot in missing & self._missing:
            _drop(self._copies.pop(slot))
        self._missing = missing

    def _write(self, slot: object, work: Work) -> None:
        folder = recovery_folder()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if slot not in self._copies:
                name = f"{work.kind}-{datetime.now():%Y-%m-%d}-{uuid.uuid4().hex[:8]}.txt"
                # The copy has no text until it is written, so a first write that fails is tried again.
                self._copies[slot] = RecoveryCopy(folder / name, work._replace(text=""))
                self._copies[slot].claim()
            self._copies[slot].write(work)
        except (OSError, InputError) as error:
            cause = fault_of(error).cause if isinstance(error, InputError) else error.strerror
            self.trouble = (
                f"balasviz cannot keep a copy of your unsaved work in {folder} ({cause}). "
                "If the terminal closes, that work will be lost, so save it often."
            )

    def adopt(self, copy: RecoveryCopy) -> None:
        """Carry on in a copy that was left behind, and that this window has claimed."""
        if earlier := self._copies.get(copy.work.slot):
            _drop(earlier)
        self._copies[copy.work.slot] = copy
        self._missing.discard(copy.work.slot)

    def close(self, delete: bool) -> None:
        """Release all of the window's copies. With `delete`, delete them too, except the copy of a practice."""
        for copy in self._copies.values():
            if delete:
                _drop(copy)
            else:
                copy.release()
        self._copies.clear()
