"""The branch tree of SBG: one for each stage."""

from balasviz.explain.search_tree import SearchTree, why_closed
from balasviz.methods.sbg.algorithm import Step
from balasviz.methods.sbg.words import StagingWords
from balasviz.replay.tree import Edge, Outcome


class SbgTree(SearchTree[Step]):
    words: StagingWords

    def root_label(self, step: Step) -> str:
        return self.words.present_stage(step.state)

    def ending(self, step: Step) -> Outcome | None:
        if step.move in ("3b2", "3b3"):
            return Outcome(end="gap", reason="feasible later", note="sol")
        if step.move == "ODBL":
            if not step.verdict_now:
                return Outcome(end="gap", reason="all set aside", note="gap")
            return Outcome(end="gap", reason=why_closed(self.words, step.verdict_now, step.free), note="gap")
        if step.move == "CDBL":
            if step.state.closing:
                return Outcome(end="closed", reason="by the record")
            return Outcome(end="closed", reason=why_closed(self.words, step.verdict, step.free))
        return None

    def edge(self, step: Step, j: int) -> Edge:
        if step.move == "IBL":
            return Edge((j,), forced="" if step.choice else "F̄")
        return Edge((j,), replayed=step.moved.cycle == "phi")
