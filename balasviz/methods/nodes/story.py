"""The explanations, the table of steps and the JSON of a search that examines one node at a time."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Any

from balasviz.explain.caption import Bar, Caption
from balasviz.explain.story import Cell, Story
from balasviz.explain.tree import Tree
from balasviz.explain.words import Words, capital, sentences
from balasviz.methods.nodes.ledger import NodeLedger
from balasviz.methods.nodes.node_text import node_text
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import RULES, Step
from balasviz.methods.nodes.tree import NodeTree
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import json_number
from balasviz.problem.standard import Integers

_TITLES = {
    "bound": "No better (bound): close it",
    "solution": "A solution: close it",
    "infeasible": "Infeasible: close it",
    "branch": "No rule closes it: branch",
}
_MOST_NAMED = 3  # A bar's label names at most this many variables.
_MOST_ADDED = 8  # A sum is written out with at most this many gains.


@dataclass(frozen=True)
class NodeCaption(Caption):
    combination: Integers | None = None  # This combination gives the bound. It is None until it is revealed.
    shows_z: bool = True
    lit_constraints: Integers = ()
    cells: frozenset[tuple[int, int]] = frozenset()  # Each (constraint, variable) here is highlighted.
    reach: Integers = ()


def gain_bars(words: Words, constraint: int, slack: int, gains: dict[int, int]) -> tuple[Bar, ...]:
    """Return a chart's bars for a constraint's slack now and, if free variables can raise it, for its reach.

    `gains` maps each of those variables to the amount by which it can raise the slack.
    """
    reach = slack + sum(gains.values())
    now = Bar(f"{words.short_constraint(constraint)} now", slack, fails=reach < 0 and not gains)
    if not gains:
        return (now,)
    names = map(words.short_name, gains)
    label = f"changing {list_in_words(names)}" if len(gains) <= _MOST_NAMED else "at best"
    return now, Bar(label, reach, "the most that it can reach", fails=reach < 0)


def reach_sum(slack: int, gains: dict[int, int]) -> str:
    """Write the slack plus the gains as in "-6 + 4 + 1 = -1". With no gains, or very many, write only the total."""
    terms = [slack, *gains.values()]
    working = " + ".join(map(str, terms)) + " = " if 0 < len(gains) <= _MOST_ADDED else ""
    return f"{working}{sum(terms)}"


class NodeStory(Story[Step, NodeCaption]):
    run: NodeRun
    combination_name: str  # This is the method's name for the combination that gives a node's bound.
    pseudocode = (
        "1 no better? bound",
        "2 feasible? solution",
        "3 out of reach? infeasible",
        "4 or else branch",
    )
    progress_label = "the tree closed"
    table_title = "The nodes"
    blank = NodeCaption()
    in_standard_form = False
    room_to_write = {"node": 28, "point": 14, "z": 4, "outcome": 16}

    def introduction(self, step: Step) -> str:
        """Return a sentence to put before the node's bound in the step's explanation. By default there is none."""
        return ""

    @abstractmethod
    def branching_text(self, step: Step) -> str:
        """Return the sentence that says what the step does with its node, when no rule closes the node."""

    @abstractmethod
    def next_node_text(self, step: Step) -> str:
        """Return a sentence that says which node follows this step's, or "". The step is never the last one."""

    def diagram(self) -> Tree[Step]:
        return NodeTree(self)

    def ledger(self) -> NodeLedger:
        return NodeLedger(self.run)

    def bound_text(self, step: Step) -> str:
        ones, z = self.words.combination(step.examination.combination), self.words.z(step.examination.z)
        return sentences(self.introduction(step), f"The {self.combination_name} is {ones}, with z = {z}.")

    def gains(self, step: Step, constraint: int) -> dict[int, int]:
        """Return the free variables of the step's node that can raise the constraint's slack, and by how much."""
        return self.run.completions.gains(constraint, step.examination.combination, step.state.node)

    def _bound_caption(self, step: Step, base: NodeCaption) -> NodeCaption:
        """Return `base` filled in for rule 1, which compares the node's bound with the best solution so far."""
        words, best = self.words, step.state.scores.best
        z = words.z(step.examination.z)
        if best is None:
            text = "There is no solution yet to compare it with."
        elif step.move == "bound":
            text = f"Nothing here beats {z}, and the best so far is {words.z(best)}."
        else:
            text = f"{z} is better than the best so far, {words.z(best)}, so the node may be worth having."
        return replace(base, title="Is it no better?", text=text, line=0, lit_constraints=(0,))

    def _feasibility_caption(self, step: Step, base: NodeCaption) -> NodeCaption:
        """Return `base` filled in for rule 2, which asks whether the combination that gives the bound is feasible."""
        violated = step.examination.violated
        text = "Every row holds, so it is a solution, and nothing here beats it."
        if violated:
            text = f"It breaks {self.words.constraints(violated)}."
        return replace(base, title="Is it feasible?", text=text, line=1, lit_constraints=violated)

    def _reach_caption(self, step: Step, base: NodeCaption) -> NodeCaption:
        """Return `base` filled in for rule 3, which asks whether some constraint cannot be satisfied in the node.

        The caption works out the greatest possible slack (the reach) of the first such constraint. If there is none,
        it takes the violated constraint with the least reach.
        """
        words, examination = self.words, step.examination
        tightest = min(examination.violated, key=examination.reach.__getitem__)
        i = examination.unsatisfiable[0] if examination.unsatisfiable else tightest
        name, slack, gains = words.constraint(i), examination.slacks[i], self.gains(step, i)
        if not examination.unsatisfiable:
            text = f"Every row can still reach 0: {name} can reach {reach_sum(slack, gains)}."
        elif gains:
            text = f"Even with all the help that is left, {name} reaches only {reach_sum(slack, gains)}."
        else:
            text = f"{capital(name)} is at {slack}, and no free variable can help it."
        caption = replace(base, title="Is a row out of reach?", text=text, line=2, lit_constraints=(i,))
        cells, bars = frozenset((i, j) for j in gains), gain_bars(words, i, slack, gains)
        return replace(caption, cells=cells, reach=examination.reach, figures=(bars,))

    def rule_captions(self, step: Step) -> list[NodeCaption]:
        """Return a caption for each rule tested (bound, feasibility, reach), up to any that closes the node."""
        base = NodeCaption(combination=step.examination.combination, scored=False)
        rules = self._bound_caption, self._feasibility_caption, self._reach_caption
        return [rule(step, base) for rule in rules[: RULES.index(step.move) + 1]]

    def _conclusion(self, step: Step) -> str:
        if step.after.done:
            return "Close the node. None is left open, so the search is over."
        move = self.branching_text(step) if step.move == "branch" else "Close the node."
        return sentences(move, self.next_node_text(step))

    def _final_caption(self, step: Step, last_test: NodeCaption, text: str) -> NodeCaption:
        """Return the caption of the step's move, with `text`. If the node closes, keep `last_test`'s highlights."""
        title, line = _TITLES[step.move], RULES.index(step.move)
        ending = replace(last_test, title=title, text=text, line=line, scored=True, moved=True, figures=())
        return replace(ending, lit_constraints=(), cells=frozenset()) if step.move == "branch" else ending

    def summary(self, step: Step) -> NodeCaption:
        last = self.rule_captions(step)[-1]
        why = last.text
        if step.move == "branch":
            why = f"It breaks {self.words.constraints(step.examination.violated)}, but every row can still reach 0."
        return self._final_caption(step, last, sentences(self.bound_text(step), why, self._conclusion(step)))

    def details(self, step: Step) -> list[NodeCaption]:
        tests = self.rule_captions(step)
        text = f"{self.bound_text(step)} No solution in this node can be better: that is its bound."
        title = capital(self.combination_name)
        opening = NodeCaption(title, text, scored=False, combination=step.examination.combination)
        return [opening, *tests, self._final_caption(step, tests[-1], self._conclusion(step))]

    @property
    def table_note(self) -> str:
        return f"A line's point is its {self.combination_name}. Its slacks y are what the rows have to spare there."

    def headings(self) -> list[str]:
        return ["step", "node", "point", "z", *self.words.slack_names()[1:], "outcome"]

    def cells(self, step: Step) -> list[Cell]:
        words, examination = self.words, step.examination
        outcome: str = step.move
        if examination.unsatisfiable:
            outcome = f"infeasible: {words.constraint(examination.unsatisfiable[0])}"
        node, ones = node_text(words, step.state.node), words.combination(examination.combination)
        return [step.state.number, node, ones, words.z(examination.z), *examination.slacks[1:], outcome]

    def record(self, step: Step) -> dict[str, Any]:
        bound = json_number(self.run.form.user_objective(step.examination.z))
        return {"fixed": list(step.state.node), "outcome": step.move, "bound": bound}
