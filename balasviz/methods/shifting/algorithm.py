"""The main loop of shifting units (§ 2)."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.scores import Scores, Solution
from balasviz.engine.shared_list import EMPTY, SharedList
from balasviz.methods.shifting.class_rows import ClassRows
from balasviz.methods.shifting.combinations import Combination, Setup
from balasviz.methods.shifting.dominance import dominator
from balasviz.methods.shifting.inherit import inheritance_for_child
from balasviz.methods.shifting.lost_set import Trial, run_static_test, run_test_two
from balasviz.problem.standard import Integers

Move: TypeAlias = Literal["discard", "table rule", "dominated", "stuck", "only", "simple", "branching"]


class State(NamedTuple):
    number: int
    p: int
    combinations: tuple[Combination, ...]  # X^(p)
    table: ClassRows  # the same, with the duplicates that were dropped
    place: int = 0
    following: ClassRows = ClassRows()  # X^(p+1) so far, with duplicates
    removed: SharedList[int] = EMPTY  # the ranks that Addition 3 removed from this class
    scores: Scores = Scores()
    done: bool = False


class Decision(NamedTuple):
    move: Move
    moving: Integers = ()
    movable: Integers = ()
    too_expensive: Integers = ()  # the free units that Addition 1c struck
    trials: tuple[Trial, ...] = ()
    dominator: Combination | None = None


class Step(NamedTuple):
    state: State
    combination: Combination
    recorded: tuple[Combination, ...]
    decision: Decision
    children: tuple[Combination, ...]
    after: State

    @property
    def scored(self) -> bool:
        return bool(self.recorded)

    @property
    def move(self) -> Move:
        return self.decision.move


def start(setup: Setup) -> State:
    empty = (Combination((), 0, setup.b),)
    return State(number=0, p=0, combinations=empty, table=ClassRows().extended(empty))


def shifting_units(setup: Setup, state: State) -> Iterator[Step]:
    """The method of shifting units, from any state that it has yielded."""
    following = state.following.copy()
    waiting = {following[row].units: following[row] for row in following.first_copies()}
    while not state.done:
        x = state.combinations[state.place]
        if "1" in setup.additions:  # 1b records a whole class on entering it
            scores, recorded = _record(setup, state, () if state.place else state.combinations)
            wanted = x.z <= setup.limit(scores)
        else:
            wanted = x.z <= setup.limit(state.scores)
            scores, recorded = _record(setup, state, (x,))
        decision = _decide(setup, state, x, scores) if wanted else Decision("discard")  # Test I

        children = []
        passes_on = "2b" in setup.additions and decision.move == "simple"
        for unit in decision.moving:
            inheritance = inheritance_for_child(setup, x, decision.trials[-1]) if passes_on else None
            child = setup.child(x, unit, len(waiting) + 1, inheritance)
            first = waiting.setdefault(child.units, child)  # Addition 5
            children.append(child if first is child else first._replace(duplicate=True))

        number, following = state.number + 1, following.extended(children)
        if state.place + 1 < len(state.combinations):
            removed = state.removed.plus(x.rank) if decision.dominator else state.removed
            place = state.place + 1
            after = State(number, state.p, state.combinations, state.table, place, following, removed, scores)
        else:
            vectors = tuple(waiting.values())
            after = State(number, state.p + 1, vectors, following, scores=scores, done=not waiting)
            waiting, following = {}, ClassRows()
        yield Step(state, x, recorded, decision, tuple(children), after)
        state = after


def _record(
    setup: Setup, state: State, vectors: Sequence[Combination]
) -> tuple[Scores, tuple[Combination, ...]]:
    scores, recorded = state.scores, []
    for x in vectors:
        if x.feasible and x.z <= setup.limit(scores):
            scores = scores.plus(Solution(x.units, x.z, state.number))
            recorded.append(x)
    return scores, tuple(recorded)


def _decide(setup: Setup, state: State, x: Combination, scores: Scores) -> Decision:
    limit = setup.limit(scores)
    if setup.table_rule and x.z == scores.best:
        return Decision("table rule")
    if "3" in setup.additions:
        other, trials = dominator(setup, x, state.combinations, set(state.removed), limit)
        if other:
            return Decision("dominated", trials=trials, dominator=other)
    free = setup.movable_units(x)
    too_dear = tuple(j for j in free if "1" in setup.additions and setup.child_z(x, j) > limit)
    units = tuple(j for j in free if j not in too_dear)
    if len(units) < 2:
        return Decision("only" if units else "stuck", units, free, too_dear)
    trials = ()
    for trial in _trials(setup, x, units, limit):
        trials += (trial,)
        if trial.satisfied:
            return Decision("simple", (trial.unit,), free, too_dear, trials)
    return Decision("branching", units, free, too_dear, trials)


def _trials(setup: Setup, x: Combination, units: Integers, limit: float) -> Iterator[Trial]:
    """The static test replaces the full one, unless an addition to the full one is on too."""
    if x.inheritance and x.inheritance.unit in units:
        yield Trial(x.units, x.inheritance.unit, satisfied=True, form="inherited")
    if "2a" in setup.additions:
        yield from (run_static_test(setup, x, unit, limit) for unit in units)
    if "2a" not in setup.additions or setup.additions & {"2c", "2d", "2e"}:
        yield from (run_test_two(setup, x, unit, limit) for unit in units)
