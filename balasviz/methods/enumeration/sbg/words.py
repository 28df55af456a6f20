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
        self._changing = [constraint for constraint in run.form.model.constraints if constraint.per_t]

    def note(self, note: Note) -> str:
        kind, value = note
        return f"{kind}({self.name(value) if kind in ('add', 'out') else value})"

    def notes(self, notes: Iterable[Note]) -> str:
        return " ".join(map(self.note, notes))

    def stage(self, value: Number | None) -> str:
        """Name the stage whose t or trial bound is `value`, as in "cash ≤ 7", "z ≤ 9" or "no bound".

        A value of t is named by the one constraint that depends on t. If several do, it is named as in "t = 2".
        """
        if value is None:
            return "no bound"
        if self.plan.has_trial_bounds:
            return f"z {self.no_worse_sign()} {show_number(value)}"
        if len(self._changing) != 1:
            return self.value_of_t(value)
        (constraint,) = self._changing
        name = constraint.name or f"constraint {constraint.number}"
        return f"{name} {SIGNS[constraint.relation]} {show_number(constraint.rhs + value * constraint.per_t)}"

    def value_of_t(self, value: Number | None) -> str:
        assert value is not None
        return f"t = {show_number(value)}"

    def present_stage(self, state: State) -> str:
        """Name the state's stage. One that runs again is named by its present bound on z, or as having no bound."""
        if state.z_limit is not None:
            return f"z {self.no_worse_sign()} {self.z(state.z_limit)}"
        has_no_bound = state.hit_tape_cap and self.plan.has_trial_bounds
        return self.stage(None if has_no_bound else self.plan.stages[state.stage].value)
