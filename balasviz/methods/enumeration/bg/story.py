"""BG in words, as a table, and as JSON."""

from dataclasses import replace
from typing import Any

from balasviz.explain.story import Cell, Story
from balasviz.explain.words import capital, sentences
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.bg.algorithm import Step
from balasviz.methods.enumeration.bg.run import BgRun
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.gamma import gamma_text
from balasviz.methods.enumeration.ledger import SearchLedger
from balasviz.methods.enumeration.options import sets_of
from balasviz.methods.enumeration.tree import SearchTree

_SCORE, _TEST, _DOWN, _BACK = range(4)  # These are the lines of the pseudocode.
_NAMES = {"feasible": "BG", "optimal": "BG1", "one": "BG1′"}
_MOVES = {"IBL": "go down (IBL)", "DBL": "go back (DBL)"}


class BgStory(Story[Step, SearchCaption]):
    run: BgRun
    pseudocode = ("1 score if feasible", "2 test the free variables", "3 go down (IBL)", "4 or go back (DBL)")
    progress_label = "the tree closed"
    blank = SearchCaption()
    room_to_write = {"Γ": 20, "F": 9, "G": 9}

    @property
    def name(self) -> str:
        """Return the paper's name for this variant of BG, which depends on what the run must find."""
        return _NAMES[self.run.find]

    def diagram(self) -> SearchTree[Step]:
        return SearchTree(self)

    def ledger(self) -> SearchLedger[Step]:
        return SearchLedger(self.run)

    def _scoring_text(self, step: Step) -> str:
        return phrases.scoring(self.words, step, step.state.branch.y, keeps_all=self.run.find == "feasible")

    def _move_caption(self, step: Step, base: SearchCaption) -> SearchCaption:
        title = capital(_MOVES[step.move])
        if step.move == "IBL":
            text = f"{title} with {phrases.added_phrase(self.words, step.added)}."
            return replace(base, title=title, text=text, line=_DOWN, moved=True, choice=step.choice)
        text = sentences(phrases.nothing_left(step.deductions, step.free), self._backtrack_text(step))
        return replace(base, title=title, text=text, line=_BACK, moved=True)

    def _backtrack_text(self, step: Step) -> str:
        if step.after.done:
            return "Go back (DBL): no choice is left to reverse, so the search is over."
        after = step.after.branch
        levels = step.state.branch.level - after.level
        past = f", {levels} levels, past what was forced" if levels > 1 else ""
        return f"Go back (DBL){past}: {self.words.name(-after.gamma[-1])} becomes 0."

    def summary(self, step: Step) -> SearchCaption:
        tested = phrases.findings_summary(self.words, step.deductions, self.blank)
        move, tests = self._move_caption(step, tested), tested.text
        scoring = self._scoring_text(step) if step.scored or not tests else ""
        if step.free and not tests:
            tests = phrases.nothing_decided(self.run.search.tests)
        choosing = phrases.choosing(self.words, step.choice, step.free) if step.choice else ""
        title = f"A solution, then {_MOVES[step.move]}" if step.scored else move.title
        return replace(move, title=title, text=sentences(scoring, tests, choosing, move.text))

    def details(self, step: Step) -> list[SearchCaption]:
        words, deductions = self.words, step.deductions
        captions = [SearchCaption(phrases.scoring_title(step), self._scoring_text(step), _SCORE)]
        captions += phrases.finding_captions(words, deductions, SearchCaption(line=_TEST), step.y, step.free)
        tested = SearchCaption(line=_DOWN, forced=deductions.forced, excluded=deductions.excluded)
        if step.choice:
            captions.append(phrases.choice_caption(words, step.choice, step.y, step.free, tested))
        move, reason = self._move_caption(step, tested), ""
        if deductions.closed:
            reason = "No solution worth having lies in this branch."
        elif deductions.forced:
            reason = "Everything in F must be 1, so there is nothing to choose, and nothing to come back to."
        elif step.added:
            reason = f"The search will come back to try {words.name(step.added[0])} = 0."
        return [*captions, replace(move, text=sentences(reason, move.text))]

    @property
    def table_note(self) -> str:
        return phrases.slack_timing_note(self.words, keeps_all=self.run.find == "feasible")

    def deduction_headings(self) -> list[str]:
        return sets_of(self.run.search.tests)

    def deduction_cells(self, step: Step) -> list[Cell]:
        return list(phrases.set_cells(self.words, step.deductions, self.deduction_headings()))

    def headings(self) -> list[str]:
        return ["step", "Γ", *self.words.slack_names(), *self.deduction_headings(), "move", "z"]

    def cells(self, step: Step) -> list[Cell]:
        words, branch = self.words, step.state.branch
        deduced = self.deduction_cells(step) if step.free else [""] * len(self.deduction_headings())
        z = words.z(words.form.z(branch.ones)) if step.scored else ""
        return [step.state.number, gamma_text(words, branch.gamma), *step.y, *deduced, step.move, z]

    def record(self, step: Step) -> dict[str, Any]:
        """Return the step's JSON object for a trace. A step that goes down also lists F, G and the new ones."""
        branch, found = step.state.branch, step.deductions
        record: dict[str, Any] = {"s": step.state.number, "gamma": list(branch.gamma), "level": branch.level}
        record |= {"nu": branch.nu[-1], "y": list(branch.y), "scored": step.scored, "move": step.move}
        if step.move == "IBL":
            record |= {"F": list(found.forced), "G": list(found.excluded), "added": list(step.added)}
        return record
