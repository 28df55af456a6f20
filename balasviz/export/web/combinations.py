"""What a page needs to explain any combination: what the search did with it, and the sums to add up."""

from collections.abc import Callable
from math import inf, lcm

from balasviz.explain.cells import ones_of
from balasviz.explain.why import DEMANDS, typed_amount, typed_left_side, which_stage
from balasviz.export.web.scenes import Data
from balasviz.problem.numbers import Number, show_number
from balasviz.problem.standard import Integers, StandardForm
from balasviz.scene.inquiry import Inquiry
from balasviz.scene.replay import Replay

MOST_CELL_STEPS = 300_000  # If cells times steps is more, a page does not say which step settled a cell.


def _linear(form: StandardForm, value: Callable[[Integers], Number]) -> Data:
    """Return the constant and the coefficients of `value`, a linear function of the columns that are 1.

    They are integers over one denominator, written as text so that JavaScript keeps all their digits.
    """
    parts = [value(()), *(value((j,)) - value(()) for j in range(1, form.n + 1))]
    denominator = lcm(*(part.denominator for part in parts))
    return {"parts": [str(part * denominator) for part in parts], "over": str(denominator)}


def _constraint_data(form: StandardForm, i: int, rhs: int) -> Data:
    """Return what a page needs to test constraint i on any combination: its left side and slack, and its wording."""
    constraint = form.constraints[i]
    return {
        "label": constraint.typed_label,
        "has": _linear(form, lambda ones: typed_left_side(form, i, ones)),
        "asks": f"{DEMANDS[constraint.relation]} {show_number(typed_amount(form, i, rhs))}",
        "slack": _linear(form, lambda ones: rhs - sum(form.a[i, list(ones)].tolist())),
    }


def _fate(inquiry: Inquiry) -> Data | None:
    """Run the inquiry to its end, and return which step settled its combination and how, or None if none did."""
    inquiry.advance(inf)
    why, settled = inquiry.why, inquiry.why.tracker.settled
    if not settled:
        return None
    sentence, comparison = why.tracker.sentence(settled, why.words), why.comparison(inquiry.best)
    is_solution = settled.how == "recorded"
    return {"step": settled.step, "sentence": sentence, "isSolution": is_solution, "comparison": comparison}


def _fates(replay: Replay) -> list[Data | None]:
    """Return how each combination was settled, in the order of the map's cells, or [] if that would take too long."""
    timeline, n = replay.timeline, replay.run.form.n
    if timeline.count * 2**n > MOST_CELL_STEPS:
        return []
    steps = list(map(timeline.step, range(timeline.count)))
    return [_fate(Inquiry(replay, ones_of(cell, n), steps)) for cell in range(2**n)]


def _in_halves(fates: list[Data | None]) -> object:
    """Nest the fates as [those with x1 = 0, those with x1 = 1], then by x2, and so on. Equal fates merge into one."""
    if all(fate == fates[0] for fate in fates):
        return fates[0] if fates else None
    return [_in_halves(fates[: len(fates) // 2]), _in_halves(fates[len(fates) // 2 :])]


def combinations(replay: Replay) -> Data | None:
    """Return the data from which a page explains any combination, or None if the map has no single cells."""
    form, rhs = replay.run.form, replay.run.rhs
    if not replay.view.ledger.is_mapped:
        return None

    def variable(name: str) -> tuple[str, Data]:
        return name, _linear(form, lambda ones: form.user_solution(ones).get(name, 0))

    return {
        "variables": [variable(one.name) for one in form.model.variables],
        "z": _linear(form, lambda ones: form.user_objective(form.z(ones))),
        "rows": [_constraint_data(form, i, rhs[i]) for i in range(1, len(rhs))],
        "whichStage": which_stage(form),
        "fates": _in_halves(_fates(replay)),
    }
