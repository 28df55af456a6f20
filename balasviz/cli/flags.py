"""The flags that several commands take."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from balasviz.cli.helping import FILE, METHOD, RARE, SCREEN, SortedOption
from balasviz.methods import CATALOGUE

F = TypeVar("F", bound=Callable[..., Any])


def setting(name: str) -> Any:
    return click.get_current_context().meta.get(f"balasviz.{name}")


def _setting(name: str, section: str, **details: Any) -> Callable[[F], F]:
    """An option that may come before or after the command's name."""

    def keep(context: click.Context, _: click.Parameter, value: object) -> None:
        if value:
            context.meta[f"balasviz.{name}"] = value

    return click.option(
        f"--{name}", cls=SortedOption, section=section, expose_value=False, callback=keep, **details
    )


def ascii_option(command: F) -> F:
    decorate: Callable[[F], F] = _setting("ascii", SCREEN, is_flag=True, help="Spell the symbols in ASCII.")
    return decorate(command)


def screen_options(command: F) -> F:
    command = _setting("no-animation", SCREEN, is_flag=True, help="Switch the animations off.")(command)
    command = _setting("theme", SCREEN, type=click.Choice(["dark", "light"]), help="Default: dark.")(command)
    return ascii_option(command)


def run_options(command: F) -> F:
    for option in reversed(CATALOGUE.options().values()):
        details: dict[str, Any] = {"metavar": option.metavar} if option.read else {"is_flag": True}
        section = RARE if option.is_rare else METHOD
        command = click.option(option.flag, cls=SortedOption, section=section, help=option.help, **details)(
            command
        )
    return command


def encoding_option(command: F) -> F:
    command = _setting("encoding", FILE, metavar="NAME", help="The file's encoding, such as cp1250.")(command)
    return command


def file_options(command: F) -> F:
    help = "The sheet of a workbook that holds several models."
    command = _setting("sheet", FILE, metavar="NAME", help=help)(encoding_option(command))
    return command


def problem_options(command: F) -> F:
    return run_options(file_options(command))


def output_option(metavar: str, help: str) -> Callable[[F], F]:
    path = click.Path(path_type=Path)
    return click.option("-o", "--output", type=path, required=True, metavar=metavar, help=help)


force_option = click.option("--force", is_flag=True, help="Replace files that exist.")
seed_option = click.option(
    "--seed",
    type=click.IntRange(min=0),
    metavar="N",
    help="Which fresh problem. The same seed gives the same one everywhere.",
)


def size_options(command: F) -> F:
    rows = "Of a fresh problem. Default: 2 or 3, as suits the method."
    command = click.option("--rows", type=click.IntRange(1, 8), metavar="M", help=rows)(command)
    variables = "Of a fresh problem. Default: 5, or 4 with stages."
    command = click.option("--variables", type=click.IntRange(3, 12), metavar="N", help=variables)(command)
    return command


def example(*commands: str) -> str:
    return "\b\nExample:\n" + "\n".join(f"  balasviz {command}" for command in commands)
