"""Write out the sum that gives a number."""

from collections.abc import Sequence

from balasviz.problem.numbers import Number, magnitude, show_number

_MOST_TERMS = 8  # In a longer sum, the terms after the first are added up beforehand.


def written_sum(start: Number, changes: Sequence[Number]) -> str:
    """Return a sum such as "4 - 3 - 3 = -2", or only the number `start` if there are no changes."""
    if not changes:
        return show_number(start)
    total = sum(changes)
    shown = changes if len(changes) < _MOST_TERMS else [total]
    terms = [f"{'-' if change < 0 else '+'} {show_number(magnitude(change))}" for change in shown]
    return f"{show_number(start)} {' '.join(terms)} = {show_number(start + total)}"
