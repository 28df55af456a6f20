"""How the problem, the map, a method's main picture and the explanation (the box "why") share the screen."""

from collections.abc import Callable
from typing import NamedTuple

from balasviz.scene.layout import LEAST_BORDERED, Box

_LEAST_LEFT_WIDTH = 46  # The counts under the map need this width.
_SIDE_WIDTH = 32  # A wide screen has a panel of this width beside the explanation.
_MAIN_PERCENT = 40  # The main picture wants this share of the width.

_STRIP = 1  # The smallest map is a strip of this height, with no border.
_LEAST_WHY, _CROWDED_WHY = 4, 5  # The explanation shrinks to the second height to make room for the problem.
_MOST_WHY_PERCENT, _WHY_PERCENT_IF_SCROLLING = 60, 30
_LEAST_PROBLEM, _LEAST_PROBLEM_IN_DETAIL = 7, 8
_TALL_SCREEN = 27  # From this height on, a problem that scrolls leaves a third of the lines to the map.
_TALL_MAP = 13  # A map of this height can spare a line for the problem.


class Needs(NamedTuple):
    """The sizes that the panels want, borders included."""

    problem_widths: tuple[int, int, int]  # These are with no bars, with short bars, and with everything.
    problem_height: Callable[[int], int]  # It is given the width.
    map_height: Callable[[int, int], int]  # It is given the width, and the greatest height allowed.
    map_width: int
    why_height: Callable[[int], int]  # It is given the width.
    side_height: int
    main_width: int  # The main picture is of no use if it is narrower than this.
    band: int = 0  # This many lines are kept across the screen, above the explanation.


def _problem_width(box: Box, needs: Needs) -> int:
    """Return the width of the problem's column. It is the whole box if the main picture does not fit beside it."""
    no_bars, short_bars, full = needs.problem_widths
    if box.width - no_bars < needs.main_width:
        return box.width
    left_by_main = box.width - max(needs.main_width, box.width * _MAIN_PERCENT // 100)
    width = max(short_bars, min(full, left_by_main), _LEAST_LEFT_WIDTH)
    if box.is_wide:
        width = max(width, min(left_by_main, needs.map_width))
    return min(width, box.width - needs.main_width)


def _heights(box: Box, needs: Needs, problem_width: int, wants_detail: bool) -> tuple[int, int]:
    """Return the heights of the problem and of the explanation ("why"). The map gets the lines between them."""
    has_main_beside = problem_width < box.width
    room, problem = box.height - needs.band, needs.problem_height(problem_width)
    wanted_why = needs.why_height(box.width - _SIDE_WIDTH if box.is_wide else box.width)
    why = max(wanted_why, needs.side_height - needs.band if box.is_wide else 0, _LEAST_WHY)
    why = min(why, room * _MOST_WHY_PERCENT // 100)
    least_map = _STRIP if wants_detail else LEAST_BORDERED
    if wants_detail and has_main_beside:  # The explanation's bars matter more than the last constraints.
        why = min(why, room - min(problem, _LEAST_PROBLEM_IN_DETAIL) - _STRIP)
        problem = min(problem, room - why - _STRIP)
    else:
        why = min(why, max(_CROWDED_WHY, room - problem - least_map))
    if problem > room - why - (_STRIP if has_main_beside else least_map):
        # The problem must scroll in any case, so leave the other panels some room.
        why = max(why, min(wanted_why, room * _WHY_PERCENT_IF_SCROLLING // 100))
        for_map = LEAST_BORDERED if has_main_beside or room < _TALL_SCREEN else room // 3
        problem = max(_LEAST_PROBLEM, room - why - for_map)
    if _STRIP < room - why - problem < LEAST_BORDERED:  # A map with no border can use only one line.
        why = room - problem - _STRIP
    return problem, why


def _left_column(column: Box, needs: Needs, problem_height: int, is_wide: bool) -> dict[str, Box]:
    """Stack the boxes "problem" and "map" in the column, and under them a box "spare" if there is room for one."""
    below = column.height - problem_height
    map_height = needs.map_height(column.width, below) if below >= LEAST_BORDERED else _STRIP
    if below - map_height > LEAST_BORDERED + (1 if is_wide else 0):
        problem_height += 1  # The problem can then show a line of values under its constraints.
    problem, rest = column.top(problem_height), column.below(problem_height)
    if rest.height - map_height < LEAST_BORDERED:
        return {"problem": problem, "map": rest}
    return {"spare": rest.below(map_height), "problem": problem, "map": rest.top(map_height)}


def arrange(box: Box, needs: Needs, wants_detail: bool) -> dict[str, Box]:
    """Divide `box` into "problem", "map" and "why", and where they fit also "main", "spare", "side" and "band"."""
    problem_width = _problem_width(box, needs)
    problem_height, why_height = _heights(box, needs, problem_width, wants_detail)
    upper = box.top(box.height - needs.band - why_height)
    rest, lower = upper.below(problem_height), box.below(upper.height)
    if problem_width < box.width:  # The main picture stands beside the problem.
        column, main = upper.split(box.width - problem_width)
        boxes = {"main": main, **_left_column(column, needs, problem_height, box.is_wide)}
    elif rest.has_border:  # The main picture stands under the problem, beside the map.
        problem_height += 1 if rest.height >= _TALL_MAP else 0
        map_width = max(_LEAST_LEFT_WIDTH, box.width // (2 if box.is_wide else 3))
        boxes = {"problem": upper.top(problem_height)}
        boxes["map"], boxes["main"] = upper.below(problem_height).split(box.width - map_width)
    else:
        boxes = {"problem": upper.top(problem_height), "map": rest}
    if box.is_wide:
        lower, boxes["side"] = lower.split(_SIDE_WIDTH)
    if needs.band:
        boxes["band"] = lower.top(needs.band)
    return boxes | {"why": lower.bottom(why_height)}
