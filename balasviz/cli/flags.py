"""The options that several commands take. Each is a decorator for a command's function."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import click

from balasviz.cli.help_layout import FILE, METHOD, RARE, SCREEN, SectionOption
from balasviz.engine.options import Option, no_such_choice
from balasviz.methods import CATALOGUE
from balasviz.problem.errors import printable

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
    details.update(cls=SectionOption, section=section, described=option.explanations or option.choices)
    return click.option(option.flag, help=option.help, **details)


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


class _Integer(click.types.IntParamType):
    """An integer in a range. Unlike click's own type, it gives the range in words, and not as "x>=0"."""

    def __init__(self, least: int, most: int | None) -> None:
        self.least, self.most = least, most

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return click.IntRange(self.least, self.most).convert(value, param, ctx)
        except click.BadParameter:
            allowed = f"of {self.least} or more" if self.most is None else f"from {self.least} to {self.most}"
            self.fail(f"expected an integer {allowed}, but found {value!r}.", param, ctx)


def integer_option(
    *spellings: str, help: str, least: int = 0, most: int | None = None, **more: Any
) -> Decorator:
    """Return an option that takes an integer from `least` to `most`. `more` holds other arguments for click."""
    more.setdefault("metavar", "N")
    return click.option(*spellings, type=_Integer(least, most), help=help, **more)


class Choice(click.Choice[str]):
    """One of a few words. Unlike click's own type, its error says what each word means."""

    def __init__(self, meanings: Mapping[str, str]) -> None:
        super().__init__(list(meanings))
        self.meanings = meanings

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value not in self.meanings:
            self.fail(printable(no_such_choice(value, self.meanings)), param, ctx)
        return value


_VIEWS = {
    "overview": "all the pictures together",
    "tree": "the search tree",
    "problem": "the objective and the constraints",
    "map": "one cell for each 0-1 combination",
    "method": "the picture that is special to the chosen algorithm",
}
_THEMES = {"dark": "a dark background", "light": "a light background"}


def view_option(help: str) -> Decorator:
    return click.option("--view", type=Choice(_VIEWS), help=help)


_ASCII_HELP = "Use only ASCII symbols, for a font that lacks the others. For example, write <= and Gamma."
_THEME_HELP = "Choose a dark or a light background. The default is dark."
_ENCODING_HELP = "Read the file in this text encoding, such as cp1250. Try it if letters look wrong."
_SHEET_HELP = "Read the problem from this sheet, if an Excel workbook has problems on several sheets."
_SEED_HELP = "Choose the random problem by a number. The same number always gives the same problem."
_VARIABLES_HELP = (
    "Give a random problem this many variables, from 3 to 12. The default is 5, or 4 with stages."
)
_CONSTRAINTS_HELP = "Give a random problem this many constraints, from 1 to 8. The default is 2 or 3."

ascii_option = _setting_option("ascii", SCREEN, _ASCII_HELP, is_flag=True)
screen_options = _together(
    ascii_option,
    _setting_option("theme", SCREEN, _THEME_HELP, type=Choice(_THEMES)),
    _setting_option("no-animation", SCREEN, "Switch the animations off.", is_flag=True),
)
encoding_option = _setting_option("encoding", FILE, _ENCODING_HELP, metavar="NAME")
file_options = _together(_setting_option("sheet", FILE, _SHEET_HELP, metavar="NAME"), encoding_option)
problem_options = _together(*map(_method_option, CATALOGUE.options().values()), file_options)
force_option = click.option("--force", is_flag=True, help="Replace any existing file that has the same name.")
seed_option = integer_option("--seed", help=_SEED_HELP)
size_options = _together(
    integer_option("--variables", help=_VARIABLES_HELP, least=3, most=12),
    integer_option("--rows", "--constraints", help=_CONSTRAINTS_HELP, least=1, most=8, metavar="M"),
)
