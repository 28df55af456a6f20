"""A search that judges one node at a time: its four rules in words, its table and its JSON."""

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
_MOST_NAMED = 3  # variables in a bar's label


@dataclass(frozen=True)
class NodeCaption(Caption):
    point: Integers | None = None  # None until it has been worked out
    shows_z: bool = True
    lit_constraints: Integers = ()
    cells: frozenset[tuple[int, int]] = frozenset()  # (row, variable)
    reach: Integers = ()


def gain_bars(words: Words, row: int, slack: int, gains: dict[int, int]) -> tuple[Bar, ...]:
    reach = slack + sum(gains.values())
    now = Bar(f"{words.short_constraint(row)} now", slack, fails=reach < 0 and not gains)
    label = (
        f"changing {list_in_words(map(words.short_name, gains))}" if len(gains) <= _MOST_NAMED else "at best"
    )
    return (now, Bar(label, reach, "the most that it can reach", reach < 0)) if gains else (now,)


def reach_sum(slack: int, gains: dict[int, int]) -> str:
    """Such as -6 + 4 + 1 = -1."""
    reach = slack + sum(gains.values())
    return f"{' + '.join(map(str, [slack, *gains.values()]))} = {reach}" if 0 < len(gains) < 9 else str(reach)


class NodeStory(Story[Step, NodeCaption]):
    run: NodeRun
    point_name: str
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
        """What there is to say before the step's point is named, if anything."""
        return ""

    @abstractmethod
    def branching_text(self, step: Step) -> str:
        """What becomes of a node that no rule closes."""

    @abstractmethod
    def next_node_text(self, step: Step) -> str:
        """Where the search goes next. The step is not the last."""

    def diagram(self) -> Tree[Step]:
        return NodeTree(self)

    def ledger(self) -> NodeLedger:
        return NodeLedger(self.run)

    def about_the_point(self, step: Step) -> str:
        point, z = self.words.combination(step.examination.point), self.words.z(step.examination.z)
        return sentences(self.introduction(step), f"The {self.point_name} is {point}, with z = {z}.")

    def gains(self, step: Step, row: int) -> dict[int, int]:
        return self.run.completions.gains(row, step.examination.point, step.state.node)

    def _by_bound(self, step: Step, base: NodeCaption) -> NodeCaption:
        best, z = step.state.scores.best, self.words.z(step.examination.z)
        if best is None:
            text = "There is no solution yet to compare it with."
        elif step.move == "bound":
            text = f"Nothing here beats {z}, and the best so far is {self.words.z(best)}."
        else:
            text = (
                f"{z} is better than the best so far, {self.words.z(best)}, so the node may be worth having."
            )
        return replace(base, title="Is it no better?", text=text, line=0, lit_constraints=(0,))

    def _by_feasibility(self, step: Step, base: NodeCaption) -> NodeCaption:
        violated = step.examination.violated
        text = "Every row holds, so it is a solution, and nothing here beats it."
        if violated:
            text = f"It breaks {self.words.constraints(violated)}."
        return replace(base, title="Is it feasible?", text=text, line=1, lit_constraints=violated)

    def _by_reach(self, step: Step, base: NodeCaption) -> NodeCaption:
        words, examination = self.words, step.examination
        tightest = min(examination.violated, key=examination.reach.__getitem__)
        row = examination.unsatisfiable[0] if examination.unsatisfiable else tightest
        slack, gains = examination.slacks[row], self.gains(step, row)
        if not examination.unsatisfiable:
            text = (
                f"Every row can still reach 0: {words.constraint(row)} can reach {reach_sum(slack, gains)}."
            )
        elif gains:
            text = f"Even with all the help that is left, {words.constraint(row)} reaches only {reach_sum(slack, gains)}."
        else:
            text = f"{capital(words.constraint(row))} is at {slack}, and no free variable can help it."
        return replace(
            base,
            title="Is a row out of reach?",
            text=text,
            line=2,
            lit_constraints=(row,),
            cells=frozenset((row, j) for j in gains),
            reach=examination.reach,
            figures=(gain_bars(words, row, slack, gains),),
        )

    def tests(self, step: Step) -> list[NodeCaption]:
        """One for each of the first three rules, up to the one that applies."""
        base = NodeCaption(point=step.examination.point, scored=False)
        rules = self._by_bound, self._by_feasibility, self._by_reach
        return [rule(step, base) for rule in rules[: RULES.index(step.move) + 1]]

    def _conclusion(self, step: Step) -> str:
        if step.after.done:
            return "Close the node. None is left open, so the search is over."
        deed = self.branching_text(step) if step.move == "branch" else "Close the node."
        return sentences(deed, self.next_node_text(step))

    def _ending(self, step: Step, last_test: NodeCaption, text: str) -> NodeCaption:
        title, line = _TITLES[step.move], RULES.index(step.move)
        ending = replace(last_test, title=title, text=text, line=line, scored=True, moved=True, figures=())
        return replace(ending, lit_constraints=(), cells=frozenset()) if step.move == "branch" else ending

    def summary(self, step: Step) -> NodeCaption:
        last = self.tests(step)[-1]
        why = last.text
        if step.move == "branch":
            why = f"It breaks {self.words.constraints(step.examination.violated)}, but every row can still reach 0."
        return self._ending(step, last, sentences(self.about_the_point(step), why, self._conclusion(step)))

    def details(self, step: Step) -> list[NodeCaption]:
        tests = self.tests(step)
        text = f"{self.about_the_point(step)} No solution in this node can be better: that is its bound."
        opening = NodeCaption(capital(self.point_name), text, scored=False, point=step.examination.point)
        return [opening, *tests, self._ending(step, tests[-1], self._conclusion(step))]

    @property
    def table_note(self) -> str:
        return f"A line's point is its {self.point_name}. Its slacks y are what the rows have to spare there."

    def headings(self) -> list[str]:
        return ["step", "node", "point", "z", *self.words.slack_names()[1:], "outcome"]

    def cells(self, step: Step) -> list[Cell]:
        words, examination = self.words, step.examination
        outcome = (
            f"infeasible: {words.constraint(examination.unsatisfiable[0])}"
            if examination.unsatisfiable
            else step.move
        )
        node, point = node_text(words, step.state.node), words.combination(examination.point)
        return [step.state.number, node, point, words.z(examination.z), *examination.slacks[1:], outcome]

    def record(self, step: Step) -> dict[str, Any]:
        bound = json_number(self.run.form.user_objective(step.examination.z))
        return {"fixed": list(step.state.node), "outcome": step.move, "bound": bound}
