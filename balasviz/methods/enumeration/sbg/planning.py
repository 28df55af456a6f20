"""The plan of an SBG run, made from the user's stages, trial bounds and margin (§ 4 of the paper)."""

from collections.abc import Sequence
from math import floor
from operator import sub

import numpy as np

from balasviz.engine.options import Options
from balasviz.methods.enumeration.sbg import BOUNDS, MAX_PSI, PSI_CAP, WITHIN
from balasviz.methods.enumeration.sbg.staging import Plan, Stage
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import Number, show_number
from balasviz.problem.relaxation import relaxation_bound
from balasviz.problem.standard import StandardForm

# The default trial bounds lie so many 64ths of the way from the linear relaxation's bound to the largest z.
_BOUND_SHARES = (0, 1, 2, 4, 8, 16)
_RELAXATION_SHOWS = "The linear relaxation, in which the variables may be fractions, shows that"


def stratified(form: StandardForm, notices: list[str]) -> StandardForm:
    """Return the form with each variable complemented that only raises the slacks that change between stages.

    A solution is then first met in the stage at which it becomes feasible. Add a notice if that cannot be assured.
    """
    moving = form.a[[i for i, d in enumerate(form.d) if d] if form.model.stages else [0]]
    raises, lowers = (moving < 0).any(axis=0), (moving > 0).any(axis=0)
    if mixed := [form.columns[j].name for j in np.flatnonzero(raises & lowers)]:
        names = list_in_words(mixed)
        notices.append(
            f"--stratify cannot work fully, because of {names}. Among the constraints that change between "
            "stages, such a variable raises one slack and lowers another. So the search may meet a solution "
            "before the stage at which it becomes feasible."
        )
    return form.complemented(np.flatnonzero(raises & ~lowers).tolist())


def make_plan(form: StandardForm, options: Options, added: Sequence[Number], notices: list[str]) -> Plan:
    """Return the plan, with the tightest stage first. The stages are the values of t, or else trial bounds on z.

    `added` has the stages that the user added during the run. Messages for the user are appended to `notices`.
    """
    cap = options[PSI_CAP] or MAX_PSI
    if values := form.model.stages:
        rhs = form.rhs(values[-1])
        ordered = sorted({*values, *added}, reverse=values[0] > values[-1])
        if values[0] > values[-1]:
            notices.append(
                "The constraints get tighter as t grows, and staging must begin with the tightest stage. "
                "So the stages run from the greatest value of t to the least."
            )
        stages = tuple(Stage(t, tuple(map(sub, rhs, form.rhs(t)))) for t in ordered)
        return Plan(stages, rhs, has_trial_bounds=False, within=None, cap=cap)

    rhs = form.rhs()
    bounds = sorted({*_trial_bounds(form, options[BOUNDS], notices), *added}, key=form.standard_objective)
    rest = (0,) * (len(rhs) - 1)  # A trial bound changes only the objective constraint.
    trials = []
    for bound in bounds:
        z_limit = max(form.least_z - 1, min(floor(form.standard_objective(bound)), rhs[0]))
        trials.append(Stage(bound, (rhs[0] - z_limit, *rest)))
    stages = (*trials, Stage(None, (0, *rest)))
    return Plan(stages, rhs, has_trial_bounds=True, within=options[WITHIN], cap=cap)


def _trial_bounds(form: StandardForm, given: Sequence[Number] | None, notices: list[str]) -> Sequence[Number]:
    """Return the user's trial bounds on z, or else choose some, starting at the linear relaxation's bound."""
    least = relaxation_bound(form.a, form.rhs())
    if least is None:
        notices.append(f"{_RELAXATION_SHOWS} the problem has no feasible solution.")
        return given or ()
    limit = f"{_RELAXATION_SHOWS} z cannot be better than {show_number(form.user_objective(least))}."
    if given:
        if hopeless := [show_number(b) for b in dict.fromkeys(given) if form.standard_objective(b) < least]:
            noun, them = ("bound", "it") if len(hopeless) == 1 else ("bounds", "them")
            notices.append(
                f"{limit} So no solution can meet the {noun} {list_in_words(hopeless)} that you gave with --bounds. "
                f"The search will still try {them} first."
            )
        return given
    span = max(form.largest_z - least, 0)
    bounds = [form.user_objective(z) for z in sorted({least + span * share // 64 for share in _BOUND_SHARES})]
    relation = "≥" if form.model.maximize else "≤"
    listed = ", then ".join(f"z {relation} {show_number(bound)}" for bound in bounds)
    notices.append(
        f"{limit} So the search will try {listed}, then no bound on z, until it finds a feasible solution."
    )
    return bounds
