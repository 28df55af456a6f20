"""Algorithm BG, with BG1 and BG1′ (Hrouda 1971, "A contribution to Balas' algorithm", § 2)."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.scores import Scores
from balasviz.methods.enumeration.matrix import members
from balasviz.methods.enumeration.pruning.subproblem import Deductions, Subproblem, run_tests
from balasviz.methods.enumeration.search import Branch, Choice, Search
from balasviz.problem.standard import Integers

Move: TypeAlias = Literal["IBL", "DBL"]


class State(NamedTuple):
    number: int
    branch: Branch
    is_new: bool = True  # this combination is being seen for the first time
    unseen_below: int = 0  # the starting combination's shorter prefixes have not been scored yet
    scores: Scores = Scores()
    done: bool = False


class Step(NamedTuple):
    state: State
    scored: bool
    y: Integers  # after scoring: the slacks that the tests saw
    deductions: Deductions
    move: Move
    added: Integers
    choice: Choice | None
    after: State

    @property
    def free(self) -> Integers:
        return members(self.state.branch.free)

    @property
    def moved(self) -> State:
        return self.after


def bg(search: Search, state: State) -> Iterator[Step]:
    """Algorithm BG, from any state that it has yielded."""
    tests = search.make_tests()
    move: Move
    added: Integers
    while not state.done:
        number, branch, scores = state.number, state.branch, state.scores
        scored = state.is_new and min(branch.y) >= 0
        if scored:
            branch, scores = search.score(branch, scores, number, keep_all=search.find == "feasible")
        free = branch.free
        verdict = (
            run_tests(
                tests,
                Subproblem(search.matrix, branch.y, free, branch.possible_gains, branch.saved_surrogates[-1]),
            )
            if free
            else Deductions()
        )

        choice = None
        if verdict.closed or verdict.excluded_bits == free:
            move, added = "DBL", ()
            after = _go_back(search, state, branch, scores)
        else:
            move, added = "IBL", verdict.forced
            if not added:
                choice = search.choose(branch.y, search.candidates(free, verdict), search.what_if.get(number))
                added = (choice.variable,)
            down = search.go_down(branch, verdict.excluded, added, choice is None, verdict.saved_surrogate)
            after = State(number + 1, down, unseen_below=state.unseen_below, scores=scores)
        yield Step(state, scored, branch.y, verdict, move, added, choice, after)
        state = after


def _go_back(search: Search, state: State, branch: Branch, scores: Scores) -> State:
    back = search.backtrack(branch, branch.nu[-1])
    if back is None:
        return State(state.number + 1, branch, is_new=False, scores=scores, done=True)
    if back.level < state.unseen_below:  # a shorter prefix of the start, which is new
        return State(state.number + 1, back, unseen_below=back.level, scores=scores)
    return State(state.number + 1, back, is_new=False, unseen_below=state.unseen_below, scores=scores)


def start(search: Search, rhs: Integers, ones: Integers | None = None) -> State:
    """The empty combination, or a given one (Remark 1), which is the first bound if it is feasible."""
    branch = search.go_down(search.root(rhs), (), ones or (), forced=False)
    if ones is not None and min(branch.y) >= 0 and search.find != "feasible":
        branch = branch.with_objective_slack(0)
    return State(0, branch, unseen_below=branch.level)
