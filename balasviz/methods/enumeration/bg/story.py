"""BG in words, as a table, and as JSON."""

from dataclasses import replace
from typing import Any

from balasviz.explain.story import Cell, Story
from balasviz.explain.words import capital, sentences
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.bg.algorithm import Step
from balasviz.methods.enumeration.bg.ledger import BgLedger
from balasviz.methods.enumeration.bg.run import BgRun
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.gamma import gamma_text
from balasviz.methods.enumeration.options import sets_of
from balasviz.methods.enumeration.tree import SearchTree

_SCORE, _TEST, _DOWN, _BACK = range(4)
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
        return _NAMES[self.run.find]

    def diagram(self) -> SearchTree[Step]:
        return SearchTree(self)

    def ledger(self) -> BgLedger:
        return BgLedger(self.run)

    def _opening(self, step: Step) -> str:
        if step.scored:
            return phrases.scoring(self.words, step, keeps_all=self.run.find == "feasible")
        return phrases.not_scoring(self.words, step.state.branch.y)

    def _move(self, step: Step, base: SearchCaption) -> SearchCaption:
        title = capital(_MOVES[step.move])
        if step.move == "IBL":
            text = f"{title} with {phrases.ones_set(self.words, step.added)}."
            return replace(base, title=title, text=text, line=_DOWN, moved=True, choice=step.choice)
        why = phrases.nothing_left(step.deductions, step.free)
        return replace(base, title=title, text=sentences(why, self._going_back(step)), line=_BACK, moved=True)

    def _going_back(self, step: Step) -> str:
        if step.after.done:
            return "Go back (DBL): no choice is left to reverse, so the search is over."
        after = step.after.branch
        levels = step.state.branch.level - after.level
        past = f", {levels} levels, past what was forced" if levels > 1 else ""
        return f"Go back (DBL){past}: {self.words.name(-after.gamma[-1])} becomes 0."

    def summary(self, step: Step) -> SearchCaption:
        tested = phrases.test_summary(self.words, step.deductions, self.blank)
        move = self._move(step, tested)
        opening = self._opening(step) if step.scored or not tested.text else ""
        tests = tested.text
        if step.free and not tests:
            tests = phrases.nothing_decided(self.run.search.tests)
        choosing = phrases.choosing(self.words, step.choice, step.free) if step.choice else ""
        title = f"A solution, then {_MOVES[step.move]}" if step.scored else move.title
        return replace(move, title=title, text=sentences(opening, tests, choosing, move.text))

    def details(self, step: Step) -> list[SearchCaption]:
        words = self.words
        captions = [SearchCaption(phrases.scoring_title(step), self._opening(step), _SCORE)]
        captions += phrases.test_captions(
            words, step.deductions, SearchCaption(line=_TEST), step.y, step.free
        )
        known = SearchCaption(forced=step.deductions.forced, excluded=step.deductions.excluded)
        if step.choice:
            captions.append(
                phrases.choice_caption(words, step.choice, step.y, step.free, replace(known, line=_DOWN))
            )
        move = self._move(step, known)
        if step.deductions.closed:
            reason = "No solution worth having lies in this branch."
        elif step.deductions.forced:
            reason = "Everything in F must be 1, so there is nothing to choose, and nothing to come back to."
        else:
            reason = (
                f"The search will come back to try {words.name(step.added[0])} = 0." if step.added else ""
            )
        return [*captions, replace(move, text=sentences(reason, move.text))]

    @property
    def table_note(self) -> str:
        return phrases.moment_note(self.words, keeps_all=self.run.find == "feasible")

    def set_headings(self) -> list[str]:
        """The table's columns for what the tests find."""
        return sets_of(self.run.search.tests)

    def set_cells(self, step: Step) -> list[Cell]:
        cells = phrases.set_cells(self.words, step.deductions, self.set_headings())
        return [cell if step.free else "" for cell in cells]

    def headings(self) -> list[str]:
        return ["step", "Γ", *self.words.slack_names(), *self.set_headings(), "move", "z"]

    def cells(self, step: Step) -> list[Cell]:
        words, branch = self.words, step.state.branch
        z = words.z(words.form.z(branch.ones)) if step.scored else ""
        return [
            step.state.number,
            gamma_text(words, branch.gamma),
            *step.y,
            *self.set_cells(step),
            step.move,
            z,
        ]

    def record(self, step: Step) -> dict[str, Any]:
        branch, verdict = step.state.branch, step.deductions
        record: dict[str, Any] = {"s": step.state.number, "gamma": list(branch.gamma), "level": branch.level}
        record |= {"nu": branch.nu[-1], "y": list(branch.y), "scored": step.scored, "move": step.move}
        if step.move == "IBL":
            record |= {"F": list(verdict.forced), "G": list(verdict.excluded), "added": list(step.added)}
        return record
