"""The options that several commands take. Each is a decorator for a command's function."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import click

from balasviz.cli.help_layout import FILE, METHOD, RARE, SCREEN, SectionOption
from balasviz.engine.options import Option
from balasviz.methods import CATALOGUE

Decorator: TypeAlias = Callable[[Any], Any]


def setting(name: str) -> Any:
    """Return the value of a setting such as --ascii or --encoding, or None if the user did not give it."""
    return click.get_current_context().meta.get(f"balasviz.{name}")


def _setting_option(name: str, section: str, help: str, **details: Any) -> Decorator:
    """Return an option whose value is stored for `setting`, and is not passed to the command's function.

    So it can come before or after the command's name. --help lists it under `section`.
    """

    def store(context: click.Context, _: click.Parameter, value: object) -> None:
        if value:
            context.meta[f"balasviz.{name}"] = value

    details.update(cls=SectionOption, section=section, expose_value=False, callback=store)
    return click.option(f"--{name}", help=help, **details)


def _method_option(option: Option[Any]) -> Decorator:
    details: dict[str, Any] = {"metavar": option.metavar} if option.read else {"is_flag": True}
    section = RARE if option.is_rare else METHOD
    return click.option(option.flag, cls=SectionOption, section=section, help=option.help, **details)


def _together(*options: Decorator) -> Decorator:
    """Return one decorator that adds all the options to a command. --help lists them in this order."""

    def add_options(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return add_options


def output_option(metavar: str, help: str) -> Decorator:
    path = click.Path(path_type=Path)
    return click.option("-o", "--output", type=path, required=True, metavar=metavar, help=help)


def integer_option(flag: str, help: str, least: int = 0, most: int | None = None, **more: Any) -> Decorator:
    """Return an option that takes an integer from `least` to `most`. `more` holds other arguments for click."""
    more.setdefault("metavar", "N")
    return click.option(flag, type=click.IntRange(least, most), help=help, **more)


ascii_option = _setting_option("ascii", SCREEN, "Spell the symbols in ASCII.", is_flag=True)
screen_options = _together(
    ascii_option,
    _setting_option("theme", SCREEN, "Default: dark.", type=click.Choice(["dark", "light"])),
    _setting_option("no-animation", SCREEN, "Switch the animations off.", is_flag=True),
)
encoding_option = _setting_option("encoding", FILE, "The file's encoding, such as cp1250.", metavar="NAME")
file_options = _together(
    _setting_option("sheet", FILE, "The sheet of a workbook that holds several models.", metavar="NAME"),
    encoding_option,
)
problem_options = _together(*map(_method_option, CATALOGUE.options().values()), file_options)
force_option = click.option("--force", is_flag=True, help="Replace files that exist.")
seed_option = integer_option("--seed", "Which fresh problem. The same seed gives the same one everywhere.")
size_options = _together(
    integer_option("--variables", "Of a fresh problem. Default: 5, or 4 with stages.", 3, 12),
    integer_option("--rows", "Of a fresh problem. Default: 2 or 3, as suits the method.", 1, 8, metavar="M"),
)
