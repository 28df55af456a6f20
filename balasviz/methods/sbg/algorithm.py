"""Algorithm SBG (Hrouda 1971, "Staging in Balas' algorithm", § 2), with the repairs in docs/differences.md."""

from collections.abc import Iterator, Sequence
from operator import sub
from typing import Literal, NamedTuple, TypeAlias

from balasviz.methods.sbg.record import NOT_YET, Element, Record, close, leave_open
from balasviz.methods.sbg.staging import Plan, State, end_stage, obey_cap, present_slacks
from balasviz.problem.standard import Vector
from balasviz.search.branch import Branch, Choice, Search
from balasviz.search.pruning.node import Node, Test, Verdict, judge

Case: TypeAlias = Literal["1", "2", "3a1", "3a2", "3b1", "3b2", "3b3", "4"]
Move: TypeAlias = Literal["IBL", "CDBL", "ODBL"]


class Step(NamedTuple):
    """One element of Φ, where `move` is its case, or one ψ-iteration."""

    state: State
    move: Case | Move
    scored: bool
    y: Vector  # y and ȳ after scoring
    ybar: Vector
    moved: State  # after the move, before any change of stage; `done` here means that the stage ends
    after: State
    free: Vector = ()  # N
    free_now: Vector = ()  # N̄
    verdict: Verdict = Verdict()  # first mode
    verdict_now: Verdict | None = None  # second mode
    added: Vector = ()
    choice: Choice | None = None
    element: Element | None = None

    @property
    def begins_stage(self) -> bool:
        return self.element is not None and not self.state.head

    @property
    def repeats_stage(self) -> bool:
        """It begins a stage for the second time: under --within, or because Ψ came near its cap."""
        return self.begins_stage and (self.state.zone is not None or self.state.capped)

    @property
    def last_verdict(self) -> Verdict:
        """It holds F̄ and Ḡ, which are F and G where the second mode did not run."""
        return self.verdict_now or self.verdict

    @property
    def written_at(self) -> range:
        """The places of Ψ that this step wrote or rewrote."""
        old, new = self.state.psi, self.moved.psi
        end = len(new)
        while old is not new and (old or new):
            old, new = (old.before, new) if len(old) > len(new) else (old, new.before)
        return range(len(new), end)

    @property
    def written(self) -> list[Element]:
        return [self.moved.psi[k] for k in self.written_at]


def sbg(search: Search, plan: Plan, state: State) -> Iterator[Step]:
    """Algorithm SBG, from any state that it has yielded."""
    tests = search.make_tests()
    while not state.done:
        step = replay(search, plan, state) if state.cycle == "phi" else search_gap(search, plan, tests, state)
        yield step
        state = step.after


def replay(search: Search, plan: Plan, start: State) -> Step:
    """The φ-cycle: one element of Φ. No test runs here."""
    element, branch = start.phi[start.head], start.branch
    kind, value = element
    scored = kind == "sol" and min(present_slacks(plan, start)) >= 0
    state = _score(search, plan, start) if scored else start
    copied = start._replace(psi=start.psi.plus(element), head=start.head + 1)
    case: Case
    if kind == "add":
        case, moved = "1", copied._replace(branch=search.go_down(branch, (), [value], forced=False))
    elif kind == "out":
        case, moved = "2", copied._replace(branch=search.go_down(branch, [value], (), forced=False))
    elif kind == "gap":
        case, moved = "4", _enter_gap(start, value)._replace(fresh=start.stage == 0)
    elif scored or (branch.y[0] < 0 and not plan.trial):  # in T2 a beaten solution is dropped
        if value:
            case, moved = "3a2", _enter_gap(state, value)._replace(closing=True)
        else:
            case, moved = "3a1", state._replace(head=start.head + 1)
    elif not value:
        case, moved = "3b1", copied
    elif back := search.go_back(branch, value):
        case, moved = "3b3", copied._replace(branch=back)
    else:
        case, moved = "3b2", copied._replace(done=True)
    y, ybar, after = state.branch.y, present_slacks(plan, state), _after(search, plan, moved)
    return Step(start, case, scored, y, ybar, moved, after, element=element)


def search_gap(search: Search, plan: Plan, tests: Sequence[Test], start: State) -> Step:
    """The ψ-cycle: one iteration."""
    scored = start.fresh and min(present_slacks(plan, start)) >= 0
    state = _score(search, plan, start) if scored else start
    if state.fresh and not state.iteration:  # repair 1: x = 0 may become feasible later
        state = state._replace(psi=_note_if_early(plan, state, state.branch, state.psi))
    state = state._replace(iteration=state.iteration + 1, tested=state.tested + 1, fresh=False, closing=False)
    y, ybar, gamma = state.branch.y, present_slacks(plan, state), state.branch.gamma
    free = search.free(gamma)
    free_now = tuple(j for j in free if -(search.form.n + j) not in gamma)
    if state.last:
        free = free_now

    move: Move
    if start.closing:
        move, ever, now = "CDBL", Verdict(), None
    else:
        move, ever, now = _test(search, tests, y, ybar, free, free_now)
    added: Vector = ()
    choice = None
    if move == "IBL":
        last = now or ever
        if not last.forced:
            choice = search.choose(ybar, search.candidates(free_now, last), search.what_if.get(start.number))
        extra = [choice.variable] if choice else [j for j in last.forced if j not in ever.forced]  # E
        moved, added = _go_down(search, plan, state, ever, last, extra), (*ever.forced, *extra)
    else:
        moved = _go_back(search, state, move)
    after = _after(search, plan, moved)
    return Step(start, move, scored, y, ybar, moved, after, free, free_now, ever, now, added, choice)


def _test(
    search: Search, tests: Sequence[Test], y: Vector, ybar: Vector, free: Vector, free_now: Vector
) -> tuple[Move, Verdict, Verdict | None]:
    """The move, with the verdicts of the first mode and, if it ran, of the second."""
    if not free:
        return "CDBL", Verdict(), None
    if not free_now:
        return "ODBL", Verdict(), None
    ever = judge(tests, Node(search.matrix, y, free))
    if ever.closed or len(ever.excluded) == len(free):
        return "CDBL", ever, None
    now = None
    if ybar != y:
        if not set(ever.forced) <= set(free_now):
            return "ODBL", ever, None
        node = Node(search.matrix, ybar, free_now)
        node.decide(ever.forced, ever.excluded)
        now = judge(tests, node)
    last = now or ever
    if last.closed or not search.candidates(free_now, last):
        return "ODBL", ever, now
    return "IBL", ever, now


def _after(search: Search, plan: Plan, moved: State) -> State:
    """The state in which the next step starts, which may be in the next stage."""
    state = moved._replace(number=moved.number + 1, done=False)
    return end_stage(search, plan, state) if moved.done else obey_cap(search, plan, state)


def _score(search: Search, plan: Plan, state: State) -> State:
    keep_all = search.find == "feasible" or state.zone is not None
    branch, scores = search.score(state.branch, state.scores, state.number, keep_all)
    return state._replace(branch=branch, scores=scores, last=state.last or plan.trial)


def _enter_gap(state: State, levels: int) -> State:
    """(2.1)"""
    nu = (*state.branch.nu[:-1], levels)
    branch = state.branch._replace(nu=nu)
    return state._replace(branch=branch, nubar=nu, cycle="psi", entry_level=branch.level, iteration=0)


def _note_if_early(plan: Plan, state: State, branch: Branch, psi: Record) -> Record:
    """(2.9): a combination that works at the last stage, but not yet, goes into the record."""
    early = not state.last and min(branch.y) >= 0 > min(map(sub, branch.y, plan.stages[state.stage].lag))
    return psi.plus(NOT_YET) if early else psi


def _go_down(
    search: Search, plan: Plan, state: State, ever: Verdict, now: Verdict, extra: list[int]
) -> State:
    """IBL, (2.5)–(2.15)."""
    forced, excluded = ever.forced, ever.excluded
    set_aside = [search.form.n + k for k in now.excluded if k not in excluded]

    branch = search.go_down(state.branch, excluded, forced, forced=True)
    psi = state.psi.extended([Element("out", k) for k in excluded] + [Element("add", j) for j in forced])
    if forced:
        psi = _note_if_early(plan, state, branch, psi)
    branch = search.go_down(branch, set_aside, (), forced=False)
    for j in extra:  # repair 2: look after every one of them
        branch = search.go_down(branch, (), [j], forced=False)
        psi = _note_if_early(plan, state, branch, psi.plus(Element("add", j)))

    base = state.nubar[-1] if now.forced else 0
    nubar = (*state.nubar, *range(base + 1, base + len(forced) + len(extra) + 1))  # repair 3: on every level
    return state._replace(branch=branch, psi=psi, nubar=nubar, fresh=True)


def _go_back(search: Search, state: State, move: Move) -> State:
    """CDBL, (2.16)–(2.18), and ODBL, (2.19)."""
    levels = state.branch.nu[-1] if move == "CDBL" else state.nubar[-1]
    psi = close(state.psi, levels) if move == "CDBL" else leave_open(state.psi, state.branch.nu, levels)
    back = search.go_back(state.branch, levels)
    if not back or not psi:
        return state._replace(psi=psi, done=True)
    state = state._replace(branch=back, psi=psi, nubar=state.nubar[:-levels])
    if back.level < state.entry_level:
        return state._replace(cycle="phi", head=state.head + 1)
    return state
