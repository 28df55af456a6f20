"""The `balasviz` command."""

import gc
import io
import os
import sys
from typing import Any

import click

from balasviz import __version__
from balasviz.cli import homework, solving, teaching, writing
from balasviz.cli.flags import example, screen_options
from balasviz.cli.helping import Commands
from balasviz.cli.shared import STOPPED, make_app, say
from balasviz.explain.ascii import STAND_INS
from balasviz.problem.errors import InputError, printable


class _Commands(Commands):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            with ctx.scope(cleanup=False):
                say([f"error: {error}"], err=True)
            ctx.exit(2)
        except KeyboardInterrupt:
            say(["note: Stopped by Ctrl-C, before the work was finished."], err=True)
            ctx.exit(STOPPED)
        except BrokenPipeError:  # A reader such as `head` has all that it wants.
            sys.stdout = io.StringIO()
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            ctx.exit(0)
        except OSError as error:
            file = f" ({printable(str(error.filename))})" if error.filename else ""
            say([f"error: the operating system reported a fault: {error.strerror or error}{file}"], err=True)
            ctx.exit(2)


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    epilog=example("run first", "lesson staging"),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="balasviz", message="%(prog)s %(version)s")
@screen_options
@click.pass_context
def cli(context: click.Context) -> None:
    """Step through Balas's additive algorithm for 0-1 programs.

    With no command, open the home screen. PROBLEM is a path, a built-in example, or - for standard input.
    """
    if context.invoked_subcommand is None:
        make_app("`balasviz --help` lists the commands that print text.").start()


cli.add_by_purpose(
    {
        "Watch": [solving.run, solving.why, solving.compare, solving.cut, solving.examples],
        "Learn": [teaching.lesson, teaching.practice],
        "Do homework": [homework.hand, solving.solve, writing.trace],
        "Teach a class": [homework.worksheet, homework.mark, writing.export, writing.site],
    }
)


def main() -> None:
    if sys.stdout is None:
        sys.exit("error: standard output is closed")
    gc.set_threshold(20_000)  # imports and searches make many objects, and few cycles
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=STAND_INS)
    cli(prog_name="balasviz")
