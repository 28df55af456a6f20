"""The one search of this family. A method supplies the rules for a node, and the order of the nodes."""

from bisect import insort
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple, Protocol, TypeAlias

from balasviz.engine.scores import Scores, Solution
from balasviz.problem.standard import Integers

# A node lists its decisions from the root down: j means x_j = 1, and −j means x_j = 0.
Node: TypeAlias = Integers
Rule: TypeAlias = Literal["bound", "solution", "infeasible", "branch"]
RULES: tuple[Rule, ...] = ("bound", "solution", "infeasible", "branch")  # The first that applies decides.


class Examination(NamedTuple):
    """What examining a node has shown. No feasible solution in the node is better than `z`."""

    rule: Rule
    combination: Integers  # This is the combination that gives z.
    z: int
    slacks: Integers  # These are the slacks at that combination.
    reach: Integers = ()  # The reaches are calculated only if neither of the first two rules applies.

    @property
    def violated(self) -> Integers:
        """Return the constraints that the combination violates."""
        return tuple(i for i, slack in enumerate(self.slacks) if slack < 0)

    @property
    def unsatisfiable(self) -> Integers:
        """Return the constraints that no combination in the node can satisfy."""
        return tuple(i for i, most in enumerate(self.reach) if most < 0)


class Task(NamedTuple):
    """A node that waits for its turn. It has an `examination` once it is open, and then waits to be split."""

    node: Node
    examination: Examination | None = None

    @property
    def is_open(self) -> bool:
        """Return whether the node has been examined without being closed, and now waits to be split."""
        return self.examination is not None


class State(NamedTuple):
    number: int = 0
    to_do: tuple[Task, ...] = (Task(()),)  # The first task is the next one. At the start it is the root.
    scores: Scores = Scores()

    @property
    def done(self) -> bool:
        """Return whether the search is over, because no node is waiting."""
        return not self.to_do

    @property
    def node(self) -> Node:
        """Return the node that the next step examines."""
        return self.to_do[0].node


class Step(NamedTuple):
    state: State
    examination: Examination
    after: State

    @property
    def move(self) -> Rule:
        """Return the rule that applied to the step's node: "bound", "solution", "infeasible" or "branch"."""
        return self.examination.rule

    @property
    def scored(self) -> bool:
        """Return whether the step recorded a feasible solution."""
        return self.move == "solution"


class NodeRules(Protocol):
    def examine(self, node: Node, best: int | None) -> Examination:
        """Find the node's bound and the rule that applies to it. `best` is z of the best solution so far."""

    def children(self, node: Node, examination: Examination) -> Sequence[Node]:
        """Split an open node, and return its children in the order in which they are created."""


# An order gives each task a sorting key. The task with the least key is next, and the oldest task wins a tie.
Order: TypeAlias = Callable[[Task], tuple[int, ...]]


def depth_first(task: Task) -> tuple[int, ...]:
    """Return a sorting key that splits an open node at once, and otherwise examines the deepest node first."""
    return 0 if task.is_open else 1, -len(task.node)


def both_children_first(task: Task) -> tuple[int, ...]:
    """Return a sorting key that examines both children of a split at once, and then splits the deepest open node."""
    return 1 if task.is_open else 0, -len(task.node)


def search_nodes(rules: NodeRules, order: Order, state: State) -> Iterator[Step]:
    """Run branch and bound from `state`, and yield a step for each node that is examined."""
    while not state.done:
        node, to_do, scores = state.node, list(state.to_do[1:]), state.scores
        examination = rules.examine(node, scores.best)
        if examination.rule == "solution":
            scores = scores.plus(Solution(examination.combination, examination.z, state.number))
        elif examination.rule == "branch":
            insort(to_do, Task(node, examination), key=order)

        # If an open node is next, split it. But if a solution has beaten its bound, the next step closes it.
        earlier = to_do[0].examination if to_do else None
        if earlier and (scores.best is None or earlier.z < scores.best):
            for child in rules.children(to_do.pop(0).node, earlier):
                insort(to_do, Task(child), key=order)

        after = State(state.number + 1, tuple(to_do), scores)
        yield Step(state, examination, after)
        state = after
