"""A run of a method that takes each node's bound from one combination."""

from functools import cached_property

from balasviz.engine.run import Run
from balasviz.methods.nodes.completion import Completions
from balasviz.methods.nodes.search import Examination, Node, State, Step, Task
from balasviz.problem.model import with_fixing_constraints
from balasviz.problem.standard import Integers, StandardForm, standard_form


class NodeRun(Run[State, Step]):
    """A method adds `children`, which completes the `NodeRules`, and a `steps_from` that calls `search_nodes`."""

    start = State()

    def bounding_combination(self, node: Node) -> Integers:
        """Return the combination that gives the node's bound. No feasible solution in the node may be better."""
        return self.completions.best(node)

    def checks_new_combination(self, task: Task) -> bool:
        """Return whether the task checks a combination that no earlier step has checked."""
        return not task.node or self.completions.is_change(task.node[-1])

    @cached_property
    def completions(self) -> Completions:
        return Completions(self.form, self.rhs)

    def examine(self, node: Node, best: int | None) -> Examination:
        """Return the first of the four rules that applies to the node. `best` is z of the best solution so far."""
        completions, ones = self.completions, self.bounding_combination(node)
        z, slacks = self.form.z(ones), completions.slacks(ones)
        if best is not None and z >= best:
            return Examination("bound", ones, z, slacks)
        if min(slacks) >= 0:
            return Examination("solution", ones, z, slacks)
        completion = completions.best(node)
        start = slacks if completion == ones else completions.slacks(completion)
        reach = completions.reach(start, completions.free(node))
        return Examination("infeasible" if min(reach) < 0 else "branch", ones, z, slacks, reach)

    def adapt_form(self, form: StandardForm) -> StandardForm:
        """Return the standard form with its fixed variables kept, so that all is numbered as on the student's sheet."""
        model = with_fixing_constraints(form.model)
        return form if model == form.model else standard_form(model)

    def share_done(self, state: State) -> float:
        """Return the fraction of all combinations that lie in no waiting node. A node with k decisions holds 1/2^k."""
        return 1.0 - sum(0.5 ** len(task.node) for task in state.to_do)

    def action(self, step: Step) -> object:
        """Return the step's outcome and its node. Two runs are compared by these values, to find where they differ."""
        return step.move, step.state.node
