"""The additive algorithm in words. It tells its own test, and is otherwise told as BG."""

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


@wording(
    Candidates,
    "Candidates",
    at_leaf=lambda found, words: "too little help" if found.candidates else "no candidate",
    always_told=True,
)
def tell_candidates(found: Candidates, words: Words, brief: bool) -> SearchCaption:
    useless, dear, candidates = found.useless, found.too_expensive, found.candidates
    parts = []
    if useless:
        parts.append(f"{words.names(useless)} {verb(useless, 'helps', 'help')} no violated row.")
    if dear:
        parts.append(f"{words.names(dear)} {verb(dear, 'costs', 'cost')} too much.")
    parts.append(f"Candidates: {words.names(candidates)}." if candidates else "There is no candidate.")
    rows: tuple[int, ...] = ()
    if candidates and found.hopeless:
        row, most = found.hopeless[0]
        parts.append(f"All together they give {words.constraint(row)} only {most}, which is not enough.")
        rows = (row,)
    return SearchCaption(text=sentences(*parts), cells=frozenset((0, j) for j in dear), lit_constraints=rows)


@figures_of.register
def _draw_candidates(found: Candidates, at: FindingContext) -> list[Figure]:
    return [
        (
            Bar(f"{at.words.short_constraint(row)} now", at.y[row]),
            Bar("with them all", at.y[row] + most, fails=True),
        )
        for row, most in found.hopeless[:1]
        if found.candidates
    ]


class AdditiveStory(BgStory):
    room_to_write = {"Γ": 20, "candidates": 14}

    @property
    def name(self) -> str:
        return "additive form"

    def diagram(self) -> SearchTree[Step]:
        # No cost is negative, so a node's own z is a bound on every solution below it.
        return SearchTree(self, shows_bounds=True)

    def set_headings(self) -> list[str]:
        return ["candidates"]

    def set_cells(self, step: Step) -> list[Cell]:
        return [
            self.words.set(self.run.search.candidates(step.state.branch.free, step.deductions))
            if step.free
            else ""
        ]
