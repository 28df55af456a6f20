"""The branch tree of SBG: one that lasts through the stages, and for the API one for each stage."""

from balasviz.explain.tree_index import Edge, Moment, Outcome
from balasviz.explain.words import Words
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.ledger import postponed_combinations
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.methods.enumeration.tree import SearchTree, why_closed


def _ending(words: Words, step: Step) -> Outcome | None:
    if step.move == "ODBL":
        if not step.deductions_now:
            return Outcome(end="gap", reason="help set aside" if step.free_now else "all set aside")
        return Outcome(end="gap", reason=why_closed(words, step.deductions_now, step.free))
    if step.move == "CDBL":
        if step.state.must_close:
            return Outcome(end="closed", reason="by the record")
        return Outcome(end="closed", reason=why_closed(words, step.deductions, step.free))
    return None


def _edge_down(step: Step, j: int) -> Edge:
    return Edge((j,), forced="" if step.choice else "F̄", has_other_side=True)


class StageTrees(SearchTree[Step]):
    words: StagingWords

    def root_label(self, step: Step) -> str:
        return self.words.present_stage(step.state)

    def add(self, step: Step) -> None:
        if step.begins_stage and step.state.number > 0:
            self.begin(step)
        super().add(step)

    def ending(self, step: Step) -> Outcome | None:
        if step.move in ("3b2", "3b3"):
            return Outcome(end="gap", reason="feasible later")
        return _ending(self.words, step)

    def edge(self, step: Step, j: int) -> Edge:
        return _edge_down(step, j) if step.move == "IBL" else Edge((j,), replayed=step.moved.cycle == "phi")


class OneTree(SearchTree[Step]):
    """Replaying Φ walks the nodes that are there, and only a gap grows new ones."""

    unfinished = "gap"
    _stage_began = 0

    def ending(self, step: Step) -> Outcome | None:
        return None if step.state.must_close else _ending(self.words, step)

    def edge(self, step: Step, j: int) -> Edge:
        return _edge_down(step, j)

    def add(self, step: Step) -> None:
        index, number = self.index, step.state.number
        if step.begins_stage:
            self.timeline.landmarks.append(number)
            index.begin(number, root=0 if number else None)
            if step.repeats_stage:
                index.forget(range(self._stage_began, number))
            self._stage_began = number
        start = index.present
        self._mark(step)
        if step.move == "IBL":
            self.go_down(step)
            self._mark_put_off(step, start)
        elif step.move in ("1", "2"):
            self._replay(step)
        elif step.moved.done or step.moved.branch.gamma != step.state.branch.gamma:
            self._go_back(step)

    def _mark(self, step: Step) -> None:
        """What the step makes of the node at which it starts."""
        new = old = self.index.summary(self.index.present, Moment(step.state.number)).outcome
        if step.move == "4":
            new = new._replace(end="open" if step.state.stage else "", reason="")
        elif step.move in ("3a1", "3a2"):
            new = new._replace(waiting_note="")
        elif ending := self.ending(step):
            new = new._replace(end=ending.end, reason=ending.reason)
        if step.scored:
            new = new._replace(z=self.run.form.z(step.state.branch.ones))
        if step.state.branch.ones in (() if step.note else postponed_combinations(step)):
            new = new._replace(waiting_note="sol")
        if new != old:
            self.index.settle(step.state.number, new)

    def _mark_put_off(self, step: Step, start: int) -> None:
        """The new nodes whose combinations go into the record as sol."""
        waiting, ones, node = postponed_combinations(step), step.moved.branch.ones, self.index.present
        while waiting and node != start:
            if ones in waiting:
                self.index.settle(step.state.number, Outcome(waiting_note="sol"), node)
            ones = tuple(j for j in ones if j not in self.index.edges[node].fixed)
            node = self.index.parent[node]

    def _child(self, step: Step, j: int) -> int | None:
        children = self.index.children(self.index.present, Moment(step.state.number))
        return next((child for child in children if self.index.edges[child].fixed[0] == j), None)

    def _replay(self, step: Step) -> None:
        """No node stands for a variable of G, or for those after the first in F."""
        gamma = step.moved.branch.gamma
        if (child := self._child(step, gamma[-1])) is not None:
            self.index.revisit(
                step.state.number + 1, child, len(gamma) - 1 + len(self.index.edges[child].fixed)
            )

    def _go_back(self, step: Step) -> None:
        index, number = self.index, step.state.number
        gamma = () if step.moved.done else step.moved.branch.gamma
        if step.move == "ODBL":
            self._leave_gaps(step, gamma)
        index.leave(number, len(gamma))
        if gamma and (child := self._child(step, gamma[-1])) is not None:
            index.revisit(number + 1, child, len(gamma))
        elif gamma:
            index.enter(number + 1, Edge(gamma[-1:]), len(gamma))

    def _leave_gaps(self, step: Step, kept: tuple[int, ...]) -> None:
        """A variable of F̄ must be 1 only for now, so its other side is a gap that no step has visited."""
        index, now = self.index, Moment(step.state.number)
        for node in index.path:
            edge, parent = index.edges[node], index.parent[node]
            is_passed = edge.forced == "F̄" and edge.fixed[0] not in kept
            if is_passed and index.children(parent, now) == [node]:
                gap = index.grow(now.number + 1, parent, Edge((-edge.fixed[0],)))
                index.settle(now.number, Outcome(end="gap"), gap)
