"""The explanations, the table of steps and the JSON of a search that examines one node at a time."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Any

from balasviz.explain.caption import Caption
from balasviz.explain.story import Cell, Story, TableRow
from balasviz.explain.tree import Tree
from balasviz.explain.words import sentences, verb
from balasviz.methods.nodes import phrases
from balasviz.methods.nodes.ledger import NodeLedger
from balasviz.methods.nodes.node_text import node_text
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import RULES, Step
from balasviz.methods.nodes.tree import NodeTree
from balasviz.problem.numbers import json_number
from balasviz.problem.standard import Integers

# A method's pseudocode starts with a line of its own, and these lines follow it in the order of `RULES`.
RULE_LINES = (
    "No better than best? Close.",
    "Feasible? Record and close.",
    "Cannot be feasible? Close.",
    "Otherwise, branch.",
)
_MEANINGS = {
    "best completion": 'The best completion (line "try") has the best z, if we ignore constraints.',
    "trial combination": 'The trial combination (line "try") gives a bound on z in this node.',
    "open": "An open node is one that we must still branch on, or close.",
    "change|changing": "To change a variable is to switch it from 0 to 1, or from 1 to 0.",
    "free variables?": 'A free variable (a dot in the line "fixed") is not yet fixed at 0 or 1.',
}
_TITLES = {
    "bound": "No better than the best solution so far: close the node",
    "solution": "A feasible solution: record it and close the node",
    "infeasible": "A constraint cannot be satisfied: close the node",
    "branch": "The node cannot be closed yet",
}


@dataclass(frozen=True)
class NodeCaption(Caption):
    combination: Integers | None = None  # This combination gives the bound. It is None until it is revealed.
    shows_z: bool = True
    lit_constraints: Integers = ()
    cells: frozenset[tuple[int, int]] = frozenset()  # Each (constraint, variable) here is highlighted.
    reach: Integers = ()


class NodeStory(Story[Step, NodeCaption]):
    run: NodeRun
    combination_name: str  # This is the method's name for the combination that gives a node's bound.
    progress_label = "the tree closed"
    table_title = "The nodes"
    move_words = {
        "bound": "bound: no better than the best",
        "solution": "solution: the best so far",
        "infeasible": "infeasible: cannot satisfy a constraint",
        "branch": "branch",
    }
    meanings = _MEANINGS
    blank = NodeCaption()
    in_standard_form = False
    room_to_write = {"node": 28, "point": 14, "z": 4, "outcome": 16}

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

    def combination_rule(self, step: Step) -> str:
        """Say how the combination that gives the node's bound is chosen, so that nobody need remember its name."""
        words, node = self.words, step.state.node
        if not self.run.completions.free(node):
            return "Every variable is fixed, so this node has only one combination."
        values = phrases.free_values(words, self.run.completions, node)
        return f"In this node, z is {'highest' if words.maximize else 'lowest'} with {values}."

    def _name_in(self, step: Step) -> str:
        """Name the combination that gives the node's bound. With no free variable, it needs no special name."""
        return self.combination_name if self.run.completions.free(step.state.node) else "combination"

    def bound_text(self, step: Step) -> str:
        """Return the start of the step's summary, which finds the node's bound."""
        total = phrases.z_sum(self.words, step.examination.combination)
        return f"{self.combination_rule(step)} This {self._name_in(step)} has z = {total}."

    def combination_detail(self, step: Step) -> str:
        """Say how the combination that gives the node's bound is chosen, and which variables are 1 in it."""
        ones = step.examination.combination
        listed = (
            f"only {self.words.names(ones, 12)} {verb(ones, 'is', 'are')} 1" if ones else "no variable is 1"
        )
        link = "That gives the" if self.run.completions.free(step.state.node) else "This is the node's"
        return f"{self.combination_rule(step)} {link} {self.combination_name}, in which {listed}."

    def z_detail(self, step: Step) -> str:
        """Say how z is added up for the combination that gives the node's bound."""
        ones, total = step.examination.combination, phrases.z_sum(self.words, step.examination.combination)
        if not ones:
            return f"With every variable at 0, z = {total}."
        constant = ", and the objective's constant," if self.words.form.offset else ""
        return f"Adding the objective's coefficients for the variables at 1{constant} gives z = {total}."

    def gains(self, step: Step, constraint: int) -> dict[int, int]:
        """Return the free variables of the step's node that can raise the constraint's slack, and by how much."""
        return self.run.completions.gains(constraint, step.examination.combination, step.state.node)

    def _bound_caption(self, step: Step, base: NodeCaption) -> NodeCaption:
        """Return `base` filled in for rule 1, which compares the node's bound with the best solution so far."""
        words, best, z = self.words, step.state.scores.best, step.examination.z
        if best is None:
            text = (
                "No feasible solution has been found yet, so there is nothing to compare this node's z with."
            )
        elif step.move == "bound":
            better = "higher" if words.maximize else "lower"
            bound = f"No feasible solution in this node has z {better} than {words.z(z)}"
            result = (
                "We need only one optimum, so a tie is of no use."
                if z == best
                else "So this node has nothing better."
            )
            text = f"{bound}, and the best solution so far has z = {words.z(best)}. {result}"
        else:
            text = (
                f"The {self.combination_name} has z = {words.z(z)}, and the best solution so far has "
                f"z = {words.z(best)}. So this node may contain a better solution."
            )
        title = "Can the node beat the best solution so far?"
        return replace(base, title=title, text=text, line=1, lit_constraints=(0,))

    def _feasibility_caption(self, step: Step, base: NodeCaption) -> NodeCaption:
        """Return `base` filled in for rule 2, which asks whether the combination that gives the bound is feasible."""
        words, name, violated = self.words, self.combination_name, step.examination.violated
        if violated:
            slacks = verb(violated, "slack is", "slacks are")
            text = f"The {name} is not feasible: it violates {words.constraints(violated)}, whose {slacks} negative."
        else:
            combination = phrases.combination_text(words, step.examination.combination, "The combination")
            best = step.state.scores.best
            fate = "becomes the best solution so far"
            if best is not None:
                fate = f"replaces the previous best solution (z = {words.z(best)})"
            text = (
                f"{combination} satisfies every constraint, so it {fate}. "
                "No feasible solution in this node is better."
            )
        return replace(base, title=f"Is the {name} feasible?", text=text, line=2, lit_constraints=violated)

    def _reach_text(self, step: Step, i: int) -> str:
        """Give the negative slack of constraint i, and say how far the free variables can raise it."""
        slack, ones = step.examination.slacks[i], step.examination.combination
        fact = f"In this {self._name_in(step)}, {self.words.constraint(i)} has slack {slack}."
        if not self.run.completions.free(step.state.node):
            return fact
        return sentences(fact, phrases.reach_text(self.words, slack, self.gains(step, i), ones))

    def _reach_caption(self, step: Step, base: NodeCaption) -> NodeCaption:
        """Return `base` filled in for rule 3, which asks whether some constraint cannot be satisfied in the node.

        The caption works out the greatest possible slack (the reach) of the first such constraint. If there is none,
        it takes the violated constraint with the least reach.
        """
        words, examination = self.words, step.examination
        tightest = min(examination.violated, key=examination.reach.__getitem__)
        i = examination.unsatisfiable[0] if examination.unsatisfiable else tightest
        slack, gains = examination.slacks[i], self.gains(step, i)
        result = phrases.STAYS_VIOLATED
        if not self.run.completions.free(step.state.node):
            result = "So this node has no feasible solution."
        if not examination.unsatisfiable:
            result = (
                "The greatest possible slack is called the reach. No constraint has a negative reach, "
                "so each one, taken alone, can still be satisfied."
            )
        text = sentences(self._reach_text(step, i), result)
        title = "Can each constraint still be satisfied?"
        caption = replace(base, title=title, text=text, line=3, lit_constraints=(i,))
        cells, bars = frozenset((i, j) for j in gains), phrases.gain_bars(words, i, slack, gains)
        return replace(caption, cells=cells, reach=examination.reach, figures=(bars,))

    def rule_captions(self, step: Step) -> list[NodeCaption]:
        """Return a caption for each rule tested (bound, feasibility, reach), up to any that closes the node."""
        base = NodeCaption(combination=step.examination.combination, scored=False)
        rules = self._bound_caption, self._feasibility_caption, self._reach_caption
        return [rule(step, base) for rule in rules[: RULES.index(step.move) + 1]]

    def _conclusion(self, step: Step) -> str:
        if step.after.done:
            return "Close the node. No node is left to examine, so the search is over."
        move = self.branching_text(step) if step.move == "branch" else "Close the node."
        return sentences(move, self.next_node_text(step))

    def _final_caption(self, step: Step, last_test: NodeCaption, text: str) -> NodeCaption:
        """Return the caption of the step's move, with `text`. If the node closes, keep `last_test`'s highlights."""
        title, line = _TITLES[step.move], RULES.index(step.move) + 1
        ending = replace(last_test, title=title, text=text, line=line, scored=True, moved=True, figures=())
        return replace(ending, lit_constraints=(), cells=frozenset()) if step.move == "branch" else ending

    def summary(self, step: Step) -> NodeCaption:
        last, violated = self.rule_captions(step)[-1], step.examination.violated
        start, why = self.bound_text(step), last.text
        if step.move == "infeasible":  # The value of z plays no part in this.
            start = self.combination_rule(step)
        elif step.move == "branch":
            them = verb(violated, "that constraint", "each of them")
            why = f"It violates {self.words.constraints(violated)}, but changing free variables can satisfy {them}."
        return self._final_caption(step, last, sentences(start, why, self._conclusion(step)))

    def details(self, step: Step) -> list[NodeCaption]:
        tests, ones = self.rule_captions(step), step.examination.combination
        bound = "This z is the node's bound: no feasible solution in the node has a better z."
        text = sentences(self.combination_detail(step), self.z_detail(step), bound)
        opening = NodeCaption(f"The node's {self.combination_name}", text, 0, scored=False, combination=ones)
        return [opening, *tests, self._final_caption(step, tests[-1], self._conclusion(step))]

    @property
    def table_note(self) -> str:
        return (
            'Each step examines one node. The column "node" lists the fixed variables, and "all" means that none is '
            f'fixed. The column "point" gives the node\'s {self.combination_name}, as the set of the variables that '
            "are not 0. For that combination, z is the objective's value, and each y is the slack of one constraint. "
            'A negative slack means that the constraint is violated. The column "outcome" says "branch", or gives the '
            "reason to close the node."
        )

    def headings(self) -> list[str]:
        return ["step", "node", "point", "z", *self.words.slack_names()[1:], "outcome"]

    def cells(self, step: Step) -> list[Cell]:
        words, examination = self.words, step.examination
        outcome: str = step.move
        if examination.unsatisfiable:
            # Programs read this cell in CSV traces, so it keeps the word "row". People read `table_row`.
            outcome = f"infeasible: row {words.constraint_label(examination.unsatisfiable[0])}"
        node, ones = node_text(words, step.state.node), words.combination(examination.combination)
        return [step.state.number, node, ones, words.z(examination.z), *examination.slacks[1:], outcome]

    def table_row(self, step: Step) -> TableRow:
        row = super().table_row(step)
        if not (unsatisfiable := step.examination.unsatisfiable):
            return row
        outcome = f"infeasible: cannot satisfy {self.words.short_constraint(unsatisfiable[0])}"
        return row._replace(cells=[*row.cells[:-1], outcome])

    def record(self, step: Step) -> dict[str, Any]:
        bound = json_number(self.run.form.user_objective(step.examination.z))
        return {"fixed": list(step.state.node), "outcome": step.move, "bound": bound}
