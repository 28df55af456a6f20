"""The panels of SBG, and where they go."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from pathlib import Path

from balasviz.engine.method import Experiment
from balasviz.explain.story import Story
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.captions import StagedCaption
from balasviz.methods.enumeration.sbg.panels import (
    ABOUT_STAGES,
    ABOUT_TAPES,
    SbgFrame,
    path_panel,
    stages_panel,
    tapes_graphic,
    tapes_panel,
)
from balasviz.methods.enumeration.sbg.result import ABOUT_RESULT, RestartCounts, result_panel
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.tree import OneTree
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.methods.enumeration.view import SearchView
from balasviz.problem.numbers import read_number
from balasviz.scene.layout import Box
from balasviz.scene.overview import explanation_height
from balasviz.scene.panels import Table, Window
from balasviz.scene.problem.marks import Marks, SlackColumn
from balasviz.scene.spans import Span
from balasviz.scene.view import Offer, Slot

_FOLDER = Path(__file__).parent
_ABOUT_ONE_TREE = (
    "All stages share this tree. ○ is left for a later stage, and (new) marks what this stage has added."
)
_TAPES_HEIGHT = 6  # The tapes, the path and its levels take four lines, inside a border.
_LOW_BAND = 3  # In a low window, each tape and the path get one line, with no border.
_LINES_BESIDES_CONSTRAINTS = 24  # With no more lines than this besides the constraints, a window is low.
_LEAST_TREE = 8


def _with_tapes(boxes: dict[str, Box], band: Box) -> dict[str, Box]:
    """Return `boxes` with the tapes added in `band`. In a low band, the path is a panel of its own."""
    if band.height == _LOW_BAND:
        return boxes | {"tapes": band.top(2), "path": band.bottom(1)}
    return boxes | {"tapes": band}


def _marks_for_this_stage(frame: SbgFrame) -> tuple[str, str]:
    """Return the marks of a variable that only this stage forces to 1, and of one that only this stage excludes."""
    return ("F̄", "Ḡ") if frame.in_lesson or frame.shows_symbol("F̄") else ("+", "~")


class SbgView(SearchView[Step, StagedCaption]):
    run: SbgRun
    words: StagingWords
    tree_title = "Tree (all stages)"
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
        slots["tree"] = slots["tree"]._replace(about=f"{slots['tree'].about} {_ABOUT_ONE_TREE}")
        slots["stages"] = Slot(partial(stages_panel, frame, self.words), height=1, about=ABOUT_STAGES)
        slots["tapes"] = Slot(
            panel, _TAPES_HEIGHT, on_web=not frame.final, graphic=graphic, about=ABOUT_TAPES
        )
        slots["path"] = Slot(partial(path_panel, frame, self.words), height=4, lessons_only=True)
        if frame.final:
            slots["result"] = Slot(
                partial(self._result, frame), height=len(self.run.plan.stages) + 8, about=ABOUT_RESULT
            )
        first = ("why", "stages", "gamma", "rows", "problem", "tapes")
        return {name: slots[name] for name in first} | slots

    def _result(self, frame: SbgFrame, window: Window) -> Table:
        stages = self.run.stage_answers(self.timeline.answer().state)
        return result_panel(frame, self.words, stages, self.restart_costs, window.width)

    def layout(self, frame: SbgFrame, box: Box, band: int = 0) -> dict[str, Box]:
        """Divide `box` among the panels. The stages get the top line, and the tapes get the layout's spare band."""
        if frame.final:
            return self._final_layout(frame, box)
        is_low = box.height <= len(self.run.rhs) + _LINES_BESIDES_CONSTRAINTS
        band = _LOW_BAND if is_low else _TAPES_HEIGHT
        boxes = {"stages": box.top(1)} | super().layout(frame, box.below(1), band)

        # The problem matters more than the line of stages, which the heading can replace, and more than the tapes.
        needed = self.problem_table(frame).shape.height(boxes["problem"].width)
        why = max(self.why_height(boxes["why"].width, frame.detail), frame.explanation_height)
        left = box.height - needed - why
        if 0 <= left < band and not frame.detail and not frame.explanation_height:
            return super().layout(frame, box)
        if left <= band:
            boxes = super().layout(frame, box, band)
        tapes = boxes.pop("band")
        return _with_tapes(boxes, tapes)

    def heading_note(self, frame: SbgFrame, shown: Collection[str]) -> str:
        """Name the present stage, unless the line of stages is on show."""
        if "stages" in shown or frame.final:
            return ""
        state = frame.step.state
        return f"stage {state.stage + 1} of {len(self.run.plan.stages)}: {self.words.present_stage(state)}"

    def pictures(self, frame: SbgFrame) -> dict[str, list[str]]:
        own = ["result"] if frame.final else ["stages", "tree", "tapes"]
        return super().pictures(frame) | {"method": own}

    def picture_layout(self, frame: SbgFrame, names: list[str], box: Box) -> dict[str, Box]:
        if "tapes" not in names:
            return super().picture_layout(frame, names, box)
        band = _LOW_BAND if box.height < _LEAST_TREE + 2 * _TAPES_HEIGHT else _TAPES_HEIGHT
        tree = box.below(1).top(box.height - 1 - band)
        return _with_tapes({"stages": box.top(1), "tree": tree}, box.bottom(band))

    def _final_layout(self, frame: SbgFrame, box: Box) -> dict[str, Box]:
        """Put the table of stages at the top and the answer at the bottom, with the tree between them if it fits."""
        why = box.bottom(explanation_height(frame, box))
        upper = box.top(box.height - why.height)
        middle = upper.below(len(self.run.plan.stages) + 8)
        if middle.height < _LEAST_TREE:
            return {"result": upper, "why": why}
        return {"result": upper.top(upper.height - middle.height), "tree": middle, "why": why}

    def slacks(self, frame: SbgFrame) -> list[SlackColumn]:
        """Return the problem table's two columns of slacks: at this stage ("now") and at the last stage ("ever")."""
        step, (last_stage,) = frame.step, super().slacks(frame)
        ybar = step.ybar if frame.caption.scored else self.run.ybar(step.state)
        return [SlackColumn("now", "ȳ", ybar), last_stage._replace(words="ever")]

    def decided(self, frame: SbgFrame) -> dict[int, Span]:
        """Return a mark for each variable that is forced or excluded, for all stages or for this stage only."""
        forced_mark, excluded_mark = _marks_for_this_stage(frame)
        for_now = dict.fromkeys(frame.caption.excluded_now, Span(excluded_mark, "aside"))
        for_now |= dict.fromkeys(frame.caption.forced_now, Span(forced_mark, "forced"))
        return for_now | super().decided(frame)

    def marks(self, frame: SbgFrame) -> Marks:
        """Return the highlights for the problem table. In the tests on this stage's slacks, the reach is headed r̄."""
        marks = replace(super().marks(frame), title_note="slack now and ever")
        if not frame.caption.on_this_stage:  # A surrogate's slack goes in the second column, under y.
            return replace(marks, extra_slack_column=1)
        if marks.extra and not marks.extra_rows:
            return replace(marks, extra=marks.extra._replace(symbol="r̄"))
        return marks

    def sets(self, frame: SbgFrame) -> list[tuple[str, tuple[int, ...], str]]:
        caption, (forced_mark, excluded_mark) = frame.caption, _marks_for_this_stage(frame)
        forced_now = tuple(j for j in caption.forced_now if j not in caption.forced)
        excluded_now = tuple(j for j in caption.excluded_now if j not in caption.excluded)
        return [
            *super().sets(frame),
            (f"forced for this stage ({forced_mark})", forced_now, "forced"),
            (f"excluded for this stage ({excluded_mark})", excluded_now, "aside"),
        ]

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
        value_name = "bound on z" if self.run.plan.has_trial_bounds else "value of t"
        question = f"You can add a stage between this stage and the last one. What is its {value_name}?"
        return Offer(question, lambda text: self.run.with_stage(frame.step.state, read_number(text)))
