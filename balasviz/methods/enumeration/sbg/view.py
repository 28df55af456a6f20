"""The panels of SBG, and where they go."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from balasviz.engine.method import Experiment
from balasviz.explain.story import Story
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.captions import StagedCaption
from balasviz.methods.enumeration.sbg.panels import SbgFrame, stages_panel, tapes_graphic, tapes_panel
from balasviz.methods.enumeration.sbg.result import result_panel
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.tree import OneTree
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.methods.enumeration.view import SearchView
from balasviz.problem.numbers import read_number
from balasviz.scene.layout import Box
from balasviz.scene.panels import Table, Window
from balasviz.scene.problem.marks import Figures, Marks
from balasviz.scene.spans import Span
from balasviz.scene.view import Offer, Slot, map_slot


class SbgView(SearchView[Step, StagedCaption]):
    run: SbgRun
    words: StagingWords
    tree_title = "One tree for all stages"
    web_files = (
        *SearchView.web_files,
        Path(__file__).with_name("tapes.js"),
        Path(__file__).with_name("tapes.css"),
    )

    def __init__(self, story: Story[Step, StagedCaption]) -> None:
        super().__init__(story, OneTree(story))
        self.restart_costs: list[int | None] | None = None
        self.slow_work = self._count_restarts

    def _count_restarts(self, keep_going: Callable[[], bool]) -> bool:
        """Count the steps that BG would take on each stage, for the last panel. Return False if told to give up."""
        costs = self.run.count_restarts(self.timeline.answer().state, keep_going)
        if costs is not None:
            self.restart_costs = costs
        return costs is not None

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
        slots |= shared | {"map": map_slot(frame, has_gaps=frame.knows("gap"))}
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
        boxes = {"stages": box.top(1)} | super().layout(frame, box.below(1), tapes)
        return {"tapes" if name == "band" else name: one for name, one in boxes.items()}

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
        if marks.extra and not marks.extra_rows:
            return replace(marks, extra=marks.extra._replace(symbol="r̄"))
        return marks

    def sets(self, frame: SbgFrame) -> list[tuple[str, tuple[int, ...], str]]:
        caption = frame.caption
        ever = [("ever: F", caption.forced, "forced"), ("G", caption.excluded, "excluded")]
        return [*ever, ("now: F̄", caption.forced_now, "forced"), ("Ḡ", caption.excluded_now, "aside")]

    def shows_nu(self, step: Step) -> bool:
        return not step.note

    def lights_next(self, frame: SbgFrame) -> bool:
        """While Φ is replayed, the node of the note under its head is lit."""
        return frame.step.move in ("1", "2")

    def movements(self, step: Step) -> int:
        return 1 if step.begins_stage and step.state.stage > 0 else 0

    def offer(self, experiment: Experiment, frame: SbgFrame) -> Offer | None:
        if frame.final:
            return None
        return Offer(
            f"Add a stage between this one and the last. Its {'bound' if self.run.plan.has_trial_bounds else 't'}:",
            lambda text: self.run.with_stage(frame.step.state, read_number(text)),
        )
