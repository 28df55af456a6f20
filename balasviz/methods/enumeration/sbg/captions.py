"""The captions that explain a step of SBG."""

from dataclasses import dataclass, replace
from typing import Self

from balasviz.explain.words import capital, sentences
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.chain import Tested
from balasviz.methods.enumeration.goal import Goal, goal_of, objective_note
from balasviz.methods.enumeration.sbg import tape_phrases
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.tape import Note
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.methods.enumeration.summary import SUMMARY_LENGTH, Reasoning, reasoning_of, with_room_for
from balasviz.problem.standard import Integers

PSEUDOCODE = (
    "1 replay Φ up to a gap",
    "2 record it if feasible now",
    "3 test at the last stage",
    "4 test at this stage",
    "5 go down, or",
    "6 close the branch, or",
    "7 leave a gap",
)
_REPLAY, _RECORD, _EVER, _NOW, _DOWN, _CLOSE, _OPEN = range(7)  # These number the lines of PSEUDOCODE.
_ROOM_FOR_ERASING = 60  # A summary may be this much longer, to say which notes a closed branch erases.
_MOVES = {  # Each move has a title, and a line of the pseudocode.
    "IBL": ("go down", _DOWN),
    "CDBL": ("close the branch", _CLOSE),
    "ODBL": ("leave a gap", _OPEN),
}


@dataclass(frozen=True)
class StagedCaption(SearchCaption):
    forced_now: Integers = ()  # These two fields hold F̄ and Ḡ, the deductions for this stage.
    excluded_now: Integers = ()
    on_this_stage: bool = False  # The caption is about the tests on this stage's slacks (ȳ).

    def with_deductions(self, forced: Integers, excluded: Integers) -> Self:
        """Return a copy that marks these variables: as F̄ and Ḡ in the tests on ȳ, and otherwise as F and G."""
        if self.on_this_stage:
            return replace(self, forced_now=forced, excluded_now=excluded)
        return super().with_deductions(forced, excluded)


def _goal(run: SbgRun, words: StagingWords, step: Step, on_this_stage: bool = False) -> Goal | None:
    """Return what the objective constraint asks for, at the last stage or `on_this_stage`."""
    state = step.state
    if state.z_limit is not None:
        return Goal(run.form.z(state.branch.ones), state.z_limit, "list")
    bound = run.plan.stages[state.stage].value
    if on_this_stage and step.ybar[0] != step.y[0] and bound is not None:
        return Goal(run.form.z(state.branch.ones), run.form.standard_objective(bound), "stage")
    return goal_of(words, step, keeps_all=run.find == "feasible")


def _needed_but_excluded(step: Step) -> Integers:
    """Return the variables that every stage needs, but that an earlier step has excluded for this stage."""
    return tuple(j for j in step.deductions.forced if j not in step.free_now)


def _reasoning(run: SbgRun, words: StagingWords, step: Step) -> Reasoning:
    """Return the deductions that decide the move, from the tests at the last stage and at this stage."""
    runs = [Tested(step.deductions.findings, step.y, step.free, _goal(run, words, step), False, step.ybar)]
    if now := step.deductions_now:
        goal = _goal(run, words, step, on_this_stage=True)
        runs.append(Tested(now.findings, step.ybar, step.free_now, goal, True, step.y))
    return reasoning_of(words, runs, goes_down=step.move == "IBL", wanted=_needed_but_excluded(step)[:1])


def _combination_text(run: SbgRun, words: StagingWords, step: Step, detail: bool = False) -> str:
    """Announce the step's feasible solution, or say why the step records none."""
    goal = _goal(run, words, step, on_this_stage=True)
    if not step.scored:
        when = " at this stage" if step.ybar[1:] != step.y[1:] else ""
        return phrases.no_solution(words, step.ybar, goal, when)
    is_first = step.moved.is_last_stage and not step.state.is_last_stage and any(step.lag)
    last = "This solution is within this stage's bound, so no looser stage is needed." if is_first else ""
    return sentences(phrases.recording(words, step, goal, detail), last)


def _replay_caption(run: SbgRun, words: StagingWords, step: Step, note: Note) -> StagedCaption:
    recording = _combination_text(run, words, step) if step.scored else ""
    text = sentences(
        tape_phrases.replaying(words, step, note, _goal(run, words, step, on_this_stage=True), recording),
        tape_phrases.stage_change(words, step),
    )
    return StagedCaption(f"Replay the note {words.note(note)}", text, _REPLAY, moved=True)


def why_back(step: Step) -> str:
    """Return the reason for backtracking when no test closed the branch. Return "" if a test did close it."""
    if step.state.must_close:
        return (
            "An earlier stage finished this branch, except for one combination that it saved for later. "
            "The previous step has checked that combination, so nothing is left here."
        )
    if step.move == "ODBL" and not step.deductions_now:
        if step.free_now:
            return "A variable that is forced to 1 has been excluded for this stage."
        return "Earlier steps have excluded every free variable for this stage."
    return phrases.nothing_left(step.last_deductions, step.free)


def _verdict(words: StagingWords, step: Step, reasoning: Reasoning) -> str:
    """Say what follows from the tests, for a step that closes its branch or leaves a gap."""
    is_failure = step.last_deductions.closed
    if step.state.must_close:
        return f"{why_back(step)} So we close the branch."
    if step.move == "CDBL":
        if not is_failure:
            return f"{phrases.no_variable(step.free)}, so we close this branch."
        last = words.stage(words.plan.stages[-1].value)
        when = "" if step.y == step.ybar else f", even at the last stage ({last})"
        # Once a trial bound is met, the variables that it has excluded stay excluded.
        lacks = reasoning.conclusion(uses_goal=step.free_bits != step.state.branch.free)
        return f"So this branch has {lacks}{when}, and we close it."
    if is_failure:
        return "So this branch fails for now."
    if needed := _needed_but_excluded(step):
        return f"We need {words.name(needed[0])} = 1, but an earlier step has excluded that for this stage."
    return "No other variable can be set to 1 for now." if step.free_now else why_back(step)


def _move_text(
    words: StagingWords, step: Step, reasoning: Reasoning, in_full: bool, detail: bool = False
) -> str:
    written = tape_phrases.writing(words, step, in_full, detail)
    stage = tape_phrases.stage_change(words, step)
    if step.move == "IBL":
        return sentences(phrases.going_down(words, step), written, stage)
    verdict = _verdict(words, step, reasoning)
    return sentences(verdict, written, tape_phrases.backtracking(words, step), stage)


def _with_deductions(step: Step, base: StagedCaption) -> StagedCaption:
    """Return the caption `base` with the step's forced and excluded variables, for all stages and for this stage."""
    on_y, on_ybar = step.deductions, step.last_deductions
    caption = replace(base, forced=on_y.forced, excluded=on_y.excluded)
    return replace(caption, forced_now=on_ybar.forced, excluded_now=on_ybar.excluded)


def _move_caption(
    step: Step, reasoning: Reasoning, base: StagedCaption, title: str, text: str
) -> StagedCaption:
    """Return the caption of the move. It marks only the variables for which the `reasoning` gives a reason."""
    _, line = _MOVES[step.move]
    on_y, on_ybar, told = step.deductions, step.last_deductions, reasoning.told
    caption = replace(base, title=capital(title), text=text, line=line, moved=True, choice=step.choice)
    caption = replace(caption, forced=told(on_y.forced), excluded=told(on_y.excluded))
    return replace(caption, forced_now=told(on_ybar.forced), excluded_now=told(on_ybar.excluded))


def summary(run: SbgRun, words: StagingWords, step: Step) -> StagedCaption:
    if step.note:
        return _replay_caption(run, words, step, step.note)
    reasoning, found, opening = _reasoning(run, words, step), step.last_deductions, ""
    # A forced variable or a failure speaks for itself. Any other move starts from what is violated.
    if step.scored or not (found.closed or found.forced_bits or step.state.must_close):
        opening = _combination_text(run, words, step)
    knows_goal, choosing = step.scored or (bool(opening) and step.ybar[0] < 0), ""
    if step.choice:
        choosing = phrases.choosing(words, step.choice, step.free_now, step.ybar)
        note = "" if knows_goal else objective_note(words, _goal(run, words, step, True), choosing)
        choosing = sentences(phrases.nothing_decided(run.search.tests, found), note, choosing)
    short, full = (_move_text(words, step, reasoning, in_full) for in_full in (False, True))
    room = SUMMARY_LENGTH - len(opening) - len(choosing) - len(short)
    start = sentences(opening, reasoning.text(room, states_goal=not knows_goal), choosing)
    base = reasoning.highlighted(StagedCaption(on_this_stage=reasoning.is_on_this_stage))
    title, _ = _MOVES[step.move]
    title += " (an unfinished branch)" if step.move == "ODBL" else ""
    title = f"record a solution, then {title}" if step.scored else title
    length = SUMMARY_LENGTH + (_ROOM_FOR_ERASING if step.move == "CDBL" else 0)
    return _move_caption(step, reasoning, base, title, with_room_for(start, short, full, length))


def details(run: SbgRun, words: StagingWords, step: Step) -> list[StagedCaption]:
    term = words.notation.term
    if step.note or step.state.must_close:
        return [summary(run, words, step)]
    combination = _combination_text(run, words, step, detail=True)
    captions = [StagedCaption(phrases.recording_title(step), combination, _RECORD)]
    base = StagedCaption(f"{term('At the last stage', 'y')} · ", line=_EVER)
    ever = phrases.finding_captions(words, step.deductions, base, step.y, step.free, _goal(run, words, step))
    last = words.stage(words.plan.stages[-1].value)
    which = f'Use the slacks of the last stage ({last}), under "ever".' if step.y != step.ybar else ""
    captions += [replace(caption, text=sentences(which, caption.text)) for caption in ever]
    if step.deductions_now:  # The tests on ȳ start from F and G. What they add is shown only in F̄ and Ḡ.
        forced, excluded = step.deductions.forced, step.deductions.excluded
        title = f"{term('At this stage', 'ȳ')} · "
        base = StagedCaption(title, line=_NOW, forced=forced, excluded=excluded, on_this_stage=True)
        captions += phrases.finding_captions(
            words,
            step.deductions_now,
            base,
            step.ybar,
            step.free_now,
            _goal(run, words, step, on_this_stage=True),
        )
    if step.choice:
        base = _with_deductions(step, StagedCaption(line=_DOWN))
        allowed = phrases.allowed_choices(words, step.choice, step.free, "is excluded at this stage")
        captions.append(phrases.choice_caption(words, step.choice, step.ybar, step.free_now, allowed, base))
    title, _ = _MOVES[step.move]
    reasoning = _reasoning(run, words, step)
    text = sentences(reasoning.in_brief(), _move_text(words, step, reasoning, in_full=True, detail=True))
    return [
        *captions,
        _move_caption(step, reasoning, StagedCaption(), term(title, step.move, detail=True), text),
    ]
