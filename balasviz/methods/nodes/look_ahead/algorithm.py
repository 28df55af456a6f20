"""Take the variables in order of price. Examine both children of a node, and then split those that are open."""

from collections.abc import Iterator
from functools import cached_property

from balasviz.methods.nodes import search
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import Examination, Node, State, Step, Task
from balasviz.problem.standard import Integers


class LookAheadRun(NodeRun):
    def steps_from(self, state: State) -> Iterator[Step]:
        return search.search_nodes(self, search.both_children_first, state)

    @cached_property
    def _by_price(self) -> list[int]:
        return sorted(range(1, self.form.n + 1), key=lambda j: (self.completions.prices[j], j))

    def children(self, node: Node, examination: Examination) -> list[Node]:
        """Branch on the cheapest free variable. The child that changes it from its preferred value comes first."""
        change = self.completions.changed(self._by_price[len(node)])
        return [(*node, change), (*node, -change)]

    def variable_ahead(self, node: Node) -> int | None:
        """Return the free variable that the node's trial combination changes, or None if it changes none.

        If the node's last decision keeps the preferred value, its best completion is that of its parent, which is
        known to be infeasible. The cheapest free variable is then changed too.
        """
        if node and len(node) < self.form.n and not self.completions.is_change(node[-1]):
            return self._by_price[len(node)]
        return None

    def bounding_combination(self, node: Node) -> Integers:
        """Return the trial combination: the best completion with the variable ahead changed, if there is one."""
        j = self.variable_ahead(node)
        return self.completions.best(node if j is None else (*node, self.completions.changed(j)))

    def checks_new_combination(self, task: Task) -> bool:
        node = task.node
        if task.is_open:
            return False
        if not node:
            return True
        if self.completions.is_change(node[-1]):
            # If the parent looked ahead, it has checked this very combination.
            return self.variable_ahead(node[:-1]) is None
        return self.variable_ahead(node) is not None
