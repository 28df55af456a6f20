"""How the problem, the map, a method's main picture and the explanation share the screen."""

from collections.abc import Callable
from typing import NamedTuple

from balasviz.scene.layout import Box

_LEAST_LEFT = 46  # the map's counts need this
_LEAST_WHY = 5
_SIDE = 32  # the panel beside the explanation, in a wide window


class Needs(NamedTuple):
    """Borders included."""

    problem_widths: tuple[int, int, int]  # with no bars, with short ones, and with all that it can use
    problem_height: Callable[[int], int]  # at a width
    map_height: Callable[[int, int], int]  # at a width, and at most so high
    map_width: int
    why_height: Callable[[int], int]
    side_height: int
    main_width: int  # the least that is of use
    band: int = 0  # lines across the screen, above the explanation


def _left_width(box: Box, needs: Needs) -> int:
    """The whole width, if the main picture does not fit beside the problem."""
    bare, least, full = needs.problem_widths
    if box.width - bare < needs.main_width:
        return box.width
    wanted = max(needs.main_width, box.width * 2 // 5)
    left = max(least, min(full, box.width - wanted), _LEAST_LEFT)
    if box.is_wide:
        left = max(left, min(box.width - wanted, needs.map_width))
    return min(left, box.width - needs.main_width)


def arrange(box: Box, needs: Needs, wants_detail: bool) -> dict[str, Box]:
    """The boxes `problem`, `map`, `main`, `why`, and if there is room `band`, `side` and `spare`."""
    left = _left_width(box, needs)
    is_beside = left < box.width
    why_width = box.width - _SIDE if box.is_wide else box.width
    room, problem = box.height - needs.band, needs.problem_height(left)
    why = min(
        max(needs.why_height(why_width), needs.side_height - needs.band if box.is_wide else 0, 4),
        room * 3 // 5,
    )
    least_below = 1 if wants_detail else 3
    if wants_detail and is_beside:  # its bars matter more than the last rows
        why = min(why, room - min(problem, 8) - 1)
        problem = min(problem, room - why - 1)
    else:
        why = min(why, max(_LEAST_WHY, room - problem - least_below))
    if problem > room - why - (
        1 if is_beside else least_below
    ):  # it must scroll anyway, so leave the rest some room
        why = max(why, min(needs.why_height(why_width), room * 3 // 10))
        problem = max(7, room - why - (3 if is_beside or room < 27 else room // 3))
    below = room - why - problem
    if below == 2:
        why, below = why + 1, 1

    upper, boxes = box.top(room - why), {}
    if is_beside:
        column, boxes["main"] = upper.split(box.width - left)
        height = needs.map_height(left, below) if below > 2 else 1
        if (below - height > 3 and not box.is_wide) or below - height > 4:
            problem, below = problem + 1, below - 1  # a line for the figures of a choice
        if below - height < 3:
            height = below
        elif below > height:
            boxes["spare"] = column.bottom(below - height)
        boxes |= {"problem": column.top(problem), "map": column.below(problem).top(height)}
    elif below > 2:
        if below > 12:
            problem += 1
        boxes["problem"] = upper.top(problem)
        boxes["map"], boxes["main"] = upper.below(problem).split(
            box.width - max(_LEAST_LEFT, box.width // (2 if box.is_wide else 3))
        )
    else:
        boxes |= {"problem": upper.top(problem), "map": upper.below(problem)}
    lower = box.below(upper.height)
    if box.is_wide:
        lower, boxes["side"] = lower.split(_SIDE)
    if needs.band:
        boxes["band"] = lower.top(needs.band)
    return boxes | {"why": lower.bottom(why)}
