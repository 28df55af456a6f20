"""Algorithm SBG (Hrouda 1971, "Staging in Balas' algorithm", § 2), with the repairs in docs/differences.md."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import sub
from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.scores import Scores
from balasviz.methods.enumeration.matrix import Bits, bits_of, members
from balasviz.methods.enumeration.pruning.subproblem import Deductions, Test, run_tests
from balasviz.methods.enumeration.sbg.staging import Plan, State, present_slacks, state_after
from balasviz.methods.enumeration.sbg.tape import NOT_YET, Note, close, leave_open
from balasviz.methods.enumeration.search import Branch, Choice, Search
from balasviz.problem.standard import Integers

Case: TypeAlias = Literal["1", "2", "3a1", "3a2", "3b1", "3b2", "3b3", "4"]
Move: TypeAlias = Literal["IBL", "CDBL", "ODBL"]


class Step(NamedTuple):
    """The replay of one note of the tape Φ, or one iteration of the search in a gap (the ψ-cycle)."""

    state: State
    move: Case | Move  # A replayed note has the number of its case in the paper.
    scored: bool
    y: Integers  # These are the slacks at the last stage, after any solution has been recorded.
    lag: Integers  # Each constraint has this much less slack at this stage: y − ȳ.
    moved: State  # This comes before any change of stage, so `moved.done` means that the stage ends.
    after: State
    note: Note | None = None
    free_bits: Bits = 0
    free_now_bits: Bits = 0
    deductions: Deductions = Deductions()  # The tests found these on y (the paper's first mode).
    deductions_now: Deductions | None = None  # The tests found these on ȳ (the second mode), if it ran.
    added: Integers = ()
    choice: Choice | None = None

    @property
    def ybar(self) -> Integers:
        """Return the slacks at this stage (ȳ), after any solution has been recorded."""
        return self.y if self.moved.is_last_stage else tuple(map(sub, self.y, self.lag))

    @property
    def free(self) -> Integers:
        """Return the free variables (N in the paper), including any that are set aside for this stage."""
        return members(self.free_bits)

    @property
    def free_now(self) -> Integers:
        """Return the free variables that are not set aside for this stage (N̄ in the paper)."""
        return members(self.free_now_bits)

    @property
    def begins_stage(self) -> bool:
        """Return whether the step replays the first note of the tape Φ, as the first step of a stage does."""
        return self.note is not None and not self.state.head

    @property
    def repeats_stage(self) -> bool:
        """Return whether the step begins a stage again, for --within or because the tape Ψ grew too long."""
        return self.begins_stage and (self.state.z_limit is not None or self.state.hit_tape_cap)

    @property
    def last_deductions(self) -> Deductions:
        """Return what the tests deduced for this stage (F̄ and Ḡ), or else for the last stage (F and G)."""
        return self.deductions_now or self.deductions

    @property
    def written_at(self) -> range:
        """Return the places on the tape Ψ at which this step wrote or changed a note."""
        old, new = self.state.psi, self.moved.psi
        end = len(new)
        while old is not new and (old or new):  # Shorten both tapes to the beginning that they share.
            old, new = (old.before, new) if len(old) > len(new) else (old, new.before)
        return range(len(new), end)

    @property
    def written(self) -> list[Note]:
        return [self.moved.psi[k] for k in self.written_at]


def sbg(search: Search, plan: Plan, state: State) -> Iterator[Step]:
    """Yield the steps of Algorithm SBG, from the first state or from the state after any earlier step."""
    tests = search.make_tests()
    while not state.done:
        if state.begins_listing:
            state = replace(state, scores=Scores(), begins_listing=False)
        step = replay(search, plan, state) if state.cycle == "phi" else search_gap(search, plan, tests, state)
        yield step
        state = step.after


def replay(search: Search, plan: Plan, start: State) -> Step:
    """Replay the next note of the old tape Φ, without any test, and return the step (the paper's φ-cycle).

    An add or out note (cases 1 and 2) fixes a variable. A sol note (case 3) is dropped if its combination is
    feasible now or has been beaten (3a), and otherwise copied to the new tape Ψ (3b). A gap (4) starts a search.
    """
    state, lag = start.copy(), plan.stages[start.stage].lag
    kind, value = note = start.phi[start.head]
    if scored := kind == "sol" and min(present_slacks(plan, start)) >= 0:
        _record_solution(search, plan, state)
    branch = state.branch
    case: Case
    if kind == "add":
        case, state.branch = "1", search.go_down(branch, (), (value,), forced=False)
    elif kind == "out":
        case, state.branch = "2", search.go_down(branch, (value,), (), forced=False)
    elif kind == "gap":
        case, state.is_new = "4", state.stage == 0
        _enter_gap(state, value)
    elif scored or (branch.y[0] < 0 and not plan.has_trial_bounds):  # Problem T2 drops a beaten solution.
        case = "3a2" if value else "3a1"
        if value:
            _enter_gap(state, value)
            state.must_close = True
    elif not value:
        case = "3b1"
    elif back := search.backtrack(branch, value):
        case, state.branch = "3b3", back
    else:
        case, state.done = "3b2", True
    if state.cycle == "phi":
        state.head += 1
        if case != "3a1":
            state.psi = state.psi.plus(note)
    after = state_after(search, plan, state)
    return Step(start, case, scored, y=branch.y, lag=lag, moved=state, after=after, note=note)


def search_gap(search: Search, plan: Plan, tests: Sequence[Test], start: State) -> Step:
    """Do one iteration of the search in a gap, and return the step (the paper's ψ-cycle).

    Record the combination if it is feasible at this stage, and run the tests. Then go down (IBL), close the
    branch (CDBL), or leave a gap for a later stage (ODBL).
    """
    state, ybar = start.copy(), present_slacks(plan, start)
    if scored := start.is_new and min(ybar) >= 0:
        _record_solution(search, plan, state)
        ybar = present_slacks(plan, state)
    if start.is_new and not start.iteration:  # Repair 1: x = 0 may become feasible at a later stage.
        _note_if_feasible_later(plan, state)
    state.iteration += 1
    state.tested += 1
    state.is_new = state.must_close = False
    branch, n = state.branch, search.matrix.n
    free_now = branch.free
    if branch.gamma and min(branch.gamma) < -n:  # An item −(n + j) of Γ sets x_j aside for this stage.
        free_now &= ~bits_of([-j - n for j in branch.gamma if j < -n])
    free = free_now if state.is_last_stage else branch.free

    move: Move
    if start.must_close:
        move, on_y, on_ybar = "CDBL", Deductions(), None
    else:
        move, on_y, on_ybar = _decide_move(search, tests, branch, ybar, free, free_now)
    added: Integers = ()
    choice = None
    if move == "IBL":
        last = on_ybar or on_y
        if last.forced_bits:
            extra = members(last.forced_bits & ~on_y.forced_bits)
        else:
            choice = search.choose(ybar, search.candidates(free_now, last), search.what_if.get(start.number))
            extra = (choice.variable,)
        _go_down(search, plan, state, on_y, last, extra)
        added = on_y.forced + extra
    else:
        _backtrack(search, state, move)
    return Step(
        start,
        move,
        scored,
        y=branch.y,
        lag=plan.stages[start.stage].lag,
        moved=state,
        after=state_after(search, plan, state),
        free_bits=free,
        free_now_bits=free_now,
        deductions=on_y,
        deductions_now=on_ybar,
        added=added,
        choice=choice,
    )


def _decide_move(
    search: Search, tests: Sequence[Test], branch: Branch, ybar: Integers, free: Bits, free_now: Bits
) -> tuple[Move, Deductions, Deductions | None]:
    """Return the move, what the tests deduce for the last stage (y), and what they deduce for this stage (ȳ).

    Close the branch (CDBL) if it fails even at the last stage. Leave a gap (ODBL) if it fails only at this stage.
    Otherwise go down (IBL). `free_now` is `free` without the variables that are set aside for this stage.
    """
    if not free:
        return "CDBL", Deductions(), None
    if not free_now:
        return "ODBL", Deductions(), None
    subproblem = search.subproblem(branch)
    if free != branch.free:
        subproblem.leave_out(branch.free & ~free)
    on_y = run_tests(tests, subproblem)
    if on_y.closed or on_y.excluded_bits == free:
        return "CDBL", on_y, None
    on_ybar = None
    if ybar != branch.y:
        if on_y.forced_bits & ~free_now:
            return "ODBL", on_y, None
        if free != free_now:  # The tests on ȳ go on from what the tests on y have deduced.
            subproblem.leave_out(free & ~free_now)
        subproblem.change_slacks(ybar)
        on_ybar = run_tests(tests, subproblem)
    last = on_ybar or on_y
    if last.closed or not free_now & ~last.excluded_bits:
        return "ODBL", on_y, on_ybar
    return "IBL", on_y, on_ybar


def _record_solution(search: Search, plan: Plan, state: State) -> None:
    """Record the state's combination as a feasible solution. With trial bounds, this stage becomes the last."""
    keep_all = search.find == "feasible" or state.z_limit is not None
    state.branch, state.scores = search.score(state.branch, state.scores, state.number, keep_all)
    state.is_last_stage = state.is_last_stage or plan.has_trial_bounds


def _enter_gap(state: State, levels: int) -> None:
    """Switch `state` from replaying to searching a gap. The search ends by backtracking `levels` levels (2.1)."""
    branch = state.branch
    if branch.nu[-1] != levels:
        state.branch = branch = branch._replace(nu=(*branch.nu[:-1], levels))
    state.cycle, state.nubar, state.entry_level, state.iteration = "psi", branch.nu, branch.level, 0


def _note_if_feasible_later(plan: Plan, state: State) -> None:
    """Write the note sol(0) on the tape Ψ if the combination is feasible at the last stage but not yet (2.9)."""
    if min(state.branch.y) >= 0 > min(present_slacks(plan, state)):
        state.psi = state.psi.plus(NOT_YET)


def _go_down(
    search: Search, plan: Plan, state: State, on_y: Deductions, on_ybar: Deductions, extra: Integers
) -> None:
    """Fix variables in `state` and write their notes on the tape Ψ (IBL, equations 2.5 to 2.15).

    `on_y` has the deductions for all stages, and `on_ybar` those for this stage. `extra` (E in the paper) has the
    variables to set to 1 besides those that `on_y` forces: those forced only now, or the one to branch on.
    """
    forced, excluded = on_y.forced, on_y.excluded
    if forced or excluded:
        state.branch = search.go_down(state.branch, excluded, forced, True, on_y.saved_surrogate)
        state.psi = state.psi.extended([Note("out", k) for k in excluded] + [Note("add", j) for j in forced])
    if forced:
        _note_if_feasible_later(plan, state)
    if set_aside := [search.matrix.n + k for k in members(on_ybar.excluded_bits & ~on_y.excluded_bits)]:
        state.branch = search.go_down(state.branch, set_aside, (), forced=False)
    for j in extra:  # Repair 2: check for a sol note after each variable.
        state.branch = search.go_down(state.branch, (), (j,), False, on_y.saved_surrogate)
        state.psi = state.psi.plus(Note("add", j))
        _note_if_feasible_later(plan, state)

    base = state.nubar[-1] if on_ybar.forced_bits else 0  # Repair 3: every new level gets its own ν̄.
    state.nubar += tuple(range(base + 1, base + len(forced) + len(extra) + 1))
    state.is_new = True


def _backtrack(search: Search, state: State, move: Move) -> None:
    """Close the branch on the tape Ψ (CDBL, 2.16 to 2.18) or leave a gap there (ODBL, 2.19). Then backtrack."""
    if move == "CDBL":
        levels = state.branch.nu[-1]
        state.psi = close(state.psi, levels)
    else:
        levels = state.nubar[-1]
        state.psi = leave_open(state.psi, state.branch.nu, levels)
    back = search.backtrack(state.branch, levels)
    if not back or not state.psi:
        state.done = True
        return
    state.branch, state.nubar = back, state.nubar[:-levels]
    if back.level < state.entry_level:
        state.cycle, state.head = "phi", state.head + 1
