"""The panels of SBG, and where they go."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from balasviz.engine.method import Experiment
from balasviz.methods.sbg.algorithm import Step
from balasviz.methods.sbg.captions import StagedCaption
from balasviz.methods.sbg.panels import SbgFrame, stages_panel, tapes_graphic, tapes_panel
from balasviz.methods.sbg.result import result_panel
from balasviz.methods.sbg.run import SbgRun
from balasviz.methods.sbg.words import StagingWords
from balasviz.problem.numbers import read_number
from balasviz.scene.layout import Box
from balasviz.scene.marks import Figures, Marks
from balasviz.scene.panels import Table, Window
from balasviz.scene.search_view import SearchView
from balasviz.scene.spans import Span
from balasviz.scene.view import Offer, Slot


class SbgView(SearchView[Step, StagedCaption]):
    run: SbgRun
    words: StagingWords
    tree_title = "One tree for all stages"
    has_gaps = True
    restart_costs: list[int | None] | None = None

    def slots(self, frame: SbgFrame) -> dict[str, Slot]:
        shared = super().slots(frame)
        slots = {
            "why": shared["why"],
            "stages": Slot(partial(stages_panel, frame, self.words), height=1),
            "gamma": shared["gamma"],
            "rows": shared["rows"],
            "problem": shared["problem"],
            "tapes": Slot(
                partial(tapes_panel, frame, self.words),
                height=6,
                on_web=not frame.final,
                graphic=partial(tapes_graphic, frame, self.words),
            ),
        }
        slots |= shared
        if frame.final:
            slots["result"] = Slot(partial(self._result, frame), height=len(self.run.plan.stages) + 8)
        return slots

    def _result(self, frame: SbgFrame, window: Window) -> Table:
        stages = self.run.stage_answers(self.timeline.answer().state)
        return result_panel(frame, self.words, stages, self.restart_costs, window.width)

    def layout(self, frame: SbgFrame, box: Box, band: int = 0) -> dict[str, Box]:
        if frame.final:
            return self._final_layout(box)
        has_room = box.height > len(self.run.rhs) + 22
        tapes = 2 if not has_room else 6 if frame.detail else 4
        return {"stages": box.top(1)} | super().layout(frame, box.below(1), tapes)

    def _final_layout(self, box: Box) -> dict[str, Box]:
        result, why = min(len(self.run.plan.stages) + 7, box.height - 8), max(5, box.height // 6)
        if box.height - result - why < 8:  # too low for a tree, so the map is a strip
            why = box.height - result - 3
        boxes = {"result": box.top(result), "why": box.bottom(why)}
        boxes["map"], boxes["tree"] = (
            box.below(result).top(box.height - result - why).split(box.width - max(46, box.width // 3))
        )
        return boxes

    def slacks(self, frame: SbgFrame) -> list[Figures]:
        step, (ever,) = frame.step, super().slacks(frame)
        ybar = step.ybar if frame.caption.scored else self.run.ybar(step.state)
        return [Figures("now", "ȳ", ybar), ever._replace(words="ever")]

    def decided(self, frame: SbgFrame) -> dict[int, Span]:
        for_now = dict.fromkeys(frame.caption.excluded_now, Span("Ḡ", "aside"))
        return for_now | dict.fromkeys(frame.caption.forced_now, Span("F̄", "forced")) | super().decided(frame)

    def marks(self, frame: SbgFrame) -> Marks:
        marks = super().marks(frame)
        if not frame.caption.second_mode:
            return replace(marks, tested=1)
        if marks.extra and not marks.surrogates:
            return replace(marks, extra=marks.extra._replace(symbol="r̄"))
        return marks

    def sets(self, frame: SbgFrame) -> list[tuple[str, tuple[int, ...], str]]:
        caption = frame.caption
        ever = [("ever: F", caption.forced, "forced"), ("G", caption.excluded, "excluded")]
        return [*ever, ("now: F̄", caption.forced_now, "forced"), ("Ḡ", caption.excluded_now, "aside")]

    def shows_nu(self, step: Step) -> bool:
        return not step.element

    def lights_next(self, frame: SbgFrame) -> bool:
        """While Φ is replayed, the node of the note under its head is lit."""
        return frame.step.move in ("1", "2")

    def movements(self, step: Step) -> int:
        return 1 if step.begins_stage and step.state.stage > 0 else 0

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
