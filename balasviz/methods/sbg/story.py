"""SBG in words, as a table, and as JSON."""

from collections.abc import Iterator
from typing import Any

from balasviz.engine.run import Answer
from balasviz.explain import search
from balasviz.explain.story import Cell, Story
from balasviz.methods.sbg import captions
from balasviz.methods.sbg.algorithm import Step
from balasviz.methods.sbg.captions import StagedCaption
from balasviz.methods.sbg.ledger import SbgLedger
from balasviz.methods.sbg.run import SbgRun
from balasviz.methods.sbg.staging import State, zone_around
from balasviz.methods.sbg.tree import OneTree, StageTrees
from balasviz.methods.sbg.words import StagingWords
from balasviz.problem.errors import counted
from balasviz.problem.numbers import json_number
from balasviz.search.options import sets_of


class SbgStory(Story[Step, StagedCaption]):
    run: SbgRun
    words: StagingWords
    pseudocode = captions.PSEUDOCODE
    progress_label = "this stage's tree closed"
    blank = StagedCaption()
    room_to_write = {"Γ": 20} | dict.fromkeys(["y", "ȳ", "F", "G", "F̄", "Ḡ", "writes"], 9)

    def __init__(self, run: SbgRun) -> None:
        super().__init__(run)
        self.words = StagingWords(run)

    @property
    def name(self) -> str:
        if self.run.plan.within:
            return "SBG11"
        if self.run.find == "feasible":
            return "SBG"
        name = "SBG1" if self.run.plan.trial else "SBG2"
        return f"{name}′" if self.run.find == "one" else name

    @property
    def aim(self) -> str:
        return f"all within {self.run.plan.within}" if self.run.plan.within else super().aim

    def diagram(self) -> StageTrees:
        return StageTrees(self)

    def diagram_to_draw(self) -> OneTree:
        return OneTree(self)

    def ledger(self) -> SbgLedger:
        return SbgLedger(self.run)

    def summary(self, step: Step) -> StagedCaption:
        return captions.summary(self.run, self.words, step)

    def details(self, step: Step) -> list[StagedCaption]:
        return captions.details(self.run, self.words, step)

    @property
    def table_note(self) -> str:
        note = search.moment_note(self.words, keeps_all=self.run.find == "feasible")
        return f"{note} In the last pass, which lists solutions, none does." if self.run.plan.within else note

    def headings(self) -> list[str]:
        ever = sets_of(self.run.search.tests)
        now = [{"F": "F̄", "G": "Ḡ"}[name] for name in ever]
        return ["step", "stage", "reads", "Γ", "y", "ȳ", *ever, *now, "move", "writes", "z"]

    def cells(self, step: Step) -> list[Cell]:
        words, state, ever, now = self.words, step.state, step.verdict, step.last_verdict
        cells: list[Cell] = [
            state.number,
            state.stage + 1,
            words.element(step.element) if step.element else "",
        ]
        cells.append(words.gamma(state.branch.gamma))
        cells += [f"({', '.join(map(str, y))})" for y in (step.y, step.ybar)]
        for verdict in ever, now:
            sets = search.set_cells(words, verdict, sets_of(self.run.search.tests))
            cells += [cell if ever.findings else "" for cell in sets]
        z = words.z(words.form.z(state.branch.ones)) if step.scored else ""
        return [*cells, step.move, words.elements(step.written), z]

    def record(self, step: Step) -> dict[str, Any]:
        state, n = step.state, self.run.form.n
        record: dict[str, Any] = {"k": state.stage + 1, "cycle": state.cycle, "r": state.head}
        if step.element:
            record |= {"element": step.element.number(n), "case": step.move}
        else:
            record |= {"s": state.iteration, "move": step.move}
        record |= {"gamma": list(state.branch.gamma), "level": state.branch.level, "y": list(state.branch.y)}
        record |= {"ybar": list(self.run.ybar(state)), "scored": step.scored}
        record["psi"] = [element.number(n) for element in state.psi]
        if step.move == "IBL":
            record |= {"F": list(step.verdict.forced), "G": list(step.verdict.excluded)}
            record |= {"Fbar": list(step.last_verdict.forced), "Gbar": list(step.last_verdict.excluded)}
        return record

    def answer_record(self, answer: Answer[State]) -> dict[str, Any]:
        stages, name = [], "bound" if self.run.plan.trial else "t"
        for stage in self.run.stage_answers(answer.state):
            value = None if stage.value is None else json_number(stage.value)
            phi = [element.number(self.run.form.n) for element in stage.record]
            stages.append({name: value, **self.solutions_record(stage.best, stage.solutions), "phi": phi})
        return super().answer_record(answer) | {"tested": answer.state.tested, "stages": stages}

    def margin_bound(self, best: int) -> int:
        return zone_around(self.run.form, self.run.plan, best)

    def stop_reason(self, answer: Answer[State]) -> str:
        if answer.stop == "method":
            cap = self.run.plan.cap
            return f"Stopped: Ψ came near its cap of {cap:,} elements (--psi-cap). The finished stages stand."
        return super().stop_reason(answer)

    def remarks(self, answer: Answer[State]) -> list[str]:
        if answer.state.capped and not answer.stop:
            return [
                "Ψ came near its cap, so that stage was run again with no bound. The answer is not affected."
            ]
        return []

    def work(self, answer: Answer[State]) -> str:
        return f"{super().work(answer)}, {answer.state.tested:,} of them tested"

    def outcome(self, answer: Answer[State], z: str, where: str = "") -> str:
        plan = self.run.plan
        if plan.within:
            return (
                f"{counted(len(answer.solutions), 'solution')} within {plan.within} of the optimum, z = {z}."
            )
        return super().outcome(
            answer, z, "" if plan.trial else f" at {self.words.stage(plan.stages[-1].value)}"
        )

    def z_in_brief(self, answer: Answer[State]) -> str:
        if self.run.plan.trial:
            return super().z_in_brief(answer)
        stages = self.run.stage_answers(answer.state)
        return " → ".join("none" if stage.best is None else self.words.z(stage.best) for stage in stages)

    def answer_lines(self, answer: Answer[State]) -> Iterator[str]:
        words, stages = self.words, self.run.stage_answers(answer.state)
        only_new = self.run.find == "feasible"
        for number, stage in enumerate(stages, 1):
            count = counted(len(stage.solutions), "new solution" if only_new else "solution")
            best = "no solution" if stage.best is None else f"best z = {words.z(stage.best)}, {count}"
            yield f"Stage {number}, {words.stage(stage.value)}: {best}"
            if not self.run.plan.trial and (only_new or number < len(stages)):
                yield from (f"  {words.found(found)}" for found in stage.solutions)
        yield from super().answer_lines(answer)
