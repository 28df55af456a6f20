"""List the built-in lessons for the home screen."""

import re
from typing import NamedTuple

from balasviz.formats.examples import LESSONS

BUILT_IN = (
    "enumeration",
    "test-bf",
    "optimising",
    "staging",
    "parametric",
    "shifting-units",
    "test-two",
    "textbook",
    "completions",
    "by-hand",
    "pair-tests",
    "surrogates",
    "cutting-stock",
)


class Cover(NamedTuple):
    name: str
    title: str
    minutes: str
    pages: int


def cover(name: str) -> Cover:
    """Return a built-in lesson's title, minutes and number of pages.

    The home screen cannot wait for the Markdown parser, so none is used. A test compares the result with the parser's.
    """
    text = (LESSONS / f"{name}.md").read_text(encoding="utf-8")
    title = text.partition("\n")[0].removeprefix("# ")
    return Cover(name, title, re.findall("minutes: ([0-9]+)", text)[0], text.count("\n## "))
