"""Lay out --help, with the commands grouped by their purpose and the options grouped by their subject."""

import os
import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

import click

from balasviz.formats.examples import EXAMPLES
from balasviz.problem.errors import printable

METHOD, RARE, FILE, SCREEN = "The method", "Advanced options", "Reading the file", "Display"
_SHOWS_ALL = "balasviz.help-all"


class SectionOption(click.Option):
    """An option that --help lists under the heading `section`, with a line for each of the `described` choices."""

    def __init__(
        self, *arguments: Any, section: str, described: Mapping[str, str] = {}, **details: Any
    ) -> None:
        super().__init__(*arguments, **details)
        self.section, self.described = section, described


def _help_lines(option: click.Parameter, context: click.Context) -> Iterator[tuple[str, str]]:
    """Yield the option's flag with its help, and then each of its choices with its description."""
    if line := option.get_help_record(context):
        yield line
    if isinstance(option, SectionOption):
        yield from ((f"    {choice}", description) for choice, description in option.described.items())


def _show_full_help(context: click.Context, _: click.Parameter, is_given: bool) -> None:
    if is_given:
        context.meta[_SHOWS_ALL] = True
        click.echo(context.get_help())
        context.exit()


class _Command(click.Command):
    def __init__(self, *arguments: Any, **details: Any) -> None:
        """Make the command, and give it --help-all if it has rare options, which --help hides."""
        super().__init__(*arguments, **details)
        if self._options_in(RARE):
            help = "Show this help with the advanced options too."
            click.help_option("--help-all", callback=_show_full_help, help=help)(self)

    def _options_in(self, section: str) -> list[click.Parameter]:
        return [p for p in self.params if isinstance(p, SectionOption) and p.section == section]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        titles = [METHOD, RARE, FILE, SCREEN] if ctx.meta.get(_SHOWS_ALL) else [METHOD, FILE, SCREEN]
        own = [param for param in self.get_params(ctx) if type(param) is click.Option]
        for title in "Options", *titles:
            options = own if title == "Options" else self._options_in(title)
            if lines := [line for option in options for line in _help_lines(option, ctx)]:
                with formatter.section(title):
                    formatter.write_dl(lines, col_max=22)


def examples_text(*examples: str) -> str:
    """Return the examples that end a command's --help. The mark \\b stops click from joining their lines."""
    return "\b\nExample:\n" + "\n".join(f"  balasviz {example}" for example in examples)


def command(*examples: str) -> Callable[[Callable[..., None]], click.Command]:
    """Return a decorator that makes a function into a command, whose --help ends with these example command lines."""
    return click.command(cls=_Command, epilog=examples_text(*examples))


class CommandGroup(click.Group):
    def __init__(self, purposes: Mapping[str, Sequence[click.Command]], **details: Any) -> None:
        """Take the commands. Each key of `purposes` is the heading under which --help lists its commands."""
        super().__init__(commands=list(chain(*purposes.values())), **details)
        self.purposes = purposes

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for purpose, commands in self.purposes.items():
            lines = [(str(c.name).ljust(width), c.get_short_help_str(formatter.width)) for c in commands]
            with formatter.section(purpose):
                formatter.write_dl(lines)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        word = args[0]
        if word not in self.commands and (word in EXAMPLES or os.path.isfile(word)):
            ctx.fail(
                f"write a command before the problem's name, as in: balasviz run {shlex.quote(printable(word))}"
            )
        return super().resolve_command(ctx, args)
