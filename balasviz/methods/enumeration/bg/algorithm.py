"""Algorithm BG, with BG1 and BG1′ (Hrouda 1971, "A contribution to Balas' algorithm", § 2)."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.scores import Scores
from balasviz.methods.enumeration.matrix import members
from balasviz.methods.enumeration.pruning.subproblem import Deductions, Test, run_tests
from balasviz.methods.enumeration.search import Branch, Choice, Search
from balasviz.problem.standard import Integers

Move: TypeAlias = Literal["IBL", "DBL"]  # These are the paper's names for going down and for backtracking.


class State(NamedTuple):
    """All that BG needs in order to carry out step `number`."""

    number: int
    branch: Branch
    is_new: bool = True  # If so, no earlier step has checked the branch's combination.
    unchecked_levels: int = 0  # A start from a given combination skipped the levels less than this one.
    scores: Scores = Scores()
    done: bool = False


class Step(NamedTuple):
    """One iteration of BG, which leads from `state` to `after`."""

    state: State
    scored: bool
    y: Integers  # These are the slacks after scoring, which the tests use.
    deductions: Deductions
    move: Move
    after: State
    added: Integers = ()  # The step sets these variables to 1.
    choice: Choice | None = None

    @property
    def free(self) -> Integers:
        """Return the variables that are free at the start of the step."""
        return members(self.state.branch.free)

    @property
    def moved(self) -> State:
        """Return the state just after the move. BG has no change of stage, so the next step starts there."""
        return self.after


def bg(search: Search, state: State) -> Iterator[Step]:
    """Yield the steps of Algorithm BG from `state` to the end. The state may be that of any earlier step."""
    tests = search.make_tests()
    while not state.done:
        step = iteration(search, tests, state)
        yield step
        state = step.after


def iteration(search: Search, tests: Sequence[Test], state: State) -> Step:
    """Carry out one iteration of Algorithm BG: score, test, and then either backtrack or go down."""
    number, branch, scores = state.number, state.branch, state.scores

    # Score. A new combination with no negative slack is a feasible solution, so record it.
    scored = state.is_new and min(branch.y) >= 0
    if scored:
        branch, scores = search.score(branch, scores, number, keep_all=search.find == "feasible")

    # Test the free variables (N). The tests may close the branch, force variables to 1 (F), or exclude them (G).
    deductions = run_tests(tests, search.subproblem(branch)) if branch.free else Deductions()

    # Backtrack (DBL) if a test closed the branch, or if no variable is left to add (G = N).
    if deductions.closed or deductions.excluded_bits == branch.free:
        return Step(state, scored, branch.y, deductions, "DBL", _backtrack(search, state, branch, scores))

    # Go down (IBL). Set G to 0 and F to 1. If F is empty, choose one variable to set to 1.
    added, choice = deductions.forced, None
    if not added:
        candidates = search.candidates(branch.free, deductions)
        choice = search.choose(branch.y, candidates, search.what_if.get(number))
        added = (choice.variable,)
    is_forced = choice is None
    below = search.go_down(branch, deductions.excluded, added, is_forced, deductions.saved_surrogate)
    after = State(number + 1, below, unchecked_levels=state.unchecked_levels, scores=scores)
    return Step(state, scored, branch.y, deductions, "IBL", after, added, choice)


def _backtrack(search: Search, state: State, branch: Branch, scores: Scores) -> State:
    """Return the state that follows `state` by a backtrack. `branch` and `scores` include this step's scoring."""
    above = search.backtrack(branch, levels=branch.nu[-1])
    if above is None:
        return State(state.number + 1, branch, is_new=False, scores=scores, done=True)
    # A backtrack returns to a combination that was checked before, unless a given start skipped that level.
    is_new = above.level < state.unchecked_levels
    unchecked_levels = above.level if is_new else state.unchecked_levels
    return State(state.number + 1, above, is_new, unchecked_levels, scores)


def start(search: Search, rhs: Integers, ones: Integers | None = None) -> State:
    """Return the first state: the empty combination, or the one in which `ones` are 1 (Remark 1 of the paper).

    If the given combination is feasible and an optimum is wanted, its z is the first bound on the objective.
    """
    branch = search.go_down(search.root(rhs), zeros=(), ones=ones or (), forced=False)
    if ones is not None and min(branch.y) >= 0 and search.find != "feasible":
        branch = branch.with_objective_slack(0)
    return State(0, branch, unchecked_levels=branch.level)
