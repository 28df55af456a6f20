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
from balasviz.methods.enumeration.sbg.result import RestartCounts, result_panel
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.tree import OneTree
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.methods.enumeration.view import SearchView
from balasviz.problem.numbers import read_number
from balasviz.scene.layout import Box
from balasviz.scene.panels import Table, Window
from balasviz.scene.problem.marks import Marks, SlackColumn
from balasviz.scene.spans import Span
from balasviz.scene.view import Offer, Slot, map_slot

_FOLDER = Path(__file__).parent


class SbgView(SearchView[Step, StagedCaption]):
    run: SbgRun
    words: StagingWords
    tree_title = "One tree for all stages"
    web_files = (*SearchView.web_files, _FOLDER / "tapes.js", _FOLDER / "tapes.css")

    def __init__(self, story: Story[Step, StagedCaption]) -> None:
        super().__init__(story, OneTree(story))
        self.restart_costs: RestartCounts = None
        self.slow_work = self._count_restarts

    def _count_restarts(self, keep_going: Callable[[], bool]) -> bool:
        """Count the steps that BG would take on each stage, for the last panel. Return False if told to give up."""
        costs = self.run.count_restarts(self.timeline.answer().state, keep_going)
        if costs is not None:
            self.restart_costs = costs
        return costs is not None

    def slots(self, frame: SbgFrame) -> dict[str, Slot]:
        """Return the frame's panels by name, in Tab order. SBG adds the stages, the tapes and the final result."""
        slots = super().slots(frame)
        panel, graphic = partial(tapes_panel, frame, self.words), partial(tapes_graphic, frame, self.words)
        slots["stages"] = Slot(partial(stages_panel, frame, self.words), height=1)
        slots["tapes"] = Slot(panel, height=6, on_web=not frame.final, graphic=graphic)
        slots["map"] = map_slot(frame, has_gaps=frame.knows("gap"))
        if frame.final:
            slots["result"] = Slot(partial(self._result, frame), height=len(self.run.plan.stages) + 8)
        first = ("why", "stages", "gamma", "rows", "problem", "tapes")
        return {name: slots[name] for name in first} | slots

    def _result(self, frame: SbgFrame, window: Window) -> Table:
        stages = self.run.stage_answers(self.timeline.answer().state)
        return result_panel(frame, self.words, stages, self.restart_costs, window.width)

    def layout(self, frame: SbgFrame, box: Box, band: int = 0) -> dict[str, Box]:
        """Divide `box` among the panels. The stages get the top line, and the tapes get the layout's spare band."""
        if frame.final:
            return self._final_layout(box)
        tapes_height = 6 if frame.detail else 4
        if box.height <= len(self.run.rhs) + 22:  # On a low screen the tapes get one line each.
            tapes_height = 2
        boxes = {"stages": box.top(1)} | super().layout(frame, box.below(1), tapes_height)
        return {"tapes" if name == "band" else name: one for name, one in boxes.items()}

    def pictures(self, frame: SbgFrame) -> dict[str, list[str]]:
        own = ["result"] if frame.final else ["stages", "tree", "tapes"]
        return super().pictures(frame) | {"method": own}

    def _final_layout(self, box: Box) -> dict[str, Box]:
        result_height = min(len(self.run.plan.stages) + 7, box.height - 8)
        why_height = max(5, box.height // 6)
        if box.height - result_height - why_height < 8:  # A tree does not fit, so the map gets a low strip.
            why_height = box.height - result_height - 3
        middle = box.below(result_height).top(box.height - result_height - why_height)
        boxes = {"result": box.top(result_height), "why": box.bottom(why_height)}
        boxes["map"], boxes["tree"] = middle.split(box.width - max(46, box.width // 3))
        return boxes

    def slacks(self, frame: SbgFrame) -> list[SlackColumn]:
        """Return the problem table's two columns of slacks: at this stage ("now") and at the last stage ("ever")."""
        step, (last_stage,) = frame.step, super().slacks(frame)
        ybar = step.ybar if frame.caption.scored else self.run.ybar(step.state)
        return [SlackColumn("now", "ȳ", ybar), last_stage._replace(words="ever")]

    def decided(self, frame: SbgFrame) -> dict[int, Span]:
        """Return a mark for each forced or excluded variable: F or G for all stages, and F̄ or Ḡ for this stage only."""
        for_now = dict.fromkeys(frame.caption.excluded_now, Span("Ḡ", "aside"))
        return for_now | dict.fromkeys(frame.caption.forced_now, Span("F̄", "forced")) | super().decided(frame)

    def marks(self, frame: SbgFrame) -> Marks:
        """Return the highlights for the problem table. In the tests on this stage's slacks, the reach is headed r̄."""
        marks = super().marks(frame)
        if not frame.caption.on_this_stage:  # A surrogate's slack goes in the second column, under y.
            return replace(marks, extra_slack_column=1)
        if marks.extra and not marks.extra_rows:
            return replace(marks, extra=marks.extra._replace(symbol="r̄"))
        return marks

    def sets(self, frame: SbgFrame) -> list[tuple[str, tuple[int, ...], str]]:
        caption = frame.caption
        last_stage = [("ever: F", caption.forced, "forced"), ("G", caption.excluded, "excluded")]
        return [*last_stage, ("now: F̄", caption.forced_now, "forced"), ("Ḡ", caption.excluded_now, "aside")]

    def shows_nu(self, step: Step) -> bool:
        """Return whether to show ν, the number of levels to backtrack. It is hidden while a note is replayed."""
        return not step.note

    def highlights_next_node(self, frame: SbgFrame) -> bool:
        """Return whether the tree highlights the step's next node, as it does when an add or out note is replayed."""
        return frame.step.move in ("1", "2")

    def movements(self, step: Step) -> int:
        """Return how many things the step's animation moves: one tape at the start of a later stage, or else none."""
        return 1 if step.begins_stage and step.state.stage > 0 else 0

    def offer(self, experiment: Experiment, frame: SbgFrame) -> Offer | None:
        if frame.final:
            return None
        value_name = "bound" if self.run.plan.has_trial_bounds else "t"
        question = f"Add a stage between this one and the last. Its {value_name}:"
        return Offer(question, lambda text: self.run.with_stage(frame.step.state, read_number(text)))
