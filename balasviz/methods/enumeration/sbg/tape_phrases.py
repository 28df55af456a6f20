"""The sentences about SBG's tapes: what a note means, what a step writes or erases, and how a stage ends."""

from itertools import accumulate

from balasviz.explain.words import sentences, verb
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.goal import Goal, costs
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.tape import NOT_YET, Note
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import counted, list_in_words

_MOST_LISTED = 4  # A sentence lists at most this many notes.
_REPLAYING = "The previous stage noted its moves on tape Φ, and we are replaying (repeating) them."

MEANINGS = {
    r"write gap(?=\()": "The number in a gap note says how many levels to backtrack from the gap.",
    "last stage": 'The last stage has the loosest constraints. Its slacks are under "ever".',
    "stages?": "Each stage solves the same problem again, with a looser right-hand side.",
    "gaps?": "A gap is a branch that is left unfinished, for a later stage to search.",
    "sol": "A sol note saves a combination, so that a later stage can check it again.",
    "CDBL": "CDBL is the original paper's abbreviation for closing a branch.",
    "ODBL": "ODBL is the original paper's abbreviation for leaving a gap.",
    r"add(?=\()|out(?=\()": "The note add(x) means: set x = 1. The note out(x) means: set x = 0.",
    "levels?": "The levels of the path are its start, and each variable that is set to 1.",
}


def _has_next_stage(words: StagingWords, step: Step) -> bool:
    return not step.moved.is_last_stage and step.state.stage + 1 < len(words.plan.stages)


def _new_tape(words: StagingWords, step: Step) -> str:
    """Name the tape Ψ, and say what it is for."""
    if _has_next_stage(words, step):
        return "tape Ψ, where we note moves for the next stage to repeat"
    return "tape Ψ, where we note this stage's moves"


def _listed(words: StagingWords, notes: list[Note]) -> str:
    return list_in_words(map(words.note, notes), _MOST_LISTED)


def _sol_meaning(words: StagingWords) -> str:
    if words.plan.has_trial_bounds:
        return "a feasible solution that is outside this stage's bound"
    return "a combination that will be feasible only at a later stage"


def _notes_own_combination(step: Step) -> bool:
    """Return whether the step first writes sol(0) for its own combination, as the first step of a search may."""
    return step.state.is_new and not step.state.iteration and min(step.y) >= 0 > min(step.ybar)


def writing(words: StagingWords, step: Step, in_full: bool, detail: bool) -> str:
    """Say how a step that goes down, closes its branch or leaves a gap changes the tape Ψ.

    `in_full` names the notes that stand for moves. Only `detail` tells of the levels that a note counts.
    """
    written, tape = step.written, _new_tape(words, step)
    if step.move == "CDBL":
        return _closing(words, step, in_full, detail)
    sol = f"The note sol(0) saves {_sol_meaning(words)}." if NOT_YET in written else ""
    if step.move == "ODBL":
        return sentences(_leaving_gaps(words, step, detail), sol)
    if not in_full:
        return (
            "Write this move on tape Ψ, for the next stage to repeat." if _has_next_stage(words, step) else ""
        )
    notes = f" as {_listed(words, written)}" if len(written) <= _MOST_LISTED else ""
    return sentences(f"Write this move{notes} on {tape}.", sol)


def _leaving_gaps(words: StagingWords, step: Step, detail: bool) -> str:
    """Say which branches the step marks as unfinished: its own, and the 0 side of what only this stage forced."""
    gaps, ones = [note for note in step.written if note.kind == "gap"], _ones(step)
    branch = "it" if step.last_deductions.closed else "the branch"  # A failure has just named the branch.
    until, following = "the next stage", step.state.stage + 1
    if _has_next_stage(words, step) and not step.moved.done:  # The end of a stage names the next one anyway.
        until = f"stage {following + 1} ({words.stage(words.plan.stages[following].value)})"
    note = words.note(gaps[0])
    if detail:
        count = counted(gaps[0].value, "level")
        parts = [
            f"Leave {branch} for {until}.",
            f"Write {note} on tape Ψ, to tell that stage: search here, then backtrack {count} of the path.",
        ]
    else:
        parts = [f"Write {note} to leave {branch} for {until}."]
    if forced := [ones[-levels] for levels in accumulate(note.value for note in gaps[:-1])]:
        zeros = list_in_words((f"{words.name(j)} = 0" for j in forced), 3)
        parts.append(
            f"That stage must also try {zeros}, "
            f"because only this stage forced {verb(forced, 'it', 'them')} to 1."
        )
    return sentences(*parts)


def _ones(step: Step) -> list[int]:
    """Return the variables at 1, in the order in which they were set. Each is one level."""
    return [j for j in step.state.branch.gamma if j > 0]


def _closing(words: StagingWords, step: Step, in_full: bool, detail: bool) -> str:
    """Say that a closed branch changes the tape Ψ. The flags are those of `writing`."""
    old, written, tape = step.state.psi, step.written, _new_tape(words, step)
    if _notes_own_combination(step):
        return f"Write {words.note(written[0])} on {tape}, to save {_sol_meaning(words)}."
    if not written:
        return f"Every branch is now closed, so erase {tape}." if old else ""
    if not detail and not (in_full and written[0].kind == "out"):
        if min(step.y) >= 0 > min(step.ybar):
            return "Its combination is already saved on tape Ψ, so that a later stage can check it again."
        return "Later stages will skip it." if _has_next_stage(words, step) else ""
    changed, new, later = old[step.written_at.start], written[0], len(old) - step.written_at.start - 1
    replaced = words.note(changed)
    if later:
        replaced += f" and the {f'{later} notes' if later > 1 else 'note'} after it"
    start = f"On {tape}, replace {replaced} by {words.note(new)}"
    if new.kind == "out":
        name = words.name(new.value)
        return f"{start}. The note add means {name} = 1, and out means {name} = 0."
    kept = "an earlier unfinished branch" if new.kind == "gap" else "an earlier saved combination"
    levels = (
        f"{new.value} levels of the path, not {changed.value}" if new.value > 1 else "1 level of the path"
    )
    says = f"It now says to backtrack from there by {levels}, which skips the closed branch."
    return f"{start}. That note marks {kept}. {says}"


def backtracking(words: StagingWords, step: Step) -> str:
    """Say which variable the backtrack sets to 0. Return "" if the stage ends instead."""
    if step.moved.done:
        return ""
    # A variable that was set in this gap is passed only if it was forced. A note's count can pass older ones.
    if step.moved.branch.level + 1 >= step.state.entry_level:
        return phrases.backtrack(words, step)
    passed = phrases.passed_variables(step)
    return phrases.backtrack(words, step, f"{verb(passed, 'has', 'have')} no other value left to try")


def stage_change(words: StagingWords, step: Step) -> str:
    """Say why the stage ends, or that the tape Ψ is nearly full, and what comes next. Otherwise return ""."""
    state, after, plan = step.state, step.after, words.plan
    if after.hit_tape_cap and not state.hit_tape_cap:
        full = f"The tape Ψ is close to its greatest allowed length, {counted(plan.cap, 'note')}"
        if plan.has_trial_bounds:
            return f"{full}. So erase Ψ, and run this stage again with no bound on z."
        return f"{full}, so the run stops."
    if not step.moved.done:
        return ""
    over = f"Stage {state.stage + 1} has no other branch to try."
    if after.z_limit is not None and state.z_limit is None:
        again = f"Now run this stage once more, to list every solution with {words.present_stage(after)}."
        return f"{over} The best solution so far is optimal. {again}"
    if not after.done:
        following = f"stage {after.stage + 1} ({words.present_stage(after)})"
        return f"Stage {state.stage + 1} has no other branch to try, so {following} is next."
    if state.z_limit is not None:
        return "No other branch is left, so the list is complete, and the search is over."
    if state.stage + 1 == len(plan.stages) or state.hit_tape_cap:
        return f"{over} It is the last stage, so the search is over."
    if step.moved.is_last_stage:
        return f"{over} It has found the optimum, so no later stage is needed."
    return f"{over} It leaves no notes, so later stages can find nothing new, and the search is over."


def replaying(words: StagingWords, step: Step, note: Note, goal: Goal | None, recording: str) -> str:
    """Say what the replayed `note` means, and what the step does with it. `recording` announces a solution."""
    if note.kind == "gap" and not step.state.stage:
        return _first_gap(words, step)
    start = f"{_REPLAYING} The note {words.note(note)}"
    if note.kind == "gap":
        looser = f"This stage allows more ({words.present_stage(step.state)}), so search the branch now."
        return f"{start} marks a branch that was left unfinished. {looser} {_count(words, step, note, 'afterwards')}"
    if note.kind == "sol":
        meaning = f"{start} saved this combination as a possible solution."
        return sentences(
            meaning, _fate_of_sol(words, step, goal, recording), _count_of_sol(words, step, note)
        )
    name, copy = words.name(note.value), f"Copy the note to {_new_tape(words, step)}."
    if note.kind == "add":
        return (
            f"{start} says that an earlier stage set {name} = 1 here. "
            f"So set {name} = 1 again, without checking the constraints. {copy}"
        )
    return (
        f"{start} says that an earlier stage has checked or ruled out every combination with {name} = 1 here. "
        f"So set {name} = 0, without checking the constraints. {copy}"
    )


def _first_gap(words: StagingWords, step: Step) -> str:
    start = "The search starts again" if step.repeats_stage else "Nothing has been searched yet"
    return (
        "The search works in stages, and each stage replays (follows) a list of notes, the tape Φ. "
        f"{start}, so Φ has a single note, gap(1). "
        "A gap is a branch that still has to be searched, and this gap is the whole tree. "
        "The 1 says to backtrack once afterwards. Nothing comes before the start, so the stage then ends. "
        f"Stage 1 ({words.present_stage(step.state)}) starts to search now."
    )


def _count(words: StagingWords, step: Step, note: Note, when: str) -> str:
    """Say how far the number in a gap or sol note makes the search backtrack, and where that leads."""
    ones = _ones(step)
    count = f"The {note.value} in the note says to backtrack {counted(note.value, 'level')} {when}"
    undone = list_in_words((f"{words.name(j)} = 1" for j in reversed(ones[-note.value :])), _MOST_LISTED)
    if note.value <= len(ones):
        return f"{count}: undo {undone}, and then try {words.name(ones[-note.value])} = 0."
    undo = (
        f"undo {undone} ({counted(len(ones), 'level')}, as 0s do not count)" if ones else "no variable is 1"
    )
    start = f"The start is level {len(ones) + 1}, and nothing comes before it, so the stage then ends."
    return f"{count}: {undo}. {start}"


def _fate_of_sol(words: StagingWords, step: Step, goal: Goal | None, recording: str) -> str:
    """Say whether the combination of a sol note is recorded, dropped, or kept for a later stage."""
    if step.scored:
        return f"{recording} The note is no longer needed, so do not copy it to the new tape Ψ."
    ones = step.state.branch.ones
    subject, price = phrases.subject(words, ones), costs(words, words.form.z(ones))
    if step.move.startswith("3a"):
        best = step.state.scores.best
        assert best is not None
        miss = "only ties with" if words.form.z(ones) == best else "is worse than"
        reason = f"{subject} {price}, which {miss} the best solution so far (z = {words.z(best)})."
        return f"{reason} So drop it, and do not copy its note to the new tape Ψ."
    keep = f"So only copy the note to {_new_tape(words, step)}."
    if words.plan.has_trial_bounds:
        assert goal
        return f"{subject} {price}, but we now require {goal.inequality(words)}. {keep}"
    i = next(i for i, slack in enumerate(step.ybar) if slack < 0)
    return (
        f"{subject} still violates {words.constraint(i)}, whose slack is {step.ybar[i]} at this stage. {keep}"
    )


def _count_of_sol(words: StagingWords, step: Step, note: Note) -> str:
    if not note.value:
        return "The 0 in the note says not to backtrack."
    if step.moved.must_close:
        finished = "the rest of this branch has been searched, so the next step closes it"
        return f"A number other than 0 in the note, here {note.value}, means that {finished}."
    return _count(words, step, note, "now")
