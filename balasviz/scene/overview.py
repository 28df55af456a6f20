"""Gives out the room on the overview, which is the screen with several panels.

The explanation is served first, then the problem, then the method's main picture, then the map, and then the rest.
"""

from balasviz.scene.frame import Frame
from balasviz.scene.layout import LEAST_BORDERED, Box
from balasviz.scene.map.grid import wanted_height, wanted_width
from balasviz.scene.problem.shape import NO_BARS, NO_SIDES, TIGHT, Fit, ProblemShape

_SIDE_WIDTH = 32  # A wide screen has a panel of this width beside the explanation.
_MAIN_PERCENT = 40  # The main picture wants this share of the width.
_MAIN_WIDTH_BEFORE_BARS = (
    30  # The problem gets bars for its slacks only if the main picture keeps this width.
)
_LEFT_WIDTH_FOR_MAP = 50  # A small map needs this width to have its legend beside it.
_LEAST_UPPER = 6  # The explanation always leaves this many lines for the panels above it.
_LEAST_WHY = 5
_LEAST_MAIN = 5  # A main picture under the problem is not worth drawing in fewer lines.


def _problem_width(shape: ProblemShape, box: Box, main_width: int) -> int:
    """Return the width of the problem's column. It is the whole box if the main picture does not fit beside it."""
    no_bars = shape.width(NO_BARS)
    if box.width - no_bars < main_width:
        fits_without_sides = box.width - shape.width(NO_SIDES) >= main_width
        return box.width - main_width if fits_without_sides else box.width
    left_by_main = box.width - max(main_width, box.width * _MAIN_PERCENT // 100)
    wanted = max(shape.width(TIGHT), _LEFT_WIDTH_FOR_MAP, min(shape.width(Fit()), left_by_main))
    if box.is_wide:
        wanted = max(wanted, min(left_by_main, wanted_width(shape.frame.replay.view.ledger)))
    return max(no_bars, min(wanted, box.width - max(main_width, _MAIN_WIDTH_BEFORE_BARS)))


def _left_column(shape: ProblemShape, column: Box) -> dict[str, Box]:
    """Stack the boxes "problem", "map" and "spare" in the column. The last two are left out if there is no room."""
    frame, problem_height = shape.frame, shape.height(column.width)
    left = column.height - problem_height
    map_height = 1
    if left >= LEAST_BORDERED:
        map_height = wanted_height(frame.words, frame.replay.view.ledger, column.width, left)
    left -= map_height

    if left < 0:
        return {"problem": column}
    if left <= LEAST_BORDERED:  # That is too little for another panel, so the problem has it.
        return {"problem": column.top(problem_height + left), "map": column.bottom(map_height)}
    problem_height += 1 if frame.detail else 0  # This line is for values under the constraints.
    below = column.below(problem_height)
    return {
        "problem": column.top(problem_height),
        "map": below.top(map_height),
        "spare": below.below(map_height),
    }


def _one_above_the_other(shape: ProblemShape, box: Box) -> dict[str, Box]:
    """Put a wide problem at the top of the box, and the main picture under it, beside the map if that fits."""
    frame, problem_height = shape.frame, shape.height(box.width)
    if (
        problem_height > box.height + _LEAST_MAIN
    ):  # The problem must scroll a long way, so it shares the room.
        problem_height = max(_LEAST_UPPER, box.height - max(_LEAST_MAIN + 1, box.height * 2 // 5))
    rest = box.below(problem_height)
    if rest.height < _LEAST_MAIN:
        return {"problem": box}

    map_width = max(_LEFT_WIDTH_FOR_MAP, box.width // 2)
    boxes = {"problem": box.top(problem_height), "main": rest}
    if box.width >= 2 * _LEFT_WIDTH_FOR_MAP:
        map_height = wanted_height(frame.words, frame.replay.view.ledger, map_width, rest.height)
        if map_height >= LEAST_BORDERED:
            boxes["map"], boxes["main"] = rest.split(box.width - map_width)
    return boxes


def explanation_height(frame: Frame, box: Box, least: int = 0) -> int:
    """Return the height for the explanation at the bottom of `box`. It is at least `least`, if there is room."""
    wanted = max(least, frame.replay.view.height_for_explanation(frame, box.width))
    return min(wanted, box.height - _LEAST_UPPER)


def arrange_around(shape: ProblemShape, box: Box, main_width: int, band: int = 0) -> dict[str, Box]:
    """Divide `box` into "problem" and "why", and where they fit also "main", "map", "spare", "side" and "band".

    The method's main picture needs `main_width` columns. `band` lines are kept free above the explanation ("why").
    """
    frame, column, problem_width = shape.frame, box.below(band), _problem_width(shape, box, main_width)
    side_height = 0
    if box.is_wide:
        column, side_height = column.split(_SIDE_WIDTH)[0], len(frame.replay.story.pseudocode) + 2 - band
    why_height = explanation_height(frame, column, least=side_height)

    # The explanation keeps one height for all steps, unless its unused lines would cut the problem short.
    # In detail mode it keeps that height even then, because the panels would otherwise jump at every key.
    left_by_problem = column.height - shape.height(problem_width)
    if _LEAST_WHY <= left_by_problem < why_height and not frame.detail:
        why_height = min(
            why_height, max(left_by_problem, frame.replay.view.height_needed(frame, column.width))
        )
    upper = box.top(box.height - band - why_height)
    lower = box.below(upper.height)

    if problem_width < box.width:
        left, main = upper.split(box.width - problem_width)
        boxes = {"main": main, **_left_column(shape, left)}
    else:
        boxes = _one_above_the_other(shape, upper)

    if box.is_wide:
        lower, boxes["side"] = lower.split(_SIDE_WIDTH)
    if band:
        boxes["band"] = lower.top(band)
    return boxes | {"why": lower.bottom(why_height)}
