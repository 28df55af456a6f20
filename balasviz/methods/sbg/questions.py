"""What a student is asked about a step of SBG, and the figures that a lesson may quote."""

import re
from collections.abc import Sequence
from functools import partial

from balasviz.engine.options import Options
from balasviz.explain.words import Words
from balasviz.methods.sbg import BOUNDS, WITHIN
from balasviz.methods.sbg.algorithm import Step
from balasviz.methods.sbg.record import Element
from balasviz.methods.sbg.run import SbgRun, StageAnswer
from balasviz.methods.sbg.words import StagingWords
from balasviz.problem.errors import InputError
from balasviz.problem.standard import Vector
from balasviz.search.pruning.node import Verdict
from balasviz.teach import answers, search_questions
from balasviz.teach.question import Question
from balasviz.teach.quiz import Facts, Questions, needed
from balasviz.teach.search_quiz import SearchDrill, SearchQuiz


def _read_elements(words: Words, text: str) -> tuple[int, ...]:
    """As the paper's numbers, so that either notation can be compared."""
    numbers = []
    spaced = re.sub(
        r"(?i)\b(add|out|sol|gap) ?(?:\( ?(\S+?) ?\)(?=[ ,;]|$)|(\S+))",
        lambda m: f"{m[1].lower()}:{m[2] or m[3]}",
        answers.tidy(text),
    )
    for item in answers.items(spaced):
        kind, _, value = item.partition(":")
        if kind in ("add", "out"):
            numbers.append(
                Element("add" if kind == "add" else "out", answers.variable(words, value)).number(
                    words.form.n
                )
            )
        elif kind in ("sol", "gap") and value.isascii() and value.isdigit():
            numbers.append(Element("sol" if kind == "sol" else "gap", int(value[:9])).number(words.form.n))
        elif re.fullmatch("-?[0-9]{1,9}", item):
            numbers.append(int(item))
        else:
            raise InputError("write add(name), out(name), sol(number), gap(number) or none")
    return tuple(numbers)


def _rule(move: str, elements: list[Element]) -> str:
    """Only the rule that applies, since a lesson may not have met the others yet."""
    kinds = {element.kind for element in elements}
    if move == "IBL":
        rule = "Going down writes out(…) for each of G, then add(…) for each new 1."
        if "sol" in kinds:
            rule += " A sol(0) follows each combination that satisfies y but not ȳ."
        return rule
    if move == "CDBL" and kinds & {"sol", "gap"}:
        return "Rubbing out stops at a sol or a gap, whose count grows by the levels still to go back."
    if move == "CDBL":
        ending = "and writes out(…) for it" if kinds else "and here none is left to undo"
        return f"Closing rubs out Ψ back to the add(…) that is undone, {ending}."
    if move == "ODBL":
        return "Leaving a branch open writes gap(c), to go back c levels. The start counts as a level too."
    if move == "4":
        return "A gap is searched, not copied."
    return "What still holds is copied as it is." if kinds else "A sol that is settled now is not copied."


class SbgDrill(SearchDrill):
    variables, rows, staged = 4, 2, True
    task = "One line for each element of Φ that you read, and one for each iteration in a gap."

    def borrowed_from(self, options: Options) -> str | None:
        return (
            "bg" if options[BOUNDS] or options[WITHIN] else None
        )  # trial bounds need a problem with no stages

    def instructive(self, steps: Sequence[Step]) -> bool:
        return self.forces(steps) and {"CDBL", "ODBL"} <= {step.move for step in steps[:-1]}


class SbgQuiz(SearchQuiz):
    run: SbgRun
    words: StagingWords
    step: Step
    drill = SbgDrill()
    moves = {"IBL": "down", "CDBL": "close", "ODBL": "gap"}
    move_prompt = "Go down, close the branch for good, or leave a gap?"

    def facts(self) -> Facts:
        step, words = self.step, self.words
        return super().facts() | {
            "ybar": lambda row: self.slacks_now()[self.row(row)],
            "next-ybar": lambda row: self.run.ybar(step.moved)[self.row(row)],
            "phi": lambda: words.elements(step.state.phi) or "none",
            "psi": lambda: words.elements(step.moved.psi) or "none",
            "writes": lambda: words.elements(step.written) or "none",
            "stage-best": lambda k: self.z(self._stage(k).best),
            "stage-tested": lambda k: self._stage(k).tested,
            "tested": lambda: sum(stage.tested for stage in self._stages()),
            "restarts": self._restarts,
        }

    def questions(self) -> Questions:
        decided = partial(search_questions.decided, self.words, self.step, self.step.last_verdict)
        return super().questions() | {
            "Fbar": lambda: decided(forced=True, symbol="F̄", when=" at this stage"),
            "Gbar": lambda: decided(forced=False, symbol="Ḡ", when=" at this stage"),
            "slack-now": lambda row: self.slack(row, "ȳ", self.step.ybar, self.run.ybar(self.step.moved)),
            "psi": self._psi,
        }

    def practice(self) -> list[Question]:
        step, asked = self.step, []
        if not step.element:
            asked.append(self.ask("move"))
        elif step.element.kind == "sol":
            asked.append(self.ask("feasible"))
        if step.move == "IBL":
            if step.verdict.findings:
                asked += [self.ask("Fbar"), self.ask("Gbar")]
            asked += self.about_going_down()
        return [*asked, self._psi()]

    def slacks_now(self) -> Vector:
        return self.run.ybar(self.step.state)

    def slacks_for_choosing(self) -> Vector:
        return self.step.ybar

    def last_verdict(self) -> Verdict:
        return self.step.last_verdict

    def move_hint(self, given: str, right: str) -> str:
        if "down" in (given, right):
            return super().move_hint(given, right)
        return (
            "Which slacks fail? If it is y, no stage can help: "
            "close. If it is only ȳ, a later stage may: leave a gap."
        )

    def _stages(self) -> list[StageAnswer]:
        return needed(self.run.stage_answers(self.answer().state) or None, "stage 1")

    def _stage(self, number: str) -> StageAnswer:
        return needed(dict(enumerate(self._stages(), 1)).get(int(number)), f"stage {number}")

    def _restarts(self) -> int:
        costs = self.run.count_restarts(self.answer().state, lambda: True)
        return sum(needed(cost, "short restart") for cost in needed(costs or None, "stage 1"))

    def _psi(self) -> Question:
        written = self.step.written
        right = tuple(element.number(self.run.form.n) for element in written)
        rule = _rule(self.step.move, written)

        def hint(given: Vector) -> str:
            if right and len(given) != len(right):
                return f"This step writes {len(right)}, not {len(given)}. {rule}"
            return rule

        return Question(
            kind="record",
            prompt="What does this step write to Ψ?",
            form="like add(…), gap(…), or none",
            value=right,
            shown=self.fact("writes"),
            reason=rule,
            read=partial(_read_elements, self.words),
            hint=hint,
        )
