"""The additive algorithm in words. Only its test needs sentences of its own, and the rest are BG's."""

from balasviz.explain.caption import Bar, Figure
from balasviz.explain.story import Cell
from balasviz.explain.words import Words, sentences, verb
from balasviz.methods.enumeration.additive.algorithm import Candidates
from balasviz.methods.enumeration.bg.algorithm import Step
from balasviz.methods.enumeration.bg.story import BgStory
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.chain import Link, Tested, chain_to
from balasviz.methods.enumeration.figures import FindingContext, figures_of
from balasviz.methods.enumeration.findings import wording
from balasviz.methods.enumeration.goal import Goal
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.summary import Reasoning
from balasviz.methods.enumeration.sums import written_sum
from balasviz.methods.enumeration.tree import SearchTree
from balasviz.problem.errors import list_in_words
from balasviz.problem.standard import Integers

_CANDIDATE = (
    "A candidate is a free variable that raises the slack of a violated constraint, and is not too expensive."
)


def _failing(found: Candidates, y: Integers) -> int:
    """Return the constraint that the candidates cannot satisfy, or 0 if z alone is a reason to close the branch."""
    return found.unsatisfiable[0][0] if found.unsatisfiable and y[0] >= 0 else 0


def _listed(words: Words, candidates: Integers) -> str:
    if not candidates:
        return "There is no candidate."
    return f"The {verb(candidates, 'only candidate is', 'candidates are')} {words.names(candidates)}."


@wording(Candidates, "Find the candidates", _failing)
def _describe_candidates(
    found: Candidates, words: Words, brief: bool, context: FindingContext | None
) -> SearchCaption:
    useless, expensive, candidates = found.useless, found.too_expensive, found.candidates
    parts = [_CANDIDATE]
    if useless:
        parts.append(f"{words.names(useless)} {verb(useless, 'raises', 'raise')} no such slack.")
    if expensive:
        amounts = list_in_words(str(words.form.costs[j]) for j in expensive)
        slack = f", which is {context.y[0]}," if context else ""
        parts.append(
            f"{words.names(expensive)} {verb(expensive, 'is', 'are')} too expensive: {verb(expensive, 'it', 'they')} "
            f"would lower the slack of the objective constraint{slack} by {amounts}."
        )
    parts.append(_listed(words, candidates))
    lit: tuple[int, ...] = ()
    if candidates and found.unsatisfiable:
        i, gain = found.unsatisfiable[0]
        rise = f"only to {written_sum(context.y[i], [gain])}" if context else f"by only {gain}"
        parts.append(
            f"At best, the candidates bring the slack of {words.constraint(i)} {rise}, so it stays violated."
        )
        lit = (i,)
    cells = frozenset((0, j) for j in expensive)
    return SearchCaption(text=sentences(*parts), cells=cells, lit_constraints=lit)


@figures_of.register
def _draw_candidates(found: Candidates, context: FindingContext) -> list[Figure]:
    """Return two bars for a constraint that cannot be satisfied: its slack now, and with every candidate at 1."""
    if not found.candidates or not found.unsatisfiable:
        return []
    i, gain = found.unsatisfiable[0]
    now = Bar(f"{context.words.short_constraint(i)}: slack", context.y[i])
    return [(now, Bar("with the candidates, at best", context.y[i] + gain, fails=True))]


class AdditiveStory(BgStory):
    name = "additive form"
    pseudocode = ("1 record it if feasible", "2 find the candidates", *BgStory.pseudocode[2:])
    room_to_write = {"Γ": 20, "candidates": 14}

    def preview(self) -> str:
        return (
            "The search goes down a tree by setting one candidate at a time to 1. A candidate is a free (undecided) "
            "variable that raises the slack of a violated constraint, and still lets us beat the best solution so far. "
            "When a branch cannot give a better solution, the search closes it, which rules out its combinations "
            "without checking them, and backtracks to set its latest choice to 0."
        )

    def reasoning(self, step: Step, goal: Goal | None) -> Reasoning:
        """Return the deductions that decide the move. They are told as if Test BF had made them."""
        tested = Tested((), step.y, step.free, goal)
        reasoning = Reasoning(self.words, [tested], [], [], excluded_is="too expensive")
        if not step.free:
            return reasoning
        (found,) = step.deductions.findings
        assert isinstance(found, Candidates)
        like_bf = Round(reach=())
        expensive = [Link(tested, like_bf, 0, 0, 0, found.too_expensive)] if found.too_expensive else []
        if found.closed:
            failure = Link(tested, like_bf, 1, _failing(found, step.y), value=None)
            reasoning.chain = chain_to(self.words.form, expensive, (), failure)
        else:
            reasoning.besides = expensive
        return reasoning

    def why_choose(self, step: Step) -> str:
        assert step.choice
        candidates = step.choice.candidates
        if len(candidates) == 1:
            return ""
        return f"The candidates are {self.words.names(candidates, 4)}: each raises a negative slack."

    def deduction_note(self) -> str:
        return _CANDIDATE

    def diagram(self) -> SearchTree[Step]:
        """Return a new tree that shows each node's z as a bound. No cost is negative, so z only grows in a branch."""
        tree = super().diagram()
        tree.shows_bounds = True
        return tree

    def deduction_headings(self) -> list[str]:
        return ["candidates"]

    def deduction_cells(self, step: Step) -> list[Cell]:
        return [self.words.set(self.run.search.candidates(step.state.branch.free, step.deductions))]
