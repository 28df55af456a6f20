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

_CANDIDATE = "A candidate is a free variable that raises the slack of a violated constraint"


def _failing(found: Candidates, y: Integers) -> int:
    """Return the constraint that the candidates cannot satisfy, or 0 if z alone is a reason to close the branch."""
    return found.unsatisfiable[0][0] if found.unsatisfiable and y[0] >= 0 else 0


def _listed(words: Words, candidates: Integers) -> str:
    if not candidates:
        return "There is no candidate."
    return f"The {verb(candidates, 'only candidate is', 'candidates are')} {words.names(candidates)}."


def _falls_short(words: Words, candidates: Integers, i: int, context: FindingContext | None) -> str:
    """Show that constraint `i` stays violated even with every candidate that raises its slack."""
    row, name = words.form.a[i].tolist(), words.constraint(i)
    raisers = [j for j in candidates if row[j] < 0]
    if not raisers:
        return f"No candidate raises the slack of {name}, so it stays violated."
    if not context:
        return f"The candidates cannot raise the slack of {name} enough, so it stays violated."
    total = written_sum(context.y[i], [-row[j] for j in raisers])
    return f"At best, {words.names(raisers)} can raise the slack of {name} to {total}, so it stays violated."


def _too_expensive(words: Words, variables: Integers, goal: Goal) -> str:
    """Show the z that each of the `variables` would give. If they are many, show it only for the first few."""
    z = words.form.user_objective(goal.z)
    changes = (words.form.user_objective(goal.z + words.form.costs[j]) - z for j in variables)
    sums = list_in_words((written_sum(z, [change]) for change in changes), 4)
    return f"{words.names(variables, 4)} would change z to {sums}, which {goal.miss(words)}."


@wording(Candidates, "Find the candidates", _failing)
def _describe_candidates(
    found: Candidates, words: Words, brief: bool, context: FindingContext | None
) -> SearchCaption:
    useless, expensive, candidates = found.useless, found.too_expensive, found.candidates
    goal = context.goal if context else None
    parts = [f"{_CANDIDATE}{f', and still allows {goal.inequality(words)}' if goal else ''}."]
    if useless:
        parts.append(f"{words.names(useless)} {verb(useless, 'raises', 'raise')} no such slack.")
    if expensive and context and context.y[0] < 0:
        parts.append("The objective constraint is already violated, and no variable can raise its slack.")
    elif expensive and goal:
        parts.append(_too_expensive(words, expensive, goal))
    elif expensive:
        amounts = list_in_words(str(words.form.costs[j]) for j in expensive)
        slack = f", which is {context.y[0]}," if context else ""
        parts.append(
            f"{words.names(expensive)} would lower the slack of the objective constraint{slack} by {amounts}, "
            "and so make it negative."
        )
    parts.append(_listed(words, candidates))
    lit: tuple[int, ...] = ()
    if candidates and found.unsatisfiable:
        i, _ = found.unsatisfiable[0]
        parts.append(_falls_short(words, candidates, i, context))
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
    why_no_choice = "raises no negative slack or would violate the objective constraint"
    room_to_write = {"Γ": 20, "candidates": 14}

    def preview(self) -> str:
        return (
            "The search goes down a tree by setting one candidate at a time to 1. A candidate is a free (undecided) "
            "variable that raises the slack of a violated constraint, and still lets us beat the best solution so far. "
            "When a branch cannot give a better solution, the search closes it, which rules out its combinations "
            "without checking them, and backtracks to try 0 where it last chose 1."
        )

    def reasoning(self, step: Step, goal: Goal | None) -> Reasoning:
        """Return the deductions that decide the move. They are told as if Test BF had made them."""
        tested = Tested((), step.y, step.free, goal)
        reasoning = Reasoning(self.words, [tested], [], [], excluded_is="unusable")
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
            return "Only one usable variable raises a negative slack."
        return f"We may choose among {self.words.names(candidates, 4)}: each raises a negative slack."

    def deduction_note(self) -> str:
        return f"{_CANDIDATE}, and still lets us beat the best solution so far."

    def diagram(self) -> SearchTree[Step]:
        """Return a new tree that shows each node's z as a bound. No cost is negative, so z only grows in a branch."""
        tree = super().diagram()
        tree.shows_bounds = True
        return tree

    def deduction_headings(self) -> list[str]:
        return ["candidates"]

    def deduction_cells(self, step: Step) -> list[Cell]:
        return [self.words.set(self.run.search.candidates(step.state.branch.free, step.deductions))]
