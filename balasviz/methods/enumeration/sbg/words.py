"""The names of stages, and of the record's elements."""

from collections.abc import Iterable

from balasviz.explain.words import SIGNS, Words
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.staging import State
from balasviz.methods.enumeration.sbg.tape import Element
from balasviz.problem.numbers import Number, show_number


class StagingWords(Words):
    def __init__(self, run: SbgRun) -> None:
        super().__init__(run.form)
        self.plan = run.plan

    def element(self, element: Element) -> str:
        kind, value = element
        return f"{kind}({self.name(value) if kind in ('add', 'out') else value})"

    def elements(self, elements: Iterable[Element]) -> str:
        return " ".join(map(self.element, elements))

    def stage(self, value: Number | None) -> str:
        if value is None:
            return "no bound"
        if self.plan.trial:
            return f"z {self.no_worse()} {show_number(value)}"
        return f"t = {show_number(value)}"

    def change(self, value: Number | None) -> str:
        """A stage by what it changes, where one row moves."""
        moving = [row for row in self.form.model.rows if row.per_t]
        if value is None or len(moving) != 1:
            return self.stage(value)
        (row,) = moving
        side = show_number(row.rhs + value * row.per_t)
        return f"{row.name or f'row {row.number}'} {SIGNS[row.relation]} {side}"

    def what_changes(self, state: State) -> str:
        if self.plan.trial:
            bound = self.present_stage(state)
            return (
                "there is no bound" if state.capped or self.plan.stages[state.stage].value is None else bound
            )
        return self.change(self.plan.stages[state.stage].value)

    def present_stage(self, state: State) -> str:
        if state.zone is not None:
            return f"z {self.no_worse()} {self.z(state.zone)}"
        return self.stage(None if state.capped else self.plan.stages[state.stage].value)
