"""The functions that the commands share, for loading a problem, printing, and opening the app."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from balasviz.cli.flags import setting
from balasviz.engine.method import clash_error
from balasviz.engine.options import STAGES, Options
from balasviz.explain.ascii import to_ascii
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import InputError, printable

if TYPE_CHECKING:
    from balasviz.engine.run import Run
    from balasviz.formats.load import Source
    from balasviz.tui.app import BalasvizApp
    from balasviz.tui.recovering import Wanted

STOPPED = 3  # This exit code means that a limit or Ctrl-C stopped the work.


def load(problem: str, options: Options) -> "Source":
    from balasviz.formats.load import open_source

    return open_source(problem, options[STAGES], setting("encoding"), setting("sheet"))


def refuse_if_given(fresh: Mapping[str, object]) -> None:
    """Raise InputError if any option in `fresh` was given. They shape a generated problem, but the user named one."""
    for name, value in fresh.items():
        if value is not None and value is not False:
            why, remedy = (
                f"--{name} applies only to a random problem",
                f"Remove --{name}, or name no problem.",
            )
            raise clash_error(f"--{name}", "a problem that you name", why, remedy)


def load_or_generate(problem: str | None, options: Options, **fresh: int | None) -> "Source":
    """Load the named problem, or else generate one. `fresh` holds the seed, and perhaps `variables` and `rows`."""
    from balasviz.teach.generator import Shape, fresh_problem

    if problem:
        refuse_if_given(fresh)
        return load(problem, options)
    return fresh_problem(CATALOGUE, fresh["seed"], options, Shape(fresh.get("variables"), fresh.get("rows")))


def prepare_run(problem: str, given: dict[str, Any]) -> "Run":
    options = CATALOGUE.read(given)
    run = CATALOGUE.prepare(load(problem, options).problem, options)
    print_notes(*run.problem.notices, *run.notices)
    return run


def print_lines(lines: Iterable[str], err: bool = False) -> None:
    """Print the lines to standard output, or to standard error if `err`. With --ascii, convert their symbols."""
    stream = sys.stderr if err else sys.stdout
    ascii_only = setting("ascii")
    for line in lines:
        _output(stream.write, (to_ascii(line) if ascii_only else line) + "\n")
    _output(stream.flush)


def _output(write: Callable[..., object], *text: str) -> None:
    """Call a stream's `write` or `flush`. Raise BrokenPipeError for a closed pipe, and InputError for other faults."""
    try:
        write(*text)
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if isinstance(error, BrokenPipeError) or (error.errno == errno.EINVAL and sys.platform == "win32"):
            raise BrokenPipeError from None
        raise InputError(f"cannot write the output: {error.strerror}") from None


def use_utf8() -> None:
    """Switch standard output to UTF-8, whatever the locale, because other programs will read what is printed."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="strict")


def print_notes(*notices: str) -> None:
    print_lines((f"note: {printable(notice)}" for notice in notices), err=True)


def make_app(instead: str) -> "BalasvizApp":
    """Return the full-screen app. If there is no terminal, raise an InputError that ends with the advice `instead`."""
    if sys.stdin is None:
        raise InputError(
            f"standard input is closed, so balasviz cannot read the keys that you press. {instead}"
        )
    if sys.stdout.isatty() and not sys.stdin.isatty() and os.name == "posix":
        try:  # The problem came through a pipe, so take the keys from the terminal itself.
            os.dup2(os.open(os.ttyname(sys.stdout.fileno()), os.O_RDWR), 0)
        except OSError as error:
            raise InputError(f"cannot read keys from the terminal: {error.strerror}. {instead}") from None
    if not (sys.stdout.isatty() and sys.stdin.isatty()):
        raise InputError(
            f"this command is interactive, so it needs a terminal, and not a pipe or a file. {instead}"
        )
    from balasviz.tui.app import BalasvizApp

    is_light = setting("theme") == "light"
    return BalasvizApp(ascii=bool(setting("ascii")), light=is_light, motion=not setting("no-animation"))


def start_app(app: "BalasvizApp", opening: Callable[[], None], wanted: "Wanted") -> None:
    """Offer the `wanted` unsaved work, or else call `opening`. Once the app has ended, mention other unsaved work.

    That reminder is printed, because a pop-up message would cover a part of the first screen.
    """
    from balasviz.tui.recovering import reminders

    app.start(opening, wanted)
    print_notes(*reminders(wanted))
