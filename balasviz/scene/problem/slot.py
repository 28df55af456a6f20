"""How a view offers the Problem panel, and arranges the map, the main picture and the explanation around it."""

from collections.abc import Callable

from balasviz.scene.frame import Frame
from balasviz.scene.layout import LEAST_BORDERED, Box
from balasviz.scene.map.grid import wanted_height, wanted_width
from balasviz.scene.problem.marks import Marks, marks_of_answer
from balasviz.scene.problem.shape import NO_BARS, TIGHT, Fit, ProblemShape
from balasviz.scene.problem.table import ProblemTable
from balasviz.scene.view import Slot

_LEAST_LEFT_WIDTH = 46  # The counts under the map need this width.
_SIDE_WIDTH = 32  # A wide screen has a panel of this width beside the explanation.
_MAIN_PERCENT = 40  # The main picture wants this share of the width.

_STRIP = 1  # The smallest map is a strip of this height, with no border.
_LEAST_WHY, _CROWDED_WHY = 4, 5  # The explanation shrinks to the second height to make room for the problem.
_MOST_WHY_PERCENT, _WHY_PERCENT_IF_SCROLLING = 60, 30
_LEAST_PROBLEM, _LEAST_PROBLEM_IN_DETAIL = 7, 8
_TALL_SCREEN = 27  # From this height on, a problem that scrolls leaves a third of the lines to the map.
_TALL_MAP = 13  # A map of this height can spare a line for the problem.


def problem_table(frame: Frame, marks: Marks) -> ProblemTable:
    if frame.final and not frame.in_lesson:
        marks = marks_of_answer(frame, marks)
    return ProblemTable(frame, marks, frame.standard)


def table_slot(table: Callable[[], ProblemTable], height: int) -> Slot:
    """Return the slot of a Problem panel of this height. It calls `table` only when the panel is needed."""
    return Slot(
        lambda window: table().panel(window),
        height,
        width=lambda: table().shape.width(Fit(bar=2)),
        graphic=lambda: table().graphic(),
    )


def _problem_width(shape: ProblemShape, box: Box, main_width: int) -> int:
    """Return the width of the problem's column. It is the whole box if the main picture does not fit beside it."""
    no_bars, short_bars, full = shape.width(NO_BARS), shape.width(TIGHT), shape.width(Fit())
    if box.width - no_bars < main_width:
        return box.width
    left_by_main = box.width - max(main_width, box.width * _MAIN_PERCENT // 100)
    width = max(short_bars, min(full, left_by_main), _LEAST_LEFT_WIDTH)
    if box.is_wide:
        width = max(width, min(left_by_main, wanted_width(shape.frame.replay.view.ledger)))
    return min(width, box.width - main_width)


def _heights(shape: ProblemShape, box: Box, problem_width: int, band: int) -> tuple[int, int]:
    """Return the heights of the problem and of the explanation ("why"). The map gets the lines between them."""
    view, wants_detail = shape.frame.replay.view, shape.frame.detail
    has_main_beside = problem_width < box.width
    room, problem = box.height - band, shape.height(problem_width)
    wanted_why = view.why_height(box.width - _SIDE_WIDTH if box.is_wide else box.width, wants_detail)
    side_height = len(view.story.pseudocode) + 2
    why = max(wanted_why, side_height - band if box.is_wide else 0, _LEAST_WHY)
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


def _left_column(frame: Frame, column: Box, problem_height: int, is_wide: bool) -> dict[str, Box]:
    """Stack the boxes "problem" and "map" in the column, and under them a box "spare" if there is room for one."""
    below, ledger = column.height - problem_height, frame.replay.view.ledger
    map_height = _STRIP if below < LEAST_BORDERED else wanted_height(frame.words, ledger, column.width, below)
    if below - map_height > LEAST_BORDERED + (1 if is_wide else 0):
        problem_height += 1  # The problem can then show a line of values under its constraints.
    problem, rest = column.top(problem_height), column.below(problem_height)
    if rest.height - map_height < LEAST_BORDERED:
        return {"problem": problem, "map": rest}
    return {"spare": rest.below(map_height), "problem": problem, "map": rest.top(map_height)}


def arrange_around(table: ProblemTable, box: Box, main_width: int, band: int = 0) -> dict[str, Box]:
    """Divide `box` into "problem", "map" and "why", and where they fit also "main", "spare", "side" and "band".

    The method's main picture needs `main_width` columns. `band` lines are kept free above the explanation ("why").
    """
    problem_width = _problem_width(table.shape, box, main_width)
    problem_height, why_height = _heights(table.shape, box, problem_width, band)
    upper = box.top(box.height - band - why_height)
    rest, lower = upper.below(problem_height), box.below(upper.height)
    if problem_width < box.width:  # The main picture stands beside the problem.
        column, main = upper.split(box.width - problem_width)
        boxes = {"main": main, **_left_column(table.frame, column, problem_height, box.is_wide)}
    elif rest.has_border:  # The main picture stands under the problem, beside the map.
        problem_height += 1 if rest.height >= _TALL_MAP else 0
        map_width = max(_LEAST_LEFT_WIDTH, box.width // (2 if box.is_wide else 3))
        boxes = {"problem": upper.top(problem_height)}
        boxes["map"], boxes["main"] = upper.below(problem_height).split(box.width - map_width)
    else:
        boxes = {"problem": upper.top(problem_height), "map": rest}
    if box.is_wide:
        lower, boxes["side"] = lower.split(_SIDE_WIDTH)
    if band:
        boxes["band"] = lower.top(band)
    return boxes | {"why": lower.bottom(why_height)}
