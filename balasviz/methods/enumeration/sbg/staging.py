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
from balasviz.problem.numbers import Number, magnitude
from balasviz.problem.standard import Integers, StandardForm


class Stage(NamedTuple):
    value: Number | None  # This is t, or a trial bound on z in the user's units. None means "no bound".
    lag: Integers  # Each constraint has this much less slack than at the last stage: y − ȳ.


class StageEnd(NamedTuple):
    tape: Tape
    scores: Scores
    tested: int  # So many steps have searched a gap since the start of the run.


@dataclass(frozen=True)
class Plan:
    """The stages of a run, and the settings that stay the same through all of them."""

    stages: tuple[Stage, ...]
    rhs: Integers  # These are the right-hand sides at the last stage.
    has_trial_bounds: bool  # The stages are bounds on z (Problems T1, T11), not values of t (T, T2).
    within: Margin | None
    cap: int  # The tape Ψ may hold at most so many notes.


@dataclass(slots=True)
class State:
    """Where SBG stands between two steps. A step changes a copy, and a yielded state never changes."""

    number: int
    stage: int  # Stages are counted from 0.
    branch: Branch
    phi: tuple[Note, ...]  # This stage reads the tape Φ, which the stage before wrote.
    psi: Tape  # This stage writes the tape Ψ.
    scores: Scores
    head: int = 0  # The note at this place on Φ is being read (r in the paper).
    cycle: Literal["phi", "psi"] = "phi"
    nubar: Integers = ()  # For each level, ν̄ says how many levels to backtrack after leaving a gap.
    entry_level: int = 0  # The search of this gap began at this level (l*).
    iteration: int = 0  # So many steps have searched this gap (s).
    is_new: bool = False  # No earlier step has checked the present combination.
    must_close: bool = False  # After case 3a2, the next step closes the branch without a test.
    is_last_stage: bool = False  # This stage has been made the last one, so ȳ = y.
    z_limit: int | None = None  # This bounds z while a stage is run again for --within (Problem T11).
    begins_listing: bool = False  # That second run begins here, and will drop the solutions recorded so far.
    hit_tape_cap: bool = False  # The tape Ψ has come near its greatest allowed length.
    stage_ends: tuple[StageEnd, ...] = ()
    tested: int = 0
    done: bool = False

    def copy(self) -> "State":
        return State(*_values_of(self))


_values_of = attrgetter(*(field.name for field in fields(State)))  # This is much quicker than copy.copy.


def start(search: Search, plan: Plan) -> State:
    """Return the first state of a run. Its tape Φ is a single gap, which stands for the whole search tree."""
    root = search.root(plan.rhs)
    return State(number=0, stage=0, branch=root, phi=(Note("gap", 1),), psi=EMPTY, scores=Scores())


def present_slacks(plan: Plan, state: State) -> Integers:
    """Return the slacks at the state's own stage (ȳ in the paper). `branch.y` has those at the last stage."""
    if state.is_last_stage:
        return state.branch.y
    return tuple(map(sub, state.branch.y, plan.stages[state.stage].lag))


def _begin_stage(search: Search, plan: Plan, state: State, objective_slack: int | None = None) -> None:
    """Put `state` at the root of the tree, to read the tape Φ from its first note and write a new tape Ψ."""
    state.branch = search.root(plan.rhs)
    if objective_slack is not None:
        state.branch = state.branch.with_objective_slack(objective_slack)
    state.psi, state.head, state.cycle, state.nubar = EMPTY, 0, "phi", ()
    state.is_new = state.must_close = False


def z_limit_for(form: StandardForm, plan: Plan, best: int) -> int:
    """Return the worst z that --within admits when the optimum is `best`. Both are in the standard form's units."""
    if not plan.within:
        return best
    margin = plan.within.amount
    if plan.within.percent:
        margin = Fraction(margin, 100) * magnitude(form.user_objective(best))
    return min(best + floor(margin * abs(form.constraints[0].factor)), plan.rhs[0])


def end_stage(search: Search, plan: Plan, state: State) -> None:
    """Save the result of the finished stage in `state`. Then begin the next stage, repeat this one, or stop."""
    if state.z_limit is not None:
        state.done = True
        return
    scores, ending = state.scores, StageEnd(state.psi, state.scores, state.tested)
    state.stage_ends += (ending,)
    if plan.within and scores.best is not None:  # Problem T11 runs the stage again, up to z* + δ·|z*|.
        state.z_limit, state.begins_listing = z_limit_for(search.form, plan, scores.best), True
        _begin_stage(search, plan, state, state.z_limit)
    elif state.is_last_stage or not state.psi or state.stage + 1 == len(plan.stages):
        if not plan.has_trial_bounds:  # Any later stages have nothing new to find, so they end alike.
            state.stage_ends += (ending,) * (len(plan.stages) - len(state.stage_ends))
        state.done = True
    else:
        bound = None if search.find == "feasible" else scores.limit(search.find)
        state.stage, state.phi = state.stage + 1, tuple(state.psi)
        _begin_stage(search, plan, state, bound)


def state_after(search: Search, plan: Plan, moved: State) -> State:
    """Count the step that led to `moved`, and return the state in which the next step starts.

    The result is `moved` itself, unless the stage has ended or the tape Ψ is near its greatest allowed length.
    """
    moved.number += 1
    # One step can write 2n notes. The last stage opens no gap, so the cap does not apply there.
    is_near_cap = len(moved.psi) + 2 * search.matrix.n >= plan.cap
    must_obey_cap = is_near_cap and not moved.is_last_stage and moved.stage + 1 < len(plan.stages)
    if not moved.done and not must_obey_cap:
        return moved
    state = moved.copy()
    state.done = False
    if moved.done:
        end_stage(search, plan, state)
    else:
        obey_cap(search, plan, state)
    return state


def obey_cap(search: Search, plan: Plan, state: State) -> None:
    """Handle a tape Ψ that is nearly too long: with trial bounds, redo the stage as the last one. Otherwise stop."""
    state.hit_tape_cap = True
    if plan.has_trial_bounds:  # Going on from here would leave the stage's earlier gaps unsearched.
        _begin_stage(search, plan, state)
        state.is_last_stage = True
    else:
        state.done = True
