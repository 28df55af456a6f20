"""What the commands share: loading a problem, printing, and opening the app."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from balasviz.cli.flags import setting
from balasviz.engine.options import STAGES, Options
from balasviz.explain.ascii import to_ascii
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError, printable

if TYPE_CHECKING:
    from balasviz.engine.run import Run
    from balasviz.formats.load import Source
    from balasviz.tui.app import BalasvizApp

STOPPED = 3


def load(problem: str, options: Options) -> "Source":
    from balasviz.formats.load import open_source

    return open_source(problem, options[STAGES], setting("encoding"), setting("sheet"))


def refuse_with_a_problem(fresh: Mapping[str, object]) -> None:
    for name, value in fresh.items():
        if value is not None and value is not False:
            raise InputError(f"--{name} does not go with a PROBLEM: it is for a fresh one")


def given_or_fresh(problem: str | None, options: Options, **fresh: int | None) -> "Source":
    """`fresh` holds the seed, and maybe the size."""
    from balasviz.teach.generator import Shape, fresh_problem

    if problem:
        refuse_with_a_problem(fresh)
        return load(problem, options)
    return fresh_problem(CATALOGUE, fresh["seed"], options, Shape(fresh.get("variables"), fresh.get("rows")))


def prepare(problem: str, given: dict[str, Any]) -> "Run":
    """Load the problem, and print the notices."""
    options = CATALOGUE.read(given)
    run = CATALOGUE.prepare(load(problem, options).problem, options)
    remark(*run.problem.notices, *run.notices)
    return run


def say(lines: Iterable[str], err: bool = False) -> None:
    stream, plain = sys.stderr if err else sys.stdout, setting("ascii")
    for line in lines:
        _output(stream.write, (to_ascii(line) if plain else line) + "\n")
    _output(stream.flush)


def _output(write: Callable[..., object], *text: str) -> None:
    """Tell a fault in writing the output from a fault in making it."""
    try:
        write(*text)
    except BrokenPipeError:
        raise
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if error.errno == errno.EINVAL and sys.platform == "win32":
            raise BrokenPipeError from None
        raise InputError(f"cannot write the output: {error.strerror}") from None


def write_utf8() -> None:
    """For a file format on standard output. Other programs will read it, so the locale has no say."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="strict")


def remark(*notices: str) -> None:
    say((f"note: {printable(notice)}" for notice in notices), err=True)


def step_range(text: str | None) -> tuple[int | None, int | None]:
    if text is None:
        return None, None
    first, dash, last = text.partition("-")
    if (
        not all(part.isascii() and part.isdigit() and len(part) < 19 for part in (first or "0", last or "0"))
        or not (first or last)
        or (first and last and int(first) > int(last))
    ):
        raise InputError(f"--steps: expected a range such as 10-40, found '{text}'")
    return int(first or 0), int(last) if last else None if dash else int(first)


def make_app(instead: str) -> "BalasvizApp":
    """`instead` says what to use where there is no terminal."""
    if sys.stdin is None:
        raise InputError(f"standard input is closed, so no key can be read. {instead}")
    if sys.stdout.isatty() and not sys.stdin.isatty() and os.name == "posix":
        try:  # the problem came through a pipe, so take the keys from the terminal itself
            os.dup2(os.open(os.ttyname(sys.stdout.fileno()), os.O_RDWR), 0)
        except OSError as error:
            raise InputError(f"cannot read keys from the terminal: {error.strerror}. {instead}") from None
    if not (sys.stdout.isatty() and sys.stdin.isatty()):
        raise InputError(f"this needs a terminal. {instead}")
    from balasviz.tui.app import BalasvizApp

    return BalasvizApp(
        ascii=bool(setting("ascii")), light=setting("theme") == "light", motion=not setting("no-animation")
    )
