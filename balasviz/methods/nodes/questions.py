"""The questions about a search that examines one node at a time. Each has a hint aimed at the student's mistake."""

from abc import abstractmethod
from dataclasses import replace
from functools import partial

from balasviz.explain.words import capital
from balasviz.methods.nodes import phrases
from balasviz.methods.nodes.node_text import node_text, read_node
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import RULES, Step
from balasviz.methods.nodes.story import NodeStory
from balasviz.problem.standard import Integers
from balasviz.teach import answers
from balasviz.teach.drill import Drill
from balasviz.teach.mistakes import Diagnosis, Mistake
from balasviz.teach.pad import Key, Pad, columns
from balasviz.teach.question import Question, ask_number, ask_variables, ask_word
from balasviz.teach.quiz import Facts, Moments, Places, Questions, Quiz, Reveal, require

OUTCOMES = (
    answers.Word("bound", ("bounded", "better", "beaten", "worse"), allows_negation=True),
    answers.Word("solution", ("feasible", "s")),
    answers.Word("infeasible", ("constraint", "row", "i")),
    answers.Word("branch", ("open", "split", "expand")),
)
_OUTCOME_REMINDER = (
    'Take the first that applies: "bound" if z does not beat a solution found earlier, "solution" if no slack is '
    'negative, "infeasible" if no values of the free variables (·) can satisfy some constraint, or else "branch".'
)
_REACH_REMINDER = (
    'Start from the values in the line "try". You may switch any free variable (·) between 0 and 1.'
)
_NEXT_NODE_REMINDER = 'Name a node by its fixed values. The line "fixed" shows those of the present node.'


def node_drill(task: str, sorts_costs: bool = False) -> Drill:
    """Return the worksheet settings of a method whose instructions start with `task`.

    Its generated problems must use all four rules for a node. With `sorts_costs`, their costs are in order.
    """
    instructions = (
        f"Write one line for each node. {task} As the outcome, write the first of these that applies: "
        '"bound" if z is no better than the best solution so far, "solution" if the combination is feasible, '
        '"infeasible" if no values of the free variables can satisfy one of the constraints, or else "branch".'
    )
    return Drill(
        instructions=lambda run: instructions,
        is_instructive=lambda steps: {step.move for step in steps} == set(RULES),
        constraints=2,
        sorts_costs=sorts_costs,
        writes_at_least=True,
        can_be_marked=True,
    )


class NodeQuiz(Quiz):
    run: NodeRun
    step: Step
    reveals = {
        "point": Reveal("point", "ones"),
        "bound": Reveal("bound", panels="tree why"),
        "outcome": Reveal("move", panels="tree map why"),
        "reach": Reveal("move", "reach"),
        "next-node": Reveal("next", panels="tree why"),
    }

    @property
    def story(self) -> NodeStory:
        assert isinstance(self.replay.story, NodeStory)
        return self.replay.story

    @abstractmethod
    def order_rule(self) -> str:
        """Return a sentence or two that give the student the rule for choosing the node after this step's."""

    def meanings(self) -> dict[str, str]:
        name = self.story.combination_name
        return {
            f"(The|this) {name}": f'The {name} is the combination in the line "try".',
            "open node": "An open node has been examined, but we have not yet closed it or branched on it.",
        }

    def facts(self) -> Facts:
        """Return a function for each fact of this step that a lesson may quote. "y" is a constraint's slack."""
        step, examination, words = self.step, self.step.examination, self.words
        return super().facts() | {
            "node": lambda: node_text(words, step.state.node),
            "next-node": lambda: node_text(words, self._next_node()),
            "ones": lambda: words.combination(examination.combination),
            "z": lambda: self.z(examination.z),
            "y": lambda label: examination.slacks[self.constraint_number(label)],
            "reach": lambda label: require(examination.reach or None, "reach")[self.constraint_number(label)],
        }

    def questions(self) -> Questions:
        return super().questions() | {
            "point": self._ask_combination,
            "bound": self._ask_bound,
            "outcome": self._ask_outcome,
            "reach": lambda label: self._ask_reach(self.constraint_number(label)),
            "next-node": self._ask_next_node,
        }

    def moments(self) -> Moments:
        """Return a function for each partly revealed view of this step, under the name that lesson files use for it.

        "point" shows the combination that gives the bound, "bound" adds its z, and "reach" shows the step's last test.
        """
        caption = replace(self.story.held(), combination=self.step.examination.combination)
        return super().moments() | {
            "point": lambda: self.frame_with(replace(caption, shows_z=False)),
            "bound": lambda: self.frame_with(caption),
            "reach": lambda: self.frame_with(self.story.rule_captions(self.step)[-1]),
        }

    def places(self) -> Places:
        """Map the facts "y" (slack), "reach" and "ones" (combination) to functions that read them off a screen."""
        return {
            "y": self.column_reader("slack"),
            "reach": self.column_reader("reach", "(r)"),
            "ones": self.marks_reader("1", write=self.words.combination, line="try"),
        }

    def practice(self) -> list[Question]:
        examination = self.step.examination
        asked = [self._ask_combination(), self._ask_bound(), self._ask_outcome()]
        if examination.reach:
            asked.append(self._ask_reach((examination.unsatisfiable or examination.violated)[0]))
        return asked if self.step.after.done else [*asked, self._ask_next_node()]

    def _with_combination_shown(self, question: Question, shows_z: bool = True) -> Question:
        """Return `question`, set to be asked while the screen shows the combination that gives the node's bound."""
        given = replace(self.story.held(), combination=self.step.examination.combination, shows_z=shows_z)
        return replace(question, given=given, before_scoring=True)

    def _next_node(self) -> Integers:
        after = self.step.after
        return require(None if after.done else after.node, "next node, because it is the last step")

    def combination_hint(self, given: frozenset[int]) -> str:
        """Return a hint for a student who wrongly named `given` as the variables at 1 in the best completion."""
        words, node = self.words, self.step.state.node
        j = min(given.symmetric_difference(self.step.examination.combination))
        if contradicted := [decision for decision in node if (abs(decision) in given) != (decision > 0)]:
            fixed = phrases.decision_text(words, contradicted[0])
            return f"This node fixes {fixed}, and the {self.story.combination_name} keeps every fixed value."
        if not self.run.form.costs[j]:
            return f"{words.name(j)} is free and has no effect on z. Such a variable is set to 0."
        aim = phrases.best_z_text(words)
        return f"{words.name(j)} is free. Ignore the constraints: which of its values makes {aim}?"

    def combination_reminder(self) -> str:
        """Return the rule for the combination that gives a node's bound, for a student who is asked to find it."""
        aim = phrases.best_z_text(self.words)
        return f"Keep the fixed values, and give each free variable (·) the value that makes {aim}."

    def _ask_combination(self) -> Question:
        node, ones = self.step.state.node, self.step.examination.combination
        where = (
            f"of the node {node_text(self.words, node)}"
            if node
            else "at the start, when no variable is fixed"
        )
        prompt = f"Which variables are 1 in the {self.story.combination_name} {where}?"
        reason = self.story.combination_rule(self.step)
        question = ask_variables(self.words, "point", prompt, ones, reason, self.combination_hint)
        in_words = f"{question.in_words} at 1"
        if len(ones) in (0, self.run.form.n):
            in_words = f"every variable at {1 if ones else 0}"
        return replace(
            question,
            before_scoring=True,
            reminder=self.combination_reminder(),
            label=self.story.combination_name,
            in_words=in_words,
        )

    def _ask_bound(self) -> Question:
        """Return the question that asks for the node's bound, which is z at the combination on show."""
        form, ones = self.run.form, self.step.examination.combination
        right = form.user_objective(self.step.examination.z)
        hint = "Every variable is 0 in this combination, so no coefficient is added to z."
        if ones:
            hint = f"Add the objective's coefficients for the variables at 1: {self.words.names(ones, 12)}."
        hint += " Remember the objective's constant term." if form.offset else ""
        wrong_sign = (
            -right,
            "has the wrong sign. Use the objective's coefficients with the signs that the problem has.",
        )
        prompt = f'What is z for the {self.story.combination_name}, which is on the line "try"?'
        question = ask_number(
            "bound", prompt, right, self.story.z_detail(self.step), Diagnosis([wrong_sign], hint)
        )
        return self._with_combination_shown(replace(question, label="z"), shows_z=False)

    def _ask_outcome(self) -> Question:
        step, words, examination = self.step, self.words, self.step.examination
        tests, name = self.story.rule_captions(step), self.story.combination_name

        def hint(given: str) -> str:
            place = RULES.index(given)
            if place < RULES.index(step.move):  # The student's rule was tested, and did not apply.
                return tests[place].text
            if step.move == "bound":
                return f"Test the bound first: is z = {words.z(examination.z)} better than the best solution so far?"
            if step.move == "solution":
                return f"The {name} is feasible if no slack is negative. Is any slack negative here?"
            constraint = words.constraint(examination.unsatisfiable[0])
            return f"Before you branch, look at {constraint}. Can the free variables raise its slack to 0 or more?"

        reason = tests[-1].text
        # A reason must not give away the reach, because the next question asks for it.
        if examination.unsatisfiable:
            reason = "One of the constraints stays violated, whatever values the free variables take."
        elif examination.reach:
            reason = f"The {name} is not feasible, but no reason to close the node applies yet."
        prompt = "Do we close this node (by its bound, as a solution, or as infeasible), or branch?"
        question = ask_word("outcome", prompt, OUTCOMES, step.move, reason, hint)
        return self._with_combination_shown(replace(question, reminder=_OUTCOME_REMINDER))

    def _ask_reach(self, i: int) -> Question:
        step, words, name = self.step, self.words, self.words.constraint(i)
        right = require(step.examination.reach or None, "reach")[i]
        slack, gains = step.examination.slacks[i], self.story.gains(step, i)
        mistakes: list[Mistake] = [
            (slack, "is the present slack. Add the amounts by which the free variables can raise it."),
            (right - slack, f"leaves out the present slack. Start from {slack}."),
        ]
        ones = step.examination.combination
        for j, gain in gains.items():
            effect = f"Changing {phrases.changes_text(words, [j], ones)} raises the slack by {gain}."
            mistakes.append((right - gain, f"leaves out {words.name(j)}. {effect}"))
        gains_text = phrases.gains_text(words, gains, ones)
        diagnosis = Diagnosis(mistakes, f"Start from the slack, {slack}. {gains_text}.")
        prompt = (
            f"By changing free variables, what is the greatest slack (the reach) that we can give {name}?"
        )
        total = phrases.reach_sum(slack, gains)
        reason = f"{capital(name)} has slack {slack}. {gains_text}, so the reach is {total}."
        question = ask_number("reach", prompt, right, reason, diagnosis)
        return self._with_combination_shown(replace(question, reminder=_REACH_REMINDER))

    def _ask_next_node(self) -> Question:
        right, rule = self._next_node(), self.order_rule()
        too_few = "The next node fixes more variables than you gave. Give the value of every fixed variable."
        keys = [
            [Key(node_text(self.words, [sign * j]), sign * j, -sign * j) for j in columns(self.words)]
            for sign in (1, -1)
        ]
        question = Question(
            kind="next node",
            prompt="Which node do we examine next?",
            answer_format=f'Type its fixed values, such as "{node_text(self.words, [1, -self.run.form.n])}"',
            value=frozenset(right),
            shown=node_text(self.words, right),
            reason=rule,
            read=partial(read_node, self.words),
            hint=lambda given: too_few if given < set(right) else rule,
            pad=Pad("some", keys),
            reminder=_NEXT_NODE_REMINDER,
        )
        return self._with_combination_shown(question)
