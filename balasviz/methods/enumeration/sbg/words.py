"""The names of the stages, and of the notes on a tape."""

from collections.abc import Iterable

from balasviz.explain.words import SIGNS, Words
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.staging import State
from balasviz.methods.enumeration.sbg.tape import Note
from balasviz.problem.numbers import Number, show_number


class StagingWords(Words):
    def __init__(self, run: SbgRun) -> None:
        super().__init__(run.form)
        self.plan = run.plan

    def note(self, note: Note) -> str:
        kind, value = note
        return f"{kind}({self.name(value) if kind in ('add', 'out') else value})"

    def notes(self, notes: Iterable[Note]) -> str:
        return " ".join(map(self.note, notes))

    def stage(self, value: Number | None) -> str:
        """Name the stage whose t or trial bound is `value`, as in "t = 2", "z ≤ 9" or "no bound"."""
        if value is None:
            return "no bound"
        if self.plan.has_trial_bounds:
            return f"z {self.no_worse_sign()} {show_number(value)}"
        return f"t = {show_number(value)}"

    def stage_constraint(self, value: Number | None) -> str:
        """Name the stage t = `value` by the one constraint that depends on t, as in "cash ≤ 7", or else by t."""
        changing = [constraint for constraint in self.form.model.constraints if constraint.per_t]
        if value is None or len(changing) != 1:
            return self.stage(value)
        (constraint,) = changing
        name = constraint.name or f"row {constraint.number}"
        return f"{name} {SIGNS[constraint.relation]} {show_number(constraint.rhs + value * constraint.per_t)}"

    def present_condition(self, state: State) -> str:
        """Return what holds at the state's stage, to follow "Now that": "cash ≤ 7", or "there is no bound"."""
        value = self.plan.stages[state.stage].value
        if not self.plan.has_trial_bounds:
            return self.stage_constraint(value)
        return "there is no bound" if state.hit_tape_cap or value is None else self.present_stage(state)

    def present_stage(self, state: State) -> str:
        """Name the state's stage. One that runs again is named by its present bound on z, or as having no bound."""
        if state.z_limit is not None:
            return f"z {self.no_worse_sign()} {self.z(state.z_limit)}"
        return self.stage(None if state.hit_tape_cap else self.plan.stages[state.stage].value)
