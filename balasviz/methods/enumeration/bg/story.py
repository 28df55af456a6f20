"""BG in words, as a table, and as JSON."""

from dataclasses import replace
from typing import Any

from balasviz.explain.story import Cell, Story
from balasviz.explain.words import capital, sentences, verb
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.bg.algorithm import Step
from balasviz.methods.enumeration.bg.run import BgRun
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.chain import Tested
from balasviz.methods.enumeration.gamma import gamma_text
from balasviz.methods.enumeration.goal import Goal, goal_of, objective_note
from balasviz.methods.enumeration.ledger import SearchLedger
from balasviz.methods.enumeration.options import sets_of
from balasviz.methods.enumeration.summary import SUMMARY_LENGTH, Reasoning, reasoning_of, with_room_for
from balasviz.methods.enumeration.tree import SearchTree

_RECORD, _TEST, _DOWN, _BACK = range(4)  # These are the lines of the pseudocode.
_NAMES = {"feasible": "BG", "optimal": "BG1", "one": "BG1′"}
_TITLES = {"IBL": "go down", "DBL": "close the branch and backtrack"}


class BgStory(Story[Step, SearchCaption]):
    run: BgRun
    why_no_choice = "is excluded"  # This is true of each free variable that the search may not branch on.
    pseudocode = (
        "1 record it if feasible",
        "2 test the free variables",
        "3 go down, or",
        "4 close and backtrack",
    )
    progress_label = "the tree closed"
    move_words = {"IBL": "go down", "DBL": "backtrack"}
    meanings = phrases.MEANINGS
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

    def preview(self) -> str:
        if self.run.start.branch.gamma:
            start = "The search starts from the combination that you gave, and"
        else:
            start = "The search starts with every variable free (not yet decided, and counted as 0), and"
        return (
            f"{start} goes down a tree by setting variables to 1. When a branch has nothing more that we want, "
            "the search closes it and backtracks: it tries 0 where it last chose 1. "
            "The enumeration is called implicit because closing a branch rules out its combinations "
            "without checking them one by one."
        )

    def goal(self, step: Step) -> Goal | None:
        return goal_of(self.words, step, keeps_all=self.run.find == "feasible")

    def reasoning(self, step: Step, goal: Goal | None) -> Reasoning:
        """Return the deductions that decide the step's move."""
        tested = Tested(step.deductions.findings, step.y, step.free, goal)
        return reasoning_of(self.words, [tested], goes_down=step.move == "IBL")

    def why_choose(self, step: Step) -> str:
        """Return a sentence that leads from the tests to the choice of a variable."""
        return phrases.nothing_decided(self.run.search.tests, step.deductions)

    def _combination_text(self, step: Step, goal: Goal | None, detail: bool = False) -> str:
        if step.scored:
            return phrases.recording(self.words, step, goal, detail)
        return phrases.no_solution(self.words, step.y, goal)

    def _ending_text(self, step: Step, in_full: bool) -> str:
        """Say that the search is over. `in_full` adds why no other branch is left."""
        if not in_full:
            return "No other branch is left, so the search is over."
        passed = phrases.passed_variables(step)
        reasons = (
            [f"{self.words.names(passed, 3)} {verb(passed, 'was', 'were')} forced to 1"] if passed else []
        )
        if len(passed) < len(step.state.branch.gamma):
            reasons.append("every variable that we chose has been tried at both 1 and 0")
        why = f": {', and '.join(reasons)}" if reasons else ""
        return f"No other branch is left{why}. So every combination is checked or ruled out, and the search is over."

    def _move_text(self, step: Step, reasoning: Reasoning, in_full: bool) -> str:
        if step.move == "IBL":
            return phrases.going_down(self.words, step)
        if step.deductions.closed:
            closing = f"So this branch has {reasoning.conclusion()}, and we close it."
        else:
            closing = f"{phrases.no_variable(step.free)}, so we close this branch."
        then = self._ending_text(step, in_full) if step.after.done else phrases.backtrack(self.words, step)
        return sentences(closing, then)

    def _move_caption(
        self, step: Step, reasoning: Reasoning, base: SearchCaption, title: str, text: str
    ) -> SearchCaption:
        """Return the caption of the move. It marks only the variables for which the `reasoning` gives a reason."""
        found, line = step.deductions, _DOWN if step.move == "IBL" else _BACK
        caption = replace(base, title=capital(title), text=text, line=line, moved=True, choice=step.choice)
        return caption.with_deductions(reasoning.told(found.forced), reasoning.told(found.excluded))

    def summary(self, step: Step) -> SearchCaption:
        goal, found = self.goal(step), step.deductions
        reasoning, opening = self.reasoning(step, goal), ""
        # A forced variable or a failure speaks for itself. Any other move starts from what is violated.
        if step.scored or not (found.closed or found.forced_bits):
            opening = self._combination_text(step, goal)
        knows_goal, choosing = step.scored or (bool(opening) and step.y[0] < 0), ""
        if step.choice:
            choosing = phrases.choosing(self.words, step.choice, step.free, step.y)
            note = "" if knows_goal else objective_note(self.words, goal, choosing)
            choosing = sentences(self.why_choose(step), note, choosing)
        short, full = (self._move_text(step, reasoning, in_full) for in_full in (False, True))
        room = SUMMARY_LENGTH - len(opening) - len(choosing) - len(short)
        start = sentences(opening, reasoning.text(room, states_goal=not knows_goal), choosing)
        title = f"record a solution, then {self.move_words[step.move]}" if step.scored else _TITLES[step.move]
        text = with_room_for(start, short, full)
        return self._move_caption(step, reasoning, reasoning.highlighted(self.blank), title, text)

    def details(self, step: Step) -> list[SearchCaption]:
        words, found, goal = self.words, step.deductions, self.goal(step)
        combination = self._combination_text(step, goal, detail=True)
        captions = [SearchCaption(phrases.recording_title(step), combination, _RECORD)]
        captions += phrases.finding_captions(words, found, SearchCaption(line=_TEST), step.y, step.free, goal)
        reasoning = self.reasoning(step, goal)
        text = sentences(reasoning.in_brief(), self._move_text(step, reasoning, in_full=True))
        if step.choice:
            base = SearchCaption(line=_DOWN, forced=found.forced, excluded=found.excluded)
            allowed = phrases.allowed_choices(words, step.choice, step.free, self.why_no_choice)
            captions.append(phrases.choice_caption(words, step.choice, step.y, step.free, allowed, base))
            text += f" The search will backtrack later, to try {words.name(step.choice.variable)} = 0."
        elif step.added:
            text += " A forced variable is not a choice, so the search will not come back to try it at 0."
        title = words.notation.term(_TITLES[step.move], step.move, detail=True)
        return [*captions, self._move_caption(step, reasoning, self.blank, title, text)]

    @property
    def table_note(self) -> str:
        return sentences(
            "Each row is one step.",
            phrases.GAMMA_NOTE,
            "Each column y is the slack of one constraint, and a negative slack means that it is violated.",
            phrases.slack_timing_note(keeps_all=self.run.find == "feasible"),
            self.deduction_note(),
            "The move is to go down or to backtrack. z is given where the step records a feasible solution.",
        )

    def deduction_note(self) -> str:
        return phrases.set_notes(self.deduction_headings())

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
