"""The answer of SBG, stage by stage, in words and as JSON."""

from collections.abc import Iterator
from typing import Any

from balasviz.engine.run import Answer
from balasviz.explain.report import Report, there_are
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.staging import State
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import counted
from balasviz.problem.numbers import json_number

_RERUN_REMARK = (
    "The tape Ψ was nearly full (--psi-cap), so the stage that was writing it was run again with no bound on z. "
    "This does not change the answer."
)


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
            return (
                f"The search was stopped because the tape Ψ was near its limit of {counted(self.run.plan.cap, 'note')} "
                "(--psi-cap). The answers of any finished stages are correct."
            )
        return super().stop_reason(answer)

    def remarks(self, answer: Answer[State]) -> list[str]:
        return [_RERUN_REMARK] if answer.state.hit_tape_cap and not answer.stop else []

    def work(self, answer: Answer[State]) -> str:
        """Return how many steps the run took, and how many of them searched a gap or read the tape."""
        steps, searching = answer.state.number, answer.state.tested
        shares = f"{searching:,} to search branches, and {steps - searching:,} to read notes from the tape"
        return f"The search took {counted(steps, 'step')}: {shares}."

    def outcome(self, answer: Answer[State], z: str) -> str:
        """Describe the result of a finished run whose optimum is `z`. If the stages vary t, name the last stage."""
        plan = self.run.plan
        if plan.within:
            close = there_are(answer.state.scores.total, "feasible solution")
            return f"The optimum is z = {z}. {close} whose z is within {plan.within} of the optimum."
        outcome = super().outcome(answer, z)
        if plan.has_trial_bounds:
            return outcome
        return f"At the last stage ({self.words.stage(plan.stages[-1].value)}), {outcome[0].lower()}{outcome[1:]}"

    def z_in_brief(self, answer: Answer[State]) -> str:
        """Return the best z for a table of answers. If the stages vary t, give each stage's, as in "5 → 7"."""
        if self.run.plan.has_trial_bounds:
            return super().z_in_brief(answer)
        stages = self.run.stage_answers(answer.state)
        return " → ".join("none" if stage.best is None else self.words.z(stage.best) for stage in stages)

    def answer_lines(self, answer: Answer[State]) -> Iterator[str]:
        """Yield each finished stage's result and solutions, and then the answer of the whole run."""
        words, stages = self.words, self.run.stage_answers(answer.state)
        only_new = self.run.find == "feasible"
        totals = [0, *(end.scores.total for end in answer.state.stage_ends)]
        for number, stage in enumerate(stages, 1):
            name = f"Stage {number} ({words.stage(stage.value)})"
            if stage.best is None:
                yield f"{name} has no feasible solution."
            elif only_new:
                new = counted(totals[number] - totals[number - 1], "new feasible solution")
                yield f"{name} has {new}. Its optimum is z = {words.z(stage.best)}."
            else:
                yield f"{name} has the optimum z = {words.z(stage.best)}."
            if not self.run.plan.has_trial_bounds and (only_new or number < len(stages)):
                yield from (f"  {words.solution_line(found)}" for found in stage.solutions)
        yield from super().answer_lines(answer)
