"""Habits of people who type or paste a problem, which the LP format would misread."""

import re
from collections.abc import Collection, Mapping

from balasviz.formats.tokens import blank
from balasviz.problem.draft import PARAMETER, Draft
from balasviz.problem.errors import InputError

_TEX_RELATION = re.compile(r"\\(?<=[^\n]\\)([lg])eq?(?= *[-+]?[0-9])")
_EQUATION_NUMBER = re.compile(r"\((?<=[ \t]\()[0-9][0-9.]*[a-z]?\)[ \t]*$", re.MULTILINE)
_FULL_STOP = re.compile(r"([<>=≤≥][^\n<>=≤≥]*\w)\.(?=[ \t]*$)", re.MULTILINE)


def with_plain_relations(text: str) -> str:
    """TeX's \\le would otherwise open a comment."""
    return _TEX_RELATION.sub(lambda found: ("<=" if found[1] == "l" else ">=").ljust(len(found[0])), text)


def without_punctuation(text: str) -> str:
    """An equation's number, or the full stop after a row."""
    return _FULL_STOP.sub(r"\1 ", _EQUATION_NUMBER.sub(blank, text))


def check_slips(draft: Draft, listed: Collection[str], uses: Mapping[str, int]) -> None:
    """These are legal LP names, but nobody who types one means a new variable."""
    variables = draft.variables
    for name, declared in variables.items():
        if name in listed or len(name) > 64:
            continue
        halves = re.fullmatch(r"(\D+[0-9]+)(\D+[0-9]+)", name)
        if quotient := re.fullmatch(r"(.+)/([0-9.]+)", name):
            cause = f"can be read two ways. Write 1/{quotient[2]} {quotient[1]}"
        elif halves and halves[1] in variables and halves[2] in variables:
            cause = "looks like a product of variables, which cannot be solved"
        elif re.match(r"\$[0-9]", name):
            cause = "looks like an amount. Leave out the $"
        elif name.endswith(".") and name[:-1] in variables:
            cause = f"looks like {name[:-1]}. Leave out the full stop"
        elif uses.get(name) == 0 and name != PARAMETER:
            cause = "would be read as a variable. If it is a unit, leave it out"
        else:
            if len(name) == 2 and name[0] in variables and name[1] in variables:
                draft.notice(f"{name} is read as a variable of its own, not as {name[0]} times {name[1]}.")
            continue
        raise InputError(f"{name} {cause}. If it is a name, list it under 'binary'", declared.place)
