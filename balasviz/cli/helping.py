"""How --help is laid out: commands by what a person came to do, and options by their subject."""

import os
import shlex
from collections.abc import Mapping, Sequence
from typing import Any

import click

from balasviz.formats.examples import EXAMPLES
from balasviz.problem.errors import printable

METHOD, RARE, FILE, SCREEN = "The method", "The papers' rarer options", "Reading the file", "Display"
_OWN = "Options"
_SHOWS_ALL = "balasviz.help-all"


class SortedOption(click.Option):
    def __init__(self, *arguments: Any, section: str, **details: Any) -> None:
        super().__init__(*arguments, **details)
        self.section = section


def _show_all(context: click.Context, _: click.Parameter, is_given: bool) -> None:
    if is_given:
        context.meta[_SHOWS_ALL] = True
        click.echo(context.get_help())
        context.exit()


class Command(click.Command):
    def __init__(self, *arguments: Any, **details: Any) -> None:
        super().__init__(*arguments, **details)
        if self._section(RARE):
            self.params.append(
                click.Option(
                    ["--help-all"],
                    is_flag=True,
                    is_eager=True,
                    expose_value=False,
                    callback=_show_all,
                    help="Show the papers' rarer options too.",
                )
            )

    def _section(self, title: str) -> list[click.Parameter]:
        return [one for one in self.params if isinstance(one, SortedOption) and one.section == title]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        titles = [METHOD, RARE, FILE, SCREEN] if ctx.meta.get(_SHOWS_ALL) else [METHOD, FILE, SCREEN]
        own = [one for one in self.get_params(ctx) if type(one) is click.Option]
        for title, options in ({_OWN: own} | {title: self._section(title) for title in titles}).items():
            if lines := [line for option in options if (line := option.get_help_record(ctx))]:
                with formatter.section(title):
                    formatter.write_dl(lines, col_max=22)


class Commands(click.Group):
    purposes: Mapping[str, Sequence[click.Command]] = {}

    def add_by_purpose(self, purposes: Mapping[str, Sequence[click.Command]]) -> None:
        self.purposes = purposes
        for commands in purposes.values():
            for command in commands:
                self.add_command(command)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for purpose, commands in self.purposes.items():
            with formatter.section(purpose):
                formatter.write_dl(
                    [
                        (str(one.name).ljust(width), one.get_short_help_str(formatter.width))
                        for one in commands
                    ]
                )

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        word = args[0]
        if word not in self.commands and (word in EXAMPLES or os.path.isfile(word)):
            ctx.fail(f"a command must come first. Try: balasviz run {shlex.quote(printable(word))}")
        return super().resolve_command(ctx, args)
