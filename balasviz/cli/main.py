"""The `balasviz` command."""

import gc
import io
import os
import sys
from typing import Any

import click

from balasviz import __version__
from balasviz.cli import homework, solving, teaching, writing
from balasviz.cli.flags import screen_options
from balasviz.cli.help_layout import CommandGroup, examples_text
from balasviz.cli.shared import STOPPED, make_app, print_lines
from balasviz.explain.ascii import STAND_INS
from balasviz.problem.errors import InputError, printable

_COMMANDS = {
    "Watch": [solving.run, solving.why, solving.compare, solving.cut, solving.examples],
    "Learn": [teaching.lesson, teaching.practice],
    "Do homework": [homework.hand, solving.solve, writing.trace],
    "Teach a class": [homework.worksheet, homework.mark, writing.export, writing.site],
}


class _ErrorReportingGroup(CommandGroup):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            with ctx.scope(cleanup=False):  # Printing needs the context, to look up --ascii.
                print_lines([f"error: {error}"], err=True)
            ctx.exit(2)
        except KeyboardInterrupt:
            print_lines(["note: The command was stopped by Ctrl-C, before it had finished."], err=True)
            ctx.exit(STOPPED)
        except BrokenPipeError:  # A reader such as `head` has all that it wants.
            sys.stdout = io.StringIO()
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            ctx.exit(0)
        except OSError as error:
            file = f" ({printable(str(error.filename))})" if error.filename else ""
            fault = f"{error.strerror or error}{file}"
            print_lines(
                [f"error: the command could not finish. The operating system reported: {fault}"], err=True
            )
            ctx.exit(2)


@click.group(
    cls=_ErrorReportingGroup,
    purposes=_COMMANDS,
    invoke_without_command=True,
    epilog=examples_text("run first", "lesson staging"),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="balasviz", message="%(prog)s %(version)s")
@screen_options
@click.pass_context
def cli(context: click.Context) -> None:
    """Learn how implicit enumeration (Balas's additive algorithm) solves a problem whose variables are 0 or 1.

    With no command, balasviz opens a menu. Most commands take a PROBLEM, which can be the name of a file, the name
    of a built-in example, or - to read standard input. To learn more about a command, add --help after its name.
    """
    if context.invoked_subcommand is None:
        make_app("Run `balasviz --help` to see the commands, many of which only print text.").start()


def main() -> None:
    """Run the command line. Symbols that the output's encoding lacks are printed as ASCII stand-ins."""
    if sys.stdout is None:
        sys.exit(
            "error: standard output is closed, so nothing can be printed. Run the command with its output open."
        )
    gc.set_threshold(20_000)  # Imports and searches make many objects but few cycles, so collect rarely.
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=STAND_INS)
    cli(prog_name="balasviz")
