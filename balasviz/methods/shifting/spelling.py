"""How a person sees a combination written down."""

from balasviz.explain.words import Words, braces
from balasviz.problem.standard import Integers

MOST_DIGITS = 16  # A longer line of digits is too hard to read.
_MOST_NAMED = 8  # The order of the variables is listed only if there are at most this many.


def variable_order(words: Words) -> str:
    """List the variables in the order of their positions. Return "" if there are too many."""
    n = words.form.n
    return ", ".join(map(words.name, range(1, n + 1))) if n <= _MOST_NAMED else ""


def spelled(units: Integers, n: int) -> str:
    """Write a combination of n variables with one digit for each position, as in "1010", like its line of the table.

    A set such as {1, 3} would look like x1 and x3, so a long combination says that its numbers are positions.
    """
    if 0 < n <= MOST_DIGITS:
        return "".join("1" if j in units else "0" for j in range(1, n + 1))
    return f"{{1s at positions {braces(units)[1:]}" if units else "{all 0}"
