"""The search trees of SBG. The screen shows one tree for all stages, and the API gives one tree for each stage."""

from bisect import bisect_right

from balasviz.explain.tree_index import Edge, Moment, Outcome
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.ledger import postponed_combinations
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.methods.enumeration.tree import SearchTree, why_closed

FEASIBLE_LATER = "feasible later"


class _SbgTree(SearchTree[Step]):
    words: StagingWords

    def ending(self, step: Step) -> Outcome | None:
        """Return the outcome of the step's node, if the step leaves a gap (ODBL) or closes the branch (CDBL)."""
        if step.move == "ODBL":
            if not step.deductions_now:
                reason = "needs an excluded variable" if step.free_now else "no variable left"
            else:
                reason = why_closed(self.words, step, step.deductions_now, self.words.plan.has_trial_bounds)
            return Outcome(end="gap", reason=reason)
        if step.state.must_close:
            return Outcome(end="closed", reason="closed at an earlier stage")
        if step.move != "CDBL":
            return None
        is_listing = step.state.z_limit is not None
        return Outcome(end="closed", reason=why_closed(self.words, step, step.deductions, is_listing))

    def edge(self, step: Step, j: int) -> Edge:
        """Return the edge on which the step sets x_j = 1, or sets a variable to 0 if `j` is minus its number."""
        if step.move == "IBL":  # The step branches on x_j, or only this stage forces x_j (F̄).
            return Edge((j,), forced="" if step.choice else "F̄", has_other_side=True)
        return Edge((j,), replayed=step.moved.cycle == "phi")


class StageTrees(_SbgTree):
    """A separate search tree for each stage."""

    def root_label(self, step: Step) -> str:
        """Name the tree's stage. Programs read this label, so a value of t is always written as "t = 2"."""
        if self.words.plan.has_trial_bounds:
            return self.words.present_stage(step.state)
        return self.words.value_of_t(self.words.plan.stages[step.state.stage].value)

    def add(self, step: Step) -> None:
        if step.begins_stage and step.state.number > 0:
            self.begin(step)
        super().add(step)

    def ending(self, step: Step) -> Outcome | None:
        if step.move in ("3b2", "3b3"):  # The step copies a sol note and backtracks.
            return Outcome(end="gap", reason=FEASIBLE_LATER)
        return super().ending(step)


class OneTree(_SbgTree):
    """One search tree for all stages. Replaying the tape Φ revisits its nodes, and searching a gap adds new nodes."""

    unfinished = "gap"
    _stage_began = 0

    def new_after(self, number: int) -> int | None:
        """Return the first step of the stage that step `number` is in. In the first stage, no node is marked as new."""
        starts = self.timeline.landmarks
        return starts[bisect_right(starts, number) - 1] or None

    def add(self, step: Step) -> None:
        """Record the step in the tree: update the node at which it starts, and move to the next step's node."""
        index, number = self.index, step.state.number
        if step.begins_stage:
            self.timeline.landmarks.append(number)
            index.begin(number, root=0 if number else None)
            if step.repeats_stage:
                index.forget(range(self._stage_began, number))
            self._stage_began = number
        start = index.current_node
        self._update_outcome(step)
        if step.move == "IBL":
            self.go_down(step)
            self._mark_postponed(step, start)
        elif step.move in ("1", "2"):  # The step replays an add or out note.
            self._replay(step)
        elif step.moved.done or step.moved.branch.gamma != step.state.branch.gamma:
            self._backtrack(step)

    def _update_outcome(self, step: Step) -> None:
        """Update the outcome of the node at which the step starts: its ending, its solution's z, and any sol note."""
        new = old = self.index.summary(self.index.current_node, Moment(step.state.number)).outcome
        if step.move == "4":  # The step starts to search a gap.
            new = new._replace(end="open" if step.state.stage else "", reason="")
        elif step.move in ("3a1", "3a2"):  # The step records or drops the combination of a sol note.
            new = new._replace(waiting_note="")
        elif not step.state.must_close and (ending := self.ending(step)):
            # A node that holds an earlier stage's solution must not be said to violate a constraint.
            is_spent = old.z is not None and step.last_deductions.closed
            new = new._replace(end=ending.end, reason="nothing more to find" if is_spent else ending.reason)
        if step.scored:
            new = new._replace(z=self.run.form.z(step.state.branch.ones))
        if not step.note and step.state.branch.ones in postponed_combinations(step):
            new = new._replace(waiting_note=FEASIBLE_LATER)
        if new != old:
            self.index.set_outcome(step.state.number, new)

    def _mark_postponed(self, step: Step, start: int) -> None:
        """Mark each new node below the node `start` whose combination is feasible only at a later stage."""
        waiting, ones, node = postponed_combinations(step), step.moved.branch.ones, self.index.current_node
        while waiting and node != start:
            if ones in waiting:
                self.index.set_outcome(step.state.number, Outcome(waiting_note=FEASIBLE_LATER), node)
            ones = tuple(j for j in ones if j not in self.index.edges[node].fixed)
            node = self.index.parent[node]

    def _child(self, step: Step, j: int) -> int | None:
        """Return the child of the present node whose edge first fixes j (-j stands for x_j = 0), or None."""
        children = self.index.children(self.index.current_node, Moment(step.state.number))
        return next((child for child in children if self.index.edges[child].fixed[0] == j), None)

    def _replay(self, step: Step) -> None:
        """Move to the existing child that the step's replayed add or out note stands for, if there is one.

        An excluded variable has no node, and variables that were forced together share the node of the first.
        """
        gamma = step.moved.branch.gamma
        if (child := self._child(step, gamma[-1])) is not None:
            fixed_count = len(gamma) - 1 + len(self.index.edges[child].fixed)
            self.index.revisit(step.state.number + 1, child, fixed_count)

    def _backtrack(self, step: Step) -> None:
        """Move up the tree as the step backtracks, and then into the child with x_j = 0, which may be a new node."""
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
        """Add a gap node for x_j = 0 beside each x_j = 1 that the step undoes and only this stage forced (F̄).

        No step has visited such a node. `kept` is the partial solution after the backtrack.
        """
        index, now = self.index, Moment(step.state.number)
        for node in index.path:
            edge, parent = index.edges[node], index.parent[node]
            is_passed = edge.forced == "F̄" and edge.fixed[0] not in kept
            if is_passed and index.children(parent, now) == [node]:
                gap = index.add_node(now.number + 1, parent, Edge((-edge.fixed[0],)))
                index.set_outcome(now.number, Outcome(end="gap"), gap)
