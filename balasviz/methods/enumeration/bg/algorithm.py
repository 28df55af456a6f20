"""Algorithm BG, with BG1 and BG1′ (Hrouda 1971, "A contribution to Balas' algorithm", § 2)."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.scores import Scores
from balasviz.methods.enumeration.matrix import members
from balasviz.methods.enumeration.pruning.subproblem import Node, Verdict, judge
from balasviz.methods.enumeration.search import Branch, Choice, Search
from balasviz.problem.standard import Vector

Move: TypeAlias = Literal["IBL", "DBL"]


class State(NamedTuple):
    number: int
    branch: Branch
    fresh: bool = True  # this combination is being seen for the first time
    unseen_below: int = 0  # the starting combination's shorter prefixes have not been scored yet
    scores: Scores = Scores()
    done: bool = False


class Step(NamedTuple):
    state: State
    scored: bool
    y: Vector  # after scoring: the slacks that the tests saw
    verdict: Verdict
    move: Move
    added: Vector
    choice: Choice | None
    after: State

    @property
    def free(self) -> Vector:
        return members(self.state.branch.free)

    @property
    def moved(self) -> State:
        return self.after


def bg(search: Search, state: State) -> Iterator[Step]:
    """Algorithm BG, from any state that it has yielded."""
    tests = search.make_tests()
    move: Move
    added: Vector
    while not state.done:
        number, branch, scores = state.number, state.branch, state.scores
        scored = state.fresh and min(branch.y) >= 0
        if scored:
            branch, scores = search.score(branch, scores, number, keep_all=search.find == "feasible")
        free = branch.free
        verdict = (
            judge(tests, Node(search.matrix, branch.y, free, branch.help, branch.guides[-1]))
            if free
            else Verdict()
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
            down = search.go_down(branch, verdict.excluded, added, choice is None, verdict.guide)
            after = State(number + 1, down, unseen_below=state.unseen_below, scores=scores)
        yield Step(state, scored, branch.y, verdict, move, added, choice, after)
        state = after


def _go_back(search: Search, state: State, branch: Branch, scores: Scores) -> State:
    back = search.go_back(branch, branch.nu[-1])
    if back is None:
        return State(state.number + 1, branch, fresh=False, scores=scores, done=True)
    if back.level < state.unseen_below:  # a shorter prefix of the start, which is new
        return State(state.number + 1, back, unseen_below=back.level, scores=scores)
    return State(state.number + 1, back, fresh=False, unseen_below=state.unseen_below, scores=scores)


def start(search: Search, rhs: Vector, ones: Vector | None = None) -> State:
    """The empty combination, or a given one (Remark 1), which is the first bound if it is feasible."""
    branch = search.go_down(search.root(rhs), (), ones or (), forced=False)
    if ones is not None and min(branch.y) >= 0 and search.find != "feasible":
        branch = branch.with_objective_slack(0)
    return State(0, branch, unseen_below=branch.level)
