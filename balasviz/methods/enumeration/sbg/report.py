"""The answer of SBG, stage by stage, in words and as JSON."""

from collections.abc import Iterator
from typing import Any

from balasviz.engine.run import Answer
from balasviz.explain.report import Report
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.staging import State
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import counted
from balasviz.problem.numbers import json_number

_RERUN_REMARK = "Ψ came near its cap, so that stage was run again with no bound. The answer is not affected."


class StagedReport(Report):
    run: SbgRun
    words: StagingWords

    def answer_record(self, answer: Answer[State]) -> dict[str, Any]:
        """Return the object for `solve --json`, with each stage's solutions and its tape in the paper's numbers."""
        stages, name = [], "bound" if self.run.plan.has_trial_bounds else "t"
        for stage in self.run.stage_answers(answer.state):
            value = None if stage.value is None else json_number(stage.value)
            phi = [note.number(self.run.form.n) for note in stage.tape]
            stages.append({name: value, **self.solutions_record(stage.best, stage.solutions), "phi": phi})
        return super().answer_record(answer) | {"tested": answer.state.tested, "stages": stages}

    def stop_reason(self, answer: Answer[State]) -> str:
        if answer.stop == "method":
            cap = self.run.plan.cap
            return f"Stopped: Ψ came near its cap of {cap:,} elements (--psi-cap). The finished stages stand."
        return super().stop_reason(answer)

    def remarks(self, answer: Answer[State]) -> list[str]:
        return [_RERUN_REMARK] if answer.state.hit_tape_cap and not answer.stop else []

    def work(self, answer: Answer[State]) -> str:
        return f"{super().work(answer)}, {answer.state.tested:,} of them tested"

    def outcome(self, answer: Answer[State], z: str, where: str = "") -> str:
        """Return the sentence that gives the optimum `z` of a finished run. If the stages vary t, name the last t."""
        plan = self.run.plan
        if plan.within:
            count = counted(len(answer.solutions), "solution")
            return f"{count} within {plan.within} of the optimum, z = {z}."
        where = "" if plan.has_trial_bounds else f" at {self.words.stage(plan.stages[-1].value)}"
        return super().outcome(answer, z, where)

    def z_in_brief(self, answer: Answer[State]) -> str:
        """Return the best z for a table of answers. If the stages vary t, give each stage's, as in "5 → 7"."""
        if self.run.plan.has_trial_bounds:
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
            if not self.run.plan.has_trial_bounds and (only_new or number < len(stages)):
                yield from (f"  {words.solution_line(found)}" for found in stage.solutions)
        yield from super().answer_lines(answer)
