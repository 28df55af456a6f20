"""The stages of an SBG run, and how the search passes from one to the next."""

from dataclasses import dataclass, fields
from fractions import Fraction
from math import floor
from operator import attrgetter, sub
from typing import Literal, NamedTuple

from balasviz.engine.scores import Scores
from balasviz.engine.shared_list import EMPTY
from balasviz.methods.enumeration.sbg import Margin
from balasviz.methods.enumeration.sbg.tape import Note, Tape
from balasviz.methods.enumeration.search import Branch, Search
from balasviz.problem.numbers import Number, size
from balasviz.problem.standard import Integers, StandardForm


class Stage(NamedTuple):
    value: Number | None  # t, or a trial bound in the user's units; None for "no bound"
    lag: Integers  # y − ȳ


class StageEnd(NamedTuple):
    tape: Tape
    scores: Scores
    tested: int  # ψ-iterations since the start of the run


@dataclass(frozen=True)
class Plan:
    stages: tuple[Stage, ...]
    rhs: Integers  # at the last stage
    has_trial_bounds: bool  # the stages are trial bounds (T1, T11), not values of t (T, T2)
    within: Margin | None
    cap: int


@dataclass(slots=True)
class State:
    """A step works on a copy. Once that has been yielded, it is never changed."""

    number: int
    stage: int  # from 0
    branch: Branch
    phi: tuple[Note, ...]
    psi: Tape
    scores: Scores
    head: int = 0  # r: the place in Φ
    cycle: Literal["phi", "psi"] = "phi"
    nubar: Integers = ()
    entry_level: int = 0  # l*
    iteration: int = 0  # s, within this gap
    is_new: bool = False
    must_close: bool = False  # case 3a2: enter the ψ-cycle straight at CDBL
    is_last_stage: bool = False  # this stage has been made the last, so ȳ = y
    z_limit: int | None = None  # in the second run of T11, the bound on z
    begins_listing: bool = False  # That second run begins here, and will drop the solutions recorded so far.
    capped: bool = False
    stage_ends: tuple[StageEnd, ...] = ()
    tested: int = 0
    done: bool = False

    def copy(self) -> "State":
        return State(*_values_of(self))


_values_of = attrgetter(*(field.name for field in fields(State)))  # several times as quick as copy.copy


def start(search: Search, plan: Plan) -> State:
    return State(
        number=0, stage=0, branch=search.root(plan.rhs), phi=(Note("gap", 1),), psi=EMPTY, scores=Scores()
    )


def present_slacks(plan: Plan, state: State) -> Integers:
    """ȳ"""
    return (
        state.branch.y
        if state.is_last_stage
        else tuple(map(sub, state.branch.y, plan.stages[state.stage].lag))
    )


def _begin(search: Search, plan: Plan, state: State, objective_slack: int | None = None) -> None:
    state.branch = search.root(plan.rhs)
    if objective_slack is not None:
        state.branch = state.branch.with_objective_slack(objective_slack)
    state.psi, state.head, state.cycle, state.nubar = EMPTY, 0, "phi", ()
    state.is_new = state.must_close = False


def z_limit_for(form: StandardForm, plan: Plan, best: int) -> int:
    """The worst z that --within admits."""
    if not plan.within:
        return best
    margin = plan.within.amount
    if plan.within.percent:
        margin = Fraction(margin, 100) * size(form.user_objective(best))
    return min(best + floor(margin * abs(form.constraints[0].factor)), plan.rhs[0])


def end_stage(search: Search, plan: Plan, state: State) -> None:
    if state.z_limit is not None:
        state.done = True
        return
    scores, ending = state.scores, StageEnd(state.psi, state.scores, state.tested)
    state.stage_ends += (ending,)
    if plan.within and scores.best is not None:  # T11: the same stage again, up to z* + δ·|z*|
        state.z_limit, state.begins_listing = z_limit_for(search.form, plan, scores.best), True
        _begin(search, plan, state, state.z_limit)
    elif state.is_last_stage or not state.psi or state.stage + 1 == len(plan.stages):
        idle = (
            0 if plan.has_trial_bounds else len(plan.stages) - len(state.stage_ends)
        )  # nothing new is left for them
        state.stage_ends, state.done = state.stage_ends + (ending,) * idle, True
    else:
        bound = None if search.find == "feasible" else scores.limit(search.find)
        state.stage, state.phi = state.stage + 1, tuple(state.psi)
        _begin(search, plan, state, bound)


def is_at_cap(search: Search, plan: Plan, state: State) -> bool:
    """One IBL can write 2n elements, so act when Ψ is that close to the cap. A last stage opens no gap."""
    return (
        len(state.psi) + 2 * search.matrix.n >= plan.cap
        and not state.is_last_stage
        and state.stage + 1 < len(plan.stages)
    )


def obey_cap(search: Search, plan: Plan, state: State) -> None:
    state.capped = True
    if plan.has_trial_bounds:  # run the stage again: going on in place would leave its gaps unsearched
        _begin(search, plan, state)
        state.is_last_stage = True
    else:
        state.done = True
