"""The captions that explain a step of SBG."""

from dataclasses import dataclass, replace
from typing import Self

from balasviz.explain.words import capital, sentences
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.tape import Note
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import counted, list_in_words
from balasviz.problem.standard import Integers

PSEUDOCODE = (
    "φ replay Φ up to a gap",
    "ψ 1 score if feasible now",
    "  2 test on y: ever?",
    "  3 test on ȳ: now?",
    "  4 go down (IBL)",
    "  5 or close (CDBL)",
    "  6 or leave a gap (ODBL)",
)
_REPLAY, _SCORE, _EVER, _NOW, _DOWN, _CLOSE, _OPEN = range(7)  # These number the lines of PSEUDOCODE.
_MOVES = {  # Each move has a title, a line of the pseudocode, and a reason that only detail mode gives.
    "IBL": ("Go down (IBL)", _DOWN, ""),
    "CDBL": ("Close for good (CDBL)", _CLOSE, "No stage will find anything more here."),
    "ODBL": ("Leave a gap (ODBL)", _OPEN, "Nothing here works now, but a later stage may differ."),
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


def _stage_change_text(words: StagingWords, step: Step) -> str:
    """Return a sentence on what follows if the step ends a stage or brings the tape Ψ near its cap. Else return ""."""
    state, after, plan = step.state, step.after, words.plan
    if after.hit_tape_cap and not state.hit_tape_cap:
        if plan.has_trial_bounds:
            return f"Ψ is near its cap of {plan.cap:,}, so it is dropped, and this stage runs again with no bound."
        return f"Ψ is near its cap of {plan.cap:,}, so the run stops."
    if not step.moved.done:
        return ""
    if after.z_limit is not None and state.z_limit is None:
        return f"The same Φ is now replayed for all z {words.no_worse_sign()} {words.z(after.z_limit)}."
    if not after.done:
        return "Ψ becomes the next Φ."
    if not step.moved.is_last_stage and state.stage + 1 < len(plan.stages):
        return "Ψ is empty, so later stages have nothing new."
    return ""


def _backtrack_text(words: StagingWords, step: Step, move: str) -> str:
    """Return `move`, the words for a backtrack, followed by its result: a variable becomes 0, or the stage ends."""
    if step.moved.done:
        return f"{move}. Stage {step.state.stage + 1} is over."
    return f"{move}: {words.name(-step.moved.branch.gamma[-1])} becomes 0."


def _replay_reason(run: SbgRun, words: StagingWords, step: Step, note: Note) -> str:
    """Return what the replayed `note` means, and whether the step copies it from the old tape Φ to the new Ψ."""
    if note.kind == "add":
        name = words.name(note.value)
        return f"an earlier stage set {name} = 1 here. Do the same and copy it to Ψ; no test is needed."
    if note.kind == "out":
        name = words.name(note.value)
        return f"an earlier stage closed {name} = 1 for good. Set {name} = 0 and copy it to Ψ; no test is needed."
    if note.kind == "gap" and not step.state.stage:
        return "nothing has been searched yet, so the record is a single gap: the whole tree. Search it (the ψ-cycle)."
    if note.kind == "gap":
        condition, levels = words.present_condition(step.state), counted(note.value, "level")
        advice = f"Now that {condition}, search it (the ψ-cycle), and then go back {levels}."
        return f"a gap opens again. An earlier stage left it only for the time being. {advice}"
    if step.scored:
        return f"it was waiting in the record, and works now. {_scoring_text(run, words, step)} It is not copied."
    combination = words.combination(step.state.branch.ones)
    if step.move.startswith("3a"):
        return f"{combination} was waiting in the record, but a better solution has beaten it. It is dropped."
    if step.y[0] < 0:
        return f"{combination} is beyond the bound, so it is only copied."
    violated = next(i for i, slack in enumerate(step.ybar) if slack < 0)
    why = f"{words.constraint(violated)} has ȳ = {step.ybar[violated]}"
    return f"{combination} is feasible at the last stage but not yet ({why}), so it stays in the record."


def _replay_caption(run: SbgRun, words: StagingWords, step: Step, note: Note) -> StagedCaption:
    text = capital(_replay_reason(run, words, step, note))
    if step.move in ("3b2", "3b3"):  # These cases copy a sol note and then backtrack.
        text = sentences(text, _backtrack_text(words, step, f"Go back {counted(note.value, 'level')}"))
    text = sentences(text, _stage_change_text(words, step))
    return StagedCaption(f"Replay {words.note(note)}", text, _REPLAY, moved=True)


def _scoring_text(run: SbgRun, words: StagingWords, step: Step) -> str:
    keeps_all = run.find == "feasible" or step.state.z_limit is not None
    return phrases.scoring(words, step, run.ybar(step.state), keeps_all)


def why_back(step: Step) -> str:
    """Return the reason for backtracking when no test closed the branch. Return "" if a test did close it."""
    if step.state.must_close:
        return "The record says that nothing else lies below."
    if step.move == "ODBL" and not step.deductions_now:
        if step.free_now:
            return "What is needed here is set aside for this stage."
        return "Every free variable is set aside for this stage."
    return phrases.nothing_left(step.last_deductions, step.free)


def _move_caption(words: StagingWords, step: Step, base: StagedCaption) -> StagedCaption:
    title, line, _ = _MOVES[step.move]
    if step.move == "IBL":
        text = f"{title} with {phrases.added_phrase(words, step.added)}."
        if any(note.kind == "sol" for note in step.written):
            text += " sol(0) in Ψ marks what works later, but not yet."
    else:
        notes = f", writing {list_in_words(map(words.note, step.written), 4)}" if step.move == "ODBL" else ""
        text = sentences(why_back(step), _backtrack_text(words, step, title + notes))
    text = sentences(text, _stage_change_text(words, step))
    return replace(base, title=title, text=text, line=line, moved=True, choice=step.choice)


def _with_deductions(step: Step, base: StagedCaption) -> StagedCaption:
    """Return the caption `base` with the step's forced and excluded variables, for all stages and for this stage."""
    on_y, on_ybar = step.deductions, step.last_deductions
    caption = replace(base, forced=on_y.forced, excluded=on_y.excluded)
    return replace(caption, forced_now=on_ybar.forced, excluded_now=on_ybar.excluded)


def _deduced_for_all_stages(words: StagingWords, step: Step) -> str:
    sets = (step.deductions.forced, 1), (step.deductions.excluded, 0)
    decided = [f"{words.names(variables, 3)} must be {value}" for variables, value in sets if variables]
    return f"At any stage (y), {'; '.join(decided)}." if decided else ""


def summary(run: SbgRun, words: StagingWords, step: Step) -> StagedCaption:
    if step.note:
        return _replay_caption(run, words, step, step.note)
    tested = phrases.findings_summary(words, step.deductions, StagedCaption())
    tests = f"At any stage (y): {tested.text}" if tested.text and step.ybar != step.y else tested.text
    if step.deductions_now:
        on_ybar = phrases.findings_summary(words, step.deductions_now, StagedCaption(on_this_stage=True))
        if on_ybar.text:
            tested = on_ybar
            tests = sentences(_deduced_for_all_stages(words, step), f"For now (ȳ): {on_ybar.text}")
    if not tests and step.deductions.findings:
        tests = phrases.nothing_decided(run.search.tests)
    explains_scoring = step.scored or (not tested.text and step.move == "IBL")
    opening = _scoring_text(run, words, step) if explains_scoring else ""
    move = _move_caption(words, step, _with_deductions(step, tested))
    choosing = phrases.choosing(words, step.choice, step.free_now) if step.choice else ""
    return replace(move, text=sentences(opening, tests, choosing, move.text))


def details(run: SbgRun, words: StagingWords, step: Step) -> list[StagedCaption]:
    if step.note:
        caption = _replay_caption(run, words, step, step.note)
        return [replace(caption, title=f"{caption.title} · case {step.move}")]
    if step.state.must_close:
        return [summary(run, words, step)]
    captions = [StagedCaption(phrases.scoring_title(step), _scoring_text(run, words, step), _SCORE)]
    base = StagedCaption("Ever? (y) · ", line=_EVER)
    captions += phrases.finding_captions(words, step.deductions, base, step.y, step.free)
    if step.deductions_now:  # The tests on ȳ start from F and G. What they add is shown only in F̄ and Ḡ.
        forced, excluded = step.deductions.forced, step.deductions.excluded
        base = StagedCaption("Now? (ȳ) · ", line=_NOW, forced=forced, excluded=excluded, on_this_stage=True)
        captions += phrases.finding_captions(words, step.deductions_now, base, step.ybar, step.free_now)
    deduced = _with_deductions(step, StagedCaption())
    if step.choice:
        base = replace(deduced, line=_DOWN)
        captions.append(phrases.choice_caption(words, step.choice, step.ybar, step.free_now, base))
    move = _move_caption(words, step, deduced)
    _, _, reason = _MOVES[step.move]
    return [*captions, replace(move, text=sentences(reason, move.text))]
