"""The questions on a search that judges one node at a time, each with a hint aimed at the mistake."""

from abc import abstractmethod
from dataclasses import replace
from functools import partial

from balasviz.explain.words import capital
from balasviz.methods.nodes.node_text import node_text, read_node
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import RULES, Step
from balasviz.methods.nodes.story import NodeStory, reach_sum
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import Integers
from balasviz.teach import answers
from balasviz.teach.drill import Drill
from balasviz.teach.mistakes import Diagnosis, Mistake, effects
from balasviz.teach.pad import Key, Pad, columns
from balasviz.teach.question import Question, ask_number, ask_variables, ask_word
from balasviz.teach.quiz import Facts, Moments, Places, Questions, Quiz, Reveal, needed

OUTCOMES = (
    answers.Word("bound", ("bounded", "better", "beaten", "worse"), allows_negation=True),
    answers.Word("solution", ("feasible", "s")),
    answers.Word("infeasible", ("row", "i")),
    answers.Word("branch", ("open", "split", "expand")),
)


def node_drill(task: str, sorts_costs: bool = False) -> Drill:
    """Return the drill of a method whose worksheet starts with `task`. Its problems use all four rules."""
    instructions = (
        f"{task} The outcome is the first that applies: bound (no better than the best solution so far), "
        "solution, infeasible (some row cannot hold, even with all the help that is left), or branch."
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
        """The rule that decides which node comes next."""

    def facts(self) -> Facts:
        step, examination, words = self.step, self.step.examination, self.words
        return super().facts() | {
            "node": lambda: node_text(words, step.state.node),
            "next-node": lambda: node_text(words, self._next()),
            "ones": lambda: words.combination(examination.point),
            "z": lambda: self.z(examination.z),
            "y": lambda row: examination.slacks[self.constraint_number(row)],
            "reach": lambda row: needed(examination.reach or None, "reach")[self.constraint_number(row)],
        }

    def questions(self) -> Questions:
        return super().questions() | {
            "point": self._point,
            "bound": self._bound,
            "outcome": self._outcome,
            "reach": lambda row: self._reach(self.constraint_number(row)),
            "next-node": self._next_node,
        }

    def moments(self) -> Moments:
        at_the_point = replace(self.story.held(), point=self.step.examination.point)
        return super().moments() | {
            "point": lambda: self.showing(replace(at_the_point, shows_z=False)),
            "bound": lambda: self.showing(at_the_point),
            "reach": lambda: self.showing(self.story.tests(self.step)[-1]),
        }

    def places(self) -> Places:
        return {
            "y": self.in_column("spare"),
            "reach": self.in_column("reach", "(r)"),
            "ones": self.marked("1", spelt=self.words.combination, line="try"),
        }

    def practice(self) -> list[Question]:
        examination = self.step.examination
        asked = [self._point(), self._bound(), self._outcome()]
        if examination.reach:
            asked.append(self._reach((examination.unsatisfiable or examination.violated)[0]))
        return asked if self.step.after.done else [*asked, self._next_node()]

    def _at_the_point(self, question: Question, shows_z: bool = True) -> Question:
        given = replace(self.story.held(), point=self.step.examination.point, shows_z=shows_z)
        return replace(question, given=given, before_scoring=True)

    def _next(self) -> Integers:
        after = self.step.after
        return needed(None if after.done else after.node, "next node: it is the last")

    def point_hint(self, given: frozenset[int]) -> str:
        words, node = self.words, self.step.state.node
        j = min(given.symmetric_difference(self.step.examination.point))
        if fixed := [one for one in node if (abs(one) in given) != (one > 0)]:
            return f"The node fixes {node_text(words, fixed[:1])}."
        if not self.run.form.costs[j]:
            return f"{words.name(j)} is free and has no effect on z, so it stays at 0."
        aim = "large" if words.maximize else "small"
        return f"{words.name(j)} is free. Forget the rows: which of its values makes z as {aim} as can be?"

    def _point(self) -> Question:
        story, node, point = self.story, self.step.state.node, self.step.examination.point
        where = f"of {node_text(self.words, node)}" if node else "at the start, with nothing fixed"
        prompt, reason = (
            f"Which variables are 1 in the {story.point_name} {where}?",
            story.about_the_point(self.step),
        )
        question = ask_variables(self.words, "point", prompt, point, reason, self.point_hint)
        return replace(question, before_scoring=True)

    def _bound(self) -> Question:
        form, point = self.run.form, self.step.examination.point
        right = form.user_objective(self.step.examination.z)
        terms = [form.user_objective(form.costs[j]) - form.offset for j in point]
        terms += [form.offset] if form.offset else []
        total = " + ".join(map(show_number, terms)).replace("+ -", "- ") or "nothing"

        diagnosis = Diagnosis(
            [(-right, "has the wrong sign: z is the objective as it is typed.")],
            f"Add up the top row where try is 1: that is {self.words.combination(point)}.",
        )
        question = ask_number("bound", "What is z there?", right, f"The top row adds up {total}.", diagnosis)
        return self._at_the_point(question, shows_z=False)

    def _outcome(self) -> Question:
        step, words, examination = self.step, self.words, self.step.examination
        tests = self.story.tests(step)

        def hint(given: str) -> str:
            place = [str(rule) for rule in RULES].index(given)
            if place < RULES.index(step.move):  # that rule was tried, and did not apply
                return tests[place].text
            if step.move == "bound":
                return f"The first rule comes first: can z = {words.z(examination.z)} beat the best so far?"
            if step.move == "solution":
                return "Look at the slacks: is any below 0?"
            return f"Before you branch: can {words.constraint(examination.unsatisfiable[0])} still hold?"

        reason = tests[-1].text
        if examination.reach:  # the next question asks for that figure
            reason = (
                "Some row is out of reach."
                if examination.unsatisfiable
                else "None of the other three applies."
            )
        prompt = "What becomes of this node?"
        return self._at_the_point(ask_word("outcome", prompt, OUTCOMES, step.move, reason, hint))

    def _reach(self, row: int) -> Question:
        step, words = self.step, self.words
        right = needed(step.examination.reach or None, "reach")[row]
        slack, gains = step.examination.slacks[row], self.story.gains(step, row)

        slips: list[Mistake] = [
            (slack, "is the slack now. Add what the free variables can still bring."),
            (right - slack, f"forgets the slack. Start from {slack}."),
            *(
                (right - gain, f"leaves out {words.name(j)}, whose change gives {gain}.")
                for j, gain in gains.items()
            ),
        ]
        what = f"if changed, {effects(words, gains.items())}" if gains else "no change can help"
        diagnosis = Diagnosis(slips, f"Start from the slack, {slack}: {what}.")
        prompt = f"What is the most that the slack of {words.constraint(row)} can reach?"
        reason = f"{capital(words.constraint(row))} can reach {reach_sum(slack, gains)}."
        return self._at_the_point(ask_number("reach", prompt, right, reason, diagnosis))

    def _next_node(self) -> Question:
        right, rule = self._next(), self.order_rule()
        question = Question(
            kind="next node",
            prompt="Which node is judged next?",
            form=f"all that it fixes, as in {node_text(self.words, [1, -self.run.form.n])}",
            value=frozenset(right),
            shown=node_text(self.words, right),
            reason=rule,
            read=partial(read_node, self.words),
            hint=lambda given: "Name every variable that it fixes." if given < set(right) else rule,
            pad=Pad(
                "some",
                [
                    [Key(node_text(self.words, [sign * j]), sign * j, -sign * j) for j in columns(self.words)]
                    for sign in (1, -1)
                ],
            ),
        )
        return self._at_the_point(question)
