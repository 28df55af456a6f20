"""Algorithm SBG (Hrouda 1971, "Staging in Balas' algorithm", § 2), with the repairs in docs/differences.md."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import sub
from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.scores import Scores
from balasviz.methods.enumeration.matrix import Bits, bits_of, members
from balasviz.methods.enumeration.pruning.subproblem import Deductions, Subproblem, Test, run_tests
from balasviz.methods.enumeration.sbg.staging import (
    Plan,
    State,
    end_stage,
    is_at_cap,
    obey_cap,
    present_slacks,
)
from balasviz.methods.enumeration.sbg.tape import NOT_YET, Note, close, leave_open
from balasviz.methods.enumeration.search import Branch, Choice, Search
from balasviz.problem.standard import Integers

Case: TypeAlias = Literal["1", "2", "3a1", "3a2", "3b1", "3b2", "3b3", "4"]
Move: TypeAlias = Literal["IBL", "CDBL", "ODBL"]


class Step(NamedTuple):
    """One element of Φ, where `move` is its case, or one ψ-iteration."""

    state: State
    move: Case | Move
    scored: bool
    y: Integers  # after scoring
    lag: Integers  # y − ȳ
    moved: State  # after the move, before any change of stage; `done` here means that the stage ends
    after: State
    note: Note | None = None
    free_bits: Bits = 0
    free_now_bits: Bits = 0
    deductions: Deductions = Deductions()  # first mode
    deductions_now: Deductions | None = None  # second mode
    added: Integers = ()
    choice: Choice | None = None

    @property
    def ybar(self) -> Integers:
        return self.y if self.moved.is_last_stage else tuple(map(sub, self.y, self.lag))

    @property
    def free(self) -> Integers:
        """N"""
        return members(self.free_bits)

    @property
    def free_now(self) -> Integers:
        """N̄"""
        return members(self.free_now_bits)

    @property
    def begins_stage(self) -> bool:
        return self.note is not None and not self.state.head

    @property
    def repeats_stage(self) -> bool:
        """It begins a stage for the second time: under --within, or because Ψ came near its cap."""
        return self.begins_stage and (self.state.z_limit is not None or self.state.capped)

    @property
    def last_deductions(self) -> Deductions:
        """It holds F̄ and Ḡ, which are F and G where the second mode did not run."""
        return self.deductions_now or self.deductions

    @property
    def written_at(self) -> range:
        """The places of Ψ that this step wrote or rewrote."""
        old, new = self.state.psi, self.moved.psi
        end = len(new)
        while old is not new and (old or new):
            old, new = (old.before, new) if len(old) > len(new) else (old, new.before)
        return range(len(new), end)

    @property
    def written(self) -> list[Note]:
        return [self.moved.psi[k] for k in self.written_at]


def sbg(search: Search, plan: Plan, state: State) -> Iterator[Step]:
    """Algorithm SBG, from any state that it has yielded."""
    tests = search.make_tests()
    while not state.done:
        if state.begins_listing:
            state = replace(state, scores=Scores(), begins_listing=False)
        step = replay(search, plan, state) if state.cycle == "phi" else search_gap(search, plan, tests, state)
        yield step
        state = step.after


def replay(search: Search, plan: Plan, start: State) -> Step:
    """The φ-cycle: one element of Φ. No test runs here."""
    state, lag = start.copy(), plan.stages[start.stage].lag
    kind, value = element = start.phi[start.head]
    if scored := kind == "sol" and min(present_slacks(plan, start)) >= 0:
        _score(search, plan, state)
    branch = state.branch
    case: Case
    if kind == "add":
        case, state.branch = "1", search.go_down(branch, (), (value,), forced=False)
    elif kind == "out":
        case, state.branch = "2", search.go_down(branch, (value,), (), forced=False)
    elif kind == "gap":
        case, state.is_new = "4", state.stage == 0
        _enter_gap(state, value)
    elif scored or (branch.y[0] < 0 and not plan.has_trial_bounds):  # in T2 a beaten solution is dropped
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
            state.psi = state.psi.plus(element)
    after = _after(search, plan, state)
    return Step(start, case, scored, y=branch.y, lag=lag, moved=state, after=after, note=element)


def search_gap(search: Search, plan: Plan, tests: Sequence[Test], start: State) -> Step:
    """The ψ-cycle: one iteration."""
    state, ybar = start.copy(), present_slacks(plan, start)
    if scored := start.is_new and min(ybar) >= 0:
        _score(search, plan, state)
        ybar = present_slacks(plan, state)
    if start.is_new and not start.iteration:  # repair 1: x = 0 may become feasible later
        _note_if_early(plan, state)
    state.iteration += 1
    state.tested += 1
    state.is_new = state.must_close = False
    branch, n = state.branch, search.matrix.n
    free_now = branch.free
    if branch.gamma and min(branch.gamma) < -n:  # some are set aside
        free_now &= ~bits_of([-j - n for j in branch.gamma if j < -n])
    free = free_now if state.is_last_stage else branch.free

    move: Move
    if start.must_close:
        move, ever, now = "CDBL", Deductions(), None
    else:
        move, ever, now = _test(search, tests, branch, ybar, free, free_now)
    added: Integers = ()
    choice = None
    if move == "IBL":
        last = now or ever
        if not last.forced_bits:
            choice = search.choose(ybar, search.candidates(free_now, last), search.what_if.get(start.number))
        extra = (choice.variable,) if choice else members(last.forced_bits & ~ever.forced_bits)  # E
        _go_down(search, plan, state, ever, last, extra)
        added = ever.forced + extra
    else:
        _go_back(search, state, move)
    return Step(
        start,
        move,
        scored,
        y=branch.y,
        lag=plan.stages[start.stage].lag,
        moved=state,
        after=_after(search, plan, state),
        free_bits=free,
        free_now_bits=free_now,
        deductions=ever,
        deductions_now=now,
        added=added,
        choice=choice,
    )


def _test(
    search: Search, tests: Sequence[Test], branch: Branch, ybar: Integers, free: Bits, free_now: Bits
) -> tuple[Move, Deductions, Deductions | None]:
    """The move, with the verdicts of the first mode and, if it ran, of the second."""
    if not free:
        return "CDBL", Deductions(), None
    if not free_now:
        return "ODBL", Deductions(), None
    node = Subproblem(
        search.matrix, branch.y, branch.free, branch.possible_gains, branch.saved_surrogates[-1]
    )
    if free != branch.free:
        node.leave_out(branch.free & ~free)
    ever = run_tests(tests, node)
    if ever.closed or ever.excluded_bits == free:
        return "CDBL", ever, None
    now = None
    if ybar != branch.y:
        if ever.forced_bits & ~free_now:
            return "ODBL", ever, None
        if free != free_now:  # the second mode goes on from what the first has decided
            node.leave_out(free & ~free_now)
        node.change_slacks(ybar)
        now = run_tests(tests, node)
    last = now or ever
    if last.closed or not free_now & ~last.excluded_bits:
        return "ODBL", ever, now
    return "IBL", ever, now


def _after(search: Search, plan: Plan, moved: State) -> State:
    """The state in which the next step starts, which may be in the next stage."""
    moved.number += 1
    if not moved.done and not is_at_cap(search, plan, moved):
        return moved
    state = moved.copy()
    state.done = False
    if moved.done:
        end_stage(search, plan, state)
    else:
        obey_cap(search, plan, state)
    return state


def _score(search: Search, plan: Plan, state: State) -> None:
    keep_all = search.find == "feasible" or state.z_limit is not None
    state.branch, state.scores = search.score(state.branch, state.scores, state.number, keep_all)
    state.is_last_stage = state.is_last_stage or plan.has_trial_bounds


def _enter_gap(state: State, levels: int) -> None:
    """(2.1)"""
    branch = state.branch
    if branch.nu[-1] != levels:
        state.branch = branch = branch._replace(nu=(*branch.nu[:-1], levels))
    state.cycle, state.nubar, state.entry_level, state.iteration = "psi", branch.nu, branch.level, 0


def _note_if_early(plan: Plan, state: State) -> None:
    """(2.9): a combination that works at the last stage, but not yet, goes into the record."""
    if min(state.branch.y) >= 0 > min(present_slacks(plan, state)):
        state.psi = state.psi.plus(NOT_YET)


def _go_down(
    search: Search, plan: Plan, state: State, ever: Deductions, now: Deductions, extra: Integers
) -> None:
    """IBL, (2.5)–(2.15)."""
    forced, excluded = ever.forced, ever.excluded
    if forced or excluded:
        state.branch = search.go_down(state.branch, excluded, forced, True, ever.saved_surrogate)
        state.psi = state.psi.extended([Note("out", k) for k in excluded] + [Note("add", j) for j in forced])
    if forced:
        _note_if_early(plan, state)
    if set_aside := [search.matrix.n + k for k in members(now.excluded_bits & ~ever.excluded_bits)]:
        state.branch = search.go_down(state.branch, set_aside, (), forced=False)
    for j in extra:  # repair 2: look after every one of them
        state.branch = search.go_down(state.branch, (), (j,), False, ever.saved_surrogate)
        state.psi = state.psi.plus(Note("add", j))
        _note_if_early(plan, state)

    base = state.nubar[-1] if now.forced_bits else 0
    state.nubar += tuple(range(base + 1, base + len(forced) + len(extra) + 1))  # repair 3: on every level
    state.is_new = True


def _go_back(search: Search, state: State, move: Move) -> None:
    """CDBL, (2.16)–(2.18), and ODBL, (2.19)."""
    levels = state.branch.nu[-1] if move == "CDBL" else state.nubar[-1]
    state.psi = close(state.psi, levels) if move == "CDBL" else leave_open(state.psi, state.branch.nu, levels)
    back = search.backtrack(state.branch, levels)
    if not back or not state.psi:
        state.done = True
        return
    state.branch, state.nubar = back, state.nubar[:-levels]
    if back.level < state.entry_level:
        state.cycle, state.head = "phi", state.head + 1
