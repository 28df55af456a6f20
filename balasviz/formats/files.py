"""Write files so that each is either written completely or left unchanged."""

import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from balasviz.problem.errors import InputError

_EXISTS = "this file already exists. Choose another name, or use --force to replace the file"


@contextmanager
def _reporting(failure: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{failure}: {error.strerror}", source=str(path)) from None


def _target(path: Path, overwrite: bool) -> Path:
    """Return the file that a write to `path` replaces, following links. Raise an error if it must not be replaced."""
    if path.is_dir():
        raise InputError("this is a folder, not a file. Give the name of a file to write", source=str(path))
    if path.exists() and not overwrite:
        raise InputError(_EXISTS, source=str(path))
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise InputError(
            "this is a device or a pipe, not an ordinary file. Choose another name", source=str(path)
        )
    # A rename would replace a read-only file, so check first. Root may write anything, so check the mode too.
    if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
        raise InputError("the file is read-only. Choose another name, or make it writable", source=str(path))
    return target


def check_writable(path: Path, overwrite: bool = False) -> None:
    """Raise the error that `write_file` would raise, so that no long work is done in vain."""
    with _reporting("cannot write the file", path):
        tempfile.TemporaryFile(dir=_target(path, overwrite).parent).close()


def check_folder_writable(folder: Path) -> None:
    """Raise an error if `folder` can be neither written to nor made. Nothing is made yet."""
    nearest = next(path for path in (folder.absolute(), *folder.absolute().parents) if os.path.lexists(path))
    with _reporting("cannot make the folder", folder):
        tempfile.TemporaryFile(dir=nearest).close()


def write_file(path: Path, text: str | bytes, overwrite: bool = False, encoding: str = "utf-8") -> None:
    """Write a temporary file and rename it to `path`, so that a failure never leaves half a file."""
    with ExitStack() as cleanup, _reporting("cannot write the file", path):
        target = _target(path, overwrite)
        with (temporary := target.with_name(f".{uuid.uuid4().hex}.tmp")).open("xb") as file:
            cleanup.callback(temporary.unlink, missing_ok=True)
            file.write(text.encode(encoding) if isinstance(text, str) else text)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)


def write_folder(folder: Path, files: Mapping[Path, str], overwrite: bool = False) -> None:
    with _reporting("cannot make the folder", folder):
        for name in files:
            if (folder / name).exists() and not overwrite:
                raise InputError(_EXISTS, source=str(folder / name))
        for inner in {name.parent for name in files}:
            (folder / inner).mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        write_file(folder / name, text, overwrite)
