"""What a page needs to say "why not this one?": the step that settled each cell, and the sums to add up."""

from collections.abc import Callable
from functools import partial
from math import inf, lcm

from balasviz.explain.cells import ones_of
from balasviz.explain.why import ASKS, typed_amount, which_stage
from balasviz.export.web.scenes import Data
from balasviz.problem.numbers import Number, show_number
from balasviz.problem.standard import Integers, StandardForm
from balasviz.scene.inquiry import Inquiry
from balasviz.scene.replay import Replay

MOST_CELL_STEPS = 300_000  # cells times steps. Beyond this a cell gets its sums, and not its step


def _sum(form: StandardForm, value: Callable[[Integers], Number]) -> Data:
    """A linear function of the columns, in whole numbers. They are text, which keeps all their digits."""
    parts = [value(()), *(value((j,)) - value(()) for j in range(1, form.n + 1))]
    over = lcm(*(part.denominator for part in parts))
    return {"parts": [str(part * over) for part in parts], "over": str(over)}


def _row(form: StandardForm, i: int, limit: int) -> Data:
    def amount(ones: Integers) -> int:
        return sum(form.a[i, list(ones)].tolist())

    row = form.constraints[i]
    return {
        "label": row.typed_label,
        "has": _sum(form, lambda ones: typed_amount(form, i, amount(ones))),
        "asks": f"{ASKS[row.relation]} {show_number(typed_amount(form, i, limit))}",
        "slack": _sum(form, lambda ones: limit - amount(ones)),
    }


def _fates(replay: Replay) -> list[Data | None]:
    timeline, n = replay.timeline, replay.run.form.n
    if timeline.count << n > MOST_CELL_STEPS:
        return []
    steps, fates = list(map(timeline.step, range(timeline.count))), []
    for cell in range(1 << n):
        inquiry = Inquiry(replay, ones_of(cell, n), steps)
        inquiry.advance(inf)
        why, settled = inquiry.why, inquiry.why.tracker.settled
        fates.append(
            {
                "step": settled.step,
                "deed": why.tracker.sentence(settled, replay.words),
                "isSolution": settled.how == "recorded",
                "comparison": why.comparison(inquiry.best),
            }
            if settled
            else None
        )
    return fates


def _in_halves(fates: list[Data | None]) -> object:
    """By x1, then by x2, and so on, down to a block whose cells share one fate."""
    if all(fate == fates[0] for fate in fates):
        return fates[0] if fates else None
    return [_in_halves(fates[: len(fates) // 2]), _in_halves(fates[len(fates) // 2 :])]


def combinations(replay: Replay) -> Data | None:
    """None where the map has no cells."""
    form, rhs = replay.run.form, replay.run.rhs
    if not replay.view.ledger.is_mapped:
        return None

    def value_of(name: str, ones: Integers) -> Number:
        return form.user_solution(ones).get(name, 0)

    return {
        "variables": [(one.name, _sum(form, partial(value_of, one.name))) for one in form.model.variables],
        "z": _sum(form, lambda ones: form.user_objective(form.z(ones))),
        "rows": [_row(form, i, rhs[i]) for i in range(1, len(rhs))],
        "whichStage": which_stage(form),
        "fates": _in_halves(_fates(replay)),
    }
