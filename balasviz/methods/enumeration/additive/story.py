"""The additive algorithm in words. Only its test needs sentences of its own, and the rest are BG's."""

from balasviz.explain.caption import Bar, Figure
from balasviz.explain.story import Cell
from balasviz.explain.words import Words, sentences, verb
from balasviz.methods.enumeration.additive.algorithm import Candidates
from balasviz.methods.enumeration.bg.algorithm import Step
from balasviz.methods.enumeration.bg.story import BgStory
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.figures import FindingContext, figures_of
from balasviz.methods.enumeration.findings import wording
from balasviz.methods.enumeration.tree import SearchTree


def _leaf_label(found: Candidates, words: Words) -> str:
    return "too little help" if found.candidates else "no candidate"


@wording(Candidates, "Candidates", at_leaf=_leaf_label, always_in_summary=True)
def _describe_candidates(found: Candidates, words: Words, brief: bool) -> SearchCaption:
    useless, expensive, candidates = found.useless, found.too_expensive, found.candidates
    parts = []
    if useless:
        parts.append(f"{words.names(useless)} {verb(useless, 'helps', 'help')} no violated row.")
    if expensive:
        parts.append(f"{words.names(expensive)} {verb(expensive, 'costs', 'cost')} too much.")
    parts.append(f"Candidates: {words.names(candidates)}." if candidates else "There is no candidate.")
    lit: tuple[int, ...] = ()
    if candidates and found.unsatisfiable:
        i, gain = found.unsatisfiable[0]
        parts.append(f"All together they give {words.constraint(i)} only {gain}, which is not enough.")
        lit = (i,)
    cells = frozenset((0, j) for j in expensive)
    return SearchCaption(text=sentences(*parts), cells=cells, lit_constraints=lit)


@figures_of.register
def _draw_candidates(found: Candidates, context: FindingContext) -> list[Figure]:
    """Return two bars for a constraint that cannot be satisfied: its slack now, and with every candidate at 1."""
    if not found.candidates or not found.unsatisfiable:
        return []
    i, gain = found.unsatisfiable[0]
    now = Bar(f"{context.words.short_constraint(i)} now", context.y[i])
    return [(now, Bar("with them all", context.y[i] + gain, fails=True))]


class AdditiveStory(BgStory):
    name = "additive form"
    room_to_write = {"Γ": 20, "candidates": 14}

    def diagram(self) -> SearchTree[Step]:
        """Return a new tree that shows each node's z as a bound. No cost is negative, so z only grows below a node."""
        tree = super().diagram()
        tree.shows_bounds = True
        return tree

    def deduction_headings(self) -> list[str]:
        return ["candidates"]

    def deduction_cells(self, step: Step) -> list[Cell]:
        return [self.words.set(self.run.search.candidates(step.state.branch.free, step.deductions))]
