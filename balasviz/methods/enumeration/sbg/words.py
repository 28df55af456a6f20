"""The names of stages, and of the record's elements."""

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

    def note(self, element: Note) -> str:
        kind, value = element
        return f"{kind}({self.name(value) if kind in ('add', 'out') else value})"

    def notes(self, elements: Iterable[Note]) -> str:
        return " ".join(map(self.note, elements))

    def stage(self, value: Number | None) -> str:
        if value is None:
            return "no bound"
        if self.plan.has_trial_bounds:
            return f"z {self.no_worse_sign()} {show_number(value)}"
        return f"t = {show_number(value)}"

    def change(self, value: Number | None) -> str:
        """A stage by what it changes, where one row moves."""
        moving = [row for row in self.form.model.constraints if row.per_t]
        if value is None or len(moving) != 1:
            return self.stage(value)
        (row,) = moving
        side = show_number(row.rhs + value * row.per_t)
        return f"{row.name or f'row {row.number}'} {SIGNS[row.relation]} {side}"

    def what_changes(self, state: State) -> str:
        if self.plan.has_trial_bounds:
            bound = self.present_stage(state)
            return (
                "there is no bound" if state.capped or self.plan.stages[state.stage].value is None else bound
            )
        return self.change(self.plan.stages[state.stage].value)

    def present_stage(self, state: State) -> str:
        if state.z_limit is not None:
            return f"z {self.no_worse_sign()} {self.z(state.z_limit)}"
        return self.stage(None if state.capped else self.plan.stages[state.stage].value)
