"""The main loop of the method of shifting units (§ 2 of the paper). A unit is a 1 in a combination."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.scores import Scores, Solution
from balasviz.engine.shared_list import EMPTY, SharedList
from balasviz.methods.shifting.combinations import ClassRows, Combination, Setup
from balasviz.methods.shifting.dominance import dominator
from balasviz.methods.shifting.inherit import inheritance_for_child
from balasviz.methods.shifting.lost_set import Trial, run_static_test, run_test_two
from balasviz.problem.standard import Integers

Combinations: TypeAlias = tuple[Combination, ...]
Move: TypeAlias = Literal["discard", "table rule", "dominated", "stuck", "only", "simple", "branching"]


class State(NamedTuple):
    number: int
    p: int  # This is the class number: the positions of each combination's units add up to p.
    combinations: Combinations  # These make up class p, which the paper calls X^(p).
    table: ClassRows  # This also lists the duplicates that were dropped from class p.
    place: int = 0  # The step examines the combination at this index.
    following: ClassRows = ClassRows()  # This is class p + 1 so far, with its duplicates.
    removed: SharedList[int] = EMPTY  # Addition 3 removed the combinations of these ranks from class p.
    scores: Scores = Scores()
    done: bool = False


class Decision(NamedTuple):
    """What a step does with its combination. Units are named by their positions, and those in `moving` are shifted."""

    move: Move
    moving: Integers = ()
    movable: Integers = ()
    too_expensive: Integers = ()  # Shifting these movable units would make z too large (Addition 1c).
    trials: tuple[Trial, ...] = ()
    dominator: Combination | None = None


class Step(NamedTuple):
    state: State
    combination: Combination
    recorded: Combinations
    decision: Decision
    children: Combinations
    after: State

    @property
    def scored(self) -> bool:
        return bool(self.recorded)

    @property
    def move(self) -> Move:
        return self.decision.move


def start(setup: Setup) -> State:
    """Return the first state of a run. Its class, number 0, holds only the combination in which every variable is 0."""
    empty = (Combination((), 0, setup.b),)
    return State(number=0, p=0, combinations=empty, table=ClassRows().extended(empty))


def shifting_units(setup: Setup, state: State) -> Iterator[Step]:
    """Yield the steps of the method, from the first state or from the state after any earlier step.

    Each step examines one combination of class p, and shifts some of its units (its 1s) one position right.
    Each shift makes a child, which waits in class p + 1. The search ends when the next class is empty.
    """
    following = state.following.copy()
    waiting = {following[row].units: following[row] for row in following.first_copies()}
    while not state.done:
        x = state.combinations[state.place]
        if "1" in setup.additions:  # Addition 1b records a whole class's solutions on entering it.
            scores, recorded = _record_solutions(setup, state, () if state.place else state.combinations)
            wanted = x.z <= setup.z_limit(scores)
        else:
            wanted = x.z <= setup.z_limit(state.scores)
            scores, recorded = _record_solutions(setup, state, (x,))
        decision = _decide(setup, state, x, scores) if wanted else Decision("discard")  # This is Test I.

        children = []
        children_inherit = "2b" in setup.additions and decision.move == "simple"
        for unit in decision.moving:
            inheritance = inheritance_for_child(setup, x, decision.trials[-1]) if children_inherit else None
            child = setup.child(x, unit, len(waiting) + 1, inheritance)
            first = waiting.setdefault(child.units, child)  # Addition 5 keeps only the first copy.
            children.append(child if first is child else first._replace(duplicate=True))

        number, following = state.number + 1, following.extended(children)
        if state.place + 1 < len(state.combinations):
            removed = state.removed.plus(x.rank) if decision.dominator else state.removed
            place = state.place + 1
            after = State(number, state.p, state.combinations, state.table, place, following, removed, scores)
        else:
            next_class = tuple(waiting.values())
            after = State(number, state.p + 1, next_class, following, scores=scores, done=not waiting)
            waiting, following = {}, ClassRows()
        yield Step(state, x, recorded, decision, tuple(children), after)
        state = after


def _record_solutions(setup: Setup, state: State, candidates: Combinations) -> tuple[Scores, Combinations]:
    """Record the `candidates` that are feasible and good enough. Return the new scores and those candidates."""
    scores, recorded = state.scores, []
    for x in candidates:
        if x.feasible and x.z <= setup.z_limit(scores):
            scores = scores.plus(Solution(x.units, x.z, state.number))
            recorded.append(x)
    return scores, tuple(recorded)


def _decide(setup: Setup, state: State, x: Combination, scores: Scores) -> Decision:
    """Decide which units of the combination `x` to shift.

    Shift none if the printed table's rule or Addition 3 drops `x`. If Test II shows that one unit must be shifted,
    shift only that unit (a simple transfer). Otherwise shift each movable unit that is not too expensive.
    """
    limit = setup.z_limit(scores)
    if setup.table_rule and x.z == scores.best:
        return Decision("table rule")
    if "3" in setup.additions:
        other, trials = dominator(setup, x, state.combinations, set(state.removed), limit)
        if other:
            return Decision("dominated", trials=trials, dominator=other)
    movable = setup.movable_units(x)
    too_expensive = tuple(j for j in movable if "1" in setup.additions and setup.child_z(x, j) > limit)
    units = tuple(j for j in movable if j not in too_expensive)
    if len(units) < 2:
        return Decision("only" if units else "stuck", units, movable, too_expensive)
    trials = ()
    for trial in _trials(setup, x, units, limit):
        trials += (trial,)
        if trial.satisfied:
            return Decision("simple", (trial.unit,), movable, too_expensive, trials)
    return Decision("branching", units, movable, too_expensive, trials)


def _trials(setup: Setup, x: Combination, units: Integers, limit: float) -> Iterator[Trial]:
    """Yield the result of Test II for each of the `units` of `x`, after any result that `x` inherits (Addition 2b).

    The quick static test (2a) replaces the full test, unless an addition to the full test is switched on too.
    """
    if x.inheritance and x.inheritance.unit in units:
        yield Trial(x.units, x.inheritance.unit, satisfied=True, form="inherited")
    if "2a" in setup.additions:
        yield from (run_static_test(setup, x, unit, limit) for unit in units)
    if "2a" not in setup.additions or setup.additions & {"2c", "2d", "2e"}:
        yield from (run_test_two(setup, x, unit, limit) for unit in units)
