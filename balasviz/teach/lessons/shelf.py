"""List the built-in lessons for the home screen."""

import re
from typing import NamedTuple

from balasviz.formats.examples import LESSONS

# The lessons are offered in this order.
_ON_ENUMERATION = ("enumeration", "test-bf", "optimising", "staging", "parametric")
_ON_SHIFTING_UNITS = ("shifting-units", "test-two")
_ON_NODE_SEARCHES = ("textbook", "completions", "by-hand", "pair-tests", "surrogates")
BUILT_IN = (*_ON_ENUMERATION, *_ON_SHIFTING_UNITS, *_ON_NODE_SEARCHES, "cutting-stock")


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
