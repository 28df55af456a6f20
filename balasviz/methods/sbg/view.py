"""The panels of SBG, and where they go."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from balasviz.engine.method import Experiment
from balasviz.methods.sbg.algorithm import Step
from balasviz.methods.sbg.captions import StagedCaption
from balasviz.methods.sbg.panels import SbgFrame, result_panel, stages_panel, tapes_panel
from balasviz.methods.sbg.run import SbgRun
from balasviz.methods.sbg.words import StagingWords
from balasviz.problem.numbers import read_number
from balasviz.scene.layout import Box
from balasviz.scene.matrix import Marks
from balasviz.scene.panels import Listing, Table, Window
from balasviz.scene.search_view import SearchView
from balasviz.scene.spans import Span
from balasviz.scene.tree import tree_panel
from balasviz.scene.view import Offer, Slot


class SbgView(SearchView[Step, StagedCaption]):
    run: SbgRun
    words: StagingWords
    restart_costs: list[int | None] | None = None

    def slots(self, frame: SbgFrame) -> dict[str, Slot]:
        shared = super().slots(frame)
        slots = {
            "why": shared["why"],
            "stages": Slot(partial(stages_panel, frame, self.words), height=1),
            "gamma": shared["gamma"],
            "rows": shared["rows"],
            "tapes": Slot(partial(tapes_panel, frame, self.words), height=6, on_web=not frame.final),
        }
        slots |= shared
        if frame.final:
            slots["result"] = Slot(partial(self._result, frame), height=len(self.run.plan.stages) + 4)
        return slots

    def _result(self, frame: SbgFrame, window: Window) -> Table:
        stages = self.run.stage_answers(self.timeline.answer().state)
        return result_panel(frame, self.words, stages, self.restart_costs, window.width)

    def layout(self, frame: SbgFrame, box: Box) -> dict[str, Box]:
        if frame.final:
            return self.stack(frame, box, ["result", "why"])
        boxes, rest = {"stages": box.top(1)}, box.below(1)
        if box.is_wide:
            return boxes | self.wide_layout(frame, rest, ["gamma", "rows", "tapes", "why"])
        height = min(max(len(self.run.rhs) + 10, 13), rest.height - 6)
        left, right = rest.top(height).split(max(24, min(self.beside_rows(frame, box), 28)))
        boxes["why"] = rest.below(height)
        boxes |= self.stack(frame, left, ["rows", "tapes"], rows=max(5, height - 6))
        return boxes | self.stack(frame, right, ["gamma", "tree"], least=3, gamma=5)

    def marks(self, frame: SbgFrame) -> Marks:
        step, caption, marks = frame.step, frame.caption, super().marks(frame)
        ybar = step.ybar if caption.scored else self.run.ybar(step.state)
        for_now = dict.fromkeys(caption.excluded_now, Span("Ḡ", "aside"))
        for_now |= dict.fromkeys(caption.forced_now, Span("F̄", "forced"))
        marks = replace(marks, slacks=marks.slacks | {"ȳ": ybar}, decided=for_now | marks.decided)
        return replace(marks, tested="ȳ", reach_name="r̄") if caption.second_mode else marks

    def sets(self, frame: SbgFrame) -> list[tuple[str, tuple[int, ...], str]]:
        if frame.step.element:
            return []
        caption = frame.caption
        return [
            *super().sets(frame),
            ("F̄", caption.forced_now, "forced"),
            ("Ḡ", caption.excluded_now, "aside"),
        ]

    def shows_nu(self, step: Step) -> bool:
        return not step.element

    def tree(self, frame: SbgFrame, window: Window) -> Listing:
        stage = frame.step.state.stage
        return tree_panel(
            frame, self.diagram.index, window.width, f"stage {stage + 1}", marks_replays=stage > 0
        )

    def animates(self, step: Step) -> bool:
        return step.begins_stage and step.state.stage > 0

    @property
    def summed_up(self) -> bool:
        return self.restart_costs is not None

    def sum_up(self, keep_going: Callable[[], bool]) -> None:
        costs = self.run.count_restarts(self.timeline.answer().state, keep_going)
        if costs is not None:
            self.restart_costs = costs

    def offer(self, experiment: Experiment, frame: SbgFrame) -> Offer | None:
        if frame.final:
            return None
        return Offer(
            f"Add a stage between this one and the last. Its {'bound' if self.run.plan.trial else 't'}:",
            lambda text: self.run.with_stage(frame.step.state, read_number(text)),
        )
