"""The tree that the moves of a search trace out."""

from abc import abstractmethod

from balasviz.explain.findings import wording_of
from balasviz.explain.tree import Tree
from balasviz.explain.words import Words
from balasviz.problem.standard import Vector
from balasviz.replay.tree import Edge, Outcome
from balasviz.search.pruning.node import Verdict
from balasviz.search.run import SearchStepT


def why_closed(words: Words, verdict: Verdict, free: Vector) -> str:
    """In a few words, for a leaf."""
    if not verdict.closed:
        return "all excluded" if free else "nothing free"
    finding = verdict.findings[-1]
    wording = wording_of(finding)
    return wording.at_leaf(finding, words) if wording.at_leaf else wording.title


class SearchTree(Tree[SearchStepT]):
    @abstractmethod
    def ending(self, step: SearchStepT) -> Outcome | None:
        """How the step leaves its branch, if it does."""

    def edge(self, step: SearchStepT, j: int) -> Edge:
        """The edge for an entry of Γ that the step adds, unless it is in F."""
        return Edge((j,))

    def add(self, step: SearchStepT) -> None:
        index, number, before = self.index, step.state.number, step.state.branch.gamma
        if not number or self.run.begins_chapter(step):
            index.begin(number)
            for length, j in enumerate(before, 1):
                index.enter(number, Edge((j,)), length)
        if step.scored:
            index.settle(number, Outcome(z=self.run.form.z(step.state.branch.ones)))
        if ending := self.ending(step):
            index.settle(number, ending)

        gamma = step.moved.branch.gamma
        if step.moved.done or gamma == before:
            return
        if not step.added:
            index.leave(len(gamma))
            index.enter(number + 1, self.edge(step, gamma[-1]), len(gamma))
            return
        forced = step.verdict.forced
        if forced:
            index.enter(number + 1, Edge(forced, "F"), len(before) + len(step.verdict.excluded) + len(forced))
        for length in range(len(gamma) - len(step.added) + len(forced), len(gamma)):
            index.enter(number + 1, self.edge(step, gamma[length]), length + 1)
